//! Each filter's settings, and how it takes paths from the stream to a method and back.

mod akima_fit;
mod arc_fit;
mod bez_c2;
mod boolean;
mod carve;
mod cluster;
mod cubic_fit;
mod curve_info;
mod curve_plot;
mod drift;
mod fitting;
mod interp;
mod loft;
pub(super) mod lofting;
mod measuring;
mod misfit;
mod offset;
mod order;
mod pocket;
mod points;
mod raycast;
mod rectifying;
mod smooth;
mod smooth_noise;
mod solids;

mod wf_fit;
mod xform;

pub use akima_fit::AkimaFit;
pub use arc_fit::ArcFit;
pub use bez_c2::BezC2;
pub use boolean::{Boolean, Combination};
pub use carve::Carve;
pub use cluster::Cluster;
pub use cubic_fit::CubicFit;
pub use curve_info::CurveInfo;
pub use curve_plot::CurvePlot;
pub use interp::Interp;
pub use loft::Loft;
pub use offset::Offset;
pub use pocket::Pocket;
pub use raycast::Raycast;
pub use rectifying::Rectifying;
pub use smooth::Smooth;

pub use wf_fit::WfFit;
pub use xform::{Move, Origin, PathKind, Xform};

pub use crate::cluster::ClusterFit;
use crate::diagnostic::LineError;
pub use crate::fit::akima::{AkimaMode, AkimaRule};
pub use crate::fit::cubic::CubicEnds;
pub use crate::fit::wilson_fowler::EndRule;
use crate::geometry::Traced;
pub use crate::interp::Spacing;
pub use crate::offset::{Join, Relief, Side};
pub use crate::plot::{Colouring, View};
pub use crate::rectify::{Lengthening, Patch, VolumeChange};
pub use crate::scatter::{Noise, Outliers};
pub use crate::smooth::Way;
pub use crate::stream::CentreLine;
use crate::stream::{Columns, Record};

/// The record for a path that a method made from that of `source`.
fn traced(source: &Record, columns: &Columns, result: Traced) -> Result<Record, LineError> {
    source.derive(
        columns,
        result.path,
        result.stations.iter().map(|&station| (source, station)),
    )
}

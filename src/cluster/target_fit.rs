//! The fits that points can be kept for.

use crate::diagnostic::NodeError;
use crate::fit::akima::{self, AkimaMode, AkimaRule};
use crate::fit::cubic::{self, CubicEnds};
use crate::fit::wilson_fowler::{self, EndRule};
use crate::fit::{Knots, Space};
use crate::geometry::Path;

/// The fit that the points are kept for, with its default settings.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum ClusterFit {
    /// `cubic-fit`.
    #[default]
    Cubic,
    /// `wf-fit`.
    WilsonFowler,
    /// `akima-fit`.
    Akima,
    /// Straight lines.
    Line,
}

/// Whether a Wilson-Fowler spline may give up continuous curvature, where it has no other solution.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Jumps {
    Allowed,
    Forbidden,
}

impl ClusterFit {
    pub(crate) fn space(self) -> Space {
        match self {
            Self::Cubic | Self::Line => Space::Full,
            Self::WilsonFowler | Self::Akima => Space::Plan,
        }
    }

    pub(crate) fn takes_directions(self) -> bool {
        matches!(self, Self::Cubic | Self::WilsonFowler)
    }

    /// Whether its command warns of overshoots or of jumps in curvature.
    pub(super) fn has_warnings(self) -> bool {
        matches!(self, Self::Cubic | Self::WilsonFowler)
    }

    /// Gives the spans of `curve`, which is the polyline through `knots`, their shapes. Returns the
    /// nodes at which the fit's command would warn that curvature jumps.
    pub(super) fn shape(self, knots: &Knots, curve: &mut Path) -> Result<Vec<usize>, NodeError> {
        match self {
            Self::Cubic => {
                cubic::fit(knots, CubicEnds::default(), curve)?;
            }
            Self::WilsonFowler => return wilson_fowler::fit(knots, EndRule::default(), curve),
            Self::Akima => {
                let mode = AkimaMode::default();
                akima::fit(knots, mode, AkimaRule::default(), curve)?;
            }
            Self::Line => {}
        }
        Ok(Vec::new())
    }

    /// The same, but it gives up at once where curvature might have to jump. Tells whether it
    /// found a fit.
    pub(super) fn shape_without_jumps(self, knots: &Knots, curve: &mut Path) -> bool {
        match self {
            Self::WilsonFowler => {
                wilson_fowler::fit_without_jumps(knots, EndRule::default(), curve)
            }
            Self::Cubic | Self::Akima | Self::Line => self.shape(knots, curve).is_ok(),
        }
    }
}

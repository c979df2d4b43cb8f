//! Points, spans, paths and their measures. Nothing here knows about files.
//!
//! Everything lives in space, and a planar path has z = 0. These words are used throughout:
//!
//! - *Plan* is the view along z. A measure "in plan" ignores z.
//! - A *span* is the line, arc or cubic between two neighbouring nodes of a path. Its *parameter*
//!   `t` runs from 0 to 1, and its *chord* is the straight line between its ends.
//! - A *station* names a place on a path. It is the span's index plus the parameter within that
//!   span, so node `n` is at station `n`.
//! - *Slack* is a distance that is put down to rounding, and so counts as none.

pub(crate) mod angle;
mod arc;
pub(crate) mod arm;
mod bounds;
pub(crate) mod contact;
mod cubic;
mod curve;
mod cycle;
pub(crate) mod deviation;
mod disc;
mod enclosure;
#[cfg(test)]
mod examples;
pub(crate) mod frechet;
mod index;
mod line;
pub(crate) mod measure;
pub(crate) mod mesh;
mod mesh_index;
pub(crate) mod nesting;
pub(crate) mod numeric;
mod path;
pub(crate) mod polygon;
pub(crate) mod ray;
mod span;
mod tolerance;
pub(crate) mod upright;
pub(crate) mod winding;

pub(crate) use arc::Arc;
pub(crate) use bounds::Bounds;
pub(crate) use cubic::Cubic;
pub(crate) use curve::Curve;
pub(crate) use cycle::{Cycle, Topology};
pub(crate) use enclosure::Enclosures;
pub(crate) use glam::{DVec2, DVec3};
pub(crate) use index::{BoxIndex, SpanIndex};
pub(crate) use line::Line;
pub(crate) use mesh::Mesh;
pub(crate) use mesh_index::MeshIndex;
pub(crate) use path::{Node, Path, Traced};
pub(crate) use span::{Shape, Span};
pub use tolerance::Tolerance;

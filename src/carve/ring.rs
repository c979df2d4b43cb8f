//! The sections of the solid that is carved.

use crate::geometry::{Bounds, DVec2, polygon};

/// An end is as good as closed if it is narrower than this fraction of the widest section. The ring
/// that a loft writes for a tip is far narrower.
const CLOSED_END: f64 = 0.02;

/// Whether an end of this width is a tip.
pub(crate) fn is_closed_end(width: f64, greatest_width: f64) -> bool {
    width <= CLOSED_END * greatest_width
}

/// A section as a counter-clockwise polygon, or a tip as one point.
pub(crate) struct Ring<'a> {
    pub(super) z: f64,
    /// The first is not repeated at the end.
    pub(super) points: &'a [DVec2],
    /// That of each side, by which it is matched with those of the next ring.
    pub(super) parameters: &'a [f64],
}

impl<'a> Ring<'a> {
    pub(crate) fn new(z: f64, points: &'a [DVec2], parameters: &'a [f64]) -> Self {
        Self {
            z,
            points,
            parameters,
        }
    }

    /// The start and the end of each side.
    pub(super) fn sides(&self) -> impl Iterator<Item = [DVec2; 2]> {
        polygon::sides(self.points)
    }

    pub(super) fn width(&self) -> f64 {
        Bounds::in_plan(self.points.iter().copied()).diagonal()
    }

    /// How far it gets from the z axis.
    pub(super) fn greatest_radius(&self) -> f64 {
        let radii = self.points.iter().map(|point| point.length());
        radii.fold(0.0, f64::max)
    }
}

/// The number of the first ring at or above `z`, or of the last if all are below.
pub(super) fn at_or_above(rings: &[Ring], z: f64) -> usize {
    let rings_below = rings.partition_point(|ring| ring.z < z);
    rings_below.min(rings.len() - 1)
}

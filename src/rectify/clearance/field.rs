//! How far a point is from the offset surface, and the section of that surface at a height.

use super::contour::{self, Grid};
use crate::geometry::{Bounds, DVec2, MeshIndex, polygon};
use crate::loft::RingStack;
use crate::rectify::ring;

/// A second outline that holds fewer cells than this is the grid's doing, as along a thin edge.
const LEAST_PIECE: f64 = 4.0;
/// The offset of a bumpy end starts as islands. Within this many clearances of the end, the largest
/// stands for them all.
const ISLAND_DEPTH: f64 = 2.0;
/// Distances are sought this many tolerances from the offset surface, which is a few cells. Seeking
/// farther is slow, since a point deep in a limb is almost as near to all of its sides.
const SOUGHT_TOLERANCES: f64 = 200.0;
/// The fraction of the tolerance that an outline's points may be off the surface.
const ROOT_FRACTION: f64 = 0.05;

pub(super) struct Field<'a> {
    pub(super) solid: &'a RingStack,
    /// Of the solid's side, with no caps.
    pub(super) index: MeshIndex<'a>,
    /// Whether the bottom and the top are faces of the solid. An end that is not is a rim.
    pub(super) caps: [bool; 2],
    /// How far the offset surface is outside the solid.
    pub(super) clearance: f64,
    pub(super) tolerance: f64,
}

/// What a level plane cuts from the offset surface.
#[derive(Clone)]
pub(super) enum Cut {
    Nothing,
    Ring(Vec<DVec2>),
    Pieces,
}

impl Field<'_> {
    /// The signed distance from the offset surface of a point at height `z`, as a function of its
    /// place in plan. Far from that surface its size is too small.
    pub(super) fn at_height(&self, z: f64) -> impl Fn(DVec2) -> f64 {
        let [low, high] = self.solid.ends();
        let section = (low..=high).contains(&z).then(|| self.solid.ring_at(z));
        let limit = self.clearance.abs() + SOUGHT_TOLERANCES * self.tolerance;
        let ends = [0, self.solid.rings.len() - 1].map(|end| self.solid.level(end));

        move |point| {
            let mut distance = limit;
            for (end, is_cap) in ends.into_iter().zip(self.caps) {
                if is_cap && (z - end.z).abs() < distance && ring::contains(end.ring, point) {
                    distance = (z - end.z).abs();
                }
            }
            distance = self.index.distance_up_to(point.extend(z), distance);

            let is_inside = section
                .as_ref()
                .is_some_and(|section| ring::contains(section, point));
            if is_inside {
                -distance - self.clearance
            } else {
                distance - self.clearance
            }
        }
    }

    /// The cut at a height, found on a grid with so many `cells` each way. A ring has as many
    /// points as keep the tolerance.
    pub(super) fn traced(&self, z: f64, cells: usize) -> Cut {
        let grid = Grid::around(self.bounds_at(z), cells);
        let distance = self.at_height(z);
        let slack = ROOT_FRACTION * self.tolerance;
        let mut outlines = grid.outlines(&distance, slack);
        outlines.sort_by(|a, b| polygon::area(a).total_cmp(&polygon::area(b)));

        let Some(largest) = outlines.pop().filter(|one| polygon::area(one) > 0.0) else {
            return Cut::Nothing;
        };
        let least_area = LEAST_PIECE * grid.cell.element_product();
        let is_piece = |outline: &Vec<DVec2>| polygon::area(outline).abs() > least_area;
        if outlines.iter().any(is_piece) && !self.is_near_cap(z) {
            return Cut::Pieces;
        }
        Cut::Ring(contour::sharpened(
            &largest,
            distance,
            self.tolerance,
            slack,
        ))
    }

    fn is_near_cap(&self, z: f64) -> bool {
        let [low, high] = self.solid.ends();
        let depth = ISLAND_DEPTH * self.clearance.abs();
        (self.caps[0] && z < low + depth) || (self.caps[1] && z > high - depth)
    }

    /// A box in plan that holds the cut at a height.
    fn bounds_at(&self, z: f64) -> Bounds {
        let margin = self.clearance.max(0.0);
        let heights = &self.solid.heights;
        let first = heights.partition_point(|&height| height < z - margin);
        let end = heights.partition_point(|&height| height <= z + margin);

        let outermost = [z - margin, z + margin].map(|height| self.solid.ring_at(height));
        let rings = outermost.iter().chain(&self.solid.rings[first..end]);
        Bounds::in_plan(rings.flatten().copied()).grown(margin)
    }
}

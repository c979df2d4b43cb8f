//! The cuts of one plane, joined into loops and put in a standard order.

use super::sort_key::{plan_key, sort_key};
use crate::formats::{chain, polygon};
use crate::geometry::{Bounds, DVec2, DVec3, Path, measure, nesting};
use crate::scan::bridge::{self, Chain};

/// A hole makes a section hollow if it has this fraction of the outline's area.
const HOLLOW: f64 = 0.25;

pub(super) struct Loops {
    /// Those that enclose something, largest first.
    closed: Vec<Path>,
    /// The chains of cuts that do not close.
    open: Vec<Vec<DVec2>>,
}

impl Loops {
    /// Joins the ends that are within `tolerance`, and drops the loops that are about that thin.
    /// Gaps of up to `widest_gap` are bridged.
    pub(super) fn join(cuts: &[Path], tolerance: f64, widest_gap: f64) -> Self {
        let mut closed = Vec::new();
        let mut pieces = Vec::new();
        for (_, path) in chain::chain(cuts, tolerance).paths {
            if path.is_closed() {
                closed.push(path);
            } else {
                pieces.push(
                    path.nodes
                        .iter()
                        .map(|node| node.point.truncate())
                        .collect(),
                );
            }
        }

        let z = cuts.first().map_or(0.0, |cut| cut.nodes[0].point.z);
        let mut open = Vec::new();
        for Chain {
            points, is_closed, ..
        } in bridge::bridge(&pieces, widest_gap)
        {
            if is_closed {
                closed.push(polygon::ring(points.iter().map(|point| point.extend(z))));
            } else {
                open.push(points);
            }
        }

        closed.retain(|path| signed_area(path).abs() > tolerance * path.bounds().diagonal());
        closed.sort_by_cached_key(|path| sort_key(-signed_area(path).abs()));
        Self { closed, open }
    }

    pub(super) fn has_open_chain(&self) -> bool {
        !self.open.is_empty()
    }

    /// The widest gap that would have to be bridged to close what can be closed, or 0.
    pub(super) fn widest_open_gap(&self) -> f64 {
        let chains = bridge::bridge(&self.open, f64::INFINITY);
        let closed = chains.iter().filter(|chain| chain.is_closed);
        closed.map(|chain| chain.widest_gap).fold(0.0, f64::max)
    }

    pub(super) fn largest_area(&self) -> f64 {
        self.closed
            .first()
            .map_or(0.0, |path| signed_area(path).abs())
    }

    /// Whether the second largest loop is a large hole in the largest.
    pub(super) fn is_hollow(&self) -> bool {
        let [outer, inner, ..] = &self.closed[..] else {
            return false;
        };
        signed_area(inner).abs() >= HOLLOW * self.largest_area()
            && !nesting::containers(&[outer, inner], |_, _| true)[1].is_empty()
    }

    /// Keeps only the loop of greatest area.
    pub(super) fn keep_outermost(&mut self) {
        self.closed.truncate(1);

        // Where the outline itself is torn, a bubble within it must not stand in for it.
        self.closed.retain(|path| {
            let size = path.bounds().diagonal();
            self.open
                .iter()
                .all(|torn| Bounds::in_plan(torn.iter().copied()).diagonal() < size)
        });
    }

    /// The loops, with outlines counter-clockwise and holes clockwise, each from its greatest x.
    pub(super) fn oriented(&self) -> Vec<Path> {
        let loops: Vec<&Path> = self.closed.iter().collect();
        let containers = nesting::containers(&loops, |_, _| true);

        let mut oriented = Vec::new();
        for (path, containers) in loops.into_iter().zip(containers) {
            let mut points: Vec<DVec3> = path.nodes[1..].iter().map(|node| node.point).collect();
            let is_hole = containers.len() % 2 == 1;
            let is_clockwise = signed_area(path) < 0.0;
            if is_clockwise != is_hole {
                points.reverse();
            }

            let start = (0..points.len()).max_by_key(|&at| plan_key(points[at]));
            points.rotate_left(start.unwrap_or(0));
            oriented.push(polygon::ring(points));
        }
        oriented
    }
}

fn signed_area(path: &Path) -> f64 {
    measure::signed_area(path.spans())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diamond(radius: f64) -> Path {
        polygon::ring([DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y, DVec3::X].map(|unit| radius * unit))
    }

    #[test]
    fn the_outline_comes_first_and_its_hole_runs_clockwise() {
        let paths = Loops::join(&[diamond(1.0), diamond(3.0)], 1e-6, 0.0).oriented();
        assert_eq!(paths[0].nodes[0].point, 3.0 * DVec3::X);
        assert!((signed_area(&paths[0]) - 18.0).abs() < 1e-12);
        assert!((signed_area(&paths[1]) + 2.0).abs() < 1e-12);
    }
}

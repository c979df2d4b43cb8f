//! The outlines of the region where a function of the plane is negative, by marching squares.
//!
//! The function must change by no more than the distance moved, as a signed distance does. So one
//! value settles the sign of every node that is nearer than that, and most are never evaluated. A
//! part that is narrower than a cell may be missed. The squares cut off the tip of a crease, which
//! [`sharpened`] puts back.

use std::collections::BTreeMap;

use crate::geometry::{Bounds, DVec2, numeric, polygon};

/// A side of an outline is halved so many times at most, which leaves a 32nd of it across a crease.
const MOST_HALVINGS: u32 = 5;

/// A node's column and row.
type Node = [usize; 2];
/// A side of a cell that an outline crosses: its node inside the region, and its node outside.
type Crossing = [Node; 2];

pub(super) struct Grid {
    origin: DVec2,
    /// The width and the height of a cell.
    pub(super) cell: DVec2,
    /// The cells along each side.
    count: usize,
}

impl Grid {
    /// A grid of `count` by `count` cells, whose outermost ones lie outside the `bounds`.
    pub(super) fn around(bounds: Bounds, count: usize) -> Self {
        let cell = (bounds.max - bounds.min).truncate() / (count - 2) as f64;
        Self {
            origin: bounds.min.truncate() - cell,
            cell,
            count,
        }
    }

    /// The outlines, each with the region on its left. At their points, `f` is within `slack` of 0.
    pub(super) fn outlines(&self, f: impl Fn(DVec2) -> f64, slack: f64) -> Vec<Vec<DVec2>> {
        let mut links = self.links(&self.signs(&f));
        let mut outlines = Vec::new();
        while let Some((_, mut crossing)) = links.pop_first() {
            let mut outline = vec![self.root(crossing, &f, slack)];
            while let Some(next) = links.remove(&crossing) {
                crossing = next;
                outline.push(self.root(crossing, &f, slack));
            }
            outlines.push(outline);
        }
        outlines
    }

    fn point(&self, [column, row]: Node) -> DVec2 {
        self.origin + self.cell * DVec2::new(column as f64, row as f64)
    }

    /// Whether each node is inside, by row and then by column. None on the border is.
    fn signs(&self, f: impl Fn(DVec2) -> f64) -> Vec<Vec<bool>> {
        let mut is_inside = vec![vec![false; self.count + 1]; self.count + 1];
        for (row, nodes) in is_inside.iter_mut().enumerate().take(self.count).skip(1) {
            let mut column = 1;
            while column < self.count {
                let value = f(self.point([column, row]));
                let settled = ((value.abs() / self.cell.x) as usize).min(self.count);
                let end = self.count.min(column + 1 + settled);
                nodes[column..end].fill(value < 0.0);
                column = end;
            }
        }
        is_inside
    }

    /// The crossing that follows each, along its outline.
    fn links(&self, signs: &[Vec<bool>]) -> BTreeMap<Crossing, Crossing> {
        let is_inside = |[column, row]: Node| signs[row][column];
        let mut links = BTreeMap::new();
        for row in 0..self.count {
            for column in 0..self.count {
                let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[x, y]| [column + x, row + y]);
                let corner = |at: usize| corners[at % 4];
                // Going round the cell, an outline runs from where the region is left to where it
                // is next entered.
                for at in 0..4 {
                    if is_inside(corner(at))
                        && !is_inside(corner(at + 1))
                        && let Some(next) = (at + 2..=at + 4).find(|&to| is_inside(corner(to)))
                    {
                        let entered = [corner(next), corner(next - 1)];
                        links.insert([corner(at), corner(at + 1)], entered);
                    }
                }
            }
        }
        links
    }

    fn root(&self, crossing: Crossing, f: impl Fn(DVec2) -> f64, slack: f64) -> DVec2 {
        let [inside, outside] = crossing.map(|node| self.point(node));
        match numeric::rising_root(|t| f(inside.lerp(outside, t)), 0.0, 1.0, slack) {
            Some(t) => inside.lerp(outside, t),
            // The function is 0 at one of the nodes, to within rounding.
            None if f(inside).abs() < f(outside).abs() => inside,
            None => outside,
        }
    }
}

/// An `outline` of `f` with more points, wherever `f` is beyond `tolerance` at the middle of a
/// side. At the new points, `f` is within `slack` of 0.
pub(super) fn sharpened(
    outline: &[DVec2],
    f: impl Fn(DVec2) -> f64,
    tolerance: f64,
    slack: f64,
) -> Vec<DVec2> {
    let mut points = Vec::with_capacity(outline.len());
    for side in polygon::sides(outline) {
        let mut pending = vec![(side, MOST_HALVINGS)];
        while let Some(([from, to], halvings)) = pending.pop() {
            if halvings > 0
                && let Some(point) = root_beside([from, to], &f, tolerance, slack)
            {
                pending.extend([([point, to], halvings - 1), ([from, point], halvings - 1)]);
            } else {
                points.push(from);
            }
        }
    }
    points
}

/// Where `f` is 0, square to the middle of a side and within that side's length. `None` if the
/// middle itself is within `tolerance`.
fn root_beside(
    [from, to]: [DVec2; 2],
    f: impl Fn(DVec2) -> f64,
    tolerance: f64,
    slack: f64,
) -> Option<DVec2> {
    let middle = from.midpoint(to);
    let value = f(middle);
    if value.abs() <= tolerance {
        return None;
    }
    let inward = (to - from).perp();
    let [inside, outside] = if value > 0.0 {
        [middle + inward, middle]
    } else {
        [middle, middle - inward]
    };
    let t = numeric::rising_root(|t| f(inside.lerp(outside, t)), 0.0, 1.0, slack)?;
    Some(inside.lerp(outside, t))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn a_square_gets_its_corners_back() {
        let outside_square = |point: DVec2| point.abs().max_element() - 4.0;
        let grid = Grid::around(Bounds::in_plan([DVec2::splat(-5.), DVec2::splat(5.)]), 8);
        let blunt = &grid.outlines(outside_square, 1e-9)[0];
        assert!(polygon::area(blunt) < 63.5);

        let sharp = sharpened(blunt, outside_square, 1e-3, 1e-9);
        assert!((polygon::area(&sharp) - 64.0).abs() < 0.01);
    }

    #[test]
    fn a_washer_has_an_outline_each_way_round() {
        let grid = Grid::around(Bounds::in_plan([DVec2::splat(-5.), DVec2::splat(5.)]), 64);
        let outlines = grid.outlines(|point| (point.length() - 4.0).abs() - 1.0, 1e-9);

        let mut areas: Vec<f64> = outlines.iter().map(|one| polygon::area(one) / PI).collect();
        areas.sort_by(f64::total_cmp);
        assert_eq!(areas.len(), 2);
        assert!((areas[0] + 9.0).abs() < 0.01 && (areas[1] - 25.0).abs() < 0.01);
    }
}

//! Mending a ring that crosses itself by a little.
//!
//! The two sides of a cusped trailing edge are so close that a spline, a chord or a blend can cross
//! them. Running the loop beyond the crossing the other way undoes that, and keeps every point. It
//! is the 2-opt move of Croes (1958). Each move shortens the ring, so the moves come to an end.

use crate::geometry::polygon::{area, girth, sides};
use crate::geometry::{Cycle, DVec2, contact};

/// A ring that takes more moves than this is no outline.
const MOST_MOVES: usize = 100;

#[derive(Debug, PartialEq)]
pub(super) struct Untangled {
    /// The numbers of the ring's points, in an order in which it does not cross itself.
    pub(super) order: Vec<usize>,
    /// The mean width of the widest loop that was turned over, or 0.
    pub(super) widest_loop: f64,
}

/// Makes a repeat of each point that is within `distance` of the one before it, round the ring.
pub(super) fn weld(ring: &mut [DVec2], distance: f64) {
    let cycle = Cycle::new(ring.len());
    let is_near = |a: DVec2, b: DVec2| a.distance_squared(b) <= distance * distance;
    let start = (0..ring.len()).find(|&at| !is_near(ring[cycle.previous(at)], ring[at]));
    let Some(start) = start else {
        return;
    };
    for at in (start + 1..start + ring.len()).map(|at| cycle.wrap(at)) {
        let before = ring[cycle.previous(at)];
        if is_near(before, ring[at]) {
            ring[at] = before;
        }
    }
}

/// Turns over the loops of a closed ring. It fails, with a place on the fault, where the ring
/// touches itself or a loop is wider than `limit`.
pub(super) fn untangle(ring: &[DVec2], limit: f64) -> Result<Untangled, DVec2> {
    let mut order: Vec<usize> = (0..ring.len()).collect();
    let mut widest_loop = 0.0;
    if is_star_shaped(ring) {
        return Ok(Untangled { order, widest_loop });
    }

    let mut moves = 0;
    loop {
        // A repeated point is one vertex. These are the places in `order` where each starts.
        let point = |at: usize| ring[order[at % ring.len()]];
        let starts: Vec<usize> = (0..ring.len())
            .filter(|&at| point(at) != point(at + ring.len() - 1))
            .collect();
        let vertices: Vec<DVec2> = starts.iter().map(|&at| point(at)).collect();
        if vertices.len() < 3 {
            return Err(ring[0]);
        }
        let Some([first, second]) = contact::self_crossing(&vertices) else {
            return Ok(Untangled { order, widest_loop });
        };

        // The crossing parts the ring in two, and the part with less area is the loop.
        let crossing = [meeting_point(&vertices, first, second)];
        let inner = [&vertices[first + 1..=second], &crossing].concat();
        let outer = [&vertices[second + 1..], &vertices[..=first], &crossing].concat();
        let from = starts[first + 1];
        let to = starts[(second + 1) % starts.len()];
        let (part, from, to) = if area(&inner).abs() <= area(&outer).abs() {
            (&inner, from, to)
        } else {
            (&outer, to, from)
        };

        moves += 1;
        widest_loop = f64::max(widest_loop, 2.0 * area(part).abs() / girth(part));
        if moves > MOST_MOVES || widest_loop > limit {
            return Err(vertices[first + 1]);
        }
        order.rotate_left(from);
        order[..(to + ring.len() - from) % ring.len()].reverse();
        order.rotate_right(from);
    }
}

/// Where two sides of a polygon cross. For parallel ones, which overlap, it is an end of the first.
fn meeting_point(polygon: &[DVec2], first: usize, second: usize) -> DVec2 {
    let along = |side: usize| polygon[(side + 1) % polygon.len()] - polygon[side];
    let apart = polygon[second] - polygon[first];
    let share = apart.perp_dot(along(second)) / along(first).perp_dot(along(second));
    let share = if share.is_finite() { share } else { 1.0 };
    polygon[first] + share.clamp(0.0, 1.0) * along(first)
}

/// Whether the ring goes once round its middle and never turns back, as nearly all do.
fn is_star_shaped(ring: &[DVec2]) -> bool {
    let middle = ring.iter().sum::<DVec2>() / ring.len() as f64;
    let mut turns = 0;
    for [from, to] in sides(ring).map(|side| side.map(|end| end - middle)) {
        if from != to && from.perp_dot(to) <= 0.0 {
            return false;
        }
        turns += usize::from(from.y < 0.0 && to.y >= 0.0);
    }
    turns == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crossed_tail_is_turned_over_if_it_is_within_the_tolerance() {
        let ring = [[10., 0.], [9., -0.01], [0., 1.], [0., -1.], [9., 0.01]].map(DVec2::from);
        assert_eq!(untangle(&ring, 0.02).unwrap().order, [0, 4, 2, 3, 1]);
        assert!(untangle(&ring, 0.001).is_err());
    }
}

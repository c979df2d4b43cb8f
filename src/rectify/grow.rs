//! Moving each ring along its own normals, all round or in patches.
//!
//! A ring stays at its z. So growing a convex one by D adds 2πD to its girth. A ring that moves
//! farther than its bends allow folds over. Small folds are cut out, and so are any towards a tip,
//! where every bend is tight. Rings that shrink to nothing at a tip are dropped. Any other fold is
//! an error.

use std::ops::Range;

use super::{Patch, ring};
use crate::diagnostic::{Message, brief};
use crate::geometry::{Cycle, DVec2, contact, polygon};
use crate::loft::{RingStack, Surface};

/// The rings from an end are near a tip for as long as they are narrower than this fraction of the
/// widest.
const NEAR_TIP: f64 = 0.5;
/// A shrunken ring is used up, and not just folded, once this fraction of its sides is reversed.
const USED_UP: f64 = 0.25;

#[derive(Clone, Copy)]
pub(super) struct Growth<'a> {
    /// How far every ring moves outward.
    pub(super) all_round: f64,
    pub(super) patches: &'a [Patch],
}

impl Growth<'_> {
    /// Moves the rings of a `stack`, which were cut from the `surface`.
    pub(super) fn apply(self, stack: &mut RingStack, surface: &Surface) -> Result<(), Message> {
        let stations: Vec<f64> = self
            .patches
            .iter()
            .map(|patch| patch.station(&surface.ring(patch.z)))
            .collect();
        let closed_ends = stack.closed_ends(surface);
        let body = body(stack);

        let mut folded = Vec::new();
        for (number, (ring, &z)) in stack.rings.iter_mut().zip(&stack.heights).enumerate() {
            let mut moved = self.moved_ring(ring, z, &stations);
            if is_folded(ring, &moved) {
                let is_used_up = self.all_round <= 0.0 && reversed_share(ring, &moved) > USED_UP;
                let is_small = |mended: &Vec<DVec2>| {
                    farthest_move(&moved, mended) <= farthest_move(ring, &moved)
                };
                let mended = without_loops(&moved).filter(|_| !is_used_up);
                match mended.filter(|mended| !body.contains(&number) || is_small(mended)) {
                    Some(mended) => moved = mended,
                    None => folded.push(number),
                }
            }
            *ring = moved;
        }
        drop_folded(stack, &folded, body, closed_ends)
    }

    /// `stations` has the middle of each patch.
    fn moved_ring(self, ring: &[DVec2], z: f64, stations: &[f64]) -> Vec<DVec2> {
        let girth = polygon::girth(ring);
        let mut moved = Vec::with_capacity(ring.len());
        let mut rises = vec![0.0; ring.len()];
        for (patch, &station) in self.patches.iter().zip(stations) {
            let middle = length_to(ring, station);
            let mut length = 0.0;
            for (rise, [from, to]) in rises.iter_mut().zip(polygon::sides(ring)) {
                *rise += patch.rise(short_way_round(length - middle, girth), z);
                length += from.distance(to);
            }
        }
        for (at, point) in ring.iter().enumerate() {
            moved.push(point - (self.all_round + rises[at]) * inward_normal(ring, at));
        }
        moved
    }
}

fn farthest_move(before: &[DVec2], after: &[DVec2]) -> f64 {
    let moves = before
        .iter()
        .zip(after)
        .map(|(from, to)| from.distance(*to));
    moves.fold(0.0, f64::max)
}

/// The rings that are not near a tip.
fn body(stack: &RingStack) -> Range<usize> {
    let least_width = NEAR_TIP * stack.greatest_width();
    let is_wide = |ring: &Vec<DVec2>| ring::width(ring) >= least_width;
    let first = stack.rings.iter().position(is_wide).unwrap_or(0);
    let last = stack.rings.iter().rposition(is_wide).unwrap_or(0);
    first..last + 1
}

/// Shrinking uses up the rings at a closed end, and so shortens the solid. Any other `folded` ring
/// is an error, and so is being left with fewer than two.
fn drop_folded(
    stack: &mut RingStack,
    folded: &[usize],
    body: Range<usize>,
    [closed_bottom, closed_top]: [bool; 2],
) -> Result<(), Message> {
    let mut kept = 0..stack.rings.len();
    for &ring in folded {
        if closed_bottom && (ring < body.start || ring == kept.start) {
            kept.start = ring + 1;
        }
    }
    for &ring in folded.iter().rev() {
        if closed_top && (ring >= body.end || ring + 1 == kept.end) {
            kept.end = ring;
        }
    }

    for ring in folded {
        if kept.contains(ring) || kept.len() < 2 {
            return Err(Message::from(format!(
                "the ring at z = {} folds over, as it is moved farther than its bends or its \
                 width allow; move it less",
                brief(stack.heights[*ring])
            )));
        }
    }
    stack.heights = stack.heights[kept.clone()].to_vec();
    stack.rings = stack.rings.drain(kept).collect();
    Ok(())
}

/// The length round a ring from its first point to a station.
fn length_to(ring: &[DVec2], station: f64) -> f64 {
    let mut length = 0.0;
    for (at, [from, to]) in polygon::sides(ring).enumerate() {
        length += (station - at as f64).clamp(0.0, 1.0) * from.distance(to);
    }
    length
}

/// A difference of lengths round a ring, brought within half its girth of 0.
fn short_way_round(difference: f64, girth: f64) -> f64 {
    (difference + 1.5 * girth) % girth - 0.5 * girth
}

/// The unit vector that halves the angle at a point of a ring, which may be repeated.
fn inward_normal(ring: &[DVec2], at: usize) -> DVec2 {
    let cycle = Cycle::new(ring.len());
    let towards_neighbour = |sense: isize| {
        let others = (1..ring.len() as isize).map(|steps| ring[cycle.step(at, sense * steps)]);
        let mut ways = others.filter_map(|other| (other - ring[at]).try_normalize());
        ways.next().unwrap_or_default()
    };
    let tangent = towards_neighbour(1) - towards_neighbour(-1);
    tangent.normalize_or_zero().perp()
}

/// Whether moving a ring has reversed one of its sides, or has left it crossing itself.
fn is_folded(ring: &[DVec2], moved: &[DVec2]) -> bool {
    let mut distinct = moved.to_vec();
    distinct.dedup();
    distinct.pop_if(|last| *last == moved[0]);
    reversed_share(ring, moved) > 0.0
        || (moved != ring && contact::self_crossing(&distinct).is_some())
}

/// The fraction of a ring's sides that moving it has reversed.
fn reversed_share(ring: &[DVec2], moved: &[DVec2]) -> f64 {
    let reversed = polygon::sides(ring)
        .zip(polygon::sides(moved))
        .filter(|([a, b], [c, d])| (b - a).dot(d - c) < 0.0);
    reversed.count() as f64 / ring.len() as f64
}

/// A ring with its loops cut out, and their points spread along the cuts. `None` if no inside is
/// left.
fn without_loops(ring: &[DVec2]) -> Option<Vec<DVec2>> {
    let mut kept: Vec<usize> = (0..ring.len()).collect();
    let mut points = ring.to_vec();
    while let Some([first, second]) = contact::self_crossing(&points) {
        // The crossing parts the ring in two, and the loop is the part with less inside it.
        let inner = first + 1..second + 1;
        let outer = [&points[inner.end..], &points[..inner.start]].concat();
        if polygon::area(&points[inner.clone()]) > polygon::area(&outer) {
            kept = kept[inner].to_vec();
        } else {
            kept.drain(inner);
        }
        points = kept.iter().map(|&at| ring[at]).collect();
    }
    if polygon::area(&points) <= 0.0 {
        return None;
    }

    let cycle = Cycle::new(ring.len());
    let mut mended = ring.to_vec();
    for (&from, &to) in kept.iter().zip(kept.iter().cycle().skip(1)) {
        let steps = cycle.steps_between(from, to);
        for step in 1..steps {
            mended[cycle.wrap(from + step)] = ring[from].lerp(ring[to], step as f64 / steps as f64);
        }
    }
    Some(mended)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rectify::ring::DIAMOND;

    fn grown(all_round: f64) -> Vec<DVec2> {
        let patches = &[];
        Growth { all_round, patches }.moved_ring(&DIAMOND, 0.0, &[])
    }

    #[test]
    fn a_ring_moves_along_its_normals_and_folds_beyond_its_middle() {
        assert!(grown(2.0)[1].distance(3.0 * DVec2::Y) < 1e-12);
        assert!(!is_folded(&DIAMOND, &grown(-0.9)));
        assert!(is_folded(&DIAMOND, &grown(-1.1)));
    }

    #[test]
    fn a_loop_is_cut_out_and_its_points_are_spread_along_the_cut() {
        let top = [[9., 9.], [3., 8.], [6., 8.], [0., 9.]];
        let ring: Vec<DVec2> = [[0., 0.], [9., 0.]]
            .into_iter()
            .chain(top)
            .map(DVec2::from)
            .collect();
        let mended = without_loops(&ring).unwrap();
        assert!(mended[3].distance(DVec2::new(6., 9.)) < 1e-12);
        assert!(mended[4].distance(DVec2::new(3., 9.)) < 1e-12);
    }
}

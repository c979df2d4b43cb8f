//! Growing or shrinking a surface, all over or in patches, as a prosthetist rectifies a cast.
//!
//! Each ring moves along its own normals and stays at its z. So growing a convex ring by D adds
//! 2πD to its girth. A ring that moves farther than its bends or its width allow folds over. That
//! is reported, and not mended.

use crate::diagnostic::{Message, brief};
use crate::geometry::{Cycle, DVec2, angle, contact};
use crate::loft::{RingStack, Surface};

/// A round place on a surface that is to rise, or sink.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Patch {
    /// The direction of its middle in degrees, seen from the middle of the ring there.
    pub angle: f64,
    /// The z of its middle.
    pub z: f64,
    /// How far it extends round the ring and along z.
    pub radius: f64,
    /// How far its middle moves outward.
    pub height: f64,
}

impl Patch {
    /// The patch for an angle, a z, a radius above 0 and a height.
    pub fn new(numbers: &[f64]) -> Option<Self> {
        let &[angle, z, radius, height] = numbers else {
            return None;
        };
        (radius > 0.0).then_some(Self {
            angle,
            z,
            radius,
            height,
        })
    }

    /// The station of its middle on the ring at its z: a point's number, plus the fraction of the
    /// way to the next. It is where a ray from the ring's middle last leaves the ring.
    fn station(&self, ring: &[DVec2]) -> f64 {
        let direction = angle::direction(self.angle);
        let middle = ring.iter().sum::<DVec2>() / ring.len() as f64;
        let cycle = Cycle::new(ring.len());

        let mut station = 0.0;
        let mut farthest = f64::NEG_INFINITY;
        for (at, point) in ring.iter().enumerate() {
            let from = point - middle;
            let to = ring[cycle.next(at)] - middle;
            let right_of_ray = -direction.perp_dot(from);
            let left_of_ray = direction.perp_dot(to);
            if right_of_ray >= 0.0 && left_of_ray > 0.0 {
                let t = right_of_ray / (right_of_ray + left_of_ray);
                let distance = from.lerp(to, t).dot(direction);
                if distance.total_cmp(&farthest).is_ge() {
                    farthest = distance;
                    station = at as f64 + t;
                }
            }
        }
        station
    }

    /// How far it moves a point that is at `z`, and a length `along_ring` from its middle. This
    /// blend has no step in its slope or its curvature at the rim.
    fn rise(&self, along_ring: f64, z: f64) -> f64 {
        let relative_distance = along_ring.hypot(z - self.z) / self.radius;
        self.height * (1.0 - relative_distance.powi(2)).max(0.0).powi(3)
    }
}

/// All the changes that are to be made to a surface.
#[derive(Clone, Copy)]
pub(crate) struct Rectification<'a> {
    /// How far every ring moves outward.
    pub(crate) growth: f64,
    pub(crate) patches: &'a [Patch],
}

impl Rectification<'_> {
    pub(crate) fn changes_shape(self) -> bool {
        self.growth != 0.0 || !self.patches.is_empty()
    }

    /// The `stack` of rings of a `surface`, changed.
    pub(crate) fn apply(
        self,
        surface: &Surface,
        mut stack: RingStack,
    ) -> Result<RingStack, Message> {
        if self.changes_shape() {
            let folded = self.move_rings(surface, &mut stack.rings, &stack.heights);
            drop_folded(&mut stack, &folded)?;
        }
        Ok(stack)
    }

    /// Moves the `rings` of a surface, which are at `heights`. Returns the rising numbers of those
    /// that then fold over or cross themselves.
    fn move_rings(
        self,
        surface: &Surface,
        rings: &mut [Vec<DVec2>],
        heights: &[f64],
    ) -> Vec<usize> {
        let stations: Vec<f64> = self
            .patches
            .iter()
            .map(|patch| patch.station(&surface.ring(patch.z)))
            .collect();

        let mut folded = Vec::new();
        for (number, (ring, &z)) in rings.iter_mut().zip(heights).enumerate() {
            let moved = self.moved_ring(ring, z, &stations);
            if is_folded(ring, &moved) {
                folded.push(number);
            }
            *ring = moved;
        }
        folded
    }

    /// `stations` has the middle of each patch.
    fn moved_ring(self, ring: &[DVec2], z: f64, stations: &[f64]) -> Vec<DVec2> {
        let count = ring.len() as f64;
        let girth: f64 = (0..ring.len()).map(|at| side(ring, at).length()).sum();
        let mean_side = girth / count;

        let mut moved = Vec::with_capacity(ring.len());
        for (at, point) in ring.iter().enumerate() {
            let rise: f64 = stations
                .iter()
                .map(|station| short_way_round(at as f64 - station, count) * mean_side)
                .zip(self.patches)
                .map(|(along_ring, patch)| patch.rise(along_ring, z))
                .sum();
            moved.push(point - (self.growth + rise) * inward_normal(ring, at));
        }
        moved
    }
}

/// Shrinking uses up the rings at a tip, and so shortens the solid. Any other `folded` ring is
/// an error, and so is being left with fewer than two.
fn drop_folded(stack: &mut RingStack, folded: &[usize]) -> Result<(), Message> {
    let mut kept = 0..stack.rings.len();
    while stack.tips.bottom && folded.binary_search(&kept.start).is_ok() {
        kept.start += 1;
    }
    while stack.tips.top && !kept.is_empty() && folded.binary_search(&(kept.end - 1)).is_ok() {
        kept.end -= 1;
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

/// A difference of stations on a ring of `count` points, brought within half a turn of 0.
fn short_way_round(difference: f64, count: f64) -> f64 {
    (difference + 1.5 * count) % count - 0.5 * count
}

/// The vector from a point of a ring to the next.
fn side(ring: &[DVec2], at: usize) -> DVec2 {
    ring[Cycle::new(ring.len()).next(at)] - ring[at]
}

/// The unit vector that halves the angle at a point of a counter-clockwise ring.
fn inward_normal(ring: &[DVec2], at: usize) -> DVec2 {
    let before = side(ring, Cycle::new(ring.len()).previous(at));
    let after = side(ring, at);
    let tangent = before.normalize_or_zero() + after.normalize_or_zero();
    tangent.normalize_or_zero().perp()
}

/// Whether moving a ring has reversed one of its sides, or has left it crossing itself.
fn is_folded(ring: &[DVec2], moved: &[DVec2]) -> bool {
    let has_reversed_side = (0..ring.len()).any(|at| side(moved, at).dot(side(ring, at)) < 0.0);
    has_reversed_side || (moved != ring && contact::self_crossing(moved).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    const DIAMOND: [DVec2; 4] = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];

    fn grown(growth: f64) -> Vec<DVec2> {
        let patches = &[];
        Rectification { growth, patches }.moved_ring(&DIAMOND, 0.0, &[])
    }

    #[test]
    fn a_ring_moves_along_its_normals_and_folds_beyond_its_middle() {
        assert!(grown(2.0)[1].distance(3.0 * DVec2::Y) < 1e-12);
        assert!(!is_folded(&DIAMOND, &grown(-0.9)));
        assert!(is_folded(&DIAMOND, &grown(-1.1)));
    }

    #[test]
    fn a_patch_lies_at_its_angle_and_falls_to_nothing_at_its_rim() {
        let patch = Patch::new(&[135.0, 10.0, 2.0, 64.0]).unwrap();
        assert!((patch.station(&DIAMOND) - 1.5).abs() < 1e-12);
        assert_eq!(patch.rise(0.0, 10.0), 64.0);
        // Halfway out, the blend is (1 − ¼)³.
        assert_eq!(patch.rise(1.0, 10.0), 27.0);
        assert_eq!(patch.rise(0.0, 12.0), 0.0);
    }
}

//! A relief or a pad: one round place that moves on its own.

use super::solid::Level;
use crate::diagnostic::{Message, Remedy, brief};
use crate::geometry::{Cycle, DVec2, angle};
use crate::loft::{RingStack, Surface};

/// Rings that are this fraction of its radius apart follow a patch to 3 % of its height.
const WIDEST_GAP: f64 = 0.2;
/// A patch gets a warning if no point of a ring can have this fraction of its height.
const LEAST_RISE: f64 = 0.9;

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

    /// The `stack` with more rings of its `surface`, wherever the patch would fall between them.
    pub(super) fn with_rings(
        &self,
        stack: &RingStack,
        surface: &Surface,
    ) -> Result<RingStack, Message> {
        let widest_gap = (WIDEST_GAP * self.radius).max(stack.tolerance(0.0));
        stack.refined(widest_gap, |[lower, upper]: [Level; 2]| {
            let is_in_patch = lower.z < self.z + self.radius && upper.z > self.z - self.radius;
            Ok(is_in_patch.then(|| surface.ring(lower.z.midpoint(upper.z))))
        })
    }

    /// A warning if its middle falls between two points of the `ring` at its z.
    pub(super) fn warning(&self, ring: &[DVec2]) -> Option<Message> {
        let station = self.station(ring);
        let cycle = Cycle::new(ring.len());
        let at = cycle.wrap(station as usize);
        let side = ring[at].distance(ring[cycle.next(at)]);
        let rise = self.rise((station - station.round()) * side, self.z);
        if rise.abs() >= LEAST_RISE * self.height.abs() {
            return None;
        }
        let cause = format!(
            "the patch at z = {} moves by only {} of its {}, as it falls between the rings' points",
            brief(self.z),
            brief(rise),
            brief(self.height)
        );
        Some(Message::new(cause, Remedy::RaisePointsAround))
    }

    /// The station of its middle on the ring at its z: a point's number, plus the fraction of the
    /// way to the next. It is where a ray from the ring's middle last leaves the ring.
    pub(super) fn station(&self, ring: &[DVec2]) -> f64 {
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
    pub(super) fn rise(&self, along_ring: f64, z: f64) -> f64 {
        let relative_distance = along_ring.hypot(z - self.z) / self.radius;
        self.height * (1.0 - relative_distance.powi(2)).max(0.0).powi(3)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rectify::ring::DIAMOND;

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

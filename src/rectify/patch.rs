//! A relief or a pad: one round place that moves on its own.

use crate::geometry::{Cycle, DVec2, angle};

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

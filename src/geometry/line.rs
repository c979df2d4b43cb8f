//! A straight span.

use super::{Bounds, Curve, DVec3, numeric};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(crate) start: DVec3,
    pub(crate) end: DVec3,
}

impl Line {
    /// An upper bound on the distance from any point of a curve to this line, which is often its
    /// chord.
    ///
    /// It is exact for a planar curve that stays between the line's ends.
    pub(crate) fn distance_bound(&self, curve: &impl Curve) -> f64 {
        // Take axes along the line, across it in the plane of the curve's middle, and out of that
        // plane.
        let vector = self.end - self.start;
        let along = vector.try_normalize().unwrap_or(DVec3::X);
        let plane_normal = (curve.point(0.5) - self.start).cross(along);
        let across = along
            .cross(plane_normal.normalize_or_zero())
            .try_normalize()
            .unwrap_or_else(|| along.any_orthonormal_vector());
        let out_of_plane = along.cross(across);

        // Combine the farthest that the curve gets from the line along each.
        let [behind, ahead] = curve.extent(self.start, along);
        let overshoot = (-behind).max(ahead - vector.length()).max(0.0);
        let width = largest_size(curve.extent(self.start, across));
        let height = largest_size(curve.extent(self.start, out_of_plane));
        DVec3::new(overshoot, width, height).length()
    }
}

/// The largest absolute value in a range.
#[inline]
fn largest_size([low, high]: [f64; 2]) -> f64 {
    high.max(-low)
}

impl Curve for Line {
    fn point(&self, t: f64) -> DVec3 {
        if t == 1.0 {
            self.end
        } else {
            self.start + t * (self.end - self.start)
        }
    }

    fn velocity(&self, _: f64) -> DVec3 {
        self.end - self.start
    }

    fn acceleration(&self, _: f64) -> DVec3 {
        DVec3::ZERO
    }

    fn stationary(&self, _: DVec3) -> [f64; 2] {
        [f64::NAN; 2]
    }

    fn extent(&self, origin: DVec3, axis: DVec3) -> [f64; 2] {
        numeric::range([self.start, self.end].map(|point| (point - origin).dot(axis)))
    }

    fn bounds(&self) -> Bounds {
        Bounds {
            min: self.start.min(self.end),
            max: self.start.max(self.end),
        }
    }

    fn nearest(&self, target: DVec3) -> f64 {
        let vector = self.end - self.start;
        let t = (target - self.start).dot(vector) / vector.length_squared();
        // A line of no length gives 0 / 0.
        if t.is_nan() { 0.0 } else { t.clamp(0.0, 1.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_point_is_square_to_the_line_or_at_an_end() {
        let line = Line {
            start: DVec3::ZERO,
            end: 4.0 * DVec3::X,
        };
        assert_eq!(line.nearest(DVec3::new(1.0, 7.0, 0.0)), 0.25);
        assert_eq!(line.distance(DVec3::new(7.0, 4.0, 0.0)), 5.0);
    }
}

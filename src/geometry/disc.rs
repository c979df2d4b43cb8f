//! A thick disc round some triangles, for a bound on the distance to them.
//!
//! A box round a patch that lies aslant stands off from it by about the patch's width. A disc along
//! the patch stands off only by its sag.

use super::mesh::{self, Triangle};
use super::{Bounds, DVec3, numeric};

#[derive(Clone, Copy, Default)]
pub(super) struct Disc {
    centre: DVec3,
    /// Of unit length.
    normal: DVec3,
    half_thickness: f64,
    radius: f64,
}

impl Disc {
    /// One that holds the `triangles`, whose box is `bounds`.
    pub(super) fn around(
        triangles: impl Iterator<Item = Triangle> + Clone,
        bounds: Bounds,
    ) -> Self {
        let area: DVec3 = triangles.clone().map(mesh::vector_area).sum();
        let normal = area.normalize_or(DVec3::Z);
        let middle = bounds.min.midpoint(bounds.max);

        let offsets = triangles.flatten().map(|corner| corner - middle);
        let [low, high] = numeric::range(offsets.clone().map(|offset| offset.dot(normal)));
        let squares = offsets.map(|offset| offset.cross(normal).length_squared());
        Self {
            centre: middle + low.midpoint(high) * normal,
            normal,
            half_thickness: 0.5 * (high - low),
            radius: squares.fold(0.0, f64::max).sqrt(),
        }
    }

    /// The squared distance to a point, which is 0 for one inside.
    #[inline]
    pub(super) fn square_to(&self, point: DVec3) -> f64 {
        let offset = point - self.centre;
        let above = offset.dot(self.normal).abs() - self.half_thickness;
        let beside = offset.cross(self.normal).length() - self.radius;
        above.max(0.0).powi(2) + beside.max(0.0).powi(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_straight_above_a_slanting_triangle_is_as_far_from_its_disc() {
        // The plane is x + y + z = 1, and the corner of the box is on the target.
        let triangle = [DVec3::X, DVec3::Y, DVec3::Z];
        let bounds = Bounds::around(triangle.map(Bounds::at));
        let disc = Disc::around([triangle].into_iter(), bounds);
        assert!((disc.square_to(DVec3::ONE) - 4.0 / 3.0).abs() < 1e-12);
        assert!(disc.square_to(DVec3::X) < 1e-24);
    }
}

//! Means, medians and the planes that fit points best.

use glam::DMat3;

use crate::geometry::{DVec3, Mesh, mesh};
use crate::parallel;

/// Squaring a matrix this often raises it to a power that parts eigenvalues a millionth apart.
const SQUARINGS: usize = 26;

/// The middle value, or 0 if there are none.
pub(super) fn median(mut values: Vec<f64>) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// The matrix a·bᵀ.
pub(super) fn outer(a: DVec3, b: DVec3) -> DMat3 {
    DMat3::from_cols(a * b.x, a * b.y, a * b.z)
}

fn trace(matrix: DMat3) -> f64 {
    matrix.x_axis.x + matrix.y_axis.y + matrix.z_axis.z
}

/// The unit eigenvector of least eigenvalue of a sum of outer products, by the power method.
pub(super) fn least_direction(scatter: DMat3) -> DVec3 {
    let mut power = DMat3::IDENTITY - scatter / trace(scatter);
    for _ in 0..SQUARINGS {
        power *= power;
        power /= trace(power);
    }
    let diagonal = DVec3::new(power.x_axis.x, power.y_axis.y, power.z_axis.z);
    power.col(diagonal.max_position()).normalize_or(DVec3::Z)
}

#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub(super) centre: DVec3,
    pub(super) normal: DVec3,
}

impl Plane {
    /// The least-squares plane of some points, each with a weight.
    pub(super) fn fit(points: &[(DVec3, f64)]) -> Self {
        let total: f64 = points.iter().map(|(_, weight)| weight).sum();
        let centre: DVec3 = points.iter().map(|&(at, weight)| at * weight / total).sum();
        let scatter = points
            .iter()
            .map(|&(at, weight)| outer(at - centre, weight * (at - centre)))
            .sum();
        Self {
            centre,
            normal: least_direction(scatter),
        }
    }

    pub(super) fn height(self, point: DVec3) -> f64 {
        self.normal.dot(point - self.centre)
    }
}

/// About `count` faces, spread evenly by area. A large face may come several times.
pub(super) fn sample_faces(mesh: &Mesh, count: usize) -> Vec<usize> {
    let areas = parallel::collect(mesh.faces.len(), |face| {
        mesh::vector_area(mesh.triangle(face)).length()
    });
    let share = areas.iter().sum::<f64>() / count as f64;

    // Uneven steps keep the samples from falling into line with the rows of a regular mesh.
    let mut random = fastrand::Rng::with_seed(1);
    let mut faces = Vec::with_capacity(count);
    let mut covered = 0.0;
    let mut next = share * random.f64();
    for (face, area) in areas.into_iter().enumerate() {
        covered += area;
        while next < covered && faces.len() < count {
            faces.push(face);
            next = share * (faces.len() as f64 + random.f64());
        }
    }
    faces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plane_through_three_points_is_exact() {
        let plane = Plane::fit(&[(DVec3::X, 1.0), (DVec3::Y, 2.0), (DVec3::Z, 5.0)]);
        assert!(plane.normal.abs().distance(DVec3::ONE.normalize()) < 1e-12);
        assert!(plane.height(DVec3::X).abs() < 1e-12);
    }
}

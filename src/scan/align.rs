//! The rigid motion that lays one upright limb on another.
//!
//! It is the iterative closest point method, with distances from point to plane (Chen and Medioni
//! 1992). That finds only the nearest minimum, so it starts from turns all round the axis. The best
//! is then refined with Cauchy's weights, so that a part that has swollen does not drag the rest.
//! The cost is that of indexing the fixed limb, and a constant number of searches.
//!
//! A limb that is round has no one best turn, which is reported.

use std::f64::consts::TAU;

use glam::{DAffine3, DMat3, DQuat};

use super::moments::{self, outer};
use crate::geometry::{DVec3, Mesh, MeshIndex, mesh};
use crate::parallel;

const STARTS: u32 = 24;
const COARSE_SAMPLES: usize = 400;
const COARSE_STEPS: usize = 8;
const FINE_SAMPLES: usize = 3000;
const FINE_STEPS: usize = 30;
/// Two fits are as good if their misfits differ by less than this factor, or by next to nothing.
const AS_GOOD: f64 = 1.1;
/// Next to nothing, as a fraction of the limb's size.
const NEGLIGIBLE: f64 = 1e-5;
/// It holds still the motions that the shape does not decide, such as the spin of a cylinder.
const DAMPING: f64 = 1e-6;

pub(super) struct Alignment {
    pub(super) motion: DAffine3,
    /// The root mean square of the distances, where the two overlap.
    pub(super) misfit: f64,
    /// Whether a quite different turn about the axis fits as well.
    pub(super) is_ambiguous: bool,
}

pub(super) fn align(moving: &Mesh, fixed: &Mesh) -> Alignment {
    let target = Target {
        index: MeshIndex::new(fixed),
        size: fixed.bounds().diagonal(),
    };
    let coarse = samples(moving, COARSE_SAMPLES);
    let fits = parallel::map(0..STARTS, |start| {
        let turn = DAffine3::from_rotation_z(TAU * f64::from(start) / f64::from(STARTS));
        target.fit(&coarse, turn, COARSE_STEPS, Weights::Equal)
    });

    let best = fits.iter().min_by(|a, b| a.misfit.total_cmp(&b.misfit));
    let best = best.unwrap_or(&fits[0]);
    let good_enough = AS_GOOD * best.misfit + NEGLIGIBLE * target.size;
    let is_ambiguous = fits
        .iter()
        .any(|fit| fit.misfit <= good_enough && fit.differs_from(best));
    // Where the shape does not decide, the limb goes on facing as it does.
    let start = if fits[0].misfit <= good_enough {
        &fits[0]
    } else {
        best
    };

    let fine = samples(moving, FINE_SAMPLES);
    let Fit { motion, misfit } = target.fit(&fine, start.motion, FINE_STEPS, Weights::Cauchy);
    Alignment {
        motion,
        misfit,
        is_ambiguous,
    }
}

fn samples(mesh: &Mesh, count: usize) -> Vec<DVec3> {
    moments::sample_faces(mesh, count)
        .into_iter()
        .map(|face| mesh::centroid(mesh.triangle(face)))
        .collect()
}

#[derive(Clone, Copy)]
enum Weights {
    Equal,
    Cauchy,
}

struct Fit {
    motion: DAffine3,
    misfit: f64,
}

impl Fit {
    /// Whether the two face farther apart than two starts do.
    fn differs_from(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|fit| fit.motion.matrix3.x_axis);
        own.angle_between(others) > 2.0 * TAU / f64::from(STARTS)
    }
}

/// A moving point, and the plane of the fixed surface that is nearest to it.
struct Pair {
    point: DVec3,
    normal: DVec3,
    residual: f64,
}

struct Target<'a> {
    index: MeshIndex<'a>,
    size: f64,
}

impl Target<'_> {
    fn fit(&self, points: &[DVec3], mut motion: DAffine3, steps: usize, weights: Weights) -> Fit {
        let mut pairs = self.pairs(points, motion);
        for _ in 0..steps {
            motion = self.step(&pairs, weights) * motion;
            pairs = self.pairs(points, motion);
        }
        let squares: f64 = pairs.iter().map(|pair| pair.residual.powi(2)).sum();
        // A fit that has slid off the limb has few pairs, and they say nothing.
        let misfit = if 4 * pairs.len() > points.len() {
            (squares / pairs.len() as f64).sqrt()
        } else {
            self.size
        };
        Fit { motion, misfit }
    }

    /// Points beyond a rim or over a hole are left out. They lie beside their nearest face.
    fn pairs(&self, points: &[DVec3], motion: DAffine3) -> Vec<Pair> {
        let mut pairs = Vec::with_capacity(points.len());
        for &point in points {
            let point = motion.transform_point3(point);
            let nearest = self.index.nearest(point);
            let normal = self.index.mesh.normal(nearest.face);
            let residual = normal.dot(point - nearest.point);
            if residual.abs() + NEGLIGIBLE * self.size >= 0.9 * nearest.distance {
                pairs.push(Pair {
                    point,
                    normal,
                    residual,
                });
            }
        }
        pairs
    }

    /// One Gauss-Newton step. The normal equations are solved by blocks, for the turn first.
    fn step(&self, pairs: &[Pair], weights: Weights) -> DAffine3 {
        let residuals = pairs.iter().map(|pair| pair.residual.abs());
        let scale = match weights {
            Weights::Equal => f64::INFINITY,
            Weights::Cauchy => 3.0 * moments::median(residuals.collect()) + NEGLIGIBLE * self.size,
        };

        let damping = DMat3::IDENTITY * DAMPING * (1 + pairs.len()) as f64;
        let mut turn_turn = damping;
        let mut turn_shift = DMat3::ZERO;
        let mut shift_shift = damping;
        let mut torque = DVec3::ZERO;
        let mut force = DVec3::ZERO;
        for pair in pairs {
            let weight = 1.0 / (1.0 + (pair.residual / scale).powi(2));
            let lever = pair.point.cross(pair.normal) / self.size;
            turn_turn += outer(weight * lever, lever);
            turn_shift += outer(weight * lever, pair.normal);
            shift_shift += outer(weight * pair.normal, pair.normal);
            torque -= weight * pair.residual * lever;
            force -= weight * pair.residual * pair.normal;
        }

        let coupling = turn_shift * shift_shift.inverse();
        let schur = turn_turn - coupling * turn_shift.transpose();
        let turn = schur.inverse() * (torque - coupling * force);
        let shift = shift_shift.inverse() * (force - turn_shift.transpose() * turn);
        DAffine3::from_rotation_translation(DQuat::from_scaled_axis(turn / self.size), shift)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::examples;

    #[test]
    fn a_known_motion_is_undone() {
        // An oval stump that leans, so that only one turn fits.
        let mut fixed = examples::stump();
        for at in &mut fixed.vertices {
            *at = DVec3::new(0.8 * at.x + 0.001 * at.z * at.z, at.y, at.z);
        }
        let turn = DQuat::from_scaled_axis(DVec3::new(0.05, 0.0, 2.0));
        let motion = DAffine3::from_rotation_translation(turn, DVec3::new(2.0, -1.0, 3.0));
        let mut moving = fixed.clone();
        for at in &mut moving.vertices {
            *at = motion.transform_point3(*at);
        }

        let alignment = align(&moving, &fixed);
        assert!((alignment.motion * motion).abs_diff_eq(DAffine3::IDENTITY, 1e-4));
        assert!(!alignment.is_ambiguous);
    }
}

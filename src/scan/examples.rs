//! Meshes for the unit tests.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::geometry::{DVec2, DVec3, Mesh};

pub(super) fn circle(radius: f64, count: u32) -> Vec<DVec2> {
    (0..count)
        .map(|at| radius * DVec2::from_angle(TAU * f64::from(at) / f64::from(count)))
        .collect()
}

/// A hemisphere of radius 40 with its tip at the origin, under a tube that is open at z = 120.
pub(super) fn stump() -> Mesh {
    let mut profile = Vec::new();
    for step in 0..=16 {
        let (sine, cosine) = (FRAC_PI_2 * f64::from(step) / 16.0).sin_cos();
        profile.push([40.0 * sine, 40.0 - 40.0 * cosine]);
    }
    profile.extend((5..=12).map(|step| [40.0, 10.0 * f64::from(step)]));

    let mut rings: Vec<Vec<DVec3>> = Vec::new();
    for [radius, z] in profile {
        rings.push(circle(radius, 48).iter().map(|at| at.extend(z)).collect());
    }
    let triangles: Vec<_> = Mesh::tube(&rings).triangles().collect();
    super::weld::weld(&triangles)
}

//! Solids as stacks of sections.

use std::f64::consts::TAU;

use glam::DVec3;

/// A stream of closed sections. One of a single point is a tip.
pub(crate) fn sections(rings: impl IntoIterator<Item = Vec<DVec3>>) -> String {
    let mut text = "path,x,y,z\n".to_owned();
    for (name, ring) in rings.into_iter().enumerate() {
        text.extend(
            ring.iter()
                .chain(&ring[..1])
                .map(|point| format!("{name},{},{},{}\n", point.x, point.y, point.z)),
        );
    }
    text
}

/// A square bar on a flat tip. The section at `z` is a hook, which winds in and out.
pub(crate) fn rippled_tip(z: f64) -> String {
    let hook = [[-2, -2], [9, -2], [9, 9], [7, 9], [7, 2], [-2, 2]];
    let square = [[-20, -20], [20, -20], [20, 20], [-20, 20]];
    let ring = |corners: &[[i32; 2]], z: f64| {
        let point = |&[x, y]: &[i32; 2]| DVec3::new(x.into(), y.into(), z);
        corners.iter().map(point).collect()
    };
    sections([
        vec![DVec3::ZERO],
        ring(&hook, z),
        ring(&square, 4.0 * z),
        ring(&square, 50.0),
    ])
}

/// Circles of `count` points, each given by its radius and its z.
pub(crate) fn revolved(profile: impl IntoIterator<Item = (f64, f64)>, count: u32) -> String {
    sections(profile.into_iter().map(|(radius, z)| {
        let angles = (0..if radius < 1e-9 { 1 } else { count })
            .map(|at| f64::from(at) * TAU / f64::from(count));
        angles
            .map(|angle| DVec3::new(radius * angle.cos(), radius * angle.sin(), z))
            .collect()
    }))
}

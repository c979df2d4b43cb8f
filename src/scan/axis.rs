//! The direction from a limb's tip to its brim.
//!
//! A first guess is the direction that the normals avoid. Unlike the longest extent, that is right
//! for a stump that is shorter than it is wide. The line through the centroids of sections then
//! refines it. If the limb was cut off flat and nearly square to that line, the cut is made level
//! instead, so that no part of the scan is above the last whole section.

use std::f64::consts::PI;

use glam::{DMat3, DQuat};

use super::ends::{End, Kind};
use super::moments;
use super::survey::Survey;
use crate::geometry::{DVec3, Mesh, mesh};

/// How often the centre line is fitted, each time to sections square to the last.
const REFINEMENTS: usize = 2;
/// A cut is levelled only if it is within this angle of square, in radians (15°),
const MOST_LEAN: f64 = 0.26;
/// and if the tip is then under every section's centroid to within this fraction of its width.
const MOST_OFFSET: f64 = 0.4;
/// A direction within this angle of an axis of the file, in radians, is that axis.
const ROUNDING: f64 = 1e-5;

/// The axis of a mesh's file that points from the limb's tip to its brim.
#[derive(Clone, Copy, Debug)]
pub struct Up(pub(super) DVec3);

impl Up {
    pub(crate) const fn new(direction: DVec3) -> Self {
        Self(direction)
    }
}

/// The least rotation that takes a direction to +z. From −z it is half a turn about x.
pub(super) fn upright(direction: DVec3) -> DMat3 {
    let pivot = direction.cross(DVec3::Z);
    let angle = pivot.length().atan2(direction.z);
    if angle > PI - ROUNDING {
        return DMat3::from_diagonal(DVec3::new(1.0, -1.0, -1.0));
    }
    DMat3::from_quat(DQuat::from_axis_angle(pivot.normalize_or(DVec3::X), angle))
}

/// The direction that the faces look along least. It may point either way.
pub(super) fn first_guess(mesh: &Mesh) -> DVec3 {
    let mut scatter = DMat3::ZERO;
    for triangle in mesh.triangles() {
        let area = mesh::vector_area(triangle);
        scatter += moments::outer(area, area.normalize_or_zero());
    }
    moments::least_direction(scatter)
}

/// The way up, and the survey along it. With no `end` to go by, the thinner end is the tip.
pub(super) fn find(mesh: &Mesh, guess: DVec3, end: Option<&End>) -> (DVec3, Survey) {
    let mut up = match end {
        Some(end) => guess * guess.dot(end.plane.normal).signum(),
        None if Survey::new(mesh, upright(guess)).is_bottom_heavy() => -guess,
        None => guess,
    };

    if let Some(end) = end.filter(|end| end.kind != Kind::UnevenRim) {
        let square = rounded(end.plane.normal);
        let survey = Survey::new(mesh, upright(square));
        let lean = survey.direction().angle_between(DVec3::Z);
        if lean <= MOST_LEAN && survey.stands_within(MOST_OFFSET) && survey.check_is_limb().is_ok()
        {
            return (square, survey);
        }
    }

    for _ in 0..REFINEMENTS {
        let rotation = upright(up);
        up = rounded(rotation.transpose() * Survey::new(mesh, rotation).direction());
    }
    (up, Survey::new(mesh, upright(up)))
}

fn rounded(direction: DVec3) -> DVec3 {
    let axis = direction.round();
    if direction.distance(axis) < ROUNDING {
        axis
    } else {
        direction
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::examples;

    #[test]
    fn the_least_rotation_leaves_its_pivot_alone() {
        let rotation = upright(DVec3::new(0.0, 0.6, -0.8));
        assert!((rotation * DVec3::new(0.0, 0.6, -0.8)).distance(DVec3::Z) < 1e-12);
        assert!((rotation * DVec3::X).distance(DVec3::X) < 1e-12);
        assert_eq!(upright(DVec3::Z), DMat3::IDENTITY);
    }

    #[test]
    fn a_stump_that_is_wider_than_it_is_long_still_has_its_axis() {
        let turn = DMat3::from_rotation_y(2.0);
        let mut mesh = examples::stump();
        for vertex in &mut mesh.vertices {
            *vertex = turn * vertex.with_z(vertex.z.min(30.0 + 0.25 * vertex.z));
        }
        let guess = first_guess(&mesh);
        let (up, _) = find(&mesh, guess, End::find(&mesh, guess).as_ref());
        assert!(up.distance(turn * DVec3::Z) < 1e-6);
    }
}

//! One of the two surfaces of a socket's wall.
//!
//! Faces that look away from the socket's core are its outside, and those that look towards it are
//! its inside. The top of the brim does neither, and parts them. So the faces must all be given the
//! same way round, as they are in any mesh that can be printed.

use super::axis;
use super::body::{self, Pieces};
use super::outline::Outline;
use super::slicer::Slicer;
use crate::diagnostic::Message;
use crate::geometry::{DVec3, Mesh, mesh};

/// Where a wall is looked for, as fractions of the length. Either end may be the brim.
const PLACES: [f64; 3] = [0.5, 0.3, 0.7];
/// A hollow with less than this fraction of its section's area is no socket's inside.
const SMALLEST_HOLLOW: f64 = 0.25;
/// A face is on the brim's top if the cosine of its angle with the way out is smaller than this.
const SIDEWAYS: f64 = 0.1;

/// A surface of a socket.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wall {
    /// The one that the limb lies against.
    Inner,
    /// The one that is seen.
    Outer,
}

/// The line up the middle of a socket.
pub(super) struct Core {
    /// About the centre of the dome.
    foot: DVec3,
    up: DVec3,
}

impl Core {
    /// The core of a mesh that lies roughly along `axis`, either way, if it is hollow.
    pub(super) fn find(mesh: &Mesh, axis: DVec3) -> Option<Self> {
        let rotation = axis::upright(axis);
        let slicer = Slicer::new(mesh, rotation);
        let hollow = PLACES
            .into_iter()
            .find_map(|place| hollow(&slicer, slicer.height(place)))?;

        let depth = hollow.width().min(0.5 * slicer.length());
        let (z, up) = if floor_height(mesh, axis) < slicer.height(0.5) {
            (slicer.bottom + depth, axis)
        } else {
            (slicer.top - depth, -axis)
        };
        let foot = rotation.transpose() * hollow.centroid.extend(z);
        Some(Self { foot, up })
    }

    pub(super) fn surface(&self, mesh: &Mesh, wall: Wall) -> Result<Mesh, Message> {
        // The outside is the larger, which tells whether the mesh is inside out.
        let outward_area: f64 = mesh
            .triangles()
            .map(|face| mesh::vector_area(face).dot(self.way_out(mesh::centroid(face))))
            .sum();
        let sign = match wall {
            Wall::Outer => outward_area.signum(),
            Wall::Inner => -outward_area.signum(),
        };

        let facing = body::part(mesh, |face| {
            let way_out = self.way_out(mesh::centroid(mesh.triangle(face)));
            sign * mesh.normal(face).dot(way_out) > SIDEWAYS
        });
        Ok(Pieces::of(&facing)?.largest(facing))
    }

    /// The direction to a point from the nearest point of the core.
    fn way_out(&self, point: DVec3) -> DVec3 {
        let along = (point - self.foot).dot(self.up).max(0.0);
        (point - self.foot - along * self.up).normalize_or_zero()
    }
}

fn hollow(slicer: &Slicer, z: f64) -> Option<Outline> {
    let mut outlines = slicer.cut(z).outlines.into_iter();
    let outer = outlines.next()?;
    outlines.find(|inner| inner.area >= SMALLEST_HOLLOW * outer.area && outer.encloses(inner))
}

/// The mean height of the faces that look along the axis. Most of them are at the closed end.
fn floor_height(mesh: &Mesh, axis: DVec3) -> f64 {
    let mut total = 0.0;
    let mut moment = 0.0;
    for triangle in mesh.triangles() {
        let area = mesh::vector_area(triangle);
        let weight = area.dot(axis) * area.normalize_or_zero().dot(axis);
        total += weight;
        moment += weight * mesh::centroid(triangle).dot(axis);
    }
    moment / total
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::{examples, weld};

    #[test]
    fn a_socket_parts_into_its_two_surfaces() {
        let mut triangles = Vec::new();
        for outer in examples::stump().triangles() {
            let [a, b, c] = outer.map(|at| 0.9 * at + 12.0 * DVec3::Z);
            triangles.extend([outer, [c, b, a]]);
        }
        let socket = weld::weld(&triangles);
        let core = Core::find(&socket, DVec3::NEG_Z).unwrap();
        for (wall, bottom) in [(Wall::Outer, 0.0), (Wall::Inner, 12.0)] {
            let surface = core.surface(&socket, wall).unwrap();
            assert_eq!(surface.faces.len(), triangles.len() / 2);
            assert_eq!(surface.bounds().min.z, bottom);
        }
        assert!(Core::find(&examples::stump(), DVec3::Z).is_none());
    }
}

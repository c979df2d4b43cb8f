//! The lines in which one level plane cuts some triangles.
//!
//! A vertex on the plane counts as below it. So the cut is the limit from above, and every triangle
//! is either cut in two edges or not at all. On the plane through the mesh's top it counts as
//! above.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::sort_key::plan_key;
use crate::geometry::mesh::Triangle;
use crate::geometry::{DVec3, Node, Path};

pub(super) struct Plane {
    z: f64,
    /// How near a vertex must be to lie on the plane.
    tolerance: f64,
    /// The z that parts the vertices below from those above.
    dividing_z: f64,
}

/// A line that one or more triangles are cut in.
struct Cut {
    ends: [DVec3; 2],
    /// How many of them run one way along it, less how many run the other.
    net_count: i32,
}

impl Plane {
    pub(super) fn new(z: f64, tolerance: f64, mesh_top: f64) -> Self {
        let dividing_z = if z >= mesh_top - tolerance {
            z - tolerance
        } else {
            z + tolerance
        };
        Self {
            z,
            tolerance,
            dividing_z,
        }
    }

    /// A line for each triangle that is cut. Opposite lines cancel: they are a ridge that only
    /// touches the plane, or the wall between two bodies.
    pub(super) fn cuts(&self, triangles: &[Triangle]) -> Vec<Path> {
        let mut cuts = BTreeMap::new();
        for &triangle in triangles {
            let Some(ends) = self.cut(triangle) else {
                continue;
            };
            let [from, to] = ends.map(plan_key);
            let either_way = [from.min(to), from.max(to)];
            let cut = cuts.entry(either_way).or_insert(Cut { ends, net_count: 0 });
            match from.cmp(&to) {
                Ordering::Less => cut.net_count -= 1,
                Ordering::Greater => cut.net_count += 1,
                Ordering::Equal => {}
            }
        }

        cuts.into_values()
            .filter(|cut| cut.net_count != 0)
            .map(|cut| Path {
                nodes: cut.ends.map(Node::plain).to_vec(),
            })
            .collect()
    }

    /// The line from where a triangle's edges fall through the plane to where they rise through it.
    fn cut(&self, [a, b, c]: Triangle) -> Option<[DVec3; 2]> {
        let edges = [[a, b], [b, c], [c, a]];
        let [rise_from, rise_to] = edges.into_iter().find(|&[from, to]| self.parts(from, to))?;
        let [fall_from, fall_to] = edges.into_iter().find(|&[from, to]| self.parts(to, from))?;
        Some([
            self.crossing(fall_to, fall_from),
            self.crossing(rise_from, rise_to),
        ])
    }

    /// Whether the first vertex counts as below the plane, and the second as above.
    fn parts(&self, below: DVec3, above: DVec3) -> bool {
        below.z <= self.dividing_z && above.z > self.dividing_z
    }

    /// Where an edge meets the plane. It is the same for both triangles of the edge, to the bit.
    fn crossing(&self, below: DVec3, above: DVec3) -> DVec3 {
        for end in [below, above] {
            if (end.z - self.z).abs() <= self.tolerance {
                return end.with_z(self.z);
            }
        }
        let t = (self.z - below.z) / (above.z - below.z);
        (below + (above - below) * t).with_z(self.z)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It stands on its base, and faces −y.
    const WALL: Triangle = [
        DVec3::ZERO,
        DVec3::new(4.0, 0.0, 0.0),
        DVec3::new(0.0, 0.0, 4.0),
    ];

    #[test]
    fn a_cut_has_the_solid_on_its_left() {
        let ends = [DVec3::new(0.0, 0.0, 1.0), DVec3::new(3.0, 0.0, 1.0)];
        assert_eq!(Plane::new(1.0, 1e-6, 4.0).cut(WALL), Some(ends));
    }

    #[test]
    fn a_vertex_on_the_plane_counts_as_below() {
        assert_eq!(
            Plane::new(0.0, 1e-6, 9.0).cut(WALL),
            Some([WALL[0], WALL[1]])
        );
        assert_eq!(Plane::new(4.0, 1e-6, 9.0).cut(WALL), None);
    }

    #[test]
    fn the_two_faces_of_a_wall_cancel() {
        let [a, b, c] = WALL;
        let plane = Plane::new(1.0, 1e-6, 4.0);
        assert_eq!(plane.cuts(&[WALL]).len(), 1);
        assert!(plane.cuts(&[WALL, [c, b, a]]).is_empty());
    }
}

//! Loose triangles as a mesh, in which corners at one place are one vertex. The cost is linear.
//!
//! Places are compared on a fine grid. Two corners that rounding has put in different cells stay
//! apart, and leave a crack that is bridged like any other hole.

use rustc_hash::FxHashMap;

use super::moments::median;
use crate::geometry::mesh::Triangle;
use crate::geometry::{DVec3, Mesh};

/// The grid's step, as a fraction of a typical triangle's shortest edge.
const GRID_SHARE: f64 = 1e-3;
/// About this many triangles are measured to find the typical one.
const TRIANGLES_MEASURED: usize = 1000;

/// Faces that have two corners at one place are left out.
pub(super) fn weld(triangles: &[Triangle]) -> Mesh {
    let cells_per_unit = 1.0 / (GRID_SHARE * typical_edge(triangles));
    let mut mesh = Mesh::default();
    mesh.faces.reserve(triangles.len());
    let mut numbers = FxHashMap::default();
    numbers.reserve(triangles.len() / 2);

    for triangle in triangles {
        let [a, b, c] = triangle.map(|corner| {
            // Short keys keep the map in the cache. They repeat only millions of triangles apart.
            let cell = (corner * cells_per_unit)
                .to_array()
                .map(|at| at as i64 as i32);
            *numbers
                .entry(cell)
                .or_insert_with(|| add(&mut mesh, corner))
        });
        if a != b && b != c && c != a {
            mesh.faces.push([a, b, c]);
        }
    }
    mesh
}

fn add(mesh: &mut Mesh, vertex: DVec3) -> u32 {
    mesh.vertices.push(vertex);
    mesh.vertices.len() as u32 - 1
}

fn typical_edge(triangles: &[Triangle]) -> f64 {
    let stride = triangles.len() / TRIANGLES_MEASURED + 1;
    let shortest_edges = triangles
        .iter()
        .step_by(stride)
        .map(|&[a, b, c]| a.distance(b).min(b.distance(c)).min(c.distance(a)))
        .filter(|&length| length > 0.0);
    median(shortest_edges.collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corners_are_shared_and_a_collapsed_face_goes() {
        let [o, x, y, z] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
        let mesh = weld(&[[o, x, y], [-o, y, z], [x, x, z]]);
        assert_eq!(mesh.vertices, [o, x, y, z]);
        assert_eq!(mesh.faces, [[0, 1, 2], [0, 2, 3]]);
    }
}

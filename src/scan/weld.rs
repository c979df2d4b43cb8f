//! Loose triangles as a mesh, in which corners at one place are one vertex. The cost is linear.
//!
//! Places are compared on a fine grid. Two corners that rounding has put in different cells stay
//! apart, and leave a crack that is bridged like any other hole.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::moments::median;
use crate::geometry::mesh::Triangle;
use crate::geometry::{DVec3, Mesh};
use crate::parallel;

/// The grid's step, as a fraction of a typical triangle's shortest edge.
const GRID_SHARE: f64 = 1e-3;
/// About this many triangles are measured to find the typical one.
const TRIANGLES_MEASURED: usize = 1000;
/// So many triangles are first welded among themselves, with a map that fits in the cache. Files
/// keep neighbours together, so that leaves a sixth of the corners for the one large map.
const BATCH: usize = 12_000;

/// Faces that have two corners at one place are left out.
pub(super) fn weld(triangles: &[Triangle]) -> Mesh {
    let cells_per_unit = 1.0 / (GRID_SHARE * typical_edge(triangles));
    let batches = parallel::map(triangles.chunks(BATCH), |batch| {
        weld_batch(batch, cells_per_unit)
    });

    let mut places = Places::new(cells_per_unit, triangles.len() / 2);
    let mut faces = Vec::with_capacity(triangles.len());
    for batch in batches {
        let numbers: Vec<u32> = batch.vertices.iter().map(|&at| places.number(at)).collect();
        for face in batch.faces {
            faces.push(face.map(|vertex| numbers[vertex as usize]));
        }
    }
    let vertices = places.vertices;
    Mesh { vertices, faces }
}

fn weld_batch(triangles: &[Triangle], cells_per_unit: f64) -> Mesh {
    let mut places = Places::new(cells_per_unit, triangles.len());
    let mut faces = Vec::with_capacity(triangles.len());
    for &[a, b, c] in triangles {
        let [a, b, c] = [places.number(a), places.number(b), places.number(c)];
        if a != b && b != c && c != a {
            faces.push([a, b, c]);
        }
    }
    let vertices = places.vertices;
    Mesh { vertices, faces }
}

/// The first corner that was seen in each cell of the grid.
struct Places {
    cells_per_unit: f64,
    /// Short keys keep the map in the cache. They repeat only millions of triangles apart.
    numbers: FxHashMap<(i32, i32, i32), u32>,
    vertices: Vec<DVec3>,
}

impl Places {
    fn new(cells_per_unit: f64, expected: usize) -> Self {
        Self {
            cells_per_unit,
            numbers: FxHashMap::with_capacity_and_hasher(expected, FxBuildHasher),
            vertices: Vec::with_capacity(expected),
        }
    }

    /// The number of the vertex at a corner, which is added if it is new.
    fn number(&mut self, corner: DVec3) -> u32 {
        let DVec3 { x, y, z } = corner * self.cells_per_unit;
        let cell = (x as i64 as i32, y as i64 as i32, z as i64 as i32);
        let next = self.vertices.len() as u32;
        let number = *self.numbers.entry(cell).or_insert(next);
        if number == next {
            self.vertices.push(corner);
        }
        number
    }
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

    #[test]
    fn batches_share_their_corners() {
        let point = |at: usize| DVec3::new(at as f64, (at % 2) as f64, 0.0);
        let strip = (0..=2 * BATCH).map(|at| [at, at + 1, at + 2].map(point));
        let strip: Vec<Triangle> = strip.collect();
        let mesh = weld(&strip);
        assert_eq!(mesh.vertices.len(), strip.len() + 2);
        assert!(mesh.triangles().eq(strip));
    }
}

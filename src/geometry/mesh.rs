//! A surface of triangles that share their corners.

use super::{Bounds, DVec3};

/// Its corners, counter-clockwise seen from outside.
pub(crate) type Triangle = [DVec3; 3];

/// The surface may be open, and in several pieces.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mesh {
    pub(crate) vertices: Vec<DVec3>,
    /// The positions in `vertices` of each triangle's corners.
    pub(crate) faces: Vec<[u32; 3]>,
}

impl Mesh {
    /// The open tube through rising rings, which run counter-clockwise and have equal counts.
    pub(crate) fn tube(rings: &[Vec<DVec3>]) -> Self {
        let count = rings.first().map_or(0, Vec::len) as u32;
        let mut faces = Vec::new();
        for ring in 1..rings.len() as u32 {
            for at in 0..count {
                let upper = ring * count + at;
                let upper_next = ring * count + (at + 1) % count;
                faces.push([upper - count, upper_next - count, upper_next]);
                faces.push([upper - count, upper_next, upper]);
            }
        }
        Self {
            vertices: rings.concat(),
            faces,
        }
    }

    pub(crate) fn triangle(&self, face: usize) -> Triangle {
        self.faces[face].map(|vertex| self.vertices[vertex as usize])
    }

    pub(crate) fn triangles(&self) -> impl ExactSizeIterator<Item = Triangle> {
        (0..self.faces.len()).map(|face| self.triangle(face))
    }

    /// A face's outward unit normal, or zero if it has no area.
    pub(crate) fn normal(&self, face: usize) -> DVec3 {
        vector_area(self.triangle(face)).normalize_or_zero()
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::around(self.vertices.iter().copied().map(Bounds::at))
    }
}

/// The outward normal, with the triangle's area as its length.
pub(crate) fn vector_area([a, b, c]: Triangle) -> DVec3 {
    0.5 * (b - a).cross(c - a)
}

pub(crate) fn centroid([a, b, c]: Triangle) -> DVec3 {
    (a + b + c) / 3.0
}

/// The point of a triangle that is nearest to `target`. The triangle may have no area.
pub(crate) fn nearest_on_triangle([a, b, c]: Triangle, target: DVec3) -> DVec3 {
    let normal = (b - a).cross(c - a);
    let mut nearest = None;
    let mut least = f64::INFINITY;

    // If the foot of the perpendicular is outside, the answer is on an edge that it lies beyond.
    for [from, to] in [[a, b], [b, c], [c, a]] {
        if (to - from).cross(target - from).dot(normal) > 0.0 {
            continue;
        }
        let point = nearest_on_edge(from, to, target);
        let square = point.distance_squared(target);
        if nearest.is_none() || square < least {
            nearest = Some(point);
            least = square;
        }
    }
    nearest.unwrap_or_else(|| target - (target - a).project_onto(normal))
}

pub(crate) fn nearest_on_edge(from: DVec3, to: DVec3, target: DVec3) -> DVec3 {
    let along = (target - from).dot(to - from);
    let square = from.distance_squared(to);
    if along <= 0.0 {
        from
    } else if along >= square {
        to
    } else {
        from.lerp(to, along / square)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_point_is_on_the_face_an_edge_or_a_corner() {
        let triangle = [DVec3::ZERO, 4.0 * DVec3::X, 4.0 * DVec3::Y];
        for (target, nearest) in [
            ([1.0, 1.0, 5.0], [1.0, 1.0, 0.0]),
            ([3.0, 3.0, 1.0], [2.0, 2.0, 0.0]),
            ([9.0, -1.0, 1.0], [4.0, 0.0, 0.0]),
        ] {
            assert_eq!(nearest_on_triangle(triangle, target.into()), nearest.into());
        }
    }

    #[test]
    fn a_triangle_without_area_is_its_edges() {
        let line = [DVec3::ZERO, DVec3::X, DVec3::X];
        let nearest = nearest_on_triangle(line, DVec3::splat(0.5));
        assert_eq!(nearest, 0.5 * DVec3::X);
    }

    #[test]
    fn a_tube_faces_outward() {
        let diamond = [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y];
        let tube = Mesh::tube(&[0.0, 1.0].map(|z| diamond.map(|at| at.with_z(z)).to_vec()));
        assert_eq!(tube.faces.len(), 8);
        for triangle in tube.triangles() {
            assert!(vector_area(triangle).dot(centroid(triangle)) > 0.0);
        }
    }
}

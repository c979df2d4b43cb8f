//! The connected pieces of a mesh, and the choice of the one that is the limb. The cost is linear.

use crate::diagnostic::{Message, Remedy};
use crate::geometry::{Bounds, Mesh, mesh};

/// A piece with this fraction of the largest one's area is a second body, and not a stray.
const SECOND_BODY: f64 = 0.5;
/// A piece is within the largest if their box is at most this many times as large as its own.
const OVERHANG: f64 = 1.05;

/// Sets of vertices that can be merged: union-find, with path halving.
pub(super) struct Groups(Vec<u32>);

impl Groups {
    pub(super) fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The vertex that stands for the group.
    pub(super) fn root(&mut self, mut vertex: u32) -> u32 {
        let parents = &mut self.0;
        while parents[vertex as usize] != vertex {
            let grandparent = parents[parents[vertex as usize] as usize];
            parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    pub(super) fn merge(&mut self, a: u32, b: u32) {
        let roots = [self.root(a), self.root(b)];
        self.0[roots[0].max(roots[1]) as usize] = roots[0].min(roots[1]);
    }
}

struct Piece {
    area: f64,
    bounds: Bounds,
}

/// The connected pieces of a mesh.
pub(super) struct Pieces {
    /// The number of the piece that each face is in.
    of_face: Vec<u32>,
    pieces: Vec<Piece>,
    largest: usize,
}

impl Pieces {
    /// It is an error if no face has an area.
    pub(super) fn of(mesh: &Mesh) -> Result<Self, Message> {
        let mut groups = Groups::new(mesh.vertices.len());
        for &[a, b, c] in &mesh.faces {
            groups.merge(a, b);
            groups.merge(a, c);
        }

        let mut numbers = vec![None; mesh.vertices.len()];
        let mut pieces = Vec::new();
        let mut of_face = Vec::with_capacity(mesh.faces.len());
        for (face, triangle) in mesh.faces.iter().zip(mesh.triangles()) {
            let bounds = Bounds::at(triangle[0]);
            let number = *numbers[groups.root(face[0]) as usize].get_or_insert(pieces.len() as u32);
            if number as usize == pieces.len() {
                pieces.push(Piece { area: 0.0, bounds });
            }
            let piece = &mut pieces[number as usize];
            piece.area += mesh::vector_area(triangle).length();
            piece.bounds = Bounds::around([piece.bounds, bounds]);
            of_face.push(number);
        }

        let largest = (0..pieces.len())
            .max_by(|&a, &b| pieces[a].area.total_cmp(&pieces[b].area))
            .filter(|&largest| pieces[largest].area.is_normal())
            .ok_or("the mesh's triangles have no area that can be measured; export it again")?;
        Ok(Self {
            of_face,
            pieces,
            largest,
        })
    }

    fn others(&self) -> impl Iterator<Item = &Piece> {
        self.pieces[..self.largest]
            .iter()
            .chain(&self.pieces[self.largest + 1..])
    }

    /// Fails if there is a second body beside the largest. One within it, such as a bone, is none.
    pub(super) fn check_one_body(&self) -> Result<(), Message> {
        let body = &self.pieces[self.largest];
        for other in self.others() {
            let middle = other.bounds.min.midpoint(other.bounds.max);
            let is_within = body.bounds.distance(middle) == 0.0
                && Bounds::around([body.bounds, other.bounds]).diagonal()
                    <= OVERHANG * body.bounds.diagonal();
            if other.area >= SECOND_BODY * body.area && !is_within {
                let cause = "this is no single limb: it has two bodies of like size";
                return Err(Message::new(cause, Remedy::TrimScanOrSlice));
            }
        }
        Ok(())
    }

    /// How many pieces there are besides the largest, and their share of the whole area.
    pub(super) fn strays(&self) -> (usize, f64) {
        let area: f64 = self.others().map(|piece| piece.area).sum();
        let whole = area + self.pieces[self.largest].area;
        (self.pieces.len() - 1, area / whole)
    }

    pub(super) fn largest(&self, mesh: Mesh) -> Mesh {
        if self.pieces.len() == 1 {
            return mesh;
        }
        part(&mesh, |face| self.of_face[face] as usize == self.largest)
    }
}

/// The faces that pass a test, with only the vertices that they use.
pub(super) fn part(mesh: &Mesh, is_kept: impl Fn(usize) -> bool) -> Mesh {
    let mut numbers = vec![None; mesh.vertices.len()];
    let mut part = Mesh::default();
    for face in (0..mesh.faces.len()).filter(|&face| is_kept(face)) {
        let mut corners = mesh.faces[face];
        for corner in &mut corners {
            let vertex = *corner as usize;
            *corner = *numbers[vertex].get_or_insert(part.vertices.len() as u32);
            if *corner as usize == part.vertices.len() {
                part.vertices.push(mesh.vertices[vertex]);
            }
        }
        part.faces.push(corners);
    }
    part
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::DVec3;
    use crate::scan::{examples, weld};

    fn with_copy(scale: f64, shift: DVec3) -> Mesh {
        let mut triangles: Vec<_> = examples::stump().triangles().collect();
        for face in 0..triangles.len() {
            triangles.push(triangles[face].map(|corner| scale * corner + shift));
        }
        weld::weld(&triangles)
    }

    #[test]
    fn a_small_piece_is_a_stray() {
        let mesh = with_copy(0.5, 200.0 * DVec3::X);
        let pieces = Pieces::of(&mesh).unwrap();
        let (count, share) = pieces.strays();
        assert_eq!(count, 1);
        assert!((share - 0.2).abs() < 1e-9);
        assert!(pieces.check_one_body().is_ok());
        assert_eq!(pieces.largest(mesh).bounds().max.x, 40.0);
    }

    #[test]
    fn a_large_piece_is_a_second_body_unless_it_is_within() {
        for (shift, is_one) in [(90.0 * DVec3::X, false), (5.0 * DVec3::Z, true)] {
            let pieces = Pieces::of(&with_copy(0.9, shift)).unwrap();
            assert_eq!(pieces.check_one_body().is_ok(), is_one);
        }
    }
}

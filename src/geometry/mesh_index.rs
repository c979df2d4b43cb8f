//! The nearest point of a mesh, through a binary tree of boxes that halves the faces at each level.
//!
//! Building costs O(n log n). A search costs about O(log n) near the surface, and more from a point
//! that is equally far from much of it, such as one on the axis of a tube.

use std::ops::Range;

use super::disc::Disc;
use super::mesh::{self, Mesh};
use super::{Bounds, DVec3};

/// The most faces that a box holds without being halved.
const LEAF_SIZE: usize = 8;
/// Two faces are equally near if their squared distances differ by less than this fraction.
const TIE: f64 = 1e-9;

pub(crate) struct MeshIndex<'a> {
    pub(crate) mesh: &'a Mesh,
    /// The faces, in such an order that those of each box are neighbours.
    order: Vec<u32>,
    /// The root is box 1, and the halves of box n are boxes 2n and 2n + 1.
    boxes: Vec<Bounds>,
    /// One for each box, or none at all.
    discs: Vec<Disc>,
}

/// The point of a mesh that is nearest to a target.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NearestOnMesh {
    /// Of the faces that share the point, the one that most nearly faces the target or away.
    pub(crate) face: usize,
    pub(crate) point: DVec3,
    pub(crate) distance: f64,
}

/// A face and its centroid, which needs no precision to be sorted by.
struct Entry {
    face: u32,
    centroid: [f32; 3],
}

impl<'a> MeshIndex<'a> {
    pub(crate) fn new(mesh: &'a Mesh) -> Self {
        let mut entries = Vec::with_capacity(mesh.faces.len());
        for (face, triangle) in (0..).zip(mesh.triangles()) {
            let centroid = mesh::centroid(triangle).to_array().map(|at| at as f32);
            entries.push(Entry { face, centroid });
        }

        let leaves = entries.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut index = Self {
            mesh,
            order: Vec::with_capacity(entries.len()),
            boxes: vec![Bounds::at(DVec3::ZERO); 2 * leaves],
            discs: Vec::new(),
        };
        index.build(1, &mut entries);
        index
    }

    /// The same index with a [`Disc`] in each box. That takes longer to build, and is up to twice
    /// as quick from points that are many faces' widths away.
    pub(crate) fn with_discs(mut self) -> Self {
        if !self.order.is_empty() {
            self.discs = vec![Disc::default(); self.boxes.len()];
            self.add_discs(1, 0..self.order.len());
        }
        self
    }

    fn add_discs(&mut self, node: usize, positions: Range<usize>) {
        let faces = self.order[positions.clone()].iter();
        let triangles = faces.map(|&face| self.mesh.triangle(face as usize));
        self.discs[node] = Disc::around(triangles, self.boxes[node]);
        if positions.len() > LEAF_SIZE {
            let [lower, upper] = halves(positions);
            self.add_discs(2 * node, lower);
            self.add_discs(2 * node + 1, upper);
        }
    }

    fn build(&mut self, node: usize, entries: &mut [Entry]) {
        if entries.len() <= LEAF_SIZE {
            self.order.extend(entries.iter().map(|entry| entry.face));
            let corners = entries
                .iter()
                .flat_map(|entry| self.mesh.triangle(entry.face as usize));
            self.boxes[node] = Bounds::around(corners.map(Bounds::at));
            return;
        }

        let axis = longest_axis(entries);
        let middle = entries.len() / 2;
        entries
            .select_nth_unstable_by(middle, |a, b| a.centroid[axis].total_cmp(&b.centroid[axis]));
        let (lower, upper) = entries.split_at_mut(middle);
        self.build(2 * node, lower);
        self.build(2 * node + 1, upper);
        self.boxes[node] = Bounds::around([self.boxes[2 * node], self.boxes[2 * node + 1]]);
    }

    /// With no faces, the nearest point is infinitely far.
    pub(crate) fn nearest(&self, target: DVec3) -> NearestOnMesh {
        let search = self.search(target, f64::NEG_INFINITY);
        NearestOnMesh {
            face: search.face,
            point: search.point,
            distance: search.least_square.sqrt(),
        }
    }

    /// The distance to the mesh, or `limit` if that is less. A small limit makes it quick.
    pub(crate) fn distance_up_to(&self, target: DVec3, limit: f64) -> f64 {
        let mut search = Search {
            index: self,
            target,
            enough_square: 0.0,
            face: 0,
            point: target,
            least_square: limit * limit,
        };
        search.descend(1, 0..self.order.len());
        search.least_square.sqrt()
    }

    /// The distance to the mesh, if that is over `limit`. It is quick where it is not.
    pub(crate) fn distance_beyond(&self, target: DVec3, limit: f64) -> Option<f64> {
        let square = self.search(target, limit * limit).least_square;
        (square > limit * limit).then(|| square.sqrt())
    }

    fn search(&self, target: DVec3, enough_square: f64) -> Search<'_> {
        let mut search = Search {
            index: self,
            target,
            enough_square,
            face: 0,
            point: target,
            least_square: f64::INFINITY,
        };
        search.descend(1, 0..self.order.len());
        search
    }
}

/// The positions of the faces in the two halves of a box.
fn halves(positions: Range<usize>) -> [Range<usize>; 2] {
    let middle = positions.start + positions.len() / 2;
    [positions.start..middle, middle..positions.end]
}

/// The axis along which the centroids are spread most widely.
fn longest_axis(entries: &[Entry]) -> usize {
    let centroids = entries.iter().map(|entry| entry.centroid.map(f64::from));
    let bounds = Bounds::around(centroids.map(|centroid| Bounds::at(centroid.into())));
    (bounds.max - bounds.min).max_position()
}

/// A search by branch and bound, with the best that it has found so far.
struct Search<'a> {
    index: &'a MeshIndex<'a>,
    target: DVec3,
    /// It stops at the first point whose squared distance is no more than this.
    enough_square: f64,
    face: usize,
    point: DVec3,
    least_square: f64,
}

impl Search<'_> {
    /// Searches a box, whose faces are at `positions` in the index's order.
    fn descend(&mut self, node: usize, positions: Range<usize>) {
        if positions.len() <= LEAF_SIZE {
            for position in positions {
                self.try_face(self.index.order[position] as usize);
            }
            return;
        }

        let [lower, upper] = halves(positions);
        let mut halves = [
            (self.square_to(2 * node), 2 * node, lower),
            (self.square_to(2 * node + 1), 2 * node + 1, upper),
        ];
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (square, half, positions) in halves {
            let is_done = self.least_square <= self.enough_square;
            if !is_done && square <= self.least_square * (1.0 + TIE) {
                self.descend(half, positions);
            }
        }
    }

    /// No face in a box has a smaller squared distance than this.
    fn square_to(&self, node: usize) -> f64 {
        let Bounds { min, max } = self.index.boxes[node];
        let to_box = self.target.distance_squared(self.target.max(min).min(max));
        match self.index.discs.get(node) {
            Some(disc) if to_box <= self.least_square => to_box.max(disc.square_to(self.target)),
            _ => to_box,
        }
    }

    fn try_face(&mut self, face: usize) {
        let point = mesh::nearest_on_triangle(self.index.mesh.triangle(face), self.target);
        let square = point.distance_squared(self.target);
        if square > self.least_square * (1.0 + TIE) {
            return;
        }
        let is_tie = square >= self.least_square * (1.0 - TIE);
        if is_tie && self.facing(face) <= self.facing(self.face) {
            return;
        }
        self.face = face;
        self.point = point;
        self.least_square = square;
    }

    /// How far the target is from the plane of a face through the best point.
    fn facing(&self, face: usize) -> f64 {
        let normal = self.index.mesh.normal(face);
        normal.dot(self.target - self.point).abs()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_point(random: &mut fastrand::Rng) -> DVec3 {
        DVec3::new(random.f64(), random.f64(), random.f64())
    }

    #[test]
    fn the_index_finds_what_trying_every_face_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [1, 8, 9, 17, 300] {
            let mut mesh = Mesh::default();
            for face in 0..count {
                let place = 9.0 * random_point(&mut random);
                let corners = [(); 3].map(|()| place + random_point(&mut random));
                mesh.vertices.extend(corners);
                mesh.faces.push([0, 1, 2].map(|corner| 3 * face + corner));
            }
            let indices = [MeshIndex::new(&mesh), MeshIndex::new(&mesh).with_discs()];
            for _ in 0..50 {
                let target = 10.0 * random_point(&mut random);
                let least = mesh
                    .triangles()
                    .map(|triangle| mesh::nearest_on_triangle(triangle, target).distance(target))
                    .fold(f64::INFINITY, f64::min);
                for index in &indices {
                    assert!((index.nearest(target).distance - least).abs() < 1e-8);
                }
            }
        }
    }
}

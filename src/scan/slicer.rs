//! Level cuts of a mesh at any heights, in any order.
//!
//! The faces are sorted into layers once, at a linear cost. A cut then costs about as much as the
//! faces that it crosses. Its pieces are linked by the edges that they share, so it needs no
//! tolerance, and faces may be repeated or the wrong way round.

use glam::DMat3;
use rustc_hash::FxHashMap;

use super::bridge::{self, Chain};
use super::ends;
use super::outline::Outline;
use crate::geometry::{Bounds, DVec2, DVec3, Mesh, numeric};
use crate::parallel;

/// A section counts as whole if no gap in it is wider than this fraction of its girth.
pub(super) const WIDEST_GAP: f64 = 0.25;
/// A second outline is a branch if it has this fraction of the largest one's area.
const BRANCH: f64 = 0.1;
const MOST_LAYERS: u16 = 4096;

/// The vertex below a plane, and the one above it.
type Edge = [u32; 2];

pub(super) struct Slicer<'a> {
    pub(super) mesh: &'a Mesh,
    /// It takes the mesh to the frame in which the cuts are level.
    rotation: DMat3,
    /// The z of each vertex in that frame.
    heights: Vec<f64>,
    pub(super) bottom: f64,
    pub(super) top: f64,
    /// The faces that reach into each of some equal ranges of z.
    layers: Vec<Vec<u32>>,
}

/// All that one plane cuts.
pub(super) struct Cut {
    /// Largest first.
    pub(super) outlines: Vec<Outline>,
    /// The diagonal of the largest chain that could not be closed.
    open_size: f64,
}

impl Cut {
    /// The largest outline, unless it is mostly bridge, or a bubble beside a larger open chain.
    pub(super) fn section(&self) -> Option<&Outline> {
        let largest = self.outlines.first()?;
        let is_whole = largest.widest_gap <= WIDEST_GAP * largest.girth;
        (is_whole && largest.width() > self.open_size).then_some(largest)
    }

    /// Whether there is a second outline of some size beside the largest.
    pub(super) fn is_branched(&self) -> bool {
        let [largest, others @ ..] = &self.outlines[..] else {
            return false;
        };
        others
            .iter()
            .any(|other| other.area >= BRANCH * largest.area && !largest.encloses(other))
    }
}

impl<'a> Slicer<'a> {
    pub(super) fn new(mesh: &'a Mesh, rotation: DMat3) -> Self {
        let up = rotation.row(2);
        let heights = mesh.vertices.iter().map(|at| at.dot(up)).collect();
        Self::with_heights(mesh, rotation, heights)
    }

    /// For an upright mesh. The part of its rim that is within `depth` of the top counts as at the
    /// top, and nothing else does. So a cut just under the top follows a rim that is nearly level.
    pub(super) fn with_level_rim(mesh: &'a Mesh, depth: f64) -> Self {
        let top = mesh.bounds().max.z;
        let ceiling = top - 0.25 * depth;
        let mut heights: Vec<f64> = mesh.vertices.iter().map(|at| at.z.min(ceiling)).collect();
        for vertex in ends::free_edges(mesh).into_iter().flatten() {
            if heights[vertex as usize] > top - depth {
                heights[vertex as usize] = top;
            }
        }
        Self::with_heights(mesh, DMat3::IDENTITY, heights)
    }

    fn with_heights(mesh: &'a Mesh, rotation: DMat3, heights: Vec<f64>) -> Self {
        let [bottom, top] = numeric::range(heights.iter().copied());
        let mut slicer = Self {
            mesh,
            rotation,
            heights,
            bottom,
            top,
            layers: Vec::new(),
        };

        // Layers that are twice as thick as the mean face is tall hold each face about 1.5 times.
        let total = parallel::sum(mesh.faces.len(), |face| {
            let [low, high] = slicer.span(face);
            high - low
        });
        let mean = total / mesh.faces.len() as f64;
        let count = (0.5 * (top - bottom) / mean).min(MOST_LAYERS.into()) as usize + 1;
        slicer.layers = vec![Vec::new(); count];
        let ranges = parallel::collect(mesh.faces.len(), |face| {
            slicer.span(face).map(|z| slicer.layer(z) as u16)
        });
        for (face, [first, last]) in (0..).zip(ranges) {
            for layer in &mut slicer.layers[first.into()..=last.into()] {
                layer.push(face);
            }
        }
        slicer
    }

    pub(super) fn length(&self) -> f64 {
        self.top - self.bottom
    }

    /// The z at a fraction of the way up.
    pub(super) fn height(&self, fraction: f64) -> f64 {
        self.bottom + fraction * self.length()
    }

    fn span(&self, face: usize) -> [f64; 2] {
        let [a, b, c] = self.mesh.faces[face].map(|vertex| self.heights[vertex as usize]);
        [a.min(b).min(c), a.max(b).max(c)]
    }

    fn layer(&self, z: f64) -> usize {
        let count = self.layers.len();
        (((z - self.bottom) / self.length() * count as f64) as usize).min(count - 1)
    }

    /// The two edges in which the plane meets each face. A vertex on it counts as below.
    fn crossed_faces(&self, z: f64) -> impl Iterator<Item = [Edge; 2]> {
        self.layers[self.layer(z)].iter().filter_map(move |&face| {
            let [a, b, c] = self.mesh.faces[face as usize];
            match [a, b, c].map(|vertex| self.heights[vertex as usize] > z) {
                [true, false, false] => Some([[b, a], [c, a]]),
                [false, true, false] => Some([[a, b], [c, b]]),
                [false, false, true] => Some([[a, c], [b, c]]),
                [false, true, true] => Some([[a, b], [a, c]]),
                [true, false, true] => Some([[b, a], [b, c]]),
                [true, true, false] => Some([[c, a], [c, b]]),
                _ => None,
            }
        })
    }

    fn crossing(&self, edge: Edge, z: f64) -> DVec3 {
        let [low, high] = edge.map(|vertex| self.heights[vertex as usize]);
        let [below, above] = edge.map(|vertex| self.mesh.vertices[vertex as usize]);
        self.rotation * below.lerp(above, (z - low) / (high - low))
    }

    /// Points of the mesh all round at one height.
    pub(super) fn points(&self, z: f64) -> impl Iterator<Item = DVec3> {
        self.crossed_faces(z)
            .map(move |[edge, _]| self.crossing(edge, z))
    }

    pub(super) fn cut(&self, z: f64) -> Cut {
        let mut graph = Graph::default();
        for edges in self.crossed_faces(z) {
            graph.link(edges);
        }

        let mut closed = Vec::new();
        let mut open = Vec::new();
        for edges in graph.into_walks() {
            let crossings = edges.iter().map(|&edge| self.crossing(edge, z).truncate());
            let points: Vec<DVec2> = crossings.collect();
            if edges.first() == edges.last() {
                closed.extend(Outline::new(points, 0.0));
            } else {
                open.push(points);
            }
        }
        complete(closed, bridge::bridge(&open, f64::INFINITY))
    }

    /// The section at a height, if it is whole.
    pub(super) fn section(&self, z: f64) -> Option<Outline> {
        let mut cut = self.cut(z);
        cut.section()?;
        Some(cut.outlines.swap_remove(0))
    }
}

fn complete(mut outlines: Vec<Outline>, bridged: Vec<Chain>) -> Cut {
    let mut open_size: f64 = 0.0;
    for chain in bridged {
        if chain.is_closed {
            outlines.extend(Outline::new(chain.points, chain.widest_gap));
        } else {
            open_size = open_size.max(Bounds::in_plan(chain.points).diagonal());
        }
    }
    outlines.sort_by(|a, b| b.area.total_cmp(&a.area));
    Cut {
        outlines,
        open_size,
    }
}

/// The edges that a plane crosses, each linked to those with which it shares a face.
#[derive(Default)]
struct Graph {
    numbers: FxHashMap<Edge, usize>,
    edges: Vec<Edge>,
    /// An edge has two links at most. A third face on it is a fin, and is left out.
    links: Vec<[Option<usize>; 2]>,
}

impl Graph {
    fn number(&mut self, edge: Edge) -> usize {
        let number = *self.numbers.entry(edge).or_insert(self.edges.len());
        if number == self.edges.len() {
            self.edges.push(edge);
            self.links.push([None; 2]);
        }
        number
    }

    fn link(&mut self, edges: [Edge; 2]) {
        let [a, b] = edges.map(|edge| self.number(edge));
        let free = [a, b].map(|end| self.links[end].iter().position(Option::is_none));
        if let [Some(slot_a), Some(slot_b)] = free
            && !self.links[a].contains(&Some(b))
        {
            self.links[a][slot_a] = Some(b);
            self.links[b][slot_b] = Some(a);
        }
    }

    /// Takes away a link of an edge, and gives the edge that it led to.
    fn step(&mut self, from: usize) -> Option<usize> {
        let to = self.links[from].iter_mut().find_map(Option::take)?;
        for link in &mut self.links[to] {
            link.take_if(|back| *back == from);
        }
        Some(to)
    }

    /// Every run of linked edges. One that is closed repeats its first.
    fn into_walks(mut self) -> Vec<Vec<Edge>> {
        let all = 0..self.edges.len();
        let loose = all.clone().filter(|&at| self.links[at][1].is_none());
        let starts: Vec<usize> = loose.chain(all).collect();

        let mut walks = Vec::new();
        for mut at in starts {
            if self.links[at] == [None; 2] {
                continue;
            }
            let mut walk = vec![self.edges[at]];
            while let Some(next) = self.step(at) {
                walk.push(self.edges[next]);
                at = next;
            }
            walks.push(walk);
        }
        walks
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::scan::examples;

    /// That of the regular polygon that the stump's tube has.
    fn tube_area() -> f64 {
        24.0 * 40.0 * 40.0 * (TAU / 48.0).sin()
    }

    #[test]
    fn repeated_and_reversed_faces_and_planes_through_vertices_do_no_harm() {
        let mut mesh = examples::stump();
        for face in (0..mesh.faces.len()).step_by(3) {
            let [a, b, c] = mesh.faces[face];
            mesh.faces.push([c, b, a]);
        }
        let slicer = Slicer::new(&mesh, DMat3::IDENTITY);
        for z in [60.0, 63.0] {
            assert!((slicer.section(z).unwrap().area - tube_area()).abs() < 1e-6);
        }
        assert!(slicer.section(121.0).is_none());
    }

    #[test]
    fn missing_faces_are_bridged() {
        let mut mesh = examples::stump();
        mesh.faces.retain(|face| face[0] % 11 != 0);
        let section = Slicer::new(&mesh, DMat3::IDENTITY).section(63.0).unwrap();
        assert!(section.widest_gap > 1.0);
        assert!((section.area / tube_area() - 1.0).abs() < 1e-3);
    }
}

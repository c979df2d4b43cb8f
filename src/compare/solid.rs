//! A stack of matched sections, and its measures at any height.
//!
//! Between two sections the area is a quadratic in z, so Simpson's rule gives the volume exactly.

use super::ring::Ring;
use crate::geometry::{DVec2, DVec3, Mesh};
use crate::loft::band::{self, Facet, Polygon, Vertex};

/// A height beyond an end by less than this share of the length is at that end.
const SAME_HEIGHT: f64 = 1e-6;
/// The mesh is cut into at least this many strips, as long slanting triangles are slow to search.
const STRIPS: f64 = 40.0;

/// An edge from a point of one section to a point of the next above.
type CrossEdge = [DVec3; 2];

pub(crate) struct Solid {
    /// The z of each section, rising.
    heights: Vec<f64>,
    /// The edges between each section and the next, in order round it. Each shares an end with the
    /// next, so that the two bound a triangle.
    bands: Vec<Vec<CrossEdge>>,
    /// The volume below each section.
    volumes: Vec<f64>,
}

/// A solid at one height.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measures {
    pub(crate) girth: f64,
    pub(crate) area: f64,
    /// Along x and y.
    pub(crate) widths: DVec2,
    /// From the lowest section up to here.
    pub(crate) volume: f64,
}

impl Solid {
    /// There are two or more polygons, one at each of the rising heights.
    pub(crate) fn new(heights: Vec<f64>, polygons: &[Polygon]) -> Self {
        let bands = (1..heights.len())
            .map(|upper| [upper - 1, upper])
            .map(|pair| cross_edges(pair.map(|at| &polygons[at]), pair.map(|at| heights[at])))
            .collect();
        let mut solid = Self {
            heights,
            bands,
            volumes: vec![0.0],
        };
        for band in 0..solid.bands.len() {
            let volume = solid.volume(band, 1.0);
            solid.volumes.push(volume);
        }
        solid
    }

    /// The lowest and the highest z.
    pub(crate) fn ends(&self) -> [f64; 2] {
        [self.heights[0], self.heights[self.heights.len() - 1]]
    }

    /// The lowest and the highest z that both have, if they share any length.
    pub(crate) fn overlap(&self, other: &Self) -> Option<[f64; 2]> {
        let [low, high] = self.ends();
        let [other_low, other_high] = other.ends();
        let shared = [low.max(other_low), high.min(other_high)];
        (shared[1] - shared[0] > SAME_HEIGHT * (high - low)).then_some(shared)
    }

    /// There are none beyond its ends.
    pub(crate) fn measures(&self, z: f64) -> Option<Measures> {
        let [low, high] = self.ends();
        if (z - z.clamp(low, high)).abs() > SAME_HEIGHT * (high - low) {
            return None;
        }
        let (band, share) = self.locate(z);
        let ring = self.ring(band, share);
        Some(Measures {
            girth: ring.girth(),
            area: ring.area(),
            widths: ring.widths(),
            volume: self.volume(band, share),
        })
    }

    /// Beyond an end, it is the ring at that end.
    pub(super) fn ring_at(&self, z: f64) -> Ring {
        let (band, share) = self.locate(z);
        self.ring(band, share)
    }

    /// The wall. The ends are left open, as they are where a scan stops and not the limb.
    pub(super) fn mesh(&self) -> Mesh {
        let [low, high] = self.ends();
        let mut mesh = Mesh::default();
        for (edges, ends) in self.bands.iter().zip(self.heights.windows(2)) {
            let strips = (STRIPS * (ends[1] - ends[0]) / (high - low)).ceil();
            let mut rings = Vec::new();
            for ring in 0..=strips as usize {
                let share = ring as f64 / strips;
                rings.push(
                    edges
                        .iter()
                        .map(|edge| edge[0].lerp(edge[1], share))
                        .collect(),
                );
            }
            append(&mut mesh, Mesh::tube(&rings));
        }
        mesh
    }

    /// The band that holds `z`, and the share of its height that is below `z`.
    fn locate(&self, z: f64) -> (usize, f64) {
        let sections_below = self.heights.partition_point(|&height| height <= z);
        let band = sections_below.clamp(1, self.bands.len()) - 1;
        let share = (z - self.heights[band]) / (self.heights[band + 1] - self.heights[band]);
        (band, share.clamp(0.0, 1.0))
    }

    fn ring(&self, band: usize, share: f64) -> Ring {
        let edges = self.bands[band].iter();
        Ring(
            edges
                .map(|&[lower, upper]| lower.lerp(upper, share).truncate())
                .collect(),
        )
    }

    /// The volume from the lowest section to a place in a band.
    fn volume(&self, band: usize, share: f64) -> f64 {
        let height = share * (self.heights[band + 1] - self.heights[band]);
        let [bottom, middle, top] = [0.0, 0.5 * share, share].map(|at| self.ring(band, at).area());
        self.volumes[band] + height * (bottom + 4.0 * middle + top) / 6.0
    }
}

/// Adds a piece to a mesh, less its triangles that have no area.
fn append(mesh: &mut Mesh, piece: Mesh) {
    let first = mesh.vertices.len() as u32;
    for (face, [a, b, c]) in piece.faces.iter().zip(piece.triangles()) {
        if a != b && b != c && c != a {
            mesh.faces.push(face.map(|vertex| first + vertex));
        }
    }
    mesh.vertices.extend(piece.vertices);
}

/// The edge that each facet starts with, and the shorter diagonal of each quadrilateral.
fn cross_edges([lower, upper]: [&Polygon; 2], [low, high]: [f64; 2]) -> Vec<CrossEdge> {
    let position = |vertex| match vertex {
        Vertex::Lower(at) => lower.points[at].extend(low),
        Vertex::Upper(at) => upper.points[at].extend(high),
    };
    let mut edges = Vec::new();
    for facet in band::facets(&lower.sides, &upper.sides) {
        match facet {
            Facet::Triangle([a, _, c]) => edges.push([a, c].map(position)),
            Facet::Quadrilateral(corners) => {
                let [a, b, c, d] = corners.map(position);
                let is_shorter = b.distance_squared(d) <= a.distance_squared(c);
                edges.push([a, d]);
                edges.push(if is_shorter { [b, d] } else { [a, c] });
            }
        }
    }
    edges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh::vector_area;

    /// Its tip is at z = 0, and at z = 6 it is a square of side 4.
    fn pyramid() -> Solid {
        let tip = Polygon {
            points: vec![DVec2::ZERO],
            sides: Vec::new(),
        };
        let square = Polygon {
            points: [[2., 2.], [-2., 2.], [-2., -2.], [2., -2.]]
                .map(DVec2::from)
                .to_vec(),
            sides: vec![0.0, 1.0, 2.0, 3.0],
        };
        Solid::new(vec![0.0, 6.0], &[tip, square])
    }

    #[test]
    fn half_way_up_a_pyramid_is_an_eighth_of_it() {
        let half = pyramid().measures(3.0).unwrap();
        assert_eq!([half.girth, half.area, half.volume], [8.0, 4.0, 4.0]);
        assert_eq!(pyramid().measures(6.0).unwrap().volume, 32.0);
        assert!(pyramid().measures(6.1).is_none());
    }

    #[test]
    fn the_mesh_is_the_wall() {
        let mesh = pyramid().mesh();
        let area: DVec3 = mesh.triangles().map(vector_area).sum();
        assert!(area.distance(-16.0 * DVec3::Z) < 1e-12);
    }
}

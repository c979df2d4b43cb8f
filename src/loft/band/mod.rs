//! The band of triangles between two counter-clockwise polygons, one above the other.
//!
//! A band is a sequence of *cross edges*, each from a lower point to an upper one. Each is one
//! point on from the last, on one polygon or the other, so every two in a row bound a triangle.

mod alignment;
mod shortest;

use crate::geometry::{Cycle, DVec2};
use shortest::CrossEdge;

/// How the points of one polygon are joined to those of the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pairing {
    /// Each to the point of its own number, as in the rings of a loft.
    ByNumber,
    /// By the cross edges of least total length.
    ByShortestEdges,
}

impl Pairing {
    /// The pairing that suits two polygons.
    pub(crate) fn of(lower: &[DVec2], upper: &[DVec2]) -> Self {
        if lower.len() > 1 && upper.len() > 1 && alignment::is_aligned(lower, upper) {
            Self::ByNumber
        } else {
            Self::ByShortestEdges
        }
    }
}

/// A corner of a triangle, as the number of a point in one of the polygons.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Vertex {
    Lower(usize),
    Upper(usize),
}

/// The triangles of the band, each counter-clockwise seen from outside.
pub(crate) fn triangles(lower: &[DVec2], upper: &[DVec2], pairing: Pairing) -> Vec<[Vertex; 3]> {
    let edges = match pairing {
        // A polygon of one point is a tip, and its band is a fan.
        _ if lower.len() == 1 => (0..=upper.len()).map(|at| CrossEdge::new(0, at)).collect(),
        _ if upper.len() == 1 => (0..=lower.len()).map(|at| CrossEdge::new(at, 0)).collect(),
        Pairing::ByNumber => edges_by_number(lower, upper),
        Pairing::ByShortestEdges => shortest::cross_edges(lower, upper),
    };

    let lower_cycle = Cycle::new(lower.len());
    let upper_cycle = Cycle::new(upper.len());
    let mut triangles = Vec::with_capacity(edges.len());
    for pair in edges.windows(2) {
        let edge = pair[0];
        let next = pair[1];
        let new_vertex = if next.lower == edge.lower {
            Vertex::Upper(upper_cycle.wrap(next.upper))
        } else {
            Vertex::Lower(lower_cycle.wrap(next.lower))
        };
        triangles.push([
            Vertex::Lower(lower_cycle.wrap(edge.lower)),
            new_vertex,
            Vertex::Upper(upper_cycle.wrap(edge.upper)),
        ]);
    }
    triangles
}

/// The edges between points of one number, with the shorter diagonal of each quadrilateral.
fn edges_by_number(lower: &[DVec2], upper: &[DVec2]) -> Vec<CrossEdge> {
    let count = lower.len();
    let cycle = Cycle::new(count);
    let mut edges = Vec::with_capacity(2 * count + 1);
    for at in 0..count {
        edges.push(CrossEdge::new(at, at));

        let next = cycle.next(at);
        if lower[next].distance_squared(upper[at]) <= lower[at].distance_squared(upper[next]) {
            edges.push(CrossEdge::new(at + 1, at));
        } else {
            edges.push(CrossEdge::new(at, at + 1));
        }
    }
    edges.push(CrossEdge::new(count, count));
    edges
}

#[cfg(test)]
mod tests {
    use super::Vertex::{Lower, Upper};
    use super::*;

    #[test]
    fn each_side_of_a_prism_is_two_triangles() {
        let base = [DVec2::ZERO, DVec2::X, DVec2::Y];
        let band = triangles(&base, &base, Pairing::ByNumber);
        assert_eq!(band.len(), 6);
        assert_eq!(band[4], [Lower(2), Lower(0), Upper(2)]);
        assert_eq!(band[5], [Lower(0), Upper(0), Upper(2)]);
    }
}

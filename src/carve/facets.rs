//! The triangles of the surface between two rings.

use super::ring::Ring;
use crate::geometry::DVec3;
use crate::loft::band::{self, Facet, Vertex};

/// The triangles, each counter-clockwise seen from outside.
pub(super) fn between(lower: &Ring, upper: &Ring) -> Vec<[DVec3; 3]> {
    let position = |vertex| position(lower, upper, vertex);
    let mut triangles = Vec::with_capacity(4 * lower.points.len());
    for facet in band::facets(lower.parameters, upper.parameters) {
        match facet {
            Facet::Triangle(corners) => triangles.push(corners.map(position)),
            Facet::Quadrilateral(corners) => triangles.extend(quarters(corners.map(position))),
        }
    }
    triangles
}

/// Four triangles round the middle of a quadrilateral, so that neither diagonal of a twisted one is
/// favoured.
fn quarters([a, b, c, d]: [DVec3; 4]) -> [[DVec3; 3]; 4] {
    let middle = 0.25 * (a + b + c + d);
    [
        [a, b, middle],
        [b, c, middle],
        [c, d, middle],
        [d, a, middle],
    ]
}

fn position(lower: &Ring, upper: &Ring, vertex: Vertex) -> DVec3 {
    match vertex {
        Vertex::Lower(at) => lower.points[at].extend(lower.z),
        Vertex::Upper(at) => upper.points[at].extend(upper.z),
    }
}

/// It points to the side from which the triangle is counter-clockwise, and is zero if the triangle
/// has no area.
#[inline]
pub(super) fn unit_normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a).normalize_or_zero()
}

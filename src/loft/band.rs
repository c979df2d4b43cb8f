//! The band of facets between two matched polygons, one above the other.
//!
//! The sides of both are taken in the order of their parameters. Each makes a triangle with the
//! point that the other polygon has reached, and two sides of one parameter make a quadrilateral.
//! The cost is linear in the points.

use crate::geometry::DVec2;

/// A closed section as chords, from [`Matching::polygons`](super::Matching::polygons).
#[derive(Default)]
pub(crate) struct Polygon {
    /// Counter-clockwise, with no repeat. A tip has one.
    pub(crate) points: Vec<DVec2>,
    /// The rising parameter of the side from each point to the next. A tip has none.
    pub(crate) sides: Vec<f64>,
}

/// A corner of a facet, as the number of a point in one of the polygons.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Vertex {
    Lower(usize),
    Upper(usize),
}

/// Its corners run counter-clockwise seen from outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Facet {
    Triangle([Vertex; 3]),
    /// It need not be flat.
    Quadrilateral([Vertex; 4]),
}

/// The facets between the polygons that have these [`Polygon::sides`].
pub(crate) fn facets(lower: &[f64], upper: &[f64]) -> Vec<Facet> {
    let below = |number: usize| Vertex::Lower(if number < lower.len() { number } else { 0 });
    let above = |number: usize| Vertex::Upper(if number < upper.len() { number } else { 0 });

    let mut facets = Vec::with_capacity(lower.len().max(upper.len()));
    let mut i = 0;
    let mut j = 0;
    while i < lower.len() || j < upper.len() {
        let next_below = lower.get(i).copied().unwrap_or(f64::INFINITY);
        let next_above = upper.get(j).copied().unwrap_or(f64::INFINITY);
        if next_below < next_above {
            facets.push(Facet::Triangle([below(i), below(i + 1), above(j)]));
            i += 1;
        } else if next_above < next_below {
            facets.push(Facet::Triangle([below(i), above(j + 1), above(j)]));
            j += 1;
        } else {
            let corners = [below(i), below(i + 1), above(j + 1), above(j)];
            facets.push(Facet::Quadrilateral(corners));
            i += 1;
            j += 1;
        }
    }
    facets
}

#[cfg(test)]
mod tests {
    use super::Facet::{Quadrilateral, Triangle};
    use super::Vertex::{Lower, Upper};
    use super::*;

    #[test]
    fn a_side_that_has_no_partner_makes_a_triangle() {
        let band = facets(&[0.0, 1.0, 2.0, 3.0], &[0.0, 1.0, 3.0]);
        assert_eq!(band[2], Triangle([Lower(2), Lower(3), Upper(2)]));
        assert_eq!(
            band[3],
            Quadrilateral([Lower(3), Lower(0), Upper(0), Upper(2)])
        );
    }

    #[test]
    fn a_tip_makes_a_fan() {
        let band = facets(&[], &[0.0, 1.0, 2.0]);
        assert_eq!(band.len(), 3);
        assert_eq!(band[2], Triangle([Lower(0), Upper(0), Upper(2)]));
    }
}

//! Measures of a polygon in plan, which does not repeat its first point.

use super::DVec2;

/// The start and the end of each side.
pub(crate) fn sides(polygon: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    let next = polygon.iter().skip(1).chain(polygon.first());
    polygon.iter().zip(next).map(|(&from, &to)| [from, to])
}

pub(crate) fn girth(polygon: &[DVec2]) -> f64 {
    sides(polygon).map(|[from, to]| from.distance(to)).sum()
}

/// It is negative for a polygon that runs clockwise.
pub(crate) fn area(polygon: &[DVec2]) -> f64 {
    let doubled = sides(polygon).map(|[from, to]| (from - polygon[0]).perp_dot(to - polygon[0]));
    0.5 * doubled.sum::<f64>()
}

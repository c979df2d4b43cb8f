//! Measures of a ring: a counter-clockwise polygon that does not repeat its first point.

use std::f64::consts::TAU;

use crate::geometry::polygon::{girth, sides};
use crate::geometry::{Bounds, Cycle, DVec2};

#[cfg(test)]
pub(super) const DIAMOND: [DVec2; 4] = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];

pub(super) fn width(ring: &[DVec2]) -> f64 {
    Bounds::in_plan(ring.iter().copied()).diagonal()
}

/// The centroid of its outline.
pub(super) fn middle(ring: &[DVec2]) -> DVec2 {
    let moments = sides(ring).map(|[from, to]| from.midpoint(to) * from.distance(to));
    let middle = moments.sum::<DVec2>() / girth(ring);
    if middle.is_finite() { middle } else { ring[0] }
}

pub(super) fn contains(ring: &[DVec2], point: DVec2) -> bool {
    let crossings = sides(ring).filter(|&[from, to]| {
        let rises = to.y > point.y;
        rises != (from.y > point.y) && rises == ((to - from).perp_dot(point - from) > 0.0)
    });
    crossings.count() % 2 == 1
}

/// The ring that is the fraction `t` of the way from one to another.
pub(super) fn between(lower: &[DVec2], upper: &[DVec2], t: f64) -> Vec<DVec2> {
    let pairs = lower.iter().zip(upper);
    pairs.map(|(from, to)| from.lerp(*to, t)).collect()
}

/// `count` points at equal lengths round a polygon.
///
/// They start where the circle that best follows them points along +x. That depends on the shape
/// alone, so the points of like polygons are in line.
pub(super) fn evenly_spaced(polygon: &[DVec2], count: usize) -> Vec<DVec2> {
    let mut first_harmonic = DVec2::ZERO;
    for (number, point) in spaced_from(polygon, count, 0.0).into_iter().enumerate() {
        first_harmonic += DVec2::from_angle(-TAU * number as f64 / count as f64).rotate(point);
    }
    spaced_from(polygon, count, -first_harmonic.to_angle() / TAU)
}

/// The same, from a fraction of the girth on from the polygon's first point.
fn spaced_from(polygon: &[DVec2], count: usize, start: f64) -> Vec<DVec2> {
    let mut lengths = Vec::with_capacity(polygon.len());
    let mut girth = 0.0;
    for [from, to] in sides(polygon) {
        lengths.push(girth);
        girth += from.distance(to);
    }

    let mut points = Vec::with_capacity(count);
    for number in 0..count {
        let length = girth * (start + number as f64 / count as f64).rem_euclid(1.0);
        let side = lengths.partition_point(|&before| before <= length) - 1;
        let along = polygon[Cycle::new(polygon.len()).next(side)] - polygon[side];
        points.push(polygon[side] + (length - lengths[side]) * along.normalize_or_zero());
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polygon::area;

    #[test]
    fn a_diamond_has_its_measures() {
        assert_eq!(area(&DIAMOND), 2.0);
        assert!(middle(&DIAMOND).length() < 1e-12);
        assert!(contains(&DIAMOND, DVec2::new(-0.9, 0.0)));
        assert!(!contains(&DIAMOND, DVec2::new(-0.9, 0.2)));
        assert!(!contains(&DIAMOND, DVec2::new(-1.1, 0.0)));
    }

    #[test]
    fn even_points_start_towards_x_wherever_the_polygon_does() {
        let mut turned = DIAMOND;
        turned.rotate_left(1);
        let points = evenly_spaced(&turned, 8);
        assert!(points[0].distance(DVec2::X) < 1e-12);
        assert!(points[1].distance(DVec2::splat(0.5)) < 1e-12);
    }
}

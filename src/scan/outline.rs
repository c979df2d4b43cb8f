//! A closed polygon in plan, and its measures.

use std::f64::consts::{PI, TAU};

use crate::geometry::polygon::sides;
use crate::geometry::{DVec2, mesh};

/// The fewest points of a ring. They keep a circle's area to 1 %.
const FEWEST_POINTS: usize = 24;
/// The points of a ring are at most this many tolerances apart, and at least one.
const WIDEST_SPACING: f64 = 30.0;

pub(super) struct Outline {
    /// Counter-clockwise, with no repeat of the first.
    points: Vec<DVec2>,
    pub(super) area: f64,
    pub(super) centroid: DVec2,
    pub(super) girth: f64,
    /// The widest gap that is bridged in it, or 0.
    pub(super) widest_gap: f64,
}

impl Outline {
    /// The points may run either way. There is no outline if they enclose nothing.
    pub(super) fn new(mut points: Vec<DVec2>, widest_gap: f64) -> Option<Self> {
        let origin = *points.first()?;
        let mut area = 0.0;
        let mut moment = DVec2::ZERO;
        let mut girth = 0.0;
        for [a, b] in sides(&points) {
            let triangle = 0.5 * (a - origin).perp_dot(b - origin);
            area += triangle;
            moment += triangle * (a + b - 2.0 * origin) / 3.0;
            girth += a.distance(b);
        }
        if area < 0.0 {
            points.reverse();
        }
        (area.abs() > f64::EPSILON * girth * girth).then(|| Self {
            points,
            area: area.abs(),
            centroid: origin + moment / area,
            girth,
            widest_gap,
        })
    }

    /// The diameter of the circle that has its area.
    pub(super) fn width(&self) -> f64 {
        2.0 * (self.area / PI).sqrt()
    }

    pub(super) fn contains(&self, point: DVec2) -> bool {
        let mut is_inside = false;
        for [a, b] in sides(&self.points) {
            let is_left = (b - a).perp_dot(point - a) > 0.0;
            is_inside ^= (a.y > point.y) != (b.y > point.y) && is_left == (b.y > a.y);
        }
        is_inside
    }

    /// How far along a ray it is each time that they cross.
    pub(super) fn crossings(&self, origin: DVec2, direction: DVec2) -> impl Iterator<Item = f64> {
        sides(&self.points).filter_map(move |[a, b]| {
            let from = direction.perp_dot(a - origin);
            let to = direction.perp_dot(b - origin);
            if (from > 0.0) == (to > 0.0) {
                return None;
            }
            let distance = direction.dot(a.lerp(b, from / (from - to)) - origin);
            (distance > 0.0).then_some(distance)
        })
    }

    pub(super) fn encloses(&self, other: &Self) -> bool {
        self.contains(other.points[0])
    }

    /// The ratio of the axes of the ellipse that has its second moments.
    pub(super) fn elongation(&self) -> f64 {
        // As complex numbers, the squares of the points cancel unless the shape is long.
        let mut squares = DVec2::ZERO;
        let mut polar = 0.0;
        for side in sides(&self.points) {
            let [a, b] = side.map(|end| end - self.centroid);
            squares += a.perp_dot(b) * (a.rotate(a) + a.rotate(b) + b.rotate(b));
            polar += a.perp_dot(b) * (a.dot(a) + a.dot(b) + b.dot(b));
        }
        ((polar + squares.length()) / (polar - squares.length())).sqrt()
    }

    /// Evenly spaced points, enough to be within `tolerance` of it. A spline through these does not
    /// overshoot, as one through the uneven cuts of a mesh does.
    pub(super) fn ring(&self, tolerance: f64) -> Vec<DVec2> {
        let most = self.girth / tolerance;
        let mut count = FEWEST_POINTS.max((most / WIDEST_SPACING) as usize);
        let start = self.start();
        loop {
            let ring = self.spaced(start, count);
            if count as f64 >= most || self.distance_from(&ring, start) <= tolerance {
                return ring;
            }
            count += count / 3;
        }
    }

    /// Each side, with the fractions of the girth at its ends.
    fn measured_sides(&self) -> impl Iterator<Item = ([DVec2; 2], [f64; 2])> {
        let mut covered = 0.0;
        sides(&self.points).map(move |[a, b]| {
            let from = covered;
            covered += a.distance(b) / self.girth;
            ([a, b], [from, covered])
        })
    }

    /// The fraction of the girth at which the circle that best follows it points along +x. Rings
    /// that start there do not twist.
    fn start(&self) -> f64 {
        let mut harmonic = DVec2::ZERO;
        for ([a, b], [from, to]) in self.measured_sides() {
            let phase = DVec2::from_angle(-PI * (from + to));
            harmonic += (to - from) * (a.midpoint(b) - self.centroid).rotate(phase);
        }
        (-harmonic.to_angle() / TAU).rem_euclid(1.0)
    }

    fn spaced(&self, start: f64, count: usize) -> Vec<DVec2> {
        // Count in steps from the first point, and then bring the start to the front.
        let steps_to_start = start * count as f64;
        let mut ring = Vec::with_capacity(count);
        for ([a, b], fractions) in self.measured_sides() {
            let [from, to] = fractions.map(|at| at * count as f64 - steps_to_start.fract());
            while ring.len() < count && (ring.len() as f64) < to {
                ring.push(a.lerp(b, (ring.len() as f64 - from) / (to - from)));
            }
        }
        ring.resize(count, self.points[0]);
        ring.rotate_left(steps_to_start as usize % count);
        ring
    }

    /// How far its points are from the sides of a ring that [`Self::spaced`] has made.
    fn distance_from(&self, ring: &[DVec2], start: f64) -> f64 {
        let mut farthest: f64 = 0.0;
        for ([point, _], [fraction, _]) in self.measured_sides() {
            let side = ((fraction + 1.0 - start) * ring.len() as f64) as usize;
            let [from, to] = [side, side + 1].map(|at| ring[at % ring.len()].extend(0.0));
            let nearest = mesh::nearest_on_edge(from, to, point.extend(0.0));
            farthest = farthest.max(nearest.truncate().distance(point));
        }
        farthest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rectangle() -> Outline {
        let clockwise = [[0.0, 0.0], [0.0, 2.0], [6.0, 2.0], [6.0, 0.0]];
        Outline::new(clockwise.map(DVec2::from).to_vec(), 0.0).unwrap()
    }

    #[test]
    fn a_rectangle_has_its_closed_forms() {
        let outline = rectangle();
        assert_eq!([outline.area, outline.girth], [12.0, 16.0]);
        assert_eq!(outline.centroid, DVec2::new(3.0, 1.0));
        assert!((outline.elongation() - 3.0).abs() < 1e-12);
        assert!(outline.contains(DVec2::ONE));
        assert!(!outline.contains(DVec2::new(7.0, 1.0)));
    }

    #[test]
    fn a_ring_starts_on_plus_x_and_comes_near_the_corners() {
        let ring = rectangle().ring(0.01);
        assert!(ring[0].distance(DVec2::new(6.0, 1.0)) < 1e-9);
        assert!(ring[1].y > 1.0);
        assert!(ring.iter().any(|point| point.length() < 0.015));
    }
}

//! A level cut through a solid.

use crate::geometry::{Bounds, DVec2, polygon};

/// A counter-clockwise polygon. Its points may repeat, and at a tip they are all one.
pub(super) struct Ring(pub(super) Vec<DVec2>);

impl Ring {
    /// Each side's ends, measured from `origin`.
    fn sides(&self, origin: DVec2) -> impl Iterator<Item = (DVec2, DVec2)> {
        polygon::sides(&self.0).map(move |[from, to]| (from - origin, to - origin))
    }

    pub(super) fn girth(&self) -> f64 {
        polygon::girth(&self.0)
    }

    pub(super) fn area(&self) -> f64 {
        polygon::area(&self.0)
    }

    /// Along x and y, as between the jaws of a caliper.
    pub(super) fn widths(&self) -> DVec2 {
        let bounds = Bounds::in_plan(self.0.iter().copied());
        (bounds.max - bounds.min).truncate()
    }

    /// That of its area, or else its first point.
    pub(super) fn centroid(&self) -> DVec2 {
        let sides = self.sides(self.0[0]);
        let moment: DVec2 = sides
            .map(|(from, to)| from.perp_dot(to) * (from + to))
            .sum();
        let area = self.area();
        if area > 0.0 {
            self.0[0] + moment / (6.0 * area)
        } else {
            self.0[0]
        }
    }

    /// How far along a ray each of its crossings is. `direction` is a unit vector.
    pub(super) fn crossings(&self, origin: DVec2, direction: DVec2) -> impl Iterator<Item = f64> {
        self.sides(origin).filter_map(move |(from, to)| {
            let start = direction.perp_dot(from);
            let end = direction.perp_dot(to);
            if (start > 0.0) == (end > 0.0) {
                return None;
            }
            let distance = from.lerp(to, start / (start - end)).dot(direction);
            (distance > 0.0).then_some(distance)
        })
    }

    pub(super) fn contains(&self, point: DVec2) -> bool {
        self.crossings(point, DVec2::X).count() % 2 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_has_the_measures_of_the_textbook() {
        let ring = Ring(
            [[1.0, 1.0], [4.0, 1.0], [1.0, 5.0]]
                .map(DVec2::from)
                .to_vec(),
        );
        assert_eq!([ring.girth(), ring.area()], [12.0, 6.0]);
        assert_eq!(ring.widths(), DVec2::new(3.0, 4.0));
        assert!(ring.centroid().distance(DVec2::new(2.0, 7.0 / 3.0)) < 1e-12);
        assert!(ring.contains(ring.centroid()));
        assert!(!ring.contains(DVec2::new(0.0, 5.0)) && !ring.contains(DVec2::new(0.0, 2.0)));
    }
}

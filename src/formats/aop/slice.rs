//! A section as the radii on its spokes.
//!
//! Each spoke must meet the section exactly once. The exception is a section that runs through the
//! axis, as one does that was read from some radii of 0.

use super::spoke;
use super::values::RESOLUTION;
use crate::formats::Direction;
use crate::geometry::ray::Ray;
use crate::geometry::{DVec2, Path, SpanIndex};

/// Why radii cannot describe a section.
#[derive(Debug, PartialEq)]
pub(super) enum Misfit {
    OffAxis,
    /// A spoke meets it here, and somewhere else too.
    MetTwice(DVec2),
}

/// Where each of `count` even spokes meets a section.
pub(super) fn points_on_spokes(
    section: &Path,
    count: usize,
    direction: Direction,
) -> Result<Vec<DVec2>, Misfit> {
    let touches_axis = section
        .nodes
        .iter()
        .any(|node| node.point.truncate().length() <= RESOLUTION);
    let paths = [section];
    let index = SpanIndex::new(&paths);

    let mut crossings = Vec::with_capacity(count);
    for number in 0..count {
        let outward = spoke::unit_vector(spoke::even_angle(number, count), direction);
        crossings.push(crossings_beyond_axis(&index, outward));
    }
    if !touches_axis && crossings.iter().any(Vec::is_empty) {
        return Err(Misfit::OffAxis);
    }

    let mut points = Vec::with_capacity(count);
    for on_spoke in crossings {
        let first = on_spoke.first().copied().unwrap_or(DVec2::ZERO);
        if on_spoke
            .iter()
            .any(|other| other.distance(first) > RESOLUTION)
        {
            return Err(Misfit::MetTwice(first));
        }
        points.push(first);
    }
    Ok(points)
}

fn crossings_beyond_axis(index: &SpanIndex, outward: DVec2) -> Vec<DVec2> {
    let ray = Ray {
        origin: DVec2::ZERO,
        direction: outward,
    };
    ray.cast(index)
        .iter()
        .filter(|hit| hit.distance > RESOLUTION)
        .map(|hit| hit.distance * outward)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::polygon;

    fn radii(corners: &[[f64; 2]]) -> Result<Vec<f64>, Misfit> {
        let ring = polygon::ring(corners.iter().map(|&at| DVec2::from(at).extend(0.0)));
        let points = points_on_spokes(&ring, 4, Direction::Clockwise)?;
        Ok(points.into_iter().map(DVec2::length).collect())
    }

    #[test]
    fn a_section_may_touch_the_axis_but_not_miss_it() {
        let touching = radii(&[[0., 0.], [3., 0.], [0., 2.]]);
        assert_eq!(touching, Ok(vec![0., 0., 2., 3.]));
        assert_eq!(radii(&[[1., 1.], [3., 1.], [1., 2.]]), Err(Misfit::OffAxis));
    }
}

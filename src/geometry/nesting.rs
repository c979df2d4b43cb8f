//! Which paths lie inside which, in plan.
//!
//! One point of each path is tested, against the larger closed paths whose boxes hold it. So paths
//! that cross get an answer, but not a meaningful one.

use super::{Bounds, Enclosures, Path};

/// How far along a path its test point is. The share is an odd one, since the nodes and middles of
/// a drawing are the places most likely to touch another path.
const TEST_POINT_SHARE: f64 = 0.381_966;

/// For each path, the closed paths that go round it in plan.
///
/// Only the pairs for which `counts(inner, outer)` is true are considered.
pub(crate) fn containers(
    paths: &[&Path],
    counts: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<usize>> {
    if paths.len() == 1 {
        return vec![Vec::new()];
    }
    let enclosures = Enclosures::new(paths.iter().map(|&path| (path, path.bounds())));
    let bounds = &enclosures.bounds;

    let mut containers = Vec::with_capacity(paths.len());
    for (inner, path) in paths.iter().enumerate() {
        let point = path.point(TEST_POINT_SHARE * path.span_count() as f64);
        let around = enclosures.around(point.truncate(), |outer| {
            diagonal_in_plan(bounds[outer]) > diagonal_in_plan(bounds[inner])
                && counts(inner, outer)
        });
        containers.push(around);
    }
    containers
}

fn diagonal_in_plan(bounds: Bounds) -> f64 {
    (bounds.max - bounds.min).truncate().length()
}

/// The pairs `(inner, outer)` in which a path lies within a closed one at about its z.
///
/// Two paths are at about one z if their ranges of z come within `slack` plus the mean of their
/// heights. Measured points, and those of a tilted plate, are never quite level. Only the pairs for
/// which `counts(inner, outer)` is true are considered.
pub(crate) fn near_pairs(
    paths: &[&Path],
    slack: f64,
    counts: impl Fn(usize, usize) -> bool,
) -> Vec<(usize, usize)> {
    let mut ranges = Vec::with_capacity(paths.len());
    for (number, path) in paths.iter().enumerate() {
        let Bounds { min, max } = path.bounds();
        let margin = 0.5 * (slack + max.z - min.z);
        ranges.push(ZRange {
            path: number,
            low: min.z - margin,
            high: max.z + margin,
        });
    }

    // Each band is nested on its own, so that a stack of sections is not compared all with all.
    let mut pairs = Vec::new();
    for band in bands(ranges.clone()) {
        let members: Vec<&Path> = band.iter().map(|&number| paths[number]).collect();
        let around_each = containers(&members, |inner, outer| {
            ranges[band[inner]].overlaps(ranges[band[outer]]) && counts(band[inner], band[outer])
        });
        for (inner, around) in around_each.into_iter().enumerate() {
            pairs.extend(around.into_iter().map(|outer| (band[inner], band[outer])));
        }
    }
    pairs
}

/// The heights that a path takes up.
#[derive(Clone, Copy)]
pub(crate) struct ZRange {
    pub(crate) path: usize,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl ZRange {
    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }
}

/// The paths of some ranges, in groups that are joined by overlaps.
///
/// The lowest group comes first, and the paths of each are in the order of their numbers.
pub(crate) fn bands(mut ranges: Vec<ZRange>) -> Vec<Vec<usize>> {
    ranges.sort_by(|a, b| a.low.total_cmp(&b.low));

    let mut bands: Vec<Vec<usize>> = Vec::new();
    let mut top = f64::NEG_INFINITY;
    for range in ranges {
        match bands.last_mut() {
            Some(band) if range.low <= top => band.push(range.path),
            _ => bands.push(vec![range.path]),
        }
        top = top.max(range.high);
    }

    for band in &mut bands {
        band.sort_unstable();
    }
    bands
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hole_is_within_its_outline_and_not_the_other_way() {
        let paths = [&Path::circle(1.0), &Path::circle(2.0)];
        assert_eq!(containers(&paths, |_, _| true), [vec![1], vec![]]);
    }

    #[test]
    fn a_hole_at_another_z_pairs_only_within_the_slack() {
        let mut hole = Path::circle(1.0);
        for node in &mut hole.nodes {
            node.point.z = 1.0;
        }
        let paths = [&hole, &Path::circle(2.0)];
        assert_eq!(near_pairs(&paths, 1.1, |_, _| true), [(0, 1)]);
        assert!(near_pairs(&paths, 0.9, |_, _| true).is_empty());
    }
}

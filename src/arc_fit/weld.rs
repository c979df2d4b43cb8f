//! Arcs in place of a program's short lines.
//!
//! A tool path is exact, and its long lines have no points along them, so it is not fitted as
//! measurements are. From each joint, this takes about the longest run of level lines that is
//! within the tolerance of one line, or of the arc through the run's ends and its middle node. The
//! run is found by doubling and bisection, in O(n log n) time.
//!
//! Every joint is a node of the path, and is not made tangent. Other spans stay as they are.

use std::f64::consts::PI;

use crate::geometry::{Arc, Node, Path, Shape};

/// The most that an arc turns, in radians. Three points give a poor circle when two of them close
/// in, and this still lets two arcs make a whole one.
const MOST_SWEEP: f64 = 1.25 * PI;

/// The welded path, and the node of `path` that each of its nodes is. A node that `must_stay` does.
pub(crate) fn weld(
    path: &Path,
    tolerance: f64,
    must_stay: impl Fn(usize) -> bool,
) -> (Path, Vec<usize>) {
    let nodes = &path.nodes;
    let is_level_line = |span: usize| {
        matches!(nodes[span].shape, Shape::Line) && nodes[span].point.z == nodes[span + 1].point.z
    };
    let is_inside_run = |node: usize| {
        node + 1 < nodes.len() && is_level_line(node - 1) && is_level_line(node) && !must_stay(node)
    };

    let mut welded = Path::default();
    let mut kept = Vec::new();
    let mut start = 0;
    let mut run_end = 0;
    while start + 1 < nodes.len() {
        while run_end <= start || is_inside_run(run_end) {
            run_end += 1;
        }
        let (count, shape) = longest_span(&nodes[start..=run_end], tolerance);
        let point = nodes[start].point;
        welded.nodes.push(Node { point, shape });
        kept.push(start);
        start += count;
    }
    welded.nodes.push(nodes[start]);
    kept.push(start);
    (welded, kept)
}

/// How many of a run's first spans become one, and its shape.
fn longest_span(run: &[Node], tolerance: f64) -> (usize, Shape) {
    let mut best = (1, run[0].shape);
    let mut too_many = run.len();
    while best.0 + 1 < too_many {
        let count = (2 * best.0).min(best.0.midpoint(too_many));
        match one_span(&run[..=count], tolerance) {
            Some(shape) => best = (count, shape),
            None => too_many = count,
        }
    }
    best
}

/// The line or the arc that can stand for a polyline, if there is one.
fn one_span(polyline: &[Node], tolerance: f64) -> Option<Shape> {
    let start = polyline[0].point;
    let middle = polyline[polyline.len() / 2].point;
    let end = polyline[polyline.len() - 1].point;
    let before = (middle - start).truncate();
    let after = (end - middle).truncate();
    let sweep = 2.0 * before.perp_dot(after).atan2(before.dot(after));

    let mut arcs = [0.0, sweep]
        .into_iter()
        .filter(|sweep| sweep.abs() <= MOST_SWEEP);
    let sweep =
        arcs.find(|&sweep| follows(&Arc::with_sweep(start, end, sweep), polyline, tolerance))?;
    Some(Shape::from_bulge((0.25 * sweep).tan()))
}

/// Whether all of a polyline is within the tolerance of an arc, and never turns back along it.
fn follows(arc: &Arc, polyline: &[Node], tolerance: f64) -> bool {
    let centre = arc.centre();
    let mut reached = 0.0;
    for ends in polyline.windows(2) {
        let from = ends[0].point.truncate();
        let to = ends[1].point.truncate();
        let share = arc.nearest_in_plan(to);
        if arc.length == 0.0 || share < reached || arc.distance_in_plan(to) > tolerance {
            return false;
        }
        reached = share;

        // Between its ends, a chord is farthest from the arc where it is nearest to the centre.
        if let Some(centre) = centre
            && from != to
        {
            let along = (centre - from).dot(to - from) / from.distance_squared(to);
            if arc.side(from.lerp(to, along.clamp(0.0, 1.0))).abs() > tolerance {
                return false;
            }
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::DVec2;

    fn kept(points: impl IntoIterator<Item = DVec2>, tolerance: f64) -> Vec<usize> {
        let nodes = points
            .into_iter()
            .map(|point| Node::plain(point.extend(0.0)));
        weld(
            &Path {
                nodes: nodes.collect(),
            },
            tolerance,
            |_| false,
        )
        .1
    }

    #[test]
    fn chords_become_an_arc_only_if_their_sagitta_is_within_the_tolerance() {
        // The sagitta is 10 (1 − cos 0.05), which is 0.0125.
        let points = || (0..=20).map(|step| 10.0 * DVec2::from_angle(0.1 * f64::from(step)));
        assert_eq!(kept(points(), 0.013), [0, 20]);
        assert_eq!(kept(points(), 0.012).len(), 21);
    }

    #[test]
    fn a_line_that_turns_back_on_itself_keeps_its_turn() {
        let points = [0.0, 1.0, 2.0, 3.0, 1.0, 5.0].map(|x| x * DVec2::X);
        assert_eq!(kept(points, 0.01), [0, 3, 4, 5]);
    }
}

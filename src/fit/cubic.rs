//! The cubic spline over chord length, in the plane or in space (Pizey 1974 for the periodic one).
//!
//! Each coordinate is a C2 cubic in a parameter that grows by the chord's length from point to
//! point. One tridiagonal system gives the derivatives at the points, so the cost is O(n). The
//! system is never singular. Like any C2 spline, this one overshoots where long chords meet short
//! ones at a turn.
//!
//! In each equation, the neighbours together weigh half as much as the point's own derivative. So
//! an error at least halves from each point to the next, and a long spline is solved in overlapping
//! pieces: on all the cores, in their caches, and with no memory for the whole system.

use super::knots::Stretch;
use super::tridiagonal::{self, Row};
use super::{Direction, Knots};
use crate::diagnostic::NodeError;
use crate::geometry::{Cycle, DVec3, Node, Path, Shape};
use crate::parallel;

/// The spans that are solved beyond each end of a piece. They shrink the effect of its false end
/// condition by 2⁻¹²⁸, which is far below rounding.
const OVERLAP: usize = 128;

/// What holds at an end that has no direction, and beside a corner.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum CubicEnds {
    /// The last two spans are one cubic.
    #[default]
    NotAKnot,
    /// The second derivative is zero.
    Natural,
}

/// The condition at one end of a spline.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    /// The derivative is given.
    Fixed(DVec3),
    Free(CubicEnds),
}

impl End {
    fn is_not_a_knot(self) -> bool {
        matches!(self, Self::Free(CubicEnds::NotAKnot))
    }
}

/// One span, as the equations see it.
#[derive(Clone, Copy)]
struct Interval {
    chord: DVec3,
    /// How much the parameter grows along the span.
    width: f64,
}

impl From<(DVec3, f64)> for Interval {
    fn from((chord, width): (DVec3, f64)) -> Self {
        Self { chord, width }
    }
}

/// Gives the spans of `curve`, which is the polyline through `knots`, their shapes.
pub(crate) fn fit(knots: &Knots, rule: CubicEnds, curve: &mut Path) -> Result<(), NodeError> {
    knots.check_no_cusp()?;
    for stretch in knots.stretches().filter(|stretch| !stretch.is_line()) {
        let interval = |step: usize| with_length(knots.chord(stretch.span(step)));
        let ends = end_conditions(knots, &stretch, rule);
        if stretch.count <= parallel::CHUNK {
            stretch.set_shapes(curve, shapes(stretch.count, interval, ends));
        } else {
            stretch.update_nodes(curve, |first, nodes| {
                shape_piece(nodes, first, stretch.count, interval, ends)
            });
        }
    }
    Ok(())
}

/// Gives `nodes` the shapes of the spans from `first` on, in the spline that [`shapes`] would solve
/// for the other arguments.
fn shape_piece(
    nodes: &mut [Node],
    first: usize,
    count: usize,
    interval: impl Fn(usize) -> (DVec3, f64) + Sync,
    ends: Option<[End; 2]>,
) {
    let mut overlaps = [OVERLAP; 2];
    let mut piece_ends = [End::Free(CubicEnds::Natural); 2];
    if let Some(ends) = ends {
        let spans_to_ends = [first, count - first - nodes.len()];
        for side in 0..2 {
            if spans_to_ends[side] <= OVERLAP {
                overlaps[side] = spans_to_ends[side];
                piece_ends[side] = ends[side];
            }
        }
    }

    let [before, after] = overlaps;
    let spans = Cycle::new(count);
    let start = spans.wrap(first + count - before);
    let piece = shapes(
        before + nodes.len() + after,
        |step| interval(spans.wrap(start + step)),
        Some(piece_ends),
    );
    for (step, node) in (before..).zip(nodes) {
        node.shape = piece(step);
    }
}

fn with_length(chord: DVec3) -> (DVec3, f64) {
    (chord, chord.length())
}

/// The conditions at the start and the finish of a stretch. `None` for a ring.
fn end_conditions(knots: &Knots, stretch: &Stretch, rule: CubicEnds) -> Option<[End; 2]> {
    let [leave, arrive] = stretch.ends?;
    let first = stretch.first_span();
    let last = stretch.last_span();
    let start = leave.map(|direction| unit_tangent(knots, direction, first, first));
    let finish = arrive.map(|direction| unit_tangent(knots, direction, last, last + 1));
    Some([start, finish].map(|tangent| tangent.map_or(End::Free(rule), End::Fixed)))
}

/// The tangent in space for a direction that is fixed at `knot`, which is an end of `span`.
///
/// Only the direction in plan is given. The climb is that of the chords at the knot, so it is the
/// same on both sides.
fn unit_tangent(knots: &Knots, direction: Direction, span: usize, knot: usize) -> DVec3 {
    let mut vertical = 0.0;
    let mut horizontal = 0.0;
    for neighbour in knots.spans_at(knot) {
        let chord = knots.chord(neighbour).normalize();
        vertical += chord.z;
        horizontal += chord.truncate().length();
    }
    let heading = direction.along(knots.chord_in_plan(span));
    (horizontal * heading).extend(vertical).normalize_or_zero()
}

/// Solves the C2 spline of `count` spans, and returns a function that gives each span's shape.
///
/// `interval` gives a span's chord, and its width in the parameter. With no `ends`, the spline is
/// periodic.
pub(crate) fn shapes(
    count: usize,
    interval: impl Fn(usize) -> (DVec3, f64) + Sync,
    ends: Option<[End; 2]>,
) -> impl Fn(usize) -> Shape + Sync {
    // There is one row for each point, and its unknown is the derivative there.
    let point_count = if ends.is_some() { count + 1 } else { count };
    let mut rows = continuity_rows(count, point_count, &interval);
    if let Some(ends) = ends {
        set_end_rows(&mut rows, ends, &interval);
    }
    tridiagonal::solve(&mut rows);

    move |span| {
        let third = Interval::from(interval(span)).width / 3.0;
        let next = Cycle::new(point_count).next(span);
        Shape::Cubic {
            leave: third * rows[span].right + 0.0,
            arrive: -third * rows[next].right + 0.0,
        }
    }
}

/// For each point, the equation that the second derivative is continuous there. The spans are
/// taken to be periodic, so the caller must replace the end rows of an open spline.
fn continuity_rows(
    span_count: usize,
    point_count: usize,
    interval: &(impl Fn(usize) -> (DVec3, f64) + Sync),
) -> Vec<Row<DVec3>> {
    // Measure the spans in parallel. To save memory, each row holds the span after its point for
    // now: the width in `lower`, and the slope in `right`.
    let mut rows = parallel::collect(point_count, |point| {
        let (chord, width) = interval(Cycle::new(span_count).wrap(point));
        Row {
            lower: width,
            diagonal: 2.0,
            upper: 0.0,
            right: chord * width.recip(),
        }
    });

    // Turn each into its equation, which needs the span before the point too.
    let mut width_before = rows[span_count - 1].lower;
    let mut slope_before = rows[span_count - 1].right;
    for row in &mut rows {
        let width_after = row.lower;
        let slope_after = row.right;

        let scale = (width_before + width_after).recip();
        row.lower = width_after * scale;
        row.upper = width_before * scale;
        row.right = 3.0 * (row.lower * slope_before + row.upper * slope_after);

        width_before = width_after;
        slope_before = slope_after;
    }
    rows
}

/// Replaces the first and the last row with the end conditions.
fn set_end_rows(
    rows: &mut [Row<DVec3>],
    [mut start, finish]: [End; 2],
    interval: &impl Fn(usize) -> (DVec3, f64),
) {
    let count = rows.len() - 1;
    let both_not_a_knot = start.is_not_a_knot() && finish.is_not_a_knot();

    // One span between two such ends is a line.
    if both_not_a_knot && count == 1 {
        start = End::Free(CubicEnds::Natural);
    }

    // Not-a-knot needs an inner point, and two such ends cannot share one.
    let fewest_spans = if both_not_a_knot { 3 } else { 2 };
    let mut second = None;
    let mut second_last = None;
    if count >= fewest_spans {
        second = Some(interval(1).into());
        second_last = Some(interval(count - 2).into());
    }

    rows[0] = end_row(start, interval(0).into(), second);

    // The finish is the mirror image of a start, so its neighbour is `lower`.
    let mirrored = end_row(finish, interval(count - 1).into(), second_last);
    rows[count] = Row {
        lower: mirrored.upper,
        upper: 0.0,
        ..mirrored
    };
}

/// The equation at an end, with the neighbouring point as `upper`. `outer` is the end span, and
/// `inner` is the one beside it.
fn end_row(end: End, outer: Interval, inner: Option<Interval>) -> Row<DVec3> {
    let slope = outer.chord / outer.width;
    let mut row = Row::default();
    match end {
        End::Fixed(derivative) => {
            row.diagonal = 1.0;
            row.right = derivative;
        }
        End::Free(CubicEnds::Natural) => {
            row.diagonal = 2.0;
            row.upper = 1.0;
            row.right = 3.0 * slope;
        }
        End::Free(CubicEnds::NotAKnot) => {
            row.upper = 1.0;
            if let Some(inner) = inner {
                let outer_share = outer.width / (outer.width + inner.width);
                let inner_share = inner.width / (outer.width + inner.width);
                row.diagonal = inner_share;
                row.right = (outer_share + 2.0) * inner_share * slope
                    + outer_share * outer_share / inner.width * inner.chord;
            } else {
                // With no span to be one cubic with, the end span is a parabola.
                row.diagonal = 1.0;
                row.right = 2.0 * slope;
            }
        }
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The derivative at the start of each span of the spline through `y` at the parameters `t`.
    fn derivatives(t: &[f64], y: &[f64], ends: Option<[End; 2]>) -> Vec<f64> {
        let count = t.len() - 1;
        let spline = shapes(
            count,
            |i| (DVec3::Y * (y[i + 1] - y[i]), t[i + 1] - t[i]),
            ends,
        );
        let mut derivatives = Vec::new();
        for i in 0..count {
            let Shape::Cubic { leave, .. } = spline(i) else {
                panic!("span {i} is no cubic");
            };
            derivatives.push(3.0 * leave.y / (t[i + 1] - t[i]));
        }
        derivatives
    }

    #[track_caller]
    fn assert_near(found: &[f64], expected: &[f64]) {
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(expected) {
            assert!(
                (found - expected).abs() < 1e-12,
                "{found} is not {expected}"
            );
        }
    }

    #[test]
    fn not_a_knot_reproduces_a_cubic() {
        let t = [0.0, 1.0, 3.0, 4.0, 6.0];
        let ends = Some([End::Free(CubicEnds::NotAKnot); 2]);
        let found = derivatives(&t, &t.map(|t| t * t * t), ends);
        assert_near(&found, &[0.0, 3.0, 27.0, 48.0]);
    }

    #[test]
    fn a_natural_arch_is_the_curve_of_a_beam_loaded_in_the_middle() {
        // The first half is y = (3t − t³) / 2.
        let ends = Some([End::Free(CubicEnds::Natural); 2]);
        let found = derivatives(&[0.0, 1.0, 2.0], &[0.0, 1.0, 0.0], ends);
        assert_near(&found, &[1.5, 0.0]);
    }

    #[test]
    fn a_piece_has_the_shapes_of_the_whole_spline() {
        let mut random = fastrand::Rng::with_seed(1);
        let count = 5 * OVERLAP;
        let chords: Vec<DVec3> = (0..count)
            .map(|_| DVec3::new(random.f64(), random.f64() - 0.5, 0.1))
            .map(|chord| chord * 1000_f64.powf(chord.x))
            .collect();
        let interval = |span: usize| with_length(chords[span]);

        let open = [End::Free(CubicEnds::NotAKnot), End::Fixed(DVec3::Y)];
        for ends in [None, Some(open)] {
            let whole = shapes(count, interval, ends);
            for first in [0, 1, OVERLAP, OVERLAP + 1, 2 * OVERLAP, count - 10] {
                let mut nodes = [Node::plain(DVec3::ZERO); 10];
                shape_piece(&mut nodes, first, count, interval, ends);
                for (span, node) in (first..).zip(nodes) {
                    let [found, expected] = [node.shape, whole(span)].map(|shape| match shape {
                        Shape::Cubic { leave, arrive } => [leave, arrive],
                        _ => panic!("span {span} is no cubic"),
                    });
                    let allowed = 1e-14 * chords[span].length();
                    assert!(found[0].distance(expected[0]) < allowed, "{span}");
                    assert!(found[1].distance(expected[1]) < allowed, "{span}");
                }
            }
        }
    }

    #[test]
    fn a_periodic_wave_is_two_such_arches() {
        let t = [0.0, 1.0, 2.0, 3.0, 4.0];
        let found = derivatives(&t, &[0.0, 1.0, 0.0, -1.0, 0.0], None);
        assert_near(&found, &[1.5, 0.0, -1.5, 0.0]);
    }
}

//! Adding knots until their fit is within a gauge's limit.
//!
//! Each round fits all the kept knots, measures every span, and splits those that are over the
//! limit near their farthest place. It is the method of Douglas and Peucker, but a new knot also
//! changes the spans beside it, so all are looked at again. It takes about log n rounds of O(n).

use super::gauge::{Gauge, Measurement};
use super::problem::{Extent, Problem};
use super::target_fit::Jumps;
use crate::geometry::{Cycle, Path, Topology};
use crate::parallel;
use crate::progress::Stage;

/// After this many rounds, each round splits twice as many spans as the last around one that is
/// over the limit. That brings a slow case to an end.
const ROUNDS_BEFORE_SPREADING: u32 = 60;
/// The pieces of work that are shared among the threads between two reports of progress.
const PIECES_PER_REPORT: usize = 32;
/// One round nearly always mends the spans that overshoot, or that the search has left over the
/// limit.
pub(super) const MENDING_ROUNDS: usize = 3;

/// A span of the fit through the kept knots that is over the limit.
pub(super) struct BadSpan {
    pub(super) span: usize,
    /// The knot near which it should be split.
    worst_knot: usize,
}

/// Adds knots until `gauge` finds every span of their fit within its limit.
pub(super) fn until_within_limit(
    problem: &Problem,
    mut kept: Vec<usize>,
    gauge: &Gauge,
) -> Vec<usize> {
    let knot_count = problem.knots.points.len();
    let mut measurements = vec![None; knot_count];
    let stage = Stage::new("measuring", knot_count);

    let mut round: u32 = 0;
    while kept.len() < knot_count {
        let bad_spans = match problem.fit_subset(&kept, Extent::WholePath, Jumps::Allowed) {
            Some(fitted) => find_bad_spans(&kept, &fitted.curve, gauge, &mut measurements, &stage),
            None => every_span(&kept),
        };
        if bad_spans.is_empty() {
            break;
        }

        let doublings = round.saturating_sub(ROUNDS_BEFORE_SPREADING);
        let spread = 2_usize.saturating_pow(doublings).min(knot_count);
        let added = knots_to_add(problem, &kept, bad_spans, spread);
        kept.extend(added);
        kept.sort();
        kept.dedup();
        round += 1;
    }
    kept
}

/// Halves the spans that are [false overshoots](Problem::false_overshoots), and brings the fit back
/// within the gauge's limit.
pub(super) fn cure_false_overshoots(
    problem: &Problem,
    mut kept: Vec<usize>,
    gauge: &Gauge,
) -> Vec<usize> {
    for _ in 0..MENDING_ROUNDS {
        let overshoots = all_false_overshoots(problem, &kept);
        if overshoots.is_empty() {
            break;
        }
        let added = middle_knots(&kept, &overshoots);
        kept.extend(added);
        kept.sort();
        kept = until_within_limit(problem, kept, gauge);
    }
    kept
}

fn all_false_overshoots(problem: &Problem, kept: &[usize]) -> Vec<usize> {
    // This saves the fit.
    if !problem.fit.has_warnings() {
        return Vec::new();
    }
    match problem.fit_subset(kept, Extent::WholePath, Jumps::Allowed) {
        Some(fitted) => problem.false_overshoots(kept, &fitted),
        None => Vec::new(),
    }
}

/// Measures every span of `curve`, the fit through `kept`. `measurements` last from round to
/// round, each under the knot at which its span starts.
pub(super) fn find_bad_spans(
    kept: &[usize],
    curve: &Path,
    gauge: &Gauge,
    measurements: &mut [Option<Measurement>],
    stage: &Stage,
) -> Vec<BadSpan> {
    let span_count = kept.len() - 1;
    // A piece of work covers about one chunk of the source's knots.
    let spans_per_piece = (parallel::CHUNK * span_count).div_ceil(measurements.len());

    let mut bad_spans = Vec::new();
    for batch in parallel::cut(0..span_count, PIECES_PER_REPORT * spans_per_piece) {
        stage.set_done(kept[batch.start]);
        let pieces = parallel::map(parallel::cut(batch.clone(), spans_per_piece), |spans| {
            let mut piece = Vec::with_capacity(spans.len());
            for span in spans {
                let earlier = measurements[kept[span]].as_ref();
                let shape = curve.nodes[span].shape;
                piece.push(gauge.measure(kept[span]..kept[span + 1], shape, earlier));
            }
            piece
        });

        for (span, measurement) in batch.zip(pieces.into_iter().flatten()) {
            measurements[kept[span]] = Some(measurement);
            if measurement.excess > 0.0 {
                bad_spans.push(BadSpan {
                    span,
                    worst_knot: measurement.worst_knot,
                });
            }
        }
    }
    bad_spans
}

/// Where the kept knots have no fit, every span is to be halved.
fn every_span(kept: &[usize]) -> Vec<BadSpan> {
    (0..kept.len() - 1)
        .map(|span| BadSpan {
            span,
            worst_knot: middle_knot(kept, span),
        })
        .collect()
}

/// The knots that one round adds, in any order and perhaps with repeats.
fn knots_to_add(
    problem: &Problem,
    kept: &[usize],
    bad_spans: Vec<BadSpan>,
    spread: usize,
) -> Vec<usize> {
    let splittable = SplittableSpans::new(kept, Topology::closed_if(problem.knots.closed));
    let mut added = Vec::new();
    for BadSpan { span, worst_knot } in bad_spans {
        if spread == 1 && can_split(kept, span) {
            // Keeping to the middle half of the span bounds the number of rounds.
            let quarter = ((kept[span + 1] - kept[span]) / 4).max(1);
            added.push(worst_knot.clamp(kept[span] + quarter, kept[span + 1] - quarter));
            continue;
        }

        // The span is pulled aside because knots are missing near it, perhaps across the seam.
        for other in splittable.near(span, spread) {
            added.push(middle_knot(kept, other));
        }
        // With so many repeats, it is quicker to halve everything.
        if added.len() > problem.knots.points.len() {
            return middle_knots(kept, &splittable.spans);
        }
    }
    added
}

/// Whether there is a knot of the source inside a span.
pub(super) fn can_split(kept: &[usize], span: usize) -> bool {
    kept[span + 1] - kept[span] > 1
}

pub(super) fn middle_knot(kept: &[usize], span: usize) -> usize {
    (kept[span] + kept[span + 1]) / 2
}

fn middle_knots(kept: &[usize], spans: &[usize]) -> Vec<usize> {
    spans.iter().map(|&span| middle_knot(kept, span)).collect()
}

/// The spans that have a knot of the source inside them. There must be at least one.
struct SplittableSpans {
    /// In order.
    spans: Vec<usize>,
    /// All the spans, splittable or not.
    span_count: usize,
    topology: Topology,
}

impl SplittableSpans {
    fn new(kept: &[usize], topology: Topology) -> Self {
        let span_count = kept.len() - 1;
        let spans = (0..span_count)
            .filter(|&span| can_split(kept, span))
            .collect();
        Self {
            spans,
            span_count,
            topology,
        }
    }

    /// The one nearest to `span`, and those that are at most `spread` spans farther. No more than
    /// `spread` are taken from each side.
    fn near(&self, span: usize, spread: usize) -> impl Iterator<Item = usize> {
        let cycle = Cycle::new(self.spans.len());
        let next = self.spans.partition_point(|&other| other < span);
        let each_side = spread.min(self.spans.len()) as isize;
        let candidates =
            (-each_side..each_side).map(move |steps| self.spans[cycle.step(next, steps)]);

        let least_separation = candidates
            .clone()
            .map(|other| self.separation(span, other))
            .min()
            .unwrap_or(0);
        candidates.filter(move |&other| self.separation(span, other) <= least_separation + spread)
    }

    /// The steps from one span to another, by the shorter way if there are two.
    fn separation(&self, span: usize, other: usize) -> usize {
        let direct = span.abs_diff(other);
        match self.topology {
            Topology::Open => direct,
            Topology::Closed => direct.min(self.span_count - direct),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_splittable_span_may_be_across_the_seam() {
        // Of the nine spans, numbers 4 and 8 have lost knots.
        let kept = [0, 1, 2, 3, 4, 8, 9, 10, 11, 15];

        let open = SplittableSpans::new(&kept, Topology::Open);
        assert_eq!(open.near(0, 1).collect::<Vec<_>>(), [4]);

        let closed = SplittableSpans::new(&kept, Topology::Closed);
        assert_eq!(closed.near(0, 1).collect::<Vec<_>>(), [8]);
    }
}

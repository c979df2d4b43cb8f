//! Mending the spans that the search has left over the limit, or overshooting.
//!
//! The knots are tightly packed by now. One more among them bends the spans beside it out of the
//! limit, and splitting those does the same again, which can undo all that the search has gained.
//! So each such span gets a [trial](super::trial) instead: first with the knots that it has, and
//! then with one more.

use super::flaws::Excuses;
use super::gauge::Gauge;
use super::kept::KeptKnots;
use super::problem::{Extent, Problem};
use super::search::HARDEST_TRIAL;
use super::split::{self, MENDING_ROUNDS};
use super::target_fit::Jumps;
use super::trial::Trials;
use crate::progress::Stage;

/// Moves knots, and adds a few, where `final_gauge` finds their whole fit over its limit. The
/// trials go by `search_gauge`. Some spans may be left as they were.
pub(super) fn mend(
    problem: &Problem,
    mut kept: Vec<usize>,
    search_gauge: &Gauge,
    final_gauge: &Gauge,
    excuses: &mut Excuses,
) -> Vec<usize> {
    for _ in 0..MENDING_ROUNDS {
        let starts = bad_span_starts(problem, &kept, final_gauge, excuses);
        if starts.is_empty() {
            break;
        }

        let mut trials = Trials::new(problem, search_gauge, excuses);
        let mut knots = KeptKnots::new(kept);
        while let Some(knot) = knots.take_next() {
            knots.put_back(knot);
            if starts.binary_search(&knot).is_ok() {
                mend_span_at_gap(&mut knots, &mut trials);
            }
        }
        kept = knots.finish();
    }
    kept
}

/// The knots at which the spans start that are over the limit or overshoot, in order.
fn bad_span_starts(
    problem: &Problem,
    kept: &[usize],
    gauge: &Gauge,
    excuses: &Excuses,
) -> Vec<usize> {
    let Some(fitted) = problem.fit_subset(kept, Extent::WholePath, Jumps::Allowed) else {
        return Vec::new();
    };
    let knot_count = problem.knots.points.len();
    let stage = Stage::new("measuring", knot_count);
    let over = split::find_bad_spans(
        kept,
        &fitted.curve,
        gauge,
        &mut vec![None; knot_count],
        &stage,
    );

    let mut spans = excuses.new_overshoots(problem, kept, &fitted);
    spans.extend(over.iter().map(|bad| bad.span));
    spans.sort_unstable();
    spans.into_iter().map(|span| kept[span]).collect()
}

fn mend_span_at_gap(kept: &mut KeptKnots, trials: &mut Trials) {
    if trials.can_stay_dropped(kept, HARDEST_TRIAL) {
        return;
    }
    let start = kept.get(kept.position_before_gap());
    let end = kept.get(kept.position_before_gap() + 1);
    if end - start > 1 {
        kept.put_back((start + end) / 2);
        if !trials.can_stay_dropped(kept, HARDEST_TRIAL) {
            kept.drop_last();
        }
    }
}

//! One trial of the search: can the neighbours of a dropped knot make up for it?
//!
//! To *move* a kept knot is to keep another knot of the source in its stead. No point changes its
//! place. A trial works on a [`Window`], whose cost is 0 when all its spans are within the limit.
//! It lowers the cost by coordinate descent: one knot moves at a time, for as long as that helps,
//! and the strides get shorter as the gains do. If that ends above 0, it may start again from a
//! seeded random change. Only a trial that comes to 0 changes the kept knots.

use std::ops::Range;

use super::flaws::Excuses;
use super::gauge::{Gauge, Measurement};
use super::kept::KeptKnots;
use super::problem::{Problem, SubsetFit};
use super::target_fit::Jumps;
use super::window::Window;

/// The effort of fitting one knot, in samples.
const FIT_EFFORT_PER_KNOT: usize = 5;
/// The effort of fitting one knot where the places for jumps in curvature must be sought.
const JUMP_EFFORT_PER_KNOT: usize = 200;
/// A round of moves is slow if it leaves more than this share of the cost.
const SLOW_SHARE: f64 = 0.85;
/// Above this cost, a trial is given up after a slow round, and gets no restart. It is the cost
/// of one span at three times the limit.
const HOPELESS_COST: f64 = 4.0;
/// A stride is the number of knots that a slot may hold, over a divisor. The divisor starts as
/// the first of these. Each slow round moves on to the next, and the last ends the descent.
const STRIDE_DIVISORS: [usize; 3] = [8, 24, 72];
/// The cost of a false overshoot. It is less than that of any excess, so overshoots need be sought
/// only where there is no excess.
const OVERSHOOT_COST: f64 = f64::MIN_POSITIVE;

/// How hard a trial tries.
#[derive(Clone, Copy)]
pub(super) struct TrialSettings {
    /// The knots on each side of the dropped one that may move.
    pub(super) movable_each_side: usize,
    /// The rounds in one descent. Each gives every movable knot a turn.
    pub(super) most_rounds: usize,
    /// The further descents, from a random change, if the first fails.
    pub(super) restarts: usize,
    /// Whether a move may lead to an excused jump in curvature. The drop itself always may.
    pub(super) jumps: Jumps,
}

/// What lasts from one trial to the next.
pub(super) struct Trials<'a> {
    problem: &'a Problem<'a>,
    gauge: &'a Gauge<'a>,
    excuses: &'a mut Excuses,
    /// For each knot of the source, the last measurement of a kept span that started there.
    measurements: Vec<Option<Measurement>>,
    random: fastrand::Rng,
}

impl<'a> Trials<'a> {
    pub(super) fn new(problem: &'a Problem, gauge: &'a Gauge, excuses: &'a mut Excuses) -> Self {
        Self {
            problem,
            gauge,
            excuses,
            measurements: vec![None; problem.knots.span_count()],
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// Tells whether the spans around the gap in `kept` can be brought within the limit. If so,
    /// their knots have been moved as need be. If not, `kept` is as it was.
    pub(super) fn can_stay_dropped(
        &mut self,
        kept: &mut KeptKnots,
        settings: TrialSettings,
    ) -> bool {
        let each_side = settings.movable_each_side;
        let mut window = Window::around_gap(self.problem, kept, each_side, &self.measurements);
        window.moves_may_jump = settings.jumps;
        let movable = window.movable_slots(self.problem, each_side);

        self.descend(&mut window, &movable, settings.most_rounds);

        for _ in 0..settings.restarts {
            if movable.is_empty() || window.cost == 0.0 || window.cost > HOPELESS_COST {
                break;
            }
            let mut restarted = self.perturbed(&window, &movable);
            self.descend(&mut restarted, &movable, settings.most_rounds);
            if restarted.cost < window.cost {
                window = restarted;
            }
        }

        if window.cost > 0.0 {
            return false;
        }
        if window.jumps == Jumps::Forbidden {
            for span in window.measured_spans.clone() {
                let replaced = self
                    .problem
                    .source_spans(window.knots[span], window.knots[span + 1]);
                self.excuses.forbid_jumps(replaced);
            }
        }
        window.commit(self.problem, &movable, kept, &mut self.measurements);
        true
    }

    /// A copy of `window` in which one movable knot, and any beside it, are moved at random.
    fn perturbed(&mut self, window: &Window, movable: &[usize]) -> Window {
        let mut perturbed = window.clone();
        perturbed.cost = f64::INFINITY;

        let centre = movable[self.random.usize(..movable.len())];
        for &slot in movable {
            if slot.abs_diff(centre) <= 1 {
                let allowed = perturbed.allowed_knots(self.problem, slot);
                perturbed.knots[slot] = self.random.usize(allowed);
                perturbed.measurements[slot] = None;
            }
        }
        perturbed
    }

    /// Finds the cost of a new window, and lowers it by moving the knots in the `movable` slots.
    fn descend(&self, window: &mut Window, movable: &[usize], most_rounds: usize) {
        // A new window's cost is infinite, so this always sets it.
        self.accept_if_cheaper(window);

        let mut slow_rounds = 0;
        for _ in 0..most_rounds {
            let cost_before = window.cost;
            let mut longest_stride = 1;
            for &slot in movable {
                let allowed = window.allowed_knots(self.problem, slot);
                let stride = (allowed.len() / STRIDE_DIVISORS[slow_rounds]).max(1) as isize;
                longest_stride = longest_stride.max(stride);

                let has_moved = self.move_while_cheaper(window, slot, stride, &allowed);
                if !has_moved {
                    self.move_while_cheaper(window, slot, -stride, &allowed);
                }
            }

            let is_local_minimum = longest_stride == 1 && window.cost == cost_before;
            if window.cost == 0.0 || is_local_minimum {
                return;
            }
            let is_slow = window.cost > SLOW_SHARE * cost_before;
            if is_slow {
                slow_rounds += 1;
                if window.cost > HOPELESS_COST || slow_rounds == STRIDE_DIVISORS.len() {
                    return;
                }
            }
        }
    }

    /// Moves one knot by `stride` for as long as that lowers the cost. Tells whether it moved.
    fn move_while_cheaper(
        &self,
        window: &mut Window,
        slot: usize,
        stride: isize,
        allowed: &Range<usize>,
    ) -> bool {
        let start = window.knots[slot];
        while window.cost > 0.0 {
            let from = window.knots[slot];
            let to = match from.checked_add_signed(stride) {
                Some(to) if allowed.contains(&to) => to,
                _ => break,
            };

            // The measurement of the span that starts here no longer holds. Nor does that of the
            // span that ends here, but the gauge sees that for itself.
            let old_measurement = window.measurements[slot].take();
            window.knots[slot] = to;
            if !self.accept_if_cheaper(window) {
                window.knots[slot] = from;
                window.measurements[slot] = old_measurement;
                break;
            }
        }
        window.knots[slot] != start
    }

    /// Fits and measures the window's knots as they now are. If they cost less than
    /// `window.cost`, it stores their cost and measurements, and returns true.
    fn accept_if_cheaper(&self, window: &mut Window) -> bool {
        let Some((fitted, jumps)) = self.fit(window) else {
            return false;
        };

        let mut measurements = window.measurements.clone();
        let mut cost = 0.0;
        for span in worst_spans_first(window) {
            let replaced = self
                .problem
                .source_spans(window.knots[span], window.knots[span + 1]);
            let shape = fitted.curve.nodes[span].shape;
            let earlier = measurements[span].as_ref();
            let measurement = self.gauge.measure(replaced, shape, earlier);

            cost += measurement.excess.max(0.0).powi(2);
            if cost >= window.cost {
                return false;
            }
            measurements[span] = Some(measurement);
        }

        if cost == 0.0 {
            cost = OVERSHOOT_COST * self.count_false_overshoots(window, &fitted) as f64;
            if cost >= window.cost {
                return false;
            }
        }

        window.measurements = measurements;
        window.cost = cost;
        window.jumps = jumps;
        true
    }

    /// The fit through a window's knots, and whether jumps in curvature had to be allowed for it.
    fn fit(&self, window: &Window) -> Option<(SubsetFit, Jumps)> {
        let knots = &window.knots;
        self.gauge.add_effort(FIT_EFFORT_PER_KNOT * knots.len());
        if let Some(fitted) = self
            .problem
            .fit_subset(knots, window.extent, Jumps::Forbidden)
        {
            return Some((fitted, Jumps::Forbidden));
        }
        let is_first_fit = window.cost == f64::INFINITY;
        let may_seek_jumps = is_first_fit || window.moves_may_jump == Jumps::Allowed;
        if !may_seek_jumps || self.excuses.jumps_among(self.problem, knots) == Jumps::Forbidden {
            return None;
        }
        self.gauge.add_effort(JUMP_EFFORT_PER_KNOT * knots.len());
        let fitted = self
            .problem
            .fit_subset(knots, window.extent, Jumps::Allowed)?;
        Some((fitted, Jumps::Allowed))
    }

    fn count_false_overshoots(&self, window: &Window, fitted: &SubsetFit) -> usize {
        self.excuses
            .new_overshoots(self.problem, &window.knots, fitted)
            .iter()
            .filter(|span| window.measured_spans.contains(span))
            .count()
    }
}

/// The spans to measure. The unknown ones and those that were worst come first, as they are the
/// likeliest to rule a move out.
fn worst_spans_first(window: &Window) -> Vec<usize> {
    let mut spans: Vec<usize> = window.measured_spans.clone().collect();
    spans.sort_by(|&a, &b| last_excess(window, b).total_cmp(&last_excess(window, a)));
    spans
}

fn last_excess(window: &Window, span: usize) -> f64 {
    match &window.measurements[span] {
        Some(measurement) => measurement.excess,
        None => f64::INFINITY,
    }
}

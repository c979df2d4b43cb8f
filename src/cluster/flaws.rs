//! What the fit's own command would warn of, though the curve is within the tolerance.
//!
//! A *flaw* is an overshoot of a span that has lost knots, or a jump in curvature. The search makes
//! no new one. Where it starts with one, that place of the source is *excused*. A jump loses its
//! excuse once the search has done without it, as fits with jumps are slow to find.

use std::collections::BTreeSet;
use std::ops::Range;

use super::problem::{Extent, Problem, SubsetFit};
use super::target_fit::Jumps;

/// Spans of the source.
#[derive(Default)]
pub(super) struct Excuses {
    overshoots: BTreeSet<usize>,
    jumps: BTreeSet<usize>,
}

impl Excuses {
    /// The flaws of the fit through the `kept` knots.
    pub(super) fn of(problem: &Problem, kept: &[usize]) -> Self {
        if !problem.fit.has_warnings() {
            return Self::default();
        }
        let Some(fitted) = problem.fit_subset(kept, Extent::WholePath, Jumps::Allowed) else {
            return Self::default();
        };
        let overshooting = problem.false_overshoots(kept, &fitted).into_iter();
        let overshoots = overshooting.map(|span| (kept[span] + kept[span + 1]) / 2);

        let nodes = &problem.knots.nodes;
        let jumps = fitted
            .jumps
            .iter()
            .map(|&jump| nodes.partition_point(|&node| node < jump));
        Self {
            overshoots: overshoots.collect(),
            jumps: jumps.collect(),
        }
    }

    /// The spans of a fit through `kept` knots that overshoot with no excuse.
    pub(super) fn new_overshoots(
        &self,
        problem: &Problem,
        kept: &[usize],
        fitted: &SubsetFit,
    ) -> Vec<usize> {
        let mut spans = problem.false_overshoots(kept, fitted);
        spans.retain(|&span| {
            !holds_any(
                problem.source_spans(kept[span], kept[span + 1]),
                &self.overshoots,
            )
        });
        spans
    }

    /// Whether curvature may jump in a fit through some `kept` knots in a row.
    pub(super) fn jumps_among(&self, problem: &Problem, kept: &[usize]) -> Jumps {
        let mut spans = kept.windows(2);
        if spans.any(|ends| holds_any(problem.source_spans(ends[0], ends[1]), &self.jumps)) {
            Jumps::Allowed
        } else {
            Jumps::Forbidden
        }
    }

    /// Withdraws the excuses for jumps in some spans of the source.
    pub(super) fn forbid_jumps(&mut self, spans: Range<usize>) {
        while let Some(&span) = self.jumps.range(spans.clone()).next() {
            self.jumps.remove(&span);
        }
    }
}

fn holds_any(spans: Range<usize>, excused: &BTreeSet<usize>) -> bool {
    excused.range(spans).next().is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cluster::ClusterFit;
    use crate::fit::Knots;
    use crate::geometry::{DVec3, Topology};

    #[test]
    fn a_jump_is_excused_in_the_windows_that_hold_it_until_that_is_withdrawn() {
        let points = (0..=20).map(|x| f64::from(x) * DVec3::X).collect();
        let knots = Knots::with_corners(points, (0..=20).collect(), &[0, 20], Topology::Open);
        let problem = Problem::new(&knots, ClusterFit::WilsonFowler, |_| false);
        let mut excuses = Excuses::default();
        excuses.jumps.insert(7);

        assert!(excuses.jumps_among(&problem, &[0, 5, 10]) == Jumps::Allowed);
        assert!(excuses.jumps_among(&problem, &[10, 15, 20]) == Jumps::Forbidden);
        excuses.forbid_jumps(5..10);
        assert!(excuses.jumps_among(&problem, &[0, 5, 10]) == Jumps::Forbidden);
    }
}

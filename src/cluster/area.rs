//! Keeping the area of a section, and so the volume of its solid.
//!
//! A spline through few points of a convex curve runs inside it nearly everywhere, by a fifth of
//! the tolerance in the mean. The sections of a solid all lose alike, and a thin limb would lose
//! 0.4 % of its volume at a tolerance of 0.25 mm. So the spans that lose the most are halved. Each
//! round costs O(n).

use super::gauge::Gauge;
use super::problem::{Extent, Problem};
use super::split;
use super::target_fit::Jumps;
use crate::geometry::{Path, measure};

/// The area may change by this share of itself. A fine tolerance keeps that anyway.
const AREA_SHARE: f64 = 1e-3;
/// Or the curve may shift by this share of the tolerance, in the mean. So a coarse tolerance still
/// leaves few points.
const SHIFT_SHARE: f64 = 0.05;

/// Adds knots until their fit has nearly the area of the closed `source`. It stays within the
/// gauge's limit.
pub(super) fn restore(
    problem: &Problem,
    mut kept: Vec<usize>,
    source: &Path,
    tolerance: f64,
    gauge: &Gauge,
) -> Vec<usize> {
    let area = measure::signed_area(source.spans()).abs();
    let girth: f64 = source.spans().map(|span| measure::length(&span)).sum();
    let allowed = (AREA_SHARE * area).max(SHIFT_SHARE * tolerance * girth);

    // Each round adds a knot or is the last.
    while let Some(fitted) = problem.fit_subset(&kept, Extent::WholePath, Jumps::Allowed) {
        let changes = changes_of_area(&kept, &fitted.curve, source);
        let added = knots_to_add(&kept, &changes, allowed);
        if added.is_empty() {
            break;
        }
        kept.extend(added);
        kept.sort();
        kept = split::until_within_limit(problem, kept, gauge);
        kept = split::cure_false_overshoots(problem, kept, gauge);
    }
    kept
}

/// What each span of `curve`, the fit through `kept`, adds to the signed area of the `source`.
fn changes_of_area(kept: &[usize], curve: &Path, source: &Path) -> Vec<f64> {
    let mut changes = Vec::with_capacity(curve.span_count());
    for (span, ends) in curve.spans().zip(kept.windows(2)) {
        let replaced = (ends[0]..ends[1]).map(|index| source.span(index));
        changes.push(measure::signed_area([span]) - measure::signed_area(replaced));
    }
    changes
}

/// The middles of the spans that do most harm. Halving a span is taken to undo its change, and
/// spans are halved until the sum of the other `changes` is `allowed`.
fn knots_to_add(kept: &[usize], changes: &[f64], allowed: f64) -> Vec<usize> {
    let total: f64 = changes.iter().sum();
    let harm = |span: usize| total.signum() * changes[span];
    let mut spans: Vec<usize> = (0..changes.len())
        .filter(|&span| split::can_split(kept, span))
        .collect();
    spans.sort_by(|&a, &b| harm(b).total_cmp(&harm(a)));

    let mut added = Vec::new();
    let mut excess = total.abs() - allowed;
    for span in spans {
        if excess <= 0.0 || (harm(span) <= 0.0 && !added.is_empty()) {
            break;
        }
        added.push(split::middle_knot(kept, span));
        excess -= harm(span);
    }
    added
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spans_that_lose_most_are_halved_until_the_rest_lose_little() {
        let kept = [0, 10, 20, 21, 31];
        let changes = [-1.0, -3.0, -5.0, -2.0];
        assert_eq!(knots_to_add(&kept, &changes, 11.0), [0; 0]);
        assert_eq!(knots_to_add(&kept, &changes, 7.0), [15, 26]);
    }
}

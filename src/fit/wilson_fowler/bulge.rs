//! Telling when a span is farther from its chord than its points suggest.
//!
//! Heights are shares of the chord. Points that turn by θ at both ends of a span *suggest* a height of tan(θ/2)/4, as
//! on a circle. The gentler end counts, and ends that turn opposite ways suggest a height of nothing.

use super::chain::Chain;
use crate::geometry::{Cubic, Curve, DVec3, numeric};

/// Any span this high bulges. Four points on a circle give 0.25.
const ANY: f64 = 0.35;
/// So does one that is this much above the suggested height,
const BEYOND_SUGGESTED: f64 = 0.25;
/// or this much, where a smooth stretch runs into a sharp turn, as at a blunt trailing edge or an unmarked corner.
const BEYOND_SMOOTH: f64 = 0.15;
/// tan(25°/2). Two joints in a row that turn by less are a smooth stretch.
const SMOOTH: f64 = 0.222;
/// A span that is higher than two lengths of the chord beside it has been pushed out by a small feature, if it is this
/// much above the suggested height,
const BEYOND_DWARFED: f64 = 0.03;
/// or this high in all.
const DWARFED: f64 = 0.1;
/// A span this many times as long as the chords beside it was meant to be straight, like the side between two fillets,
const LONE_RATIO: f64 = 5.0;
/// and bulges at this height.
const LONE: f64 = 0.01;

/// The distance from a span with the given end slopes to its chord, if that is a bulge.
pub(super) fn height(chain: &Chain, span: usize, [start, end]: [f64; 2]) -> Option<f64> {
    // A span is at most a quarter as high as its steeper end is steep.
    if start.abs().max(end.abs()) <= 4.0 * LONE {
        return None;
    }
    let (leave, arrive) = (DVec3::new(1.0, start, 0.0) / 3.0, DVec3::new(-1.0, -end, 0.0) / 3.0);
    let [low, high] = Cubic { start: DVec3::ZERO, end: DVec3::X, leave, arrive }.extent(DVec3::ZERO, DVec3::Y);
    let (share, length) = (high.max(-low), chain.lengths[span]);

    let turn = |steps: isize| chain.step(span, steps, chain.turns.len()).map(|joint| chain.turns[joint]);
    let suggested = match (turn(-1), turn(0)) {
        (Some(first), Some(second)) if first * second < 0.0 => 0.0,
        (first, second) => 0.25 * first.into_iter().chain(second).map(f64::abs).fold(f64::INFINITY, f64::min),
    };
    let smooth = [[-1, -2], [0, 1]]
        .iter()
        .any(|side| side.iter().all(|&steps| turn(steps).is_some_and(|turn| turn.abs() < SMOOTH)));
    let beside = [-1, 1].into_iter().filter_map(|steps| chain.step(span, steps, chain.lengths.len()));
    let [shortest, longest] = numeric::range(beside.map(|other| chain.lengths[other]));
    let limit = if longest > 0.0 && length > LONE_RATIO * longest {
        LONE
    } else if share * length > 2.0 * shortest {
        DWARFED.min(suggested + BEYOND_DWARFED)
    } else {
        ANY.min(suggested + if smooth { BEYOND_SMOOTH } else { BEYOND_SUGGESTED })
    };
    (share > limit).then_some(share * length)
}

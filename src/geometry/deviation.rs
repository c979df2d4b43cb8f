//! How far one curve gets from others: the directed Hausdorff distance, along the curves and not just at samples.
//!
//! Branch and bound. A piece of the curve is no farther from the others than its ends are, plus how far it and the
//! stretch opposite it stray from their chords. Pieces that might beat the worst point found so far are halved.

use super::index::Foot;
use super::{Curve, Line, Path, Span, SpanIndex, measure};

/// The result may fall short of the truth by this share of itself...
const RELATIVE_ERROR: f64 = 1e-6;
/// ...or by this share of the path's size, where the curves all but coincide.
const ABSOLUTE_ERROR: f64 = 1e-9;
/// The most spans that are looked at to bound the stretch opposite a piece. A longer stretch is halved instead.
const LONGEST_STRETCH: f64 = 8.0;

/// The place on a path that is farthest from some others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Farthest {
    pub(crate) station: f64,
    /// The nearest point to it on the others.
    pub(crate) foot: Foot,
}

pub(crate) fn farthest(path: &Path, others: &SpanIndex) -> Farthest {
    let bounds = path.bounds();
    let floor = ABSOLUTE_ERROR * bounds.diagonal() + 64.0 * f64::EPSILON * bounds.magnitude();
    let probe = |station: f64| Farthest { station, foot: others.nearest(path.point(station)) };
    let worse = |a: Farthest, b: Farthest| if b.foot.distance > a.foot.distance { b } else { a };

    // A coarse pass first, so that the search starts with a value that rules most pieces out.
    let coarse: Vec<Farthest> = (0..=2 * path.span_count()).map(|half| probe(0.5 * half as f64)).collect();
    let mut worst = coarse.iter().copied().fold(coarse[0], worse);
    let mut waiting = Vec::new();
    for pair in coarse.windows(2) {
        if has_twin(path, pair, others) {
            continue;
        }
        waiting.push((pair[0], pair[1]));
        while let Some((from, to)) = waiting.pop() {
            let middle = 0.5 * (from.station + to.station);
            let enough = worst.foot.distance * (1.0 + RELATIVE_ERROR) + floor;
            let may_beat = |piece: Span| !within(&piece, from.foot, to.foot, others, enough);
            if from.station < middle && middle < to.station && path.parts(from.station, to.station).any(may_beat) {
                let middle = probe(middle);
                worst = worse(worst, middle);
                waiting.extend([(from, middle), (middle, to)]);
            }
        }
    }
    worst
}

/// Whether the others hold the very span that a pair of coarse probes lies on.
fn has_twin(path: &Path, pair: &[Farthest], others: &SpanIndex) -> bool {
    let (index, t) = path.locate(pair[0].station);
    let foot = pair[usize::from(t == 0.0)].foot;
    let other = others.paths[foot.path];
    let twin = other.locate(foot.station).0;
    other.nodes[twin] == path.nodes[index] && other.nodes[twin + 1].point == path.nodes[index + 1].point
}

/// Whether a piece whose ends have the given feet is certain to keep within `distance` of the others.
fn within(piece: &Span, first: Foot, second: Foot, others: &SpanIndex, distance: f64) -> bool {
    let (low, high) = (first.station.min(second.station), first.station.max(second.station));
    let own_stray = piece.stray(&piece.chord());
    if first.path == second.path && high - low <= LONGEST_STRETCH {
        let other = others.paths[first.path];
        let chord = Line { start: other.point(low), end: other.point(high) };
        let stray = other.parts(low, high).map(|part| part.stray(&chord)).fold(0.0, f64::max);
        if first.distance.max(second.distance) + own_stray + stray <= distance {
            return true;
        }
    }
    // Each end's own span may serve for the whole piece, as where the others run twice over the same ground.
    let by_one_span = |foot: Foot| {
        let other = others.paths[foot.path];
        let span = other.span(other.locate(foot.station).0);
        let ends = [0.0, 1.0].map(|t| piece.point(t)).map(|end| (end, span.nearest(end)));
        let reach = ends.iter().map(|(end, u)| span.point(*u).distance(*end)).fold(0.0, f64::max);
        let opposite = span.part(ends[0].1.min(ends[1].1), ends[0].1.max(ends[1].1));
        reach + own_stray + opposite.stray(&opposite.chord()) <= distance
    };
    let far = first.distance.max(second.distance) + own_stray > distance;
    let jumps = first.path != second.path || high - low > LONGEST_STRETCH;
    (!far && jumps && (by_one_span(first) || by_one_span(second)))
        || 0.5 * (first.distance + second.distance + measure::length(piece)) <= distance
}

//! Closes the gaps that holes in a mesh leave in a section.
//!
//! The ends of the open chains are paired greedily: short gaps first, and those that lie straight
//! ahead before those that turn. Each gap gets a cubic that leaves and arrives as the chains run,
//! and which is all but exact for a circle. The cost is O(n log n) in the chains.
//!
//! A bridge knows only its own plane, and rounds off a corner that is missing.

use crate::geometry::{Bounds, BoxIndex, DVec2};

/// Each end is tried with this many of the nearest.
const ENDS_TRIED: usize = 8;
/// A gap below this fraction of a chain's length is a crack, and is closed whichever way it points.
const CRACK: f64 = 0.02;
/// The chords in each bridge.
const CHORDS: u32 = 12;

/// Points in plan. If it is closed, the first is not repeated.
pub(crate) struct Chain {
    pub(crate) points: Vec<DVec2>,
    pub(crate) is_closed: bool,
    /// The widest gap that is bridged in it, or 0.
    pub(crate) widest_gap: f64,
}

/// Joins open chains, each of two or more points, across gaps of up to `widest`.
pub(crate) fn bridge(chains: &[Vec<DVec2>], widest: f64) -> Vec<Chain> {
    let ends = Ends::new(chains);
    let partners = ends.pair(widest);

    // Start from the ends that stay free. What is left after that is closed.
    let free = (0..partners.len()).filter(|&end| partners[end].is_none());
    let mut is_used = vec![false; chains.len()];
    let mut joined = Vec::new();
    for start in free.chain(0..partners.len()) {
        if !is_used[start / 2] {
            joined.push(ends.follow(start, &partners, &mut is_used));
        }
    }
    joined
}

/// Chain n has its start as end 2n, and its finish as end 2n + 1.
struct Ends<'a> {
    chains: &'a [Vec<DVec2>],
    lengths: Vec<f64>,
}

impl<'a> Ends<'a> {
    fn new(chains: &'a [Vec<DVec2>]) -> Self {
        let lengths = chains.iter().map(|chain| length(chain)).collect();
        Self { chains, lengths }
    }

    /// The points of a chain, from one of its ends.
    fn inward(&self, end: usize) -> impl Iterator<Item = DVec2> {
        let chain = &self.chains[end / 2];
        let last = chain.len() - 1;
        (0..=last).map(move |at| chain[if end.is_multiple_of(2) { at } else { last - at }])
    }

    fn point(&self, end: usize) -> DVec2 {
        let chain = &self.chains[end / 2];
        chain[end % 2 * (chain.len() - 1)]
    }

    /// The chord that arrives at an end from about `distance` back. A long one evens out noise.
    fn approach(&self, end: usize, distance: f64) -> DVec2 {
        let mut chord = DVec2::ZERO;
        for point in self.inward(end) {
            chord = self.point(end) - point;
            if chord.length() > distance {
                break;
            }
        }
        chord
    }

    /// The direction in which to leave `from` for `to`. It is the tangent of the circle through
    /// both and a point back along the chain.
    fn tangent(&self, from: usize, to: usize) -> DVec2 {
        let gap = self.point(to) - self.point(from);
        let approach = self.approach(from, 0.25 * gap.length());
        (approach * gap.length_squared() + gap * approach.length_squared()).normalize_or_zero()
    }

    /// The gap, made up to five times as costly by turning. A bridge may not turn back.
    fn cost(&self, a: usize, b: usize) -> Option<f64> {
        let gap = self.point(b) - self.point(a);
        let ahead = (self.tangent(a, b) - self.tangent(b, a)).dot(gap.normalize_or_zero());
        let is_crack = gap.length() <= CRACK * self.lengths[a / 2].max(self.lengths[b / 2]);
        (ahead > 0.0 || is_crack).then(|| gap.length() * (3.0 - ahead))
    }

    /// The end that each end is joined to.
    fn pair(&self, widest: f64) -> Vec<Option<usize>> {
        let count = 2 * self.chains.len();
        let index = BoxIndex::new((0..count).map(|end| Bounds::in_plan([self.point(end)])));
        let mut candidates = Vec::new();
        for a in 0..count {
            for b in index.nearest_items(self.point(a), ENDS_TRIED) {
                if a != b && self.point(a).distance(self.point(b)) <= widest {
                    candidates.extend(self.cost(a, b).map(|cost| (cost, a, b)));
                }
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut partners = vec![None; count];
        for (_, a, b) in candidates {
            if partners[a].is_none() && partners[b].is_none() {
                partners[a] = Some(b);
                partners[b] = Some(a);
            }
        }
        partners
    }

    /// Goes along chains and bridges from an end, until it comes to a free one or is back.
    fn follow(&self, start: usize, partners: &[Option<usize>], is_used: &mut [bool]) -> Chain {
        let mut chain = Chain {
            points: Vec::new(),
            is_closed: false,
            widest_gap: 0.0,
        };
        let mut entry = start;
        while !chain.is_closed {
            is_used[entry / 2] = true;
            chain.points.extend(self.inward(entry));
            let exit = entry ^ 1;
            let Some(next) = partners[exit] else {
                break;
            };
            chain.points.extend(self.span(exit, next));
            let gap = self.point(exit).distance(self.point(next));
            chain.widest_gap = chain.widest_gap.max(gap);
            chain.is_closed = next == start;
            entry = next;
        }
        chain
    }

    /// The points of a bridge, without its ends. One that would turn back is straight.
    fn span(&self, from: usize, to: usize) -> Vec<DVec2> {
        let start = self.point(from);
        let finish = self.point(to);
        let (Some(leave), Some(arrive)) = (self.handle(from, to), self.handle(to, from)) else {
            return Vec::new();
        };
        let mut points = Vec::new();
        for step in 1..CHORDS {
            let t = f64::from(step) / f64::from(CHORDS);
            let s = 1.0 - t;
            let inner = s * (start + leave) + t * (finish + arrive);
            points.push(s * s * s * start + 3.0 * s * t * inner + t * t * t * finish);
        }
        points
    }

    /// The Bézier handle at `from`, with the length that suits a circular arc.
    fn handle(&self, from: usize, to: usize) -> Option<DVec2> {
        let gap = self.point(to) - self.point(from);
        let tangent = self.tangent(from, to);
        let cosine = tangent.dot(gap.normalize_or_zero());
        (cosine > 0.0).then(|| tangent * gap.length() / (1.5 * (1.0 + cosine)))
    }
}

fn length(points: &[DVec2]) -> f64 {
    points
        .windows(2)
        .map(|ends| ends[0].distance(ends[1]))
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::examples::circle;

    #[test]
    fn the_gaps_of_a_circle_are_bridged_on_it_whichever_way_its_chains_run() {
        let points = circle(50.0, 360);
        let mut chains = [0..100, 160..162, 170..355].map(|range| points[range].to_vec());
        chains[1].reverse();
        let joined = bridge(&chains, 60.0);

        assert_eq!(joined.len(), 1);
        assert!(joined[0].is_closed);
        assert!((joined[0].widest_gap - points[99].distance(points[160])).abs() < 1e-9);
        for pair in joined[0].points.windows(2) {
            assert!((pair[0].length() - 50.0).abs() < 0.01);
            assert!(pair[0].perp_dot(pair[1]) > 0.0);
        }
    }

    #[test]
    fn a_gap_stays_if_it_is_too_wide_or_more_than_half_is_missing() {
        let points = circle(50.0, 360);
        assert!(!bridge(&[points[..300].to_vec()], 40.0)[0].is_closed);
        assert!(!bridge(&[points[..150].to_vec()], 999.0)[0].is_closed);
    }
}

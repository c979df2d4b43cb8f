//! Which landmarks of one section join which of the next.
//!
//! Each join has a gain, which falls with the distance round the girth and the difference of turn.
//! The joins must keep their order, so the best set is a sequence alignment (Needleman and Wunsch
//! 1970). Closed sections are cut open at a few likely joins in turn. The cost is the product of
//! the two counts.

use std::f64::consts::TAU;

use super::corners::{Kind, Landmark};
use super::outline::short_way;
use crate::geometry::Topology;

/// The weight of a difference of turn beside one of place, both in whole turns.
const TURN_WEIGHT: f64 = 0.25;
/// The joins at which closed sections are cut open.
const CUTS: usize = 4;
/// More landmarks than this are joined only in order, and only if the counts are equal.
const MOST_ALIGNED: usize = 100;
/// Another alignment is as likely if it costs less than this many times as much. So a square's is
/// from 37° of twist.
const AS_LIKELY: f64 = 2.0;

/// A landmark by its number, which counts on round a closed section.
pub(super) fn nth(landmarks: &[Landmark], number: isize) -> Landmark {
    let count = landmarks.len() as isize;
    let landmark = landmarks[number.rem_euclid(count) as usize];
    Landmark {
        at: landmark.at + number.div_euclid(count) as f64,
        ..landmark
    }
}

#[derive(Default)]
pub(super) struct Alignment {
    /// The numbers of the lower and the upper landmark of each join, rising.
    pub(super) joins: Vec<[isize; 2]>,
    /// Whether another joins them all as well.
    pub(super) has_rival: bool,
    gain: f64,
    cost: f64,
}

/// The landmarks of two sections.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) lower: &'a [Landmark],
    pub(super) upper: &'a [Landmark],
    /// What to add to a lower fraction for the upper one that faces the same way.
    pub(super) offset: f64,
}

impl Problem<'_> {
    pub(super) fn solve(self, topology: Topology) -> Alignment {
        if self.lower.is_empty() || self.upper.is_empty() {
            return Alignment::default();
        }
        if topology == Topology::Open {
            return self.scored(self.joins_from([0, 0], 0));
        }

        let mut tried: Vec<Alignment> = self.cuts().map(|cut| self.cut_at(cut)).collect();
        tried.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        let mut tried = tried.into_iter();
        let mut best = tried.next().unwrap_or_default();
        let count = self.lower.len().max(self.upper.len());
        best.has_rival =
            tried.any(|other| other.joins.len() == count && other.cost < AS_LIKELY * best.cost);
        best
    }

    /// The likeliest joins for the lower landmark that has the likeliest of all.
    fn cuts(self) -> impl Iterator<Item = [isize; 2]> {
        let mut best = [0, 0];
        for lower in 0..self.lower.len().min(MOST_ALIGNED) as isize {
            for upper in 0..self.upper.len() as isize {
                if self.gain_short_way([lower, upper]) > self.gain_short_way(best) {
                    best = [lower, upper];
                }
            }
        }
        let mut cuts: Vec<[isize; 2]> = (0..self.upper.len() as isize)
            .map(|upper| [best[0], upper])
            .filter(|&cut| self.gain_short_way(cut) > 0.0)
            .collect();
        cuts.sort_by(|&a, &b| self.gain_short_way(b).total_cmp(&self.gain_short_way(a)));
        cuts.into_iter().take(CUTS)
    }

    fn cut_at(self, cut: [isize; 2]) -> Alignment {
        let problem = self.short_way_at(cut);
        let mut joins = vec![cut];
        joins.extend(problem.joins_from(cut, 1));
        problem.scored(joins)
    }

    /// The same problem, with whole turns added to its offset so that a join is the short way.
    fn short_way_at(self, join: [isize; 2]) -> Self {
        let shift = self.shift(join);
        Self {
            offset: self.offset + shift - short_way(shift),
            ..self
        }
    }

    fn scored(self, joins: Vec<[isize; 2]>) -> Alignment {
        Alignment {
            gain: joins.iter().map(|&join| self.gain(join)).sum(),
            cost: joins.iter().map(|&join| self.cost(join)).sum(),
            joins,
            has_rival: false,
        }
    }

    /// The best joins among the landmarks from `first` on, less the first `skipped` of each.
    fn joins_from(self, first: [isize; 2], skipped: usize) -> Vec<[isize; 2]> {
        let rows = self.lower.len();
        let columns = self.upper.len();
        let join =
            |row: usize, column: usize| [first[0] + row as isize, first[1] + column as isize];
        if rows.max(columns) > MOST_ALIGNED {
            let in_order = (skipped..rows).map(|row| join(row, row));
            return in_order
                .filter(|&join| rows == columns && self.gain(join) > 0.0)
                .collect();
        }

        // Each cell holds the most that can be gained from its row and its column on.
        let mut best = vec![vec![0.0_f64; columns + 1]; rows + 1];
        for row in (skipped..rows).rev() {
            for column in (skipped..columns).rev() {
                let joined = best[row + 1][column + 1] + self.gain(join(row, column));
                best[row][column] = joined.max(best[row + 1][column]).max(best[row][column + 1]);
            }
        }

        let mut joins = Vec::new();
        let mut row = skipped;
        let mut column = skipped;
        while row < rows && column < columns {
            if best[row][column] == best[row + 1][column] {
                row += 1;
            } else if best[row][column] == best[row][column + 1] {
                column += 1;
            } else {
                joins.push(join(row, column));
                row += 1;
                column += 1;
            }
        }
        joins
    }

    /// How far round the girth a join goes.
    fn shift(self, [lower, upper]: [isize; 2]) -> f64 {
        nth(self.upper, upper).at - nth(self.lower, lower).at - self.offset
    }

    fn cost(self, join: [isize; 2]) -> f64 {
        let turn = (nth(self.upper, join[1]).turn - nth(self.lower, join[0]).turn) / TAU;
        self.shift(join).powi(2) + TURN_WEIGHT * turn.powi(2)
    }

    fn gain(self, join: [isize; 2]) -> f64 {
        let reach = reach(nth(self.lower, join[0]).kind, nth(self.upper, join[1]).kind);
        reach.powi(2) - self.cost(join)
    }

    fn gain_short_way(self, join: [isize; 2]) -> f64 {
        self.short_way_at(join).gain(join)
    }
}

/// How far round the girth two landmarks may be from each other, and still be joined.
fn reach(lower: Kind, upper: Kind) -> f64 {
    use Kind::{Corner, Faint, Marked, Nose};
    match (lower, upper) {
        // Wherever they are.
        (Marked, Marked) => 1.0,
        // So near that no twist can be seen, if they are noise.
        (Faint, _) | (_, Faint) => 0.02,
        // Over a quarter of a turn, so that a thin section always finds one end of the next.
        (Nose, Nose) => 0.3,
        (Nose, _) | (_, Nose) => 0.15,
        (Marked | Corner, Marked | Corner) => 0.25,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solve(lower: &[f64], upper: &[f64], kind: Kind) -> Alignment {
        let landmarks = |places: &[f64]| -> Vec<Landmark> {
            let turn = 1.0;
            places
                .iter()
                .map(|&at| Landmark { at, turn, kind })
                .collect()
        };
        let problem = Problem {
            lower: &landmarks(lower),
            upper: &landmarks(upper),
            offset: 0.0,
        };
        problem.solve(Topology::Closed)
    }

    #[test]
    fn joins_go_across_the_seam_and_leave_out_the_odd_corner() {
        let found = solve(&[0.01, 0.3, 0.6], &[0.3, 0.45, 0.62, 0.98], Kind::Marked);
        assert_eq!(found.joins, [[1, 0], [2, 2], [3, 3]]);
        assert!(!found.has_rival);
    }

    #[test]
    fn corners_halfway_between_the_others_have_a_rival() {
        assert!(solve(&[0.0, 0.5], &[0.24, 0.74], Kind::Marked).has_rival);
        assert!(!solve(&[0.0, 0.5], &[0.1, 0.6], Kind::Marked).has_rival);
    }

    #[test]
    fn faint_corners_join_only_if_they_are_near() {
        assert!(solve(&[0.1], &[0.2], Kind::Faint).joins.is_empty());
        assert_eq!(solve(&[0.1], &[0.11], Kind::Faint).joins.len(), 1);
    }
}

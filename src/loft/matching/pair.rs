//! The map from the places of one section to those of the next, and whether it is a guess.

use super::align::{Problem, nth};
use super::corners::{Kind, Landmark, POLYGON_KINK};
use super::nose::WIDEST_EDGE;
use super::outline::{Outline, SAME_PLACE};
use crate::geometry::{DVec2, Topology};

/// An unmarked corner is worth a warning beyond this turn (50°). A coarse polygon's vertices, which
/// only stand for a curve, turn by less.
const PLAIN_CORNER: f64 = 0.87;
/// Corners within this fraction of the girth are one edge, however the edge that faces them turns.
/// Many a table closes its blunt trailing edge at a point that turns by only 60°.
const NARROW_EDGE: f64 = 0.02;
/// The chords by which two sections' directions are compared.
const CHORDS: u32 = 32;
/// Sections are unlike if more of those than this run against each other.
const MOST_OPPOSED: usize = 4;

/// Why a match is a guess.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Guess {
    /// Both have corners, and some of them join nothing.
    LooseCorners { lower: usize, upper: usize },
    /// The landmarks could as well be joined the other way round.
    Twist,
    /// Much of the one runs against the other, or they lie nose to tail.
    Unlike,
}

pub(super) struct Pair {
    /// Fractions of the lower and the upper section that belong together, rising. Between them the
    /// map is linear. On closed sections, the last is the first again, one turn on.
    knots: Vec<[f64; 2]>,
    /// The lower fractions of the knots that are landmarks.
    pub(super) joined: Vec<f64>,
    pub(super) guess: Option<Guess>,
    topology: Topology,
}

impl Pair {
    pub(super) fn new(lower: &Outline, upper: &Outline, problem: Problem) -> Self {
        let topology = lower.topology;
        let alignment = problem.solve(topology);
        let joins = with_blunt_edges(problem, &alignment.joins, topology);

        let mut knots: Vec<[f64; 2]> = joins
            .iter()
            .map(|join| {
                [
                    nth(problem.lower, join[0]).at,
                    nth(problem.upper, join[1]).at,
                ]
            })
            .collect();
        let joined = knots.iter().map(|knot| knot[0]).collect();
        if topology == Topology::Open {
            knots.insert(0, [0.0, 0.0]);
        } else if knots.is_empty() {
            knots.push([0.0, problem.offset]);
        }
        knots.push(knots[0].map(|at| at + 1.0));

        let mut pair = Self {
            knots,
            joined,
            guess: loose_corners(problem, &joins),
            topology,
        };
        if alignment.has_rival && problem.lower.iter().any(is_plain_or_nose) {
            pair.guess = Some(Guess::Twist);
        } else if is_nose_to_tail(problem, &joins)
            || pair.opposed_chords(lower, upper) > MOST_OPPOSED
        {
            pair.guess = Some(Guess::Unlike);
        }
        pair
    }

    /// The upper fractions that a lower one joins. A sharp edge below a blunt one has several.
    pub(super) fn images(&self, at: f64) -> impl Iterator<Item = f64> {
        let turns = match self.topology {
            Topology::Closed => (at - self.knots[0][0] + SAME_PLACE).floor(),
            Topology::Open => 0.0,
        };
        let at = at - turns;
        let first = self.knots.partition_point(|knot| knot[0] < at - SAME_PLACE);
        let end = self
            .knots
            .partition_point(|knot| knot[0] <= at + SAME_PLACE);

        let between = (first == end).then(|| self.between_knots(first, at));
        let on_knots = self.knots[first..end].iter().map(|knot| knot[1]);
        on_knots.chain(between).map(move |image| image + turns)
    }

    fn between_knots(&self, next: usize, at: f64) -> f64 {
        let next = next.clamp(1, self.knots.len() - 1);
        let [from, to] = [self.knots[next - 1], self.knots[next]];
        from[1] + (to[1] - from[1]) * (at - from[0]) / (to[0] - from[0])
    }

    fn opposed_chords(&self, lower: &Outline, upper: &Outline) -> usize {
        let mut points: Vec<[DVec2; 2]> = Vec::new();
        for sample in 0..=CHORDS {
            let at = self.knots[0][0] + f64::from(sample) / f64::from(CHORDS);
            let image = self.images(at).next().unwrap_or(at);
            points.push([lower.rough_point(at), upper.rough_point(image)]);
        }
        points
            .windows(2)
            .filter(|ends| (ends[1][0] - ends[0][0]).dot(ends[1][1] - ends[0][1]) < 0.0)
            .count()
    }
}

/// The joins, with the loose corners of each blunt edge joined to the sharp edge that faces it.
fn with_blunt_edges(problem: Problem, joins: &[[isize; 2]], topology: Topology) -> Vec<[isize; 2]> {
    let mut lower = Side::new(problem.lower, joins, 0, topology);
    let mut upper = Side::new(problem.upper, joins, 1, topology);

    let mut widened = Vec::with_capacity(joins.len());
    for &[below, above] in joins {
        let [first, last] = lower.take_edge(below, nth(problem.upper, above));
        if first < last {
            widened.extend((first..=last).map(|number| [number, above]));
        } else {
            let [first, last] = upper.take_edge(above, nth(problem.lower, below));
            widened.extend((first..=last).map(|number| [below, number]));
        }
    }
    widened
}

/// One section's landmarks, and which of them are joined.
struct Side<'a> {
    landmarks: &'a [Landmark],
    is_joined: Vec<bool>,
    topology: Topology,
}

impl<'a> Side<'a> {
    /// `side` is 0 for the lower section, and 1 for the upper.
    fn new(
        landmarks: &'a [Landmark],
        joins: &[[isize; 2]],
        side: usize,
        topology: Topology,
    ) -> Self {
        let mut is_joined = vec![false; landmarks.len()];
        for join in joins {
            is_joined[join[side].rem_euclid(landmarks.len() as isize) as usize] = true;
        }
        Self {
            landmarks,
            is_joined,
            topology,
        }
    }

    /// Takes in the loose corners beside a joined one that share its partner's turn with it.
    /// Returns the numbers of the first and the last corner of that edge.
    fn take_edge(&mut self, number: isize, partner: Landmark) -> [isize; 2] {
        let joined = nth(self.landmarks, number);
        let mut turn = joined.turn;
        let mut ends = [number; 2];
        for (end, step) in ends.iter_mut().zip([-1, 1]) {
            while let Some(index) = self.topology.step(self.landmarks.len(), 0, *end + step) {
                let next = nth(self.landmarks, *end + step);
                let is_nearer =
                    (turn + next.turn - partner.turn).abs() < (turn - partner.turn).abs();
                let is_narrow = (next.at - joined.at).abs() < NARROW_EDGE;
                let is_wanted = is_nearer || is_narrow || partner.kind == Kind::Nose;
                if self.is_joined[index] || !is_wanted || !are_one_edge(joined, next) {
                    break;
                }
                self.is_joined[index] = true;
                turn += next.turn;
                *end += step;
            }
        }
        ends
    }

    fn has_plain_loose_corner(&self) -> bool {
        let mut landmarks = self.landmarks.iter().zip(&self.is_joined);
        landmarks.any(|(landmark, &is_joined)| !is_joined && is_plain_corner(landmark))
    }
}

fn are_one_edge(a: Landmark, b: Landmark) -> bool {
    let is_corner = |end: Landmark| end.kind != Kind::Nose && end.turn.abs() > POLYGON_KINK;
    is_corner(a) && is_corner(b) && a.turn * b.turn > 0.0 && (a.at - b.at).abs() < WIDEST_EDGE
}

fn is_plain_corner(landmark: &Landmark) -> bool {
    match landmark.kind {
        Kind::Marked => true,
        Kind::Corner => landmark.turn.abs() > PLAIN_CORNER,
        Kind::Faint | Kind::Nose => false,
    }
}

fn is_plain_or_nose(landmark: &Landmark) -> bool {
    is_plain_corner(landmark) || landmark.kind == Kind::Nose
}

/// Whether the nose of each is joined to a corner of the other, as when a foil is back to front.
fn is_nose_to_tail(problem: Problem, joins: &[[isize; 2]]) -> bool {
    let has_join = |wanted: [bool; 2]| {
        joins.iter().any(|&[below, above]| {
            let ends = [nth(problem.lower, below), nth(problem.upper, above)];
            ends.map(|end| end.kind == Kind::Nose) == wanted
        })
    };
    has_join([true, false]) && has_join([false, true])
}

/// Where one section has no corners, as from a square to a circle, there was nothing to choose.
fn loose_corners(problem: Problem, joins: &[[isize; 2]]) -> Option<Guess> {
    let sides = [(problem.lower, 0), (problem.upper, 1)];
    let [lower, upper] = sides.map(|(landmarks, _)| {
        let corners = landmarks
            .iter()
            .filter(|landmark| landmark.kind != Kind::Nose);
        corners.count()
    });
    let has_loose = sides.into_iter().any(|(landmarks, side)| {
        Side::new(landmarks, joins, side, Topology::Closed).has_plain_loose_corner()
    });
    (has_loose && lower > 0 && upper > 0).then_some(Guess::LooseCorners { lower, upper })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corner(at: f64, degrees: f64) -> Landmark {
        Landmark {
            at,
            turn: degrees.to_radians(),
            kind: Kind::Marked,
        }
    }

    #[test]
    fn both_corners_of_a_wide_edge_join_a_sharp_one_but_not_a_square_corner() {
        let lower = &[corner(0.0, 80.0), corner(0.95, 90.0)];
        for (turn, expected) in [(165.0, &[[-1, 0], [0, 0]][..]), (90.0, &[[0, 0]])] {
            let problem = Problem {
                lower,
                upper: &[corner(0.0, turn)],
                offset: 0.0,
            };
            let joins = with_blunt_edges(problem, &[[0, 0]], Topology::Closed);
            assert_eq!(joins, expected);
        }
    }
}

//! The points that have the least [variation] of curvature within their limits, by the
//! Gauss-Newton method with a backtracking line search.
//!
//! The variation is a sum of squares of residuals that are nearly linear in the moves. Each round
//! makes them linear about a *reference* curve, has the [interior-point method](interior_point)
//! minimise their squares within the limits, and goes as far towards that solution as helps. The
//! first reference is the [guide](super::guide), and each later one is the last round's result.
//! The rounds end when that stays put. Each costs O(n).
//!
//! It may not settle where the limits are about as large as the shape. Nor where some points are
//! much closer together than the noise, and the limits are many times the noise.
//!
//! Distances here are [scaled](Scaled), so that the stretch has a length of 1.

use super::banded::Residual;
use super::freedom::Freedom;
use super::interior_point::{self, Equality, GapTolerance, Solver};
use super::scaled::Scaled;
use super::sequence::Sequence;
use super::travel::Travel;
use super::variation;
use crate::geometry::{Cycle, DVec2, Topology};
use crate::parallel;
use crate::progress::Stage;

/// A round leaves about limit / radius of the change to come, so small limits settle in one or two
/// exact rounds. This many end a run whose limits are as large as the radii, which may never
/// settle.
const MOST_ROUNDS: usize = 20;
/// On a long stretch, the first rounds serve only to mend the guide. They are *approximate*: they
/// end within these shares of their least variation.
const APPROXIMATE_GAPS: [f64; 2] = [0.1, 1e-3];
/// So few points are quick anyway, and with large limits they end fairer if every round is exact.
const FEW_POINTS: usize = 256;
/// The result has settled once a round moves no point by more than this share of the largest
/// limit. What is left is far less again.
const SETTLED_SHARE: f64 = 0.1;
/// The shares of a round's step that are tried, in turn.
const STEP_LENGTHS: [f64; 4] = [1.0, 0.5, 0.25, 0.1];

/// The variation of a single sine wave of height 1 along the whole stretch: (2π)⁶ / 2. It sets the
/// scale of what is negligible: no one can see such a wave if it is only as high as the limit.
const ONE_WAVE: f64 = 3e4;
/// An exact round ends within this share of that wave.
const EXACT_GAP_SHARE: f64 = 3e-5;
/// A result that has not settled is still good if it has at most this many times the variation
/// that the last round predicted.
const MOST_OVER_PREDICTION: f64 = 4.0;
/// Limits as large as the shape can settle on a curve that is rougher than the points. That counts
/// from this many times their variation, since the lengths in the integral change a little too.
const MOST_OVER_ORIGINAL: f64 = 2.0;
/// A turn whose cosine is below this is a spike. The variation overlooks tall spikes, so a round
/// may not add to their number.
const SPIKE_COSINE: f64 = -0.2;

/// Whether the polygon through the points must keep its area.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Area {
    Kept,
    Free,
}

pub(super) struct Faired {
    /// In the user's units. They are all zero if [`Fairing::finish`] gave the result up.
    pub(super) moves: Vec<DVec2>,
    /// Whether the moved points are the fairest, or nearly.
    pub(super) is_fairest: bool,
}

/// Fairs some points, of which no two neighbours are the same.
pub(super) fn fair(
    points: &[DVec2],
    freedoms: &[Freedom],
    topology: Topology,
    area: Area,
) -> Faired {
    let scaled = Scaled::new(points, freedoms, Sequence::new(points.len(), topology));
    let largest_limit = scaled.largest_limit();
    if points.len() < 4 || largest_limit < f64::EPSILON {
        return Faired {
            moves: vec![DVec2::ZERO; points.len()],
            is_fairest: true,
        };
    }

    let (travel, guide) = Travel::new(&scaled, largest_limit);
    let mut fairing = Fairing {
        sequence: scaled.sequence,
        travel,
        area,
        largest_limit,
        reference: guide,
        moves: vec![DVec2::ZERO; points.len()],
        predicted_variation: 0.0,
    };
    let ending = fairing.run_rounds();
    fairing.finish(&scaled, ending)
}

#[derive(PartialEq)]
enum Ending {
    Settled,
    /// No step helped, or the rounds ran out.
    Unsettled,
}

/// The state of the method from round to round.
struct Fairing {
    sequence: Sequence,
    travel: Travel,
    area: Area,
    /// The solver's residuals are divided by this, so that its tolerances suit limits of any size.
    largest_limit: f64,
    /// The guide at first, and then the moved points.
    reference: Vec<DVec2>,
    /// From each point's centre, along its segment.
    moves: Vec<DVec2>,
    /// The least variation of the last round's linear problem.
    predicted_variation: f64,
}

/// The result of part of a step.
struct Candidate {
    moves: Vec<DVec2>,
    points: Vec<DVec2>,
}

impl Fairing {
    fn run_rounds(&mut self) -> Ending {
        let squared_limit = self.largest_limit * self.largest_limit;
        let expected_sum = ONE_WAVE + self.own_variation(&self.reference) / squared_limit;
        let mut solver = Solver::new(self.sequence.len, expected_sum);

        for round in 0..MOST_ROUNDS {
            // Few solves take even a third of the iterations that they may.
            let stage = Stage::new("fairing", interior_point::MOST_ITERATIONS / 3);
            let tolerance = self.gap_tolerance(round);
            let step = self.solve_for_step(&mut solver, tolerance, &stage);

            let is_exact = tolerance.relative == 0.0;
            let is_last_step = is_exact && self.are_slight(&step);
            let candidate = if round == 0 {
                // The guide may be outside the limits, so it is no result to fall back on.
                Some(self.candidate(&step, 1.0))
            } else {
                self.line_search(&step, is_last_step)
            };

            if let Some(candidate) = candidate {
                self.moves = candidate.moves;
                self.reference = candidate.points;
            } else if is_exact {
                return Ending::Unsettled;
            }
            if is_last_step {
                return Ending::Settled;
            }
        }
        Ending::Unsettled
    }

    fn gap_tolerance(&self, round: usize) -> GapTolerance {
        let relative = match APPROXIMATE_GAPS.get(round) {
            Some(&gap) if self.sequence.len > FEW_POINTS => gap,
            _ => 0.0,
        };
        GapTolerance {
            absolute: EXACT_GAP_SHARE * ONE_WAVE,
            relative,
        }
    }

    /// The change in each move that solves the problem as made linear about the reference.
    fn solve_for_step(
        &mut self,
        solver: &mut Solver,
        tolerance: GapTolerance,
        stage: &Stage,
    ) -> Vec<DVec2> {
        let quartets = self.sequence.quartet_count();
        let residuals = parallel::collect(quartets, |first| self.linear_residual(first));
        let equality = match self.area {
            Area::Kept => self.area_equality(),
            Area::Free => Equality::none(),
        };
        let solution = solver.minimise(residuals, &equality, tolerance, |iteration| {
            stage.set_done(iteration)
        });

        self.predicted_variation =
            solution.sum_of_squares * self.largest_limit * self.largest_limit;
        (0..self.sequence.len)
            .map(|i| solution.unknowns[i] * self.travel.half_segments[i] - self.moves[i])
            .collect()
    }

    /// A quartet's residual to first order about the reference, in terms of the points' unknowns.
    fn linear_residual(&self, first: usize) -> Residual {
        let quartet = self.sequence.quartet(first);
        let reference = quartet.map(|i| self.reference[i]);
        let centres = quartet.map(|i| self.travel.centres[i]);
        let half_segments = quartet.map(|i| self.travel.half_segments[i]);
        let weight = variation::weight(reference) / self.largest_limit;
        let gradients = variation::circle_angle_gradients(reference);

        // Where the unknowns are zero, the points are at their centres and not at the reference.
        let change_to_centres: f64 = (0..4)
            .map(|k| gradients[k].dot(centres[k] - reference[k]))
            .sum();
        let value = weight * (variation::circle_angle(reference) + change_to_centres);
        let coefficients = [0, 1, 2, 3].map(|k| weight * gradients[k].dot(half_segments[k]));

        if (value + coefficients.iter().sum::<f64>()).is_finite() {
            Residual {
                value,
                coefficients,
            }
        } else {
            Residual::default()
        }
    }

    /// That the polygon has the area that it has through the centres, which are the points after
    /// their slides. An open stretch is closed by its chord for this.
    ///
    /// Moves m add Σ m × across(centres) + ½ Σ m × across(m) to twice the area. The second sum is
    /// quadratic, so it is made linear about the present moves.
    fn area_equality(&self) -> Equality {
        let coefficients = parallel::collect(self.sequence.len, |i| {
            let across_moved = across(&self.travel.centres, i) + across(&self.moves, i);
            self.travel.half_segments[i].perp_dot(across_moved) / self.largest_limit
        });
        let right_side = parallel::sum(self.sequence.len, |i| {
            0.5 * self.moves[i].perp_dot(across(&self.moves, i)) / self.largest_limit
        });
        Equality {
            coefficients,
            right_side,
        }
    }

    /// The longest part of `step` that lowers the variation and adds no spike. Where the limits
    /// are as large as the shape's features, the whole step may overshoot. The last step is so
    /// slight that it need not lower the variation.
    fn line_search(&self, step: &[DVec2], is_last_step: bool) -> Option<Candidate> {
        let spikes_before = count_spikes(&self.reference, self.sequence);
        let variation_before = self.own_variation(&self.reference);
        let variation_to_beat = variation_before.max(self.negligible_variation());

        for length in STEP_LENGTHS {
            let candidate = self.candidate(step, length);
            if count_spikes(&candidate.points, self.sequence) > spikes_before {
                continue;
            }
            let variation = variation::total(&candidate.points, &self.reference, self.sequence);
            if variation < variation_to_beat || is_last_step {
                return Some(candidate);
            }
        }
        None
    }

    fn candidate(&self, step: &[DVec2], length: f64) -> Candidate {
        let moves: Vec<DVec2> = (0..step.len())
            .map(|i| self.moves[i] + length * step[i])
            .collect();
        let points = (0..step.len())
            .map(|i| self.travel.centres[i] + moves[i])
            .collect();
        Candidate { moves, points }
    }

    /// Judges the result, and gives it up if it is rougher than the points were. One that has
    /// settled is allowed [`MOST_OVER_ORIGINAL`].
    fn finish(self, scaled: &Scaled, ending: Ending) -> Faired {
        let variation = self.own_variation(&self.reference);
        let predicted = self.predicted_variation.max(self.negligible_variation());
        let is_fairest = ending == Ending::Settled || variation <= MOST_OVER_PREDICTION * predicted;

        let allowance = if is_fairest { MOST_OVER_ORIGINAL } else { 1.0 };
        if variation > allowance * self.own_variation(&scaled.points()) {
            // Points that were fair already, as on a circle, lose only by rounding, and were
            // barely to move.
            return Faired {
                moves: vec![DVec2::ZERO; self.sequence.len],
                is_fairest: is_fairest && self.are_slight(&self.moves),
            };
        }

        let moves = (0..self.sequence.len)
            .map(|i| (self.moves[i] + self.travel.slides[i]) * scaled.length)
            .collect();
        Faired { moves, is_fairest }
    }

    /// The variation of some points, with their own lengths.
    fn own_variation(&self, points: &[DVec2]) -> f64 {
        variation::total(points, points, self.sequence)
    }

    fn negligible_variation(&self) -> f64 {
        ONE_WAVE * self.largest_limit * self.largest_limit
    }

    fn are_slight(&self, moves: &[DVec2]) -> bool {
        let longest = SETTLED_SHARE * self.largest_limit;
        moves.iter().all(|shift| shift.length() <= longest)
    }
}

/// From the vertex before one of a polygon to the vertex after it.
fn across(polygon: &[DVec2], vertex: usize) -> DVec2 {
    let cycle = Cycle::new(polygon.len());
    polygon[cycle.next(vertex)] - polygon[cycle.previous(vertex)]
}

fn count_spikes(points: &[DVec2], sequence: Sequence) -> usize {
    (0..sequence.len)
        .filter_map(|i| sequence.chords_at(points, i))
        .filter(|&[before, after]| {
            before.dot(after) < SPIKE_COSINE * before.length() * after.length()
        })
        .count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::smooth::freedom::Way;

    /// Of the curves within 0.1 of points that lie 0.01 in and out of a circle by turns, circles
    /// are the fairest. The area settles which.
    #[test]
    fn a_zigzag_ring_becomes_the_circle_with_its_area() {
        let mut points = Vec::new();
        for i in 0..24 {
            let radius = if i % 2 == 0 { 5.01 } else { 4.99 };
            points.push(radius * DVec2::from_angle(f64::from(15 * i).to_radians()));
        }
        let freedom = Freedom {
            limit: 0.1,
            way: Way::Radial,
        };

        let faired = fair(&points, &[freedom; 24], Topology::Closed, Area::Kept);
        assert!(faired.is_fairest);
        let radius = (5.01_f64 * 4.99).sqrt();
        for (point, shift) in points.iter().zip(faired.moves) {
            assert!(((point + shift).length() - radius).abs() < 1e-4);
        }
    }
}

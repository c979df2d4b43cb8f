//! Telling when a span is farther from its chord than its points suggest.
//!
//! A span's *height* is its distance from its chord, as a share of the chord. Points that turn by
//! θ at both ends of a span *suggest* a height of tan(θ/2)/4, as on a circle. The gentler end
//! counts, and ends that turn opposite ways suggest a height of nothing.
//!
//! The limits are rules of thumb, not from a paper. The cost is O(n).

use super::Knots;
use super::knots::Stretch;
use crate::geometry::{Cubic, DVec3, Line, Path, Shape, numeric};
use crate::parallel;

/// Any span that is higher than this overshoots. Four points on a circle give 0.25.
const MOST_HEIGHT: f64 = 0.35;
/// A span overshoots if it is this much above the suggested height.
const MOST_EXCESS: f64 = 0.25;

/// The excess that is allowed where gentle turns run into a sharp one, as they do at a blunt
/// trailing edge or an unmarked corner.
const MOST_EXCESS_BESIDE_GENTLE_TURNS: f64 = 0.15;
/// tan(25°/2). A turn of less than 25° is gentle, and it takes two in a row.
const GENTLE_HALF_TURN: f64 = 0.222;

/// A span that is farther from its chord than this many lengths of a neighbouring chord has been
/// pushed out by a small feature. The two limits below then apply.
const SMALL_FEATURE_RATIO: f64 = 2.0;
const MOST_HEIGHT_BESIDE_SMALL_FEATURE: f64 = 0.1;
const MOST_EXCESS_BESIDE_SMALL_FEATURE: f64 = 0.03;

/// A span that is this many times as long as the chords beside it was meant to be straight, like
/// the side between two fillets.
const LONG_SPAN_RATIO: f64 = 5.0;
/// Such a span overshoots above this height. Below it, no span is worth measuring.
const MOST_HEIGHT_OF_LONG_SPAN: f64 = 0.01;

/// The spans of `curve` that overshoot, each with its distance from its chord.
pub(crate) fn find(knots: &Knots, curve: &Path) -> Vec<(usize, f64)> {
    let mut overshoots = Vec::new();
    for stretch in knots.stretches() {
        overshoots.extend(parallel::filter_map(stretch.count, |step| {
            let span = Neighbourhood {
                knots,
                stretch,
                step,
            };
            Some((stretch.span(step), span.overshoot(curve)?))
        }));
    }
    overshoots
}

/// The tangent of half the turn from one chord to the next, along the axis of that turn.
pub(crate) fn half_turn(before: DVec3, after: DVec3) -> DVec3 {
    let before = before.normalize();
    let after = after.normalize();
    2.0 * before.cross(after) / (before + after).length_squared()
}

/// The height that the half turns at a span's two ends suggest. An end of a stretch has no turn,
/// and with no turn at either end the result is infinite.
pub(crate) fn suggested(first: Option<DVec3>, second: Option<DVec3>) -> f64 {
    if let (Some(first), Some(second)) = (first, second)
        && first.dot(second) < 0.0
    {
        return 0.0;
    }
    let mut gentlest = f64::INFINITY;
    for half_turn in first.into_iter().chain(second) {
        gentlest = gentlest.min(half_turn.length());
    }
    0.25 * gentlest
}

/// One span, and the chords around it in its stretch.
struct Neighbourhood<'a> {
    knots: &'a Knots,
    stretch: Stretch,
    step: usize,
}

impl Neighbourhood<'_> {
    /// The span's distance from its chord, if it overshoots.
    fn overshoot(&self, curve: &Path) -> Option<f64> {
        let span = self.stretch.span(self.step);
        let Shape::Cubic { leave, arrive } = curve.nodes[span].shape else {
            return None;
        };
        let cubic = Cubic {
            start: DVec3::ZERO,
            end: self.knots.chord(span),
            leave: self.knots.space.project(leave),
            arrive: self.knots.space.project(arrive),
        };
        if is_nearly_straight(&cubic) {
            return None;
        }

        let chord = Line {
            start: cubic.start,
            end: cubic.end,
        };
        let length = cubic.end.length();
        let height = chord.distance_bound(&cubic) / length;
        let distance = height * length;
        (height > self.height_limit(length, distance)).then_some(distance)
    }

    /// The height above which the span overshoots, for its chord's `length` and its `distance` from
    /// it.
    fn height_limit(&self, length: f64, distance: f64) -> f64 {
        let neighbours = self.chord(-1).into_iter().chain(self.chord(1));
        let [shortest, longest] = numeric::range(neighbours.map(DVec3::length));
        if longest > 0.0 && length > LONG_SPAN_RATIO * longest {
            return MOST_HEIGHT_OF_LONG_SPAN;
        }

        let suggested = suggested(self.half_turn_after(-1), self.half_turn_after(0));
        if distance > SMALL_FEATURE_RATIO * shortest {
            MOST_HEIGHT_BESIDE_SMALL_FEATURE.min(suggested + MOST_EXCESS_BESIDE_SMALL_FEATURE)
        } else if self.is_beside_gentle_turns() {
            MOST_HEIGHT.min(suggested + MOST_EXCESS_BESIDE_GENTLE_TURNS)
        } else {
            MOST_HEIGHT.min(suggested + MOST_EXCESS)
        }
    }

    /// The chord that is `offset` spans from this one, if the stretch goes that far.
    fn chord(&self, offset: isize) -> Option<DVec3> {
        let topology = self.stretch.topology();
        let step = topology.step(self.stretch.count, self.step, offset)?;
        Some(self.knots.chord(self.stretch.span(step)))
    }

    /// The half turn at the far end of the chord at `offset`.
    fn half_turn_after(&self, offset: isize) -> Option<DVec3> {
        Some(half_turn(self.chord(offset)?, self.chord(offset + 1)?))
    }

    fn turns_gently_after(&self, offset: isize) -> bool {
        self.half_turn_after(offset)
            .is_some_and(|half_turn| half_turn.length() < GENTLE_HALF_TURN)
    }

    /// Whether two gentle turns in a row lead into the span, or out of it.
    fn is_beside_gentle_turns(&self) -> bool {
        (self.turns_gently_after(-1) && self.turns_gently_after(-2))
            || (self.turns_gently_after(0) && self.turns_gently_after(1))
    }
}

/// A quick test that rules out most spans. The cubic must start at the origin.
///
/// A cubic is at most three quarters as far from its chord as its control points are from the
/// chord's thirds. The offsets here are three times those distances, so it is within a quarter of
/// the larger.
fn is_nearly_straight(cubic: &Cubic) -> bool {
    let chord = cubic.end;
    let leave_offset_squared = (3.0 * cubic.leave).distance_squared(chord);
    let arrive_offset_squared = (3.0 * cubic.arrive).distance_squared(-chord);
    leave_offset_squared.max(arrive_offset_squared)
        <= (4.0 * MOST_HEIGHT_OF_LONG_SPAN).powi(2) * chord.length_squared()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn right_angles_suggest_a_quarter_unless_they_turn_opposite_ways() {
        let left = half_turn(DVec3::X, DVec3::Y);
        assert_eq!(left, DVec3::Z);
        assert_eq!(suggested(Some(left), Some(left)), 0.25);
        assert_eq!(suggested(Some(left), None), 0.25);
        assert_eq!(suggested(Some(left), Some(-left)), 0.0);
    }

    #[test]
    fn an_arch_among_points_in_a_line_overshoots() {
        let knots = Knots::through(&[[0.0, 0.0], [3.0, 0.0], [6.0, 0.0], [9.0, 0.0]]);
        let mut curve = knots.polyline();
        assert!(find(&knots, &curve).is_empty());

        // A symmetric cubic rises three quarters as high as its control points.
        curve.nodes[1].shape = Shape::Cubic {
            leave: DVec3::new(1.0, 2.0, 0.0),
            arrive: DVec3::new(-1.0, 2.0, 0.0),
        };
        let [(span, distance)] = find(&knots, &curve)[..] else {
            panic!("one span should overshoot");
        };
        assert_eq!(span, 1);
        assert!((distance - 1.5).abs() < 1e-12);
    }
}

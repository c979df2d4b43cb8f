//! Finding the breaks among some knots: the ends, the corners and the fixed directions.

use std::f64::consts::PI;

use super::list::{Break, Knots};
use crate::diagnostic::NodeError;
use crate::fit::{Direction, Hint};
use crate::geometry::{DVec3, angle};
use crate::parallel;

/// The turn in degrees beyond which a point is a corner. An airfoil's nose stays below it, and its
/// tail does not.
pub(crate) const DEFAULT_CORNER: f64 = 120.0;

/// Angles that differ by less than this many radians are the same, so that rotating the points
/// cannot tip a comparison.
const SAME_ANGLE: f64 = 1e-9;

/// Two chords turn right back if the sum of their unit vectors is shorter than this.
const REVERSAL: f64 = 1e-6;

/// What the user has said about one knot.
pub(super) struct KnotHint {
    pub(super) knot: usize,
    pub(super) hint: Hint,
}

/// Fills in the breaks and the cusp of `knots`. `hints` are in order, and `corner` is in radians.
pub(super) fn find(knots: &mut Knots, hints: &[KnotHint], corner: f64) -> Result<(), NodeError> {
    let corner_cosine = (corner + SAME_ANGLE).min(PI).cos();

    // Most knots are ruled out on all the cores.
    let candidates = parallel::filter_map(knots.distinct_count(), |knot| {
        let hint = hint_for(knots, hints, knot);
        let is_plain = knots.is_inner(knot) && is_plainly_smooth(knots, knot, hint, corner_cosine);
        (!is_plain).then_some(knot)
    });

    for knot in candidates {
        let hint = hint_for(knots, hints, knot);
        if knots.is_inner(knot) {
            add_inner_break(knots, knot, hint, corner_cosine)?;
        } else {
            knots.breaks.push(corner_break(knot, hint));
        }
    }
    Ok(())
}

#[inline]
fn hint_for(knots: &Knots, hints: &[KnotHint], knot: usize) -> Hint {
    if knots.closed && knot == 0 {
        hint_at_seam(hints, knots.span_count())
    } else {
        hint_at(hints, knot)
    }
}

fn hint_at(hints: &[KnotHint], knot: usize) -> Hint {
    match hints.binary_search_by_key(&knot, |entry| entry.knot) {
        Ok(index) => hints[index].hint,
        Err(_) => Hint::default(),
    }
}

/// The curve arrives at the seam as the last knot says, and leaves it as the first says.
fn hint_at_seam(hints: &[KnotHint], last_knot: usize) -> Hint {
    let first = hint_at(hints, 0);
    let last = hint_at(hints, last_knot);
    Hint {
        corner: last.merged(first).corner,
        arrive: last.arrive,
        leave: first.leave,
    }
}

fn corner_break(knot: usize, hint: Hint) -> Break {
    Break {
        knot,
        is_corner: true,
        arrive: hint.arrive,
        leave: hint.leave,
    }
}

/// A quick test that settles most knots without a square root: there is no hint that makes a
/// break, the turn is less than a right angle, and a corner needs more than that.
fn is_plainly_smooth(knots: &Knots, knot: usize, hint: Hint, corner_cosine: f64) -> bool {
    corner_cosine <= 0.0
        && knot > 0
        && hint.corner != Some(true)
        && !hint.has_direction()
        && knots.chord_before(knot).dot(knots.chord(knot)) > 0.0
}

/// Adds the break, if there is one, at a knot where two spans meet.
fn add_inner_break(
    knots: &mut Knots,
    knot: usize,
    hint: Hint,
    corner_cosine: f64,
) -> Result<(), NodeError> {
    let before = knots.chord_before(knot).normalize();
    let after = knots.chord(knot).normalize();

    // The user's word on a corner overrides the geometry.
    let has_two_directions = directions_differ(hint, before, after);
    let is_sharp = before.dot(after).max(-1.0) < corner_cosine;
    if hint.corner.unwrap_or(has_two_directions || is_sharp) {
        knots.breaks.push(corner_break(knot, hint));
        return Ok(());
    }

    // The curve is to be smooth here. A cusp is only noted, since Akima's fit can make one.
    if has_two_directions {
        return Err(knots.cannot_be_smooth(knot));
    }
    let bisector = before + after;
    if bisector.length() < REVERSAL {
        knots.cusp.get_or_insert(knot);
    }

    // A direction that is given for either side holds for both.
    if let Some(given) = hint.leave.or(hint.arrive) {
        let heading = Direction::Heading(given.along(bisector.truncate()));
        knots.breaks.push(Break {
            knot,
            is_corner: false,
            arrive: Some(heading),
            leave: Some(heading),
        });
    }
    Ok(())
}

/// Whether a hint has the curve arrive in one direction and leave in another. `before` and `after`
/// are the chords on the two sides.
fn directions_differ(hint: Hint, before: DVec3, after: DVec3) -> bool {
    let (Some(arrive), Some(leave)) = (hint.arrive, hint.leave) else {
        return false;
    };
    let arrive = arrive.along(before.truncate());
    let leave = leave.along(after.truncate());
    angle::turn(arrive, leave).abs() > SAME_ANGLE
}

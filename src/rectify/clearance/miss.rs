//! How far the facets between some rings are from the offset surface.

use super::field::Field;
use crate::diagnostic::{Message, Remedy, brief};
use crate::geometry::{DVec2, polygon};
use crate::loft::RingStack;
use crate::parallel;
use crate::rectify::solid::Level;

/// An error of this share of the clearance is too large. That is 0.21 mm of 6.
const NOTABLE_SHARE: f64 = 0.035;
/// But the limit is kept between so many tolerances. On a shank, those are 0.1 and 0.15 mm.
const NOTABLE_TOLERANCES: [f64; 2] = [3.0, 5.0];
/// The share of the limit that added points aim at, so that one retry is enough.
const AIMED_SHARE: f64 = 0.8;
/// The parts of a side whose ends are measured, if its middle leaves it in doubt.
const PARTS_OF_SIDE: u32 = 16;
/// A facet's error is put down to its rings if the side of one has this share of it.
const RINGS_SHARE: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// The side of a ring cuts across a crease. More points mend that.
    FewPoints,
    /// Two rings are right, but unlike, however near they are. That is so where one of several
    /// islands stands for them all, at a bumpy end.
    UnlikeRings,
}

/// A facet that is notably off the offset surface.
#[derive(Clone, Copy)]
pub(super) struct Miss {
    pub(super) cause: Cause,
    error: f64,
    z: f64,
}

impl Miss {
    /// The points round a ring that would mend it, if it has so many `points` now. Across a crease,
    /// the error goes as their spacing.
    pub(super) fn points_needed(self, field: &Field, points: usize) -> usize {
        let excess = self.error / (AIMED_SHARE * limit(field));
        (excess * points as f64).ceil() as usize
    }

    pub(super) fn warning(self) -> Message {
        let place = format!(
            "the clearance is out by {} near z = {}",
            brief(self.error),
            brief(self.z)
        );
        match self.cause {
            Cause::FewPoints => Message::new(
                format!("{place}, where the rings cut across a bend"),
                Remedy::RaisePointsAround,
            ),
            Cause::UnlikeRings => Message::from(format!(
                "{place}, where the shape changes too suddenly for rings to follow; smooth it \
                 there, trim it off, or allow for it"
            )),
        }
    }
}

/// The greatest error that is not notable.
fn limit(field: &Field) -> f64 {
    let [least, most] = NOTABLE_TOLERANCES.map(|count| count * field.tolerance);
    (NOTABLE_SHARE * field.clearance.abs()).max(least).min(most)
}

/// The worst miss of each cause that has one, within the range of z that is kept by any `trim`.
pub(super) fn worst_misses(field: &Field, stack: &RingStack, trim: Option<[f64; 2]>) -> Vec<Miss> {
    let [from, to] = trim.unwrap_or(stack.ends());
    let gaps = (1..stack.rings.len()).map(|upper| [stack.level(upper - 1), stack.level(upper)]);
    let kept = gaps.filter(|[lower, upper]| upper.z > from && lower.z < to);
    let misses = parallel::map(kept, |gap| misses_in_gap(field, gap));

    let worst_of = |cause: Cause| {
        let misses = misses.iter().flatten().filter(|miss| miss.cause == cause);
        misses.max_by(|a, b| a.error.total_cmp(&b.error)).copied()
    };
    let causes = [Cause::FewPoints, Cause::UnlikeRings];
    causes.into_iter().filter_map(worst_of).collect()
}

fn misses_in_gap(field: &Field, [lower, upper]: [Level; 2]) -> Vec<Miss> {
    let z = lower.z.midpoint(upper.z);
    let [at_lower, at_middle, at_upper] = [lower.z, z, upper.z].map(|z| field.at_height(z));
    let limit = limit(field);

    let mut misses = Vec::new();
    for (below, above) in polygon::sides(lower.ring).zip(polygon::sides(upper.ring)) {
        let across = [0, 1].map(|end| below[end].midpoint(above[end]));
        // Wherever a crease meets a side, the side's middle has half of its error or more.
        if at_middle(across[0].midpoint(across[1])).abs() <= 0.5 * limit {
            continue;
        }
        let rings_error = greatest_error(&at_lower, below).max(greatest_error(&at_upper, above));
        let error = greatest_error(&at_middle, across).max(rings_error);
        if error <= limit {
            continue;
        }
        let cause = if rings_error >= RINGS_SHARE * error {
            Cause::FewPoints
        } else {
            Cause::UnlikeRings
        };
        misses.push(Miss { cause, error, z });
    }
    misses
}

fn greatest_error(error_at: impl Fn(DVec2) -> f64, [from, to]: [DVec2; 2]) -> f64 {
    let shares = (0..=PARTS_OF_SIDE).map(|part| f64::from(part) / f64::from(PARTS_OF_SIDE));
    let errors = shares.map(|share| error_at(from.lerp(to, share)).abs());
    errors.fold(0.0, f64::max)
}

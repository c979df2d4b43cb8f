//! How far the facets between some rings are from the offset surface.

use super::field::Field;
use crate::diagnostic::{Message, Remedy, brief};
use crate::geometry::{DVec2, polygon};
use crate::loft::RingStack;
use crate::parallel;

/// An error of this many tolerances is too large. That is about 0.15 mm on a shank, and 0.22 mm on
/// a thigh.
const NOTABLE_ERROR: f64 = 5.0;
/// The error that added points aim at, in tolerances. It is less, so that one try is enough.
const AIMED_ERROR: f64 = 4.0;
/// A facet's error is put down to its rings if the side of one has this share of it.
const RINGS_SHARE: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// The side of a ring cuts across a crease. More points mend that.
    FewPoints,
    /// Two rings are right, but unlike, however near they are. That is so where one of several
    /// islands stands for them all.
    UnlikeRings,
}

/// A facet whose middle is notably off the offset surface.
#[derive(Clone, Copy)]
pub(super) struct Miss {
    pub(super) cause: Cause,
    error: f64,
    z: f64,
}

impl Miss {
    /// The points round a ring that would mend it, which are a quarter more at least. Across a
    /// crease, the error goes as their spacing.
    pub(super) fn points_needed(self, field: &Field) -> usize {
        let excess = self.error / (AIMED_ERROR * field.tolerance);
        (excess * field.points_around as f64).ceil() as usize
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
                "{place}, where the surface is too level and bumpy for rings to follow; smooth the \
                 shape there, or allow for it"
            )),
        }
    }
}

/// The worst miss of each cause that has one.
pub(super) fn worst_misses(field: &Field, stack: &RingStack) -> Vec<Miss> {
    let gaps = parallel::map(1..stack.rings.len(), |upper| {
        misses_in_gap(field, stack, upper)
    });
    let worst_of = |cause: Cause| {
        let misses = gaps.iter().flatten().filter(|miss| miss.cause == cause);
        misses.max_by(|a, b| a.error.total_cmp(&b.error)).copied()
    };
    let causes = [Cause::FewPoints, Cause::UnlikeRings];
    causes.into_iter().filter_map(worst_of).collect()
}

/// Those between the ring numbered `upper` and the one below.
fn misses_in_gap(field: &Field, stack: &RingStack, upper: usize) -> Vec<Miss> {
    let [lower, upper] = [stack.level(upper - 1), stack.level(upper)];
    let z = lower.z.midpoint(upper.z);
    let [at_lower, at_middle, at_upper] = [lower.z, z, upper.z].map(|z| field.at_height(z));

    let mut misses = Vec::new();
    for (below, above) in middles_of_sides(lower.ring).zip(middles_of_sides(upper.ring)) {
        let error = at_middle(below.midpoint(above)).abs();
        if error <= NOTABLE_ERROR * field.tolerance {
            continue;
        }
        let rings_error = at_lower(below).abs().max(at_upper(above).abs());
        let cause = if rings_error >= RINGS_SHARE * error {
            Cause::FewPoints
        } else {
            Cause::UnlikeRings
        };
        misses.push(Miss { cause, error, z });
    }
    misses
}

fn middles_of_sides(ring: &[DVec2]) -> impl Iterator<Item = DVec2> {
    polygon::sides(ring).map(|[from, to]| from.midpoint(to))
}

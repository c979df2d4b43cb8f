//! A true offset: the surface that is one distance from a solid, outside it or inside.
//!
//! It is a level set of the signed distance to the solid's triangles. Each new ring is a
//! [`contour`] of that [`field`], so hollows fill and ridges vanish with no folds to mend. Rings
//! are added until straight lines between them keep a tolerance. The cost is about four thousand
//! nearest-point searches a ring.
//!
//! The result must be one ring at each height. Where it is not, that is an error. Evenly spaced
//! points cut across a sharp crease, so the result is measured for a [`miss`]. It is then made
//! again with more points, or else gets a warning.

mod contour;
mod field;
mod miss;
mod slicer;
mod stack;

use super::PointsAround;
use crate::diagnostic::{Message, brief};
use crate::geometry::{Mesh, MeshIndex};
use crate::loft::RingStack;
use field::Field;
use miss::{Cause, Miss};
use slicer::Slicer;

/// Points are added up to this many in a ring, which keeps a right angle of a compact shape.
const MOST_POINTS_AROUND: usize = 1440;
/// The first retry has more points, and the second a finer grid too.
const MOST_RETRIES: u32 = 2;
/// An end that draws back by this many times the clearance gets a warning. The tip of a cone does
/// so if its sides are within 20° of its axis.
const NOTABLE_RETREAT: f64 = 3.0;

/// The surface that is one distance from a solid.
#[derive(Clone, Copy)]
pub(super) struct Clearance {
    /// How far it is outside, or inside if this is negative.
    pub(super) distance: f64,
    /// It goes round the bottom and the top if they have caps. Any other end is a rim, and keeps
    /// its height.
    pub(super) caps: [bool; 2],
    pub(super) points_around: PointsAround,
    /// The range of z that will be kept. A miss beyond it does not count.
    pub(super) trim: Option<[f64; 2]>,
}

impl Clearance {
    pub(super) fn apply(
        self,
        solid: &RingStack,
        warnings: &mut Vec<Message>,
    ) -> Result<RingStack, Message> {
        let mut rings = Vec::with_capacity(solid.rings.len());
        for (ring, &z) in solid.rings.iter().zip(&solid.heights) {
            rings.push(ring.iter().map(|point| point.extend(z)).collect());
        }
        let mesh = Mesh::tube(&rings);
        let field = Field {
            solid,
            index: MeshIndex::new(&mesh).with_discs(),
            caps: self.caps,
            clearance: self.distance,
            tolerance: solid.tolerance(self.distance.max(0.0)),
        };

        let (result, misses) = self.best_rings(&field)?;
        warnings.extend(retreat_warnings(&field, &result));
        warnings.extend(misses.into_iter().map(Miss::warning));
        Ok(result)
    }

    /// The rings, and the misses that no added points have mended.
    fn best_rings(self, field: &Field) -> Result<(RingStack, Vec<Miss>), Message> {
        let mut slicer = Slicer::new(field, field.solid.rings[0].len());
        let mut retries = 0;
        loop {
            let rings = stack::rings(&slicer)?;
            let misses = miss::worst_misses(field, &rings, self.trim);
            let may_retry = self.points_around == PointsAround::AtLeast
                && field.solid.rings[0].len() < MOST_POINTS_AROUND
                && retries < MOST_RETRIES;
            let crease = misses.iter().find(|miss| miss.cause == Cause::FewPoints);
            let Some(crease) = crease.filter(|_| may_retry) else {
                return Ok((rings, misses));
            };

            let points = crease.points_needed(field, slicer.points_around);
            slicer.points_around = points.min(MOST_POINTS_AROUND);
            if retries > 0 {
                // More points were not enough, so the grid may have missed a slot.
                slicer = Slicer::new(field, slicer.points_around);
            }
            retries += 1;
        }
    }
}

/// A warning for each end that an inward offset has taken much off.
fn retreat_warnings(field: &Field, result: &RingStack) -> Vec<Message> {
    let mut warnings = Vec::new();
    for (before, after) in field.solid.ends().into_iter().zip(result.ends()) {
        if (after - before).abs() > NOTABLE_RETREAT * field.clearance.abs() + field.tolerance {
            warnings.push(Message::from(format!(
                "a clearance of {} leaves nothing of the shape from z = {} to {}, where it is too \
                 thin; give one that is nearer to 0 to keep more",
                brief(field.clearance),
                brief(before),
                brief(after)
            )));
        }
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rectify::solid::pyramid;

    #[test]
    fn the_tip_of_a_pyramid_draws_back_to_the_centre_of_the_ball_that_fits_it() {
        // Each face is x + y = z, so a point of the axis is z/√3 from it.
        let solid = pyramid(&[0.001, 5.0, 10.0]);
        let offset = |distance: f64| {
            let clearance = Clearance {
                distance,
                caps: [true, false],
                points_around: PointsAround::Exactly,
                trim: None,
            };
            clearance.apply(&solid, &mut Vec::new())
        };
        let inner = offset(-1.0).unwrap();
        let [low, high] = inner.ends();
        assert!((low - 3f64.sqrt()).abs() < 0.01, "{low}");
        assert_eq!(high, 10.0);

        let error = offset(-8.0).err();
        assert!(error.unwrap().text.contains("leaves nothing"));
    }
}

//! Changing a limb's shape into a socket's, as a prosthetist rectifies a cast.
//!
//! The changes are made to a loft's rings, always in this order:
//!
//! 1. [`volume`] scales them.
//! 2. [`grow`] moves them along their normals, all round and in each [`patch`].
//! 3. [`lengthen`] moves the lower ones along z.
//! 4. [`clearance`] puts new rings on a true offset of the result.
//! 5. The ends are trimmed.
//!
//! So every height that is given means the same place on the limb, whatever else is asked for.

mod clearance;
mod grow;
mod lengthen;
mod patch;
mod ring;
mod solid;
mod volume;

pub use lengthen::Lengthening;
pub use patch::Patch;
pub use volume::VolumeChange;

use crate::diagnostic::Message;
use crate::geometry::{Curve, DVec2, Line};
use crate::loft::{RingStack, Surface};
use clearance::Clearance;
use grow::Growth;
use solid::Level;

/// How the points of a changed ring compare with those of the surface's.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PointsAround {
    /// As many.
    Exactly,
    /// More, if the clearance needs them.
    AtLeast,
}

/// All the changes that are to be made to a surface.
#[derive(Clone, Copy)]
pub(crate) struct Rectification<'a> {
    pub(crate) volumes: &'a [VolumeChange],
    /// How far every ring moves outward.
    pub(crate) growth: f64,
    pub(crate) patches: &'a [Patch],
    pub(crate) lengthening: Option<Lengthening>,
    /// How far the surface moves outward.
    pub(crate) clearance: f64,
    /// The range of z that is kept.
    pub(crate) trim: Option<[f64; 2]>,
    pub(crate) points_around: PointsAround,
}

impl Rectification<'_> {
    pub(crate) fn changes_shape(self) -> bool {
        self.grows()
            || !self.volumes.is_empty()
            || self.lengthening.is_some()
            || self.clearance != 0.0
            || self.trim.is_some()
    }

    fn grows(self) -> bool {
        self.growth != 0.0 || !self.patches.is_empty()
    }

    /// The `stack` of rings of a `surface`, changed. It may add warnings.
    pub(crate) fn apply(
        self,
        surface: &Surface,
        mut stack: RingStack,
        warnings: &mut Vec<Message>,
    ) -> Result<RingStack, Message> {
        // The distal end is the lower one, unless only the upper one is closed.
        let [closed_bottom, closed_top] = stack.closed_ends(surface);
        let is_upside_down = closed_top && !closed_bottom;

        if self.clearance != 0.0 {
            let tolerance = stack.tolerance(0.0);
            stack = stack.refined(tolerance, |gap| Ok(halfway(surface, gap, tolerance)))?;
        }
        for change in self.volumes {
            change.add_rings(&mut stack, surface)?;
        }
        for patch in self.patches {
            stack = patch.with_rings(&stack, surface)?;
            warnings.extend(patch.warning(&surface.ring(patch.z)));
        }

        for change in self.volumes {
            stack = change.apply(&stack)?;
        }
        if self.grows() {
            let growth = Growth {
                all_round: self.growth,
                patches: self.patches,
            };
            growth.apply(&mut stack, surface)?;
        }
        if let Some(lengthening) = self.lengthening {
            if is_upside_down {
                return Err(Message::from(
                    "the closed end is at the top, and only a lower end can be lengthened; turn \
                     the shape over with `xform --scale 1,-1,-1`",
                ));
            }
            lengthening.check(surface.ends())?;
            for z in &mut stack.heights {
                *z = lengthening.moved(*z, surface.ends());
            }
        }
        if self.clearance != 0.0 {
            let clearance = Clearance {
                distance: self.clearance,
                caps: [!is_upside_down, closed_top],
                points_around: self.points_around,
                trim: self.trim,
            };
            stack = clearance.apply(&stack, warnings)?;
        }
        if let Some(range) = self.trim {
            stack = stack.trimmed(stack.overlap(range, "the trim")?);
        }
        Ok(stack)
    }

    /// Where a landmark's height goes, on a surface with these ends. `None` if it is trimmed off.
    pub(crate) fn moved_height(self, z: f64, ends: [f64; 2]) -> Option<f64> {
        let z = self.lengthening.map_or(z, |change| change.moved(z, ends));
        let is_kept = self.trim.is_none_or(|[from, to]| from <= z && z <= to);
        is_kept.then_some(z)
    }
}

/// The surface's ring halfway up a gap, if the surface is not within `tolerance` of straight lines
/// across it.
fn halfway(surface: &Surface, [lower, upper]: [Level; 2], tolerance: f64) -> Option<Vec<DVec2>> {
    let strays_at = |z: f64| {
        let mut points = surface.ring(z).into_iter().enumerate();
        points.any(|(at, point)| {
            let line = Line {
                start: lower.ring[at].extend(lower.z),
                end: upper.ring[at].extend(upper.z),
            };
            line.distance(point.extend(z)) > tolerance
        })
    };

    // The middle alone would miss a step, which crosses the lines there, and a ridge beside it. So
    // each of the surface's own cubic pieces is tried.
    let sections = surface.heights.iter().copied();
    let inner = sections.filter(|&z| lower.z < z && z < upper.z);
    let breaks: Vec<f64> = [lower.z]
        .into_iter()
        .chain(inner)
        .chain([upper.z])
        .collect();
    let strays = breaks.windows(2).any(|piece| {
        let shares = [0.25, 0.5, 0.75, 1.0].into_iter();
        shares
            .map(|share| piece[0] + share * (piece[1] - piece[0]))
            .any(strays_at)
    });
    strays.then(|| surface.ring(lower.z.midpoint(upper.z)))
}

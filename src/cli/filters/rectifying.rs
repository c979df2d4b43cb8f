//! `loft`'s changes of shape, and what becomes of a limb's side and landmarks.

use crate::cli::input::Input;
use crate::cli::{Lengthening, Loft, VolumeChange};
use crate::diagnostic::{LineError, brief, quoted};
use crate::rectify::{PointsAround, Rectification};
use crate::stream::Record;
use crate::stream::anatomy::Anatomy;

/// The settings of `loft` that turn a limb into a socket, beyond its growth and its patches.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Rectifying {
    /// The changes of volume, in their order.
    pub volumes: Vec<VolumeChange>,
    /// The change of length at the distal end.
    pub lengthening: Option<Lengthening>,
    /// How far the surface moves outward.
    pub clearance: f64,
    /// The range of z that is kept.
    pub trim: Option<[f64; 2]>,
}

impl Loft {
    pub(super) fn rectification(&self) -> Rectification<'_> {
        Rectification {
            volumes: &self.rectifying.volumes,
            growth: self.growth,
            patches: &self.patches,
            lengthening: self.rectifying.lengthening,
            clearance: self.rectifying.clearance,
            trim: self.rectifying.trim,
            points_around: match self.around {
                Some(_) => PointsAround::Exactly,
                None => PointsAround::AtLeast,
            },
        }
    }

    /// The side and the landmarks of the result, from those of the sections of a surface with these
    /// `ends`. It warns of each landmark that is lost.
    pub(super) fn anatomy(
        &self,
        records: &[Record],
        ends: [f64; 2],
        input: &Input,
    ) -> Result<Anatomy, LineError> {
        let mut anatomy = Anatomy::read(records, &input.columns())?;
        if self.lengthwise {
            // The curves are no sections, so no AOP file is made of them.
            return Ok(Anatomy::default());
        }
        if self.mean && !anatomy.marks.is_empty() {
            anatomy.marks.clear();
            let text = "the landmarks are left out, as a mean of limbs has none";
            input.warn(&records[0].warning(0, text));
        }

        for mut mark in std::mem::take(&mut anatomy.marks) {
            if let Some(z) = self.rectification().moved_height(mark.point.z, ends) {
                mark.point.z = z;
                anatomy.marks.push(mark);
            } else {
                let text = format!(
                    "the point of landmark {} at z = {} is trimmed off, and is left out",
                    quoted(mark.name.trim()),
                    brief(mark.point.z)
                );
                input.warn(&records[0].warning(0, text));
            }
        }
        Ok(anatomy)
    }
}

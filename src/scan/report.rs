//! The words for what was done to a scan, and for what is doubtful about the result.

use glam::{DAffine3, DQuat};

use super::align::Alignment;
use super::body::Pieces;
use super::extent::{Base, Ending};
use super::sections::{Farthest, Ring};
use crate::diagnostic::{Message, brief};
use crate::geometry::{DVec3, Path};

/// A part of the scan that is this many tolerances from the sections gets a warning.
const NOTABLE_MISS: f64 = 3.0;
/// A bridge that is wider than this fraction of the limb's size is a guess.
const NOTABLE_GAP: f64 = 0.1;
/// Two scans of one limb are within this fraction of its size of each other.
const NOTABLE_MISFIT: f64 = 0.02;

#[derive(Default)]
pub(crate) struct Report {
    pub(crate) notes: Vec<Message>,
    pub(crate) warnings: Vec<Message>,
}

impl Report {
    fn note(&mut self, text: String) {
        self.notes.push(text.into());
    }

    fn warn(&mut self, text: String) {
        self.warnings.push(text.into());
    }

    pub(super) fn strays(&mut self, pieces: &Pieces) {
        let (count, share) = pieces.strays();
        let what = match count {
            0 => return,
            1 => "1 stray piece".to_owned(),
            _ => format!("{count} stray pieces"),
        };
        let percent = brief(100.0 * share);
        self.note(format!(
            "one body is kept, without {what} of {percent} % of the area"
        ));
    }

    /// It has enough digits to take a landmark along.
    pub(super) fn motion(&mut self, motion: DAffine3) {
        let turn = DQuat::from_mat3(&motion.matrix3);
        let (pivot, angle) = (turn * turn.w.signum()).to_axis_angle();
        let degrees = (angle.to_degrees() * 1e3).round() / 1e3;
        let pivot = listed(pivot, 1e5);
        let shift = listed(motion.translation, 1e3);
        if degrees == 0.0 {
            self.note(format!("it is upright, and is moved by {shift}"));
        } else {
            self.note(format!(
                "it is turned by {degrees}° about {pivot}, and moved by {shift}"
            ));
        }
    }

    pub(super) fn alignment(&mut self, alignment: &Alignment, size: f64) {
        let misfit = alignment.misfit;
        let text = format!("once aligned, it is {misfit:.3} mm RMS from the other scan");
        if misfit > NOTABLE_MISFIT * size {
            self.warn(format!("{text}; check that both are of the same limb"));
        } else {
            self.note(text);
        }
        if alignment.is_ambiguous {
            let cause = "it fits the other scan as well at another turn about its axis";
            self.warn(format!(
                "{cause}; check by a landmark that both face the same way"
            ));
        }
    }

    /// `bottom` is the lowest z of the scan.
    pub(super) fn base(&mut self, base: &Base, bottom: f64) {
        let width = brief(base.section.width());
        match base.ending {
            Ending::Tip => {}
            Ending::Flat => self.note(format!(
                "its lower end is flat or open, {width} mm across, and gets no tip"
            )),
            Ending::MendedTip => self.warn(format!(
                "a hole at the tip is closed by a dome {width} mm across and {} mm deep; check \
                 the limb's length",
                brief(base.z - base.point.z)
            )),
            Ending::Torn => self.warn(format!(
                "its lower end is open and not level, and the lowest {} mm are left out; scan the \
                 tip too, if it has one",
                brief(base.z - bottom)
            )),
        }
    }

    pub(super) fn brim(&mut self, [low, high]: [f64; 2], tolerance: f64) {
        if high - low > NOTABLE_MISS * tolerance {
            self.warn(format!(
                "the brim is not level: it runs from z = {} to {}, and the sections end where it \
                 starts; scan higher up if you need more",
                brief(low),
                brief(high)
            ));
        }
    }

    pub(super) fn gaps(&mut self, rings: &[Ring], size: f64) {
        let bridged = rings.iter().filter(|ring| ring.widest_gap > 0.0);
        let count = bridged.clone().count();
        let Some(widest) = bridged.max_by(|a, b| a.widest_gap.total_cmp(&b.widest_gap)) else {
            return;
        };
        let text = format!(
            "holes are bridged in {count} of the sections, the widest over {} mm at z = {}",
            brief(widest.widest_gap),
            brief(widest.z())
        );
        if widest.widest_gap > NOTABLE_GAP * size {
            self.warn(format!(
                "{text}; the shape there is a guess, so check it or scan again"
            ));
        } else {
            self.note(text);
        }
    }

    /// There are at least two.
    pub(super) fn sections(&mut self, sections: &[Path], farthest: Farthest, tolerance: f64) {
        let count = sections.len();
        let [low, high] = [0, count - 1].map(|at| brief(sections[at].nodes[0].point.z));
        let distance = farthest.distance;
        self.note(format!(
            "{count} sections from z = {low} to {high} are within {distance:.3} mm of the scan"
        ));
        if distance > NOTABLE_MISS * tolerance {
            self.warn(format!("{}; check the shape there", miss(farthest)));
        }
    }
}

pub(super) fn miss(farthest: Farthest) -> String {
    format!(
        "at z = {} the scan is {} mm from the sections, which cannot follow a fold, a dimple or a \
         spike",
        brief(farthest.z),
        brief(farthest.distance)
    )
}

/// A vector as x,y,z, each rounded to a whole number of 1/`scale`.
fn listed(vector: DVec3, scale: f64) -> String {
    let DVec3 { x, y, z } = (vector * scale).round() / scale + 0.0; // −0 becomes 0
    format!("{x},{y},{z}")
}

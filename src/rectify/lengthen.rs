//! Moving the distal end down, or up.
//!
//! The rings keep their shapes, and only their heights change. The stretch is greatest halfway
//! between the end and the part that stays, and falls smoothly to nothing at both. So the end keeps
//! its form.

use super::solid::smooth_step;
use crate::diagnostic::{Message, brief};

/// Unless a height is given, this fraction of the length is stretched. On a limb that ends below
/// the knee, it leaves the knee's landmarks where they are.
const USUAL_FRACTION: f64 = 1.0 / 3.0;
/// A part may be shortened by this fraction of its length. At 8/15, its rings would meet.
const MOST_SHORTENING: f64 = 0.5;

/// A change of length at the lower end.
#[derive(Clone, Copy, Debug)]
pub struct Lengthening {
    distance: f64,
    /// Nothing above this z moves.
    fixed_from: Option<f64>,
}

impl Lengthening {
    /// The change for a distance, which a height may follow.
    pub fn new(numbers: &[f64]) -> Option<Self> {
        let (distance, fixed_from) = match *numbers {
            [distance] => (distance, None),
            [distance, z] => (distance, Some(z)),
            _ => return None,
        };
        Some(Self {
            distance,
            fixed_from,
        })
    }

    /// Where a height goes, on a solid with these ends.
    pub(super) fn moved(self, z: f64, ends: [f64; 2]) -> f64 {
        let fixed_from = self.fixed_from(ends);
        z - self.distance * smooth_step((fixed_from - z) / (fixed_from - ends[0]))
    }

    pub(super) fn check(self, [low, high]: [f64; 2]) -> Result<(), Message> {
        let fixed_from = self.fixed_from([low, high]);
        if fixed_from <= low || fixed_from > high {
            return Err(Message::from(format!(
                "the change of length is to end at z = {}, off the surface; give it a z above {} \
                 and up to {}",
                brief(fixed_from),
                brief(low),
                brief(high)
            )));
        }
        let most = MOST_SHORTENING * (fixed_from - low);
        if -self.distance > most {
            return Err(Message::from(format!(
                "the part below z = {} cannot be shortened by more than {}; shorten it less, or \
                 give a higher z after the distance",
                brief(fixed_from),
                brief(most)
            )));
        }
        Ok(())
    }

    fn fixed_from(self, [low, high]: [f64; 2]) -> f64 {
        self.fixed_from
            .unwrap_or(low + USUAL_FRACTION * (high - low))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_moves_all_the_way_and_the_upper_two_thirds_not_at_all() {
        let lengthening = Lengthening::new(&[10.0]).unwrap();
        let moved = [0.0, 15.0, 30.0, 90.0].map(|z| lengthening.moved(z, [0.0, 90.0]));
        assert_eq!(moved, [-10.0, 10.0, 30.0, 90.0]);
    }
}

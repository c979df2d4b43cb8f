//! How much of a program's cutting is below the top, which is all that can be checked.

use super::settings::Settings;
use super::stock::Z_SLACK;
use crate::diagnostic::{Message, Remedy};

/// How far the tool has been fed sideways above the top, level with it, and below it.
#[derive(Default)]
pub(super) struct Exposure {
    above: f64,
    level: f64,
    below: f64,
}

impl Exposure {
    /// Counts a feed whose lowest point is `height` above the top.
    pub(super) fn add(&mut self, length: f64, height: f64) {
        if height < -Z_SLACK {
            self.below += length;
        } else if height > Z_SLACK {
            self.above += length;
        } else {
            self.level += length;
        }
    }

    /// A program whose zero is the bed, or a rotary axis, would pass almost unchecked.
    pub(super) fn doubt_of_top(&self, settings: &Settings) -> Option<Message> {
        let finding = if self.above > self.below {
            "most of the cutting is above"
        } else if self.level > 0.0 && self.below == 0.0 {
            "all the cutting is at"
        } else {
            return None;
        };
        let top = settings.coordinate(settings.top);
        let cause = format!(
            "{finding} Z{top}, which is taken for the top of the stock, and so is not checked"
        );
        Some(Message::new(cause, Remedy::GiveTopOrLaser))
    }
}

//! What can be made to go wrong with the simulated Grbl.

use std::time::Duration;

use rustix::process::Signal;

use super::super::controller::Effects;
use super::{BRAKING, Grbl};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mishap {
    Error(u8),
    Alarm(u8),
    Reset,
    /// The operator holds the feed, and then presses the reset button.
    HoldAndReset,
    Unplug,
    Silence,
    LostOk,
    ExtraOk,
    Signal(Signal),
    /// No move ends from here on.
    Stall,
    /// The operator holds the feed for this long.
    Hold(Duration),
}

impl Mishap {
    pub(super) fn loses_the_line(self) -> bool {
        matches!(self, Self::Error(_) | Self::Alarm(_) | Self::Reset)
    }
}

impl Grbl {
    pub(super) fn suffer(&mut self, mishap: Mishap, effects: &mut Effects) {
        match mishap {
            Mishap::Error(code) => effects.say(&self.firmware.error(code)),
            Mishap::Alarm(code) => self.raise_alarm(code, effects),
            Mishap::Reset => self.restart(effects),
            Mishap::HoldAndReset => {
                self.hold = Some(self.now);
                self.reset_at = Some(self.now + 2 * BRAKING);
            }
            Mishap::Unplug => effects.unplug = true,
            Mishap::Silence => self.silent = true,
            Mishap::LostOk => {}
            Mishap::Stall => self.planner.pace = Duration::MAX,
            Mishap::ExtraOk => effects.say("ok"),
            Mishap::Signal(signal) => {
                effects.signal = Some(signal);
                // No move ends from here on, so the machine is moving when the sender reacts.
                self.planner.pace = Duration::MAX;
            }
            Mishap::Hold(time) => {
                self.hold = Some(self.now);
                self.resume_at = Some(self.now + time);
            }
        }
    }
}

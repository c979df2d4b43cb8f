//! The soft limits of Grbl and grblHAL, in machine coordinates.
//!
//! The rules are those of Grbl's system.c and grblHAL's machine_limits.c. FluidNC keeps its limits
//! in a file that the sender does not read.

use crate::send::controller::{Controller, Firmware};

const SOFT_LIMITS: u32 = 20;
const HARD_LIMITS: u32 = 21;
const HOMING: u32 = 22;
/// A bit for each axis that homes at its low end.
const HOMING_DIRECTIONS: u32 = 23;
const PULL_OFF: u32 = 27;
/// That of X. The other axes follow.
const TRAVEL: u32 = 130;
/// The bit of grblHAL's homing setting that makes home the machine's zero.
const ZERO_AT_HOME_BIT: usize = 3;

/// The least and the greatest coordinate that the controller allows an axis, if it has limits.
pub(super) fn range(controller: &Controller, axis: usize) -> Option<[f64; 2]> {
    let setting = |number| controller.settings.get(&number).copied().unwrap_or(0.0);
    let travel = setting(TRAVEL + axis as u32);
    if setting(SOFT_LIMITS) == 0.0 || travel <= 0.0 {
        return None;
    }

    let homes_low = has_bit(setting(HOMING_DIRECTIONS) as u32, axis);
    let (is_zero_at_home, margin) = match controller.firmware {
        Firmware::Grbl => (controller.options.contains('Z'), 0.0),
        // It does not tell on which side of zero it was built to work.
        Firmware::OldGrbl if homes_low => return Some([-travel, travel]),
        Firmware::OldGrbl => (false, 0.0),
        Firmware::GrblHal if has_bit(controller.homed?, axis) => {
            let has_switches = has_bit(setting(HARD_LIMITS) as u32, 0);
            let margin = if has_switches { setting(PULL_OFF) } else { 0.0 };
            (has_bit(setting(HOMING) as u32, ZERO_AT_HOME_BIT), margin)
        }
        _ => return None,
    };
    Some(match (is_zero_at_home, homes_low) {
        (true, true) => [0.0, travel - margin],
        (true, false) => [margin - travel, 0.0],
        (false, _) => [margin - travel, 0.0 - margin],
    })
}

fn has_bit(bits: u32, index: usize) -> bool {
    bits >> index & 1 == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn controller(firmware: Firmware, settings: &[(u32, f64)]) -> Controller {
        let mut controller = Controller {
            firmware,
            settings: [(20, 1.0), (27, 2.0), (130, 200.0)].into(),
            ..Controller::default()
        };
        controller.settings.extend(settings.iter().copied());
        controller
    }

    #[test]
    fn grbl_works_below_zero_unless_it_is_built_to_count_from_home() {
        let mut grbl = controller(Firmware::Grbl, &[(23, 1.0)]);
        assert_eq!(range(&grbl, 0), Some([-200.0, 0.0]));
        grbl.options = "VZ".into();
        assert_eq!(range(&grbl, 0), Some([0.0, 200.0]));
        assert_eq!(range(&controller(Firmware::Grbl, &[(20, 0.0)]), 0), None);
    }

    #[test]
    fn grblhal_limits_only_homed_axes_and_keeps_clear_of_their_switches() {
        let mut hal = controller(Firmware::GrblHal, &[(21, 1.0)]);
        hal.homed = Some(0b110);
        assert_eq!(range(&hal, 0), None);
        hal.homed = Some(0b111);
        assert_eq!(range(&hal, 0), Some([-198.0, -2.0]));
    }
}

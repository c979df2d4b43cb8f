//! What each G code means.

use super::arc::Direction;
use super::axes::Plane;
use super::cycles::Cycle;
use super::state::{DistanceMode, FeedMode, Motion, Retract};
use super::unfollowed::Unfollowed;
use crate::gcode::Units;

/// A code that takes the line's axis words away from the motion.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NonModal {
    Dwell,
    /// G10.
    SetTable,
    /// G28 and G30.
    Home,
    /// G43.1.
    GiveToolLength,
    /// G52.
    SetLocalOrigin,
    /// G92.
    SetPosition,
    /// G92.1 and G92.2.
    ClearLocalOrigin,
    /// It moves nothing, and any axis words only say which axes it is for.
    Setting,
}

pub(super) enum GCode {
    Motion(Motion),
    Cycle(Cycle),
    CancelCycle,
    Plane(Plane),
    Units(Units),
    Distance(DistanceMode),
    ArcCentres(DistanceMode),
    Feed(FeedMode),
    Retract(Retract),
    /// From 1 for G54.
    WorkSystem(u32),
    ExtendedWorkSystem,
    ToolLengthFromTable,
    ToolLengthOff,
    /// G53.
    MachineCoordinates,
    NonModal(NonModal),
    /// It does not change the programmed path.
    NoEffect,
}

impl GCode {
    /// `number` is the value of a G word.
    pub(super) fn new(number: f64) -> Result<Self, Unfollowed> {
        // Some codes have a decimal, so G90.1 is 901 here, and G1 is 10.
        let tenths = (10.0 * number) as u32;
        if f64::from(tenths) != 10.0 * number {
            return Err(Unfollowed::UnknownCode('G', number));
        }
        Ok(match tenths {
            0 => Self::Motion(Motion::Rapid),
            10 => Self::Motion(Motion::Line),
            20 => Self::Motion(Motion::Arc(Direction::Clockwise)),
            30 => Self::Motion(Motion::Arc(Direction::CounterClockwise)),
            382..=385 => Self::Motion(Motion::Probe),
            730 => Self::Cycle(Cycle::BreakChips),
            740 | 840 => Self::Cycle(Cycle::Tap),
            800 => Self::CancelCycle,
            810 => Self::Cycle(Cycle::Drill),
            820 => Self::Cycle(Cycle::DrillAndDwell),
            830 => Self::Cycle(Cycle::Peck),
            850 => Self::Cycle(Cycle::Ream),
            860 => Self::Cycle(Cycle::Bore),
            890 => Self::Cycle(Cycle::ReamAndDwell),
            170 => Self::Plane(Plane::Xy),
            180 => Self::Plane(Plane::Zx),
            190 => Self::Plane(Plane::Yz),
            200 => Self::Units(Units::Inches),
            210 => Self::Units(Units::Millimetres),
            900 => Self::Distance(DistanceMode::Absolute),
            910 => Self::Distance(DistanceMode::Incremental),
            901 => Self::ArcCentres(DistanceMode::Absolute),
            911 => Self::ArcCentres(DistanceMode::Incremental),
            930 => Self::Feed(FeedMode::InverseTime),
            940 => Self::Feed(FeedMode::PerMinute),
            950 => Self::Feed(FeedMode::PerRevolution),
            980 => Self::Retract(Retract::InitialLevel),
            990 => Self::Retract(Retract::RLevel),
            540 | 550 | 560 | 570 | 580 | 590 => Self::WorkSystem(tenths / 10 - 53),
            591..=593 => Self::WorkSystem(tenths - 584),
            541 | 1540 => Self::ExtendedWorkSystem,
            430 => Self::ToolLengthFromTable,
            490 => Self::ToolLengthOff,
            530 => Self::MachineCoordinates,
            40 => Self::NonModal(NonModal::Dwell),
            100 => Self::NonModal(NonModal::SetTable),
            280 | 300 => Self::NonModal(NonModal::Home),
            431 => Self::NonModal(NonModal::GiveToolLength),
            520 => Self::NonModal(NonModal::SetLocalOrigin),
            920 => Self::NonModal(NonModal::SetPosition),
            921 | 922 => Self::NonModal(NonModal::ClearLocalOrigin),
            // Storing a home, an end of mirroring, and Haas's smoothing.
            281 | 301 | 501 | 1870 => Self::NonModal(NonModal::Setting),
            // Exact stops, blending, and the codes that turn off what cannot be followed.
            80 | 90 | 150 | 400 | 500 | 610 | 611 | 640 | 690 | 970 => Self::NoEffect,
            410 | 411 | 420 | 421 => return Err(Unfollowed::CutterCompensation),
            70 | 160 | 510 | 511 | 680 | 682 => return Err(Unfollowed::Transformation(number)),
            650 | 660 => return Err(Unfollowed::Subprogram),
            _ => return Err(Unfollowed::UnknownCode('G', number)),
        })
    }

    /// A line may have only one code of a group.
    pub(super) fn group(&self) -> Option<usize> {
        match self {
            Self::Motion(_) | Self::Cycle(_) => Some(0),
            Self::Plane(_) => Some(1),
            Self::Units(_) => Some(2),
            Self::Distance(_) => Some(3),
            Self::NonModal(_) => Some(4),
            _ => None,
        }
    }
}

/// How many values [`GCode::group`] has.
pub(super) const GROUP_COUNT: usize = 5;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_is_no_code_is_not_taken_for_a_near_one() {
        for number in [-1.0, -0.04, 0.04, 1.01, 54.5, 1e11] {
            assert!(GCode::new(number).is_err(), "{number}");
        }
        for number in [38.2, 38.3, 43.1, 59.1, 59.3, 61.1, 90.1, 91.1, 92.1, 92.2] {
            assert!(GCode::new(number).is_ok(), "{number}");
        }
    }
}

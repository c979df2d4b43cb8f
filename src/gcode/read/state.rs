//! What a controller remembers from one line to the next.

use super::arc::Direction;
use super::axes::{AXIS_COUNT, Coordinates, Plane};
use super::cycles::{Cycle, CycleWords};
use super::offsets::Offsets;
use crate::gcode::Units;

/// What a line does with its axis words, outside a drilling cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Motion {
    Rapid,
    Line,
    Arc(Direction),
    Probe,
}

/// What coordinates are measured from: the origin, or where the tool is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DistanceMode {
    Absolute,
    Incremental,
}

/// What an F word gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FeedMode {
    /// G94: a distance a minute.
    PerMinute,
    /// G93: moves a minute.
    InverseTime,
    /// G95: a distance for each turn of the spindle.
    PerRevolution,
}

/// Where a drilling cycle leaves the tool.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Retract {
    /// G98: as high as it was before the first hole.
    InitialLevel,
    /// G99.
    RLevel,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Spindle {
    /// `None` while it is stopped. M3 is clockwise.
    pub(crate) direction: Option<Direction>,
    /// The last S word.
    pub(crate) speed: Option<f64>,
}

impl Spindle {
    /// One whose speed is never given may be set by hand, so it counts.
    pub(crate) fn is_on(self) -> bool {
        self.direction.is_some() && self.speed != Some(0.0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Coolant {
    /// M7.
    pub(crate) mist: bool,
    /// M8.
    pub(crate) flood: bool,
}

/// The length that is allowed for the tool. Positions are the tip's, whatever it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ToolLength {
    /// G49.
    Off,
    /// G43, with its H word.
    FromTable(Option<u32>),
    /// G43.1, in millimetres along Z.
    Given(f64),
}

/// Lengths are in millimetres, whatever the program's unit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    /// In the fixed frame. An axis is `None` until the program has said where it is.
    pub(crate) position: Coordinates,
    pub(crate) offsets: Offsets,
    pub(crate) units: Units,
    pub(crate) plane: Plane,
    pub(crate) distance: DistanceMode,
    /// G90.1 or G91.1.
    pub(crate) arc_centres: DistanceMode,
    pub(crate) motion: Motion,
    /// While there is one, it takes the place of the motion.
    pub(crate) cycle: Option<Cycle>,
    pub(crate) retract: Retract,
    pub(crate) feed_mode: FeedMode,
    /// In the feed mode's own measure, or 0 if there is none.
    pub(crate) feed: f64,
    pub(crate) spindle: Spindle,
    pub(crate) coolant: Coolant,
    /// The last T word.
    pub(crate) selected_tool: Option<u32>,
    /// The tool that the last M6 put in the spindle.
    pub(crate) tool: Option<u32>,
    pub(crate) tool_length: ToolLength,
    pub(super) cycle_words: CycleWords,
}

impl State {
    pub(super) fn new(units: Units) -> Self {
        Self {
            position: [None; AXIS_COUNT],
            offsets: Offsets::default(),
            units,
            plane: Plane::Xy,
            distance: DistanceMode::Absolute,
            arc_centres: DistanceMode::Incremental,
            motion: Motion::Rapid,
            cycle: None,
            retract: Retract::InitialLevel,
            feed_mode: FeedMode::PerMinute,
            feed: 0.0,
            spindle: Spindle::default(),
            coolant: Coolant::default(),
            selected_tool: None,
            tool: None,
            tool_length: ToolLength::Off,
            cycle_words: CycleWords::default(),
        }
    }

    /// Millimetres in the program's unit.
    pub(crate) fn unit(&self) -> f64 {
        match self.units {
            Units::Millimetres => 1.0,
            Units::Inches => 25.4,
        }
    }

    /// The position as the program would now write it, but in millimetres.
    pub(crate) fn program_position(&self) -> Coordinates {
        std::array::from_fn(|axis| Some(self.position[axis]? - self.offsets.origin(axis)))
    }
}

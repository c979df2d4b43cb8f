//! The lines that bring a machine to the state that a program has at one of its lines.
//!
//! The tool rises, moves over, starts the spindle, waits, and feeds straight down. That is through
//! what the program has already cut, unless its cutter reaches under the work.

use super::modal::word;
use super::outline::{Outline, SAME_HEIGHT};
use super::tracker::{Tracker, UnknownHeight};
use crate::gcode::Units;
use crate::gcode::read::{
    AXIS_LETTERS, Direction, DistanceMode, FeedMode, Motion, Plane, Retract, State, ToolLength,
    Words, WorkSystem, Z, is_rotary,
};
use crate::send::error::{ProgramError, ProgramWarning};
use crate::send::spool::Block;

/// In seconds, for a program that gives its spindle no time. Grbl waits as long after a door has
/// been closed.
const SPIN_UP: f64 = 4.0;

pub(in crate::send) struct Resumption {
    line: u64,
    changes_tool: bool,
    /// As it is at the start of the line.
    tracker: Tracker,
    outline: Outline,
}

impl Resumption {
    /// `first` is the first block that is to be sent.
    pub(super) fn new(first: &Block, tracker: Tracker, outline: Outline) -> Self {
        Self {
            line: first.line,
            changes_tool: Words::new(&first.code).has('M', &[0.0, 6.0]),
            tracker,
            outline,
        }
    }

    pub(in crate::send) fn line(&self) -> u64 {
        self.line
    }

    /// What the sender takes on trust.
    pub(in crate::send) fn warnings(&self) -> Vec<ProgramWarning> {
        let mut warnings = Vec::new();
        if let Some(line) = self.outline.origin_line {
            let text = format!(
                "the program moves its origin here, and the controller is taken to have the origin \
                 of line {}; that is so after a stop which named that line, and else you must \
                 set it",
                self.line
            );
            warnings.push(ProgramWarning::new(line, text));
        }
        let state = self.tracker.state();
        if let Some(tool) = state.tool.or(state.selected_tool)
            && self.outline.has_several_tools
            && !self.changes_tool
        {
            let text = format!(
                "tool {tool} is taken to be in the spindle; if it is not, resume at the line that \
                 changes to it"
            );
            warnings.push(ProgramWarning::new(self.line, text));
        }
        warnings
    }

    /// Gives a line of the program what it would have taken from those that are left out.
    pub(in crate::send) fn complete(&mut self, block: &mut Block) -> Result<(), ProgramError> {
        let completed = self.tracker.modal.complete(&mut block.code);
        completed.map_err(|message| ProgramError::new(block.line, message))
    }

    /// The first lines of the approach, which say what its coordinates mean.
    pub(in crate::send) fn set_up(&self) -> Vec<String> {
        let state = self.tracker.state();
        let mut lines = Vec::new();
        // A spindle that the program leaves alone is the operator's.
        if self.outline.switches_spindle {
            lines.push("M5".to_owned());
        }
        if let (None, UnknownHeight::Parked(code)) =
            (state.position[Z], &self.tracker.unknown_height)
        {
            lines.push(code.clone());
        }
        let units = match state.units {
            Units::Millimetres => "G21",
            Units::Inches => "G20",
        };
        let system = state.offsets.system().map(system_code).unwrap_or_default();
        lines.push(format!("{units}G90G94{system}"));
        lines.extend(state.selected_tool.map(|tool| format!("T{tool}")));
        if self.tracker.has_set_tool_length {
            lines.push(self.tool_length());
        }
        lines
    }

    /// The rest of the approach, for a tool that is now at this `height`, as the program counts it.
    pub(in crate::send) fn moves(&self, height: Option<f64>) -> Vec<String> {
        let mut lines = Vec::new();
        let Some([safe, end]) = self.heights() else {
            lines.extend(self.first_rise(height));
            lines.extend(self.move_over());
            lines.extend(self.start_spindle(None));
            lines.push(modes(self.tracker.state()));
            return lines;
        };

        let to_safe_height = format!("G0{}", self.length('Z', safe));
        if height.is_some_and(|height| height > safe) {
            lines.extend(self.move_over());
            lines.push(to_safe_height);
        } else {
            lines.push(to_safe_height);
            lines.extend(self.move_over());
        }

        if end > safe - SAME_HEIGHT {
            lines.extend(self.start_spindle(None));
        } else if self.outline.is_laser {
            lines.push(self.move_down(end));
            lines.extend(self.start_spindle(None));
        } else {
            lines.extend(self.start_spindle(Some(SPIN_UP)));
            lines.push(self.move_down(end));
        }
        lines.push(modes(self.tracker.state()));
        lines
    }

    /// The safe height, and the one at which the approach ends, if Z is known.
    fn heights(&self) -> Option<[f64; 2]> {
        let state = self.tracker.state();
        let mut end = state.position[Z]?;
        // The cycle takes the height that it finds for the one to go back to under G98.
        if state.cycle.is_some() {
            end = end.max(self.tracker.cycle_level?);
        }
        let safe = self.outline.top(self.tracker.frame)?;
        Some([safe, end].map(|z| z - state.offsets.origin(Z)))
    }

    /// Before the program has moved Z. The job may have got much further, and left the tool low.
    fn first_rise(&self, height: Option<f64>) -> Option<String> {
        let frame = self.tracker.frame;
        let is_untouched = self.tracker.unknown_height == UnknownHeight::Untouched;
        let is_set_up = self.line > self.outline.last_set_up_line;
        if !is_untouched || !is_set_up || !self.outline.is_clear_at_top(frame) {
            return None;
        }
        let safe = self.outline.top(frame)? - self.tracker.state().offsets.origin(Z);
        (height < Some(safe)).then(|| format!("G0{}", self.length('Z', safe)))
    }

    fn move_over(&self) -> Option<String> {
        let position = self.tracker.state().program_position();
        let mut words = String::new();
        for (axis, letter) in AXIS_LETTERS.into_iter().enumerate() {
            match position[axis] {
                Some(angle) if is_rotary(axis) => words += &word(letter, angle),
                Some(length) if axis != Z => words += &self.length(letter, length),
                _ => {}
            }
        }
        (!words.is_empty()).then(|| format!("G0{words}"))
    }

    fn move_down(&self, z: f64) -> String {
        let z = self.length('Z', z);
        match self.outline.plunge_feed() {
            Some(feed) => format!("G1{z}{}", self.length('F', feed)),
            None => format!("G0{z}"),
        }
    }

    /// `wait` is for a program that has none of its own. A laser or a torch must not be given one.
    fn start_spindle(&self, wait: Option<f64>) -> Vec<String> {
        let state = self.tracker.state();
        let mut lines = Vec::new();
        lines.extend(state.coolant.mist.then(|| "M7".to_owned()));
        lines.extend(state.coolant.flood.then(|| "M8".to_owned()));

        let speed = state.spindle.speed.map(|speed| word('S', speed));
        let start = match state.spindle.direction {
            Some(Direction::Clockwise) => "M3",
            Some(Direction::CounterClockwise) => "M4",
            None => {
                lines.extend(speed);
                return lines;
            }
        };
        lines.push(format!("{start}{}", speed.unwrap_or_default()));
        if let Some(seconds) = self.tracker.spin_up.or(wait) {
            lines.push(format!("G4{}", word('P', seconds)));
        }
        lines
    }

    fn tool_length(&self) -> String {
        match self.tracker.state().tool_length {
            ToolLength::Off => "G49".into(),
            ToolLength::FromTable(None) => "G43".into(),
            ToolLength::FromTable(Some(entry)) => format!("G43H{entry}"),
            ToolLength::Given(length) => format!("G43.1{}", self.length('Z', length)),
        }
    }

    /// A word in the program's unit.
    fn length(&self, letter: char, millimetres: f64) -> String {
        word(letter, millimetres / self.tracker.state().unit())
    }
}

fn system_code(system: WorkSystem) -> String {
    match system {
        WorkSystem::Standard(number @ ..=6) => format!("G{}", 53 + number),
        WorkSystem::Standard(number) => format!("G59.{}", number - 6),
        WorkSystem::Extended(number) => format!("G54.1P{number}"),
    }
}

/// The line that sets the modes which the approach has changed, or has not needed.
fn modes(state: &State) -> String {
    let mut line = String::from(match state.plane {
        Plane::Xy => "G17",
        Plane::Zx => "G18",
        Plane::Yz => "G19",
    });
    if state.distance == DistanceMode::Incremental {
        line += "G91";
    }
    if state.arc_centres == DistanceMode::Absolute {
        line += "G90.1";
    }
    match state.retract {
        Retract::RLevel => line += "G99",
        Retract::InitialLevel if state.cycle.is_some() => line += "G98",
        Retract::InitialLevel => {}
    }
    match state.feed_mode {
        FeedMode::PerMinute => {}
        FeedMode::InverseTime => line += "G93",
        FeedMode::PerRevolution => line += "G95",
    }

    // Grbl wants a feed with G1, even on a line that does not move.
    let feed = match state.feed_mode {
        FeedMode::InverseTime => 1.0,
        _ => state.feed / state.unit(),
    };
    match state.motion {
        Motion::Line if feed > 0.0 => line += "G1",
        _ => line += "G0",
    }
    if feed > 0.0 {
        line += &word('F', feed);
    }
    line
}

//! Signs that a program does not suit the state in which it finds the machine.
//!
//! A stop leaves the tool in the work, and Grbl keeps `G20` from one program to the next.

use crate::diagnostic::brief;
use crate::gcode::Units;
use crate::gcode::read::{AXIS_LETTERS, Action, DistanceMode, Interpreter, Move, Rate, X, Y, Z};
use crate::send::error::ProgramWarning;

/// In millimetres. A tool that was set to a place may stand a step away from it.
const MARGIN: f64 = 0.03;

pub(super) struct StartSigns {
    /// Those in which the text was checked, until the program gives its own.
    assumed_units: Option<Units>,
    /// The first line with a length that the controller reads in other units, and those.
    misread: Option<(u64, Units)>,
    has_moved_z: bool,
    /// The first rapid that crosses below Z0 from where the tool was left: its line and its height.
    low_crossing: Option<(u64, f64)>,
    /// Whether a rapid goes above Z0, which is then likely to be the top of the work.
    rises_above_zero: bool,
}

impl StartSigns {
    pub(super) fn new(units: Units) -> Self {
        Self {
            assumed_units: Some(units),
            misread: None,
            has_moved_z: false,
            low_crossing: None,
            rises_above_zero: false,
        }
    }

    /// Takes the line that the `interpreter` has just followed.
    pub(super) fn note(&mut self, line: u64, interpreter: &Interpreter) {
        if !interpreter.code().starts_with('$') {
            self.note_units(line, interpreter);
        }
        for action in interpreter.actions() {
            if let Action::Move(made) | Action::Probe(made) = action {
                if made.rate == Rate::Rapid {
                    self.note_rapid(line, made, interpreter);
                }
                self.has_moved_z |= made.moves(Z);
            }
        }
    }

    fn note_units(&mut self, line: u64, interpreter: &Interpreter) {
        let words = interpreter.words();
        self.assumed_units
            .take_if(|_| words.has('G', &[20.0, 21.0]));
        let units = interpreter.state().units;
        let mut lengths = AXIS_LETTERS.iter().filter_map(|&letter| words.get(letter));
        if self.assumed_units.is_some_and(|assumed| assumed != units)
            && lengths.any(|length| length != 0.0)
        {
            self.misread.get_or_insert((line, units));
        }
    }

    fn note_rapid(&mut self, line: u64, made: &Move, interpreter: &Interpreter) {
        let state = interpreter.state();
        let origin = state.offsets.origin(Z);
        self.rises_above_zero |= made.to[Z].is_some_and(|z| z - origin > MARGIN);

        // An operator who moves by steps knows where the tool is.
        let is_absolute = state.distance == DistanceMode::Absolute;
        let crosses = [X, Y].map(|axis| made.step[axis].is_some_and(|step| step.abs() > MARGIN));
        if !self.has_moved_z
            && is_absolute
            && crosses.contains(&true)
            && let Some(height) = made.from[Z].map(|z| z - origin)
            && height < -MARGIN
        {
            self.low_crossing.get_or_insert((line, height));
        }
    }

    pub(super) fn units_warning(&self) -> Option<ProgramWarning> {
        let (line, units) = self.misread?;
        let units = match units {
            Units::Inches => "INCHES",
            Units::Millimetres => "MILLIMETRES",
        };
        let text = format!(
            "the program has not given its units, and the controller is in {units}; begin it with \
             G21 for millimetres, or G20 for inches"
        );
        Some(ProgramWarning::new(line, text))
    }

    /// What the operator must be asked before the tool is dragged through the work.
    pub(super) fn question(&self) -> Option<String> {
        let (line, height) = self.low_crossing.filter(|_| self.rises_above_zero)?;
        Some(format!(
            "the tool is {} mm below Z0, and line {line} makes a rapid from there; IF IT IS IN THE \
             WORK, stop here and raise it",
            brief(-height)
        ))
    }
}

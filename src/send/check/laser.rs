//! Finding a job for a spindle that is about to run in Grbl's laser mode.
//!
//! In that mode the output is on only during feed moves. So a spindle stands still while the
//! program waits for it, starts as it plunges, and stops at every rapid.

use crate::gcode::read::{Action, Interpreter, Move, Rate, Z};
use crate::send::error::{ProgramError, ProgramWarning};

const CAUSE: &str = "the controller is in laser mode ($32=1), so a spindle would start only as it \
                     plunges here";

#[derive(Default)]
pub(super) struct SpindleSigns {
    /// Whether the program has dwelt with the spindle on, before its first plunge.
    has_waited: bool,
    /// The first line that feeds down with the spindle on.
    plunge: Option<u64>,
}

impl SpindleSigns {
    /// Takes a line that the `interpreter` has just followed in laser mode.
    pub(super) fn note(&mut self, line: u64, interpreter: &Interpreter) {
        if self.plunge.is_some() || interpreter.state().spindle.direction.is_none() {
            return;
        }
        for action in interpreter.actions() {
            match action {
                Action::Dwell(_) => self.has_waited = true,
                Action::Move(made) if is_plunge(made) => self.plunge = Some(line),
                _ => {}
            }
        }
    }

    /// A laser may feed down too, so it takes both signs to refuse a job.
    pub(super) fn judge(&self) -> Result<Option<ProgramWarning>, ProgramError> {
        let Some(line) = self.plunge else {
            return Ok(None);
        };
        let text = format!(
            "{CAUSE}; begin the program with $32=0, or put laser = true in the machine file if it \
             is for a laser"
        );
        if self.has_waited {
            return Err(ProgramError::new(line, text));
        }
        Ok(Some(ProgramWarning::new(line, text)))
    }
}

fn is_plunge(made: &Move) -> bool {
    made.rate != Rate::Rapid && made.step[Z].is_some_and(|step| step < 0.0)
}

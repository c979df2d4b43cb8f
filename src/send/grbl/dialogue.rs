//! What passes between a session and the operator: keys, prompts, messages and answers.
//!
//! A machine that is held goes on only by its own button, or by a key that is pressed after the
//! prompt.

use super::commands::{
    CYCLE_START, FEED_HOLD, TOOL_CHANGE_SEEN, homes, is_system_command, override_bytes,
};
use super::session::Session;
use super::status::State;
use crate::diagnostic::Message;
use crate::send::controller::Firmware;
use crate::send::error::{NO_LINE, ProgramWarning, SendError};
use crate::send::operator::{Activity, Key, Waiting};

/// What Grbl says of itself in the course of a good job. grblHAL clears a message with an empty
/// one.
const ROUTINE_MESSAGES: [&str; 5] = ["", "Pgm End", "Program End", "Enabled", "Disabled"];

/// What the operator is told when the program's own pause has begun.
pub(super) struct Prompt {
    pub(super) reason: String,
    pub(super) hint: Option<Message>,
}

#[derive(Default)]
pub(super) struct Dialogue {
    /// Keys count only during the job.
    pub(super) takes_keys: bool,
    /// The line of the source that is being sent, or is waiting for its turn.
    pub(super) line_in_hand: Option<u64>,
    pub(super) is_jogging: bool,
    /// For the next hold.
    prompt: Option<Prompt>,
    /// The state of waiting that the operator has been told of.
    announced: Option<State>,
    has_warned_of_inches: bool,
}

impl Dialogue {
    /// Says what the next hold is for. With `None`, that pause is over.
    pub(super) fn expect_pause(&mut self, prompt: Option<Prompt>) {
        self.prompt = prompt;
        self.announced = None;
    }
}

impl Session<'_, '_> {
    /// The first line of the source that is not known to be finished, of those that have been read.
    pub(super) fn current_line(&self) -> Option<u64> {
        let open = self.progress.first_open_line();
        open.or(self.dialogue.line_in_hand)
    }

    pub(super) fn handle_keys(&mut self) -> Result<(), SendError> {
        if !self.dialogue.takes_keys {
            return Ok(());
        }
        match self.operator.key() {
            None => Ok(()),
            // A hold would cancel a jog, and homing has none.
            Some(Key::Pause) if self.dialogue.is_jogging || self.is_busy_with(homes) => {
                Err(SendError::interrupted())
            }
            Some(Key::Pause) => self.link.write_all(FEED_HOLD),
            Some(Key::GoOn) => match self.dialogue.announced {
                Some(State::Held | State::ToolChange) => self.link.write_all(CYCLE_START),
                _ => Ok(()),
            },
            // It would take the byte for a part of a line.
            Some(_) if self.controller.firmware == Firmware::OldGrbl => {
                self.operator.tell("Grbl 0.9 has no overrides".into());
                Ok(())
            }
            Some(key) => self.link.write_all(override_bytes(key)),
        }
    }

    /// Shows the last report, and says so once if the machine has begun to wait for the operator.
    pub(super) fn show_status(&mut self) -> Result<(), SendError> {
        let activity = Activity {
            state: &self.status.name,
            position: &self.work_position(),
            line: self.current_line(),
            overrides: self.status.overrides,
        };
        self.operator.show(&activity);

        let state = self.status.state;
        if !self.dialogue.takes_keys || self.dialogue.announced == Some(state) {
            return Ok(());
        }
        self.dialogue.announced = Some(state);
        match state {
            State::Held => self.prompt(),
            State::ToolChange => {
                self.link.write_all([TOOL_CHANGE_SEEN])?;
                self.prompt();
            }
            State::DoorOpen => self.operator.tell("the door is open; close it".into()),
            _ => self.dialogue.announced = None,
        }
        Ok(())
    }

    fn prompt(&mut self) {
        let Some(prompt) = self.dialogue.prompt.take() else {
            self.operator
                .prompt(Waiting::ForButtonOrKey, "the machine is on hold");
            return;
        };
        self.operator
            .prompt(Waiting::ForButtonOrKey, &prompt.reason);
        if let Some(hint) = prompt.hint {
            self.operator.tell(hint);
        }
    }

    pub(super) fn show_message(&mut self, text: &str) {
        if !ROUTINE_MESSAGES.contains(&text) {
            self.operator.quote_controller(text);
        }
    }

    /// Passes on what a probe has found, and the answers to the program's `$` commands.
    pub(super) fn pass_on(&mut self, line: &str) -> Result<(), SendError> {
        let is_probe = line.starts_with("[PRB:");
        if !is_probe && !self.is_busy_with(is_system_command) {
            return Ok(());
        }
        if is_probe && self.controller.report_unit() != 1.0 && !self.dialogue.has_warned_of_inches {
            self.dialogue.has_warned_of_inches = true;
            let text = "the controller reports what it probes in inches; set $13=0 for millimetres";
            self.operator.warn(ProgramWarning::new(NO_LINE, text));
        }
        self.operator.answer(line).map_err(SendError::output_lost)
    }
}

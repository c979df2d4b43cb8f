//! Sending a program's lines as fast as Grbl's buffer takes them, and waiting for the last move.
//!
//! Grbl skips a line that it rejects. With no move queued, it would set off on the next line before
//! a hold could arrive. So no line follows an unanswered one until the planner has a move.

use super::commands::{
    WAIT_FOR_MOTION, changes_offsets, is_system_command, jogs, may_leave_planner_empty,
    may_write_eeprom, toggles_check_mode, work_system,
};
use super::learn::learn_offsets;
use super::origin;
use super::pause::{self, Tooling};
use super::session::Session;
use super::status::State;
use super::stop::await_banner;
use crate::diagnostic::{Message, Remedy};
use crate::gcode::read::Words;
use crate::send::controller::Controller;
use crate::send::error::{NO_LINE, SendError};
use crate::send::link::{QUIET, TICK};
use crate::send::resume::ResumePoints;
use crate::send::settings::Connection;
use crate::send::spool::{Block, Blocks};

pub(super) struct Stream<'a> {
    line_by_line: bool,
    resume_points: &'a ResumePoints,
    tooling: Tooling,
    planner_may_be_empty: bool,
    /// The last that the program has chosen.
    pub(super) work_system: Option<f64>,
    /// Whether the program has put the controller in the mode in which it only reads the lines.
    pub(super) is_checking: bool,
}

impl<'a> Stream<'a> {
    pub(super) fn new(
        connection: &Connection,
        controller: &Controller,
        resume_points: &'a ResumePoints,
    ) -> Self {
        let mut tooling = Tooling::default();
        tooling.follow(&Words::new(&controller.modes));
        Self {
            line_by_line: connection.line_by_line,
            resume_points,
            tooling,
            planner_may_be_empty: true,
            work_system: None,
            is_checking: false,
        }
    }

    pub(super) fn run(
        &mut self,
        session: &mut Session,
        blocks: &mut Blocks,
    ) -> Result<(), SendError> {
        while let Some(block) = blocks.next()? {
            session.dialogue.line_in_hand = Some(block.line).filter(|&line| line != NO_LINE);
            if is_system_command(&block.code) {
                self.send_command(session, block)?;
            } else {
                self.send_gcode(session, block)?;
            }
            session.dialogue.line_in_hand = None;
        }

        wait_for_motion(session)?;
        if self.is_checking {
            self.toggle_check_mode(session, Block::added("$C"))?;
        }
        wait_until_idle(session)?;

        // If there was an `ok` too many, the dwell's own is still to come, and gives that away.
        let deadline = session.link.listening_time() + QUIET;
        while session.link.listening_time() < deadline {
            session.handle_next_reply(TICK)?;
        }
        Ok(())
    }

    fn send_command(&mut self, session: &mut Session, block: Block) -> Result<(), SendError> {
        // Grbl rejects a `$` command while the machine moves.
        wait_for_motion(session)?;
        self.planner_may_be_empty = true;
        if toggles_check_mode(&block.code) {
            return self.toggle_check_mode(session, block);
        }
        if !jogs(&block.code) {
            return session.send_alone(block);
        }

        // And it rejects G-code, even a dwell, while the machine jogs.
        session.dialogue.is_jogging = true;
        session.send_alone(block)?;
        wait_until_idle(session)?;
        session.dialogue.is_jogging = false;
        Ok(())
    }

    /// Grbl resets itself as it leaves the check mode.
    fn toggle_check_mode(&mut self, session: &mut Session, block: Block) -> Result<(), SendError> {
        if !self.is_checking {
            session.send_alone(block)?;
            self.is_checking = true;
            return Ok(());
        }

        session.link.write_all("$C\n")?;
        if await_banner(session)?.is_none() {
            let cause = "the controller has not left its check mode";
            return Err(SendError::out_of_step(cause).at(block.line));
        }
        self.is_checking = false;
        self.tooling = Tooling::default();
        if let Some(loss) = origin::restore(session) {
            return Err(SendError::new(loss, "send the check on its own").at(block.line));
        }
        Ok(())
    }

    fn send_gcode(&mut self, session: &mut Session, block: Block) -> Result<(), SendError> {
        let words = Words::new(&block.code);
        self.work_system = work_system(&words).or(self.work_system);
        let changes_tool = words.has('M', &[6.0]);
        let rereads_offsets = !self.is_checking && (changes_tool || changes_offsets(&words));
        if rereads_offsets && !changes_tool {
            session.send_alone(Block::added(WAIT_FOR_MOTION))?;
            session.offsets_may_be_stale = true;
        }

        if changes_tool {
            let hint = self.hint_for_new_tool(block.line);
            pause::change_tool(session, block, &self.tooling, hint)?;
            self.tooling.follow(&words);
        } else {
            self.tooling.follow(&words);
            self.send_plain(session, block, &words)?;
        }
        self.planner_may_be_empty = may_leave_planner_empty(&words, self.planner_may_be_empty);

        // A stop must put them back, and the controller cannot be asked while it is held.
        if rereads_offsets {
            session.send_alone(Block::added(WAIT_FOR_MOTION))?;
            learn_offsets(session)?;
            session.offsets_may_be_stale = false;
        }
        Ok(())
    }

    /// Grbl can neither jog nor set an origin while it is held.
    fn hint_for_new_tool(&self, line: u64) -> Message {
        let cause = "the spindle is off, and a pause does not measure a new tool";
        if self.resume_points.at_or_before(line) == Some(line) {
            return Message::new(cause, Remedy::StopToSetZ(line));
        }
        format!("{cause}; set it to the length of the last one").into()
    }

    fn send_plain(
        &self,
        session: &mut Session,
        block: Block,
        words: &Words,
    ) -> Result<(), SendError> {
        if words.has('M', &[0.0, 1.0]) {
            let hint = self.hint_for_new_tool(block.line);
            pause::pause(session, block, &self.tooling, hint)
        } else if self.line_by_line || may_write_eeprom(&block.code, words) {
            session.send_alone(block)
        } else if self.planner_may_be_empty && session.controller.runs_on_after_error() {
            session.send_ahead(block)?;
            session.await_answers()
        } else {
            session.send_ahead(block)
        }
    }
}

/// Before any G-code the machine is at rest, and may be locked by an alarm.
fn wait_for_motion(session: &mut Session) -> Result<(), SendError> {
    if !session.has_sent_gcode {
        return Ok(());
    }
    session.send_alone(Block::added(WAIT_FOR_MOTION))
}

/// Waits for a new status report that says that nothing is going on.
pub(super) fn wait_until_idle(session: &mut Session) -> Result<(), SendError> {
    loop {
        match session.await_status()? {
            State::Idle | State::Check => return Ok(()),
            State::Alarm | State::Sleep => {
                return Err(SendError::new(
                    format!("the machine ends in the state {}", session.status.name),
                    "check the $ commands",
                ));
            }
            _ => {}
        }
    }
}

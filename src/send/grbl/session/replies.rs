//! How each reply changes what the sender knows, and which silences are faults.

use std::time::Duration;

use super::{Halt, Session};
use crate::diagnostic::Remedy;
use crate::send::error::{NO_LINE, SendError};
use crate::send::grbl::commands::{homes, waits_unforeseeably};
use crate::send::grbl::reply::{
    PROGRAM_GAVE_UP, Reply, alarm_keeps_position, explain_alarm, explain_error,
};
use crate::send::grbl::status::State;
use crate::send::spool::Block;

/// Grbl answers nothing while it homes, for up to this long.
const LONGEST_HOMING: Duration = Duration::from_secs(300);
/// The most lines of an answer that are kept. grblHAL has a few hundred settings.
const LONGEST_ANSWER: usize = 4096;

impl Session<'_, '_> {
    fn oldest_unanswered_line(&self) -> u64 {
        self.unanswered.front().map_or(NO_LINE, |block| block.line)
    }

    /// Acts on the operator's keys and on the next reply, and tells whether one came within `wait`.
    pub(in crate::send::grbl) fn handle_next_reply(
        &mut self,
        wait: Duration,
    ) -> Result<bool, SendError> {
        if self.operator.interrupted() {
            return Err(SendError::interrupted());
        }
        self.handle_keys()?;
        self.poll_status()?;
        let Some(line) = self.link.read_line(wait)? else {
            self.check_silence()?;
            return Ok(false);
        };

        match Reply::parse(&line) {
            Reply::Ok => self.on_ok()?,
            Reply::Error(_) if self.answer.is_some() => {
                self.on_text(line)?;
                self.on_ok()?;
            }
            Reply::Error(code) => return Err(self.on_error(code)),
            Reply::Alarm(code) => return Err(self.on_alarm(code, &explain_alarm(code))),
            Reply::Status(report) => self.on_status(report)?,
            Reply::Banner => return Err(self.on_reset()),
            Reply::Message(_) if self.answer.is_some() => {}
            Reply::Message(text) => self.show_message(text),
            Reply::Modes(_) | Reply::Other => {
                self.on_text(line)?;
                // It may be noise, which is no sign of life.
                self.check_silence()?;
                return Ok(true);
            }
        }
        self.last_reply = self.link.listening_time();
        Ok(true)
    }

    fn check_silence(&self) -> Result<(), SendError> {
        let mut allowed = self.timeout;
        if self.is_busy_with(homes) {
            allowed += LONGEST_HOMING;
        }
        if self.link.listening_time() - self.last_reply > allowed {
            return Err(SendError::timed_out(self.timeout));
        }
        Ok(())
    }

    fn on_text(&mut self, line: String) -> Result<(), SendError> {
        match &mut self.answer {
            Some(answer) if answer.len() < LONGEST_ANSWER => answer.push(line),
            Some(_) => {}
            None => self.pass_on(&line)?,
        }
        Ok(())
    }

    /// Takes an `ok` for the oldest unanswered line, if there is one.
    pub(in crate::send::grbl) fn acknowledge_oldest(&mut self) {
        let Some(block) = self.unanswered.pop_front() else {
            return;
        };
        self.acknowledged = self.acknowledged.max(block.line);
        self.progress.note_answer();
        self.operator.advance(block.seconds);
        if let Some(message) = block.message {
            self.operator.tell(message.into());
        }
    }

    fn on_ok(&mut self) -> Result<(), SendError> {
        if self.unanswered.is_empty() {
            let cause = "the controller answered a line that was not sent";
            return Err(SendError::out_of_step(cause));
        }
        self.acknowledge_oldest();
        self.last_progress = self.link.listening_time();
        Ok(())
    }

    fn on_error(&mut self, code: &str) -> SendError {
        let line = self.oldest_unanswered_line();
        self.sent_past_error = self.unanswered.len() > 1;
        // Later answers are to the lines after this one, and must not count as progress.
        self.unanswered.clear();
        let advice = match code {
            PROGRAM_GAVE_UP => "see to what its message says",
            _ => "mend the line, or post for this controller",
        };
        SendError::new(explain_error(code), advice).at(line)
    }

    /// The controller has dropped its lines, so nothing that it says now is progress.
    pub(in crate::send::grbl) fn note_halt(&mut self, halt: Halt) {
        self.unanswered.clear();
        self.progress.freeze();
        self.halt = Some(halt);
    }

    fn on_alarm(&mut self, code: &str, alarm: &str) -> SendError {
        let line = self.oldest_unanswered_line().max(self.acknowledged);
        let cause = format!("{alarm} at this line or an earlier one");
        if alarm_keeps_position(code) {
            self.note_halt(Halt::AlarmAtRest);
            SendError::new(cause, "clear its cause, and home or unlock the machine").at(line)
        } else {
            self.note_halt(Halt::AlarmInMotion);
            SendError::new(cause, "clear its cause, and home the machine").at(line)
        }
    }

    fn on_reset(&mut self) -> SendError {
        let line = self.oldest_unanswered_line();
        self.note_halt(Halt::Reset);
        SendError::controller_reset().at(line)
    }

    /// Takes a report, and learns from the position how far the job has come.
    pub(in crate::send::grbl) fn note_status(&mut self, report: &str) {
        self.status.update(report);
        if !matches!(self.status.state, State::Alarm | State::Check) {
            self.progress.confirm_answers();
            self.progress.note_position(&self.work_position());
        }
    }

    fn on_status(&mut self, report: &str) -> Result<(), SendError> {
        self.note_status(report);
        if self.status.state == State::Alarm && self.has_sent_gcode {
            return Err(self.on_alarm("", &format!("the state {}", self.status.name)));
        }
        self.show_status()?;

        match self.unanswered.front() {
            Some(oldest) if self.status.state == State::Idle => self.check_not_forgotten(oldest)?,
            _ => self.last_progress = self.link.listening_time(),
        }
        Ok(())
    }

    /// Fails if the machine has been idle for too long without answering a line.
    fn check_not_forgotten(&self, block: &Block) -> Result<(), SendError> {
        // A dwell shows as Idle too, so a line is given its own time as well as the time-out.
        let idle_for = self.link.listening_time() - self.last_progress;
        let is_overdue = idle_for.saturating_sub(self.timeout).as_secs_f64() > block.seconds;
        if is_overdue && !waits_unforeseeably(&block.code) {
            let cause = "the machine is idle, yet this line has no answer";
            let error = SendError::with_remedy(cause, Remedy::CheckCableOrRaiseTimeout);
            return Err(error.at(block.line));
        }
        Ok(())
    }
}

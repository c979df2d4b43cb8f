//! What the sender knows of a Grbl, how lines are sent to it, and how each reply changes that.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::commands::{STATUS_QUERY, homes, is_system_command, waits_unforeseeably};
use super::dialogue::Dialogue;
use super::reply::{Reply, alarm_keeps_position, explain_alarm, explain_error};
use super::status::{State, Status};
use crate::diagnostic::Remedy;
use crate::gcode::Dialect;
use crate::send::controller::Controller;
use crate::send::error::{NO_LINE, SendError};
use crate::send::link::{Link, TICK};
use crate::send::operator::Operator;
use crate::send::progress::Progress;
use crate::send::settings::GRBL_BUFFER;
use crate::send::spool::Block;

/// Grbl asks not to be polled more often than this.
const POLL_INTERVAL: Duration = Duration::from_millis(200);
/// Grbl answers nothing while it homes, for up to this long.
const LONGEST_HOMING: Duration = Duration::from_secs(300);
/// The most lines of an answer that are kept. grblHAL has a few hundred settings.
const LONGEST_ANSWER: usize = 4096;

/// How the controller has stopped the machine by itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Halt {
    AlarmAtRest,
    AlarmInMotion,
    Reset,
}

pub(super) struct Session<'a, 'link> {
    pub(super) link: Link<'link>,
    pub(super) operator: &'a mut dyn Operator,
    pub(super) dialogue: Dialogue,
    timeout: Duration,

    /// Its modes are those from before the job. Its offsets are kept up to date.
    pub(super) controller: Controller,
    /// Whether a line may have changed them since they were read.
    pub(super) offsets_may_be_stale: bool,
    pub(super) status: Status,
    pub(super) progress: Progress,
    pub(super) halt: Option<Halt>,

    /// The lines that have been sent and not answered, oldest first.
    pub(super) unanswered: VecDeque<Block>,
    /// The last line of the source that got an `ok`.
    acknowledged: u64,
    /// What has come so far in answer to a question of the sender's own.
    answer: Option<Vec<String>>,
    /// Whether any G-code has been sent, as against `$` commands. From then on, an alarm is an error.
    pub(super) has_sent_gcode: bool,

    last_poll: Instant,
    /// The listening time at the last reply of any kind.
    last_reply: Duration,
    /// The listening time at the last sign that the oldest unanswered line is not forgotten.
    last_progress: Duration,
}

impl<'a, 'link> Session<'a, 'link> {
    pub(super) fn new(
        link: Link<'link>,
        timeout: Duration,
        operator: &'a mut dyn Operator,
        status: Status,
    ) -> Self {
        Self {
            operator,
            dialogue: Dialogue::default(),
            timeout,
            controller: Controller::default(),
            offsets_may_be_stale: false,
            status,
            progress: Progress::new(Dialect::Grbl, None),
            halt: None,
            unanswered: VecDeque::new(),
            acknowledged: NO_LINE,
            answer: None,
            has_sent_gcode: false,
            last_poll: link.clock.now(),
            last_reply: link.listening_time(),
            last_progress: link.listening_time(),
            link,
        }
    }

    /// Call it once the controller has been learned, and before the first line of the job.
    pub(super) fn begin_job(&mut self, seconds: f64) {
        let position = self.work_position();
        self.progress = Progress::new(Dialect::Grbl, self.controller.planner_blocks);
        self.progress.start_from(&position, &self.controller.modes);
        self.has_sent_gcode = false;
        self.dialogue.takes_keys = true;
        self.operator.begin(seconds);
    }

    /// Gets in step with a controller whose banner has just come.
    pub(super) fn start_afresh(&mut self) -> Result<(), SendError> {
        self.unanswered.clear();
        self.answer = None;
        self.has_sent_gcode = false;
        self.link.read_until_quiet()?;
        self.last_reply = self.link.listening_time();
        self.last_progress = self.last_reply;
        Ok(())
    }

    pub(super) fn work_position(&self) -> Vec<f64> {
        self.status.work_position(self.controller.report_unit())
    }

    fn oldest_unanswered_line(&self) -> u64 {
        self.unanswered.front().map_or(NO_LINE, |block| block.line)
    }

    /// Whether the controller is working on a line of this kind.
    pub(super) fn is_busy_with(&self, kind: fn(&str) -> bool) -> bool {
        let oldest = self.unanswered.front();
        oldest.is_some_and(|block| kind(&block.code))
    }

    /// Sends a line as soon as it fits in the buffer, with its line end.
    pub(super) fn send_ahead(&mut self, block: Block) -> Result<(), SendError> {
        // Whatever has come may be an error, after which no more must go out.
        while self.handle_next_reply(Duration::ZERO)? {}
        while !self.has_room_for(&block) {
            self.handle_next_reply(TICK)?;
        }

        let text = format!("{}\n", block.code);
        self.has_sent_gcode |= !is_system_command(&block.code);
        self.progress.note_sent(&block);
        self.unanswered.push_back(block);
        self.link.write_all(text)
    }

    /// A larger buffer than Grbl's is not filled, as a feed hold would wait behind it on the wire.
    fn has_room_for(&self, block: &Block) -> bool {
        let told = self.controller.buffer_bytes.map(|bytes| bytes - 1);
        let room = told.unwrap_or(GRBL_BUFFER).min(GRBL_BUFFER);
        let blocks = self.unanswered.iter().chain([block]);
        let bytes: usize = blocks.map(|block| block.code.len() + 1).sum();
        bytes <= room || self.unanswered.is_empty()
    }

    /// Sends a line when all others are answered, and waits for its own answer.
    pub(super) fn send_alone(&mut self, block: Block) -> Result<(), SendError> {
        self.await_answers()?;
        self.send_ahead(block)?;
        self.await_answers()
    }

    fn await_answers(&mut self) -> Result<(), SendError> {
        while !self.unanswered.is_empty() {
            self.handle_next_reply(TICK)?;
        }
        Ok(())
    }

    /// The lines of the answer to a question. If that is refused, they end in the error.
    pub(super) fn ask(&mut self, question: &str) -> Result<Vec<String>, SendError> {
        self.await_answers()?;
        self.answer = Some(Vec::new());
        let result = self.send_alone(Block::added(question));
        let answer = self.answer.take().unwrap_or_default();
        result.map(|()| answer)
    }

    /// Waits for a report that is newer than every reply so far.
    pub(super) fn await_status(&mut self) -> Result<State, SendError> {
        self.status.state = State::Unknown;
        while self.status.state == State::Unknown {
            self.handle_next_reply(TICK)?;
        }
        Ok(self.status.state)
    }

    /// Asks for a status report, if one is due.
    pub(super) fn poll_status(&mut self) -> Result<(), SendError> {
        let clock = self.link.clock;
        if clock.since(self.last_poll) < POLL_INTERVAL {
            return Ok(());
        }
        self.last_poll = clock.now();
        self.link.write_all(STATUS_QUERY)
    }

    /// Acts on the operator's keys and on the next reply, and tells whether one came within `wait`.
    pub(super) fn handle_next_reply(&mut self, wait: Duration) -> Result<bool, SendError> {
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
    pub(super) fn acknowledge_oldest(&mut self) {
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
        // Later answers are to the lines after this one, and must not count as progress.
        self.unanswered.clear();
        let advice = "mend the line, or post for this controller";
        SendError::new(explain_error(code), advice).at(line)
    }

    /// The controller has dropped its lines, so nothing that it says now is progress.
    pub(super) fn note_halt(&mut self, halt: Halt) {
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
    pub(super) fn note_status(&mut self, report: &str) {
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

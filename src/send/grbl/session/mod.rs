//! What the sender knows of a Grbl, and how lines are sent to it.

mod replies;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::commands::{STATUS_QUERY, is_system_command};
use super::dialogue::Dialogue;
use super::status::{State, Status};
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
/// A busy Grbl gives the origin of the work in one report of this many.
const REPORTS_FOR_ORIGIN: usize = 30;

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
    /// Whether the controller had been given lines after one that it rejected.
    pub(super) sent_past_error: bool,

    /// The lines that have been sent and not answered, oldest first.
    pub(super) unanswered: VecDeque<Block>,
    /// The last line of the source that got an `ok`.
    acknowledged: u64,
    /// What has come so far in answer to a question of the sender's own.
    answer: Option<Vec<String>>,
    /// Whether any G-code has been sent, as against `$` commands. An alarm is then an error.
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
            sent_past_error: false,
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

    pub(super) fn await_answers(&mut self) -> Result<(), SendError> {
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

    /// Waits until the origin of the work is known, if the reports have it at all.
    pub(super) fn await_origin(&mut self) -> Result<(), SendError> {
        for _ in 0..REPORTS_FOR_ORIGIN {
            if !self.status.origin(1.0).is_empty() {
                break;
            }
            self.await_status()?;
        }
        Ok(())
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
}

//! Getting in step with a Grbl that may be restarting, and whose old replies may be on the wire.
//!
//! The sender asks for the status, and then for the modes with `$G`. The `ok` that follows the
//! modes is known to be new. Nothing here resets the controller, since that would lose the
//! operator's G92 and tool length offsets.

use std::time::Duration;

use super::commands::STATUS_QUERY;
use super::reply::Reply;
use super::status::Status;
use crate::send::error::SendError;
use crate::send::link::{GREETING_INTERVAL, Link, TICK};
use crate::send::operator::Operator;

/// `$G` fails once after half a line, and once more if the board restarts just then.
const MOST_TRIES: usize = 3;

pub(super) struct Greeting<'a, 'link> {
    link: &'a mut Link<'link>,
    operator: &'a mut dyn Operator,
    timeout: Duration,
    pub(super) status: Status,
    /// Whether a banner has come, as it does from a board that restarts when its port is opened.
    pub(super) saw_banner: bool,
}

impl<'a, 'link> Greeting<'a, 'link> {
    pub(super) fn new(
        link: &'a mut Link<'link>,
        operator: &'a mut dyn Operator,
        timeout: Duration,
    ) -> Self {
        Self {
            link,
            operator,
            timeout,
            status: Status::default(),
            saw_banner: false,
        }
    }

    /// Gets the status. If the controller takes questions in that state, then every later reply is
    /// to a later line.
    pub(super) fn run(&mut self) -> Result<(), SendError> {
        for _ in 0..MOST_TRIES {
            self.link.read_until_quiet()?;
            self.await_status()?;
            if !self.status.state.takes_questions() || self.await_modes()? {
                return Ok(());
            }
        }
        Err(SendError::out_of_step("the controller does not take $G"))
    }

    fn await_status(&mut self) -> Result<(), SendError> {
        let deadline = self.link.listening_time() + self.timeout;
        let mut next_query = self.link.listening_time();
        loop {
            if (next_query..deadline).contains(&self.link.listening_time()) {
                self.link.write_all(STATUS_QUERY)?;
                next_query = self.link.listening_time() + GREETING_INTERVAL;
            }
            match Reply::parse(&self.listen(deadline)?) {
                Reply::Status(report) => {
                    self.status.update(report);
                    return Ok(());
                }
                Reply::Banner => {
                    self.saw_banner = true;
                    self.link.read_until_quiet()?;
                    next_query = self.link.listening_time();
                }
                _ => {}
            }
        }
    }

    /// Tells whether `$G` was taken. However slow the answer is, the question is not repeated, as a
    /// second `ok` would be credited to the program.
    fn await_modes(&mut self) -> Result<bool, SendError> {
        // This changes nothing, and it spoils any half line that was left in the buffer. A bare
        // line end would run that.
        self.link.write_all("$G\n")?;
        let deadline = self.link.listening_time() + self.timeout;
        let mut has_modes = false;
        loop {
            match Reply::parse(&self.listen(deadline)?) {
                Reply::Modes(_) => has_modes = true,
                Reply::Ok if has_modes => return Ok(true),
                Reply::Error(_) => return Ok(false),
                Reply::Banner => {
                    self.saw_banner = true;
                    return Ok(false);
                }
                _ => {}
            }
        }
    }

    /// The next line, which is empty if none comes soon.
    fn listen(&mut self, deadline: Duration) -> Result<String, SendError> {
        if self.operator.interrupted() {
            return Err(SendError::interrupted());
        }
        if self.link.listening_time() >= deadline {
            return Err(SendError::timed_out(self.timeout));
        }
        Ok(self.link.read_line(TICK)?.unwrap_or_default())
    }
}

//! What a sender shows to the person at the machine, and asks of them.

use std::io;

use super::error::ProgramWarning;
use crate::diagnostic::Message;

/// What the operator asks for during a job, other than a stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Key {
    Pause,
    GoOn,
    FeedUp,
    FeedDown,
    SpindleUp,
    SpindleDown,
    /// Both overrides go back to 100 %.
    AsProgrammed,
}

/// What lets a machine that waits go on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Waiting {
    ForButtonOrKey,
    /// It is the sender that waits.
    ForKey,
}

/// In per cent of what the program asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Overrides {
    pub(crate) feed: u32,
    pub(crate) spindle: u32,
}

impl Default for Overrides {
    fn default() -> Self {
        Self {
            feed: 100,
            spindle: 100,
        }
    }
}

/// What the machine is doing, as far as the protocol tells.
#[derive(Default)]
pub(crate) struct Activity<'a> {
    pub(crate) state: &'a str,
    /// In work coordinates and millimetres.
    pub(crate) position: &'a [f64],
    /// Of the source.
    pub(crate) line: Option<u64>,
    pub(crate) overrides: Overrides,
}

/// The person at the machine.
pub(crate) trait Operator {
    /// Whether a stop has been asked for since the last call.
    fn interrupted(&mut self) -> bool;

    /// The oldest key that has not been acted on.
    fn key(&mut self) -> Option<Key>;

    /// A job of about this many seconds is about to be sent.
    fn begin(&mut self, seconds: f64);

    /// The controller has taken a line that lasts about this many seconds.
    fn advance(&mut self, seconds: f64);

    fn show(&mut self, activity: &Activity);

    /// The machine waits for the operator, for this reason. No key pressed before now may start it.
    fn prompt(&mut self, waiting: Waiting, reason: &str);

    /// Shows news of the job.
    fn tell(&mut self, news: Message);

    fn warn(&mut self, warning: ProgramWarning);

    /// Passes on a line that the program has asked the controller for.
    fn answer(&mut self, text: &str) -> io::Result<()>;

    /// Passes on a message from the controller.
    fn quote_controller(&mut self, text: &str) {
        self.tell(format!("the controller says: {text}").into());
    }
}

/// The reason for a prompt at one of the program's own pauses.
pub(super) fn paused_at(line: u64, message: Option<&str>) -> String {
    match message {
        Some(message) => format!("paused at line {line}: {message}"),
        None => format!("paused at line {line}"),
    }
}

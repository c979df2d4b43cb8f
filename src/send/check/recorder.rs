//! Timing the lines that have passed a check, and keeping them to be sent.

use std::io;

use super::line::check_length;
use crate::diagnostic::Message;
use crate::gcode::read::Action;
use crate::gcode::time::{Dynamics, Timer};
use crate::send::error::{NO_LINE, ProgramError};
use crate::send::settings::Connection;
use crate::send::spool::{Block, Blocks, Spool};

/// Sums over the lines, as they are sent.
#[derive(Default)]
pub(crate) struct Totals {
    pub(crate) lines: u64,
    pub(crate) bytes: usize,
    pub(crate) seconds: f64,
}

pub(super) struct Recorder<'a> {
    connection: &'a Connection,
    timer: Timer,
    spool: Spool,
    totals: Totals,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(connection: &'a Connection, dynamics: Dynamics) -> Self {
        Self {
            connection,
            timer: Timer::new(dynamics),
            spool: Spool::new(),
            totals: Totals::default(),
        }
    }

    /// Takes a block that does the `actions`.
    pub(super) fn push(&mut self, mut block: Block, actions: &[Action]) -> Result<(), Message> {
        let length = check_length(self.connection, self.totals.lines + 1, &block.code)?;
        let before = self.timer.seconds();
        for action in actions {
            self.timer.push(action);
        }

        // A line takes as long as its motion, or as its bytes on the wire if that is longer.
        let bytes = length + self.connection.line_end().len();
        let wire_seconds = bytes as f64 * self.connection.character_seconds();
        block.seconds = wire_seconds.max(self.timer.seconds() - before);
        self.totals.lines += 1;
        self.totals.bytes += bytes;
        self.totals.seconds += block.seconds;
        self.spool.push(&block).map_err(cannot_spool)
    }

    /// Takes a line that the sender adds, which is not counted.
    pub(super) fn add(&mut self, code: &str) -> Result<(), Message> {
        self.spool.push(&Block::added(code)).map_err(cannot_spool)
    }

    pub(super) fn finish(mut self) -> Result<(Blocks, Totals), ProgramError> {
        let before = self.timer.seconds();
        self.timer.stop();
        self.totals.seconds += self.timer.seconds() - before;
        let blocks = self.spool.into_blocks().map_err(cannot_spool);
        let blocks = blocks.map_err(|message| ProgramError::new(NO_LINE, message))?;
        Ok((blocks, self.totals))
    }
}

fn cannot_spool(error: io::Error) -> Message {
    Message::from(format!(
        "cannot keep a temporary copy of the program: {error}; free some space, or set TMPDIR"
    ))
}

//! A wire and a clock together: replies as lines, whole writes, and the measure of silence.
//!
//! No read waits for long, so that Ctrl-C is always noticed.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::time::Duration;

use super::clock::Clock;
use super::error::SendError;
use super::wire::Wire;

/// The longest that one read or write of the wire waits.
pub(super) const TICK: Duration = Duration::from_millis(50);
/// A controller that is silent for this long has said all that it had to say.
pub(super) const QUIET: Duration = TICK.saturating_mul(2);
/// How long a greeting is given before the next. A boot loader that keeps receiving bytes never
/// starts the firmware.
pub(super) const GREETING_INTERVAL: Duration = Duration::from_millis(2500);
/// The longest wait for a controller to fall quiet.
const LONGEST_DRAIN: Duration = Duration::from_secs(1);
/// The most of a reply that is kept. Noise, as at a wrong baud rate, may never end its line.
const LONGEST_REPLY: usize = 1024;

pub(super) struct Link<'a> {
    pub(super) wire: &'a mut dyn Wire,
    pub(super) clock: &'a dyn Clock,
    write_timeout: Duration,
    /// Bytes that have been read from the wire, and not yet handed on.
    received: VecDeque<u8>,
    listening_time: Duration,
}

impl<'a> Link<'a> {
    pub(super) fn new(
        wire: &'a mut dyn Wire,
        clock: &'a dyn Clock,
        write_timeout: Duration,
    ) -> Self {
        Self {
            wire,
            clock,
            write_timeout,
            received: VecDeque::new(),
            listening_time: Duration::ZERO,
        }
    }

    /// The time spent in waiting for bytes so far.
    ///
    /// Silence is measured by this and not by the clock, so that the controller is not blamed for
    /// time in which this process was kept from running.
    pub(super) fn listening_time(&self) -> Duration {
        self.listening_time
    }

    /// What has come, after waiting up to `wait` for anything.
    pub(super) fn read_bytes(&mut self, wait: Duration) -> Result<VecDeque<u8>, SendError> {
        self.receive(wait)?;
        Ok(std::mem::take(&mut self.received))
    }

    /// The next line, trimmed, if one is whole within `wait`. Empty lines are passed over.
    pub(super) fn read_line(&mut self, wait: Duration) -> Result<Option<String>, SendError> {
        if let Some(line) = take_line(&mut self.received) {
            return Ok(Some(line));
        }
        self.receive(wait)?;
        Ok(take_line(&mut self.received))
    }

    /// All that comes until the controller falls quiet, or for at most [`LONGEST_DRAIN`].
    pub(super) fn read_until_quiet(&mut self) -> Result<String, SendError> {
        let began = self.clock.now();
        let mut last_heard = self.listening_time;
        let mut text = String::new();
        while self.listening_time - last_heard < QUIET && self.clock.since(began) < LONGEST_DRAIN {
            let bytes = self.read_bytes(TICK)?;
            if !bytes.is_empty() {
                last_heard = self.listening_time;
            }
            text.extend(bytes.into_iter().filter(u8::is_ascii).map(char::from));
        }
        Ok(text)
    }

    /// Waits up to `wait` for anything to come, and adds it to `received`.
    fn receive(&mut self, wait: Duration) -> Result<(), SendError> {
        let mut buffer = [0; 256];
        let began = self.clock.now();
        let result = self.wire.read_within(&mut buffer, wait);
        self.listening_time += self.clock.since(began).min(wait);

        match result {
            Ok(0) => return Err(SendError::connection_lost("the other end closed it")),
            Ok(count) => self.received.extend(&buffer[..count]),
            Err(error) if is_transient(&error) => {}
            Err(error) => return Err(SendError::connection_lost(error)),
        }
        Ok(())
    }

    /// Writes as much as the wire takes within a [`TICK`], and tells how much that was.
    pub(super) fn write_some(&mut self, bytes: &[u8]) -> Result<usize, SendError> {
        match self.wire.write_within(bytes, TICK) {
            Ok(count) => Ok(count),
            Err(error) if is_transient(&error) => Ok(0),
            Err(error) => Err(SendError::connection_lost(error)),
        }
    }

    pub(super) fn write_all(&mut self, bytes: impl AsRef<[u8]>) -> Result<(), SendError> {
        let began = self.clock.now();
        let mut rest = bytes.as_ref();
        loop {
            let count = self.write_some(rest)?;
            rest = &rest[count..];
            if rest.is_empty() {
                return Ok(());
            }
            if self.clock.since(began) > self.write_timeout {
                return Err(SendError::connection_lost("it takes no more bytes"));
            }
        }
    }
}

/// Whether an error means only that nothing happened in time.
fn is_transient(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted
    )
}

/// Takes the first whole line that is not empty. Bytes that are not ASCII are dropped as noise.
fn take_line(received: &mut VecDeque<u8>) -> Option<String> {
    while let Some(end) = received.iter().position(|byte| b"\r\n".contains(byte)) {
        let bytes = received.drain(..=end);
        let line: String = bytes.filter(u8::is_ascii).map(char::from).collect();
        let line = line.trim_matches(|letter: char| !letter.is_ascii_graphic());
        if !line.is_empty() {
            return Some(line.to_owned());
        }
    }
    received.truncate(LONGEST_REPLY);
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_taken_only_when_whole_and_without_its_noise() {
        let mut received = VecDeque::from(*b"\r\n\0o\xffk \r\nerr");
        assert_eq!(take_line(&mut received).as_deref(), Some("ok"));
        assert_eq!(take_line(&mut received), None);
        received.extend(b"or:9\n");
        assert_eq!(take_line(&mut received).as_deref(), Some("error:9"));
    }

    #[test]
    fn endless_noise_does_not_fill_memory() {
        let mut received = VecDeque::from(vec![b'x'; 5 * LONGEST_REPLY]);
        assert_eq!(take_line(&mut received), None);
        assert_eq!(received.len(), LONGEST_REPLY);
    }
}

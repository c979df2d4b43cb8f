//! A drip feed to a Fanuc or a Haas, which answers nothing but "stop" and "go on".
//!
//! Such a control raises an alarm if more than about ten characters follow its stop, and bytes that
//! an adapter already holds cannot be called back. So the feed keeps pace with the baud rate, and
//! writes no more than the wire is about to carry.

use std::time::{Duration, Instant};

use super::check::Checked;
use super::error::{MachineState, NO_LINE, ProgramError, ProgramWarning, Reached, SendError, Stop};
use super::link::{Link, TICK};
use super::operator::{Activity, Key, Operator};
use super::settings::{Connection, Protocol, Start};
use super::spool::Blocks;
use crate::diagnostic::{Message, Remedy};

/// XON: "go on".
const DC1: u8 = 0x11;
/// XOFF: "stop".
const DC3: u8 = 0x13;
/// After a DC3, either of these says that the control has had an alarm or a reset.
const NAK: u8 = 0x15;
const SYN: u8 = 0x16;
/// The top bit is parity, where the port has eight data bits and the control seven.
const DATA_BITS: u8 = 0x7f;

/// The bytes of one write. Seven can follow a DC3: these, the [`LEAD_CHARACTERS`], and the one that
/// passes while the DC3 is on its way.
const CHUNK: usize = 4;
/// How many characters before the wire falls idle the next write is made.
const LEAD_CHARACTERS: u32 = 2;
/// The feed is this much slower than the wire, so that a port with a slow clock builds up no queue.
const SLOWDOWN: f64 = 1.03;
/// How late a sleep ends, which at a high baud rate is more than a character.
const OVERSLEEP: Duration = Duration::from_micros(50);
/// The shortest wait before a port that is holding bytes back is asked again.
const SHORTEST_RETRY: Duration = Duration::from_millis(1);

pub(super) fn send(
    link: Link,
    connection: &Connection,
    program: Checked,
    operator: &mut dyn Operator,
) -> Result<(), ProgramError> {
    operator.begin(program.totals.seconds);
    let protocol = connection.protocol();
    let waits_for_dc1 = protocol == Protocol::XonXoff && connection.start != Some(Start::Now);
    let mut feed = DripFeed {
        idle_at: link.clock.now(),
        link,
        protocol,
        operator,
        character_time: Duration::from_secs_f64(SLOWDOWN * connection.character_seconds()),
        paused: waits_for_dc1,
        last_sent: NO_LINE,
    };

    feed.announce_wait();
    if let Err(error) = feed.send_program(program.blocks, connection.line_end()) {
        return Err(feed.abandon(error));
    }

    // Only a DC1 shows that a control is behind a serial server at all.
    if feed.link.wire.is_network() && !waits_for_dc1 {
        let warning = "the network has taken the whole program, but nothing tells how much of it \
                       the server has passed on; check at the control that it arrives to its end";
        feed.operator.warn(ProgramWarning::new(NO_LINE, warning));
    }
    Ok(())
}

struct DripFeed<'a, 'link> {
    link: Link<'link>,
    protocol: Protocol,
    operator: &'a mut dyn Operator,
    /// The time that is allowed for one character.
    character_time: Duration,
    /// When the wire will have carried all that was written.
    idle_at: Instant,
    /// Whether the feed is waiting for a DC1.
    paused: bool,
    /// The last line of the source that was written whole.
    last_sent: u64,
}

impl DripFeed<'_, '_> {
    /// Tells the operator if the control is not reading yet.
    fn announce_wait(&mut self) {
        if self.paused {
            self.operator.tell(Message::new(
                "waiting for the control to send DC1",
                Remedy::StartControlReading,
            ));
        } else if self.is_stopped_by_cts() {
            let news = "waiting for the control to raise CTS; start it reading";
            self.operator.tell(news.into());
        }
    }

    fn send_program(&mut self, mut blocks: Blocks, line_end: &str) -> Result<(), SendError> {
        // A control says "stop" for good at the last %, and would hold back a line end that came
        // later. This fits in one write.
        let tape_mark = format!("%{line_end}");

        self.write_paced(&tape_mark)?;
        while let Some(block) = blocks.next()? {
            self.write_paced(&(block.code + line_end))?;
            self.last_sent = block.line;
            self.operator.advance(block.seconds);
            self.operator.show(&Activity {
                state: "Sent",
                line: Some(block.line),
                ..Activity::default()
            });
        }
        self.write_paced(&tape_mark)?;

        // For the same reason, the last line end is not waited for.
        while self.link.wire.queued_bytes() > line_end.len() {
            self.listen(TICK)?;
        }
        self.prepare_to_close();
        Ok(())
    }

    fn prepare_to_close(&mut self) {
        // Closing a port drops its control lines, and an adapter may still hold the last bytes.
        let clock = self.link.clock;
        clock.sleep(self.idle_at.saturating_duration_since(clock.now()) + TICK);

        // Unread bytes would turn a socket's close into a reset. It is no error if the other end
        // has closed by now.
        let _ = self.link.read_bytes(Duration::ZERO);
    }

    /// Stops sending, which is all that a drip feed can do to stop the machine.
    fn abandon(&mut self, error: SendError) -> ProgramError {
        self.link.wire.discard_queued();
        match self.last_sent {
            NO_LINE => error.before_start(),
            line => error.in_job(&Stop {
                machine: MachineState::MayBeMoving,
                aftermath: Vec::new(),
                reached: Reached::Sent(line),
                resume_at: None,
            }),
        }
    }

    fn write_paced(&mut self, text: &str) -> Result<(), SendError> {
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            self.wait_until_ready()?;
            let chunk = &rest[..rest.len().min(CHUNK)];
            let count = self.link.write_some(chunk)?;
            rest = &rest[count..];

            // Time that was lost is never made up.
            let starts_at = self.idle_at.max(self.link.clock.now());
            self.idle_at = starts_at + count as u32 * self.character_time;
        }
        Ok(())
    }

    /// Listens, at least once, until the control wants bytes and the wire is nearly idle.
    fn wait_until_ready(&mut self) -> Result<(), SendError> {
        loop {
            let wait = if self.paused {
                TICK
            } else {
                self.time_until_due().saturating_sub(OVERSLEEP).min(TICK)
            };
            self.listen(wait)?;
            if self.paused || !self.time_until_due().is_zero() {
                continue;
            }

            let held_back = self.is_stopped_by_cts() || self.link.wire.queued_bytes() > CHUNK;
            if !held_back {
                return Ok(());
            }
            self.listen(self.character_time.clamp(SHORTEST_RETRY, TICK))?;
        }
    }

    /// How long it is until the next write is due.
    fn time_until_due(&self) -> Duration {
        let lead = LEAD_CHARACTERS * self.character_time;
        self.idle_at
            .saturating_duration_since(self.link.clock.now() + lead)
    }

    fn is_stopped_by_cts(&mut self) -> bool {
        self.protocol == Protocol::RtsCts && !self.link.wire.clear_to_send()
    }

    /// Waits up to `wait` for the control to say anything, and acts on that.
    fn listen(&mut self, wait: Duration) -> Result<(), SendError> {
        if self.operator.interrupted() {
            return Err(SendError::interrupted());
        }
        if self.operator.key().is_some_and(|key| key != Key::GoOn) {
            let news = "a drip feed has no pause and no overrides; use the control's own";
            self.operator.tell(news.into());
        }
        let bytes = self.link.read_bytes(wait)?;
        if self.protocol == Protocol::RtsCts {
            return Ok(());
        }

        for byte in bytes {
            match byte & DATA_BITS {
                DC1 => self.paused = false,
                DC3 => self.paused = true,
                NAK | SYN if self.paused && self.last_sent != NO_LINE => {
                    return Err(SendError::new(
                        "the control gave up, after an alarm or a reset",
                        "read its screen",
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

//! Sending a program's lines to Marlin one at a time, each until it arrives whole.

mod keys;

use std::time::Duration;

use super::frame::frame;
use super::heaters::Heaters;
use super::reply::Reply;
use crate::diagnostic::{Remedy, quoted};
use crate::gcode::Dialect;
use crate::send::error::{NO_LINE, SendError};
use crate::send::link::{Link, TICK};
use crate::send::operator::{Activity, Operator, Overrides, Waiting, paused_at};
use crate::send::progress::Progress;
use crate::send::spool::{Block, Blocks};

/// If a line is damaged this often, the cause is not chance noise.
const MOST_TRIES: u32 = 10;

/// Ends a wait for the operator or for a heater. Marlin acts on it as it arrives.
pub(super) const END_WAIT: &str = "M108\n";

/// How a line arrived.
#[derive(Clone, Copy, PartialEq)]
enum Arrival {
    Whole,
    Damaged,
}

/// The state of the wait for one `ok`.
struct Wait {
    /// The listening time at the last sign that Marlin is working on the line.
    last_progress: Duration,
    line_end_repeated: bool,
    pause_shown: bool,
}

pub(super) struct Session<'a, 'link> {
    pub(super) link: Link<'link>,
    pub(super) operator: &'a mut dyn Operator,
    pub(super) timeout: Duration,
    /// The number in the frame that is being sent.
    frame_number: u64,
    /// The last line of the source that Marlin took.
    acknowledged: u64,
    /// How many `ok`s are still to come.
    pub(super) oks_due: u32,
    /// Whether Marlin may be waiting for the operator.
    pub(super) is_at_pause: bool,
    pub(super) progress: Progress,
    pub(super) heaters: Heaters,
    /// Whether the operator has asked for no more lines to be sent for now.
    is_held: bool,
    /// The feed override that the operator wants, and the one that Marlin has been given.
    feed_wanted: u32,
    pub(super) overrides: Overrides,
}

impl<'a, 'link> Session<'a, 'link> {
    pub(super) fn new(
        link: Link<'link>,
        timeout: Duration,
        operator: &'a mut dyn Operator,
    ) -> Self {
        Self {
            link,
            operator,
            timeout,
            frame_number: 1,
            acknowledged: NO_LINE,
            oks_due: 0,
            is_at_pause: false,
            progress: Progress::new(Dialect::Marlin, None),
            heaters: Heaters::default(),
            is_held: false,
            feed_wanted: 100,
            overrides: Overrides::default(),
        }
    }

    pub(super) fn stream(&mut self, blocks: &mut Blocks) -> Result<(), SendError> {
        while let Some(block) = blocks.next()? {
            self.progress.note_sent(&block);
            self.hold_if_asked()?;
            self.override_feed()?;
            self.heaters.follow(&block.code);
            self.is_at_pause = pause_text(&block).is_some();
            self.deliver(&block)?;
            self.note_taken(&block);
        }

        // An `ok` means only that a move is queued. This one comes when all of them are made.
        self.deliver(&Block::added("M400"))?;
        self.feed_wanted = 100;
        self.override_feed()?;
        // An endstop is reported between commands, so that may be after the last `ok`.
        self.skip_answers(NO_LINE)
    }

    fn note_taken(&mut self, block: &Block) {
        self.acknowledged = self.acknowledged.max(block.line);
        self.progress.note_answer();
        self.progress.confirm_answers();
        self.operator.advance(block.seconds);
        self.operator.show(&Activity {
            state: "Queued",
            line: Some(self.acknowledged),
            overrides: self.overrides,
            ..Activity::default()
        });
        if let Some(message) = &block.message
            && !self.is_at_pause
        {
            self.operator.tell(message.clone().into());
        }
        self.is_at_pause = false;
    }

    /// Sends a line until Marlin takes it.
    fn deliver(&mut self, block: &Block) -> Result<(), SendError> {
        for _ in 0..MOST_TRIES {
            if self.operator.interrupted() {
                return Err(SendError::interrupted());
            }
            let text = frame(self.frame_number, &block.code) + "\n";
            self.link.write_all(&text)?;
            self.oks_due = 1;
            if self.wait_for_ok(block)? == Arrival::Whole {
                self.frame_number += 1;
                return Ok(());
            }
            // A line that noise has cut in two is answered twice.
            self.skip_answers(block.line)?;
        }

        let cause = format!("this line arrived damaged {MOST_TRIES} times");
        Err(SendError::with_remedy(cause, Remedy::CheckCableAndBaud).at(block.line))
    }

    /// Waits for the answer to a line that has just been sent.
    fn wait_for_ok(&mut self, block: &Block) -> Result<Arrival, SendError> {
        let mut arrival = Arrival::Whole;
        let mut wait = Wait {
            last_progress: self.link.listening_time(),
            line_end_repeated: false,
            pause_shown: false,
        };
        loop {
            let text = self.read_reply(&mut wait)?;
            match Reply::parse(&text) {
                Reply::Ok => {
                    if let Some(temperatures) = text.strip_prefix("ok T:") {
                        self.pass_on(&format!("T:{temperatures}"))?;
                    }
                    self.oks_due -= 1;
                    if self.oks_due == 0 {
                        return Ok(arrival);
                    }
                }
                Reply::Resend(Some(number)) if number == self.frame_number => {
                    arrival = Arrival::Damaged;
                }
                Reply::Resend(_) => return Err(self.wrong_resend(&text).at(block.line)),
                Reply::UnknownCommand(command) if block.code.starts_with(command) => {
                    return Err(unknown_command(block));
                }
                // A line whose N is damaged is not checked, and is taken for a command.
                Reply::UnknownCommand(_) => arrival = Arrival::Damaged,
                Reply::Started => {
                    self.oks_due = 0;
                    return Err(SendError::controller_reset());
                }
                Reply::Paused => self.on_pause(block, &mut wait),
                Reply::Busy => wait.last_progress = self.link.listening_time(),
                _ => self.handle_news(&text, block.line)?,
            }
        }
    }

    /// The next line from Marlin, unless the wait times out or is interrupted.
    fn read_reply(&mut self, wait: &mut Wait) -> Result<String, SendError> {
        loop {
            if self.operator.interrupted() {
                return Err(SendError::interrupted());
            }
            if self.take_key() && wait.pause_shown && self.oks_due == 1 {
                self.link.write_all(END_WAIT)?;
                self.oks_due += 1;
            }
            let waited = self.link.listening_time() - wait.last_progress;
            if waited > self.timeout {
                return Err(SendError::timed_out(self.timeout));
            }
            if waited > self.timeout / 2 && !wait.line_end_repeated {
                // Perhaps it is the line's end that was lost. An empty line gets no answer.
                self.link.write_all("\n")?;
                wait.line_end_repeated = true;
            }
            if let Some(text) = self.link.read_line(TICK)? {
                return Ok(text);
            }
        }
    }

    fn on_pause(&mut self, block: &Block, wait: &mut Wait) {
        if !wait.pause_shown {
            self.is_at_pause = true;
            let text = pause_text(block).filter(|text| !text.is_empty());
            let message = text.or(block.message.as_deref());
            let reason = paused_at(block.line, message);
            self.operator.prompt(Waiting::ForButtonOrKey, &reason);
            wait.pause_shown = true;
        }
        wait.last_progress = self.link.listening_time();
    }

    fn wrong_resend(&self, text: &str) -> SendError {
        SendError::out_of_step(format!(
            "Marlin is out of step, and says {} to N{}",
            quoted(text),
            self.frame_number
        ))
    }

    /// Passes over the answers that are still to come, but not over news.
    fn skip_answers(&mut self, line: u64) -> Result<(), SendError> {
        for text in self.link.read_until_quiet()?.lines() {
            self.handle_news(text.trim(), line)?;
        }
        Ok(())
    }

    /// Acts on what Marlin says of its own accord while it is given this `line` of the source.
    fn handle_news(&mut self, text: &str, line: u64) -> Result<(), SendError> {
        match Reply::parse(text) {
            Reply::Fatal => {
                let cause = format!("Marlin says {text}");
                Err(SendError::new(cause, "mend that, and restart the board").at(line))
            }
            Reply::MoveNotMade(reason) => {
                let cause = format!(
                    "Marlin says {}, so this move or an earlier one is not made",
                    quoted(reason)
                );
                let advice =
                    "home the machine with G28, and check that the job is within its travel";
                Err(SendError::new(cause, advice).at(line.max(self.acknowledged)))
            }
            Reply::Message(message) => {
                self.operator.quote_controller(message);
                Ok(())
            }
            // Noise that spoils an `ok` leaves no colon.
            Reply::Other if text.contains(':') => self.pass_on(text),
            _ => Ok(()),
        }
    }

    fn pass_on(&mut self, text: &str) -> Result<(), SendError> {
        self.operator.answer(text).map_err(SendError::output_lost)
    }
}

/// What follows the M0 or the M1, if the line is one.
fn pause_text(block: &Block) -> Option<&str> {
    let (command, text) = block.code.split_once(' ').unwrap_or((&block.code, ""));
    let is_pause = ["M0", "M00", "M1", "M01"].contains(&command);
    is_pause.then_some(text.trim())
}

fn unknown_command(block: &Block) -> SendError {
    let cause = format!("Marlin does not know {}", quoted(&block.code));
    SendError::with_remedy(cause, Remedy::PostForMarlinOrRebuildFirmware).at(block.line)
}

//! Marlin: numbered lines with checksums, and an `ok` after every complaint.

use std::collections::VecDeque;
use std::time::Duration;

use rustix::process::Signal;

use super::controller::{Controller, Effects};
use super::planner::Planner;
use super::programs::{leading_number, target};

const BUFFER: usize = 128;
const LONGEST_LINE: usize = 95;
const KEEPALIVE_INTERVAL: Duration = Duration::from_millis(200);
const MOVES: [&str; 2] = ["G0", "G1"];
/// The commands that wait for all moves to end.
const SYNCHRONISING: [&str; 4] = ["G4", "M3", "M5", "M400"];
const OTHER_COMMANDS: [&str; 13] = [
    "G21", "G90", "M0", "M104", "M107", "M108", "M109", "M110", "M114", "M117", "M140", "M220",
    "M410",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mishap {
    Unknown,
    Kill,
    Reset,
    Unplug,
    /// The `ok` is lost, and Marlin says this again and again from then on.
    LostOk(&'static str),
    /// Marlin says this in place of a bare `ok`.
    Says(&'static str),
    Interrupt,
}

/// One byte that the wire changes.
pub(crate) struct Noise {
    /// Counted from 0, over all lines that are sent.
    line: usize,
    /// A column beyond the line stands for its end.
    column: usize,
    becomes: u8,
}

impl Noise {
    pub(crate) fn new(line: usize, column: usize, becomes: u8) -> Self {
        Self {
            line,
            column,
            becomes,
        }
    }
}

#[derive(Default)]
pub(crate) struct Marlin {
    /// What happens when the move to this X is read.
    mishap: Option<(usize, Mishap)>,
    pub(crate) noise: Vec<Noise>,
    /// Whether the first line finds the board restarting.
    pub(crate) booting: bool,
    pub(crate) planner: Planner,
    pub(crate) spindle: bool,
    /// Whether the hot end and the bed are heated. Neither ever gets hot.
    pub(crate) heating: [bool; 2],
    /// A command that this build does not have.
    pub(crate) lacks: &'static str,

    pub(crate) complaints: usize,
    pub(crate) overflowed: bool,
    /// Every command that was obeyed.
    pub(crate) commands: Vec<String>,

    /// The line so far.
    line: Vec<u8>,
    /// Where the next byte is, as [`Noise`] counts.
    wire_line: usize,
    wire_column: usize,
    /// That of the last line that was accepted.
    number: usize,
    queue: VecDeque<String>,
    last_keepalive: Duration,
    chatter: Option<&'static str>,
    halted: bool,
    /// Whether an M108 has come for the M0 or M109 that is waiting.
    wait_is_over: bool,
    greeted: bool,
    ignores_repeated_greetings: bool,
}

impl Marlin {
    /// Each move takes `pace`.
    pub(crate) fn new(pace: Duration, mishap: Option<(usize, Mishap)>) -> Self {
        Self {
            planner: Planner::new(pace),
            mishap,
            // An earlier job has left its line number.
            number: 4711,
            ..Self::default()
        }
    }

    /// The byte that arrives for one that was sent.
    fn add_noise(&mut self, sent: u8) -> u8 {
        let column = self.wire_column;
        let ends_line = sent == b'\n';
        let mut on_line = self.noise.iter().filter(|hit| hit.line == self.wire_line);
        let hit = on_line.find(|hit| hit.column == column || (ends_line && hit.column > column));
        let arrived = hit.map_or(sent, |hit| hit.becomes);

        if ends_line {
            self.wire_line += 1;
            self.wire_column = 0;
        } else {
            self.wire_column += 1;
        }
        arrived
    }

    /// Queues the commands in the bytes. After a complaint, the rest of them are flushed.
    fn receive(&mut self, sent: &[u8], effects: &mut Effects) {
        let arrived: Vec<u8> = sent.iter().map(|&byte| self.add_noise(byte)).collect();
        for byte in arrived {
            if byte != b'\n' {
                if self.line.len() < LONGEST_LINE {
                    self.line.push(byte);
                }
                continue;
            }

            let line = String::from_utf8_lossy(&std::mem::take(&mut self.line)).into_owned();
            match self.accept(line.split(';').next().unwrap().trim()) {
                Ok(command) => self.enqueue(command),
                Err(complaint) => {
                    effects.say(&format!(
                        "Error:{complaint}, Last Line: {}\nResend: {}\nok",
                        self.number,
                        self.number + 1
                    ));
                    self.complaints += 1;
                    return;
                }
            }
        }
    }

    /// The command of a line, or the complaint about it.
    fn accept<'a>(&mut self, line: &'a str) -> Result<&'a str, &'static str> {
        let Some(rest) = line.strip_prefix('N') else {
            return Ok(line.split('*').next().unwrap());
        };
        let number = leading_number(rest)
            .filter(|number| *number == self.number + 1 || line.contains("M110"))
            .ok_or("Line Number is not Last Line Number+1")?;
        let (text, checksum) = line
            .rsplit_once('*')
            .ok_or("No Checksum with line number")?;
        if leading_number(checksum) != Some(text.bytes().fold(0, |sum, byte| sum ^ byte).into()) {
            return Err("checksum mismatch");
        }
        self.number = number;
        let (_, command) = text.split_once(' ').unwrap();
        Ok(command)
    }

    fn enqueue(&mut self, command: &str) {
        match command {
            "" => return,
            "M110 N0" if self.greeted && self.ignores_repeated_greetings => return,
            "M110 N0" => self.greeted = true,
            // The emergency parser acts on this as it arrives.
            "M410" => self.planner.queue.clear(),
            "M108" => self.wait_is_over = !self.queue.is_empty(),
            _ => {}
        }
        self.queue.push_back(command.to_owned());
    }

    fn must_wait(&self, command: &str) -> bool {
        let name = name_of(command);
        (["M0", "M109"].contains(&name) && !self.wait_is_over)
            || (MOVES.contains(&name) && self.planner.is_full())
            || (SYNCHRONISING.contains(&name) && !self.planner.is_empty())
    }

    fn knows(&self, name: &str) -> bool {
        let exists = MOVES.contains(&name)
            || SYNCHRONISING.contains(&name)
            || OTHER_COMMANDS.contains(&name);
        exists && name != self.lacks
    }

    fn answer(&mut self, command: &str, effects: &mut Effects) {
        let due = self
            .mishap
            .take_if(|(at, _)| Some(*at) == move_target(command));
        match due.map(|(_, mishap)| mishap) {
            None if self.knows(name_of(command)) => self.obey(command, effects),
            None | Some(Mishap::Unknown) => {
                effects.say(&format!("echo:Unknown command: \"{command}\"\nok"));
            }
            Some(Mishap::Kill) => {
                effects.say("Error:Printer halted. kill() called!");
                self.halted = true;
            }
            Some(Mishap::Reset) => {
                effects.say("start");
                self.planner.queue.clear();
                self.number = 0;
            }
            Some(Mishap::Unplug) => effects.unplug = true,
            Some(Mishap::LostOk(chatter)) => self.chatter = Some(chatter),
            Some(Mishap::Says(text)) => effects.say(text),
            Some(Mishap::Interrupt) => {
                effects.signal = Some(Signal::INT);
                self.obey(command, effects);
            }
        }
    }

    fn obey(&mut self, command: &str, effects: &mut Effects) {
        match name_of(command) {
            "M3" => self.spindle = true,
            "M5" => self.spindle = false,
            "M104" | "M109" => self.heating[0] = !command.ends_with("S0"),
            "M140" => self.heating[1] = !command.ends_with("S0"),
            "M108" => self.wait_is_over = false,
            "M114" => effects.say("X:1.00 Y:0.00 Z:0.00 E:0.00 Count X:80 Y:0 Z:0"),
            _ => self.planner.queue.extend(move_target(command)),
        }
        self.commands.push(command.to_owned());

        // Some builds add figures to their `ok`.
        if self.number.is_multiple_of(2) {
            effects.say("ok");
        } else {
            effects.say("ok N1 P15 B3");
        }
    }

    fn keep_alive(&mut self, now: Duration, effects: &mut Effects) {
        if now - self.last_keepalive <= KEEPALIVE_INTERVAL {
            return;
        }
        self.last_keepalive = now;
        if self
            .queue
            .front()
            .is_some_and(|first| name_of(first) == "M0")
        {
            effects.say("echo:busy: paused for user");
        } else if !self.queue.is_empty() {
            effects.say("echo:busy: processing");
        } else if let Some(chatter) = self.chatter {
            effects.say(chatter);
        }
    }
}

fn name_of(command: &str) -> &str {
    command.split(' ').next().unwrap()
}

/// The X that a command moves to.
fn move_target(command: &str) -> Option<usize> {
    target(command).filter(|_| MOVES.contains(&name_of(command)))
}

impl Controller for Marlin {
    fn step(&mut self, now: Duration, bytes: &[u8], effects: &mut Effects) {
        if self.halted {
            return;
        }
        if self.booting && !bytes.is_empty() {
            self.booting = false;
            effects.say("start\necho:Marlin 2.1.2");
            return;
        }

        self.overflowed |= bytes.len() > BUFFER;
        self.receive(bytes, effects);
        self.planner.run(now);
        while let Some(command) = self.queue.pop_front() {
            if self.must_wait(&command) {
                self.queue.push_front(command);
                break;
            }
            self.answer(&command, effects);
        }
        self.keep_alive(now, effects);
    }

    fn ignore_repeated_greetings(&mut self) {
        self.ignores_repeated_greetings = true;
    }
}

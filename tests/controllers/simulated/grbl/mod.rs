//! Grbl on an AVR: 128 bytes of buffer, real-time bytes that act anywhere, and no stop after an
//! error. It can also speak as Grbl 0.9, grblHAL and FluidNC do. The tool moves only along X.

mod firmware;
mod mishap;
mod origin;
mod parser;

pub(crate) use firmware::Firmware;
pub(crate) use mishap::Mishap;
pub(crate) use origin::Origin;

use std::collections::VecDeque;
use std::time::Duration;

use super::controller::{Controller, Effects};
use super::planner::Planner;

pub(crate) const FIRMWARES: [Firmware; 3] = [Firmware::Grbl11, Firmware::Grbl09, Firmware::Hal];

const BRAKING: Duration = Duration::from_millis(250);
const BUFFER: usize = 128;
/// How long Grbl sleeps after it has reported an alarm.
const ALARM_DELAY: Duration = Duration::from_millis(500);
const TOOL_CHANGE_SEEN: u8 = 0xA3;

/// What follows a limit alarm.
#[derive(Clone, Copy, PartialEq)]
enum Lock {
    /// A reset that comes before this time is thrown away.
    SleepsUntil(Duration),
    WantsReset,
}

#[derive(Default)]
pub(crate) struct Grbl {
    pub(crate) firmware: Firmware,
    /// What `$$` lists, as in `$32=1`.
    pub(crate) settings: Vec<&'static str>,
    pub(crate) origin: Origin,
    /// In machine coordinates.
    pub(crate) position: [f64; 3],
    /// After how many reports in each of the program's pauses the start button is pressed.
    pub(crate) button_after: Option<usize>,
    /// How long `$G` takes to be answered the first time.
    pub(crate) first_delay: Duration,
    /// What happens when the move to this X is read.
    mishap: Option<(usize, Mishap)>,
    /// A boot loader that starts with the first byte, and waits for this much quiet before it
    /// starts Grbl.
    pub(crate) boot: Option<Duration>,
    pub(crate) planner: Planner,
    /// The line so far.
    pub(crate) line: String,
    pub(crate) alarm: bool,
    /// Since when the feed is held.
    pub(crate) hold: Option<Duration>,
    pub(crate) spindle: bool,
    pub(crate) speed: f64,
    /// What FluidNC lists as the tool length, if a reset has cleared that.
    pub(crate) cleared_tool_length: Option<f64>,

    /// Every byte that has arrived.
    pub(crate) heard: Vec<u8>,
    /// Every line that was read.
    pub(crate) lines: Vec<String>,
    /// The count of bytes that were lost.
    pub(crate) lost: usize,
    /// The most bytes that the buffer has held.
    pub(crate) fullest: usize,
    pub(crate) resets: usize,
    pub(crate) reset_in_motion: bool,
    /// The last move that got an `ok`.
    pub(crate) acknowledged: usize,
    /// The count of finished moves at each pause or tool change, and whether the spindle was on.
    pub(crate) pauses: Vec<(usize, bool)>,
    /// The bytes that have changed an override.
    pub(crate) overrides: Vec<u8>,
    pub(crate) is_checking: bool,

    now: Duration,
    buffer: VecDeque<u8>,
    in_comment: bool,
    /// A line that has been read, and is not done with.
    waiting: Option<String>,
    /// Until when that line keeps the parser busy.
    busy_until: Option<Duration>,
    resume_at: Option<Duration>,
    last_byte_at: Option<Duration>,
    reset_at: Option<Duration>,
    reports_until_button: Option<usize>,
    lock: Option<Lock>,
    is_jogging: bool,
    /// grblHAL waits in the state `Tool`.
    is_changing_tool: bool,
    /// Until the sender has said that it knows of the change, grblHAL reads no line.
    is_deaf: bool,
    silent: bool,
}

impl Grbl {
    /// Each move takes `pace`.
    pub(crate) fn new(pace: Duration, mishap: Option<(usize, Mishap)>) -> Self {
        Self {
            planner: Planner::new(pace),
            mishap,
            ..Self::default()
        }
    }

    pub(crate) fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    pub(crate) fn moving(&self) -> bool {
        !self.planner.is_empty() && self.hold.is_none_or(|since| self.now - since < BRAKING)
    }

    /// All that has arrived, without the status queries.
    pub(crate) fn text_heard(&self) -> String {
        String::from_utf8_lossy(&self.heard).replace('?', "")
    }

    fn state(&self) -> &'static str {
        match self.hold {
            _ if self.alarm => "Alarm",
            _ if self.is_checking => "Check",
            _ if self.is_changing_tool => "Tool",
            _ if self.is_jogging => "Jog",
            Some(_) if self.moving() => "Hold:1",
            Some(_) => "Hold:0",
            None if self.moving() => "Run",
            None => "Idle",
        }
    }

    fn restart(&mut self, effects: &mut Effects) {
        self.planner.queue.clear();
        self.buffer.clear();
        self.line.clear();
        self.waiting = None;
        self.busy_until = None;
        self.hold = None;
        self.spindle = false;
        self.speed = 0.0;
        self.lock = None;
        self.is_checking = false;
        self.is_changing_tool = false;
        self.is_deaf = false;
        if self.firmware == Firmware::FluidNc {
            self.cleared_tool_length
                .get_or_insert(self.origin.tool_length);
        }
        self.origin.reset(self.firmware);
        effects.say(self.firmware.banner());
    }

    fn reset(&mut self, effects: &mut Effects) {
        self.resets += 1;
        if self.moving() {
            self.reset_in_motion = true;
            self.alarm = true;
            effects.say(&self.firmware.alarm(3));
        }
        // Grbl answers the line that the reset has cut short, as if it were done.
        if self.waiting.is_some() {
            effects.say("ok");
        }
        self.restart(effects);
    }

    pub(crate) fn raise_alarm(&mut self, code: u8, effects: &mut Effects) {
        effects.say(&self.firmware.alarm(code));
        self.planner.queue.clear();
        self.alarm = true;
        if code <= 2 {
            let has_delay = self.firmware != Firmware::Hal;
            self.lock = Some(Lock::SleepsUntil(self.now + ALARM_DELAY * has_delay.into()));
        }
    }

    fn start_cycle(&mut self) {
        self.hold = None;
        self.is_changing_tool = false;
        self.is_deaf = false;
    }

    fn run_timers(&mut self, effects: &mut Effects) {
        let now = self.now;
        if self.resume_at.take_if(|time| *time < now).is_some() {
            self.start_cycle();
        }
        if self.reset_at.take_if(|time| *time < now).is_some() {
            self.reset(effects);
        }
        if matches!(self.lock, Some(Lock::SleepsUntil(time)) if time <= now) {
            effects.say(&self.firmware.message("Reset to continue"));
            self.lock = Some(Lock::WantsReset);
        }
    }

    fn run_planner(&mut self) {
        let count = self.planner.made.len();
        self.planner.run(self.now);
        if let Some(&x) = self.planner.made[count..].last() {
            self.position[0] = x as f64 + self.origin.offset()[0];
        }
        self.is_jogging &= !self.planner.is_empty();
    }

    fn is_busy_with(&self, start: &str) -> bool {
        let line = self.waiting.as_deref();
        self.busy_until.is_some() && line.is_some_and(|line| line.starts_with(start))
    }

    fn run_boot_loader(&mut self, quiet: Duration, bytes: &[u8], effects: &mut Effects) {
        if !bytes.is_empty() {
            self.last_byte_at = Some(self.now);
        } else if self
            .last_byte_at
            .is_some_and(|last| self.now - last > quiet)
        {
            self.boot = None;
            // As with a blank EEPROM and a start-up block.
            effects.say(&format!("error:7{}\r\n>G54:ok", self.firmware.banner()));
        }
    }

    /// What the serial interrupt does.
    fn receive(&mut self, byte: u8, effects: &mut Effects) {
        let writes_eeprom = self.is_busy_with("G10") || self.is_busy_with("$1");
        match byte {
            0x18 if self.lock == Some(Lock::WantsReset) => self.reset(effects),
            b'?' if self.firmware == Firmware::Hal => self.report(effects),
            _ if self.lock.is_some() => {}
            b'?' if writes_eeprom => {}
            _ if writes_eeprom => self.lost += 1,
            b'?' | b'!' if self.is_busy_with("$H") => {}
            b'?' => self.report(effects),
            b'!' if self.alarm || self.is_checking || self.is_changing_tool => {}
            b'!' => self.hold = self.hold.or(Some(self.now)),
            b'~' => self.start_cycle(),
            0x18 => self.reset(effects),
            TOOL_CHANGE_SEEN if self.is_deaf => self.is_deaf = false,
            0x90..=0x9D if self.firmware != Firmware::Grbl09 => self.overrides.push(byte),
            0x80.. => panic!("the byte {byte:#x} is not for this controller"),
            _ if self.buffer.len() == BUFFER => self.lost += 1,
            _ => self.buffer.push_back(byte),
        }
        self.fullest = self.fullest.max(self.buffer.len());
    }

    fn report(&mut self, effects: &mut Effects) {
        // While it brakes, the tool creeps a tenth of a millimetre into its next move.
        let mut position = self.position;
        if let Some(since) = self.hold.filter(|_| !self.planner.is_empty()) {
            position[0] += 0.1 * (self.now - since).min(BRAKING).div_duration_f64(BRAKING);
        }
        effects.say(&self.firmware.report(self.state(), position, &self.origin));

        self.reports_until_button = self.reports_until_button.map(|count| count - 1);
        if self
            .reports_until_button
            .take_if(|count| *count == 0)
            .is_some()
        {
            self.resume_at = Some(self.now);
        }
    }
}

impl Controller for Grbl {
    fn step(&mut self, now: Duration, bytes: &[u8], effects: &mut Effects) {
        self.now = now;
        if let Some(quiet) = self.boot {
            self.heard.extend(bytes);
            self.run_boot_loader(quiet, bytes, effects);
            return;
        }

        let was_silent = self.silent;
        for &byte in bytes {
            self.heard.push(byte);
            self.receive(byte, effects);
        }

        self.run_timers(effects);
        if self.hold.is_none() {
            self.run_planner();
        }
        self.run_parser(effects);
        if was_silent {
            effects.said.clear();
        }
    }
}

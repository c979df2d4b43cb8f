//! What the simulated Grbl does with each line.

use std::time::Duration;

use super::super::controller::Effects;
use super::super::programs::target;
use super::firmware::list;
use super::origin::value;
use super::{Firmware, Grbl, Mishap};

const LONGEST_LINE: usize = 79;
/// The one parameter that a program for grblHAL may dwell by, in seconds.
const PARAMETER: Duration = Duration::from_secs(13);

impl Grbl {
    fn next_line(&mut self) -> Option<String> {
        loop {
            match self.buffer.pop_front()? {
                b'\n' | b'\r' => {
                    self.in_comment = false;
                    self.lines.push(self.line.clone());
                    return Some(std::mem::take(&mut self.line));
                }
                byte @ (b'(' | b';' | b')') => self.in_comment = byte != b')',
                byte if byte > b' ' && !self.in_comment => {
                    self.line.push(byte.to_ascii_uppercase().into());
                }
                _ => {}
            }
        }
    }

    /// Obeys the lines in the buffer, until one has to wait.
    pub(super) fn run_parser(&mut self, effects: &mut Effects) {
        while self.lock.is_none()
            && !self.is_deaf
            && let Some(line) = self.waiting.take().or_else(|| self.next_line())
        {
            if let Some(code) = self.error_code(&line) {
                effects.say(&self.firmware.error(code));
            } else if self.must_wait(&line) {
                self.waiting = Some(line);
                return;
            } else {
                self.busy_until = None;
                self.obey(&line, effects);
            }
        }
    }

    fn error_code(&self, line: &str) -> Option<u8> {
        let is_hal = self.firmware == Firmware::Hal;
        match line {
            _ if line.len() > LONGEST_LINE => Some(11),
            "" | "$G" | "$X" | "$H" => None,
            _ if line.starts_with('$') => (!self.planner.is_empty()).then_some(8),
            _ if self.alarm || self.is_jogging => Some(9),
            _ if self.is_changing_tool && move_target(line).is_some() => Some(40),
            _ if line.contains(['$', '%', ')']) || (line.contains('#') && !is_hal) => Some(1),
            _ if line.contains("M6") && self.firmware == Firmware::FluidNc => None,
            _ if !is_hal && (line.contains("M6") || line.contains("G81")) => Some(20),
            _ if line.ends_with('X') => Some(2),
            _ => line.contains(['A', 'O']).then_some(20),
        }
    }

    fn must_wait(&mut self, line: &str) -> bool {
        let duration = self.parser_time(line);
        let synchronises = ["M", "G38", "G43", "G92"];
        let needs_rest = !duration.is_zero()
            || synchronises.iter().any(|start| line.starts_with(start))
            || line.contains("M6");
        if needs_rest && (!self.planner.is_empty() || self.hold.is_some()) {
            return true;
        }
        if move_target(line).is_some() && self.planner.is_full() {
            return true;
        }
        self.now < *self.busy_until.get_or_insert(self.now + duration)
    }

    /// How long a line keeps the parser busy: homing, a write to the EEPROM, or a dwell.
    fn parser_time(&self, line: &str) -> Duration {
        if line == "$H" {
            Duration::from_millis(1500)
        } else if line == "$G" {
            self.first_delay
        } else if line.starts_with("G10") || line.starts_with("$1") {
            Duration::from_millis(50)
        } else if let Some(seconds) = line.strip_prefix("G4P") {
            seconds.parse().map_or(PARAMETER, Duration::from_secs_f64)
        } else {
            Duration::ZERO
        }
    }

    fn obey(&mut self, line: &str, effects: &mut Effects) {
        let to = move_target(line).filter(|_| !self.is_checking);
        let due = self.mishap.take_if(|(at, _)| Some(*at) == to);
        let mishap = due.map(|(_, mishap)| mishap);
        if let Some(mishap) = mishap {
            self.suffer(mishap, effects);
            if mishap.loses_the_line() {
                return;
            }
        }
        if line == "M0" && !self.is_checking {
            self.hold = Some(self.now);
            self.note_pause();
            // Its `ok` comes when the hold is over, as that of this line does.
            self.waiting = Some("M1".into());
            return;
        }
        if line == "$C" && self.is_checking {
            effects.say(&self.firmware.message("Disabled"));
            effects.say("ok");
            return self.restart(effects);
        }

        if line.starts_with('$') {
            self.obey_command(line, effects);
        } else {
            self.obey_gcode(line, effects);
        }
        self.planner.queue.extend(to);
        if mishap != Some(Mishap::LostOk) {
            self.acknowledged = to.unwrap_or(self.acknowledged);
            effects.say("ok");
        }
    }

    fn obey_command(&mut self, line: &str, effects: &mut Effects) {
        let firmware = self.firmware;
        match line {
            "$G" => {
                self.first_delay = Duration::ZERO;
                effects.say(&firmware.modes(&self.origin, self.spindle, self.speed));
            }
            "$I" => effects.say(firmware.build()),
            "$$" => {
                for setting in ["$0=10"].iter().chain(&self.settings) {
                    effects.say(&firmware.setting(setting));
                }
            }
            "$#" => {
                let mut listed = self.origin.clone();
                listed.tool_length = self.cleared_tool_length.unwrap_or(listed.tool_length);
                effects.say(&firmware.offsets(&listed).join("\r\n"));
            }
            "$X" | "$H" => self.alarm = false,
            "$C" => {
                self.is_checking = true;
                effects.say(&firmware.message("Enabled"));
            }
            _ => self.is_jogging = line.starts_with("$J="),
        }
    }

    fn obey_gcode(&mut self, line: &str, effects: &mut Effects) {
        self.origin.obey(line, self.position);
        self.speed = value(line, 'S').unwrap_or(self.speed);
        match line {
            "M5" => self.spindle = false,
            "M2" | "M30" => {
                self.spindle = false;
                self.origin.system = 0;
                effects.say(&self.firmware.message("Pgm End"));
            }
            _ if line.starts_with("M3") => self.spindle = true,
            _ if line.starts_with("G43.1") => self.cleared_tool_length = None,
            _ if line.ends_with("M6") && self.firmware == Firmware::Hal => {
                self.is_changing_tool = true;
                self.is_deaf = true;
                self.note_pause();
            }
            // The probe touches at the very end of its move.
            _ if line.starts_with("G38") => {
                let touch = ['X', 'Y', 'Z'].map(|letter| value(line, letter).unwrap_or(0.0));
                effects.say(&format!("[PRB:{}:1]", list(touch)));
            }
            _ => {}
        }
    }

    fn note_pause(&mut self) {
        self.pauses.push((self.planner.made.len(), self.spindle));
        self.reports_until_button = self.button_after;
    }
}

/// The X that a line moves to.
fn move_target(line: &str) -> Option<usize> {
    let is_no_move = ["G10", "G38", "G92"]
        .iter()
        .any(|start| line.starts_with(start));
    target(line).filter(|_| !is_no_move)
}

//! The keys of `dnc-send`. They come from the terminal itself, since standard input may be the
//! program.

use std::fs::File;
use std::io::{self, IsTerminal, Read};

use rustix::termios::{
    self, LocalModes, OptionalActions, QueueSelector, SpecialCodeIndex, Termios,
};

use crate::send::Key;

pub(super) const LEGEND: &str =
    "space: pause   Enter: go on   + -: feed   > <: spindle   0: both 100 %   q: stop";

const ESCAPE: u8 = 0x1b;

#[derive(Debug, PartialEq)]
pub(super) enum Press {
    Key(Key),
    Stop,
}

/// A terminal that gives each key as it is pressed, and does not show it. Ctrl-C is still a signal.
pub(super) struct Keyboard {
    terminal: File,
    /// They are put back when this is dropped.
    found_settings: Termios,
}

impl Keyboard {
    /// There is none if the operator could not see the prompts, or if this is a background process.
    pub(super) fn open() -> Option<Self> {
        let terminal = File::open("/dev/tty").ok()?;
        if !io::stderr().is_terminal() || !is_in_foreground(&terminal) {
            return None;
        }
        let found_settings = termios::tcgetattr(&terminal).ok()?;
        let mut settings = found_settings.clone();
        settings
            .local_modes
            .remove(LocalModes::ICANON | LocalModes::ECHO);
        // A read gives what there is, and does not wait.
        settings.special_codes[SpecialCodeIndex::VMIN] = 0;
        settings.special_codes[SpecialCodeIndex::VTIME] = 0;
        termios::tcsetattr(&terminal, OptionalActions::Now, &settings).ok()?;

        let _ = termios::tcflush(&terminal, QueueSelector::IFlush);
        Some(Self {
            terminal,
            found_settings,
        })
    }

    /// What has been pressed since the last call.
    pub(super) fn presses(&mut self) -> Vec<Press> {
        let mut bytes = [0; 4096];
        // A process that has been put in the background would be stopped for reading.
        if !is_in_foreground(&self.terminal) {
            return Vec::new();
        }
        let count = self.terminal.read(&mut bytes).unwrap_or(0);
        presses_in(&bytes[..count])
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        // Keys that were meant for the job must not reach the shell.
        let _ = termios::tcflush(&self.terminal, QueueSelector::IFlush);
        let _ = termios::tcsetattr(&self.terminal, OptionalActions::Now, &self.found_settings);
    }
}

fn is_in_foreground(terminal: &File) -> bool {
    termios::tcgetpgrp(terminal).is_ok_and(|group| group == rustix::process::getpgrp())
}

/// Arrows and function keys send an escape and then ordinary characters, which are no presses.
fn presses_in(bytes: &[u8]) -> Vec<Press> {
    let plain = bytes.iter().take_while(|&&byte| byte != ESCAPE);
    plain.filter_map(|&byte| press_of(byte)).collect()
}

/// No key both pauses and goes on, so one that bounces or is held down cannot start the machine.
fn press_of(byte: u8) -> Option<Press> {
    let key = match byte {
        b' ' => Key::Pause,
        b'\n' | b'\r' => Key::GoOn,
        b'+' | b'=' => Key::FeedUp,
        b'-' => Key::FeedDown,
        b'>' => Key::SpindleUp,
        b'<' => Key::SpindleDown,
        b'0' => Key::AsProgrammed,
        b'q' | b'Q' => return Some(Press::Stop),
        _ => return None,
    };
    Some(Press::Key(key))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_keys_do_nothing_even_if_they_send_one_of_ours() {
        assert_eq!(presses_in(b"x q"), [Press::Key(Key::Pause), Press::Stop]);
        assert_eq!(presses_in(b"\x1b[20~"), []);
        assert_eq!(presses_in(b"-\x1bOq"), [Press::Key(Key::FeedDown)]);
    }
}

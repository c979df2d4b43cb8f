//! Grbl's real-time commands, and the lines that a sender must treat with care.

use crate::gcode::read::{AXIS_LETTERS, Words};
use crate::send::operator::Key;

// Grbl obeys these as they arrive. They take no place in its buffer, and get no `ok`.
pub(super) const STATUS_QUERY: &str = "?";
pub(super) const FEED_HOLD: &str = "!";
pub(super) const CYCLE_START: &str = "~";
pub(super) const SOFT_RESET: &str = "\x18";
/// Tells grblHAL that the sender knows of a tool change.
pub(super) const TOOL_CHANGE_SEEN: u8 = 0xA3;

/// A dwell, which is answered only when all motion has ended.
pub(super) const WAIT_FOR_MOTION: &str = "G4P0.01";

/// The real-time commands that change an override by 10 %, or put it back.
pub(super) fn override_bytes(key: Key) -> &'static [u8] {
    match key {
        Key::FeedUp => &[0x91],
        Key::FeedDown => &[0x92],
        Key::SpindleUp => &[0x9A],
        Key::SpindleDown => &[0x9B],
        Key::AsProgrammed => &[0x90, 0x99],
        Key::Pause | Key::GoOn => &[],
    }
}

/// Whether a line is a `$` command, and not G-code.
pub(super) fn is_system_command(code: &str) -> bool {
    code.starts_with('$')
}

pub(super) fn homes(code: &str) -> bool {
    code.starts_with("$H") || code.starts_with("$h")
}

pub(super) fn clears_alarm(code: &str) -> bool {
    homes(code) || code.eq_ignore_ascii_case("$X")
}

pub(super) fn jogs(code: &str) -> bool {
    code.starts_with("$J") || code.starts_with("$j")
}

pub(super) fn toggles_check_mode(code: &str) -> bool {
    code.eq_ignore_ascii_case("$C")
}

/// Whether a line may change an offset that a reset clears.
pub(super) fn changes_offsets(words: &Words) -> bool {
    words.has('G', &[43.0, 43.1, 43.2, 49.0, 92.0, 92.1, 92.2, 92.3])
}

/// The `G54`, or another of its kind, that a line chooses.
pub(super) fn work_system(words: &Words) -> Option<f64> {
    words.all('G').find(|code| (54.0..60.0).contains(code))
}

/// Whether no move may be left in the planner after a line, if that was so or not before it.
pub(super) fn may_leave_planner_empty(words: &Words, was_empty: bool) -> bool {
    const END_AT_REST: [f64; 6] = [4.0, 10.0, 38.2, 38.3, 38.4, 38.5];
    if words.has('G', &END_AT_REST) || changes_offsets(words) {
        return true;
    }
    let mut letters = words.list.iter().map(|word| word.letter);
    if letters.any(|letter| AXIS_LETTERS.contains(&letter)) {
        return false;
    }
    // Those are the pauses, the tool change, and the switches of the spindle and the coolant.
    was_empty || words.all('M').any(|code| code < 10.0) || work_system(words).is_some()
}

/// Whether a line may keep an idle machine waiting for a time that its text does not tell.
pub(super) fn waits_unforeseeably(code: &str) -> bool {
    let words = Words::new(code);
    let is_computed_dwell = words.has('G', &[4.0]) && words.get('P').is_none();
    is_computed_dwell || words.has('M', &[6.0, 66.0])
}

/// An AVR loses the bytes that arrive while it writes to its EEPROM.
pub(super) fn may_write_eeprom(code: &str, words: &Words) -> bool {
    is_system_command(code) || words.has('G', &[10.0, 28.1, 30.1])
}

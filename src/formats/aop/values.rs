//! A text file with one value a line. Blank lines are skipped.
//!
//! Wherever a method takes `wanted`, that is what an error calls the value.

use std::fmt::Write;

use crate::diagnostic::quoted;
use crate::stream::{Lines, ReadError, parse_number};

/// The step in millimetres or degrees to which values are written.
pub(super) const RESOLUTION: f64 = 1e-6;

pub(super) fn push_value(text: &mut String, value: f64) {
    let rounded = (value / RESOLUTION).round() / RESOLUTION.recip() + 0.0; // −0 becomes 0
    _ = writeln!(text, "{rounded}");
}

pub(super) struct Values {
    lines: Lines,
}

impl Values {
    pub(super) fn new(lines: Lines) -> Self {
        Self { lines }
    }

    /// The number of the last line that was read.
    pub(super) fn line(&self) -> u64 {
        self.lines.number
    }

    /// An error at that line.
    pub(super) fn error(&self, text: &str) -> ReadError {
        self.lines.error(text).into()
    }

    /// Moves to the next line that is not blank. Returns whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool, ReadError> {
        while self.lines.advance()? {
            if !self.lines.text.trim().is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The next line with its spaces, even if it is blank.
    pub(super) fn whole_line(&mut self) -> Result<&str, ReadError> {
        self.lines.advance()?;
        Ok(self.lines.text.trim_end_matches(['\r', '\n']))
    }

    /// The next value, as it is written.
    pub(super) fn text(&mut self, wanted: &str) -> Result<&str, ReadError> {
        if !self.advance()? {
            return Err(self.error(&format!(
                "the file ends before {wanted}, so it is cut short; copy it again"
            )));
        }
        Ok(self.lines.text.trim())
    }

    /// The error for a value that was just read, and is not what is wanted.
    pub(super) fn unexpected(&self, wanted: &str) -> ReadError {
        let found = quoted(self.lines.text.trim());
        self.error(&format!("{found} is not {wanted}; mend the file"))
    }

    /// Reads a word, in either case.
    pub(super) fn keyword(&mut self, word: &str, wanted: &str) -> Result<(), ReadError> {
        if !self.text(wanted)?.eq_ignore_ascii_case(word) {
            return Err(self.unexpected(wanted));
        }
        Ok(())
    }

    pub(super) fn number(&mut self, wanted: &str) -> Result<f64, ReadError> {
        parse_number(self.text(wanted)?).ok_or_else(|| self.unexpected(wanted))
    }

    /// A whole number of at least `least`.
    pub(super) fn count(&mut self, wanted: &str, least: usize) -> Result<usize, ReadError> {
        let number = self.number(wanted)?;
        if number.fract() != 0.0 || number < least as f64 {
            return Err(self.unexpected(wanted));
        }
        Ok(number as usize)
    }
}

//! The lines of a program, from a file or from standard input.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::Path;
use std::sync::Arc;

use crate::cli::report::say;
use crate::diagnostic::{LineError, Message, Place};
use crate::gcode::read::{LinesError, ProgramLines};
use crate::stream::{ERROR_MARK, ReadError};

/// The file that holds the program, or standard input.
pub(super) struct Source<'a> {
    command: &'static str,
    /// `None` for standard input.
    path: Option<&'a Path>,
    /// What messages call it.
    pub(super) name: Arc<str>,
    /// The whole of it, once its opening has been looked at.
    opened: Cell<Option<Box<dyn Read>>>,
}

impl<'a> Source<'a> {
    pub(super) fn new(command: &'static str, path: &'a Path) -> Self {
        if path == Path::new("-") {
            return Self {
                command,
                path: None,
                name: "<stdin>".into(),
                opened: Cell::default(),
            };
        }
        Self {
            command,
            path: Some(path),
            name: path.to_string_lossy().into(),
            opened: Cell::default(),
        }
    }

    /// The first bytes, which are still to be read afterwards. Fails if they hold an earlier
    /// command's error.
    pub(super) fn opening(&self, most_bytes: usize) -> Result<String, ReadError> {
        let mut input = self.open().map_err(|error| self.unreadable(&error))?;
        let mut bytes = Vec::new();
        let outcome = (&mut input).take(most_bytes as u64).read_to_end(&mut bytes);
        outcome.map_err(|error| self.unreadable(&error))?;

        let text = String::from_utf8_lossy(&bytes).into_owned();
        for (number, line) in (1..).zip(text.lines()) {
            self.give_line(&mut |_, _| Ok(()), number, line.as_bytes())?;
        }
        if bytes.len() < most_bytes {
            // A terminal would wait for a second end.
            input = Box::new(io::empty());
        }
        self.opened
            .set(Some(Box::new(Cursor::new(bytes).chain(input))));
        Ok(text)
    }

    fn open(&self) -> io::Result<Box<dyn Read>> {
        if let Some(opened) = self.opened.take() {
            return Ok(opened);
        }
        if let Some(path) = self.path {
            return Ok(Box::new(File::open(path)?));
        }
        if io::stdin().is_terminal() {
            say(&format!(
                "{}: reading a program from the keyboard until Ctrl-D; see --help for \
                 files and options",
                self.command
            ));
        }
        Ok(Box::new(io::stdin()))
    }

    /// Gives each line to `take` with its number, whatever the encoding. A line ends in LF, CR or
    /// CR LF.
    pub(super) fn read_lines(
        &self,
        mut take: impl FnMut(u64, &[u8]) -> Result<(), Message>,
    ) -> Result<(), ReadError> {
        let input = self.open().map_err(|error| self.unreadable(&error))?;
        let mut lines = ProgramLines::new(input);
        loop {
            match lines.next() {
                Ok(Some((number, line))) => self.give_line(&mut take, number, line)?,
                Ok(None) => return Ok(()),
                Err(LinesError::Io(error)) => return Err(self.unreadable(&error).into()),
                Err(error @ LinesError::TooLong(number)) => {
                    return Err(self.error(number, error.to_string()).into());
                }
            }
        }
    }

    fn give_line(
        &self,
        take: &mut impl FnMut(u64, &[u8]) -> Result<(), Message>,
        number: u64,
        line: &[u8],
    ) -> Result<(), ReadError> {
        if memchr::memchr(b'#', line).is_some()
            && let Some(text) = upstream_error(&String::from_utf8_lossy(line))
        {
            return Err(ReadError::Upstream {
                place: Place::new(&self.name, number),
                line: text.to_owned(),
            });
        }
        take(number, line).map_err(|message| self.error(number, message).into())
    }

    fn error(&self, line: u64, message: impl Into<Message>) -> LineError {
        LineError::new(Place::new(&self.name, line), message)
    }

    fn unreadable(&self, error: &io::Error) -> LineError {
        self.error(0, format!("cannot read it: {error}; check the name"))
    }
}

/// An earlier command's `#error`, to the end of the line.
///
/// After output that was cut short, the mark is in mid-line. There it counts only if a command's
/// name follows it, as in `#error offset: ...`.
fn upstream_error(line: &str) -> Option<&str> {
    for (start, _) in line.match_indices(ERROR_MARK) {
        let text = &line[start..];
        let next_word = text.split(' ').nth(1);
        if start == 0 || next_word.is_some_and(|word| word.ends_with(':')) {
            return Some(text);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_mark_in_mid_line_needs_a_commands_name() {
        assert_eq!(upstream_error("#error no"), Some("#error no"));
        assert_eq!(upstream_error("G1X9#error a: b"), Some("#error a: b"));
        assert_eq!(upstream_error("M2 (no #error here)"), None);
    }
}

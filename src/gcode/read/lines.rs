//! The numbered lines of a program, whatever its encoding and its line ends.

use std::fmt;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

/// The longest line in bytes, comments and all. It stops a file that has no line ends from filling
/// memory.
const LONGEST_LINE: usize = 1 << 16;
const BUFFER_BYTES: usize = 1 << 16;
/// Old files end in this byte.
const CTRL_Z: u8 = 0x1a;

pub(crate) struct ProgramLines<R> {
    input: BufReader<DecodeReaderBytes<R, Vec<u8>>>,
    line: Vec<u8>,
    number: u64,
    /// Whether the last line ended in CR, so that an LF now ends no other.
    is_after_return: bool,
}

#[derive(Debug)]
pub(crate) enum LinesError {
    Io(io::Error),
    /// With the line's number.
    TooLong(u64),
}

impl fmt::Display for LinesError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Io(error) => write!(out, "cannot read it: {error}; check the name"),
            Self::TooLong(_) => write!(out, "this line is far too long; give a file of G-code"),
        }
    }
}

impl<R: Read> ProgramLines<R> {
    pub(crate) fn new(input: R) -> Self {
        let decoded = DecodeReaderBytesBuilder::new()
            .utf8_passthru(true)
            .strip_bom(true)
            .build(input);
        Self {
            input: BufReader::with_capacity(BUFFER_BYTES, decoded),
            line: Vec::new(),
            number: 0,
            is_after_return: false,
        }
    }

    /// The next line's number and text. A line ends in LF, CR or CR LF, and the last needs no end.
    pub(crate) fn next(&mut self) -> Result<Option<(u64, &[u8])>, LinesError> {
        self.line.clear();
        self.number += 1;
        loop {
            let buffer = self.input.fill_buf().map_err(LinesError::Io)?;
            match buffer.first() {
                None if self.line.is_empty() => return Ok(None),
                None => break,
                Some(b'\n') if self.is_after_return => {
                    self.is_after_return = false;
                    self.input.consume(1);
                    continue;
                }
                Some(_) => {}
            }

            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            self.is_after_return = buffer.get(length) == Some(&b'\r');
            self.line.extend_from_slice(&buffer[..length]);
            self.input.consume(length + usize::from(end.is_some()));
            if self.line.len() > LONGEST_LINE {
                return Err(LinesError::TooLong(self.number));
            }
            if end.is_some() {
                break;
            }
        }
        let line = self.line.strip_suffix(&[CTRL_Z]).unwrap_or(&self.line);
        Ok(Some((self.number, line)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_line_end_counts_once_even_across_two_reads() {
        let mut lines = ProgramLines::new(b"G0 X1\r".chain(&b"\nb\r\rc\n\nd\x1a"[..]));
        for (number, text) in (1..).zip(["G0 X1", "b", "", "c", "", "d"]) {
            assert_eq!(lines.next().unwrap(), Some((number, text.as_bytes())));
        }
        assert_eq!(lines.next().unwrap(), None);
    }

    #[test]
    fn an_endless_line_is_an_error() {
        let mut lines = ProgramLines::new(io::repeat(b'X'));
        assert!(matches!(lines.next(), Err(LinesError::TooLong(1))));
    }
}

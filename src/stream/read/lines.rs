//! Bytes to numbered lines of text, whatever the encoding and the line ends.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::blocks::Blocks;
use super::error::{ERROR_MARK, ReadError};
use super::fast_path::{CleanRun, Parser};
use super::file;
use crate::diagnostic::{LineError, Message, Place};

/// The longest line in bytes. It stops a file that has no line ends from filling memory.
const LONGEST: usize = 1 << 20;

/// The most lines that can be seen before they are read. No file has more titles than this.
const MOST_AHEAD: usize = 1000;

const CTRL_Z: u8 = 0x1a;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A line that has been decoded.
struct Line {
    text: String,
    is_legacy: bool,
}

pub(crate) struct Lines {
    blocks: Blocks,
    /// How many bytes of the current block have been used.
    bytes_used: usize,
    /// How many of the current block's clean lines start within those bytes.
    clean_used: usize,
    pub(super) file: Arc<str>,
    /// The current line, without its end.
    pub(crate) text: String,
    pub(crate) number: u64,
    /// Whether the current line is not UTF-8, and was read as Windows-1252.
    pub(crate) is_legacy: bool,
    /// Whether the last block ended in CR, whose LF may start this one.
    may_start_with_lf: bool,
    is_unread: bool,
    /// The lines after the current one that [`Self::peek`] has taken from the blocks.
    ahead: VecDeque<Line>,
}

impl Lines {
    pub(crate) fn open(path: &Path) -> Result<Self, LineError> {
        let (input, name) = file::open(path)?;
        let blocks = Blocks::new(input.clone(), Some(input));
        Ok(Self::from_blocks(blocks, name))
    }

    /// The lines of an input that never has to wait.
    pub(crate) fn new(input: impl Read + 'static, file: Arc<str>) -> Self {
        Self::from_blocks(Blocks::new(input, None), file)
    }

    fn from_blocks(blocks: Blocks, file: Arc<str>) -> Self {
        Self {
            blocks,
            bytes_used: 0,
            clean_used: 0,
            file,
            text: String::new(),
            number: 0,
            is_legacy: false,
            may_start_with_lf: false,
            is_unread: false,
            ahead: VecDeque::new(),
        }
    }

    /// Where the current line is.
    pub(crate) fn place(&self) -> Place {
        Place::new(&self.file, self.number)
    }

    pub(crate) fn error(&self, message: impl Into<Message>) -> LineError {
        LineError::new(self.place(), message)
    }

    /// Makes the next [`Self::advance`] stay on the current line.
    pub(super) fn unread(&mut self) {
        self.is_unread = true;
    }

    /// Has the clean lines found from here on.
    pub(super) fn parse_with(&mut self, parser: Parser) {
        self.blocks.parse_with(parser);
    }

    /// The next line, if it is clean, and those after it that are like it.
    pub(super) fn clean_run(&mut self) -> Option<CleanRun<'_>> {
        if !self.ahead.is_empty() {
            return None;
        }
        let block = &self.blocks.current;
        while let Some(line) = block.clean.lines.get(self.clean_used)
            && line.bytes.start() < self.bytes_used
        {
            self.clean_used += 1;
        }
        let ahead = &block.clean.lines[self.clean_used..];
        let first = ahead.first()?;
        if self.is_unread || self.may_start_with_lf || first.bytes.start() != self.bytes_used {
            return None;
        }
        Some(CleanRun {
            lines: &ahead[..=first.alike_after as usize],
            block: &block.bytes,
            cells: &block.clean.cells,
            first_number: self.number + 1,
        })
    }

    /// Passes over so many of the lines that [`Self::clean_run`] gave.
    pub(super) fn skip_clean(&mut self, count: usize) {
        self.clean_used += count;
        self.bytes_used = self.blocks.current.clean.lines[self.clean_used - 1]
            .bytes
            .end();
        self.number += count as u64;
        self.is_legacy = false;
    }

    /// Whether the next line can be had without waiting for another program.
    pub(super) fn has_line_ready(&mut self) -> bool {
        !self.ahead.is_empty() || self.blocks.has_line_ready()
    }

    /// Moves to the next line, if there is one. An earlier filter's error line is an error here.
    pub(crate) fn advance(&mut self) -> Result<bool, ReadError> {
        if self.is_unread {
            self.is_unread = false;
            return Ok(true);
        }
        let buffer = std::mem::take(&mut self.text).into_bytes();
        let next = match self.ahead.pop_front() {
            Some(line) => Some(line),
            None => self.take_line(buffer)?,
        };
        let Some(line) = next else {
            return Ok(false);
        };
        self.number += 1;
        self.text = line.text;
        self.is_legacy = line.is_legacy;
        Ok(true)
    }

    /// The line so many after the current one, without moving to it. There is none past the end of
    /// the input, or too far ahead to keep.
    pub(crate) fn peek(&mut self, distance: usize) -> Result<Option<&str>, ReadError> {
        if distance == 0 {
            return Ok(Some(&self.text));
        }
        while self.ahead.len() < distance {
            let bytes: usize = self.ahead.iter().map(|line| line.text.len()).sum();
            if self.ahead.len() == MOST_AHEAD || bytes > LONGEST {
                return Ok(None);
            }
            match self.take_line(Vec::new())? {
                Some(line) => self.ahead.push_back(line),
                None => return Ok(None),
            }
        }
        Ok(Some(&self.ahead[distance - 1].text))
    }

    /// The next line of the blocks, in the memory of `bytes`.
    fn take_line(&mut self, mut bytes: Vec<u8>) -> Result<Option<Line>, ReadError> {
        bytes.clear();
        let has_line_end = self.read_line(&mut bytes).map_err(|error| {
            self.error(format!("cannot read it: {error}; give a file of points"))
        })?;
        if !has_line_end && bytes.is_empty() {
            return Ok(None);
        }
        let place = || Place::new(&self.file, self.number + self.ahead.len() as u64 + 1);
        let line = decode(bytes).map_err(|text| LineError::new(place(), text))?;
        if is_error_line(&line.text) {
            return Err(ReadError::Upstream {
                place: place(),
                line: line.text,
            });
        }
        Ok(Some(line))
    }

    /// Reads up to LF, CR or CRLF, and tells whether it found one.
    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<bool> {
        while line.len() <= LONGEST {
            if self.bytes_used == self.blocks.current.bytes.len() {
                self.bytes_used = 0;
                self.clean_used = 0;
                if !self.blocks.advance()? {
                    break;
                }
            }
            let rest = &self.blocks.current.bytes[self.bytes_used..];
            if std::mem::take(&mut self.may_start_with_lf) && rest[0] == b'\n' {
                self.bytes_used += 1;
                continue;
            }
            let Some(end) = memchr::memchr2(b'\n', b'\r', rest) else {
                line.extend_from_slice(rest);
                self.bytes_used += rest.len();
                continue;
            };
            let (text, ending) = rest.split_at(end);
            line.extend_from_slice(text);
            self.may_start_with_lf = ending == b"\r";
            self.bytes_used += end + if ending.starts_with(b"\r\n") { 2 } else { 1 };
            return Ok(true);
        }
        Ok(false)
    }
}

fn decode(mut bytes: Vec<u8>) -> Result<Line, &'static str> {
    if bytes.contains(&0) {
        return Err(
            "this is not text; save a workbook as CSV, and read a mesh or a recording with \
             `curve-import`",
        );
    }
    if bytes.len() > LONGEST {
        return Err("this line is over a megabyte long; give one point a line");
    }
    // Old files end in Ctrl-Z, and joined ones can have a byte-order mark anywhere.
    while bytes.last() == Some(&CTRL_Z) {
        bytes.pop();
    }
    if bytes.starts_with(BYTE_ORDER_MARK) {
        bytes.drain(..BYTE_ORDER_MARK.len());
    }

    let decoded = String::from_utf8(bytes);
    Ok(Line {
        is_legacy: decoded.is_err(),
        text: decoded.unwrap_or_else(|error| from_windows_1252(error.as_bytes())),
    })
}

fn from_windows_1252(bytes: &[u8]) -> String {
    let (text, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes);
    text.into_owned()
}

fn is_error_line(line: &str) -> bool {
    line.strip_prefix(ERROR_MARK)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &'static [u8]) -> Result<Vec<String>, ReadError> {
        let mut lines = Lines::new(bytes, "test".into());
        let mut texts = Vec::new();
        while lines.advance()? {
            texts.push(lines.text.clone());
        }
        Ok(texts)
    }

    #[test]
    fn any_line_end_will_do() {
        assert_eq!(read(b"a\nb\r\nc\rd").unwrap(), ["a", "b", "c", "d"]);
    }

    #[test]
    fn other_encodings_become_utf_8() {
        assert_eq!(read(b"x\0,\0y\0").unwrap(), ["x,y"]);
        assert_eq!(read(b"\xef\xbb\xbfx,y").unwrap(), ["x,y"]);
        assert_eq!(read(b"30\xb0").unwrap(), ["30°"]);
    }

    #[test]
    fn lines_that_were_seen_ahead_are_still_read_in_turn() {
        let mut lines = Lines::new(&b"a\nb\nc"[..], "test".into());
        lines.advance().unwrap();
        assert_eq!(lines.peek(2).unwrap(), Some("c"));
        assert_eq!(lines.peek(3).unwrap(), None);
        lines.advance().unwrap();
        assert_eq!((lines.number, lines.text.as_str()), (2, "b"));
    }

    #[test]
    fn an_error_line_stops_the_reading() {
        let outcome = read(b"1,2\n#error xform: no good");
        assert!(matches!(outcome, Err(ReadError::Upstream { .. })));
        assert!(read(b"#errors are in mm").is_ok());
    }
}

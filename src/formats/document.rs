//! A foreign file in memory, with the warnings about it.

use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{LineError, LineWarning, Message, Place};
use crate::stream::{self, ERROR_MARK, Lines, ReadError};

/// The size of the largest file: a binary STL of 21 million triangles.
const MOST_BYTES: u64 = 1 << 30;

/// How much of a file is searched for the signs of its format.
const OPENING_BYTES: usize = 4096;

pub(crate) struct Document {
    /// The file's name, as messages give it.
    pub(crate) name: Arc<str>,
    pub(super) bytes: Arc<[u8]>,
    /// What the reader has warned of so far. The command prints these, even after an error.
    pub(crate) warnings: Vec<LineWarning>,
}

impl Document {
    /// Reads a whole file. `-` is standard input. An earlier filter's error line is an error here.
    pub(crate) fn open(path: &Path) -> Result<Self, ReadError> {
        let (input, name) = stream::open(path)?;
        let stated_size = path.metadata().map_or(0, |metadata| metadata.len());
        let bytes = read_all(input, stated_size)
            .map_err(|text| LineError::new(Place::new(&name, 0), text))?;
        let document = Self {
            name,
            bytes: bytes.into(),
            warnings: Vec::new(),
        };

        if document.bytes.starts_with(ERROR_MARK.as_bytes()) {
            // Reading an error line is what raises its error.
            document.lines().advance()?;
        }
        Ok(document)
    }

    #[cfg(test)]
    pub(super) fn from_text(name: &str, text: &str) -> Self {
        Self {
            name: name.into(),
            bytes: text.as_bytes().into(),
            warnings: Vec::new(),
        }
    }

    /// The file as numbered lines of text, from its start.
    pub(super) fn lines(&self) -> Lines {
        Lines::new(Cursor::new(self.bytes.clone()), self.name.clone())
    }

    /// Line 0 is the file as a whole.
    pub(crate) fn error(&self, line: u64, message: impl Into<Message>) -> LineError {
        LineError::new(Place::new(&self.name, line), message)
    }

    /// Line 0 is the file as a whole.
    pub(crate) fn warn(&mut self, line: u64, message: impl Into<Message>) {
        let place = Place::new(&self.name, line);
        self.warnings.push(LineWarning::new(place, message));
    }

    /// The start of the file in lower case. Leading blanks and byte-order marks are left out, and
    /// so are the zero bytes of UTF-16.
    pub(super) fn opening(&self) -> String {
        self.bytes
            .iter()
            .take(OPENING_BYTES)
            .skip_while(|byte| !byte.is_ascii_graphic())
            .filter(|&&byte| byte != 0)
            .map(|byte| char::from(byte.to_ascii_lowercase()))
            .collect()
    }
}

/// `stated_size` is from the file system, and 0 for a pipe. It saves reading a file that is known
/// to be too large.
fn read_all(input: impl Read, stated_size: u64) -> Result<Vec<u8>, String> {
    const TOO_LARGE: &str =
        "this is over 1 GiB, the most that is imported; split it, or thin it out";
    if stated_size > MOST_BYTES {
        return Err(TOO_LARGE.into());
    }

    let mut bytes = Vec::with_capacity(stated_size as usize);
    if let Err(error) = input.take(MOST_BYTES + 1).read_to_end(&mut bytes) {
        return Err(format!("cannot read it: {error}; give a file"));
    }
    if bytes.len() as u64 > MOST_BYTES {
        return Err(TOO_LARGE.into());
    }
    if bytes.is_empty() {
        return Err("the input is empty; check the file, or the command before this one".into());
    }
    Ok(bytes)
}

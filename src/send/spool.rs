//! A checked program, kept in a temporary file once it is large.
//!
//! What is sent is then what was checked, even if the source is a pipe, or is changed during the
//! job. Each block is one line of text: its line number, its seconds and its code, and
//! after a tab its message.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use super::error::{NO_LINE, SendError};

/// The most bytes that are kept in memory.
const MOST_IN_MEMORY: usize = 1 << 20;

/// A line as it is to be sent, without its end.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Block {
    /// Its number in the source, or [`NO_LINE`].
    pub(super) line: u64,
    /// About how long it takes.
    pub(super) seconds: f64,
    pub(super) code: String,
    /// What the program has to say to the operator here, on one line.
    pub(super) message: Option<String>,
}

impl Block {
    /// A line that the sender adds to the program.
    pub(super) fn added(code: &str) -> Self {
        Self {
            line: NO_LINE,
            seconds: 0.0,
            code: code.to_owned(),
            message: None,
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let (text, message) = match text.split_once('\t') {
            Some((text, message)) => (text, Some(message.to_owned())),
            None => (text, None),
        };
        let mut fields = text.splitn(3, ' ');
        Some(Self {
            line: fields.next()?.parse().ok()?,
            seconds: fields.next()?.parse().ok()?,
            code: fields.next()?.to_owned(),
            message,
        })
    }
}

/// The copy while it is written.
pub(super) struct Spool {
    file: BufWriter<SpooledTempFile>,
}

impl Spool {
    pub(super) fn new() -> Self {
        Self {
            file: BufWriter::new(SpooledTempFile::new(MOST_IN_MEMORY)),
        }
    }

    pub(super) fn push(&mut self, block: &Block) -> io::Result<()> {
        write!(self.file, "{} {} {}", block.line, block.seconds, block.code)?;
        if let Some(message) = &block.message {
            write!(self.file, "\t{message}")?;
        }
        writeln!(self.file)
    }

    pub(super) fn into_blocks(self) -> io::Result<Blocks> {
        let mut file = self.file.into_inner()?;
        file.rewind()?;
        Ok(Blocks {
            file: BufReader::new(file),
        })
    }
}

/// The copy while it is read.
pub(crate) struct Blocks {
    file: BufReader<SpooledTempFile>,
}

impl Blocks {
    pub(super) fn next(&mut self) -> Result<Option<Block>, SendError> {
        let Some(text) = (&mut self.file).lines().next() else {
            return Ok(None);
        };
        let text = text.map_err(|_| unreadable())?;
        let block = Block::parse(&text).ok_or_else(unreadable)?;
        Ok(Some(block))
    }

    /// Reads on to the next line of the source, and gives its number.
    pub(super) fn next_line_number(&mut self) -> Option<u64> {
        loop {
            let block = self.next().ok()??;
            if block.line != NO_LINE {
                return Some(block.line);
            }
        }
    }

    pub(super) fn rewind(&mut self) -> Result<(), SendError> {
        self.file.rewind().map_err(|_| unreadable())
    }
}

fn unreadable() -> SendError {
    SendError::new(
        "the temporary copy of the program cannot be read",
        "check the disk",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_comes_back_exactly() {
        let block = Block {
            line: 7,
            seconds: 1.0 / 3.0,
            code: "M117 two  spaces".into(),
            message: Some("fit the\t3 mm cutter".into()),
        };
        let mut spool = Spool::new();
        spool.push(&block).unwrap();

        let mut blocks = spool.into_blocks().unwrap();
        assert_eq!(blocks.next().unwrap(), Some(block));
        assert_eq!(blocks.next().unwrap(), None);
    }
}

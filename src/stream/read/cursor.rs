//! The fast path's steps through the bytes of a block, a cell at a time.

use super::plain_number;

/// Some bytes of a block. It is small, as there is one for each line.
#[derive(Clone, Copy)]
pub(super) struct ByteRange {
    start: u32,
    end: u32,
}

impl ByteRange {
    pub(super) const fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    pub(super) fn start(self) -> usize {
        self.start as usize
    }

    pub(super) fn end(self) -> usize {
        self.end as usize
    }

    pub(super) fn of(self, block: &[u8]) -> &[u8] {
        &block[self.start()..self.end()]
    }
}

/// A place in a block. Each method that gives `None` has found that the line is not clean.
pub(super) struct Cursor<'a> {
    pub(super) block: &'a [u8],
    pub(super) at: usize,
    /// With none, cells are parted by any spaces and tabs.
    pub(super) separator: Option<u8>,
}

impl Cursor<'_> {
    /// No clean line has a zero byte, so that can stand for the end of the block.
    #[inline]
    pub(super) fn peek(&self) -> u8 {
        self.block.get(self.at).copied().unwrap_or(0)
    }

    /// Passes `byte` if it comes next, and tells whether it did.
    #[inline]
    fn skip(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == byte;
        if is_next {
            self.at += 1;
        }
        is_next
    }

    #[inline]
    pub(super) fn skip_spaces(&mut self) {
        while self.skip(b' ') || (self.separator.is_none() && self.skip(b'\t')) {}
    }

    #[inline]
    pub(super) fn skip_separator(&mut self) -> Option<()> {
        // Most files have no spaces round their cells.
        if let Some(&[byte, next]) = self.block[self.at..].first_chunk()
            && Some(byte) == self.separator
            && next != b' '
        {
            self.at += 1;
            return Some(());
        }

        let start = self.at;
        self.skip_spaces();
        let is_parted = match self.separator {
            Some(separator) => self.skip(separator),
            None => self.at > start,
        };
        self.skip_spaces();
        is_parted.then_some(())
    }

    #[inline]
    pub(super) fn skip_line_end(&mut self) -> Option<()> {
        if self.skip(b'\n') {
            return Some(());
        }
        self.skip_spaces();
        self.skip(b'\r');
        self.skip(b'\n').then_some(())
    }

    /// Passes a cell for each of `slots`, as long as they are of the commonest kind: a number with
    /// a point and no exponent, with a bare separator between each two. Tells how many it passed.
    #[inline(always)]
    pub(super) fn plain_numbers(
        &mut self,
        slots: &[usize],
        mut take: impl FnMut(usize, f64),
    ) -> usize {
        let separator = self.separator.unwrap_or(b' ');
        let mut rest = &self.block[self.at..];
        let mut count = 0;
        while let Some(&slot) = slots.get(count)
            && let Some(window) = rest.first_chunk()
            && let Some((value, length)) = plain_number::plain_decimal(window)
        {
            take(slot, value);
            count += 1;
            self.at = self.block.len() - rest.len() + length;
            if window[length] != separator {
                break;
            }
            rest = &rest[length + 1..];
        }
        count
    }

    #[inline]
    pub(super) fn number(&mut self) -> Option<f64> {
        let (value, length) = plain_number::parse(&self.block[self.at..])?;
        self.at += length;
        Some(value)
    }

    /// Passes a cell that is a word or a plain number. It stops within a number that must be
    /// respelled, so that the line is not clean.
    #[inline]
    pub(super) fn annotation(&mut self) -> ByteRange {
        if self.peek().is_ascii_alphabetic() {
            return self.word();
        }
        let start = self.at;
        while matches!(self.peek(), b'0'..=b'9' | b'.' | b'-' | b'e') {
            self.at += 1;
        }
        ByteRange::new(start, self.at)
    }

    /// Passes a cell of text, which may be empty.
    #[inline]
    pub(super) fn word(&mut self) -> ByteRange {
        let start = self.at;
        loop {
            let byte = self.peek();
            if !byte.is_ascii_graphic() || byte == b'"' || Some(byte) == self.separator {
                return ByteRange::new(start, self.at);
            }
            self.at += 1;
        }
    }
}

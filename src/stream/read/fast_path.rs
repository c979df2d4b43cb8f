//! The fast path for clean lines: all those in a block of the input are parsed at once.
//!
//! A *clean* line is printable ASCII, with no quotes, plain numbers, and one cell for each column.
//! Any other line is left for the full reader in `rows`, so this path decides nothing and has no
//! messages.

use super::cursor::{ByteRange, Cursor};
use super::fields::Separator;
use super::names::Role;
use super::row::{Given, Row};
use crate::stream::annotation::Annotation;
use crate::stream::columns::describes_span;

pub(super) struct CleanLine {
    pub(super) row: Row,
    /// The line, with its end.
    pub(super) bytes: ByteRange,
    /// The `path` cell.
    name: ByteRange,
    /// Where its carried cells start among those of the block.
    first_cell: u32,
    has_decimal_point: bool,
    /// How many of the lines straight after it are clean too, and [`Self::is_like`] it.
    pub(super) alike_after: u32,
}

impl CleanLine {
    const BLANK: Self = Self {
        row: Row::EMPTY,
        bytes: ByteRange::new(0, 0),
        name: ByteRange::new(0, 0),
        first_cell: 0,
        has_decimal_point: false,
        alike_after: 0,
    };

    /// Whether the reader would decide the same for both lines, so that it need decide only once.
    fn is_like(&self, other: &Self, block: &[u8]) -> bool {
        // Names are short, and a loop is quicker for those than a call.
        let has_same_name = self.name.of(block).iter().eq(other.name.of(block));
        has_same_name && self.has_decimal_point == other.has_decimal_point
    }
}

/// The clean lines of a block.
#[derive(Default)]
pub(super) struct CleanLines {
    pub(super) lines: Vec<CleanLine>,
    /// Their carried cells, line by line.
    pub(super) cells: Vec<ByteRange>,
}

/// One or more clean lines in a row, all alike.
pub(super) struct CleanRun<'a> {
    pub(super) lines: &'a [CleanLine],
    pub(super) block: &'a [u8],
    /// The carried cells of the whole block.
    pub(super) cells: &'a [ByteRange],
    /// The line number of the first.
    pub(super) first_number: u64,
}

impl CleanRun<'_> {
    pub(super) fn name(&self) -> &[u8] {
        self.lines[0].name.of(self.block)
    }

    pub(super) fn has_decimal_point(&self) -> bool {
        self.lines[0].has_decimal_point
    }

    /// The carried cells of its first `count` lines.
    pub(super) fn carried_cells(&self, count: usize) -> RunCells<'_> {
        let start = self.lines[0].bytes.start();
        let end = self.lines[count - 1].bytes.end();
        RunCells {
            text: str::from_utf8(&self.block[start..end]).unwrap_or_default(),
            start,
            cells: self.cells,
        }
    }
}

/// The carried cells of some clean lines.
pub(super) struct RunCells<'a> {
    text: &'a str,
    /// Where `text` starts in its block.
    start: usize,
    cells: &'a [ByteRange],
}

impl RunCells<'_> {
    /// `index` counts only the line's carried cells.
    #[inline]
    pub(super) fn get(&self, line: &CleanLine, index: usize) -> &str {
        let cell = self.cells[line.first_cell as usize + index];
        &self.text[cell.start() - self.start..cell.end() - self.start]
    }
}

pub(super) struct Parser {
    separator: Separator,
    columns: Vec<Column>,
    /// The index of the first column of geometry.
    first_geometry: usize,
    /// The slots of that column and of those straight after it, which are read in one tight loop.
    adjacent_slots: Vec<usize>,
    /// The file's header, if it would pass for a row, as pandas's `,0,1` does.
    numeric_header: Option<Vec<u8>>,
}

/// What the parser expects in a column.
#[derive(Clone, Copy)]
enum Column {
    Geometry(usize),
    Name,
    Annotation,
    Text,
    Skipped,
}

impl Column {
    fn new(role: &Role) -> Self {
        match role {
            Role::Geometry(slot) => Self::Geometry(*slot),
            Role::Path => Self::Name,
            Role::Carried(name) if Annotation::named(name).is_some() => Self::Annotation,
            Role::Carried(_) => Self::Text,
            Role::Skipped => Self::Skipped,
        }
    }

    fn slot(self) -> Option<usize> {
        match self {
            Self::Geometry(slot) => Some(slot),
            _ => None,
        }
    }
}

impl Parser {
    pub(super) fn new(separator: Separator, roles: &[Role]) -> Self {
        let columns: Vec<Column> = roles.iter().map(Column::new).collect();
        let slots = columns.iter().map(|column| column.slot());
        let first_geometry = slots.clone().take_while(Option::is_none).count();
        Self {
            separator,
            first_geometry,
            adjacent_slots: slots.skip(first_geometry).map_while(|slot| slot).collect(),
            columns,
            numeric_header: None,
        }
    }

    /// Leaves a repeat of the header to the full reader, as it parts files that `cat` has joined.
    pub(super) fn sparing(mut self, header: Option<&String>) -> Self {
        if let Some(header) = header {
            let mut clean = CleanLines::default();
            self.parse(format!("{header}\n").as_bytes(), &mut clean);
            if !clean.lines.is_empty() {
                self.numeric_header = Some(header.clone().into_bytes());
            }
        }
        self
    }

    /// Replaces `clean` with the clean lines of a block. The first may be only the tail of a line.
    pub(super) fn parse(&self, block: &[u8], clean: &mut CleanLines) {
        let CleanLines { lines, cells } = clean;
        lines.clear();
        cells.clear();
        let mut start = 0;
        while start < block.len() {
            // A line is filled in where it lies. Moving it there would wait for each of its stores.
            let line = push_blank(lines);
            if self.parse_line(block, start, line, cells).is_some() {
                start = line.bytes.end();
                continue;
            }
            lines.pop();
            match memchr::memchr(b'\n', &block[start..]) {
                Some(length) => start += length + 1,
                None => break,
            }
        }

        for index in (1..lines.len()).rev() {
            let before = &lines[index - 1];
            let line = &lines[index];
            if before.bytes.end() == line.bytes.start() && before.is_like(line, block) {
                lines[index - 1].alike_after = line.alike_after + 1;
            }
        }
    }

    /// Fills in a blank `line` with the one at `start`, if that is clean and whole. Its carried
    /// cells are added to `cells`.
    #[inline]
    fn parse_line(
        &self,
        block: &[u8],
        start: usize,
        line: &mut CleanLine,
        cells: &mut Vec<ByteRange>,
    ) -> Option<()> {
        let mut cursor = Cursor {
            block,
            at: start,
            separator: self.separator.byte(),
        };
        let mut given = Given::default();
        line.first_cell = cells.len() as u32;

        cursor.skip_spaces();
        let mut index = 0;
        while let Some(&column) = self.columns.get(index) {
            if index > 0 {
                cursor.skip_separator()?;
            }
            if index == self.first_geometry {
                let count = cursor.plain_numbers(&self.adjacent_slots, |slot, value| {
                    line.row.set(slot, value);
                    given.add(slot);
                });
                if count > 0 {
                    line.has_decimal_point = true;
                    index += count;
                    continue;
                }
            }

            index += 1;
            if let Column::Geometry(slot) = column
                && matches!(cursor.peek(), b'-' | b'0'..=b'9' | b'.')
            {
                line.row.set(slot, cursor.number()?);
                given.add(slot);
                continue;
            }

            let cell_start = cursor.at;
            match column {
                _ if cursor.peek() == b'#' => return None,
                Column::Geometry(slot) if describes_span(slot) => {}
                Column::Geometry(_) => return None,
                Column::Name => line.name = cursor.word(),
                Column::Annotation => cells.push(cursor.annotation()),
                Column::Text => cells.push(cursor.word()),
                Column::Skipped => _ = cursor.word(),
            }
            // Between spaces, no cell can be empty.
            if cursor.separator.is_none() && cursor.at == cell_start {
                return None;
            }
        }
        cursor.skip_line_end()?;

        line.bytes = ByteRange::new(start, cursor.at);
        if let Some(header) = &self.numeric_header
            && line.bytes.of(block).starts_with(header)
        {
            return None;
        }
        if !line.has_decimal_point {
            line.has_decimal_point = has_point(line.bytes.of(block));
        }
        line.row.finish(given).ok()
    }
}

fn push_blank(lines: &mut Vec<CleanLine>) -> &mut CleanLine {
    let index = lines.len();
    lines.push(CleanLine::BLANK);
    &mut lines[index]
}

/// The point comes early in most lines, so a loop is quicker than a call to `contains`.
#[inline]
fn has_point(line: &[u8]) -> bool {
    line.iter().position(|&byte| byte == b'.').is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Vec<CleanLine> {
        let parser = Parser::new(
            Separator::Comma,
            &[Role::Path, Role::Geometry(0), Role::Geometry(1)],
        );
        let mut clean = CleanLines::default();
        parser.parse(text.as_bytes(), &mut clean);
        clean.lines
    }

    #[test]
    fn lines_of_one_path_form_a_run() {
        let lines = parse("a,1.5,2\na, 3.5 ,-4\r\nb,5.5,6\n");
        assert_eq!(lines[1].row.point.to_array(), [3.5, -4.0, 0.0]);
        let runs: Vec<u32> = lines.iter().map(|line| line.alike_after).collect();
        assert_eq!(runs, [1, 0, 0]);
    }

    #[test]
    fn anything_unusual_is_left_for_the_full_reader() {
        for line in [
            "\"a\",1,2\n",
            "a,1\n",
            "a,1,2,3\n",
            "a,1,2x\n",
            "#a,1,2\n",
            "a,1,2",
        ] {
            assert!(parse(line).is_empty(), "{line}");
        }
    }
}

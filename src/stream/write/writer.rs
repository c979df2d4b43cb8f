//! A point stream on its way out. Rows are printed on all the cores, and written in order.

use std::io::{self, Write};

use super::decimals::Precision;
use super::namer::Namer;
use super::print::{self, RowFormat, Text};
use super::rounding::{self, Ends};
use crate::diagnostic::{LineError, LineWarning, Place};
use crate::parallel::{self, Weighed};
use crate::stream::columns::Columns;
use crate::stream::record::Record;

/// The rows of a long record that one thread prints at a time.
const ROWS_AT_A_TIME: usize = 4096;
/// A record with more rows is worth sharing out.
const MOST_PRINTED_WHOLE: usize = 2 * ROWS_AT_A_TIME;

/// The most rows of a stream that one run writes. At some 50 bytes each, more would be a mistake
/// that fills the disk.
const MOST_ROWS_IN_ALL: usize = 1_000_000_000;

pub(crate) enum WriteError {
    Output(io::Error),
    /// A row cannot be written. Those before it have been.
    Row(LineError),
}

/// A record that is ready to be written. Any thread can make one.
pub(crate) struct Printed {
    rows: usize,
    /// Where it starts in the input.
    start: Place,
    body: Body,
    /// Only if its numbers are rounded.
    ends: Option<Ends>,
}

enum Body {
    Text(Text),
    /// A long record is printed as it is written, so that its text is never all in memory.
    Long {
        name: Vec<u8>,
        record: Record,
    },
}

impl Printed {
    /// `name` is the cell that a [`Namer`] gave for the record.
    pub(crate) fn new(format: &RowFormat, name: Vec<u8>, mut record: Record) -> Weighed<Self> {
        let start = record.place(0);
        let mut ends = None;
        if format.precision != Precision::Exact {
            ends = Some(Ends::of(&record, format.precision));
            record = match rounding::prepare(record, &format.columns, format.precision) {
                Ok(record) => record,
                Err(error) => return Weighed::new(Self::failed(start, error), 0),
            };
        }

        let rows = record.own_rows().len();
        let body = if rows > MOST_PRINTED_WHOLE {
            Body::Long { name, record }
        } else {
            Body::Text(print::rows(format, &name, &record, record.own_rows()))
        };
        Weighed::new(
            Self {
                rows,
                start,
                body,
                ends,
            },
            rows,
        )
    }

    fn failed(start: Place, error: LineError) -> Self {
        let text = Text {
            bytes: Vec::new(),
            error: Some(error),
        };
        Self {
            rows: 0,
            start,
            body: Body::Text(text),
            ends: None,
        }
    }
}

/// A point stream. Nothing is written before the first row.
pub(crate) struct Writer<W: Write> {
    out: W,
    format: RowFormat,
    warn: Box<dyn Fn(&LineWarning)>,
    /// Those of a path whose last piece is still to come.
    ends_so_far: Option<Ends>,
    /// Empty once it has been written.
    header: Vec<u8>,
    namer: Namer,
    rows_written: usize,
}

impl<W: Write> Writer<W> {
    /// `warn` is told of each path that rounding changes into another kind.
    pub(crate) fn new(out: W, format: RowFormat, warn: impl Fn(&LineWarning) + 'static) -> Self {
        Self {
            out,
            header: header(&format.columns),
            format,
            warn: Box::new(warn),
            ends_so_far: None,
            namer: Namer::default(),
            rows_written: 0,
        }
    }

    pub(crate) fn write(
        &mut self,
        records: impl IntoIterator<Item = Record>,
    ) -> Result<(), WriteError> {
        let format = self.format.clone();
        let mut namer = std::mem::take(&mut self.namer);
        let named = records.into_iter().map(|record| {
            let rows = record.path.nodes.len();
            Weighed::new((namer.cell(&record), record), rows)
        });
        let outcome = parallel::pipeline(
            named,
            |(name, record)| Printed::new(&format, name, record),
            |printed| self.write_printed(printed),
        );
        self.namer = namer;
        outcome
    }

    /// Writes a record that another [`Namer`] has named, as all those of this stream must then be.
    pub(crate) fn write_printed(&mut self, printed: Printed) -> Result<(), WriteError> {
        self.rows_written += printed.rows;
        if self.rows_written > MOST_ROWS_IN_ALL {
            let text = "the output passes 1,000 million rows here, the limit for one run; \
                        ask for fewer, or split the input";
            return Err(WriteError::Row(LineError::new(printed.start, text)));
        }
        if let Some(ends) = printed.ends {
            self.check_rounding(ends);
        }
        match printed.body {
            Body::Text(text) => self.write_text(text),
            Body::Long { name, record } => self.write_long(&name, &record),
        }
    }

    fn check_rounding(&mut self, piece: Ends) {
        let ends = match self.ends_so_far.take() {
            Some(earlier) => earlier.joined(piece),
            None => piece,
        };
        if !ends.is_whole() {
            self.ends_so_far = Some(ends);
        } else if let Some(warning) = ends.warning(self.format.precision) {
            (self.warn)(&warning);
        }
    }

    fn write_long(&mut self, name: &[u8], record: &Record) -> Result<(), WriteError> {
        let format = self.format.clone();
        let ranges = parallel::cut(record.own_rows(), ROWS_AT_A_TIME);
        parallel::pipeline(
            ranges.map(|rows| Weighed::new(rows, ROWS_AT_A_TIME)),
            |rows| Weighed::new(print::rows(&format, name, record, rows), ROWS_AT_A_TIME),
            |text| self.write_text(text),
        )
    }

    fn write_text(&mut self, text: Text) -> Result<(), WriteError> {
        if !text.bytes.is_empty() {
            let header = std::mem::take(&mut self.header);
            self.out.write_all(&header).map_err(WriteError::Output)?;
            self.out
                .write_all(&text.bytes)
                .map_err(WriteError::Output)?;
        }
        match text.error {
            Some(error) => Err(WriteError::Row(error)),
            None => Ok(()),
        }
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn header(columns: &Columns) -> Vec<u8> {
    let mut names = columns.geometry_names();
    names.extend(columns.carried.iter().map(String::as_str));

    let mut header = b"path".to_vec();
    for name in names {
        header.push(b',');
        print::cell(&mut header, name);
    }
    header.push(b'\n');
    header
}

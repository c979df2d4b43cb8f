//! The point stream: the one reader and the one writer. docs/stream.md is the format.
//!
//! The reader turns rows into a [`Record`] for each path, and the writer turns records into rows.
//! The files here say what a record holds, and what becomes of its cells when the path changes.

pub(crate) mod anatomy;
mod annotation;
mod cells;
mod columns;
mod derive;
mod halves;
mod hints;
mod moved;
mod number;
mod read;
mod record;
pub(crate) mod sections;
mod write;

pub(crate) use annotation::Annotation;
pub(crate) use columns::Columns;
pub(crate) use derive::FeedOrder;
pub use halves::CentreLine;
pub(crate) use number::{Number, parse as parse_number};
pub(crate) use read::{
    ERROR_MARK, Lines, Names, ReadError, Reader, Wait, lednicer_counts, loose_cells, open,
};
pub(crate) use record::Record;
pub(crate) use write::{
    Measure, Namer, Precision, Precisions, Printed, Report, RowFormat, WriteError, Writer,
};

pub(crate) use crate::interp::MOST_POINTS;

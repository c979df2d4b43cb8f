//! One file's rows, gathered into paths.

use std::sync::Arc;

use super::carried::{CarriedCells, FeedInForce};
use super::error::ReadError;
use super::file::Wait;
use super::gather::{Delivery, Gather};
use super::layout::NamedBy;
use super::lednicer;
use super::lines::Lines;
use super::names::Names;
use super::row::Row;
use super::rows::{Next, Position, Rows};
use crate::diagnostic::{LineError, LineWarning, Message, Remedy};
use crate::stream::columns::Columns;
use crate::stream::record::Record;

/// How the next path is to be read.
#[derive(Clone, Copy)]
pub(super) struct Request {
    /// Its name, if the file has no `path` column.
    pub(super) path_number: usize,
    /// The carried columns of the whole stream.
    pub(super) carried_width: usize,
    pub(super) wait: Wait,
    pub(super) delivery: Delivery,
}

/// What came of looking at the next rows.
enum Step {
    /// They were added to the path under way.
    Added,
    /// They belong to another path, or there are none.
    PathEnds,
    /// They belong to the next piece of this path.
    PieceEnds,
    NotYet,
}

pub(super) struct Source {
    rows: Rows,
    carried: CarriedCells,
    paths: Paths,
}

impl Source {
    /// Reads a file up to its first row, and adds its columns to `columns`.
    pub(super) fn open(
        lines: Lines,
        given: Option<&Names>,
        columns: &mut Columns,
    ) -> Result<Self, ReadError> {
        let rows = Rows::new(lines, given)?;
        let carried = CarriedCells::new(&rows.layout.names, columns);
        let paths = Paths {
            file: rows.lines.file.clone(),
            name_cell: rows.layout.names.path_cell(),
            may_start_with_counts: rows.layout.named_by == NamedBy::Nothing,
            under_way: None,
        };
        Ok(Self {
            rows,
            carried,
            paths,
        })
    }

    /// What was guessed about the file's columns.
    pub(super) fn take_guesses(&mut self) -> Vec<LineWarning> {
        std::mem::take(&mut self.rows.layout.guesses)
    }

    /// The warnings about as much of the file as has been read.
    pub(super) fn finish(self) -> Vec<LineWarning> {
        self.rows.finish()
    }

    /// The next path, or piece of one. There is none at the end of the file, or if it would take
    /// a wait that the request does not allow.
    pub(super) fn next(
        &mut self,
        request: Request,
        feed: &mut FeedInForce,
    ) -> Result<Option<Record>, ReadError> {
        loop {
            let step = match self.add_clean_rows(request, feed)? {
                Some(step) => step,
                None => self.add_one_row(request, feed)?,
            };
            match step {
                Step::Added => {}
                Step::PathEnds => return self.end_path(),
                Step::PieceEnds => return Ok(self.paths.take_piece()?),
                Step::NotYet => return Ok(None),
            }
        }
    }

    /// The fast path. It gives `None` if the next line is not for it.
    fn add_clean_rows(
        &mut self,
        request: Request,
        feed: &mut FeedInForce,
    ) -> Result<Option<Step>, LineError> {
        let Some(run) = self.rows.clean_run() else {
            return Ok(None);
        };
        if let Some(end) = self.paths.end_before(run.name(), request.delivery) {
            return Ok(Some(end));
        }
        let path = self.paths.path_for(run.lines[0].row, run.name(), request);

        let count = path.rows_left(request.delivery).clamp(1, run.lines.len());
        if request.carried_width > 0 {
            self.carried
                .copy_clean(&run, count, feed, &mut path.record.cells);
        }
        let rows = run.lines[..count].iter().map(|line| &line.row);
        path.extend(rows, run.first_number)?;
        self.rows.lines.skip_clean(count);
        Ok(Some(Step::Added))
    }

    fn add_one_row(&mut self, request: Request, feed: &mut FeedInForce) -> Result<Step, ReadError> {
        let row = match self.rows.next(self.paths.position(), request.wait)? {
            Next::Row(row) => row,
            Next::End => return Ok(Step::PathEnds),
            Next::NotYet => return Ok(Step::NotYet),
        };
        let parser = &self.rows.parser;
        let name = self.paths.name_cell.map_or("", |cell| parser.cell(cell));
        if let Some(end) = self.paths.end_before(name.as_bytes(), request.delivery) {
            self.rows.lines.unread();
            return Ok(end);
        }

        let path = self.paths.path_for(row, name.as_bytes(), request);
        path.extend([&row].into_iter(), self.rows.lines.number)?;
        self.carried
            .copy_row(&self.rows.parser, feed, &mut path.record.cells);
        self.rows.warnings.check_encoding(&self.rows.lines);
        Ok(Step::Added)
    }

    fn end_path(&mut self) -> Result<Option<Record>, ReadError> {
        let Some(path) = self.paths.under_way.take() else {
            return Ok(None);
        };
        let may_start_with_counts = std::mem::take(&mut self.paths.may_start_with_counts);
        if may_start_with_counts && self.starts_with_counts(&path.record)? {
            let cause = "this line looks like the counts of a Lednicer airfoil, not a point";
            let message = Message::new(cause, Remedy::ImportAsAirfoil);
            return Err(path.record.error(0, message).into());
        }
        let names = &self.rows.layout.names;
        self.rows.warnings.check_last_row(&path.record, names);
        Ok(Some(path.finish()?))
    }

    /// Whether the file's first path starts with Lednicer's counts, or is those alone above a nose
    /// at x = 0.
    fn starts_with_counts(&mut self, record: &Record) -> Result<bool, ReadError> {
        if self.rows.layout.names.width() != 2 || !could_be_counts(record) {
            return Ok(false);
        }
        let nodes = &record.path.nodes;
        if nodes.len() > 1 {
            let points = nodes.iter().map(|node| node.point.truncate());
            return Ok(lednicer::counts(points).is_some());
        }
        let Next::Row(row) = self.rows.next(Position::BetweenPaths, Wait::Yes)? else {
            return Ok(false);
        };
        self.rows.lines.unread();
        Ok(row.point.x.abs() < lednicer::NEAR_END)
    }
}

fn could_be_counts(record: &Record) -> bool {
    lednicer::as_counts(record.path.nodes[0].point.truncate()).is_some()
}

/// The path that is being read, and what decides where it ends.
struct Paths {
    file: Arc<str>,
    /// The cell of each row that names its path.
    name_cell: Option<usize>,
    /// Whether this is the first path of a file that could be a Lednicer airfoil.
    may_start_with_counts: bool,
    under_way: Option<Gather>,
}

impl Paths {
    fn position(&self) -> Position {
        match self.under_way {
            Some(_) => Position::InPath,
            None => Position::BetweenPaths,
        }
    }

    /// What must be handed on before a row of this name can be added, if anything.
    fn end_before(&self, name: &[u8], delivery: Delivery) -> Option<Step> {
        let path = self.under_way.as_ref()?;
        if self.name_cell.is_some() && path.record.name.as_bytes() != name {
            return Some(Step::PathEnds);
        }
        if delivery == Delivery::Whole || !path.has_full_piece() {
            return None;
        }
        // A Lednicer table is known only by the whole of it.
        if self.may_start_with_counts && could_be_counts(&path.record) {
            return None;
        }
        Some(Step::PieceEnds)
    }

    /// The path under way, or a new one that is to start with `row`.
    fn path_for(&mut self, row: Row, name: &[u8], request: Request) -> &mut Gather {
        self.under_way.get_or_insert_with(|| {
            let name = match self.name_cell {
                Some(_) => String::from_utf8_lossy(name).into_owned(),
                None => request.path_number.to_string(),
            };
            let record = Record::new(name, self.file.clone(), request.carried_width);
            Gather::new(record, row)
        })
    }

    fn take_piece(&mut self) -> Result<Option<Record>, LineError> {
        self.may_start_with_counts = false;
        self.under_way.as_mut().map(Gather::take_piece).transpose()
    }
}

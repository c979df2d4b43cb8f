//! A filter's input: its paths one by one, all at once, or worked on in parallel as they arrive.

use super::error::Error;
use super::exchange::LAYER_COLUMN;
use super::report;
use crate::diagnostic::{LineError, LineWarning};
use crate::parallel::{self, Weighed};
use crate::stream::{Annotation, Columns, Reader, Record, Wait};

/// What the user has said about the columns that filters read.
#[derive(Clone, Default)]
pub(super) struct ColumnChoices {
    /// They are meant, and need no warning.
    pub(super) used: Vec<Annotation>,
    /// They are dropped as the input is read.
    pub(super) skipped: Vec<Annotation>,
}

impl ColumnChoices {
    /// The carried columns that are not skipped.
    fn kept(&self, columns: &Columns) -> Vec<usize> {
        let mut kept = Vec::new();
        for (column, name) in columns.carried.iter().enumerate() {
            if Annotation::of_column(name).is_none_or(|read| !self.skipped.contains(&read)) {
                kept.push(column);
            }
        }
        kept
    }
}

pub(super) struct Input {
    command: &'static str,
    reader: Reader,
    /// The reader's carried columns that the filter gets.
    kept_columns: Vec<usize>,
    confirmed: Vec<Annotation>,
    /// An error that was met in reading ahead. It waits until the paths before it are written.
    deferred_error: Option<Error>,
    /// Whether the filter has had any path that is not a drawing's point.
    has_given_a_curve: bool,
    /// Whether the filter is given a solid's tips.
    keeps_tips: bool,
    /// The z of the last path that was read, if it could be a section.
    last_level: Option<f64>,
    /// A path that was read only to tell whether the point before it is a tip.
    read_ahead: Option<Record>,
}

/// What came of the work on one path.
struct Outcome<T> {
    result: Result<T, LineError>,
    warnings: Vec<LineWarning>,
}

impl Input {
    pub(super) fn new(command: &'static str, reader: Reader, choices: ColumnChoices) -> Self {
        keep_freed_memory();
        Self {
            command,
            kept_columns: choices.kept(reader.columns()),
            confirmed: choices.used,
            reader,
            deferred_error: None,
            has_given_a_curve: false,
            keeps_tips: false,
            last_level: None,
            read_ahead: None,
        }
    }

    pub(super) fn columns(&self) -> Columns {
        let all = self.reader.columns();
        let kept = self.kept_columns.iter();
        Columns {
            carried: kept.map(|&column| all.carried[column].clone()).collect(),
            confirmed: self.confirmed.clone(),
            ..all.clone()
        }
    }

    /// Lets a long path come in pieces, so that work on it can start before it ends. Only plain
    /// points may be written for those.
    pub(super) fn allow_pieces(&mut self) {
        self.reader.allow_pieces();
    }

    /// Gives the filter the tips of solids, which are otherwise left out with a warning. Each is
    /// marked as [`Record::is_tip`].
    pub(super) fn keep_tips(&mut self) {
        self.keeps_tips = true;
    }

    pub(super) fn warn(&self, warning: &LineWarning) {
        report::warn(self.command, warning);
    }

    pub(super) fn warn_all(&self, warnings: impl IntoIterator<Item = LineWarning>) {
        for warning in warnings {
            self.warn(&warning);
        }
    }

    fn read(&mut self, wait: Wait) -> Result<Option<Record>, Error> {
        let next = match self.read_ahead.take() {
            Some(record) => Some(record),
            None => self.read_unmarked(wait)?,
        };
        let Some(mut record) = next else {
            return Ok(None);
        };
        record.is_tip = self.is_tip(&record)?;
        self.last_level = record.level();
        Ok(Some(record))
    }

    /// A tip is a point, perhaps given twice, just before or after a section at another height.
    fn is_tip(&mut self, record: &Record) -> Result<bool, Error> {
        if record.row_count() > 2
            || record.path.has_extent()
            || record.is_piece()
            || !self.reader.columns().z
            || self.is_drawn_point(record)
        {
            return Ok(false);
        }
        let z = record.path.nodes[0].point.z;
        if let Some(level) = self.last_level {
            return Ok(level != z);
        }
        self.read_ahead = self.read_unmarked(Wait::Yes)?;
        let next_level = self.read_ahead.as_ref().and_then(Record::level);
        Ok(next_level.is_some_and(|level| level != z))
    }

    fn read_unmarked(&mut self, wait: Wait) -> Result<Option<Record>, Error> {
        let outcome = self.reader.next(wait);
        for warning in self.reader.take_warnings() {
            self.warn(&warning);
        }
        let mut record = outcome?;
        if let Some(record) = &mut record {
            record.keep_columns(&self.kept_columns);
        }
        Ok(record)
    }

    /// The next path, which may be a single point.
    pub(super) fn next_unchecked(&mut self) -> Result<Option<Record>, Error> {
        match self.deferred_error.take() {
            Some(error) => Err(error),
            None => self.read(Wait::Yes),
        }
    }

    /// A drawing's points come with the curves of their layer, and must not stop work on those.
    fn is_drawn_point(&self, record: &Record) -> bool {
        record.row_count() == 1
            && !record.is_piece()
            && self.reader.columns().named(LAYER_COLUMN).is_some()
    }

    /// Whether a path is a point that the filter has no use for, but that is no mistake.
    fn is_spare_point(&self, record: &Record) -> bool {
        self.is_drawn_point(record) || (record.is_tip && !self.keeps_tips)
    }

    fn warn_of_spare_point(&self, point: &Record) {
        let text = if point.is_tip {
            "this point is taken for the tip of a solid, and is left out; `xform --only closed` \
             drops it"
        } else {
            "this point of a drawing is left out, as only `post-gcode --drill` uses one; \
             `xform --only closed` drops it"
        };
        self.warn(&point.warning(0, text));
    }

    /// The next path that is not a spare point. Of an input that holds nothing else it gives
    /// the first point, for the caller to refuse.
    fn next_past_spare_points(&mut self) -> Result<Option<Record>, Error> {
        let mut points = Vec::new();
        let mut next = self.next_unchecked()?;
        while let Some(point) = next.take_if(|record| self.is_spare_point(record)) {
            points.push(point);
            next = self.next_unchecked()?;
        }
        self.has_given_a_curve |= next.is_some();
        if !self.has_given_a_curve {
            return Ok(points.into_iter().next());
        }
        for point in &points {
            self.warn_of_spare_point(point);
        }
        Ok(next)
    }

    /// The same, if it has arrived.
    fn next_ready_past_spare_points(&mut self) -> Option<Record> {
        while let Some(record) = self.next_ready() {
            if !self.is_spare_point(&record) {
                return Some(record);
            }
            self.warn_of_spare_point(&record);
        }
        None
    }

    /// The next path, which has at least two different points.
    pub(super) fn next(&mut self) -> Result<Option<Record>, Error> {
        let record = self.next_past_spare_points()?;
        if let Some(record) = &record {
            record.check_extent()?;
        }
        Ok(record)
    }

    /// The next path, if it has arrived. It may be a single point.
    fn next_ready(&mut self) -> Option<Record> {
        match self.read(Wait::No) {
            Ok(record) => record,
            Err(error) => {
                self.deferred_error = Some(error);
                None
            }
        }
    }

    /// All the paths that are left. A fresh input has at least one.
    pub(super) fn rest(&mut self) -> Result<Vec<Record>, Error> {
        let mut records = Vec::new();
        while let Some(record) = self.next()? {
            records.push(record);
        }
        Ok(records)
    }

    /// The same, where a path may be a single point.
    pub(super) fn rest_unchecked(&mut self) -> Result<Vec<Record>, Error> {
        let mut records = Vec::new();
        while let Some(record) = self.next_unchecked()? {
            records.push(record);
        }
        Ok(records)
    }

    /// The same, without the points that the filter has no use for.
    pub(super) fn rest_past_spare_points(&mut self) -> Result<Vec<Record>, Error> {
        let mut records = Vec::new();
        while let Some(record) = self.next_past_spare_points()? {
            records.push(record);
        }
        Ok(records)
    }

    /// The next path, and some of those that have arrived after it. They may be single points.
    pub(super) fn batch(&mut self) -> Result<Option<Vec<Record>>, Error> {
        let Some(first) = self.next_unchecked()? else {
            return Ok(None);
        };
        let mut rows = first.path.nodes.len();
        let mut batch = vec![first];
        while rows < parallel::HELD_ROWS
            && let Some(record) = self.next_ready()
        {
            rows += record.path.nodes.len();
            batch.push(record);
        }
        Ok(Some(batch))
    }

    /// Does `work`, on all the cores, on the next path and those that have arrived after it. It
    /// tells whether there was any. Call it again, after flushing the output, until there is none.
    ///
    /// `label` is shown each path before `work`, and `take` each result. Those two see the paths in
    /// order, and the warnings and the first error come out in that order too.
    pub(super) fn work_on_arrivals<L: Send, T: Send>(
        &mut self,
        mut label: impl FnMut(&Record) -> L,
        work: impl Fn(Record, L, &mut Vec<LineWarning>) -> Result<Weighed<T>, LineError> + Sync,
        mut take: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<bool, Error> {
        let command = self.command;
        let Some(first) = self.next_past_spare_points()? else {
            return Ok(false);
        };
        let arrivals = [first]
            .into_iter()
            .chain(std::iter::from_fn(|| self.next_ready_past_spare_points()));
        let labelled = arrivals.map(|record| {
            let rows = record.path.nodes.len();
            Weighed::new((label(&record), record), rows)
        });

        parallel::pipeline(
            labelled,
            |(label, record)| work_on(record, label, &work),
            |outcome| {
                for warning in &outcome.warnings {
                    report::warn(command, warning);
                }
                take(outcome.result?)
            },
        )?;
        Ok(true)
    }
}

/// A command that fails may stop in the middle of a file, whose warnings may tell why.
impl Drop for Input {
    fn drop(&mut self) {
        let warnings = self.reader.close();
        self.warn_all(warnings);
    }
}

fn work_on<L, T>(
    record: Record,
    label: L,
    work: impl Fn(Record, L, &mut Vec<LineWarning>) -> Result<Weighed<T>, LineError>,
) -> Weighed<Outcome<T>> {
    let mut warnings = Vec::new();
    let result = match record.check_extent() {
        Ok(()) => work(record, label, &mut warnings),
        Err(error) => Err(error),
    };
    let rows = result.as_ref().map_or(0, |done| done.rows);
    let result = result.map(|done| done.value);
    Weighed::new(Outcome { result, warnings }, rows)
}

/// glibc hands freed memory back at once, only to take it again for the next path, until it has
/// seen a larger block go. So this frees one.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(2 << 20)));
}

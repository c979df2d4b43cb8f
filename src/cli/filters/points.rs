//! Writing the points that `cluster` and `smooth` make ready for a fit.

use crate::cli::input::Input;
use crate::cli::{Error, Job};
use crate::diagnostic::{LineError, LineWarning};
use crate::fit::{DEFAULT_CORNER, Knots};
use crate::geometry::{Shape, Span, Traced};
use crate::parallel::Weighed;
use crate::stream::{Annotation, Columns, Record};

/// What a row's `corner` cell must say.
#[derive(Clone, Copy)]
enum CornerMark {
    Corner,
    /// The path turns so sharply that a fit would take it for a corner, but it is none.
    NoCorner,
}

impl CornerMark {
    fn cell(self) -> &'static str {
        match self {
            Self::Corner => "1",
            Self::NoCorner => "0",
        }
    }
}

/// The rows that are to be written for one path.
pub(super) struct Points {
    record: Record,
    /// The mark of each row, if it needs one.
    marks: Vec<Option<CornerMark>>,
}

impl Points {
    /// The rows of `source` that `knots` come from, at the knots' places.
    ///
    /// Corners are marked, and so are the sharp turns that are none, so that a fit with its
    /// defaults sees what `knots` do. A point that is given twice for the sake of two directions
    /// stays so.
    pub(super) fn new(
        source: &Record,
        columns: &Columns,
        knots: &Knots,
    ) -> Result<Self, LineError> {
        let knot_marks = corner_marks(knots);
        let mut rows = Traced::default();
        let mut marks = Vec::new();
        for (knot, &first_node) in knots.nodes.iter().enumerate() {
            let repeats = (first_node + 1..source.path.nodes.len())
                .take_while(|&node| knots.space.repeats(&source.path, node))
                .filter(|&node| has_leaving_direction(source, columns, node));
            for node in std::iter::once(first_node).chain(repeats) {
                rows.push(Shape::Line, knots.points[knot], node as f64);
                marks.push(knot_marks[knot]);
            }
        }

        if rows.path.ends_meet() && !rows.path.is_closed() {
            let message = "this path is open, but its ends are so close that the next filter \
                           would take it for closed; give --closed, or leave out its last point";
            return Err(source.error(source.path.span_count(), message));
        }
        Ok(Self {
            record: super::traced(source, columns, rows)?,
            marks,
        })
    }

    /// The rows as they are, for a polyline.
    pub(super) fn without_corner_marks(self) -> Self {
        Self {
            marks: Vec::new(),
            ..self
        }
    }

    fn has_corner_marks(&self) -> bool {
        self.marks.iter().any(Option::is_some)
    }

    /// The rows, with their marks in `corner_column` if there is one.
    fn into_record(mut self, corner_column: Option<usize>) -> Record {
        if let Some(column) = corner_column {
            self.record
                .fill(column, |node| self.marks[node].map(CornerMark::cell));
        }
        self.record
    }
}

/// The mark of each knot, if it needs one.
fn corner_marks(knots: &Knots) -> Vec<Option<CornerMark>> {
    let mut marks = vec![None; knots.points.len()];
    for (knot, mark) in marks.iter_mut().enumerate() {
        if knots.turns_beyond(knot, DEFAULT_CORNER) {
            *mark = Some(CornerMark::NoCorner);
        }
    }
    for knot in knots.corners() {
        marks[knot] = Some(CornerMark::Corner);
    }
    if knots.closed {
        marks[knots.span_count()] = marks[0];
    }
    marks
}

fn has_leaving_direction(source: &Record, columns: &Columns, node: usize) -> bool {
    source
        .hint(columns, node)
        .is_ok_and(|hint| hint.leave.is_some())
}

fn lost_curves_warning(source: &Record) -> Option<LineWarning> {
    let first_curve = source
        .path
        .spans()
        .position(|span| !matches!(span, Span::Line(_)))?;
    let message = "only the points are used, and the arcs and curves between them are lost; \
                   sample those with `interp` first";
    Some(source.warning(first_curve, message))
}

/// Writes the points that `make_points` gives for each path of the input.
///
/// The header has a `corner` column if any path needs one, so nothing is written until all the
/// paths are done.
pub(super) fn write_all(
    job: &mut Job,
    mut input: Input,
    make_points: impl Fn(Record, &mut Vec<LineWarning>) -> Result<Points, LineError> + Sync,
) -> Result<(), Error> {
    input.keep_tips();
    let mut columns = input.columns().points();
    let paths = collect_paths(&mut input, make_points)?;

    let mut corner_column = None;
    if paths.iter().any(Points::has_corner_marks) {
        if columns.find(Annotation::Corner).is_none() {
            columns.carried.push(Annotation::Corner.name().to_owned());
        }
        corner_column = columns.find(Annotation::Corner);
    }

    let records = paths
        .into_iter()
        .map(|points| points.into_record(corner_column));
    Ok(job.stream(columns).write(records)?)
}

/// The points of every path of the input, in order.
fn collect_paths(
    input: &mut Input,
    make_points: impl Fn(Record, &mut Vec<LineWarning>) -> Result<Points, LineError> + Sync,
) -> Result<Vec<Points>, Error> {
    // All the results are held anyway, so their rows need not hold back the reading.
    const COUNTED_ROWS: usize = 0;

    let mut paths = Vec::new();
    loop {
        let had_paths = input.work_on_arrivals(
            |_| (),
            |record, (), warnings| {
                if record.is_tip {
                    let marks = vec![None; record.row_count()];
                    return Ok(Weighed::new(Points { record, marks }, COUNTED_ROWS));
                }
                warnings.extend(lost_curves_warning(&record));
                Ok(Weighed::new(make_points(record, warnings)?, COUNTED_ROWS))
            },
            |points| {
                paths.push(points);
                Ok(())
            },
        )?;
        if !had_paths {
            return Ok(paths);
        }
    }
}

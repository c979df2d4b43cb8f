//! What the fits share: taking each path's rows to knots, and a curve back to rows.

use crate::cli::report::lines;
use crate::cli::{Error, Job, overrides};
use crate::diagnostic::{LineError, LineWarning, Message, NodeError, brief};
use crate::fit::{DEFAULT_CORNER, Direction, Hint, Knots, Space, disorder, overshoot};
use crate::geometry::{Path, angle};
use crate::stream::{Columns, Record};

/// What to do about a curve that does not follow its points well.
pub(super) const ADD_POINTS: &str =
    "add points there, or mark corners with --corner DEG or a corner column";

/// No turn is beyond this many degrees.
const NO_CORNERS: f64 = 180.0;

/// How rows become knots. Angles are in degrees.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fitting {
    pub(super) space: Space,
    /// Close every path.
    pub(super) closed: bool,
    /// The turn beyond which a point is a corner, if it is not the default.
    pub(super) corner: Option<f64>,
    /// The directions at the start and at the end. `None` for a fit that takes no direction, not
    /// even from a column.
    pub(super) directions: Option<[Option<f64>; 2]>,
}

impl Fitting {
    /// Writes a curve for each path of the job.
    ///
    /// `fit` is given the polyline through a path's knots, and gives its spans their shapes. It may
    /// add warnings. Its record is only for naming lines, and no longer holds the path.
    pub(super) fn run<F>(self, job: &mut Job, fit: F) -> Result<(), Error>
    where
        F: Fn(&Record, &Knots, &mut Path, &mut Vec<LineWarning>) -> Result<(), LineError> + Sync,
    {
        let mut input = job.input()?;
        input.keep_tips();
        let columns = input.columns();
        let output_columns = Columns {
            handles: true,
            z_handles: columns.z && self.space == Space::Full,
            ..columns.points()
        };

        job.map_paths(input, output_columns, |mut record, warnings| {
            let knots = self.knots(&mut record, &columns, warnings)?;
            // The curve takes over the rows' memory. Bare points, none dropped, are its polyline as
            // they stand.
            let mut curve = std::mem::take(&mut record.path);
            let keeps_every_row = knots.points.len() == curve.nodes.len();
            if columns.handles || columns.bulge || !keeps_every_row {
                curve = knots.polyline_in(curve);
            }
            fit(&record, &knots, &mut curve, warnings)?;

            if !keeps_every_row {
                return super::traced(&record, &columns, knots.traced(curve));
            }
            record.path = curve;
            Ok(record)
        })
    }

    /// The knots of a record, which is made [ready](Self::ready) first.
    pub(super) fn knots(
        &self,
        record: &mut Record,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<Knots, LineError> {
        warnings.extend(self.ready(record, columns));
        warnings.extend(self.overridden(record, columns));

        let has_hints = columns.has_hints();
        let last = record.path.span_count();
        let knots = Knots::new(&record.path, self.space, self.corner_degrees(), |node| {
            if has_hints || node == 0 || node == last {
                self.hint(record, columns, node)
            } else {
                Ok(Hint::default())
            }
        });
        let knots = knots.map_err(|error| record.locate_error(error))?;
        warnings.extend(disorder_warning(record, columns, &knots));
        Ok(knots)
    }

    /// An angle between axes of different units means nothing, so a graph has no corners unless the
    /// user says so.
    fn corner_degrees(&self) -> f64 {
        match self.corner {
            Some(degrees) => degrees,
            None if self.space == Space::Graph => NO_CORNERS,
            None => DEFAULT_CORNER,
        }
    }

    /// Closes a record if that was asked for, and moves the cells of each repeated point to the row
    /// that the fit will keep.
    pub(super) fn ready(&self, record: &mut Record, columns: &Columns) -> Vec<LineWarning> {
        if self.closed {
            record.close();
        }
        record.gather_repeats(columns, self.space)
    }

    /// Warnings of the columns that disagree with an option.
    pub(super) fn overridden(&self, record: &Record, columns: &Columns) -> Vec<LineWarning> {
        let mut warnings = Vec::new();
        if let Some(degrees) = self.corner {
            warnings.extend(overrides::corner(record, columns, self.space, degrees));
        }
        let ends = [
            (0, "--start-angle"),
            (record.path.span_count(), "--end-angle"),
        ];
        for ((row, option), angle) in ends.into_iter().zip(self.directions.unwrap_or_default()) {
            if let Some(degrees) = angle {
                warnings.extend(overrides::end_angle(record, columns, row, option, degrees));
            }
        }
        warnings
    }

    /// What the user has said about a node. An angle on the command line overrides a column.
    pub(super) fn hint(
        &self,
        record: &Record,
        columns: &Columns,
        node: usize,
    ) -> Result<Hint, NodeError> {
        let Some([start_angle, end_angle]) = self.directions else {
            return record.corner_hint(columns, node);
        };

        let mut hint = record.hint(columns, node)?;
        if let Some(degrees) = start_angle
            && node == 0
        {
            hint.leave = Some(Direction::Heading(angle::direction(degrees)));
        }
        if let Some(degrees) = end_angle
            && node == record.path.span_count()
        {
            hint.arrive = Some(Direction::Heading(angle::direction(degrees)));
        }
        Ok(hint)
    }
}

/// A warning if the rows look unordered, or run on past the start of a closed path.
fn disorder_warning(record: &Record, columns: &Columns, knots: &Knots) -> Option<LineWarning> {
    // Whoever marks a corner has seen the turn, and means it.
    let is_marked = |knot: usize| {
        let hint = record.corner_hint(columns, knots.nodes[knot]);
        hint.is_ok_and(|hint| hint.corner == Some(true))
    };

    let is_unordered = knots.space != Space::Graph && disorder::looks_shuffled(knots);
    if is_unordered && !(0..knots.points.len()).any(is_marked) {
        let text = "the points look unordered, as they jump to and fro with no pattern; chain \
                    them with `xform --order`, or mark the corners in a corner column";
        return Some(record.warning(0, text));
    }

    let first_extra = disorder::overrun(knots)?;
    let last = knots.span_count() - 1;
    if is_marked(last) {
        return None;
    }
    let text = format!(
        "the path runs on past its start here, and turns right back to close; remove the rows \
         from here to line {}, or mark that line as a corner if it is meant",
        record.line(knots.nodes[last])
    );
    Some(record.warning(knots.nodes[first_extra], text))
}

/// A warning of the spans of `curve` that are farther from their chords than the knots suggest.
pub(super) fn overshoots(
    record: &Record,
    knots: &Knots,
    curve: &Path,
    remedy: &str,
) -> Option<LineWarning> {
    let overshoots = overshoot::find(knots, curve);
    let &(worst_span, distance) = overshoots.iter().max_by(|(_, a), (_, b)| a.total_cmp(b))?;

    let lines = lines(
        record,
        overshoots.iter().map(|&(span, _)| knots.nodes[span]),
    );
    let text = format!(
        "the curve overshoots its points by up to {}, after {lines}; {remedy}",
        brief(distance)
    );
    let message = Message::from(text).with_size(distance);
    Some(record.warning(knots.nodes[worst_span], message))
}

//! `interp`.

use crate::cli::report::lines;
use crate::cli::{Error, Job, Spacing, Tolerance};
use crate::diagnostic::{NodeError, NodeWarning, Remedy};
use crate::geometry::{Curve, Path, Shape, SpanIndex, Traced, ray};
use crate::interp::even::{self, Division};
use crate::interp::{self, Lines, PieceKind};
use crate::stream::{Columns, Number, Record};

/// With more pieces to a span than this, a path is read whole, so that a result with too many
/// rows is an error before any of it is written.
const MOST_STREAMED_PER_SPAN: usize = 100;

/// The tolerance for a path that would shrink to a point, as a share of its diagonal. A circle
/// becomes a square.
const SMALL_LOOP_SHARE: f64 = 0.125;

/// The settings of `interp`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Interp {
    /// How far the result and the curve may be apart.
    pub tolerance: Option<Tolerance>,
    /// Keep every row of the input.
    pub keep_nodes: bool,
    /// Write arcs, not chords.
    pub arcs: bool,
    /// Space the points by the 1963 rule.
    pub fowler: bool,
    /// The rows to write for each path.
    pub count: Option<usize>,
    /// The pieces to cut each span into.
    pub per_span: Option<usize>,
    /// The size of each piece.
    pub step: Option<f64>,
    /// What is equal between the pieces.
    pub by: Option<Spacing>,
    /// The point at which angles are measured.
    pub center: Option<[f64; 2]>,
    /// The values of x to give the points at.
    pub at_x: Vec<f64>,
}

impl Interp {
    /// Resamples each path of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        self.check_options()?;

        let mut input = job.input()?;
        let columns = input.columns();
        if self.at_x.is_empty() {
            input.keep_tips();
        }
        if self.can_stream() {
            input.allow_pieces();
        }
        let output_columns = Columns {
            bulge: self.arcs,
            ..columns.points()
        };

        job.map_paths(input, output_columns, |record, warnings| {
            let mut node_warnings = Vec::new();
            let result = self.sample(&record, &columns, &mut node_warnings);
            for warning in node_warnings {
                warnings.push(record.locate_warning(warning));
            }
            let result = result.map_err(|error| record.locate_error(error))?;
            super::traced(&record, &columns, result)
        })
    }

    /// Whether a long path may be worked on a piece at a time.
    fn can_stream(&self) -> bool {
        let is_few_per_span = self
            .per_span
            .is_some_and(|pieces| pieces <= MOST_STREAMED_PER_SPAN);
        is_few_per_span && self.by != Some(Spacing::Angle)
    }

    fn check_options(&self) -> Result<(), Error> {
        if let [one, other, ..] = self.placement_options()[..] {
            return Err(Error::usage(format!(
                "{one} and {other} are different ways to place the points; give only one of them"
            )));
        }
        if self.arcs && self.fowler {
            return Err(Error::usage(
                "--arcs writes arcs and --fowler writes points; give only one of them",
            ));
        }
        if self.by.is_some() && self.division().is_none() {
            return Err(Error::usage(
                "--by has nothing to space; give --count, --per-span or --step too",
            ));
        }
        if self.center.is_some() && self.by != Some(Spacing::Angle) {
            return Err(Error::usage(
                "--center is where angles are measured; give --by angle too",
            ));
        }
        Ok(())
    }

    /// One option for each way of placing the points that was asked for.
    fn placement_options(&self) -> Vec<&'static str> {
        let mut options = Vec::new();

        // These four all place the points by a tolerance.
        if self.tolerance.is_some() {
            options.push("--tol");
        } else if self.keep_nodes {
            options.push("--keep-nodes");
        } else if self.arcs {
            options.push("--arcs");
        } else if self.fowler {
            options.push("--fowler");
        }

        if self.count.is_some() {
            options.push("--count");
        }
        if self.per_span.is_some() {
            options.push("--per-span");
        }
        if self.step.is_some() {
            options.push("--step");
        }
        if !self.at_x.is_empty() {
            options.push("--at-x");
        }
        options
    }

    /// How to cut a path into even steps, if those were asked for.
    fn division(&self) -> Option<Division> {
        if let Some(rows) = self.count {
            Some(Division::Whole(rows.saturating_sub(1)))
        } else if let Some(pieces) = self.per_span {
            Some(Division::EachSpan(pieces))
        } else {
            self.step.map(Division::Step)
        }
    }

    fn sample(
        &self,
        record: &Record,
        columns: &Columns,
        warnings: &mut Vec<NodeWarning>,
    ) -> Result<Traced, NodeError> {
        if let Some(division) = self.division() {
            self.at_even_steps(record, columns, division, warnings)
        } else if !self.at_x.is_empty() {
            at_x(&record.path, &self.at_x)
        } else {
            self.within_tolerance(record, columns, warnings)
        }
    }

    fn at_even_steps(
        &self,
        record: &Record,
        columns: &Columns,
        division: Division,
        warnings: &mut Vec<NodeWarning>,
    ) -> Result<Traced, NodeError> {
        let spacing = self.by.unwrap_or(match division {
            Division::EachSpan(_) => Spacing::Parameter,
            Division::Whole(_) | Division::Step(_) => Spacing::Arc,
        });
        let centre = self.center.unwrap_or_default().into();
        let result = even::sample(&record.path, division, spacing, centre, warnings)?;
        warnings.extend(lost_changes(record, columns, &result));

        if is_one_point(record, &result) {
            let text =
                "all the points would be at the start of this closed path; ask for more of them";
            return Err(NodeError::new(0, text));
        }
        Ok(result)
    }

    fn within_tolerance(
        &self,
        record: &Record,
        columns: &Columns,
        warnings: &mut Vec<NodeWarning>,
    ) -> Result<Traced, NodeError> {
        let bounds = record.path.bounds();
        let tolerance = Tolerance::resolve(self.tolerance, bounds)?;
        let result = self.reduced(record, columns, tolerance)?;
        if !is_one_point(record, &result) {
            return Ok(result);
        }

        // Such a loop is a real cut where a tool only just fits a hole.
        let text = "this whole path is within the tolerance of one point, and is kept as a small \
                    loop; give a smaller --tol to keep its shape";
        warnings.push(NodeWarning::new(0, text));
        self.reduced(record, columns, SMALL_LOOP_SHARE * bounds.diagonal())
    }

    fn reduced(
        &self,
        record: &Record,
        columns: &Columns,
        tolerance: f64,
    ) -> Result<Traced, NodeError> {
        let path = &record.path;
        let kind = if self.arcs {
            PieceKind::Arc
        } else {
            PieceKind::Chord
        };
        interp::check_pieces(path, tolerance, kind)?;

        let changes = record.changes(columns);
        let result = if self.fowler {
            interp::fowler(path, tolerance)?
        } else if self.arcs {
            interp::arcs(path, tolerance, Lines::Merge, |node| {
                self.keep_nodes || changes(node)
            })
        } else {
            interp::chords(path, tolerance, |node| self.keep_nodes || changes(node))
        };

        Ok(result)
    }
}

/// Whether a whole path has shrunk to one point. A piece of a longer path is allowed to.
fn is_one_point(source: &Record, result: &Traced) -> bool {
    !source.is_piece() && !result.path.has_extent()
}

/// Every point of the path that has one of the values of x, in their order and then in the path's.
fn at_x(path: &Path, values: &[f64]) -> Result<Traced, NodeError> {
    let bounds = path.bounds();
    let largest_x = bounds.min.x.abs().max(bounds.max.x.abs());
    let paths = [path];
    let index = SpanIndex::new(&paths);

    let mut out = Traced::default();
    for &x in values {
        let hits = ray::at_x(&index, x, largest_x);
        if hits.is_empty() {
            let text = format!(
                "this path never has x = {}, and nothing is extrapolated; give an x from {} to {}",
                Number(x),
                Number(bounds.min.x),
                Number(bounds.max.x),
            );
            return Err(NodeError::new(0, text));
        }

        let rows = out.stations.len() + hits.len();
        interp::check_rows(rows as f64, 0, Remedy::StopAtXBefore(x))?;
        for hit in hits {
            let point = path.span(hit.span).point(hit.t).with_x(x);
            out.push(Shape::Line, point, hit.span as f64 + hit.t);
        }
    }
    Ok(out)
}

/// A warning if even steps pass over rows at which the feed or the offset changes.
fn lost_changes(record: &Record, columns: &Columns, result: &Traced) -> Option<NodeWarning> {
    let changes = record.changes(columns);
    let lost: Vec<usize> = (0..record.path.nodes.len())
        .filter(|&node| changes(node) && !has_point_on_node(result, node))
        .collect();

    let first = *lost.first()?;
    let lines = lines(record, lost);
    let text = format!(
        "the feed or the offset changes at {lines}, which the new points pass over; use \
         --per-span or --tol to keep those rows"
    );
    Some(NodeWarning::new(first, text))
}

fn has_point_on_node(result: &Traced, node: usize) -> bool {
    result
        .stations
        .binary_search_by(|station| station.total_cmp(&(node as f64)))
        .is_ok()
}

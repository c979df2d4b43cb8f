//! `arc-fit`: replaces the points of each path by the lines and arcs behind them.

mod outcome;

use super::measuring::{Measuring, check_order, sigma_warning};
use crate::arc_fit::{self, DEFAULT_CORNER, Drawing, Settings};
use crate::cli::{Error, Job, Noise, Outliers, Tolerance};
use crate::diagnostic::{LineError, LineWarning, NodeError};
use crate::fit::Space;
use crate::formats::gcode::LINE_COLUMN;
use crate::geometry::{Node, Path};
use crate::scatter::Scatter;
use crate::stream::{Annotation, Columns, Record};
use outcome::Outcome;

/// In millimetres. CAM systems commonly turn arcs into chords that are this close.
const PROGRAM_TOLERANCE: f64 = 0.01;

/// The settings of `arc-fit`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ArcFit {
    /// Close every path.
    pub closed: bool,
    /// How much noise the points have.
    pub noise: Noise,
    /// How far a point may be from the result.
    pub tolerance: Option<Tolerance>,
    /// What becomes of outliers.
    pub outliers: Outliers,
    /// The most that an arc may turn from one point to the next, in degrees.
    pub corner: Option<f64>,
}

impl ArcFit {
    /// Fits each path of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let mut input = job.input()?;
        input.keep_tips();
        let columns = input.columns();
        if let Some(feed) = self.feed_of_program(&columns) {
            let output_columns = Columns {
                bulge: true,
                ..columns.clone()
            };
            return job.map_paths(input, output_columns, |record, _| {
                Ok(self.weld_path(&record, feed))
            });
        }
        let output_columns = Columns {
            bulge: true,
            ..columns.points()
        };
        job.map_paths(input, output_columns, |record, warnings| {
            self.fit_path(record, &columns, warnings)
        })
    }

    /// The feed's column, if the paths are a program's and no option treats them as measured.
    fn feed_of_program(&self, columns: &Columns) -> Option<usize> {
        let is_measured = self.noise != Noise::Auto
            || self.closed
            || self.corner.is_some()
            || matches!(self.outliers, Outliers::Drop);
        columns.named(LINE_COLUMN).filter(|_| !is_measured)?;
        columns.find(Annotation::Feed)
    }

    fn weld_path(&self, record: &Record, feed: usize) -> Record {
        let tolerance = self.tolerance.map_or(PROGRAM_TOLERANCE, Tolerance::get);
        let changes_feed = |node| record.cell(node, feed) != record.cell(node - 1, feed);
        let (path, rows) = arc_fit::weld(&record.path, tolerance, changes_feed);
        record.with_rows(path, rows.into_iter())
    }

    fn fit_path(
        &self,
        mut record: Record,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<Record, LineError> {
        let heights = flatten(&mut record.path);
        if !record.path.has_extent() {
            let text = "these points differ only in z, and arcs are fitted in x and y; swap the \
                        names of the columns with --columns";
            return Err(record.error(0, text));
        }
        warnings.extend(record.gather_repeats(columns, Space::Plan));
        let (scatter, drawing) = self.fit_points(&record, columns, warnings)?;
        if self.noise == Noise::Auto && !drawing.is_exact {
            warnings.insert(0, sigma_warning(&record, &scatter, 0));
        }

        let outcome = Outcome {
            settings: self,
            record: &record,
            columns,
            heights: &heights,
            scatter: &scatter,
            drawing: &drawing,
        };
        warnings.extend(outcome.warnings());
        outcome.rows()
    }

    /// The points that count, and their drawing.
    fn fit_points(
        &self,
        record: &Record,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<(Scatter, Drawing), LineError> {
        let locate = |error| record.locate_error(error);
        let corners = marked_corners(record, columns).map_err(locate)?;
        if !corners.contains(&true) {
            check_order(record)?;
        }

        let settings = Settings {
            noise: self.noise,
            tolerance: self.tolerance,
            corner: self.corner.unwrap_or(DEFAULT_CORNER),
        };
        let fit = |scatter: &Scatter| {
            arc_fit::fit(scatter, settings, |point| corners[scatter.nodes[point]]).map_err(locate)
        };

        let sigma = arc_fit::first_sigma(&record.path, settings).map_err(locate)?;
        let mut first_warnings = Vec::new();
        let first = self.scatter(record, columns, sigma, &mut first_warnings)?;
        let mut drawing = fit(&first)?;
        if drawing.sigma == first.sigma {
            warnings.extend(first_warnings);
            return Ok((first, drawing));
        }

        // The fit has found the noise to be other than it seemed, and so other points are outliers.
        let mut second = self.scatter(record, columns, drawing.sigma, warnings)?;
        if second.nodes != first.nodes {
            drawing = fit(&second)?;
            second.sigma = drawing.sigma;
        }
        Ok((second, drawing))
    }

    /// The points for noise of `sigma`. A repeat would pass for evidence, so it is left out.
    fn scatter(
        &self,
        record: &Record,
        columns: &Columns,
        sigma: f64,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<Scatter, LineError> {
        let measuring = Measuring {
            noise: Noise::Sigma(sigma),
            outliers: self.outliers,
            closed: self.closed,
        };
        let mut scatter = measuring.scatter(record, columns, warnings)?;
        scatter
            .nodes
            .dedup_by_key(|node| record.path.nodes[*node].point);
        scatter.points.dedup();
        Ok(scatter)
    }
}

/// Makes a path the polyline through its nodes at z = 0, and returns the z that they had.
fn flatten(path: &mut Path) -> Vec<f64> {
    let heights = path.nodes.iter().map(|node| node.point.z).collect();
    for node in &mut path.nodes {
        *node = Node::plain(node.point.with_z(0.0));
    }
    heights
}

/// For each row, whether its `corner` cell is 1. A repeated point is marked by any of its rows.
fn marked_corners(record: &Record, columns: &Columns) -> Result<Vec<bool>, NodeError> {
    let mut corners = Vec::with_capacity(record.path.nodes.len());
    for node in 0..record.path.nodes.len() {
        corners.push(record.corner_hint(columns, node)?.corner == Some(true));
    }
    if record.path.is_closed() {
        corners[0] |= corners[record.path.span_count()];
    }
    for (node, pair) in record.path.nodes.windows(2).enumerate().rev() {
        corners[node] |= corners[node + 1] && pair[0].point == pair[1].point;
    }
    Ok(corners)
}

//! The rows of a fitted drawing, and what the user should know about it.

use super::ArcFit;
use crate::arc_fit::{Drawing, shown_sigma};
use crate::cli::Noise;
use crate::cli::filters::measuring::understated_warning;
use crate::cli::filters::misfit::Misfit;
use crate::cli::report::lines;
use crate::diagnostic::{LineError, LineWarning, brief};
use crate::geometry::numeric;
use crate::scatter::{Scatter, offset_from_segment};
use crate::stream::{Annotation, Columns, Record};

/// Noise does not put a point this many σ from the curve, even among millions.
const FAR: f64 = 6.0;

/// A corner that is farther from the two points beside it than this share of their gap is a spike.
/// A right angle is at most a half.
const SPIKE: f64 = 0.75;

/// A drawing that follows noise has fewer points to a span than this.
const POINTS_TO_A_NOISY_SPAN: usize = 12;

/// By default, up to this many points on a circle are left as their polygon.
const MOST_POLYGON_POINTS: usize = 7;

/// The columns that are true of one measured point, and so of no joint.
const OF_ONE_POINT: [Annotation; 4] = [
    Annotation::Corner,
    Annotation::Tangent,
    Annotation::Slope,
    Annotation::Normal,
];

pub(super) struct Outcome<'a> {
    pub(super) settings: &'a ArcFit,
    pub(super) record: &'a Record,
    pub(super) columns: &'a Columns,
    /// The z of each row.
    pub(super) heights: &'a [f64],
    pub(super) scatter: &'a Scatter,
    pub(super) drawing: &'a Drawing,
}

impl Outcome<'_> {
    /// A row for each joint, with the cells of the first point of its span.
    pub(super) fn rows(&self) -> Result<Record, LineError> {
        let mut path = self.drawing.path.clone();
        let mut rows: Vec<usize> = (0..path.span_count())
            .map(|span| self.first_row(span))
            .collect();
        let last_row = self.scatter.nodes[self.scatter.nodes.len() - 1];
        rows.push(if path.is_closed() { rows[0] } else { last_row });

        let level = self.level();
        for (node, &row) in path.nodes.iter_mut().zip(&rows) {
            node.point.z = level.unwrap_or(self.heights[row]);
        }

        let origins = rows.iter().map(|&row| (self.record, row as f64));
        let mut result = self.record.derive(self.columns, path, origins)?;
        for annotation in OF_ONE_POINT {
            if let Some(column) = self.columns.find(annotation) {
                result.fill(column, |_| Some(""));
            }
        }
        Ok(result)
    }

    fn first_row(&self, span: usize) -> usize {
        self.scatter.nodes[self.drawing.runs[span].start]
    }

    /// The rows of a span's points.
    fn rows_of(&self, span: usize) -> impl Iterator<Item = usize> {
        let nodes = &self.scatter.nodes;
        let run = self.drawing.runs[span].clone();
        run.map(|point| nodes[point % nodes.len()])
    }

    fn height_range(&self) -> [f64; 2] {
        numeric::range(self.scatter.nodes.iter().map(|&row| self.heights[row]))
    }

    /// The mean z, if z varies only as noise does.
    fn level(&self) -> Option<f64> {
        let [low, high] = self.height_range();
        let rows = &self.scatter.nodes;
        let above_low: f64 = rows.iter().map(|&row| self.heights[row] - low).sum();
        (high - low <= 2.0 * FAR * self.drawing.sigma)
            .then_some(low + above_low / rows.len() as f64)
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = LineWarning> {
        let warnings = [
            self.understated_warning(),
            self.overstated_warning(),
            self.unconfirmed_warning(),
            self.sparse_arcs_warning(),
            self.far_points_warning(),
            self.spike_warning(),
            self.tolerance_warning(),
            self.height_warning(),
            self.lost_change_warning(Annotation::Feed),
            self.lost_change_warning(Annotation::Offset),
        ];
        warnings.into_iter().flatten()
    }

    fn span_lines(&self, spans: &[usize]) -> String {
        lines(self.record, spans.iter().map(|&span| self.first_row(span)))
    }

    fn understated_warning(&self) -> Option<LineWarning> {
        let Noise::Sigma(given) = self.settings.noise else {
            return None;
        };
        if self.scatter.points.len() >= POINTS_TO_A_NOISY_SPAN * self.drawing.runs.len() {
            return None;
        }
        let shown = shown_sigma(&self.record.path);
        // Among few points, corners pass for noise. Then the fit confirms what was given.
        let has_spare_spans = !self.drawing.unconfirmed.is_empty();
        understated_warning(self.record, given, shown).filter(|_| has_spare_spans)
    }

    fn overstated_warning(&self) -> Option<LineWarning> {
        let Noise::Sigma(given) = self.settings.noise else {
            return None;
        };
        let misfit = Misfit {
            record: self.record,
            scatter: self.scatter,
        };
        misfit.overstated_warning(given, &self.drawing.distances)
    }

    /// Whether the points are so few that they would be a polygon even if they were on a circle.
    fn may_be_a_bore(&self) -> bool {
        self.settings.corner.is_none()
            && self.drawing.path.is_closed()
            && self.scatter.points.len() <= MOST_POLYGON_POINTS
    }

    fn unconfirmed_warning(&self) -> Option<LineWarning> {
        let spans = &self.drawing.unconfirmed;
        let first_row = self.first_row(*spans.first()?);
        let other_remedy = if self.may_be_a_bore() {
            "give --corner 180 if they are on a circle"
        } else {
            "give a larger --noise if that detail is not real"
        };
        let text = format!(
            "too few points confirm {} of the {} spans, near {}; measure more points there, or \
             {other_remedy}",
            spans.len(),
            self.drawing.runs.len(),
            self.span_lines(spans)
        );
        Some(self.record.warning(first_row, text))
    }

    fn sparse_arcs_warning(&self) -> Option<LineWarning> {
        let spans = &self.drawing.sparse_arcs;
        let first_row = self.first_row(*spans.first()?);
        let text = format!(
            "the points from {} on are taken for arcs, but are so far apart that they may be a \
             polygon's; give --corner 30 if they are, or --corner 50 if not",
            self.span_lines(spans)
        );
        self.settings
            .corner
            .is_none()
            .then(|| self.record.warning(first_row, text))
    }

    /// Of points that are neither on the result nor named as outliers already.
    fn far_points_warning(&self) -> Option<LineWarning> {
        let limit = FAR * self.drawing.sigma;
        let mut rows = Vec::new();
        let mut worst: f64 = 0.0;
        for (&row, &distance) in self.scatter.nodes.iter().zip(&self.drawing.distances) {
            let outliers = &self.scatter.outliers;
            if distance > limit
                && outliers
                    .binary_search_by_key(&row, |outlier| outlier.index)
                    .is_err()
            {
                rows.push(row);
                worst = worst.max(distance);
            }
        }

        let first_row = *rows.first()?;
        let text = format!(
            "the result is up to {} from the points at {}, which is more than noise; give --tol \
             {} to follow them",
            brief(worst),
            lines(self.record, rows),
            brief(limit)
        );
        self.settings
            .tolerance
            .is_none()
            .then(|| self.record.warning(first_row, text))
    }

    /// Of corners where two sides cross far beyond their last points.
    fn spike_warning(&self) -> Option<LineWarning> {
        let points = &self.scatter.points;
        let path = &self.drawing.path;
        let mut spans = Vec::new();
        let mut worst: f64 = 0.0;
        for span in usize::from(!path.is_closed())..path.span_count() {
            let first = self.drawing.runs[span].start + points.len();
            let [before, after] = [first - 1, first].map(|point| points[point % points.len()]);
            let distance = offset_from_segment(path.nodes[span].point, before, after).length();
            if distance > f64::max(FAR * self.drawing.sigma, SPIKE * before.distance(after)) {
                spans.push(span);
                worst = worst.max(distance);
            }
        }

        let first_row = self.first_row(*spans.first()?);
        let text = format!(
            "two sides meet in a spike, up to {} beyond the points near {}; if the part has no \
             such tip, measure more points there",
            brief(worst),
            self.span_lines(&spans)
        );
        Some(self.record.warning(first_row, text))
    }

    fn tolerance_warning(&self) -> Option<LineWarning> {
        let spans = self.drawing.runs.len();
        let needed = self.drawing.spans_without_tolerance;
        let text = format!(
            "it takes {spans} spans to keep the tolerance, where {needed} explain the points, so \
             the others may follow noise; give a larger --tol, or none"
        );
        (spans > needed).then(|| self.record.warning(0, text))
    }

    fn height_warning(&self) -> Option<LineWarning> {
        let [low, high] = self.height_range();
        let text = format!(
            "z varies by {}, but the fit is in x and y, so z is kept only at the joints; give \
             points in one plane, or use `smooth --noise auto | cubic-fit` for a curve in space",
            brief(high - low)
        );
        self.level().is_none().then(|| self.record.warning(0, text))
    }

    fn lost_change_warning(&self, annotation: Annotation) -> Option<LineWarning> {
        let column = self.columns.find(annotation)?;
        let mut changes = Vec::new();
        for span in 0..self.drawing.runs.len() {
            let kept = self.record.cell(self.first_row(span), column);
            changes.extend(
                self.rows_of(span)
                    .find(|&row| self.record.cell(row, column) != kept),
            );
        }

        let first_row = *changes.first()?;
        let text = format!(
            "{} changes within a span, at {}, and only the span's first is kept; set it after \
             the fit",
            annotation.name(),
            lines(self.record, changes)
        );
        Some(self.record.warning(first_row, text))
    }
}

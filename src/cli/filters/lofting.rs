//! From the rows of some sections to their matching, and to the surface through them.

use super::fitting::{self, ADD_POINTS, Fitting};
use crate::cli::input::Input;
use crate::cli::{CubicEnds, Tolerance};
use crate::diagnostic::{LineError, LineWarning, Message, Remedy, brief};
use crate::fit::{Space, cubic};
use crate::geometry::{Bounds, Shape, Topology, measure};
use crate::interp;
use crate::loft::{Corners, Fineness, Matching, Surface};
use crate::parallel;
use crate::stream::sections::{self, Level};
use crate::stream::{Annotation, Columns, Record};

pub(super) const DEFAULT_POINTS_AROUND: usize = 180;
/// A section has no inside if its area is below this fraction of its diagonal squared.
const NEGLIGIBLE_AREA: f64 = 1e-9;
/// A tolerance may take this many points on all the sections together. Their rings, four to each
/// gap, would then be near the limit on rows.
const MOST_POINTS: usize = 5_000_000;

/// What to do about an overshoot, in a command that has no `--corner`.
const ADD_POINTS_OR_MARKS: &str = "add points there, or mark corners in a corner column";

/// How rows become sections.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Lofting {
    /// What the sections must be.
    pub(in crate::cli) topology: Topology,
    /// Close every path.
    pub(in crate::cli) closed: bool,
    /// The turn in degrees beyond which a bare point is a corner, if it is not the default.
    pub(in crate::cli) corner: Option<f64>,
    /// Whether the command has `--corner`, so that a warning may offer it.
    pub(in crate::cli) has_corner_option: bool,
}

/// Sections in rising z, and their matching.
pub(in crate::cli) struct Matched<'a> {
    pub(in crate::cli) levels: Vec<Level<'a>>,
    pub(in crate::cli) matching: Matching,
}

impl Lofting {
    /// Gives each section of bare points its spline, and marks the corners of that. Returns the
    /// columns that the records then have.
    pub(in crate::cli) fn fit(
        self,
        records: &mut [Record],
        input: &Input,
    ) -> Result<Columns, LineError> {
        let mut columns = input.columns();
        let fitted = parallel::map(&mut *records, |record| {
            let mut warnings = Vec::new();
            let corners = self.fit_section(record, &columns, &mut warnings)?;
            Ok::<_, LineError>((corners, warnings))
        });
        let mut all_corners = Vec::with_capacity(records.len());
        for result in fitted {
            let (corners, warnings) = result?;
            input.warn_all(warnings);
            all_corners.push(corners);
        }

        if all_corners.iter().any(|corners| !corners.is_empty()) {
            let column = columns.add(Annotation::Corner);
            for (record, corners) in records.iter_mut().zip(all_corners) {
                record.fill(column, |node| {
                    corners.binary_search(&node).ok().map(|_| "1")
                });
            }
        }
        Ok(columns)
    }

    /// Returns the rising numbers of the nodes at which the spline has corners.
    fn fit_section(
        self,
        record: &mut Record,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<Vec<usize>, LineError> {
        if !record.path.has_extent() {
            return Ok(Vec::new());
        }
        let nodes = &record.path.nodes;
        let is_bare = nodes.iter().all(|node| node.shape == Shape::Line);
        if self.closed {
            record.close();
        }
        if !is_bare || Topology::closed_if(record.path.is_closed()) != self.topology {
            return Ok(Vec::new());
        }

        let fitting = Fitting {
            space: Space::Full,
            closed: false,
            corner: self.corner,
            directions: Some([None; 2]),
        };
        let knots = fitting.knots(record, columns, warnings)?;
        let mut curve = knots.polyline();
        cubic::fit(&knots, CubicEnds::default(), &mut curve)
            .map_err(|error| record.locate_error(error))?;

        let remedy = if self.has_corner_option {
            ADD_POINTS
        } else {
            ADD_POINTS_OR_MARKS
        };
        warnings.extend(fitting::overshoots(record, &knots, &curve, remedy));
        let corners = knots.corners().collect();
        *record = super::traced(record, columns, knots.traced(curve))?;
        Ok(corners)
    }

    /// Matches the [fitted](Self::fit) sections of one solid, and warns of any guess.
    pub(in crate::cli) fn matched<'a>(
        self,
        records: &'a [Record],
        columns: &Columns,
        corners: Corners,
        input: &Input,
    ) -> Result<Matched<'a>, LineError> {
        let levels = sections::levels_of(records, self.topology, None)?;
        let mut profiles = Vec::new();
        for level in &levels {
            let path = &level.record.path;
            let area = measure::signed_area(path.spans()).abs();
            if path.is_closed() && area < NEGLIGIBLE_AREA * path.bounds().diagonal().powi(2) {
                let text = "this section has no inside; mend its points, or remove it";
                return Err(level.record.error(0, text));
            }
            profiles.push(level.profile(columns)?);
        }

        let matching = Matching::new(&profiles, corners);
        for guess in matching.warnings() {
            input.warn(&levels[guess.node].record.warning(0, guess.message));
        }
        Ok(Matched { levels, matching })
    }
}

impl Matched<'_> {
    /// The surface with `around` lengthwise curves, and more if the `tolerance` needs them. With
    /// neither, both have their defaults. It may print a warning of an overshoot.
    pub(in crate::cli) fn surface(
        &self,
        around: Option<usize>,
        tolerance: Option<Tolerance>,
        input: &Input,
    ) -> Result<Surface, LineError> {
        let fineness = self.fineness(around, tolerance)?;
        let most_points = MOST_POINTS / self.levels.len();
        let Some(samples) = self.matching.sample(fineness, most_points) else {
            let cause = "the rings would take millions of points to keep the tolerance";
            return Err(self.file_error(Message::new(cause, Remedy::RaiseTolerance)));
        };

        let joints = self.matching.joints().len();
        if let Some(points) = around.filter(|&points| points < joints) {
            let text = format!(
                "each ring has {joints} points and not {points}, so as to keep its corners and its \
                 nose; ask for {joints} or more"
            );
            input.warn(&self.levels[0].record.warning(0, text));
        }

        let surface = Surface::new(&self.matching, &samples);
        if let Some(overshoot) = surface.overshoot() {
            let text = format!(
                "the surface overshoots by {} between this section and the next above, after a \
                 sudden change of shape; add sections there",
                brief(overshoot.height)
            );
            let record = self.levels[overshoot.section].record;
            input.warn(&record.warning(0, Message::from(text).with_size(overshoot.height)));
        }
        Ok(surface)
    }

    fn fineness(
        &self,
        around: Option<usize>,
        given: Option<Tolerance>,
    ) -> Result<Fineness, LineError> {
        let points = around.unwrap_or(DEFAULT_POINTS_AROUND);
        let rows = self.levels.len() as f64 * points as f64;
        interp::check_rows(rows, 0, Remedy::LowerPointsAround)
            .map_err(|error| self.file_error(error.message))?;

        let tolerance = if given.is_some() {
            let bounds = Bounds::around(self.levels.iter().map(|level| level.record.path.bounds()));
            Some(
                Tolerance::resolve(given, bounds)
                    .map_err(|error| self.file_error(error.message))?,
            )
        } else {
            around.is_none().then(|| self.matching.default_tolerance())
        };
        Ok(Fineness { points, tolerance })
    }

    fn file_error(&self, message: Message) -> LineError {
        LineError::new(self.levels[0].record.place(0).whole_file(), message)
    }
}

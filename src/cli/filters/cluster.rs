//! `cluster`: keeps the fewest rows of each path that still give its curve.

use super::fitting::Fitting;
use super::points::{self, Points};
use crate::cli::report::lines;
use crate::cli::{ClusterFit, Error, Job, Tolerance};
use crate::cluster::{self, Kind};
use crate::diagnostic::{LineError, LineWarning};
use crate::fit::{DEFAULT_CORNER, Knots};
use crate::geometry::numeric;
use crate::smooth::is_noise_spike;
use crate::stream::{Columns, Record};

/// The settings of `cluster`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Cluster {
    /// How far the two fits may be apart.
    pub tolerance: Option<Tolerance>,
    /// The fit that the points are kept for.
    pub fit: ClusterFit,
    /// Close every path.
    pub closed: bool,
    /// The turn in degrees beyond which a point is a corner.
    pub corner: Option<f64>,
}

impl Cluster {
    /// Thins each path of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let input = job.input()?;
        let columns = input.columns();
        points::write_all(job, input, |record, warnings| {
            self.cluster_path(record, &columns, warnings)
        })
    }

    fn cluster_path(
        &self,
        mut record: Record,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<Points, LineError> {
        let knots = self.fitting().knots(&mut record, columns, warnings)?;
        let tolerance = Tolerance::resolve(self.tolerance, record.path.bounds())
            .map_err(|error| record.locate_error(error))?;
        let kind = kind_of(&knots, columns, tolerance);
        warnings.extend(self.noisy_corners_warning(&record, &knots, tolerance, kind));

        // A row at which the feed or the offset changes must stay.
        let changes_at = record.changes(columns);
        let kept = cluster::cluster(&knots, self.fit, tolerance, kind, |knot| {
            changes_at(knots.nodes[knot])
        })
        .map_err(|error| record.locate_error(error))?;

        let is_whole_path = true;
        let kept_knots = knots.subset(&kept, is_whole_path).unwrap_or(knots);
        let points = Points::new(&record, columns, &kept_knots)?;
        if self.fit == ClusterFit::Line {
            return Ok(points.without_corner_marks());
        }
        Ok(points)
    }

    /// Rows become knots as they would in the fit's own command.
    fn fitting(&self) -> Fitting {
        Fitting {
            space: self.fit.space(),
            closed: self.closed,
            corner: self.corner,
            directions: self.fit.takes_directions().then_some([None; 2]),
        }
    }

    /// A warning of corners that are kept, though they are so small that they look like noise.
    fn noisy_corners_warning(
        &self,
        record: &Record,
        knots: &Knots,
        tolerance: f64,
        kind: Kind,
    ) -> Option<LineWarning> {
        let corner = self.corner.unwrap_or(DEFAULT_CORNER);
        let noisy: Vec<usize> = knots
            .corners()
            .map(|knot| knots.nodes[knot])
            .filter(|&node| is_noise_spike(&record.path, node, tolerance, corner))
            .collect();

        let first = *noisy.first()?;
        let cause = format!(
            "the sharp turns at {} are kept as corners, but look like noise",
            lines(record, noisy)
        );
        // Smoothing the small sections of a scan's tip, each on its own, can spoil the solid.
        let message = match kind {
            Kind::Curve => format!("{cause}; run smooth first"),
            Kind::Section => format!("{cause}; give --corner 180 if the solid has no edges"),
        };
        Some(record.warning(first, message))
    }
}

/// A path is taken for a section if it is closed, and its rows give one z to within the tolerance.
fn kind_of(knots: &Knots, columns: &Columns, tolerance: f64) -> Kind {
    let [low, high] = numeric::range(knots.points.iter().map(|point| point.z));
    if columns.z && knots.closed && high - low <= tolerance {
        Kind::Section
    } else {
        Kind::Curve
    }
}

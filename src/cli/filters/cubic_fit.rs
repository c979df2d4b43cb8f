//! `cubic-fit`.

use super::fitting::{self, ADD_POINTS, Fitting};
use crate::cli::{CubicEnds, Error, Job};
use crate::fit::{Space, cubic};

/// The settings of `cubic-fit`. Angles are in degrees.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct CubicFit {
    /// Close every path.
    pub closed: bool,
    /// The turn beyond which a point is a corner.
    pub corner: Option<f64>,
    /// The direction in which each path leaves its first point.
    pub start_angle: Option<f64>,
    /// The direction in which each path reaches its last point.
    pub end_angle: Option<f64>,
    /// The rule for ends that have no direction.
    pub ends: CubicEnds,
}

impl CubicFit {
    /// Fits each path of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let fitting = Fitting {
            space: Space::Full,
            closed: self.closed,
            corner: self.corner,
            directions: Some([self.start_angle, self.end_angle]),
        };
        fitting.run(job, |record, knots, curve, warnings| {
            cubic::fit(knots, self.ends, curve).map_err(|error| record.locate_error(error))?;
            warnings.extend(fitting::overshoots(record, knots, curve, ADD_POINTS));
            Ok(())
        })
    }
}

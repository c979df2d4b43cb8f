//! `wf-fit`.

use super::fitting::{self, ADD_POINTS, Fitting};
use crate::cli::report::lines;
use crate::cli::{EndRule, Error, Job};
use crate::diagnostic::{LineError, LineWarning};
use crate::fit::{Knots, Space, wilson_fowler};
use crate::geometry::Path;
use crate::stream::Record;

/// The settings of `wf-fit`. Angles are in degrees.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct WfFit {
    /// Close every path.
    pub closed: bool,
    /// The turn beyond which a point is a corner.
    pub corner: Option<f64>,
    /// The direction in which each path leaves its first point.
    pub start_angle: Option<f64>,
    /// The direction in which each path reaches its last point.
    pub end_angle: Option<f64>,
    /// The rule for ends that have no direction.
    pub ends: EndRule,
    /// Fail where curvature would have to jump.
    pub strict: bool,
}

impl WfFit {
    /// Fits each path of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let fitting = Fitting {
            space: Space::Plan,
            closed: self.closed,
            corner: self.corner,
            directions: Some([self.start_angle, self.end_angle]),
        };
        fitting.run(job, |record, knots, curve, warnings| {
            self.fit(record, knots, curve, warnings)
        })
    }

    fn fit(
        &self,
        record: &Record,
        knots: &Knots,
        curve: &mut Path,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<(), LineError> {
        let jumps = wilson_fowler::fit(knots, self.ends, curve)
            .map_err(|error| record.locate_error(error))?;

        if let Some(&first) = jumps.first() {
            let lines = lines(record, jumps);
            let text = format!(
                "no fit with continuous curvature was found, so curvature jumps at {lines}; \
                 {ADD_POINTS}"
            );
            if self.strict {
                return Err(record.error(first, text));
            }
            warnings.push(record.warning(first, text));
        }

        warnings.extend(fitting::overshoots(record, knots, curve, ADD_POINTS));
        Ok(())
    }
}

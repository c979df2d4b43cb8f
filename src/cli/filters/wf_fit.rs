//! `wf-fit`.

use crate::cli::job::lines;
use crate::cli::{EndRule, Error, Job};
use crate::fault::{Fault, brief};
use crate::fit::wilson_fowler::{self, Fit};
use crate::fit::{DEFAULT_CORNER, Direction, Hint, Knots};
use crate::geometry::angle;
use crate::stream::{Columns, Record, Remark};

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
        let mut input = job.input()?;
        let columns = input.columns();
        let mut output = job.stream(Columns { handles: true, ..columns.points() });
        while let Some(mut record) = input.next()? {
            if self.closed {
                record.close();
            }
            if let Some(warning) = record.gather_repeats(&columns).map_err(|fault| record.explain(fault))? {
                input.warn(&warning);
            }
            let fit = self.fit(&record, &columns).map_err(|fault| record.explain(fault))?;
            match jumps(&record, &fit) {
                Some(jumps) if self.strict => return Err(jumps.into()),
                jumps => jumps.iter().chain(&bulges(&record, &fit)).for_each(|warning| input.warn(warning)),
            }
            output.write(&super::traced(&record, &columns, fit.curve)?)?;
        }
        output.finish()
    }

    fn fit(&self, record: &Record, columns: &Columns) -> Result<Fit, Fault> {
        let [start, end] =
            [self.start_angle, self.end_angle].map(|degrees| degrees.map(angle::direction).map(Direction::Heading));
        let last = record.path.span_count();
        let hint = |node: usize| {
            let hint = record.hint(columns, node)?;
            Ok(Hint {
                leave: start.filter(|_| node == 0).or(hint.leave),
                arrive: end.filter(|_| node == last).or(hint.arrive),
                ..hint
            })
        };
        wilson_fowler::fit(&Knots::new(&record.path, self.corner.unwrap_or(DEFAULT_CORNER), hint)?, self.ends)
    }
}

const REMEDY: &str = "add points there, or mark corners with --corner DEG or a corner column";

fn jumps(record: &Record, fit: &Fit) -> Option<Remark> {
    let first = *fit.jumps.first()?;
    let lines = lines(record, fit.jumps.iter().copied());
    Some(
        record.remark(
            first,
            format!("no fit with continuous curvature was found, so curvature jumps at {lines}; {REMEDY}"),
        ),
    )
}

fn bulges(record: &Record, fit: &Fit) -> Option<Remark> {
    let &(worst, height) = fit.bulges.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (height, lines) = (brief(height), lines(record, fit.bulges.iter().map(|bulge| bulge.0)));
    Some(record.remark(worst, format!("the curve bulges up to {height} away from its points, after {lines}; {REMEDY}")))
}

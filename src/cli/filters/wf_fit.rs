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
    /// Fail where the fit would warn.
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
            let fit = self.fit(&record, &columns).map_err(|fault| record.explain(fault))?;
            for flaw in flaws(&record, &fit) {
                if self.strict {
                    return Err(flaw.into());
                }
                input.warn(&flaw);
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

fn flaws(record: &Record, fit: &Fit) -> impl Iterator<Item = Remark> {
    const REMEDY: &str = "add points there, or mark corners with --corner DEG or a corner column";
    let jumps = fit.jumps.first().map(|&first| {
        let lines = lines(record, fit.jumps.iter().copied());
        record.remark(
            first,
            format!("no fit with continuous curvature was found, only one whose curvature jumps at {lines}; {REMEDY}"),
        )
    });
    let bulges = fit.bulges.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|&(worst, height)| {
        let lines = lines(record, fit.bulges.iter().map(|bulge| bulge.0));
        record.remark(
            worst,
            format!("the curve bulges up to {} away from its points, after {lines}; {REMEDY}", brief(height)),
        )
    });
    jumps.into_iter().chain(bulges)
}

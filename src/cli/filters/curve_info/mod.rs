//! `curve-info`.

mod chords;
mod compare;
mod in_order;
mod rows;
mod sections;

use std::io::{self, Write};
use std::path::PathBuf;

use crate::cli::{Error, Job, Tolerance};
use crate::parallel;
use crate::stream::{Precision, Precisions, Record, Report};
use compare::Deviation;
use rows::{PathRow, PointRow};

/// The rows of a long path that are made at once: enough to share among threads, and few enough to
/// hold in memory.
const ROWS_PER_BATCH: usize = 8 * parallel::CHUNK;

/// The settings of `curve-info`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct CurveInfo {
    /// Write a row for each path, not for each point.
    pub summary: bool,
    /// The file to measure the deviation from, or with `sections` the change.
    pub against: Option<PathBuf>,
    /// The deviation beyond which the run fails.
    pub tolerance: Option<Tolerance>,
    /// Write a row for each section of each file's solid.
    pub sections: bool,
    /// Write a row for each point, with its chord.
    pub chords: bool,
    /// The file that has the points before they were moved. It implies `chords`.
    pub moved_from: Option<PathBuf>,
    /// Write nothing, and fail unless the paths make the same cut as those compared with.
    pub in_order: bool,
}

impl CurveInfo {
    /// Reports on each path of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        if self.tolerance.is_some() && self.against.is_none() {
            return Err(Error::usage(
                "--tol has nothing to compare with; give --against FILE too",
            ));
        }
        if self.sections && (self.summary || self.tolerance.is_some() || self.in_order) {
            return Err(Error::usage(
                "--sections is a report of its own; leave out --summary, --tol and --in-order",
            ));
        }

        let lists_chords = self.chords || self.moved_from.is_some();
        if lists_chords && (self.sections || self.summary || self.against.is_some()) {
            return Err(Error::usage(
                "--chords and --moved-from make a report of their own; leave out --summary, \
                 --against and --sections",
            ));
        }

        if self.in_order {
            let (Some(file), Some(tolerance)) = (self.against, self.tolerance) else {
                return Err(Error::usage(
                    "--in-order is a way to compare; give --against FILE and --tol T too",
                ));
            };
            return in_order::check(job.input()?, job.other_input(file)?, tolerance.get());
        }

        if lists_chords {
            chords::report(job, self.moved_from)
        } else if self.sections {
            sections::report(job, self.against)
        } else if let Some(file) = self.against {
            report_deviations(job, file, self.tolerance)
        } else if self.summary {
            report_paths(job)
        } else {
            report_points(job)
        }
    }
}

fn report_points(job: &mut Job) -> Result<(), Error> {
    let mut input = job.input()?;
    input.keep_tips();
    let columns = input.columns();
    let precision = job.precision;
    let mut report = Report::new(&mut job.output);
    while let Some(record) = input.next()? {
        let name = report.name(&record.name);
        let precisions = Precisions::new(precision, &record.path);
        for batch in parallel::cut(0..record.path.nodes.len(), ROWS_PER_BATCH) {
            let rows = parallel::collect(batch.len(), |index| {
                PointRow::new(
                    &name,
                    &record.path,
                    batch.start + index,
                    &columns,
                    precisions,
                )
            });
            for row in rows {
                report.row(row)?;
            }
        }
    }
    Ok(report.finish()?)
}

fn report_paths(job: &mut Job) -> Result<(), Error> {
    let mut input = job.input()?;
    input.keep_tips();
    let precision = job.precision;
    let mut report = Report::new(&mut job.output);
    while let Some(record) = input.next()? {
        let name = report.name(&record.name);
        report.row(PathRow::new(&name, &record.path, None, precision))?;
    }
    Ok(report.finish()?)
}

/// Reports on each path with its deviation from `file`, and fails if one is beyond the tolerance.
fn report_deviations(
    job: &mut Job,
    file: PathBuf,
    tolerance: Option<Tolerance>,
) -> Result<(), Error> {
    let records = job.input()?.rest()?;
    let others = job.other_input(file)?.rest()?;
    let deviations = compare::deviations(&records, &others);

    let precision = job.precision;
    let mut report = Report::new(&mut job.output);
    let written = write_deviations(&mut report, &records, &deviations, precision);
    // The tolerance is checked even if nobody reads the report, so a write error must wait.
    if let Some(tolerance) = tolerance {
        compare::check_within(&deviations, tolerance.get())?;
    }
    written?;
    Ok(report.finish()?)
}

fn write_deviations(
    report: &mut Report<impl Write>,
    records: &[Record],
    deviations: &[Deviation],
    precision: Precision,
) -> io::Result<()> {
    for (record, deviation) in records.iter().zip(deviations) {
        let name = report.name(&record.name);
        report.row(PathRow::new(
            &name,
            &record.path,
            Some(deviation.distance),
            precision,
        ))?;
    }
    Ok(())
}

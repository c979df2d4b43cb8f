//! `curve-info --sections`, alone and against another solid.

use std::path::PathBuf;

use serde::Serialize;

use super::rows::SectionRow;
use crate::cli::filters::solids::SolidFile;
use crate::cli::{Error, Job};
use crate::compare::Measures;
use crate::diagnostic::{LineError, LineWarning};
use crate::stream::sections::{self, Level};
use crate::stream::{Measure, Precision, Record, Report};

/// Ends that differ by less than this share of the length that the solids share get no warning.
const NEARLY_LEVEL: f64 = 0.01;

/// Reports on the sections of each file's solid, from the bottom up.
pub(super) fn report(job: &mut Job, against: Option<PathBuf>) -> Result<(), Error> {
    let mut input = job.input()?;
    let records = input.rest_unchecked()?;
    let other = against.map(|file| SolidFile::read(job, file)).transpose()?;

    let precision = job.precision;
    let mut report = Report::new(&mut job.output);
    for records in records.chunk_by(Record::shares_file) {
        let rows = section_rows(records, precision)?;
        let Some(other) = &other else {
            rows.into_iter().try_for_each(|row| report.row(row))?;
            continue;
        };

        let own = SolidFile::new(records, &input)?;
        input.warn_all(unequal_ends(&own, other)?);
        for row in rows {
            let now = own.solid.measures(row.z.value);
            let before = other.solid.measures(row.z.value);
            report.row((row, ChangeRow::new(now, before, precision)))?;
        }
    }
    Ok(report.finish()?)
}

fn section_rows(
    records: &[Record],
    precision: Precision,
) -> Result<Vec<SectionRow<'_>>, LineError> {
    let mut rows: Vec<SectionRow> = Vec::new();
    for Level { record, z } in sections::levels(records, None)? {
        let below = rows.last().copied();
        rows.push(SectionRow::new(
            &record.name,
            &record.path,
            z,
            below,
            precision,
        ));
    }
    Ok(rows)
}

/// A warning if one solid goes well beyond the other. It is an error if they share no height.
fn unequal_ends(own: &SolidFile, other: &SolidFile) -> Result<Option<LineWarning>, LineError> {
    let [low, high] = own.overlap(other)?;
    let mut ends = own.solid.ends().into_iter().zip(other.solid.ends());
    if ends.all(|(a, b)| (a - b).abs() <= NEARLY_LEVEL * (high - low)) {
        return Ok(None);
    }
    let text = format!(
        "{}, so they are compared only where both are, and each volume is from its own lowest \
         section; check that they are aligned",
        own.extents(other)
    );
    Ok(Some(LineWarning::new(own.place.clone(), text)))
}

/// What follows a section's row. A change is this solid's measure less the other's.
#[derive(Serialize)]
struct ChangeRow {
    width_x: Measure,
    width_y: Measure,
    girth_change: Measure,
    area_change: Measure,
    volume_change: Measure,
    width_x_change: Measure,
    width_y_change: Measure,
}

impl ChangeRow {
    fn new(now: Option<Measures>, before: Option<Measures>, precision: Precision) -> Self {
        let value = |measure: fn(Measures) -> f64| match now {
            Some(now) => precision.of(measure(now)),
            None => Measure::EMPTY,
        };
        let change = |measure: fn(Measures) -> f64| match now.zip(before) {
            Some((now, before)) => precision.of(measure(now) - measure(before)),
            None => Measure::EMPTY,
        };
        Self {
            width_x: value(|at| at.widths.x),
            width_y: value(|at| at.widths.y),
            girth_change: change(|at| at.girth),
            area_change: change(|at| at.area),
            volume_change: change(|at| at.volume),
            width_x_change: change(|at| at.widths.x),
            width_y_change: change(|at| at.widths.y),
        }
    }
}

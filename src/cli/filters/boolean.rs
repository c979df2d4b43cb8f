//! `boolean`: the union of the input's regions, or what another file's regions leave of it.

use std::path::PathBuf;

use crate::boolean::{self, Boundary, Operation, Place, Source};
use crate::cli::{Error, Job, Tolerance};
use crate::diagnostic::{LineError, LineWarning};
use crate::stream::{Annotation, Columns, FeedOrder, Record};

/// What `boolean` does with the input's regions.
#[derive(Debug)]
#[non_exhaustive]
pub enum Combination {
    /// Merges them.
    Union,
    /// Takes those of a file away from them.
    Subtract(PathBuf),
    /// Keeps what they share with those of a file.
    Intersect(PathBuf),
}

/// The settings of `boolean`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Boolean {
    /// Those that were asked for. There must be one.
    pub combinations: Vec<Combination>,
    /// How far the result may be from the true one.
    pub tolerance: Option<Tolerance>,
}

impl Boolean {
    /// Combines the paths of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let (operation, file) = match &self.combinations[..] {
            [Combination::Union] => (Operation::Union, None),
            [Combination::Subtract(file)] => (Operation::Subtract, Some(file)),
            [Combination::Intersect(file)] => (Operation::Intersect, Some(file)),
            [] => {
                let text = "the operation is missing; give --union, --subtract FILE or \
                            --intersect FILE";
                return Err(Error::usage(text));
            }
            _ => {
                let text = "there is more than one operation; give one, and pipe the result into \
                            another boolean for the next";
                return Err(Error::usage(text));
            }
        };

        let mut input = job.input()?;
        let columns = input.columns();
        let mut records = input.rest_past_spare_points()?;
        let subject_count = records.len();
        if let Some(file) = file {
            records.extend(job.other_input(file.clone())?.rest_past_spare_points()?);
        }

        let (subject, clip) = records.split_at(subject_count);
        let subject = to_sources(subject, &columns);
        let clip = to_sources(clip, &Columns::default());
        let outcome = boolean::combine(&subject, &clip, operation, self.tolerance)
            .map_err(|about| records[about.path].error(about.node, about.message))?;
        for about in outcome.warnings {
            input.warn(&records[about.path].warning(about.node, about.message));
        }
        if outcome.boundaries.is_empty() {
            return Err(records[0].error(0, why_nothing_is_left(operation)).into());
        }

        let has_arcs = outcome.boundaries.iter().any(Boundary::has_arcs);
        let mut output = job.stream(Columns {
            bulge: columns.bulge || has_arcs,
            ..columns.points()
        });
        let mut feed_order = FeedOrder::default();
        for boundary in outcome.boundaries {
            input.warn_all(steps_in_offset(&boundary, &records, &columns)?);
            let record = to_record(boundary, &records, &columns)?;
            input.warn_all(feed_order.check(&record, &columns));
            output.write([record])?;
        }
        Ok(())
    }
}

fn to_sources<'a>(records: &'a [Record], columns: &Columns) -> Vec<Source<'a>> {
    let to_source = |record: &'a Record| Source {
        path: &record.path,
        keep: (0..record.row_count())
            .map(record.changes(columns))
            .collect(),
    };
    records.iter().map(to_source).collect()
}

fn why_nothing_is_left(operation: Operation) -> &'static str {
    match operation {
        Operation::Union => "no path encloses anything, so nothing is left; check the points",
        Operation::Subtract => {
            "the other file covers all of the input, so nothing is left; check which is which"
        }
        Operation::Intersect => {
            "the input and the other file do not overlap, so nothing is left; check their places \
             and units"
        }
    }
}

/// A boundary, with the cells of the places that it follows.
fn to_record(
    boundary: Boundary,
    records: &[Record],
    columns: &Columns,
) -> Result<Record, LineError> {
    let origins = &boundary.origins;
    let starts = origins.iter().map(|[start, _]| start);
    let end = origins.last().map(|[_, end]| end);
    let places = starts
        .chain(end)
        .map(|place| (&records[place.path], place.station));
    let mut record = records[boundary.owner].derive(columns, boundary.path, places)?;

    // The last row repeats the first.
    let span_of = |row: usize| row % origins.len();
    record.take_feeds(columns, |row| {
        let [start, end] = origins[span_of(row)];
        let source = &records[start.path];
        let middle = 0.5 * (start.station + end.station);
        (source, source.path.locate(middle).0)
    });
    record.clear_directions(columns, |row| !boundary.keeps_direction[span_of(row)]);
    Ok(record)
}

/// Warns where stretches with different values in the offset column meet, as a row has only one.
fn steps_in_offset(
    boundary: &Boundary,
    records: &[Record],
    columns: &Columns,
) -> Result<Vec<LineWarning>, LineError> {
    let mut warnings = Vec::new();
    if columns.find(Annotation::Offset).is_none() {
        return Ok(warnings);
    }
    for pair in boundary.origins.windows(2) {
        let arriving = pair[0][1];
        let leaving = pair[1][0];
        if offset_at(arriving, records, columns)? != offset_at(leaving, records, columns)? {
            let text = "the result turns here onto a stretch with another offset, so the offset \
                        now changes along the span before; give paths that meet one offset";
            warnings.push(records[arriving.path].warning(arriving.station as usize, text));
        }
    }
    Ok(warnings)
}

fn offset_at(place: Place, records: &[Record], columns: &Columns) -> Result<f64, LineError> {
    let record = &records[place.path];
    let (span, t) = record.path.locate(place.station);
    let value = |row| match record.value(columns, Annotation::Offset, row) {
        Ok(value) => Ok(value.unwrap_or(0.0)),
        Err(error) => Err(record.locate_error(error)),
    };
    let start = value(span)?;
    Ok(start + t * (value(span + 1)? - start))
}

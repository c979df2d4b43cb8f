//! What `gcode-check` says: its report, its faults and its warnings.

use std::io::Write;
use std::sync::Arc;

use serde::Serialize;

use super::COMMAND;
use crate::cli::remedy::worded;
use crate::cli::report::{say, warn};
use crate::cli::{Error, Job};
use crate::diagnostic::{LineWarning, Message, Place};
use crate::proof::{Group, Outcome, Settings, Tool};
use crate::stream::{Measure, Precision, Record, Report};

/// As many as most programs have.
const DEFAULT_DECIMALS: usize = 4;
/// How many uncut stretches are named.
const MOST_MISSES: usize = 3;

/// The names of its fields are the report's header.
#[derive(Serialize)]
struct ToolRow {
    tool: Option<u32>,
    radius: Measure,
    faults: u64,
    seconds: Measure,
    feed_length: Measure,
    rapid_length: Measure,
    min_x: Measure,
    max_x: Measure,
    min_y: Measure,
    max_y: Measure,
    min_z: Measure,
    clearance: Measure,
    uncut: Measure,
    longest_uncut: Measure,
    uncut_x: Measure,
    uncut_y: Measure,
    thickest: Measure,
    thickest_x: Measure,
    thickest_a: Measure,
}

impl ToolRow {
    fn new(tool: &Tool, scale: f64, precision: Precision) -> Self {
        let length = |millimetres: Option<f64>| match millimetres {
            Some(millimetres) => precision.of(scale * millimetres),
            None => Measure::EMPTY,
        };
        let extent = |axis: usize, end: usize| length(tool.extents[axis].map(|ends| ends[end]));
        let clearance = tool.nearest.zip(tool.radius);
        let longest = tool.left.and_then(|left| left.longest);
        Self {
            tool: tool.number,
            radius: length(tool.radius),
            faults: tool.faulty_lines,
            seconds: Precision::Decimals(1).of(tool.seconds),
            feed_length: length(Some(tool.feed_length)),
            rapid_length: length(Some(tool.rapid_length)),
            min_x: extent(0, 0),
            max_x: extent(0, 1),
            min_y: extent(1, 0),
            max_y: extent(1, 1),
            min_z: extent(2, 0),
            clearance: length(clearance.map(|(nearest, radius)| nearest - radius)),
            uncut: length(tool.left.map(|left| left.length)),
            longest_uncut: length(longest.map(|(length, _)| length)),
            uncut_x: length(longest.map(|(_, middle)| middle.x)),
            uncut_y: length(longest.map(|(_, middle)| middle.y)),
            thickest: length(tool.remainder.map(|remainder| remainder.thickest)),
            thickest_x: length(tool.remainder.map(|remainder| remainder.place.z)),
            thickest_a: match tool.remainder {
                Some(remainder) => Precision::Decimals(1).of(remainder.degrees),
                None => Measure::EMPTY,
            },
        }
    }
}

pub(super) fn write_report(
    tools: &[Tool],
    settings: &Settings,
    job: &mut Job,
) -> Result<(), Error> {
    let precision = match job.precision {
        given @ Precision::Decimals(_) => given,
        _ => Precision::Decimals(DEFAULT_DECIMALS),
    };
    let mut text = Vec::new();
    let mut report = Report::new(&mut text);
    for tool in tools {
        report.row(ToolRow::new(tool, settings.units.millimetre(), precision))?;
    }
    report.finish()?;

    // A reader that has gone must not turn a fault into success.
    match job
        .output
        .write_all(&text)
        .and_then(|()| job.output.flush())
    {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Shows all that was found, and fails if any of it is a fault.
pub(super) fn give(
    outcome: &Outcome,
    file: &Arc<str>,
    part: &[Record],
    settings: &Settings,
) -> Result<(), Error> {
    for message in &outcome.warnings {
        warn(
            COMMAND,
            &LineWarning::new(Place::new(file, 0), message.clone()),
        );
    }
    for group in &outcome.findings.groups {
        show_group(group, file, settings);
    }
    for miss in outcome.misses.iter().take(MOST_MISSES) {
        show_fault(&part[miss.path].place(miss.node), &miss.message);
    }

    let mut counts = Vec::new();
    match outcome.findings.faulty_lines {
        0 => {}
        1 => counts.push("has a fault".to_owned()),
        lines => counts.push(format!("has faults on {lines} lines")),
    }
    match outcome.misses.len() {
        0 => {}
        1 => counts.push("leaves a stretch of the part uncut".to_owned()),
        misses => counts.push(format!("leaves {misses} stretches of the part uncut")),
    }
    if let Some(message) = &outcome.left_on_solid {
        show_fault(&Place::new(file, 0), message);
        counts.push("leaves too much on the part".to_owned());
    }
    if counts.is_empty() {
        return Ok(());
    }
    let counts = counts.join(", and ");
    Err(Error::failed(format!(
        "{file}: the program {counts}; do not run it as it is"
    )))
}

/// The last finding that is shown counts those that are not.
fn show_group(group: &Group, file: &Arc<str>, settings: &Settings) {
    for (position, finding) in group.shown.iter().enumerate() {
        let mut text = worded(&finding.message);
        if position + 1 == group.shown.len() {
            text += &rest_of(group, settings);
        }
        let place = Place::new(file, finding.line);
        if group.kind.is_fault() {
            show_fault(&place, &text.into());
        } else {
            warn(COMMAND, &LineWarning::new(place, text));
        }
    }
}

fn rest_of(group: &Group, settings: &Settings) -> String {
    let more = match group.lines - group.shown.len() as u64 {
        0 => return String::new(),
        1 => "1 more line".to_owned(),
        more => format!("{more} more lines"),
    };
    match group.worst {
        (_, 0.0) => format!(" (and {more}, up to line {})", group.last_line),
        (line, size) => format!(
            " (and {more}; the worst is line {line}, by {})",
            settings.length(size)
        ),
    }
}

fn show_fault(place: &Place, message: &Message) {
    say(&format!("{COMMAND}: {place}: {}", worded(message)));
}

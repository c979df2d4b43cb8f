//! `post-gcode`.

mod carver;
mod conflicts;
mod heights;
mod hot_wire;

use std::ops::RangeInclusive;
use std::path::PathBuf;

pub(super) use conflicts::check_changer;

use super::file::MachineFile;
use super::within_travel::Limits;
use crate::cli::input::Input;
use crate::cli::remedy::worded;
use crate::cli::report::warn_of_job;
use crate::cli::{
    CutOrder, Dialect, Error, Job, Machining, Milling, Side, TabsOn, Units, Value, overrides,
};
use crate::formats::gcode::LINE_COLUMN;
use crate::gcode::{Contour, DWELLS, PostError, PostWarnings, Program, RotaryProgram, TOOLS};
use crate::stream::{Annotation, Columns, Record};

const SIDES: [(&str, Side); 4] = [
    ("outside", Side::Outside),
    ("inside", Side::Inside),
    ("left", Side::Left),
    ("right", Side::Right),
];
const ORDERS: [(&str, CutOrder); 2] = [("given", CutOrder::Given), ("travel", CutOrder::Travel)];
const TAB_PLACES: [(&str, TabsOn); 2] = [("all", TabsOn::All), ("outlines", TabsOn::Outlines)];
/// The radii of a lead. They are far beyond any job's, in either unit.
const LEAD_RADII: RangeInclusive<f64> = 0.001..=1000.0;
/// The angles of a ramp, in degrees. It is neither level nor upright.
const RAMP_DEGREES: RangeInclusive<f64> = 0.1..=89.0;
/// More tabs than this on one path is a slip.
const TAB_COUNTS: RangeInclusive<u32> = 0..=1000;
/// The stock value of Marlin's LASER_SAFETY_TIMEOUT_MS, in seconds.
const MARLIN_BEAM_SECONDS: f64 = 1.0;
/// An O number has five digits at most.
const PROGRAM_NUMBERS: RangeInclusive<u32> = 1..=99_999;

/// The settings of `post-gcode`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct PostGcode {
    /// How to cut.
    pub machining: Machining,
    /// The machine file, which gives whatever `machining` does not.
    pub machine: Option<PathBuf>,
    /// These two always have a value in `machining`, so here is whether an option chose it.
    units: Option<Units>,
    dialect: Option<Dialect>,
    wire: hot_wire::WireOptions,
}

impl PostGcode {
    /// Takes one option.
    pub fn option(&mut self, name: &str, value: &mut Value) -> Result<(), Error> {
        let machining = &mut self.machining;
        match name {
            "machine" => self.machine = Some(value.file()?),
            "units" => self.units = Some(value.choice(Units::NAMES)?),
            "dialect" => self.dialect = Some(value.choice(Dialect::NAMES)?),
            "feed" => machining.feed = Some(value.rate()?),
            "plunge" => machining.plunge = Some(value.rate()?),
            "rapid" => machining.rapid = Some(value.rate()?),
            "spindle" => machining.spindle = Some(value.rate()?),
            "dwell" => machining.dwell = Some(value.within(DWELLS)?),
            "depth" => machining.depth = Some(value.within(0.0..=f64::INFINITY)?),
            "step-down" => machining.step_down = Some(value.positive()?),
            "safe-z" => machining.safe_z = Some(value.number()?),
            "tol" => machining.tolerance = Some(value.tolerance()?),
            "ramp" => machining.ramp = Some(value.within(RAMP_DEGREES)?),
            "tabs" => machining.tabs = Some(whole_number(value, TAB_COUNTS)?),
            "tab-width" => machining.tab_width = Some(value.positive()?),
            "tab-height" => machining.tab_height = Some(value.positive()?),
            "tabs-on" => machining.tabs_on = Some(value.choice(&TAB_PLACES)?),
            "tool-diameter" => machining.tool_diameter = Some(value.positive()?),
            "lead" => machining.lead = Some(value.within(LEAD_RADII)?),
            "order" => machining.order = value.choice(&ORDERS)?,
            "drill" => machining.drill = true,
            "peck" => machining.peck = Some(value.positive()?),
            "tool" => machining.tool = Some(whole_number(value, TOOLS)?),
            "changer" => machining.changer = Some(true),
            "no-changer" => machining.changer = Some(false),
            "climb" => machining.milling = Some(Milling::Climb),
            "conventional" => machining.milling = Some(Milling::Conventional),
            "side" => machining.side = Some(value.choice(&SIDES)?),
            "program-number" => {
                machining.program_number = Some(whole_number(value, PROGRAM_NUMBERS)?)
            }
            "laser" => machining.laser = Some(true),
            "no-laser" => machining.laser = Some(false),
            "rotary" => machining.rotary = true,
            "reverse-a" => machining.reverse_a = Some(true),
            "no-reverse-a" => machining.reverse_a = Some(false),
            _ => return self.wire.option(name, value),
        }
        Ok(())
    }

    /// Writes one program for all the paths of the job. Nothing is written until all of them are
    /// read and checked.
    pub fn run(mut self, job: &mut Job) -> Result<(), Error> {
        let machine = MachineFile::open(self.machine.as_deref())?;
        if self.wire.towers.is_asked {
            hot_wire::check_options(&self.machining)?;
            machine.fill_machining(&mut self.machining, self.units, self.dialect);
            return self.wire.run(&self.machining, &machine, job);
        }
        self.wire.check_unused()?;

        // This goes by the options alone, as a machine file may describe an axis that is not used.
        let option_warning = unused_option_warning(&self.machining);
        // A machine file's feed is only a default, which a column is meant to replace.
        let given_feed = self.machining.feed;
        machine.fill_machining(&mut self.machining, self.units, self.dialect);
        let machining = &self.machining;
        conflicts::check(machining).map_err(Error::usage)?;

        let mut input = job.input()?;
        let columns = input.columns();
        let records = if machining.drill {
            input.rest_unchecked()?
        } else {
            input.rest_past_spare_points()?
        };
        let default_feed = if machining.drill {
            // A drill only plunges.
            machining.feed.or(machining.plunge)
        } else {
            check_extents(&records)?;
            machining.feed
        };
        if let Some(feed) = given_feed {
            for record in &records {
                input.warn_all(overrides::feed(record, &columns, feed));
            }
        }

        let contours = contours(&records, &columns, default_feed)?;
        let mut warnings = PostWarnings::default();
        let limits = Limits {
            command: "post-gcode",
            unchecked: "the header or footer",
            travel: machine.travel(),
            dialect: machining.dialect,
            units: machining.units,
        };
        if machining.rotary {
            let carver = carver::from_columns(&records, &columns)?;
            let program = RotaryProgram::new(&contours, machining, &carver, &mut warnings);
            show(warnings, &input, &records);
            let program = program.map_err(|error| locate(error, &records))?;
            return limits.write_if_it_fits(job, |out| program.write(out));
        }

        let program = Program::new(&contours, machining, &mut warnings);
        show(warnings, &input, &records);
        input.warn_all(heights::warning(&records, machining));
        let job_warnings = three_axis_warnings(machining, &columns);
        for text in option_warning.into_iter().chain(job_warnings) {
            input.warn(&records[0].warning(0, text));
        }
        let program = program.map_err(|error| locate(error, &records))?;
        limits.write_if_it_fits(job, |out| program.write(out))
    }
}

fn whole_number(value: &mut Value, range: RangeInclusive<u32>) -> Result<u32, Error> {
    let wanted = format!("a whole number from {} to {}", range.start(), range.end());
    value.parsed(&wanted, |text| {
        text.parse().ok().filter(|number| range.contains(number))
    })
}

/// Fails at a path that is a single point.
fn check_extents(records: &[Record]) -> Result<(), Error> {
    for record in records {
        if let Err(mut error) = record.check_extent() {
            error.message.text += ", or give --drill if it is a hole";
            return Err(error.into());
        }
    }
    Ok(())
}

/// Each record's path with its feeds, in the same order.
fn contours<'a>(
    records: &'a [Record],
    columns: &Columns,
    default_feed: Option<f64>,
) -> Result<Vec<Contour<'a>>, Error> {
    if default_feed.is_none() && columns.find(Annotation::Feed).is_none() {
        return Err(Error::usage(
            "there is no feed, and none is ever guessed; give --feed F, or a feed column",
        ));
    }
    let mut contours = Vec::new();
    for record in records {
        let feeds = record
            .feeds(columns, default_feed)
            .map_err(|error| record.locate_error(error))?;
        contours.push(Contour {
            name: &record.name,
            path: &record.path,
            feeds,
        });
    }
    Ok(contours)
}

/// The error as the user reads it, with the file and the line if one contour is to blame.
fn locate(error: PostError, records: &[Record]) -> Error {
    match error {
        PostError::Job(message) => Error::failed(worded(&message)),
        PostError::Contour { index, error } => records[index].locate_error(error).into(),
    }
}

/// Shows what planning had to say, whether or not it gave a program.
fn show(warnings: PostWarnings, input: &Input, records: &[Record]) {
    for contour in warnings.contours {
        input.warn(&records[contour.index].locate_warning(contour.warning));
    }
    for text in &warnings.custom {
        warn(text);
    }
}

/// Shows a warning that belongs to no line of the input.
fn warn(text: &str) {
    warn_of_job("post-gcode", text);
}

/// A warning about an option that the job has no use for.
fn unused_option_warning(options: &Machining) -> Option<&'static str> {
    if options.reverses_a() && !options.rotary {
        return Some(
            "--reverse-a does nothing here, as A is not moved; give --rotary too, or leave it out",
        );
    }
    None
}

/// The signs that a three-axis job is not what the user meant.
fn three_axis_warnings(machining: &Machining, columns: &Columns) -> Vec<&'static str> {
    let mut warnings = Vec::new();
    if machining.safe_z.is_some_and(|z| z <= 0.0) {
        warnings.push(
            "--safe-z is not above 0; if the top of the stock is at 0, the tool will travel \
             through it",
        );
    }
    if columns.find(Annotation::Ball).is_some() {
        warnings.push("there is a ball column; if `carve` made this, give --rotary");
    }
    let is_imported = columns
        .named(LINE_COLUMN)
        .and(columns.find(Annotation::Feed))
        .is_some();
    if is_imported && machining.plunge.is_none() && !machining.has_laser() && !machining.drill {
        warnings.push(
            "these paths are from a program, but its plunge feed is not kept, so the tool will \
             plunge at the cutting feed; give --plunge F",
        );
    }
    if is_imported && machining.spindle.is_none() {
        warnings.push(
            "these paths are from a program, but its spindle is not kept, so nothing will start \
             it; give --spindle S, unless it is started by hand",
        );
    }
    if machining.dialect == Dialect::Marlin && machining.units == Units::Inches {
        warnings.push(
            "Marlin knows inches only if it is built with INCH_MODE_SUPPORT; if yours is not, \
             post in mm",
        );
    }
    let pierces_for_long = machining.has_laser() && machining.dwell > Some(MARLIN_BEAM_SECONDS);
    if machining.dialect == Dialect::Marlin && pierces_for_long {
        warnings.push(
            "Marlin puts out a beam that stands for over 1 s, and the cut after it is lost; lower \
             --dwell, unless LASER_SAFETY_TIMEOUT_MS is raised",
        );
    }
    warnings
}

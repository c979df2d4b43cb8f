//! `dnc-send`: reads and checks a program, and then sends it or reports on it.

use std::io::{self, Write};
use std::path::PathBuf;

use super::console::{COMMAND, Console};
use super::file::MachineFile;
use super::source::Source;
use crate::cli::report::{show_counted, warn};
use crate::cli::{Error, Job, Value};
use crate::gcode::read::AXES;
use crate::send::{
    self, Checked, Checker, Completeness, Connection, Endpoint, Framing, LineEnd, Protocol, Start,
};
use crate::stream::{Measure, Precision, ReadError};

/// The settings of `dnc-send`.
#[derive(Debug, Default)]
pub struct DncSend {
    connection: Connection,
    machine: Option<PathBuf>,
    rapid: Option<f64>,
    completeness: Completeness,
    dry_run: bool,
}

impl DncSend {
    /// Takes one option.
    pub fn option(&mut self, name: &str, value: &mut Value) -> Result<(), Error> {
        let connection = &mut self.connection;
        match name {
            "port" | "tcp" if connection.endpoint.is_some() => {
                return Err(Error::usage(
                    "there is more than one --port or --tcp; give one",
                ));
            }
            "port" => connection.endpoint = Some(Endpoint::Serial(value.text()?)),
            "tcp" => connection.endpoint = Some(Endpoint::Tcp(value.text()?)),
            "protocol" => connection.protocol = Some(value.choice(Protocol::NAMES)?),
            "baud" => connection.baud = Some(value.within(send::BAUDS)?),
            "framing" => connection.framing = Some(value.parsed(Framing::FORM, Framing::parse)?),
            "line-end" => connection.line_end = Some(value.choice(LineEnd::NAMES)?),
            "start" => connection.start = Some(value.choice(Start::NAMES)?),
            "line-by-line" => connection.line_by_line = true,
            "max-line" => connection.max_line = Some(value.within(send::LINE_LENGTHS)?),
            "timeout" => connection.timeout = Some(value.within(send::TIMEOUTS)?),
            "machine" => self.machine = Some(value.file()?),
            "rapid" => self.rapid = Some(value.rate()?),
            "fragment" => self.completeness = Completeness::Fragment,
            "dry-run" => self.dry_run = true,
            _ => return Err(value.unknown()),
        }
        Ok(())
    }

    /// Checks the job's one program, and then sends it or reports on it.
    pub fn run(mut self, job: &mut Job) -> Result<(), Error> {
        let machine = MachineFile::open(self.machine.as_deref())?;
        machine.fill_connection(&mut self.connection);
        let [path] = &job.inputs[..] else {
            return Err(Error::usage(
                "there is more than one program; send one at a time",
            ));
        };
        let destination = self.destination()?;

        let source = Source::new(COMMAND, path);
        let checked = self.check(&source, &machine)?;
        for warning in &checked.warnings {
            warn(COMMAND, &warning.locate(&source.name));
        }
        // The operator must have seen them all before anything moves.
        show_counted(COMMAND);

        let Some(endpoint) = destination else {
            return Ok(write_report(&checked, job.precision, &mut job.output)?);
        };
        let mut console = Console::new(checked.totals.seconds)?;
        send::send(endpoint, &self.connection, checked.blocks, &mut console)
            .map_err(|error| error.locate(&source.name).into())
    }

    /// Where the program is to go, or `None` for a dry run.
    fn destination(&self) -> Result<Option<&Endpoint>, Error> {
        if self.dry_run {
            return Ok(None);
        }
        match &self.connection.endpoint {
            Some(endpoint) => Ok(Some(endpoint)),
            None => Err(Error::usage(
                "there is no port, and none is ever guessed; give --port DEVICE, --tcp HOST:PORT \
                 or --dry-run",
            )),
        }
    }

    fn check(&self, source: &Source, machine: &MachineFile) -> Result<Checked, ReadError> {
        let mut dynamics = machine.dynamics();
        dynamics.rapid = self.rapid.or(dynamics.rapid);
        let mut checker = Checker::new(&self.connection, machine.travel(), dynamics);
        source.read_lines(|number, line| checker.push_line(number, line))?;
        checker
            .finish(self.completeness)
            .map_err(|error| error.locate(&source.name).into())
    }
}

/// Writes the result of a dry run: a header and one row of CSV, in millimetres and degrees.
fn write_report(checked: &Checked, precision: Precision, out: &mut impl Write) -> io::Result<()> {
    write!(out, "lines,bytes,seconds")?;
    for axis in AXES {
        let axis = axis.to_ascii_lowercase();
        write!(out, ",{axis}_min,{axis}_max")?;
    }
    writeln!(out)?;

    let totals = &checked.totals;
    let seconds = measure(totals.seconds, precision, 10.0);
    write!(out, "{},{},{seconds}", totals.lines, totals.bytes)?;
    for extent in checked.survey.extents {
        let [low, high] = match extent {
            Some(ends) => ends.map(|end| measure(end, precision, 1e4)),
            None => [Measure::EMPTY; 2],
        };
        write!(out, ",{low},{high}")?;
    }
    writeln!(out)
}

/// A figure of the report. Unless decimals were asked for, it goes in steps that mean something.
fn measure(value: f64, precision: Precision, steps_per_unit: f64) -> Measure {
    match precision {
        Precision::Exact => precision.of((value * steps_per_unit).round() / steps_per_unit),
        Precision::Decimals(_) => precision.of(value),
    }
}

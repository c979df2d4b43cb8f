//! `dnc-send`: reads and checks a program, and then sends it or reports on it.

use std::io::{self, Write};
use std::path::PathBuf;

use super::console::{COMMAND, Console};
use super::file::MachineFile;
use super::send_reports::{write_ports, write_status};
use super::source::Source;
use crate::cli::remedy::worded;
use crate::cli::report::warn;
use crate::cli::{Dialect, Error, Job, Value};
use crate::gcode::read::AXES;
use crate::send::{
    self, Checked, Checker, Completeness, Connection, Endpoint, Framing, LineEnd, Protocol, Start,
};
use crate::stream::{Measure, Precision, ReadError};

/// What a run is for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Task {
    #[default]
    Send,
    DryRun,
    Status,
    Reset,
    ListPorts,
}

/// The settings of `dnc-send`.
#[derive(Debug, Default)]
pub struct DncSend {
    connection: Connection,
    machine: Option<PathBuf>,
    rapid: Option<f64>,
    completeness: Completeness,
    resume: Option<u64>,
    task: Task,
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
            "resume" => self.resume = Some(value.count(1)? as u64),
            "dry-run" => self.choose(Task::DryRun)?,
            "status" => self.choose(Task::Status)?,
            "reset" => self.choose(Task::Reset)?,
            "list-ports" => self.choose(Task::ListPorts)?,
            _ => return Err(value.unknown()),
        }
        Ok(())
    }

    fn choose(&mut self, task: Task) -> Result<(), Error> {
        if ![Task::Send, task].contains(&self.task) {
            return Err(Error::usage(
                "--dry-run, --status, --reset and --list-ports each take a run; give one",
            ));
        }
        self.task = task;
        Ok(())
    }

    /// Does what the options ask for.
    pub fn run(mut self, job: &mut Job) -> Result<(), Error> {
        let machine = MachineFile::open(self.machine.as_deref())?;
        machine.fill_connection(&mut self.connection);
        match self.task {
            Task::Send | Task::DryRun => self.run_program(job, &machine),
            _ if job.inputs != [PathBuf::from("-")] || self.resume.is_some() => Err(Error::usage(
                "--status, --reset and --list-ports take no program; send it in a run of its own",
            )),
            Task::ListPorts => write_ports(&mut job.output),
            Task::Status | Task::Reset => self.service(job),
        }
    }

    /// Looks at the controller, or resets it.
    fn service(&self, job: &mut Job) -> Result<(), Error> {
        if self.connection.protocol() != Protocol::Grbl {
            return Err(Error::usage(
                "--status and --reset are for Grbl, grblHAL and FluidNC; use the machine's own \
                 panel, or give --protocol grbl if it is one of those",
            ));
        }
        let endpoint = self.endpoint()?;
        let (Endpoint::Serial(name) | Endpoint::Tcp(name)) = endpoint;
        let mut console = Console::new(name.as_str().into(), &mut job.output)?;
        let failed = |message| Error::failed(worded(&message));
        if self.task == Task::Reset {
            return send::reset(endpoint, &self.connection, &mut console).map_err(failed);
        }

        let report = send::status(endpoint, &self.connection, &mut console).map_err(failed)?;
        drop(console);
        Ok(write_status(&report, job.precision, &mut job.output)?)
    }

    /// Checks the job's one program, and then sends it or reports on it.
    fn run_program(&self, job: &mut Job, machine: &MachineFile) -> Result<(), Error> {
        let [path] = &job.inputs[..] else {
            return Err(Error::usage(
                "there is more than one program; send one at a time",
            ));
        };
        let destination = match self.task {
            Task::DryRun => None,
            _ => Some(self.endpoint()?),
        };

        let source = Source::new(COMMAND, path);
        let mut checked = self.check(&source, machine)?;
        show_warnings(&checked, &source);
        if destination.is_none() && machine.dialect == Some(Dialect::LinuxCnc) {
            checked.forget_needs();
        }
        // A Grbl is asked about itself first, once the port is open.
        if destination.is_none() || self.connection.protocol() != Protocol::Grbl {
            checked = send::fit(checked, &self.connection, None, self.resume)
                .map_err(|error| error.locate(&source.name))?;
            show_warnings(&checked, &source);
        }

        let Some(endpoint) = destination else {
            if self.resume.is_some() {
                return Ok(writeln!(job.output, "{}", checked.approach.join("\n"))?);
            }
            return Ok(write_report(&checked, job.precision, &mut job.output)?);
        };
        let mut console = Console::new(source.name.clone(), &mut job.output)?;
        send::send(
            endpoint,
            &self.connection,
            checked,
            self.resume,
            &mut console,
        )
        .map_err(|error| error.locate(&source.name).into())
    }

    fn endpoint(&self) -> Result<&Endpoint, Error> {
        self.connection.endpoint.as_ref().ok_or_else(|| {
            Error::usage(
                "there is no port, and none is ever guessed; give --port DEVICE, --tcp HOST:PORT \
                 or --dry-run",
            )
        })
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

fn show_warnings(checked: &Checked, source: &Source) {
    for warning in &checked.warnings {
        warn(COMMAND, &warning.locate(&source.name));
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

//! What all commands share: the common options, input and output, messages and the exit status.
//!
//! A command is a usage text, a function that takes one option, and a filter, all handed to
//! [`run`].

mod args;
mod bar;
mod completion;
mod error;
mod exchange;
mod filters;
mod front;
mod help;
mod input;
mod job;
mod machine;
mod man_page;
mod output;
mod overrides;
mod remedy;
mod report;
mod tally;
mod towers;
mod value;

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

#[doc(hidden)]
pub use crate::gcode::read::trace_program;
pub use error::Error;
pub use exchange::*;
pub use filters::*;
pub use front::run_front;
pub use help::Role;
pub use job::Job;
pub use machine::*;
pub use value::Value;

pub use crate::geometry::Tolerance;

use args::{Request, Text};

/// Runs a command on the process's arguments and streams.
///
/// `usage` is the help text, and the source of the man page and the completion; the common options
/// are added before its line `Examples:`. `option` is given each other long option by name, to
/// record in the settings that `filter` then runs with.
pub fn run<Settings: Default>(
    name: &'static str,
    usage: &'static str,
    option: fn(&mut Settings, &str, &mut Value) -> Result<(), Error>,
    filter: fn(Settings, &mut Job) -> Result<(), Error>,
) -> ExitCode {
    run_as(Role::Filter, name, usage, option, filter)
}

/// [`run`], for a command that may read or write something else than points.
pub fn run_as<Settings: Default>(
    role: Role,
    name: &'static str,
    usage: &'static str,
    option: fn(&mut Settings, &str, &mut Value) -> Result<(), Error>,
    filter: fn(Settings, &mut Job) -> Result<(), Error>,
) -> ExitCode {
    Command {
        name,
        role,
        help: help::help(usage, role),
        option,
        filter,
    }
    .main()
}

struct Command<Settings> {
    name: &'static str,
    role: Role,
    help: String,
    option: fn(&mut Settings, &str, &mut Value) -> Result<(), Error>,
    filter: fn(Settings, &mut Job) -> Result<(), Error>,
}

impl<Settings: Default> Command<Settings> {
    fn main(&self) -> ExitCode {
        // A bug, too, must reach the end of the pipe as an error and not as a short job.
        let outcome = match panic::catch_unwind(AssertUnwindSafe(|| self.run())) {
            Ok(outcome) => outcome,
            Err(_) => Err(Error::failed(
                "stopped by a bug in fairline, shown above; please report it with the input",
            )),
        };
        bar::stop();
        report::show_counted(self.name);
        match outcome {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => error.report(self.name),
        }
    }

    fn run(&self) -> Result<(), Error> {
        let mut settings = Settings::default();
        let request = args::parse(self.role, self.help.clone(), |name, value| {
            (self.option)(&mut settings, name, value)
        })?;
        match request {
            Request::Show(text) => Ok(io::stdout().write_all(self.text(text).as_bytes())?),
            Request::Run(common) => {
                let mut job = Job::new(self.name, common);
                let outcome = (self.filter)(settings, &mut job);
                job.finish(outcome)
            }
        }
    }

    fn text(&self, text: Text) -> String {
        match text {
            Text::Help => self.help.clone(),
            Text::ManPage => man_page::man_page(self.name, &self.help),
            Text::Completion(shell) => {
                completion::script(shell, self.name, &self.help, |flag| self.choices(flag))
            }
            Text::Version => version(self.name),
        }
    }

    fn choices(&self, flag: &str) -> Vec<String> {
        let mut settings = Settings::default();
        args::choices(flag, |name, value| {
            (self.option)(&mut settings, name, value)
        })
    }
}

fn version(name: &str) -> String {
    format!("{name} (fairline) {}\n", env!("CARGO_PKG_VERSION"))
}

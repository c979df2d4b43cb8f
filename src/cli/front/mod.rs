//! `fairline`, the one command in front of all the filters.

mod completion;
mod manual;

use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use super::args::{GENERATED, Text};
use super::error::Error;
use super::value::Value;
use super::{help, man_page, version};
use crate::diagnostic::quoted;

const NAME: &str = "fairline";

/// A filter's line in the usage text.
struct Listed<'a> {
    name: &'a str,
    summary: &'a str,
}

/// Runs `fairline` on the process's arguments. Its `usage` text is also its list of the filters.
pub fn run_front(usage: &'static str) -> ExitCode {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    match dispatch(usage, &arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => error.report(NAME),
    }
}

fn dispatch(usage: &str, arguments: &[OsString]) -> Result<(), Error> {
    let Some((first, rest)) = arguments.split_first() else {
        return show(usage, Text::Help);
    };
    match (&*first.to_string_lossy(), rest) {
        ("-h" | "--help", _) | ("help", []) => show(usage, Text::Help),
        ("-V" | "--version", _) => show(usage, Text::Version),
        ("--generate", _) => {
            let mut value = Value::new(lexopt::Parser::from_args(rest), String::new());
            value.flag = "--generate".to_owned();
            show(usage, value.choice(GENERATED)?)
        }
        ("help", [name, ..]) if name == "manual" => show(usage, Text::Help),
        ("help", [name, ..]) => become_filter(usage, &name.to_string_lossy(), &["--help".into()]),
        ("manual", [option, ..]) if option == "-h" || option == "--help" => show(usage, Text::Help),
        ("manual", folders) => manual::write(usage, folders),
        (name, _) => become_filter(usage, name, rest),
    }
}

fn show(usage: &str, which: Text) -> Result<(), Error> {
    Ok(io::stdout().write_all(text(usage, which).as_bytes())?)
}

fn text(usage: &str, which: Text) -> String {
    match which {
        Text::Help => usage.to_owned(),
        Text::ManPage => man_page::man_page(NAME, usage),
        Text::Completion(shell) => completion::script(shell, &filters(usage)),
        Text::Version => version(NAME),
    }
}

/// Replaces this process with a filter, which so gets its signals and gives the exit status.
fn become_filter(usage: &str, name: &str, arguments: &[OsString]) -> Result<(), Error> {
    let filters = filters(usage);
    if !filters.iter().any(|filter| filter.name == name) {
        let names = filters.iter().map(|filter| filter.name);
        let remedy = match help::most_similar(names, name) {
            Some(similar) => format!("did you mean {similar}?"),
            None => "run `fairline` alone to list them".to_owned(),
        };
        let name = quoted(name);
        return Err(Error::usage(format!("there is no filter {name}; {remedy}")));
    }
    let program = program_of(name)?;
    let error = Command::new(&program).args(arguments).exec();
    Err(cannot_run(&program, &error))
}

/// A filter is sought beside this command, and never on the path.
fn program_of(name: &str) -> Result<PathBuf, Error> {
    match env::current_exe().and_then(|own| own.canonicalize()) {
        Ok(own) => Ok(own.with_file_name(name)),
        Err(error) => Err(Error::failed(format!(
            "cannot tell which folder the filters are in: {error}; run {name} by its own name"
        ))),
    }
}

fn cannot_run(program: &Path, error: &io::Error) -> Error {
    Error::failed(format!(
        "cannot run {}: {error}; keep all the filters in one folder with {NAME}, or install them \
         again",
        program.display()
    ))
}

fn filters(usage: &str) -> Vec<Listed<'_>> {
    let lists = usage
        .lines()
        .skip_while(|line| !line.ends_with(':'))
        .take_while(|line| *line != "Options:");
    let mut filters = Vec::new();
    for line in lists {
        if let Some((name, summary)) = line.strip_prefix("  ").and_then(|row| row.split_once(' ')) {
            let summary = summary.trim();
            filters.push(Listed { name, summary });
        }
    }
    filters
}

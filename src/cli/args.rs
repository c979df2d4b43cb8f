//! The command line, and the options that every command has.

use std::path::PathBuf;

use lexopt::Arg;

use super::completion::Shell;
use super::error::Error;
use super::help::Role;
use super::input::ColumnChoices;
use super::remedy::worded;
use super::value::Value;
use crate::stream::{Annotation, Names, Precision};

#[derive(Default)]
pub(super) struct Common {
    pub(super) inputs: Vec<PathBuf>,
    pub(super) output: Option<PathBuf>,
    pub(super) columns: Option<Names>,
    pub(super) precision: Precision,
    /// The command's own `--tol`, if it has one and it was given.
    pub(super) tolerance: Option<f64>,
    pub(super) choices: ColumnChoices,
}

/// What the user asks of a command.
pub(super) enum Request {
    Run(Common),
    Show(Text),
}

/// A text about the command.
#[derive(Clone, Copy)]
pub(super) enum Text {
    Help,
    ManPage,
    Completion(Shell),
    Version,
}

/// What `--generate` takes.
pub(super) const GENERATED: &[(&str, Text)] = &[
    ("man", Text::ManPage),
    ("bash", Text::Completion(Shell::Bash)),
    ("zsh", Text::Completion(Shell::Zsh)),
    ("fish", Text::Completion(Shell::Fish)),
];

/// Reads the process's arguments. `option` is given each that is not a common one, by its name.
pub(super) fn parse(
    role: Role,
    help: String,
    mut option: impl FnMut(&str, &mut Value) -> Result<(), Error>,
) -> Result<Request, Error> {
    let mut value = Value::new(lexopt::Parser::from_env(), help);
    let mut common = Common::default();
    loop {
        let flag = match value.parser.next() {
            Ok(Some(Arg::Short(letter))) => format!("-{letter}"),
            Ok(Some(Arg::Long(name))) => format!("--{name}"),
            Ok(Some(Arg::Value(file))) => {
                common.inputs.push(file.into());
                continue;
            }
            Ok(None) => {
                common.tolerance = value.tolerance_given;
                return Ok(Request::Run(common));
            }
            Err(error) => return Err(Error::usage(format!("{error}; see --help"))),
        };
        value.flag.clone_from(&flag);
        match flag.as_str() {
            "-h" | "--help" => return Ok(Request::Show(Text::Help)),
            "-V" | "--version" => return Ok(Request::Show(Text::Version)),
            "--generate" => return Ok(Request::Show(value.choice(GENERATED)?)),
            "-o" | "--output" => common.output = output_file(&mut value)?,
            // Where it means nothing it is not listed, but a released Makefile may still give it.
            "--columns" => common.columns = Some(column_names(&mut value)?),
            "--decimals" if role.writes_csv() => common.precision = decimals(&mut value)?,
            "--use-column" if role.reads_points() => {
                common.choices.used.push(annotation(&mut value)?)
            }
            "--skip-column" if role.reads_points() => {
                common.choices.skipped.push(annotation(&mut value)?)
            }
            _ => option(flag.strip_prefix("--").unwrap_or(&flag), &mut value)?,
        }
    }
}

/// `None` for standard output.
fn output_file(value: &mut Value) -> Result<Option<PathBuf>, Error> {
    let file = value.file()?;
    Ok((file.as_os_str() != "-").then_some(file))
}

fn decimals(value: &mut Value) -> Result<Precision, Error> {
    let wanted = format!("a whole number from 0 to {}", Precision::MOST_DECIMALS);
    value.parsed(&wanted, |text| {
        let decimals = text.parse().ok()?;
        (decimals <= Precision::MOST_DECIMALS).then_some(Precision::Decimals(decimals))
    })
}

fn column_names(value: &mut Value) -> Result<Names, Error> {
    Names::parse(&value.text()?)
        .map_err(|message| Error::usage(format!("--columns: {}", worded(&message))))
}

fn annotation(value: &mut Value) -> Result<Annotation, Error> {
    value.choice(&Annotation::ALL.map(|annotation| (annotation.name(), annotation)))
}

/// The words that an option takes, if it takes only some. They are learnt by giving it no value.
pub(super) fn choices(
    flag: &str,
    option: impl FnOnce(&str, &mut Value) -> Result<(), Error>,
) -> Vec<String> {
    let no_arguments: [&str; 0] = [];
    let mut value = Value::new(lexopt::Parser::from_args(no_arguments), String::new());
    if flag == "--generate" {
        _ = value.choice(GENERATED);
    } else if matches!(flag, "--use-column" | "--skip-column") {
        _ = annotation(&mut value);
    } else {
        _ = option(&flag[2..], &mut value);
    }
    value.offered
}

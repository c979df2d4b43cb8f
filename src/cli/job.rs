//! One run of a filter: its input, its output and its warnings.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::args::Common;
use super::bar;
use super::error::Error;
use super::input::{ColumnChoices, Input};
use super::output::Output;
use super::report::{self, say};
use crate::diagnostic::{LineError, LineWarning, brief};
use crate::progress;
use crate::stream::{
    Columns, Lines, Namer, Names, Precision, Printed, Reader, Record, RowFormat, Writer,
};

/// The files and streams that a filter works with.
pub struct Job {
    command: &'static str,
    pub(super) inputs: Vec<PathBuf>,
    pub(super) names: Option<Names>,
    choices: ColumnChoices,
    pub(super) output: Output,
    /// That of the lengths in the output.
    pub(super) precision: Precision,
    /// What the output promises to keep, if `--tol` was given.
    tolerance: Option<f64>,
}

impl Job {
    pub(super) fn new(command: &'static str, common: Common) -> Self {
        let mut inputs = common.inputs;
        if inputs.is_empty() {
            inputs.push("-".into());
        }
        if bar::start(command) {
            let total: Option<u64> = inputs.iter().map(|input| size_of_input(input)).sum();
            progress::expect(total.unwrap_or(0));
        }
        Self {
            command,
            inputs,
            names: common.columns,
            choices: common.choices,
            output: Output::new(common.output),
            precision: common.precision,
            tolerance: common.tolerance,
        }
    }

    /// The files on the command line, or standard input.
    pub(super) fn input(&mut self) -> Result<Input, Error> {
        let first = self.open_first()?;
        self.input_from(first)
    }

    /// The first file, for a filter that looks at it before it calls [`Self::input_from`].
    pub(super) fn open_first(&self) -> Result<Lines, Error> {
        let reads_stdin = self.inputs.iter().any(|input| is_stdin(input));
        if reads_stdin && io::stdin().is_terminal() {
            say(&format!(
                "{}: reading points from the keyboard until Ctrl-D; see --help for files and \
                 options",
                self.command
            ));
        }
        Ok(Lines::open(&self.inputs[0])?)
    }

    /// The same as [`Self::input`], once the first file is open.
    pub(super) fn input_from(&mut self, first: Lines) -> Result<Input, Error> {
        let mut guesses = Vec::new();
        let reader = Reader::open(&self.inputs, Some(first), self.names.take(), &mut guesses);
        self.warn_of_guesses(&guesses);
        Ok(Input::new(self.command, reader?, self.choices.clone()))
    }

    /// A file that an option names.
    pub(super) fn other_input(&self, file: PathBuf) -> Result<Input, Error> {
        let mut guesses = Vec::new();
        let reader = Reader::open_unnamed(file, &mut guesses);
        self.warn_of_guesses(&guesses);
        Ok(Input::new(self.command, reader?, ColumnChoices::default()))
    }

    fn warn_of_guesses(&self, guesses: &[LineWarning]) {
        for guess in guesses {
            report::warn(self.command, guess);
        }
    }

    /// The output as a point stream with the given columns.
    pub(super) fn stream(&mut self, columns: Columns) -> Writer<&mut Output> {
        self.warn_of_coarse_rounding();
        let command = self.command;
        let format = self.row_format(columns);
        Writer::new(&mut self.output, format, move |warning| {
            report::warn(command, warning)
        })
    }

    fn row_format(&self, columns: Columns) -> RowFormat {
        RowFormat {
            columns,
            precision: self.precision,
        }
    }

    /// Warns if rounding alone can move the curve by more than its tolerance.
    fn warn_of_coarse_rounding(&self) {
        let greatest_move = self.precision.greatest_move();
        if let Some(tolerance) = self.tolerance
            && greatest_move > tolerance
        {
            let text = format!(
                "rounding can move the curve by {}, which is more than --tol {}; give a larger \
                 --decimals",
                brief(greatest_move),
                brief(tolerance)
            );
            report::warn_of_job(self.command, text);
        }
    }

    /// Writes the record that `work` makes of each path, as a stream with the given columns. This
    /// is the whole loop of most filters. `work` runs on all the cores, and may add warnings.
    pub(super) fn map_paths(
        &mut self,
        mut input: Input,
        columns: Columns,
        work: impl Fn(Record, &mut Vec<LineWarning>) -> Result<Record, LineError> + Sync,
    ) -> Result<(), Error> {
        let format = self.row_format(columns.clone());
        let mut output = self.stream(columns);
        let mut namer = Namer::default();
        loop {
            let had_paths = input.work_on_arrivals(
                |record| namer.cell(record),
                |mut record, name, warnings| {
                    if !record.is_tip {
                        record = work(record, warnings)?;
                    }
                    Ok(Printed::new(&format, name, record))
                },
                |printed| Ok(output.write_printed(printed)?),
            )?;
            if !had_paths {
                return Ok(());
            }
            // The input has paused, so the next filter should have all that is done.
            output.flush()?;
        }
    }

    /// Keeps the output if the filter's `outcome` is good, and abandons it if not.
    pub(super) fn finish(mut self, mut outcome: Result<(), Error>) -> Result<(), Error> {
        if outcome.is_ok() {
            outcome = self.output.commit().map_err(Error::from);
        }
        if let Err(error) = &outcome
            && let Some(line) = error.error_line(self.command)
        {
            self.output.abandon(&line);
        }
        outcome
    }
}

fn is_stdin(input: &Path) -> bool {
    input.as_os_str() == "-"
}

/// Its bytes, if it is a regular file.
fn size_of_input(input: &Path) -> Option<u64> {
    let file = if is_stdin(input) {
        Path::new("/dev/stdin")
    } else {
        input
    };
    let metadata = file.metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}

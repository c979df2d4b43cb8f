//! Following a program line by line, to find whether it is whole and fits the machine.

use std::io;

use super::line::{has_dropped_text, prepare};
use super::warnings::FirstLines;
use crate::diagnostic::{Message, Remedy};
use crate::gcode::read::{Survey, Travel, Word, Words, split_line};
use crate::gcode::time::{Dynamics, Timer};
use crate::send::error::{NO_LINE, ProgramError, ProgramWarning};
use crate::send::marlin;
use crate::send::settings::{Connection, Protocol};
use crate::send::spool::{Block, Blocks, Spool};

const LOOKS_LIKE_MARLIN: &str = "this looks like a program for Marlin";

/// What the user says that the source is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Completeness {
    /// It must have an end, and is not to leave the spindle on.
    #[default]
    WholeProgram,
    Fragment,
}

/// A program that may be sent.
pub(crate) struct Checked {
    pub(crate) blocks: Blocks,
    pub(crate) totals: Totals,
    pub(crate) survey: Survey,
    pub(crate) warnings: Vec<ProgramWarning>,
}

/// Sums over the program's own lines, as they are sent.
#[derive(Default)]
pub(crate) struct Totals {
    pub(crate) lines: u64,
    pub(crate) bytes: usize,
    pub(crate) seconds: f64,
}

pub(crate) struct Checker<'a> {
    connection: &'a Connection,
    protocol: Protocol,
    travel: Travel,
    survey: Survey,
    timer: Timer,
    spool: Spool,
    totals: Totals,
    /// Whether a `%` came before the first block.
    opened_by_percent: bool,
    /// Whether the program would be whole if it stopped here.
    has_end: bool,
    /// Whether it would be whole for Marlin.
    has_marlin_end: bool,
    /// The line after which nothing may run.
    end_line: Option<u64>,
    /// The line that started the spindle, while that is on.
    spindle_line: Option<u64>,
    first_line_beyond_travel: Option<u64>,
    first_lines: FirstLines,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(connection: &'a Connection, travel: Travel, dynamics: Dynamics) -> Self {
        let protocol = connection.protocol();
        Self {
            connection,
            protocol,
            travel,
            survey: Survey::new(protocol.dialect(), travel.units, None),
            timer: Timer::new(dynamics),
            spool: Spool::new(),
            totals: Totals::default(),
            opened_by_percent: false,
            has_end: false,
            has_marlin_end: false,
            end_line: None,
            spindle_line: None,
            first_line_beyond_travel: None,
            first_lines: FirstLines::default(),
        }
    }

    /// Takes the next line of the source, whose number is `line`.
    pub(crate) fn push_line(&mut self, line: u64, text: &[u8]) -> Result<(), Message> {
        let split = split_line(text)?;
        if self.protocol.is_drip_feed() && has_dropped_text(split.after_semicolon)? {
            self.first_lines.dropped_text.add(line);
        }

        match split.code.as_str() {
            "" => {}
            "%" => self.note_percent(line),
            _ => self.push_block(line, split.code)?,
        }
        Ok(())
    }

    /// A `%` before the first block opens the program, and any other ends it.
    fn note_percent(&mut self, line: u64) {
        if self.totals.lines == 0 {
            self.opened_by_percent = true;
        } else {
            self.has_end |= self.opened_by_percent;
            self.end_line.get_or_insert(line);
        }
    }

    fn push_block(&mut self, line: u64, code: String) -> Result<(), Message> {
        if let Some(end) = self.end_line {
            return Err(Message::from(format!(
                "the program ends at line {end}, yet this would be sent too; send one program at \
                 a time"
            )));
        }
        let words = Words::new(&code);
        let code = prepare(self.protocol, code, &words)?;
        let length = self.check_length(&code)?;

        self.note_spindle(line, &words);
        self.note_end(line, &words);
        let motion_seconds = self.follow_motion(line, &code, &words);

        // A line takes as long as its motion, or as its bytes on the wire if that is longer.
        let bytes = length + self.connection.line_end().len();
        let seconds = motion_seconds.max(bytes as f64 * self.connection.character_seconds());
        self.totals.lines += 1;
        self.totals.bytes += bytes;
        self.totals.seconds += seconds;

        let block = Block {
            line,
            seconds,
            code,
            message: None,
        };
        self.spool.push(&block).map_err(cannot_spool)
    }

    /// The length of a line as it is sent, without its end, if the controller takes that.
    fn check_length(&self, code: &str) -> Result<usize, Message> {
        let length = match self.protocol {
            Protocol::Marlin => marlin::frame(self.totals.lines + 1, code).len(),
            _ => code.len(),
        };
        let most = self.connection.max_line();
        if length > most {
            let cause = format!(
                "this line is {length} characters long as it is sent, and the controller takes \
                 {most}"
            );
            return Err(Message::new(cause, Remedy::ShortenLine));
        }
        Ok(length)
    }

    fn note_spindle(&mut self, line: u64, words: &Words) {
        for command in words.all('M') {
            match command {
                3.0 | 4.0 => self.spindle_line = Some(line),
                2.0 | 5.0 | 30.0 => self.spindle_line = None,
                // What follows one of Marlin's messages is text.
                117.0 | 118.0 => break,
                _ => {}
            }
        }
    }

    fn note_end(&mut self, line: u64, words: &Words) {
        self.has_marlin_end = words.has('M', &[18.0, 84.0, 400.0]);
        self.has_end = match self.protocol {
            Protocol::Grbl => words.end_program(),
            Protocol::Marlin => self.has_marlin_end,
            // Subprograms may follow the end of the main one.
            Protocol::XonXoff | Protocol::RtsCts => words.end_program() || words.has('M', &[99.0]),
        };
        if self.protocol == Protocol::Grbl && self.has_end {
            self.end_line = Some(line);
        }
    }

    /// Gives the seconds that the line's motion takes.
    fn follow_motion(&mut self, line: u64, code: &str, words: &Words) -> f64 {
        self.survey.step(code, words);
        let before = self.timer.seconds();
        for action in self.survey.interpreter().actions() {
            self.timer.push(action);
        }
        let seconds = self.timer.seconds() - before;
        if self.first_line_beyond_travel.is_none()
            && self.travel.check(&self.survey.extents).is_err()
        {
            self.first_line_beyond_travel = Some(line);
        }
        if self.survey.lost {
            self.first_lines.not_followed.get_or_insert(line);
        }
        if self.protocol.is_drip_feed() && words.list.iter().any(is_length_without_point) {
            self.first_lines.no_decimal_point.add(line);
        }
        seconds
    }

    /// Checks the program as a whole, after its last line.
    pub(crate) fn finish(mut self, completeness: Completeness) -> Result<Checked, ProgramError> {
        self.check_end(completeness).map_err(in_whole_program)?;
        if let Err(text) = self.travel.check(&self.survey.extents) {
            let line = self.first_line_beyond_travel.unwrap_or(NO_LINE);
            return Err(ProgramError::new(line, text));
        }

        let mut warnings = Vec::new();
        if self.is_meant_for_marlin() {
            let message = Message::new(LOOKS_LIKE_MARLIN, Remedy::SendAsMarlin);
            warnings.push(ProgramWarning::new(NO_LINE, message));
        }
        if completeness == Completeness::WholeProgram && !self.protocol.is_drip_feed() {
            warnings.extend(self.stop_spindle().map_err(in_whole_program)?);
        }
        warnings.extend(self.first_lines.warnings());

        let blocks = self.spool.into_blocks().map_err(cannot_spool);
        Ok(Checked {
            blocks: blocks.map_err(in_whole_program)?,
            totals: self.totals,
            survey: self.survey,
            warnings,
        })
    }

    /// Whether the program ends as Marlin's do, though the controller is another.
    fn is_meant_for_marlin(&self) -> bool {
        self.has_marlin_end && !self.has_end
    }

    fn check_end(&self, completeness: Completeness) -> Result<(), Message> {
        if self.totals.lines == 0 {
            return Err("there is no G-code in it; check the command that was to write it".into());
        }
        if self.has_end || completeness == Completeness::Fragment {
            return Ok(());
        }
        if self.is_meant_for_marlin() {
            let cause = format!("the program does not end in M2 or M30, and {LOOKS_LIKE_MARLIN}");
            return Err(Message::new(cause, Remedy::SendAsMarlin));
        }

        let end = match self.protocol {
            Protocol::Marlin => "M400, M84 or M18",
            _ => "M2 or M30",
        };
        let cause = format!("the program does not end in {end}, so it may be cut short");
        Err(Message::new(cause, Remedy::RemakeOrSendFragment))
    }

    /// Adds an M5 if the program leaves the spindle on, and gives the warning that says so.
    fn stop_spindle(&mut self) -> Result<Option<ProgramWarning>, Message> {
        let Some(line) = self.spindle_line else {
            return Ok(None);
        };
        self.spool.push(&Block::added("M5")).map_err(cannot_spool)?;
        let text = "the program never stops the spindle that starts here, so M5 is sent after it; \
                    add an M5";
        Ok(Some(ProgramWarning::new(line, text)))
    }
}

/// A Fanuc may read `X10` as ten thousandths. Zero is the same either way.
fn is_length_without_point(word: &Word) -> bool {
    "XYZAIJKR".contains(word.letter) && !word.has_decimal_point && word.value != 0.0
}

fn in_whole_program(message: Message) -> ProgramError {
    ProgramError::new(NO_LINE, message)
}

fn cannot_spool(error: io::Error) -> Message {
    Message::from(format!(
        "cannot keep a temporary copy of the program: {error}; free some space, or set TMPDIR"
    ))
}

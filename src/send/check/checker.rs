//! Following a program line by line, to find whether it is whole and fits the machine.

use super::comments::{self, Messages};
use super::ending::{Completeness, Ending, LOOKS_LIKE_MARLIN};
use super::line::{has_dropped_text, prepare};
use super::needs::Needs;
use super::recorder::{Recorder, Totals};
use super::warnings::FirstLines;
use crate::diagnostic::{Message, Remedy};
use crate::gcode::Units;
use crate::gcode::read::{Survey, Travel, Word, Words, split_line};
use crate::gcode::time::Dynamics;
use crate::send::error::{NO_LINE, ProgramError, ProgramWarning};
use crate::send::resume::ResumePoints;
use crate::send::settings::{Connection, Protocol};
use crate::send::spool::{Block, Blocks};

/// A program that may be sent.
pub(crate) struct Checked {
    pub(crate) blocks: Blocks,
    pub(crate) totals: Totals,
    pub(crate) survey: Survey,
    pub(crate) warnings: Vec<ProgramWarning>,
    /// The lines that lead the blocks of a job that is resumed.
    pub(crate) approach: Vec<String>,
    /// There are none until the program has been [`fit`](super::fit()) to a controller.
    pub(in crate::send) resume_points: ResumePoints,
    /// What the operator must answer before the first move.
    pub(in crate::send) question: Option<String>,
    pub(super) needs: Needs,
    /// The first line that cannot be followed without the controller's position and offsets.
    pub(super) not_followed: Option<u64>,
    /// As the user has given them.
    pub(super) dynamics: Dynamics,
    pub(super) units: Units,
}

impl Checked {
    /// For a dry run of a program that is not meant for Grbl's family, so that what Grbl lacks gets
    /// no warning.
    pub(crate) fn forget_needs(&mut self) {
        self.needs = Needs::default();
    }

    /// The program's G and M codes that stock Grbl lacks, and another controller may have.
    pub(in crate::send) fn codes_to_ask(&self) -> Vec<String> {
        self.needs.codes()
    }
}

pub(crate) struct Checker<'a> {
    connection: &'a Connection,
    protocol: Protocol,
    travel: Travel,
    dynamics: Dynamics,
    survey: Survey,
    recorder: Recorder<'a>,
    ending: Ending,
    messages: Messages,
    needs: Needs,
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
            dynamics,
            survey: Survey::new(protocol.dialect(), travel.units),
            recorder: Recorder::new(connection, dynamics),
            ending: Ending::new(protocol),
            messages: Messages::default(),
            needs: Needs::default(),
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
        self.messages.read(self.protocol, text);
        if split.code == "%" {
            self.ending.note_percent(line);
            return Ok(());
        }

        let words = Words::new(&split.code);
        let mut code = split.code;
        if code.is_empty() && self.ending.is_over() {
            return Ok(());
        }
        if !code.is_empty() {
            if self.ending.is_needless(&code, &words)? {
                return Ok(());
            }
            code = prepare(self.protocol, code, &words)?;
            self.ending.note_block(line, &code, &words);
        }
        self.follow(line, &code, &words);

        let code = self.with_acting_comment(code, &words, text)?;
        if code.is_empty() {
            return Ok(());
        }
        let interpreter = self.survey.interpreter();
        if self.protocol == Protocol::Grbl {
            self.needs.note(line, &code, &words, interpreter);
        }
        let block = Block {
            line,
            seconds: 0.0,
            code,
            message: self.messages.take(&words),
        };
        self.recorder.push(block, interpreter.actions())
    }

    /// The `code` of a line, with the comment of its `text` if the controller acts on that.
    fn with_acting_comment(
        &self,
        code: String,
        words: &Words,
        text: &[u8],
    ) -> Result<String, Message> {
        if self.protocol == Protocol::Grbl && !code.starts_with('$') {
            let room = self.connection.max_line().saturating_sub(code.len());
            let comment = comments::acting_on_grbl(text, room)?;
            Ok(code + &comment.unwrap_or_default())
        } else if self.protocol.is_drip_feed() && comments::acts_in_drip_feed(&code, words) {
            comments::kept_in_place(text)
        } else {
            Ok(code)
        }
    }

    fn follow(&mut self, line: u64, code: &str, words: &Words) {
        self.note_spindle(line, words);
        self.survey.step(code, words);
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
        if self.protocol == Protocol::Marlin && code.starts_with(['X', 'Y', 'Z', 'x', 'y', 'z']) {
            self.first_lines.no_command.add(line);
        }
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

    /// Checks the program as a whole, after its last line.
    pub(crate) fn finish(mut self, completeness: Completeness) -> Result<Checked, ProgramError> {
        self.ending.check(completeness).map_err(in_whole_program)?;
        if let Err(text) = self.travel.check(&self.survey.extents) {
            let line = self.first_line_beyond_travel.unwrap_or(NO_LINE);
            return Err(ProgramError::new(line, text));
        }

        let mut warnings = Vec::new();
        if self.ending.is_meant_for_marlin() {
            let message = Message::new(LOOKS_LIKE_MARLIN, Remedy::SendAsMarlin);
            warnings.push(ProgramWarning::new(NO_LINE, message));
        }
        if completeness == Completeness::WholeProgram && !self.protocol.is_drip_feed() {
            warnings.extend(self.stop_spindle().map_err(in_whole_program)?);
        }
        // A Grbl will tell what is missing, unless the travel has needed that already.
        let can_wait = self.protocol == Protocol::Grbl && !self.travel.is_limited();
        let not_followed = self.first_lines.not_followed.take_if(|_| can_wait);
        warnings.extend(self.first_lines.warnings());

        let (blocks, totals) = self.recorder.finish()?;
        Ok(Checked {
            blocks,
            totals,
            survey: self.survey,
            warnings,
            approach: Vec::new(),
            resume_points: ResumePoints::default(),
            question: None,
            needs: self.needs,
            not_followed,
            dynamics: self.dynamics,
            units: self.travel.units,
        })
    }

    /// Adds an M5 if the program leaves the spindle on, and gives the warning that says so.
    fn stop_spindle(&mut self) -> Result<Option<ProgramWarning>, Message> {
        let Some(line) = self.spindle_line else {
            return Ok(None);
        };
        self.recorder.add("M5")?;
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

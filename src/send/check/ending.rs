//! Whether a program is whole, or may have been cut short.

use crate::diagnostic::{Message, Remedy};
use crate::gcode::ending::{MarlinEnd, only_repeats_end};
use crate::gcode::read::Words;
use crate::send::settings::Protocol;

pub(super) const LOOKS_LIKE_MARLIN: &str = "this looks like a program for Marlin";

/// Grbl's commands that only ask.
const QUESTIONS: [&str; 6] = ["$", "$$", "$#", "$G", "$I", "$N"];

/// What the user says that the source is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Completeness {
    /// It must have an end, and is not to leave the spindle on.
    #[default]
    WholeProgram,
    Fragment,
}

pub(super) struct Ending {
    protocol: Protocol,
    has_block: bool,
    /// Whether a `%` came before the first block.
    opened_by_percent: bool,
    /// Whether the program would be whole if it stopped here.
    has_end: bool,
    marlin_end: MarlinEnd,
    /// The line after which nothing may run.
    end_line: Option<u64>,
    /// Whether a `$C` has made Grbl only read the lines.
    is_checking: bool,
    /// Whether G-code has moved the tool or started the spindle.
    has_begun_job: bool,
}

impl Ending {
    pub(super) fn new(protocol: Protocol) -> Self {
        Self {
            protocol,
            has_block: false,
            opened_by_percent: false,
            has_end: false,
            marlin_end: MarlinEnd::default(),
            end_line: None,
            is_checking: false,
            has_begun_job: false,
        }
    }

    /// A `%` before the first block opens the program, and any other ends it.
    pub(super) fn note_percent(&mut self, line: u64) {
        if self.has_block {
            self.has_end |= self.opened_by_percent;
            self.end_line.get_or_insert(line);
        } else {
            self.opened_by_percent = true;
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.end_line.is_some()
    }

    /// Whether a block comes after the end and says nothing new. One that says more is an error.
    pub(super) fn is_needless(&self, code: &str, words: &Words) -> Result<bool, Message> {
        let Some(end) = self.end_line else {
            return Ok(false);
        };
        if self.is_checking && code.eq_ignore_ascii_case("$C") {
            return Ok(false);
        }
        if self.protocol == Protocol::Grbl && self.has_end && only_repeats_end(words) {
            return Ok(true);
        }
        Err(Message::from(format!(
            "the program ends at line {end}, yet this would be sent too; send one program at a time"
        )))
    }

    pub(super) fn note_block(&mut self, line: u64, code: &str, words: &Words) {
        self.has_block = true;
        self.marlin_end = self.marlin_end.after(words);
        self.has_end = match self.protocol {
            Protocol::Grbl if code.starts_with('$') => self.note_command(code),
            Protocol::Grbl => words.end_program(),
            Protocol::Marlin => self.marlin_end.is_reached(),
            // Subprograms may follow the end of the main one.
            Protocol::XonXoff | Protocol::RtsCts => words.end_program() || words.has('M', &[99.0]),
        };
        if self.protocol != Protocol::Grbl {
            return;
        }
        if words.end_program() {
            self.end_line = Some(line);
        }
        if !self.has_begun_job && !self.is_checking && !code.starts_with('$') {
            let only_sets_modes = words.list.iter().all(|word| "FGN".contains(word.letter));
            self.has_begun_job = !only_sets_modes || !words.is_fully_parsed();
        }
    }

    /// Tells whether a `$` command completes what is no job: a question, a jog or a check.
    fn note_command(&mut self, code: &str) -> bool {
        let command = code.to_ascii_uppercase();
        let completes_errand = if command == "$C" {
            self.is_checking = !self.is_checking;
            !self.is_checking
        } else {
            command.starts_with("$J=") || QUESTIONS.contains(&command.as_str())
        };
        self.end_line.is_some() || (completes_errand && !self.has_begun_job && !self.is_checking)
    }

    /// Whether the program ends as Marlin's do, though the controller is another.
    pub(super) fn is_meant_for_marlin(&self) -> bool {
        self.marlin_end.is_reached() && !self.has_end
    }

    /// Call it after the last line.
    pub(super) fn check(&self, completeness: Completeness) -> Result<(), Message> {
        if !self.has_block {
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
}

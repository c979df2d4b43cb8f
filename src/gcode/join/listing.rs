//! The text of one program, parted from its frame and its end, and the signs of its dialect.

use std::io::{self, Write};
use std::sync::Arc;

use crate::diagnostic::{LineError, Message, Place};
use crate::gcode::Dialect;
use crate::gcode::ending::{MOTORS_OFF, MarlinEnd, only_repeats_end};
use crate::gcode::read::{Words, without_comments};

/// The M codes that end a program.
const ENDS: [f64; 2] = [2.0, 30.0];

pub(super) struct Line {
    pub(super) number: u64,
    /// As it was written, in whatever encoding its comments have.
    pub(super) text: Vec<u8>,
    pub(super) code: String,
}

impl Line {
    pub(super) fn words(&self) -> Words {
        let mut words = Words::new(&self.code);
        // What follows one of Marlin's messages is text.
        if let Some(message) = (words.list.iter()).position(|word| word.is('M', &[117.0, 118.0])) {
            words.list.truncate(message + 1);
        }
        words
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.text)?;
        writeln!(out)
    }

    /// Whether the line is no more than `T2 M6`.
    pub(super) fn only_changes_tool(&self) -> bool {
        let words = self.words();
        let mut others = words.list.iter().filter(|word| !word.is('M', &[6.0]));
        words.is_fully_parsed() && others.all(|word| matches!(word.letter, 'N' | 'T'))
    }

    pub(super) fn write_without_tool_change(&self, out: &mut dyn Write) -> io::Result<()> {
        match without_m_codes(&self.code, &[6.0]) {
            Some(code) => writeln!(out, "{code}"),
            None => Ok(()),
        }
    }
}

/// `code` without some M codes, unless that leaves no more than a line number.
fn without_m_codes(code: &str, numbers: &[f64]) -> Option<String> {
    let mut starts: Vec<usize> = code
        .match_indices(char::is_alphabetic)
        .map(|m| m.0)
        .collect();
    starts.push(code.len());
    let mut kept = code[..starts[0]].to_owned();
    for ends in starts.windows(2) {
        let word = &code[ends[0]..ends[1]];
        if !Words::new(word).has('M', numbers) {
            kept += word;
        }
    }
    let words = Words::new(&kept);
    let is_empty = words.is_fully_parsed() && words.list.iter().all(|word| word.letter == 'N');
    (!is_empty).then(|| kept.trim().to_owned())
}

/// A program, as it is read line by line.
pub(crate) struct Listing {
    file: Arc<str>,
    /// The body. It has no `%`, no program number and no end.
    pub(super) lines: Vec<Line>,
    /// A Fanuc's O line.
    pub(super) program_number: Option<Line>,
    /// The `M18` or `M84` at the end of a program for Marlin, which only the last may have.
    pub(super) motors_off: Vec<Line>,
    has_code: bool,
    is_opened_by_percent: bool,
    marlin_end: MarlinEnd,
    /// The line after which nothing may run.
    end_line: Option<u64>,
}

impl Listing {
    pub(crate) fn new(file: Arc<str>) -> Self {
        Self {
            file,
            lines: Vec::new(),
            program_number: None,
            motors_off: Vec::new(),
            has_code: false,
            is_opened_by_percent: false,
            marlin_end: MarlinEnd::default(),
            end_line: None,
        }
    }

    pub(crate) fn push_line(&mut self, number: u64, text: &[u8]) -> Result<(), Message> {
        let line = Line {
            number,
            text: text.to_vec(),
            code: without_comments(text)?,
        };
        match line.code.as_str() {
            "" if self.end_line.is_some() || text.trim_ascii().is_empty() => {}
            "" => self.lines.push(line),
            "%" if !self.has_code => self.is_opened_by_percent = true,
            "%" if self.is_opened_by_percent => _ = self.end_line.get_or_insert(number),
            "%" => {}
            _ if self.end_line.is_some() && only_repeats_end(&line.words()) => {}
            _ => return self.push_block(line),
        }
        Ok(())
    }

    fn push_block(&mut self, mut line: Line) -> Result<(), Message> {
        if let Some(end) = self.end_line {
            return Err(Message::from(format!(
                "the program ends at line {end}, and this comes after it; give each program a \
                 file of its own, and keep subprograms on the controller"
            )));
        }
        let words = line.words();
        if words.has('M', &[97.0]) || line.code.to_ascii_uppercase().contains("GOTO") {
            let text = "this jumps to a line number, which another program may have too; run this \
                        program by itself";
            return Err(text.into());
        }

        let is_first = !std::mem::replace(&mut self.has_code, true);
        self.marlin_end = self.marlin_end.after(&words);
        if !self.marlin_end.is_reached() {
            // Those were not the end after all.
            self.lines.append(&mut self.motors_off);
        }

        let is_only_o = words.is_fully_parsed() && words.list.iter().all(|word| word.letter == 'O');
        if is_first && is_only_o {
            self.program_number = Some(line);
        } else if words.has('M', &MOTORS_OFF) {
            self.motors_off.push(line);
        } else if words.end_program() {
            self.end_line = Some(line.number);
            if let Some(code) = without_m_codes(&line.code, &ENDS) {
                line.text = code.clone().into_bytes();
                line.code = code;
                self.lines.push(line);
            }
        } else {
            self.lines.push(line);
        }
        Ok(())
    }

    /// Fails unless the program is whole.
    pub(super) fn check_end(&self) -> Result<(), LineError> {
        if self.end_line.is_some() || self.marlin_end.is_reached() {
            return Ok(());
        }
        let text = "this program is unfinished, as it does not end in M2, M30 or Marlin's M400; \
                    make it again, or add its end if it is whole";
        Err(self.error(0, text))
    }

    /// The controller that the program is for, and what shows it. Plain G-code shows none.
    pub(super) fn dialect(&self) -> Option<(Dialect, &'static str)> {
        if self.end_line.is_none() {
            return Some((Dialect::Marlin, "end"));
        }
        if self.program_number.is_some() {
            return Some((Dialect::Fanuc, "O number"));
        }
        if self.lines.iter().any(|line| line.words().has('G', &[64.0])) {
            return Some((Dialect::LinuxCnc, "G64"));
        }
        // These are the modes that we post, and for LinuxCNC we post G64 too.
        let is_ours = |line: &Line| line.code.ends_with("G40 G80 G90 G91.1 G94");
        if self.lines.iter().any(is_ours) {
            return Some((Dialect::Grbl, "modes, which have no G64"));
        }
        // Grbl has only G43.1.
        let has_tool_length = self.lines.iter().any(|line| line.words().has('G', &[43.0]));
        (has_tool_length && !self.is_opened_by_percent).then_some((Dialect::LinuxCnc, "G43"))
    }

    /// Whether plain G-code can be for a controller. A Fanuc reads its numbers in another way.
    pub(super) fn may_be_for(&self, dialect: Dialect) -> bool {
        match dialect {
            Dialect::Grbl | Dialect::LinuxCnc => true,
            Dialect::Fanuc => self.is_opened_by_percent,
            Dialect::Marlin => false,
        }
    }

    /// Line 0 is the file as a whole.
    pub(super) fn place(&self, line: u64) -> Place {
        Place::new(&self.file, line)
    }

    pub(super) fn error(&self, line: u64, message: impl Into<Message>) -> LineError {
        LineError::new(self.place(line), message)
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub(in crate::gcode::join) fn listing(text: &str) -> Listing {
        let mut listing = Listing::new("a.nc".into());
        for (number, line) in (1..).zip(text.lines()) {
            listing.push_line(number, line.as_bytes()).unwrap();
        }
        listing
    }

    #[test]
    fn a_code_is_taken_out_of_its_line_however_it_is_spelled() {
        assert_eq!(without_m_codes("t3m06s90", &[6.0]).unwrap(), "t3s90");
        assert_eq!(without_m_codes("M5 M 30", &ENDS).unwrap(), "M5");
        assert_eq!(without_m_codes("M60", &[6.0]).unwrap(), "M60");
        assert_eq!(without_m_codes("N90 M30", &ENDS), None);
    }

    #[test]
    fn a_program_is_whole_if_it_has_an_end_or_a_pair_of_percent_signs() {
        let tidy = ["M84\nM104 S0", "M2\nM30"];
        let plain = ["G0 X1\nM2", "%\nG0 X1\n%", "G0 X1\nM400\nM84"];
        for text in plain.into_iter().chain(tidy) {
            assert!(listing(text).check_end().is_ok(), "{text}");
        }
        for text in ["", "G0 X1\n%", "%\nG0 X1", "M400\nG0 X1", "M117 M2"] {
            assert!(listing(text).check_end().is_err(), "{text}");
        }
    }
}

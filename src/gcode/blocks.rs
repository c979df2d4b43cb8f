//! How each dialect spells a program: its start and end, its moves, its numbers and its comments.
//!
//! A *block* is one line of G-code, and a *word* is a letter with its number.

use std::io::{self, Write};

use super::custom::CustomLines;
use super::dialect::Dialect;
use super::machining::Machining;
use super::precision::Precision;
use super::spelling::{missing_point, write_comment, write_end, write_modes};
use super::tool_change::{self, Changer};
use super::units::Units;

/// The seconds that a spindle gets to come up to speed by default. Grbl does not wait by itself.
const SPIN_UP_SECONDS: f64 = 2.0;
/// The characters of a path's name that fit in a comment on every controller.
const LONGEST_NAME: usize = 40;

/// A letter and its number, which is rounded already.
#[derive(Clone, Copy)]
pub(super) struct Word {
    letter: char,
    value: f64,
}

pub(super) fn word(letter: char, value: f64) -> Word {
    Word { letter, value }
}

/// Writes the blocks of one program, from [`Self::begin`] to [`Self::end`].
pub(super) struct BlockWriter<'a> {
    out: &'a mut dyn Write,
    machining: &'a Machining,
    custom: &'a CustomLines,
    precision: &'a Precision,
}

impl<'a> BlockWriter<'a> {
    /// Starts a program. Work offsets and tool length are left as the operator set them.
    pub(super) fn begin(
        out: &'a mut dyn Write,
        machining: &'a Machining,
        custom: &'a CustomLines,
        precision: &'a Precision,
    ) -> io::Result<Self> {
        let mut blocks = Self {
            out,
            machining,
            custom,
            precision,
        };
        if machining.dialect == Dialect::Fanuc {
            let number = machining.program_number.unwrap_or(1);
            writeln!(blocks.out, "%\nO{number:04}")?;
        }
        blocks.header()?;

        // The header may have changed any mode.
        blocks.modes(machining.units)?;
        if machining.dialect == Dialect::LinuxCnc {
            writeln!(blocks.out, "G64 P{} Q0", precision.blend_tolerance)?;
        }
        if machining.has_laser() {
            blocks.beam_off()?;
        }
        Ok(blocks)
    }

    /// Stops the spindle, and writes the footer and the end of the program.
    pub(super) fn end(mut self) -> io::Result<()> {
        let dialect = self.machining.dialect;
        // A Marlin that is built without a spindle does not know M5.
        if dialect != Dialect::Marlin || self.machining.spindle.is_some() {
            self.block("M5", &[])?;
        }
        self.footer()?;

        write_end(self.out, dialect)
    }

    /// Names the job's tool, has it loaded if there is a changer, and goes to the safe height.
    pub(super) fn take_tool_to(&mut self, safe_z: Option<f64>) -> io::Result<()> {
        let dialect = self.machining.dialect;
        if let Some(tool) = self.machining.tool
            && !self.custom.changes_tool()
        {
            tool_change::name_tool(self.out, dialect, tool)?;
            if Changer::new(dialect, self.machining.changer) == Changer::Controller {
                tool_change::load_tool(self.out, dialect, tool, safe_z)?;
            }
        }
        match safe_z {
            Some(safe_z) => self.rapid(&[word('Z', safe_z)]),
            None => Ok(()),
        }
    }

    fn header(&mut self) -> io::Result<()> {
        let custom = self.custom;
        // A Grbl that is still to be homed rejects all G-code, so `$H` must precede the modes.
        let (commands, gcode) = custom.header.split_at(custom.leading_command_lines());
        self.custom_lines(commands)?;
        if !gcode.is_empty() {
            self.modes(custom.units)?;
            self.custom_lines(gcode)?;
        }
        Ok(())
    }

    fn footer(&mut self) -> io::Result<()> {
        let custom = self.custom;
        if !custom.footer.is_empty() && custom.units != self.machining.units {
            self.modes(custom.units)?;
        }
        self.custom_lines(&custom.footer)
    }

    fn custom_lines(&mut self, lines: &[String]) -> io::Result<()> {
        for line in lines {
            match self.machining.dialect {
                Dialect::Fanuc => self.block(&line.to_ascii_uppercase(), &[])?,
                _ => self.block(line, &[])?,
            }
        }
        Ok(())
    }

    fn modes(&mut self, units: Units) -> io::Result<()> {
        write_modes(self.out, self.machining.dialect, units)
    }

    /// One line: `code` as it is, and then the words.
    pub(super) fn block(&mut self, code: &str, words: &[Word]) -> io::Result<()> {
        self.out.write_all(code.as_bytes())?;
        for Word { letter, value } in words {
            let point = missing_point(self.machining.dialect, *value);
            write!(self.out, " {letter}{value}{point}")?;
        }
        writeln!(self.out)
    }

    /// A rapid move. On Marlin this changes the feed, so the next cut must state its own.
    pub(super) fn rapid(&mut self, words: &[Word]) -> io::Result<()> {
        if self.machining.dialect == Dialect::Marlin
            && let Some(rate) = self.machining.rapid
        {
            let with_feed = [words, &[self.feed_word(rate)]].concat();
            return self.block("G0", &with_feed);
        }
        self.block("G0", words)
    }

    /// The F word for a feed. It is never rounded down to zero.
    pub(super) fn feed_word(&self, feed: f64) -> Word {
        let rounded = self.precision.round(feed);
        word('F', rounded.max(self.precision.resolution()))
    }

    /// Lights the laser. One that was given no power stays off.
    pub(super) fn beam_on(&mut self) -> io::Result<()> {
        let Some(power) = self.machining.spindle else {
            return self.beam_off();
        };
        let code = match self.machining.dialect {
            // Grbl's M4 dims the beam as the head slows, so that corners do not burn.
            Dialect::Grbl => "M4",
            _ => "M3",
        };
        self.block(code, &[word('S', self.precision.round(power))])
    }

    /// Burns on the spot, and leaves the beam on for a cut at `feed`.
    pub(super) fn pierce(&mut self, seconds: f64, feed: f64) -> io::Result<()> {
        if self.machining.dialect != Dialect::Grbl {
            self.beam_on()?;
            return self.dwell(seconds);
        }
        // In laser mode, Grbl lights a beam that stands still only under M3, and not under G0.
        self.block("G1", &[self.feed_word(feed)])?;
        let power = self.precision.round(self.machining.spindle.unwrap_or(0.0));
        self.block("M3", &[word('S', power)])?;
        self.dwell(seconds)?;
        self.beam_on()
    }

    pub(super) fn beam_off(&mut self) -> io::Result<()> {
        self.block("M5", &[])
    }

    /// Starts the spindle and waits for it, if the job has one and gives its speed.
    pub(super) fn start_spindle(&mut self) -> io::Result<()> {
        if self.machining.has_laser() {
            return Ok(());
        }
        let Some(speed) = self.machining.spindle else {
            return Ok(());
        };
        let speed = match self.machining.dialect {
            Dialect::Fanuc => speed.round().max(1.0),
            _ => self.precision.round(speed),
        };
        writeln!(self.out, "M3 S{speed}")?;
        self.dwell(self.machining.dwell.unwrap_or(SPIN_UP_SECONDS))
    }

    pub(super) fn dwell(&mut self, seconds: f64) -> io::Result<()> {
        if seconds == 0.0 {
            return Ok(());
        }
        let time = match self.machining.dialect {
            Dialect::Grbl | Dialect::LinuxCnc => self.precision.round(seconds),
            // These count milliseconds.
            Dialect::Fanuc | Dialect::Marlin => (1000.0 * seconds).round(),
        };
        writeln!(self.out, "G4 P{time}")
    }

    /// The comment that starts a path. The fixed first word keeps a controller from taking the
    /// name for a command.
    pub(super) fn name_path(&mut self, name: &str) -> io::Result<()> {
        self.comment(&format!("path {}", comment_safe(name)))
    }

    pub(super) fn comment(&mut self, text: &str) -> io::Result<()> {
        write_comment(self.out, self.machining.dialect, text)
    }
}

/// A name as text that no controller acts on inside a comment.
fn comment_safe(name: &str) -> String {
    let mut text = String::new();
    for letter in name.chars().take(LONGEST_NAME) {
        // FluidNC acts on "MSG" anywhere in a comment.
        if letter.eq_ignore_ascii_case(&'g') && text.to_ascii_lowercase().ends_with("ms") {
            text.push('_');
        }
        // Brackets would end the comment. To Grbl, `?!~` and all bytes beyond ASCII are real-time
        // commands.
        let is_safe = letter.is_ascii_alphanumeric() || " -._".contains(letter);
        text.push(if is_safe { letter } else { '_' });
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_end_its_comment_or_command_the_controller() {
        assert_eq!(comment_safe("rib 2.left"), "rib 2.left");
        assert_eq!(comment_safe("a)M3!é"), "a_M3__");
        assert_eq!(comment_safe("Msg,hi"), "Ms_g_hi");
    }
}

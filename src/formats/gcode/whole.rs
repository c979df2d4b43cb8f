//! All of a program, in a form in which two programs can be compared.
//!
//! A path is a run of cuts, or of rapid moves, with nothing else between them. Every other word is
//! kept in one spelling, on the first row of the path that follows it.

use super::program::{Program, is_known, moves};
use super::run::Run;
use super::spans::Shaper;
use crate::diagnostic::Message;
use crate::formats::{Document, Figure};
use crate::gcode::read::{AXES, Interpreter, Move, Rate, Word};
use crate::stream::{Number, ReadError};

pub(super) fn read(
    document: &Document,
    program: &Program,
    shaper: Shaper,
) -> Result<Vec<Figure>, ReadError> {
    let mut tracer = Tracer {
        shaper,
        runs: Vec::new(),
        is_rapid: None,
        codes: Vec::new(),
        arrival: Vec::new(),
    };
    program.follow(document, |line, _, interpreter| {
        tracer.follow(line, interpreter)
    })?;
    Ok(tracer.finish())
}

struct Tracer {
    shaper: Shaper,
    runs: Vec<Run>,
    /// Of the last run.
    is_rapid: Option<bool>,
    /// The words since the last span.
    codes: Vec<String>,
    /// The axis words that took the tool to a known place from an unknown one. A path that starts
    /// there holds them as its first point. If none does, they go among the codes.
    arrival: Vec<String>,
}

impl Tracer {
    fn follow(&mut self, line: u64, interpreter: &Interpreter) -> Result<(), Message> {
        let is_placed = is_known(&interpreter.state().position);
        let is_cycle = interpreter.state().cycle.is_some();
        match moves(interpreter).next() {
            _ if !is_placed => {
                self.codes.append(&mut self.arrival);
                self.note_codes(interpreter, |_| true);
            }
            None => self.note_codes(interpreter, |_| true),
            Some(made) if !is_known(&made.from) && !is_cycle => {
                self.note_codes(interpreter, |word| !is_axis(word));
                let axes = interpreter.words().list.iter().filter(|word| is_axis(word));
                self.arrival = axes.map(|word| spelled(word, interpreter)).collect();
            }
            Some(made) => self.note_codes(interpreter, |word| !describes_move(word, made.rate)),
        }
        for made in moves(interpreter) {
            if is_known(&made.from) && is_known(&made.to) {
                self.add_move(made, line)?;
            }
        }
        Ok(())
    }

    /// Keeps those of a line's words that are wanted.
    fn note_codes(&mut self, interpreter: &Interpreter, is_wanted: impl Fn(&Word) -> bool) {
        let code = interpreter.code();
        if code.starts_with('$') {
            self.codes.push(code.to_owned());
        }
        // The machine's block-delete switch skips such a line.
        if code.starts_with('/') {
            self.codes.push("/".to_owned());
        }
        // Blending within the tolerance changes the path no more than other points would.
        let words = interpreter.words();
        let is_fine = words.get('P').is_some_and(|p| p <= self.shaper.tolerance);
        let blends_finely = is_fine && words.has('G', &[64.0]);
        for word in &words.list {
            if blends_finely && word.letter == 'P' {
                self.codes.push("P".to_owned());
            } else if word.letter != 'N' && is_wanted(word) {
                self.codes.push(spelled(word, interpreter));
            }
        }
    }

    fn add_move(&mut self, made: &Move, line: u64) -> Result<(), Message> {
        let nodes = self.shaper.nodes(made)?;
        if nodes.is_empty() {
            return Ok(());
        }
        self.arrival.clear();

        let is_rapid = made.rate == Rate::Rapid;
        if self.is_rapid.replace(is_rapid) != Some(is_rapid) || !self.codes.is_empty() {
            let motion = if is_rapid { "G0" } else { "G1" };
            self.codes.push(motion.to_owned());
            let mut run = Run::default();
            run.codes = Some([std::mem::take(&mut self.codes).join(" "), String::new()]);
            self.runs.push(run);
        }
        let last = self.runs.len() - 1;
        self.runs[last].push(&nodes, line, made.rate);
        Ok(())
    }

    fn finish(mut self) -> Vec<Figure> {
        self.codes.extend(self.arrival);
        if let Some([_, after]) = self.runs.last_mut().and_then(|run| run.codes.as_mut()) {
            *after = self.codes.join(" ");
        }
        self.runs.into_iter().map(Run::into_figure).collect()
    }
}

/// A word in one spelling, and in millimetres if it is a coordinate.
fn spelled(word: &Word, interpreter: &Interpreter) -> String {
    let is_length = "XYZ".contains(word.letter);
    let scale = if is_length {
        interpreter.state().unit()
    } else {
        1.0
    };
    format!("{}{}", word.letter, Number(scale * word.value))
}

fn is_axis(word: &Word) -> bool {
    AXES.contains(&word.letter)
}

/// Whether a word says nothing that the move's spans and their feed do not.
fn describes_move(word: &Word, rate: Rate) -> bool {
    match word.letter {
        'G' => word.is('G', &[0.0, 1.0, 2.0, 3.0]),
        // Marlin's rapid moves have a feed.
        'F' => rate != Rate::Rapid,
        letter => "XYZAIJKR".contains(letter),
    }
}

//! A G-code program as paths, in millimetres.
//!
//! The [`Interpreter`] follows the lines, and [`spans`] gives each move its shape. A path is a run of cuts,
//! or of rapid moves, with nothing else between them. An axis that the program never names is at 0.
//! A line whose motion cannot be followed is an error.

mod blocks;
mod spans;

use super::{Document, Figure, counted};
use crate::diagnostic::{Message, brief, quoted};
use crate::gcode::read::{AXES, Action, Interpreter, Move, Rate, Word};
use crate::gcode::{Dialect, Units};
use crate::geometry::{Node, Tolerance, measure};
use crate::stream::{Annotation, MOST_POINTS, Number, ReadError};
use blocks::Block;

/// The tool's length of travel over a move's time, where a program gives times and not feeds.
pub(crate) const MEAN_FEED_COLUMN: &str = "mean_feed";
/// What a program says between its moves.
pub(crate) const CODES_COLUMN: &str = "codes";
const LINE_COLUMN: &str = "line";

/// In millimetres. It is `post-gcode`'s default too.
const DEFAULT_TOLERANCE: f64 = 0.005;
/// The letters of axes that the stream has no place for.
const OTHER_AXES: &str = "BCUVW";
/// An M code above this takes its line's axis words for settings, as Marlin's M92 does.
const LAST_COOLANT_CODE: f64 = 9.0;

/// What is taken from a program.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Cuts,
    /// Rapid moves too, and all other words in [`CODES_COLUMN`].
    Everything,
}

pub(crate) fn read(
    document: &mut Document,
    content: Content,
    tolerance: Option<Tolerance>,
) -> Result<Vec<Figure>, ReadError> {
    let blocks = blocks::read(document)?;
    let first_turn = blocks.iter().find(|block| block.turns_a());
    if let (Content::Cuts, Some(block)) = (content, first_turn) {
        let text = "A turns the work, so the paths are those of the tool's tip on it, with z along \
                    X; do not post them again";
        document.warn(block.line, text);
    }

    let mut tracer = Tracer {
        content,
        tolerance: tolerance.map_or(DEFAULT_TOLERANCE, Tolerance::get),
        is_named: AXES.map(|axis| blocks.iter().any(|block| block.words.get(axis).is_some())),
        is_rotary: first_turn.is_some(),
        interpreter: Interpreter::new(Dialect::Grbl, Units::Millimetres),
        runs: Vec::new(),
        rows: 0,
        codes: Vec::new(),
        arrival: Vec::new(),
        unplaced_cuts: Vec::new(),
    };
    tracer.assume_zero();
    for block in &blocks {
        tracer
            .follow(block)
            .map_err(|message| document.error(block.line, message))?;
    }

    if let (Content::Cuts, Some(&line)) = (content, tracer.unplaced_cuts.first()) {
        let cuts = counted(tracer.unplaced_cuts.len(), "cut");
        let text = format!(
            "left out {cuts} from a place that the program does not give, the first here; go \
             there with G0 first"
        );
        document.warn(line, text);
    }
    Ok(tracer.finish())
}

/// A path in the making.
struct Run {
    figure: Figure,
    is_rapid: bool,
    /// The line and the rate of each span.
    sources: Vec<(u64, Rate)>,
    codes_before: String,
    codes_after: String,
}

struct Tracer {
    content: Content,
    tolerance: f64,
    /// Whether the program has a word for each axis.
    is_named: [bool; 4],
    is_rotary: bool,
    interpreter: Interpreter,
    runs: Vec<Run>,
    rows: usize,
    /// The words since the last span.
    codes: Vec<String>,
    /// The axis words that took the tool to a known place from an unknown one. A path that starts
    /// there holds them as its first point. If none does, they go among the codes.
    arrival: Vec<String>,
    /// The lines of the cuts that start from an unknown place.
    unplaced_cuts: Vec<u64>,
}

impl Tracer {
    fn follow(&mut self, block: &Block) -> Result<(), Message> {
        let actions = self.interpreter.follow_words(&block.code, &block.words)?;
        let made = actions.iter().rev().find_map(|action| match action {
            Action::Move(made) => Some(*made),
            _ => None,
        });
        if self.interpreter.state().cycle.is_some() || made.is_some_and(|_| !can_trace(block)) {
            return Err(format!(
                "the motion of {} cannot be followed; post the program with only G0 to G3, and no \
                 cycles, macros or compensation",
                quoted(&block.code)
            )
            .into());
        }

        let is_placed = self.interpreter.state().position[..4]
            .iter()
            .all(Option::is_some);
        let Some(made) = made.filter(|_| is_placed) else {
            if !is_placed {
                self.codes.append(&mut self.arrival);
            }
            self.note_unplaced(made, block.line);
            self.note_codes(block, |_| true);
            self.assume_zero();
            return Ok(());
        };

        if made.from[..4].iter().any(Option::is_none) {
            self.note_unplaced(Some(made), block.line);
            self.note_codes(block, |word| !is_axis(word));
            let axes = block.words.list.iter().filter(|word| is_axis(word));
            self.arrival = axes.map(|word| self.spelled(word)).collect();
            return Ok(());
        }
        self.note_codes(block, |word| !describes_move(word, made.rate));
        self.add_move(&made, block.line)
    }

    fn assume_zero(&mut self) {
        for axis in (0..AXES.len()).filter(|&axis| !self.is_named[axis]) {
            self.interpreter.place(axis, Some(0.0));
        }
    }

    fn note_unplaced(&mut self, made: Option<Move>, line: u64) {
        if made.is_some_and(|made| made.rate != Rate::Rapid) {
            self.unplaced_cuts.push(line);
        }
    }

    /// Keeps those of a line's words that are wanted.
    fn note_codes(&mut self, block: &Block, is_wanted: impl Fn(&Word) -> bool) {
        if block.code.starts_with('$') {
            self.codes.push(block.code.clone());
        }
        // The machine's block-delete switch skips such a line.
        if block.code.starts_with('/') {
            self.codes.push("/".to_owned());
        }
        // Blending within the tolerance changes the path no more than other points would.
        let words = &block.words;
        let blends_finely =
            words.has('G', &[64.0]) && words.get('P').is_some_and(|p| p <= self.tolerance);
        for word in &words.list {
            if blends_finely && word.letter == 'P' {
                self.codes.push("P".to_owned());
            } else if word.letter != 'N' && is_wanted(word) {
                self.codes.push(self.spelled(word));
            }
        }
    }

    /// A word in one spelling, and in millimetres if it is a coordinate.
    fn spelled(&self, word: &Word) -> String {
        let is_length = "XYZ".contains(word.letter);
        let scale = if is_length {
            self.interpreter.state().unit()
        } else {
            1.0
        };
        format!("{}{}", word.letter, Number(scale * word.value))
    }

    fn add_move(&mut self, made: &Move, line: u64) -> Result<(), Message> {
        let rows_left = MOST_POINTS - self.rows;
        let nodes = spans::nodes(made, self.is_rotary, self.tolerance, rows_left)?;
        let [start, rest @ ..] = &nodes[..] else {
            return Ok(());
        };
        self.rows += rest.len();
        self.arrival.clear();

        let is_rapid = made.rate == Rate::Rapid;
        let goes_on = self.runs.last().is_some_and(|run| run.is_rapid == is_rapid);
        if !goes_on || !self.codes.is_empty() {
            self.start_run(*start, is_rapid, line);
        }
        let last = self.runs.len() - 1;
        let run = &mut self.runs[last];
        let path = &mut run.figure.path;
        let first_span = path.span_count();
        path.nodes[first_span].shape = start.shape;
        path.nodes.extend(rest);

        // From here on, a rate in inverse time is the move's length over its time.
        let rate = match made.rate {
            Rate::InverseTime(per_minute) => {
                let spans = (first_span..path.span_count()).map(|index| path.span(index));
                let length: f64 = spans.map(|span| measure::length(&span)).sum();
                Rate::InverseTime(length * per_minute)
            }
            rate => rate,
        };
        run.sources.resize(path.span_count(), (line, rate));
        Ok(())
    }

    fn start_run(&mut self, start: Node, is_rapid: bool, line: u64) {
        let motion = if is_rapid { "G0" } else { "G1" };
        self.codes.push(motion.to_owned());
        let mut figure = Figure::new(Default::default(), line);
        figure.path.nodes.push(start);
        self.runs.push(Run {
            figure,
            is_rapid,
            sources: Vec::new(),
            codes_before: std::mem::take(&mut self.codes).join(" "),
            codes_after: String::new(),
        });
    }

    fn finish(mut self) -> Vec<Figure> {
        self.codes.extend(self.arrival);
        if let Some(last) = self.runs.last_mut() {
            last.codes_after = self.codes.join(" ");
        }
        let content = self.content;
        self.runs
            .into_iter()
            .filter(|run| content == Content::Everything || !run.is_rapid)
            .map(|run| run.into_figure(content))
            .collect()
    }
}

impl Run {
    fn into_figure(mut self, content: Content) -> Figure {
        // The last row starts no span, and repeats the row before it.
        self.sources.extend(self.sources.last().copied());
        let mut feeds = Vec::new();
        let mut mean_feeds = Vec::new();
        let mut lines = Vec::new();
        for &(line, rate) in &self.sources {
            feeds.push(match rate {
                Rate::PerMinute(feed) => Number(feed).to_string(),
                _ => String::new(),
            });
            mean_feeds.push(match rate {
                Rate::InverseTime(feed) => brief(feed),
                _ => String::new(),
            });
            lines.push(line.to_string());
        }
        let mut codes = vec![String::new(); lines.len()];
        if content == Content::Everything {
            codes[0] = self.codes_before;
            codes[lines.len() - 1] = self.codes_after;
        }

        self.figure.cells = vec![
            (Annotation::Feed.name(), feeds),
            (MEAN_FEED_COLUMN, mean_feeds),
            (CODES_COLUMN, codes),
            (LINE_COLUMN, lines),
        ];
        self.figure
    }
}

fn is_axis(word: &Word) -> bool {
    AXES.contains(&word.letter)
}

/// Whether a move is all that its line does with the axes, and is certain to be made.
fn can_trace(block: &Block) -> bool {
    let words = &block.words;
    let is_setting = words.get('G').is_none() && words.all('M').any(|m| m > LAST_COOLANT_CODE);
    let is_optional = block.code.starts_with('/');
    let has_other_axis = OTHER_AXES.chars().any(|axis| words.get(axis).is_some());
    !is_setting && !is_optional && !has_other_axis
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

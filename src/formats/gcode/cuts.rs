//! The cuts of a program, as paths that can be fitted, drawn and posted again.
//!
//! Each level pass is a path, and so is each ramp. The plunges and lifts between them are left out,
//! as `post-gcode` makes its own. A surface would fall into thousands of such pieces, so it stays
//! whole.

use super::program::{Program, is_known};
use super::run::Run;
use super::spans::Shaper;
use crate::diagnostic::Message;
use crate::formats::drawing::{Choice, LayerFilter};
use crate::formats::{Document, Figure, counted};
use crate::gcode::read::{Action, Interpreter, Move, Rate, X, Y, named_tool};
use crate::geometry::{Node, Shape};
use crate::stream::ReadError;

/// A run that mostly slopes is a surface if it has more pieces than this. A pass with its ramps and
/// its leads has fewer.
const MOST_PIECES_OF_A_PASS: usize = 12;

pub(super) fn read(
    document: &mut Document,
    program: &Program,
    shaper: Shaper,
    layers: &[String],
) -> Result<Vec<Figure>, ReadError> {
    let mut cuts = Cuts {
        program,
        shaper,
        run: Run::default(),
        is_dark: program.is_for_laser,
        tool: None,
        has_changer: false,
        finished: Vec::new(),
        unplaced: Vec::new(),
        new_origin: None,
    };
    program.follow(document, |line, text, interpreter| {
        cuts.follow(line, text, interpreter)
    })?;
    cuts.end_run();
    cuts.warn(document);

    on_layers(document, cuts.finished, layers)
}

/// The paths of the tools that are wanted. If there are several tools, each is a layer.
fn on_layers(
    document: &mut Document,
    runs: Vec<(Run, Option<u32>)>,
    layers: &[String],
) -> Result<Vec<Figure>, ReadError> {
    let has_layers = runs.windows(2).any(|pair| pair[0].1 != pair[1].1);
    let mut filter = LayerFilter::new(layers);
    let mut figures = Vec::new();
    for (run, tool) in runs {
        let layer = tool.map_or(String::new(), |tool| format!("T{tool}"));
        if filter.visit(&layer) != Choice::Unwanted {
            let mut figure = run.into_figure();
            if has_layers {
                figure.layer = layer.into();
            }
            figures.push(figure);
        }
    }
    (filter.check_all_found()).map_err(|message| document.error(0, message))?;

    if let Some(pair) = figures
        .windows(2)
        .find(|pair| pair[0].layer != pair[1].layer)
    {
        let text = "another tool cuts from here, and has a layer of its own; post each layer by \
                    itself";
        document.warn(pair[1].line, text);
    }
    Ok(figures)
}

struct Cuts<'a> {
    program: &'a Program,
    shaper: Shaper,
    run: Run,
    /// Whether the tool is a laser that is off.
    is_dark: bool,
    tool: Option<u32>,
    /// Once there has been an M6, a T word only makes the next tool ready.
    has_changer: bool,
    /// Each with its tool.
    finished: Vec<(Run, Option<u32>)>,
    /// The lines of the cuts that start or end at an unknown place.
    unplaced: Vec<u64>,
    /// The first line that moves the origin of X or Y by an unknown distance, and how many paths
    /// come before it.
    new_origin: Option<(u64, usize)>,
}

impl Cuts<'_> {
    fn follow(&mut self, line: u64, text: &[u8], interpreter: &Interpreter) -> Result<(), Message> {
        if interpreter.code().is_empty()
            && !self.has_changer
            && let Some(tool) = named_tool(text)
        {
            self.use_tool(Some(tool));
        }
        for action in interpreter.actions() {
            match *action {
                Action::Move(made) if made.rate == Rate::Rapid || self.is_dark => {
                    self.travel(&made)
                }
                Action::Move(made) => self.cut(&made, line)?,
                Action::Probe(_) => self.end_run(),
                Action::Spindle(spindle) => {
                    self.is_dark = self.program.is_for_laser && !spindle.is_on()
                }
                Action::SelectTool(tool) if !self.has_changer => self.use_tool(Some(tool)),
                Action::ChangeTool(tool) => {
                    self.has_changer = true;
                    self.use_tool(tool);
                }
                Action::NewFrame(is_new) => {
                    self.end_run();
                    if (is_new[X] || is_new[Y]) && !self.finished.is_empty() {
                        self.new_origin.get_or_insert((line, self.finished.len()));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn travel(&mut self, made: &Move) {
        if made.from != made.to {
            self.end_run();
        }
    }

    fn use_tool(&mut self, tool: Option<u32>) {
        if tool != self.tool {
            self.end_run();
            self.tool = tool;
        }
    }

    fn cut(&mut self, made: &Move, line: u64) -> Result<(), Message> {
        if !is_known(&made.from) || !is_known(&made.to) {
            self.end_run();
            // A plunge would be left out in any case.
            if made.moves(X) || made.moves(Y) {
                self.unplaced.push(line);
            }
            return Ok(());
        }
        let nodes = self.shaper.nodes(made)?;
        if !nodes.is_empty() {
            self.run.push(&nodes, line, made.rate);
        }
        Ok(())
    }

    fn end_run(&mut self) {
        let run = std::mem::take(&mut self.run);
        if run.path.nodes.is_empty() {
            return;
        }
        let parts = match self.program.first_turn {
            Some(_) => vec![run],
            None => divide(run),
        };
        (self.finished).extend(parts.into_iter().map(|part| (part, self.tool)));
    }

    fn warn(&self, document: &mut Document) {
        if let Some(line) = self.program.first_turn {
            let text = "A turns the work, so the paths are those of the tool's tip on it, with z \
                        along X; do not post them again";
            document.warn(line, text);
        }
        if let Some(&line) = self.unplaced.first() {
            let cuts = counted(self.unplaced.len(), "cut");
            let text = format!(
                "left out {cuts} from a place that the program does not give, the first here; go \
                 there with G0 first"
            );
            document.warn(line, text);
        }
        if let Some((line, count)) = self.new_origin
            && count < self.finished.len()
        {
            let text = "only the controller knows how far the origin moves here, so the paths \
                        before and after are laid on one origin; divide the program";
            document.warn(line, text);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Slope {
    Level,
    Sloping,
    Upright,
}

impl Slope {
    /// Of the span between two nodes.
    fn of(ends: &[Node]) -> Self {
        let step = ends[1].point - ends[0].point;
        if step.z == 0.0 {
            Self::Level
        } else if step.x == 0.0 && step.y == 0.0 && matches!(ends[0].shape, Shape::Line) {
            Self::Upright
        } else {
            Self::Sloping
        }
    }
}

/// The passes, ramps and holes of a run.
fn divide(run: Run) -> Vec<Run> {
    let nodes = &run.path.nodes;
    let slopes: Vec<Slope> = nodes.windows(2).map(Slope::of).collect();
    let pieces: Vec<&[Slope]> = slopes.chunk_by(PartialEq::eq).collect();
    let level_count = slopes
        .iter()
        .filter(|&&slope| slope == Slope::Level)
        .count();
    let sloping_count = slopes
        .iter()
        .filter(|&&slope| slope == Slope::Sloping)
        .count();
    if pieces.len() > MOST_PIECES_OF_A_PASS && sloping_count > level_count {
        return vec![run];
    }

    let mut parts = Vec::new();
    let mut start = 0;
    for piece in pieces {
        let end = start + piece.len();
        if piece[0] != Slope::Upright {
            parts.push(run.part(start..end));
        } else if let Some(bottom) = bottom_of_hole(nodes, start, end) {
            parts.push(run.part(start..bottom));
        }
        start = end;
    }
    parts
}

/// The lowest of the nodes from `start` to `end`, which are on one upright line, if the tool goes
/// down to it and no pass leaves from there.
fn bottom_of_hole(nodes: &[Node], start: usize, end: usize) -> Option<usize> {
    let height = |node: usize| nodes[node].point.z;
    let bottom = (start..=end).min_by(|&a, &b| height(a).total_cmp(&height(b)))?;
    let is_left_sideways = end + 1 < nodes.len() && height(end) == height(bottom);
    (bottom > start && !is_left_sideways).then_some(bottom)
}

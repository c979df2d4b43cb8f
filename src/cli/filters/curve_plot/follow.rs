//! From a program's lines to the tool path that is drawn, with word of all that is left out.

use crate::cli::{Error, Units, report};
use crate::diagnostic::{LineError, LineWarning, Message, Place};
use crate::gcode::read::{
    self, A, AXIS_COUNT, AXIS_LETTERS, Action, Interpreter, Move, Rate, Route, Unfollowed, X, Y, Z,
};
use crate::plot::program::{Motion, Step, TooLong, Toolpath};
use crate::stream::Lines;

/// So many lines tell a program from a table, even after a long header of comments.
const OPENING_LINES: usize = 1000;

const DRAWN_AXES: [usize; 4] = [X, Y, Z, A];

/// A program, as far as it can be drawn.
#[derive(Default)]
pub(super) struct Followed {
    pub(super) toolpath: Toolpath,
    /// The lines that a warning was given for, rising.
    pub(super) doubtful_lines: Vec<u64>,
    /// The rapids and probes to or from a place that only the controller knows.
    pub(super) lost_moves: usize,
    /// Whether an axis that moves was put at 0, for want of a start.
    pub(super) has_assumed_start: bool,
    /// Whether any move at a feed is drawn as a rapid, as it has no power.
    pub(super) has_dark_moves: bool,
    /// Whether any move was given in other units than the picture's.
    pub(super) is_converted: bool,
}

pub(super) fn is_program(lines: &mut Lines) -> Result<bool, Error> {
    Ok(read::looks_like_program(opening(lines)?.as_bytes()))
}

/// The first lines, which are still to be read afterwards.
pub(super) fn opening(lines: &mut Lines) -> Result<String, Error> {
    let mut text = String::new();
    for distance in 1..=OPENING_LINES {
        let Some(line) = lines.peek(distance)? else {
            break;
        };
        text.push_str(line);
        text.push('\n');
    }
    Ok(text)
}

/// Follows a program to its end. The tool path is in `units`, and is not empty.
pub(super) fn follow(mut lines: Lines, units: Units) -> Result<Followed, Error> {
    let dialect = read::guess_dialect(opening(&mut lines)?.as_bytes());
    let mut follower = Follower {
        interpreter: Interpreter::new(dialect, units),
        units,
        was_known: [false; DRAWN_AXES.len()],
        assumed_axes: Vec::new(),
        tool: None,
        stage: Stage::Running,
        followed: Followed::default(),
        place: lines.place(),
    };
    while lines.advance()? {
        follower.place = lines.place();
        follower.take_line(lines.text.as_bytes())?;
    }

    if follower.followed.toolpath.is_empty() {
        let text = "this program has no move that can be drawn; give one that moves the tool";
        return Err(LineError::new(lines.place().whole_file(), text).into());
    }
    Ok(follower.followed)
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Running,
    Ended,
    /// A move has come after the end, and has been warned of.
    PastTheEnd,
}

struct Follower {
    interpreter: Interpreter,
    units: Units,
    /// Whether each of X, Y, Z and A has had a position.
    was_known: [bool; DRAWN_AXES.len()],
    /// Those that were put at 0.
    assumed_axes: Vec<usize>,
    /// By M6, by the comment that `post-gcode` writes, or with no changer by a T word.
    tool: Option<u32>,
    stage: Stage,
    followed: Followed,
    place: Place,
}

impl Follower {
    fn take_line(&mut self, text: &[u8]) -> Result<(), LineError> {
        if self.stage == Stage::PastTheEnd {
            return Ok(());
        }
        if let Err(reason) = self.interpret(text)
            && self.stage == Stage::Running
        {
            self.warn(reason);
        }
        if self.interpreter.code().is_empty() {
            self.tool = read::named_tool(text).or(self.tool);
        }
        for index in 0..self.interpreter.actions().len() {
            self.take_action(self.interpreter.actions()[index])?;
        }
        Ok(())
    }

    /// Follows a line. If it needs axes that the program has not placed, they are put at 0 first:
    /// a laser has no Z, a rotary carver no Y, and under G91 there may be no position at all.
    fn interpret(&mut self, text: &[u8]) -> Result<(), Unfollowed> {
        for axis in DRAWN_AXES {
            self.was_known[axis] |= self.interpreter.state().position[axis].is_some();
        }
        if !self.was_known.contains(&false) {
            return self.interpreter.follow(text).map(|_| ());
        }

        let before = self.interpreter.clone();
        let outcome = self.interpreter.follow(text).map(|_| ());
        let is_stuck = matches!(
            outcome,
            Err(Unfollowed::ArcFromUnknownPlace | Unfollowed::CycleFromUnknownHeight)
        );
        if !is_stuck && !self.interpreter.actions().iter().any(needs_a_start) {
            return outcome;
        }

        self.interpreter = before;
        for axis in DRAWN_AXES.into_iter().filter(|&axis| !self.was_known[axis]) {
            self.interpreter.place(axis, Some(0.0));
            self.assumed_axes.push(axis);
        }
        self.interpreter.follow(text).map(|_| ())
    }

    fn take_action(&mut self, action: Action) -> Result<(), LineError> {
        match (self.stage, action) {
            (Stage::Running, Action::Move(motion)) => self.take_move(&motion)?,
            (Stage::Running, Action::Probe(_)) => self.followed.lost_moves += 1,
            (Stage::Running, Action::NewFrame(_)) if !self.followed.toolpath.is_empty() => {
                self.warn(
                    "the origin moves here by a distance that only the controller knows, so what \
                     follows may be drawn in the wrong place; draw each setup by itself",
                );
            }
            (_, Action::ChangeTool(tool)) => self.tool = tool.or(self.tool),
            (_, Action::SelectTool(tool)) if self.interpreter.state().tool.is_none() => {
                self.tool = Some(tool);
            }
            (Stage::Running, Action::End) => self.stage = Stage::Ended,
            (Stage::Ended, Action::Move(_)) => {
                self.warn(
                    "the moves from here on are after the program's end, and are not drawn; join \
                     programs with `gcode-join`",
                );
                self.stage = Stage::PastTheEnd;
            }
            _ => {}
        }
        Ok(())
    }

    fn take_move(&mut self, motion: &Move) -> Result<(), LineError> {
        let is_rapid = motion.rate == Rate::Rapid;
        let other_axis = (A + 1..AXIS_COUNT).find(|&axis| motion.moves(axis));
        if let (Some(axis), false) = (other_axis, is_rapid) {
            let letter = AXIS_LETTERS[axis];
            self.warn(format!(
                "this cut moves {letter}, and only X, Y, Z and A are drawn; if it is for a \
                 foam cutter, give --hot-wire"
            ));
        }

        if read::xyz(&motion.from).is_none() || read::xyz(&motion.to).is_none() {
            if !is_rapid {
                self.warn(
                    "this cut is not drawn, as only the controller knows where it is; give X, Y \
                     and Z in a rapid before it",
                );
            } else if !self.followed.toolpath.is_empty() {
                self.followed.lost_moves += 1;
            }
            return Ok(());
        }
        self.draw(motion)
    }

    /// Both ends of the move are known in X, Y and Z.
    fn draw(&mut self, motion: &Move) -> Result<(), LineError> {
        let end_angle = motion.to[A].or(motion.from[A]).unwrap_or(0.0);
        let step = Step {
            motion: self.kind(motion),
            tool: self.tool,
            sweep: match motion.route {
                Route::Straight => 0.0,
                Route::Arc(arc) => arc.sweep.to_degrees(),
            },
            angles: [motion.from[A].unwrap_or(end_angle), end_angle],
        };
        self.followed.has_assumed_start |= self.assumed_axes.iter().any(|&axis| motion.moves(axis));
        self.followed.is_converted |= self.interpreter.state().units != self.units;

        let scale = self.units.millimetre();
        let point = |t| scale * read::xyz(&motion.at(t)).unwrap_or_default();
        self.followed.toolpath.add(step, point).map_err(|TooLong| {
            let text = "by here the program has too many moves or turns to draw; draw it in parts";
            LineError::new(self.place.clone(), text)
        })
    }

    /// A laser crosses the blank parts of a raster at its feed, with no power.
    fn kind(&mut self, motion: &Move) -> Motion {
        if motion.rate == Rate::Rapid {
            return Motion::Rapid;
        }
        let is_dark = self.interpreter.state().spindle.speed == Some(0.0);
        if is_dark && motion.to[Z] >= Some(0.0) && !motion.moves(Z) {
            self.followed.has_dark_moves = true;
            return Motion::Rapid;
        }
        Motion::Cut
    }

    fn warn(&mut self, message: impl Into<Message>) {
        report::warn("curve-plot", &LineWarning::new(self.place.clone(), message));
        if self.followed.doubtful_lines.last() != Some(&self.place.line()) {
            self.followed.doubtful_lines.push(self.place.line());
        }
    }
}

/// Whether it is a cut, or a rapid across by a given distance from a place that is not known.
fn needs_a_start(action: &Action) -> bool {
    let Action::Move(motion) = action else {
        return false;
    };
    if motion.rate != Rate::Rapid {
        return DRAWN_AXES.into_iter().any(|axis| motion.moves(axis));
    }
    let is_increment = |axis: usize| motion.step[axis].is_some_and(|step| step != 0.0);
    [X, Y]
        .into_iter()
        .any(|axis| motion.from[axis].is_none() && is_increment(axis))
}

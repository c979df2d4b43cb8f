//! Which lines are surely finished, so that a stop can name one to resume from.
//!
//! A controller answers a line when it has queued it, long before it has cut it. An answered line
//! is known to be finished in three ways:
//!
//! 1. A later line that waits for all motion, such as a dwell, has been answered. Grbl also
//!    answers a line that a reset has cut short, so this counts only once it is confirmed.
//! 2. More moves have been answered since than the planner holds.
//! 3. The tool is seen on the course of a later move, and on that of no move up to this one.
//!
//! Each way errs only towards an earlier line. An arc fills many blocks and counts as one. A move
//! that may be too short to fill any does not count. A move whose course is not known is taken to
//! pass everywhere.

mod course;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use super::error::NO_LINE;
use super::spool::Block;
use crate::gcode::read::{Action, Interpreter, Unfollowed, Words};
use crate::gcode::{Dialect, Units};
use crate::geometry::DVec3;
use course::{Course, SLACK};

/// For a controller that does not tell. FluidNC can be set to 120.
const DEEPEST_PLANNER: usize = 128;
/// A block leaves the planner once it is cut into segments for the steppers, and these may wait.
const MOST_SEGMENTS: usize = 20;
/// The most lines that are kept, where none can be shown to be finished.
const MOST_OPEN_LINES: usize = 4096;

/// The G codes after which coordinates mean something else.
const SHIFTS: [f64; 15] = [
    10.0, 43.0, 43.1, 49.0, 54.0, 55.0, 56.0, 57.0, 58.0, 59.0, 59.1, 59.2, 59.3, 92.0, 92.1,
];
/// The G codes that go where only the controller knows.
const HIDDEN_MOVES: [f64; 3] = [28.0, 30.0, 53.0];
/// A dwell and the probing moves, which are answered when all motion has ended.
const WAITS: [f64; 5] = [4.0, 38.2, 38.3, 38.4, 38.5];

/// A line that has been sent, and is not known to be finished.
struct OpenLine {
    line: u64,
    course: Course,
    shifts_origin: bool,
    fills_block: bool,
    waits_for_motion: bool,
}

/// What can still show that a line is finished.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    AnswersAndPositions,
    /// The program has done something that may take the tool off its written course.
    Answers,
    /// Lines may be skipped or repeated, or the controller has dropped its queue.
    None,
}

pub(super) struct Progress {
    interpreter: Interpreter,
    /// The most moves that can be answered and not finished.
    depth: usize,
    evidence: Evidence,
    /// Oldest first.
    open: VecDeque<OpenLine>,
    /// How many of those have been answered, and how many of these fill a block.
    answered: usize,
    blocks: usize,
    /// How many of the answered lines were waited for, unless a reset cut the wait short.
    waited_for: usize,
    /// How far the tool has gone since the last move that surely fills a block.
    drift: DVec3,
}

impl Progress {
    pub(super) fn new(dialect: Dialect, planner_blocks: Option<usize>) -> Self {
        Self {
            interpreter: Interpreter::new(dialect, Units::Millimetres),
            depth: planner_blocks.unwrap_or(DEEPEST_PLANNER) + MOST_SEGMENTS,
            evidence: Evidence::AnswersAndPositions,
            open: VecDeque::new(),
            answered: 0,
            blocks: 0,
            waited_for: 0,
            drift: DVec3::ZERO,
        }
    }

    /// Sets the position and the modes that the program starts with.
    pub(super) fn start_from(&mut self, position: &[f64], modes: &str) {
        // A mode that is not known changes nothing that the others have set.
        let _ = self.interpreter.follow(modes.as_bytes());
        for (axis, &coordinate) in position.iter().take(3).enumerate() {
            self.interpreter.place(axis, Some(coordinate));
        }
    }

    /// The first line of the source that was sent, and may not be finished.
    pub(super) fn first_open_line(&self) -> Option<u64> {
        let mut lines = self.open.iter().map(|open| open.line);
        lines.find(|&line| line != NO_LINE)
    }

    /// From now on, nothing shows that a line is finished.
    pub(super) fn freeze(&mut self) {
        self.evidence = Evidence::None;
    }

    pub(super) fn note_sent(&mut self, block: &Block) {
        if self.evidence == Evidence::None {
            return;
        }
        let words = Words::new(&block.code);
        let shifts_origin = words.has('G', &SHIFTS);
        if shifts_origin {
            for axis in 0..3 {
                self.interpreter.place(axis, None);
            }
        }
        let trouble = self.interpreter.follow_words(&block.code, &words).err();
        let course = match trouble {
            None if !words.has('G', &HIDDEN_MOVES) => Course::of_last_line(&self.interpreter),
            _ => Course::Unknown,
        };
        let line = OpenLine {
            line: block.line,
            course,
            shifts_origin,
            fills_block: self.has_drifted(),
            waits_for_motion: words.has('G', &WAITS) || words.has('M', &[0.0, 2.0, 30.0, 400.0]),
        };
        self.open.push_back(line);

        match trouble {
            None | Some(Unfollowed::ArcFromUnknownPlace) => {}
            Some(Unfollowed::Macro) if controls_flow(&block.code) => self.freeze(),
            Some(_) => self.evidence = Evidence::Answers,
        }
    }

    /// Whether the moves up to the last line's have gone far enough to fill another block.
    fn has_drifted(&mut self) -> bool {
        for action in self.interpreter.actions() {
            let Action::Move(step) = action else {
                continue;
            };
            for axis in 0..3 {
                self.drift[axis] = step.step[axis].map_or(0.0, |step| self.drift[axis] + step);
            }
        }
        let has_drifted = self.drift.abs().max_element() > SLACK;
        if has_drifted {
            self.drift = DVec3::ZERO;
        }
        has_drifted
    }

    /// The oldest unanswered line has been taken by the controller.
    pub(super) fn note_answer(&mut self) {
        let Some(line) = self.open.get(self.answered) else {
            return;
        };
        if self.evidence == Evidence::None {
            return;
        }
        self.answered += 1;
        self.blocks += usize::from(line.fills_block);

        // A dwell comes before a move that is on its line.
        if line.waits_for_motion {
            let may_move_on = matches!(line.course, Course::Along(_));
            self.waited_for = self.answered - usize::from(may_move_on);
        }
        while self.blocks > self.depth || self.oldest_is_still() {
            self.finish(1);
        }
        if self.answered > MOST_OPEN_LINES {
            self.merge_oldest();
        }
    }

    /// The controller has shown that it was not reset as it gave its answers so far.
    pub(super) fn confirm_answers(&mut self) {
        if self.evidence != Evidence::None {
            self.finish(self.waited_for);
        }
        while self.oldest_is_still() {
            self.finish(1);
        }
    }

    /// A pause is not passed over before its answer is confirmed.
    fn oldest_is_still(&self) -> bool {
        self.answered > 0 && self.waited_for == 0 && matches!(self.open[0].course, Course::Still)
    }

    fn finish(&mut self, count: usize) {
        for line in self.open.drain(..count) {
            self.blocks -= usize::from(line.fills_block);
        }
        self.answered -= count;
        self.waited_for = self.waited_for.saturating_sub(count);
    }

    /// Lets the oldest line stand for the next one too.
    fn merge_oldest(&mut self) {
        let line = self.first_open_line().unwrap_or(NO_LINE);
        self.finish(1);
        self.open[0].line = line;
        self.open[0].course = Course::Unknown;
    }

    /// Whether a position, in work coordinates, is on an answered move that may be unfinished.
    pub(super) fn is_on_answered_move(&self, position: &[f64]) -> bool {
        let &[x, y, z, ..] = position else {
            return false;
        };
        let point = DVec3::new(x, y, z);
        let mut courses = self.open.iter().take(self.answered).map(|line| line.course);
        courses.any(|course| matches!(course, Course::Along(_)) && course.may_pass(point))
    }

    /// The tool has been seen here, in work coordinates.
    pub(super) fn note_position(&mut self, position: &[f64]) {
        let &[x, y, z, ..] = position else {
            return;
        };
        // The position is in the coordinates of the last line that the controller has read.
        let mut later_lines = self.open.iter().take(self.answered + 1).skip(1);
        if self.evidence != Evidence::AnswersAndPositions
            || later_lines.any(|line| line.shifts_origin)
        {
            return;
        }

        // A line that is not answered yet may be an arc that is partly cut.
        let mut candidates = self.open.iter().take(self.answered + 1);
        let point = DVec3::new(x, y, z);
        if let Some(index) = candidates.position(|line| line.course.may_pass(point)) {
            // A course that is not known is no sign that the tool has come as far as that.
            if matches!(self.open[index].course, Course::Along(_)) {
                self.finish(index);
            }
        }
    }
}

/// Whether a line has an O word, as `if` and `while` do.
fn controls_flow(code: &str) -> bool {
    let unnumbered = code.trim_start_matches(|character| "/Nn0123456789".contains(character));
    unnumbered.starts_with(['O', 'o'])
}

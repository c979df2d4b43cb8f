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

use std::collections::VecDeque;

use super::error::NO_LINE;
use super::spool::Block;
use crate::gcode::read::{Action, Interpreter, Move, Route, Unfollowed, Words};
use crate::gcode::{Dialect, Units};
use crate::geometry::{DVec2, DVec3};

/// In millimetres. It is more than a step of the coarsest machine, so a move of this length fills
/// a block, and the tool is always this near to its course.
const SLACK: f64 = 0.25;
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

/// A move along X, Y and Z, in the coordinates of its line.
#[derive(Clone, Copy)]
struct Leg {
    /// For each axis, if both are known.
    ends: [Option<[f64; 2]>; 3],
    /// The two axes of an arc, and its centre.
    arc: Option<([usize; 2], DVec2)>,
}

#[derive(Clone, Copy)]
enum Course {
    Still,
    Along(Leg),
    Unknown,
}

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
            None if !words.has('G', &HIDDEN_MOVES) => self.course_of_last_line(),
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

    fn course_of_last_line(&self) -> Course {
        let mut course = Course::Still;
        for action in self.interpreter.actions() {
            course = match (action, course) {
                (Action::Move(step), Course::Still) => Course::Along(self.leg_of(step)),
                (Action::Move(_) | Action::Probe(_) | Action::ChangeTool(_), _) => Course::Unknown,
                _ => course,
            };
        }
        course
    }

    fn leg_of(&self, step: &Move) -> Leg {
        let offsets = &self.interpreter.state().offsets;
        let origin = [0, 1, 2].map(|axis| offsets.origin(axis));
        let ends = [0, 1, 2].map(|axis| {
            let ends = [step.from[axis]?, step.to[axis]?];
            Some(ends.map(|end| end - origin[axis]))
        });
        let Route::Arc(arc) = step.route else {
            return Leg { ends, arc: None };
        };
        let plane = arc.plane.axes();
        let centre = arc.centre - DVec2::from(plane.map(|axis| origin[axis]));
        Leg {
            ends,
            arc: Some((plane, centre)),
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

impl Course {
    fn may_pass(self, point: DVec3) -> bool {
        let leg = match self {
            Self::Still => return false,
            Self::Unknown => return true,
            Self::Along(leg) => leg,
        };

        // Along an axis where an end is not known, the move is taken to be where the point is.
        let mut from = point;
        let mut to = point;
        for (axis, ends) in leg.ends.into_iter().enumerate() {
            if let Some(ends) = ends {
                [from[axis], to[axis]] = ends;
            }
        }
        match leg.arc {
            None => distance_to_segment(point, from, to) <= SLACK,
            Some((plane, centre)) => is_near_arc(point, [from, to], plane, centre),
        }
    }
}

fn distance_to_segment(point: DVec3, from: DVec3, to: DVec3) -> f64 {
    let along = (to - from).normalize_or_zero();
    let reach = (point - from).dot(along).clamp(0.0, from.distance(to));
    point.distance(from + reach * along)
}

/// Whether a point is near the cylinder that a helix lies on, between the heights of its ends.
fn is_near_arc(point: DVec3, ends: [DVec3; 2], plane: [usize; 2], centre: DVec2) -> bool {
    let [first, second] = plane;
    let third = 3 - first - second;
    let radius = |place: DVec3| DVec2::new(place[first], place[second]).distance(centre);
    is_between(radius(point), ends.map(radius))
        && is_between(point[third], ends.map(|end| end[third]))
}

fn is_between(value: f64, [one, other]: [f64; 2]) -> bool {
    one.min(other) - SLACK <= value && value <= one.max(other) + SLACK
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A planner of 15 blocks that has answered every line, starting from the origin.
    fn answered<Code: AsRef<str>>(program: impl IntoIterator<Item = Code>) -> Progress {
        let mut progress = Progress::new(Dialect::Grbl, Some(15));
        progress.start_from(&[0.0; 3], "G0 G54 G17 G21 G90");
        for (line, code) in (1..).zip(program) {
            send(&mut progress, line, code.as_ref());
            progress.note_answer();
        }
        progress.confirm_answers();
        progress
    }

    fn send(progress: &mut Progress, line: u64, code: &str) {
        let mut block = Block::added(code);
        block.line = line;
        progress.note_sent(&block);
    }

    fn line_at(mut progress: Progress, position: [f64; 3]) -> Option<u64> {
        progress.note_position(&position);
        progress.first_open_line()
    }

    #[test]
    fn only_lines_that_fill_a_block_push_others_out_of_the_planner() {
        let long = answered((1..=100).map(|x| format!("G1X{x}")));
        assert_eq!(long.first_open_line(), Some(100 - 15 - 20 + 1));

        for idle in ["F100", "X1", "X1.0001"] {
            let program = ["G1X1"].into_iter().chain([idle; 5000]);
            let progress = answered(program);
            assert_eq!(progress.first_open_line(), Some(1), "{idle}");
            assert!(progress.open.len() <= MOST_OPEN_LINES);
        }
    }

    #[test]
    fn an_answered_dwell_finishes_all_before_it_but_not_its_own_move() {
        assert_eq!(answered(["G1X1", "G4P1"]).first_open_line(), None);
        assert_eq!(answered(["G1X1", "G4P1", "X2"]).first_open_line(), Some(3));
        assert_eq!(answered(["G1X1", "M1", "X2"]).first_open_line(), Some(1));
        assert!(answered(["G1X1", "G4P1G1X2"]).first_open_line().is_some());
    }

    #[test]
    fn the_position_picks_the_earliest_move_that_passes_there() {
        let laps = ["G1X10", "Y10", "X0Y0", "X10", "Y10", "Z-1", "X0"];
        assert_eq!(line_at(answered(laps), [10.0, 5.0, 0.0]), Some(2));
        assert_eq!(line_at(answered(laps), [5.0, 10.0, -1.0]), Some(7));
        assert_eq!(line_at(answered(laps), [50.0, 0.0, 0.0]), Some(1));
    }

    #[test]
    fn an_arc_may_be_cut_before_it_is_answered() {
        let mut progress = answered(["G1X10"]);
        send(&mut progress, 2, "G3X-10I-10");
        assert_eq!(line_at(progress, [6.0, 8.0, 0.0]), Some(2));
    }

    #[test]
    fn the_position_shows_nothing_past_what_cannot_be_followed() {
        for hidden in ["G53G0X0", "G28", "G1X#1"] {
            let progress = answered([hidden, "G1X0Y5Z0", "X10"]);
            assert_eq!(line_at(progress, [5.0, 5.0, 0.0]), Some(1), "{hidden}");
        }
        let shifted = answered(["G1X10", "G55", "G1X0Y5Z0", "X10"]);
        assert_eq!(line_at(shifted, [5.0, 5.0, 0.0]), Some(1));
    }

    #[test]
    fn a_dwell_that_may_have_been_skipped_shows_nothing() {
        let progress = answered(["G1X1", "o1if[0]", "G4P1", "o1endif"]);
        assert_eq!(progress.first_open_line(), Some(1));
    }
}

//! The lines from which a program can be resumed.
//!
//! A line is barred if the state at its start cannot be rebuilt. An axis whose position is not
//! known does no harm as long as the program next sends it to a place of its own. So a line that
//! starts from where the tool happens to be bars all lines back to where that axis was last known.

use std::ops::RangeInclusive;

use super::outline::{Outline, SAME_HEIGHT};
use super::tracker::{Tracker, UnknownHeight};
use crate::gcode::read::{AXIS_COUNT, AXIS_LETTERS, Action, DistanceMode, Plane, Rate, Z};
use crate::send::error::{NO_LINE, ProgramError};
use crate::send::spool::Block;

/// Why a line is barred.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Obstacle {
    /// What this earlier line did is not known.
    After(u64),
    UnknownPlace,
    NoSafeHeight,
    InCycle,
}

impl Obstacle {
    fn describe(self) -> String {
        match self {
            Self::After(line) => format!("what line {line} has done is not known"),
            Self::UnknownPlace => "the program does not say where the tool is".into(),
            Self::NoSafeHeight => "the program shows no height that clears the work".into(),
            Self::InCycle => "the levels of its drilling cycle are not known".into(),
        }
    }
}

/// By default there are none.
#[derive(Clone, Debug, Default)]
pub(in crate::send) struct ResumePoints {
    last_line: u64,
    /// In the order of their ends. They may overlap.
    barred: Vec<(RangeInclusive<u64>, Obstacle)>,
    /// The lines that change the origin or the tool. Once one has run, none up to it may run again.
    turning_points: Vec<u64>,
}

impl ResumePoints {
    /// The line to resume from, if all before `line` have been run.
    pub(in crate::send) fn at_or_before(&self, line: u64) -> Option<u64> {
        let found = self.last_unbarred(line.min(self.last_line))?;
        let goes_back_too_far = self
            .turning_points
            .iter()
            .any(|point| (found..line).contains(point));
        (!goes_back_too_far).then_some(found)
    }

    fn last_unbarred(&self, mut line: u64) -> Option<u64> {
        for (lines, _) in self.barred.iter().rev() {
            if lines.contains(&line) {
                line = lines.start() - 1;
            }
        }
        (line != NO_LINE).then_some(line)
    }

    /// Fails unless the job can be resumed from the `line`.
    pub(super) fn check(&self, line: u64) -> Result<(), ProgramError> {
        if line > self.last_line {
            let text = format!(
                "there is no line {line} to resume from, as the last to be sent is {}; check that \
                 this is the program that was stopped",
                self.last_line
            );
            return Err(ProgramError::new(NO_LINE, text));
        }
        let Some((_, obstacle)) = self.barred.iter().find(|(lines, _)| lines.contains(&line))
        else {
            return Ok(());
        };
        let advice = match self.at_or_before(line) {
            Some(earlier) => format!("resume at line {earlier}"),
            None => "put the tool and the origin where the job began, and send it all".into(),
        };
        let cause = obstacle.describe();
        let text = format!("the job cannot be resumed here, since {cause}; {advice}");
        Err(ProgramError::new(line, text))
    }

    fn bar(&mut self, first: u64, last: u64, obstacle: Obstacle) {
        match self.barred.last_mut() {
            Some((lines, old)) if *old == obstacle && lines.end() + 1 >= first => {
                *lines = first.min(*lines.start())..=last;
            }
            _ => self.barred.push((first..=last, obstacle)),
        }
    }
}

pub(super) struct PointFinder<'a> {
    outline: &'a Outline,
    tracker: Tracker,
    points: ResumePoints,
    /// For each axis that is used and not known, the first line at whose start that was so.
    unknown_since: [Option<u64>; AXIS_COUNT],
}

impl<'a> PointFinder<'a> {
    pub(super) fn new(outline: &'a Outline, tracker: Tracker) -> Self {
        Self {
            outline,
            tracker,
            points: ResumePoints::default(),
            unknown_since: [None; AXIS_COUNT],
        }
    }

    /// As it is at the start of the next line.
    pub(super) fn tracker(&self) -> &Tracker {
        &self.tracker
    }

    pub(super) fn finish(self) -> ResumePoints {
        self.points
    }

    pub(super) fn follow(&mut self, block: &Block) {
        // The comments and the empty lines before a block go with it.
        let first = self.points.last_line + 1;
        self.points.last_line = block.line;
        self.note_unknown_axes(first);
        if let Some(obstacle) = self.obstacle() {
            self.points.bar(first, block.line, obstacle);
        }

        self.tracker.follow(block);
        for axis in 0..AXIS_COUNT {
            if let Some(since) = self.unknown_since[axis]
                && self.relies_on(axis)
            {
                self.points.bar(since, block.line, Obstacle::UnknownPlace);
            }
        }
        if self.is_turning_point(block.line) {
            self.points.turning_points.push(block.line);
        }
    }

    fn note_unknown_axes(&mut self, line: u64) {
        let is_parked = matches!(self.tracker.unknown_height, UnknownHeight::Parked(_));
        for (axis, since) in self.unknown_since.iter_mut().enumerate() {
            let is_known =
                self.tracker.state().position[axis].is_some() || (axis == Z && is_parked);
            if is_known || !self.outline.is_used[axis] {
                *since = None;
            } else {
                since.get_or_insert(line);
            }
        }
    }

    /// What bars the next line, whatever that does.
    fn obstacle(&self) -> Option<Obstacle> {
        let tracker = &self.tracker;
        let state = tracker.state();
        if let Some(line) = tracker.lost_at {
            return Some(Obstacle::After(line));
        }
        let is_plain_cycle = state.distance == DistanceMode::Absolute
            && state.plane == Plane::Xy
            && tracker.cycle_level.is_some();
        if state.cycle.is_some() && !is_plain_cycle {
            return Some(Obstacle::InCycle);
        }

        let is_clear = self.outline.is_clear_at_top(tracker.frame);
        let Some(z) = state.position[Z] else {
            let has_to_cross = state.position.iter().any(Option::is_some);
            return match tracker.unknown_height {
                UnknownHeight::Lost => Some(Obstacle::UnknownPlace),
                UnknownHeight::Untouched if has_to_cross && !self.outline.is_used[Z] => {
                    (!is_clear).then_some(Obstacle::NoSafeHeight)
                }
                _ => None,
            };
        };
        let Some(top) = self.outline.top(tracker.frame).filter(|_| is_clear) else {
            return Some(Obstacle::NoSafeHeight);
        };
        let is_astray = self.unknown_since.iter().any(Option::is_some);
        (is_astray && z < top - SAME_HEIGHT).then_some(Obstacle::UnknownPlace)
    }

    /// Whether what the last line did depends on where an axis was.
    fn relies_on(&self, axis: usize) -> bool {
        let tracker = &self.tracker;
        let words = tracker.interpreter.words();
        let takes_place = words.has('G', &[92.0]) || words.has('L', &[20.0]);
        let sets_origin_here = tracker.sets_origin() && takes_place;
        let is_named = words.get(AXIS_LETTERS[axis]).is_some();
        let starts_there = tracker.moves().any(|made| {
            let is_relative = made.step[axis].is_some_and(|step| step != 0.0);
            made.from[axis].is_none() && (is_relative || made.rate != Rate::Rapid)
        });
        starts_there || tracker.needed_its_start || (sets_origin_here && is_named)
    }

    fn is_turning_point(&self, line: u64) -> bool {
        let tracker = &self.tracker;
        let mut actions = tracker.interpreter.actions().iter();
        let may_change_tool = actions.any(|it| matches!(it, Action::ChangeTool(_) | Action::Pause));
        let is_lost = tracker.lost_at == Some(line);
        may_change_tool || is_lost || tracker.sets_origin() || tracker.sets_tool_length()
    }
}

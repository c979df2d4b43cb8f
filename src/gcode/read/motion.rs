//! The move that a line's axis words make.

use super::arc::{Arc, ArcForm, Direction, centre_from_radius, sweep};
use super::axes::{AXIS_COUNT, AXIS_LETTERS, Coordinates};
use super::block::Block;
use super::interpreter::Interpreter;
use super::moves::{Action, Move, Rate, Route};
use super::state::{DistanceMode, FeedMode, Motion};
use super::unfollowed::Unfollowed;
use crate::gcode::Dialect;
use crate::geometry::DVec2;

/// The letters of an arc's centre along X, Y and Z.
const CENTRE_LETTERS: [char; 3] = ['I', 'J', 'K'];
const ARC_LETTERS: [char; 4] = ['I', 'J', 'K', 'R'];

impl Move {
    /// Makes an axis end at a place in the frame.
    pub(super) fn send(&mut self, axis: usize, end: Option<f64>) {
        self.to[axis] = end;
        self.step[axis] = end.zip(self.from[axis]).map(|(end, start)| end - start);
    }
}

impl Interpreter {
    /// Makes the line's move, if it has one, in the current motion mode.
    pub(super) fn move_tool(&mut self, block: &Block) -> Result<(), Unfollowed> {
        let has_end = block.has_any(&AXIS_LETTERS);
        let given = block.axes(self.state.unit());
        match self.state.motion {
            Motion::Arc(direction) if has_end || block.has_any(&ARC_LETTERS) => {
                let mut made = self.straight_move(&given, self.rate());
                // Even if its route is not known, its end is.
                self.state.position = made.to;
                made.route = Route::Arc(self.arc(block, &made, direction)?);
                self.make(made);
            }
            _ if !has_end => {}
            Motion::Probe => self.probe(&given),
            _ => {
                let made = self.straight_move(&given, self.rate());
                self.make(made);
                if let Some(letter) = ARC_LETTERS.into_iter().find(|&letter| block.has(letter)) {
                    return Err(Unfollowed::ArcWordOnLine(letter));
                }
            }
        }
        Ok(())
    }

    pub(super) fn make(&mut self, made: Move) {
        self.state.position = made.to;
        self.actions.push(Action::Move(made));
    }

    /// A move that goes nowhere yet.
    pub(super) fn standstill(&self, rate: Rate) -> Move {
        Move {
            from: self.state.position,
            to: self.state.position,
            step: [Some(0.0); AXIS_COUNT],
            route: Route::Straight,
            rate,
        }
    }

    /// The move that the `given` axis words ask for.
    pub(super) fn straight_move(&self, given: &Coordinates, rate: Rate) -> Move {
        let mut made = self.standstill(rate);
        for (axis, value) in given.iter().enumerate() {
            let Some(value) = *value else {
                continue;
            };
            if self.state.distance == DistanceMode::Absolute {
                made.send(axis, Some(value + self.state.offsets.origin(axis)));
            } else {
                made.to[axis] = made.from[axis].map(|start| start + value);
                made.step[axis] = Some(value);
            }
        }
        made
    }

    fn rate(&self) -> Rate {
        match self.state.motion {
            Motion::Rapid => Rate::Rapid,
            _ => self.feed_rate(),
        }
    }

    pub(super) fn feed_rate(&self) -> Rate {
        let feed = self.state.feed;
        match self.state.feed_mode {
            FeedMode::PerMinute => Rate::PerMinute(feed),
            FeedMode::InverseTime => Rate::InverseTime(feed),
            FeedMode::PerRevolution => {
                Rate::PerMinute(feed * self.state.spindle.speed.unwrap_or(0.0))
            }
        }
    }

    fn probe(&mut self, given: &Coordinates) {
        let made = self.straight_move(given, self.feed_rate());
        for (axis, coordinate) in self.state.position.iter_mut().enumerate() {
            coordinate.take_if(|_| made.moves(axis));
        }
        self.actions.push(Action::Probe(made));
    }

    /// G53.
    pub(super) fn move_on_machine(&mut self, block: &Block) {
        if !block.has_any(&AXIS_LETTERS) {
            return;
        }
        // On a Fanuc it is rapid in any mode.
        let mut made = match self.dialect {
            Dialect::Fanuc => self.standstill(Rate::Rapid),
            _ => self.standstill(self.rate()),
        };
        for (axis, value) in block.axes(self.state.unit()).into_iter().enumerate() {
            if let Some(value) = value {
                made.send(axis, self.state.offsets.machine_to_frame(axis, value));
            }
        }
        self.make(made);
    }

    /// The `given` axes go to a place that only the controller knows, or all if none is given.
    ///
    /// They go by way of the point that is given, except on Marlin.
    pub(super) fn go_home(&mut self, given: &Coordinates) {
        let via = self.straight_move(given, Rate::Rapid);
        if self.dialect != Dialect::Marlin && (0..AXIS_COUNT).any(|axis| via.moves(axis)) {
            self.make(via);
        }

        let is_for_all = given.iter().all(Option::is_none);
        let mut home = self.standstill(Rate::Rapid);
        for (axis, value) in given.iter().enumerate() {
            // A machine is taken to have X, Y and Z, and any axis that has been moved.
            let exists = axis < CENTRE_LETTERS.len() || home.from[axis].is_some();
            if value.is_some() || (is_for_all && exists) {
                home.send(axis, None);
            }
        }
        self.make(home);
    }

    /// The arc that joins the ends of a move.
    fn arc(&self, block: &Block, made: &Move, direction: Direction) -> Result<Arc, Unfollowed> {
        let plane = self.state.plane;
        let [first, second] = plane.axes();
        let in_plane = |place: &Coordinates| Some(DVec2::new(place[first]?, place[second]?));
        let (start, end) = (in_plane(&made.from).zip(in_plane(&made.to)))
            .ok_or(Unfollowed::ArcFromUnknownPlace)?;

        let (centre, form) = if let Some(radius) = block.get('R') {
            let radius = radius * self.state.unit();
            let centre = centre_from_radius([start, end], radius, direction);
            let centre = centre.ok_or(Unfollowed::CircleByRadius)?;
            (centre, ArcForm::Radius(radius.abs()))
        } else if block.has_any(&[AXIS_LETTERS[first], AXIS_LETTERS[second]]) {
            (self.centre(block, start)?, ArcForm::Centre)
        } else {
            (self.centre(block, start)?, ArcForm::CentreAlone)
        };

        let turns = match block.whole('P')? {
            None => 1.0,
            // Marlin counts the whole turns that are added.
            Some(added) if self.dialect == Dialect::Marlin => f64::from(added) + 1.0,
            Some(0) => return Err(Unfollowed::BadWord('P', "the number of turns")),
            Some(turns) => f64::from(turns),
        };
        Ok(Arc {
            plane,
            start,
            end,
            centre,
            sweep: sweep([start, end], centre, direction, turns, self.dialect),
            form,
        })
    }

    /// The centre that the line's I, J and K words give.
    fn centre(&self, block: &Block, start: DVec2) -> Result<DVec2, Unfollowed> {
        let axes = self.state.plane.axes();
        let words = axes.map(|axis| block.get(CENTRE_LETTERS[axis]));
        let offset = self.state.unit() * DVec2::from(words.map(Option::unwrap_or_default));
        match (self.state.arc_centres, words) {
            (DistanceMode::Absolute, [Some(_), Some(_)]) => {
                Ok(offset + DVec2::from(axes.map(|axis| self.state.offsets.origin(axis))))
            }
            (DistanceMode::Absolute, _) | (_, [None, None]) => Err(Unfollowed::ArcWithoutCentre),
            (DistanceMode::Incremental, _) => Ok(start + offset),
        }
    }
}

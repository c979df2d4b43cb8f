//! How far a program goes along each axis, in millimetres and degrees.
//!
//! A survey sums up what the [`Interpreter`] gives. It goes on after a line that cannot be
//! followed, and says so in [`Survey::lost`].

use super::axes::{AXES, Coordinates, Extents, Z};
use super::interpreter::Interpreter;
use super::moves::{Action, Move, Route};
use super::state::DistanceMode;
use super::words::Words;
use crate::gcode::{Dialect, Units};

pub(crate) struct Survey {
    interpreter: Interpreter,
    pub(crate) extents: Extents,
    /// Whether any line so far did what cannot be followed, so that the extents may be wrong.
    pub(crate) lost: bool,
}

impl Survey {
    /// `units` hold until the program states its own.
    pub(crate) fn new(dialect: Dialect, units: Units) -> Self {
        Self {
            interpreter: Interpreter::new(dialect, units),
            extents: [None; 4],
            lost: false,
        }
    }

    /// It has the last line's actions, and the state after them.
    pub(crate) fn interpreter(&self) -> &Interpreter {
        &self.interpreter
    }

    /// Puts the tool at a height over the origin. With `None`, its position is not known.
    pub(crate) fn start_at(&mut self, z: Option<f64>) {
        for axis in 0..AXES.len() {
            let coordinate = z.map(|z| if axis == Z { z } else { 0.0 });
            self.interpreter.place(axis, coordinate);
        }
    }

    pub(crate) fn position(&self) -> Coordinates {
        self.interpreter.state().position
    }

    /// Forgets the extents so far, follows one line, and gives the lowest Z that it moves to.
    ///
    /// That is infinite if Z does not move, and `None` if the line cannot be followed.
    pub(crate) fn lowest(&mut self, code: &str) -> Option<f64> {
        self.extents = [None; 4];
        self.lost = false;
        self.step(code, &Words::new(code));
        if self.lost {
            self.start_at(None);
            return None;
        }
        Some(self.extents[Z].map_or(f64::INFINITY, |[low, _]| low))
    }

    /// Follows one line, whose words are `words`.
    pub(crate) fn step(&mut self, code: &str, words: &Words) {
        self.lost |= self.interpreter.follow_words(code, words).is_err();
        for index in 0..self.interpreter.actions().len() {
            match self.interpreter.actions()[index] {
                Action::Move(made) => self.take_in(&made, words),
                Action::NewFrame(_) => self.lost |= self.extents.iter().any(Option::is_some),
                _ => {}
            }
        }
    }

    /// Widens the extents of the axes that move, or that the line names.
    fn take_in(&mut self, made: &Move, words: &Words) {
        for (axis, letter) in AXES.into_iter().enumerate() {
            if !made.moves(axis) && words.get(letter).is_none() {
                continue;
            }
            // The extents of a program under G91 hold its start.
            if let Some(start) = made.from[axis]
                && self.interpreter.state().distance == DistanceMode::Incremental
                && made.to[axis].is_some()
            {
                self.extend(axis, [start; 2]);
            }
            match (made.to[axis], made.step[axis]) {
                (Some(end), _) if made.route == Route::Straight => self.extend(axis, [end; 2]),
                (Some(end), _) => self.extend(axis, made.extent(axis).unwrap_or([end; 2])),
                // A step from an unknown place is measured from 0, which shows its size at least.
                (None, Some(step)) if step != 0.0 => {
                    self.lost = true;
                    self.extend(axis, [step.min(0.0), step.max(0.0)]);
                    self.interpreter.place(axis, Some(step));
                }
                (None, _) => {}
            }
        }
    }

    fn extend(&mut self, axis: usize, [low, high]: [f64; 2]) {
        let [old_low, old_high] = self.extents[axis].unwrap_or([low, high]);
        self.extents[axis] = Some([old_low.min(low), old_high.max(high)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gcode::read::{X, Y};

    fn follow(program: &str) -> Survey {
        let mut survey = Survey::new(Dialect::Grbl, Units::Millimetres);
        for code in program.lines() {
            survey.step(code, &Words::new(code));
        }
        survey
    }

    #[test]
    fn only_the_axes_that_are_named_have_extents() {
        let survey = follow("G0 X1 Y0\nG91 G1 X3 Y4 F10");
        assert_eq!(survey.extents[X], Some([1.0, 4.0]));
        assert_eq!(survey.extents[Z], None);
    }

    #[test]
    fn an_arc_goes_beyond_its_ends() {
        let survey = follow("G0 X0 Y0 Z0\nG2 Z-3 I1 F60");
        assert_eq!(survey.extents[Y], Some([-1.0, 1.0]));
    }

    #[test]
    fn the_extents_are_in_one_frame_while_the_origin_is_known() {
        let shifted = follow("G0 X1\nG92 X0\nX2");
        assert_eq!(shifted.extents[X], Some([1.0, 3.0]));
        assert!(!shifted.lost);
        assert!(follow("G0 X1\nG55").lost);
        assert!(!follow("G55\nG92 X0\nG0 X1").lost);
    }
}

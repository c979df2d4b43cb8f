//! Reading a program as the moves of a hot wire, whose ends two towers hold.

use super::axes::{AXIS_LETTERS, Coordinates, is_rotary};
use super::interpreter::Interpreter;
use super::moves::{Action, Move, Route};
use super::state::DistanceMode;
use crate::diagnostic::{Message, Remedy};
use crate::gcode::{Dialect, Units};
use crate::geometry::DVec2;

/// How the comment starts by which a program says that it is for a hot wire.
const COMMENT: &str = "(hot wire ";
/// How far the chords of an arc may be from it, in millimetres.
const CHORD_TOLERANCE: f64 = 1e-3;
/// It bounds the work of a line. A whole circle of 2 m radius needs fewer.
const MOST_CHORDS: f64 = 4096.0;
/// Far beyond any machine, in millimetres.
const FARTHEST: f64 = 1e7;

/// Where the wire is at the first tower and at the second.
pub(crate) type Wire = [DVec2; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Towers {
    /// The letters of the first tower's x and y, and of the second's.
    pub(crate) letters: [char; 4],
    /// The z at which each holds the wire, in millimetres, if that is known. The two differ.
    pub(crate) places: Option<[f64; 2]>,
}

impl Towers {
    /// Those that `post-gcode` names in the opening of a program, in the units then in force.
    pub(crate) fn named_in(opening: &str) -> Option<Self> {
        let before = &opening[..opening.find(COMMENT)?];
        let (comment, _) = opening[before.len() + COMMENT.len()..].split_once(')')?;
        let [letters, "towers", first, second] = comment.split(' ').collect::<Vec<_>>()[..] else {
            return None;
        };

        let mut interpreter = Interpreter::new(Dialect::LinuxCnc, Units::Millimetres);
        for line in before.lines() {
            _ = interpreter.follow(line.as_bytes());
        }
        let unit = interpreter.state().unit();
        let places = [first.parse::<f64>().ok()?, second.parse().ok()?].map(|z| unit * z);
        Some(Self {
            letters: Self::parse_letters(letters)?,
            places: Some(Self::parse_places(&places)?),
        })
    }

    /// Four different axes.
    pub(crate) fn parse_letters(text: &str) -> Option<[char; 4]> {
        let letters: Vec<char> = text.to_ascii_uppercase().chars().collect();
        let is_new_axis = |at: usize| {
            AXIS_LETTERS.contains(&letters[at]) && !letters[..at].contains(&letters[at])
        };
        let is_good = (0..letters.len()).all(is_new_axis);
        letters.try_into().ok().filter(|_| is_good)
    }

    /// Two different z.
    pub(crate) fn parse_places(numbers: &[f64]) -> Option<[f64; 2]> {
        let places: [f64; 2] = numbers.try_into().ok()?;
        let is_near = places.iter().all(|z| z.abs() < FARTHEST);
        (is_near && (places[0] - places[1]).abs() > FARTHEST.recip()).then_some(places)
    }
}

pub(crate) struct WireReader {
    pub(crate) interpreter: Interpreter,
    letters: [char; 4],
    /// The places of those in [`Coordinates`].
    axes: [usize; 4],
    pub(crate) has_moved: bool,
    /// Whether the program moves by increments from the start, which is then put at 0.
    pub(crate) has_assumed_start: bool,
}

impl WireReader {
    pub(crate) fn new(letters: [char; 4], dialect: Dialect, units: Units) -> Self {
        let axis = |letter| AXIS_LETTERS.iter().position(|&other| other == letter);
        Self {
            interpreter: Interpreter::new(dialect, units),
            letters,
            axes: letters.map(|letter| axis(letter).unwrap_or_default()),
            has_moved: false,
            has_assumed_start: false,
        }
    }

    /// Takes a line. If that fails, the interpreter still has the actions that could be followed.
    pub(crate) fn follow(&mut self, line: &[u8]) -> Result<(), Message> {
        if !self.has_moved {
            self.assume_start_if_needed(line);
        }
        self.interpreter.follow(line)?;
        for action in self.interpreter.actions() {
            if let Action::Move(made) = action {
                self.has_moved = true;
                self.check(made)?;
            }
        }
        Ok(())
    }

    fn assume_start_if_needed(&mut self, line: &[u8]) {
        let mut trial = self.interpreter.clone();
        _ = trial.follow(line);
        let is_unplaced = self.wire(&self.interpreter.state().position).is_none();
        if is_unplaced && trial.state().distance == DistanceMode::Incremental {
            self.has_assumed_start = true;
            for axis in self.axes {
                self.interpreter.place(axis, Some(0.0));
            }
        }
    }

    fn check(&self, made: &Move) -> Result<(), Message> {
        let is_foreign = |axis: &usize| {
            !self.axes.contains(axis) && self.interpreter.words().get(AXIS_LETTERS[*axis]).is_some()
        };
        if let Some(axis) = (0..AXIS_LETTERS.len()).find(is_foreign) {
            let cause = format!(
                "this line moves {}, and the wire's axes are taken to be {}",
                AXIS_LETTERS[axis],
                String::from_iter(self.letters)
            );
            return Err(Message::new(cause, Remedy::NameWireAxes));
        }
        if !self.is_near(made) {
            return Err("this move is far beyond any machine; check its numbers".into());
        }
        Ok(())
    }

    fn is_near(&self, made: &Move) -> bool {
        let mut ends = self.extents(made).into_iter().flatten().flatten();
        ends.all(|end| end.abs() < FARTHEST)
    }

    /// The least and the greatest coordinate that each of the four axes is known to reach.
    pub(crate) fn extents(&self, made: &Move) -> [Option<[f64; 2]>; 4] {
        (self.axes).map(|axis| Some(made.extent(axis)?.map(|end| self.scale(axis) * end)))
    }

    /// The wire's positions on a move, between which it goes straight. There is only one if the
    /// start is not known, and none if the end is not.
    pub(crate) fn way(&self, made: &Move) -> Vec<Wire> {
        if !self.is_near(made) || self.wire(&made.to).is_none() {
            return Vec::new();
        }
        let chords = match made.route {
            Route::Straight => 1,
            Route::Arc(arc) => arc.chord_count(CHORD_TOLERANCE).clamp(1.0, MOST_CHORDS) as u32,
        };
        let shares = (0..=chords).map(|chord| f64::from(chord) / f64::from(chords));
        shares.filter_map(|t| self.wire(&made.at(t))).collect()
    }

    fn wire(&self, position: &Coordinates) -> Option<Wire> {
        let [x, y, u, v] = (self.axes).map(|axis| Some(self.scale(axis) * position[axis]?));
        Some([DVec2::new(x?, y?), DVec2::new(u?, v?)])
    }

    /// The interpreter takes A, B and C for degrees. Here they are lengths like the others.
    fn scale(&self, axis: usize) -> f64 {
        if is_rotary(axis) {
            self.interpreter.state().unit()
        } else {
            1.0
        }
    }
}

/// The point at `z` of a wire whose towers are at `places`.
pub(crate) fn wire_at(wire: Wire, places: [f64; 2], z: f64) -> DVec2 {
    wire[0].lerp(wire[1], (z - places[0]) / (places[1] - places[0]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_way(letters: &str, program: &str) -> Result<Vec<Wire>, Message> {
        let letters = Towers::parse_letters(letters).unwrap();
        let mut reader = WireReader::new(letters, Dialect::Grbl, Units::Millimetres);
        for line in program.lines() {
            reader.follow(line.as_bytes())?;
        }
        match reader.interpreter.actions() {
            [.., Action::Move(made)] => Ok(reader.way(made)),
            _ => Ok(Vec::new()),
        }
    }

    #[test]
    fn the_comment_is_in_the_programs_units() {
        let towers = Towers::named_in("G20\n(hot wire XYUZ towers -1 10)\n").unwrap();
        assert_eq!(towers.letters, ['X', 'Y', 'U', 'Z']);
        assert_eq!(towers.places, Some([-25.4, 254.0]));
        for other in [
            "XYUV towers 1 1)",
            "XYUV towers 0 inf)",
            "XYU towers 0 1)",
            "cut)",
        ] {
            assert_eq!(Towers::named_in(&format!("(hot wire {other}")), None);
        }
    }

    #[test]
    fn increments_start_from_zero() {
        let way = last_way("XYZA", "G20 G91 G1 X1 A2 F9").unwrap();
        assert_eq!(way, [[DVec2::ZERO; 2], [25.4 * DVec2::X, 50.8 * DVec2::Y]]);
    }

    #[test]
    fn an_axis_that_is_not_the_wires_is_an_error() {
        assert!(last_way("XYUV", "G0 X0 Y0 U0 Z0").is_err());
    }
}

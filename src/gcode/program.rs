//! The text of a program: preamble, each path in passes with a retract after it, and the end.

use std::io::{self, Write};

use super::moves::{self, Move};
use super::precision::Precision;
use super::{Contour, Dialect, Machining, Units, order};
use crate::fault::brief;
use crate::geometry::{Bounds, DVec3, Path};

/// How far above the work the tool travels by default, in millimetres.
const CLEARANCE: f64 = 5.0;
/// The seconds that a spindle gets to come up to speed by default. Grbl does not wait by itself.
const SPIN_UP: f64 = 2.0;
/// More passes than this is a slip of the decimal point.
const MOST_PASSES: f64 = 10_000.0;
/// The characters of a path's name that fit in a comment on every controller.
const LONGEST_NAME: usize = 40;

/// A job that has passed every check, so that only the output can fail from here on.
pub(crate) struct Program<'a> {
    contours: &'a [Contour<'a>],
    machining: &'a Machining,
    precision: Precision,
    /// How far below the path each pass runs.
    depths: Vec<f64>,
    safe_z: f64,
}

impl<'a> Program<'a> {
    /// The error says what is wrong with the job as a whole, and what to do.
    pub(crate) fn new(contours: &'a [Contour<'a>], machining: &'a Machining) -> Result<Self, String> {
        let bounds = Bounds::around(contours.iter().map(|contour| contour.path.bounds()));
        let depth = machining.depth.unwrap_or(0.0);
        let safe_z = machining.safe_z.unwrap_or(bounds.max.z.max(0.0) + CLEARANCE * machining.units.millimetre());
        let precision = Precision::new(machining, bounds.magnitude().max(safe_z.abs()).max(depth - bounds.min.z))?;
        if precision.round(safe_z) <= precision.round(bounds.max.z) {
            return Err(format!(
                "--safe-z {} is not above the work, which reaches z = {}; raise it",
                brief(safe_z),
                brief(bounds.max.z)
            ));
        }
        let step = machining.step_down.unwrap_or(depth);
        let passes = ((depth - 0.5 * precision.unit()) / step).ceil().max(1.0);
        if passes > MOST_PASSES {
            return Err(format!(
                "the depth would take {} passes, and {MOST_PASSES} is the limit; raise --step-down",
                brief(passes)
            ));
        }
        let depths = (1..passes as u32).map(|pass| f64::from(pass) * step).chain([depth]).collect();
        Ok(Self { contours, machining, precision, depths, safe_z })
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (machining, show) = (self.machining, |value: f64| self.precision.show(value));
        // Work offsets and tool length are left as the operator set them.
        writeln!(out, "G17 {} G40 G80 G90 G91.1 G94", if machining.units == Units::Inches { "G20" } else { "G21" })?;
        if machining.dialect == Dialect::LinuxCnc {
            writeln!(out, "G64 P{} Q0", show(self.precision.blend))?;
        }
        writeln!(out, "G0 Z{}", show(self.safe_z))?;
        if let Some(speed) = machining.spindle {
            writeln!(out, "M3 S{}", show(speed))?;
            match machining.dwell.unwrap_or(SPIN_UP) {
                0.0 => {}
                seconds => writeln!(out, "G4 P{}", show(seconds))?,
            }
        }
        let paths: Vec<&Path> = self.contours.iter().map(|contour| contour.path).collect();
        for number in order::inner_first(&paths, self.precision.tolerance) {
            self.cut(&self.contours[number], out)?;
        }
        writeln!(out, "M5\nM2")
    }

    /// Cuts one path, from the safe height and back to it. An open path starts each pass at its start, so that every
    /// pass cuts the same way.
    fn cut(&self, contour: &Contour, out: &mut impl Write) -> io::Result<()> {
        let precision = &self.precision;
        let moves = moves::moves(contour, precision);
        let start = contour.path.nodes[0].point;
        let plunge = self.machining.plunge.unwrap_or(contour.feeds[0]);
        writeln!(out, "(path {})", inert(contour.name))?;
        for (pass, depth) in self.depths.iter().enumerate() {
            let place = |point: DVec3| point.with_z(point.z - depth).map(|value| precision.round(value));
            let (mut at, mut feed) = (place(start), plunge);
            if pass == 0 || !contour.path.is_closed() {
                writeln!(out, "G0 X{} Y{}", at.x, at.y)?;
            }
            writeln!(out, "G1 Z{} F{}", at.z, precision.show(feed))?;
            for Move { to, turn, feed: wanted } in &moves {
                let to = place(*to);
                if to == at {
                    continue;
                }
                let code = turn.as_ref().map_or(1, |turn| if turn.clockwise { 2 } else { 3 });
                write!(out, "G{code} X{} Y{}", to.x, to.y)?;
                if to.z != at.z {
                    write!(out, " Z{}", to.z)?;
                }
                if let Some(turn) = turn {
                    write!(out, " I{} J{}", turn.centre.x, turn.centre.y)?;
                }
                if *wanted != feed {
                    write!(out, " F{}", precision.show(*wanted))?;
                }
                writeln!(out)?;
                (at, feed) = (to, *wanted);
            }
            if pass + 1 == self.depths.len() || !contour.path.is_closed() {
                writeln!(out, "G0 Z{}", precision.show(self.safe_z))?;
            }
        }
        Ok(())
    }
}

/// A name as text that no controller acts on, given the fixed word before it in the comment. Brackets would end the
/// comment, `?!~` and bytes beyond ASCII are real-time commands to Grbl, and FluidNC heeds "MSG" anywhere.
fn inert(name: &str) -> String {
    let plain = |letter: char| if letter.is_ascii_alphanumeric() || " -._".contains(letter) { letter } else { '_' };
    let mut text = String::new();
    for letter in name.chars().map(plain).take(LONGEST_NAME) {
        if letter.eq_ignore_ascii_case(&'g') && text.to_ascii_lowercase().ends_with("ms") {
            text.push('_');
        }
        text.push(letter);
    }
    text
}

//! The interpreter's moves as text, for comparing it with another interpreter.

use std::error::Error;
use std::io::{Read, Write};

use super::axes::AXIS_COUNT;
use super::{Action, Interpreter, Move, ProgramLines, Rate, Route, Unfollowed};
use crate::gcode::{Dialect, Units};

/// Follows a program as LinuxCNC would from its origin with tools of no size, and counts its moves.
///
/// With `out`, each move is written as a line: its source line, `rapid`, `feed` or `probe`, and the
/// nine axes at its end. An arc adds its plane, its centre and its sweep. An unknown axis is `nan`.
///
/// It serves scripts/conformance_programs.py and scripts/bench, and may change at any time.
#[doc(hidden)]
pub fn trace_program(
    program: impl Read,
    mut out: Option<&mut dyn Write>,
) -> Result<u64, Box<dyn Error>> {
    let mut interpreter = Interpreter::new(Dialect::LinuxCnc, Units::Millimetres);
    (0..AXIS_COUNT).for_each(|axis| interpreter.place(axis, Some(0.0)));
    let mut lines = ProgramLines::new(program);
    let mut count = 0;
    while let Some((line, text)) = lines.next().map_err(|error| error.to_string())? {
        match interpreter.follow(text) {
            Ok(_) | Err(Unfollowed::CutterCompensation) => {}
            Err(reason) => return Err(format!("line {line}: {reason}").into()),
        }
        for action in interpreter.actions() {
            let (kind, made) = match action {
                Action::Move(made) if made.rate == Rate::Rapid => ("rapid", made),
                Action::Move(made) => ("feed", made),
                Action::Probe(made) => ("probe", made),
                Action::End => return Ok(count),
                _ => continue,
            };
            count += 1;
            if let Some(out) = &mut out {
                writeln!(out, "{line} {kind}{}", describe(made))?;
            }
        }
    }
    Ok(count)
}

fn describe(made: &Move) -> String {
    let mut text = String::new();
    for coordinate in made.to {
        text += &format!(" {}", coordinate.unwrap_or(f64::NAN));
    }
    if let Route::Arc(arc) = made.route {
        let [first, second] = arc.centre.to_array();
        text += &format!(" {:?} {first} {second} {}", arc.plane, arc.sweep);
    }
    text
}

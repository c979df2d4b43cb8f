//! Following a document as a program, and what holds of the whole of it.

use crate::diagnostic::Message;
use crate::formats::Document;
use crate::gcode::read::{
    A, AXES, AXIS_COUNT, AXIS_LETTERS, Action, Coordinates, Interpreter, LinesError, Move,
    ProgramLines, Rate, Z, guess_dialect,
};
use crate::gcode::{Dialect, Units};
use crate::stream::ReadError;

pub(super) struct Program {
    dialect: Dialect,
    /// The axes whose place is never given. They start at 0.
    is_assumed: [bool; AXES.len()],
    /// The first line at which A is not 0.
    pub(super) first_turn: Option<u64>,
    /// Whether it has a power and never feeds along Z.
    pub(super) is_for_laser: bool,
    /// The first line that cuts after the program's end.
    pub(super) cut_after_end: Option<u64>,
}

impl Program {
    pub(super) fn new(document: &Document) -> Result<Self, ReadError> {
        // With every axis at 0 to begin with, this pass can follow whatever the next one can.
        let mut program = Self {
            dialect: guess_dialect(&document.bytes),
            is_assumed: [true; AXES.len()],
            first_turn: None,
            is_for_laser: false,
            cut_after_end: None,
        };
        let mut is_assumed = program.is_assumed;
        let mut first_turn = None;
        let mut has_power = false;
        let mut feeds_along_z = false;
        let mut unaided = Interpreter::new(program.dialect, Units::Millimetres);

        program.cut_after_end = program.follow(document, |line, _, interpreter| {
            let state = interpreter.state();
            has_power |= state.spindle.direction.is_some() && state.spindle.speed > Some(0.0);
            feeds_along_z |=
                moves(interpreter).any(|made| made.rate != Rate::Rapid && made.moves(Z));
            if state.position[A].is_some_and(|degrees| degrees != 0.0) {
                first_turn.get_or_insert(line);
            }
            // Its errors are those of unknown places, which the next pass reports.
            let _ = unaided.follow_words(interpreter.code(), interpreter.words());
            for (is_assumed, coordinate) in is_assumed.iter_mut().zip(unaided.state().position) {
                *is_assumed &= coordinate.is_none();
            }
            Ok(())
        })?;

        is_assumed[A] |= first_turn.is_none();
        program.is_assumed = is_assumed;
        program.first_turn = first_turn;
        program.is_for_laser = has_power && !feeds_along_z;
        Ok(program)
    }

    /// Gives `take` each line up to the program's end: its number, its text, and the interpreter
    /// after it. The result is the first line that cuts after that end.
    pub(super) fn follow(
        &self,
        document: &Document,
        mut take: impl FnMut(u64, &[u8], &Interpreter) -> Result<(), Message>,
    ) -> Result<Option<u64>, ReadError> {
        let mut interpreter = Interpreter::new(self.dialect, Units::Millimetres);
        let mut lines = ProgramLines::new(&document.bytes[..]);
        let unreadable = |error: LinesError| match error {
            LinesError::TooLong(line) => document.error(line, error.to_string()),
            LinesError::Io(_) => document.error(0, error.to_string()),
        };
        while let Some((line, text)) = lines.next().map_err(unreadable)? {
            self.place_assumed_axes(&mut interpreter);
            let at_line = |message| document.error(line, message);
            follow_line(&mut interpreter, text).map_err(at_line)?;
            take(line, text, &interpreter).map_err(at_line)?;
            if interpreter.actions().last() == Some(&Action::End) {
                break;
            }
        }

        // Anything may follow the end, so a line that cannot be followed is no error there.
        while let Ok(Some((line, text))) = lines.next() {
            let is_followed = interpreter.follow(text).is_ok();
            if is_followed && moves(&interpreter).any(|made| made.rate != Rate::Rapid) {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    fn place_assumed_axes(&self, interpreter: &mut Interpreter) {
        for (axis, is_assumed) in self.is_assumed.into_iter().enumerate() {
            if is_assumed && interpreter.state().position[axis].is_none() {
                interpreter.place(axis, Some(0.0));
            }
        }
    }
}

/// Fails if the line cannot be followed, or if its moves cannot be paths.
fn follow_line(interpreter: &mut Interpreter, text: &[u8]) -> Result<(), Message> {
    interpreter.follow(text)?;
    for made in moves(interpreter) {
        if interpreter.code().starts_with('/') {
            let text = "this move is made only if the machine's block delete is off; take out the \
                        / or the line";
            return Err(text.into());
        }
        let leaves_zero = |&axis: &usize| made.to[axis].or(made.step[axis]).unwrap_or(0.0) != 0.0;
        if let Some(axis) = (AXES.len()..AXIS_COUNT).find(leaves_zero) {
            let letter = AXIS_LETTERS[axis];
            return Err(format!(
                "this moves {letter}, which a path has no place for; post the program for X, Y, Z \
                 and A"
            )
            .into());
        }
    }
    Ok(())
}

/// The moves of the last line.
pub(super) fn moves(interpreter: &Interpreter) -> impl Iterator<Item = &Move> {
    let actions = interpreter.actions().iter();
    actions.filter_map(|action| match action {
        Action::Move(made) => Some(made),
        _ => None,
    })
}

/// Whether X, Y, Z and A are all known.
pub(super) fn is_known(position: &Coordinates) -> bool {
    position[..AXES.len()].iter().all(Option::is_some)
}

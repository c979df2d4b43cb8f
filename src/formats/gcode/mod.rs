//! A G-code program as paths, in millimetres.
//!
//! The [`program`] is followed twice: once for what holds of all of it, and once for its paths.
//! [`spans`] gives each move its shape, and moves that join up make a [`run`]. Either the [`cuts`]
//! are taken, or the [`whole`] program. A line that cannot be followed is an error.

mod cuts;
mod program;
mod run;
mod spans;
mod whole;

use super::{Document, Figure};
use crate::diagnostic::{Message, Remedy};
use crate::geometry::Tolerance;
use crate::stream::ReadError;
use program::Program;
use spans::Shaper;

/// The tool's length of travel over a move's time, where a program gives times and not feeds.
pub(crate) const MEAN_FEED_COLUMN: &str = "mean_feed";
/// What a program says between its moves.
pub(crate) const CODES_COLUMN: &str = "codes";
/// The line of the program that a span comes from.
pub(crate) const LINE_COLUMN: &str = "line";

/// In millimetres. It is `post-gcode`'s default too.
const DEFAULT_TOLERANCE: f64 = 0.005;

/// What is taken from a program.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Cuts,
    /// Rapid moves too, and all other words in [`CODES_COLUMN`].
    Everything,
}

pub(crate) fn read(
    document: &mut Document,
    content: Content,
    tolerance: Option<Tolerance>,
    layers: &[String],
) -> Result<Vec<Figure>, ReadError> {
    let program = Program::new(document)?;
    if let Some(line) = program.cut_after_end {
        let text = "left out the cuts from here, which come after the program's end; to have them, \
                    take out the M2, M30 or % before them";
        document.warn(line, text);
    }
    let tolerance = tolerance.map_or(DEFAULT_TOLERANCE, Tolerance::get);
    let shaper = Shaper::new(program.first_turn.is_some(), tolerance);
    match content {
        Content::Cuts => cuts::read(document, &program, shaper, layers),
        Content::Everything if !layers.is_empty() => {
            let cause = "a whole program has no layers";
            Err(document
                .error(0, Message::new(cause, Remedy::TakeAllLayers))
                .into())
        }
        Content::Everything => whole::read(document, &program, shaper),
    }
}

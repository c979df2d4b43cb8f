//! Starting a program at one of its lines.
//!
//! The program is read twice. The first reading gives its [`outline`]: its safe heights, and the
//! feed at which it plunges. The second finds the [`points`] from which it can be resumed, and what
//! the [`tracker`] knows at the chosen one. From these comes the [`approach`].
//!
//! Lines that set an origin are not sent again, since most do so from where the tool then stood.
//! The controller is trusted to have the origin that it had at the chosen line.

mod approach;
mod modal;
mod outline;
mod points;
#[cfg(test)]
mod tests;
mod tracker;

pub(super) use approach::Resumption;
pub(super) use points::ResumePoints;

use super::error::{NO_LINE, ProgramError, SendError};
use super::spool::{Block, Blocks};
use crate::gcode::read::Interpreter;
use outline::Outline;
use points::PointFinder;
use tracker::Tracker;

pub(super) struct Study {
    pub(super) points: ResumePoints,
    pub(super) resumption: Option<Resumption>,
}

/// Finds where a program can be resumed, and how to do so at `line`, if one is given.
///
/// `start` is in the modes that the program starts with.
pub(super) fn study(
    blocks: &mut Blocks,
    start: Interpreter,
    is_laser: bool,
    line: Option<u64>,
) -> Result<Study, ProgramError> {
    let mut outline = Outline::new(is_laser);
    let mut tracker = Tracker::new(start.clone());
    read(blocks, |block| {
        tracker.follow(block);
        outline.note(block.line, &tracker);
    })?;

    let mut finder = PointFinder::new(&outline, Tracker::new(start));
    let mut at_line = None;
    read(blocks, |block| {
        if at_line.is_none() && line.is_some_and(|line| block.line >= line) {
            at_line = Some((block.clone(), finder.tracker().clone()));
        }
        finder.follow(block);
    })?;
    let points = finder.finish();

    let resumption = match line {
        Some(line) => {
            points.check(line)?;
            at_line.map(|(first, tracker)| Resumption::new(&first, tracker, outline))
        }
        None => None,
    };
    Ok(Study { points, resumption })
}

/// Gives each of the program's own lines to `take`.
fn read(blocks: &mut Blocks, mut take: impl FnMut(&Block)) -> Result<(), ProgramError> {
    blocks.rewind().map_err(SendError::before_start)?;
    while let Some(block) = blocks.next().map_err(SendError::before_start)? {
        if block.line != NO_LINE {
            take(&block);
        }
    }
    Ok(())
}

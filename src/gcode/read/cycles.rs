//! Drilling cycles, as the moves that they make.
//!
//! The moves are LinuxCNC's. A Fanuc's differ in how far it backs off between pecks, which is a
//! parameter there.

use super::axes::AXIS_LETTERS;
use super::block::Block;
use super::interpreter::Interpreter;
use super::moves::{Action, Rate};
use super::state::{DistanceMode, Retract};
use super::unfollowed::Unfollowed;
use super::words::Words;
use crate::gcode::Dialect;

/// After a peck, the drill comes back to this many millimetres above the floor of the hole.
const PECK_CLEARANCE: f64 = 0.254;
/// A line's moves are held in memory, so it may not have more pecks than this.
const MOST_PECKS: f64 = 20_000.0;
/// A peck that ends within this many millimetres of the bottom is the last.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cycle {
    /// G73.
    BreakChips,
    /// G81.
    Drill,
    /// G82.
    DrillAndDwell,
    /// G83.
    Peck,
    /// G74 and G84.
    Tap,
    /// G85.
    Ream,
    /// G86.
    Bore,
    /// G89.
    ReamAndDwell,
}

/// What a cycle keeps from one hole to the next. Lengths are as written, but in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct CycleWords {
    r_level: Option<f64>,
    bottom: Option<f64>,
    peck: Option<f64>,
    seconds: f64,
    /// Whether the first hole has been made.
    has_begun: bool,
    /// The tool's height before that, in the frame.
    initial_level: Option<f64>,
}

/// The heights of one hole, in the frame.
struct Hole {
    r_level: f64,
    bottom: f64,
    /// Where the tool is left.
    clear_level: Option<f64>,
    /// The depth of a peck, which is infinite in a cycle that has none.
    peck: f64,
}

impl Interpreter {
    /// Makes the holes of one line.
    pub(super) fn drill(
        &mut self,
        cycle: Cycle,
        block: &Block,
        words: &Words,
    ) -> Result<(), Unfollowed> {
        self.keep_cycle_words(block, words);
        let hole = self.hole(cycle)?;
        let repeats = block.whole('L')?.or(block.whole('K')?).unwrap_or(1);
        let pecks = (hole.r_level - hole.bottom) / hole.peck;
        if f64::from(repeats) * pecks.max(1.0) > MOST_PECKS {
            return Err(Unfollowed::CycleTooLong);
        }

        let normal = self.state.plane.normal();
        let mut across = block.axes(self.state.unit());
        across[normal] = None;
        for _ in 0..repeats {
            if self.state.position[normal].is_some_and(|height| height < hole.r_level) {
                self.move_along_hole(Some(hole.r_level), Rate::Rapid);
            }
            let to_hole = self.straight_move(&across, Rate::Rapid);
            self.make(to_hole);
            self.move_along_hole(Some(hole.r_level), Rate::Rapid);
            self.make_hole(cycle, &hole);
        }
        Ok(())
    }

    fn keep_cycle_words(&mut self, block: &Block, words: &Words) {
        let normal = self.state.plane.normal();
        let unit = self.state.unit();
        let length = |letter| block.get(letter).map(|value| value * unit);
        let seconds = block.has('P').then(|| self.dwell_seconds(words));

        let kept = &mut self.state.cycle_words;
        kept.r_level = length('R').or(kept.r_level);
        kept.bottom = length(AXIS_LETTERS[normal]).or(kept.bottom);
        kept.peck = length('Q').or(kept.peck);
        kept.seconds = seconds.unwrap_or(kept.seconds);
        if !kept.has_begun {
            kept.has_begun = true;
            kept.initial_level = self.state.position[normal];
        }
    }

    fn hole(&self, cycle: Cycle) -> Result<Hole, Unfollowed> {
        let kept = &self.state.cycle_words;
        let normal = self.state.plane.normal();
        let no_bottom = Unfollowed::BadWord(AXIS_LETTERS[normal], "the bottom, below R");
        let no_r_level = Unfollowed::BadWord('R', "the height at which the feed starts");
        let mut bottom = kept.bottom.ok_or(no_bottom.clone())?;
        let mut r_level = kept.r_level.ok_or(no_r_level)?;
        if self.state.distance == DistanceMode::Incremental {
            r_level += (kept.initial_level).ok_or(Unfollowed::CycleFromUnknownHeight)?;
            bottom += r_level;
        } else {
            r_level += self.state.offsets.origin(normal);
            bottom += self.state.offsets.origin(normal);
        }
        if bottom > r_level {
            return Err(no_bottom);
        }

        let peck = match cycle {
            Cycle::Peck | Cycle::BreakChips => (kept.peck.filter(|&peck| peck > 0.0))
                .ok_or(Unfollowed::BadWord('Q', "the depth of a peck"))?,
            _ => f64::INFINITY,
        };
        let clear_level = match self.state.retract {
            Retract::InitialLevel => kept.initial_level.map(|level| level.max(r_level)),
            Retract::RLevel => Some(r_level),
        };
        Ok(Hole {
            r_level,
            bottom,
            clear_level,
            peck,
        })
    }

    /// From the R level down, and out again.
    fn make_hole(&mut self, cycle: Cycle, hole: &Hole) {
        let feed = self.feed_rate();
        let mut floor = hole.r_level - hole.peck;
        while floor > hole.bottom + ROUNDING {
            self.move_along_hole(Some(floor), feed);
            if cycle == Cycle::Peck {
                self.move_along_hole(Some(hole.r_level), Rate::Rapid);
            }
            self.move_along_hole(Some(floor + PECK_CLEARANCE), Rate::Rapid);
            floor -= hole.peck;
        }
        self.move_along_hole(Some(hole.bottom), feed);

        let seconds = self.state.cycle_words.seconds;
        let dwells = !matches!(
            cycle,
            Cycle::Drill | Cycle::Peck | Cycle::BreakChips | Cycle::Ream
        );
        if dwells && seconds > 0.0 {
            self.actions.push(Action::Dwell(seconds));
        }
        match cycle {
            Cycle::Tap | Cycle::ReamAndDwell if self.dialect != Dialect::Fanuc => {
                self.move_along_hole(hole.clear_level, feed);
                return;
            }
            Cycle::Tap | Cycle::Ream | Cycle::ReamAndDwell => {
                self.move_along_hole(Some(hole.r_level), feed);
            }
            _ => {}
        }
        self.move_along_hole(hole.clear_level, Rate::Rapid);
    }

    fn move_along_hole(&mut self, height: Option<f64>, rate: Rate) {
        let normal = self.state.plane.normal();
        if height.is_none() || height != self.state.position[normal] {
            let mut made = self.standstill(rate);
            made.send(normal, height);
            self.make(made);
        }
    }
}

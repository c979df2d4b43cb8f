//! The modes that a line's G codes and its F word set.

use super::block::Block;
use super::codes::{GCode, GROUP_COUNT, NonModal};
use super::cycles::CycleWords;
use super::interpreter::Interpreter;
use super::offsets::WorkSystem;
use super::state::{FeedMode, ToolLength};
use super::unfollowed::Unfollowed;
use super::words::Words;
use crate::gcode::Dialect;

/// What a line's G codes leave to be done after its modes are set.
#[derive(Default)]
pub(super) struct Pending {
    pub(super) non_modal: Option<NonModal>,
    pub(super) is_on_machine: bool,
    pub(super) has_motion_code: bool,
}

impl Interpreter {
    /// Takes all of the line's G codes that are known, and fails if any is not.
    pub(super) fn set_modes(
        &mut self,
        words: &Words,
        block: &Block,
        pending: &mut Pending,
    ) -> Result<(), Unfollowed> {
        let mut outcome = Ok(());
        let mut groups = [None; GROUP_COUNT];
        for number in words.all('G') {
            let taken = GCode::new(number).and_then(|code| {
                let earlier = code.group().and_then(|group| groups[group].replace(number));
                match earlier {
                    Some(earlier) if self.conflict(earlier, number) => {
                        Err(Unfollowed::Conflict(earlier, number))
                    }
                    _ => self.set_mode(code, block, pending),
                }
            });
            outcome = outcome.and(taken);
        }
        outcome
    }

    /// Whether two codes of one group are an error. A Fanuc takes the last.
    fn conflict(&self, first: f64, second: f64) -> bool {
        first != second && self.dialect != Dialect::Fanuc
    }

    fn set_mode(
        &mut self,
        code: GCode,
        block: &Block,
        pending: &mut Pending,
    ) -> Result<(), Unfollowed> {
        let state = &mut self.state;
        match code {
            GCode::Motion(motion) => {
                state.motion = motion;
                state.cycle = None;
            }
            GCode::Cycle(cycle) => {
                if state.cycle.replace(cycle).is_none() {
                    state.cycle_words = CycleWords::default();
                }
                pending.has_motion_code = true;
            }
            GCode::CancelCycle if pending.has_motion_code => {}
            GCode::CancelCycle => state.cycle = None,
            GCode::Plane(plane) => state.plane = plane,
            GCode::Units(units) => state.units = units,
            GCode::Distance(mode) => state.distance = mode,
            GCode::ArcCentres(mode) => state.arc_centres = mode,
            GCode::Feed(mode) if mode == state.feed_mode => {}
            GCode::Feed(mode) => {
                state.feed_mode = mode;
                state.feed = 0.0;
            }
            GCode::Retract(retract) => state.retract = retract,
            GCode::WorkSystem(number) => self.select_system(WorkSystem::Standard(number)),
            GCode::ExtendedWorkSystem => {
                self.select_system(WorkSystem::Extended(block.whole('P')?.unwrap_or(1)));
            }
            GCode::ToolLengthFromTable => {
                self.set_tool_length(ToolLength::FromTable(block.whole('H')?));
            }
            GCode::ToolLengthOff => self.set_tool_length(ToolLength::Off),
            GCode::MachineCoordinates => pending.is_on_machine = true,
            GCode::NonModal(code) => pending.non_modal = Some(code),
            GCode::NoEffect => {}
        }
        Ok(())
    }

    pub(super) fn set_feed(&mut self, block: &Block) {
        let feed = block.get('F').map(|feed| feed.max(0.0));
        if self.state.feed_mode == FeedMode::InverseTime {
            self.state.feed = feed.unwrap_or(0.0);
        } else if let Some(feed) = feed {
            self.state.feed = feed * self.state.unit();
        }
    }
}

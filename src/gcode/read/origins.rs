//! The lines that move the program's origin. [`Offsets`](super::offsets::Offsets) keeps the sums.

use super::axes::{AXIS_COUNT, Z};
use super::block::Block;
use super::codes::NonModal;
use super::interpreter::Interpreter;
use super::moves::Action;
use super::offsets::WorkSystem;
use super::state::ToolLength;
use super::unfollowed::Unfollowed;

impl Interpreter {
    pub(super) fn select_system(&mut self, system: WorkSystem) {
        let origins = self.origins();
        self.state.offsets.select(system, &mut self.state.position);
        self.report_origins(origins);
    }

    /// G10, G52, G92 and G92.1.
    pub(super) fn set_origin(&mut self, code: NonModal, block: &Block) -> Result<(), Unfollowed> {
        let origins = self.origins();
        let (table, system) = match code {
            NonModal::SetTable => self.table_entry(block)?,
            _ => (0, self.state.offsets.system_in_use()),
        };
        let given = match code {
            NonModal::ClearLocalOrigin => [Some(0.0); AXIS_COUNT],
            _ => block.axes(self.state.unit()),
        };

        let offsets = &mut self.state.offsets;
        for (axis, here) in self.state.position.iter_mut().enumerate() {
            let Some(value) = given[axis] else {
                continue;
            };
            match code {
                NonModal::SetTable if table == 2 => offsets.set_origin(system, axis, value, here),
                NonModal::SetTable => offsets.set_origin_by_tool(system, axis, value, here),
                NonModal::SetPosition => offsets.set_position(axis, value, here),
                _ => offsets.set_local(axis, value, here),
            }
        }
        self.report_origins(origins);
        Ok(())
    }

    /// The L of a G10, and the system that its P names.
    fn table_entry(&self, block: &Block) -> Result<(u32, WorkSystem), Unfollowed> {
        let Some(table @ (2 | 20)) = block.whole('L')? else {
            return Err(Unfollowed::UnknownCode('G', 10.0));
        };
        if block.get('R').is_some_and(|degrees| degrees != 0.0) {
            return Err(Unfollowed::Transformation(10.0));
        }
        match block.whole('P')? {
            None | Some(0) => Ok((table, self.state.offsets.system_in_use())),
            Some(number) => Ok((table, WorkSystem::Standard(number))),
        }
    }

    /// A length that the program gives puts the tip at a height that it does not.
    pub(super) fn set_tool_length(&mut self, length: ToolLength) {
        let given = |length| match length {
            ToolLength::Given(millimetres) => millimetres,
            _ => 0.0,
        };
        if given(length) != given(self.state.tool_length) {
            self.forget(Z);
        }
        self.state.tool_length = length;
    }

    /// Also notes which axes have a position, before an offset takes that away.
    fn origins(&mut self) -> [f64; AXIS_COUNT] {
        self.note_placed_axes();
        std::array::from_fn(|axis| self.state.offsets.origin(axis))
    }

    /// Says how the origins have moved. A frame in which the tool has never been is no loss.
    fn report_origins(&mut self, before: [f64; AXIS_COUNT]) {
        let mut new_frames = self.state.offsets.take_new_frames();
        let mut has_shifted = false;
        for (axis, is_new) in new_frames.iter_mut().enumerate() {
            has_shifted |= !*is_new && self.state.offsets.origin(axis) != before[axis];
            *is_new &= self.has_been_placed[axis];
            self.has_been_placed[axis] &= !*is_new;
        }
        if new_frames.contains(&true) {
            self.actions.push(Action::NewFrame(new_frames));
        }
        if has_shifted {
            self.actions.push(Action::Shift);
        }
    }
}

//! The M, S and T words: tools, the spindle, coolant, pauses and the end.
//!
//! An M code that is not known here is taken to move nothing.

use super::arc::Direction;
use super::block::Block;
use super::interpreter::Interpreter;
use super::moves::Action;
use super::state::Coolant;
use super::unfollowed::Unfollowed;
use super::words::Words;
use crate::gcode::Dialect;

impl Interpreter {
    /// What a line does before it moves.
    pub(super) fn switch(&mut self, words: &Words, block: &Block) -> Result<(), Unfollowed> {
        if let Some(tool) = block.whole('T')? {
            self.state.selected_tool = Some(tool);
            self.actions.push(Action::SelectTool(tool));
        }
        if words.has('M', &[6.0]) {
            self.state.tool = self.state.selected_tool;
            self.actions.push(Action::ChangeTool(self.state.tool));
        }

        // The S of a dwell with no P is its time.
        let is_time = words.has('G', &[4.0]) && !block.has('P');
        self.switch_spindle(words, block.get('S').filter(|_| !is_time));
        words.all('M').for_each(|code| self.switch_coolant(code));
        Ok(())
    }

    /// What a line does after it has moved.
    pub(super) fn stop(&mut self, words: &Words) {
        if words.has('M', &[0.0, 1.0, 60.0]) {
            self.actions.push(Action::Pause);
        }
        if words.has('M', &[2.0, 30.0, 99.0]) {
            self.end();
        }
    }

    /// LinuxCNC and a Fanuc stop the spindle for a tool change, though the program does not say so.
    pub(crate) fn stop_spindle_for_change(&mut self) {
        let stops = matches!(self.dialect, Dialect::LinuxCnc | Dialect::Fanuc);
        if stops && !self.words().has('M', &[3.0, 4.0]) {
            self.state.spindle.direction = None;
        }
    }

    pub(super) fn end(&mut self) {
        self.state.spindle.direction = None;
        self.state.coolant = Coolant::default();
        self.actions.push(Action::End);
    }

    /// Marlin obeys only the first code of a line, and has no end.
    pub(super) fn follow_marlin_m_code(&mut self, words: &Words) {
        match words.get('M') {
            Some(0.0 | 1.0) => self.actions.push(Action::Pause),
            Some(3.0 | 4.0 | 5.0) => self.switch_spindle(words, words.get('S')),
            Some(code) => self.switch_coolant(code),
            None => {}
        }
    }

    fn switch_spindle(&mut self, words: &Words, speed: Option<f64>) {
        let spindle = &mut self.state.spindle;
        spindle.speed = speed.or(spindle.speed);
        let code = words
            .all('M')
            .filter(|code| (3.0..=5.0).contains(code))
            .last();
        match code {
            Some(3.0) => spindle.direction = Some(Direction::Clockwise),
            Some(4.0) => spindle.direction = Some(Direction::CounterClockwise),
            Some(5.0) => spindle.direction = None,
            _ if speed.is_none() => return,
            _ => {}
        }
        self.actions.push(Action::Spindle(*spindle));
    }

    fn switch_coolant(&mut self, code: f64) {
        let coolant = &mut self.state.coolant;
        match code {
            7.0 => coolant.mist = true,
            8.0 => coolant.flood = true,
            9.0 => *coolant = Coolant::default(),
            _ => return,
        }
        self.actions.push(Action::Coolant(*coolant));
    }
}

//! Following a program line by line, as a controller does.
//!
//! The language and the order of a line's actions are those of RS274/NGC (Kramer, Proctor and
//! Messina, 2000). Memory is constant, and a plain line allocates nothing.

use super::axes::{AXIS_COUNT, AXIS_LETTERS, Z};
use super::block::Block;
use super::codes::NonModal;
use super::comments::strip_comments;
use super::modes::Pending;
use super::moves::Action;
use super::state::{FeedMode, Motion, State, ToolLength};
use super::unfollowed::Unfollowed;
use super::words::{Words, without_first_spindle};
use crate::gcode::{Dialect, Units};

/// M codes up to this one are the same on all controllers, and take no axis words.
const LAST_COOLANT_CODE: f64 = 9.0;

#[derive(Clone)]
pub(crate) struct Interpreter {
    pub(super) dialect: Dialect,
    pub(super) state: State,
    /// Those of the last line.
    pub(super) actions: Vec<Action>,
    /// Whether each axis has had a position in its frame, as of the last look.
    pub(super) has_been_placed: [bool; AXIS_COUNT],
    /// Whether a `%` has opened the program, so that the next ends it.
    is_in_percents: bool,
    has_had_block: bool,
    /// The last line given to [`Self::follow`], kept for its memory.
    code: String,
    words: Words,
}

impl Interpreter {
    /// `units` hold until the program states its own. No axis is known.
    pub(crate) fn new(dialect: Dialect, units: Units) -> Self {
        Self {
            dialect,
            state: State::new(units),
            actions: Vec::new(),
            has_been_placed: [false; AXIS_COUNT],
            is_in_percents: false,
            has_had_block: false,
            code: String::new(),
            words: Words::default(),
        }
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    /// What the last line did. After an error, it is as much as could be followed.
    pub(crate) fn actions(&self) -> &[Action] {
        &self.actions
    }

    /// The words of the last line that [`Self::follow`] was given.
    pub(crate) fn words(&self) -> &Words {
        &self.words
    }

    /// That line without its comments.
    pub(crate) fn code(&self) -> &str {
        &self.code
    }

    /// Says where an axis is in the frame, or that this is not known.
    pub(crate) fn place(&mut self, axis: usize, coordinate: Option<f64>) {
        self.state.position[axis] = coordinate;
    }

    /// Follows one line as it is in the file, and gives what it does, in order.
    ///
    /// The next line may be given after an error, though the state is then in doubt.
    pub(crate) fn follow(&mut self, line: &[u8]) -> Result<&[Action], Unfollowed> {
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        let mut code = std::mem::take(&mut self.code);
        let mut words = std::mem::take(&mut self.words);
        let outcome = match strip_comments(line.trim_ascii_end(), &mut code) {
            Ok(_) => {
                words.read(&code);
                if self.dialect == Dialect::LinuxCnc && !words.is_fully_parsed() {
                    words.read(&without_first_spindle(&code));
                }
                self.follow_words(&code, &words).map(|_| ())
            }
            Err(text) => {
                self.actions.clear();
                Err(Unfollowed::Unreadable(text))
            }
        };
        self.code = code;
        self.words = words;
        outcome.map(|()| self.actions())
    }

    /// As [`Self::follow`], for a line's `code` without comments, and its `words`.
    pub(crate) fn follow_words(
        &mut self,
        code: &str,
        words: &Words,
    ) -> Result<&[Action], Unfollowed> {
        self.actions.clear();
        if let Some(command) = code.strip_prefix('$') {
            self.follow_system_command(command)?;
        } else if code == "%" {
            self.follow_percent();
        } else if !code.is_empty() {
            self.has_had_block = true;
            self.follow_block(words)?;
        }
        Ok(&self.actions)
    }

    fn follow_percent(&mut self) {
        if self.is_in_percents && self.has_had_block {
            self.end();
        }
        self.is_in_percents |= !self.has_had_block;
    }

    /// Of Grbl's `$` commands, only homing and a jog move the tool.
    fn follow_system_command(&mut self, command: &str) -> Result<(), Unfollowed> {
        let command = command.replace(' ', "").to_ascii_uppercase();
        if command.starts_with('H') {
            self.note_placed_axes();
            self.go_home(&[None; AXIS_COUNT]);
        }
        let Some(jog) = command.strip_prefix("J=") else {
            return Ok(());
        };

        // A jog's modes are for its own line alone.
        let saved = self.state.clone();
        self.state.motion = Motion::Line;
        self.state.cycle = None;
        self.state.feed_mode = FeedMode::PerMinute;
        let outcome = self.follow_block(&Words::new(jog));
        self.state = State {
            position: self.state.position,
            ..saved
        };
        outcome
    }

    fn follow_block(&mut self, words: &Words) -> Result<(), Unfollowed> {
        // The words of Marlin's M codes are settings and texts.
        let command = words.list.iter().find(|word| word.letter != 'N');
        if self.dialect == Dialect::Marlin && command.is_some_and(|word| word.letter == 'M') {
            self.follow_marlin_m_code(words);
            return Ok(());
        }

        // Its G28 may name axes with no number. All are then taken to go home.
        if self.dialect == Dialect::Marlin && !words.is_fully_parsed() && words.has('G', &[28.0]) {
            self.note_placed_axes();
            self.go_home(&[None; AXIS_COUNT]);
            return Ok(());
        }

        let block = Block::new(&words.list).inspect_err(|_| self.forget_all())?;
        let mut pending = Pending::default();
        let modes = self.set_modes(words, &block, &mut pending);
        if let Err(reason) = self.check_words(words, &block) {
            self.forget_all();
            return Err(reason);
        }
        if modes
            .as_ref()
            .is_err_and(|reason| *reason != Unfollowed::CutterCompensation)
        {
            self.forget_given(&block);
            return modes;
        }

        self.set_feed(&block);
        if block.has_any(&['M', 'S', 'T']) {
            self.switch(words, &block)?;
        }
        self.use_axis_words(words, &block, &pending)?;
        if block.has('M') {
            self.stop(words);
        }
        modes
    }

    /// Fails if the line has more than plain words that are known.
    fn check_words(&self, words: &Words, block: &Block) -> Result<(), Unfollowed> {
        if words.names_spindle() {
            return Err(Unfollowed::NamedSpindle);
        }
        if !words.is_fully_parsed() {
            let is_macro = words.is_macro();
            return Err(if is_macro {
                Unfollowed::Macro
            } else {
                Unfollowed::NotGcode
            });
        }
        // Marlin's E is its extruder. Elsewhere it may be the exponent of `X1e-3`.
        if let Some(value) = block.get('E')
            && self.dialect != Dialect::Marlin
            && block.has_any(&AXIS_LETTERS)
        {
            return Err(Unfollowed::UnknownCode('E', value));
        }
        if !block.has('M') {
            return Ok(());
        }
        if words.has('M', &[97.0, 98.0, 198.0]) {
            return Err(Unfollowed::Subprogram);
        }
        // As Marlin's M92 does, another code may take the axis words for settings.
        match words
            .all('M')
            .find(|&code| code > LAST_COOLANT_CODE && code != 30.0)
        {
            Some(code) if !block.has('G') && block.has_any(&AXIS_LETTERS) => {
                Err(Unfollowed::UnknownCode('M', code))
            }
            _ => Ok(()),
        }
    }

    fn use_axis_words(
        &mut self,
        words: &Words,
        block: &Block,
        pending: &Pending,
    ) -> Result<(), Unfollowed> {
        if pending.non_modal.is_some() || pending.is_on_machine {
            self.note_placed_axes();
        }
        match pending.non_modal {
            None => {}
            Some(NonModal::Setting) => return Ok(()),
            Some(NonModal::Dwell) => {
                self.actions.push(Action::Dwell(self.dwell_seconds(words)));
                // Without a P, the time may be in an X or a U.
                if !block.has('P') {
                    return Ok(());
                }
            }
            Some(NonModal::Home) => {
                self.go_home(&block.axes(self.state.unit()));
                return Ok(());
            }
            Some(NonModal::GiveToolLength) => {
                let length = block.axes(self.state.unit())[Z].unwrap_or(0.0);
                self.set_tool_length(ToolLength::Given(length));
                return Ok(());
            }
            Some(code @ NonModal::ClearLocalOrigin) => self.set_origin(code, block)?,
            Some(code) => return self.set_origin(code, block),
        }

        match self.state.cycle {
            _ if pending.is_on_machine => self.move_on_machine(block),
            None => {
                if self.state.motion == Motion::Probe {
                    self.note_placed_axes();
                }
                self.move_tool(block)?;
            }
            Some(cycle) if pending.has_motion_code || block.has_any(&AXIS_LETTERS) => {
                (self.drill(cycle, block, words)).inspect_err(|_| self.forget_given(block))?;
            }
            Some(_) => {}
        }
        Ok(())
    }

    pub(super) fn dwell_seconds(&self, words: &Words) -> f64 {
        let seconds = match words.find('P') {
            Some(wait) if self.dialect == Dialect::Marlin => wait.value / 1000.0,
            Some(wait) if self.dialect == Dialect::Fanuc && !wait.has_decimal_point => {
                wait.value / 1000.0
            }
            Some(wait) => wait.value,
            None => words.get('S').or(words.get('X')).unwrap_or(0.0),
        };
        seconds.max(0.0)
    }

    /// Must come before any axis becomes unknown.
    pub(super) fn note_placed_axes(&mut self) {
        for (is_placed, coordinate) in self.has_been_placed.iter_mut().zip(self.state.position) {
            *is_placed |= coordinate.is_some();
        }
    }

    pub(super) fn forget(&mut self, axis: usize) {
        self.has_been_placed[axis] |= self.state.position[axis].take().is_some();
    }

    fn forget_given(&mut self, block: &Block) {
        for (axis, letter) in AXIS_LETTERS.into_iter().enumerate() {
            if block.has(letter) {
                self.forget(axis);
            }
        }
    }

    fn forget_all(&mut self) {
        (0..AXIS_COUNT).for_each(|axis| self.forget(axis));
    }
}

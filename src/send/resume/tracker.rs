//! The state of a program at a line, with what a resumed job needs beyond the interpreter's.

use super::modal::{ModalMotion, word};
use crate::gcode::read::{Action, Interpreter, Move, Rate, State, Unfollowed, Z};
use crate::send::spool::Block;

/// The M codes whose effect is in the interpreter's state, or is over when their line is.
const KNOWN_M_CODES: [f64; 12] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 30.0, 60.0];
/// The G codes that move the origin within a work system.
const ORIGIN_CODES: [f64; 6] = [10.0, 52.0, 92.0, 92.1, 92.2, 92.3];
const TOOL_LENGTH_CODES: [f64; 3] = [43.0, 43.1, 49.0];

/// What the program has done with Z, where that is not known.
#[derive(Clone, PartialEq)]
pub(super) enum UnknownHeight {
    /// Nothing: the tool is where the operator left it.
    Untouched,
    /// It has sent the tool up to a place on the machine, as this line would.
    Parked(String),
    Lost,
}

#[derive(Clone)]
pub(super) struct Tracker {
    pub(super) interpreter: Interpreter,
    /// The first line that leaves a state which cannot be rebuilt.
    pub(super) lost_at: Option<u64>,
    /// Whether the last line is an arc or a cycle whose start is not known.
    pub(super) needed_its_start: bool,
    /// How many times Z has got a new frame.
    pub(super) frame: usize,
    pub(super) unknown_height: UnknownHeight,
    pub(super) has_set_tool_length: bool,
    /// The program's own wait after it last started the spindle, in seconds.
    pub(super) spin_up: Option<f64>,
    has_cut_since_start: bool,
    pub(super) modal: ModalMotion,
    /// The height at which a drilling cycle began, in the frame.
    pub(super) cycle_level: Option<f64>,
}

impl Tracker {
    pub(super) fn new(interpreter: Interpreter) -> Self {
        Self {
            interpreter,
            lost_at: None,
            needed_its_start: false,
            frame: 0,
            unknown_height: UnknownHeight::Untouched,
            has_set_tool_length: false,
            spin_up: None,
            has_cut_since_start: false,
            modal: ModalMotion::default(),
            cycle_level: None,
        }
    }

    pub(super) fn state(&self) -> &State {
        self.interpreter.state()
    }

    /// The moves of the last line.
    pub(super) fn moves(&self) -> impl Iterator<Item = &Move> {
        let actions = self.interpreter.actions().iter();
        actions.filter_map(|action| match action {
            Action::Move(made) | Action::Probe(made) => Some(made),
            _ => None,
        })
    }

    /// Whether the last line moved the origin.
    pub(super) fn sets_origin(&self) -> bool {
        self.interpreter.words().has('G', &ORIGIN_CODES)
    }

    pub(super) fn sets_tool_length(&self) -> bool {
        self.interpreter.words().has('G', &TOOL_LENGTH_CODES)
    }

    /// Whether the last line may have changed what a coordinate means, other than by its unit.
    pub(super) fn changes_coordinates(&self) -> bool {
        let mut codes = self.interpreter.words().all('G');
        let selects_system = codes.any(|code| (54.0..60.0).contains(&code));
        selects_system || self.sets_origin() || self.sets_tool_length()
    }

    pub(super) fn follow(&mut self, block: &Block) {
        if self.state().cycle.is_none() {
            self.cycle_level = self.state().position[Z];
        }
        let was_spinning = self.state().spindle.direction.is_some();
        let reason = self.interpreter.follow(block.code.as_bytes()).err();
        self.needed_its_start = matches!(
            reason,
            Some(Unfollowed::ArcFromUnknownPlace | Unfollowed::CycleFromUnknownHeight)
        );

        let words = self.interpreter.words();
        let has_unknown_code = words.all('M').any(|code| !KNOWN_M_CODES.contains(&code));
        let only_checks = block.code.eq_ignore_ascii_case("$C");
        if (reason.is_some() && !self.needed_its_start) || has_unknown_code || only_checks {
            self.lost_at.get_or_insert(block.line);
        }
        self.modal.follow(words);
        self.has_set_tool_length |= self.sets_tool_length();

        if !was_spinning {
            self.spin_up = None;
            self.has_cut_since_start = false;
        }
        for index in 0..self.interpreter.actions().len() {
            self.note(self.interpreter.actions()[index]);
        }
    }

    fn note(&mut self, action: Action) {
        match action {
            Action::Dwell(seconds) if !self.has_cut_since_start => {
                *self.spin_up.get_or_insert(0.0) += seconds;
            }
            Action::NewFrame(axes) => self.frame += usize::from(axes[Z]),
            Action::Move(made) | Action::Probe(made) => {
                self.has_cut_since_start |= made.rate != Rate::Rapid;
                if made.moves(Z) {
                    self.unknown_height = self.where_z_was_sent();
                }
            }
            _ => {}
        }
    }

    /// Call it after a line that moves Z.
    fn where_z_was_sent(&self) -> UnknownHeight {
        let words = self.interpreter.words();
        if let Some(home) = words.all('G').find(|code| [28.0, 30.0].contains(code)) {
            return UnknownHeight::Parked(format!("G91G{home}Z0"));
        }
        if let Some(z) = words.get('Z').filter(|_| words.has('G', &[53.0])) {
            let millimetres = z * self.state().unit();
            return UnknownHeight::Parked(format!("G21G53G0{}", word('Z', millimetres)));
        }
        let homes = self.interpreter.code().eq_ignore_ascii_case("$H");
        if homes && self.unknown_height == UnknownHeight::Untouched {
            return UnknownHeight::Untouched;
        }
        UnknownHeight::Lost
    }
}

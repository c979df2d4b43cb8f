//! What a program does with its tools, and the state in which it leaves the machine.

use std::collections::BTreeMap;

use super::listing::{Line, Listing};
use crate::diagnostic::LineError;
use crate::gcode::read::{Action, Rate, Survey, Words};
use crate::gcode::tool_change::{self, Changer};
use crate::gcode::{Dialect, Units};

/// The place of Z among a survey's axes.
const Z: usize = 2;
/// The millimetres by which rounding may put the end of a program below the safe height.
const ROUNDING_MM: f64 = 0.002;

/// What a line has to do with changing tools.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    /// It names the first tool of a program that has no `M6` for it.
    Named(u32),
    /// An `M6` before the first cut.
    First,
    /// An `M6` after it, and its tool.
    Later(Option<u32>),
}

pub(super) struct Section {
    pub(super) listing: Listing,
    /// By index in the listing's lines.
    pub(super) changes: BTreeMap<usize, Change>,
    /// Those of its first cut.
    pub(super) units: Units,
    pub(super) first_tool: Option<u32>,
    pub(super) last_tool: Option<u32>,
    pub(super) highest_z_mm: Option<f64>,
    /// `None` if Z is never moved, or is last sent where only the controller knows, such as home.
    last_z_mm: Option<f64>,
    /// The Z that it last feeds down to. The work stands at least that high.
    pub(super) last_floor_mm: Option<f64>,
    is_followed: bool,
    /// Whether it feeds in Z, as a cutter must and a laser need not.
    pub(super) plunges: bool,
    /// The line of each `M6` that comes after a cut, while Z is not above 0.
    pub(super) changes_in_work: Vec<u64>,
    pub(super) starts_spindle: bool,
    pub(super) leaves_coolant_on: bool,
    pub(super) leaves_other_work_offset: bool,
    pub(super) has_system_commands: bool,
}

impl Section {
    pub(super) fn new(
        listing: Listing,
        dialect: Dialect,
        changer: Changer,
    ) -> Result<Self, LineError> {
        let mut state = State::new(dialect);
        for (index, line) in listing.lines.iter().enumerate() {
            state.follow(index, line);
        }
        if let Some(line) = state
            .cuts_without_restart
            .filter(|_| changer == Changer::Operator)
        {
            let text = "the spindle must stop for this change, and the program cuts on without \
                        starting it; add M3 after the M6";
            return Err(listing.error(line, text));
        }
        // Marlin starts in millimetres. Other controllers can be set to start in either.
        let by_default = (dialect == Dialect::Marlin).then_some(Units::Millimetres);
        let Some(units) = state.first_units.or(by_default) else {
            let text =
                "this program does not state its units; begin it with G21, or G20 for inches";
            return Err(listing.error(0, text));
        };

        let has_first_change = state.changes.values().any(|&found| found == Change::First);
        if let (false, Some(index), Some(tool)) = (has_first_change, state.naming, state.first_tool)
        {
            state.changes.insert(index, Change::Named(tool));
        }
        Ok(Self {
            has_system_commands: listing.lines.iter().any(|line| line.code.starts_with('$')),
            listing,
            changes: state.changes,
            units,
            first_tool: state.first_tool,
            last_tool: state.tool,
            highest_z_mm: state.survey.extents[Z].map(|[_, high]| high),
            last_z_mm: state.survey.position()[Z],
            last_floor_mm: state.last_floor_mm,
            is_followed: !state.survey.lost && !state.has_shifted,
            plunges: state.plunges,
            changes_in_work: state.changes_in_work,
            starts_spindle: state.starts_spindle,
            leaves_coolant_on: state.is_coolant_on,
            leaves_other_work_offset: state.has_other_work_offset && dialect != Dialect::Marlin,
        })
    }

    /// Whether it names its first tool, or has an `M6` for it.
    pub(super) fn asks_for_tool(&self) -> bool {
        (self.changes.values()).any(|change| !matches!(change, Change::Later(_)))
    }

    /// A tool that is not known is taken to differ, except between two lasers.
    pub(super) fn needs_change_after(&self, previous: &Self) -> bool {
        match self.first_tool {
            Some(tool) => previous.last_tool != Some(tool),
            None => self.asks_for_tool() || self.plunges || previous.plunges,
        }
    }

    pub(super) fn may_end_below(&self, z_mm: f64) -> bool {
        self.last_z_mm
            .is_some_and(|last| last < z_mm - ROUNDING_MM || !self.is_followed)
    }
}

/// The controller, as it follows a program.
struct State {
    dialect: Dialect,
    survey: Survey,
    changes: BTreeMap<usize, Change>,
    /// Whether the origin has moved, so that heights are not those of the next program.
    has_shifted: bool,
    has_cut: bool,
    plunges: bool,
    last_floor_mm: Option<f64>,
    changes_in_work: Vec<u64>,
    first_units: Option<Units>,
    /// The last T word, and the tool in the spindle.
    selected: Option<u32>,
    tool: Option<u32>,
    first_tool: Option<u32>,
    /// The index of the line that names the first tool.
    naming: Option<usize>,
    starts_spindle: bool,
    is_spindle_on: bool,
    /// The line of an `M6` that met a running spindle, until that is started again.
    awaits_restart: Option<u64>,
    cuts_without_restart: Option<u64>,
    is_coolant_on: bool,
    has_other_work_offset: bool,
}

impl State {
    fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            survey: Survey::new(dialect, Units::Millimetres),
            changes: BTreeMap::new(),
            has_shifted: false,
            has_cut: false,
            plunges: false,
            last_floor_mm: None,
            changes_in_work: Vec::new(),
            first_units: None,
            selected: None,
            tool: None,
            first_tool: None,
            naming: None,
            starts_spindle: false,
            is_spindle_on: false,
            awaits_restart: None,
            cuts_without_restart: None,
            is_coolant_on: false,
            has_other_work_offset: false,
        }
    }

    fn follow(&mut self, index: usize, line: &Line) {
        let words = line.words();
        self.note_tool(index, line, &words);
        self.note_modes(&words);
        if line.code.is_empty() {
            return;
        }
        self.survey.step(&line.code, &words);
        for action in self.survey.interpreter().actions() {
            self.has_shifted |= *action == Action::Shift;
            let Action::Move(cut) = action else {
                continue;
            };
            if cut.rate == Rate::Rapid {
                continue;
            }
            self.has_cut = true;
            self.plunges |= cut.from[Z] != cut.to[Z];
            if cut.to[Z] < cut.from[Z] {
                self.last_floor_mm = cut.to[Z];
            }
            self.cuts_without_restart = self.cuts_without_restart.or(self.awaits_restart);
        }
    }

    fn note_tool(&mut self, index: usize, line: &Line, words: &Words) {
        // Marlin's T is an extruder or a setting, and T0 is no tool.
        let t_word = words.get('T').filter(|_| self.dialect != Dialect::Marlin);
        let t_word = t_word.map(|tool| tool as u32).filter(|&tool| tool > 0);
        self.selected = t_word.or(self.selected);

        if words.has('M', &[6.0]) {
            if !self.has_cut {
                self.changes.insert(index, Change::First);
            } else {
                self.changes.insert(index, Change::Later(self.selected));
                if self.survey.position()[Z].is_some_and(|z| z <= 0.0) {
                    self.changes_in_work.push(line.number);
                }
            }
            self.tool = self.selected;
            self.awaits_restart = self.is_spindle_on.then_some(line.number);
        } else if self.changes.is_empty() {
            // Once there has been an M6, a T word only makes the next tool ready.
            let named = t_word.or_else(|| tool_change::named_tool(&line.text));
            self.tool = named.or(self.tool);
            if named.is_some() && !self.has_cut {
                self.naming = Some(index);
            }
        }
        if !self.has_cut {
            self.first_tool = self.tool;
        }
    }

    fn note_modes(&mut self, words: &Words) {
        for code in words.all('G') {
            match code {
                20.0 if !self.has_cut => self.first_units = Some(Units::Inches),
                21.0 if !self.has_cut => self.first_units = Some(Units::Millimetres),
                54.0 => self.has_other_work_offset = false,
                54.1..=59.3 => self.has_other_work_offset = true,
                _ => {}
            }
        }
        for code in words.all('M') {
            match code {
                3.0 | 4.0 => {
                    self.starts_spindle = true;
                    self.is_spindle_on = true;
                    self.awaits_restart = None;
                }
                5.0 => self.is_spindle_on = false,
                7.0 | 8.0 => self.is_coolant_on = true,
                9.0 => self.is_coolant_on = false,
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::listing::tests::listing;
    use super::*;

    fn section(text: &str) -> Result<Section, LineError> {
        Section::new(listing(text), Dialect::Grbl, Changer::Operator)
    }

    #[test]
    fn a_tool_that_is_only_made_ready_is_not_in_the_spindle() {
        let found = section("G21\nT1\nM6\nT2\nG1 Z-1 F9\nM6\nT3\nG1 Z-2\nM2").unwrap();
        assert_eq!(found.first_tool, Some(1));
        assert_eq!(found.last_tool, Some(2));
    }

    #[test]
    fn a_tool_that_is_sent_home_is_not_brought_down_to_the_safe_height() {
        assert!(section("G21\nG0 Z1\nM2").unwrap().may_end_below(5.0));
        assert!(
            !section("G21\nG0 Z1\nG91 G28 Z0\nM2")
                .unwrap()
                .may_end_below(5.0)
        );
    }

    #[test]
    fn a_spindle_that_is_stopped_for_the_operator_must_be_started_again() {
        assert!(section("G21\nM3\nG1 X1 F9\nT2 M6\nG1 X2\nM2").is_err());
        assert!(section("G21\nM3\nG1 X1 F9\nT2 M6 M3\nG1 X2\nM2").is_ok());
    }
}

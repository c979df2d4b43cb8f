//! What a program needs beyond stock Grbl, and whether a controller of that family has it.

use std::collections::BTreeMap;

use super::comments::ABORT;
use crate::gcode::Dialect;
use crate::gcode::read::{Action, ArcFault, Interpreter, Move, Route, Word, Words};
use crate::send::controller::{Controller, Firmware};
use crate::send::error::{ProgramError, ProgramWarning};

/// The codes of Grbl 0.9 and 1.1 (its README). The sender sees to M6.
const G_CODES: [f64; 38] = [
    0.0, 1.0, 2.0, 3.0, 4.0, 10.0, 17.0, 18.0, 19.0, 20.0, 21.0, 28.0, 28.1, 30.0, 30.1, 38.2,
    38.3, 38.4, 38.5, 40.0, 43.1, 49.0, 53.0, 54.0, 55.0, 56.0, 57.0, 58.0, 59.0, 61.0, 80.0, 90.0,
    91.0, 91.1, 92.0, 92.1, 93.0, 94.0,
];
const M_CODES: [f64; 10] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 9.0, 30.0];
/// The codes that Grbl can be built with, and the letters by which version 1.1 says so.
const OPTIONAL_CODES: [(&str, char); 2] = [("M7", 'M'), ("M56", 'R')];
/// No sound program has more, and the controller is asked about each code.
const MOST_NEEDS: usize = 64;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    /// As in `G81`.
    Code(String),
    RotaryAxis(char),
    /// Parameters, expressions and O words.
    Macros,
    Abort,
    Jog,
    /// A number such as `1e-5`.
    Exponent,
    /// A circle that names no end, with what to say.
    CircleWithoutEnd(String),
    /// An arc that no controller takes, with what to say.
    BadArc(String),
}

/// The first line that has each need.
#[derive(Default)]
pub(super) struct Needs {
    first_lines: BTreeMap<Need, u64>,
    has_bad_arc: bool,
    first_tool_change: Option<u64>,
}

impl Needs {
    /// Takes a line as it is sent. The `interpreter` has just followed it.
    pub(super) fn note(&mut self, line: u64, code: &str, words: &Words, interpreter: &Interpreter) {
        let has_m_code = words.get('M').is_some();
        for word in &words.list {
            match word.letter {
                'G' | 'M' if !is_stock(word) => {
                    self.add(line, Need::Code(format!("{}{}", word.letter, word.value)));
                }
                // An M code may take any letter for a setting, and threading takes E.
                'A'..='C' if !has_m_code => self.add(line, Need::RotaryAxis(word.letter)),
                'E' if !has_m_code && !words.has('G', &[76.0]) => self.add(line, Need::Exponent),
                _ => {}
            }
        }
        if words.has('M', &[6.0]) {
            self.first_tool_change.get_or_insert(line);
        }
        if words.is_macro() {
            self.add(line, Need::Macros);
        }
        if code.starts_with("$J") || code.starts_with("$j") {
            self.add(line, Need::Jog);
        }
        if code.contains(ABORT) {
            self.add(line, Need::Abort);
        }

        for action in interpreter.actions() {
            if let Action::Move(Move {
                route: Route::Arc(arc),
                ..
            }) = action
                && let Some(fault) = arc.fault(Dialect::Grbl, interpreter.state().units)
            {
                self.note_arc(line, fault);
            }
        }
    }

    fn note_arc(&mut self, line: u64, fault: ArcFault) {
        if fault == ArcFault::NoEnd {
            self.add(line, Need::CircleWithoutEnd(fault.to_string()));
        } else if !std::mem::replace(&mut self.has_bad_arc, true) {
            self.add(line, Need::BadArc(fault.to_string()));
        }
    }

    fn add(&mut self, line: u64, need: Need) {
        if self.first_lines.len() < MOST_NEEDS {
            self.first_lines.entry(need).or_insert(line);
        }
    }

    /// The G and M codes that not every controller has.
    pub(super) fn codes(&self) -> Vec<String> {
        let codes = self.first_lines.keys().filter_map(|need| match need {
            Need::Code(code) => Some(code.clone()),
            _ => None,
        });
        codes.collect()
    }

    /// What to say where no controller can be asked.
    pub(super) fn warnings(&self) -> Vec<ProgramWarning> {
        let mut warnings = Vec::new();
        for (need, &line) in &self.first_lines {
            let text = match need {
                Need::Code(code) if option_letter(code).is_none() => format!(
                    "Grbl has no {code}, though another of its family may; check that the \
                     controller has it"
                ),
                Need::Exponent | Need::CircleWithoutEnd(_) | Need::BadArc(_) => need.refusal(),
                _ => continue,
            };
            warnings.push(ProgramWarning::new(line, text));
        }
        warnings.sort_by_key(|warning| warning.line);
        warnings
    }

    /// What to say if the controller may pass over a tool change, and cut on with the old tool.
    pub(super) fn tool_change_warning(&self, controller: &Controller) -> Option<ProgramWarning> {
        let line = self.first_tool_change?;
        let text = "FluidNC changes the tool only if it has an atc or an m6_macro; without one, \
                    put M5 and M0 in the place of M6";
        (controller.firmware == Firmware::FluidNc).then(|| ProgramWarning::new(line, text))
    }

    /// Fails at the first line that the controller is known to reject.
    pub(super) fn check(&self, controller: &Controller) -> Result<(), ProgramError> {
        let needs = self.first_lines.iter();
        let lacked = needs.filter(|(need, _)| need.is_lacked_by(controller));
        match lacked.min_by_key(|&(_, line)| line) {
            Some((need, &line)) => Err(ProgramError::new(line, need.refusal())),
            None => Ok(()),
        }
    }
}

fn is_stock(word: &Word) -> bool {
    word.is('G', &G_CODES) || word.is('M', &M_CODES)
}

fn option_letter(code: &str) -> Option<char> {
    let found = OPTIONAL_CODES.iter().find(|(name, _)| *name == code);
    found.map(|&(_, letter)| letter)
}

impl Need {
    /// What is not known is not held against a program.
    fn is_lacked_by(&self, controller: &Controller) -> bool {
        let firmware = controller.firmware;
        let is_grbl = matches!(firmware, Firmware::Grbl | Firmware::OldGrbl);
        let has_expressions = controller.extensions.iter().any(|name| name == "EXPR");
        let lacks_macros = is_grbl || (firmware == Firmware::GrblHal && !has_expressions);
        match self {
            Self::Code(code) => match (controller.knows.get(code), option_letter(code)) {
                (Some(is_known), _) => !is_known,
                (None, None) => is_grbl,
                (None, Some(letter)) => {
                    firmware == Firmware::Grbl && !controller.options.contains(letter)
                }
            },
            Self::RotaryAxis(_) => controller.position.len() == 3 && firmware != Firmware::Unknown,
            Self::Macros => lacks_macros,
            Self::Jog => firmware == Firmware::OldGrbl,
            Self::Abort => lacks_macros || firmware == Firmware::FluidNc,
            Self::CircleWithoutEnd(_) => is_grbl || firmware == Firmware::FluidNc,
            Self::Exponent | Self::BadArc(_) => firmware != Firmware::Unknown,
        }
    }

    fn refusal(&self) -> String {
        match self {
            Self::Code(code) => {
                format!("the controller has no {code}; post the program without it")
            }
            Self::RotaryAxis(letter) => format!(
                "the controller has no {letter} axis; post the program for three axes, or build \
                 the firmware with more"
            ),
            Self::Macros => "the controller has no parameters, expressions or O words; post the \
                             program with plain numbers, and with no program number"
                .into(),
            Self::Abort => "the controller would pass over this ABORT, and go on; end the program \
                            here with M2, or take the comment out"
                .into(),
            Self::Jog => "Grbl 0.9 has no jogs; write the move as a G1".into(),
            Self::Exponent => "Grbl's family has no E word, and reads no number with an exponent; \
                               write 1.2e-05 as 0.000012"
                .into(),
            Self::CircleWithoutEnd(text) | Self::BadArc(text) => text.clone(),
        }
    }
}

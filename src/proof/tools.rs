//! The tools of a program, and what each has done.

use super::rotary::Remainder;
use super::settings::Settings;
use super::uncut::Left;
use crate::gcode::read::{Action, Move, Rate};

/// Lengths are in millimetres.
#[derive(Default)]
pub(crate) struct Tool {
    /// `None` if the program does not name it.
    pub(crate) number: Option<u32>,
    pub(crate) radius: Option<f64>,
    pub(crate) feed_length: f64,
    pub(crate) rapid_length: f64,
    pub(crate) seconds: f64,
    /// The least and the greatest X, Y and Z at which its feed moves end or turn.
    pub(crate) extents: [Option<[f64; 2]>; 3],
    /// The least distance from its centre to the part, below the part's top.
    pub(crate) nearest: Option<f64>,
    /// What of the part is not cut when this tool has done.
    pub(crate) left: Option<Left>,
    /// The same for a solid.
    pub(crate) remainder: Option<Remainder>,
    /// How many of its lines have a fault.
    pub(crate) faulty_lines: u64,
}

impl Tool {
    pub(super) fn measure(&mut self, made: &Move) {
        if made.rate == Rate::Rapid {
            self.rapid_length += made.length();
            return;
        }
        self.feed_length += made.length();
        for (axis, extent) in self.extents.iter_mut().enumerate() {
            widen(extent, made.extent(axis));
        }
    }
}

pub(super) fn widen(extent: &mut Option<[f64; 2]>, more: Option<[f64; 2]>) {
    if let Some([low, high]) = more {
        let [least, greatest] = extent.unwrap_or([low, high]);
        *extent = Some([least.min(low), greatest.max(high)]);
    }
}

pub(super) struct Tools {
    /// In the order of their first use.
    pub(super) all: Vec<Tool>,
    /// The position of the one in the spindle.
    pub(super) current: usize,
    /// After an M6, a T word only makes the next tool ready.
    has_changer: bool,
}

impl Tools {
    pub(super) fn new(settings: &Settings) -> Self {
        let unnamed = Tool {
            radius: settings.radius_of(None),
            ..Tool::default()
        };
        Self {
            all: vec![unnamed],
            current: 0,
            has_changer: false,
        }
    }

    pub(super) fn current(&mut self) -> &mut Tool {
        &mut self.all[self.current]
    }

    /// The other tool that an action puts in the spindle, if it does.
    pub(super) fn called_for(&mut self, action: &Action) -> Option<u32> {
        let number = match *action {
            Action::SelectTool(number) if !self.has_changer => Some(number),
            Action::ChangeTool(number) => {
                self.has_changer = true;
                number
            }
            _ => None,
        };
        number.filter(|_| number != self.current().number)
    }

    pub(super) fn load(&mut self, number: u32, settings: &Settings) {
        let number = Some(number);
        if let Some(known) = self.all.iter().position(|tool| tool.number == number) {
            self.current = known;
            return;
        }
        // The rapids with which a program opens count as its first tool's.
        let last = self.current();
        if last.number.is_some() || last.feed_length > 0.0 {
            self.current = self.all.len();
            self.all.push(Tool::default());
        }
        self.current().number = number;
        self.current().radius = settings.radius_of(number);
    }
}

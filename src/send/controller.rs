//! What a controller of Grbl's family has told of itself. Lengths are in millimetres.

use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Firmware {
    /// Grbl 0.9, which has no overrides and no jogging.
    OldGrbl,
    Grbl,
    GrblHal,
    FluidNc,
    /// It speaks Grbl's protocol, and does not say what it is.
    #[default]
    Unknown,
}

/// The offsets that a reset may clear, for each of the controller's axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Offsets {
    pub(crate) g92: Vec<f64>,
    pub(crate) tool_length: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Controller {
    pub(crate) firmware: Firmware,
    /// As in `1.1h.20190830`.
    pub(crate) version: String,
    /// The letters of its build options, such as the `M` that says it has `M7`.
    pub(crate) options: String,
    /// grblHAL's further options, such as `EXPR` and `ATC=1`.
    pub(crate) extensions: Vec<String>,
    pub(crate) planner_blocks: Option<usize>,
    pub(crate) buffer_bytes: Option<usize>,
    /// The numbered settings whose values are numbers.
    pub(crate) settings: BTreeMap<u32, f64>,
    /// The answer to `$G`, as a line of G-code.
    pub(crate) modes: String,
    /// The origins of `G54` and its kind, and the places of `G28` and `G30`, by those names.
    pub(crate) stored: BTreeMap<String, Vec<f64>>,
    pub(crate) offsets: Offsets,
    /// In machine coordinates. It is empty if it is not known.
    pub(crate) position: Vec<f64>,
    /// A bit for each axis that has been homed. Only grblHAL tells.
    pub(crate) homed: Option<u32>,
    /// Whether it has each of the codes that it was asked about, such as `G81`.
    pub(crate) knows: BTreeMap<String, bool>,
}

impl Controller {
    /// The first of its modes that is among the `choices`.
    pub(crate) fn mode(&self, choices: &[&str]) -> Option<&str> {
        self.modes.split(' ').find(|mode| choices.contains(mode))
    }

    /// `G54`, or another of its kind.
    pub(crate) fn work_system(&self) -> Option<&str> {
        self.mode(&[
            "G54", "G55", "G56", "G57", "G58", "G59", "G59.1", "G59.2", "G59.3",
        ])
    }

    /// Where the origin of the work is, in machine coordinates, with all offsets.
    pub(crate) fn work_origin(&self) -> Option<Vec<f64>> {
        let mut origin = self.stored.get(self.work_system()?)?.clone();
        for offset in [&self.offsets.g92, &self.offsets.tool_length] {
            for (sum, part) in origin.iter_mut().zip(offset) {
                *sum += part;
            }
        }
        Some(origin)
    }

    /// The `S` word of its modes, unless that is zero.
    pub(crate) fn spindle_speed(&self) -> Option<f64> {
        let mut modes = self.modes.split(' ');
        let speed = modes.find_map(|mode| mode.strip_prefix('S'))?;
        speed.parse().ok().filter(|&speed| speed > 0.0)
    }

    /// Whether it obeys the lines after one that it has rejected.
    pub(crate) fn runs_on_after_error(&self) -> bool {
        self.firmware != Firmware::GrblHal
    }

    /// Whether it stands where a restart puts it, and does not say that it has been homed.
    pub(crate) fn may_have_restarted(&self) -> bool {
        let is_at_zero = self.position.iter().all(|&axis| axis == 0.0);
        is_at_zero && self.homed.unwrap_or(0) == 0
    }

    /// The millimetres in a unit of its reports, which `$13` turns to inches.
    pub(crate) fn report_unit(&self) -> f64 {
        if self.settings.get(&13) == Some(&1.0) {
            25.4
        } else {
            1.0
        }
    }
}

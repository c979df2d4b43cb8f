//! How many digits to print, and how the tolerance is shared among everything that moves the tool off the path.

use std::fmt;

use super::{Dialect, Machining, Units};
use crate::fault::brief;
use crate::geometry::{DVec2, Tolerance};

/// The default tolerance in millimetres.
const DEFAULT_TOLERANCE: f64 = 0.005;
/// Rounding the ends and the centre of a half circle can move it by up to this many units of the last digit.
const ROUNDING_UNITS: f64 = 3.0;
/// The most of the tolerance that rounding may take, and that the controller's own arithmetic may take.
const ROUNDING_SHARE: f64 = 0.2;
/// The share within which LinuxCNC may blend moves, so that it need not stop between them.
const BLEND_SHARE: f64 = 0.2;
/// Grbl reads eight digits, so more decimals than these would be lost on any real job.
const MOST_DECIMALS: i32 = 6;
/// Grbl's relative error in a coordinate: eight digits, then an f32 through a few operations.
const GRBL_ERROR: f64 = 2e-7;
/// Far beyond any machine, and short enough for any line.
const LARGEST: f64 = 1e7;

pub(super) struct Precision {
    /// One over the last printed digit.
    scale: f64,
    pub(super) tolerance: f64,
    /// How far an arc may be from the cubic that it replaces.
    pub(super) fit: f64,
    /// How far a line may be from the arc that it replaces.
    pub(super) flatten: f64,
    /// How far the controller may cut a corner.
    pub(super) blend: f64,
    pub(super) millimetre: f64,
}

impl Precision {
    /// For a program whose largest coordinate is `magnitude`. The error says why the tolerance cannot be kept.
    pub(super) fn new(machining: &Machining, magnitude: f64) -> Result<Self, String> {
        let millimetre = machining.units.millimetre();
        let tolerance = machining.tolerance.map_or(DEFAULT_TOLERANCE * millimetre, Tolerance::get);
        let held = if machining.dialect == Dialect::Grbl { GRBL_ERROR * magnitude } else { 0.0 };
        if magnitude > LARGEST {
            return Err(format!(
                "a coordinate of {} is beyond any machine; check the units, or move the job with `xform`",
                brief(magnitude)
            ));
        }
        let fewest = if machining.units == Units::Inches { 5 } else { 4 };
        let fine_enough = |scale: &f64| ROUNDING_UNITS / scale <= ROUNDING_SHARE * tolerance;
        let scale = (fewest..=MOST_DECIMALS).map(|decimals| 10_f64.powi(decimals)).find(fine_enough);
        let Some(scale) = scale.filter(|_| held <= 2.0 * ROUNDING_SHARE * tolerance) else {
            let finest = (ROUNDING_UNITS / 10_f64.powi(MOST_DECIMALS)).max(0.5 * held) / ROUNDING_SHARE;
            return Err(format!(
                "the controller cannot hold coordinates up to {} within {}; give --tol {} or more",
                brief(magnitude),
                brief(tolerance),
                brief(1.001 * finest)
            ));
        };
        let blend = if machining.dialect == Dialect::LinuxCnc {
            (BLEND_SHARE * tolerance * scale).floor() / scale
        } else {
            0.0
        };
        let rest = tolerance - ROUNDING_UNITS / scale - held - blend;
        Ok(Self { scale, tolerance, fit: 0.8 * rest, flatten: 0.2 * rest, blend, millimetre })
    }

    pub(super) fn round(&self, value: f64) -> f64 {
        (value * self.scale).round() / self.scale + 0.0
    }

    pub(super) fn round_plan(&self, point: DVec2) -> DVec2 {
        point.map(|value| self.round(value))
    }

    /// The last printed digit.
    pub(super) fn unit(&self) -> f64 {
        1.0 / self.scale
    }

    /// A number as the program has it: rounded, with no exponent and no trailing zeros.
    pub(super) fn show(&self, value: f64) -> impl fmt::Display + use<> {
        self.round(value)
    }
}

//! How fast a machine moves, and how its controller plans.

use std::ops::RangeInclusive;

use glam::{DVec4, Vec4Swizzles};

/// grblHAL's queue can be set to 1000 blocks.
pub(crate) const LOOK_AHEADS: RangeInclusive<f64> = 1.0..=1000.0;

/// In millimetres a minute, for a machine of which no rate is known.
const DEFAULT_RAPID: f64 = 3000.0;

/// Lengths are in millimetres, or degrees. A vector is for X, Y, Z and A, and is infinite where no
/// limit is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dynamics {
    /// The feed of a rapid move along its path, in a minute.
    pub(crate) rapid: Option<f64>,
    /// In a minute: Grbl's `$110` and on.
    pub(crate) max_rates: DVec4,
    /// In a second squared: `$120` and on.
    pub(crate) accelerations: DVec4,
    /// `$100` and on.
    pub(crate) steps_per_mm: DVec4,
    /// `$11`.
    pub(crate) junction_deviation: f64,
    /// `$12`.
    pub(crate) arc_tolerance: f64,
    /// How many blocks the planner holds.
    pub(crate) look_ahead: usize,
    /// `$32`.
    pub(crate) is_laser: bool,
}

impl Default for Dynamics {
    /// A machine that changes speed at once, with the planner that Grbl 1.1 comes with.
    fn default() -> Self {
        Self {
            rapid: None,
            max_rates: DVec4::INFINITY,
            accelerations: DVec4::INFINITY,
            steps_per_mm: DVec4::INFINITY,
            junction_deviation: 0.01,
            arc_tolerance: 0.002,
            look_ahead: 15,
            is_laser: false,
        }
    }
}

impl Dynamics {
    /// For the four axes of a foam cutter, whose second tower is like its first.
    pub(crate) fn on_both_towers(self) -> Self {
        Self {
            max_rates: self.max_rates.xyxy(),
            accelerations: self.accelerations.xyxy(),
            steps_per_mm: self.steps_per_mm.xyxy(),
            ..self
        }
    }

    /// The feed that a rapid move asks for. The axes' own rates may then lower it.
    pub(super) fn rapid(&self) -> f64 {
        match self.rapid {
            Some(rapid) => rapid,
            // No path is faster than all of the axes together.
            None if self.max_rates.truncate().is_finite() => {
                let is_known = self.max_rates.is_finite_mask();
                DVec4::select(is_known, self.max_rates, DVec4::ZERO).length()
            }
            None => DEFAULT_RAPID,
        }
    }

    /// The nearest distance that the motors can go.
    pub(super) fn in_whole_steps(&self, distance: DVec4) -> DVec4 {
        let is_known = self.steps_per_mm.is_finite_mask();
        if !is_known.any() {
            return distance;
        }
        let rounded = (distance * self.steps_per_mm).round() / self.steps_per_mm;
        DVec4::select(is_known, rounded, distance)
    }
}

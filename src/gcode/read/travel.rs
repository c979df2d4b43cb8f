//! How far a machine can go.

use super::axes::{A, AXES, Extents};
use crate::gcode::Units;

/// How far a job may pass a limit, in millimetres or degrees. The top of an arc whose numbers are
/// rounded can be this far out.
const ALLOWANCE: f64 = 0.001;

/// The travel of one axis.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    /// The job must be no longer than this, wherever its origin is.
    Stroke(f64),
    /// The job's own coordinates must be within these.
    Between([f64; 2]),
}

impl Limit {
    fn is_exceeded(self, [low, high]: [f64; 2], allowance: f64) -> bool {
        match self {
            Self::Stroke(stroke) => high - low > stroke + allowance,
            Self::Between([min, max]) => low < min - allowance || high > max + allowance,
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Stroke(stroke) => format!("{stroke} long"),
            Self::Between([min, max]) => format!("from {min} to {max}"),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Travel {
    /// For each of [`AXES`].
    pub(crate) limits: [Option<Limit>; 4],
    /// The unit of the limits of X, Y and Z.
    pub(crate) units: Units,
}

impl Travel {
    pub(crate) fn is_limited(&self) -> bool {
        self.limits.iter().any(Option::is_some)
    }

    /// Fails if the extents of a survey do not fit.
    pub(crate) fn check(&self, extents: &Extents) -> Result<(), String> {
        for (axis, extent) in extents.iter().enumerate() {
            if let Some(limit) = self.limits[axis]
                && let Some(extent) = *extent
            {
                self.check_axis(AXES[axis], axis == A, limit, extent)?;
            }
        }
        Ok(())
    }

    /// The same for a foam cutter, whose four limits and `extents` are all lengths.
    pub(crate) fn check_towers(&self, letters: [char; 4], extents: Extents) -> Result<(), String> {
        for (axis, limit) in self.limits.into_iter().enumerate() {
            if let Some((limit, extent)) = limit.zip(extents[axis]) {
                self.check_axis(letters[axis], false, limit, extent)?;
            }
        }
        Ok(())
    }

    fn check_axis(
        &self,
        letter: char,
        is_angle: bool,
        limit: Limit,
        extent: [f64; 2],
    ) -> Result<(), String> {
        let scale = if is_angle {
            1.0
        } else {
            self.units.millimetre()
        };
        let extent = extent.map(|value| scale * value);
        if !limit.is_exceeded(extent, scale * ALLOWANCE) {
            return Ok(());
        }

        let unit = match self.units {
            _ if is_angle => "degrees",
            Units::Millimetres => "mm",
            Units::Inches => "in",
        };
        let [low, high] = extent.map(round_for_message);
        Err(format!(
            "the job takes {letter} from {low} to {high} {unit}, and the machine's travel is {}; \
             move, turn or divide the job",
            limit.describe()
        ))
    }
}

/// To five decimals. Adding zero turns −0 into 0.
fn round_for_message(value: f64) -> f64 {
    (value * 1e5).round() / 1e5 + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check_x(limit: Limit, units: Units, extent: [f64; 2]) -> Result<(), String> {
        let limits = [Some(limit), None, None, None];
        Travel { limits, units }.check(&[Some(extent), None, None, None])
    }

    #[test]
    fn a_stroke_bounds_the_length_and_a_range_bounds_the_coordinates() {
        let extent = [-5.0, 5.0];
        assert!(check_x(Limit::Stroke(10.0), Units::Millimetres, extent).is_ok());
        assert!(check_x(Limit::Between([0.0, 10.0]), Units::Millimetres, extent).is_err());
    }

    #[test]
    fn the_error_is_in_the_machines_unit() {
        let error = check_x(Limit::Stroke(1.0), Units::Inches, [0.0, 50.8]).unwrap_err();
        assert!(error.contains("X from 0 to 2 in"), "{error}");
    }
}

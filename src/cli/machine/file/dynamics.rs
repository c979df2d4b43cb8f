//! The keys of a machine file that say how fast the machine moves.

use glam::DVec4;

use super::MachineFile;
use crate::gcode::time::Dynamics;

/// A figure for each of X, Y, Z and A that has one.
pub(super) type PerAxis = [Option<f64>; 4];

impl MachineFile {
    /// What the time of a job is worked out from.
    pub(in crate::cli) fn dynamics(&self) -> Dynamics {
        let unit = self.units().millimetre().recip();
        let usual = Dynamics::default();
        let length = |value: Option<f64>, usual| value.map_or(usual, |value| unit * value);
        let scale = DVec4::new(unit, unit, unit, 1.0);
        Dynamics {
            rapid: self.rapid.map(|rate| unit * rate),
            max_rates: scale * or_unlimited(self.max_rate),
            accelerations: scale * or_unlimited(self.acceleration),
            steps_per_mm: or_unlimited(self.steps_per_mm),
            junction_deviation: length(self.junction_deviation, usual.junction_deviation),
            arc_tolerance: length(self.arc_tolerance, usual.arc_tolerance),
            look_ahead: (self.look_ahead).map_or(usual.look_ahead, |blocks| blocks as usize),
            is_laser: self.laser,
        }
    }
}

fn or_unlimited(figures: PerAxis) -> DVec4 {
    DVec4::from_array(figures.map(|figure| figure.unwrap_or(f64::INFINITY)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dynamics(text: &str) -> Option<Dynamics> {
        let machine = MachineFile::parse(text, &"mill.toml".into()).ok()?;
        Some(machine.dynamics())
    }

    #[test]
    fn one_figure_is_for_the_linear_axes_and_degrees_are_not_converted() {
        let text = "units = 'in'\nacceleration = 10\nmax-rate = { z = 100, a = 3600 }";
        let found = dynamics(text).unwrap();
        let none = f64::INFINITY;
        assert_eq!(
            found.accelerations.round().to_array(),
            [254.0, 254.0, 254.0, none]
        );
        assert_eq!(
            found.max_rates.round().to_array(),
            [none, none, 2540.0, 3600.0]
        );
        assert_eq!(dynamics(""), Some(Dynamics::default()));
    }

    #[test]
    fn a_figure_that_would_make_the_time_endless_is_refused() {
        for text in [
            "acceleration = 0",
            "acceleration.x = nan",
            "max-rate.w = 5",
            "max-rate = [1, 2]",
            "arc-tolerance = 0",
            "junction-deviation = -1",
            "look-ahead = 0",
        ] {
            assert_eq!(dynamics(text), None, "{text}");
        }
    }
}

//! Round values along an axis, and their labels.

use super::style::text_width;

/// The fewest pixels between ticks.
const LEAST_SPACING: f64 = 60.0;
/// The fewest pixels between labels.
const LABEL_GAP: f64 = 14.0;
/// The most steps along one axis. No panel has space for more.
const MOST_STEPS: f64 = 40.0;
/// Keeps floating-point error from carrying a whole number over to the next in `floor` or `ceil`.
const EPSILON: f64 = 1e-9;
/// Labels have an exponent if all the values are below the first of these, or if the step is at
/// least the second.
const SMALLEST_PLAIN_VALUE: f64 = 1e-4;
const LARGEST_PLAIN_STEP: f64 = 1e6;

pub(super) struct Tick {
    pub(super) value: f64,
    pub(super) label: String,
}

/// The multiples of `step` from `low` to `high`.
#[derive(Clone, Copy)]
pub(super) struct Ticks {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) step: f64,
}

impl Ticks {
    /// Ticks that are [`LEAST_SPACING`] apart or more, and farther if their labels need it.
    pub(super) fn new(low: f64, high: f64, pixels_per_unit: f64) -> Self {
        let step = round_step(LEAST_SPACING / pixels_per_unit);
        let closest = Self { low, high, step };

        let spacing = (closest.widest_label() + LABEL_GAP).max(LEAST_SPACING);
        let step = round_step(spacing / pixels_per_unit);
        Self { low, high, step }
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Tick> {
        let first = (self.low / self.step - EPSILON).ceil();
        let last = (self.high / self.step + EPSILON).floor();
        // At −1 steps there is no tick at all.
        let steps = (last - first).clamp(-1.0, MOST_STEPS) as i32;
        (0..=steps).map(move |index| self.tick(first + f64::from(index)))
    }

    /// In pixels.
    pub(super) fn widest_label(self) -> f64 {
        self.iter()
            .map(|tick| text_width(&tick.label))
            .fold(0.0, f64::max)
    }

    fn tick(self, multiple: f64) -> Tick {
        // Adding zero turns −0 into 0.
        let value = multiple * self.step + 0.0;
        // A true minus sign reads better than a hyphen.
        let label = self.digits(value).replace('-', "\u{2212}");
        Tick { value, label }
    }

    /// A value with just the digits that tell one tick from the next.
    fn digits(self, value: f64) -> String {
        if value == 0.0 {
            return "0".to_owned();
        }
        let largest = self.low.abs().max(self.high.abs());
        if largest < SMALLEST_PLAIN_VALUE || self.step >= LARGEST_PLAIN_STEP {
            let decimals = (exponent(value.abs()) - exponent(self.step)) as usize;
            return format!("{value:.decimals$e}");
        }
        // For a step of 10 or more, the cast makes this 0.
        let decimals = -exponent(self.step) as usize;
        format!("{value:.decimals$}")
    }
}

/// The smallest step of at least `least` that is 1, 2 or 5 times a power of ten.
pub(super) fn round_step(least: f64) -> f64 {
    let decade = 10.0_f64.powf(least.log10().floor());
    let factor = [1.0, 2.0, 5.0]
        .into_iter()
        .find(|factor| factor * decade >= least)
        .unwrap_or(10.0);
    decade * factor
}

/// The power of ten of a positive number's first digit.
fn exponent(value: f64) -> f64 {
    (value.log10() + EPSILON).floor()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: Ticks) -> Vec<String> {
        ticks.iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn a_step_is_one_two_or_five_times_a_power_of_ten() {
        assert_eq!(
            [1.0, 1.1, 30.0, 600.0].map(round_step),
            [1.0, 2.0, 50.0, 1000.0]
        );
    }

    #[test]
    fn labels_have_the_digits_of_the_step() {
        // 60 pixels are 0.3 units, so the step is 0.5.
        assert_eq!(
            labels(Ticks::new(-0.6, 1.0, 200.0)),
            ["−0.5", "0", "0.5", "1.0"]
        );
    }

    #[test]
    fn large_steps_have_an_exponent() {
        // 60 pixels are 3e6 units, so the step is 5e6.
        assert_eq!(labels(Ticks::new(0.0, 1e7, 2e-5)), ["0", "5e6", "1.0e7"]);
    }
}

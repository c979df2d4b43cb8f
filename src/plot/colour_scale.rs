//! Colours that stand for values, in equal bands, and the bar that explains them.
//!
//! Sizes are in pixels.

use super::canvas::{Anchor, Canvas};
use super::style::{AXIS_COLOUR, LEFT_MARGIN};
use super::ticks::Ticks;
use crate::geometry::DVec2;

/// It is odd, so that the middle of a scale is the middle of a band.
pub(super) const BANDS: usize = 33;
/// Beyond this, the yellow end of viridis is too pale for a thin line on white.
const LIGHTEST_VIRIDIS: f64 = 0.86;

const BAR_SIZE: DVec2 = DVec2::new(396.0, 10.0);
const GAP_ABOVE_BAR: f64 = 4.0;
/// Ticks are this many times as close as on an axis.
const TICK_DENSITY: f64 = 1.2;
const TICK_LENGTH: f64 = 3.0;
/// From the bottom of the bar to a label's baseline, and to the next part of the page.
const LABEL_DROP: f64 = 15.0;
const HEIGHT_BELOW_BAR: f64 = 26.0;
/// From the bar's top right corner.
const NAME_OFFSET: DVec2 = DVec2::new(12.0, 9.0);

pub(super) struct ColourScale {
    low: f64,
    /// Above `low`.
    high: f64,
    /// One for each band, from the lowest.
    pub(super) colours: Vec<String>,
}

impl ColourScale {
    /// From dark at `low` to light at `high`.
    pub(super) fn sequential(low: f64, high: f64) -> Self {
        Self::new(low, high, |share| {
            colorous::VIRIDIS.eval_continuous(share * LIGHTEST_VIRIDIS)
        })
    }

    /// From blue at `-limit`, through white at 0, to red at `limit`.
    pub(super) fn diverging(limit: f64) -> Self {
        Self::new(-limit, limit, |share| {
            colorous::RED_BLUE.eval_continuous(1.0 - share)
        })
    }

    fn new(low: f64, high: f64, gradient: fn(f64) -> colorous::Color) -> Self {
        let colours = (0..BANDS)
            .map(|band| gradient(band as f64 / (BANDS - 1) as f64))
            .map(|colour| format!("#{colour:x}"))
            .collect();
        Self { low, high, colours }
    }

    /// How many bands above the low end a value is, with the fraction of a band.
    pub(super) fn position(&self, value: f64) -> f64 {
        BANDS as f64 * (value - self.low) / (self.high - self.low)
    }

    /// A value beyond an end is in the band at that end.
    pub(super) fn band(&self, value: f64) -> usize {
        (self.position(value) as usize).min(BANDS - 1)
    }

    /// Draws the bar and its name from `top` down. Returns where the next part may start.
    pub(super) fn draw_bar(&self, canvas: &mut Canvas, name: &str, top: f64) -> f64 {
        let corner = DVec2::new(LEFT_MARGIN, top + GAP_ABOVE_BAR);
        let band_size = BAR_SIZE.with_x(BAR_SIZE.x / BANDS as f64);
        for (band, colour) in self.colours.iter().enumerate() {
            let start = corner + band as f64 * band_size.with_y(0.0);
            canvas.boxes("scale", colour, &[[start, start + band_size]]);
        }

        let mut marks = Vec::new();
        let ticks = Ticks::new(
            self.low,
            self.high,
            TICK_DENSITY * BAR_SIZE.x / (self.high - self.low),
        );
        for tick in ticks.iter() {
            let foot = corner + band_size * DVec2::new(self.position(tick.value), 1.0);
            marks.push(vec![foot, foot + TICK_LENGTH * DVec2::Y]);
            canvas.text(
                foot + LABEL_DROP * DVec2::Y,
                Anchor::Middle,
                "",
                &tick.label,
            );
        }
        canvas.polylines("scale-ticks", AXIS_COLOUR, 1.0, &marks);

        let beside = corner + BAR_SIZE.with_y(0.0) + NAME_OFFSET;
        canvas.text(beside, Anchor::Start, "", name);
        corner.y + BAR_SIZE.y + HEIGHT_BELOW_BAR
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zero_is_in_the_middle_band_and_far_values_at_the_ends() {
        let scale = ColourScale::diverging(2.0);
        let bands = [-9.0, -2.0, -0.05, 0.05, 2.0, 9.0].map(|value| scale.band(value));
        assert_eq!(bands, [0, 0, 16, 16, 32, 32]);
    }
}

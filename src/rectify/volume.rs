//! Changing the volume by a per cent, as a prosthetist reduces a cast.
//!
//! Each ring is scaled about its own middle, so it keeps its shape and its z, and cannot fold. The
//! scale is solved for, so the volume is exact for the solid that the rings bound.

use super::ring;
use super::solid::smooth_step;
use crate::diagnostic::{Message, brief};
use crate::geometry::numeric;
use crate::loft::{RingStack, Surface};

/// The change blends in over this fraction of its range, from each end that is within the solid.
const BLEND: f64 = 0.25;
/// A range is given about this many gaps between rings, if it has fewer, to show that blend.
const LEAST_GAPS: u32 = 16;
/// The least and the most that a ring is scaled by.
const SCALES: [f64; 2] = [0.1, 10.0];
/// The volume is found to within this fraction.
const ACCURACY: f64 = 1e-10;

/// A change of the volume, of the whole solid or between two heights.
#[derive(Clone, Copy, Debug)]
pub struct VolumeChange {
    percent: f64,
    range: Option<[f64; 2]>,
}

impl VolumeChange {
    /// The change for a per cent above −100, which two rising heights may follow.
    pub fn new(numbers: &[f64]) -> Option<Self> {
        let (percent, range) = match *numbers {
            [percent] => (percent, None),
            [percent, from, to] if from < to => (percent, Some([from, to])),
            _ => return None,
        };
        (percent > -100.0).then_some(Self { percent, range })
    }

    /// Adds rings of the `surface` wherever the range has too few.
    pub(super) fn add_rings(self, stack: &mut RingStack, surface: &Surface) -> Result<(), Message> {
        if self.range.is_none() {
            return Ok(());
        }
        let [from, to] = self.range_within(stack)?;
        let gap = (to - from) / f64::from(LEAST_GAPS);
        for number in 0..=LEAST_GAPS {
            let z = from + f64::from(number) * gap;
            if stack.heights.iter().all(|&at| (at - z).abs() > 0.5 * gap) {
                let place = stack.heights.partition_point(|&at| at < z);
                stack.heights.insert(place, z);
                stack.rings.insert(place, surface.ring(z));
            }
        }
        Ok(())
    }

    pub(super) fn apply(self, stack: &RingStack) -> Result<RingStack, Message> {
        let range = self.range_within(stack)?;
        let weights = weights(stack, range);
        let before = stack.trimmed(range).volume();
        let wanted = stack.volume() + before * self.percent / 100.0;

        let excess = |scale: f64| scaled(stack, &weights, scale).volume() - wanted;
        match numeric::rising_root(excess, SCALES[0], SCALES[1], ACCURACY * wanted) {
            Some(scale) => Ok(scaled(stack, &weights, scale)),
            None => Err(Message::from(format!(
                "the volume cannot be changed by {} %, as a ring would be scaled by less than {} \
                 or more than {}; change it less",
                brief(self.percent),
                SCALES[0],
                SCALES[1]
            ))),
        }
    }

    fn range_within(self, stack: &RingStack) -> Result<[f64; 2], Message> {
        stack.overlap(self.range.unwrap_or(stack.ends()), "the change of volume")
    }
}

/// How much of the change each ring takes, from 0 to 1.
fn weights(stack: &RingStack, [from, to]: [f64; 2]) -> Vec<f64> {
    let [low, high] = stack.ends();
    let blend = BLEND * (to - from);
    let mut weights = vec![1.0; stack.heights.len()];
    for (weight, z) in weights.iter_mut().zip(&stack.heights) {
        if from > low {
            *weight *= smooth_step((z - from) / blend);
        }
        if to < high {
            *weight *= smooth_step((to - z) / blend);
        }
    }
    weights
}

fn scaled(stack: &RingStack, weights: &[f64], scale: f64) -> RingStack {
    let mut scaled = stack.clone();
    for (points, weight) in scaled.rings.iter_mut().zip(weights) {
        let middle = ring::middle(points);
        for point in points {
            *point += weight * (scale - 1.0) * (*point - middle);
        }
    }
    scaled
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rectify::solid::pyramid;

    #[test]
    fn the_whole_is_scaled_by_the_root_of_the_change() {
        let change = VolumeChange::new(&[-19.0]).unwrap();
        let changed = change.apply(&pyramid(&[1.0, 10.0])).unwrap();
        assert!((changed.rings[1][0].x - 9.0).abs() < 1e-8);
    }

    #[test]
    fn only_an_end_within_the_solid_is_blended() {
        let stack = pyramid(&[0.0, 6.0, 7.0, 8.0, 9.0]);
        assert_eq!(weights(&stack, [0.0, 8.0]), [1.0, 1.0, 0.5, 0.0, 0.0]);
    }
}

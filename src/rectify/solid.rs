//! A stack of rings as the solid that straight lines between them bound.

use super::ring;
use crate::carve;
use crate::diagnostic::{Message, brief};
use crate::geometry::{Bounds, DVec2, polygon};
use crate::loft::{RingStack, Surface};
use crate::parallel;

/// Rings follow a surface to within this fraction of its diagonal, where they are placed by a
/// tolerance. On a limb that is about 0.03 mm.
const RELATIVE_TOLERANCE: f64 = 1e-4;
/// A ring that is nearer to a cut than this fraction of what is kept gives way to the cut.
const SLIVER: f64 = 1e-5;

/// A ring and its height.
#[derive(Clone, Copy)]
pub(super) struct Level<'a> {
    pub(super) z: f64,
    pub(super) ring: &'a [DVec2],
}

impl RingStack {
    /// The lowest and the highest z.
    pub(super) fn ends(&self) -> [f64; 2] {
        [self.heights[0], self.heights[self.heights.len() - 1]]
    }

    pub(super) fn level(&self, number: usize) -> Level<'_> {
        Level {
            z: self.heights[number],
            ring: &self.rings[number],
        }
    }

    pub(super) fn greatest_width(&self) -> f64 {
        let widths = self.rings.iter().map(|ring| ring::width(ring));
        widths.fold(0.0, f64::max)
    }

    /// Whether the bottom and the top of the `surface` that it was cut from close to a point, or
    /// nearly.
    pub(super) fn closed_ends(&self, surface: &Surface) -> [bool; 2] {
        let widths = surface.ends().map(|z| ring::width(&surface.ring(z)));
        widths.map(|width| carve::is_closed_end(width, self.greatest_width()))
    }

    /// How closely added rings are to follow a surface that is `margin` outside this one.
    pub(super) fn tolerance(&self, margin: f64) -> f64 {
        let [low, high] = self.ends();
        let plan = Bounds::in_plan(self.rings.iter().flatten().copied());
        RELATIVE_TOLERANCE * (plan.diagonal().hypot(high - low) + 2.0 * margin)
    }

    /// The section at a height. Beyond an end, it is that end.
    pub(super) fn ring_at(&self, z: f64) -> Vec<DVec2> {
        let rings_below = self.heights.partition_point(|&height| height <= z);
        let upper = rings_below.clamp(1, self.heights.len() - 1);
        let [lower, upper] = [self.level(upper - 1), self.level(upper)];
        let t = (z - lower.z) / (upper.z - lower.z);
        ring::between(lower.ring, upper.ring, t.clamp(0.0, 1.0))
    }

    /// By Simpson's rule, which is exact since a section's area is quadratic in z.
    pub(super) fn volume(&self) -> f64 {
        let mut volume = 0.0;
        for upper in 1..self.rings.len() {
            let [lower, upper] = [self.level(upper - 1), self.level(upper)];
            let middle = polygon::area(&ring::between(lower.ring, upper.ring, 0.5));
            let ends = polygon::area(lower.ring) + polygon::area(upper.ring);
            volume += (upper.z - lower.z) * (ends + 4.0 * middle) / 6.0;
        }
        volume
    }

    /// The part of a range of z that the solid has. If it has none, the error calls the range
    /// `what`.
    pub(super) fn overlap(&self, [from, to]: [f64; 2], what: &str) -> Result<[f64; 2], Message> {
        let [low, high] = self.ends();
        if from >= high || to <= low {
            return Err(Message::from(format!(
                "{what} from z = {} to {} misses the surface; give it heights from {} to {}",
                brief(from),
                brief(to),
                brief(low),
                brief(high)
            )));
        }
        Ok([from.max(low), to.min(high)])
    }

    /// The part between two heights within it, with a ring at each.
    pub(super) fn trimmed(&self, [from, to]: [f64; 2]) -> Self {
        let sliver = SLIVER * (to - from);
        let inner = self.heights.iter().copied();
        let inner = inner.filter(|&z| from + sliver < z && z < to - sliver);
        let heights: Vec<f64> = [from].into_iter().chain(inner).chain([to]).collect();
        Self {
            rings: heights.iter().map(|&z| self.ring_at(z)).collect(),
            heights,
            creases: self.creases.clone(),
        }
    }

    /// Halves each gap for which `halfway` gives a ring, and those halves in turn. A gap of
    /// `least_gap` or less is left as it is.
    pub(super) fn refined(
        &self,
        least_gap: f64,
        halfway: impl Fn([Level; 2]) -> Result<Option<Vec<DVec2>>, Message> + Sync,
    ) -> Result<Self, Message> {
        let gaps = parallel::map(1..self.rings.len(), |upper| {
            let mut part = Self::default();
            let gap = [self.level(upper - 1), self.level(upper)];
            part.push_gap(gap, least_gap, &halfway).map(|()| part)
        });

        let mut refined = Self {
            creases: self.creases.clone(),
            ..Self::default()
        };
        refined.push(self.level(0));
        for part in gaps {
            let part = part?;
            refined.heights.extend(part.heights);
            refined.rings.extend(part.rings);
        }
        Ok(refined)
    }

    /// Adds the rings within a gap, and the one at its top.
    fn push_gap(
        &mut self,
        [lower, upper]: [Level; 2],
        least_gap: f64,
        halfway: &impl Fn([Level; 2]) -> Result<Option<Vec<DVec2>>, Message>,
    ) -> Result<(), Message> {
        let z = lower.z.midpoint(upper.z);
        let can_halve = upper.z - lower.z > least_gap && lower.z < z && z < upper.z;
        if can_halve && let Some(ring) = halfway([lower, upper])? {
            let middle = Level { z, ring: &ring };
            self.push_gap([lower, middle], least_gap, halfway)?;
            return self.push_gap([middle, upper], least_gap, halfway);
        }
        self.push(upper);
        Ok(())
    }

    pub(super) fn push(&mut self, level: Level) {
        self.heights.push(level.z);
        self.rings.push(level.ring.to_vec());
    }
}

/// Rises from 0 at `t` = 0 to 1 at 1, with no step in slope or curvature at either.
pub(super) fn smooth_step(t: f64) -> f64 {
    let t = t.clamp(0.0, 1.0);
    t * t * t * (10.0 - 15.0 * t + 6.0 * t * t)
}

/// A pyramid on a diamond, whose half-diagonal at each of the heights is that height.
#[cfg(test)]
pub(super) fn pyramid(heights: &[f64]) -> RingStack {
    let ring_at = |&z: &f64| ring::DIAMOND.map(|unit| z * unit).to_vec();
    RingStack {
        heights: heights.to_vec(),
        rings: heights.iter().map(ring_at).collect(),
        creases: Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trimmed_pyramid_is_the_difference_of_two() {
        let trimmed = pyramid(&[0.0, 3.0, 4.0, 9.0]).trimmed([3.0, 6.0]);
        assert_eq!(trimmed.heights, [3.0, 4.0, 6.0]);
        assert!((trimmed.volume() - (144.0 - 18.0)).abs() < 1e-12);
    }

    #[test]
    fn gaps_are_halved_down_to_the_least() {
        let at_bottom = |[lower, _]: [Level; 2]| Ok((lower.z == 0.0).then(|| lower.ring.to_vec()));
        let refined = pyramid(&[0.0, 8.0, 9.0]).refined(1.0, at_bottom).unwrap();
        assert_eq!(refined.heights, [0.0, 1.0, 2.0, 4.0, 8.0, 9.0]);
    }
}

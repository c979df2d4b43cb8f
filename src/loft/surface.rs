//! A surface through matched sections, as the splines of a [`Spine`] through their rings.
//!
//! The thesis's listing (Pizey 1974, section 2.2) gives these splines the periodic end rows and
//! different parameters. Here they share one, so that every ring of the surface is level. The cost
//! is linear in the sections times the points round each.
//!
//! The splines overshoot after a sudden change of shape. [`Surface::overshoot`] and
//! [`Surface::is_inside_out`] tell when they have.

use super::matching::{Matching, Samples};
use super::overshoot::{self, Overshoot};
use super::spine::Spine;
use crate::geometry::{Curve, DVec2, Path, Topology, numeric, polygon};

/// In a mean, sections are at one height if they are within this fraction of the whole length.
const SAME_HEIGHT: f64 = 1e-6;

pub(crate) struct Surface {
    /// The z of each section, rising.
    pub(crate) heights: Vec<f64>,
    /// The lengthwise curves, each with a node at every section.
    curves: Vec<Path>,
    /// The rising numbers of the curves that are creases.
    pub(super) creases: Vec<usize>,
    pub(super) topology: Topology,
    /// The default for its rings, which is the measure of what is too small to matter.
    pub(super) tolerance: f64,
}

impl Surface {
    /// The surface through the samples of some matched sections.
    pub(crate) fn new(matching: &Matching, samples: &Samples) -> Self {
        let creases = (0..samples.parameters.len())
            .filter(|&number| matching.is_crease(samples.parameters[number]));
        Self {
            heights: matching.heights().to_vec(),
            curves: lengthwise_curves(&matching.spine(), &samples.rings),
            creases: creases.collect(),
            topology: matching.topology(),
            tolerance: matching.default_tolerance(),
        }
    }

    /// The surface through a closed ring at each of the rising `heights`.
    pub(super) fn through(heights: Vec<f64>, rings: &[Vec<DVec2>]) -> Self {
        let areas: Vec<f64> = rings.iter().map(|ring| polygon::area(ring).abs()).collect();
        Self {
            curves: lengthwise_curves(&Spine::new(&heights, &areas), rings),
            heights,
            creases: Vec::new(),
            topology: Topology::Closed,
            tolerance: 0.0,
        }
    }

    /// The points of each ring.
    pub(crate) fn curve_count(&self) -> usize {
        self.curves.len()
    }

    /// The mean of some surfaces that have as many curves, each stretched along z to the mean of
    /// their ends.
    pub(crate) fn mean(surfaces: &[Self]) -> Self {
        let count = surfaces.len() as f64;
        let mut heights = Vec::new();
        let mut rings = Vec::new();

        // A spline through the mean at the sections of them all is the mean of their splines.
        for fraction in section_fractions(surfaces) {
            let own_heights = surfaces.iter().map(|surface| surface.height_at(fraction));
            heights.push(own_heights.sum::<f64>() / count);

            let mut mean_ring = vec![DVec2::ZERO; surfaces[0].curves.len()];
            for surface in surfaces {
                let ring = surface.ring(surface.height_at(fraction));
                for (mean, point) in mean_ring.iter_mut().zip(ring) {
                    *mean += point / count;
                }
            }
            rings.push(mean_ring);
        }
        Self {
            topology: surfaces[0].topology,
            tolerance: surfaces[0].tolerance,
            ..Self::through(heights, &rings)
        }
    }

    /// The lowest and the highest z.
    pub(crate) fn ends(&self) -> [f64; 2] {
        [self.heights[0], self.heights[self.heights.len() - 1]]
    }

    /// The z at a fraction of the way from the lower end to the upper.
    fn height_at(&self, fraction: f64) -> f64 {
        let [low, high] = self.ends();
        low * (1.0 - fraction) + high * fraction
    }

    /// The span of the lengthwise curves that holds `z`, and the parameter within it. Beyond an
    /// end, it gives that end.
    fn locate(&self, z: f64) -> (usize, f64) {
        let sections_below = self.heights.partition_point(|&height| height <= z);
        let span = sections_below.clamp(1, self.heights.len() - 1) - 1;
        let [low, high] = [self.heights[span], self.heights[span + 1]];
        if z <= low || z >= high {
            return (span, if z <= low { 0.0 } else { 1.0 });
        }
        // All the curves rise alike, and on a dome they do not rise evenly.
        let curve = self.curves[0].span(span);
        let excess = |t| (curve.point(t).z - z, curve.velocity(t).z);
        (
            span,
            numeric::newton(excess, 0.0, 1.0, (z - low) / (high - low)),
        )
    }

    /// The point of each lengthwise curve at `z`.
    pub(crate) fn ring(&self, z: f64) -> Vec<DVec2> {
        let (span, t) = self.locate(z);
        self.curves
            .iter()
            .map(|curve| curve.span(span).point(t).truncate())
            .collect()
    }

    pub(crate) fn into_curves(self) -> Vec<Path> {
        self.curves
    }

    /// The place where the surface overshoots most, if it does.
    pub(crate) fn overshoot(&self) -> Option<Overshoot> {
        overshoot::highest(&self.curves)
    }

    /// Whether the ring at `z` has passed through itself, so that it runs against the sections on
    /// both sides of it.
    pub(super) fn is_inside_out(&self, ring: &[DVec2], z: f64) -> bool {
        // Compare its sides with those that straight lines between the sections would give.
        let (span, t) = self.locate(z);
        let mut agreement = 0.0;
        for at in 1..ring.len() {
            let from = self.curves[at - 1].span(span).chord().point(t);
            let to = self.curves[at].span(span).chord().point(t);
            agreement += (ring[at] - ring[at - 1]).dot((to - from).truncate());
        }
        agreement < 0.0
    }
}

/// The spline through the points of each number.
fn lengthwise_curves(spine: &Spine, rings: &[Vec<DVec2>]) -> Vec<Path> {
    (0..rings[0].len())
        .map(|number| spine.curve(rings.iter().map(|ring| ring[number])))
        .collect()
}

/// Where any of the surfaces has a section, as rising fractions of its own length.
fn section_fractions(surfaces: &[Surface]) -> Vec<f64> {
    let mut fractions = Vec::new();
    for surface in surfaces {
        let [low, high] = surface.ends();
        fractions.extend(surface.heights.iter().map(|z| (z - low) / (high - low)));
    }
    fractions.sort_by(f64::total_cmp);
    fractions.dedup_by(|later, earlier| *later - *earlier < SAME_HEIGHT);

    // The last that was kept may be just short of the end.
    fractions.pop();
    fractions.push(1.0);
    fractions
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diamond(radius: f64) -> Vec<DVec2> {
        let directions = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        directions.map(|direction| radius * direction).to_vec()
    }

    #[test]
    fn not_a_knot_ends_reproduce_a_cubic() {
        let heights = [0.0, 1.0, 2.0, 4.0, 5.0];
        let rings = heights.map(|z| diamond(1.0 + z * z * z));
        let surface = Surface::through(heights.to_vec(), &rings);
        assert!(surface.ring(3.0)[0].distance(28.0 * DVec2::X) < 1e-9);
    }

    #[test]
    fn a_mean_has_the_mean_length_and_radius() {
        let short = Surface::through(vec![0.0, 10.0], &[diamond(1.0), diamond(1.0)]);
        let long = Surface::through(vec![2.0, 20.0], &[diamond(3.0), diamond(3.0)]);
        let mean = Surface::mean(&[short, long]);
        assert_eq!(mean.ends(), [1.0, 15.0]);
        assert!(mean.ring(8.0)[0].distance(2.0 * DVec2::X) < 1e-12);
    }
}

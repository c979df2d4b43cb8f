//! The splines that run along a stack, through one point of each section (Pizey 1974, section 2.2).
//!
//! They share one parameter and one spline for z, so every ring of the surface is level. The
//! parameter is z itself, and the splines are C2 with not-a-knot ends, unless the stack ends in a
//! dome. There the radius goes as the square root of z, which no cubic in z can follow. So a domed
//! stack takes the length of its mean meridian as the parameter.
//!
//! A dome's sections are also far closer than a shank's, and a C2 spline would carry the slope of a
//! short gap, noise and all, far into a long one. So where such gaps meet, the slope is that of the
//! chord across both, and the spline is only C1.
//!
//! A C2 spline would also pull a sharp edge apart, or through itself, in the gaps before one where
//! it turns blunt. So there the slope comes from the sharp side alone. The cost is linear in the
//! sections.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use crate::fit::cubic::{self, CubicEnds, End};
use crate::geometry::{DVec2, DVec3, Node, Path, Shape};

/// An end is a dome if it closes in at over 45°, to less than this share of the greatest radius.
const DOME_RADIUS: f64 = 0.4;
/// Gaps are uneven if one is this many times as wide as the other.
const UNEVEN: f64 = 2.0;
/// A cubic never turns back if the slopes at its ends are within this many times its chord's
/// (Fritsch and Carlson 1980).
const STEEPEST: f64 = 3.0;

pub(crate) struct Spine {
    heights: Vec<f64>,
    /// How much the parameter grows across each gap.
    widths: Vec<f64>,
    /// The sections at which one C2 spline ends and the next starts, with the first and the last.
    breaks: BTreeMap<usize, Slope>,
}

/// How the slope at a break is found.
#[derive(Clone, Copy)]
enum Slope {
    NotAKnot,
    /// It is that of the chord across the gaps on both sides.
    Across,
    /// It is that of the parabola across a gap beside it and the next one on, or of the line if
    /// they are one.
    OneSided {
        near: usize,
        far: usize,
    },
}

impl Spine {
    /// For two or more sections at rising `heights`, with the given areas.
    pub(super) fn new(heights: &[f64], areas: &[f64]) -> Self {
        let radii: Vec<f64> = areas.iter().map(|area| (area / PI).sqrt()).collect();
        let mut widths: Vec<f64> = heights.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let last = widths.len();
        let mut breaks = BTreeMap::from([(0, Slope::NotAKnot), (last, Slope::NotAKnot)]);

        let widest = radii.iter().copied().fold(0.0, f64::max);
        let is_dome = |end: usize, next: usize| {
            let is_steep = radii[next] - radii[end] > (heights[next] - heights[end]).abs();
            is_steep && radii[end] < DOME_RADIUS * widest
        };
        if is_dome(0, 1) || is_dome(last, last - 1) {
            for (width, pair) in widths.iter_mut().zip(radii.windows(2)) {
                *width = width.hypot(pair[1] - pair[0]);
            }
            let uneven = (1..last).filter(|&at| are_uneven(widths[at - 1], widths[at]));
            breaks.extend(uneven.map(|at| (at, Slope::Across)));
        }
        Self {
            heights: heights.to_vec(),
            widths,
            breaks,
        }
    }

    /// Keeps two splines together across each gap at both of whose sections they meet.
    pub(super) fn keep_together(&mut self, meet_at: &[bool]) {
        let is_shut = |gap: usize| meet_at.get(gap..=gap + 1) == Some(&[true; 2]);
        for section in 1..self.widths.len() {
            let (near, beyond) = match (is_shut(section - 1), is_shut(section)) {
                (true, false) => (section - 1, section.saturating_sub(2)),
                (false, true) => (section, section + 1),
                _ => continue,
            };
            let far = if is_shut(beyond) { beyond } else { near };
            self.breaks.insert(section, Slope::OneSided { near, far });
        }
    }

    /// The spline through a point on each section. Its x and y are linear in the points, and its z
    /// does not depend on them. So it may be run through the control points of curves too.
    pub(crate) fn curve(&self, points: impl IntoIterator<Item = DVec2>) -> Path {
        let mut nodes: Vec<Node> = points
            .into_iter()
            .zip(&self.heights)
            .map(|(point, &z)| Node::plain(point.extend(z)))
            .collect();
        let chords: Vec<DVec3> = nodes
            .windows(2)
            .map(|pair| pair[1].point - pair[0].point)
            .collect();

        let breaks = self.breaks.iter();
        for ((&first, &start), (&last, &finish)) in breaks.clone().zip(breaks.skip(1)) {
            let shape = cubic::shapes(
                last - first,
                |span| (chords[first + span], self.widths[first + span]),
                Some([
                    self.end(&chords, first, start),
                    self.end(&chords, last, finish),
                ]),
            );
            for (gap, node) in (first..).zip(&mut nodes[first..last]) {
                node.shape = self.always_rising(gap, shape(gap - first));
            }
        }
        Path { nodes }
    }

    /// The splines' parameter at each section.
    pub(super) fn parameters(&self) -> Vec<f64> {
        let mut parameters = vec![0.0];
        for width in &self.widths {
            parameters.push(parameters[parameters.len() - 1] + width);
        }
        parameters
    }

    fn end(&self, chords: &[DVec3], section: usize, slope: Slope) -> End {
        let widths = &self.widths;
        match slope {
            Slope::NotAKnot => End::Free(CubicEnds::NotAKnot),
            Slope::Across => {
                let width = widths[section - 1] + widths[section];
                End::Fixed((chords[section - 1] + chords[section]) / width)
            }
            Slope::OneSided { near, far } => {
                let [own, next] = [near, far].map(|gap| chords[gap] / widths[gap]);
                End::Fixed(own + (own - next) * widths[near] / (widths[near] + widths[far]))
            }
        }
    }

    /// The shape of a gap's span, with the slope of z limited at each end.
    fn always_rising(&self, gap: usize, shape: Shape) -> Shape {
        let Shape::Cubic { leave, arrive } = shape else {
            return shape;
        };
        let [from, to] = [gap, gap + 1].map(|at| self.steepest(at) * self.widths[gap] / 3.0);
        Shape::Cubic {
            leave: leave.with_z(leave.z.clamp(0.0, from)),
            arrive: arrive.with_z(arrive.z.clamp(-to, 0.0)),
        }
    }

    /// The most that z may rise with the parameter at a section.
    fn steepest(&self, section: usize) -> f64 {
        let slope = |gap: usize| (self.heights[gap + 1] - self.heights[gap]) / self.widths[gap];
        let below = section.saturating_sub(1);
        let above = section.min(self.widths.len() - 1);
        STEEPEST * slope(below).min(slope(above))
    }
}

fn are_uneven(a: f64, b: f64) -> bool {
    a.max(b) > UNEVEN * a.min(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The meridian of a solid of revolution through some pairs of radius and z, finely sampled.
    fn meridian(profile: &[[f64; 2]]) -> Vec<DVec3> {
        let heights: Vec<f64> = profile.iter().map(|&[_, z]| z).collect();
        let areas: Vec<f64> = profile.iter().map(|&[r, _]| PI * r * r).collect();
        let curve = Spine::new(&heights, &areas).curve(profile.iter().map(|&[r, _]| r * DVec2::X));
        let stations = (0..=20 * curve.span_count()).map(|at| at as f64 / 20.0);
        stations.map(|station| curve.point(station)).collect()
    }

    #[test]
    fn a_hemisphere_is_followed_to_its_tip() {
        let angles = (0..=6).map(|at| f64::from(at) * PI / 12.0);
        let profile: Vec<[f64; 2]> = angles.map(|a| [50.0 * a.sin(), -50.0 * a.cos()]).collect();
        let points = meridian(&profile);
        assert!(
            points
                .iter()
                .all(|point| (point.length() - 50.0).abs() < 0.02)
        );
        assert!(points.is_sorted_by(|a, b| a.z <= b.z));
    }

    #[test]
    fn noise_in_a_short_gap_is_not_carried_into_a_long_one() {
        let points = meridian(&[[0., 0.], [20., 2.], [30., 10.], [30.2, 11.], [30., 90.]]);
        let mut shank = points.iter().filter(|point| point.z > 11.0);
        assert!(shank.all(|point| (point.x - 30.0).abs() < 0.3));
    }
}

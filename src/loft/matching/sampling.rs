//! The parameters at which all the sections are sampled, and the rings that those give.
//!
//! Every joint is a point of each ring, and the points of a stretch are evenly spaced. Then any
//! side that is too far from its curve on some section is halved, on them all.

use super::outline::Outline;
use super::{Joint, Matching};
use crate::geometry::{Cubic, Curve, DVec2, DVec3, Line, Span, Topology};
use crate::parallel;

/// The default tolerance, as a share of the mean width, 4 × area / girth. That is 0.1 mm on a limb,
/// which 180 points keep, and 0.04 mm on a wing of 250 mm.
const SHARE_OF_WIDTH: f64 = 1e-3;
/// But it is at least this share of the length, since a flat section has no width.
const SHARE_OF_LENGTH: f64 = 2e-5;
/// A side is halved at most this often, which takes it down to the rounding of its parameters.
const MOST_HALVINGS: usize = 40;

/// How many points a ring has.
#[derive(Clone, Copy)]
pub(crate) struct Fineness {
    /// This many, or one for each joint if that is more.
    pub(crate) points: usize,
    /// Points are then added until each section's ring is within this distance of it.
    pub(crate) tolerance: Option<f64>,
}

pub(crate) struct Samples {
    /// The parameter of each point of a ring, rising from 0.
    pub(crate) parameters: Vec<f64>,
    /// The points on each section. A closed ring does not repeat its first at the end.
    pub(crate) rings: Vec<Vec<DVec2>>,
}

impl Matching {
    /// The tolerance for rings, if the user gives none.
    pub(crate) fn default_tolerance(&self) -> f64 {
        let of_section = |outline: &Outline| {
            let width = 4.0 * outline.area / outline.length;
            (SHARE_OF_WIDTH * width).max(SHARE_OF_LENGTH * outline.length)
        };
        let sections = self.outlines.iter().filter(|outline| !outline.is_tip());
        sections.map(of_section).fold(0.0, f64::max)
    }

    /// Samples every section at the same parameters. It gives up if the tolerance takes more than
    /// `most_points` on each.
    pub(crate) fn sample(&self, fineness: Fineness, most_points: usize) -> Option<Samples> {
        let mut grid = Grid::new(self, self.even_parameters(fineness.points));
        if let Some(tolerance) = fineness.tolerance {
            let mut sides: Vec<usize> = (0..grid.parameters.len() - 1).collect();
            for _ in 0..MOST_HALVINGS {
                sides = grid.sides_beyond(&sides, tolerance);
                if sides.is_empty() {
                    break;
                }
                if grid.parameters.len() + sides.len() > most_points {
                    return None;
                }
                sides = grid.halve(&sides);
            }
        }
        Some(grid.into_samples())
    }

    /// Whether a parameter is on a crease.
    pub(crate) fn is_crease(&self, parameter: f64) -> bool {
        parameter.fract() == 0.0 && self.joints()[parameter as usize] == Joint::Crease
    }

    /// Shares the sides among the stretches by their mean lengths. Each has one at least. The last
    /// parameter is the end of the last stretch.
    fn even_parameters(&self, points: usize) -> Vec<f64> {
        let stretches = self.stretch_count();
        let sides = match self.topology() {
            Topology::Closed => points.max(stretches),
            Topology::Open => (points - 1).max(stretches),
        };

        let mut parameters = Vec::with_capacity(sides + 1);
        let mut covered = 0.0;
        for stretch in 0..stretches {
            for section in 0..self.outlines.len() {
                let [from, to] = self.ends(section, stretch);
                covered += (to - from) / self.outlines.len() as f64;
            }
            let given = parameters.len();
            let stretches_to_come = stretches - stretch - 1;
            let due = (covered * sides as f64).round() as usize;
            let count = due.clamp(given + 1, sides - stretches_to_come) - given;
            parameters.extend((0..count).map(|at| stretch as f64 + at as f64 / count as f64));
        }
        parameters.push(stretches as f64);
        parameters
    }
}

/// Some parameters from end to end, and the station of each on every section.
struct Grid<'a> {
    matching: &'a Matching,
    parameters: Vec<f64>,
    stations: Vec<Vec<f64>>,
}

impl<'a> Grid<'a> {
    fn new(matching: &'a Matching, parameters: Vec<f64>) -> Self {
        let stations = parallel::map(0..matching.outlines.len(), |section| {
            let stations = parameters.iter().map(|&at| matching.station(section, at));
            stations.collect()
        });
        Self {
            matching,
            parameters,
            stations,
        }
    }

    /// Those of some rising `sides` that stray beyond the tolerance on any section.
    fn sides_beyond(&self, sides: &[usize], tolerance: f64) -> Vec<usize> {
        let sections = self.matching.outlines.iter().zip(&self.stations);
        let on_each = parallel::map(sections, |(outline, stations)| {
            let is_beyond =
                |&side: &usize| strays(outline, stations[side], stations[side + 1], tolerance);
            sides
                .iter()
                .copied()
                .filter(is_beyond)
                .collect::<Vec<usize>>()
        });
        let mut beyond = on_each.concat();
        beyond.sort_unstable();
        beyond.dedup();
        beyond
    }

    /// Halves some rising `sides`, and returns the numbers of the halves.
    fn halve(&mut self, sides: &[usize]) -> Vec<usize> {
        let middles = sides
            .iter()
            .map(|&side| 0.5 * (self.parameters[side] + self.parameters[side + 1]));
        let added = Self::new(self.matching, middles.collect());

        self.parameters = interleave(&self.parameters, sides, &added.parameters);
        for (stations, new) in self.stations.iter_mut().zip(&added.stations) {
            *stations = interleave(stations, sides, new);
        }
        let firsts = sides
            .iter()
            .enumerate()
            .map(|(earlier, side)| side + earlier);
        firsts.flat_map(|first| [first, first + 1]).collect()
    }

    fn into_samples(mut self) -> Samples {
        if self.matching.topology() == Topology::Closed {
            self.parameters.pop();
        }
        let count = self.parameters.len();
        let sections = self.matching.outlines.iter().zip(self.stations);
        let rings = parallel::map(sections, |(outline, stations)| {
            let points = stations[..count].iter().map(|&at| outline.at_station(at));
            points.collect()
        });
        Samples {
            parameters: self.parameters,
            rings,
        }
    }
}

/// Whether a section gets farther than `tolerance` from its chord between two stations.
fn strays(outline: &Outline, from: f64, to: f64, tolerance: f64) -> bool {
    let chord = Line {
        start: outline.at_station(from).extend(0.0),
        end: outline.at_station(to).extend(0.0),
    };
    let is_near = |point: DVec3| chord.distance(point.with_z(0.0)) <= tolerance;
    outline.parts(from, to).any(|part| {
        // A cubic keeps among its control points, which settles it quickly for most.
        if let Span::Cubic(Cubic {
            start,
            end,
            leave,
            arrive,
        }) = part
            && [start, start + leave, end + arrive, end]
                .into_iter()
                .all(is_near)
        {
            return false;
        }
        chord.distance_bound(&part.flattened()) > tolerance
    })
}

/// The `old` values, with one of the `new` after each of the rising numbers in `after`.
fn interleave(old: &[f64], after: &[usize], new: &[f64]) -> Vec<f64> {
    let mut merged = Vec::with_capacity(old.len() + new.len());
    let mut copied = 0;
    for (&number, &value) in after.iter().zip(new) {
        merged.extend(&old[copied..=number]);
        merged.push(value);
        copied = number + 1;
    }
    merged.extend(&old[copied..]);
    merged
}

#[cfg(test)]
mod tests {
    use super::super::{Corners, Profile};
    use super::*;
    use crate::geometry::{Node, Path, Shape};

    #[test]
    fn sides_are_halved_until_a_circle_is_within_the_tolerance() {
        let nodes = [1.0, -1.0, 1.0].map(|x| Node {
            point: x * DVec3::X,
            shape: Shape::Arc(1.0),
        });
        let path = &Path {
            nodes: nodes.to_vec(),
        };
        let marks = Vec::new;
        let profiles = [0.0, 1.0].map(|z| Profile {
            path,
            z,
            marks: marks(),
        });
        let matching = Matching::new(&profiles, Corners::Join);

        // A polygon of n sides is 1 − cos(π/n) inside: 0.0192 for 16, and 0.0048 for 32.
        let fineness = Fineness {
            points: 4,
            tolerance: Some(0.019),
        };
        assert_eq!(matching.sample(fineness, 99).unwrap().rings[0].len(), 32);
        assert!(matching.sample(fineness, 20).is_none());
    }
}

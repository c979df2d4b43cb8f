//! Matched sections as polygons, for those who need a mesh.
//!
//! Polygons whose points of one number agree with the matching are *in line*, as a loft's rings
//! are. They are kept as they are, so the mesh follows the very curves that the loft had.

use super::outline::{Outline, short_way};
use super::pair::Guess;
use super::{Joint, Matching, NEARLY_A_TIP};
use crate::diagnostic::NodeWarning;
use crate::geometry::{DVec2, Node, Path, Shape};
use crate::interp;
use crate::loft::band::Polygon;
use crate::parallel;

/// In line, the points of one number are within this fraction of the girth of belonging together.
/// A loft's rings are not quite at equal lengths, least of all once they are rectified.
const IN_LINE: f64 = 0.03;
/// At a corner or a nose, they are within this, unless the gap is too narrow for that to matter.
const IN_LINE_AT_LANDMARK: f64 = 1e-3;
/// A side is split if it takes more than this fraction of the girth. Else it would be joined by a
/// flat fan to all that faces it, and not place by place.
const LONGEST_SIDE: f64 = 0.01;

impl Matching {
    /// Each closed section as a polygon, within its own tolerance, and the [`Self::warnings`].
    /// In line, every corner has its partner by number.
    pub(crate) fn polygons(&self, tolerances: &[f64]) -> (Vec<Polygon>, Vec<NodeWarning>) {
        if self.is_in_line() {
            let warnings = self.warnings_of(|guess| !matches!(guess, Guess::LooseCorners { .. }));
            return (self.outlines.iter().map(by_number).collect(), warnings);
        }
        let polygons = parallel::map(0..self.outlines.len(), |section| {
            self.polygon(section, tolerances[section])
        });
        (polygons, self.warnings())
    }

    fn is_in_line(&self) -> bool {
        let rings: Vec<usize> = (0..self.outlines.len())
            .filter(|&section| !self.outlines[section].is_tip())
            .collect();
        let count = self.outlines[rings[0]].path.nodes.len();
        let is_ring = |&section: &usize| {
            let nodes = &self.outlines[section].path.nodes;
            nodes.len() == count && nodes.iter().all(|node| node.shape == Shape::Line)
        };
        if !rings.iter().all(is_ring) {
            return false;
        }

        // The tiny ring that a loft writes for a tip may have any shape.
        let greatest_length = self.greatest_length();
        let least_length = NEARLY_A_TIP * greatest_length;
        let is_tiny = |&section: &usize| self.outlines[section].length < least_length;
        let pairs = rings.windows(2).filter(|pair| !pair.iter().any(is_tiny));
        let found = parallel::map(pairs, |pair| {
            // A scan's spikes come and go between near rings, and say nothing of the rest.
            let at_landmark = if self.match_matters(pair[0], greatest_length) {
                IN_LINE_AT_LANDMARK
            } else {
                IN_LINE
            };
            self.are_in_line(pair[0], pair[1], at_landmark)
        });
        !found.is_empty() && !found.contains(&false)
    }

    /// `at_landmark` is the fraction of the girth that is allowed at a corner or a nose.
    fn are_in_line(&self, lower: usize, upper: usize, at_landmark: f64) -> bool {
        /// The places in each stretch at which the polygons are compared.
        const PLACES: u32 = 16;

        let half_side = 0.5 / self.outlines[lower].path.span_count() as f64;
        for (stretch, &joint) in self.joints().iter().enumerate() {
            for place in 0..PLACES {
                let limit = match (place, joint) {
                    (0, Joint::Seam) => half_side.min(IN_LINE),
                    (0, _) => at_landmark,
                    _ => IN_LINE,
                };
                // A repeated point has several numbers, so only one way may find the match.
                let at = stretch as f64 + f64::from(place) / f64::from(PLACES);
                if self.miss(lower, upper, at) > limit && self.miss(upper, lower, at) > limit {
                    return false;
                }
            }
        }
        true
    }

    /// How far from its match on `other` the place at a parameter is joined by its number.
    fn miss(&self, section: usize, other: usize, parameter: f64) -> f64 {
        let station = self.outlines[section].wrap(self.station(section, parameter));
        let by_number = self.outlines[other].fraction(station);
        short_way(by_number - self.fraction(other, parameter)).abs()
    }

    fn polygon(&self, section: usize, tolerance: f64) -> Polygon {
        let outline = &self.outlines[section];
        if outline.is_tip() {
            return by_number(outline);
        }
        let mut stations: Vec<f64> = (0..self.stretch_count())
            .map(|joint| on_node_if_near(outline, self.station(section, joint as f64), tolerance))
            .collect();
        stations.push(stations[0] + outline.path.span_count() as f64);

        let mut polygon = Polygon::default();
        for (stretch, ends) in stations.windows(2).enumerate() {
            let points = chords(outline, ends[0], ends[1], tolerance);
            add_stretch(
                &mut polygon,
                stretch,
                &points,
                LONGEST_SIDE * outline.length,
            );
        }
        polygon
    }
}

/// The polygon whose parameter is the number of its points.
fn by_number(outline: &Outline) -> Polygon {
    let mut polygon = Polygon::default();
    for (number, ends) in outline.path.nodes.windows(2).enumerate() {
        if ends[0].point.truncate() != ends[1].point.truncate() {
            polygon.points.push(ends[0].point.truncate());
            polygon.sides.push(number as f64);
        }
    }
    if polygon.points.is_empty() {
        polygon.points.push(outline.at_station(0.0));
    }
    polygon
}

/// A joint within the tolerance of a node is put on it, to leave no sliver.
fn on_node_if_near(outline: &Outline, station: f64, tolerance: f64) -> f64 {
    let node = station.round();
    if outline
        .at_station(node)
        .distance(outline.at_station(station))
        < tolerance
    {
        node
    } else {
        station
    }
}

/// The ends of the chords from one station to another, with no repeat.
fn chords(outline: &Outline, from: f64, to: f64, tolerance: f64) -> Vec<DVec2> {
    let mut path = Path::default();
    let mut end = None;
    for part in outline.parts(from, to) {
        path.nodes.push(Node {
            point: part.chord().start,
            shape: part.shape(),
        });
        end = Some(Node::plain(part.chord().end));
    }
    let Some(end) = end else {
        return Vec::new();
    };
    path.nodes.push(end);

    let nodes = interp::chords(&path, tolerance, |_| true).path.nodes;
    let mut points: Vec<DVec2> = nodes.iter().map(|node| node.point.truncate()).collect();
    points.dedup();
    points
}

fn add_stretch(polygon: &mut Polygon, stretch: usize, points: &[DVec2], longest_side: f64) {
    let total: f64 = points
        .windows(2)
        .map(|ends| ends[0].distance(ends[1]))
        .sum();
    let mut covered = 0.0;
    for ends in points.windows(2) {
        let length = ends[0].distance(ends[1]);
        let pieces = (length / longest_side).ceil();
        for piece in (0..pieces as u32).map(f64::from) {
            let middle = covered + length * (piece + 0.5) / pieces;
            polygon
                .points
                .push(ends[0] + (ends[1] - ends[0]) * (piece / pieces));
            polygon.sides.push(stretch as f64 + middle / total);
        }
        covered += length;
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::tests::polygon;
    use super::super::{Corners, Profile};
    use super::*;

    #[test]
    fn a_corner_that_slips_by_a_point_counts_only_across_a_wide_gap() {
        let angles = (0..100).map(|at| (3.6 * f64::from(at)).to_radians());
        let points: Vec<[f64; 2]> = angles
            .map(|angle| (50.0 * DVec2::from_angle(angle)).to_array())
            .collect();
        let ring = polygon(&points);

        for (gap, is_in_line) in [(0.5, true), (20.0, false)] {
            let profiles = [(0.0, 10), (gap, 11)].map(|(z, corner)| Profile {
                path: &ring,
                z,
                marks: vec![corner],
            });
            let matching = Matching::new(&profiles, Corners::Join);
            assert_eq!(matching.is_in_line(), is_in_line);
        }
    }
}

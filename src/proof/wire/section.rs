//! One section of a foam core, and how near the wire comes to it.
//!
//! At the section's z the wire is a point that moves in straight lines. The distance of such a line
//! from the section's chords is exact while it is outside them. The depth of one that goes in is
//! searched for in steps, and so is the place that the wire stays farthest from.

use std::cell::Cell;

use crate::geometry::{DVec2, Enclosures, Path};
use crate::proof::track::Track;
use crate::proof::tree::Tree;

/// A search takes at most so many steps along a move, or round a section.
const MOST_STEPS: f64 = 10_000.0;

pub(super) struct Section<'a> {
    pub(super) z: f64,
    sides: Lines,
    inside: Enclosures<'a>,
    /// Where the wire has cut.
    cuts: Vec<Track>,
    /// The least distance of the wire so far. It is negative inside.
    pub(super) nearest: Option<f64>,
}

impl<'a> Section<'a> {
    /// The `polygon` is closed and level.
    pub(super) fn new(polygon: &'a Path) -> Self {
        let ends = polygon.nodes.windows(2);
        let sides =
            ends.map(|ends| Track::line(ends[0].point.truncate(), ends[1].point.truncate()));
        Self {
            z: polygon.nodes[0].point.z,
            sides: Lines::new(sides.collect()),
            inside: Enclosures::new([(polygon, polygon.bounds())].into_iter()),
            cuts: Vec::new(),
            nearest: None,
        }
    }

    /// The least distance of a move, to within `precision` if it goes in.
    pub(super) fn measure(&mut self, line: Track, precision: f64) -> f64 {
        let mut least = self.sides.distance(&line);
        if least <= precision || self.holds(line.start) {
            least = least.min(self.deepest(line, precision));
        }
        self.nearest = Some(self.nearest.map_or(least, |nearest| nearest.min(least)));
        least
    }

    pub(super) fn add_cut(&mut self, line: Track) {
        self.cuts.push(line);
    }

    /// No point can be deeper than another by more than they are apart, which sets the steps.
    fn deepest(&self, line: Track, precision: f64) -> f64 {
        let (direction, length) = (line.end - line.start).normalize_and_length();
        let least_step = precision.max(length / MOST_STEPS);
        let mut least = self.signed_distance(line.end);
        let mut along = 0.0;
        while along < length {
            let distance = self.signed_distance(line.start + along * direction);
            least = least.min(distance);
            along += least_step.max(distance - least.min(0.0));
        }
        least
    }

    fn signed_distance(&self, point: DVec2) -> f64 {
        let distance = self.sides.distance(&Track::line(point, point));
        if self.holds(point) {
            -distance
        } else {
            distance
        }
    }

    fn holds(&self, point: DVec2) -> bool {
        !self.inside.around(point, |_| true).is_empty()
    }

    /// The place on the section that is farthest from every cut, and how far that is.
    pub(super) fn farthest(&self) -> Option<(f64, DVec2)> {
        if self.cuts.is_empty() {
            return None;
        }
        let cuts = Lines::new(self.cuts.clone());
        let spacing = self.sides.all.iter().map(Track::length).sum::<f64>() / MOST_STEPS;
        let mut farthest = (0.0, self.sides.all[0].start);
        for side in &self.sides.all {
            let steps = (side.length() / spacing).ceil() as u32;
            for step in 0..steps {
                let point = side.point(f64::from(step) / f64::from(steps));
                let distance = cuts.distance(&Track::line(point, point));
                if distance > farthest.0 {
                    farthest = (distance, point);
                }
            }
        }
        Some(farthest)
    }
}

/// Straight lines that can be found by place.
struct Lines {
    all: Vec<Track>,
    tree: Tree,
    /// The last that was nearest. It bounds the next search, which is mostly close by.
    hint: Cell<usize>,
}

impl Lines {
    fn new(all: Vec<Track>) -> Self {
        Self {
            tree: Tree::new(all.iter().copied()),
            all,
            hint: 0.into(),
        }
    }

    fn distance(&self, line: &Track) -> f64 {
        let mut least = self.all[self.hint.get()].distance(line);
        self.tree.search(line, least, |item| {
            let distance = self.all[item].distance(line);
            if distance < least {
                least = distance;
                self.hint.set(item);
            }
            least
        });
        least
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{DVec3, Node};

    fn square() -> Path {
        let corners = [[0., 0.], [10., 0.], [10., 10.], [0., 10.], [0., 0.]];
        let nodes = corners.map(|[x, y]| Node::plain(DVec3::new(x, y, 0.0)));
        Path {
            nodes: nodes.to_vec(),
        }
    }

    fn level_line(y: f64) -> Track {
        Track::line(DVec2::new(-50.0, y), DVec2::new(50.0, y))
    }

    #[test]
    fn a_move_that_goes_through_has_a_negative_distance() {
        let square = square();
        let mut section = Section::new(&square);
        assert_eq!(section.measure(level_line(12.0), 0.01), 2.0);
        assert!((section.measure(level_line(7.0), 0.01) + 3.0).abs() < 0.01);
    }

    #[test]
    fn the_side_that_is_not_cut_is_farthest() {
        let square = square();
        let mut section = Section::new(&square);
        section.add_cut(level_line(11.0));
        let (distance, place) = section.farthest().unwrap();
        assert_eq!((distance, place.y), (11.0, 0.0));
    }
}

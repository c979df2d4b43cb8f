//! What of the part's walls the tool has not yet cut.
//!
//! A point of a wall is cut once the tool's side has come within tolerance of it, below the wall's
//! foot. The intervals are exact. Whether the tool could have reached what is left is only sampled,
//! as that decides no more than how it is reported.

use super::part::Part;
use super::settings::Settings;
use super::stroke::Stroke;
use super::track::{Interval, Track};
use super::tree::Tree;
use crate::diagnostic::{Message, Remedy};
use crate::geometry::DVec2;

/// The most places at which one piece of a wall is tried for room.
const MOST_SAMPLES: f64 = 64.0;

/// No tab is longer than this, in millimetres, or than this share of its path.
const LONGEST_TAB: f64 = 25.0;
const LARGEST_TAB_SHARE: f64 = 1.0 / 3.0;

/// What is not cut, in sum.
#[derive(Clone, Copy)]
pub(crate) struct Left {
    pub(crate) length: f64,
    /// The length and the middle of the longest stretch.
    pub(crate) longest: Option<(f64, DVec2)>,
}

/// A stretch that should have been cut.
pub(crate) struct Miss {
    pub(crate) path: usize,
    pub(crate) node: usize,
    pub(crate) message: Message,
}

pub(super) struct Uncut {
    /// For each wall, in order along it.
    left: Vec<Vec<Interval>>,
    /// The part's own, from which each wall is retired when it is all cut.
    tree: Tree,
    /// A stroke that stays above this cuts no wall.
    highest_foot: f64,
    marks: Tree,
    /// For each of the part's marks.
    is_drilled: Vec<bool>,
}

/// An unbroken length of one path that is not cut.
struct Stretch {
    path: usize,
    /// Each with its wall.
    pieces: Vec<(usize, Track)>,
}

impl Uncut {
    pub(super) fn new(part: &Part) -> Self {
        Self {
            left: vec![vec![[0.0, 1.0]]; part.walls.len()],
            tree: part.tree.clone(),
            highest_foot: (part.walls.iter().map(|wall| wall.foot)).fold(f64::MIN, f64::max),
            marks: Tree::new(part.marks.iter().map(|&(_, at)| Track::line(at, at))),
            is_drilled: vec![false; part.marks.len()],
        }
    }

    /// Gives whether a stroke keeps to one of the part's marks.
    pub(super) fn drill(&mut self, part: &Part, stroke: &Stroke) -> bool {
        let mut is_on_mark = false;
        self.marks.search(&stroke.track, part.tolerance, |item| {
            let is_on = |end: DVec2| end.distance(part.marks[item].1) <= part.tolerance;
            if is_on(stroke.track.start) && is_on(stroke.track.end) {
                self.is_drilled[item] = true;
                is_on_mark = true;
            }
            part.tolerance
        });
        is_on_mark
    }

    pub(super) fn cut(&mut self, part: &Part, stroke: &Stroke, radius: f64) {
        if stroke.lowest().z >= self.highest_foot {
            return;
        }
        let reach = radius + part.tolerance;
        self.tree.retire(&stroke.track, reach, &mut |item| {
            let wall = &part.walls[item];
            let left = &mut self.left[item];
            if let Some(sunk) = stroke.below(wall.foot) {
                for interval in wall.edge.track.within(&sunk.track, reach) {
                    subtract(left, interval);
                }
            }
            left.is_empty()
        });
    }

    pub(super) fn left(&self, part: &Part) -> Left {
        let mut left = Left {
            length: 0.0,
            longest: None,
        };
        for stretch in self.stretches(part) {
            let length = stretch.length();
            left.length += length;
            if left.longest.is_none_or(|(longest, _)| length > longest) {
                left.longest = Some((length, stretch.middle().1));
            }
        }
        left
    }

    /// The stretches that are neither tabs nor corners too tight for a tool of this `radius`.
    pub(super) fn misses(
        &self,
        part: &Part,
        radius: Option<f64>,
        settings: &Settings,
    ) -> Vec<Miss> {
        let mut path_lengths = Vec::new();
        for wall in &part.walls {
            path_lengths.resize(wall.edge.path + 1, 0.0);
            path_lengths[wall.edge.path] += wall.edge.track.length();
        }

        let mut misses = self.undrilled(part, settings);
        for stretch in self.stretches(part) {
            let length = stretch.length();
            let whole = path_lengths[stretch.path];
            let tab = LONGEST_TAB.min(LARGEST_TAB_SHARE * whole);
            if length <= settings.longest_uncut.unwrap_or(tab) {
                continue;
            }
            let (wall, middle) = stretch.middle();
            let place = settings.place(middle);
            let is_whole = length > whole - part.tolerance;
            let is_corner = |radius| stretch.length_in_reach(part, radius) <= tab;
            let length = settings.length(length);
            let cause = if is_whole {
                format!("none of this path is cut, which is {length} through {place}")
            } else if radius.is_some_and(is_corner) {
                continue;
            } else {
                format!("{length} of this path is not cut, round {place}")
            };
            misses.push(Miss {
                path: stretch.path,
                node: part.walls[wall].edge.node,
                message: Message::new(cause, Remedy::CutOrAllowUncut),
            });
        }
        misses
    }

    fn undrilled(&self, part: &Part, settings: &Settings) -> Vec<Miss> {
        let mut misses = Vec::new();
        for (&(path, at), &is_drilled) in part.marks.iter().zip(&self.is_drilled) {
            if !is_drilled {
                let place = settings.place(at);
                let text = format!("the point at {place} is not drilled; drill it, or take it out");
                misses.push(Miss {
                    path,
                    node: 0,
                    message: text.into(),
                });
            }
        }
        misses
    }

    /// In the order of the paths.
    fn stretches(&self, part: &Part) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for (item, wall) in part.walls.iter().enumerate() {
            for &interval in &self.left[item] {
                let next = Stretch {
                    path: wall.edge.path,
                    pieces: vec![(item, wall.edge.track.part(interval))],
                };
                match stretches.last_mut() {
                    Some(last) if last.leads_to(&next) => last.pieces.extend(next.pieces),
                    _ => stretches.push(next),
                }
            }
        }

        // A stretch may pass the start of a closed path.
        for own in stretches.chunk_by_mut(|one, other| one.path == other.path) {
            if let [first, .., last] = own
                && last.leads_to(first)
            {
                last.pieces.append(&mut first.pieces);
            }
        }
        stretches.retain(|stretch| stretch.length() > part.tolerance);
        stretches
    }
}

impl Stretch {
    fn leads_to(&self, next: &Self) -> bool {
        let end = self.pieces.last().map(|(_, track)| track.end);
        self.path == next.path && end == Some(next.pieces[0].1.start)
    }

    fn length(&self) -> f64 {
        self.pieces.iter().map(|(_, track)| track.length()).sum()
    }

    /// The point halfway along, and its wall.
    fn middle(&self) -> (usize, DVec2) {
        let mut to_go = 0.5 * self.length();
        for &(wall, track) in &self.pieces {
            if to_go < track.length() {
                return (wall, track.point(to_go / track.length()));
            }
            to_go -= track.length();
        }
        (self.pieces[0].0, self.pieces[0].1.start)
    }

    /// How much of it a tool could have cut without gouging.
    fn length_in_reach(&self, part: &Part, radius: f64) -> f64 {
        let mut length = 0.0;
        for &(wall, track) in &self.pieces {
            let z = part.walls[wall].foot - 0.5 * part.tolerance;
            let count = (4.0 * track.length() / radius).ceil().min(MOST_SAMPLES);
            for step in 0..count as u32 {
                let sample = track.part([step, step + 1].map(|end| f64::from(end) / count));
                let beside = |side: f64| sample.point(0.5) + side * sample.normal();
                let has_room = |side| part.has_room(beside(side).extend(z), radius);
                if has_room(radius) || has_room(-radius) {
                    length += sample.length();
                }
            }
        }
        length
    }
}

fn subtract(intervals: &mut Vec<Interval>, [from, to]: Interval) {
    let first = intervals.partition_point(|interval| interval[1] <= from);
    let after = intervals.partition_point(|interval| interval[0] < to);
    if first >= after {
        return;
    }
    let rests = [[intervals[first][0], from], [to, intervals[after - 1][1]]];
    let rests = rests.into_iter().filter(|rest| rest[0] < rest[1]);
    intervals.splice(first..after, rests);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::part::tests::{part_of, rectangle};

    #[test]
    fn a_square_corner_keeps_about_a_radius_of_each_side_out_of_reach() {
        let part = part_of(&[&rectangle([0.0, 50.0], [0.0, 30.0], -2.0)]).unwrap();
        let mut uncut = Uncut::new(&part);
        let toolpath = rectangle([3.0, 47.0], [3.0, 27.0], -2.0);
        for pair in toolpath.nodes.windows(2) {
            uncut.cut(&part, &Stroke::straight(pair[0].point, pair[1].point), 3.0);
        }

        let stretches = uncut.stretches(&part);
        assert_eq!(stretches.len(), 4);
        let within_tolerance = (3.01_f64.powi(2) - 9.0).sqrt();
        for stretch in &stretches {
            assert!((stretch.length() - 2.0 * (3.0 - within_tolerance)).abs() < 1e-9);
            assert_eq!(stretch.length_in_reach(&part, 3.0), 0.0);
            assert!(stretch.length_in_reach(&part, 1.0) > 3.0);
        }
    }

    #[test]
    fn subtracting_trims_splits_and_removes() {
        let mut left = vec![[0.0, 1.0]];
        subtract(&mut left, [0.2, 0.3]);
        subtract(&mut left, [0.5, 0.6]);
        subtract(&mut left, [0.1, 0.55]);
        assert_eq!(left, [[0.0, 0.1], [0.6, 1.0]]);
    }
}

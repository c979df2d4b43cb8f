//! The lines that run the whole length of a stack, from the maps between neighbouring sections.
//!
//! Each landmark starts a *joint*, unless one runs through it already. A joint is carried to all
//! the other sections, so a corner that fades out goes on as a line on the smooth surface. The cost
//! is the sections times the joints.

use super::outline::{SAME_PLACE, short_way};
use super::pair::Pair;
use crate::geometry::Topology;

/// A joint that passes within this fraction of a landmark is moved onto it, to leave no sliver.
const SNAP: f64 = 0.005;

/// What a line along the surface is. A later kind overrides an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Joint {
    /// Where closed sections start if they have no landmarks. The surface is smooth across it.
    Seam,
    /// The round ends of thin sections. The surface is smooth across it.
    Nose,
    /// A corner of at least one section.
    Crease,
    /// The ends of open sections.
    End,
}

pub(super) struct Joints {
    pub(super) kinds: Vec<Joint>,
    /// For each section so far, the fraction at each joint. They rise, through one turn at most.
    pub(super) places: Vec<Vec<f64>>,
    topology: Topology,
}

impl Joints {
    /// The joints of a first section that has no landmarks yet.
    pub(super) fn new(topology: Topology, start: f64) -> Self {
        let (kinds, places) = match topology {
            Topology::Closed => (vec![Joint::Seam], vec![start]),
            Topology::Open => (vec![Joint::End; 2], vec![0.0, 1.0]),
        };
        Self {
            kinds,
            places: vec![places],
            topology,
        }
    }

    fn top(&self) -> &[f64] {
        &self.places[self.places.len() - 1]
    }

    /// Makes a joint run through a place on the last section. It moves none that is on one of that
    /// section's `landmarks`, and starts none if there are `most` already.
    pub(super) fn pass_through(&mut self, at: f64, kind: Joint, landmarks: &[f64], most: usize) {
        let top = self.top();
        let at = at - (at - top[0] + SAME_PLACE).floor();
        let before = top
            .partition_point(|&place| place <= at + SAME_PLACE)
            .max(1)
            - 1;
        let from = top[before];
        let to = place(top, before + 1);

        let (nearest, gap) = if at - from <= to - at {
            (before, at - from)
        } else {
            ((before + 1) % top.len(), at - to)
        };
        let is_on = |landmark: &f64| short_way(landmark - top[nearest]).abs() <= SAME_PLACE;
        let can_move = gap.abs() < SNAP && self.kinds[nearest] != Joint::End;
        if gap.abs() <= SAME_PLACE || can_move && !landmarks.iter().any(is_on) {
            let section = self.places.len() - 1;
            self.places[section][nearest] += gap;
            self.raise_all_at(nearest, kind);
        } else if self.kinds.len() < most {
            self.insert_after(before, (at - from) / (to - from), kind);
        }
    }

    /// Raises the kind of a joint, and of those that meet it on the last section.
    fn raise_all_at(&mut self, joint: usize, kind: Joint) {
        let top = &self.places[self.places.len() - 1];
        for (place, own) in top.iter().zip(&mut self.kinds) {
            if short_way(place - top[joint]).abs() <= SAME_PLACE && *own < kind {
                *own = kind;
            }
        }
    }

    /// Adds a joint at a share `t` of the way from one to the next, on every section.
    fn insert_after(&mut self, joint: usize, t: f64, kind: Joint) {
        for places in &mut self.places {
            let from = places[joint];
            let at = from + t * (place(places, joint + 1) - from);
            places.insert(joint + 1, at);
        }
        self.kinds.insert(joint + 1, kind);
    }

    /// Carries the joints up to one more section.
    pub(super) fn add_section(&mut self, pair: &Pair) {
        // Joints that meet must be neighbours in the list, not its two ends.
        let last = self.kinds.len() - 1;
        while self.topology == Topology::Closed
            && self.top()[0] + 1.0 - self.top()[last] <= SAME_PLACE
        {
            self.start_at(last);
        }

        let below = self.top().to_vec();
        let mut above = Vec::with_capacity(below.len());
        for meeting in below.chunk_by(|a, b| b - a <= SAME_PLACE) {
            // A sharp edge forks into the corners of a blunt one.
            let images: Vec<f64> = pair.images(meeting[0]).collect();
            for _ in meeting.len()..images.len() {
                self.insert_after(above.len(), 0.0, self.kinds[above.len()]);
            }
            let count = meeting.len().max(images.len());
            above.extend((0..count).map(|number| images[number * images.len() / count]));
        }
        self.places.push(above);
    }

    /// Makes another joint of closed sections the first.
    fn start_at(&mut self, joint: usize) {
        for places in &mut self.places {
            for place in &mut places[joint..] {
                *place -= 1.0;
            }
            places.rotate_left(joint);
        }
        self.kinds.rotate_left(joint);
    }

    /// Drops the seam if there are other joints, and chooses the first: the one before the only
    /// nose, or else the next after `start` on the first section.
    pub(super) fn finish(&mut self, start: f64) {
        if self.topology == Topology::Open || self.kinds.len() == 1 {
            return;
        }
        if let Some(seam) = self.kinds.iter().position(|&kind| kind == Joint::Seam) {
            self.kinds.remove(seam);
            for places in &mut self.places {
                places.remove(seam);
            }
        }

        let count = self.kinds.len();
        let noses: Vec<usize> = (0..count)
            .filter(|&at| self.kinds[at] == Joint::Nose)
            .collect();
        let past_start = |joint: usize| (self.places[0][joint] - start + SNAP).rem_euclid(1.0);
        let first = match noses[..] {
            [nose] => Some((nose + count - 1) % count),
            _ => (0..count).min_by(|&a, &b| past_start(a).total_cmp(&past_start(b))),
        };
        self.start_at(first.unwrap_or(0));
    }
}

/// The fraction at a joint. The one after the last is the first, one turn on.
pub(super) fn place(places: &[f64], joint: usize) -> f64 {
    places.get(joint).copied().unwrap_or(places[0] + 1.0)
}

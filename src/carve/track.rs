//! The ball's centres along a pattern, near enough together that the chords between them keep a
//! tolerance.
//!
//! The centres that would cut into the surface are a union of balls of the tool's radius R. A chord
//! of length l whose ends are outside that dips into it by at most l² / 8R. So short chords are
//! safe whatever lies between their ends, and a long one is safe if it keeps near a series of short
//! ones. [`Track::follow`] makes the short chords, and [`Track::simplify`] the long ones.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::contact::{Mesh, Probe};
use super::pattern::Pattern;
use crate::geometry::{Curve, DVec2, DVec3, Line};
use crate::parallel;
use crate::progress::Stage;

/// The fraction of the tolerance that the short chords may take.
const SHORT_FRACTION: f64 = 0.3;
/// The fraction for the long chords. It leaves a twentieth unspent.
const LONG_FRACTION: f64 = 0.95 - SHORT_FRACTION;
/// The fraction that the ball moves sideways in the shortest step.
const SHORTEST_STEP_FRACTION: f64 = 0.1 * SHORT_FRACTION;

/// The most units along the pattern between two centres.
pub(super) const LONGEST_STEP: f64 = 0.05;
/// Each step aims at this fraction of a short chord, so that few have to be tried again.
const STEP_SAFETY: f64 = 0.9;
/// The least and the most by which one step is scaled to make the next.
const LEAST_STEP_SCALE: f64 = 0.25;
const MOST_STEP_SCALE: f64 = 2.0;

/// The most centres that a long chord skips. It bounds the work on a straight stretch.
const MOST_SKIPPED: usize = 64;

/// A place of the ball's centre.
#[derive(Clone, Copy)]
pub(super) struct Pose {
    /// How far it is along the pattern.
    pub(super) along: f64,
    /// The distance from the axis.
    pub(super) radius: f64,
}

/// A ball that follows a pattern.
pub(super) struct Track {
    pub(super) pattern: Pattern,
    pub(super) ball_radius: f64,
    pub(super) tolerance: f64,
}

impl Track {
    pub(super) fn centre(&self, pose: Pose) -> DVec3 {
        let place = self.pattern.place(pose.along);
        (pose.radius * DVec2::from_angle(place.angle)).extend(place.z)
    }

    /// The length of the longest chord that is safe whatever lies between its ends.
    pub(super) fn short_chord(&self) -> f64 {
        (8.0 * self.ball_radius * SHORT_FRACTION * self.tolerance).sqrt()
    }

    /// The poses that touch the surface, at most a short chord apart.
    pub(super) fn follow(&self, mesh: &Mesh) -> Vec<Pose> {
        let stages = self.pattern.stages();
        let progress = Stage::new("carving", stages.len() - 1);
        let started = AtomicUsize::new(0);
        let parts = parallel::map(stages.windows(2), |ends| {
            progress.set_done(started.fetch_add(1, Ordering::Relaxed));
            self.follow_part(mesh, ends[0], ends[1])
        });

        // Each part starts with the pose that the one before ends with.
        let mut parts = parts.into_iter();
        let mut poses = parts.next().unwrap_or_default();
        for part in parts {
            poses.extend_from_slice(&part[1..]);
        }
        poses
    }

    /// The poses of a part of the pattern, by steps that adapt to the length of the last chord.
    fn follow_part(&self, mesh: &Mesh, start: f64, end: f64) -> Vec<Pose> {
        let short_chord = self.short_chord();
        let mut probe = mesh.probe();

        let mut last = self.touch(&mut probe, start);
        let mut poses = vec![last];
        let mut step = LONGEST_STEP;
        while last.along < end {
            let along = (last.along + step).clamp(last.along.next_up(), end);
            let next = self.touch(&mut probe, along);
            let chord = self.centre(last).distance(self.centre(next));

            // Off the edge of an overhang the ball falls along its radius, which is clear all the
            // way. No step makes that chord short, so the shortest step is taken as it is.
            let speed = self.pattern.speed(last.radius.max(next.radius));
            let shortest_step = SHORTEST_STEP_FRACTION * self.tolerance / speed;
            if chord <= short_chord || step <= shortest_step {
                poses.push(next);
                last = next;
            }

            step *= (STEP_SAFETY * short_chord / chord).clamp(LEAST_STEP_SCALE, MOST_STEP_SCALE);
            step = step.clamp(shortest_step.min(LONGEST_STEP), LONGEST_STEP);
        }
        poses
    }

    fn touch(&self, probe: &mut Probe, along: f64) -> Pose {
        let place = self.pattern.place(along);
        let radius = probe.stop_radius(place.angle, place.z);
        Pose { along, radius }
    }

    /// Some of the centres, whose chords keep within the rest of the tolerance of them all.
    pub(super) fn simplify(&self, poses: impl Iterator<Item = Pose>) -> Vec<DVec3> {
        let allowed = LONG_FRACTION * self.tolerance;
        let mut kept: Vec<DVec3> = Vec::new();
        // The centres since the last that was kept.
        let mut skipped: Vec<DVec3> = Vec::new();

        for end in poses.map(|pose| self.centre(pose)) {
            let Some(&start) = kept.last() else {
                kept.push(end);
                continue;
            };

            // If the chord cannot stretch to this centre, it ends at the one before.
            let chord = Line { start, end };
            if skipped.len() > MOST_SKIPPED
                || skipped.iter().any(|&point| chord.distance(point) > allowed)
            {
                kept.extend(skipped.pop());
                skipped.clear();
            }
            skipped.push(end);
        }
        kept.extend(skipped.pop());
        kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::carve::pattern::HELIX;

    #[test]
    fn centres_in_line_become_one_chord() {
        let poses = [5.0, 6.0, 7.0, 8.0].map(|radius| Pose { along: 0.0, radius });
        let track = Track {
            pattern: HELIX,
            ball_radius: 3.0,
            tolerance: 0.01,
        };
        let ends = [DVec3::new(5.0, 0.0, 10.0), DVec3::new(8.0, 0.0, 10.0)];
        assert_eq!(track.simplify(poses.into_iter()), ends);
    }
}

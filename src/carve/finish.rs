//! What the ball leaves behind: scallops between its passes, undercuts, and hollows that it does
//! not fit.
//!
//! Hollows are sought only at a sample of the triangles, so a small one may be missed.

use std::ops::{Range, RangeInclusive};

use super::contact::{Mesh, Probe};
use super::ends::End;
use super::facets::unit_normal;
use super::ring::{self, Ring};
use super::track::{Pose, Track};
use crate::diagnostic::{Message, NodeWarning, Remedy, brief};
use crate::geometry::{DVec2, DVec3, angle};

/// Scallops on a slope are reported if they are this many times as high as the usual ones.
const NOTABLE_SCALLOP_RATIO: f64 = 1.05;
/// A side that runs back round the axis by more radians than this is an undercut, not rounding.
const LEAST_UNDERCUT: f64 = 1e-6;
/// A hollow gets a warning if more is left in it than this many tolerances,
const HOLLOW_TOLERANCES: f64 = 10.0;
/// and than this many of the usual scallops.
const HOLLOW_SCALLOPS: f64 = 2.0;
/// About the most points at which hollows are sought.
const MOST_SAMPLES: usize = 20_000;
/// The steps of the search for the ball's nearest place to one of them.
const MOST_SEARCH_STEPS: usize = 12;

/// How high the scallops are on a cylinder, and on the steepest slope if that is notably more.
pub(super) fn scallop_report(track: &Track, poses: &[Pose]) -> String {
    let widest = widest_stepover(track, poses);
    let usual = scallop_height(track.ball_radius, track.pattern.pitch);
    let highest = scallop_height(track.ball_radius, widest.distance);

    let passes = track.pattern.noun();
    let mut report = format!("the scallops between {passes} are {} high", brief(usual));
    let slope = format!("on the slope near z = {}", brief(widest.z));
    if widest.distance >= 2.0 * track.ball_radius {
        report += &format!(", but the {passes} do not overlap {slope}");
    } else if highest > NOTABLE_SCALLOP_RATIO * usual {
        report += &format!(", and up to {} {slope}", brief(highest));
    }
    report
}

/// The height of the ridge that is left between two passes of the ball.
fn scallop_height(ball_radius: f64, stepover: f64) -> f64 {
    let squared = ball_radius * ball_radius - 0.25 * stepover * stepover;
    ball_radius - squared.max(0.0).sqrt()
}

/// The gap from the ball's centre to where it was on the pass before.
struct Stepover {
    distance: f64,
    /// Halfway between the two.
    z: f64,
}

fn widest_stepover(track: &Track, poses: &[Pose]) -> Stepover {
    let mut widest = Stepover {
        distance: 0.0,
        z: 0.0,
    };
    for &pose in poses {
        let Some(along) = track.pattern.beside(pose.along) else {
            continue;
        };
        // Find the chord of the pass before, and the radius on it.
        let after = poses.partition_point(|pose| pose.along < along).max(1);
        let [from, to] = [poses[after - 1], poses[after]];
        let t = (along - from.along) / (to.along - from.along);
        let radius = from.radius + t * (to.radius - from.radius);

        let [here, beside] = [pose, Pose { along, radius }].map(|pose| track.centre(pose));
        let distance = here.distance(beside);
        if distance > widest.distance {
            let z = here.z.midpoint(beside.z);
            widest = Stepover { distance, z };
        }
    }
    widest
}

/// A warning if any of the rings that go round the axis turns back on its way, so that part of it
/// is hidden from a radial tool. Only the `carved` heights count.
pub(super) fn undercut(
    rings: &[Ring],
    round_axis: Range<usize>,
    carved: &RangeInclusive<f64>,
) -> Option<NodeWarning> {
    let mut undercut = round_axis
        .filter(|&ring| carved.contains(&rings[ring].z))
        .filter(|&ring| turns_back(&rings[ring]).is_some());
    let first = undercut.next()?;
    let last = undercut.next_back().unwrap_or(first);
    let cause = format!(
        "there is an undercut that a radial tool cannot reach, from z = {} to {}, first at {}°",
        brief(rings[first].z),
        brief(rings[last].z),
        whole_degrees(turns_back(&rings[first])?)
    );
    let message = Message::new(cause, Remedy::FinishByHandOrMoveAxis);
    Some(NodeWarning::new(first, message))
}

/// The start of the first side that runs clockwise about the axis.
fn turns_back(ring: &Ring) -> Option<DVec2> {
    ring.sides()
        .find(|&[from, to]| angle::turn(from, to) < -LEAST_UNDERCUT)
        .map(|[from, _]| from)
}

/// A warning if the ball is held off the surface anywhere by much more than its scallops are high.
/// Only the `carved` heights count, less what lies in the stubs at the `distal` ends.
pub(super) fn hollow(
    rings: &[Ring],
    track: &Track,
    mesh: &Mesh,
    distal: &[End],
    carved: &RangeInclusive<f64>,
) -> Option<NodeWarning> {
    let usual_scallop = scallop_height(track.ball_radius, track.pattern.pitch);
    let mut deepest = (HOLLOW_TOLERANCES * track.tolerance).max(HOLLOW_SCALLOPS * usual_scallop);
    let mut deepest_point = None;

    let mut search = HollowSearch {
        track,
        probe: mesh.probe(),
    };
    let sample_every = 1 + mesh.triangles().len() / MOST_SAMPLES;
    for [a, b, c] in mesh.triangles().step_by(sample_every) {
        let point = (a + b + c) / 3.0;
        let normal = unit_normal([a, b, c]);
        let is_hidden = distal.iter().any(|end| end.hides(track, point, normal));
        if is_hidden || !carved.contains(&point.z) {
            continue;
        }
        let depth = search.uncut_depth(point, normal, deepest);
        if depth > deepest {
            deepest = depth;
            deepest_point = Some(point);
        }
    }

    let point = deepest_point?;
    let cause = format!(
        "the ball does not reach the surface near z = {} and {}°, and leaves about {} there",
        brief(point.z),
        whole_degrees(point.truncate()),
        brief(deepest)
    );
    let message = Message::new(cause, Remedy::UseSmallerBall);
    Some(NodeWarning::new(ring::at_or_above(rings, point.z), message))
}

/// Finds how near the ball can get to points of the surface.
struct HollowSearch<'a> {
    track: &'a Track,
    probe: Probe<'a>,
}

impl HollowSearch<'_> {
    /// The least gap between the ball and a point. The search ends early once that is no more than
    /// `small_enough`.
    fn uncut_depth(&mut self, point: DVec3, normal: DVec3, small_enough: f64) -> f64 {
        // Aim the ball at where it would touch the point.
        let mut aim = point + self.track.ball_radius * normal;
        let mut depth = self.gap(aim, point);

        // If it is held off, a compass search round the axis and along it finds the best aim.
        let around = point.truncate().perp().normalize_or_zero().extend(0.0);
        let mut step = 0.5 * self.track.ball_radius;
        'search: for _ in 0..MOST_SEARCH_STEPS {
            if depth <= small_enough {
                break;
            }
            for direction in [around, -around, DVec3::Z, -DVec3::Z] {
                let trial = aim + step * direction;
                let gap = self.gap(trial, point);
                if gap < depth {
                    aim = trial;
                    depth = gap;
                    continue 'search;
                }
            }
            step /= 2.0;
        }
        depth
    }

    /// How far from `point` the ball stops, when it comes in along the radius through `aim`.
    fn gap(&mut self, aim: DVec3, point: DVec3) -> f64 {
        let angle = aim.truncate().to_angle();
        let z = aim
            .z
            .clamp(self.track.pattern.bottom, self.track.pattern.top);
        let centre = (self.probe.stop_radius(angle, z) * DVec2::from_angle(angle)).extend(z);
        centre.distance(point) - self.track.ball_radius
    }
}

/// A point's angle about the axis, from 0 to 359.
fn whole_degrees(point: DVec2) -> f64 {
    angle::degrees(point).round() % 360.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scallop_is_the_sagitta_of_the_stepover() {
        assert_eq!(scallop_height(5.0, 6.0), 1.0);
        assert_eq!(scallop_height(5.0, 12.0), 5.0);
    }

    #[test]
    fn a_hook_turns_back_and_a_diamond_does_not() {
        let diamond = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        assert_eq!(turns_back(&Ring::new(0.0, &diamond, &[])), None);

        let hook = [[3., 0.], [0., 3.], [1., 1.], [-3., 0.], [0., -3.]].map(DVec2::from);
        assert_eq!(turns_back(&Ring::new(0.0, &hook, &[])), Some(hook[1]));
    }
}

//! Where the ball stops at each end of the work, and the stub that it leaves to hold the work by.

use std::ops::{Range, RangeInclusive};

use super::contact::Mesh;
use super::ring::{self, Ring};
use super::track::{Pose, Track};
use super::{axis, facets};
use crate::diagnostic::brief;
use crate::geometry::{DVec3, numeric};

/// The most that the ball goes beyond an end to touch a steep one, as a fraction of its radius.
const MOST_OVERRUN: f64 = 0.95;
/// Two bands whose unit normals differ in z by more than this meet at an edge.
const MOST_SMOOTH_CHANGE: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Bottom,
    Top,
}

impl End {
    const BOTH: [Self; 2] = [Self::Bottom, Self::Top];

    /// The z of the way out of the work.
    fn outward(self) -> f64 {
        match self {
            Self::Bottom => -1.0,
            Self::Top => 1.0,
        }
    }

    /// The ring that is some rings in from this end.
    fn ring<'a>(self, rings: &'a [Ring], inward: usize) -> &'a Ring<'a> {
        match self {
            Self::Bottom => &rings[inward],
            Self::Top => &rings[rings.len() - 1 - inward],
        }
    }

    fn is_closed(self, rings: &[Ring]) -> bool {
        let greatest_width = rings.iter().map(Ring::width).fold(0.0, f64::max);
        ring::is_closed_end(self.ring(rings, 0).width(), greatest_width)
    }

    /// The z at which the ball's centre stops. At a tip that is the tip's, since the work would be
    /// cut off if it went on.
    pub(super) fn stop(self, rings: &[Ring], ball_radius: f64) -> f64 {
        let ring = self.ring(rings, 0);
        if self.is_closed(rings) {
            return ring.z;
        }
        // To touch the rim of an end that closes in, the centre must be out along the normal there.
        let to_touch_rim = self.facing_at_rim(rings, ball_radius);

        // Beyond the rim the ball sinks towards the axis. It may sink halfway, so that it does not
        // cut the work off. Both of these are in ball radii.
        let sink = (0.5 * axis::clearance(ring) / ball_radius).min(1.0);
        let to_sink_halfway = (sink * (2.0 - sink)).sqrt();

        let overrun = to_touch_rim.clamp(0.0, MOST_OVERRUN).min(to_sink_halfway);
        ring.z + self.outward() * ball_radius * overrun
    }

    /// The greatest outward z of the surface's unit normal at the rim.
    ///
    /// A band has the slope that the surface has halfway across it. So where the last two bands are
    /// fine enough to be samples of one curve, their trend is followed to the rim. That makes the
    /// result all but the same for any step between the rings.
    fn facing_at_rim(self, rings: &[Ring], ball_radius: f64) -> f64 {
        let at_last = self.facing(rings, 0);
        if rings.len() < 3 {
            return at_last;
        }
        let depth = |inward| (self.ring(rings, inward).z - self.ring(rings, 0).z).abs();
        let change = at_last - self.facing(rings, 1);
        if depth(2) > 2.0 * ball_radius || change.abs() > MOST_SMOOTH_CHANGE {
            return at_last;
        }
        at_last + change * depth(1) / depth(2)
    }

    /// The same in one band, counted from this end.
    fn facing(self, rings: &[Ring], band: usize) -> f64 {
        let [outer, inner] = [band, band + 1].map(|inward| self.ring(rings, inward));
        let triangles = match self {
            Self::Bottom => facets::between(outer, inner),
            Self::Top => facets::between(inner, outer),
        };
        let normals = triangles.into_iter().map(facets::unit_normal);
        numeric::range(normals.map(|normal| self.outward() * normal.z))[1]
    }

    fn last_z(self, track: &Track) -> f64 {
        match self {
            Self::Bottom => track.pattern.bottom,
            Self::Top => track.pattern.top,
        }
    }

    /// Whether the ball would have to go on past this end to touch a point with this normal.
    pub(super) fn hides(self, track: &Track, point: DVec3, normal: DVec3) -> bool {
        let centre = point.z + track.ball_radius * normal.z;
        self.outward() * (centre - self.last_z(track)) > track.tolerance
    }

    /// How much of the shape's length is left within the stub.
    fn hidden_length(self, rings: &[Ring], track: &Track, mesh: &Mesh) -> f64 {
        let end = self.ring(rings, 0).z;
        let mut hidden = 0.0_f64;
        for triangle in mesh.triangles() {
            let middle = triangle.into_iter().sum::<DVec3>() / 3.0;
            if self.hides(track, middle, facets::unit_normal(triangle)) {
                hidden = hidden.max((middle.z - end).abs());
            }
        }
        hidden
    }

    /// How thick the stub is, and how much of the shape is left within it.
    pub(super) fn stub_report(
        self,
        rings: &[Ring],
        track: &Track,
        poses: &[Pose],
        mesh: &Mesh,
    ) -> String {
        let is_at_end = |pose: &&Pose| {
            (track.pattern.place(pose.along).z - self.last_z(track)).abs() <= track.tolerance
        };
        let radii = poses.iter().filter(is_at_end).map(|pose| pose.radius);
        let [least, most] = numeric::range(radii).map(|radius| brief(radius - track.ball_radius));

        let end = self.ring(rings, 0).z;
        let mut report = format!(
            "the end at z = {} stays on a stub of radius {least}",
            brief(end)
        );
        if most != least {
            report += &format!(" to {most}");
        }

        let hidden = self.hidden_length(rings, track, mesh);
        if hidden > 0.0 {
            report += &format!(", which hides the last {} of the shape", brief(hidden));
        }
        report
    }
}

/// The ends whose stubs are reported: those that are closed, or else the narrower, as a limb's
/// distal end is.
pub(super) fn distal(rings: &[Ring]) -> Vec<End> {
    let mut ends = End::BOTH.to_vec();
    ends.retain(|end| end.is_closed(rings));
    if ends.is_empty() {
        let [bottom, top] = End::BOTH.map(|end| end.ring(rings, 0).width());
        ends.push(if top < bottom { End::Top } else { End::Bottom });
    }
    ends
}

/// The heights that are not within the stub of a tip. What is within one is finished by hand
/// anyway, so its ripples need no warning.
pub(super) fn between_tips(rings: &[Ring], track: &Track, mesh: &Mesh) -> RangeInclusive<f64> {
    let [low, high] = End::BOTH.map(|end| {
        let hidden = if end.is_closed(rings) {
            end.hidden_length(rings, track, mesh)
        } else {
            0.0
        };
        end.ring(rings, 0).z - end.outward() * hidden
    });
    low..=high
}

/// The rings that must go round the axis. That is all of them but a tip, and those next to a tip
/// that miss the axis. Those lie in the stub, if the tip is not far off the axis.
pub(super) fn round_axis(rings: &[Ring]) -> Range<usize> {
    let holds_axis = |ring: &Ring| axis::clearance(ring) > 0.0;
    let mut held = 0..rings.len();
    if End::Bottom.is_closed(rings) {
        held.start = rings.iter().position(holds_axis).unwrap_or(0);
    }
    if End::Top.is_closed(rings) {
        held.end = rings
            .iter()
            .rposition(holds_axis)
            .map_or(held.end, |last| last + 1);
    }
    held
}

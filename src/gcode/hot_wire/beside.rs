//! The way of the wire beside two sections, with both of its ends in step.
//!
//! `offset` cannot be used, as its two results would have no common parameter. So each sampled
//! point moves out along its normal, and a corner becomes a fan with as many points at both ends.
//! Points that a hollow brings too near are pushed back out. The result is then measured, so a
//! hollow that is narrower than the cut is an error, and never a gouge.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Wire;
use crate::geometry::{Cycle, DVec2, Enclosures, Path, SpanIndex, angle};

/// Each push at least halves the gap to the wire's place in an inside corner of 45° or more.
const MOST_PUSHES: usize = 24;
/// The shares of a move at which its distance is measured.
const PROBES: [f64; 4] = [0.0, 0.25, 0.5, 0.75];

/// A section, and how far from it the wire's middle is to keep.
pub(super) struct Wall<'a> {
    index: SpanIndex<'a>,
    inside: Enclosures<'a>,
    z: f64,
    pub(super) distance: f64,
}

impl<'a> Wall<'a> {
    pub(super) fn new(path: &'a [&'a Path; 1], distance: f64) -> Self {
        Self {
            index: SpanIndex::new(path),
            inside: Enclosures::new([(path[0], path[0].bounds())].into_iter()),
            z: path[0].nodes[0].point.z,
            distance,
        }
    }

    pub(super) fn nearest(&self, point: DVec2) -> DVec2 {
        let station = self.index.nearest(point.extend(self.z)).station;
        self.index.paths[0].point(station).truncate()
    }

    /// How much farther from the section a point is than it should be.
    pub(super) fn excess(&self, point: DVec2) -> f64 {
        let distance = point.distance(self.nearest(point));
        let is_inside = !self.inside.around(point, |_| true).is_empty();
        (if is_inside { -distance } else { distance }) - self.distance
    }

    /// The angle from one normal to the next at a point. Where the sides of a thin edge cross, as
    /// they do in many tables of airfoils, a sharp turn to the right is a wider one to the left.
    fn turn(&self, point: DVec2, from: DVec2, to: DVec2) -> f64 {
        let turn = angle::turn(from, to);
        if turn > -FRAC_PI_2 {
            return turn;
        }
        let beyond = point - self.distance * DVec2::from_angle(turn / 2.0).rotate(from);
        let is_edge = self.excess(beyond) > -0.5 * self.distance;
        if is_edge { turn + TAU } else { turn }
    }

    /// A point near this one that is not nearer to the section than it should be, within `slack`.
    fn pushed_out(&self, mut point: DVec2, slack: f64) -> DVec2 {
        for _ in 0..MOST_PUSHES {
            let foot = self.nearest(point);
            let (outward, distance) = (point - foot).normalize_and_length();
            if distance >= self.distance - slack || distance == 0.0 {
                break;
            }
            point = foot + self.distance * outward;
        }
        point
    }
}

/// The wire's positions once round two counter-clockwise `rings` of as many points. Its chords
/// round a corner sag by `sag` at most.
pub(super) fn positions(rings: [&[DVec2]; 2], walls: &[Wall; 2], sag: f64) -> Vec<Wire> {
    let normals = [0, 1].map(|end| edge_normals(rings[end], &walls[end]));
    let cycle = Cycle::new(rings[0].len());
    let mut wires = Vec::new();
    for at in 0..rings[0].len() {
        let corners = [0, 1].map(|end| Corner {
            point: rings[end][at],
            normal_before: normals[end][cycle.previous(at)],
            turn: walls[end].turn(
                rings[end][at],
                normals[end][cycle.previous(at)],
                normals[end][at],
            ),
            distance: walls[end].distance,
        });
        let chords = corners[0].chords(sag).max(corners[1].chords(sag));
        for step in 0..=chords {
            let share = if chords == 0 {
                0.5
            } else {
                step as f64 / chords as f64
            };
            wires.push([0, 1].map(|end| walls[end].pushed_out(corners[end].at(share), sag)));
        }
    }
    wires
}

/// A point of a ring.
struct Corner {
    point: DVec2,
    normal_before: DVec2,
    /// In radians, and positive if it is convex.
    turn: f64,
    distance: f64,
}

impl Corner {
    /// Those of its fan. With none, one point stands for it.
    fn chords(&self, sag: f64) -> usize {
        let widest = 2.0 * (1.0 - sag / self.distance).max(0.0).acos();
        if self.turn <= widest / 2.0 {
            0
        } else {
            (self.turn / widest).ceil() as usize
        }
    }

    /// The wire's place at a share of the way round. In an inside corner, it waits at the mitre.
    fn at(&self, share: f64) -> DVec2 {
        if self.turn < 0.0 {
            let bisector = DVec2::from_angle(self.turn / 2.0).rotate(self.normal_before);
            return self.point + self.distance / (self.turn / 2.0).cos() * bisector;
        }
        self.point + self.distance * DVec2::from_angle(share * self.turn).rotate(self.normal_before)
    }
}

/// The outward normal of each edge. Edges with no length, as where a blunt edge has become sharp,
/// share out the turn between their neighbours.
fn edge_normals(ring: &[DVec2], wall: &Wall) -> Vec<DVec2> {
    let count = ring.len();
    let mut normals: Vec<DVec2> = (0..count)
        .map(|at| {
            -(ring[(at + 1) % count] - ring[at])
                .normalize_or_zero()
                .perp()
        })
        .collect();
    let known: Vec<usize> = (0..count)
        .filter(|&at| normals[at] != DVec2::ZERO)
        .collect();
    for (number, &from) in known.iter().enumerate() {
        let to = known[(number + 1) % known.len()];
        let steps = (to + count - from) % count;
        let whole_turn = wall.turn(ring[to], normals[from], normals[to]);
        for step in 1..steps {
            let rotation = DVec2::from_angle(whole_turn * step as f64 / steps as f64);
            normals[(from + step) % count] = rotation.rotate(normals[from]);
        }
    }
    normals
}

/// The first place at which an end of the wire is off by more than `allowed` lets it be, and which
/// end that is.
pub(super) fn first_stray(
    wires: &[Wire],
    walls: &[Wall; 2],
    allowed: impl Fn(f64) -> bool,
) -> Option<(usize, DVec2)> {
    for pair in wires.windows(2) {
        for (end, wall) in walls.iter().enumerate() {
            let mut probes = PROBES
                .iter()
                .map(|&share| pair[0][end].lerp(pair[1][end], share));
            if let Some(place) = probes.find(|&point| !allowed(wall.excess(point))) {
                return Some((end, place));
            }
        }
    }
    None
}

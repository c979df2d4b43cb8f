//! The round ends of a thin section, which must join each other if a wing is to keep its chord.
//!
//! If a section's corners make one trailing edge, its nose is the place farthest from that edge.
//! Any other thin section has a nose at each end of its long axis that has no corner.

use std::f64::consts::{FRAC_PI_2, PI};

use super::corners::{Kind, Landmark};
use super::outline::{Outline, short_way};
use crate::geometry::{DVec2, numeric};

/// The corners of one blunt edge are within this fraction of the girth. It passes a wind turbine's
/// flatback.
pub(super) const WIDEST_EDGE: f64 = 0.1;
/// A section is thin if it has less than this share of the area of a circle of its girth, as an
/// ellipse has beyond 3.4 to 1. A limb has far more.
const THIN: f64 = 0.6;
/// An end is all that is within this fraction of the girth of the farthest place along the axis.
/// So the nose of a flat end is its middle.
const END_DEPTH: f64 = 5e-4;
/// A flatback's nose is over this fraction of the girth from its edge. A circle's far side is at
/// 0.318, and that of a section which is wider than long is nearer still.
const FLATBACK_CHORD: f64 = 1.0 / 3.0;
/// Beside a corner, a nose counts as this turn (135°): between a blunt edge's and a sharp one's.
const NOSE_TURN: f64 = 0.75 * PI;
/// A search for a maximum is good to about this fraction, so a node this near is the place.
const SEARCH_PRECISION: f64 = 1e-7;
/// The points from which the long axis is found.
const AXIS_SAMPLES: u32 = 64;
/// The halvings that find the rim of an end, to well within [`SEARCH_PRECISION`].
const HALVINGS: u32 = 30;

pub(super) fn noses(outline: &Outline, corners: &[Landmark]) -> Vec<Landmark> {
    let mut places = Vec::new();
    if let Some(edge) = trailing_edge(outline, corners) {
        places.push(farthest(outline, |point| point.distance(edge)));
    } else if outline.is_closed() && 4.0 * PI * outline.area < THIN * outline.length.powi(2) {
        let axis = long_axis(outline);
        places.extend(round_end(outline, corners, axis));
        places.extend(round_end(outline, corners, -axis));
    }

    let mut noses: Vec<Landmark> = Vec::new();
    for place in places {
        let at = on_node_if_near(outline, place.rem_euclid(1.0));
        let is_here = |other: &Landmark| short_way(other.at - at).abs() < SEARCH_PRECISION;
        if !corners.iter().chain(&noses).any(is_here) {
            noses.push(Landmark {
                at,
                turn: NOSE_TURN,
                kind: Kind::Nose,
            });
        }
    }
    noses
}

/// The marked corners of a thick flatback may turn by little, where its back is rounded. They are a
/// trailing edge all the same, so this gives them the half turn of one.
pub(super) fn square_flatback(outline: &Outline, corners: &mut [Landmark]) {
    let is_marked = corners.iter().any(|corner| corner.kind == Kind::Marked);
    if !outline.is_closed() || corners.len() < 2 || !is_marked {
        return;
    }
    if !are_together(corners) || turn_as_an_edge(corners) {
        return;
    }
    let edge = middle(outline, corners);
    let nose = outline.point(farthest(outline, |point| point.distance(edge)));
    if nose.distance(edge) > FLATBACK_CHORD * outline.length {
        let turn = PI / corners.len() as f64;
        for corner in corners {
            corner.turn = turn;
            corner.kind = Kind::Marked;
        }
    }
}

/// The middle of the section's only edge. That of an open section is a narrow gap between its ends.
fn trailing_edge(outline: &Outline, corners: &[Landmark]) -> Option<DVec2> {
    if !outline.is_closed() {
        let [start, end] = [0.0, 1.0].map(|at| outline.point(at));
        return (start.distance(end) < WIDEST_EDGE * outline.length).then_some(start.midpoint(end));
    }
    let are_clear = corners.iter().all(|corner| corner.kind != Kind::Faint);
    let is_edge = are_clear && are_together(corners) && turn_as_an_edge(corners);
    is_edge.then(|| middle(outline, corners))
}

fn are_together(corners: &[Landmark]) -> bool {
    let is_near_first =
        |corner: &Landmark| short_way(corner.at - corners[0].at).abs() < WIDEST_EDGE;
    corners.iter().all(is_near_first)
}

fn turn_as_an_edge(corners: &[Landmark]) -> bool {
    corners.iter().map(|corner| corner.turn).sum::<f64>() >= FRAC_PI_2
}

fn middle(outline: &Outline, corners: &[Landmark]) -> DVec2 {
    let points = corners.iter().map(|corner| outline.point(corner.at));
    points.sum::<DVec2>() / corners.len() as f64
}

/// The fraction at which `distance` is greatest.
fn farthest(outline: &Outline, distance: impl Fn(DVec2) -> f64) -> f64 {
    /// The search is round the best of this many places on each span.
    const SAMPLES: usize = 4;

    let at = |station: f64| distance(outline.at_station(station));
    let count = outline.path.span_count();
    let stations = (0..SAMPLES * count).map(|sample| sample as f64 / SAMPLES as f64);
    let best = stations
        .map(|station| (station, at(station)))
        .max_by(|(_, a), (_, b)| a.total_cmp(b))
        .map_or(0.0, |(station, _)| station);

    let near_best = |t: f64| best + (2.0 * t - 1.0) / SAMPLES as f64;
    let station = near_best(numeric::minimise(|t| -at(near_best(t)), SAMPLES as u32));
    outline.fraction(outline.wrap(station).max(0.0))
}

/// The direction in which the section's points spread most.
fn long_axis(outline: &Outline) -> DVec2 {
    let start = outline.start();
    let points: Vec<DVec2> = (0..AXIS_SAMPLES)
        .map(|sample| outline.point(start + f64::from(sample) / f64::from(AXIS_SAMPLES)))
        .collect();
    let middle = points.iter().sum::<DVec2>() / f64::from(AXIS_SAMPLES);

    // Squaring a complex number doubles its angle, so that opposite points agree.
    let squares = points
        .iter()
        .map(|point| (point - middle).rotate(point - middle));
    DVec2::from_angle(0.5 * squares.sum::<DVec2>().to_angle())
}

/// The middle of the end that lies in a direction, unless it has a corner.
fn round_end(outline: &Outline, corners: &[Landmark], direction: DVec2) -> Option<f64> {
    let peak = farthest(outline, |point| point.dot(direction));
    let level = outline.point(peak).dot(direction) - END_DEPTH * outline.length;
    let is_in_end = |at: f64| outline.point(at).dot(direction) >= level;
    if corners.iter().any(|corner| is_in_end(corner.at)) {
        return None;
    }
    let before = rim(peak, peak - 0.25, is_in_end);
    let after = rim(peak, peak + 0.25, is_in_end);
    Some(0.5 * (before + after))
}

/// Where a test that holds at `inside` stops holding on the way to `outside`.
fn rim(mut inside: f64, mut outside: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..HALVINGS {
        let middle = 0.5 * (inside + outside);
        if holds(middle) {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    inside
}

fn on_node_if_near(outline: &Outline, at: f64) -> f64 {
    let nodes = &outline.at_nodes;
    let next = nodes[nodes.partition_point(|&node| node < at - SEARCH_PRECISION)];
    if next - at <= SEARCH_PRECISION {
        next.fract()
    } else {
        at
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::tests::polygon;
    use super::*;
    use crate::geometry::Topology;

    fn noses_without_corners(points: &[[f64; 2]]) -> Vec<DVec2> {
        let outline = Outline::new(&polygon(points), &[], Topology::Closed);
        let noses = noses(&outline, &[]);
        noses.iter().map(|nose| outline.point(nose.at)).collect()
    }

    #[test]
    fn the_noses_of_a_flat_ended_plate_are_the_middles_of_its_ends() {
        let noses = noses_without_corners(&[[-9., -1.], [9., -1.], [9., 1.], [-9., 1.]]);
        assert!(noses[0].distance(9.0 * DVec2::X) < 1e-6, "{noses:?}");
        assert!(noses[1].distance(-9.0 * DVec2::X) < 1e-6, "{noses:?}");
    }

    #[test]
    fn a_thick_section_has_none() {
        assert!(noses_without_corners(&[[0., 0.], [2., 0.], [2., 1.], [0., 1.]]).is_empty());
    }
}

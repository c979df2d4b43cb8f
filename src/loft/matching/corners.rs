//! The corners of each section of a stack, less those that are only noise.
//!
//! A scan's sections have kinks too, and joining those would twist the surface. They are told from
//! true corners in two ways: they vanish when seen from a little way off, and they come and go from
//! one section to the next.

use std::f64::consts::PI;

use super::nose;
use super::outline::{Outline, SAME_PLACE};
use crate::geometry::{Curve, Shape, angle};
use crate::parallel;

/// In a section that has curves, a turn of more than this many radians (1°) is a corner.
const CURVE_KINK: f64 = 0.0175;
/// In a polygon, whose vertices may stand for a curve, it takes this (20°).
pub(super) const POLYGON_KINK: f64 = 0.35;
/// The fits take a turn beyond this (120°) for a corner, and `cluster` marks it, even if it is a
/// spike of noise.
const SHARP_TURN: f64 = 2.0 * PI / 3.0;
/// A polygon runs straight on from a vertex if the side takes this fraction of its length,
const LONG_SIDE: f64 = 0.05;
/// or if the next vertex turns by less than this share of the vertex's own turn.
const SLIGHT_TURN_SHARE: f64 = 0.25;
/// A true corner keeps half its turn between the places this fraction of the length to each side.
const SEEN_FROM: f64 = 0.01;
/// A designed shape gains or loses corners at a few sections. More changes than this are noise.
const MOST_CHANGES: usize = 4;

/// What makes a place a landmark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A corner by the user's word.
    Marked,
    /// A corner by the section's shape.
    Corner,
    /// A kink in a feature so small that it may be noise.
    Faint,
    /// The round end of a thin section.
    Nose,
}

/// A place on a section that should be joined to its like on the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Landmark {
    /// The fraction of the section's length.
    pub(super) at: f64,
    /// In radians, and positive to the left.
    pub(super) turn: f64,
    pub(super) kind: Kind,
}

/// The corners of each section, in order along it.
pub(super) fn of_stack(outlines: &[Outline]) -> Vec<Vec<Landmark>> {
    let mut corners = parallel::map(outlines, of_section);
    if changes_of_count(outlines, &corners) > 0 {
        for section in &mut corners {
            section.retain(|corner| corner.kind != Kind::Faint);
        }
    }
    if changes_of_count(outlines, &corners) > MOST_CHANGES {
        for section in &mut corners {
            section.retain(|corner| corner.kind == Kind::Marked);
        }
    }
    corners
}

fn changes_of_count(outlines: &[Outline], corners: &[Vec<Landmark>]) -> usize {
    let sections = outlines.iter().zip(corners);
    let mut counts: Vec<usize> = sections
        .filter(|(outline, _)| !outline.is_tip())
        .map(|(_, corners)| corners.len())
        .collect();
    counts.dedup();
    counts.len().saturating_sub(1)
}

/// A place where two spans with some length meet.
struct Vertex {
    at: f64,
    turn: f64,
    is_marked: bool,
    /// The fraction that the longer of the two spans takes.
    longer_side: f64,
}

fn of_section(outline: &Outline) -> Vec<Landmark> {
    let nodes = &outline.path.nodes;
    let is_polygon = nodes.iter().all(|node| node.shape == Shape::Line);
    let vertices = vertices(outline);

    let mut corners = Vec::new();
    for (number, vertex) in vertices.iter().enumerate() {
        let is_kink = if is_polygon {
            stands_out(outline, &vertices, number)
        } else {
            vertex.turn.abs() > CURVE_KINK
        };
        if vertex.is_marked || is_kink {
            corners.push(Landmark {
                at: vertex.at,
                turn: vertex.turn,
                kind: kind(outline, vertex),
            });
        }
    }
    nose::square_flatback(outline, &mut corners);
    corners
}

/// The vertices, less the ends of an open section. A repeated point is one vertex.
fn vertices(outline: &Outline) -> Vec<Vertex> {
    if outline.is_tip() {
        return Vec::new();
    }
    let path = &outline.path;
    let side = |span: usize| outline.at_nodes[span + 1] - outline.at_nodes[span];
    let spans: Vec<usize> = (0..path.span_count())
        .filter(|&span| side(span) > SAME_PLACE)
        .collect();

    // A mark belongs to the first span with some length that starts at it or after it.
    let mut is_marked = vec![false; spans.len() + 1];
    for &mark in &outline.marks {
        is_marked[spans.partition_point(|&span| span < mark)] = true;
    }
    is_marked[0] |= is_marked[spans.len()];

    let mut vertices = Vec::with_capacity(spans.len());
    for (number, &after) in spans.iter().enumerate() {
        let Some(previous) = outline.topology.step(spans.len(), number, -1) else {
            continue;
        };
        let before = spans[previous];
        let turn = angle::turn(
            path.span(before).heading(1.0),
            path.span(after).heading(0.0),
        );
        vertices.push(Vertex {
            at: outline.at_nodes[after],
            turn: outward_if_cusp(outline, turn),
            is_marked: is_marked[number],
            longer_side: side(before).max(side(after)),
        });
    }
    vertices
}

/// At a cusped trailing edge the two sides may leave a little crossed, so that a turn of 181° to
/// the left reads as 179° to the right.
fn outward_if_cusp(outline: &Outline, turn: f64) -> f64 {
    if outline.is_closed() && turn < POLYGON_KINK - PI {
        PI
    } else {
        turn
    }
}

/// Whether a polygon's vertex is a corner, and not one of several that go round a tight bend.
fn stands_out(outline: &Outline, vertices: &[Vertex], number: usize) -> bool {
    let vertex = &vertices[number];
    let turn = vertex.turn.abs();
    if turn <= POLYGON_KINK {
        return false;
    }
    let has_straight_neighbour = [-1, 1]
        .into_iter()
        .filter_map(|step| outline.topology.step(vertices.len(), number, step))
        .any(|neighbour| vertices[neighbour].turn.abs() < SLIGHT_TURN_SHARE * turn);
    turn > SHARP_TURN || vertex.longer_side > LONG_SIDE || has_straight_neighbour
}

fn kind(outline: &Outline, vertex: &Vertex) -> Kind {
    let [before, here, after] =
        [-SEEN_FROM, 0.0, SEEN_FROM].map(|step| outline.rough_point(vertex.at + step));
    let broad_turn = angle::turn(here - before, after - here);
    let is_broad = broad_turn.abs() >= 0.5 * vertex.turn.abs();

    if vertex.is_marked && (is_broad || vertex.turn.abs() < SHARP_TURN) {
        Kind::Marked
    } else if is_broad {
        Kind::Corner
    } else {
        Kind::Faint
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::tests::polygon;
    use super::*;
    use crate::geometry::Topology;

    fn kinds(points: &[[f64; 2]], marks: &[usize]) -> Vec<Kind> {
        let outline = Outline::new(&polygon(points), marks, Topology::Closed);
        let corners = of_section(&outline);
        corners.iter().map(|corner| corner.kind).collect()
    }

    #[test]
    fn a_mark_makes_a_corner_of_a_point_that_does_not_turn() {
        let points = [[0., 0.], [5., 0.], [9., 0.], [0., 9.]];
        assert_eq!(kinds(&points, &[]), [Kind::Corner; 3]);
        assert_eq!(kinds(&points, &[1])[..2], [Kind::Corner, Kind::Marked]);
    }

    #[test]
    fn a_small_spike_is_faint_though_it_is_marked() {
        let spike = [[0., 0.], [50., 0.], [50.01, -0.2], [50.02, 0.]];
        let points = [&spike[..], &[[99., 0.], [0., 99.]]].concat();
        assert_eq!(kinds(&points, &[2])[1..4], [Kind::Faint; 3]);
    }
}

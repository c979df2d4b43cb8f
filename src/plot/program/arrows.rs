//! Arrowheads that show which way lines run. Sizes are in pixels.

use crate::geometry::DVec2;
use crate::plot::canvas::{Canvas, Pen, Polyline};

/// Between the places along a line that are tried for an arrow.
const SPACING: f64 = 130.0;
/// No arrow is nearer to another than this, so dense passes share a few.
const LEAST_GAP: f64 = 64.0;
/// An arrow would hide a line that is shorter than this.
const SHORTEST_LINE: f64 = 24.0;
/// The outline of an arrow that points along x.
const OUTLINE: [[f64; 2]; 5] = [
    [6.0, 0.0],
    [-5.0, 4.0],
    [-2.5, 0.0],
    [-5.0, -4.0],
    [6.0, 0.0],
];
const COLOUR: &str = "#222222";
const EDGE: Pen = Pen::solid("white", 0.7);

struct Arrow {
    place: DVec2,
    direction: DVec2,
}

/// Marks some lines. The first have the first claim to a place.
pub(super) fn draw<'a>(canvas: &mut Canvas, lines: impl Iterator<Item = &'a Polyline>) {
    let mut arrows: Vec<Arrow> = Vec::new();
    for arrow in lines.flat_map(|line| along(line)) {
        if arrows
            .iter()
            .all(|other| other.place.distance(arrow.place) >= LEAST_GAP)
        {
            arrows.push(arrow);
        }
    }

    let mut outlines = Vec::new();
    for Arrow { place, direction } in arrows {
        let corners = OUTLINE.map(|corner| place + direction.rotate(corner.into()));
        outlines.push(corners.to_vec());
    }
    canvas.polygons("arrows", COLOUR, EDGE, &outlines);
}

/// An arrow at the middle of each equal part of a line.
fn along(line: &[DVec2]) -> Vec<Arrow> {
    let length: f64 = line.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    let mut arrows = Vec::new();
    if length < SHORTEST_LINE {
        return arrows;
    }

    let spacing = length / (length / SPACING).ceil();
    let mut ahead = 0.5 * spacing;
    for ends in line.windows(2) {
        let (direction, chord_length) = (ends[1] - ends[0]).normalize_and_length();
        while ahead < chord_length {
            let place = ends[0] + ahead * direction;
            arrows.push(Arrow { place, direction });
            ahead += spacing;
        }
        ahead -= chord_length;
    }
    arrows
}

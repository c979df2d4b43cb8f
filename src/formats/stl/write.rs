//! A stack of sections as a closed binary mesh: a band of triangles between each two, and a flat
//! cap on each end that is not a tip.

use super::layout::{HEADER_BYTES, TITLE_BYTES, TRIANGLE_BYTES, Triangle};
use crate::diagnostic::LineError;
use crate::formats::polygon;
use crate::geometry::{DVec2, DVec3, contact};
use crate::loft::band::{self, Facet, Vertex};
use crate::stream::sections::Section;

const TITLE: &str = "Binary STL from fairline";

/// The mesh of some matched sections.
pub(crate) fn write(mut sections: Vec<Section>) -> Result<Vec<u8>, LineError> {
    // Round first, so that what is checked is what is written.
    let mut z_below = f64::NEG_INFINITY;
    for section in &mut sections {
        round_section(section, z_below)?;
        z_below = section.z;
    }

    let mut bytes = format!("{TITLE:<HEADER_BYTES$}").into_bytes();
    push_cap(&mut bytes, &sections[0], Facing::Down)?;
    push_cap(&mut bytes, &sections[sections.len() - 1], Facing::Up)?;
    for pair in sections.windows(2) {
        push_band(&mut bytes, &pair[0], &pair[1]);
    }

    // The header was padded with blanks where the count goes.
    let count = ((bytes.len() - HEADER_BYTES) / TRIANGLE_BYTES) as u32;
    bytes[TITLE_BYTES..HEADER_BYTES].copy_from_slice(&count.to_le_bytes());
    Ok(bytes)
}

/// Rounds a section to single precision, and checks that it still bounds a solid.
fn round_section(section: &mut Section, z_below: f64) -> Result<(), LineError> {
    let z = to_single_precision(section.z);
    let is_tip = section.is_tip();
    for point in &mut section.points {
        *point = point.map(to_single_precision);
    }

    let points = &distinct_points(section);
    let is_finite = points.iter().all(|point| point.extend(z).is_finite());
    if (points.len() < 3 && !is_tip) || z <= z_below || !is_finite {
        return Err(section.error(
            "is lost in the single precision of STL; bring it nearer the origin with `xform`",
        ));
    }
    if !is_tip && contact::self_crossing(points).is_some() {
        let text = "touches or crosses itself, so it bounds no solid; mend its points";
        return Err(section.error(text));
    }
    section.z = z;
    Ok(())
}

/// The points, less those that rounding has made repeats.
fn distinct_points(section: &Section) -> Vec<DVec2> {
    let mut points = section.points.clone();
    points.dedup();
    if points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    points
}

fn to_single_precision(value: f64) -> f64 {
    f64::from(value as f32) + 0.0 // −0 becomes 0
}

#[derive(Clone, Copy)]
enum Facing {
    Up,
    Down,
}

fn push_cap(bytes: &mut Vec<u8>, section: &Section, facing: Facing) -> Result<(), LineError> {
    if section.is_tip() {
        return Ok(());
    }
    let points = distinct_points(section);
    let Some(triangles) = polygon::triangles(&points) else {
        return Err(section.error("encloses nothing, or runs back over itself; mend it"));
    };
    for [a, b, c] in triangles {
        let corners = match facing {
            Facing::Up => [a, b, c],
            Facing::Down => [c, b, a],
        };
        push_triangle(bytes, corners.map(|at| points[at].extend(section.z)));
    }
    Ok(())
}

fn push_band(bytes: &mut Vec<u8>, lower: &Section, upper: &Section) {
    let position = |vertex| match vertex {
        Vertex::Lower(at) => lower.points[at].extend(lower.z),
        Vertex::Upper(at) => upper.points[at].extend(upper.z),
    };
    for facet in band::facets(&lower.sides, &upper.sides) {
        match facet {
            Facet::Triangle(corners) => push_triangle(bytes, corners.map(position)),
            Facet::Quadrilateral(corners) => push_quadrilateral(bytes, corners.map(position)),
        }
    }
}

/// It is split along its shorter diagonal.
fn push_quadrilateral(bytes: &mut Vec<u8>, [a, b, c, d]: [DVec3; 4]) {
    if b.distance_squared(d) <= a.distance_squared(c) {
        push_triangle(bytes, [a, b, d]);
        push_triangle(bytes, [b, c, d]);
    } else {
        push_triangle(bytes, [a, c, d]);
        push_triangle(bytes, [a, b, c]);
    }
}

/// A triangle on a side that rounding has closed is left out, and its neighbours then meet.
fn push_triangle(bytes: &mut Vec<u8>, [a, b, c]: Triangle) {
    if a == b || b == c || c == a {
        return;
    }
    let normal = (b - a).cross(c - a).normalize_or_zero();
    for vector in [normal, a, b, c] {
        for coordinate in vector.to_array() {
            bytes.extend((coordinate as f32).to_le_bytes());
        }
    }
    bytes.extend([0, 0]);
}

//! How far a stretch of a path gets from the chord or the arc that is to replace it.
//!
//! The stretch runs from one end of its replacement to the other, so the replacement is as near to it as it is to the
//! replacement: one bound serves both ways.

use crate::geometry::{Arc, Curve, DVec3, Line, Path, Span};

/// The error in z along one span is like a cubic with a root at each end. Sixteen steps come within 1 % of its peak,
/// and the margin makes that up.
const Z_SAMPLES: u32 = 16;
const Z_MARGIN: f64 = 1.02;

/// How far the path gets from its chord between two stations, in closed form.
pub(super) fn from_chord(path: &Path, from: f64, to: f64) -> f64 {
    let chord = Line { start: path.point(from), end: path.point(to) };
    path.parts(from, to).map(|part| part.stray(&chord)).fold(0.0, f64::max)
}

/// How far a line or a cubic gets from an arc of at most half a turn. The part in plan is exact, and that in z sampled.
pub(super) fn from_arc(arc: &Arc, span: &Span) -> f64 {
    let radial = match span {
        Span::Cubic(cubic) => cubic.stray_from_circle(arc),
        Span::Line(Line { start, end }) => {
            let flat = Line { start: start.with_z(0.0), end: end.with_z(0.0) };
            let deepest = arc.centre().map_or(0.5, |centre| flat.nearest(centre.extend(0.0)));
            [0.0, deepest, 1.0].map(|t| arc.side(flat.point(t).truncate()).abs()).into_iter().fold(0.0, f64::max)
        }
        Span::Arc(_) => f64::INFINITY,
    };
    // Between the normals at its ends, the arc is as near as its circle.
    let behind = -span.extent(arc.start, arc.heading(0.0).extend(0.0))[0];
    let ahead = span.extent(arc.end, arc.heading(1.0).extend(0.0))[1];

    let rise = arc.end.z - arc.start.z;
    let level = rise == 0.0 && span.extent(arc.start, DVec3::Z) == [0.0; 2];
    let height = |point: DVec3| (point.z - arc.start.z - rise * arc.nearest_in_plan(point.truncate())).abs();
    let samples = (0..if level { 0 } else { Z_SAMPLES + 1 }).map(|i| span.point(f64::from(i) / f64::from(Z_SAMPLES)));
    DVec3::new(radial, behind.max(ahead).max(0.0), Z_MARGIN * samples.map(height).fold(0.0, f64::max)).length()
}

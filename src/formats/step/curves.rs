//! Paths as a wireframe: each is a composite curve of lines, arcs of circles and B-splines.
//!
//! All of that is exact. Only a helix has no entity, and becomes cubics.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::file::File;
use super::syntax::{Id, Knots, Real, Text, list};
use crate::diagnostic::LineError;
use crate::formats::Unit;
use crate::formats::hermite::{self, Sample};
use crate::geometry::{Arc, Cubic, Curve, DVec3, Line, Span, Tolerance};
use crate::stream::Record;

/// An arc that turns by less than this many radians has its centre too far away for a CAD program.
/// Its cubic is exact to within rounding.
const FLATTEST_ARC: f64 = 1e-3;
/// The largest sweep of one arc. With more, its two ends may be too near to tell it from the rest
/// of its circle.
const WIDEST_ARC: f64 = 1.5 * PI;

/// A path whose layer has no name is on none.
pub(crate) fn write_curves(
    records: &[Record],
    layer_of: impl Fn(&Record) -> String,
    unit: Unit,
    tolerance: Option<Tolerance>,
) -> Result<String, LineError> {
    let mut file = File::new();
    let mut curves = Vec::new();
    let mut layers: BTreeMap<String, Vec<Id>> = BTreeMap::new();
    for record in records {
        let curve = if record.path.has_extent() {
            composite_curve(&mut file, record, tolerance)?
        } else {
            file.named_point(&record.name, record.path.nodes[0].point)
        };
        curves.push(curve);
        layers.entry(layer_of(record)).or_default().push(curve);
    }

    layers.remove("");
    for (name, members) in &layers {
        let [name, members] = [Text(name).to_string(), list(members)];
        file.add(format!(
            "PRESENTATION_LAYER_ASSIGNMENT({name},'',{members})"
        ));
    }
    let set = file.add(format!("GEOMETRIC_CURVE_SET('',{})", list(curves)));
    Ok(file.finish(
        "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION",
        set,
        unit,
    ))
}

fn composite_curve(
    file: &mut File,
    record: &Record,
    tolerance: Option<Tolerance>,
) -> Result<Id, LineError> {
    let spans = writable_spans(record, tolerance)?;
    let mut curves = Vec::new();
    for run in spans.chunk_by(|before, after| smooth_ratio(before, after).is_some()) {
        curves.push(match &run[0] {
            Span::Line(line) => trimmed_line(file, line),
            Span::Arc(arc) => trimmed_circle(file, arc),
            Span::Cubic(_) => spline(file, run),
        });
    }

    let mut segments = Vec::new();
    for (number, curve) in (1..).zip(&curves) {
        let is_end = number == curves.len() && !record.path.is_closed();
        let transition = if is_end {
            ".DISCONTINUOUS."
        } else {
            ".CONTINUOUS."
        };
        segments.push(file.add(format!("COMPOSITE_CURVE_SEGMENT({transition},.T.,{curve})")));
    }
    let name = Text(&record.name);
    Ok(file.add(format!("COMPOSITE_CURVE({name},{},.U.)", list(segments))))
}

/// The spans that have length, with each arc one that a circle can hold.
fn writable_spans(record: &Record, tolerance: Option<Tolerance>) -> Result<Vec<Span>, LineError> {
    let mut spans = Vec::new();
    for (node, span) in record.path.spans().enumerate() {
        match span {
            _ if span.bounds().diagonal() == 0.0 => {}
            Span::Arc(arc) if arc.start.z != arc.end.z || arc.sweep().abs() < FLATTEST_ARC => {
                let tolerance = Tolerance::resolve(tolerance, record.path.bounds())
                    .map_err(|error| record.locate_error(error))?;
                let sample = |t| Sample {
                    point: arc.point(t),
                    velocity: arc.velocity(t),
                };
                let cubics = hermite::cubics(sample, tolerance);
                let cubics = cubics.map_err(|text| record.error(node, text))?;
                spans.extend(cubics.into_iter().map(Span::Cubic));
            }
            Span::Arc(arc) => spans.extend(arc.split(WIDEST_ARC).map(|(part, _)| Span::Arc(part))),
            _ => spans.push(span),
        }
    }
    Ok(spans)
}

/// If two cubics meet with one tangent, how many times as long the handle after is as that before.
fn smooth_ratio(before: &Span, after: &Span) -> Option<f64> {
    /// Unit tangents that are nearer than this differ only by rounding.
    const SAME_TANGENT: f64 = 1e-10;

    let (Span::Cubic(before), Span::Cubic(after)) = (before, after) else {
        return None;
    };
    let kink = before.arrive.try_normalize()? + after.leave.try_normalize()?;
    (kink.length() < SAME_TANGENT).then(|| after.leave.length() / before.arrive.length())
}

/// Cubics that meet smoothly, as one spline. Knots spaced as the handles are make it C1.
fn spline(file: &mut File, run: &[Span]) -> Id {
    let mut knots = vec![0.0, 1.0];
    let mut width = 1.0;
    for pair in run.windows(2) {
        width *= smooth_ratio(&pair[0], &pair[1]).unwrap_or(1.0);
        knots.push(knots[knots.len() - 1] + width);
    }
    let is_rising = knots
        .windows(2)
        .all(|pair| pair[1] - pair[0] > 1e-6 * pair[1]);

    // Handles that shrink or grow without end would crowd the knots. Triple ones need no spacing.
    let mut points = vec![run[0].point(0.0)];
    for (number, span) in (1..).zip(run) {
        if let Span::Cubic(Cubic {
            start,
            end,
            leave,
            arrive,
        }) = *span
        {
            points.extend([start + leave, end + arrive]);
            if !is_rising || number == run.len() {
                points.push(end);
            }
        }
    }
    if !is_rising {
        knots = (0..=run.len()).map(|knot| knot as f64).collect();
    }
    let points: Vec<Id> = points.into_iter().map(|point| file.point(point)).collect();
    let knots = Knots {
        values: &knots,
        inner_multiplicity: if is_rising { 2 } else { 3 },
    };
    file.cubic_spline(&points, knots)
}

fn trimmed_line(file: &mut File, line: &Line) -> Id {
    let (direction, length) = (line.end - line.start).normalize_and_length();
    let origin = file.point(line.start);
    let direction = file.direction(direction);
    let vector = file.add(format!("VECTOR('',{direction},1.)"));
    let basis = file.add(format!("LINE('',{origin},{vector})"));
    trimmed(file, basis, [line.start, line.end], length)
}

/// The circle's frame points at the arc's start, and turns as the arc does.
fn trimmed_circle(file: &mut File, arc: &Arc) -> Id {
    let centre = arc.centre().unwrap_or_default().extend(arc.start.z);
    let (to_start, radius) = (arc.start - centre).normalize_and_length();
    let frame = file.placement(centre, arc.sweep().signum() * DVec3::Z, to_start);
    let basis = file.add(format!("CIRCLE('',{frame},{})", Real(radius)));
    trimmed(file, basis, [arc.start, arc.end], arc.sweep().abs())
}

/// The part of a curve from the parameter 0 to `last`. Its `ends` are given as points too.
fn trimmed(file: &mut File, basis: Id, ends: [DVec3; 2], last: f64) -> Id {
    let [start, end] = ends.map(|point| file.point(point));
    file.add(format!(
        "TRIMMED_CURVE('',{basis},({start},PARAMETER_VALUE(0.)),({end},PARAMETER_VALUE({})),.T.,\
         .PARAMETER.)",
        Real(last)
    ))
}

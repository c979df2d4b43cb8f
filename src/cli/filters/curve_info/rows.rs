//! The rows of `curve-info`'s reports. The names of their fields are the header, in order.

use serde::Serialize;

use crate::geometry::{Curve, DVec2, Path, Span, angle, measure};
use crate::stream::{Columns, Measure, Precision, Precisions};
use crate::{loft, parallel};

/// A node, and the span that starts at it. `_a` is at the span's start, and `_b` at its end.
#[derive(Serialize)]
pub(super) struct PointRow<'a> {
    path: &'a str,
    x: Measure,
    y: Measure,
    r: Measure,
    theta: Measure,
    slope: Measure,
    normal: Measure,
    length: Measure,
    tan_a: Measure,
    tan_b: Measure,
    curv_a: Measure,
    curv_b: Measure,
    energy: Measure,
    #[serde(skip_serializing_if = "Option::is_none")]
    z: Option<Measure>,
    radius: Measure,
    centre_x: Measure,
    centre_y: Measure,
}

impl<'a> PointRow<'a> {
    pub(super) fn new(
        name: &'a str,
        path: &Path,
        node: usize,
        columns: &Columns,
        precisions: Precisions,
    ) -> Self {
        let length = precisions.length;
        let point = path.nodes[node].point;
        // The last node starts no span, so it takes the heading with which the path arrives. A
        // solid's tip has none.
        let span = (node < path.span_count()).then(|| path.span(node));
        let heading = match &span {
            Some(span) => span.heading(0.0),
            None if node == 0 => DVec2::ZERO,
            None => path.span(node - 1).heading(1.0),
        };

        let radius = point.x.hypot(point.y);
        // Adding zero turns −0 into 0, which has another angle.
        let theta = angle::degrees(point.truncate() + 0.0);

        let mut row = Self {
            path: name,
            x: length.of(point.x),
            y: length.of(point.y),
            r: length.of(radius),
            theta: length.times(radius.to_radians()).of(theta),
            slope: precisions.ratio.of(angle::slope(heading)),
            normal: normal_degrees(heading, precisions.degrees),
            length: Measure::EMPTY,
            tan_a: Measure::EMPTY,
            tan_b: Measure::EMPTY,
            curv_a: Measure::EMPTY,
            curv_b: Measure::EMPTY,
            energy: Measure::EMPTY,
            z: columns.z.then_some(length.of(point.z)),
            radius: Measure::EMPTY,
            centre_x: Measure::EMPTY,
            centre_y: Measure::EMPTY,
        };
        if let Some(span) = &span {
            row.fill_span_measures(span, precisions);
        }
        row
    }

    fn fill_span_measures(&mut self, span: &Span, precisions: Precisions) {
        self.length = precisions.length.of(measure::length(span));
        self.tan_a = precisions.ratio.of(slope_from_chord(span, 0.0));
        self.tan_b = precisions.ratio.of(slope_from_chord(span, 1.0));
        self.curv_a = curvature(span, 0.0, precisions.curvature);
        self.curv_b = curvature(span, 1.0, precisions.curvature);
        self.energy = precisions.curvature.of(measure::strain_energy(span));
        if let Span::Arc(arc) = span
            && let Some(centre) = arc.centre()
        {
            self.radius = precisions.length.of(arc.bend.abs().recip());
            self.centre_x = precisions.length.of(centre.x);
            self.centre_y = precisions.length.of(centre.y);
        }
    }
}

/// The direction to the left of a heading. A span that is upright has none.
fn normal_degrees(heading: DVec2, precision: Precision) -> Measure {
    if heading == DVec2::ZERO {
        return Measure::EMPTY;
    }
    precision.of(angle::degrees(heading.perp()))
}

/// The tangent of the angle from a span's chord to its heading at `t`.
fn slope_from_chord(span: &Span, t: f64) -> f64 {
    if let Span::Line(_) = span {
        return 0.0;
    }
    let chord = span.chord().velocity(t).truncate();
    angle::turn_slope(chord, span.heading(t))
}

/// Empty at a cusp.
fn curvature(span: &Span, t: f64, precision: Precision) -> Measure {
    measure::curvature(span, t).map_or(Measure::EMPTY, |value| precision.of(value))
}

/// A whole path.
#[derive(Serialize)]
pub(super) struct PathRow<'a> {
    path: &'a str,
    points: usize,
    closed: u8,
    length: Measure,
    area: Measure,
    energy: Measure,
    min_radius: Measure,
    inflections: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    deviation: Option<Measure>,
}

impl<'a> PathRow<'a> {
    pub(super) fn new(
        name: &'a str,
        path: &Path,
        deviation: Option<f64>,
        precision: Precision,
    ) -> Self {
        let precisions = Precisions::new(precision, path);
        let area = if path.is_closed() {
            precision.of(enclosed_area(path))
        } else {
            Measure::EMPTY
        };
        Self {
            path: name,
            points: path.nodes.len(),
            closed: path.is_closed().into(),
            length: precision.of(sum_over_spans(path, measure::length)),
            area,
            energy: precisions
                .curvature
                .of(sum_over_spans(path, measure::strain_energy)),
            min_radius: precision.of(1.0 / measure::peak_curvature(path)),
            inflections: measure::inflections(path),
            deviation: deviation.map(|distance| precision.of(distance)),
        }
    }
}

fn sum_over_spans(path: &Path, measure: fn(&Span) -> f64) -> f64 {
    parallel::sum(path.span_count(), |span| measure(&path.span(span)))
}

fn enclosed_area(path: &Path) -> f64 {
    measure::signed_area(path.spans()).abs()
}

/// A section of a solid. `volume` is that of the solid up to it.
#[derive(Clone, Copy, Serialize)]
pub(super) struct SectionRow<'a> {
    path: &'a str,
    pub(super) z: Measure,
    girth: Measure,
    area: Measure,
    volume: Measure,
}

impl<'a> SectionRow<'a> {
    /// The row for a section at `z`. `below` is the row of the next section down, if there is one.
    pub(super) fn new(
        name: &'a str,
        path: &Path,
        z: f64,
        below: Option<Self>,
        precision: Precision,
    ) -> Self {
        let girth = path.spans().map(|span| measure::length(&span)).sum();
        let area = enclosed_area(path);
        let volume = match below {
            Some(below) => below.volume_up_to(z, area),
            None => 0.0,
        };
        Self {
            path: name,
            z: precision.of(z),
            girth: precision.of(girth),
            area: precision.of(area),
            volume: precision.of(volume),
        }
    }

    /// The volume up to the next section, which has `top_area` at `top_z`.
    fn volume_up_to(&self, top_z: f64, top_area: f64) -> f64 {
        let height = top_z - self.z.value;
        self.volume.value + loft::frustum(height, [self.area.value, top_area])
    }
}

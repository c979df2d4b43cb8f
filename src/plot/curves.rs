//! The paths themselves, with a dot at each node. Sizes are in pixels.

use std::collections::HashSet;

use super::canvas::{Canvas, Polyline};
use super::panel::Panel;
use super::series::Series;
use super::style::series_colours;
use crate::geometry::{Curve, DVec2, DVec3, Path, Span};

/// How far the drawn curve may be from the true one.
const FLATNESS: f64 = 0.05;
/// No span that fits on the page needs more chords than this.
const MOST_CHORDS: f64 = 1000.0;

const STROKE_WIDTH: f64 = 1.4;
/// A series of more paths than this is drawn thinner, so that they do not run together.
const MANY_PATHS: usize = 20;
const THIN_STROKE_WIDTH: f64 = 0.6;

const DOT_RADIUS: f64 = 2.5;
/// A series of more points than this gets smaller dots.
const MANY_DOTS: usize = 200;
const SMALL_DOT_RADIUS: f64 = 1.5;
/// A series of more points than this shows none, as they would only thicken its curve.
const MOST_DOTS: usize = 2000;
/// Dots in one cell of a grid with this many cells to the pixel are drawn once.
const DOT_CELLS_PER_PIXEL: f64 = 10.0;

pub(super) fn draw(
    canvas: &mut Canvas,
    panel: &Panel,
    all_series: &[Series],
    footnotes: &mut Vec<String>,
) {
    for (series, colours) in all_series.iter().zip(series_colours()) {
        draw_paths(canvas, panel, series, colours.line);

        let count: usize = series.paths.iter().map(|path| path.nodes.len()).sum();
        if count <= MOST_DOTS {
            draw_dots(canvas, panel, series, colours.line, count);
        } else if all_series.len() > 1 {
            let name = series.name;
            footnotes.push(format!(
                "The {count} points of {name} are too many to mark."
            ));
        } else {
            footnotes.push(format!("The {count} points are too many to mark."));
        }
    }
}

fn draw_paths(canvas: &mut Canvas, panel: &Panel, series: &Series, colour: &str) {
    let width = if series.paths.len() > MANY_PATHS {
        THIN_STROKE_WIDTH
    } else {
        STROKE_WIDTH
    };
    let lines: Vec<Polyline> = series
        .paths
        .iter()
        .map(|path| flatten(path, panel))
        .collect();
    canvas.polylines("curve", colour, width, &lines);
}

/// A path as chords on the page.
pub(super) fn flatten(path: &Path, panel: &Panel) -> Polyline {
    let mut points = vec![panel.to_page(path.nodes[0].point)];
    for span in path.spans() {
        points.extend(chord_ends(&span, panel));
    }
    points
}

pub(super) fn flatten_span(span: &Span, panel: &Panel) -> Polyline {
    let mut points = vec![panel.to_page(span.point(0.0))];
    points.extend(chord_ends(span, panel));
    points
}

fn chord_ends(span: &Span, panel: &Panel) -> impl Iterator<Item = DVec2> {
    chord_ends_in_space(span, panel).map(|point| panel.to_page(point))
}

/// The far end of each chord that a span is drawn with.
pub(super) fn chord_ends_in_space(span: &Span, panel: &Panel) -> impl Iterator<Item = DVec3> {
    let count = chord_count(span, panel.pixels_per_unit());
    (1..=count as usize).map(move |chord| span.point(chord as f64 / count))
}

/// How many equal steps of its parameter keep a span's chords within [`FLATNESS`] of it.
///
/// A chord over a step h is within h² max |p″| / 8 of the curve, and |p″| is largest at an end.
fn chord_count(span: &Span, pixels_per_unit: f64) -> f64 {
    let at_start = span.acceleration(0.0).length();
    let at_end = span.acceleration(1.0).length();
    let acceleration = at_start.max(at_end) * pixels_per_unit;
    let count = (acceleration / (8.0 * FLATNESS)).sqrt().ceil();
    count.clamp(1.0, MOST_CHORDS)
}

/// Marks the nodes of a series, which has `count` of them.
fn draw_dots(canvas: &mut Canvas, panel: &Panel, series: &Series, colour: &str, count: usize) {
    let mut taken_cells = HashSet::new();
    let mut dots = Vec::new();
    for node in series.paths.iter().flat_map(|path| &path.nodes) {
        let dot = panel.to_page(node.point);
        let cell = (dot * DOT_CELLS_PER_PIXEL)
            .to_array()
            .map(|part| part as i64);
        if taken_cells.insert(cell) {
            dots.push(dot);
        }
    }

    let radius = if count > MANY_DOTS {
        SMALL_DOT_RADIUS
    } else {
        DOT_RADIUS
    };
    canvas.dots(colour, radius, &dots);
}

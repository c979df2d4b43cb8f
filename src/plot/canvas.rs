//! SVG elements, in pixels with y down.
//!
//! Writing to a `String` cannot fail, so those results are dropped.

use std::fmt::Write;

use super::ink::Ink;
use crate::geometry::DVec2;
use crate::xml::escaped;

/// An element of up to this many points is written as it is. A larger one is thinned: it loses
/// what the eye would not miss.
const MOST_EXACT_POINTS: usize = 20_000;
/// Thinning drops a point whose squared distance from the last one is below this.
const LEAST_STEP_SQUARED: f64 = 0.5;

pub(super) type Polyline = Vec<DVec2>;

/// Which part of a text is at its place.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// How a line is drawn.
#[derive(Clone, Copy)]
pub(super) struct Pen<'a> {
    pub(super) colour: &'a str,
    pub(super) width: f64,
    /// Further attributes, each after a blank.
    pub(super) style: &'a str,
}

impl<'a> Pen<'a> {
    pub(super) const fn solid(colour: &'a str, width: f64) -> Self {
        Self {
            colour,
            width,
            style: "",
        }
    }
}

/// The elements so far. Each covers those before it.
#[derive(Default)]
pub(super) struct Canvas {
    body: String,
}

impl Canvas {
    /// The whole file. The background is white, so that it reads on a dark page too.
    pub(super) fn finish(self, size: DVec2) -> String {
        let [width, height] = size.ceil().to_array();
        let body = self.body;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" \
             font-size=\"12\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n\
             {body}</svg>\n"
        )
    }

    /// A text whose baseline goes through `place`. `style` is further attributes, or empty.
    pub(super) fn text(&mut self, place: DVec2, anchor: Anchor, style: &str, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        let gap = if style.is_empty() { "" } else { " " };
        let [x, y] = place.to_array();
        let text = escaped(text);
        _ = writeln!(
            self.body,
            r#"<text x="{x:.1}" y="{y:.1}"{anchor}{gap}{style}>{text}</text>"#
        );
    }

    /// Some polylines as one element, unless there is nothing to draw.
    pub(super) fn polylines(&mut self, class: &str, colour: &str, width: f64, lines: &[Polyline]) {
        self.path(class, "none", Pen::solid(colour, width), &path_data(lines));
    }

    /// The same, for lines that are few or have been thinned already.
    pub(super) fn strokes(&mut self, class: &str, pen: Pen, lines: &[Polyline]) {
        self.path(class, "none", pen, &exact_path_data(lines));
    }

    /// Some polygons, filled with a colour and edged by a pen.
    pub(super) fn polygons(&mut self, class: &str, fill: &str, edge: Pen, polygons: &[Polyline]) {
        self.path(class, fill, edge, &exact_path_data(polygons));
    }

    /// Some boxes, each given by two opposite corners. No seam shows between neighbours.
    pub(super) fn boxes(&mut self, class: &str, fill: &str, boxes: &[[DVec2; 2]]) {
        let mut polygons = Vec::new();
        for &[a, b] in boxes {
            polygons.push(vec![a, a.with_x(b.x), b, b.with_x(a.x)]);
        }
        let edge = Pen {
            style: r#" shape-rendering="crispEdges""#,
            ..Pen::solid("none", 0.0)
        };
        self.polygons(class, fill, edge, &polygons);
    }

    fn path(&mut self, class: &str, fill: &str, pen: Pen, data: &str) {
        if data.is_empty() {
            return;
        }
        let data = data.trim_end();
        let Pen {
            colour,
            width,
            style,
        } = pen;
        _ = writeln!(
            self.body,
            "<path class=\"{class}\" fill=\"{fill}\" stroke=\"{colour}\" stroke-width=\"{width}\"\
             {style} d=\"{data}\"/>"
        );
    }

    /// Adds the elements of another canvas, cut off outside a box that is given by two corners.
    pub(super) fn add_clipped(&mut self, inner: Self, [min, max]: [DVec2; 2]) {
        let [x, y] = min.to_array();
        let [width, height] = (max - min).to_array();
        let body = inner.body;
        _ = writeln!(
            self.body,
            "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{x} {y} {width} {height}\">\n{body}</svg>"
        );
    }

    pub(super) fn dots(&mut self, colour: &str, radius: f64, dots: &[DVec2]) {
        _ = writeln!(self.body, r#"<g class="points" fill="{colour}">"#);
        for dot in dots {
            let [x, y] = dot.to_array();
            _ = writeln!(
                self.body,
                r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}"/>"#
            );
        }
        self.body.push_str("</g>\n");
    }
}

/// The `d` attribute of a path element.
fn path_data(lines: &[Polyline]) -> String {
    let point_count: usize = lines.iter().map(Vec::len).sum();
    if point_count <= MOST_EXACT_POINTS {
        return exact_path_data(lines);
    }
    let mut ink = Ink::covering(lines);
    let mut data = String::new();
    for line in lines.iter().filter(|line| line.len() > 1) {
        write_thinned(&mut data, line, &mut ink);
    }
    data
}

fn exact_path_data(lines: &[Polyline]) -> String {
    let mut data = String::new();
    for line in lines.iter().filter(|line| line.len() > 1) {
        move_to(&mut data, line[0]);
        for &point in &line[1..] {
            line_to(&mut data, point);
        }
    }
    data
}

/// Writes a polyline without its tiny steps, and lifts the pen over what is inked already.
fn write_thinned(data: &mut String, line: &[DVec2], ink: &mut Ink) {
    let mut from = line[0];
    let mut is_pen_down = false;
    for (index, &to) in line.iter().enumerate().skip(1) {
        let is_last = index + 1 == line.len();
        if from.distance_squared(to) < LEAST_STEP_SQUARED && !is_last {
            continue;
        }
        let is_visible = ink.add_if_visible(from, to);
        if is_visible {
            if !is_pen_down {
                move_to(data, from);
            }
            line_to(data, to);
        }
        from = to;
        is_pen_down = is_visible;
    }
}

/// Starts a line. One `L` serves all the points that follow.
fn move_to(data: &mut String, point: DVec2) {
    _ = write!(data, "M{:.2} {:.2}L", point.x, point.y);
}

fn line_to(data: &mut String, point: DVec2) {
    _ = write!(data, "{:.2} {:.2} ", point.x, point.y);
}

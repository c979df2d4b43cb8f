//! A panel's grid, frame, ticks and labels. Sizes and offsets are in pixels.
//!
//! An `axis` is the index of a coordinate: 0 for x, 1 for y and 2 for z.

use super::canvas::{Anchor, Canvas, Pen, Polyline};
use super::panel::Panel;
use super::style::{AXIS_COLOUR, GRID_COLOUR};
use super::ticks::Ticks;
use super::view::View;
use crate::geometry::{Bounds, Cycle, DVec2, DVec3};

const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];
const STROKE_WIDTH: f64 = 1.0;
const GRID_OVER_MAP: Pen = Pen {
    colour: "#000000",
    width: STROKE_WIDTH,
    style: r#" opacity="0.1""#,
};
const NAME_STYLE: &str = r#"font-style="italic""#;
const TURNED_NAME_STYLE: &str = r#"font-style="italic" transform="rotate(-90)""#;

/// In a flat view, from a tick to its label, along the bottom and along the left side.
const BOTTOM_LABEL_OFFSET: DVec2 = DVec2::new(0.0, 17.0);
const LEFT_LABEL_OFFSET: DVec2 = DVec2::new(-6.0, 4.0);
/// The baselines of the axes' names: below the frame, and from the left edge of the page.
const BOTTOM_NAME_OFFSET: f64 = 35.0;
const LEFT_NAME_OFFSET: f64 = 16.0;
/// A label of more characters than this gets a small font, to fit in the left margin.
const LONGEST_LEFT_LABEL: usize = 9;
const SMALL_LABEL_STYLE: &str = r#"font-size="8""#;

/// Labels that are one above another need less space, so their ticks are this many times as dense.
const UPRIGHT_TICK_DENSITY: f64 = 2.0;
const ISOMETRIC_TICK_DENSITY: f64 = 1.5;

/// In the isometric view, an edge of the box that looks shorter than this gets no scale.
const SHORTEST_EDGE: f64 = 1.0;
const TICK_LENGTH: f64 = 4.0;
/// Between the widest label along an edge and the axis's name.
const NAME_GAP: f64 = 12.0;

pub(super) fn draw_for_view(canvas: &mut Canvas, panel: &Panel, view: View) {
    match view.plane() {
        Some(plane) => draw_flat(canvas, panel, plane, plane.map(|axis| AXIS_NAMES[axis])),
        None => draw_isometric(canvas, panel),
    }
}

/// Draws the axes of a flat view. `plane` and `names` give the one that goes right, then the one
/// that goes up.
pub(super) fn draw_flat(canvas: &mut Canvas, panel: &Panel, plane: [usize; 2], names: [&str; 2]) {
    let grid = draw_flat_labels(canvas, panel, plane, ticks(panel, plane[0], 1.0));
    canvas.polylines("grid", GRID_COLOUR, STROKE_WIDTH, &grid);
    draw_flat_frame(canvas, panel, names);
}

/// Draws the axes of a graph that is filled with colour, with ticks `step` apart along the bottom.
pub(super) fn draw_over_map(canvas: &mut Canvas, panel: &Panel, step: f64, names: [&str; 2]) {
    let bottom_ticks = Ticks {
        low: panel.bounds.min.x,
        high: panel.bounds.max.x,
        step,
    };
    let grid = draw_flat_labels(canvas, panel, [0, 1], bottom_ticks);
    canvas.strokes("grid", GRID_OVER_MAP, &grid);
    draw_flat_frame(canvas, panel, names);
}

/// Draws the labels along the bottom and the left side, and returns their grid lines.
fn draw_flat_labels(
    canvas: &mut Canvas,
    panel: &Panel,
    plane: [usize; 2],
    bottom_ticks: Ticks,
) -> Vec<Polyline> {
    let [right, up] = plane;
    let mut grid = Vec::new();

    for tick in bottom_ticks.iter() {
        let line = flat_grid_line(panel, right, tick.value);
        canvas.text(
            line[0] + BOTTOM_LABEL_OFFSET,
            Anchor::Middle,
            "",
            &tick.label,
        );
        grid.push(line);
    }

    for tick in left_ticks(panel, plane, bottom_ticks.step).iter() {
        let line = flat_grid_line(panel, up, tick.value);
        let is_long = tick.label.chars().count() > LONGEST_LEFT_LABEL;
        let style = if is_long { SMALL_LABEL_STYLE } else { "" };
        canvas.text(line[0] + LEFT_LABEL_OFFSET, Anchor::End, style, &tick.label);
        grid.push(line);
    }
    grid
}

/// The ticks up the left side. A grid that is true to shape has square cells, unless that leaves
/// fewer than two ticks.
fn left_ticks(panel: &Panel, [right, up]: [usize; 2], bottom_step: f64) -> Ticks {
    let square = Ticks {
        low: panel.bounds.min[up],
        high: panel.bounds.max[up],
        step: bottom_step,
    };
    let is_true_to_shape = panel.unit_steps[right].x == -panel.unit_steps[up].y;
    if is_true_to_shape && square.iter().count() > 1 {
        return square;
    }
    ticks(panel, up, UPRIGHT_TICK_DENSITY)
}

/// The line across a flat panel on which `axis` has a value. It starts at the bottom or the left.
fn flat_grid_line(panel: &Panel, axis: usize, value: f64) -> Polyline {
    vec![
        to_page_with(panel, panel.bounds.min, axis, value),
        to_page_with(panel, panel.bounds.max, axis, value),
    ]
}

fn draw_flat_frame(canvas: &mut Canvas, panel: &Panel, [bottom_name, left_name]: [&str; 2]) {
    let bottom_left = panel.to_page(panel.bounds.min);
    let top_right = panel.to_page(panel.bounds.max);
    let bottom_right = bottom_left.with_x(top_right.x);
    let top_left = top_right.with_x(bottom_left.x);
    let frame = vec![bottom_left, bottom_right, top_right, top_left, bottom_left];
    canvas.polylines("frame", AXIS_COLOUR, STROKE_WIDTH, &[frame]);

    let middle = 0.5 * (bottom_left + top_right);
    let below = DVec2::new(middle.x, bottom_left.y + BOTTOM_NAME_OFFSET);
    canvas.text(below, Anchor::Middle, NAME_STYLE, bottom_name);
    // This place is in the turned coordinates of the text.
    let beside = DVec2::new(-middle.y, LEFT_NAME_OFFSET);
    canvas.text(beside, Anchor::Middle, TURNED_NAME_STYLE, left_name);
}

/// An edge of the isometric box that carries the scale of one axis.
struct ScaleEdge {
    axis: usize,
    /// A corner of the box that is on this edge.
    corner: DVec3,
    /// From a tick to its label.
    outward: DVec2,
    /// A further move down, which centres a label beside its tick.
    label_drop: f64,
    anchor: Anchor,
}

/// One near edge for each axis.
fn scale_edges(Bounds { min, max }: Bounds) -> [ScaleEdge; 3] {
    [
        ScaleEdge {
            axis: 0,
            corner: min,
            outward: DVec2::new(-8.0, 14.0),
            label_drop: 0.0,
            anchor: Anchor::End,
        },
        ScaleEdge {
            axis: 1,
            corner: max.with_z(min.z),
            outward: DVec2::new(8.0, 14.0),
            label_drop: 0.0,
            anchor: Anchor::Start,
        },
        ScaleEdge {
            axis: 2,
            corner: min,
            outward: DVec2::new(-8.0, 0.0),
            label_drop: 2.0,
            anchor: Anchor::End,
        },
    ]
}

/// Draws the three far walls of the box, with a scale along one near edge for each axis.
fn draw_isometric(canvas: &mut Canvas, panel: &Panel) {
    let mut grid = Vec::new();
    let mut frame = Vec::new();
    for edge in scale_edges(panel.bounds) {
        let axis = edge.axis;
        let limits = [panel.bounds.min[axis], panel.bounds.max[axis]];
        grid.extend(limits.map(|value| wall_grid_line(panel, axis, value)));

        let [start, end] = limits.map(|value| to_page_with(panel, edge.corner, axis, value));
        if start.distance(end) < SHORTEST_EDGE {
            continue;
        }
        frame.push(vec![start, end]);

        let ticks = ticks(panel, axis, ISOMETRIC_TICK_DENSITY);
        for tick in ticks.iter() {
            let on_edge = to_page_with(panel, edge.corner, axis, tick.value);
            grid.push(wall_grid_line(panel, axis, tick.value));
            frame.push(vec![
                on_edge,
                on_edge + TICK_LENGTH * edge.outward.normalize(),
            ]);
            let label_place = on_edge + edge.outward + edge.label_drop * DVec2::Y;
            canvas.text(label_place, edge.anchor, "", &tick.label);
        }

        // The axis's name goes at the middle of the edge, beyond its labels.
        let sideways = edge.outward.x.signum() * (ticks.widest_label() + NAME_GAP);
        let name_place = 0.5 * (start + end) + edge.outward + edge.outward.with_x(sideways);
        canvas.text(name_place, edge.anchor, NAME_STYLE, AXIS_NAMES[axis]);
    }
    canvas.polylines("grid", GRID_COLOUR, STROKE_WIDTH, &grid);
    canvas.polylines("frame", AXIS_COLOUR, STROKE_WIDTH, &frame);
}

/// The line on which `axis` has a value, across the two far walls that run along that axis.
fn wall_grid_line(panel: &Panel, axis: usize, value: f64) -> Polyline {
    let Bounds { min, max } = panel.bounds;
    let far_corner = DVec3::new(min.x, max.y, min.z);
    let near_corner = min + max - far_corner;

    let axes = Cycle::new(3);
    let first_wall = axes.next(axis);
    let second_wall = axes.previous(axis);
    let corners = [
        with_coordinate(far_corner, first_wall, near_corner[first_wall]),
        far_corner,
        with_coordinate(far_corner, second_wall, near_corner[second_wall]),
    ];
    corners
        .map(|corner| to_page_with(panel, corner, axis, value))
        .to_vec()
}

/// The ticks along an axis, `density` times as close as labels in a row could be.
fn ticks(panel: &Panel, axis: usize, density: f64) -> Ticks {
    let Bounds { min, max } = panel.bounds;
    Ticks::new(
        min[axis],
        max[axis],
        density * panel.unit_steps[axis].length(),
    )
}

/// Where a point is on the page when one of its coordinates is changed.
fn to_page_with(panel: &Panel, point: DVec3, axis: usize, value: f64) -> DVec2 {
    panel.to_page(with_coordinate(point, axis, value))
}

fn with_coordinate(mut point: DVec3, axis: usize, value: f64) -> DVec3 {
    point[axis] = value;
    point
}

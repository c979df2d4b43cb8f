//! The title and the legend. Sizes are in pixels.

use super::canvas::{Anchor, Canvas, Pen};
use super::series::Series;
use super::style::{LEFT_MARGIN, PANEL_WIDTH, series_colours, text_width};
use crate::geometry::DVec2;

const TOP_MARGIN: f64 = 16.0;
const TITLE_BASELINE: f64 = 10.0;
const TITLE_HEIGHT: f64 = 24.0;
const TITLE_STYLE: &str = r#"font-size="16" font-weight="bold""#;

const LEGEND_ROW_HEIGHT: f64 = 18.0;
/// An entry of the legend is a short line, the *key*, and a name. These are from its top left.
const KEY_ENDS: [DVec2; 2] = [DVec2::new(1.0, 4.0), DVec2::new(22.0, 4.0)];
const NAME_OFFSET: DVec2 = DVec2::new(28.0, 8.0);
pub(super) const KEY_STROKE_WIDTH: f64 = 2.5;
/// The width of an entry besides its name: the key, and the gap before the next entry.
const ENTRY_PADDING: f64 = 48.0;

/// How something in the picture looks.
#[derive(Clone, Copy)]
pub(super) enum Key<'a> {
    Line(Pen<'a>),
    /// As wide as the pen.
    Dot(Pen<'a>),
}

pub(super) struct Entry<'a> {
    pub(super) key: Key<'a>,
    pub(super) name: String,
}

/// Draws the title, and a legend if there are several series. Returns where they end.
pub(super) fn draw(canvas: &mut Canvas, title: Option<&str>, series: &[Series]) -> f64 {
    let top = draw_title(canvas, title);
    if series.len() == 1 {
        return top;
    }
    let mut entries = Vec::new();
    for (series, colours) in series.iter().zip(series_colours()) {
        entries.push(Entry {
            key: Key::Line(Pen::solid(colours.line, KEY_STROKE_WIDTH)),
            name: series.name.to_owned(),
        });
    }
    draw_legend(canvas, &entries, top)
}

/// Starts the page, and returns where the next part may start.
pub(super) fn draw_title(canvas: &mut Canvas, title: Option<&str>) -> f64 {
    let Some(title) = title else {
        return TOP_MARGIN;
    };
    let baseline = DVec2::new(LEFT_MARGIN, TOP_MARGIN + TITLE_BASELINE);
    canvas.text(baseline, Anchor::Start, TITLE_STYLE, title);
    TOP_MARGIN + TITLE_HEIGHT
}

/// Draws the entries from left to right, in as many rows as they take.
pub(super) fn draw_legend(canvas: &mut Canvas, entries: &[Entry], top: f64) -> f64 {
    let mut corner = DVec2::new(LEFT_MARGIN, top);
    for entry in entries {
        let width = ENTRY_PADDING + text_width(&entry.name);
        let is_first_in_row = corner.x == LEFT_MARGIN;
        if !is_first_in_row && corner.x + width > LEFT_MARGIN + PANEL_WIDTH {
            corner = DVec2::new(LEFT_MARGIN, corner.y + LEGEND_ROW_HEIGHT);
        }

        draw_key(canvas, entry.key, corner);
        canvas.text(corner + NAME_OFFSET, Anchor::Start, "", &entry.name);
        corner.x += width;
    }
    corner.y + LEGEND_ROW_HEIGHT
}

fn draw_key(canvas: &mut Canvas, key: Key, corner: DVec2) {
    let [left, right] = KEY_ENDS.map(|end| corner + end);
    match key {
        Key::Line(pen) => {
            // A wide pen's round ends must not reach the name.
            let inset = 0.5 * (pen.width - KEY_STROKE_WIDTH).max(0.0) * DVec2::X;
            canvas.strokes("key", pen, &[vec![left + inset, right - inset]]);
        }
        Key::Dot(pen) => {
            let centre = right - 0.5 * pen.width * DVec2::X;
            canvas.strokes("key", pen, &[vec![centre; 2]]);
        }
    }
}

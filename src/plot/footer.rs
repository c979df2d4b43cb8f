//! The end of a page. Sizes are in pixels.

use super::canvas::{Anchor, Canvas};
use super::style::{LEFT_MARGIN, PANEL_WIDTH, RIGHT_MARGIN};
use crate::geometry::DVec2;

const FOOTNOTE_HEIGHT: f64 = 16.0;
const FOOTNOTE_STYLE: &str = r##"font-size="11" fill="#555555""##;
const BOTTOM_MARGIN: f64 = 4.0;

/// Draws the footnotes from `top` down, and gives the text of the SVG file.
pub(super) fn finish(mut canvas: Canvas, footnotes: &[String], mut top: f64) -> String {
    for footnote in footnotes {
        let baseline = DVec2::new(LEFT_MARGIN, top + 0.5 * FOOTNOTE_HEIGHT);
        canvas.text(baseline, Anchor::Start, FOOTNOTE_STYLE, footnote);
        top += FOOTNOTE_HEIGHT;
    }
    let width = LEFT_MARGIN + PANEL_WIDTH + RIGHT_MARGIN;
    canvas.finish(DVec2::new(width, top + BOTTOM_MARGIN))
}

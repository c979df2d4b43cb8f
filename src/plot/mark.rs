//! A ring round one place, and a second panel that shows that place close up. Sizes are in pixels.

use std::f64::consts::TAU;

use super::canvas::{Canvas, Polyline};
use super::panel::Panel;
use super::series::Series;
use super::style::series_colours;
use super::view::View;
use super::{axes, curves};
use crate::geometry::{Bounds, Curve, DVec2, DVec3, Path, Span};

const RING_RADIUS: f64 = 12.0;
const RING_SIDES: u32 = 32;
const RING_COLOUR: &str = "#000000";
const RING_STROKE_WIDTH: f64 = 1.2;

/// The first series is drawn wide in a close-up, so that it shows beneath those that agree with it.
const FIRST_STROKE_WIDTH: f64 = 4.0;
const STROKE_WIDTH: f64 = 1.6;
/// A piece of a span is halved until it is within the close-up, or smaller than this share of it.
const EDGE_SHARE: f64 = 1e-3;
/// By then the halves are too small for f64.
const MOST_HALVINGS: u32 = 52;

/// A place to draw the eye to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) point: DVec3,
    /// The side of the cube round it that a second panel shows.
    pub(crate) close_up: Option<f64>,
}

impl Mark {
    pub(super) fn draw_ring(&self, canvas: &mut Canvas, panel: &Panel) {
        let centre = panel.to_page(self.point);
        let ring = (0..=RING_SIDES)
            .map(|side| TAU * f64::from(side) / f64::from(RING_SIDES))
            .map(|angle| centre + RING_RADIUS * DVec2::from_angle(angle))
            .collect();
        canvas.polylines("mark", RING_COLOUR, RING_STROKE_WIDTH, &[ring]);
    }

    /// The box that the close-up shows.
    pub(super) fn window(&self) -> Option<Bounds> {
        let width = self.close_up?;
        Some(Bounds::at(self.point).grown(0.5 * width))
    }

    /// Draws the close-up, if there is one, from `top` down. Returns where the next part may start.
    pub(super) fn draw_close_up(
        &self,
        canvas: &mut Canvas,
        all_series: &[Series],
        view: View,
        top: f64,
    ) -> f64 {
        let Some(window) = self.window() else {
            return top;
        };
        let panel = Panel::true_to_shape(window, view, top);
        axes::draw_for_view(canvas, &panel, view);

        let mut stroke_width = FIRST_STROKE_WIDTH;
        for (series, colours) in all_series.iter().zip(series_colours()) {
            let mut pieces = Vec::new();
            for span in series.paths.iter().copied().flat_map(Path::spans) {
                clip(span, window, MOST_HALVINGS, &mut pieces);
            }
            let lines: Vec<Polyline> = pieces
                .iter()
                .map(|piece| curves::flatten_span(piece, &panel))
                .collect();
            canvas.polylines("close-up", colours.line, stroke_width, &lines);
            stroke_width = STROKE_WIDTH;
        }
        self.draw_ring(canvas, &panel);
        panel.bottom
    }
}

/// Adds the pieces of a span that lie within a box.
fn clip(span: Span, window: Bounds, halvings: u32, pieces: &mut Vec<Span>) {
    let bounds = span.bounds();
    if bounds.min.cmpge(window.min).all() && bounds.max.cmple(window.max).all() {
        pieces.push(span);
        return;
    }
    let is_outside = bounds.min.cmpgt(window.max).any() || bounds.max.cmplt(window.min).any();
    if is_outside || halvings == 0 || bounds.diagonal() <= EDGE_SHARE * window.diagonal() {
        return;
    }
    clip(span.part(0.0, 0.5), window, halvings - 1, pieces);
    clip(span.part(0.5, 1.0), window, halvings - 1, pieces);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::measure;

    #[test]
    fn a_long_line_is_clipped_to_the_width_of_the_window() {
        let line = Path::lines_through(&[[-700.0, 0.0], [300.0, 0.0]]).span(0);
        let mut pieces = Vec::new();
        let window = Bounds::at(DVec3::ZERO).grown(1.0);
        clip(line, window, MOST_HALVINGS, &mut pieces);
        let length: f64 = pieces.iter().map(measure::length).sum();
        assert!((1.99..=2.0).contains(&length), "{length}");
    }
}

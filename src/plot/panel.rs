//! Where things go in a panel: the map from values to the page, in pixels with y down.

use super::style::{LEFT_MARGIN, PANEL_WIDTH};
use super::view::View;
use crate::geometry::{Bounds, DVec2, DVec3};

/// The least and the most height of the panel that shows the shape.
const LEAST_HEIGHT: f64 = 160.0;
const MOST_HEIGHT: f64 = 640.0;
/// The share of the panel that is left clear on each side of the drawing.
const PADDING_SHARE: f64 = 0.04;
/// The height below a panel for its ticks and its axis's name.
const LABELS_HEIGHT: f64 = 46.0;
/// A drawing that looks smaller than this share of its largest coordinate is seen as one point.
const POINT_SHARE: f64 = 1e-12;
/// A panel round such a point spans at least this many times that size, so that its ticks differ.
const POINT_PANEL_RATIO: f64 = 1e3;

/// A linear map from a box of values to the page.
pub(super) struct Panel {
    /// The values that the axes cover.
    pub(super) bounds: Bounds,
    /// Where `bounds.min` is on the page.
    origin: DVec2,
    /// The move on the page for one unit along x, y and z.
    pub(super) unit_steps: [DVec2; 3],
    /// Where the panel starts.
    top: f64,
    /// Where the next thing on the page may start.
    pub(super) bottom: f64,
}

impl Panel {
    /// A panel at `top` that shows `bounds` at one scale in all directions.
    pub(super) fn true_to_shape(bounds: Bounds, view: View, top: f64) -> Self {
        // Fit the drawing, as it is seen, into the largest panel. Then drop the unused height.
        let [right, up] = view.right_and_up();
        let size = bounds.max - bounds.min;
        let seen_size = DVec2::new(right.abs().dot(size), up.abs().dot(size));
        let scale = (1.0 - 2.0 * PADDING_SHARE) / units_per_pixel(seen_size, bounds);
        let padding = 2.0 * PADDING_SHARE * PANEL_WIDTH.min(MOST_HEIGHT);
        let height = (seen_size.y * scale + padding)
            .clamp(LEAST_HEIGHT, MOST_HEIGHT)
            .round();
        let unit_steps = DVec3::AXES.map(|axis| scale * DVec2::new(right.dot(axis), -up.dot(axis)));

        // The axes of a flat view fill the panel. Those of the isometric view box the drawing in.
        let middle = 0.5 * (bounds.min + bounds.max);
        let half_size = match view {
            View::Iso => bounds.max - middle,
            _ => 0.5 * (PANEL_WIDTH * right + height * up) / scale,
        };

        // The middle of the drawing goes in the middle of the panel.
        let page_middle = DVec2::new(LEFT_MARGIN + 0.5 * PANEL_WIDTH, top + 0.5 * height);
        let origin_to_middle: DVec2 = (0..3).map(|axis| half_size[axis] * unit_steps[axis]).sum();
        Self {
            bounds: Bounds {
                min: middle - half_size,
                max: middle + half_size,
            },
            origin: page_middle - origin_to_middle,
            unit_steps,
            top,
            bottom: top + height + LABELS_HEIGHT,
        }
    }

    /// A panel at `top` for a graph in x and y, each on its own scale.
    pub(super) fn for_graph(min: DVec2, max: DVec2, top: f64, height: f64) -> Self {
        Self {
            bounds: Bounds {
                min: min.extend(0.0),
                max: max.extend(0.0),
            },
            origin: DVec2::new(LEFT_MARGIN, top + height),
            unit_steps: [
                DVec2::X * PANEL_WIDTH / (max.x - min.x),
                DVec2::NEG_Y * height / (max.y - min.y),
                DVec2::ZERO,
            ],
            top,
            bottom: top + height + LABELS_HEIGHT,
        }
    }

    pub(super) fn to_page(&self, point: DVec3) -> DVec2 {
        let offset = point - self.bounds.min;
        let [x_step, y_step, z_step] = self.unit_steps;
        self.origin + offset.x * x_step + offset.y * y_step + offset.z * z_step
    }

    /// The top left and the bottom right, on the page.
    pub(super) fn corners(&self) -> [DVec2; 2] {
        [
            DVec2::new(LEFT_MARGIN, self.top),
            DVec2::new(LEFT_MARGIN + PANEL_WIDTH, self.bottom - LABELS_HEIGHT),
        ]
    }

    /// The most pixels that one unit can take, on a panel that is true to shape.
    pub(super) fn pixels_per_unit(&self) -> f64 {
        let squared: f64 = self.unit_steps.iter().map(|step| step.x * step.x).sum();
        squared.sqrt()
    }
}

/// The scale at which a drawing of `seen_size` just fills the largest panel.
fn units_per_pixel(seen_size: DVec2, bounds: Bounds) -> f64 {
    let filling = (seen_size.x / PANEL_WIDTH).max(seen_size.y / MOST_HEIGHT);
    let point_size = POINT_SHARE * bounds.magnitude();
    if filling * PANEL_WIDTH > point_size {
        return filling;
    }
    // A drawing that is seen as one point still gets axes.
    bounds.diagonal().max(POINT_PANEL_RATIO * point_size) / PANEL_WIDTH
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_drawing_fills_the_width_at_one_scale_with_y_up() {
        let bounds = Bounds {
            min: DVec3::ZERO,
            max: DVec3::new(10.0, 2.0, 0.0),
        };
        let panel = Panel::true_to_shape(bounds, View::Xy, 0.0);
        let diagonal = panel.to_page(bounds.max) - panel.to_page(bounds.min);
        let width = 0.92 * PANEL_WIDTH;
        assert!(diagonal.distance(DVec2::new(width, -0.2 * width)) < 1e-9);
    }
}

//! What lies beneath the moves: the part, and the swath that the tool clears. Sizes are in pixels.

use super::cuts::add;
use super::window::{self, Window};
use super::{Cutter, Frame, ProgramPicture};
use crate::geometry::DVec3;
use crate::plot::canvas::{Canvas, Pen, Polyline};
use crate::plot::panel::Panel;
use crate::plot::{curves, thinning};

pub(super) const PART_FILL: &str = "#efe1c6";
pub(super) const PART_EDGE: Pen = Pen::solid("#8c6d3f", 1.0);
/// The sections of a solid. They are pale, as many run together into its silhouette.
const SECTION: Pen = Pen::solid("#e3cfa8", 1.5);
const EVEN_ODD: Pen = Pen {
    style: r#" fill-rule="evenodd""#,
    ..Pen::solid("none", 0.0)
};

/// The swath lets the part show through, so that a gouge can be seen.
pub(super) const SWATH_COLOUR: &str = "#5b9bd5";
pub(super) const SWATH_STYLE: &str = r#" opacity="0.28""#;

impl ProgramPicture<'_> {
    pub(super) fn draw_beneath(&self, canvas: &mut Canvas, window: &Window) {
        let is_flat = self.frame == Frame::Machine;
        if is_flat {
            self.fill_part(canvas, window.panel);
        }
        for &cutter in &self.cutters {
            self.draw_swath(canvas, window.panel, cutter);
        }

        let mut edges = Vec::new();
        for path in &self.part {
            window.for_each_chord(path, |chord| add(&mut edges, window, chord));
        }
        let pen = if is_flat { PART_EDGE } else { SECTION };
        canvas.strokes("part", pen, &thinning::thin(vec![edges]).layers[0]);
    }

    /// A closed path within another is a hole or a pocket.
    fn fill_part(&self, canvas: &mut Canvas, panel: &Panel) {
        let mut polygons = Vec::new();
        for path in self.part.iter().filter(|path| path.is_closed()) {
            polygons.push(thinning::simplified(&curves::flatten(path, panel)));
        }
        canvas.polygons("part-fill", PART_FILL, EVEN_ODD, &polygons);
    }

    /// A ball looks round from any side. A flat end is a level disc, which looks like an ellipse:
    /// it is drawn by a round pen on a page that is then squashed.
    fn draw_swath(&self, canvas: &mut Canvas, panel: &Panel, cutter: Cutter) {
        let width = 2.0 * cutter.radius * panel.pixels_per_unit();
        let squash = match self.frame {
            Frame::Machine => self.view.to_eye().z.max(width.recip()).min(1.0),
            Frame::Work => 1.0,
        };
        let mut lines = self.centre_lines(&Window::new(panel, 0.5 * width), cutter);
        for point in lines.iter_mut().flatten() {
            point.y /= squash;
        }
        let pen = Pen {
            colour: SWATH_COLOUR,
            width,
            style: &format!(r#"{SWATH_STYLE} transform="scale(1 {squash})""#),
        };
        canvas.strokes("swath", pen, &lines);
    }

    /// Where the middle of the tool's end goes while it cuts.
    fn centre_lines(&self, window: &Window, cutter: Cutter) -> Vec<Polyline> {
        let ball_centre = |tip: DVec3| tip + cutter.radius * tip.with_z(0.0).normalize_or_zero();
        let mut lines = Vec::new();
        for run in self.cuts_by(cutter) {
            window.for_each_chord(&run.path, |chord| {
                let centres = match self.frame {
                    Frame::Machine => window::part_above(chord, |end| self.top - end.z),
                    Frame::Work => Some(chord.map(ball_centre)),
                };
                if let Some(centres) = centres {
                    add(&mut lines, window, centres);
                }
            });
        }
        thinning::thin(vec![lines]).layers.remove(0)
    }
}

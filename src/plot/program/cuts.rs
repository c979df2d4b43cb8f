//! The moves of a program: its cuts, its rapids, and the marks on them. Sizes are in pixels.

use std::collections::BTreeMap;

use super::palette::{self, Palette};
use super::toolpath::{Motion, Run, Toolpath};
use super::window::{self, Window};
use super::{Frame, ProgramPicture, arrows};
use crate::geometry::{DVec2, DVec3};
use crate::plot::View;
use crate::plot::canvas::{Canvas, Pen, Polyline};
use crate::plot::thinning::{self, add_chord};

const CUT_WIDTH: f64 = 1.5;
/// Cuts that are longer than this in all are drawn thinner, so that they do not run together.
const MUCH_LENGTH: f64 = 25_000.0;
const THIN_CUT_WIDTH: f64 = 0.9;

pub(super) const RAPID: Pen = Pen {
    colour: "#555555",
    width: 0.9,
    style: r#" stroke-dasharray="5 4" stroke-linecap="butt" opacity="0.8""#,
};
/// So many rapids would hide the cuts, so they are drawn faintly.
const FAINT_RAPID: Pen = Pen {
    width: 0.6,
    style: r#" stroke-dasharray="5 4" stroke-linecap="butt" opacity="0.35""#,
    ..RAPID
};
pub(super) const FAR_SIDE: Pen = Pen::solid("#c9cdd4", 0.7);
pub(super) const START: Pen = Pen::solid("#e4002b", 10.0);
const START_HALO: Pen = Pen::solid("white", 13.0);
pub(super) const ENTRY: Pen = Pen::solid("#555555", 5.0);
/// More entries than this would hide the cuts, and are not marked.
const MOST_ENTRIES: usize = 1000;

impl ProgramPicture<'_> {
    pub(super) fn draw_moves(&self, canvas: &mut Canvas, window: &Window, palette: &Palette) {
        let (far_side, mut layers) = self.cut_layers(window, palette);
        let far_side = thinning::thin(vec![far_side]);
        canvas.strokes("far-side", FAR_SIDE, &far_side.layers[0]);

        // Layers of depth start with the deepest. That is the cut that is left in the end, so it
        // goes in front, except where a view from above has it beneath the others.
        let mut colours = palette.colours();
        let is_from_above = self.view == View::Iso && self.frame == Frame::Machine;
        if matches!(palette, Palette::Depth(_)) && !is_from_above {
            layers.reverse();
            colours.reverse();
        }

        let cuts = thinning::thin(layers);
        let is_dense = length(cuts.layers.iter().flatten()) > MUCH_LENGTH;
        let width = if is_dense { THIN_CUT_WIDTH } else { CUT_WIDTH };
        for (lines, colour) in cuts.layers.iter().zip(colours) {
            canvas.strokes(
                "cut",
                Pen::solid(colour, width.max(cuts.least_width)),
                lines,
            );
        }

        self.draw_rapids(canvas, window);
        arrows::draw(canvas, cuts.layers.iter().rev().flatten());
        self.draw_entries(canvas, window, palette);
        self.draw_starts(canvas, window);
    }

    /// The cuts on the far side of rotary work, and the others in a layer for each colour.
    fn cut_layers(
        &self,
        window: &Window,
        palette: &Palette,
    ) -> (Vec<Polyline>, Vec<Vec<Polyline>>) {
        let mut far_side = Vec::new();
        let mut layers = vec![Vec::new(); palette.colours().len()];
        let to_eye = self.view.to_eye();
        let nearness = |point: DVec3| self.frame.nearness(point, to_eye);

        for (number, program) in self.programs.iter().enumerate() {
            for run in program.toolpath.runs_of(Motion::Cut) {
                let layer = palette.layer(number, run);
                window.for_each_chord(&run.path, |chord| {
                    if chord.iter().any(|&end| nearness(end) < 0.0) {
                        add(&mut far_side, window, chord);
                    }
                    let Some(chord) = window::part_above(chord, nearness) else {
                        return;
                    };
                    let Palette::Depth(scale) = palette else {
                        return add(&mut layers[layer], window, chord);
                    };
                    let levels = chord.map(|end| self.frame.level(end));
                    palette::split_by_band(scale, chord, levels, |band, piece| {
                        add(&mut layers[band], window, piece);
                    });
                });
            }
        }
        (far_side, layers)
    }

    /// A rapid that is made twice is drawn once, or its dashes would fill each other's gaps.
    fn draw_rapids(&self, canvas: &mut Canvas, window: &Window) {
        let mut lines = Vec::new();
        for run in self.runs(Motion::Rapid) {
            window.for_each_chord(&run.path, |chord| add(&mut lines, window, chord));
        }
        let lines = &thinning::thin(vec![lines]).layers[0];
        let is_dense = length(lines.iter()) > MUCH_LENGTH;
        canvas.strokes("rapid", if is_dense { FAINT_RAPID } else { RAPID }, lines);
    }

    /// A dot where each cut begins, in the colour of its deepest part. From above, it is all that
    /// shows of a drilled hole.
    fn draw_entries(&self, canvas: &mut Canvas, window: &Window, palette: &Palette) {
        let mut dots = BTreeMap::new();
        for (number, program) in self.programs.iter().enumerate() {
            for Entry { point, run } in entries(&program.toolpath) {
                let place = window.panel.to_page(point);
                let layer = match palette {
                    Palette::Depth(scale) => scale.band(self.frame.lowest_level(&run.path)),
                    _ => palette.layer(number, run),
                };
                if window.contains(place) {
                    let pixel = place.to_array().map(|coordinate| coordinate as i64);
                    dots.insert(pixel, (layer, place));
                }
            }
        }
        if dots.len() > MOST_ENTRIES {
            return;
        }

        let colours = palette.colours();
        let mut layers = vec![Vec::new(); colours.len()];
        for (layer, place) in dots.into_values() {
            layers[layer].push(vec![place; 2]);
        }
        for (dots, colour) in layers.iter().zip(colours) {
            canvas.strokes("entry", Pen { colour, ..ENTRY }, dots);
        }
    }

    fn draw_starts(&self, canvas: &mut Canvas, window: &Window) {
        let mut dots = Vec::new();
        for program in &self.programs {
            let start = program.toolpath.runs[0].path.nodes[0].point;
            dots.push(vec![window.panel.to_page(start); 2]);
        }
        canvas.strokes("halo", START_HALO, &dots);
        canvas.strokes("start", START, &dots);
    }
}

/// A place where the tool starts to cut, and the last run that starts there.
struct Entry<'a> {
    point: DVec3,
    run: &'a Run,
}

/// Runs that start one below another, as pecks do, have one entry.
fn entries(toolpath: &Toolpath) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry> = Vec::new();
    for run in toolpath.runs_of(Motion::Cut) {
        let point = run.path.nodes[0].point;
        match entries.last_mut() {
            Some(last) if last.point.truncate() == point.truncate() && point.z <= last.point.z => {
                last.run = run;
            }
            _ => entries.push(Entry { point, run }),
        }
    }
    entries
}

/// Adds a chord in space to some lines on the page.
pub(super) fn add(lines: &mut Vec<Polyline>, window: &Window, chord: [DVec3; 2]) {
    let [from, to] = chord.map(|end| window.panel.to_page(end));
    add_chord(lines, from, to);
}

fn length<'a>(lines: impl Iterator<Item = &'a Vec<DVec2>>) -> f64 {
    let chords = lines.flat_map(|line| line.windows(2));
    chords.map(|ends| ends[0].distance(ends[1])).sum()
}

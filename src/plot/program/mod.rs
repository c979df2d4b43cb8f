//! A picture of G-code programs.
//!
//! The reader fills a [`toolpath`] for each. A panel then shows, from the back: what is [`beneath`]
//! the moves, the [`cuts`] in the colours of a [`palette`], the rapids, and [`arrows`].

mod arrows;
mod beneath;
mod cuts;
mod palette;
mod toolpath;
mod window;
mod wire;

pub use palette::Colouring;
pub(crate) use toolpath::{Motion, Sense, Step, TooLong, Toolpath};
pub(crate) use wire::{Ends, WirePicture, WireRun};

use super::canvas::{Canvas, Pen};
use super::heading::{self, Entry, KEY_STROKE_WIDTH, Key};
use super::panel::Panel;
use super::{Mark, View, axes, footer};
use crate::diagnostic::brief;
use crate::geometry::{Bounds, DVec3, Path};
use palette::Palette;
use toolpath::Run;
use window::Window;

/// The width of the legend's keys for areas, in pixels.
const AREA_KEY_WIDTH: f64 = 10.0;

pub(crate) struct Program {
    pub(crate) name: String,
    /// It is not empty.
    pub(crate) toolpath: Toolpath,
}

/// The coordinates that the tool paths are in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Frame {
    /// The program's own.
    Machine,
    /// Those of work on a rotary axis, which is z.
    Work,
}

impl Frame {
    /// What the depth of a cut is measured by.
    fn level(self, point: DVec3) -> f64 {
        match self {
            Self::Machine => point.z,
            Self::Work => point.truncate().length(),
        }
    }

    fn lowest_level(self, path: &Path) -> f64 {
        let levels = path.nodes.iter().map(|node| self.level(node.point));
        levels.fold(f64::INFINITY, f64::min)
    }

    fn level_name(self) -> &'static str {
        match self {
            Self::Machine => "z",
            Self::Work => "radius",
        }
    }

    /// It is negative on the far side of rotary work.
    fn nearness(self, point: DVec3, to_eye: DVec3) -> f64 {
        match self {
            Self::Machine => 0.0,
            Self::Work => point.truncate().dot(to_eye.truncate()),
        }
    }
}

/// A tool with a flat end, or on rotary work a ball.
#[derive(Clone, Copy)]
pub(crate) struct Cutter {
    /// With no number, it stands for every tool that has no `Cutter` of its own.
    pub(crate) tool: Option<u32>,
    pub(crate) radius: f64,
}

pub(crate) struct ProgramPicture<'a> {
    /// There is at least one.
    pub(crate) programs: Vec<Program>,
    pub(crate) frame: Frame,
    /// The name of the unit of length.
    pub(crate) unit: &'a str,
    pub(crate) part: Vec<&'a Path>,
    /// At most one for each tool.
    pub(crate) cutters: Vec<Cutter>,
    /// Above this z a tool cuts only air. Rotary work has no top.
    pub(crate) top: f64,
    pub(crate) colouring: Option<Colouring>,
    pub(crate) title: Option<&'a str>,
    pub(crate) view: View,
    pub(crate) mark: Option<Mark>,
    /// What the picture leaves out.
    pub(crate) footnotes: Vec<String>,
}

impl ProgramPicture<'_> {
    /// The text of the SVG file.
    pub(crate) fn draw(&self) -> String {
        let palette = Palette::new(&self.programs, self.frame, self.colouring);

        // Each part is drawn from `top` down, and returns where the next may start.
        let mut canvas = Canvas::default();
        let mut top = heading::draw_title(&mut canvas, self.title);
        top = heading::draw_legend(&mut canvas, &self.legend(&palette), top);
        if let Palette::Depth(scale) = &palette {
            let name = format!("{} of the cut, {}", self.frame.level_name(), self.unit);
            top = scale.draw_bar(&mut canvas, &name, top);
        }
        top = self.draw_panel(&mut canvas, self.bounds(), &palette, top);
        if let Some(close_up) = self.mark.and_then(|mark| mark.window()) {
            top = self.draw_panel(&mut canvas, close_up, &palette, top);
        }
        footer::finish(canvas, &self.footnotes, top)
    }

    fn runs(&self, motion: Motion) -> impl Iterator<Item = &Run> {
        self.programs
            .iter()
            .flat_map(move |program| program.toolpath.runs_of(motion))
    }

    fn cuts_by(&self, cutter: Cutter) -> impl Iterator<Item = &Run> {
        self.runs(Motion::Cut).filter(move |run| {
            let has_own = self.cutters.iter().any(|other| other.tool == run.tool);
            cutter.tool == if has_own { run.tool } else { None }
        })
    }

    fn bounds(&self) -> Bounds {
        let mut boxes = Vec::new();
        boxes.extend(
            self.programs
                .iter()
                .map(|program| program.toolpath.bounds()),
        );
        boxes.extend(self.part.iter().map(|path| path.bounds()));
        boxes.extend(self.mark.map(|mark| Bounds::at(mark.point)));
        for &cutter in &self.cutters {
            let radius = cutter.radius;
            let margin = match self.frame {
                Frame::Machine => DVec3::new(radius, radius, 0.0),
                Frame::Work => DVec3::new(2.0 * radius, 2.0 * radius, radius),
            };
            boxes.extend(self.cuts_by(cutter).map(|run| {
                let Bounds { min, max } = run.path.bounds();
                Bounds {
                    min: min - margin,
                    max: max + margin,
                }
            }));
        }

        // A program may go to one place and stay there.
        let bounds = Bounds::around(boxes);
        if bounds.diagonal() > 0.0 {
            bounds
        } else {
            bounds.grown(1.0)
        }
    }

    fn draw_panel(&self, canvas: &mut Canvas, bounds: Bounds, palette: &Palette, top: f64) -> f64 {
        let panel = Panel::true_to_shape(bounds, self.view, top);
        axes::draw_for_view(canvas, &panel, self.view);

        let window = Window::new(&panel, 0.0);
        let mut content = Canvas::default();
        self.draw_beneath(&mut content, &window);
        self.draw_moves(&mut content, &window, palette);
        canvas.add_clipped(content, panel.corners());

        if let Some(mark) = &self.mark {
            mark.draw_ring(canvas, &panel);
        }
        panel.bottom
    }

    fn legend(&self, palette: &Palette) -> Vec<Entry<'static>> {
        let mut entries: Vec<Entry> = palette.legend().collect();
        let mut add = |key, name: &str| {
            let name = name.to_owned();
            entries.push(Entry { key, name });
        };
        if self.frame == Frame::Work && self.view != View::Xy {
            add(
                Key::Line(Pen::solid(cuts::FAR_SIDE.colour, KEY_STROKE_WIDTH)),
                "far side",
            );
        }
        add(Key::Line(cuts::RAPID), "rapid");
        add(Key::Dot(cuts::START), "start");
        add(Key::Dot(cuts::ENTRY), "entry");
        if !self.part.is_empty() {
            add(
                Key::Line(Pen::solid(beneath::PART_FILL, AREA_KEY_WIDTH)),
                "part",
            );
        }
        for cutter in &self.cutters {
            let pen = Pen {
                style: beneath::SWATH_STYLE,
                ..Pen::solid(beneath::SWATH_COLOUR, AREA_KEY_WIDTH)
            };
            let tool = cutter
                .tool
                .map_or("tool".to_owned(), |number| format!("T{number}"));
            let name = format!("{tool}, {} {} wide", brief(2.0 * cutter.radius), self.unit);
            add(Key::Line(pen), &name);
        }
        entries
    }
}

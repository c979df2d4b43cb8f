//! A picture of a hot wire's program: the sections, the path of each tower, and the wire at a few
//! moments.

use super::beneath::{PART_EDGE, PART_FILL};
use super::window::Window;
use super::{AREA_KEY_WIDTH, arrows, cuts};
use crate::geometry::{Bounds, DVec3, Node, Path};
use crate::plot::canvas::{Canvas, Pen, Polyline};
use crate::plot::heading::{self, Entry, Key};
use crate::plot::panel::Panel;
use crate::plot::{Mark, View, axes, curves, footer};

const TOWERS: [Pen; 2] = [Pen::solid("#0072b2", 1.5), Pen::solid("#d55e00", 1.5)];
const WIRE: Pen = Pen::solid("#009e73", 0.8);
/// How many positions of the wire are drawn.
const WIRE_COUNT: f64 = 16.0;

/// The two ends of the wire, in space.
pub(crate) type Ends = [DVec3; 2];

/// Moves of one kind, each from the end of the last.
pub(crate) struct WireRun {
    pub(crate) is_rapid: bool,
    /// There is at least one.
    pub(crate) wires: Vec<Ends>,
}

impl WireRun {
    fn path(&self, tower: usize) -> Path {
        path_through(self.wires.iter().map(|wire| wire[tower]))
    }
}

pub(crate) struct WirePicture<'a> {
    /// There is at least one.
    pub(crate) runs: Vec<WireRun>,
    /// What the legend calls the towers.
    pub(crate) names: [String; 2],
    pub(crate) sections: Vec<&'a Path>,
    pub(crate) title: Option<&'a str>,
    pub(crate) view: View,
    pub(crate) mark: Option<Mark>,
    pub(crate) footnotes: Vec<String>,
}

impl WirePicture<'_> {
    /// The text of the SVG file.
    pub(crate) fn draw(&self) -> String {
        let mut canvas = Canvas::default();
        let mut top = heading::draw_title(&mut canvas, self.title);
        top = heading::draw_legend(&mut canvas, &self.legend(), top);
        top = self.draw_panel(&mut canvas, self.bounds(), top);
        if let Some(close_up) = self.mark.and_then(|mark| mark.window()) {
            top = self.draw_panel(&mut canvas, close_up, top);
        }
        footer::finish(canvas, &self.footnotes, top)
    }

    fn legend(&self) -> Vec<Entry<'static>> {
        let mut keys = vec![
            (Key::Line(TOWERS[0]), self.names[0].as_str()),
            (Key::Line(TOWERS[1]), self.names[1].as_str()),
            (Key::Line(WIRE), "wire"),
            (Key::Line(cuts::RAPID), "rapid"),
            (Key::Dot(cuts::START), "start"),
        ];
        if !self.sections.is_empty() {
            keys.push((Key::Line(Pen::solid(PART_FILL, AREA_KEY_WIDTH)), "section"));
        }
        let entries = keys.into_iter().map(|(key, name)| Entry {
            key,
            name: name.to_owned(),
        });
        entries.collect()
    }

    fn bounds(&self) -> Bounds {
        let ends = self.runs.iter().flat_map(|run| run.wires.as_flattened());
        let mut boxes: Vec<Bounds> = ends.map(|&end| Bounds::at(end)).collect();
        boxes.extend(self.sections.iter().map(|path| path.bounds()));
        boxes.extend(self.mark.map(|mark| Bounds::at(mark.point)));

        // A program may go to one place and stay there.
        let bounds = Bounds::around(boxes);
        if bounds.diagonal() > 0.0 {
            bounds
        } else {
            bounds.grown(1.0)
        }
    }

    fn draw_panel(&self, canvas: &mut Canvas, bounds: Bounds, top: f64) -> f64 {
        let panel = Panel::true_to_shape(bounds, self.view, top);
        axes::draw_for_view(canvas, &panel, self.view);

        let window = Window::new(&panel, 0.0);
        let mut content = Canvas::default();
        self.draw_sections(&mut content, &window);
        let wires = self.some_wires().into_iter().map(path_through);
        content.strokes("wire", WIRE, &on_page(wires, &window));
        self.draw_towers(&mut content, &window);
        canvas.add_clipped(content, panel.corners());

        if let Some(mark) = &self.mark {
            mark.draw_ring(canvas, &panel);
        }
        panel.bottom
    }

    /// Each is filled by itself, since one is no hole in the other.
    fn draw_sections(&self, canvas: &mut Canvas, window: &Window) {
        for section in &self.sections {
            let outline = curves::flatten(section, window.panel);
            canvas.polygons("part-fill", PART_FILL, Pen::solid("none", 0.0), &[outline]);
        }
        let sections = self.sections.iter().map(|&section| section.clone());
        canvas.strokes("part", PART_EDGE, &on_page(sections, window));
    }

    fn draw_towers(&self, canvas: &mut Canvas, window: &Window) {
        let mut all_cuts = Vec::new();
        for (tower, pen) in TOWERS.into_iter().enumerate() {
            let [rapids, cuts] = [true, false].map(|is_rapid| {
                let runs = self.runs.iter().filter(|run| run.is_rapid == is_rapid);
                on_page(runs.map(|run| run.path(tower)), window)
            });
            canvas.strokes("rapid", cuts::RAPID, &rapids);
            canvas.polylines("cut", pen.colour, pen.width, &cuts);
            all_cuts.extend(cuts);
        }
        arrows::draw(canvas, all_cuts.iter());
        let starts = self.runs[0].wires[0].map(|end| vec![window.panel.to_page(end); 2]);
        canvas.strokes("start", cuts::START, &starts);
    }

    /// Evenly spaced along the cuts, by the travel of the tower that goes farther.
    fn some_wires(&self) -> Vec<Ends> {
        let cuts = self.runs.iter().filter(|run| !run.is_rapid);
        let moves = cuts.flat_map(|run| run.wires.windows(2));
        let spacing = moves.clone().map(longer_travel).sum::<f64>() / WIRE_COUNT;
        let mut wires = Vec::new();
        let mut ahead = 0.5 * spacing;
        for pair in moves {
            let length = longer_travel(pair);
            while ahead < length && spacing > 0.0 {
                wires.push([0, 1].map(|end| pair[0][end].lerp(pair[1][end], ahead / length)));
                ahead += spacing;
            }
            ahead -= length;
        }
        wires
    }
}

fn longer_travel(pair: &[Ends]) -> f64 {
    let [first, second] = [0, 1].map(|end| pair[0][end].distance(pair[1][end]));
    first.max(second)
}

fn path_through(points: impl IntoIterator<Item = DVec3>) -> Path {
    Path {
        nodes: points.into_iter().map(Node::plain).collect(),
    }
}

fn on_page(paths: impl Iterator<Item = Path>, window: &Window) -> Vec<Polyline> {
    let mut lines = Vec::new();
    for path in paths {
        window.for_each_chord(&path, |chord| cuts::add(&mut lines, window, chord));
    }
    lines
}

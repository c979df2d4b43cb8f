//! The distance between two solids, as a map of one's surface that is unrolled and seen from
//! outside. Sizes are in pixels.

use super::canvas::Canvas;
use super::colour_scale::ColourScale;
use super::panel::Panel;
use super::{axes, footer, heading, ticks};
use crate::compare::{DistanceMap, Sample};
use crate::diagnostic::brief;
use crate::geometry::{DVec2, DVec3};

const PANEL_HEIGHT: f64 = 480.0;
const DEGREES_PER_TICK: f64 = 45.0;
const NO_DATA_COLOUR: &str = "#a8a8a8";
/// Distances below this share of the length are put down to chords and rounding. The scale is never
/// finer, so that equal solids make a blank map.
const NEGLIGIBLE: f64 = 1e-4;

/// A solid's name, and its lowest and highest z.
pub(crate) struct Subject<'a> {
    pub(crate) name: &'a str,
    pub(crate) ends: [f64; 2],
}

pub(crate) struct MapPicture<'a> {
    pub(crate) map: DistanceMap,
    /// The solid that is unrolled, and the one that it is measured from.
    pub(crate) solids: [Subject<'a>; 2],
    pub(crate) title: Option<&'a str>,
    /// The distance at the ends of the scale, if not the greatest.
    pub(crate) range: Option<f64>,
}

impl MapPicture<'_> {
    /// The text of the SVG file.
    pub(crate) fn draw(&self) -> String {
        let [solid, other] = &self.solids;
        let low = solid.ends[0].min(other.ends[0]);
        let high = solid.ends[1].max(other.ends[1]);
        let negligible = NEGLIGIBLE * (high - low);
        let sizes = self.map.samples().map(|sample| sample.distance.abs());
        let greatest = sizes.fold(negligible, f64::max);
        let scale = ColourScale::diverging(self.range.unwrap_or(rounded_up(greatest)));

        let mut canvas = Canvas::default();
        let mut top = heading::draw_title(&mut canvas, self.title);
        top = scale.draw_bar(&mut canvas, "distance: blue is inside, red is outside", top);

        let corners = [DVec2::new(0.0, low), DVec2::new(360.0, high)];
        let panel = Panel::for_graph(corners[0], corners[1], top, PANEL_HEIGHT);
        canvas.boxes("no-data", NO_DATA_COLOUR, &[panel.corners()]);
        for (boxes, colour) in self.boxes(&panel, &scale).iter().zip(&scale.colours) {
            canvas.boxes("map", colour, boxes);
        }
        let names = ["degrees from +x towards +y", "z"];
        axes::draw_over_map(&mut canvas, &panel, DEGREES_PER_TICK, names);

        let mut footnotes = vec![format!(
            "From the surface of {} to that of {}.",
            solid.name, other.name
        )];
        footnotes.extend(self.extremes(negligible));
        footnotes.extend(self.gaps(negligible));
        footer::finish(canvas, &footnotes, panel.bottom)
    }

    /// For each band of the scale, a box for each run of its cells along a row.
    fn boxes(&self, panel: &Panel, scale: &ColourScale) -> Vec<Vec<[DVec2; 2]>> {
        let [low, high] = self.map.heights;
        let rows = &self.map.rows;
        let corner = |column: usize, row: usize| {
            let degrees = 360.0 * column as f64 / rows[0].len() as f64;
            let z = low + (high - low) * row as f64 / rows.len() as f64;
            panel.to_page(DVec3::new(degrees, z, 0.0))
        };

        let mut boxes = vec![Vec::new(); scale.colours.len()];
        for (row, cells) in rows.iter().enumerate() {
            let bands: Vec<_> = cells.iter().map(|&cell| Some(scale.band(cell?))).collect();
            let mut start = 0;
            for run in bands.chunk_by(|a, b| a == b) {
                let end = start + run.len();
                if let Some(band) = run[0] {
                    boxes[band].push([corner(start, row), corner(end, row + 1)]);
                }
                start = end;
            }
        }
        boxes
    }

    /// The farthest place on each side.
    fn extremes(&self, negligible: f64) -> Vec<String> {
        let mut notes = Vec::new();
        for (side, sign) in [("outside", 1.0), ("inside", -1.0)] {
            let size = |sample: &Sample| sign * sample.distance;
            let farthest = self
                .map
                .samples()
                .max_by(|a, b| size(a).total_cmp(&size(b)));
            let place = |sample: &Sample| {
                let [distance, degrees, z] =
                    [sample.distance.abs(), sample.degrees, sample.z].map(brief);
                format!("{distance} at {degrees}°, z = {z}.")
            };
            notes.push(match farthest {
                Some(sample) if size(&sample) > negligible => {
                    format!("Farthest {side}: {}", place(&sample))
                }
                Some(sample) if size(&sample) < -negligible => {
                    format!("Nowhere {side}. Least gap: {}", place(&sample))
                }
                _ => format!("Nowhere {side} by more than {}.", brief(negligible)),
            });
        }
        notes
    }

    /// Why parts of the map are grey.
    fn gaps(&self, negligible: f64) -> Vec<String> {
        let [low, high] = self.map.heights;
        let mut notes = Vec::new();
        for Subject { name, ends } in &self.solids {
            for [from, to] in [[ends[0], low], [high, ends[1]]] {
                if to - from > negligible {
                    let [from, to] = [from, to].map(brief);
                    notes.push(format!(
                        "Grey: no overlap from z = {from} to {to}, where there is only {name}."
                    ));
                }
            }
        }
        if self.map.rows.iter().flatten().any(Option::is_none) {
            notes.push(
                "Grey: directions in which a section has no wall, seen from its centroid.".into(),
            );
        }
        notes
    }
}

/// A round number that is at most half as large again.
fn rounded_up(value: f64) -> f64 {
    let step = ticks::round_step(0.2 * value);
    step * (value / step).ceil()
}

//! What DXF and SVG import share.
//!
//! A reader walks its file, and either adds each shape to a [`Drawing`] or counts it as skipped.
//! [`Drawing::finish`] then joins the strokes into paths, and warns of what looks wrong.

mod checks;
mod doubles;
mod label;
mod layers;
mod options;
mod sheet;
mod strokes;

use std::collections::BTreeMap;

use glam::DAffine3;

use super::document::Document;
use super::figure::Figure;
use super::pen::Pen;
use crate::diagnostic::{LineError, Message, Remedy};
use crate::geometry::{DVec2, DVec3, Path};
pub(super) use label::Label;
pub(super) use layers::{Choice, LayerFilter};
pub(crate) use options::DrawingOptions;
pub use sheet::Sheet;
use strokes::{Source, Strokes};

/// The most points, counting each use of a block and each shape as one more. Nested blocks
/// multiply, so a small file could otherwise take for ever.
const MOST_WORK: usize = 5_000_000;

/// In millimetres.
const DEFAULT_JOIN_GAP: f64 = 0.001;

/// The most kinds of skipped things that the warning lists.
const MOST_KINDS_LISTED: usize = 20;

/// What DXF calls a point.
pub(super) const POINT_KIND: &str = "POINT";

/// The skipped things of one kind.
struct Skipped {
    count: usize,
    first_line: u64,
}

pub(super) struct Drawing<'a> {
    pub(super) document: &'a mut Document,
    options: &'a DrawingOptions,
    layer_filter: LayerFilter<'a>,
    strokes: Strokes,
    stroke_count: usize,
    /// The width and height of the page in millimetres, if there is one.
    pub(super) page: Option<DVec2>,
    /// By kind.
    skipped: BTreeMap<String, Skipped>,
    /// What has been counted against [`MOST_WORK`].
    work: usize,
}

impl<'a> Drawing<'a> {
    pub(super) fn new(document: &'a mut Document, options: &'a DrawingOptions) -> Self {
        Self {
            document,
            options,
            layer_filter: LayerFilter::new(&options.layers),
            strokes: Strokes::default(),
            stroke_count: 0,
            page: None,
            skipped: BTreeMap::new(),
            work: 0,
        }
    }

    /// Counts work worth so many points, and fails once there has been too much.
    pub(super) fn count_work(&mut self, points: usize, line: u64) -> Result<(), LineError> {
        self.work = self.work.saturating_add(points);
        if self.work > MOST_WORK {
            let text = "with its copies, the drawing is over 5 million points; \
                        save the part that you need on its own";
            return Err(self.document.error(line, text));
        }
        Ok(())
    }

    /// Counts something that is not imported. `kind` follows the count in the warning.
    pub(super) fn skip(&mut self, kind: &str, line: u64) {
        let none_yet = Skipped {
            count: 0,
            first_line: line,
        };
        let skipped = self.skipped.entry(kind.to_owned()).or_insert(none_yet);
        skipped.count += 1;
    }

    /// Notes that the drawing has a layer, and tells whether the user wants what is on it.
    pub(super) fn visit_layer(&mut self, layer: &str) -> Choice {
        self.layer_filter.visit(layer)
    }

    /// The same for something that is no layer, and is only chosen by its whole name.
    pub(super) fn visit_name(&mut self, name: &str) -> Choice {
        self.layer_filter.visit_name(name)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.strokes.is_empty()
    }

    /// Whether the user has asked for some of the layers.
    pub(super) fn has_chosen_layers(&self) -> bool {
        !self.options.layers.is_empty()
    }

    /// The error for a shape, with the usual remedy unless the message has its own.
    pub(super) fn shape_error(&self, line: u64, message: impl Into<Message>) -> LineError {
        let mut message = message.into();
        let has_remedy = message.remedy.is_some() || message.text.contains("; ");
        if !has_remedy {
            message.text += "; mend it, or delete it from the drawing";
        }
        self.document.error(line, message)
    }

    /// The strokes of the shape that `draw` draws. `map` takes its coordinates to the stream's.
    pub(super) fn draw(
        &mut self,
        map: DAffine3,
        line: u64,
        draw: impl FnOnce(&mut Pen) -> Result<(), Message>,
    ) -> Result<Vec<Path>, LineError> {
        let mut pen = Pen::new(map, self.options.tolerance);
        draw(&mut pen).map_err(|message| self.shape_error(line, message))?;
        for &text in &pen.warnings {
            self.document.warn(line, text);
        }

        let strokes = pen.into_strokes();
        self.count_work(strokes.iter().map(|stroke| stroke.nodes.len()).sum(), line)?;
        Ok(strokes)
    }

    /// Adds those of the strokes that are more than a point.
    pub(super) fn add(&mut self, strokes: Vec<Path>, label: Label, line: u64) {
        for stroke in strokes {
            if stroke.span_count() > 0 {
                self.push(stroke, label, line);
            }
        }
    }

    /// Adds a place to drill if its layer is asked for. Most points only help to draw.
    pub(super) fn add_point(
        &mut self,
        map: DAffine3,
        point: DVec3,
        label: Label,
        line: u64,
    ) -> Result<(), LineError> {
        if !self.has_chosen_layers() && !self.options.is_for_listing {
            self.skip(POINT_KIND, line);
            return Ok(());
        }
        for place in self.draw(map, line, |pen| pen.move_to(point))? {
            self.push(place, label, line);
        }
        Ok(())
    }

    fn push(&mut self, path: Path, label: Label, line: u64) {
        let order = self.stroke_count;
        self.stroke_count += 1;
        self.strokes.push(label, path, Source { order, line });
    }

    /// The strokes of each layer joined into paths, in the drawing's order.
    pub(super) fn finish(mut self) -> Result<Vec<Figure>, LineError> {
        if let Err(message) = self.layer_filter.check_all_found() {
            return Err(self.document.error(0, message));
        }
        self.warn_of_skipped();

        let gap = self.options.join_gap.unwrap_or(DEFAULT_JOIN_GAP);
        let mut figures = self.strokes.join(gap, self.document);
        sheet::settle(self.document, &mut figures, self.page, self.options.sheet);
        checks::warn_of_sliver(self.document, &figures);
        if gap > 0.0 {
            checks::warn_of_near_miss(self.document, &figures, gap);
        }
        Ok(figures)
    }

    fn warn_of_skipped(&mut self) {
        let first_lines = self.skipped.values().map(|skipped| skipped.first_line);
        let Some(first_line) = first_lines.min() else {
            return;
        };
        let counts: Vec<String> = self
            .skipped
            .iter()
            .take(MOST_KINDS_LISTED)
            .map(|(kind, skipped)| format!("{} {kind}", skipped.count))
            .collect();
        let text = format!(
            "skipped {}; to keep any, make plain visible curves of them",
            counts.join(", ")
        );
        let mut message = Message::from(text);
        if self.skipped.contains_key(POINT_KIND) {
            message.remedy = Some(Remedy::NameLayerOfPoints);
        }
        self.document.warn(first_line, message);
    }
}

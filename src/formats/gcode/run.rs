//! Moves that join up, as a path in the making.

use std::ops::Range;

use super::{CODES_COLUMN, LINE_COLUMN, MEAN_FEED_COLUMN};
use crate::diagnostic::brief;
use crate::formats::Figure;
use crate::gcode::read::Rate;
use crate::geometry::{Node, Path, Shape, measure};
use crate::stream::{Annotation, Number};

#[derive(Default)]
pub(super) struct Run {
    pub(super) path: Path,
    /// The line and the rate of each span. A rate in inverse time is the move's length over its
    /// time.
    sources: Vec<(u64, Rate)>,
    /// For the first row, and for the last.
    pub(super) codes: Option<[String; 2]>,
}

impl Run {
    /// Adds the `nodes` of a move, which starts where the run ends.
    pub(super) fn push(&mut self, nodes: &[Node], line: u64, rate: Rate) {
        let first_span = self.sources.len();
        self.path.nodes.truncate(first_span);
        self.path.nodes.extend(nodes);

        let path = &self.path;
        let rate = match rate {
            Rate::InverseTime(per_minute) => {
                let spans = (first_span..path.span_count()).map(|index| path.span(index));
                let length: f64 = spans.map(|span| measure::length(&span)).sum();
                Rate::InverseTime(length * per_minute)
            }
            rate => rate,
        };
        self.sources.resize(path.span_count(), (line, rate));
    }

    /// Some of its spans, as a run.
    pub(super) fn part(&self, spans: Range<usize>) -> Self {
        let mut part = Self::default();
        (part.path.nodes).extend(&self.path.nodes[spans.start..=spans.end]);
        part.path.nodes[spans.len()].shape = Shape::Line;
        part.sources.extend(&self.sources[spans]);
        part
    }

    /// It must have a span.
    pub(super) fn into_figure(mut self) -> Figure {
        // The last row starts no span, and repeats the row before it.
        self.sources.extend(self.sources.last().copied());
        let mut feeds = Vec::new();
        let mut mean_feeds = Vec::new();
        let mut lines = Vec::new();
        for &(line, rate) in &self.sources {
            feeds.push(match rate {
                Rate::PerMinute(feed) if feed > 0.0 => Number(feed).to_string(),
                _ => String::new(),
            });
            mean_feeds.push(match rate {
                Rate::InverseTime(feed) => brief(feed),
                _ => String::new(),
            });
            lines.push(line.to_string());
        }

        let mut figure = Figure::new(self.path, self.sources[0].0);
        figure.cells.push((Annotation::Feed.name(), feeds));
        figure.cells.push((MEAN_FEED_COLUMN, mean_feeds));
        if let Some([before, after]) = self.codes {
            let mut codes = vec![String::new(); lines.len()];
            codes[0] = before;
            codes[lines.len() - 1] = after;
            figure.cells.push((CODES_COLUMN, codes));
        }
        figure.cells.push((LINE_COLUMN, lines));
        figure
    }
}

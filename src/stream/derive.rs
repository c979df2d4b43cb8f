//! What becomes of a record's cells when its path is resampled, fitted or offset.

use std::borrow::Cow;

use super::annotation::Annotation;
use super::columns::Columns;
use super::number::{self, Number};
use super::record::Record;
use crate::diagnostic::{LineError, LineWarning, NodeError};
use crate::fit::Space;
use crate::geometry::Path;

impl Record {
    /// A record like this one for a new path, whose nodes stand for the given stations of any
    /// records.
    ///
    /// A node at a row keeps that row's cells. Between rows, `offset` is interpolated, what is true
    /// of one point alone is left empty, and the rest, `feed` too, comes from the row before.
    pub(crate) fn derive<'a>(
        &self,
        columns: &Columns,
        path: Path,
        origins: impl Iterator<Item = (&'a Self, f64)>,
    ) -> Result<Self, LineError> {
        let mut varying = columns.annotations();
        for annotation in &mut varying {
            annotation.take_if(|annotation| annotation.holds_along_span());
        }
        let mut record = self.sibling(path, varying.len());
        record.follows_a_piece = self.follows_a_piece;
        record.precedes_a_piece = self.precedes_a_piece;
        record.lines.reserve_exact(record.path.nodes.len());
        if varying.is_empty() {
            let lines = origins.map(|(source, station)| source.lines[station as usize]);
            record.lines.extend(lines);
            return Ok(record);
        }

        record.cells.reserve(record.path.nodes.len());
        let mut above: Option<(&Self, usize)> = None;
        for (source, station) in origins {
            let row = station as usize;
            let t = station - row as f64;
            let is_row_of_above = above.is_some_and(|(its_source, its_row)| {
                std::ptr::eq(its_source, source) && its_row == row
            });
            above = Some((source, row));

            record.lines.push(source.lines[row]);
            for (column, annotation) in varying.iter().enumerate() {
                match annotation {
                    Some(annotation) if t > 0.0 => {
                        let cell = source
                            .cell_between(columns, *annotation, column, row, t)
                            .map_err(|error| source.locate_error(error))?;
                        record.cells.push(&cell);
                    }
                    None if is_row_of_above => record.cells.push_as_above(),
                    _ => record.cells.push(source.cell(row, column)),
                }
            }
        }
        Ok(record)
    }

    /// An annotation's cell on a new row, the share `t` of the way from `row` to the next.
    fn cell_between(
        &self,
        columns: &Columns,
        annotation: Annotation,
        column: usize,
        row: usize,
        t: f64,
    ) -> Result<Cow<'_, str>, NodeError> {
        let cell = self.cell(row, column);
        let text = match annotation {
            Annotation::Corner if number::parse(cell) == Some(0.0) => cell,
            Annotation::Corner | Annotation::Tangent | Annotation::Slope | Annotation::Normal => "",
            Annotation::Offset if cell == self.cell(row + 1, column) => cell,
            Annotation::Offset => {
                let from = self.value(columns, annotation, row)?.unwrap_or(0.0);
                let to = self.value(columns, annotation, row + 1)?.unwrap_or(0.0);
                return Ok(Number(from + t * (to - from)).to_string().into());
            }
            _ => cell,
        };
        Ok(text.into())
    }

    /// Gives each row the feed of the span that `spans` names for it, in any record.
    pub(crate) fn take_feeds<'a>(
        &mut self,
        columns: &Columns,
        spans: impl Fn(usize) -> (&'a Self, usize),
    ) {
        if let Some(feed) = columns.find(Annotation::Feed) {
            self.replace_column(feed, |_, row| {
                let (source, span) = spans(row);
                Some(source.cell(span, feed).to_owned())
            });
        }
    }

    /// Empties the direction columns on the rows at which they are no longer true.
    pub(crate) fn clear_directions(&mut self, columns: &Columns, is_false: impl Fn(usize) -> bool) {
        for annotation in Annotation::DIRECTIONS {
            if let Some(column) = columns.find(annotation) {
                self.replace_column(column, |_, row| is_false(row).then(String::new));
            }
        }
    }

    /// Readies the rows for a fit, which keeps only the first row of a repeated point.
    ///
    /// All of its rows take the feed of the last, as the next span starts there. A step in the
    /// offset cannot be kept, so there is a warning for each.
    pub(crate) fn gather_repeats(&mut self, columns: &Columns, space: Space) -> Vec<LineWarning> {
        if let Some(feed) = columns.find(Annotation::Feed) {
            self.give_repeats_the_last_cell(feed, space);
        }

        let mut warnings = Vec::new();
        let Some(offset) = columns.find(Annotation::Offset) else {
            return warnings;
        };
        for node in 1..self.row_count() {
            let steps = self.cell(node, offset) != self.cell(node - 1, offset);
            if steps && space.repeats(&self.path, node) {
                let text = "this point repeats the one before, so it is dropped with its different \
                            offset; move it along a little";
                warnings.push(self.warning(node, text));
            }
        }
        warnings
    }

    fn give_repeats_the_last_cell(&mut self, column: usize, space: Space) {
        for row in (1..self.row_count()).rev() {
            if self.differs_from_row_before(row, column) && space.repeats(&self.path, row) {
                let cell = self.cell(row, column).to_owned();
                self.cells.set(row - 1, column, &cell);
            }
        }
    }
}

/// Watches the paths that a filter writes, if it changes the order of their spans.
///
/// Spans with no feed of their own can only come first in a stream, since the reader fills a feed
/// down. Anywhere else they take the feed before them.
#[derive(Default)]
pub(crate) struct FeedOrder {
    has_seen_feed: bool,
}

impl FeedOrder {
    /// A warning if the next path has a span that would take the feed of another.
    pub(crate) fn check(&mut self, record: &Record, columns: &Columns) -> Option<LineWarning> {
        let feed = columns.find(Annotation::Feed)?;
        let mut first_gap = None;
        for row in 0..record.row_count() {
            if !record.cell(row, feed).is_empty() {
                self.has_seen_feed = true;
            } else if self.has_seen_feed && row < record.path.span_count() {
                first_gap.get_or_insert(row);
            }
        }
        let text = "the cut from here has no feed of its own, and now comes after one that has, so \
                    it will run at that; give the first row of the input a feed";
        Some(record.warning(first_gap?, text))
    }
}

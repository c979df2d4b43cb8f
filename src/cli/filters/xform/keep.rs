//! `xform --where` and `xform --only`: which paths are kept.

use std::collections::BTreeSet;

use super::Move;
use super::split::column_values;
use crate::cli::Error;
use crate::diagnostic::{LineError, LineWarning, brief, quoted};
use crate::pattern::Pattern;
use crate::stream::{Columns, Record};

/// The most values of a column that a message lists.
const MOST_LISTED: usize = 20;

/// An open path whose ends are within this share of its diagonal is likely an outline with a gap.
const LIKELY_GAP_SHARE: f64 = 0.05;

/// The kind of path that `xform --only` keeps. A single point is of neither kind.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum PathKind {
    /// It ends where it starts.
    Closed,
    /// It has two ends.
    Open,
}

impl PathKind {
    /// Keeps the paths of this kind.
    pub(super) fn keep(self, records: &mut Vec<Record>, warnings: &mut Vec<LineWarning>) {
        if matches!(self, Self::Closed) {
            warnings.extend(records.iter().filter_map(gap_warning));
        }
        records.retain(|record| self.includes(record));
    }

    fn includes(self, record: &Record) -> bool {
        match self {
            Self::Closed => record.path.is_closed(),
            Self::Open => !record.path.is_closed() && record.row_count() > 1,
        }
    }
}

/// Without its outline a part is lost, and its holes are cut as parts.
fn gap_warning(record: &Record) -> Option<LineWarning> {
    let path = &record.path;
    let gap = path.nodes.first()?.point.distance(path.nodes.last()?.point);
    if path.is_closed() || gap >= LIKELY_GAP_SHARE * path.bounds().diagonal() {
        return None;
    }
    let text = format!(
        "this path comes within {} of closing, but is open and so is left out; if it is an \
         outline, close it with `curve-import --join GAP`, or with --close",
        brief(gap)
    );
    Some(record.warning(0, text))
}

/// One `--where`, and what it has met so far.
struct Condition<'a> {
    column: &'a str,
    text: &'a str,
    pattern: Pattern,
    has_matched: bool,
    /// The first few values that did not match.
    others: BTreeSet<String>,
}

impl Condition<'_> {
    /// A path goes by its first row.
    fn test(
        &mut self,
        record: &Record,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<bool, LineError> {
        let mut values = column_values(record, columns, self.column, "to choose by")?;
        let is_match = self.pattern.matches(&values[0]);
        let differs =
            |value: &String| *value != values[0] && self.pattern.matches(value) != is_match;
        if let Some(row) = values.iter().position(differs) {
            let column = self.column;
            let text = format!(
                "{} changes here, but a path is kept or dropped whole, by its first row; \
                 give --split-by {column} first",
                quoted(column)
            );
            warnings.push(record.warning(row, text));
        }

        self.has_matched |= is_match;
        if !is_match && self.others.len() < MOST_LISTED {
            self.others.insert(values.swap_remove(0));
        }
        Ok(is_match)
    }
}

/// Every `--where` of a job.
pub(super) struct Conditions<'a>(Vec<Condition<'a>>);

impl<'a> Conditions<'a> {
    pub(super) fn of(moves: &'a [Move]) -> Self {
        let mut conditions = Vec::new();
        for step in moves {
            if let Move::Where(column, text) = step {
                conditions.push(Condition {
                    column,
                    text,
                    pattern: Pattern::new(text),
                    has_matched: false,
                    others: BTreeSet::new(),
                });
            }
        }
        Self(conditions)
    }

    /// Keeps the paths that match one of the patterns of `step` in each column that it names.
    pub(super) fn keep(
        &mut self,
        step: &[Move],
        records: &mut Vec<Record>,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<(), LineError> {
        for record in std::mem::take(records) {
            let mut named = BTreeSet::new();
            let mut matched = BTreeSet::new();
            for condition in &mut self.0 {
                if !step.iter().any(|one| is_source_of(one, condition)) {
                    continue;
                }
                let column = condition.column.to_lowercase();
                if condition.test(&record, columns, warnings)? {
                    matched.insert(column.clone());
                }
                named.insert(column);
            }
            if matched == named {
                records.push(record);
            }
        }
        Ok(())
    }

    /// Fails if a pattern has matched none of the paths that came to it.
    pub(super) fn check_all_matched(&self) -> Result<(), Error> {
        for condition in &self.0 {
            if condition.has_matched || condition.others.is_empty() {
                continue;
            }
            let others: Vec<String> = condition.others.iter().map(|text| quoted(text)).collect();
            return Err(Error::failed(format!(
                "no path has {} in its {} column; give one of {}",
                quoted(condition.text),
                condition.column,
                others.join(", ")
            )));
        }
        Ok(())
    }
}

fn is_source_of(step: &Move, condition: &Condition) -> bool {
    let Move::Where(column, text) = step else {
        return false;
    };
    column == condition.column && text == condition.text
}

pub(super) fn nothing_left() -> Error {
    Error::failed(
        "no path is left to write; ease --where or --only, or close the gaps in a drawing with \
         `curve-import --join GAP`",
    )
}

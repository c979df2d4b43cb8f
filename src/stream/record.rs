//! One path of the stream, with all that its rows say beyond geometry.

use std::ops::Range;
use std::sync::Arc;

use super::cells::Cells;
use super::number;
use crate::diagnostic::{
    LineError, LineWarning, Message, NodeError, NodeWarning, Place, Remedy, quoted,
};
use crate::geometry::{Node, Path, Shape};

/// A path, with a name, and with a line number and some carried cells for each node.
///
/// For a filter that asks for it, a long path comes as several records, its *pieces*. Each piece
/// starts with the last row of the one before, so that no span is lost between them.
#[derive(Debug)]
pub(crate) struct Record {
    pub(crate) name: String,
    pub(crate) path: Path,
    pub(super) file: Arc<str>,
    /// The line that each node came from.
    pub(super) lines: Vec<u64>,
    pub(super) cells: Cells,
    pub(super) follows_a_piece: bool,
    pub(super) precedes_a_piece: bool,
    /// Whether it is a single point that closes the end of a solid.
    pub(crate) is_tip: bool,
}

impl Record {
    /// A record with no rows yet, and `width` carried columns.
    pub(super) fn new(name: String, file: Arc<str>, width: usize) -> Self {
        Self {
            name,
            path: Path::default(),
            file,
            lines: Vec::new(),
            cells: Cells::new(width),
            follows_a_piece: false,
            precedes_a_piece: false,
            is_tip: false,
        }
    }

    /// A record for a path that came from no rows. `line` gives the line of `file` to blame for a
    /// node, or 0. `cell` gives the text of a node in each of `width` carried columns.
    pub(crate) fn from_path(
        name: String,
        file: Arc<str>,
        path: Path,
        line: impl Fn(usize) -> u64,
        width: usize,
        cell: impl Fn(usize, usize) -> String,
    ) -> Self {
        let mut record = Self::new(name, file, width);
        for node in 0..path.nodes.len() {
            record.lines.push(line(node));
            for column in 0..width {
                record.cells.push(&cell(node, column));
            }
        }
        record.path = path;
        record
    }

    /// A record of the same name and file for `path`. Its lines and cells are the caller's to add.
    pub(super) fn sibling(&self, path: Path, width: usize) -> Self {
        Self {
            path,
            ..Self::new(self.name.clone(), self.file.clone(), width)
        }
    }

    pub(crate) fn row_count(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn cell(&self, node: usize, column: usize) -> &str {
        self.cells.get(node, column)
    }

    pub(crate) fn file(&self) -> &str {
        &self.file
    }

    /// Whether two records come from one reading of one file.
    pub(crate) fn shares_file(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.file, &other.file)
    }

    pub(crate) fn line(&self, node: usize) -> u64 {
        self.lines[node]
    }

    /// The file and line that a node came from.
    pub(crate) fn place(&self, node: usize) -> Place {
        Place::new(&self.file, self.lines[node])
    }

    pub(crate) fn error(&self, node: usize, message: impl Into<Message>) -> LineError {
        LineError::new(self.place(node), message)
    }

    pub(crate) fn warning(&self, node: usize, message: impl Into<Message>) -> LineWarning {
        LineWarning::new(self.place(node), message)
    }

    /// A method's error, at the line of its node.
    pub(crate) fn locate_error(&self, error: NodeError) -> LineError {
        self.error(error.node, error.message)
    }

    /// A method's warning, at the line of its node.
    pub(crate) fn locate_warning(&self, warning: NodeWarning) -> LineWarning {
        self.warning(warning.node, warning.message)
    }

    /// The rows that no earlier piece had.
    pub(super) fn own_rows(&self) -> Range<usize> {
        let first = if self.follows_a_piece { 1 } else { 0 };
        first..self.path.nodes.len()
    }

    pub(crate) fn is_piece(&self) -> bool {
        self.follows_a_piece || self.precedes_a_piece
    }

    /// The z of a path of three or more rows that starts and ends at one height.
    pub(crate) fn level(&self) -> Option<f64> {
        let [first, _, .., last] = &self.path.nodes[..] else {
            return None;
        };
        (first.point.z == last.point.z).then_some(first.point.z)
    }

    /// Fails unless the path is more than one point, as every filter needs, or a tip.
    pub(crate) fn check_extent(&self) -> Result<(), LineError> {
        if self.is_piece() || self.is_tip || self.path.has_extent() {
            return Ok(());
        }
        let cause = format!("path {} has only one point", quoted(&self.name));
        Err(self.error(0, Message::new(cause, Remedy::ExtendOrDropPoint)))
    }

    /// Fails if a point is beyond what a stream can hold.
    pub(crate) fn check_range(&self) -> Result<(), LineError> {
        for (index, node) in self.path.nodes.iter().enumerate() {
            if !node.point.to_array().into_iter().all(number::is_in_range) {
                return Err(self.out_of_range(index));
            }
        }
        Ok(())
    }

    pub(super) fn out_of_range(&self, node: usize) -> LineError {
        let text = "the result here is beyond 1e100, the largest number of a stream; \
                    use larger units";
        self.error(node, text)
    }

    /// A record for `path` whose nodes take the lines and cells of the given rows of this one.
    pub(crate) fn with_rows(&self, path: Path, rows: impl Iterator<Item = usize>) -> Self {
        let width = self.cells.width();
        let mut record = self.sibling(path, width);
        for row in rows {
            record.lines.push(self.lines[row]);
            for column in 0..width {
                record.cells.push(self.cell(row, column));
            }
        }
        record
    }

    /// Adds the first row at the end, unless the path is closed already.
    pub(crate) fn close(&mut self) {
        if self.path.is_closed() {
            return;
        }
        let mut path = std::mem::take(&mut self.path);
        let rows = (0..path.nodes.len()).chain([0]);
        path.nodes.push(Node::plain(path.nodes[0].point));
        *self = self.with_rows(path, rows);
    }

    /// Reverses the path. Each cell stays with its point.
    pub(super) fn reverse_rows(&mut self) {
        let mut path = std::mem::take(&mut self.path);
        path.reverse();
        *self = self.with_rows(path, (0..self.row_count()).rev());
    }

    /// Puts the rows of a path that has only straight spans in another order.
    pub(crate) fn reorder(&mut self, rows: &[usize]) {
        let nodes = rows.iter().map(|&row| self.path.nodes[row]).collect();
        *self = self.with_rows(Path { nodes }, rows.iter().copied());
    }

    /// Some of the rows, as a path of their own.
    pub(crate) fn slice(&self, rows: Range<usize>, name: String) -> Self {
        let mut path = Path {
            nodes: self.path.nodes[rows.clone()].to_vec(),
        };
        // The last row's span led on to the rest of the path. It is not one that closes this part.
        if rows.len() < self.row_count()
            && let Some(last) = path.nodes.last_mut()
        {
            last.shape = Shape::Line;
        }
        path.snap_seam();
        Self {
            name,
            ..self.with_rows(path, rows)
        }
    }

    /// Puts the text that `new` gives for a node in a column, which may be one past the last.
    pub(crate) fn fill(&mut self, filled: usize, new: impl Fn(usize) -> Option<&'static str>) {
        let old_width = self.cells.width();
        let mut cells = Cells::new(old_width.max(filled + 1));
        for node in 0..self.row_count() {
            for column in 0..cells.width() {
                let old = if column < old_width {
                    self.cell(node, column)
                } else {
                    ""
                };
                let text = if column == filled {
                    new(node).unwrap_or(old)
                } else {
                    old
                };
                cells.push(text);
            }
        }
        self.cells = cells;
    }

    /// Replaces each cell of a column for whose row `new` gives a text.
    pub(super) fn replace_column(
        &mut self,
        replaced: usize,
        new: impl Fn(&Self, usize) -> Option<String>,
    ) {
        let mut cells = Cells::new(self.cells.width());
        for row in 0..self.row_count() {
            for column in 0..cells.width() {
                if column == replaced
                    && let Some(text) = new(self, row)
                {
                    cells.push(&text);
                } else {
                    cells.push(self.cell(row, column));
                }
            }
        }
        self.cells = cells;
    }

    /// Drops all the carried columns but those listed.
    pub(crate) fn keep_columns(&mut self, kept: &[usize]) {
        if kept.len() == self.cells.width() {
            return;
        }
        let mut cells = Cells::new(kept.len());
        for row in 0..self.row_count() {
            for &column in kept {
                cells.push(self.cell(row, column));
            }
        }
        self.cells = cells;
    }
}

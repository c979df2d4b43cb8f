//! A closed outline from one half of it and the mirror image of that.

use super::annotation::Annotation;
use super::columns::Columns;
use super::record::Record;
use crate::diagnostic::{LineWarning, NodeError, brief, quoted};
use crate::geometry::{Curve, DVec3, Shape, Tolerance};
use crate::xform::Affine;

/// The line in which a half is mirrored.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum CentreLine {
    /// x = 0.
    X,
    /// y = 0.
    Y,
}

impl CentreLine {
    /// The number of the coordinate that is 0 on it.
    fn axis(self) -> usize {
        match self {
            Self::X => 0,
            Self::Y => 1,
        }
    }

    fn name(self) -> &'static str {
        ["x = 0", "y = 0"][self.axis()]
    }
}

impl Record {
    /// Adds the path's mirror image, which runs back to its start. An end that is off the centre
    /// line is joined straight across. The ends become corners, unless their rows say otherwise, so
    /// the `columns` must have one for corners.
    pub(crate) fn join_mirror_image(
        &mut self,
        columns: &Columns,
        centre: CentreLine,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<(), NodeError> {
        self.put_on_centre_line(centre)?;
        if self.row_count() == 1 && self.is_on(centre, 0) {
            return Ok(());
        }
        let mut half = self.without_rows_along(centre)?;
        half.mark_ends(columns)?;

        let mut factors = DVec3::ONE;
        factors[centre.axis()] = -1.0;
        let mut image = half.slice(0..half.row_count(), String::new());
        image.transform(columns, &Affine::scale(factors), warnings)?;
        image.reverse(columns)?;

        // One row serves both halves at the centre line, unless each has its own direction there.
        let last = half.row_count() - 1;
        let has_direction = half.hint(columns, last)?.leave.is_some();
        if half.is_on(centre, last) && !has_direction {
            let shape = half.path.nodes[last - 1].shape;
            half = half.slice(0..last, self.name.clone());
            half.path.nodes[last - 1].shape = shape;
        }
        half.append(&image);
        half.close();
        *self = half;
        Ok(())
    }

    fn is_on(&self, centre: CentreLine, row: usize) -> bool {
        self.path.nodes[row].point[centre.axis()] == 0.0
    }

    /// Puts the points that are within rounding of the centre line on it. It fails unless the path
    /// is open, and all on one side.
    fn put_on_centre_line(&mut self, centre: CentreLine) -> Result<(), NodeError> {
        let name = quoted(&self.name);
        if self.path.is_closed() && self.path.has_extent() {
            let text = format!("path {name} is closed, so it is no half; leave it out");
            return Err(NodeError::new(0, text));
        }
        let tolerance = Tolerance::resolve(None, self.path.bounds())?;
        let mut side = 0.0;
        for (row, node) in self.path.nodes.iter_mut().enumerate() {
            let offset = &mut node.point[centre.axis()];
            if offset.abs() <= tolerance {
                *offset = 0.0;
            } else if side == 0.0 {
                side = offset.signum();
            } else if side != offset.signum() {
                let text = format!(
                    "path {name} crosses {} by {} here, so it is no half; move it to one side, or \
                     mirror the sections before they are fitted or lofted",
                    centre.name(),
                    brief(offset.abs())
                );
                return Err(NodeError::new(row, text));
            }
        }
        Ok(())
    }

    /// The path less its first and last spans that run along the centre line, as below the keel in
    /// a table of offsets. They would enclose nothing.
    fn without_rows_along(&self, centre: CentreLine) -> Result<Self, NodeError> {
        let axis = centre.axis();
        let leaves_line = |&span: &usize| {
            let bounds = self.path.span(span).bounds();
            bounds.min[axis] != 0.0 || bounds.max[axis] != 0.0
        };
        let mut spans = (0..self.path.span_count()).filter(leaves_line);
        let Some(first) = spans.next() else {
            let text = format!(
                "path {} would enclose nothing with its image in {}; give it some width, or \
                 leave it out",
                quoted(&self.name),
                centre.name()
            );
            return Err(NodeError::new(0, text));
        };
        let last = spans.next_back().unwrap_or(first);

        let mut half = self.slice(first..last + 2, self.name.clone());
        half.path.nodes[last + 1 - first].shape = Shape::Line;
        Ok(half)
    }

    fn mark_ends(&mut self, columns: &Columns) -> Result<(), NodeError> {
        let Some(column) = columns.find(Annotation::Corner) else {
            return Ok(());
        };
        for end in [0, self.row_count() - 1] {
            if self.corner_hint(columns, end)?.corner.is_none() {
                self.fill(column, |row| (row == end).then_some("1"));
            }
        }
        Ok(())
    }

    fn append(&mut self, other: &Self) {
        self.path.nodes.extend(&other.path.nodes);
        self.lines.extend(&other.lines);
        for row in 0..other.row_count() {
            for column in 0..other.cells.width() {
                self.cells.push(other.cell(row, column));
            }
        }
    }
}

//! A limb's side and landmarks, as two carried columns.
//!
//! The side is on every row. Each point of a landmark is on every row of the section nearest to it,
//! so that it outlives any filter that thins or resamples that section.

use std::fmt;

use super::columns::Columns;
use super::number::{self, Number};
use super::record::Record;
use crate::diagnostic::{LineError, quoted};
use crate::geometry::{DVec3, Path};
use crate::xform::Affine;

const SIDE_COLUMN: &str = "aop_side";
const LANDMARK_COLUMN: &str = "aop_landmarks";

/// What a name may not hold, since it parts the fields or the marks, and what stands for it.
const ESCAPES: [(&str, &str); 3] = [("%", "%25"), ("|", "%7C"), ("/", "%2F")];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    /// The side that a word names, in any letter case.
    pub(crate) fn named(word: &str) -> Option<Self> {
        [Self::Left, Self::Right]
            .into_iter()
            .find(|side| side.name().eq_ignore_ascii_case(word))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// One point of a landmark. It is written as `landmark|number|name|value|x|y|z`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    /// Which landmark it is of, from 1.
    pub(crate) landmark: usize,
    /// Which of that landmark's points it is, from 1.
    pub(crate) number: usize,
    pub(crate) name: String,
    /// The first of its numbers in an AOP file. Its meaning is not known, so it never changes.
    pub(crate) value: f64,
    pub(crate) point: DVec3,
}

impl Mark {
    fn parse(text: &str) -> Option<Self> {
        let fields: Vec<&str> = text.split('|').collect();
        let [landmark, number, name, value, x, y, z] = fields[..] else {
            return None;
        };
        let mut name = name.to_owned();
        for (plain, escaped) in ESCAPES.into_iter().rev() {
            name = name.replace(escaped, plain);
        }
        Some(Self {
            landmark: landmark.parse().ok()?,
            number: number.parse().ok()?,
            name,
            value: number::parse(value)?,
            point: DVec3::new(number::parse(x)?, number::parse(y)?, number::parse(z)?),
        })
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut name = self.name.clone();
        for (plain, escaped) in ESCAPES {
            name = name.replace(plain, escaped);
        }
        let value = Number(self.value);
        let [x, y, z] = self.point.to_array().map(Number);
        let Self {
            landmark, number, ..
        } = self;
        write!(out, "{landmark}|{number}|{name}|{value}|{x}|{y}|{z}")
    }
}

fn parse_marks(cell: &str) -> Option<Vec<Mark>> {
    cell.split_terminator('/').map(Mark::parse).collect()
}

fn marks_cell(marks: &[Mark]) -> String {
    let texts: Vec<String> = marks.iter().map(Mark::to_string).collect();
    texts.join("/")
}

/// What is known of a limb beyond its shape.
#[derive(Debug, Default)]
pub(crate) struct Anatomy {
    pub(crate) side: Option<Side>,
    /// In the order of their landmarks and numbers.
    pub(crate) marks: Vec<Mark>,
}

impl Anatomy {
    /// What the columns of some sections say. Sections of both sides are an error.
    pub(crate) fn read(records: &[Record], columns: &Columns) -> Result<Self, LineError> {
        let mut anatomy = Self::default();
        for record in records {
            if let Some(column) = columns.named(SIDE_COLUMN) {
                anatomy.add_side(record, record.cell(0, column))?;
            }
            if let Some(column) = columns.named(LANDMARK_COLUMN) {
                let cell = record.cell(0, column);
                let marks = parse_marks(cell)
                    .ok_or_else(|| cell_error(record, LANDMARK_COLUMN, cell, "landmarks"))?;
                anatomy.marks.extend(marks);
            }
        }
        anatomy
            .marks
            .sort_by_key(|mark| (mark.landmark, mark.number));
        anatomy.marks.dedup();
        Ok(anatomy)
    }

    fn add_side(&mut self, record: &Record, cell: &str) -> Result<(), LineError> {
        if cell.is_empty() {
            return Ok(());
        }
        let side = Side::named(cell)
            .ok_or_else(|| cell_error(record, SIDE_COLUMN, cell, "left or right"))?;
        if self.side.replace(side) == Some(side.other()) {
            let text = format!(
                "this section is of a {} limb, and an earlier one of a {}; mirror one of the \
                 limbs with `xform`",
                side.name(),
                side.other().name()
            );
            return Err(record.error(0, text));
        }
        Ok(())
    }

    /// The columns that it fills, each with its name and one cell for each of the `sections`.
    pub(crate) fn columns(&self, sections: &[Path]) -> Vec<(&'static str, Vec<String>)> {
        let mut columns = Vec::new();
        if let Some(side) = self.side {
            columns.push((SIDE_COLUMN, vec![side.name().to_owned(); sections.len()]));
        }
        if !self.marks.is_empty() {
            let mut marks = vec![Vec::new(); sections.len()];
            for mark in &self.marks {
                if let Some(section) = nearest_ring(sections, mark.point.z) {
                    marks[section].push(mark.clone());
                }
            }
            let cells = marks.iter().map(|marks| marks_cell(marks));
            columns.push((LANDMARK_COLUMN, cells.collect()));
        }
        columns
    }
}

/// The number of the section that is nearest to a height. A tip is none, as filters may drop it.
pub(crate) fn nearest_ring(sections: &[Path], z: f64) -> Option<usize> {
    let gap = |section: usize| (sections[section].nodes[0].point.z - z).abs();
    (0..sections.len())
        .filter(|&section| sections[section].nodes.len() > 1)
        .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))
}

fn cell_error(record: &Record, column: &str, cell: &str, wanted: &str) -> LineError {
    let text = format!(
        "{column} is {}, which is not {wanted}; mend the cell, or empty it",
        quoted(cell)
    );
    record.error(0, text)
}

impl Record {
    /// Moves the landmarks as the path is moved. A mirror image is of the other side.
    pub(super) fn move_anatomy(&mut self, columns: &Columns, affine: &Affine) {
        if let Some(column) = columns.named(SIDE_COLUMN)
            && affine.mirrors_in_space()
        {
            self.replace_column(column, |record, row| {
                let side = Side::named(record.cell(row, column))?;
                Some(side.other().name().to_owned())
            });
        }
        if let Some(column) = columns.named(LANDMARK_COLUMN) {
            self.replace_column(column, |record, row| {
                let mut marks = parse_marks(record.cell(row, column))?;
                for mark in &mut marks {
                    mark.point = affine.point(mark.point);
                }
                Some(marks_cell(&marks))
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_is_read_back() {
        let marks = ["MPT ", "", "a|b/c %7C"].map(|name| Mark {
            landmark: 2,
            number: 1,
            name: name.to_owned(),
            value: 303.2,
            point: DVec3::new(0.0, -53.5, 127.0),
        });
        assert_eq!(marks[0].to_string(), "2|1|MPT |303.2|0|-53.5|127");
        assert_eq!(parse_marks(&marks_cell(&marks)).unwrap(), marks);
        assert_eq!(parse_marks(""), Some(Vec::new()));
        assert_eq!(parse_marks("2|1|MPT"), None);
    }
}

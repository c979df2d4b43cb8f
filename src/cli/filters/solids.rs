//! Solids that are to be compared, for `curve-info` and `curve-plot`.

use std::path::PathBuf;

use crate::cli::input::Input;
use crate::cli::{Error, Job};
use crate::compare::Solid;
use crate::diagnostic::{LineError, Place, brief};
use crate::loft::band::Polygon;
use crate::stream::{Record, sections};

/// The solid of one file.
pub(super) struct SolidFile {
    pub(super) solid: Solid,
    /// The file as a whole.
    pub(super) place: Place,
}

impl SolidFile {
    /// The records are from one file of `input`.
    pub(super) fn new(records: &[Record], input: &Input) -> Result<Self, LineError> {
        let stack = sections::matched_stack(records, &input.columns(), None)?;
        input.warn_all(stack.warnings);

        let heights = stack.sections.iter().map(|section| section.z).collect();
        let mut polygons = Vec::new();
        for section in stack.sections {
            polygons.push(Polygon {
                points: section.points,
                sides: section.sides,
            });
        }
        Ok(Self {
            solid: Solid::new(heights, &polygons),
            place: records[0].place(0).whole_file(),
        })
    }

    /// A file that an option names.
    pub(super) fn read(job: &Job, file: PathBuf) -> Result<Self, Error> {
        let mut input = job.other_input(file)?;
        let records = input.rest_unchecked()?;
        Ok(Self::new(&records, &input)?)
    }

    /// The lowest and the highest z that both solids have.
    pub(super) fn overlap(&self, other: &Self) -> Result<[f64; 2], LineError> {
        self.solid.overlap(&other.solid).ok_or_else(|| {
            let extents = self.extents(other);
            let text = format!("{extents}, so they share no height; move one with `xform`");
            LineError::new(self.place.clone(), text)
        })
    }

    /// The start of a message that gives the ends of both.
    pub(super) fn extents(&self, other: &Self) -> String {
        let [low, high] = self.solid.ends().map(brief);
        let [other_low, other_high] = other.solid.ends().map(brief);
        let name = &other.place;
        format!(
            "this solid runs from z = {low} to {high}, and {name} from {other_low} to {other_high}"
        )
    }
}

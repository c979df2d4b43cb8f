//! `loft`.

use super::fitting::{self, Fitting};
use crate::cli::input::Input;
use crate::cli::{CubicEnds, Error, Job, Patch, overrides};
use crate::diagnostic::{LineError, LineWarning, Message, Remedy, brief};
use crate::fit::{Space, cubic};
use crate::geometry::{Path, Shape, measure};
use crate::interp;
use crate::loft::{Corners, Profile, RingStack, Spacing, Surface};
use crate::parallel;
use crate::rectify::Rectification;
use crate::stream::sections::Level;
use crate::stream::{Columns, Record, sections};

const DEFAULT_POINTS_AROUND: usize = 180;
/// A section has no inside if its area is below this fraction of its diagonal squared.
const NEGLIGIBLE_AREA: f64 = 1e-9;

/// The settings of `loft`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Loft {
    /// The z between rings.
    pub step: Option<f64>,
    /// The points round each ring.
    pub around: Option<usize>,
    /// Write the curves along the surface.
    pub lengthwise: bool,
    /// Close every section.
    pub closed: bool,
    /// The turn in degrees beyond which a point is a corner.
    pub corner: Option<f64>,
    /// How far every ring moves outward.
    pub growth: f64,
    /// Places that move outward on their own.
    pub patches: Vec<Patch>,
    /// Each file is a solid, and the result is their mean.
    pub mean: bool,
}

impl Loft {
    /// Writes the surface through all the paths of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        if self.mean && job.inputs.len() < 2 {
            return Err(Error::usage(
                "--mean takes each file as a limb, and there is only one; name two or more",
            ));
        }
        let mut input = job.input()?;
        let columns = input.columns();
        let mut records = input.rest_unchecked()?;

        for record in &records {
            input.warn_all(overrides::not_carried(record, &columns));
        }
        for fitted in parallel::map(&mut records, |record| self.fit_section(record, &columns)) {
            input.warn_all(fitted?);
        }

        let surface = self.surface(&records, &input)?;
        let paths = self
            .output_paths(surface)
            .map_err(|message| file_error(&records, message))?;

        let mut output = job.stream(Columns {
            z: true,
            handles: self.lengthwise,
            ..Columns::default()
        });
        let numbered = (1..).zip(paths);
        output.write(numbered.map(|(number, path)| output_record(number, path, &records[0])))?;
        Ok(())
    }

    fn points_around(&self) -> usize {
        self.around.unwrap_or(DEFAULT_POINTS_AROUND)
    }

    /// Gives a section of bare points its spline, and returns the warnings.
    fn fit_section(
        &self,
        record: &mut Record,
        columns: &Columns,
    ) -> Result<Vec<LineWarning>, LineError> {
        if !record.path.has_extent() {
            return Ok(Vec::new());
        }
        let nodes = &record.path.nodes;
        let is_bare = nodes.iter().all(|node| node.shape == Shape::Line);
        if self.closed {
            record.close();
        }
        if !is_bare || !record.path.is_closed() {
            return Ok(Vec::new());
        }

        let fitting = Fitting {
            space: Space::Full,
            closed: false,
            corner: self.corner,
            directions: Some([None; 2]),
        };
        let mut warnings = Vec::new();
        let knots = fitting.knots(record, columns, &mut warnings)?;
        let mut curve = knots.polyline();
        cubic::fit(&knots, CubicEnds::default(), &mut curve)
            .map_err(|error| record.locate_error(error))?;

        warnings.extend(fitting::bulges(record, &knots, &curve));
        *record = super::traced(record, columns, knots.traced(curve))?;
        Ok(warnings)
    }

    /// The surface through all the sections, or the mean of those through each file's.
    fn surface(&self, records: &[Record], input: &Input) -> Result<Surface, LineError> {
        let around = self.points_around();
        let rows = records.len() as f64 * around as f64;
        interp::check_rows(rows, 0, Remedy::LowerPointsAround)
            .map_err(|error| file_error(records, error.message))?;

        if !self.mean {
            return solid_surface(records, around, Corners::Join, input);
        }
        let mut surfaces = Vec::new();
        for solid in records.chunk_by(|a, b| a.shares_file(b)) {
            surfaces.push(solid_surface(solid, around, Corners::Ignore, input)?);
        }
        Ok(Surface::mean(&surfaces))
    }

    /// The rings, or the lengthwise curves.
    fn output_paths(&self, surface: Surface) -> Result<Vec<Path>, Message> {
        self.check_patches(&surface)?;

        let spacing = self.step.map_or(Spacing::WithinGaps, Spacing::Step);
        let rows = (spacing.step_count(&surface) + 1.0) * (self.points_around() as f64 + 1.0);
        interp::check_rows(rows, 0, Remedy::RaiseStepOrLowerPointsAround)
            .map_err(|error| error.message)?;

        let rectification = Rectification {
            growth: self.growth,
            patches: &self.patches,
        };
        let stack = rectification.apply(&surface, RingStack::new(&surface, spacing)?)?;
        if !self.lengthwise {
            Ok(stack.ring_paths())
        } else if rectification.changes_shape() || self.step.is_some() {
            Ok(stack.into_surface().into_curves())
        } else {
            Ok(surface.into_curves())
        }
    }

    /// Fails if a patch lies wholly beyond an end of the surface.
    fn check_patches(&self, surface: &Surface) -> Result<(), Message> {
        let [low, high] = surface.ends();
        for patch in &self.patches {
            if patch.z + patch.radius <= low || patch.z - patch.radius >= high {
                return Err(Message::from(format!(
                    "the patch at z = {} misses the surface; give it a z from {} to {}",
                    brief(patch.z),
                    brief(low),
                    brief(high)
                )));
            }
        }
        Ok(())
    }
}

/// The surface through the sections of one solid. It may print a warning of a bulge.
fn solid_surface(
    records: &[Record],
    points_around: usize,
    corners: Corners,
    input: &Input,
) -> Result<Surface, LineError> {
    let levels = sections::levels(records, None)?;
    let mut profiles = Vec::new();
    for &Level { record, z } in &levels {
        let path = &record.path;
        let area = measure::signed_area(path.spans()).abs();
        if area < NEGLIGIBLE_AREA * path.bounds().diagonal().powi(2) {
            let text = "this section has no inside; mend its points, or remove it";
            return Err(record.error(0, text));
        }
        profiles.push(Profile { path, z });
    }

    let surface = Surface::new(&profiles, points_around, corners);
    if let Some(bulge) = surface.bulge() {
        let record = levels[bulge.section].record;
        let text = format!(
            "the surface bulges by {} between this section and the next above, after a sudden \
             change of shape; add sections there",
            brief(bulge.height)
        );
        input.warn(&record.warning(0, Message::from(text).with_size(bulge.height)));
    }
    Ok(surface)
}

/// An error that no one section is to blame for. It names the first file.
fn file_error(records: &[Record], message: Message) -> LineError {
    LineError::new(records[0].place(0).whole_file(), message)
}

/// A new path that is named for its number. It has no lines in the file, and carries no columns.
fn output_record(number: usize, path: Path, source: &Record) -> Record {
    let name = number.to_string();
    let file = source.file().into();
    Record::from_path(name, file, path, |_| 0, 0, |_, _| String::new())
}

//! `loft`.

use super::lofting::{DEFAULT_POINTS_AROUND, Lofting};
use super::rectifying::Rectifying;
use crate::cli::input::Input;
use crate::cli::{Error, Job, Patch, Tolerance, overrides};
use crate::diagnostic::{LineError, LineWarning, Message, Remedy, brief};
use crate::geometry::Topology;
use crate::interp;
use crate::loft::{Corners, Ring, RingStack, Spacing, Surface};
use crate::stream::anatomy::Anatomy;
use crate::stream::{Annotation, Columns, Record};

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
    /// How far a ring may be from its section.
    pub tolerance: Option<Tolerance>,
    /// The sections are open.
    pub open: bool,
    /// The other changes of shape.
    pub rectifying: Rectifying,
}

impl Loft {
    /// Writes the surface through all the paths of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        self.check_options(job)?;
        let mut input = job.input()?;
        let columns = input.columns();
        let mut records = input.rest_unchecked()?;

        for record in &records {
            input.warn_all(overrides::not_carried(record, &columns));
        }
        let surface = self.surface(&mut records, &input)?;
        let anatomy = self.anatomy(&records, surface.ends(), &input)?;
        let mut warnings = Vec::new();
        let rings = self.output_paths(surface, &mut warnings);
        for message in warnings {
            input.warn(&LineWarning::new(records[0].place(0).whole_file(), message));
        }
        let rings = rings.map_err(|message| file_error(&records, message))?;
        self.write(job, rings, &anatomy, &records[0])
    }

    /// Writes each ring as a path that is named for its number, and has no lines in the file of the
    /// `source`. The carried columns are the `anatomy`'s, and one that marks any corners.
    fn write(
        &self,
        job: &mut Job,
        rings: Vec<Ring>,
        anatomy: &Anatomy,
        source: &Record,
    ) -> Result<(), Error> {
        let (paths, corners): (Vec<_>, Vec<_>) = rings
            .into_iter()
            .map(|ring| (ring.path, ring.corners))
            .unzip();
        let labels = anatomy.columns(&paths);
        let mut carried: Vec<String> = labels.iter().map(|&(name, _)| name.into()).collect();
        if corners.iter().any(|corners| !corners.is_empty()) {
            carried.push(Annotation::Corner.name().to_owned());
        }
        let width = carried.len();
        let mut output = job.stream(Columns {
            z: true,
            handles: self.lengthwise,
            carried,
            ..Columns::default()
        });

        let records = paths.into_iter().enumerate().map(|(ring, path)| {
            let cell = |node, column: usize| match labels.get(column) {
                Some((_, cells)) => cells[ring].clone(),
                None if corners[ring].binary_search(&node).is_ok() => "1".to_owned(),
                None => String::new(),
            };
            let name = (ring + 1).to_string();
            Record::from_path(name, source.file().into(), path, |_| 0, width, cell)
        });
        Ok(output.write(records)?)
    }

    fn check_options(&self, job: &Job) -> Result<(), Error> {
        if self.mean && job.inputs.len() < 2 {
            return Err(Error::usage(
                "--mean takes each file as a limb, and there is only one; name two or more",
            ));
        }
        if self.mean && self.tolerance.is_some() {
            return Err(Error::usage(
                "--mean averages rings of one count, so --tol can add no points; give --around N",
            ));
        }
        if self.open && (self.closed || self.rectification().changes_shape()) {
            return Err(Error::usage(
                "--open sections have no inside, so they cannot be closed or rectified; leave \
                 out --open, and give --closed",
            ));
        }
        Ok(())
    }

    /// The surface through all the sections, or the mean of those through each file's.
    fn surface(&self, records: &mut [Record], input: &Input) -> Result<Surface, LineError> {
        let lofting = Lofting {
            topology: Topology::closed_if(!self.open),
            closed: self.closed,
            corner: self.corner,
            has_corner_option: true,
        };
        let columns = lofting.fit(records, input)?;
        if !self.mean {
            let matched = lofting.matched(records, &columns, Corners::Join, input)?;
            return matched.surface(self.around, self.tolerance, input);
        }

        let around = self.around.or(Some(DEFAULT_POINTS_AROUND));
        let mut surfaces = Vec::new();
        for solid in records.chunk_by(|a, b| a.shares_file(b)) {
            let matched = lofting.matched(solid, &columns, Corners::Ignore, input)?;
            surfaces.push(matched.surface(around, None, input)?);
        }
        Ok(Surface::mean(&surfaces))
    }

    /// The rings, or the lengthwise curves.
    fn output_paths(
        &self,
        surface: Surface,
        warnings: &mut Vec<Message>,
    ) -> Result<Vec<Ring>, Message> {
        self.check_patches(&surface)?;

        let spacing = self.step.map_or(Spacing::WithinGaps, Spacing::Step);
        let rows = (spacing.step_count(&surface) + 1.0) * (surface.curve_count() as f64 + 1.0);
        interp::check_rows(rows, 0, Remedy::RaiseStepOrLowerPointsAround)
            .map_err(|error| error.message)?;

        let rectification = self.rectification();
        let stack = rectification.apply(&surface, RingStack::new(&surface, spacing)?, warnings)?;
        if !self.lengthwise {
            return stack.ring_paths(&surface, warnings);
        }
        let curves = if rectification.changes_shape() || self.step.is_some() {
            stack.into_surface().into_curves()
        } else {
            surface.into_curves()
        };
        Ok(curves.into_iter().map(Ring::from).collect())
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

/// An error that no one section is to blame for. It names the first file.
fn file_error(records: &[Record], message: Message) -> LineError {
    LineError::new(records[0].place(0).whole_file(), message)
}

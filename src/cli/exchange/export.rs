//! `curve-export`.

use std::io::Write;

use super::names::LAYER_COLUMN;
use super::options::FormatsInUse;
use super::surface;
use crate::cli::{Error, Job, Tolerance};
use crate::formats::{Direction, Format, Unit, aop, dxf, step, stl, svg};
use crate::stream::{Record, sections};

const NO_FORMAT: &str = "there is no format to write; give --to dxf, svg, stl, step or aop";

/// The settings of `curve-export`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct CurveExport {
    /// The format to write.
    pub to: Option<Format>,
    /// How far the file may be from the curves.
    pub tolerance: Option<Tolerance>,
    /// The unit of the stream.
    pub unit: Option<Unit>,
    /// Write the surface through the paths, and not the paths.
    pub surface: bool,
    /// The radii in each slice of an AOP file.
    pub spokes: Option<usize>,
    /// The way round of those spokes.
    pub direction: Option<Direction>,
    /// The word for the side of the body in an AOP file.
    pub side: Option<&'static str>,
}

impl CurveExport {
    /// Writes all the paths of the job as one file, or nothing if any of them cannot be.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let Some(format) = self.to else {
            return Err(Error::usage(NO_FORMAT));
        };
        self.check_options(format)?;
        if format == Format::Stl && job.output.is_terminal() {
            return Err(Error::usage(
                "STL is binary, and would garble the terminal; give -o FILE",
            ));
        }

        let mut input = job.input()?;
        if matches!(format, Format::Stl | Format::Aop) {
            input.keep_tips();
        }
        let records = if format == Format::Step {
            input.rest_unchecked()?
        } else {
            input.rest()?
        };
        let unit = self.unit.unwrap_or(Unit::MILLIMETRE);
        let layer_column = input.columns().named(LAYER_COLUMN);
        let layer_of = |record: &Record| layer(record, layer_column);

        let bytes = match format {
            Format::Dxf => dxf::write(&records, layer_of, unit, self.tolerance)?.into_bytes(),
            Format::Svg => svg::write(&records, layer_of, unit).into_bytes(),
            Format::Step if self.surface => {
                surface::write(records, unit, self.tolerance, &input)?.into_bytes()
            }
            Format::Step => {
                step::write_curves(&records, layer_of, unit, self.tolerance)?.into_bytes()
            }
            Format::Stl => {
                let stack = sections::matched_stack(&records, &input.columns(), self.tolerance)?;
                input.warn_all(stack.warnings);
                stl::write(stack.sections)?
            }
            Format::Aop => {
                let mut warnings = Vec::new();
                let text = self
                    .aop_table()
                    .write(&records, &input.columns(), &mut warnings);
                input.warn_all(warnings);
                text?.into_bytes()
            }
            Format::Airfoil | Format::Tones | Format::Gcode | Format::Obj | Format::Ply => {
                return Err(Error::usage(NO_FORMAT));
            }
        };
        Ok(job.output.write_all(&bytes)?)
    }

    fn check_options(&self, format: Format) -> Result<(), Error> {
        use Format::{Aop, Dxf, Step, Svg};
        let in_use = FormatsInUse(&[format]);
        in_use.check("--units", self.unit.is_some(), &[Dxf, Svg, Step])?;
        in_use.check("--surface", self.surface, &[Step])?;
        in_use.check("--spokes", self.spokes.is_some(), &[Aop])?;
        in_use.check("--direction", self.direction.is_some(), &[Aop])?;
        in_use.check("--side", self.side.is_some(), &[Aop])?;

        if self.spokes.is_some_and(|spokes| spokes > aop::MOST_SPOKES) {
            return Err(Error::usage(format!(
                "--spokes is too many; give at most {}",
                aop::MOST_SPOKES
            )));
        }
        Ok(())
    }

    fn aop_table(&self) -> aop::Table<'static> {
        aop::Table {
            spokes: self.spokes,
            direction: self.direction.unwrap_or(Direction::Clockwise),
            side: self.side,
            tolerance: self.tolerance,
        }
    }
}

/// A path is on the layer of its first row. Without that column, the name is empty.
fn layer(record: &Record, layer_column: Option<usize>) -> String {
    match layer_column {
        Some(column) => record.cell(0, column).to_owned(),
        None => String::new(),
    }
}

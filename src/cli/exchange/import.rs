//! `curve-import`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::list;
use super::options::FormatsInUse;
use super::records::{self, Imported};
use crate::cli::{Error, Job, Tolerance, report};
use crate::formats::gcode::{self, Content};
use crate::formats::tones::Recording;
use crate::formats::{Direction, Document, DrawingOptions, Figure, Format, Sheet, Unit};
use crate::formats::{airfoil, aop, dxf, svg};
use crate::scan::{Up, Wall};

/// The settings of `curve-import`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct CurveImport {
    /// The format of every file. Without it, each file's content or name tells.
    pub from: Option<Format>,
    /// How far cubics may be from the curves of a drawing that they cannot hold, or sections
    /// from a limb.
    pub tolerance: Option<Tolerance>,
    /// The unit of a mesh, or of a drawing in place of what it says.
    pub unit: Option<Unit>,
    /// The widest gap between two ends that is joined.
    pub join: Option<f64>,
    /// Patterns for the layers to keep, or none for all.
    pub layers: Vec<String>,
    /// What becomes of a rectangle round everything that looks like the sheet.
    pub sheet: Option<Sheet>,
    /// Write a table of the layers and colours, and not the paths.
    pub list: bool,
    /// The distance between the planes that cut a mesh.
    pub slice: Option<f64>,
    /// How many planes cut a mesh, from its lowest point to its highest.
    pub planes: Option<usize>,
    /// The z of one of those planes.
    pub through: Option<f64>,
    /// Keep only the largest loop in each plane.
    pub outermost: bool,
    /// The mesh is the scan of a limb, to be made upright and cut where its shape needs it.
    pub limb: bool,
    /// The limb's axis, in place of the one that is found.
    pub up: Option<Up>,
    /// The surface of a socket's wall.
    pub surface: Option<Wall>,
    /// An earlier scan, on which the limb is laid.
    pub align_to: Option<PathBuf>,
    /// The way round of spokes and probes.
    pub direction: Option<Direction>,
    /// The probes in each section of a recording.
    pub probes: Option<usize>,
    /// The length of each tone.
    pub seconds: Option<f64>,
    /// The z from each recorded section to the next.
    pub spacing: Option<f64>,
    /// Two pitches in hertz, each with its radius.
    pub calibration: Option<[[f64; 2]; 2]>,
    /// Take a program's rapid moves and other words too, and not only its cuts.
    pub whole_program: bool,
}

impl CurveImport {
    /// Writes the paths of all the job's files as one stream, numbered from 1.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        if job.names.is_some() {
            return Err(Error::usage(
                "--columns is for tables of points; leave it out, or read the file with xform",
            ));
        }

        // Every file is read first, because the columns depend on all that they hold.
        let mut formats = Vec::new();
        let mut imported = Vec::new();
        for file in &job.inputs {
            let mut document = open(file)?;
            let format = match self.from {
                Some(format) => format,
                None => Format::detect(&document)?,
            };
            formats.push(format);
            for figure in self.read_and_warn(&mut document, format)? {
                let file = document.name.clone();
                imported.push(Imported { file, figure });
            }
        }
        self.check_options(&formats)?;
        if self.list {
            return Ok(list::write(job, &imported)?);
        }

        let columns = records::columns_for(&imported);
        let records = imported
            .into_iter()
            .enumerate()
            .map(|(index, imported)| imported.into_record(index + 1, &columns));
        Ok(job.stream(columns.clone()).write(records)?)
    }

    /// The figures of one file, which must have some. Warnings are shown even if there is an error.
    fn read_and_warn(&self, document: &mut Document, format: Format) -> Result<Vec<Figure>, Error> {
        let outcome = self.read(document, format);
        for warning in &document.warnings {
            report::warn("curve-import", warning);
        }

        let figures = outcome?;
        if figures.is_empty() {
            let text = "there is no curve in it to import; check the file";
            return Err(document.error(0, text).into());
        }
        Ok(figures)
    }

    fn read(&self, document: &mut Document, format: Format) -> Result<Vec<Figure>, Error> {
        let figures = match format {
            Format::Airfoil => airfoil::read(document)?,
            Format::Dxf => dxf::read(document, &self.drawing_options())?,
            Format::Svg => svg::read(document, &self.drawing_options())?,
            Format::Aop => aop::read(document, self.direction)?,
            Format::Step => {
                return Err(Error::usage("STEP is only written; save it as DXF or STL"));
            }
            Format::Stl | Format::Obj | Format::Ply => self.read_mesh(document, format)?,
            Format::Tones => self.recording(document)?.read(document)?,
            Format::Gcode => gcode::read(
                document,
                self.program_content(),
                self.tolerance,
                &self.layers,
            )?,
        };
        Ok(figures)
    }

    fn program_content(&self) -> Content {
        if self.whole_program {
            Content::Everything
        } else {
            Content::Cuts
        }
    }

    fn drawing_options(&self) -> DrawingOptions {
        DrawingOptions {
            tolerance: self.tolerance,
            unit: self.unit.map(|unit| unit.millimetres),
            join_gap: self.join,
            layers: self.layers.clone(),
            sheet: self.sheet,
            is_for_listing: self.list,
        }
    }

    fn recording(&self, document: &Document) -> Result<Recording, Error> {
        let probes = "how many probes a section has; give --probes N";
        let seconds = "how long each tone is; give --seconds S";
        let spacing = "how far apart its sections are; give --spacing DZ";
        let calibration = "what its pitches mean; give --calibrate HZ,R,HZ,R";
        Ok(Recording {
            probes: required(self.probes, document, probes)?,
            seconds: required(self.seconds, document, seconds)?,
            spacing: required(self.spacing, document, spacing)?,
            calibration: required(self.calibration, document, calibration)?,
            direction: self.direction.unwrap_or(Direction::CounterClockwise),
        })
    }

    fn check_options(&self, formats: &[Format]) -> Result<(), Error> {
        use Format::{Aop, Dxf, Gcode, Obj, Ply, Stl, Svg, Tones};
        let in_use = FormatsInUse(formats);
        self.check_mesh_options(&in_use)?;
        let is_for_curves = self.tolerance.is_some() && !self.limb;
        in_use.check("--tol", is_for_curves, &[Dxf, Svg, Gcode])?;
        in_use.check("--units", self.unit.is_some(), &[Dxf, Svg, Stl, Obj, Ply])?;
        in_use.check("--join", self.join.is_some(), &[Dxf, Svg, Stl, Obj, Ply])?;
        in_use.check("--layer", !self.layers.is_empty(), &[Dxf, Svg, Gcode])?;
        in_use.check("--sheet", self.sheet.is_some(), &[Dxf, Svg])?;
        in_use.check("--list", self.list, &[Dxf, Svg])?;
        in_use.check("--whole-program", self.whole_program, &[Gcode])?;
        in_use.check("--direction", self.direction.is_some(), &[Aop, Tones])?;
        in_use.check("--probes", self.probes.is_some(), &[Tones])?;
        in_use.check("--seconds", self.seconds.is_some(), &[Tones])?;
        in_use.check("--spacing", self.spacing.is_some(), &[Tones])?;
        in_use.check("--calibrate", self.calibration.is_some(), &[Tones])
    }
}

fn open(file: &Path) -> Result<Document, Error> {
    if file.as_os_str() == "-" && io::stdin().is_terminal() {
        return Err(Error::usage(
            "there is no file to import; name one, or see --help",
        ));
    }
    Ok(Document::open(file)?)
}

/// The value of an option that a format cannot do without. `what` ends the error message.
pub(super) fn required<T>(value: Option<T>, document: &Document, what: &str) -> Result<T, Error> {
    let name = &document.name;
    value.ok_or_else(|| Error::usage(format!("{name}: the file does not say {what}")))
}

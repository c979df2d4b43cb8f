//! The part of `curve-import` that turns a mesh into sections.

use std::path::Path;

use super::import::{self, CurveImport};
use super::options::FormatsInUse;
use crate::cli::{Error, remedy, report};
use crate::diagnostic::Message;
use crate::formats::mesh::{self, Planes, Slicing};
use crate::formats::{Document, Figure, Format};
use crate::geometry::DVec3;
use crate::scan::{Limb, Report, Settings, Up, Wall};

const MESHES: &[Format] = &[Format::Stl, Format::Obj, Format::Ply];

impl Up {
    /// Each axis's name on the command line.
    pub const NAMES: &[(&str, Self)] = &[
        ("x", Self::new(DVec3::X)),
        ("y", Self::new(DVec3::Y)),
        ("z", Self::new(DVec3::Z)),
        ("-x", Self::new(DVec3::NEG_X)),
        ("-y", Self::new(DVec3::NEG_Y)),
        ("-z", Self::new(DVec3::NEG_Z)),
    ];
}

impl Wall {
    /// Each surface's name on the command line.
    pub const NAMES: &[(&str, Self)] = &[("inner", Self::Inner), ("outer", Self::Outer)];
}

impl CurveImport {
    pub(super) fn read_mesh(
        &self,
        document: &mut Document,
        format: Format,
    ) -> Result<Vec<Figure>, Error> {
        self.check_one_way_to_cut()?;
        if self.limb {
            return self.read_limb(document, format);
        }
        let slicing = self.slicing(document)?;
        let mut triangles = mesh::triangles(document, format)?;
        if let Some(unit) = self.unit {
            for corner in triangles.as_flattened_mut() {
                *corner *= unit.millimetres;
            }
        }
        Ok(mesh::slice(document, triangles, &slicing)?)
    }

    fn read_limb(&self, document: &mut Document, format: Format) -> Result<Vec<Figure>, Error> {
        let mut report = Report::default();
        let mut limb = self.stand(document, format)?;
        if let Some(other) = &self.align_to {
            limb.align_to(&self.stand_other(other)?, &mut report);
        }
        let sections = limb.sections(&mut report);
        let sections = conclude(document, report, sections)?;
        Ok(sections
            .into_iter()
            .map(|path| Figure::new(path, 0))
            .collect())
    }

    fn stand(&self, document: &mut Document, format: Format) -> Result<Limb, Error> {
        let settings = Settings {
            unit: self.unit.map(|unit| unit.millimetres),
            up: self.up,
            wall: self.surface,
            tolerance: self.tolerance,
        };
        let mut report = Report::default();
        let limb = Limb::stand(mesh::triangles(document, format)?, settings, &mut report);
        conclude(document, report, limb)
    }

    /// The scan that another is aligned to, as it would be imported by itself.
    fn stand_other(&self, file: &Path) -> Result<Limb, Error> {
        let mut document = Document::open(file)?;
        let detected = Format::detect(&document)
            .ok()
            .filter(|format| MESHES.contains(format));
        let Some(format) = detected.or(self.from) else {
            return Err(Error::usage(format!(
                "{}: this is no mesh; give --align-to the earlier scan's own STL, OBJ or PLY file",
                document.name
            )));
        };
        let limb = self.stand(&mut document, format);
        for warning in &document.warnings {
            report::warn("curve-import", warning);
        }
        limb
    }

    fn slicing(&self, document: &Document) -> Result<Slicing, Error> {
        let step = "where to cut its mesh into sections; give --slice DZ, or --limb";
        let planes = match self.planes {
            Some(_) if self.slice.is_some() || self.through.is_some() => {
                return Err(Error::usage(
                    "--planes places every plane; leave out --slice and --through",
                ));
            }
            Some(count) => Planes::Count(count),
            None => Planes::Spaced {
                step: import::required(self.slice, document, step)?,
                through: self.through,
            },
        };
        Ok(Slicing {
            planes,
            outermost: self.outermost,
            widest_gap: self.join.unwrap_or(0.0),
        })
    }

    /// The options of plain slicing, and whether each is given.
    fn slicing_options(&self) -> [(&str, bool); 4] {
        [
            ("--slice", self.slice.is_some()),
            ("--planes", self.planes.is_some()),
            ("--through", self.through.is_some()),
            ("--outermost", self.outermost),
        ]
    }

    fn limb_options(&self) -> [(&str, bool); 4] {
        [
            ("--limb", self.limb),
            ("--up", self.up.is_some()),
            ("--surface", self.surface.is_some()),
            ("--align-to", self.align_to.is_some()),
        ]
    }

    fn check_one_way_to_cut(&self) -> Result<(), Error> {
        let join = [("--join", self.join.is_some())];
        if self.limb {
            if let Some(flag) = first_given(self.slicing_options().into_iter().chain(join)) {
                let text = format!("--limb places and mends its own sections; leave out {flag}");
                return Err(Error::usage(text));
            }
        } else if let Some(flag) = first_given(self.limb_options()) {
            return Err(Error::usage(format!("{flag} is for a limb; add --limb")));
        }
        Ok(())
    }

    pub(super) fn check_mesh_options(&self, in_use: &FormatsInUse) -> Result<(), Error> {
        for (flag, is_given) in self
            .limb_options()
            .into_iter()
            .chain(self.slicing_options())
        {
            in_use.check(flag, is_given, MESHES)?;
        }
        Ok(())
    }
}

fn first_given<'a>(options: impl IntoIterator<Item = (&'a str, bool)>) -> Option<&'a str> {
    let (flag, _) = options.into_iter().find(|&(_, is_given)| is_given)?;
    Some(flag)
}

/// Shows the notes of a step, keeps its warnings, and puts the file's name to its error.
fn conclude<T>(
    document: &mut Document,
    report: Report,
    outcome: Result<T, Message>,
) -> Result<T, Error> {
    for note in &report.notes {
        report::say(&format!(
            "curve-import: {}: {}",
            document.name,
            remedy::worded(note)
        ));
    }
    for warning in report.warnings {
        document.warn(0, warning);
    }
    Ok(outcome.map_err(|message| document.error(0, message))?)
}

//! A scan made upright, and what is said about it on the way.

use glam::{DAffine3, DMat3, DQuat};

use super::axis::{self, Up};
use super::body::Pieces;
use super::ends::{End, Kind};
use super::extent::{self, Base, Ending};
use super::sections::{Farthest, Ring, Sectioner};
use super::slicer::Slicer;
use super::survey::Survey;
use super::wall::{Core, Wall};
use super::{align, size, weld};
use crate::diagnostic::{Message, Remedy, brief};
use crate::geometry::mesh::Triangle;
use crate::geometry::{DVec3, Mesh, Node, Path, Tolerance};

/// The finest tolerance, as a fraction of the limb's size. It bounds the count of points.
const FINEST_TOLERANCE: f64 = 5e-5;
/// With the default tolerance, a scan that is this many times as far off gets a warning.
const NOTABLE_MISS: f64 = 2.5;
/// A bridge that is wider than this fraction of the limb's size is a guess, and gets a warning.
const NOTABLE_GAP: f64 = 0.1;
/// Two scans of one limb are within this fraction of its size of each other.
const NOTABLE_MISFIT: f64 = 0.02;

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// The millimetres in the mesh's unit.
    pub(crate) unit: Option<f64>,
    pub(crate) up: Option<Up>,
    pub(crate) wall: Option<Wall>,
    pub(crate) tolerance: Option<Tolerance>,
}

/// What was done to a scan, and what is doubtful about the result.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) notes: Vec<Message>,
    pub(crate) warnings: Vec<Message>,
}

/// One surface, in millimetres, with its tip down.
pub(crate) struct Limb {
    mesh: Mesh,
    /// How it has been moved, after it was scaled.
    motion: DAffine3,
    /// The longest side of its box in the file, in millimetres.
    size: f64,
    tolerance: f64,
    /// Whether the tolerance was asked for, and so must be kept.
    is_promised: bool,
}

impl Limb {
    /// Turns a scan's axis to +z, and moves its tip to the origin.
    pub(crate) fn stand(
        triangles: Vec<Triangle>,
        settings: Settings,
        report: &mut Report,
    ) -> Result<Self, Message> {
        let mut mesh = one_body(triangles, report)?;
        let bounds = mesh.bounds();
        let size = (bounds.max - bounds.min).max_element();
        let unit = size::unit(size, settings.unit, report);
        for vertex in &mut mesh.vertices {
            *vertex *= unit;
        }

        let mut limb = Self {
            mesh,
            motion: DAffine3::IDENTITY,
            size: unit * size,
            tolerance: tolerance(settings.tolerance, unit * size)?,
            is_promised: settings.tolerance.is_some(),
        };
        let guess = limb.take_one_surface(settings, report)?;
        let survey = limb.turn_upright(guess, settings.up, report)?;
        limb.centre(&survey)?;
        Ok(limb)
    }

    /// Returns a first guess at the axis.
    fn take_one_surface(
        &mut self,
        settings: Settings,
        report: &mut Report,
    ) -> Result<DVec3, Message> {
        let guess = match settings.up {
            Some(Up(up)) => up,
            None => axis::first_guess(&self.mesh),
        };
        let Some(core) = Core::find(&self.mesh, guess) else {
            if settings.wall == Some(Wall::Inner) {
                report
                    .notes
                    .push("it has no wall, so its one surface is taken".into());
            }
            return Ok(guess);
        };
        if settings.wall.is_none() {
            let text = "it is a socket, and the outside of its wall is taken";
            report.warnings.push(Message::new(text, Remedy::ChooseWall));
        }
        self.mesh = core.surface(&self.mesh, settings.wall.unwrap_or(Wall::Outer))?;
        Ok(guess)
    }

    fn turn_upright(
        &mut self,
        guess: DVec3,
        given: Option<Up>,
        report: &mut Report,
    ) -> Result<Survey, Message> {
        let end = End::find(&self.mesh, guess);
        let is_on_top = |end: &&End| given.is_none_or(|Up(up)| end.plane.normal.dot(up) > 0.0);
        match end.as_ref().filter(is_on_top) {
            Some(end) if end.kind == Kind::Cap => self.mesh = end.opened(&self.mesh),
            None if end.is_some() => {
                let text = "its wide, cut end is at the bottom, so it may be upside down";
                report.warnings.push(Message::new(text, Remedy::GiveUpAxis));
            }
            None if given.is_none() => {
                let text = "neither end is open or cut flat, so the thinner is taken as the tip";
                report.warnings.push(Message::new(text, Remedy::GiveUpAxis));
            }
            _ => {}
        }

        let (up, survey) = match given {
            Some(Up(up)) => (up, Survey::new(&self.mesh, axis::upright(up))),
            None => axis::find(&self.mesh, guess, end.as_ref()),
        };
        survey.check_is_limb()?;
        self.apply(DAffine3::from_mat3(axis::upright(up)));
        Ok(survey)
    }

    /// A carver and an AOP file need the z axis inside every section, even the smallest. So it goes
    /// through the tip, unless it would then leave the limb higher up.
    fn centre(&mut self, survey: &Survey) -> Result<(), Message> {
        let slicer = Slicer::new(&self.mesh, DMat3::IDENTITY);
        let mut origin = Base::find(&slicer, self.tolerance)
            .ok_or_else(no_section)?
            .point;
        if !survey.surrounds(origin.truncate()) {
            origin = survey.centre().with_z(origin.z);
        }
        self.apply(DAffine3::from_translation(-origin));
        Ok(())
    }

    fn apply(&mut self, motion: DAffine3) {
        for vertex in &mut self.mesh.vertices {
            *vertex = motion.transform_point3(*vertex);
        }
        self.motion = motion * self.motion;
    }

    /// Moves it to where it fits another best.
    pub(crate) fn align_to(&mut self, other: &Self, report: &mut Report) {
        let alignment = align::align(&self.mesh, &other.mesh);
        self.apply(alignment.motion);

        let misfit = format!(
            "aligned, it is {:.3} mm RMS from the other scan",
            alignment.misfit
        );
        if alignment.misfit > NOTABLE_MISFIT * other.size {
            let text = format!("{misfit}; check that both are of the same limb");
            report.warnings.push(text.into());
        } else {
            report.notes.push(misfit.into());
        }
        if alignment.is_ambiguous {
            let text = "it fits the other scan as well at another turn about its axis; check by a \
                        landmark that both face the same way";
            report.warnings.push(text.into());
        }
    }

    /// Closed paths in rising z. The first may be the single point of a tip.
    pub(crate) fn sections(&self, report: &mut Report) -> Result<Vec<Path>, Message> {
        let slicer = Slicer::new(&self.mesh, DMat3::IDENTITY);
        let base = Base::find(&slicer, self.tolerance).ok_or_else(no_section)?;
        let top = extent::top(&slicer, base.z, self.tolerance).ok_or_else(no_section)?;
        let (rings, farthest) =
            Sectioner::new(&self.mesh, &slicer, self.tolerance).rings(&base, top);

        report.notes.push(describe_motion(self.motion).into());
        describe_base(&base, slicer.bottom, report);
        if slicer.top - top > NOTABLE_MISS * self.tolerance {
            let text = format!(
                "the brim is not level: it runs from z = {} to {}; the sections end where it \
                 starts, so mark the trim line above that by other means",
                brief(top),
                brief(slicer.top)
            );
            report.warnings.push(text.into());
        }
        self.describe_gaps(&rings, report);
        self.check_distance(farthest, report)?;

        let paths: Vec<Path> = rings.iter().map(|ring| self.path(ring)).collect();
        let text = format!(
            "{} sections from z = {} to {} are within {} mm of the scan",
            paths.len(),
            brief(paths[0].nodes[0].point.z),
            brief(top),
            brief(farthest.distance)
        );
        report.notes.push(text.into());
        Ok(paths)
    }

    fn describe_gaps(&self, rings: &[Ring], report: &mut Report) {
        let bridged = rings.iter().filter(|ring| ring.widest_gap > 0.0);
        let count = bridged.clone().count();
        let Some(widest) = bridged.max_by(|a, b| a.widest_gap.total_cmp(&b.widest_gap)) else {
            return;
        };
        let text = format!(
            "holes are bridged in {count} of the sections, the widest over {} mm at z = {}",
            brief(widest.widest_gap),
            brief(widest.z())
        );
        if widest.widest_gap > NOTABLE_GAP * self.size {
            let text = format!("{text}; the shape there is a guess, so check it or scan again");
            report.warnings.push(text.into());
        } else {
            report.notes.push(text.into());
        }
    }

    fn check_distance(&self, farthest: Farthest, report: &mut Report) -> Result<(), Message> {
        let cause = format!(
            "at z = {} the scan is {} mm from the sections, which cannot follow a fold, a dimple \
             or a spike",
            brief(farthest.z),
            brief(farthest.distance)
        );
        if self.is_promised && farthest.distance > self.tolerance {
            return Err(Message::new(cause, Remedy::RaiseTolerance));
        }
        if farthest.distance > NOTABLE_MISS * self.tolerance {
            report
                .warnings
                .push(format!("{cause}; check the shape there").into());
        }
        Ok(())
    }

    /// A ring as a path, without the digits that are far finer than the tolerance.
    fn path(&self, ring: &Ring) -> Path {
        let scale = 10f64.powf(3.0 - self.tolerance.log10().floor());
        let mut nodes: Vec<Node> = ring
            .points
            .iter()
            .map(|&point| Node::plain((point * scale).round() / scale + 0.0)) // −0 becomes 0
            .collect();
        nodes.push(nodes[0]);
        nodes.dedup();
        Path { nodes }
    }
}

fn one_body(triangles: Vec<Triangle>, report: &mut Report) -> Result<Mesh, Message> {
    let mesh = weld::weld(&triangles);
    drop(triangles);
    let pieces = Pieces::of(&mesh)?;
    pieces.check_one_body()?;

    let (count, share) = pieces.strays();
    if count > 0 {
        let what = if count == 1 { "piece" } else { "pieces" };
        let text = format!(
            "one body is kept, without {count} stray {what} of {} % of the area",
            brief(100.0 * share)
        );
        report.notes.push(text.into());
    }
    Ok(pieces.largest(&mesh))
}

fn tolerance(given: Option<Tolerance>, size: f64) -> Result<f64, Message> {
    let tolerance = given.map_or(size::tolerance(size), Tolerance::get);
    let finest = FINEST_TOLERANCE * size;
    if tolerance < finest {
        let cause = format!(
            "a tolerance of {} would take too many sections",
            brief(tolerance)
        );
        return Err(Message::new(
            cause,
            Remedy::RaiseToleranceTo(1.001 * finest),
        ));
    }
    // A coarser one would blur the ends, and save nothing.
    Ok(tolerance.min(0.01 * size))
}

fn no_section() -> Message {
    Message::new(
        "this is no limb: it has no whole section",
        Remedy::TrimScanOrSlice,
    )
}

/// It has enough digits to take a landmark along.
fn describe_motion(motion: DAffine3) -> String {
    let turn = DQuat::from_mat3(&motion.matrix3);
    let (pivot, angle) = (turn * turn.w.signum()).to_axis_angle();
    let shift = listed(motion.translation, 1e3);
    let degrees = (angle.to_degrees() * 1e3).round() / 1e3;
    if degrees == 0.0 {
        return format!("it is upright, and is moved by {shift}");
    }
    format!(
        "it is turned by {degrees}° about {}, and then moved by {shift}",
        listed(pivot, 1e5)
    )
}

/// A vector as x,y,z, each rounded to a whole number of 1/`scale`.
fn listed(vector: DVec3, scale: f64) -> String {
    let DVec3 { x, y, z } = (vector * scale).round() / scale + 0.0;
    format!("{x},{y},{z}")
}

fn describe_base(base: &Base, bottom: f64, report: &mut Report) {
    let width = brief(base.section.width());
    match base.ending {
        Ending::Tip => {}
        Ending::Flat => {
            let text = format!("its lower end is flat or open, {width} mm across, and gets no tip");
            report.notes.push(text.into());
        }
        Ending::MendedTip => {
            let text = format!(
                "a hole at the tip is closed by a dome {width} mm across and {} mm deep; check \
                 the limb's length",
                brief(base.z - base.point.z)
            );
            report.warnings.push(text.into());
        }
        Ending::Torn => {
            let text = format!(
                "its lower end is open and not level, and the lowest {} mm are left out; scan the \
                 tip too, if it has one",
                brief(base.z - bottom)
            );
            report.warnings.push(text.into());
        }
    }
}

//! A scan made upright, and what is said about it on the way.

use glam::{DAffine3, DMat3};

use super::axis::{self, Up};
use super::body::Pieces;
use super::ends::{End, Kind};
use super::extent::{self, Base};
use super::report::{self, Report};
use super::sections::{Ring, Sectioner};
use super::slicer::Slicer;
use super::survey::Survey;
use super::wall::{Core, Wall};
use super::{align, size, weld};
use crate::diagnostic::{Message, Remedy, brief};
use crate::geometry::mesh::Triangle;
use crate::geometry::{DVec3, Mesh, Node, Path, Tolerance};

/// The finest tolerance, as a fraction of the limb's size. It bounds the count of points.
const FINEST_TOLERANCE: f64 = 5e-5;
/// The coarsest. More would blur the ends, and save few sections.
const COARSEST_TOLERANCE: f64 = 0.01;

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// The millimetres in the mesh's unit.
    pub(crate) unit: Option<f64>,
    pub(crate) up: Option<Up>,
    pub(crate) wall: Option<Wall>,
    pub(crate) tolerance: Option<Tolerance>,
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
        report.alignment(&alignment, other.size);
    }

    /// Closed paths in rising z. The first may be the single point of a tip.
    pub(crate) fn sections(&self, report: &mut Report) -> Result<Vec<Path>, Message> {
        let depth = extent::LEVEL * self.tolerance;
        let slicer = Slicer::with_level_rim(&self.mesh, depth);
        let base = Base::find(&slicer, self.tolerance).ok_or_else(no_section)?;
        let top = extent::top(&slicer, base.z, self.tolerance).ok_or_else(no_section)?;
        let (rings, farthest) = Sectioner::new(&slicer, &base, self.tolerance).rings(top);

        report.motion(self.motion);
        report.base(&base, slicer.bottom);
        report.brim([top, slicer.top], self.tolerance);
        report.gaps(&rings, self.size);
        if self.is_promised && farthest.distance > self.tolerance {
            return Err(Message::new(report::miss(farthest), Remedy::RaiseTolerance));
        }
        let paths: Vec<Path> = rings.iter().map(|ring| self.path(ring)).collect();
        report.sections(&paths, farthest, self.tolerance);
        Ok(paths)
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

    report.strays(&pieces);
    Ok(pieces.largest(mesh))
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
    Ok(tolerance.min(COARSEST_TOLERANCE * size))
}

fn no_section() -> Message {
    Message::new(
        "this is no limb: it has no whole section",
        Remedy::TrimScanOrSlice,
    )
}

//! The part of a rotary proof, from its sections.

use std::path::Path;

use super::COMMAND;
use crate::cli::report::warn;
use crate::cli::{Error, Job, Tolerance};
use crate::diagnostic::{LineError, Message, Remedy};
use crate::geometry::{DVec3, Mesh};
use crate::loft::band::{self, Facet, Vertex};
use crate::proof::{Settings, Solid};
use crate::stream::Record;
use crate::stream::sections::{self, Section};

/// Sections that are curves become chords, within this share of the proof's tolerance.
const CHORD_SHARE: f64 = 0.1;

/// Fails if a part that is to be flat has three paths in a row that climb above z = 0.
pub(super) fn refuse_sections(records: &[Record]) -> Result<(), LineError> {
    for three in records.windows(3) {
        let [low, middle, high] = [0, 1, 2].map(|at| three[at].path.nodes[0].point.z);
        if low < middle && middle < high && high > 0.0 {
            let cause = "these paths look like the sections of a solid, and not like a flat part";
            return Err(three[0].error(0, Message::new(cause, Remedy::ProveAsRotary)));
        }
    }
    Ok(())
}

/// The surface runs straight from each section to the next, as it does for `carve`.
pub(super) fn read(file: &Path, settings: &Settings, job: &Job) -> Result<Solid, Error> {
    let mut input = job.other_input(file.to_owned())?;
    let records = input.rest_unchecked()?;
    let millimetre = settings.units.millimetre();
    let tolerance = Tolerance::new(CHORD_SHARE * settings.tolerance * millimetre);
    let stack = sections::matched_stack(&records, &input.columns(), tolerance)?;
    for warning in &stack.warnings {
        warn(COMMAND, warning);
    }

    let mut mesh = Mesh::default();
    for pair in stack.sections.windows(2) {
        add_band(&mut mesh, &pair[0], &pair[1]);
    }
    for vertex in &mut mesh.vertices {
        *vertex /= millimetre;
    }
    Ok(Solid::new(mesh))
}

/// A quadrilateral becomes a fan round its middle, which is on the twisted surface that it spans.
fn add_band(mesh: &mut Mesh, lower: &Section, upper: &Section) {
    let [first_lower, first_upper] = [lower, upper].map(|section| {
        let first = mesh.vertices.len();
        let points = section.points.iter();
        mesh.vertices
            .extend(points.map(|point| point.extend(section.z)));
        first
    });
    let number = |vertex| match vertex {
        Vertex::Lower(at) => (first_lower + at) as u32,
        Vertex::Upper(at) => (first_upper + at) as u32,
    };
    for facet in band::facets(&lower.sides, &upper.sides) {
        match facet {
            Facet::Triangle(corners) => mesh.faces.push(corners.map(number)),
            Facet::Quadrilateral(corners) => add_fan(mesh, corners.map(number)),
        }
    }
}

fn add_fan(mesh: &mut Mesh, corners: [u32; 4]) {
    let middle = mesh.vertices.len() as u32;
    let points = corners.map(|corner| mesh.vertices[corner as usize]);
    mesh.vertices.push(0.25 * points.iter().sum::<DVec3>());
    for side in 0..4 {
        mesh.faces
            .push([corners[side], corners[(side + 1) % 4], middle]);
    }
}

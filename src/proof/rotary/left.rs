//! What the ball leaves on the surface.
//!
//! At a point of the surface, that is its distance from the nearest place of the ball's centre,
//! less the ball's radius. It is measured at samples spread evenly over every triangle. They keep
//! no step with the tool's passes, so that some fall on the crests of the scallops.

use super::pose::Sweep;
use super::{Ball, Solid};
use crate::geometry::{DVec3, Mesh, MeshIndex, mesh};
use crate::parallel;

/// The samples are this share of the smallest ball's radius apart,
const SPACING: f64 = 0.125;
/// unless that gives more than this many. On a thigh, they are then about 1 mm apart.
const MOST_SAMPLES: f64 = 200_000.0;

/// The plastic number. Multiples of its inverse powers fill a square most evenly.
const PLASTIC: f64 = 1.324_717_957_244_746;

/// The material that stays on the part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Remainder {
    pub(crate) thickest: f64,
    /// Where that is on the surface.
    pub(crate) place: DVec3,
    /// The A word that brings that place under the tool.
    pub(crate) degrees: f64,
    /// The share of the surface that is a radius or more from every ball.
    pub(super) missed_share: f64,
}

/// The material on the surface, as it is cut away.
pub(super) struct Skin {
    samples: Vec<DVec3>,
    /// At each sample. Empty until something is cut.
    thicknesses: Vec<f64>,
    largest_radius: f64,
}

impl Skin {
    pub(super) fn new(surface: &Mesh, least_radius: f64) -> Self {
        Self {
            samples: samples(surface, SPACING * least_radius),
            thicknesses: Vec::new(),
            largest_radius: 0.0,
        }
    }

    pub(super) fn cut(&mut self, sweeps: &[Sweep], ball: Ball) {
        let chords = chords(sweeps, ball.resolution());
        let way = MeshIndex::new(&chords);
        self.thicknesses = parallel::collect(self.samples.len(), |sample| {
            let thickness = way.nearest(self.samples[sample]).distance - ball.radius;
            let before = self.thicknesses.get(sample).unwrap_or(&f64::INFINITY);
            thickness.max(0.0).min(*before)
        });
        self.largest_radius = self.largest_radius.max(ball.radius);
    }

    /// `None` until something is cut.
    pub(super) fn remainder(&self, solid: &Solid) -> Option<Remainder> {
        let all = self.thicknesses.iter().copied();
        let (sample, thickest) = all.clone().enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let missed = all.filter(|&thickness| thickness >= self.largest_radius);
        Some(Remainder {
            thickest,
            place: self.samples[sample],
            degrees: solid.a_word(self.samples[sample]),
            missed_share: missed.count() as f64 / self.samples.len() as f64,
        })
    }
}

/// The way of the ball's centre to within `resolution`, as triangles that are only an edge.
fn chords(sweeps: &[Sweep], resolution: f64) -> Mesh {
    let mut chords = Mesh::default();
    for sweep in sweeps {
        let start = sweep.from.centre();
        if chords.vertices.last() != Some(&start) {
            chords.vertices.push(start);
        }
        let count = (sweep.sag_bound() / resolution).sqrt().ceil().max(1.0) as usize;
        for chord in 1..=count {
            let end = chords.vertices.len() as u32;
            let pose = sweep.at(chord as f64 / count as f64);
            chords.vertices.push(pose.centre());
            chords.faces.push([end - 1, end, end]);
        }
    }
    chords
}

/// Points that each stand for the same area.
fn samples(surface: &Mesh, spacing: f64) -> Vec<DVec3> {
    let area_of = |triangle| mesh::vector_area(triangle).length();
    let area: f64 = surface.triangles().map(area_of).sum();
    let area_of_sample = f64::max(spacing * spacing, area / MOST_SAMPLES);

    let mut samples = Vec::new();
    let mut area_so_far = 0.0;
    for triangle in surface.triangles() {
        area_so_far += area_of(triangle);
        while (samples.len() as f64) * area_of_sample < area_so_far {
            samples.push(point_within(triangle, samples.len()));
        }
    }
    samples
}

/// The point with a number in a sequence that fills a triangle evenly.
fn point_within([a, b, c]: [DVec3; 3], number: usize) -> DVec3 {
    let u = (number as f64 / PLASTIC).fract();
    let v = (number as f64 / (PLASTIC * PLASTIC)).fract();
    // The half of the parallelogram that is outside is folded back in.
    if u + v <= 1.0 {
        a + u * (b - a) + v * (c - a)
    } else {
        a + (1.0 - u) * (b - a) + (1.0 - v) * (c - a)
    }
}

//! The signed distance from one solid's surface to another's, on a grid of angles and heights.
//!
//! A cell's point is where a level ray from the centroid of the first solid's ring last leaves that
//! ring. Its distance is to the nearest point of the other's wall, in any direction, so it is right
//! on a slope too. Each cell costs one search of a [`MeshIndex`]. What is smaller than a cell, or
//! hidden from the ray behind a fold, is missed.

use super::solid::Solid;
use crate::geometry::{MeshIndex, angle};
use crate::parallel;

/// One for each degree, which is about a millimetre on a limb.
const COLUMNS: usize = 360;
const ROWS: usize = 240;

pub(crate) struct DistanceMap {
    /// The lowest and the highest z that the rows cover.
    pub(crate) heights: [f64; 2],
    /// From the lowest, each from 0° to 360°. A distance is positive outside the other solid. There
    /// is none where the ray misses the ring, whose centroid is then outside it.
    pub(crate) rows: Vec<Vec<Option<f64>>>,
}

/// The middle of a cell, and its distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub(crate) degrees: f64,
    pub(crate) z: f64,
    pub(crate) distance: f64,
}

impl DistanceMap {
    /// Both solids reach over all of `heights`.
    pub(crate) fn new(solid: &Solid, other: &Solid, heights: [f64; 2]) -> Self {
        let mesh = other.mesh();
        let index = MeshIndex::new(&mesh);
        let levels = (0..ROWS).map(|row| row_height(heights, row));
        let rows = parallel::map(levels, |z| distances_round(solid, other, &index, z));
        Self { heights, rows }
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = Sample> {
        self.rows.iter().enumerate().flat_map(|(row, cells)| {
            let z = row_height(self.heights, row);
            cells.iter().enumerate().filter_map(move |(column, &cell)| {
                Some(Sample {
                    degrees: column_degrees(column),
                    z,
                    distance: cell?,
                })
            })
        })
    }
}

fn row_height([low, high]: [f64; 2], row: usize) -> f64 {
    low + (high - low) * (row as f64 + 0.5) / ROWS as f64
}

fn column_degrees(column: usize) -> f64 {
    360.0 * (column as f64 + 0.5) / COLUMNS as f64
}

/// One row. `index` is that of the other's mesh.
fn distances_round(solid: &Solid, other: &Solid, index: &MeshIndex, z: f64) -> Vec<Option<f64>> {
    let ring = solid.ring_at(z);
    let other_ring = other.ring_at(z);
    let centre = ring.centroid();

    let mut distances = Vec::with_capacity(COLUMNS);
    for column in 0..COLUMNS {
        let direction = angle::direction(column_degrees(column));
        let radius = ring.crossings(centre, direction).reduce(f64::max);
        distances.push(radius.map(|radius| {
            let point = centre + radius * direction;
            let distance = index.nearest(point.extend(z)).distance;
            if other_ring.contains(point) {
                -distance
            } else {
                distance
            }
        }));
    }
    distances
}

//! Rings of the offset surface, with one count of evenly spaced points.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::field::{Cut, Field};
use crate::rectify::ring;

/// The grid has a cell each way for this many points of a ring, so that an outline on it has more
/// points than the ring.
const POINTS_PER_CELL: usize = 3;
const CELL_COUNTS: [usize; 2] = [64, 512];

pub(super) struct Slicer<'a> {
    pub(super) field: &'a Field<'a>,
    /// It may be raised. The grid then stays as it is, and no outline is traced again.
    pub(super) points_around: usize,
    /// The cells along each side of the grid.
    cells: usize,
    /// The outlines so far, by the bits of their heights.
    traced: Mutex<BTreeMap<u64, Cut>>,
}

impl<'a> Slicer<'a> {
    pub(super) fn new(field: &'a Field, points_around: usize) -> Self {
        Self {
            field,
            points_around,
            cells: (points_around / POINTS_PER_CELL).clamp(CELL_COUNTS[0], CELL_COUNTS[1]),
            traced: Mutex::default(),
        }
    }

    pub(super) fn cut(&self, z: f64) -> Cut {
        let traced = || self.traced.lock().unwrap_or_else(PoisonError::into_inner);
        let known = traced().get(&z.to_bits()).cloned();
        let cut = known.unwrap_or_else(|| {
            let cut = self.field.traced(z, self.cells);
            traced().insert(z.to_bits(), cut.clone());
            cut
        });
        match cut {
            Cut::Ring(outline) => Cut::Ring(ring::evenly_spaced(&outline, self.points_around)),
            other => other,
        }
    }
}

//! The part of a carving.

use crate::geometry::{DVec3, Mesh, angle};

/// Lengths are in millimetres.
pub(crate) struct Solid {
    /// Its sides. The ends are open, as a tool that points at the axis must pass their rims.
    pub(super) mesh: Mesh,
    /// How far it gets from the axis.
    pub(super) greatest_radius: f64,
    /// 1 if A is the polar angle, and −1 if it is reversed.
    pub(super) sense_of_a: f64,
}

impl Solid {
    pub(crate) fn new(mesh: Mesh) -> Self {
        let radii = mesh
            .vertices
            .iter()
            .map(|vertex| vertex.truncate().length());
        Self {
            greatest_radius: radii.fold(0.0, f64::max),
            mesh,
            sense_of_a: 1.0,
        }
    }

    /// The angle of A, from 0 to 360, that brings a point under the tool.
    pub(super) fn a_word(&self, point: DVec3) -> f64 {
        (self.sense_of_a * angle::degrees(point.truncate())).rem_euclid(360.0)
    }

    pub(crate) fn with_a_reversed(self) -> Self {
        Self {
            sense_of_a: -1.0,
            ..self
        }
    }
}

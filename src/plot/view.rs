//! The directions that a picture can be seen from.

use crate::geometry::DVec3;

/// The direction that a picture is seen from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// x to the right and y up.
    #[default]
    Xy,
    /// x to the right and z up.
    Xz,
    /// y to the right and z up.
    Yz,
    /// From +x, −y and +z alike, with z up.
    Iso,
}

impl View {
    /// The indices of the coordinates that go right and up, in a flat view.
    pub(super) fn plane(self) -> Option<[usize; 2]> {
        match self {
            Self::Xy => Some([0, 1]),
            Self::Xz => Some([0, 2]),
            Self::Yz => Some([1, 2]),
            Self::Iso => None,
        }
    }

    /// The unit vector from the drawing to the eye.
    pub(super) fn to_eye(self) -> DVec3 {
        let [right, up] = self.right_and_up();
        right.cross(up)
    }

    /// The unit vectors that go right and up.
    pub(super) fn right_and_up(self) -> [DVec3; 2] {
        match self.plane() {
            Some(plane) => plane.map(|axis| DVec3::AXES[axis]),
            None => [DVec3::new(1.0, 1.0, 0.0), DVec3::new(-1.0, 1.0, 2.0)].map(DVec3::normalize),
        }
    }
}

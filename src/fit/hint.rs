//! What the user has said about a point, for a fit to heed.

use crate::geometry::DVec2;

/// A direction that the user has fixed, as a unit vector.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Direction {
    /// The direction of travel.
    Heading(DVec2),
    /// A line, to be followed whichever way the points run.
    Axis(DVec2),
}

impl Direction {
    /// The direction of travel at an end of `chord`.
    pub(crate) fn along(self, chord: DVec2) -> DVec2 {
        match self {
            Self::Axis(axis) if axis.dot(chord) < 0.0 => -axis,
            Self::Heading(vector) | Self::Axis(vector) => vector,
        }
    }
}

/// What the user has said about a point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hint {
    pub(crate) corner: Option<bool>,
    pub(crate) arrive: Option<Direction>,
    pub(crate) leave: Option<Direction>,
}

impl Hint {
    pub(super) fn is_empty(&self) -> bool {
        self.corner.is_none() && self.arrive.or(self.leave).is_none()
    }

    /// The hint for a point that is given twice: the curve arrives at the first and leaves from the second.
    pub(super) fn merged(self, repeat: Self) -> Self {
        Self {
            corner: self.corner.max(repeat.corner),
            arrive: self.arrive.or(repeat.arrive),
            leave: repeat.leave.or(self.leave),
        }
    }
}

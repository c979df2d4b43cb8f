//! The axes of a machine.

/// The letters of all axes. An array with an item for each axis is in this order.
pub(crate) const AXIS_LETTERS: [char; AXIS_COUNT] = ['X', 'Y', 'Z', 'A', 'B', 'C', 'U', 'V', 'W'];
pub(crate) const AXIS_COUNT: usize = 9;

/// The first four, which have a travel and are in reports.
pub(crate) const AXES: [char; 4] = ['X', 'Y', 'Z', 'A'];

pub(crate) const X: usize = 0;
pub(crate) const Y: usize = 1;
pub(crate) const Z: usize = 2;
pub(crate) const A: usize = 3;

/// A coordinate for each axis that has one, in millimetres or degrees.
pub(crate) type Coordinates = [Option<f64>; AXIS_COUNT];

/// The least and the greatest coordinate of each of [`AXES`] that is moved.
pub(super) type Extents = [Option<[f64; 2]>; 4];

/// A, B and C are in degrees whatever the unit of length.
pub(crate) fn is_rotary(axis: usize) -> bool {
    (A..A + 3).contains(&axis)
}

/// The plane of arcs and of drilling cycles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Plane {
    /// G17.
    Xy,
    /// G18.
    Zx,
    /// G19.
    Yz,
}

impl Plane {
    /// G3 turns from the first towards the second.
    pub(crate) fn axes(self) -> [usize; 2] {
        match self {
            Self::Xy => [X, Y],
            Self::Zx => [Z, X],
            Self::Yz => [Y, Z],
        }
    }

    pub(crate) fn normal(self) -> usize {
        match self {
            Self::Xy => Z,
            Self::Zx => Y,
            Self::Yz => X,
        }
    }
}

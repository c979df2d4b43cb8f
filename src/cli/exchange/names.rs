//! What the user calls formats, directions and the columns of drawings.

use crate::formats::{Direction, Format, Sheet};

/// The column that holds the layer of a drawing.
pub(in crate::cli) const LAYER_COLUMN: &str = "layer";

/// The column that holds the colour of a drawing's path.
pub(super) const COLOUR_COLUMN: &str = "color";

impl Sheet {
    /// Each choice's name on the command line.
    pub const NAMES: &[(&str, Self)] = &[("keep", Self::Keep), ("drop", Self::Drop)];
}

impl Format {
    /// The name on the command line of each format that can be read.
    pub const NAMES: &[(&str, Self)] = &[
        ("airfoil", Self::Airfoil),
        ("dxf", Self::Dxf),
        ("svg", Self::Svg),
        ("stl", Self::Stl),
        ("obj", Self::Obj),
        ("ply", Self::Ply),
        ("aop", Self::Aop),
        ("tones", Self::Tones),
        ("gcode", Self::Gcode),
    ];

    pub(super) fn name(self) -> &'static str {
        if self == Self::Step {
            return "step";
        }
        let entry = Self::NAMES.iter().find(|(_, format)| *format == self);
        entry.map_or("", |(name, _)| name)
    }
}

impl Direction {
    /// Each direction's name on the command line.
    pub const NAMES: &[(&str, Self)] = &[("cw", Self::Clockwise), ("ccw", Self::CounterClockwise)];
}

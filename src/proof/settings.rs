//! What a program is held to.

use std::collections::BTreeMap;

use super::cover::Edges;
use super::heights::Side;
use super::rotary::Solid;
use crate::diagnostic::brief;
use crate::gcode::read::Travel;
use crate::gcode::time::Dynamics;
use crate::gcode::{Dialect, Units};
use crate::geometry::DVec2;

/// Lengths are in millimetres.
#[derive(Default)]
pub(crate) struct Settings {
    /// Those of the part's paths, of messages, and of a program that states none.
    pub(crate) units: Units,
    /// Whether lengths were given with no unit, and have been taken for millimetres.
    pub(crate) are_units_assumed: bool,
    /// Without one, an arc is a fault only if every controller would refuse it.
    pub(crate) dialect: Option<Dialect>,
    pub(crate) travel: Travel,
    pub(crate) dynamics: Dynamics,
    /// The beam cuts whenever it is on, at any z.
    pub(crate) is_laser: bool,
    /// The z of the stock's top.
    pub(crate) top: f64,
    pub(crate) edges: Option<Edges>,
    /// By the tools' numbers. That of `None` is for any other tool.
    pub(crate) radii: BTreeMap<Option<u32>, f64>,
    /// These may cut the part, as an engraver does.
    pub(crate) skipped_tools: Vec<u32>,
    pub(crate) tolerance: f64,
    pub(crate) side: Side,
    /// Whether inside corners may have dogbones or T-bones.
    pub(crate) allows_reliefs: bool,
    /// How far below the top an outline must be cut. Otherwise any depth will do.
    pub(crate) depth: Option<f64>,
    /// The longest stretch of an outline that may be left, or the most that may be left on a solid.
    pub(crate) longest_uncut: Option<f64>,
    /// The part, if the program is a carving on a rotary axis.
    pub(crate) solid: Option<Solid>,
}

impl Settings {
    pub(super) fn radius_of(&self, tool: Option<u32>) -> Option<f64> {
        self.radii.get(&tool).or(self.radii.get(&None)).copied()
    }

    /// A length as a message gives it.
    pub(crate) fn length(&self, millimetres: f64) -> String {
        let unit = match self.units {
            Units::Millimetres => "mm",
            Units::Inches => "in",
        };
        format!("{} {unit}", brief(millimetres * self.units.millimetre()))
    }

    /// A coordinate as a message gives it. Adding zero turns −0 into 0.
    pub(super) fn coordinate(&self, millimetres: f64) -> f64 {
        (millimetres * self.units.millimetre() * 1e3).round() / 1e3 + 0.0
    }

    pub(super) fn place(&self, point: DVec2) -> String {
        format!(
            "X{} Y{}",
            self.coordinate(point.x),
            self.coordinate(point.y)
        )
    }
}

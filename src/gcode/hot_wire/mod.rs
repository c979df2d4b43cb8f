//! Programs for a four-axis foam cutter, whose wire runs between two towers.
//!
//! The stream's z is the place along the wire. Both ends of the wire go round their sections in
//! step, by the matching that `loft` uses, so the foam gets the surface that `loft` would give.
//! [`beside`] keeps the wire off the sections by half its kerf. Each of its positions is then
//! projected to the towers. Every axis moves evenly, so the wire does too, at any z.
//!
//! Feeds are in inverse time (G93), since controllers differ in how they spread an F over four
//! axes.

mod beside;
mod program;
mod route;

pub(crate) use program::WireProgram;

use crate::geometry::DVec2;

/// Where the wire is at two places along it.
type Wire = [DVec2; 2];

/// The machine, and its cut.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HotWire {
    /// The z at which each tower holds the wire.
    pub(crate) towers: [f64; 2],
    /// The letters of the first tower's x and y, and of the second's.
    pub(crate) axes: [char; 4],
    /// The width of the cut at the faster section.
    pub(crate) kerf: f64,
    /// The speed at that section.
    pub(crate) feed: f64,
    /// How far behind the hinder trailing edge the wire starts and ends.
    pub(crate) lead: f64,
}

/// The point at `z` of a wire that is given at two `heights`.
fn along(wire: Wire, heights: [f64; 2], z: f64) -> DVec2 {
    wire[0].lerp(wire[1], (z - heights[0]) / (heights[1] - heights[0]))
}

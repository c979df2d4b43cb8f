//! G-code for a mill, a router, a laser, a rotary carver or a [`hot_wire`].
//!
//! A job is some [`Contour`]s and the [`Machining`] settings. It is planned and checked whole, and
//! only then written, so an error never leaves half a program.
//!
//! | Step | Three axes | Rotary |
//! |---|---|---|
//! | Choose the digits, and share out the tolerance | [`precision`] | [`precision`] |
//! | Plan and check the job | [`program`], [`passes`], [`cuts`], [`tabs`], [`lead`] | [`rotary`] |
//! | Order the cuts | [`order`], [`least_travel`], [`tour`] | |
//! | Turn curves into what a machine can follow | [`toolpath`] | [`spiral`] |
//! | Make the moves | [`cutter`], [`ramp`], [`moves`], [`drill`] | [`rotary`] |
//! | Spell them in a dialect | [`blocks`], [`spelling`], [`custom`], [`tool_change`] | The same |
//!
//! [`read`] goes the other way, from G-code to motion, and [`time`] says how long that takes.
//! [`join`] makes one program of several.

mod blocks;
mod contour;
mod custom;
mod cuts;
mod cutter;
mod dialect;
mod drill;
pub(crate) mod ending;
mod error;
mod hot_wire;
pub(crate) mod join;
mod lead;
mod least_travel;
mod machining;
mod moves;
mod order;
mod passes;
mod precision;
mod program;
mod ramp;
pub(crate) mod read;
mod rotary;
mod spelling;
mod spiral;
mod tabs;
pub(crate) mod time;
mod tool_change;
mod toolpath;
mod tour;
mod units;

pub use dialect::Dialect;
pub use machining::{CutOrder, Machining, Milling, TabsOn};
pub use units::Units;

pub(crate) use contour::Contour;
pub(crate) use custom::CustomLines;
pub(crate) use error::{PostError, PostWarnings};
pub(crate) use hot_wire::{HotWire, WireProgram};
pub(crate) use machining::{DWELLS, RATES, TOOLS};
pub(crate) use program::Program;
pub(crate) use rotary::{Carver, RotaryProgram};

//! Other programs' files, in and out. docs/formats.md says what is taken from each.
//!
//! A reader turns a [`Document`] into [`Figure`]s. A writer turns the stream's records into bytes,
//! all in memory, so that an error leaves no part of a file.

// One module a format.
pub(crate) mod airfoil;
pub(crate) mod aop;
pub(crate) mod dxf;
pub(crate) mod gcode;
mod obj;
mod ply;
pub(crate) mod step;
pub(crate) mod stl;
pub(crate) mod svg;
pub(crate) mod tones;

// What the formats share.
mod chain;
mod colour;
mod detect;
mod direction;
mod document;
mod drawing;
mod figure;
mod hermite;
pub(crate) mod mesh;
mod pen;
mod polygon;
mod unit;
mod wording;

pub(crate) use colour::Colour;
pub use detect::Format;
pub use direction::Direction;
pub(crate) use document::Document;
pub(crate) use drawing::DrawingOptions;
pub use drawing::Sheet;
pub(crate) use figure::Figure;
pub use unit::Unit;
use wording::counted;

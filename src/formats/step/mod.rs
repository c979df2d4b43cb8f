//! STEP files for CAD programs: the text of ISO 10303-21, with the entities of AP214.
//!
//! A file is one part, whose shape is either [`curves`] or the [`faces`] of a surface.

mod curves;
mod faces;
mod file;
mod syntax;

pub(crate) use curves::write_curves;
pub(crate) use faces::write_surface;

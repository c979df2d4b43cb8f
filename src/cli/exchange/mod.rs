//! The commands that take other programs' files in and out.

mod export;
mod import;
mod list;
mod mesh;
mod names;
mod options;
mod records;
mod surface;

pub(super) use names::LAYER_COLUMN;

pub use export::CurveExport;
pub use import::CurveImport;

pub use crate::formats::{Direction, Format, Sheet, Unit};
pub use crate::scan::{Up, Wall};

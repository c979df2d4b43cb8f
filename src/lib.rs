//! The library under the fairline filters, which turn measured points into fair curves, tool paths
//! and G-code.
//!
//! The product is the commands. Only what they need is public, all of it in [`cli`].
//! docs/architecture.md is the map of the modules.

mod arc_fit;
mod boolean;
mod carve;
pub mod cli;
mod cluster;
mod compare;
mod diagnostic;
mod fit;
mod formats;
mod gcode;
mod geometry;
mod interp;
mod loft;
mod offset;
mod order;
mod parallel;
mod pattern;
mod plot;
mod pocket;
mod progress;
mod proof;
mod rectify;
mod scan;
mod scatter;
mod send;
mod smooth;
mod stream;
mod xform;
mod xml;

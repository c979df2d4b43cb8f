//! From the mesh of a limb, as a scanner leaves it, to upright sections.
//!
//! [`Limb::stand`] makes the mesh upright:
//!
//! 1. [`weld`] joins the triangles, [`body`] keeps one piece, and [`size`] settles the unit.
//! 2. [`wall`] takes one surface of a socket.
//! 3. [`axis`] finds the way up, from the [`ends`] and a [`survey`] of sections. The survey also
//!    tells what is no limb.
//!
//! [`Limb::align_to`] may then move it onto another, and [`Limb::sections`] cuts it between the
//! heights that [`extent`] finds. All cuts come from the [`slicer`], which has [`bridge`] close
//! their gaps. Nothing but [`wall`] trusts the way round that a face is given.

mod align;
mod axis;
mod band;
mod body;
pub(crate) mod bridge;
mod ends;
#[cfg(test)]
mod examples;
mod extent;
mod limb;
mod moments;
mod outline;
mod report;
mod sections;
mod size;
mod slicer;
mod survey;
mod tip;
mod wall;
mod weld;

pub use axis::Up;
pub(crate) use limb::{Limb, Settings};
pub(crate) use report::Report;
pub use wall::Wall;

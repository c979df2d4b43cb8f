//! Pictures as SVG, first of all that of some paths.
//!
//! From the top, the page holds a [`heading`], a [`panel`] with the [`curves`] at true aspect and
//! their curvature [`comb`], the [`graph`] of curvature against length of Fowler and Wilson (1963),
//! and some footnotes. The file's size is bounded by the picture's area, not by the number of
//! points: see [`ink`].
//!
//! A [`program`] and a [`map`] each have a page of their own, made of the same parts.

mod axes;
mod canvas;
mod colour_scale;
mod comb;
mod curvature;
mod curves;
mod footer;
mod graph;
mod heading;
mod ink;
mod map;
mod mark;
mod panel;
mod picture;
pub(crate) mod program;
mod series;
mod style;
mod thinning;
mod ticks;
mod view;

pub use program::Colouring;
pub use view::View;

pub(crate) use map::{MapPicture, Subject};
pub(crate) use mark::Mark;
pub(crate) use picture::Picture;
pub(crate) use series::Series;

//! How one solid differs from another: a limb before and after.
//!
//! A [`Solid`] is a stack of sections, joined by flat triangles as in its STL file. It can be
//! measured at any height, so two need not have the same sections. A [`DistanceMap`] holds the
//! signed distance from one's surface to the other's, by angle and height.

mod map;
mod ring;
mod solid;

pub(crate) use map::{DistanceMap, Sample};
pub(crate) use solid::{Measures, Solid};

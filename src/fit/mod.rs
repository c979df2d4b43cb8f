//! Curves through points, one module a method.
//!
//! Every fit goes the same way. [`Knots`] picks the points of a path that the curve is to pass
//! through, and splits them into independent stretches at corners and fixed directions. The method
//! then takes the polyline through the knots, and gives each of its spans a shape. [`overshoot`]
//! looks for spans of the result that the user should be warned of.
//!
//! The methods add 0.0 to each handle. That turns −0 into 0, so that no "-0" is printed.

pub(crate) mod akima;
pub(crate) mod bezier_c2;
pub(crate) mod cubic;
pub(crate) mod disorder;
mod hint;
mod knots;
pub(crate) mod overshoot;
mod tridiagonal;
pub(crate) mod wilson_fowler;

pub(crate) use hint::{Direction, Hint};
pub(crate) use knots::{DEFAULT_CORNER, Knots, Space};

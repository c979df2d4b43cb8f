//! Curves through points, one module a method.

mod knots;
mod tridiagonal;
pub(crate) mod wilson_fowler;

pub(crate) use knots::{DEFAULT_CORNER, Direction, Hint, Knots};

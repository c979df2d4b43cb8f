//! The check of a whole program before any of it is sent.
//!
//! The [`checker`] reads the text, before a port is opened: each [`line`], its [`comments`], the
//! program's [`ending`], its travel, and what it [`needs`] of a controller. Once the controller has
//! told of itself, [`fit`] follows the program again as that [`machine`] will, from where the tool
//! stands, within its [`soft_limits`] and in its [`laser`] mode.

mod checker;
mod comments;
mod ending;
mod fit;
mod laser;
mod line;
mod machine;
mod needs;
mod recorder;
mod soft_limits;
mod start;
#[cfg(test)]
mod tests;
mod warnings;

pub(crate) use checker::{Checked, Checker};
pub(crate) use ending::Completeness;
pub(crate) use fit::fit;

//! Proving a program before it cuts, whoever wrote it.
//!
//! A [`Checker`] is given the program's lines, and gives an [`Outcome`].
//! All lengths are in millimetres.
//!
//! | Question | Modules |
//! |---|---|
//! | What does each line do, and would the controller take it? | [`checker`], [`tools`] |
//! | Where does the tool go? | [`stroke`], [`cutting`], [`exposure`] |
//! | Does a rapid meet stock? | [`stock`], [`cover`] |
//! | Does the tool gouge the part? | [`clearance`], [`part`], [`heights`], [`reliefs`] |
//! | What of the part is not cut? | [`uncut`], [`floors`] |
//! | The same, on a rotary axis? | [`rotary`] |
//! | The same, for a hot wire? | [`wire`] |
//! | How far apart are two lines or arcs? | [`track`], [`tree`] |

mod checker;
mod clearance;
mod cover;
mod cutting;
mod exposure;
mod findings;
mod floors;
mod heights;
mod part;
mod reliefs;
mod rotary;
mod settings;
mod stock;
mod stroke;
mod tools;
mod track;
mod tree;
mod uncut;
mod wire;

pub(crate) use checker::{Checker, Outcome};
pub(crate) use findings::Group;
pub(crate) use heights::Side;
pub(crate) use part::Part;
pub(crate) use rotary::Solid;
pub(crate) use settings::Settings;
pub(crate) use tools::Tool;
pub(crate) use wire::WireChecker;

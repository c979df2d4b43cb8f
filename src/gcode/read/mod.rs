//! Reading G-code, whoever wrote it.
//!
//! The [`Interpreter`] takes a program line by line, and gives each line's [`Action`]s and the
//! [`State`] after it, or says why the line is [`Unfollowed`]. It shares no geometry with the
//! modules that write G-code, so that it is a real check of them.
//!
//! | Step | Modules |
//! |---|---|
//! | Find a program and its lines | [`guess`], [`lines`] |
//! | Split a line into words | [`comments`], [`words`], [`block`], [`codes`] |
//! | Obey them | [`interpreter`], [`modes`], [`switches`], [`origins`], [`motion`], [`cycles`] |
//! | What is remembered | [`state`], [`offsets`] |
//! | What comes out | [`moves`], [`arc`], [`unfollowed`] |
//! | Sum it up | [`survey`], [`travel`], [`trace`] |
//! | The same for a foam cutter | [`wire`] |

mod arc;
mod axes;
mod block;
mod codes;
mod comments;
mod cycles;
mod guess;
mod interpreter;
mod lines;
mod modes;
mod motion;
mod moves;
mod offsets;
mod origins;
mod state;
mod survey;
mod switches;
#[cfg(test)]
mod tests;
mod trace;
mod travel;
mod unfollowed;
mod wire;
mod words;

pub(crate) use super::tool_change::named_tool;
pub(crate) use arc::{Arc, ArcFault, Direction};
pub(crate) use axes::{A, AXES, AXIS_COUNT, AXIS_LETTERS, Coordinates, Plane, X, Y, Z, is_rotary};
pub(crate) use comments::{split_line, without_comments};
pub(crate) use guess::{guess_dialect, looks_like_program};
pub(crate) use interpreter::Interpreter;
pub(crate) use lines::{LinesError, ProgramLines};
pub(crate) use moves::{Action, Move, Rate, Route, xyz};
pub(crate) use offsets::WorkSystem;
pub(crate) use state::{
    Coolant, DistanceMode, FeedMode, Motion, Retract, Spindle, State, ToolLength,
};
pub(crate) use survey::Survey;
pub use trace::trace_program;
pub(crate) use travel::{Limit, Travel};
pub(crate) use unfollowed::Unfollowed;
pub(crate) use wire::{Towers, Wire, WireReader, wire_at};
pub(crate) use words::{Word, Words};

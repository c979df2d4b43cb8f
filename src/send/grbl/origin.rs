//! Putting back what a reset clears: the work system, G92, the tool length, the modes that say what
//! a coordinate means, and the speed that the spindle is set to.
//!
//! The offsets go back to what they were at the reset, since the program may have measured them.
//! The modes go back to what they were before the job, since a program that is run again or resumed
//! sets its own from there. No line that is sent here moves the machine.

use super::learn::learn_origin;
use super::session::Session;
use super::status::State;
use crate::send::controller::{Controller, Offsets};
use crate::send::error::SendError;
use crate::send::spool::Block;

const AXES: &str = "XYZABCUVW";
/// The plane, the units and the distance mode.
const MODE_GROUPS: [&[&str]; 3] = [&["G17", "G18", "G19"], &["G20", "G21"], &["G90", "G91"]];
/// What a reset leaves, unless the controller says otherwise.
const MODES_AFTER_RESET: &str = "G54 G17 G21 G90";
/// In millimetres. Two roundings to the ten-thousandth of an inch can differ by this.
pub(super) const ROUNDING: f64 = 0.006;

/// Call it after a reset. If anything stays lost, it gives the words that say so.
///
/// A machine that is locked by an alarm takes no G-code, and is left locked.
pub(super) fn restore(session: &mut Session) -> Option<String> {
    let wanted = session.controller.clone();
    forget(&mut session.controller);
    // Whatever goes wrong, `session.controller` has only what the controller has confirmed.
    let _ = put_back(session, &wanted);
    let lost = loss(&wanted, &session.controller, session.offsets_may_be_stale)?;
    Some(format!("THE RESET HAS CLEARED {lost}"))
}

/// The same words, for a controller that may have been reset and cannot be asked.
pub(super) fn loss_at_reset(session: &Session) -> Option<String> {
    let mut left = session.controller.clone();
    forget(&mut left);
    let lost = loss(&session.controller, &left, session.offsets_may_be_stale)?;
    Some(format!("A RESET CLEARS {lost}"))
}

fn forget(controller: &mut Controller) {
    controller.offsets = Offsets::default();
    controller.modes = MODES_AFTER_RESET.into();
}

fn put_back(session: &mut Session, wanted: &Controller) -> Result<(), SendError> {
    if !session.await_status()?.takes_questions() {
        return Ok(());
    }
    learn_origin(session)?;
    if session.status.state != State::Idle {
        return Ok(());
    }
    // A program's bare M3 would start the spindle at no speed.
    if let Some(speed) = wanted.spindle_speed() {
        session.send_alone(Block::added(&format!("M5S{speed}")))?;
    }
    if differences(wanted, &session.controller).is_empty() {
        return Ok(());
    }

    let system = wanted.work_system().unwrap_or_default();
    session.send_alone(Block::added(&format!("G21{system}")))?;
    let tool_length = &wanted.offsets.tool_length;
    let words = axis_words(tool_length, &session.controller.offsets.tool_length);
    if !words.is_empty() {
        session.send_alone(Block::added(&format!("G43.1{}", words.concat())))?;
    }
    learn_origin(session)?;
    put_back_g92(session, &wanted.offsets.g92)?;

    let modes: String = modes_of(wanted).collect();
    session.send_alone(Block::added(&modes))?;
    learn_origin(session)
}

/// G92 takes no offset, but the coordinates that the tool is to have where it stands.
fn put_back_g92(session: &mut Session, wanted: &[f64]) -> Result<(), SendError> {
    session.await_status()?;
    let position = session.work_position();
    let mut words = String::new();
    for (axis, (letter, now)) in AXES.chars().zip(position).enumerate() {
        let change = along(wanted, axis) - along(&session.controller.offsets.g92, axis);
        if change.abs() > ROUNDING {
            words += &format!("{letter}{:.4}", now - change);
        }
    }
    if words.is_empty() {
        return Ok(());
    }
    session.send_alone(Block::added(&format!("G92{words}")))
}

fn along(offset: &[f64], axis: usize) -> f64 {
    offset.get(axis).copied().unwrap_or(0.0)
}

/// Words such as `Z3`, for the axes along which an offset is not as it is wanted.
fn axis_words(wanted: &[f64], found: &[f64]) -> Vec<String> {
    let mut words = Vec::new();
    for (axis, letter) in AXES.chars().enumerate() {
        let value = along(wanted, axis);
        if (value - along(found, axis)).abs() > ROUNDING {
            words.push(format!("{letter}{}", (value * 1e4).round() / 1e4));
        }
    }
    words
}

fn modes_of(controller: &Controller) -> impl Iterator<Item = &str> {
    let modes = MODE_GROUPS
        .iter()
        .filter_map(|group| controller.mode(group));
    controller.work_system().into_iter().chain(modes)
}

/// The names of what is wanted and not found.
fn differences(wanted: &Controller, found: &Controller) -> Vec<String> {
    let missing = modes_of(wanted).filter(|&mode| found.mode(&[mode]).is_none());
    let mut names: Vec<String> = missing.map(String::from).collect();

    let g92 = axis_words(&wanted.offsets.g92, &found.offsets.g92);
    if !g92.is_empty() {
        names.push(format!("the G92 offset ({} mm)", g92.join(" ")));
    }
    let length = axis_words(&wanted.offsets.tool_length, &found.offsets.tool_length);
    if !length.is_empty() {
        names.push(format!("the tool length ({} mm)", length.join(" ")));
    }
    names
}

fn loss(wanted: &Controller, found: &Controller, offsets_may_be_stale: bool) -> Option<String> {
    let mut names = differences(wanted, found);
    if offsets_may_be_stale {
        names.push("any offset that the last line set".into());
    }
    if names.is_empty() {
        return None;
    }
    let names = names.join(" and ");
    Some(format!("{names}: set that again before any move"))
}

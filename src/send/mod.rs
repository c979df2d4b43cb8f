//! Sending a program to a controller.
//!
//! The whole program goes through the [`check`] into a [`spool`] before the [`wire`] is opened.
//! Then one of three protocols sends it over a [`link`]: [`grbl`], [`marlin`] or a [`drip`] feed.
//! Each ends either with the job done, or with the machine stopped as far as the protocol can stop
//! it and an [`error`] that says how far that was, and what [`progress`] the job had made.
//!
//! The protocols meet the world only through three traits: the wire, the [`clock`] and the
//! [`operator`]. The tests in src/send/tests replace all three, and run in virtual time.

mod check;
mod clock;
mod controller;
mod drip;
mod error;
mod grbl;
mod link;
mod marlin;
mod operator;
mod progress;
mod resume;
mod settings;
mod spool;
#[cfg(test)]
mod tests;
mod wire;

pub(crate) use check::{Checked, Checker, Completeness, fit};
pub(crate) use controller::Firmware;
pub(crate) use error::ProgramWarning;
pub(crate) use grbl::Report;
pub(crate) use operator::{Activity, Key, Operator, Overrides, Waiting};
pub(crate) use settings::{
    BAUDS, Connection, Endpoint, Framing, LINE_LENGTHS, LineEnd, Protocol, Start, TIMEOUTS,
};

use crate::diagnostic::Message;
use clock::SystemClock;
use error::{ProgramError, SendError};
use link::Link;

/// Connects to a controller, and sends it a checked program. A Grbl can `resume` it at a line.
pub(crate) fn send(
    endpoint: &Endpoint,
    connection: &Connection,
    program: Checked,
    resume: Option<u64>,
    operator: &mut dyn Operator,
) -> Result<(), ProgramError> {
    let mut wire = wire::open(endpoint, connection).map_err(SendError::before_start)?;
    let link = Link::new(wire.as_mut(), &SystemClock, connection.timeout());
    send_over(link, connection, program, resume, operator)
}

fn send_over(
    link: Link,
    connection: &Connection,
    program: Checked,
    resume: Option<u64>,
    operator: &mut dyn Operator,
) -> Result<(), ProgramError> {
    match connection.protocol() {
        Protocol::Grbl => grbl::send(link, connection, program, resume, operator),
        Protocol::Marlin => marlin::send(link, connection, program, operator),
        Protocol::XonXoff | Protocol::RtsCts => drip::send(link, connection, program, operator),
    }
}

/// Asks a Grbl what it is and what it is doing, and changes nothing.
pub(crate) fn status(
    endpoint: &Endpoint,
    connection: &Connection,
    operator: &mut dyn Operator,
) -> Result<Report, Message> {
    let mut wire = wire::open(endpoint, connection).map_err(SendError::without_job)?;
    let link = Link::new(wire.as_mut(), &SystemClock, connection.timeout());
    grbl::status(link, connection.timeout(), operator).map_err(SendError::without_job)
}

/// Stops a Grbl, and clears its alarm.
pub(crate) fn reset(
    endpoint: &Endpoint,
    connection: &Connection,
    operator: &mut dyn Operator,
) -> Result<(), Message> {
    let mut wire = wire::open(endpoint, connection).map_err(SendError::without_job)?;
    let link = Link::new(wire.as_mut(), &SystemClock, connection.timeout());
    grbl::reset(link, connection.timeout(), operator).map_err(SendError::without_job)
}

//! Sending a program to a controller.
//!
//! The whole program goes through the [`check`] into a [`spool`] before the [`wire`] is opened.
//! Then one of three protocols sends it over a [`link`]: [`grbl`], [`marlin`] or a [`drip`] feed.
//! Each ends either with the job done, or with the machine stopped as far as the protocol can stop
//! it and an [`error`] that says how far that was.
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
mod resume;
mod settings;
mod spool;
#[cfg(test)]
mod tests;
mod wire;

pub(crate) use check::{Checked, Checker, Completeness};
pub(crate) use operator::Operator;
pub(crate) use settings::{
    BAUDS, Connection, Endpoint, Framing, LINE_LENGTHS, LineEnd, Protocol, Start, TIMEOUTS,
};

use clock::SystemClock;
use error::{ProgramError, SendError};
use link::Link;
use spool::Blocks;

/// Connects to a controller, and sends it a checked program.
pub(crate) fn send(
    endpoint: &Endpoint,
    connection: &Connection,
    blocks: Blocks,
    operator: &mut dyn Operator,
) -> Result<(), ProgramError> {
    let mut wire = wire::open(endpoint, connection).map_err(SendError::before_start)?;
    let link = Link::new(wire.as_mut(), &SystemClock, connection.timeout());
    send_over(link, connection, blocks, operator)
}

fn send_over(
    link: Link,
    connection: &Connection,
    blocks: Blocks,
    operator: &mut dyn Operator,
) -> Result<(), ProgramError> {
    match connection.protocol() {
        Protocol::Grbl => grbl::send(link, connection, blocks, operator),
        Protocol::Marlin => marlin::send(link, connection, blocks, operator),
        Protocol::XonXoff | Protocol::RtsCts => drip::send(link, connection, blocks, operator),
    }
}

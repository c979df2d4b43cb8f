//! Marlin: one numbered line with a checksum at a time, sent again if it arrives damaged.
//!
//! A job is a [`greet`]ing and then a [`session`] that sends the lines, with a [`stop`] if anything
//! goes wrong.

mod frame;
mod greet;
mod heaters;
mod reply;
mod session;
mod stop;

pub(super) use frame::frame;

use super::check::Checked;
use super::error::{ProgramError, Reached, SendError, Stop};
use super::link::Link;
use super::operator::Operator;
use super::settings::Connection;
use session::Session;

pub(super) fn send(
    mut link: Link,
    connection: &Connection,
    program: Checked,
    operator: &mut dyn Operator,
) -> Result<(), ProgramError> {
    let timeout = connection.timeout();
    greet::greet(&mut link, timeout, operator).map_err(SendError::before_start)?;

    operator.begin(program.totals.seconds);
    let mut blocks = program.blocks;
    let mut session = Session::new(link, timeout, operator);
    let Err(error) = session.stream(&mut blocks) else {
        return Ok(());
    };

    let (machine, heating) = stop::stop(&mut session);
    let line = session.progress.first_open_line();
    Err(error.in_job(&Stop {
        machine,
        aftermath: heating.into_iter().map(String::from).collect(),
        reached: Reached::first_of(line, &mut blocks),
        resume_at: None,
    }))
}

//! Grbl, grblHAL and FluidNC, by the character-counting protocol of Grbl's documents.
//!
//! Lines are sent ahead for as long as the unanswered ones fit in the controller's buffer. A job is
//! a [`greet`]ing, a few questions to [`learn`] the controller, and a [`stream`] of lines. If
//! anything goes wrong there is a [`stop`], after which the [`origin`] is put back. The [`session`]
//! keeps count of the unanswered lines, and acts on each [`reply`].

mod aftermath;
mod commands;
mod dialogue;
mod greet;
mod learn;
mod origin;
mod pause;
mod reply;
mod service;
mod session;
mod status;
mod stop;
mod stream;

pub(crate) use service::Report;
pub(super) use service::{reset, status};

use super::check::{Checked, fit};
use super::error::{MachineState, ProgramError, Reached, SendError, Stop};
use super::link::Link;
use super::operator::Operator;
use super::settings::Connection;
use super::spool::Blocks;
use crate::diagnostic::Remedy;
use commands::{clears_alarm, is_system_command};
use greet::Greeting;
use session::Session;
use status::State;
use stream::Stream;

const AT_ZERO: &str = "the machine is at its zero, as after a restart, so ITS POSITION MAY BE \
                       LOST; stop here, unless you have homed it or set its origin since";

pub(super) fn send(
    link: Link,
    connection: &Connection,
    mut program: Checked,
    resume: Option<u64>,
    operator: &mut dyn Operator,
) -> Result<(), ProgramError> {
    let mut session = connect(link, connection, &mut program, resume, operator)
        .map_err(SendError::before_start)?;
    let mut program = fit(program, connection, Some(&session.controller), resume)?;
    for warning in program.warnings.drain(..) {
        session.operator.warn(warning);
    }

    session.begin_job(program.totals.seconds);
    let mut stream = Stream::new(connection, &session.controller, &program.resume_points);
    let mut questions = Vec::new();
    if resume.is_some() && session.controller.may_have_restarted() {
        questions.push(AT_ZERO.to_owned());
    }
    // A machine that is locked is homed or unlocked by the program, and cannot be held.
    if session.status.state == State::Idle {
        questions.extend(program.question.take());
    }
    let confirmed = pause::confirm(&mut session, questions);
    let Err(error) = confirmed.and_then(|()| stream.run(&mut session, &mut program.blocks)) else {
        return Ok(());
    };

    let machine = stop::stop(&mut session).unwrap_or(MachineState::MayBeMoving);
    session.link.wire.keep_board_running();
    let reached = if stream.is_checking {
        Reached::NothingCut
    } else {
        Reached::first_of(session.current_line(), &mut program.blocks)
    };
    let resume_at = match reached {
        Reached::Unfinished(line) => program.resume_points.at_or_before(line),
        _ => None,
    };
    Err(error.in_job(&Stop {
        machine,
        aftermath: aftermath::settle(&mut session, &stream, machine),
        reached,
        resume_at,
    }))
}

/// Returns once the controller is known, and is ready for this program.
fn connect<'a, 'link>(
    mut link: Link<'link>,
    connection: &Connection,
    program: &mut Checked,
    resume: Option<u64>,
    operator: &'a mut dyn Operator,
) -> Result<Session<'a, 'link>, SendError> {
    let timeout = connection.timeout();
    let mut greeting = Greeting::new(&mut link, operator, timeout);
    greeting.run()?;
    let saw_banner = greeting.saw_banner;
    let status = greeting.status;
    match status.state {
        State::Idle => {}
        State::Alarm if resume.is_none() && starts_by_clearing_alarm(&mut program.blocks)? => {}
        State::Alarm => {
            let cause = "the machine is locked by an alarm";
            return Err(SendError::with_remedy(cause, Remedy::HomeOrReset));
        }
        _ => {
            let cause = format!("the machine is not idle, but in the state {}", status.name);
            return Err(SendError::with_remedy(cause, Remedy::WaitOrReset));
        }
    }

    let mut session = Session::new(link, timeout, operator, status);
    learn::learn(&mut session)?;
    learn::learn_codes(&mut session, program.codes_to_ask())?;

    // Some controllers give a banner on each connection, but those keep their position.
    if resume.is_some() && saw_banner && session.controller.may_have_restarted() {
        session.link.wire.keep_board_running();
        return Err(SendError::new(
            "the controller has just restarted, and has forgotten its position",
            "home the machine or set its origin again, and then resume",
        ));
    }
    Ok(session)
}

/// Whether a program homes or unlocks the machine before its first G-code. It is rewound.
fn starts_by_clearing_alarm(blocks: &mut Blocks) -> Result<bool, SendError> {
    let mut clears = false;
    while let Some(block) = blocks.next()?
        && is_system_command(&block.code)
    {
        clears |= clears_alarm(&block.code);
    }
    blocks.rewind()?;
    Ok(clears)
}

//! Stopping a Grbl.
//!
//! After an error it would run on through its buffers, and a reset while it moves loses the
//! position. So the feed is held first. The reset, which stops the spindle and empties the buffers,
//! comes once the machine is at rest.
//!
//! After a limit alarm, Grbl sleeps for half a second and then throws away any reset that has come.
//! So the reset waits until Grbl asks for it.

use std::time::Duration;

use super::commands::{FEED_HOLD, SOFT_RESET, homes};
use super::reply::{RESET_TO_CONTINUE, Reply, alarm_keeps_position};
use super::session::{Halt, Session};
use super::status::State;
use crate::send::error::{MachineState, SendError};
use crate::send::link::TICK;

/// The longest that a machine is given to slow down.
const LONGEST_BRAKING: Duration = Duration::from_secs(30);
/// The longest wait for a status report, or for the banner after a reset.
const REPLY_TIMEOUT: Duration = Duration::from_secs(3);

/// Gives the state that the machine is left in. Unless it may be moving, it has been reset.
pub(super) fn stop(session: &mut Session) -> Result<MachineState, SendError> {
    session.dialogue.takes_keys = false;
    session.link.write_all(FEED_HOLD)?;
    // Homing ignores a hold.
    let came_to_rest = !session.is_busy_with(homes) && await_rest(session)?;
    let keeps_position = match session.halt {
        None => came_to_rest,
        Some(Halt::Reset) => false,
        Some(alarm) => {
            await_end_of_alarm(session)?;
            alarm == Halt::AlarmAtRest
        }
    };

    session.progress.freeze();
    session.link.write_all(SOFT_RESET)?;
    Ok(match await_banner(session)? {
        Some(MachineState::Stopped) if keeps_position => MachineState::Stopped,
        Some(_) => MachineState::StoppedAbruptly,
        None => MachineState::MayBeMoving,
    })
}

/// Only the banner shows that a reset was obeyed. This tells how it stopped the machine, if it did.
pub(super) fn await_banner(session: &mut Session) -> Result<Option<MachineState>, SendError> {
    let mut machine = MachineState::Stopped;
    let deadline = session.link.listening_time() + REPLY_TIMEOUT;
    while session.link.listening_time() < deadline {
        match Reply::parse(&next_line(session)?) {
            Reply::Alarm(_) => machine = MachineState::StoppedAbruptly,
            Reply::Message(RESET_TO_CONTINUE) => session.link.write_all(SOFT_RESET)?,
            Reply::Banner => {
                session.start_afresh()?;
                return Ok(Some(machine));
            }
            _ => {}
        }
    }
    Ok(None)
}

/// It is empty if none comes soon.
fn next_line(session: &mut Session) -> Result<String, SendError> {
    Ok(session.link.read_line(TICK)?.unwrap_or_default())
}

/// Waits until Grbl asks for a reset, or shows by a report that it is listening.
fn await_end_of_alarm(session: &mut Session) -> Result<(), SendError> {
    let deadline = session.link.listening_time() + REPLY_TIMEOUT;
    while session.link.listening_time() < deadline {
        session.poll_status()?;
        let line = next_line(session)?;
        if let Reply::Message(RESET_TO_CONTINUE) | Reply::Status(_) | Reply::Banner =
            Reply::parse(&line)
        {
            break;
        }
    }
    Ok(())
}

/// Tells whether the machine was seen at rest. A second Ctrl-C ends the wait, and so does an alarm.
fn await_rest(session: &mut Session) -> Result<bool, SendError> {
    let began = session.link.clock.now();
    let mut last_report = session.link.listening_time();
    let mut was_idle = false;
    while session.link.clock.since(began) < LONGEST_BRAKING
        && session.link.listening_time() - last_report < REPLY_TIMEOUT
        && matches!(session.halt, None | Some(Halt::Reset))
        && !session.operator.interrupted()
    {
        session.poll_status()?;
        match Reply::parse(&next_line(session)?) {
            Reply::Ok => session.acknowledge_oldest(),
            Reply::Error(_) => session.unanswered.clear(),
            Reply::Banner => session.note_halt(Halt::Reset),
            Reply::Alarm(code) if alarm_keeps_position(code) => {
                session.note_halt(Halt::AlarmAtRest)
            }
            Reply::Alarm(_) => session.note_halt(Halt::AlarmInMotion),
            Reply::Message(text) => session.show_message(text),
            Reply::Status(report) => {
                session.note_status(report);
                match session.status.state {
                    State::Held | State::DoorOpen | State::Check | State::Sleep => return Ok(true),
                    // It takes two such reports, as the first may be older than the hold.
                    State::Idle | State::ToolChange if was_idle => return Ok(true),
                    // A controller that was restarting has missed the hold.
                    State::Run => session.link.write_all(FEED_HOLD)?,
                    State::Alarm => return Ok(false),
                    _ => {}
                }
                last_report = session.link.listening_time();
                was_idle = matches!(session.status.state, State::Idle | State::ToolChange);
            }
            _ => {}
        }
    }
    Ok(false)
}

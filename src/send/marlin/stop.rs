//! Stopping a Marlin, which has no feed hold.

use super::reply::Reply;
use super::session::{END_WAIT, Session};
use crate::send::error::{MachineState, SendError};
use crate::send::link::TICK;

/// Marlin acts on a bare M410 as soon as that arrives, and drops its moves. M5 stops the spindle,
/// and M107 a laser on the fan's pin.
const STOP_COMMANDS: [&str; 3] = ["M410", "M5", "M107"];

const HEATERS_OFF: &str = "the heaters are off";
const HEATERS_IN_DOUBT: &str = "THE HEATERS MAY STILL BE ON";

/// Gives the state that the machine is left in, and that of its heaters if the job has used any.
pub(super) fn stop(session: &mut Session) -> (MachineState, Option<&'static str>) {
    let refused = send_stop(session).ok().flatten();
    let machine = match &refused {
        None => MachineState::MayBeMoving,
        Some(refused) if refused.iter().any(|command| command == "M5") => {
            MachineState::SpindleMayBeOn
        }
        Some(_) => MachineState::StoppedAbruptly,
    };

    let off_commands = &session.heaters.off_commands;
    let heating = match &refused {
        _ if off_commands.is_empty() => None,
        Some(refused) if !refused.iter().any(|command| off_commands.contains(command)) => {
            Some(HEATERS_OFF)
        }
        _ => Some(HEATERS_IN_DOUBT),
    };
    (machine, heating)
}

/// Gives the commands that Marlin did not take, if it answered them all. A second Ctrl-C ends the
/// wait.
fn send_stop(session: &mut Session) -> Result<Option<Vec<String>>, SendError> {
    let mut commands = Vec::new();
    // While Marlin waits, it would only queue the others.
    if session.is_at_pause || !session.heaters.off_commands.is_empty() {
        commands.push(END_WAIT.trim_end().to_owned());
    }
    commands.extend(STOP_COMMANDS.map(String::from));
    commands.extend(session.heaters.off_commands.iter().cloned());
    // Marlin would keep the override for the next job.
    if session.overrides.feed != 100 {
        commands.push("M220 S100".to_owned());
    }
    // It is answered when the machine is at rest.
    commands.push("M400".to_owned());

    // The first line end finishes any half line.
    let link = &mut session.link;
    link.write_all(format!("\n{}\n", commands.join("\n")))?;

    let began = link.clock.now();
    let mut oks_left = commands.len() + session.oks_due as usize;
    let mut refused = Vec::new();
    while oks_left > 0 {
        if link.clock.since(began) >= session.timeout || session.operator.interrupted() {
            return Ok(None);
        }
        let Some(line) = link.read_line(TICK)? else {
            continue;
        };
        match Reply::parse(&line) {
            Reply::Ok => oks_left -= 1,
            Reply::UnknownCommand(command) => {
                refused.push(command.to_owned());
                // One that noise has changed is known by its turn.
                let turn = commands.len().checked_sub(oks_left);
                refused.extend(turn.map(|turn| commands[turn].clone()));
            }
            _ => {}
        }
    }
    Ok(Some(refused))
}

//! Looking at a Grbl and resetting it, without a program.

use std::time::Duration;

use super::greet::Greeting;
use super::learn::learn;
use super::origin;
use super::session::Session;
use super::status::State;
use super::stop::stop;
use crate::send::controller::Controller;
use crate::send::error::{MachineState, NO_LINE, ProgramWarning, SendError};
use crate::send::link::Link;
use crate::send::operator::Operator;

/// Long enough for an Arduino to start. After a limit alarm, Grbl answers nothing but a reset.
const PATIENCE_BEFORE_RESET: Duration = Duration::from_secs(4);

const POSITION_IN_DOUBT: &str = "the position may be lost; home the machine, or check its origin";
const OFFSETS_IN_DOUBT: &str = "the offsets could not be read first, so G92, the tool length and \
                                the choice of G55 to G59 may be cleared; set them again";

/// A controller that is busy tells only its state and its position.
pub(crate) struct Report {
    pub(crate) state: String,
    /// In millimetres. It is empty if it is not known.
    pub(crate) work_position: Vec<f64>,
    pub(crate) controller: Controller,
}

pub(in crate::send) fn status(
    mut link: Link,
    timeout: Duration,
    operator: &mut dyn Operator,
) -> Result<Report, SendError> {
    let mut greeting = Greeting::new(&mut link, operator, timeout);
    greeting.run()?;
    let status = greeting.status;
    let mut session = Session::new(link, timeout, operator, status);
    if session.status.state.takes_questions() {
        learn(&mut session)?;
    }
    if session.work_position().is_empty() {
        session.await_origin()?;
    }

    let unit = session.controller.report_unit();
    session.controller.position = session.status.machine_position(unit);
    Ok(Report {
        work_position: session.work_position(),
        state: session.status.name,
        controller: session.controller,
    })
}

/// Stops whatever is going on, clears an alarm, and keeps the origin as far as it can be read.
pub(in crate::send) fn reset(
    mut link: Link,
    timeout: Duration,
    operator: &mut dyn Operator,
) -> Result<(), SendError> {
    let mut greeting = Greeting::new(&mut link, operator, timeout.min(PATIENCE_BEFORE_RESET));
    let is_in_step = greeting.run().is_ok();
    let status = greeting.status;
    let mut session = Session::new(link, timeout, operator, status);
    let knows_origin =
        is_in_step && session.status.state.takes_questions() && learn(&mut session).is_ok();

    let machine = stop(&mut session)?;
    if machine == MachineState::MayBeMoving {
        return Err(SendError::timed_out(timeout));
    }
    session.link.wire.keep_board_running();

    let mut warnings = Vec::new();
    if session.await_status()? == State::Alarm {
        session.ask("$X")?;
        warnings.push(format!("an alarm is cleared, and {POSITION_IN_DOUBT}"));
    } else if machine == MachineState::StoppedAbruptly {
        warnings.push(POSITION_IN_DOUBT.to_owned());
    }
    if knows_origin {
        warnings.extend(origin::restore(&mut session));
    } else {
        warnings.push(OFFSETS_IN_DOUBT.to_owned());
    }
    for warning in warnings {
        session.operator.warn(ProgramWarning::new(NO_LINE, warning));
    }

    if session.await_status()? != State::Idle {
        return Err(SendError::new(
            format!("the machine is still in the state {}", session.status.name),
            "release its switches, close its door, or home it with $H",
        ));
    }
    Ok(())
}

//! What the operator must know after a stop, beyond its cause and its line.

use super::origin;
use super::session::Session;
use super::stream::Stream;
use crate::send::error::MachineState;

const OFF_THE_PATH: &str = "the controller had later lines, so THE TOOL MAY HAVE LEFT THE PATH";
const SPINDLE_WAS_ON: &str =
    "the spindle was on before the job: start it again, unless the program does";

/// Puts back what the reset has cleared, and gives the words for all that is not as it should be.
pub(super) fn settle(session: &mut Session, stream: &Stream, machine: MachineState) -> Vec<String> {
    let mut notes = Vec::new();
    if !stream.is_checking && may_have_left_path(session) {
        notes.push(OFF_THE_PATH.to_owned());
    }
    if machine == MachineState::MayBeMoving {
        notes.extend(origin::loss_at_reset(session));
        return notes;
    }

    if session.controller.mode(&["M3", "M4"]).is_some() {
        notes.push(SPINDLE_WAS_ON.to_owned());
    }
    notes.extend(origin::restore(session));

    // Z would be set for a new tool in a system that the job does not use.
    if let Some(chosen) = stream.work_system.map(|code| format!("G{code}"))
        && let Some(now) = session.controller.work_system()
        && chosen != now
    {
        notes.push(format!(
            "the program has chosen {chosen}, and the controller is back in {now}: choose \
             {chosen} before you set an origin for it"
        ));
    }
    notes
}

/// A hold keeps the tool on the path only if it comes to rest before the line that was rejected.
fn may_have_left_path(session: &Session) -> bool {
    let position = session.work_position();
    session.sent_past_error
        && session.controller.runs_on_after_error()
        && !session.progress.is_on_answered_move(&position)
}

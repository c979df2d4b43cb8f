//! The program's pauses and tool changes.
//!
//! The prompt is given only once all motion before the line has ended, and nothing is sent after
//! the line until the operator has gone on.

use super::commands::WAIT_FOR_MOTION;
use super::dialogue::Prompt;
use super::session::Session;
use super::stream::wait_until_idle;
use crate::diagnostic::Message;
use crate::gcode::read::Words;
use crate::send::controller::{Controller, Firmware};
use crate::send::error::SendError;
use crate::send::operator::paused_at;
use crate::send::spool::Block;

/// The time that a spindle is given to reach its speed again, in seconds. Grbl gives it as long
/// after a door has been closed.
const SPIN_UP: f64 = 4.0;

/// What the program has done with the spindle and its tool so far.
#[derive(Default)]
pub(super) struct Tooling {
    /// `M3` or `M4`, while the spindle is on.
    spindle: Option<&'static str>,
    /// The last T word.
    tool: Option<f64>,
}

impl Tooling {
    pub(super) fn follow(&mut self, words: &Words) {
        for command in words.all('M') {
            match command {
                3.0 => self.spindle = Some("M3"),
                4.0 => self.spindle = Some("M4"),
                2.0 | 5.0 | 30.0 => self.spindle = None,
                _ => {}
            }
        }
        self.tool = words.get('T').or(self.tool);
    }
}

/// Who sees to an `M6`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Changer {
    /// The controller has no `M6`, or is set to pass over it.
    Sender,
    /// grblHAL waits for the operator, and may measure the tool.
    Operator,
    /// A changer or a macro, which the sender knows nothing of.
    Controller,
}

impl Changer {
    pub(super) fn of(controller: &Controller) -> Self {
        let has = |name| controller.extensions.iter().any(|it| it.starts_with(name));
        match controller.firmware {
            Firmware::GrblHal if has("ATC") => Self::Controller,
            Firmware::GrblHal if has("TC") => Self::Operator,
            Firmware::OldGrbl | Firmware::Grbl | Firmware::GrblHal => Self::Sender,
            Firmware::FluidNc | Firmware::Unknown => Self::Controller,
        }
    }
}

/// Sends a line that has `M0` or `M1`. `tooling` is as that line leaves it.
pub(super) fn pause(
    session: &mut Session,
    mut block: Block,
    tooling: &Tooling,
    hint_for_new_tool: Message,
) -> Result<(), SendError> {
    let mut reason = paused_at(block.line, block.message.take().as_deref());
    let mut hint = Some(hint_for_new_tool);
    if tooling.spindle.is_some() {
        reason += "; THE SPINDLE IS STILL ON";
        hint = None;
    }
    hold(session, block, Prompt { reason, hint })
}

/// Sends a line that has `M6`. `tooling` is as it was before that line.
pub(super) fn change_tool(
    session: &mut Session,
    mut block: Block,
    tooling: &Tooling,
    hint_for_new_tool: Message,
) -> Result<(), SendError> {
    let words = Words::new(&block.code);
    let tool = words.get('T').or(tooling.tool);
    let request = match tool {
        Some(tool) => format!("change to tool {tool}"),
        None => "change the tool".to_owned(),
    };
    let request = match block.message.take() {
        Some(message) => format!("{request} ({message})"),
        None => request,
    };
    let mut prompt = Prompt {
        reason: paused_at(block.line, Some(&request)),
        hint: None,
    };

    let changer = Changer::of(&session.controller);
    // A line with an expression cannot be taken apart.
    if changer == Changer::Controller || !words.is_fully_parsed() {
        return hold(session, block, prompt);
    }

    session.send_ahead(part_of(&block, "M5"))?;
    let change = match (changer, tool) {
        (Changer::Operator, Some(tool)) => format!("T{tool}M6"),
        (Changer::Operator, None) => "M6".to_owned(),
        _ => {
            prompt.hint = Some(hint_for_new_tool);
            "M0".to_owned()
        }
    };
    hold(session, part_of(&block, &change), prompt)?;

    // The spindle is left as it was found, as grblHAL leaves it.
    if let Some(start) = tooling.spindle
        && !words.has('M', &[3.0, 4.0, 5.0])
    {
        session.send_ahead(part_of(&block, start))?;
        let mut dwell = part_of(&block, &format!("G4P{SPIN_UP}"));
        dwell.seconds = SPIN_UP;
        session.send_ahead(dwell)?;
    }

    // The operator has been asked, so an M0 on the same line has been seen to.
    block.code = without_change(&words);
    if block.code.is_empty() {
        return Ok(());
    }
    session.send_alone(block)
}

/// Holds the machine for each of these reasons in turn, until the operator goes on.
pub(super) fn confirm(session: &mut Session, reasons: Vec<String>) -> Result<(), SendError> {
    for reason in reasons {
        hold(session, Block::added("M0"), Prompt { reason, hint: None })?;
    }
    Ok(())
}

fn hold(session: &mut Session, block: Block, prompt: Prompt) -> Result<(), SendError> {
    session.send_alone(Block::added(WAIT_FOR_MOTION))?;
    session.dialogue.expect_pause(Some(prompt));
    session.send_alone(block)?;
    // grblHAL answers an M6 before the change is made, and Grbl an M0 that a reset has ended.
    wait_until_idle(session)?;
    session.dialogue.expect_pause(None);
    Ok(())
}

/// A line that is sent for the sake of one of the program's.
fn part_of(block: &Block, code: &str) -> Block {
    Block {
        line: block.line,
        ..Block::added(code)
    }
}

fn without_change(words: &Words) -> String {
    let mut code = String::new();
    for word in &words.list {
        if word.letter != 'N' && !word.is('M', &[0.0, 6.0]) {
            code += &format!("{}{}", word.letter, word.value);
        }
    }
    code
}

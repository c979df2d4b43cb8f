//! The errors and warnings of checking and sending a program.
//!
//! An error in mid-job reads "cause; what became of the machine; what to do". The middle part is
//! known only after the sender has tried to stop the machine. So the protocols pass up a
//! [`SendError`], which keeps the other two apart, and make a [`ProgramError`] of it last of all.

use std::fmt::Display;
use std::sync::Arc;
use std::time::Duration;

use super::spool::Blocks;
use crate::diagnostic::{LineError, LineWarning, Message, Place, Remedy};

/// The line number of what has no line in the source: the whole program, or the sender's own code.
pub(super) const NO_LINE: u64 = 0;

/// Why a program may not be sent, or was not sent to its end.
#[derive(Debug)]
pub(crate) struct ProgramError {
    /// The line of the source that is to blame, or [`NO_LINE`].
    pub(super) line: u64,
    pub(super) message: Message,
}

impl ProgramError {
    pub(super) fn new(line: u64, message: impl Into<Message>) -> Self {
        Self {
            line,
            message: message.into(),
        }
    }

    pub(crate) fn locate(self, file: &Arc<str>) -> LineError {
        LineError::new(Place::new(file, self.line), self.message)
    }
}

/// What the user should know about a program that may be sent.
pub(crate) struct ProgramWarning {
    /// A line of the source, or [`NO_LINE`].
    pub(super) line: u64,
    pub(super) message: Message,
}

impl ProgramWarning {
    pub(super) fn new(line: u64, message: impl Into<Message>) -> Self {
        Self {
            line,
            message: message.into(),
        }
    }

    pub(crate) fn locate(&self, file: &Arc<str>) -> LineWarning {
        LineWarning::new(Place::new(file, self.line), self.message.clone())
    }
}

/// Why sending cannot go on.
#[derive(Debug)]
pub(super) struct SendError {
    line: u64,
    /// Its text is the cause alone.
    message: Message,
    /// What to do, where the message has no remedy.
    advice: Option<&'static str>,
}

impl SendError {
    pub(super) fn new(cause: impl Into<String>, advice: &'static str) -> Self {
        Self {
            line: NO_LINE,
            message: Message::from(cause.into()),
            advice: Some(advice),
        }
    }

    pub(super) fn with_remedy(cause: impl Into<String>, remedy: Remedy) -> Self {
        Self {
            line: NO_LINE,
            message: Message::new(cause, remedy),
            advice: None,
        }
    }

    /// Blames a line of the source.
    pub(super) fn at(self, line: u64) -> Self {
        Self { line, ..self }
    }

    pub(super) fn interrupted() -> Self {
        Self::new(
            "interrupted",
            "look at the machine before you start it again",
        )
    }

    pub(super) fn connection_lost(reason: impl Display) -> Self {
        Self::new(
            format!("the connection is lost ({reason})"),
            "check the cable and the power",
        )
    }

    pub(super) fn output_lost(reason: impl Display) -> Self {
        Self::new(
            format!("the controller's answers cannot be passed on ({reason})"),
            "check where the output goes",
        )
    }

    pub(super) fn timed_out(timeout: Duration) -> Self {
        let seconds = timeout.as_secs_f64();
        Self::with_remedy(
            format!("the controller has not answered for {seconds} s"),
            Remedy::CheckConnection,
        )
    }

    pub(super) fn controller_reset() -> Self {
        Self::new(
            "the controller was reset, and lost its lines",
            "check its power and wiring, and find the origin again",
        )
    }

    /// The controller's answers do not match the lines that were sent.
    pub(super) fn out_of_step(cause: impl Into<String>) -> Self {
        Self::new(
            cause,
            "check the cable, and that no other program is sending",
        )
    }

    /// The error to report if the job had not begun.
    pub(super) fn before_start(self) -> ProgramError {
        self.with_outcome("nothing of the program was sent")
    }

    /// The error to report if there was no job.
    pub(super) fn without_job(self) -> Message {
        let mut message = self.message;
        if let Some(advice) = self.advice {
            message.text = format!("{}; {advice}", message.text);
        }
        message
    }

    /// The error to report if the job had begun.
    pub(super) fn in_job(self, stop: &Stop) -> ProgramError {
        let mut error = self.with_outcome(&stop.describe());
        if let Some(line) = stop.resume_at {
            error.message.remedy.get_or_insert(Remedy::ResumeAt(line));
        }
        error
    }

    fn with_outcome(self, outcome: &str) -> ProgramError {
        let mut message = self.message;
        message.text = match self.advice {
            Some(advice) => format!("{}; {outcome}; {advice}", message.text),
            None => format!("{}; {outcome}", message.text),
        };
        ProgramError::new(self.line, message)
    }
}

/// What is known of the machine after the sender has tried to stop it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MachineState {
    Stopped,
    /// It was not seen to slow down first, so it may have lost steps.
    StoppedAbruptly,
    /// It was stopped abruptly, by a Marlin that did not take M5.
    SpindleMayBeOn,
    MayBeMoving,
}

impl MachineState {
    fn describe(self) -> &'static str {
        match self {
            Self::Stopped => "the motion and the spindle are stopped",
            Self::StoppedAbruptly => {
                "the motion and the spindle are stopped, and the position may be lost"
            }
            Self::SpindleMayBeOn => {
                "the motion is stopped, and the position may be lost, but Marlin did not take M5, \
                 so THE SPINDLE MAY STILL BE ON: stop it at the machine"
            }
            Self::MayBeMoving => {
                "THE MACHINE MAY STILL BE MOVING, WITH THE SPINDLE ON: stop it at the machine"
            }
        }
    }
}

/// How far a job got.
#[derive(Clone, Copy)]
pub(super) enum Reached {
    /// Every line before this one is surely finished.
    Unfinished(u64),
    /// Every line is finished.
    End,
    /// The controller only read the lines, in its check mode.
    NothingCut,
    /// The last line that was sent, for a protocol that has no answers.
    Sent(u64),
}

impl Reached {
    /// The `line` that may be unfinished, or else the first of those that have not been read.
    pub(super) fn first_of(line: Option<u64>, unread: &mut Blocks) -> Self {
        match line.or_else(|| unread.next_line_number()) {
            Some(line) => Self::Unfinished(line),
            None => Self::End,
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Unfinished(line) => format!("the first line that may be unfinished is {line}"),
            Self::End => "every line was run".into(),
            Self::NothingCut => "the controller was in its check mode".into(),
            Self::Sent(line) => format!(
                "the last line sent is {line}, which is not the last line cut: the machine runs \
                 behind"
            ),
        }
    }
}

/// How a job that was stopped has left the machine.
pub(super) struct Stop {
    pub(super) machine: MachineState,
    /// What else the operator must know, such as offsets that are lost.
    pub(super) aftermath: Vec<String>,
    pub(super) reached: Reached,
    /// The line that the job can be resumed from, if there is one.
    pub(super) resume_at: Option<u64>,
}

impl Stop {
    fn describe(&self) -> String {
        let mut parts = vec![self.machine.describe().to_owned()];
        parts.extend(self.aftermath.clone());
        parts.push(self.reached.describe());
        parts.join("; ")
    }
}

//! The warnings about lines of a program. Each kind is given once, at the first line that has it.

use crate::diagnostic::{Message, Remedy};
use crate::send::error::ProgramWarning;

/// The lines that have one kind of warning. A program may have millions, so they are not kept.
#[derive(Default)]
pub(super) struct Lines {
    first: Option<u64>,
    count: u64,
}

impl Lines {
    pub(super) fn add(&mut self, line: u64) {
        self.first.get_or_insert(line);
        self.count += 1;
    }

    fn warning(&self, mut message: Message) -> Option<ProgramWarning> {
        if self.count > 1 {
            message.text = format!("on {} lines from here, {}", self.count, message.text);
        }
        Some(ProgramWarning::new(self.first?, message))
    }
}

/// The first line of each kind, if there is one.
#[derive(Default)]
pub(super) struct FirstLines {
    /// They have text after a drip feed's `;`.
    pub(super) dropped_text: Lines,
    /// Its motion cannot be followed, which puts all that comes after it in doubt.
    pub(super) not_followed: Option<u64>,
    /// They move a Marlin with no G word.
    pub(super) no_command: Lines,
    /// They have a length without a decimal point, in a drip feed.
    pub(super) no_decimal_point: Lines,
}

pub(super) fn not_followed(line: u64) -> ProgramWarning {
    let text = "the motion cannot be followed here, so the extents and the time may be wrong; \
                check them by hand";
    ProgramWarning::new(line, text)
}

impl FirstLines {
    pub(super) fn warnings(&self) -> Vec<ProgramWarning> {
        let mut warnings = Vec::new();
        let text = "the text after ; is taken for a comment, and not sent; if it is a block, give \
                    it a line";
        warnings.extend(self.dropped_text.warning(text.into()));

        warnings.extend(self.not_followed.map(not_followed));

        let cause = "a length has no decimal point, so the control may count thousandths";
        let message = Message::new(cause, Remedy::PostForFanuc);
        warnings.extend(self.no_decimal_point.warning(message));

        let text = "a move has no G word, which Marlin takes only if it is built with \
                    GCODE_MOTION_MODES; begin each with G0 or G1";
        warnings.extend(self.no_command.warning(text.into()));
        warnings
    }
}

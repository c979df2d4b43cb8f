//! The comments that are more than notes: those that a controller acts on, which are sent, and
//! those that speak to the operator, which are shown.

use crate::diagnostic::Message;
use crate::gcode::read::Words;
use crate::send::settings::Protocol;

/// The comment that stops a program on grblHAL.
pub(super) const ABORT: &str = "(ABORT,";
/// grblHAL and FluidNC answer the other two with the values of parameters.
const ACTING: [&str; 3] = [ABORT, "(DEBUG,", "(PRINT,"];
/// The most characters of a message that are shown.
const LONGEST_MESSAGE: usize = 400;

/// The texts of a line's comments, in `( )` or after `;`.
fn texts(line: &[u8]) -> Vec<String> {
    let mut texts = Vec::new();
    if !line.iter().any(|byte| b"(;".contains(byte)) {
        return texts;
    }
    let line = String::from_utf8_lossy(line);
    let mut rest = line.as_ref();
    while let Some(start) = rest.find(['(', ';']) {
        let inside = &rest[start + 1..];
        let closed = inside
            .split_once(')')
            .filter(|_| &rest[start..=start] == "(");
        let (text, after) = closed.unwrap_or((inside, ""));
        texts.push(text.trim().to_owned());
        rest = after;
    }
    texts
}

/// What follows a keyword and its comma, in any case.
fn after_keyword<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    let (first, rest) = text.split_once(',')?;
    let is_keyword = first.trim().eq_ignore_ascii_case(keyword);
    is_keyword.then_some(rest.trim())
}

/// A line's first comment that Grbl's family acts on, in at most `room` characters.
///
/// What the controller would take for a real-time command becomes a full stop.
pub(super) fn acting_on_grbl(line: &[u8], room: usize) -> Result<Option<String>, Message> {
    let texts = texts(line);
    let Some((opening, text)) = texts.iter().find_map(|text| split_acting(text)) else {
        return Ok(None);
    };
    let Some(room) = room.checked_sub(opening.len() + ")".len()) else {
        return Err("this line is too long to be sent with its comment; give that a line".into());
    };
    let harmless = text.chars().map(|letter| match letter {
        '?' | '!' | '~' | '(' | ')' | ';' => '.',
        ' '..='~' => letter,
        _ => '.',
    });
    let text: String = harmless.take(room).collect();
    Ok(Some(format!("{opening}{text})")))
}

fn split_acting(text: &str) -> Option<(&'static str, &str)> {
    ACTING.into_iter().find_map(|opening| {
        let keyword = opening.trim_matches(['(', ',']);
        Some((opening, after_keyword(text, keyword)?))
    })
}

/// Whether a Fanuc or a Haas reads the comment of a line: as the text to engrave, the name of a
/// file, or the message of an alarm or a stop.
pub(super) fn acts_in_drip_feed(code: &str, words: &Words) -> bool {
    let calls_file = words.has('M', &[98.0]) || words.has('G', &[65.0]);
    let names_file = words.has('M', &[130.0]) || (calls_file && !code.contains(['P', 'p']));
    let raises_message = code.contains('#') && {
        let packed = code.replace(' ', "");
        packed.contains("#3000=") || packed.contains("#3006=")
    };
    words.has('G', &[47.0]) || names_file || raises_message
}

/// A line of a drip feed with its comments in their places, and in their own case.
pub(super) fn kept_in_place(line: &[u8]) -> Result<String, Message> {
    let mut kept = String::new();
    let mut in_comment = false;
    for &byte in line {
        match byte {
            b';' if !in_comment => break,
            b'\t' => kept.push(' '),
            b'%' | ..b' ' | 0x7F.. => {
                let text = "the control reads this line's comment, and cannot take a % or what is \
                            not ASCII; reword it";
                return Err(text.into());
            }
            _ if in_comment => kept.push(char::from(byte)),
            _ => kept.push(char::from(byte.to_ascii_uppercase())),
        }
        in_comment = byte == b'(' || (in_comment && byte != b')');
    }
    Ok(kept.trim().to_owned())
}

/// Gathers what the program says to the operator, for the next line that is sent.
#[derive(Default)]
pub(super) struct Messages {
    /// The texts of `(MSG,...)`.
    waiting: Option<String>,
    /// The last plain comment. It is the prompt of a pause that has no other.
    note: Option<String>,
}

impl Messages {
    pub(super) fn read(&mut self, protocol: Protocol, line: &[u8]) {
        if protocol.is_drip_feed() {
            return;
        }
        for text in texts(line) {
            match (after_keyword(&text, "MSG"), &self.waiting) {
                (Some(more), Some(first)) => self.waiting = shown(&format!("{first}; {more}")),
                (Some(message), None) => self.waiting = shown(message),
                (None, _) => self.note = shown(&text),
            }
        }
    }

    /// The message of the block that has these `words`.
    pub(super) fn take(&mut self, words: &Words) -> Option<String> {
        let note = self.note.take();
        let prompt = note.filter(|_| words.has('M', &[0.0, 1.0, 6.0]));
        self.waiting.take().or(prompt)
    }
}

/// A text that is safe to show on a terminal, unless it is empty.
fn shown(text: &str) -> Option<String> {
    let cut: String = text.chars().take(LONGEST_MESSAGE).collect();
    (!cut.is_empty()).then(|| cut.replace(char::is_control, " "))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message(lines: &str, code: &str) -> Option<String> {
        let mut messages = Messages::default();
        for line in lines.lines() {
            messages.read(Protocol::Grbl, line.as_bytes());
        }
        messages.take(&Words::new(code))
    }

    #[test]
    fn a_pause_takes_a_plain_comment_only_if_it_has_no_message() {
        assert_eq!(message("(msg, a)\n(MSG,b)\nM0 (c)", "M0").unwrap(), "a; b");
        assert_eq!(message("(a)\nM0 ; b (c)", "M0").unwrap(), "b (c)");
        assert_eq!(message("(fit\x1b[2J é)\nM6", "M6").unwrap(), "fit [2J é");
        assert_eq!(message("G0 X1 (a)", "G0 X1"), None);
    }

    #[test]
    fn a_comment_that_acts_is_kept_without_real_time_commands() {
        let kept = |line: &str, room| acting_on_grbl(line.as_bytes(), room).unwrap();
        assert_eq!(kept("(a)(abort, why? Ä!)", 79).unwrap(), "(ABORT,why. ..)");
        assert_eq!(kept("(PRINT,#1 and more)", 10).unwrap(), "(PRINT,#1)");
        assert_eq!(kept("(note: ABORT, no)", 79), None);
    }

    #[test]
    fn a_text_to_engrave_keeps_its_place_and_its_case() {
        let kept = kept_in_place(b"g47 p0 (Part; 7) x1. ; note").unwrap();
        assert_eq!(kept, "G47 P0 (Part; 7) X1.");
        assert!(kept_in_place(b"G47 P0 (5%)").is_err());
    }
}

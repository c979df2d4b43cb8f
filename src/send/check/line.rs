//! What each controller takes in one line, and the form in which that line is sent.

use crate::diagnostic::{Message, Remedy, quoted};
use crate::gcode::read::{Word, Words, without_comments};
use crate::send::marlin;
use crate::send::settings::{Connection, Protocol};

/// Marlin's M codes that are followed by free text: two pauses and two messages.
const MARLIN_TEXT_CODES: [f64; 4] = [0.0, 1.0, 117.0, 118.0];

/// Checks the code of a line, whose words are `words`, and gives it as it is to be sent.
pub(super) fn prepare(protocol: Protocol, code: String, words: &Words) -> Result<String, Message> {
    match protocol {
        Protocol::Grbl => prepare_for_grbl(code, words),
        Protocol::Marlin => prepare_for_marlin(&code, words),
        Protocol::XonXoff | Protocol::RtsCts => prepare_for_drip(&code),
    }
}

/// The length of a line as it is sent, without its end, if the controller takes that.
pub(super) fn check_length(
    connection: &Connection,
    count: u64,
    code: &str,
) -> Result<usize, Message> {
    let length = match connection.protocol() {
        Protocol::Marlin => marlin::frame(count, code).len(),
        _ => code.len(),
    };
    let most = connection.max_line();
    if length > most {
        let cause = format!(
            "this line is {length} characters long as it is sent, and the controller takes {most}"
        );
        return Err(Message::new(cause, Remedy::ShortenLine));
    }
    Ok(length)
}

fn prepare_for_grbl(code: String, words: &Words) -> Result<String, Message> {
    let reason = "is a real-time command, which Grbl would obey at once";
    forbid(&code, "?!~", reason)?;
    if code.starts_with('$') {
        return Ok(code);
    }

    // grblHAL and FluidNC have parameters, expressions and O words.
    if words.is_fully_parsed() || words.is_macro() {
        Ok(code.replace(' ', ""))
    } else if words.has('M', &MARLIN_TEXT_CODES) {
        Err(Message::new(not_gcode(&code), Remedy::MendOrSendAsMarlin))
    } else {
        Err(not_gcode(&code).into())
    }
}

fn prepare_for_marlin(code: &str, words: &Words) -> Result<String, Message> {
    forbid(code, "*\\", "is a part of Marlin's protocol")?;
    check_marlin_command(words)?;

    // The line gets a number of the sender's own.
    let command = without_line_number(code);
    if command.is_empty() {
        return Err("this line is only a number, which Marlin does not take; take it out".into());
    }
    if words.list.iter().all(|word| word.letter == 'N') {
        return Err(not_gcode(code).into());
    }
    Ok(command.to_owned())
}

fn check_marlin_command(words: &Words) -> Result<(), Message> {
    let mut commands = words.list.iter().filter(|word| is_marlin_command(word));
    let Some(first) = commands.next() else {
        return Ok(());
    };

    if first.is('M', &MARLIN_TEXT_CODES) {
        Ok(())
    } else if commands.next().is_some() {
        let cause = "Marlin obeys only the first command of a line";
        Err(Message::new(cause, Remedy::PostForMarlin))
    } else if first.is('M', &[2.0, 30.0]) {
        let cause = "Marlin has no M2, and its M30 deletes a file";
        Err(Message::new(cause, Remedy::EndAsMarlinDoes))
    } else if first.is('M', &[110.0]) {
        Err("M110 would upset the sender's line numbers; take it out".into())
    } else {
        Ok(())
    }
}

/// G53 does not count, as it is a prefix to the move on its line.
fn is_marlin_command(word: &Word) -> bool {
    matches!(word.letter, 'G' | 'M') && !word.is('G', &[53.0])
}

fn without_line_number(code: &str) -> &str {
    let rest = match code.strip_prefix(['N', 'n']) {
        Some(numbered) => numbered.trim_start_matches(|digit: char| digit.is_ascii_digit()),
        None => code,
    };
    rest.trim_start()
}

fn prepare_for_drip(code: &str) -> Result<String, Message> {
    forbid(code, "%", "would end the program here")?;
    let reason = "is not in the control's character set";
    forbid(code, "!$^_{}|\\\"?'`~", reason)?;
    Ok(code.to_ascii_uppercase())
}

/// Whether any text follows a drip feed's `;`, other than comments in `( )`.
///
/// To a Fanuc a `;` is the end of a block. So G-code there is meant to run, and is an error.
pub(super) fn has_dropped_text(after_semicolon: &[u8]) -> Result<bool, Message> {
    let mut has_text = false;
    for piece in after_semicolon.split(|&byte| byte == b';') {
        match without_comments(piece) {
            Ok(code) if code.is_empty() => {}
            Ok(code) if Words::new(&code).is_fully_parsed() => {
                let error = "the G-code after ; would not be sent; give each block a line, and \
                             put comments in ( )";
                return Err(error.into());
            }
            _ => has_text = true,
        }
    }
    Ok(has_text)
}

/// Fails if the code holds any of the `characters`.
fn forbid(code: &str, characters: &str, reason: &str) -> Result<(), Message> {
    match code.chars().find(|&found| characters.contains(found)) {
        Some(found) => Err(format!("{found} {reason}; take it out, or put it in a comment").into()),
        None => Ok(()),
    }
}

fn not_gcode(code: &str) -> String {
    format!(
        "{} is not G-code, which is letters with a number after each; mend it",
        quoted(code)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prepared(protocol: Protocol, code: &str) -> Result<String, Message> {
        prepare(protocol, code.to_owned(), &Words::new(code))
    }

    #[test]
    fn each_protocol_has_its_own_form_of_a_line() {
        let code = "N10 g1 x2.";
        assert_eq!(prepared(Protocol::Grbl, code).unwrap(), "N10g1x2.");
        assert_eq!(prepared(Protocol::Marlin, code).unwrap(), "g1 x2.");
        assert_eq!(prepared(Protocol::XonXoff, code).unwrap(), "N10 G1 X2.");
    }

    #[test]
    fn marlin_takes_one_command_a_line() {
        assert!(prepared(Protocol::Marlin, "G53 G0 Z0").is_ok());
        assert!(prepared(Protocol::Marlin, "M117 G1 next").is_ok());
        let error = prepared(Protocol::Marlin, "G90 G0 Z0").unwrap_err();
        assert_eq!(error.remedy, Some(Remedy::PostForMarlin));
    }

    #[test]
    fn what_follows_a_semicolon_is_a_comment_or_text_or_an_error() {
        assert_eq!(has_dropped_text(b" (on);"), Ok(false));
        assert_eq!(has_dropped_text(b" coolant"), Ok(true));
        assert!(has_dropped_text(b" G0 X9.").is_err());
    }
}

//! What Marlin says.

#[derive(Debug, PartialEq)]
pub(super) enum Reply<'a> {
    /// Marlin is ready for a line. It says this even after a line that it did not take.
    Ok,
    /// With the number of the line that is wanted, if that can be read.
    Resend(Option<u64>),
    UnknownCommand(&'a str),
    /// The firmware has started.
    Started,
    Fatal,
    /// Marlin is waiting for the operator.
    Paused,
    /// Marlin is working on the line, or waiting for a heater.
    Busy,
    /// A move was dropped or cut short.
    MoveNotMade(&'a str),
    /// Text for the operator.
    Message(&'a str),
    /// `wait`, a temperature that no one asked for, or the complaint before a resend.
    Chatter,
    /// The answer to a question such as M114, or noise. Like chatter, it does not show that the
    /// line is being worked on.
    Other,
}

impl<'a> Reply<'a> {
    pub(super) fn parse(line: &'a str) -> Self {
        let text = line.strip_prefix("echo:").unwrap_or(line).trim_start();
        if line == "ok" || line.starts_with("ok ") {
            Self::Ok
        } else if let Some(number) = line.strip_prefix("Resend:") {
            Self::Resend(number.trim().parse().ok())
        } else if let Some(command) = text.strip_prefix("Unknown command:") {
            Self::UnknownCommand(command.trim_matches([' ', '"']))
        } else if is_fatal(line) {
            Self::Fatal
        } else if text.starts_with("busy: paused") {
            Self::Paused
        } else if text.starts_with("busy:") || is_waiting_for_heater(text) {
            Self::Busy
        } else if text.starts_with("endstops hit") || asks_for_homing(text) {
            Self::MoveNotMade(text)
        } else if line.starts_with("echo:") {
            Self::Message(text)
        } else if line == "start" {
            Self::Started
        } else if line == "wait" || line.starts_with("T:") || line.starts_with("Error:") {
            Self::Chatter
        } else {
            Self::Other
        }
    }
}

/// An error that names the last line is only the complaint before a resend.
fn is_fatal(line: &str) -> bool {
    line.starts_with("!!") || (line.starts_with("Error:") && !line.contains("Last Line"))
}

/// A temperature report has a `W:` only while a command waits for that temperature.
fn is_waiting_for_heater(text: &str) -> bool {
    text.contains("T:") && text.contains(" W:")
}

/// As in "Home XY First".
fn asks_for_homing(text: &str) -> bool {
    text.starts_with("Home ") && text.to_ascii_lowercase().ends_with(" first")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_reply_is_known() {
        let replies = [
            ("ok N1 P15 B3", Reply::Ok),
            ("Resend: 7", Reply::Resend(Some(7))),
            ("echo:Unknown command: \"M5\"", Reply::UnknownCommand("M5")),
            ("echo:busy: paused for user", Reply::Paused),
            ("echo:busy: processing", Reply::Busy),
            ("echo:Home Z First", Reply::MoveNotMade("Home Z First")),
            ("echo:SD card ok", Reply::Message("SD card ok")),
            ("start", Reply::Started),
        ];
        for (line, reply) in replies {
            assert_eq!(Reply::parse(line), reply);
        }
    }

    #[test]
    fn an_error_is_fatal_unless_a_resend_follows() {
        assert_eq!(Reply::parse("Error:Printer halted."), Reply::Fatal);
        let complaint = "Error:checksum mismatch, Last Line: 6";
        assert_eq!(Reply::parse(complaint), Reply::Chatter);
    }

    #[test]
    fn a_temperature_shows_work_only_while_it_is_waited_for() {
        assert_eq!(Reply::parse("T:21.0 /200.0 @:127 W:?"), Reply::Busy);
        assert_eq!(Reply::parse("T:21.0 /0.0 @:0"), Reply::Chatter);
    }
}

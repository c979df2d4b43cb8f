//! What Grbl, grblHAL and FluidNC say, and what their numbers mean.

/// What Grbl says after a limit alarm, once it is listening for a reset.
pub(super) const RESET_TO_CONTINUE: &str = "Reset to continue";
/// grblHAL's error for an `(ABORT,...)`.
pub(super) const PROGRAM_GAVE_UP: &str = "253";
/// Grbl 0.9 puts its messages in bare brackets, as it does its answers.
const OLD_MESSAGES: [&str; 8] = [
    RESET_TO_CONTINUE,
    "'$H'|'$X' to unlock",
    "Caution: Unlocked",
    "Enabled",
    "Disabled",
    "Check Door",
    "Pgm End",
    "Restoring defaults",
];

#[derive(Debug, PartialEq)]
pub(super) enum Reply<'a> {
    Ok,
    /// What follows `error:`.
    Error(&'a str),
    /// What follows `ALARM:`.
    Alarm(&'a str),
    /// A status report, without its angle brackets.
    Status(&'a str),
    /// The firmware has started, or has been reset.
    Banner,
    /// The answer to `$G`, as a line of G-code.
    Modes(&'a str),
    /// Text for the operator.
    Message(&'a str),
    /// The answer to some other question, or noise.
    Other,
}

impl<'a> Reply<'a> {
    pub(super) fn parse(line: &'a str) -> Self {
        if line == "ok" {
            Self::Ok
        } else if let Some(code) = line.strip_prefix("error:") {
            Self::Error(code.trim())
        } else if let Some(code) = line.strip_prefix("ALARM:") {
            Self::Alarm(code.trim())
        } else if let Some(report) = between(line, '<', '>') {
            Self::Status(report)
        } else if let Some(text) = line.strip_prefix("[MSG:") {
            // FluidNC gives each message a level.
            let text = text.strip_prefix("INFO:").unwrap_or(text);
            Self::Message(text.trim_end_matches(']').trim())
        } else if let Some(text) = between(line, '[', ']') {
            Self::in_brackets(text)
        } else if line.starts_with("Grbl") || line.starts_with("FluidNC") {
            Self::Banner
        } else {
            Self::Other
        }
    }

    fn in_brackets(text: &'a str) -> Self {
        if let Some(modes) = text.strip_prefix("GC:") {
            Self::Modes(modes)
        } else if text.starts_with('G') && !text.contains(':') {
            Self::Modes(text)
        } else if OLD_MESSAGES.contains(&text) {
            Self::Message(text)
        } else {
            Self::Other
        }
    }
}

pub(super) fn between(line: &str, opening: char, closing: char) -> Option<&str> {
    line.strip_prefix(opening)?.strip_suffix(closing)
}

/// The numbers of a list such as `1.000,-2.500,0.000`, up to the first thing that is no number.
pub(super) fn numbers(list: &str) -> Vec<f64> {
    let cells = list.split([',', '|', ':']);
    let numbers = cells.map_while(|cell| cell.parse::<f64>().ok());
    numbers.take_while(|number| number.is_finite()).collect()
}

/// Lengths in millimetres, from those of a report in this `unit`. Axes after the third may turn.
pub(super) fn in_millimetres(reported: &[f64], unit: f64) -> Vec<f64> {
    let mut values = reported.to_vec();
    for value in values.iter_mut().take(3) {
        *value *= unit;
    }
    values
}

/// Whether the machine had come to rest in its own time when it raised this alarm.
pub(super) fn alarm_keeps_position(code: &str) -> bool {
    matches!(code, "2" | "4" | "5" | "Soft limit" | "Probe fail")
}

/// An `error:` reply with its meaning. The numbers are those of Grbl 1.1, which the others keep.
pub(super) fn explain_error(code: &str) -> String {
    let meaning = match code.parse().unwrap_or(0) {
        1 => "a word does not start with a letter",
        2 => "a number is missing or malformed",
        3 => "there is no such $ command",
        4 => "a value is negative that may not be",
        5 => "homing is not enabled",
        6 => "the step pulse is too short",
        7 => "the stored settings could not be read",
        8 => "a $ command needs the machine to be idle",
        9 => "G-code is locked out by an alarm or a jog",
        10 => "soft limits need homing",
        11 => "the line is too long",
        12 => "the step rate would be too high",
        13 => "the safety door is open",
        14 => "the line is too long to store",
        15 => "the jog goes beyond the travel",
        16 => "the jog command is malformed",
        17 => "laser mode needs a PWM output",
        20 => "the controller does not have this command",
        21 => "two commands of one modal group are on the line",
        22 => "no feed has been given",
        23 => "a command needs a whole number",
        24 => "two commands on the line both want the axis words",
        25 => "a word is repeated",
        26 => "the command needs an axis word",
        27 => "the line number is out of range",
        28 => "a P or L word is missing",
        29 => "the controller does not have this work offset",
        30 => "G53 needs G0 or G1",
        31 => "there are axis words, and no motion to use them",
        32 => "the arc has no axis word in its plane",
        33 => "the move's target is invalid, as when an arc's ends are not at one radius",
        34 => "the arc's radius cannot join its ends",
        35 => "the arc has no centre word in its plane",
        36 => "a word is left over that no command uses",
        37 => "the tool length offset is on the wrong axis",
        38 => "the tool number is too large",
        253 => "the program has stopped itself",
        // Grbl 0.9 gives words.
        0 => return format!("error: {code}"),
        _ => "see the controller's manual",
    };
    format!("error:{code} ({meaning})")
}

/// An `ALARM:` reply with its meaning.
pub(super) fn explain_alarm(code: &str) -> String {
    let meaning = match code.parse().unwrap_or(0) {
        1 => "a hard limit switch was hit",
        2 => "a move would pass a soft limit",
        3 => "a reset came during a move",
        4 => "the probe was not in its starting state",
        5 => "the probe touched nothing",
        6 => "a reset came during homing",
        7 => "the door was opened during homing",
        8 => "homing could not pull off its switch",
        9 => "homing did not find its switch",
        0 => return format!("ALARM: {code}"),
        _ => "see the controller's manual",
    };
    format!("ALARM:{code} ({meaning})")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_reply_is_known() {
        let replies = [
            ("ok", Reply::Ok),
            ("error:20", Reply::Error("20")),
            ("ALARM:1", Reply::Alarm("1")),
            ("<Hold:0|MPos:0,0,0>", Reply::Status("Hold:0|MPos:0,0,0")),
            ("<Idle,MPos:0,0,0>", Reply::Status("Idle,MPos:0,0,0")),
            ("[GC:G0 G54]", Reply::Modes("G0 G54")),
            ("[G0 G54]", Reply::Modes("G0 G54")),
            ("[G54:0.000,0.000,0.000]", Reply::Other),
            ("[Reset to continue]", Reply::Message(RESET_TO_CONTINUE)),
            ("[MSG:Check Door]", Reply::Message("Check Door")),
            ("Grbl 1.1h ['$' for help]", Reply::Banner),
        ];
        for (line, reply) in replies {
            assert_eq!(Reply::parse(line), reply);
        }
    }

    #[test]
    fn a_start_up_blocks_ok_and_half_a_report_are_not_answers() {
        assert_eq!(Reply::parse(">G54:ok"), Reply::Other);
        assert_eq!(Reply::parse("<Idle|MPos"), Reply::Other);
    }
}

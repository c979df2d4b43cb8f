//! Asking a controller what it is, how it is set, and where its origins are.
//!
//! None of the questions changes anything. One that is refused leaves its part unknown.

use super::origin::ROUNDING;
use super::reply::{Reply, between, in_millimetres, numbers};
use super::session::Session;
use super::status::State;
use crate::send::controller::{Controller, Firmware};
use crate::send::error::SendError;

/// The axis of a tool length that is given as one number.
const Z: usize = 2;
/// "Unsupported command", and "not a whole number" for a code such as G17.1.
const UNKNOWN_CODE_ERRORS: [&str; 2] = ["20", "23"];

pub(super) fn learn(session: &mut Session) -> Result<(), SendError> {
    for line in session.ask("$I")? {
        note_build(&mut session.controller, &line);
    }
    for line in session.ask("$$")? {
        note_setting(&mut session.controller, &line);
    }
    learn_origin(session)
}

/// Finds which of these G and M codes the controller has.
///
/// Each is sent with an X that has no number, so the line always fails and nothing is done. The
/// parser reads from the left, and complains of the code first if it lacks that.
pub(super) fn learn_codes(session: &mut Session, codes: Vec<String>) -> Result<(), SendError> {
    if session.status.state != State::Idle || session.controller.firmware == Firmware::OldGrbl {
        return Ok(());
    }
    for code in codes {
        for line in session.ask(&format!("{code}X"))? {
            if let Reply::Error(error) = Reply::parse(&line) {
                let is_known = !UNKNOWN_CODE_ERRORS.contains(&error);
                session.controller.knows.insert(code.clone(), is_known);
            }
        }
        // grblHAL repeats an error until it gets an empty line.
        session.ask("")?;
    }
    Ok(())
}

/// Reads the offsets, the modes and the position.
pub(super) fn learn_origin(session: &mut Session) -> Result<(), SendError> {
    learn_offsets(session)?;
    // grblHAL refuses all G-code after an error, until a `$` command has worked. This one does.
    if let Some(modes) = ask_modes(session)? {
        session.controller.modes = modes;
    }

    let unit = session.controller.report_unit();
    if let Some(origin) = session.controller.work_origin() {
        session.status.set_origin(&origin, unit);
    }
    session.controller.position = session.status.machine_position(unit);
    Ok(())
}

pub(super) fn learn_offsets(session: &mut Session) -> Result<(), SendError> {
    for line in session.ask("$#")? {
        note_offset(&mut session.controller, &line);
    }
    if lists_cleared_tool_length(session)? {
        session.controller.offsets.tool_length.fill(0.0);
    }
    Ok(())
}

fn ask_modes(session: &mut Session) -> Result<Option<String>, SendError> {
    for line in session.ask("$G")? {
        if let Reply::Modes(modes) = Reply::parse(&line) {
            return Ok(Some(modes.to_owned()));
        }
    }
    Ok(None)
}

/// FluidNC goes on listing a tool length that a reset has cleared. Its reports tell the truth.
fn lists_cleared_tool_length(session: &mut Session) -> Result<bool, SendError> {
    let lengths = &session.controller.offsets.tool_length;
    let has_length = lengths.iter().any(|&length| length != 0.0);
    if session.controller.firmware != Firmware::FluidNc || !has_length {
        return Ok(false);
    }

    let mut now = session.controller.clone();
    now.modes = ask_modes(session)?.unwrap_or_default();
    let listed = now.work_origin().unwrap_or_default();
    session.status.forget_origin();
    session.await_origin()?;
    let reported = session.status.origin(now.report_unit());
    let mut axes = listed.iter().zip(reported);
    Ok(axes.any(|(listed, reported)| (listed - reported).abs() > ROUNDING))
}

/// The two parts of a line such as `[G54:0,0,0]`.
fn name_and_value(line: &str) -> Option<(&str, &str)> {
    between(line, '[', ']')?.split_once(':')
}

fn note_build(controller: &mut Controller, line: &str) {
    let Some((name, value)) = name_and_value(line) else {
        return;
    };
    match name {
        "VER" => {
            // After a colon comes a text of the owner's choice.
            let version = value.split(':').next().unwrap_or_default().trim();
            controller.version = version.to_owned();
            if version.contains("FluidNC") {
                controller.firmware = Firmware::FluidNc;
            } else if version.starts_with("1.1") {
                controller.firmware = Firmware::Grbl;
            }
        }
        "OPT" => {
            let mut parts = value.split(',');
            controller.options = parts.next().unwrap_or_default().to_owned();
            controller.planner_blocks = parts.next().and_then(parse_size);
            controller.buffer_bytes = parts.next().and_then(parse_size);
        }
        "NEWOPT" => {
            controller.firmware = Firmware::GrblHal;
            let extensions = value.split(',').map(String::from);
            controller.extensions.extend(extensions);
        }
        "FIRMWARE" if value == "grblHAL" => controller.firmware = Firmware::GrblHal,
        _ if name.starts_with("0.9") => {
            controller.firmware = Firmware::OldGrbl;
            controller.version = name.to_owned();
        }
        _ => {}
    }
}

fn parse_size(text: &str) -> Option<usize> {
    let size: u16 = text.parse().ok()?;
    (size > 0).then_some(size.into())
}

/// Grbl 0.9 writes a setting's meaning after its value.
fn note_setting(controller: &mut Controller, line: &str) {
    if let Some(setting) = line.strip_prefix('$')
        && let Some((number, rest)) = setting.split_once('=')
        && let Ok(number) = number.parse()
        && let [value] = numbers(rest.split(' ').next().unwrap_or_default())[..]
    {
        controller.settings.insert(number, value);
    }
}

fn note_offset(controller: &mut Controller, line: &str) {
    let Some((name, value)) = name_and_value(line) else {
        return;
    };
    let mut lengths = in_millimetres(&numbers(value), controller.report_unit());
    match name {
        "G92" => controller.offsets.g92 = lengths,
        "TLO" => {
            if let [length] = lengths[..] {
                lengths = vec![0.0; Z + 1];
                lengths[Z] = length;
            }
            controller.offsets.tool_length = lengths;
        }
        "HOME" => {
            controller.homed = value
                .split_once(':')
                .and_then(|(_, mask)| mask.parse().ok())
        }
        _ if name.starts_with('G') => {
            controller.stored.insert(name.to_owned(), lengths);
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn told(lines: &[&str]) -> Controller {
        let mut controller = Controller::default();
        for line in lines {
            note_build(&mut controller, line);
            note_setting(&mut controller, line);
            note_offset(&mut controller, line);
        }
        controller
    }

    #[test]
    fn each_firmware_is_known_by_its_build() {
        let builds: [(&[&str], Firmware); 5] = [
            (&["[VER:1.1h.20190830:my FluidNC]"], Firmware::Grbl),
            (&["[0.9j.20160726:]"], Firmware::OldGrbl),
            (
                &["[VER:1.1f.2025:]", "[NEWOPT:ENUMS,TC]"],
                Firmware::GrblHal,
            ),
            (&["[VER:3.9 FluidNC v3.9.1 (esp32) :]"], Firmware::FluidNc),
            (&["[VER:2.0:]"], Firmware::Unknown),
        ];
        for (lines, firmware) in builds {
            assert_eq!(told(lines).firmware, firmware, "{lines:?}");
        }
    }

    #[test]
    fn sizes_and_settings_are_read_where_they_are_numbers() {
        let controller = told(&["[OPT:V,15,128]", "$110=500.000 (x max rate)", "$74=wifi"]);
        assert_eq!(controller.planner_blocks, Some(15));
        assert_eq!(controller.buffer_bytes, Some(128));
        assert_eq!(controller.settings, [(110, 500.0)].into());
        assert_eq!(told(&["[OPT:PHS]"]).planner_blocks, None);
    }

    #[test]
    fn the_origin_is_the_sum_of_three_offsets_in_millimetres() {
        let mut controller = told(&["$13=1", "[G55:1,0,0]", "[G92:1,1,0]", "[TLO:-1]"]);
        controller.modes = "G0 G55 G17".into();
        assert_eq!(controller.work_origin().unwrap(), [50.8, 25.4, -25.4]);
    }
}

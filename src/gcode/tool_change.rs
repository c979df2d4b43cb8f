//! How each dialect changes tools: by a changer, or by asking the operator.
//!
//! | | With a changer | Without |
//! |---|---|---|
//! | Grbl | `T2 M6`, for grblHAL and FluidNC, which see to the length | `(MSG,...)`, `M0` |
//! | LinuxCNC | `T2 M6`, `G43 H2` | `(MSG,...)`, `M0` |
//! | Fanuc | Z home, `T2 M6`, `G43 H2` on a move in Z | A comment, `M0` |
//! | Marlin | None: its `T` picks an extruder | `M0` with the text |

use std::io::{self, Write};

use super::dialect::Dialect;
use super::spelling::{missing_point, write_comment};

/// The first word of the comment that names a program's tool.
const TOOL_COMMENT: &str = "tool ";

/// What puts a tool in the spindle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Changer {
    /// The controller, at an `M6`. It may ask the operator in its own way.
    Controller,
    Operator,
}

impl Changer {
    /// `has_changer` is what the user has said, if anything.
    pub(super) fn new(dialect: Dialect, has_changer: Option<bool>) -> Self {
        let by_default = matches!(dialect, Dialect::LinuxCnc | Dialect::Fanuc);
        if has_changer.unwrap_or(by_default) {
            Self::Controller
        } else {
            Self::Operator
        }
    }
}

/// Says which tool a program is for, in a way that changes none.
pub(super) fn name_tool(out: &mut dyn Write, dialect: Dialect, tool: u32) -> io::Result<()> {
    write_comment(out, dialect, &format!("{TOOL_COMMENT}{tool}"))?;
    // Grbl only notes a T word, and reports it to the sender.
    if dialect == Dialect::Grbl {
        writeln!(out, "T{tool}")?;
    }
    Ok(())
}

/// The tool that a line names, if it is the comment that [`name_tool`] writes.
pub(crate) fn named_tool(line: &[u8]) -> Option<u32> {
    let comment = str::from_utf8(line).ok()?.trim().strip_prefix(['(', ';'])?;
    let comment = comment.trim_end_matches(')').trim().to_ascii_lowercase();
    comment.strip_prefix(TOOL_COMMENT)?.parse().ok()
}

/// Has the controller load a tool and take up its length. A Fanuc then goes to `safe_z`.
pub(super) fn load_tool(
    out: &mut dyn Write,
    dialect: Dialect,
    tool: u32,
    safe_z: Option<f64>,
) -> io::Result<()> {
    if dialect == Dialect::Fanuc {
        writeln!(out, "G91 G28 Z0.\nG90")?;
    }
    writeln!(out, "T{tool} M6")?;
    match (dialect, safe_z) {
        // With no Z word, a Fanuc may move by the whole of the tool's length.
        (Dialect::Fanuc, Some(z)) => {
            writeln!(out, "G0 G43 H{tool} Z{z}{}", missing_point(dialect, z))
        }
        (Dialect::LinuxCnc, _) => writeln!(out, "G43 H{tool}"),
        _ => Ok(()),
    }
}

/// Stops the program until the operator has changed the tool.
pub(super) fn prompt(out: &mut dyn Write, dialect: Dialect, tool: Option<u32>) -> io::Result<()> {
    // Marlin would take a P or an S before a number for a time to wait, so the text has none.
    let text = match tool {
        Some(tool) => format!("Change to tool {tool}"),
        None => "Change the tool".to_owned(),
    };
    match dialect {
        Dialect::Grbl | Dialect::LinuxCnc => writeln!(out, "(MSG,{text})\nM0"),
        Dialect::Fanuc => writeln!(out, "M0 ({})", text.to_ascii_uppercase()),
        Dialect::Marlin => writeln!(out, "M0 {text}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_comment_that_names_a_tool_is_read_back_in_every_dialect() {
        for &(_, dialect) in Dialect::NAMES {
            let mut text = Vec::new();
            name_tool(&mut text, dialect, 12).unwrap();
            let text = String::from_utf8(text).unwrap();
            assert_eq!(
                named_tool(text.lines().next().unwrap().as_bytes()),
                Some(12)
            );
        }
        assert_eq!(named_tool(b"(tool 2 is blunt)"), None);
        assert_eq!(named_tool(b"(path tool 2)"), None);
    }
}

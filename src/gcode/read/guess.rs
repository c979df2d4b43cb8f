//! What the opening of a file shows: whether it is a program, and for which controller.

use super::comments::without_comments;
use super::words::Words;
use crate::gcode::Dialect;

/// How much of a file is looked at. A program may open with pages of comments.
const OPENING_BYTES: usize = 1 << 16;
/// How many lines with code are looked at.
const OPENING_BLOCKS: usize = 200;
/// The M codes of a printer's motors, extruder, heaters and display.
const MARLIN_CODES: [f64; 8] = [82.0, 83.0, 84.0, 104.0, 109.0, 117.0, 140.0, 400.0];
/// G codes that Grbl lacks: tool lengths, blending and drilling cycles.
const BEYOND_GRBL: [f64; 7] = [43.0, 64.0, 73.0, 81.0, 82.0, 83.0, 90.1];

/// Whether most of the first lines are G-code, and one has a G word.
pub(crate) fn looks_like_program(opening: &[u8]) -> bool {
    let blocks = first_blocks(opening);
    let is_code = |words: &&Words| words.is_fully_parsed() || words.is_macro();
    let code: Vec<&Words> = blocks.iter().filter(is_code).collect();
    2 * code.len() > blocks.len() && code.iter().any(|words| words.get('G').is_some())
}

/// The controller that a program seems to be for. It is Grbl if nothing shows another.
pub(crate) fn guess_dialect(opening: &[u8]) -> Dialect {
    let blocks = first_blocks(opening);
    if blocks.iter().any(is_program_number) {
        Dialect::Fanuc
    } else if blocks.iter().any(is_for_marlin) {
        Dialect::Marlin
    } else if blocks.iter().any(is_beyond_grbl) {
        Dialect::LinuxCnc
    } else {
        Dialect::Grbl
    }
}

fn is_program_number(words: &Words) -> bool {
    words.is_fully_parsed() && matches!(words.list[..], [word] if word.letter == 'O')
}

fn is_beyond_grbl(words: &Words) -> bool {
    words.has('G', &BEYOND_GRBL) || words.names_spindle()
}

fn is_for_marlin(words: &Words) -> bool {
    words.has('M', &MARLIN_CODES) || (words.has('G', &[92.0]) && words.get('E').is_some())
}

/// The first lines that have code, other than `%` and Grbl's `$` commands.
fn first_blocks(opening: &[u8]) -> Vec<Words> {
    let opening = &opening[..opening.len().min(OPENING_BYTES)];
    let opening = opening
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(opening);
    opening
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .map(|line| without_comments(line).unwrap_or_else(|_| "?".to_owned()))
        .filter(|code| !code.is_empty() && !code.starts_with(['%', '$']))
        .map(|code| Words::new(&code))
        .take(OPENING_BLOCKS)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_is_told_from_a_table_whose_title_is_a_code() {
        assert!(looks_like_program(b"%\r(part)\rg0x1\rY2\r"));
        for table in ["G1\n1 0\n0 0\n", "x,y\n1,2\n", "X1 Y2\nX3 Y4\n", "(G1)", ""] {
            assert!(!looks_like_program(table.as_bytes()), "{table}");
        }
    }

    #[test]
    fn each_controller_has_its_signs() {
        for (opening, dialect) in [
            ("%\nO1001 (part)\nG43 H1", Dialect::Fanuc),
            ("G28\nG92 E0", Dialect::Marlin),
            ("G21 G64 P0.01", Dialect::LinuxCnc),
            ("G21\nM3 $0 S1", Dialect::LinuxCnc),
            ("G21\nG0 X1 (G64)", Dialect::Grbl),
        ] {
            assert_eq!(guess_dialect(opening.as_bytes()), dialect);
        }
    }
}

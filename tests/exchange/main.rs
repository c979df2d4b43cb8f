//! `curve-import` and `curve-export`, a module for each format.

#[path = "../common/mod.rs"]
mod common;

mod airfoil;
mod aop;
mod drawings;
mod dxf;
mod gcode;
mod scans;
mod step;
mod stl;
mod svg;
mod tones;

use std::fmt::Write as _;

use common::{Table, damage, fails, quiet};

/// A column of `curve-info --summary` for a stream.
fn summary(stream: &str, column: &str) -> Vec<f64> {
    Table::new(&quiet("curve-info --summary", stream)).numbers(column)
}

/// Closed sections as a stream.
fn sections(rings: &[(f64, Vec<(f64, f64)>)]) -> String {
    let mut text = "path,x,y,z\n".to_owned();
    for (number, (z, ring)) in rings.iter().enumerate() {
        ring.iter()
            .chain(&ring[..1])
            .for_each(|(x, y)| writeln!(text, "{number},{x},{y},{z}").unwrap());
    }
    text
}

/// Feeds `script` truncated and mutated copies of a good file. Each must give a stream that reads,
/// or one clear error.
fn survives_damage(script: &str, good: &[u8], seed: u64) {
    let script = format!("{script} > out && xform out; status=$?; tail -n 1 out; exit $status");
    damage::survives(&script, good, seed, |run| {
        let has_error_line = run.stdout.starts_with("#error curve-import: <stdin>");
        run.code <= 1 && !run.stderr.contains("xform: ") && has_error_line == (run.code == 1)
    });
}

#[test]
fn failures_travel_through_both_commands() {
    for format in ["airfoil", "dxf", "svg", "stl --slice 1", "aop", "tones"] {
        fails(
            &format!("xform | curve-import --from {format}"),
            "",
            1,
            "an earlier command failed: xform",
        );
    }
    fails(
        "curve-import | curve-export --to stl",
        "",
        1,
        "curve-import: <stdin>: the input is empty",
    );
    fails(
        "curve-import absent.aop",
        "",
        1,
        "absent.aop: cannot open it",
    );
    fails("curve-import", b"\x7fELF\0\0", 1, "give --from");
    fails("curve-export", "0,0\n1,1\n", 2, "give --to");
    fails(
        "curve-export --to stl --side left",
        "0,0\n1,1\n",
        2,
        "--side is for aop, not stl",
    );
}

//! Damaged streams, machine files and programs. tests/exchange does the same for the other formats.

mod common;

use common::damage::survives;
use common::{Run, rows};

const STREAM: &str = "path,x,y,z,ix,iy,ox,oy,bulge,feed,corner,layer \
                      a,0,0,1,,,,,0.5,600,1,\"x,y\" a,10,0,1,,,2,2,,600,,cut \
                      a,10,10,1,1,-2,,,,300,,cut a,0,0,1,,,,,,,,cut \
                      b,20,0,0,,,,,,100,, b,25,5,0,,,,,,,,";

const PROGRAM: &str = "%\nO12 (plate)\nG21 G90 G17 G94\nG0 Z5\nM3 S9000\nG4 P1.5\nG0 X10 Y0\n\
                       G1 Z-1 F200 ; plunge\nG3 X-10 Y0 I-10 J0 F600\nG2 X0 Y10 R10\n\
                       G91 X5 Y-5 R5\n\
                       G90 G18 G2 X9 Z-1 I2 K0\nG17 G20 G1 X1 Y1\nG0 Z1\nM5\nM30\n%\n";

fn has_only_numbers(run: &Run) -> bool {
    let mut results = run.stdout.lines().filter(|line| !line.contains("#error"));
    !results.any(|line| line.contains("NaN") || line.contains("inf"))
}

#[test]
fn a_stream_in_any_notation() {
    let instrument =
        "# scan 3\r\n\"X [mm]\";\"Y [mm]\"\r\n1,5;2,25\r\n3,5;4\r\n\r\n7;8,5\r\n9;1\r\n";
    let probe_log = "ok\n[PRB:1.000,2.000,-3.000:1]\nok\n[PRB:4.000,5.500,-3.100:1]\n";
    for (seed, good) in (1..).zip([&rows(STREAM), instrument, probe_log]) {
        survives("xform --rotate 30", good.as_bytes(), seed, has_only_numbers);
    }
}

#[test]
fn a_machine_file() {
    let router = include_bytes!("../scripts/machines/grbl-router.toml");
    let mill = include_bytes!("../scripts/machines/fanuc-mill.toml");
    let script = "printf '10,10\\n20,10\\n' | post-gcode --machine damaged --feed 100 --depth 1";
    survives(script, router, 4, has_only_numbers);
    survives(script, mill, 5, has_only_numbers);
}

#[test]
fn a_program() {
    let proof = "xform --translate 500,0 $DATA/closed.csv | \
                 gcode-check --part - --radius 1 --relief --uncut 1e9 damaged";
    survives(proof, PROGRAM.as_bytes(), 8, has_only_numbers);
    survives(
        "dnc-send --dry-run",
        PROGRAM.as_bytes(),
        6,
        has_only_numbers,
    );
    survives(
        "curve-import --from gcode",
        PROGRAM.as_bytes(),
        7,
        has_only_numbers,
    );
}

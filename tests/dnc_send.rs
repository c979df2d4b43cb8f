//! What `dnc-send` does before it opens a port, and what it shows on a terminal.

mod common;
mod controllers;

use std::f64::consts::PI;
use std::fs::File;
use std::io::{Read, Write};
use std::process::Command;
use std::time::Duration;

use common::{Table, assert_all_near, assert_near, fails, quiet, rows, warns};
use controllers::simulated::grbl::{Grbl, Mishap};
use controllers::simulated::programs::assert_in_order;
use controllers::{Terminal, Wire};
use rustix::termios::{Winsize, tcgetattr, tcsetwinsize};

/// With a wire so fast that it adds no time.
fn report(options: &str, program: &str) -> Table {
    Table::new(&quiet(
        &format!("dnc-send --dry-run --baud 12000000 {options}"),
        program,
    ))
}

/// The option for a machine file of these keys. It must come last.
fn machine(keys: &str) -> String {
    format!("--machine /dev/fd/3 3<<EOF\n{keys}\nEOF")
}

fn extents(report: &Table) -> Vec<f64> {
    ["x_min", "x_max", "y_min", "y_max", "z_min", "z_max"]
        .iter()
        .filter_map(|name| report.get(0, name))
        .collect()
}

fn seconds(options: &str, program: &str) -> f64 {
    report(&format!("--fragment {options}"), program).numbers("seconds")[0]
}

#[test]
fn a_dry_run_gives_the_closed_forms() {
    let program =
        "(title)\nG21 G90\nG0 X0 Y0 Z5\nG4 P2\nG1 Z-1 F60\n\nG3 X20 Y0 I10 F120\nG91 G0 Y50\nM2\n";
    let report = report("--rapid 600", program);
    assert_eq!(
        (
            report.cell(0, "lines"),
            report.cell(0, "bytes"),
            report.cell(0, "a_min")
        ),
        ("7", "57", "")
    );
    assert_near(
        report.numbers("seconds")[0],
        2.0 + 6.0 + 5.0 * PI + 5.0,
        0.05,
    );
    assert_eq!(extents(&report), [0.0, 20.0, -10.0, 50.0, -1.0, 5.0]);
}

#[test]
fn arcs_of_every_form_have_their_extents() {
    let cases: [(&str, &[f64]); 7] = [
        ("G2 X10 Y10 R10", &[0.0, 10.0, 0.0, 10.0, 0.0, 0.0]),
        ("G2 X10 Y10 R-10", &[-10.0, 10.0, 0.0, 20.0, 0.0, 0.0]),
        ("G3 X10 Y10 R-10", &[0.0, 20.0, -10.0, 10.0, 0.0, 0.0]),
        ("G2 X0 Y0 Z-3 J5", &[-5.0, 5.0, 0.0, 10.0, -3.0, 0.0]),
        ("G18 G2 X10 I5", &[0.0, 10.0, 0.0, 0.0, -5.0, 0.0]),
        ("G19 G2 Y10 J5", &[0.0, 0.0, 0.0, 10.0, 0.0, 5.0]),
        ("G0 X2\nG90.1 G2 X8 I5 J0", &[0.0, 8.0, 0.0, 3.0, 0.0, 0.0]),
    ];
    // Grbl has no G90.1.
    let linuxcnc = &machine("dialect = 'linuxcnc'");
    for (arc, expected) in cases {
        assert_eq!(
            extents(&report(linuxcnc, &format!("G0 X0 Y0 Z0 F60\n{arc}\nM2"))),
            expected,
            "{arc}"
        );
    }
}

#[test]
fn each_dialect_has_its_own_dwell_and_inverse_time_is_a_time() {
    assert_eq!(
        seconds(
            "--protocol marlin",
            "G4 P1500\nG4 S2\nG28 X Y\nM92 X80\nM117 Z9"
        ),
        3.5
    );
    assert_eq!(
        seconds("--protocol xonxoff", "G4 P1500\nG4 X2.\nG4 P1."),
        4.5
    );
    assert_eq!(
        seconds("", "G20 G0 X0 A0\nG93 G1 X1 A720 F4\nG94 X2 F30"),
        17.0
    );
    // 100 lines of 11 characters of 11 bits.
    assert_eq!(
        seconds(
            "--protocol xonxoff --baud 1100",
            &"G0 X1. Y1.\n".repeat(100)
        ),
        11.0
    );
}

#[test]
fn one_job_is_the_same_in_both_units_and_every_dialect() {
    let curve = quiet("wf-fit \"$DATA/thigh-section.csv\"", "");
    let inches = quiet(&format!("xform --scale {}", 1.0 / 25.4), &curve);
    let metric = "--feed 508 --depth 2.54 --spindle 900";
    let expected = report("", &quiet(&format!("post-gcode {metric}"), &curve));
    let jobs = [
        (
            "grbl",
            quiet(
                "post-gcode --units in --feed 20 --depth 0.1 --spindle 900",
                &inches,
            ),
        ),
        (
            "xonxoff",
            quiet(
                "post-gcode --units in --feed 20 --depth 0.1 --spindle 900 --dialect fanuc",
                &inches,
            ),
        ),
        (
            "marlin",
            quiet(&format!("post-gcode {metric} --dialect marlin"), &curve),
        ),
    ];
    for (protocol, program) in jobs {
        let report = report(&format!("--protocol {protocol}"), &program);
        assert_all_near(&extents(&report), &extents(&expected), 0.02);
        assert_near(
            report.numbers("seconds")[0],
            expected.numbers("seconds")[0],
            0.11,
        );
    }
}

#[test]
fn what_cannot_be_followed_gets_a_warning() {
    for line in [
        "G-1 X2",
        "G10 L2 P1 X5",
        "G1 X#1",
        "M98 P2",
        "G91 Y1",
        "G55",
        "G2X10Y0I500",
        "G68 X0 Y0 R45",
    ] {
        warns(
            "dnc-send --dry-run",
            format!("G54 G0 X1\n{line}\nM2"),
            "<stdin>:2: warning: the motion cannot be followed",
        );
    }
    assert_eq!(
        extents(&report(
            "",
            "$H\nG92 X0\nG53 G0 Z-99\nG91 G28 Z0\nG90 G0 X4\nM2"
        )),
        [4.0, 4.0]
    );
    warns(
        "dnc-send --dry-run --protocol xonxoff",
        "G0 X0\nG0 X10\nM30",
        "<stdin>:2: warning: a length has no decimal point",
    );
}

#[test]
fn a_jog_and_the_way_home_count_as_moves() {
    assert_eq!(
        extents(&report("", "G0 X0\n$J=G90X900F100\nM2")),
        [0.0, 900.0]
    );
    // The jog's G20 and G91 end with it.
    assert_eq!(
        extents(&report("", "G0 X0\n$j = G20 G91 X-1 F9\nX2\nM2")),
        [-25.4, 2.0]
    );
    assert_eq!(extents(&report("", "G0 X0\nG28 X7\nM2")), [0.0, 7.0]);
    warns(
        "dnc-send --dry-run",
        "G0 X0\n$H\nG91 X1\nM2",
        "<stdin>:3: warning: the motion cannot be followed",
    );
}

#[test]
fn macros_pass_and_what_may_be_a_slip_gets_a_warning() {
    for line in [
        "#1 = 5",
        "#<a> = 2",
        "G1 X-#1",
        "G1 X[1+2]",
        "G1 X sin[30]",
        "o100 sub",
        "N5 o<cut> call",
    ] {
        warns(
            "dnc-send --dry-run",
            format!("{line}\nM2 (no #error here)"),
            "cannot be followed",
        );
    }
    warns(
        "dnc-send --dry-run --protocol xonxoff",
        "M8; (on)\nM9; coolant\nM30;",
        "<stdin>:2: warning: the text after ;",
    );
    warns(
        "dnc-send --dry-run --fragment",
        "G0 X1\nM400",
        "give --protocol marlin",
    );
}

#[test]
fn an_unfit_program_is_refused_with_its_line() {
    let long = format!("G1 X1.{}\nM2", "0".repeat(75));
    let cases = [
        ("grbl", "", "<stdin>: there is no G-code"),
        ("grbl", "G1 X1 F9\nG1 X", "<stdin>:2: 'G1 X' is not G-code"),
        ("grbl", "%\nG1 X1 F9 (M2)", "does not end in M2 or M30"),
        ("grbl", "G1 X1 F9\n%", "does not end in M2 or M30"),
        (
            "grbl",
            "M2\n\nG1 X1\nM2",
            "<stdin>:3: the program ends at line 1",
        ),
        (
            "grbl",
            "M2\r\n#error offset: no; mend it\r\n",
            "<stdin>:2: an earlier command failed: offset: no",
        ),
        (
            "grbl",
            "G0X0\nG1X9#error post-gcode: x; y",
            "<stdin>:2: an earlier command failed: post-gcode: x",
        ),
        (
            "marlin",
            "M400\n; pa#error post-gcode: x; y",
            "<stdin>:2: an earlier command failed",
        ),
        ("grbl", "# roughing\nM2", "is not G-code"),
        ("grbl", "#1 roughing\nM2", "is not G-code"),
        ("grbl", "Outline pass\nM2", "is not G-code"),
        ("grbl", "Pass [2]\nM2", "is not G-code"),
        ("marlin", "Outline pass\nM400", "is not G-code"),
        ("grbl", "G21\nG1 X1 F9\nM400", "give --protocol marlin"),
        (
            "grbl",
            "M0 Start the spindle\nM400",
            "give --protocol marlin",
        ),
        (
            "xonxoff",
            "G0 Z5.; G0 X9. (over);\nM30",
            "<stdin>:1: the G-code after ; would not be sent",
        ),
        ("grbl", "G1 X1 ?\nM2", "<stdin>:1: ? is a real-time command"),
        ("grbl", "G1 X1\x18\nM2", "the byte 0x18"),
        ("grbl", "G1 X−1\nM2", "the byte 0xE2"),
        ("grbl", "(a (b) G0 Z-9)\nM2", "comments do not nest"),
        ("grbl", "(a\nM2", "not closed"),
        (
            "grbl",
            &long,
            "80 characters long as it is sent, and the controller takes 79",
        ),
        ("marlin", "G1 X1\nM30", "M30 deletes a file"),
        ("marlin", "G1 X1", "does not end in M400"),
        ("marlin", "G90 G1 X1\nM400", "only the first command"),
        ("marlin", "N1 G1 X1*99\nM400", "a part of Marlin's protocol"),
        ("marlin", "M110 N7\nM400", "line numbers"),
        (
            "marlin",
            &format!("M117 {}\nM400", "a".repeat(85)),
            "the controller takes 95",
        ),
        ("xonxoff", "G1 X1. %\nM30", "would end the program"),
        ("rtscts", "%\nM30\n%\nM30", "the program ends at line 3"),
        ("xonxoff", "$H\nM30", "character set"),
    ];
    for (protocol, program, words) in cases {
        fails(
            &format!("dnc-send --port absent-port --protocol {protocol}"),
            program,
            1,
            words,
        );
    }
    assert_eq!(report("--max-line 80", &long).cell(0, "lines"), "2");
    fails("dnc-send --dry-run", "(".repeat(100_000), 1, "far too long");
}

#[test]
fn a_failure_anywhere_in_the_pipe_is_never_sent_even_as_a_fragment() {
    let pipe = "xform | post-gcode --feed 9 | dnc-send --fragment --port absent-port";
    fails(
        pipe,
        rows("x,y 0,0 9,x 9,9"),
        1,
        "dnc-send: <stdin>:1: an earlier command failed: xform: <stdin>:3",
    );
    fails(
        "post-gcode --feed 9 | head -n 6 | dnc-send --port absent-port",
        rows("0,0 9,0"),
        1,
        "may be cut short",
    );
}

#[test]
fn a_program_may_tidy_up_after_its_end_and_an_errand_needs_none() {
    for (options, program, lines) in [
        ("", "G21\nG0 X1\nM5\nM2\nM30", "4"),
        ("", "$C\nG21 G90\nG1 X10 F600\n$C", "4"),
        ("", "$C\nG1 X10 F600\nM2\n$C", "4"),
        ("", "G21\n$J=X10 F600", "2"),
        ("", "$$\n$#", "2"),
        (
            "--protocol marlin",
            "G1 X10 E1 F600\nM84 X Y E\nM82\nM104 S0",
            "4",
        ),
    ] {
        assert_eq!(report(options, program).cell(0, "lines"), lines);
    }
    for program in ["M4 S500\nG1 X10 F600\nM5\nG0 X0", "G0 X1\n$G", "$H"] {
        fails("dnc-send --dry-run", program, 1, "give --fragment");
    }
}

#[test]
fn a_move_with_no_g_word_counts_for_marlin_too() {
    let send = "dnc-send --dry-run --protocol marlin";
    let program = "G1 X0 Y0 Z0 F600\nX900 Y900\nM400";
    let limited = format!("{send} {}", machine("travel.x = 300"));
    fails(
        &limited,
        program,
        1,
        "<stdin>:2: the job takes X from 0 to 900",
    );
    warns(send, program, "<stdin>:2: warning: a move has no G word");
}

#[test]
fn a_comment_that_acts_is_sent_and_no_other() {
    let bytes = |options, program| report(options, program).numbers("bytes")[0] as usize;
    let guard = "(ABORT,tool too long)\nM2\n";
    assert_eq!(bytes("", &format!("(note)\n{guard}")), guard.len());
    let alarm = "#3000=1 (Tool too long)\nM30\n";
    let sent = warns(
        "dnc-send --dry-run --protocol xonxoff",
        alarm,
        "cannot be followed",
    );
    assert_eq!(Table::new(&sent).numbers("bytes"), [alarm.len() as f64]);
}

#[test]
fn the_machine_files_acceleration_counts_in_the_time() {
    // 5 s at 20 mm a second, and 2 s more to start and to stop.
    let router = machine("acceleration = 10");
    assert_eq!(seconds(&router, "G0 X0\nG1 X100 F1200"), 7.0);
}

#[test]
fn a_program_from_windows_is_read() {
    let text = "\u{feff}G1 X1 F9 (größe)\r\nM2\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16, b"G1 X1 F9 (gr\xf6\xdfe)\r\nM2\x1a"] {
        assert_eq!(
            quiet("dnc-send --dry-run", bytes),
            quiet("dnc-send --dry-run", "G1X1F9\nM2\n")
        );
    }
}

#[test]
fn bad_usage_is_named() {
    fails(
        "dnc-send",
        "M2\n",
        2,
        "there is no port, and none is ever guessed",
    );
    fails("dnc-send --port a --tcp b", "", 2, "give one");
    fails("dnc-send --dry-run a.nc b.nc", "", 2, "one at a time");
    fails("dnc-send --framing 7X2", "", 2, "as in 7E2");
    fails(
        "dnc-send --port absent-port",
        "M2\n",
        1,
        "cannot open absent-port",
    );
}

/// Presses Enter once the screen shows the hold and a moving bar, and reads on to its end.
fn watch_and_press_keys(mut screen: File) {
    let steps: [(&[&str], &[u8]); 2] = [
        (
            &[
                "press Enter",
                "about 00:09:",
                "X1.000 Y0.000 Z0.000  line 2",
            ],
            b"+<\n",
        ),
        (&["Run ", "q: stop"], b"q"),
    ];
    for (awaited, keys) in steps {
        let mut shown = String::new();
        let mut chunk = [0; 4096];
        while !awaited.iter().all(|text| shown.contains(text)) {
            let count = screen.read(&mut chunk).unwrap_or(0);
            assert!(count > 0, "{shown}");
            shown += &String::from_utf8_lossy(&chunk[..count]);
        }
        screen.write_all(keys).unwrap();
    }
    // A screen that is not read would fill, and block the sender.
    let _ = screen.read_to_end(&mut Vec::new());
}

#[test]
fn a_terminal_shows_the_job_takes_keys_and_is_left_as_it_was() {
    if Command::new("setsid").arg("--version").output().is_err() {
        return eprintln!("skipped: there is no setsid to give the sender a terminal of its own");
    }
    let mut terminal = Terminal::new();
    let size = Winsize {
        ws_row: 24,
        ws_col: 80,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    tcsetwinsize(&terminal.slave, size).unwrap();
    let modes = tcgetattr(&terminal.slave).unwrap().local_modes;
    // This one is typed too early to count.
    terminal.master.write_all(b"\n").unwrap();
    let operator = std::thread::spawn(|| watch_and_press_keys(terminal.master));

    let mut command = Command::new("setsid");
    command.args([
        "--wait",
        "sh",
        "-c",
        &format!("exec \"$0\" \"$@\" 2<>{}", terminal.name),
        env!("CARGO_BIN_EXE_dnc-send"),
    ]);
    command.env("TERM", "xterm").env_remove("NO_COLOR");
    let mut grbl = Grbl::new(Duration::ZERO, Some((2, Mishap::Stall)));
    let program = "G0 X1\nM0\nG1 X2 F0.101\nM2\n";
    let sent = controllers::send_by(command, &mut grbl, Wire::Loopback, "", program);

    assert_eq!(tcgetattr(&terminal.slave).unwrap().local_modes, modes);

    // This ends the screen.
    drop(terminal.slave);
    operator.join().unwrap();
    assert_eq!(sent.code, 1);
    assert_in_order(&grbl.planner.made, 1);
    assert_eq!((&grbl.overrides[..], grbl.resets), (&[0x91, 0x9B][..], 1));
}

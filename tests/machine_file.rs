//! Machine files, as both commands read them.

mod common;

use common::gcode::interpret;
use common::{Table, Workdir, fails, quiet, rows, warns};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/machines");
const TRIANGLE: &str = "1,1 11,1 11,6 1,1";

/// Every key of the first release. Later ones must open it, so add to it and never change it.
const EVERY_KEY: &str = r#"
units = "mm"
dialect = "linuxcnc"
laser = false
reverse-a = true
feed = 600
plunge = 150.5
rapid = 2000
spindle = 9000
dwell = 3
safe-z = 8
tol = 0.01
header = "M8"
footer = "M9"
port = "absent-port"
protocol = "xonxoff"
baud = 4800
framing = "7E2"
line-end = "crlf"
start = "now"
line-by-line = true
max-line = 60
timeout = 30
[travel]
x = 300
y = [0, 200]
z = [-20.5, 10]
a = [-1e5, 1e5]
"#;

/// A script that has a machine file as m.toml.
fn with(file: &str, script: &str) -> String {
    format!("cat > m.toml <<'END'\n{file}\nEND\n{script}")
}

#[test]
fn every_example_makes_a_program_that_its_own_sender_accepts() {
    let mut count = 0;
    for file in std::fs::read_dir(EXAMPLES)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let machine = format!("--machine '{}'", file.display());
        let report = quiet(
            &format!("post-gcode {machine} | dnc-send --dry-run {machine}"),
            rows(TRIANGLE),
        );
        assert!(Table::new(&report).numbers("lines")[0] > 8.0);
        // An example that is used as it is must not find a machine by luck.
        fails(
            &format!("dnc-send {machine}"),
            "M2\n",
            2,
            "there is no port",
        );
        count += 1;
    }
    assert_eq!(count, 6);
}

#[test]
fn each_key_does_what_its_option_does() {
    let options = "--dialect linuxcnc --feed 600 --plunge 150.5 --spindle 9000 --dwell 3 \
                   --safe-z 8 --tol 0.01";
    for (more, input) in [("", TRIANGLE), ("--rotary", "x,y,z,ball 5,0,0,1 0,5,1,1")] {
        let reverse = more.replace("rotary", "reverse-a");
        let plain = quiet(
            &format!("post-gcode {options} {more} {reverse}"),
            rows(input),
        );
        let modes = plain.lines().next().unwrap();
        let expected = format!("{modes}\nM8\n{}", plain.replace("M5\n", "M5\nM9\n"));
        assert_eq!(
            quiet(
                &with(EVERY_KEY, &format!("post-gcode --machine m.toml {more}")),
                rows(input)
            ),
            expected
        );
    }
    let options = "--protocol xonxoff --baud 4800 --framing 7E2 --line-end crlf --rapid 2000";
    let program = "G0 X0.\nG0 X200.\nM30\n";
    let report = quiet(
        &with(EVERY_KEY, "dnc-send --dry-run --machine m.toml"),
        program,
    );
    assert_eq!(
        report,
        quiet(&format!("dnc-send --dry-run {options}"), program)
    );
    fails(
        &with(EVERY_KEY, "dnc-send --machine m.toml"),
        program,
        1,
        "cannot open absent-port",
    );
    fails(
        &with("tcp = 'no-port-number'", "dnc-send --machine m.toml"),
        program,
        1,
        "cannot connect to no-port-number",
    );
}

#[test]
fn options_override_the_file_wherever_they_stand() {
    let file =
        "dialect = 'fanuc'\nfeed = 100\nlaser = true\nspindle = 1000\ntcp = 'no-port-number'";
    let plain = quiet("post-gcode --feed 7", rows(TRIANGLE));
    for options in [
        "--dialect grbl --feed 7 --no-laser --machine m.toml",
        "--machine m.toml --no-laser --dialect grbl --feed 7",
    ] {
        assert_eq!(
            quiet(
                &with(file, &format!("post-gcode {options}")),
                rows(TRIANGLE)
            ),
            plain
        );
    }
    fails(
        &with(file, "dnc-send --port absent-port --machine m.toml"),
        "M2\n",
        1,
        "cannot open absent-port",
    );
    fails(
        &with(
            "spindle = 9000",
            "post-gcode --machine m.toml --feed 7 --laser",
        ),
        "",
        2,
        "the laser has no power",
    );
}

#[test]
fn a_file_in_other_units_gives_the_same_machine() {
    let file = "units = 'in'\nfeed = 20\nsafe-z = 0.5\nspindle = 900\n\
                header = 'G0 X1'\nfooter = 'G0 Y2\\nM5'"
        .replace('\'', "\"");
    let ends = |script: &str| -> Vec<_> {
        let motions = interpret(&quiet(&with(&file, script), rows("0,0 254,0")));
        motions
            .iter()
            .map(|motion| (motion.points[1], motion.power, motion.feed.max(0.0).round()))
            .collect()
    };
    let metric = ends("post-gcode --machine m.toml --units mm");
    assert_eq!(
        metric,
        ends(&format!(
            "xform --scale {} | post-gcode --machine m.toml",
            1.0 / 25.4
        ))
    );
    fails(
        &with(
            &file,
            "post-gcode --machine m.toml --units mm --dialect fanuc",
        ),
        "",
        2,
        "may not change units",
    );
    assert_eq!(
        (metric[0].0.x, metric[1].0.z, metric[4].2, metric[6].0.y),
        (25.4, 12.7, 508.0, 50.8)
    );
}

#[test]
fn a_job_beyond_the_travel_is_refused_by_both_commands() {
    // The arc, and not its ends, reaches y = -5. With the safe height, z runs from -2 to 5.
    let arc = rows("x,y,bulge 100,0,1 110,0,");
    let post = "post-gcode --feed 9 --depth 2";
    let cases = [
        ("x = 10\ny = [-5, 0]\nz = 7\na = 0", None),
        (
            "x = 9.9",
            Some("X from 100 to 110 mm, and the machine's travel is 9.9 long"),
        ),
        ("x = [0, 109]", Some("travel is from 0 to 109")),
        ("y = [-4.9, 9]", Some("Y from -5 to 0 mm")),
        ("z = [-1, 9]", Some("Z from -2 to 5 mm")),
    ];
    for (limits, refusal) in cases {
        for script in [
            format!("{post} --machine m.toml"),
            format!("{post} | dnc-send --dry-run --machine m.toml"),
        ] {
            let script = with(&format!("[travel]\n{limits}"), &script);
            match refusal {
                None => _ = quiet(&script, &arc),
                Some(words) => fails(&script, &arc, 1, words),
            }
        }
    }
    let inches = "units = 'in'\ntravel.x = 1";
    fails(
        &with(inches, "dnc-send --dry-run --machine m.toml"),
        "G21 G0 X0\nX25\nX26\nM2",
        1,
        "<stdin>:3: the job takes X",
    );
    fails(
        &with(
            "footer = 'G0 X900'\ntravel.x = 99",
            &format!("{post} --machine m.toml"),
        ),
        &arc,
        1,
        "to 900 mm",
    );
    let turn = rows("x,y,z,bulge,ball 9,0,0,1,1 -9,0,1,,1");
    fails(
        &with(
            "travel.a = [0, 90]",
            "post-gcode --feed 9 --rotary --machine m.toml",
        ),
        turn,
        1,
        "A from 0 to 180 degrees",
    );
}

#[test]
fn a_header_or_a_footer_may_not_go_into_the_work() {
    let post = "post-gcode --feed 9 --machine m.toml";
    // Each job's top is at 2 mm, and its safe height at 7.
    for (options, job) in [
        ("", "x,y,z 0,0,2 9,0,2"),
        ("--rotary", "x,y,z,ball,stock 1,0,0,0,2 0,1,1,0,2"),
    ] {
        let script = |file: &str| with(file, &format!("{post} --units mm {options}"));
        for file in [
            "header = 'G0 G43 H1 Z1.'",
            "header = 'G28 Z0'",
            "header = '$J=Z1 F9'",
            "footer = 'G0 X0 Y0 Z0'",
            "footer = 'G91 G0 Z-5.1'",
            "units = 'in'\nfooter = 'G0 Z0.07'",
        ] {
            fails(
                &script(file),
                rows(job),
                1,
                "below the top of the work at 2",
            );
        }
        for file in [
            "header = 'G0 Z2'",
            "header = 'G53 G0 Z-9'",
            "header = 'G91 G28 Z0'",
            "header = 'G91 G0 Z5'",
            "footer = 'G91 G0 Z-4.9'",
            "units = 'in'\nfooter = 'G0 Z0.08'",
        ] {
            quiet(&script(file), rows(job));
        }
        for file in [
            "header = 'G91 G0 Z-5'",
            "footer = 'G0 Z#1'",
            "header = 'G0 G43.4 H1 Z1.'",
        ] {
            warns(
                &script(file),
                rows(job),
                "check by hand that it keeps above the work",
            );
        }
        assert!(
            quiet(&script("units = 'in'\nfooter = 'G0 Z{safe-z}'"), rows(job))
                .contains("\nG0 Z0.275591\n")
        );
    }
    fails(
        &with("footer = 'G0 Z-1'", post),
        rows("0,0,-6 9,0,-6"),
        1,
        "below the top of the work at 0",
    );
}

#[test]
fn the_example_mill_comes_down_to_the_safe_height_of_any_job() {
    let post = format!("post-gcode --machine '{EXAMPLES}/fanuc-mill.toml'");
    let limb = rows("x,y,z,ball,stock 2,0,0,0.125,2.25 0,2,1,0.125,2.25");
    assert!(quiet(&format!("{post} --rotary --safe-z 3"), limb).contains("\nG0 G43 H1 Z3.\n"));
    assert!(quiet(&post, rows("0,0,2 1,0,2")).contains("\nG0 G43 H1 Z2.1969\n"));
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let cases = [
        (
            "feed = 1\nfed = 2",
            "m.toml:2: there is no key `fed`; give one of `units`",
        ),
        (
            "[travel]\nx = 1\nfeed = 2",
            "m.toml:3: there is no key `feed`",
        ),
        (
            "\nfeed = 0",
            "m.toml:2: this cannot be 0; give a number from 0.001",
        ),
        ("feed = nan", "m.toml:1: this cannot be nan"),
        ("feed = '600'", "m.toml:1: this cannot be \"600\""),
        ("feed = 6,5", "m.toml:1: "),
        ("feed = 1\nfeed = 2", "m.toml:2: duplicate key"),
        (
            "dialect = 'mach3'",
            "give one of grbl, linuxcnc, fanuc, marlin",
        ),
        ("framing = '9X3'", "as in 7E2"),
        ("travel.x = [9, 1]", "m.toml:1: the travel cannot be [9, 1]"),
        ("port = 'a'\ntcp = 'b'", "keep one"),
        ("footer = 'M30'", "this would end the program"),
        ("header = '%'", "this would end the program"),
        ("header = 'M8 (go!)'", "in comments too"),
        ("header = 'M8 (air'", "not closed"),
    ];
    for (file, words) in cases {
        for command in ["post-gcode --feed 9", "dnc-send --dry-run"] {
            fails(
                &with(file, &format!("{command} --machine m.toml")),
                "",
                1,
                words,
            );
        }
    }
    fails(
        "post-gcode --machine absent.toml",
        "",
        1,
        "absent.toml: cannot read it",
    );
}

#[test]
fn a_file_from_notepad_is_read() {
    let text = "\u{feff}feed = 7\r\nheader = \"\"\"\r\nM8\r\n\"\"\"\r\n";
    for bytes in [
        text.as_bytes().to_vec(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        let program = Workdir::new()
            .write("m.toml", bytes)
            .run("post-gcode --machine m.toml", rows(TRIANGLE))
            .stdout;
        assert!(
            program.contains("\nM8\nG17") && program.contains("F7\n"),
            "{program}"
        );
    }
}

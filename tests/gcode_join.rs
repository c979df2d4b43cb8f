//! `gcode-join`.

mod common;

use common::gcode::{cuts, interpret};
use common::{Workdir, fails, quiet, rows, warns};

const DIALECTS: [(&str, &str); 4] = [
    ("grbl", "grbl"),
    ("linuxcnc", "grbl"),
    ("fanuc", "xonxoff"),
    ("marlin", "marlin"),
];

/// A script that posts a line with each of the options, and joins the programs.
fn joining(common_options: &str, each: &[&str], join_options: &str) -> String {
    let post = format!("post-gcode --feed 600 --spindle 9000 {common_options}");
    let mut script = format!("gcode-join {join_options}");
    for (y, options) in each.iter().enumerate() {
        script += &format!(" <(printf '0,{y}\\n9,{y}\\n' | {post} {options})");
    }
    script
}

/// Runs a script that needs bash.
fn in_bash(script: &str) -> String {
    quiet("bash", script)
}

fn join_texts(options: &str, first: &str, second: &str) -> String {
    let folder = Workdir::new();
    folder.write("a.nc", first).write("b.nc", second);
    let run = folder.run(&format!("gcode-join {options} a.nc b.nc"), "");
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout
}

#[test]
fn every_dialect_changes_tools_in_its_own_way_and_the_sender_takes_it() {
    let changes = [
        "M5\n(program 3)\n(MSG,Change to tool 2)\nM0\n",
        "(tool 2)\nT2 M6\nG43 H2\nG0 Z5\nM3",
        "G91 G28 Z0.\nG90\nT2 M6\nG0 G43 H2 Z5.\n",
        "M5\n; program 3\nM0 Change to tool 2\n",
    ];
    for ((dialect, protocol), change) in DIALECTS.into_iter().zip(changes) {
        let tools = ["--tool 1", "--tool 1", "--tool 2"];
        let program = in_bash(&joining(&format!("--dialect {dialect}"), &tools, ""));
        assert!(program.contains(change), "{program}");
        let loads = program.matches("M6\n").count();
        let pauses = program.matches("\nM0").count();
        assert!([(2, 0), (0, 1)].contains(&(loads, pauses)), "{program}");
        assert_eq!(
            program.matches("\nO0001").count(),
            usize::from(dialect == "fanuc")
        );
        let machine = format!("--machine /dev/fd/3 3<<EOF\ndialect = '{dialect}'\nEOF");
        quiet(
            &format!("dnc-send --dry-run --protocol {protocol} {machine}"),
            &program,
        );
    }
}

#[test]
fn the_changer_can_be_overruled_either_way() {
    let tools = ["--tool 1", "--tool 2"];
    let program = in_bash(&joining("", &tools, "--changer"));
    assert!(program.contains("T1 M6") && program.contains("T2 M6") && !program.contains("M0"));

    let program = in_bash(&joining("--dialect linuxcnc", &tools, "--no-changer"));
    assert!(program.contains("(MSG,Change to tool 2)\nM0\n") && !program.contains("M6"));
}

#[test]
fn the_cuts_are_those_of_the_programs_in_their_order() {
    let program = in_bash(&joining("--laser", &["--feed 100", "--feed 200"], ""));
    assert!(
        !program.contains(['Z', 'T']) && !program.contains("M0"),
        "{program}"
    );
    let motions = interpret(&program);
    let ends: Vec<_> = cuts(&motions)
        .iter()
        .map(|cut| [cut[1].x, cut[1].y])
        .collect();
    assert_eq!(ends, [[9.0, 0.0], [9.0, 1.0]]);
    assert!(
        motions
            .iter()
            .all(|motion| (motion.code == 0) == (motion.power == 0.0))
    );
}

#[test]
fn a_program_that_ends_in_the_work_is_lifted_out_and_its_modes_are_reset() {
    let first = "G21 G55\r\nT1 M6\r\nM3 S900 M8\r\nG0 Z3\r\nG91 G1 Z-5 F60 M30\r\n";
    let second = "%\nG21\nT2 M06\nG0 X5\nG0 Z12\nG1 Z-1 F60\nG0 Z12\n%";
    let program = join_texts("", first, second);
    let between = "G91 G1 Z-5 F60\nG17 G21 G40 G80 G90 G91.1 G94\nG0 Z12\nM5\nM9\nG54\n\
                   (program 2)\n(MSG,Change to tool 2)\nM0\nG21\nT2\nG0 X5\n";
    assert!(program.contains(between), "{program}");
    assert!(join_texts("--safe-z 40", first, second).contains("G0 Z40\nM5\nM9"));
}

#[test]
fn a_change_within_a_program_becomes_a_prompt_too() {
    let program = "G21\nT1 M6\nG0 Z5\nG1 Z-1 F60\nG0 Z5\nT4 M6\nG1 Z-2\nM2\n";
    let joined = quiet("gcode-join", program);
    assert!(
        joined.contains("M5\n(MSG,Change to tool 4)\nM0\nT4\n"),
        "{joined}"
    );
}

#[test]
fn a_pause_with_the_tool_in_the_work_gets_a_warning() {
    let program = "G21\nT1 M6\nG0 Z5\nG1 Z-1 F60\nT4 M6\nG0 Z5\nM2\n";
    warns("gcode-join", program, "still in the work");
    quiet("gcode-join --changer", program);
    quiet("gcode-join", program.replace("T4", "G0 Z5\nT4"));
}

#[test]
fn a_program_that_would_cut_with_the_spindle_stopped_gets_a_warning() {
    let by_hand = "<(printf 'G21\\nT1\\nG0 Z5\\nG1 Z-1 F60\\nM2\\n')";
    let by_job = by_hand.replace("T1", "T1 M3 S900");
    let mixed = format!("gcode-join {by_job} {by_hand}");
    warns("bash", mixed, "with the spindle stopped");
    in_bash(&format!("gcode-join {by_hand} {by_hand}"));
}

#[test]
fn a_program_that_travels_below_the_last_cut_gets_a_warning() {
    let high = "<(printf 'G21\\nT1\\nG0 Z25\\nG1 Z18 F60\\nG0 Z25\\nM2\\n')";
    let low = "<(printf 'G21\\nT1\\nG0 Z5\\nG1 Z-1 F60\\nM2\\n')";
    let script = format!("gcode-join {high} {low}");
    warns("bash", &script, "may rapid into the work");
    in_bash(&script.replace("Z5", "Z25"));
}

#[test]
fn a_joined_program_can_be_joined_again() {
    for (dialect, _) in DIALECTS {
        let options = format!("--dialect {dialect}");
        let both = in_bash(&joining(&options, &["--tool 1", "--tool 2"], ""));
        let more = in_bash(&joining(&options, &["--tool 2"], ""));
        let changes = |text: &str| text.matches("M6").count() + text.matches("M0").count();
        assert_eq!(
            changes(&join_texts("", &both, &more)),
            changes(&both),
            "{dialect}"
        );
    }
}

#[test]
fn marlins_motors_stay_on_until_the_last_program() {
    let program = "G0 Z5\nG1 X1 F60\nM400\nM84\n";
    let joined = join_texts("", program, program);
    assert_eq!(joined.matches("M84").count(), 1);
    assert!(
        joined.ends_with("M84\nM400\n") && !joined.contains("M5"),
        "{joined}"
    );
}

#[test]
fn cutters_that_are_not_named_get_a_pause_and_a_warning() {
    let program = warns("bash", joining("", &["", ""], ""), "names no tool");
    assert!(program.contains("(MSG,Change the tool)\nM0\n"));
}

#[test]
fn mixed_units_and_dialects_are_refused() {
    fails(
        "bash",
        joining("", &["", "--units in"], ""),
        1,
        "is in inches",
    );
    for (first, _) in DIALECTS {
        for (second, _) in DIALECTS.into_iter().filter(|&(second, _)| second != first) {
            let each = [format!("--dialect {first}"), format!("--dialect {second}")];
            let script = joining("", &[&each[0], &each[1]], "");
            fails("bash", script, 1, &format!("is for {second}"));
        }
    }
    fails("gcode-join", "G0 Z5\nM2\n", 1, "does not state its units");
}

#[test]
fn a_program_that_is_cut_short_at_any_line_is_refused() {
    for (dialect, _) in DIALECTS {
        let script = format!("post-gcode --feed 60 --dialect {dialect}");
        let program = quiet(&script, rows("x,y 0,0 9,0"));
        let lines: Vec<&str> = program.trim_end_matches("%\n").lines().collect();
        for count in 0..lines.len() {
            fails("gcode-join", lines[..count].join("\n"), 1, "unfinished");
        }
    }
    fails(
        "gcode-join",
        "G21\nM2\nG21\nM2\n",
        1,
        ":3: the program ends at line 2",
    );
    fails(
        "gcode-join",
        "G21\n#error offset: no; mend it\n",
        1,
        "an earlier command failed",
    );
}

#[test]
fn programs_that_each_fit_the_travel_may_not_fit_it_together() {
    let folder = Workdir::new();
    folder.write("a.toml", "travel.x = 100");
    folder.write("a.nc", "G21\nG0 X0\nG1 X60 F9\nM2\n");
    folder.write("b.nc", "G21\nG0 X60\nG1 X120 F9\nM2\n");
    assert_eq!(folder.run("gcode-join --machine a.toml b.nc", "").code, 0);
    assert_eq!(
        folder.run("gcode-join --machine a.toml a.nc b.nc", "").code,
        1
    );
}

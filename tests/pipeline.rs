//! What every command does alike, and how they fail together.

mod common;

use common::gcode::{cuts, interpret};
use common::{Table, Workdir, fails, oracle, points_csv, quiet, rows, run};

const FILTERS: &[&str] = &[
    "xform",
    "wf-fit",
    "cubic-fit",
    "akima-fit",
    "bez-c2",
    "smooth",
    "cluster",
    "curve-plot",
    "raycast --from 4,-1 --angle 90",
    "interp",
    "offset --radius 1 --side right",
    "post-gcode --feed 100",
    "curve-info",
];
/// The commands that do not take any one path in silence.
const OTHERS: [&str; 10] = [
    "arc-fit",
    "gcode-check",
    "gcode-join",
    "dnc-send",
    "pocket",
    "boolean",
    "loft",
    "carve",
    "curve-import",
    "curve-export",
];
const TOOL_PATH: &str = "wf-fit | offset --radius 3 --side outside | \
    post-gcode --feed 600 --spindle 12000 --depth 6 --step-down 2";

#[test]
fn the_lists_of_this_file_name_every_command() {
    for source in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/bin")).unwrap() {
        let path = source.unwrap().path();
        let name = path.file_stem().unwrap().to_str();
        let mut listed = FILTERS.iter().chain(&OTHERS).chain(&["fairline"]);
        assert!(
            listed.any(|command| command.split(' ').next() == name),
            "{name:?}"
        );
    }
}

#[test]
fn measured_points_become_a_program_that_keeps_the_tools_radius() {
    let rib = concat!(
        "xform --scale 200 \"",
        env!("CARGO_MANIFEST_DIR"),
        "/scripts/recipes/naca2412.dat\""
    );
    let curve = oracle::sample(&quiet(&format!("{rib} | wf-fit"), ""), 100);
    let cuts = cuts(&interpret(&quiet(&format!("{rib} | {TOOL_PATH}"), "")));
    for depth in [-2.0, -4.0, -6.0] {
        let pass = cuts.iter().filter(|cut| cut[0].z == depth);
        let pass: Vec<_> = pass
            .map(|cut| cut.iter().map(|point| point.with_z(0.0)).collect())
            .collect();
        for (least, most) in [
            oracle::distances(&pass, &curve),
            oracle::distances(&curve, &pass),
        ] {
            assert!(least >= 2.99 && most <= 3.01, "{least} to {most}");
        }
    }
}

#[test]
fn a_bad_row_fails_the_whole_pipe_without_pipefail() {
    // The second file has a whole good path before its bad row.
    let late = "path,x,y a,0,0 a,9,0 a,9,9 a,0,9 a,0,0 b,20,0 b,30,0 b,30,9 b,3O,9 b,20,0";
    for (file, line) in [("x,y 0,0 9,0 9,x 0,9 0,0", 4), (late, 10)] {
        let run = Workdir::new()
            .write("part.csv", rows(file))
            .run(&format!("xform part.csv | {TOOL_PATH}"), "");
        assert_eq!(run.code, 1);
        assert!(
            run.stderr.starts_with(&format!("xform: part.csv:{line}: ")),
            "{}",
            run.stderr
        );
        assert!(
            run.stdout
                .starts_with(&format!("#error xform: part.csv:{line}: "))
                && run.stdout.lines().count() == 1
        );
    }
}

#[test]
fn a_usage_error_travels_down_the_pipe() {
    fails("wf-fit --clsed", "", 2, "did you mean --closed?");
    fails(
        &format!("xform --scale big | {TOOL_PATH}"),
        "",
        1,
        "xform: --scale cannot be 'big'",
    );
    fails(
        "offset --radius --side left",
        "",
        2,
        "--radius needs a value",
    );
    fails("wf-fit --closed=yes", "", 2, "--closed");
    fails("wf-fit --ends square", "", 2, "one of circle, extrapolate");
}

#[test]
fn a_name_cannot_break_out_of_the_error_line() {
    assert_eq!(
        run("post-gcode --feed 1 'absent\nG0 Z-9\nM2'", "")
            .stdout
            .lines()
            .count(),
        1
    );
}

#[test]
fn two_points_make_a_line_and_fewer_a_message() {
    for filter in FILTERS {
        fails(filter, "", 1, "the input is empty");
        fails(filter, "x,y\n", 1, "there are no points");
        // To `xform`, a path of one row is a place to drill.
        if *filter != "xform" {
            fails(filter, "1,2\n", 1, "<stdin>:1: path '1' has only one point");
        }
        fails(filter, "1,2\n1,2\n", 1, "only one point");
        if *filter != "bez-c2" {
            assert!(!quiet(filter, rows("0,0 4,0 8,1")).is_empty());
        }
        let line = quiet(filter, rows("0,0 4,0"));
        let length = match filter.split(' ').next() {
            Some("post-gcode") => oracle::length(&cuts(&interpret(&line)).concat()),
            Some("curve-plot") => line.matches("<circle").count() as f64 * 2.0,
            Some("raycast") => Table::new(&line).numbers("x")[0],
            Some("curve-info") => Table::new(&line).numbers("length")[0],
            _ => oracle::length(&oracle::sample(&line, 8)[0]),
        };
        assert_eq!(length, 4.0, "{filter}");
    }
}

#[test]
fn the_output_file_is_replaced_only_on_success() {
    for filter in FILTERS {
        let dir = Workdir::new();
        dir.write("out", "precious")
            .write("good.csv", rows("0,0 4,0"));
        let failed = dir.run(
            &format!("{filter} -o out"),
            rows("path,x,y a,0,0 a,1,1 b,2,2 b,3,x"),
        );
        assert!(failed.code == 1 && failed.stdout.starts_with("#error "));
        assert_eq!(
            (dir.read("out"), dir.run("ls -A", "").stdout),
            ("precious".to_owned(), rows("good.csv out"))
        );

        let expected = dir.run(&format!("{filter} good.csv"), "").stdout;
        assert_eq!(
            dir.run(&format!("{filter} good.csv -o good.csv"), "")
                .stdout,
            ""
        );
        assert_eq!(dir.read("good.csv"), expected);
    }
    fails(
        "xform -o absent/out.csv",
        rows("0,0 4,0"),
        1,
        "absent/out.csv",
    );
}

#[test]
fn the_output_file_keeps_its_mode_and_its_links() {
    let script = "echo old > real; chmod 640 real; ln -s real link; \
                  xform -o link; ls -l real | cut -c1-10; cat real";
    assert_eq!(
        quiet(script, rows("0,0 4,0")),
        rows("-rw-r----- path,x,y 1,0,0 1,4,0")
    );
}

#[test]
fn a_closed_pipe_ends_a_filter_quietly() {
    let long = points_csv((0..30_000).map(|i| (f64::from(i) / 7.0, f64::from(i % 2) / 100.0)));
    for filter in ["xform", "curve-info", "post-gcode --feed 1"] {
        assert_eq!(
            quiet(
                &format!("({filter}; echo $? > status) | head -n 1 > /dev/null; cat status"),
                &long
            ),
            "0\n"
        );
    }
}

#[test]
fn every_command_has_help_with_an_example_and_a_version() {
    let manual = quiet(
        concat!("cat \"", env!("CARGO_MANIFEST_DIR"), "\"/docs/*.md"),
        "",
    );
    for name in FILTERS
        .iter()
        .map(|filter| filter.split(' ').next().unwrap())
        .chain(OTHERS)
    {
        let help = quiet(&format!("{name} --help"), "");
        assert!(help.split_once("Examples:").unwrap().1.contains(name));
        assert!(help.lines().all(|line| line.len() <= 80), "{help}");
        assert_eq!(quiet(&format!("{name} -h"), ""), help);
        assert_eq!(
            quiet(&format!("{name} -V"), ""),
            format!("{name} (fairline) {}\n", env!("CARGO_PKG_VERSION"))
        );
        // Each option in the help is one that the command takes, and the manual has it too.
        for flag in help
            .lines()
            .filter(|line| line.starts_with("  --"))
            .map(|line| line.split_whitespace().next().unwrap())
        {
            assert!(
                !run(&format!("{name} {flag}"), "")
                    .stderr
                    .contains("there is no option"),
                "{name} {flag}"
            );
            assert!(manual.contains(&format!("`{flag}")), "{name} {flag}");
        }
    }
}

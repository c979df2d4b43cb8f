//! `gcode-check`: sound programs pass in silence, and each fault is found at its line.

mod common;

use common::gcode::interpret;
use common::oracle::{self, Polyline};
use common::{Run, Table, Workdir, assert_near, blob, fails, quiet, rows, run, warns};

/// The first three lines of a program.
const START: &str = "G21 G90\nM3 S9000 F600\nG0 X0 Y0 Z5\n";
const SQUARE: &str = "x,y 10,10 50,10 50,50 10,50 10,10";
const POST: &str = "post-gcode --feed 600 --spindle 9000";

/// A program whose fourth line is the first of `lines`, which have `|` between them.
fn program(lines: &str) -> String {
    format!("{START}{}\n", lines.replace('|', "\n"))
}

/// The line of the first message that holds `words`, in a run that fails.
#[track_caller]
fn faulty_line(run: &Run, words: &str) -> usize {
    assert_eq!(run.code, 1, "{}", run.stderr);
    let message = run.stderr.lines().find(|line| line.contains(words));
    let message = message.unwrap_or_else(|| panic!("no {words:?} in {}", run.stderr));
    message.split(':').nth(2).unwrap().parse().unwrap()
}

#[track_caller]
fn assert_fault(options: &str, lines: &str, line: usize, words: &str) {
    let run = run(&format!("gcode-check {options}"), program(lines));
    assert_eq!(faulty_line(&run, words), line, "{lines}");
}

/// A folder with the square as part.csv.
fn with_square() -> Workdir {
    let folder = Workdir::new();
    folder.write("part.csv", rows(SQUARE));
    folder
}

#[track_caller]
fn report_of(folder: &Workdir, script: &str, input: &str) -> Table {
    let run = folder.run(script, input);
    assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{script}");
    Table::new(&run.stdout)
}

#[test]
fn the_report_has_a_row_for_each_tool() {
    let lines = "T1 M6|T2|G1 Z-1|X30|G0 Z5|M6|G1 Z-2|G2 X30 Y0 I5|G0 Z5";
    let report = Table::new(&quiet("gcode-check --radius 2=1.5", program(lines)));
    assert_eq!(report.cells("tool"), ["1", "2"]);
    assert_eq!(report.cells("radius"), ["", "1.5000"]);
    assert_eq!(report.numbers("min_z"), [-1.0, -2.0]);
    assert_eq!(report.numbers("max_x"), [30.0, 40.0]);
    assert_eq!(report.numbers("feed_length"), [36.0, 38.4159]);
    // 36 mm at 600 a minute, and 6 mm at 3000.
    assert_eq!(report.numbers("seconds")[0], 3.7);
}

#[test]
fn a_rapid_may_go_wherever_the_tool_has_cut() {
    for lines in [
        "G1 Z-4|G0 Z1|Z-3.75|G1 Z-8|G0 Z5",
        "G83 X5 Y5 Z-9 R1 Q2|X20|G80",
        "G1 Z-2|X10|X20|G0 X0|Z5",
        "G1 Z0|X20 Z-2|G0 X0 Z0",
        "G1 Z-2|G3 X20 I10|G0 Z5|X10 Y-10|Z-2",
        "G1 Z-2|G91 G28 Z0|G90 G0 Z-2",
    ] {
        quiet("gcode-check", program(lines));
        quiet("gcode-check --radius 3", program(lines));
    }
}

#[test]
fn a_rapid_may_go_nowhere_else_below_the_top() {
    for (lines, line) in [
        ("Z-0.1", 4),
        ("G1 Z-4|G0 Z1|Z-4.1", 6),
        ("G1 Z-4|G0 X9", 5),
        ("G1 Z-4|G0 X9 Z5", 5),
        ("G1 Z0|X20 Z-2|G0 X0", 6),
        ("G1 Z-2|G3 X40 I20|G0 X0", 6),
        ("G1 Z-2|G0 Z5|G55 X0 Y0 Z5|Z-1", 7),
    ] {
        assert_fault("", lines, line, "uncut stock");
        assert_fault("--radius 3", lines, line, "uncut stock");
    }
    assert_fault("--top 18", "X9", 3, "uncut stock");
}

#[test]
fn the_tool_must_rise_before_it_goes_where_only_the_controller_knows() {
    for way in ["G28", "G91 G28 X0 Y0", "G53 G0 X0", "G55 G0 X0 Y0 Z5"] {
        assert_fault("", &format!("G1 Z-2|{way}"), 5, "rise first");
        quiet("gcode-check", program(&format!("G1 Z-2|G53 G0 Z0|{way}")));
    }
    assert_fault("", "G1 Z-2|G55|G0 X0 Y0", 6, "rise first");
    assert_fault("", "G1 Z-2|G43.1 Z1|G0 X30", 6, "rise first");
}

#[test]
fn earlier_cuts_clear_no_rapid_once_the_origin_is_lost() {
    for shift in ["G10 L2 P1 X100|X0 Y0", "G28|G92 X0 Y0 Z20"] {
        let lines = format!("G1 Z-2|G0 Z5|{shift}|Z-2");
        assert_fault("", &lines, 8, "uncut stock");
    }
    let and_back = "G1 Z-2|G0 Z5|G55 X0 Y0 Z5|G54 X0 Y0 Z5|Z-2";
    quiet("gcode-check", program(and_back));
}

#[test]
fn a_program_that_is_not_checked_is_not_passed_in_silence() {
    for (lines, words) in [
        ("G1 Z0|X30|G0 X60", "all the cutting is at Z0"),
        ("A0 Z30|G1 Z10|A90|G0 A180", "cutting is above Z0"),
        ("G91 G28 Z0|G0 Z-90", "cannot be checked"),
        ("M30|M3|G1 Z-1", "after the end on line 4"),
    ] {
        warns("gcode-check", program(lines), words);
    }
}

#[test]
fn a_proof_counts_on_nothing_that_the_program_leaves_open() {
    let check = "gcode-check --part part.csv --radius 3";
    let outline = "X7 Y7|G1 Z-1|X53|Y53|X7|Y7|G0 Z5";
    let run = with_square().run(check, program(&format!("M30|M3|{outline}")));
    assert_eq!(faulty_line(&run, "after the end"), 7);

    let run = with_square().run(check, program(&format!("{outline}|G91 G28 Z0|Z-90")));
    assert_eq!(faulty_line(&run, "cannot be checked"), 12);

    let run = with_square().run(check, program(&format!("{outline}|G10 L2 P1 X9|{outline}")));
    assert!(run.stderr.contains(":11: warning: only the controller"));
}

#[test]
fn a_tool_change_stops_the_spindle_but_not_on_grbl() {
    let check = "gcode-check --dialect linuxcnc";
    warns(check, program("T2 M6|G1 Z-1"), "spindle off");
    quiet(check, program("T2 M6 M3|G1 Z-1"));
    quiet("gcode-check --dialect grbl", program("T2 M6|G1 Z-1"));
}

#[test]
fn a_hole_is_clear_only_for_a_tool_that_is_no_larger() {
    let lines = "T1|G1 Z-9|G0 Z5|T2|Z-5";
    quiet("gcode-check --radius 1=3 --radius 2=2", program(lines));
    assert_fault("--radius 1=2 --radius 2=3", lines, 8, "uncut stock");
}

#[test]
fn a_cut_needs_a_feed_and_should_have_a_spindle() {
    let run = run("gcode-check", "M3 S900\nG0 X0 Y0 Z1\nG1 Z-1\nX5\nX9\n");
    assert_eq!(faulty_line(&run, "no feed"), 3);
    assert!(run.stderr.contains("and 2 more lines"), "{}", run.stderr);
    assert_fault("", "G93 G1 Z-1 F9|X5", 5, "no feed");
    warns(
        "gcode-check",
        program("M5|G1 Z-1"),
        ":5: warning: this cuts",
    );
}

#[test]
fn an_arc_is_held_to_the_dialect_or_else_to_what_all_refuse() {
    assert_fault("", "G2 X2.1 I1", 4, "this arc starts");
    assert_fault("--dialect grbl", "G2 X2.01 I1", 4, "this arc starts");
    warns("gcode-check", program("G2 X2.01 I1"), "would refuse");
}

#[test]
fn the_line_that_first_passes_the_travel_is_named() {
    let folder = Workdir::new();
    folder.write("m.toml", "[travel]\nx = 100\ny = [0, 9]\n");
    let run = folder.run(
        "gcode-check --machine m.toml",
        program("X90|G2 X70 I-10|G0 X-11|X-12"),
    );
    assert_eq!(faulty_line(&run, "takes Y"), 5);
    assert_eq!(faulty_line(&run, "takes X"), 6);
}

#[test]
fn what_cannot_be_followed_fails() {
    assert_fault("", "G1 X#1", 4, "cannot be followed");
    assert_fault("", "G41 D1 G1 X5", 4, "compensation");
    fails("gcode-check", "", 1, "no move");
    fails("gcode-check", program("#error offset: no; x"), 1, "earlier");

    let relative = "M3 S900\nG91 G1 Z-1 F90\n";
    warns("gcode-check", relative, "does not say where");
    let run = with_square().run("gcode-check --part part.csv --radius 3", relative);
    assert_eq!(faulty_line(&run, "does not say where"), 2);
}

#[test]
fn a_fault_fails_even_if_the_report_is_not_read_and_leaves_no_file() {
    let script = "cat > a.nc; gcode-check a.nc -o a.csv; ls a.*; \
                  { sleep 0.1; gcode-check a.nc; echo $? > status; } | true; cat status";
    assert!(run(script, program("Z-1")).stdout.ends_with("\na.nc\n1\n"));
}

#[test]
fn a_gouge_is_found_between_the_ends_of_a_move() {
    // Each passes the corner at 10,10 at a distance of 2.9, with both ends far from the part.
    for lines in [
        "X-24.10122 Y40|G1 Z-1|X40 Y-24.10122",
        "X-11.24214|G1 Z-1|G2 X-11.24214 Y0 I11.24214",
    ] {
        let run = with_square().run("gcode-check --part part.csv --radius 3", program(lines));
        assert_eq!(faulty_line(&run, "cuts 0.1 mm into the part at X10 Y10"), 6);
    }
}

#[test]
fn only_what_is_below_the_top_can_gouge() {
    let check = "gcode-check --part part.csv --radius 3 --uncut 999";
    let ramp = |z: f64| program(&format!("X0 Y30|G1 Z-1|X14 Z{z}"));
    report_of(&with_square(), check, &ramp(1.0));
    assert_eq!(faulty_line(&with_square().run(check, ramp(0.9)), "into"), 6);

    let dip = program("X20 Y30 Z1|G18 G2 X40 I10");
    assert_eq!(faulty_line(&with_square().run(check, dip), "within"), 5);
}

#[test]
fn tabs_are_reported_and_a_missing_side_is_a_fault() {
    let tabs = "--depth 6 --step-down 3 --tabs 2 --tab-width 5 --tool-diameter 6";
    let script = format!(
        "offset --radius 3 --side outside part.csv | {POST} {tabs} | \
         gcode-check --part part.csv --radius 3 --tol 0.001"
    );
    let any_depth = report_of(&with_square(), &script, "");
    assert_eq!(any_depth.numbers("uncut"), [0.0]);
    let full_depth = report_of(&with_square(), &format!("{script} --depth 6"), "");
    assert!(full_depth.numbers("uncut")[0] > 0.0);

    let three_sides = program("X7 Y7|G1 Z-1|X53|Y53|X7");
    let run = with_square().run("gcode-check --part part.csv --radius 3", three_sides);
    // The tool's side is within 0.02 of the fourth for 0.02 from each end.
    assert_eq!(
        faulty_line(&run, "39.96 mm of this path is not cut, round X10 Y30"),
        5
    );
}

#[test]
fn a_job_of_drilling_a_pocket_and_dogbones_is_proved_whole() {
    let folder = with_square();
    folder.write("marks.csv", rows("path,x,y a,15,15 b,45,15"));
    folder.write("slot.csv", rows("x,y 20,20 40,20 40,30 20,30 20,20"));
    folder.write("recess.csv", rows("x,y 15,35 45,35 45,45 15,45 15,35"));
    for relief in ["dogbone", "t-bone"] {
        let make = format!(
            "{POST} --tool 1 --drill --depth 9 --peck 4 marks.csv > 1.nc
             pocket --radius 2 --step-over 2 --relief {relief} recess.csv |
               {POST} --tool 2 --depth 3 --ramp 5 > 2.nc
             xform part.csv slot.csv | offset --radius 2 --side outside --relief {relief} |
               {POST} --tool 2 --depth 9 > 3.nc
             gcode-join 1.nc 2.nc 3.nc > job.nc"
        );
        assert_eq!(folder.run(&make, "").code, 0);
        let check = |floor: f64, options: &str| {
            format!(
                "xform --translate 0,0,{floor} recess.csv | gcode-check job.nc --radius 2 \
                 --part - --part part.csv --part slot.csv --part marks.csv {options}"
            )
        };
        let report = report_of(&folder, &check(-3.0, "--relief --depth 9"), "");
        assert_eq!(report.numbers("uncut"), [300.0, 0.0]);
        assert_near(report.numbers("clearance")[0], 0.0, 0.02);

        faulty_line(&folder.run(&check(-3.0, ""), ""), "into the part");
        faulty_line(&folder.run(&check(-2.9, "--relief"), ""), "within the part");
        faulty_line(&folder.run(&check(-3.1, "--relief"), ""), "none of this");
        let larger = check(-3.0, "--relief --radius 2=2.04");
        faulty_line(&folder.run(&larger, ""), "into the part");
    }
}

#[test]
fn a_pocket_whose_wall_alone_is_cut_gets_a_warning() {
    let folder = Workdir::new();
    folder.write(
        "part.csv",
        rows("x,y,z 0,0,-3 20,0,-3 20,20,-3 0,20,-3 0,0,-3"),
    );
    let check = "gcode-check --part part.csv --radius 3";
    let wall = "X3 Y3|G1 Z-3|X17|Y17|X3|Y3";
    // The boss runs from 6 to 14 each way, and the middle pass clears from 5 to 15.
    let middle = "X8 Y8|X12|Y12|X8|Y8";
    report_of(&folder, check, &program(&format!("{wall}|{middle}")));
    for lines in [wall.to_owned(), format!("{wall}|Z-2.9|{middle}")] {
        let run = folder.run(check, program(&lines));
        assert!(run.stderr.contains("not cleared"), "{}", run.stderr);
    }
}

#[test]
fn a_relief_may_not_go_past_its_corner() {
    let check = "gcode-check --part part.csv --side inside --radius 3 --relief --uncut 999";
    for (end, code) in [
        ("X12.122 Y12.122", 0),
        ("X12 Y12", 1),
        ("Y10", 0),
        ("Y5", 1),
    ] {
        let run = with_square().run(check, program(&format!("X13 Y13|G1 Z-1|{end}")));
        assert_eq!(run.code, code, "{end}: {}", run.stderr);
    }
}

#[test]
fn a_laser_cuts_while_its_beam_is_on() {
    let burn =
        "offset --radius 0.1 --side outside part.csv | post-gcode --laser --spindle 9 --feed 90";
    let check = "gcode-check --part part.csv --radius";
    report_of(&with_square(), &format!("{burn} | {check} 0.1"), "");
    let focused = format!("{burn} --depth 1 | {check} 0.1 --laser --top -5");
    report_of(&with_square(), &focused, "");
    let run = with_square().run(&format!("{burn} | {check} 0.15"), "");
    faulty_line(&run, "cuts 0.05 mm into");
}

#[test]
fn lengths_may_be_in_inches() {
    let script = format!(
        "offset --radius 0.125 --side outside part.csv | {POST} --units in --depth 0.25 | \
         gcode-check --units in --part part.csv --radius 0.125 --depth 0.25"
    );
    let report = report_of(&with_square(), &script, "");
    assert_eq!(report.numbers("max_x"), [50.125]);
    assert_eq!(report.numbers("uncut"), [0.0]);
}

/// Our own program for two smooth parts, in which faults are planted.
struct Job {
    folder: Workdir,
    outlines: Vec<Polyline>,
    lines: Vec<String>,
}

impl Job {
    const RADIUS: f64 = 2.0;

    fn new(random: &mut fastrand::Rng, side: &str) -> Self {
        let folder = Workdir::new();
        folder.write("a.csv", blob(random, true));
        folder.write("b.csv", blob(random, true));
        let script = format!(
            "xform --translate 50,0 b.csv | xform a.csv - | xform --scale 2 | wf-fit | \
             tee part.csv | offset --radius {} --side {side} | {POST} --depth 2",
            Self::RADIUS
        );
        let program = folder.run(&script, "").stdout;
        Self {
            outlines: oracle::sample(&folder.read("part.csv"), 40),
            lines: program.lines().map(String::from).collect(),
            folder,
        }
    }

    fn check(&self, lines: &[String], radius: f64) -> Run {
        let script = format!("gcode-check --part part.csv --radius {radius}");
        self.folder.run(&script, lines.join("\n") + "\n")
    }

    /// The numbers of the lines that start with any of some codes.
    fn numbers_of(&self, codes: &[&str]) -> Vec<usize> {
        let has_code = |line: &String| codes.iter().any(|code| line.starts_with(code));
        let numbered = (1..).zip(&self.lines).filter(|(_, line)| has_code(line));
        numbered.map(|(number, _)| number).collect()
    }

    /// How near the move of one line comes to the outlines, by the tests' own interpreter.
    fn sampled_distance(&self, lines: &[String], number: usize) -> f64 {
        let motions = interpret(&(lines[..number].join("\n") + "\nM5\nM2\n"));
        let points = motions.last().unwrap().points.iter();
        let in_plan: Polyline = points.map(|point| point.with_z(0.0)).collect();
        oracle::distances(&[in_plan], &self.outlines).0
    }
}

#[test]
fn a_wrong_side_and_a_large_tool_are_found_at_the_first_plunge() {
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..4 {
        let job = Job::new(&mut random, "outside");
        let sound = job.check(&job.lines, Job::RADIUS);
        assert_eq!((sound.code, sound.stderr.as_str()), (0, ""));
        let large = job.check(&job.lines, 1.02 * Job::RADIUS);
        assert_eq!(
            faulty_line(&large, "into the part"),
            job.numbers_of(&["G1 Z"])[0]
        );

        let job = Job::new(&mut random, "inside");
        let wrong = job.check(&job.lines, Job::RADIUS);
        assert_eq!(
            faulty_line(&wrong, "within the part"),
            job.numbers_of(&["G1 Z"])[0]
        );
    }
}

#[test]
fn a_reversed_arc_is_found_at_its_line_if_it_meets_the_part() {
    let mut random = fastrand::Rng::with_seed(18);
    let mut gouges = 0;
    for _ in 0..3 {
        let job = Job::new(&mut random, "outside");
        for _ in 0..8 {
            let number = random.choice(job.numbers_of(&["G2 ", "G3 "])).unwrap();
            let mut lines = job.lines.clone();
            let other = if lines[number - 1].starts_with("G2") {
                "G3"
            } else {
                "G2"
            };
            lines[number - 1].replace_range(..2, other);

            let run = job.check(&lines, Job::RADIUS);
            let depth = Job::RADIUS - job.sampled_distance(&lines, number);
            if depth > 0.03 {
                assert_eq!(faulty_line(&run, "into the part"), number);
                gouges += 1;
            } else if depth < 0.01 {
                assert!(!run.stderr.contains("into the part"), "{}", run.stderr);
            }
        }
    }
    assert!(gouges >= 12, "{gouges}");
}

#[test]
fn a_dropped_retract_is_found_at_the_rapid_after_it_with_no_options() {
    let mut random = fastrand::Rng::with_seed(19);
    for _ in 0..4 {
        let mut job = Job::new(&mut random, "outside");
        job.lines.remove(job.numbers_of(&["G0 Z"])[1] - 1);
        let run = run("gcode-check", job.lines.join("\n"));
        assert_eq!(
            faulty_line(&run, "uncut stock"),
            job.numbers_of(&["G0 X"])[1]
        );
    }
}

//! The hot wire: `post-gcode` writes its programs, and `gcode-check` and `curve-plot` read them.
//!
//! What is posted is judged from the program's own numbers, by the small reader here.

mod common;

use std::f64::consts::TAU;
use std::slice::from_ref;

use common::oracle::{Polyline, apart, area, distances, length, sample};
use common::{Table, Workdir, assert_near, fails, quiet, rows, warns};
use glam::{DVec2, DVec3};

const TOWERS: [f64; 2] = [-100.0, 750.0];
const SPAN: f64 = 600.0;
const POST: &str = "post-gcode --hot-wire --towers -100,750 --feed 300 --spindle 500";
const WING: &str = "$DATA/wing-washout.csv";
const TOLERANCE: f64 = 0.005;

/// The five numbers of each G1 line.
fn cuts(program: &str) -> Vec<[f64; 5]> {
    let lines = program.lines().filter_map(|line| line.strip_prefix("G1 "));
    let numbers = |line: &str| -> Vec<f64> {
        let words = line.split(' ');
        words.map(|word| word[1..].parse().unwrap()).collect()
    };
    lines
        .map(|line| numbers(line).try_into().unwrap())
        .collect()
}

/// Where the wire is at `z` after each cut.
fn trace(program: &str, z: f64) -> Polyline {
    let share = (z - TOWERS[0]) / (TOWERS[1] - TOWERS[0]);
    let at = |[x, y, u, v, _]: [f64; 5]| DVec2::new(x, y).lerp(DVec2::new(u, v), share).extend(z);
    cuts(program).into_iter().map(at).collect()
}

/// The same without the leads, and with the middle of each move.
fn round_trace(program: &str, z: f64) -> Polyline {
    let trace = trace(program, z);
    let round = &trace[1..trace.len() - 2];
    let moves = round.windows(2);
    let mut points = Vec::from_iter(moves.flat_map(|ends| [ends[0], ends[0].midpoint(ends[1])]));
    points.extend(round.last());
    points
}

fn is_inside(point: DVec3, polygon: &Polyline) -> bool {
    let crosses = |ends: &&[DVec3]| {
        let share = (point.y - ends[0].y) / (ends[1].y - ends[0].y);
        (ends[0].y > point.y) != (ends[1].y > point.y) && ends[0].lerp(ends[1], share).x > point.x
    };
    polygon.windows(2).filter(crosses).count() % 2 == 1
}

/// A NACA four-digit section (Jacobs, Ward and Pinkerton 1933) of unit chord, with its camber
/// greatest at the middle. A `last_term` of 0.1015 leaves a blunt edge, and 0.1036 a sharp one.
fn naca(camber: f64, thickness: f64, last_term: f64) -> Vec<DVec2> {
    let point = |step: u32| {
        let x = 0.5 + 0.5 * (TAU * f64::from(step) / 60.0).cos();
        let terms = x * (-0.126 + x * (-0.3516 + x * (0.2843 - x * last_term)));
        let half = (5e6 * thickness * (0.2969 * x.sqrt() + terms)).round() / 1e6;
        let side = if step < 30 { 1.0 } else { -1.0 };
        DVec2::new(x, 4.0 * camber * x * (1.0 - x) + side * half)
    };
    let mut points: Vec<DVec2> = (0..=60).map(point).collect();
    points.push(points[0]);
    points.dedup();
    points
}

/// A root of 250 mm, and a swept tip of 150 mm with 3° of washout.
fn wing(root: &[DVec2], tip: &[DVec2]) -> String {
    let mut text = "path,x,y,z\n".to_owned();
    for point in root.iter().map(|point| 250.0 * point) {
        text += &format!("root,{},{},0\n", point.x, point.y);
    }
    let turn = 150.0 * DVec2::from_angle(3_f64.to_radians());
    for point in tip
        .iter()
        .map(|&point| turn.rotate(point) + 40.0 * DVec2::X)
    {
        text += &format!("tip,{},{},{SPAN}\n", point.x, point.y);
    }
    text
}

fn prism(points: &str) -> String {
    let mut text = "path,x,y,z\n".to_owned();
    for z in [0.0, SPAN] {
        for point in points.split(' ') {
            text += &format!("{z},{point},{z}\n");
        }
    }
    text
}

fn circles(radii: [f64; 2]) -> String {
    let circle = |z: f64, r: f64| format!("{z},{r},0,{z},1 {z},-{r},0,{z},1 {z},{r},0,{z},");
    let [root, tip] = [circle(0.0, radii[0]), circle(SPAN, radii[1])];
    rows(&format!("path,x,y,z,bulge {root} {tip}"))
}

#[test]
fn the_wire_keeps_to_both_sections_enters_neither_and_passes_their_noses_together() {
    let [blunt, sharp] = [naca(0.02, 0.12, 0.1015), naca(0.07, 0.06, 0.1036)];
    for (root, tip) in [(&blunt, &sharp), (&sharp, &blunt), (&blunt, &blunt)] {
        let stream = quiet("cubic-fit", wing(root, tip));
        let program = quiet(POST, &stream);
        let mut from_noses = Vec::new();
        for section in sample(&stream, 60) {
            let trace = round_trace(&program, section[0].z);
            assert!(apart(from_ref(&trace), from_ref(&section)) <= TOLERANCE);
            assert!(!trace.iter().any(|&point| is_inside(point, &section)));

            let chord = length(&vec![section[0], section[60 * 30]]);
            let short = |point: &DVec3| chord - point.distance(section[0]);
            from_noses.push(trace.iter().map(short).collect::<Vec<f64>>());
        }
        let mut moments = from_noses[0].iter().zip(&from_noses[1]);
        assert!(moments.any(|(root, tip)| root.max(*tip) < TOLERANCE));
    }
}

#[test]
fn it_starts_behind_the_trailing_edge_and_cuts_the_upper_side_first() {
    for (mirror, aft) in [("", 1.0), ("--mirror x", -1.0)] {
        let program = quiet(&format!("xform {mirror} {WING} | {POST} --lead 20"), "");
        let root = trace(&program, 0.0);
        assert_near(root[0].x, aft * 270.0, TOLERANCE);
        assert_near(trace(&program, SPAN)[0].x, aft * 209.794, TOLERANCE);
        assert_near(root[root.len() - 1].x, aft * 270.0, TOLERANCE);
        assert!(aft * area(&round_trace(&program, 0.0)) > 0.0);

        let codes = program.lines().filter(|line| !line.starts_with('('));
        let mut codes: Vec<&str> = codes.filter_map(|line| line.split(' ').next()).collect();
        codes.dedup();
        assert_eq!(codes.join(" "), "G17 G0 M3 G4 G93 G1 G94 M5 M2");
    }
}

#[test]
fn the_feed_is_the_faster_sections_and_the_kerf_grows_at_the_slower() {
    for (radii, gaps) in [([90.0, 40.0], [0.5, 0.75]), ([10.0, 90.0], [1.0, 0.5])] {
        let program = quiet(&format!("{POST} --kerf 1"), circles(radii));
        for (end, z) in [0.0, SPAN].into_iter().enumerate() {
            for point in round_trace(&program, z) {
                assert_near(point.truncate().length(), radii[end] + gaps[end], TOLERANCE);
            }
        }
        let minutes: f64 = cuts(&program)[1..].iter().map(|cut| cut[4].recip()).sum();
        // The way out takes the wire back to square, by the difference of the two radii.
        let squaring = (radii[0] + gaps[0] - radii[1] - gaps[1]).abs();
        assert_near(300.0 * minutes, TAU * 90.5 + 20.0 + squaring, 0.1);
    }
}

#[test]
fn the_wire_goes_into_a_slot_that_is_wider_than_its_kerf() {
    let stream = prism("0,0 90,0 90,20 46,20 46,10 40,10 40,20 0,20 0,0");
    let trace = round_trace(&quiet(&format!("{POST} --kerf 2"), &stream), 0.0);
    let (least, greatest) = distances(from_ref(&trace), &sample(&stream, 1));
    assert!(least >= 1.0 && greatest <= 1.0 + TOLERANCE);
    let corner = DVec3::new(41.0, 11.0, 0.0);
    assert!(trace.iter().any(|point| point.distance(corner) < 0.01));
    fails(&format!("{POST} --kerf 7"), &stream, 1, "cannot follow");
}

#[test]
fn a_trailing_edge_may_cross_itself_by_a_hair() {
    let crossed = |by: f64| {
        let stream = prism(&format!(
            "100,0 99.99,-{by} 50,9 0,0 50,-9 99.99,{by} 100,0"
        ));
        stream.replace('\n', ",1\n").replacen("z,1", "z,corner", 1)
    };
    let stream = crossed(0.0005);
    let trace = round_trace(&quiet(&format!("{POST} --kerf 1"), &stream), 0.0);
    assert!(distances(&[trace], &sample(&stream, 1)).0 >= 0.5);
    fails(POST, crossed(0.1), 1, "crosses itself");
}

#[test]
fn each_axis_is_held_to_its_own_travel() {
    let work = Workdir::new();
    for (axes, travel, words) in [
        ("XYUV", "u = 90", "takes U from"),
        ("XYUV", "y = 100\nv = [0, 100]", "takes V from"),
        ("XYZA", "a = 5", "takes A from"),
        ("XYZA", "v = 5", "takes A from"),
        ("UVXY", "y = 5", "takes Y from"),
    ] {
        work.write("m.toml", format!("[travel]\n{travel}"));
        let post = format!("{POST} --axes {axes} {WING}");
        for script in ["--machine m.toml", "| gcode-check --machine m.toml"] {
            let run = work.run(&format!("{post} {script}"), "");
            assert_eq!(run.code, 1, "{travel}");
            assert!(run.stderr.contains(words), "{}", run.stderr);
        }
    }
}

#[test]
fn our_programs_pass_the_check_and_the_dry_run() {
    let machine = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/scripts/machines/foam-cutter.toml"
    );
    for (options, radius) in [
        (String::new(), ""),
        ("--axes XYZA --kerf 1".to_owned(), ""),
        ("--dialect linuxcnc --kerf 1".to_owned(), "--radius 0.5"),
        (format!("--machine '{machine}' --axes XYUZ"), ""),
    ] {
        let program = quiet(&format!("{POST} {options} {WING}"), "");
        let report = quiet(&format!("gcode-check --part {WING} {radius}"), &program);
        let report = Table::new(&report);
        assert!(report.numbers("clearance").iter().all(|&gap| gap >= 0.0));
        if !options.contains("linuxcnc") {
            quiet("dnc-send --dry-run", &program);
        }
    }
}

#[test]
fn a_program_in_inches_is_proved_against_a_part_in_millimetres() {
    let script = format!(
        "xform --scale 0.03937007874 {WING} | {POST} --units in --dialect linuxcnc --towers -4,30 |
         gcode-check --part {WING}"
    );
    assert_near(
        Table::new(&quiet(&script, "")).numbers("clearance")[1],
        0.0,
        TOLERANCE,
    );
    let post = format!("{POST} --units in --tol 0.01");
    warns(&post, circles([2.0, 1.0]), "N_AXIS_LINEAR");
}

#[test]
fn the_check_finds_a_gouge_a_side_left_uncut_and_the_wrong_towers() {
    let program = quiet(&format!("{POST} {WING}"), "");
    let check = format!("gcode-check --part {WING}");
    let lines: Vec<&str> = program.lines().collect();
    let without = |from: usize, to: usize| [&lines[..from], &lines[to..]].concat().join("\n");

    fails(&check, without(60, 90), 1, ":61: the wire cuts");
    let half = without(lines.len() / 2, lines.len() - 3);
    fails(&check, half, 1, "does not go all round");
    fails(
        &format!("{check} --towers -100,700"),
        &program,
        1,
        "the wire cuts",
    );
    fails(
        &format!("{check} --radius 0.5"),
        &program,
        1,
        "the wire cuts",
    );
}

#[test]
fn another_generators_program_is_checked_for_feed_heat_and_time() {
    let check = "gcode-check --hot-wire --axes XYUZ";
    let program = "G91 G21 M3 S100 F60\nG1 X3 Y0 U0 Z4\nM2\n";
    let report = Table::new(&quiet(check, program));
    assert_eq!(report.numbers("feed_length"), [3.0, 4.0]);
    assert_eq!(report.numbers("seconds"), [5.0, 5.0]);
    // LinuxCNC spreads the feed over X, Y and Z alone.
    let by_xy = program.replace('Z', "V");
    let report = quiet("gcode-check --hot-wire --dialect linuxcnc", by_xy);
    assert_eq!(Table::new(&report).numbers("seconds"), [3.0, 3.0]);

    warns(check, program.replace("M3", ""), "with its heat off");
    warns(check, program.replace("M2", ""), "still on at the end");
    fails(check, program.replace("F60", ""), 1, "has no feed");
}

#[test]
fn the_picture_has_both_towers_the_sections_and_the_wire() {
    let program = quiet(&format!("{POST} --axes XYZA {WING}"), "");
    for view in ["xy", "iso"] {
        let svg = quiet(&format!("curve-plot --part {WING} --view {view}"), &program);
        assert_eq!(svg.matches(r#"class="cut""#).count(), 2);
        assert_eq!(svg.matches(r#"class="part-fill""#).count(), 2);
        let wires = svg.lines().find(|line| line.contains(r#"class="wire""#));
        assert_eq!(wires.unwrap().matches('M').count(), 16);
        assert!(svg.contains("tower ZA, z = 750"));
    }
}

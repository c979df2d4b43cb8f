//! `boolean`, against closed forms and against counting the cells of a grid.

mod common;

use std::f64::consts::PI;
use std::fmt::Write as _;

use common::{Table, Workdir, assert_all_near, assert_near, fails, ok, quiet, rows, run, warns};

const HEADER: &str = "path,x,y,bulge\n";
const UNION: &str = "boolean --union";

fn rectangle(name: &str, [left, bottom, right, top]: [i32; 4]) -> String {
    rows(&format!(
        "{name},{left},{bottom}, {name},{right},{bottom}, {name},{right},{top}, \
         {name},{left},{top}, {name},{left},{bottom},"
    ))
}

/// A circle that starts at an angle, in radians.
fn circle(name: &str, [x, y]: [f64; 2], radius: f64, start: f64) -> String {
    let mut text = String::new();
    for (side, bulge) in [(radius, "1"), (-radius, "1"), (radius, "")] {
        let point = [x + side * start.cos(), y + side * start.sin()];
        writeln!(text, "{name},{},{},{bulge}", point[0], point[1]).unwrap();
    }
    text
}

fn stream(paths: &[String]) -> String {
    HEADER.to_owned() + &paths.concat()
}

/// The area of each path, which is negative if it runs clockwise.
fn areas(stream: &str) -> Vec<f64> {
    Table::new(&quiet("curve-info --summary", stream)).numbers("area")
}

/// The result of an operation with another file, which has nothing to say.
fn with_file(option: &str, subject: &str, clip: &str) -> String {
    let script = format!("boolean {option} clip.csv");
    let run = Workdir::new().write("clip.csv", clip).run(&script, subject);
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    run.stdout
}

#[track_caller]
fn assert_offset_accepts(stream: &str) {
    let run = run("offset --radius 0.1 --side outside", stream);
    let is_accepted = run.code == 0 && !run.stderr.contains("crosses");
    assert!(is_accepted, "{}{stream}", run.stderr);
}

/// The area that two unit circles share if each goes through the other's centre.
fn lens() -> f64 {
    2.0 * PI / 3.0 - 0.75_f64.sqrt()
}

#[test]
fn two_circles_give_the_lens_of_the_closed_form() {
    let a = circle("a", [0.0, 0.0], 1.0, 0.0);
    let b = circle("b", [1.0, 0.0], 1.0, 0.4);
    let union = quiet(UNION, stream(&[a.clone(), b.clone()]));
    assert_all_near(&areas(&union), &[2.0 * PI - lens()], 1e-14);

    let [a, b] = [a, b].map(|path| stream(&[path]));
    let shared = with_file("--intersect", &a, &b);
    assert_all_near(&areas(&shared), &[lens()], 1e-14);
    let rest = with_file("--subtract", &a, &b);
    assert_all_near(&areas(&rest), &[PI - lens()], 1e-14);
}

#[test]
fn paths_that_meet_nothing_come_out_as_they_went_in() {
    let input = stream(&[
        circle("hole", [5.0, 5.0], 3.0, 1.0),
        rectangle("plate", [10, 0, 0, 10]),
        rows("island,5,5,2.5 island,5,5.5, island,5,5,"),
    ]);
    assert_eq!(quiet(UNION, &input), quiet("xform", &input));
}

#[test]
fn drawings_that_offset_refuses_are_mended() {
    for (file, area) in [
        ("overlap.svg", 2800.0),
        ("shared-edge.dxf", 3200.0),
        ("double-other-start.dxf", 1600.0),
        ("stray-line.dxf", 2400.0),
    ] {
        let script = format!("curve-import $DATA/regions/{file} | xform --only closed | {UNION}");
        let result = ok(&script, "");
        assert_eq!(areas(&result), [area]);
        assert_offset_accepts(&result);
    }
}

#[test]
fn the_loop_of_a_tool_that_only_just_fits_a_hole_reaches_the_program() {
    let script = "curve-import $DATA/regions/small-holes.dxf | offset --radius 1.5 --side outside \
                  | interp --tol 0.01 | post-gcode --feed 600 --depth 1";
    assert!(ok(script, "").contains("G0 X30.001 Y10\n"));
}

#[test]
fn a_repeat_from_another_start_or_in_other_spans_is_no_hole() {
    let circles = [0.0, 1.0, 2.5].map(|start| circle(&format!("{start}"), [0.0; 2], 2.0, start));
    assert_all_near(&areas(&quiet(UNION, stream(&circles))), &[4.0 * PI], 1e-13);

    let script = "wf-fit $DATA/thigh-section.csv > a; xform --reverse a > b; boolean --union a b";
    let once = areas(&ok("wf-fit $DATA/thigh-section.csv", ""));
    assert_all_near(&areas(&ok(script, "")), &once, 1e-5 * once[0].abs());
}

#[test]
fn holes_that_overlap_are_one_and_a_washer_fills_the_hole_of_another() {
    let holes = stream(&[
        rectangle("plate", [-5, -5, 5, 5]),
        circle("a", [0.0, 0.0], 1.0, 0.0),
        circle("b", [1.0, 0.0], 1.0, 0.0),
    ]);
    let expected = [100.0, 2.0 * PI - lens()];
    assert_all_near(&areas(&quiet(UNION, holes)), &expected, 1e-13);

    let washers = stream(&[
        rectangle("a", [0, 0, 6, 6]),
        rectangle("a-hole", [1, 1, 5, 5]),
        rectangle("b", [3, 3, 9, 9]),
        rectangle("b-hole", [4, 4, 8, 8]),
    ]);
    let mut found = areas(&quiet(UNION, washers));
    found.sort_by(f64::total_cmp);
    assert_eq!(found, [1.0, 12.0, 12.0, 63.0]);
}

#[test]
fn offset_takes_a_touch_in_the_middle_of_a_straight_side_for_no_crossing() {
    let touching = "path,x,y\n\
        bar,0,0\nbar,8,0\nbar,8,2\nbar,0,2\nbar,0,0\n\
        wedge,4,2\nwedge,6,6\nwedge,2,6\nwedge,4,2\n";
    let script = format!("{UNION} | offset --radius 0.1 --side outside");
    let outcome = common::run(&script, touching);
    assert_eq!(outcome.code, 0);
    assert!(!outcome.stderr.contains("crosses"), "{}", outcome.stderr);
}

#[test]
fn paths_that_touch_at_a_point_become_one_that_offset_accepts() {
    let circles = [0.0, 2.0].map(|x| circle(&format!("{x}"), [x, 0.0], 1.0, 0.7));
    let squares = [rectangle("a", [0, 0, 1, 1]), rectangle("b", [1, 1, 2, 2])];
    for (input, area) in [
        (stream(&circles), 2.0 * PI),
        (stream(&squares), 2.0),
        (rows("x,y 0,0 2,2 0,2 2,0 0,0"), 2.0),
    ] {
        let result = quiet(UNION, input);
        let sizes: Vec<f64> = areas(&result).into_iter().map(f64::abs).collect();
        assert_all_near(&sizes, &[area], 1e-12);
        assert_offset_accepts(&result);
    }
}

#[test]
fn a_path_that_touches_from_within_is_a_notch_and_says_so() {
    let input = stream(&[rectangle("a", [0, 0, 9, 9]), rectangle("b", [2, 0, 4, 3])]);
    assert_eq!(areas(&warns(UNION, input, "a hole or a notch")), [75.0]);
}

#[test]
fn the_tolerance_decides_whether_a_gap_is_closed() {
    let input =
        rows("path,x,y a,0,0 a,9,0 a,9,9 a,0,9 a,0,0 b,9.01,2 b,20,2 b,20,7 b,9.01,7 b,9.01,2");
    assert_eq!(areas(&quiet(UNION, &input)).len(), 2);
    assert_eq!(areas(&quiet("boolean --union --tol 0.1", &input)).len(), 1);
}

#[test]
fn offset_accepts_paths_that_are_nearer_than_its_tolerance() {
    // Merging the first path's lines takes its wall through the tip of the second.
    let input = rows(
        "path,x,y a,0,0 a,5,0.002 a,10,0 a,10,5 a,0,5 a,0,0 b,5,0.001 b,4,-3 b,6,-3 b,5,0.001",
    );
    let result = ok(
        "offset --radius 1 --side outside --tol 0.05",
        quiet(UNION, input),
    );
    assert_eq!(areas(&result).len(), 1);
}

#[test]
fn each_z_is_merged_on_its_own_and_the_other_file_acts_on_all() {
    let stack = rows("path,x,y,z a,0,0,1 a,4,0,1 a,0,4,1 a,0,0,1 b,0,0,2 b,4,0,2 b,0,4,2 b,0,0,2");
    let result = with_file(
        "--subtract",
        &stack,
        &stream(&[rectangle("c", [0, 0, 1, 1])]),
    );
    assert_eq!(areas(&result), [7.0, 7.0]);
    let mut heights = Table::new(&result).numbers("z");
    heights.dedup();
    assert_eq!(heights, [1.0, 2.0]);
}

#[test]
fn another_file_at_several_heights_acts_at_each_alone() {
    let stack = rows("path,x,y,z a,0,0,1 a,4,0,1 a,0,4,1 a,0,0,1 b,0,0,2 b,4,0,2 b,0,4,2 b,0,0,2");
    let spar = rows("path,x,y,z c,0,0,1 c,1,0,1 c,0,1,1 c,0,0,1 d,0,0,2 d,2,0,2 d,0,2,2 d,0,0,2");
    assert_eq!(areas(&with_file("--subtract", &stack, &spar)), [7.5, 6.0]);

    let elsewhere = spar.replace(",2\n", ",3\n");
    let run = common::Workdir::new()
        .write("spar.csv", elsewhere)
        .run("boolean --subtract spar.csv", &stack);
    assert!(
        run.stderr
            .contains("spar.csv:6: warning: this file has paths at several z")
    );
    assert_eq!(areas(&run.stdout), [7.5, 8.0]);
}

#[test]
fn each_span_keeps_its_cells_whichever_way_its_path_ran() {
    let input = rows(
        "path,x,y,feed a,0,0,1 a,2,0,2 a,2,2,3 a,0,2,4 a,0,0,1 b,1,1,5 b,1,3,6 b,3,3,7 b,3,1,8 \
         b,1,1,5",
    );
    let expected = rows(
        "path,x,y,feed a,0,0,1 a,2,0,2 a,2,1,8 a,3,1,7 a,3,3,6 a,1,3,5 a,1,2,3 a,0,2,4 a,0,0,1",
    );
    assert_eq!(quiet(UNION, &input), expected);
    warns(UNION, input.replace("feed", "offset"), "another offset");

    let plate = rows("path,x,y,layer p,0,0,cut p,9,0,cut p,0,9,cut p,0,0,cut");
    let drilled = with_file(
        "--subtract",
        &plate,
        &stream(&[circle("h", [2.0; 2], 1.0, 0.0)]),
    );
    let table = Table::new(&drilled);
    assert_eq!(table.cells("layer"), ["cut"; 7]);
    assert_eq!(table.cell(6, "path"), "p_2");
}

#[test]
fn what_bounds_no_region_is_refused_or_named() {
    let square = stream(&[rectangle("a", [0, 0, 1, 1])]);
    fails(UNION, rows("x,y 0,0 1,0 1,1"), 1, "xform --only closed");
    fails(UNION, rows("x,y,z 0,0,0 1,0,1 1,1,0 0,0,0"), 1, "--flatten");
    fails(UNION, rows("x,y 0,0 1,0 0,0"), 1, "nothing is left");
    fails("cat > a; boolean --subtract a a", &square, 1, "covers all");
    fails("boolean --union --subtract a", &square, 2, "more than one");

    let with_stroke = square + &rows("b,5,5, b,6,5, b,5,5,");
    assert_eq!(areas(&warns(UNION, with_stroke, ":7: warning")), [1.0]);
}

/// Rectangles of one area cannot lie within each other, so their union is the cells they cover.
#[test]
fn rectangles_on_a_grid_cover_their_cells_however_the_grid_is_turned() {
    let mut random = fastrand::Rng::with_seed(16);
    for case in 0..20 {
        let mut cells = std::collections::BTreeSet::new();
        let mut paths = Vec::new();
        for name in 0..8 {
            let width = [1, 2, 3, 6][random.usize(..4)];
            let [left, bottom] = [random.i32(0..7), random.i32(0..7)];
            let corners = [left, bottom, left + width, bottom + 6 / width];
            paths.push(rectangle(&name.to_string(), corners));
            cells.extend((0..6).map(|cell| [left + cell % width, bottom + cell / width]));
        }
        let script = format!("xform --rotate {} | {UNION}", 7 * case);
        let result = quiet(&script, stream(&paths));
        // Every path ran counter-clockwise, so the holes between them run the other way.
        assert_near(areas(&result).iter().sum(), cells.len() as f64, 1e-11);
        assert_offset_accepts(&result);
    }
}

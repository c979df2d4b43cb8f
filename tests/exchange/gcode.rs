//! Programs as paths.

use crate::common::{Table, assert_all_near, fails, quiet, warns};

const IMPORT: &str = "curve-import";
const WHOLE: &str = "curve-import --from gcode --whole-program";

#[test]
fn cuts_come_in_millimetres_with_their_arcs_feeds_and_lines() {
    let program = "G20\nG0 X0 Y0 Z1\nG1 Z0 F10\nG2 X2 R1 F20\nG3 I1\nG0 Z1\nM2\nthe end\n";
    let cuts = Table::new(&quiet(IMPORT, program));
    assert_all_near(&cuts.numbers("x"), &[0.0, 50.8, 101.6, 50.8], 1e-9);
    assert_all_near(&cuts.numbers("bulge"), &[-1.0, 1.0, 1.0], 1e-9);
    assert_eq!(cuts.numbers("feed"), [508.0; 4]);
    assert_eq!(cuts.cells("line"), ["4", "5", "5", "5"]);
}

#[test]
fn cuts_after_the_end_are_left_out_with_a_warning() {
    let program = "G0 X0 Y0\nG1 X5 F9\nM30\nG0 X7\nG1 X9\n";
    let cuts = Table::new(&warns(IMPORT, program, ":5: warning: left out"));
    assert_eq!(cuts.numbers("x"), [0.0, 5.0]);
}

#[test]
fn a_clockwise_arc_in_zx_from_left_to_right_dips() {
    // Seen from +Y, with Z up, X runs to the left.
    let arc = Table::new(&quiet(IMPORT, "G18 G0 X0 Z0\nG2 X10 I5 F9\n"));
    for (x, z) in arc.numbers("x").into_iter().zip(arc.numbers("z")) {
        assert!(z <= 1e-9 && ((x - 5.0).hypot(z) - 5.0).abs() < 1e-9);
    }
}

#[test]
fn the_whole_program_keeps_every_other_word_in_its_place() {
    let program = "G0 Z5\nN1 M3 S900 (on)\nG0 X1 Y1\nG1 Z0 F9\nM8\nX2\nG0 Z5\nG28\nM2\n";
    let whole = Table::new(&quiet(WHOLE, program));
    let codes = ["G0 Z5 M3 S900 G0 G1", "", "M8 G1", "", "G0", "G28 M2"];
    assert_eq!(whole.cells("codes"), codes);
}

#[test]
fn a_rotary_move_is_drawn_on_the_work_at_its_length_over_its_time() {
    let program = "G0 X3 Z10 A0\nG93 G1 A90 F2\n";
    let arc = Table::new(&warns(IMPORT, program, "A turns the work"));
    let end = ["x", "y", "z"].map(|name| *arc.numbers(name).last().unwrap());
    assert_all_near(&end, &[0.0, 10.0, 3.0], 1e-9);
    assert_all_near(&arc.numbers("mean_feed")[..1], &[31.416], 0.01);
}

#[test]
fn what_cannot_be_followed_is_named() {
    for (line, cause) in [
        ("G41 G1 X1", "cutter compensation"),
        ("G1 X#1", "parameters"),
        ("M98 P1", "a call of a subprogram"),
        ("G1 X1 B5", "this moves B"),
        ("G2 X1", "an arc with no centre"),
        ("/G1 X1", "this move is made only if"),
        ("G2 X10 I3", "this arc starts 3 mm from its centre"),
    ] {
        let program = format!("G0 X0 Y0 Z0 F9\n{line}\n");
        fails(IMPORT, program, 1, &format!("<stdin>:2: {cause}"));
    }
    warns(
        IMPORT,
        "G1 X1 F9\nX2\n",
        "<stdin>:1: warning: left out 1 cut",
    );
}

#[test]
fn a_line_that_the_machine_may_skip_is_another_program() {
    let stream = quiet(WHOLE, "G0 X0 Y0 Z0\n/M3 S900\nG1 X1 F9\n");
    assert!(stream.contains("/ M3 S900"), "{stream}");
}

/// Four passes round a circle of radius 30, each of 2,500 lines, with no lift between them.
fn passes_of_short_lines() -> String {
    let mut program = String::from("G21 G0 X30 Y0 Z5\n");
    for depth in 1..=4 {
        program += &format!("G1 Z-{depth} F100\nF600\n");
        for step in 1..=2500 {
            let (y, x) = (f64::from(step) * std::f64::consts::TAU / 2500.0).sin_cos();
            program += &format!("X{:.3} Y{:.3}\n", 30.0 * x, 30.0 * y);
        }
    }
    program + "G0 Z5\nM2\n"
}

#[test]
fn ten_thousand_short_lines_become_arcs_at_the_same_depths() {
    let arcs = quiet(
        "arc-fit --tol 0.002",
        quiet(IMPORT, passes_of_short_lines()),
    );
    let program = quiet("post-gcode --plunge 100 --spindle 9000", arcs);
    assert!(program.lines().count() < 40, "{program}");

    let cuts = Table::new(&quiet(IMPORT, program));
    let mut depths = cuts.numbers("z");
    depths.dedup();
    assert_eq!(depths, [-1.0, -2.0, -3.0, -4.0]);
    assert!(cuts.numbers("bulge").len() <= 12);
    for (x, y) in cuts.numbers("x").into_iter().zip(cuts.numbers("y")) {
        assert!((x.hypot(y) - 30.0).abs() < 0.002);
    }
}

#[test]
fn arc_fit_keeps_a_programs_corners_arcs_holes_and_feeds() {
    let program = "G0 X0 Y0 Z1\nG1 Z-1 F9\nG0 Z1\nG1 Z0\nX5\nX9 F20\nY9\nG3 X0 R9\nG1 Y0\n";
    let cuts = quiet(IMPORT, program);
    assert_eq!(quiet("arc-fit", &cuts), cuts);
}

#[test]
fn a_hole_is_an_upright_path_and_a_ramp_is_a_path_of_its_own() {
    let program = "G0 X0 Y0 Z5\nG81 X1 Z-3 R1 F9\nG80\nG1 Z0\nX5 Z-1\nX9\nZ5\n";
    let cuts = Table::new(&quiet(IMPORT, program));
    assert_eq!(cuts.cells("path"), ["1", "1", "2", "2", "3", "3"]);
    assert_eq!(cuts.numbers("z"), [1.0, -3.0, 0.0, -1.0, -1.0, -1.0]);
}

#[test]
fn a_surface_stays_one_path() {
    let waves = "X1 Z-1\nX1 Z1\nX1\n".repeat(10);
    let cuts = Table::new(&quiet(IMPORT, format!("G91 G1 F9\n{waves}")));
    assert_eq!(cuts.cells("path"), ["1"; 31]);
}

#[test]
fn a_laser_does_not_cut_while_it_is_off() {
    let program = "G0 X0\nM4\nG1 X1 S9 F9\nX2 S5\nX3 S0\nX4 S9\nM5\nX5\n";
    let cuts = Table::new(&quiet(IMPORT, program));
    assert_eq!(cuts.numbers("x"), [0.0, 1.0, 2.0, 3.0, 4.0]);
    assert_eq!(cuts.cells("path"), ["1", "1", "1", "2", "2"]);
}

#[test]
fn each_tool_is_a_layer() {
    let program = "T1 M6\nT2\nG0 X0\nG1 X1 F9\nM6\nX2\n";
    let both = Table::new(&warns(IMPORT, program, ":6: warning: another tool"));
    assert_eq!(both.cells("layer"), ["T1", "T1", "T2", "T2"]);
    let second = Table::new(&quiet("curve-import --layer T2", program));
    assert_eq!(second.numbers("x"), [1.0, 2.0]);
}

#[test]
fn a_known_shift_of_origin_is_followed_and_another_gets_a_warning() {
    let shifted = Table::new(&quiet(IMPORT, "G0 X0\nG1 X5 F9\nG92 X0\nX5\n"));
    assert_eq!(shifted.numbers("x"), [0.0, 5.0, 10.0]);
    let twice = "G0 X0\nG1 X5 F9\nG55 G0 X0\nG1 X5\n";
    warns(IMPORT, twice, ":3: warning: only the controller knows");
}

//! Short programs, whose moves are worked out from RS274/NGC.

use std::f64::consts::TAU;

use super::*;
use crate::gcode::{Dialect, Units};

/// The interpreter after a program, all but whose last line must be followed, and that line's
/// outcome.
fn run(dialect: Dialect, program: &str) -> (Interpreter, Result<(), Unfollowed>) {
    let mut interpreter = Interpreter::new(dialect, Units::Millimetres);
    let mut outcome = Ok(());
    for line in program.lines() {
        assert_eq!(outcome, Ok(()), "before {line}");
        outcome = interpreter.follow(line.as_bytes()).map(|_| ());
    }
    (interpreter, outcome)
}

/// Those of the last line.
fn actions(program: &str) -> Vec<Action> {
    let (interpreter, outcome) = run(Dialect::LinuxCnc, program);
    assert_eq!(outcome, Ok(()));
    interpreter.actions().to_vec()
}

fn moves(program: &str) -> Vec<Move> {
    let as_move = |action| match action {
        Action::Move(made) => Some(made),
        _ => None,
    };
    actions(program).into_iter().filter_map(as_move).collect()
}

fn ends(program: &str, axis: usize) -> Vec<Option<f64>> {
    moves(program).iter().map(|made| made.to[axis]).collect()
}

#[test]
fn a_line_acts_in_the_standards_order_and_not_in_that_of_its_words() {
    use Action::*;
    let found = actions("M2 X1 G0 G4 P2 M8 M3 S9 M6 T4");
    let is_in_order = matches!(
        found[..],
        [
            SelectTool(4),
            ChangeTool(Some(4)),
            Spindle(_),
            Coolant(_),
            Dwell(2.0),
            Move(_),
            End
        ]
    );
    assert!(is_in_order, "{found:?}");
}

#[test]
fn inches_scale_lengths_and_feeds_but_not_angles() {
    let made = moves("G20 G1 X1 A1 U2 F10")[0];
    assert_eq!(
        [made.to[X], made.to[A], made.to[6]],
        [25.4, 1.0, 50.8].map(Some)
    );
    assert_eq!(made.rate, Rate::PerMinute(254.0));
}

#[test]
fn inverse_time_needs_a_feed_on_each_line_and_after_it() {
    assert_eq!(moves("G93 G1 X1 F4")[0].rate, Rate::InverseTime(4.0));
    assert_eq!(moves("G93 G1 X1 F4\nX2")[0].rate, Rate::InverseTime(0.0));
    assert_eq!(moves("G93 G1 X1 F4\nG94 X2")[0].rate, Rate::PerMinute(0.0));
}

#[test]
fn a_step_from_an_unknown_place_is_known_and_its_end_is_not() {
    let made = moves("G91 G0 Z5")[0];
    assert_eq!((made.to[Z], made.step[Z]), (None, Some(5.0)));
    assert!(!made.moves(X));
}

#[test]
fn a_helix_makes_all_its_turns() {
    let made = moves("G0 X0 Y0 Z0\nG19 G2 X-3 J1 P3")[0];
    assert!((made.length() - (3.0 * TAU).hypot(3.0)).abs() < 1e-12);
    assert_eq!(made.extent(Z), Some([-1.0, 1.0]));
    // A quarter of a turn on from the side towards −Y, seen from +X.
    let point = xyz(&made.at(1.0 / 12.0)).unwrap();
    assert!(point.distance([-0.25, 1.0, 1.0].into()) < 1e-12);
}

#[test]
fn a_relative_cycle_repeats_from_its_initial_level() {
    // The second example of G81 in RS274/NGC, section 3.5.16.2.
    let program = "G0 X1 Y2 Z3\nG91 G81 G98 X4 Y5 Z-0.6 R1.8 L3";
    let heights = [4.8, 4.8, 4.2, 4.8, 4.8, 4.2, 4.8, 4.8, 4.2, 4.8];
    assert_eq!(ends(program, Z), heights.map(Some));
    assert_eq!(moves(program)[9].to[..2], [Some(13.0), Some(17.0)]);
}

#[test]
fn a_peck_comes_out_and_goes_back_to_just_above_its_floor() {
    let heights = [5.0, 1.0, -1.0, 1.0, -0.746, -2.0, 1.0];
    assert_eq!(ends("G0 Z5\nG99 G83 X0 Z-2 R1 Q2", Z), heights.map(Some));
}

#[test]
fn the_frame_stays_while_the_program_shows_where_the_origin_goes() {
    for shift in ["G92 X-3", "G52 X4", "G10 L20 P0 X-3", "G10 L20 P2 X-3\nG55"] {
        let program = format!("G0 X1\n{shift}");
        assert_eq!(actions(&program), [Action::Shift], "{shift}");
        assert_eq!(ends(&format!("{program}\nX1"), X), [Some(5.0)], "{shift}");
    }
    let two_parts = "G10 L2 P1 X10\nG10 L2 P2 X70\nG0 X1\nG55 X1";
    assert_eq!(ends(two_parts, X), [Some(61.0)]);
    assert_eq!(ends(&format!("{two_parts}\nG53 X0"), X), [Some(-10.0)]);
}

#[test]
fn an_origin_that_only_the_controller_knows_starts_a_new_frame() {
    let only = |axis| Action::NewFrame(std::array::from_fn(|found| found == axis));
    assert_eq!(actions("G0 X1\nG55"), [only(X)]);
    assert_eq!(actions("G0 X1 Z1\nG38.2 Z-9 F9\nG92 Z0"), [only(Z)]);
    assert_eq!(actions("G92 X0\nG92.1"), [only(X)]);
    assert_eq!(actions("G55"), []);
}

#[test]
fn going_home_passes_the_given_point_and_ends_nobody_knows_where() {
    assert_eq!(ends("G0 X1 Z1\nG28 Z9", Z), [Some(9.0), None]);
    assert_eq!(ends("G0 X1 Z1\nG91 G28 Z0", X), [Some(1.0)]);
}

#[test]
fn each_line_that_cannot_be_followed_has_its_reason() {
    for (line, reason) in [
        ("G1 X#1", Unfollowed::Macro),
        ("o1 call", Unfollowed::Macro),
        ("hello", Unfollowed::NotGcode),
        ("M98 P1", Unfollowed::Subprogram),
        ("G42 G1 X1", Unfollowed::CutterCompensation),
        ("G68 R45", Unfollowed::Transformation(68.0)),
        ("G-1 X1", Unfollowed::UnknownCode('G', -1.0)),
        ("G1 X1e-3", Unfollowed::UnknownCode('E', -3.0)),
        ("M92 X80", Unfollowed::UnknownCode('M', 92.0)),
        ("X1 X2", Unfollowed::RepeatedWord('X')),
        ("G0 G1 X1", Unfollowed::Conflict(0.0, 1.0)),
        ("G2 X1 K1", Unfollowed::ArcWithoutCentre),
        ("G2 R1", Unfollowed::CircleByRadius),
        ("G18 G2 I1", Unfollowed::ArcFromUnknownPlace),
        ("G91 G81 Z-1 R0", Unfollowed::CycleFromUnknownHeight),
        ("G83 Z-9 R0 Q0.00001", Unfollowed::CycleTooLong),
    ] {
        let (_, outcome) = run(Dialect::Grbl, &format!("G0 X0 Y0\n{line}"));
        assert_eq!(outcome, Err(reason), "{line}");
    }
}

#[test]
fn marlins_settings_and_messages_move_nothing() {
    let (interpreter, outcome) = run(Dialect::Marlin, "G1 X1 E2\nM92 X80\nM117 G1 X5 done");
    assert_eq!(outcome, Ok(()));
    assert_eq!(interpreter.state().position[X], Some(1.0));
}

#[test]
fn a_number_is_the_nearest_float_to_its_digits() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let number = format!("{:.*}", random.usize(0..10), 2e4 * (random.f64() - 0.5));
        assert_eq!(
            Words::new(&format!("X{number}")).get('X'),
            number.parse().ok()
        );
    }
}

#[test]
fn only_linuxcncs_first_spindle_may_be_named() {
    for line in ["M3 $0 S7", "S7 M3 $-1", "M3$0S7"] {
        let (interpreter, outcome) = run(Dialect::LinuxCnc, line);
        assert_eq!(outcome, Ok(()), "{line}");
        assert_eq!(interpreter.state().spindle.speed, Some(7.0));
        assert_eq!(run(Dialect::Grbl, line).1, Err(Unfollowed::NamedSpindle));
    }
    for line in ["M3 $1 S7", "M3 S7 $01"] {
        let outcome = run(Dialect::LinuxCnc, line).1;
        assert_eq!(outcome, Err(Unfollowed::NamedSpindle));
    }
}

#[test]
fn an_arc_that_has_lost_its_code_is_not_taken_for_a_line() {
    let outcome = run(Dialect::Grbl, "G1 X0 Y0 F9\nX10 I5 J0").1;
    assert_eq!(outcome, Err(Unfollowed::ArcWordOnLine('I')));
}

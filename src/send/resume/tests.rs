//! Each program is resumed at each of its lines, and must then make the rest of its moves.

use crate::gcode::read::{A, Action, Interpreter, Move, Rate, Route, State, Travel, X, Y, Z};
use crate::gcode::time::Dynamics;
use crate::gcode::{Dialect, Units};
use crate::send::check::{Checked, Checker, Completeness, fit};
use crate::send::controller::Controller;
use crate::send::error::{NO_LINE, ProgramError};
use crate::send::settings::Connection;

/// A `|` ends a line.
fn fitted(program: &str, resume: Option<u64>) -> Result<Checked, ProgramError> {
    fitted_to(&Controller::default(), program, resume)
}

fn fitted_to(
    controller: &Controller,
    program: &str,
    resume: Option<u64>,
) -> Result<Checked, ProgramError> {
    let connection = Connection::default();
    let mut checker = Checker::new(&connection, Travel::default(), Dynamics::default());
    for (number, line) in (1..).zip(program.split('|')) {
        checker.push_line(number, line.as_bytes()).unwrap();
    }
    let checked = checker.finish(Completeness::Fragment)?;
    fit(checked, &connection, Some(controller), resume)
}

fn approach(program: &str, line: u64) -> String {
    fitted(program, Some(line)).unwrap().approach.join("|")
}

fn refusal(program: &str, line: u64) -> String {
    fitted(program, Some(line)).err().unwrap().message.text
}

fn named(program: &str, line: u64) -> Option<u64> {
    fitted(program, None)
        .unwrap()
        .resume_points
        .at_or_before(line)
}

/// Each move with its line and the state that it leaves, from a start that is deep in the work.
fn run(mut checked: Checked) -> Vec<(u64, Move, State)> {
    let mut interpreter = Interpreter::new(Dialect::Grbl, Units::Millimetres);
    interpreter.follow(b"G0 X7 Y7 Z-7 A7").unwrap();
    let mut moves = Vec::new();
    while let Some(block) = checked.blocks.next().unwrap() {
        interpreter.follow(block.code.as_bytes()).unwrap();
        for action in interpreter.actions() {
            if let Action::Move(made) = action {
                moves.push((block.line, *made, interpreter.state().clone()));
            }
        }
    }
    moves
}

/// The figures that say what a move cuts.
fn figures(made: &Move) -> Vec<f64> {
    let mut figures = match made.rate {
        Rate::Rapid => vec![0.0],
        Rate::PerMinute(feed) => vec![feed],
        Rate::InverseTime(feed) => vec![-feed],
    };
    for t in [0.0, 0.3, 1.0] {
        figures.extend([X, Y, Z, A].map(|axis| made.at(t)[axis].unwrap()));
    }
    figures.iter().map(|it| (it * 1e6).round()).collect()
}

fn is_upright(made: &Move) -> bool {
    !made.moves(X) && !made.moves(Y) && !made.moves(A)
}

fn is_rapid_along_z(made: &Move) -> bool {
    made.rate == Rate::Rapid && is_upright(made)
}

fn assert_resumes_everywhere(program: &str, safe_z: f64) {
    let whole = run(fitted(program, None).unwrap());
    for line in 1..=program.split('|').count() as u64 {
        let mut resumed = run(fitted(program, Some(line)).unwrap());
        for (_, made, _) in resumed.iter().filter(|it| it.0 == NO_LINE) {
            let is_upright = is_upright(made);
            let is_safe = made.to[Z] >= Some(safe_z - 1e-9);
            assert_eq!(made.route, Route::Straight);
            assert!(
                is_safe || (is_upright && made.rate != Rate::Rapid),
                "{line}"
            );
            assert!(is_upright || made.from[Z] == made.to[Z], "{line}");
        }

        // Rapids may start higher than they did. Feeds must be the same.
        resumed.retain(|it| it.0 != NO_LINE && !is_rapid_along_z(&it.1));
        let rest = whole
            .iter()
            .filter(|it| it.0 >= line && !is_rapid_along_z(&it.1));
        let rest: Vec<_> = rest.collect();
        assert_eq!(resumed.len(), rest.len(), "{line}");
        for ((_, found, state), (_, wanted, wanted_state)) in resumed.iter().zip(rest) {
            if wanted.rate == Rate::Rapid {
                assert!(found.to[Z] >= wanted.to[Z].map(|z| z - 1e-9), "{line}");
            } else {
                assert_eq!(figures(found), figures(wanted), "{line}");
                assert_eq!(state.spindle, wanted_state.spindle, "{line}");
                assert_eq!(state.coolant, wanted_state.coolant, "{line}");
            }
        }
    }
}

#[test]
fn modal_arcs_planes_and_relative_moves_go_on_as_they_were() {
    assert_resumes_everywhere(
        "G0 Z5|X0 Y0|M4 S900 M8|G1 Z-1 F50|X10 F300|G2 X20 I5|(note)|F200|X30 R5|X30 I0.123456|\
         G18 G3 X34 I2|X38 I2|G91 G17 G1 Y3|X-2|G2 X-4 I-2|X-4 Z-1 I-2|G0 Z7|M9|M2",
        5.0,
    );
}

#[test]
fn inches_and_inverse_time_go_on_as_they_were() {
    assert_resumes_everywhere(
        "G20 G0 Z1|X0 Y0 A0|M3 S5|G1 Z0.5 F8|X0.3333|G93 X1 A90 F3|X2 A720 F4|G94 Z0.4 F9|G0 Z1",
        25.4,
    );
}

#[test]
fn a_cycle_gets_its_levels_again() {
    let program = "G0 Z9|X0 Y0|G99 G83 X1 Z-3 R1 Q1 F90|X2|X3 Z-4|G82 X4 P1|G98 X5|X6|G80|G0 X0";
    assert_resumes_everywhere(program, 9.0);
    assert!(refusal("G0 X0 Y0 Z9|G91 G81 X1 Z-3 R-7 F9|X1", 3).ends_with("resume at line 2"));
}

#[test]
fn the_approach_rises_moves_over_starts_the_spindle_waits_and_feeds_down() {
    let program = "G55 T3|G43.1 Z2|G0 Z5|M3 S1000|G4 P1.5|X1 Y2|G1 Z-1 F200|X5 F600|Y5";
    assert_eq!(
        approach(program, 9),
        "M5|G21G90G94G55|T3|G43.1Z2|G0Z5|G0X5Y2|M3S1000|G4P1.5|G1Z-1F200|G17G1F600"
    );
    assert!(approach(&program.replace("G4 P1.5", ""), 9).contains("|G4P4|"));
}

#[test]
fn a_tool_that_is_above_the_safe_height_moves_over_before_it_comes_down() {
    let mut controller = Controller {
        modes: "G54".into(),
        stored: [("G54".into(), vec![0.0, 0.0, -50.0])].into(),
        position: vec![0.0, 0.0, -44.0],
        ..Controller::default()
    };
    let moves = |controller: &Controller| {
        let checked = fitted_to(controller, "G0 Z5|X1 Y2|G1 Z-1 F9|X5", Some(4)).unwrap();
        checked.approach[1..3].join("|")
    };
    assert_eq!(moves(&controller), "G0X1Y2|G0Z5");
    controller.offsets.tool_length = vec![0.0, 0.0, 2.0];
    assert_eq!(moves(&controller), "G0Z5|G0X1Y2");
}

#[test]
fn a_tool_that_was_sent_home_is_sent_there_again() {
    for (park, again) in [
        ("G28 G91 Z0|G90", "G91G28Z0"),
        ("G53 G0 Z-1|", "G21G53G0Z-1"),
    ] {
        let program = format!("G0 X0 Y0 Z5|G1 Z-1 F9|{park}|T2 M6|G0 X9|Z5");
        let expected = format!("{again}|G21G90G94|G0X0Y0|");
        assert!(approach(&program, 5).starts_with(&expected));
    }
}

#[test]
fn a_program_that_crosses_before_it_lifts_is_lifted_first() {
    assert!(approach("G55|G0 X0 Y0|Z5|G1 Z-1 F9", 2).contains("G55|G0Z5|"));
    // Z5 means something else before the G55.
    assert!(!approach("G21|G55|G0 X0 Y0|Z5|G1 Z-1 F9", 1).contains('Z'));
}

#[test]
fn the_safe_height_moves_with_the_origin() {
    let program = "G0 Z5|X0 Y0|G1 Z-1 F9|G92 X10 Z0|X12|X14";
    assert!(approach(program, 6).contains("|G0Z6|G0X12Y0|G1Z0F9|"));
    assert_eq!(fitted(program, Some(6)).unwrap().warnings[0].line, 4);
}

#[test]
fn a_line_that_starts_from_wherever_the_tool_is_bars_those_before_it() {
    for program in [
        "G21|G91 G0 Z5|X5",
        "G21|G92 X0 Y0 Z0|G0 Z5",
        "G21|G1 X30 F9|X0",
    ] {
        assert!(refusal(program, 1).contains("does not say where the tool is"));
        assert_eq!(named(program, 2), None);
    }
    let probing = "G0 X0 Y0 Z9|G38.2 Z-9 F50|G10 L20 P1 Z0|G0 Z5|G1 Z-1";
    let found = [2, 3, 4, 5].map(|line| named(probing, line));
    assert_eq!(found, [2, 2, 4, 5].map(Some));
}

#[test]
fn a_program_must_show_a_height_that_clears_the_work() {
    for program in [
        "G0 X0 Y0|G1 X9 F9|Y9|X0",
        "G0 X0 Y0|G1 Z-1 F9|Z-2|X9",
        "G0 X0 Y0 Z3|G1 X9 F9|Z2|X0",
    ] {
        assert!(refusal(program, 4).contains("no height"), "{program}");
    }
    // A pen crosses between its strokes, and is not kept waiting on the paper.
    let pen = "G0 X0 Y0|M3|G1 X9 F9|Y9|M5|G0 X0";
    assert_eq!(approach(pen, 4), "M5|G21G90G94|G0X9Y0|M3|G17G1F9");
}

#[test]
fn nothing_is_resumed_after_a_line_whose_effect_is_not_known() {
    for unknown in ["#1=5", "M62 P1", "G41 D1", "$C"] {
        let program = format!("G0 X0 Y0 Z5|{unknown}|G1 Z-1 F9");
        assert!(refusal(&program, 3).contains("what line 2 has done"));
        assert_eq!(named(&program, 3), None);
    }
    assert!(refusal("G0 Z5|M2", 3).contains("there is no line 3"));
}

//! What is refused once a controller is known. The answers are those of the real firmware.

use super::{Checked, Checker, Completeness, fit};
use crate::gcode::read::Travel;
use crate::gcode::time::Dynamics;
use crate::send::controller::{Controller, Firmware};
use crate::send::error::ProgramError;
use crate::send::settings::Connection;

/// It has soft limits of 200 mm, and stands at the origin of G54.
fn grbl() -> Controller {
    let origins = [("G54", [-100.0, -100.0, -50.0]), ("G55", [-10.0; 3])];
    Controller {
        firmware: Firmware::Grbl,
        settings: [(20, 1.0), (130, 200.0), (131, 200.0), (132, 200.0)].into(),
        modes: "G0 G54 G17 G21 G90 G94 M5 M9 T0 F0 S0".into(),
        stored: origins.map(|(name, at)| (name.into(), at.into())).into(),
        position: vec![-100.0, -100.0, -50.0],
        ..Controller::default()
    }
}

/// A `|` ends a line.
fn fitted(controller: Option<&Controller>, program: &str) -> Result<Checked, ProgramError> {
    let connection = Connection::default();
    let mut checker = Checker::new(&connection, Travel::default(), Dynamics::default());
    for (number, line) in (1..).zip(program.split('|')) {
        checker.push_line(number, line.as_bytes()).unwrap();
    }
    fit(
        checker.finish(Completeness::Fragment)?,
        &connection,
        controller,
        None,
    )
}

fn refused_at(controller: &Controller, program: &str) -> Option<u64> {
    fitted(Some(controller), program).err().map(|it| it.line)
}

#[test]
fn soft_limits_are_measured_with_the_controllers_own_offsets() {
    for (program, line) in [
        ("G0 X100 Z50|X-100|X-100.1", Some(3)),
        ("G91 G0 X60|X60", Some(2)),
        ("G20 G0 X3.9|X4", Some(2)),
        ("G0 X11|G55|X10|X11", Some(4)),
        ("G0 X90|G92 X0|X10|X11", Some(4)),
        ("G10 L2 P1 X-5|G0 X5|X6", Some(3)),
        ("G0 X80 Y-30|G3 Y30 J30 F9", Some(2)),
        ("G0 X80 Y-30|G2 Y30 J30 F9", None),
        ("G43.1 Z20|G53 G0 Z0|G0 Z30|Z31", Some(4)),
        ("$J=G53 X-1 F9|$J=G91 X2 F9", Some(2)),
        ("$20=0|G0 X900", None),
        // The probe may stop anywhere, so the new origin is not known.
        ("G38.2 Z-100 F9|G92 Z0|G0 Z140", None),
    ] {
        assert_eq!(refused_at(&grbl(), program), line, "{program}");
    }

    let mut shifted = grbl();
    shifted.offsets.g92 = vec![30.0, 0.0, 0.0];
    assert_eq!(refused_at(&shifted, "G0 X70|X71"), Some(2));
    assert_eq!(refused_at(&shifted, "G92.1|G0 X100"), None);
}

#[test]
fn what_grbl_would_reject_is_refused_and_an_unknown_firmware_gets_its_chance() {
    for line in [
        "G81 X1 Z-3 R1 F9",
        "M7",
        "G0 A90",
        "#1=5",
        "O1000",
        "(ABORT,no)",
        "G1 X1.2e-05 F9",
        "G1 X1",
        "G0 X1 X2",
        "G0 G1 X1 F9",
        "G2 X10 I5.1 F9",
        "G2 X10 R4 F9",
        "G2 I5 F9",
    ] {
        let program = format!("G0 X0 Y0 Z0|T2 M6|{line}");
        assert_eq!(refused_at(&grbl(), &program), Some(3), "{line}");
        assert_eq!(refused_at(&Controller::default(), &program), None, "{line}");
    }
}

#[test]
fn a_controllers_own_answer_settles_whether_it_has_a_code() {
    let program = "G81 X1 Z-3 R1 F9|G64";
    assert_eq!(
        fitted(None, program).unwrap().codes_to_ask(),
        ["G64", "G81"]
    );

    let mut controller = grbl();
    controller.knows = [("G64".into(), true), ("G81".into(), true)].into();
    assert_eq!(refused_at(&controller, program), None);
    controller.firmware = Firmware::GrblHal;
    controller.knows.insert("G64".into(), false);
    assert_eq!(refused_at(&controller, program), Some(2));
}

#[test]
fn a_dry_run_warns_of_what_no_stock_grbl_takes() {
    let checked = fitted(None, "M7|G0 A9|G1 X1e-5 F9|G81 Z-3 R1|X2|G81 X3").unwrap();
    let lines: Vec<u64> = checked.warnings.iter().map(|it| it.line).collect();
    assert_eq!(lines, [3, 3, 4]);
}

#[test]
fn a_relative_move_is_followed_once_the_position_is_known() {
    let warnings = |controller, program| fitted(controller, program).unwrap().warnings.len();
    let controller = grbl();
    assert_eq!(warnings(None, "$J=G91 X10 F9"), 1);
    assert_eq!(warnings(Some(&controller), "$J=G91 X10 F9"), 0);
    assert_eq!(warnings(Some(&Controller::default()), "G0 X#1"), 1);
}

#[test]
fn a_job_that_waits_for_its_spindle_is_refused_in_laser_mode() {
    let mut laser = grbl();
    laser.settings.insert(32, 1.0);
    assert_eq!(refused_at(&laser, "M3 S9|G4 P1|G1 Z-1 F9"), Some(3));
    assert_eq!(refused_at(&laser, "$32=0|M3 S9|G4 P1|G1 Z-1 F9"), None);

    let warnings = |program| fitted(Some(&laser), program).unwrap().warnings.len();
    assert_eq!(warnings("M3 S9|G1 Z-1 F9"), 1);
    assert_eq!(warnings("M4 S9|G4 P1|G1 X1 F9"), 0);
}

#[test]
fn the_job_is_timed_by_the_controllers_settings_from_where_the_tool_stands() {
    let mut controller = grbl();
    controller.settings.extend([(110, 600.0), (120, 10.0)]);
    let seconds = fitted(Some(&controller), "G0 X50").unwrap().totals.seconds;
    assert!((seconds - 6.0).abs() < 1e-9, "{seconds}");
}

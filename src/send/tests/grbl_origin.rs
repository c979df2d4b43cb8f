//! What becomes of a Grbl's offsets when it is reset.

use std::time::Duration;

use super::bench::{Bench, FAST};
use super::simulated::controller::Effects;
use super::simulated::grbl::{FIRMWARES, Firmware, Grbl, Mishap, Origin};
use super::simulated::programs::moves;
use super::simulated::sent::Sent;
use crate::send::settings::Protocol;

/// In G55 and inches, with a G92 offset and a tool length.
fn set_up(firmware: Firmware, mishap: Option<(usize, Mishap)>) -> Grbl {
    let mut grbl = Grbl::new(Duration::from_millis(50), mishap);
    grbl.firmware = firmware;
    grbl.origin = Origin {
        system: 1,
        g92: [20.0, 10.0, -8.0],
        tool_length: 3.0,
        is_in_inches: true,
        ..Origin::default()
    };
    grbl.origin.stored[1] = [-30.0, -20.0, 0.0];
    grbl.position = grbl.origin.offset();
    grbl
}

fn stopped_after_two_seconds(grbl: &mut Grbl, header: &str) -> Sent {
    let mut bench = Bench::new(Protocol::Grbl, FAST);
    bench.keys = vec![(2.0, None)];
    bench.send(grbl, &format!("G21\n{header}{}", moves(150, "M2\n")))
}

#[test]
fn a_stop_leaves_the_origin_as_it_was_and_moves_nothing() {
    for firmware in FIRMWARES {
        let mut grbl = set_up(firmware, None);
        let before = grbl.origin.clone();
        let sent = stopped_after_two_seconds(&mut grbl, "");
        sent.assert_failed(&["are stopped; the first line"]);
        assert_eq!(grbl.origin, before, "{firmware:?}");
        assert!(grbl.resets == 1 && grbl.planner.is_empty());
        assert!(grbl.planner.made.is_sorted() && grbl.planner.made.len() < 40);
    }
}

#[test]
fn offsets_that_the_program_has_set_are_kept_too() {
    for firmware in FIRMWARES {
        let mut grbl = set_up(firmware, None);
        stopped_after_two_seconds(&mut grbl, "G92 Y4\nG43.1 Z1\n").assert_failed(&["interrupted"]);
        assert_eq!(grbl.origin.g92, [20.0, 6.0, -8.0]);
        assert_eq!(grbl.origin.tool_length, 1.0);
    }
}

#[test]
fn after_an_alarm_the_message_names_just_what_is_lost() {
    let all =
        "CLEARED G55 and G20 and the G92 offset (X20 Y10 Z-8 mm) and the tool length (Z3 mm):";
    for (firmware, lost) in [
        (Firmware::Grbl11, all),
        (Firmware::Hal, "CLEARED G55 and G20:"),
    ] {
        let mut grbl = set_up(firmware, Some((20, Mishap::Alarm(1))));
        stopped_after_two_seconds(&mut grbl, "").assert_failed(&["ALARM:1", lost]);
    }
}

#[test]
fn a_controller_that_cannot_be_asked_is_not_said_to_keep_its_origin() {
    let mut grbl = set_up(Firmware::Grbl11, Some((20, Mishap::Unplug)));
    stopped_after_two_seconds(&mut grbl, "").assert_failed(&["A RESET CLEARS G55"]);
}

#[test]
fn the_check_mode_is_left_again_with_the_origin_as_it_was() {
    for firmware in FIRMWARES {
        for end in ["M2", "$C"] {
            let mut grbl = set_up(firmware, None);
            let before = grbl.origin.clone();
            let program = format!("$C\nG21 G90\nG1 X10 F600\n{end}\n");
            let sent = Bench::new(Protocol::Grbl, FAST).send(&mut grbl, &program);
            assert_eq!((sent.code, &*sent.stderr), (0, ""));
            assert!(!grbl.is_checking && grbl.planner.made.is_empty());
            assert_eq!(grbl.origin, before);
        }
    }
}

#[test]
fn a_reset_unlocks_the_machine_and_keeps_the_origin_that_it_can_read() {
    for firmware in FIRMWARES {
        for alarm in [false, true] {
            let mut grbl = set_up(firmware, None).with(|grbl| grbl.spindle = true);
            grbl.alarm = alarm;
            let before = grbl.origin.clone();
            let shown = Bench::new(Protocol::Grbl, FAST).reset(&mut grbl);
            assert_eq!(shown.contains("the position may be lost"), alarm, "{shown}");
            assert_eq!(shown.lines().count(), usize::from(alarm), "{shown}");
            assert!(!grbl.alarm && !grbl.spindle && grbl.origin == before);
        }
    }
}

#[test]
fn a_reset_reaches_a_grbl_that_a_limit_has_struck_dumb() {
    let mut grbl = set_up(Firmware::Grbl11, None);
    grbl.raise_alarm(1, &mut Effects::default());
    let shown = Bench::new(Protocol::Grbl, FAST).reset(&mut grbl);
    assert!(!grbl.alarm && shown.contains("the offsets could not be read"));
}

#[test]
fn a_machine_that_was_left_on_hold_takes_a_job_after_a_reset() {
    let mut grbl = Grbl::default().with(|grbl| grbl.hold = Some(Duration::ZERO));
    let mut bench = Bench::new(Protocol::Grbl, FAST);
    bench
        .send(&mut grbl, "G0 X1\n")
        .assert_failed(&["WaitOrReset"]);
    bench.reset(&mut grbl);
    bench.send(&mut grbl, "G0 X1\n").assert_done();
}

#[test]
fn a_job_is_not_resumed_on_a_board_that_has_just_restarted() {
    let mut grbl = Grbl::default().with(|grbl| grbl.boot = Some(Duration::from_millis(700)));
    let mut bench = Bench::new(Protocol::Grbl, FAST);
    bench.connection.timeout = Some(9.0);
    bench.resume = Some(4);
    let sent = bench.send(&mut grbl, "G21 G90 G0 Z5\nX0 Y0\nG1 Z-1 F60\nX5\n");
    sent.assert_failed(&[
        "has forgotten its position",
        "nothing of the program was sent",
    ]);
}

#[test]
fn a_resume_from_the_machines_zero_waits_for_the_operator() {
    for firmware in FIRMWARES {
        let mut grbl = Grbl::default().with(|grbl| grbl.firmware = firmware);
        let mut bench = Bench::new(Protocol::Grbl, FAST);
        bench.resume = Some(4);
        bench.keys = vec![(30.0, None)];
        let sent = bench.send(&mut grbl, "G21 G90 G0 Z5\nX0 Y0\nG1 Z-1 F60\nX5\n");
        sent.assert_failed(&["ITS POSITION MAY BE LOST", "ResumeAt(4)"]);
        assert!(!grbl.text_heard().contains("Z5"));
    }
}

#[test]
fn a_tool_length_that_fluidnc_only_lists_is_not_believed() {
    let mut grbl = set_up(Firmware::FluidNc, None);
    stopped_after_two_seconds(&mut grbl, "").assert_failed(&["are stopped; the first line"]);
    assert_eq!(grbl.origin.tool_length, 3.0);

    // It was cleared before the job, so it must not come back.
    let mut grbl = set_up(Firmware::FluidNc, None);
    grbl.origin.tool_length = 0.0;
    grbl.cleared_tool_length = Some(3.0);
    stopped_after_two_seconds(&mut grbl, "").assert_failed(&["are stopped; the first line"]);
    assert_eq!(grbl.origin.tool_length, 0.0);

    let mut grbl = set_up(Firmware::FluidNc, Some((9, Mishap::Alarm(1))));
    stopped_after_two_seconds(&mut grbl, "").assert_failed(&["the tool length (Z3 mm)"]);
}

#[test]
fn a_stop_says_if_the_programs_work_system_is_no_longer_chosen() {
    let mut grbl = set_up(Firmware::Grbl11, None);
    stopped_after_two_seconds(&mut grbl, "G56\n")
        .assert_failed(&["has chosen G56, and the controller is back in G55"]);
    let mut grbl = set_up(Firmware::Grbl11, None);
    stopped_after_two_seconds(&mut grbl, "G55\n").assert_failed(&["are stopped; the first line"]);
}

#[test]
fn a_stop_keeps_the_speed_of_a_spindle_that_the_operator_started_and_says_that_it_is_off() {
    for firmware in FIRMWARES {
        let mut grbl = set_up(firmware, None);
        grbl.spindle = true;
        grbl.speed = 8000.0;
        stopped_after_two_seconds(&mut grbl, "").assert_failed(&["was on before the job"]);
        assert!(!grbl.spindle && grbl.speed == 8000.0);
    }
}

#[test]
fn a_tool_that_was_left_in_the_work_is_not_dragged_out_unasked() {
    let cases = [
        (-2.0, "G0 X9|Z5", true),
        (-2.0, "G0 X9 Z5", true),
        (-2.0, "G0 Z5|X9", false),
        (-2.0, "G0 X9", false),
        (0.0, "G0 X9|Z5", false),
    ];
    for (z, program, is_asked) in cases {
        let mut grbl = Grbl::default().with(|grbl| grbl.position[2] = z);
        let mut bench = Bench::new(Protocol::Grbl, FAST);
        bench.keys = vec![(30.0, None)];
        let sent = bench.send(&mut grbl, &program.replace('|', "\n"));
        let question = "the tool is 2 mm below Z0, and line 1";
        assert_eq!(sent.stderr.contains(question), is_asked, "{program}");
        assert_eq!(grbl.planner.made.is_empty(), is_asked, "{program}");
    }
}

#[test]
fn a_program_with_no_units_is_warned_of_a_controller_that_was_left_in_inches() {
    for (program, count) in [("G0 X0\nX1\nX2\n", 1), ("G0 X0\nG20 X1\n", 0)] {
        let mut grbl = Grbl::default().with(|grbl| grbl.origin.is_in_inches = true);
        let sent = Bench::new(Protocol::Grbl, FAST).send(&mut grbl, program);
        assert_eq!(sent.stderr.matches("is in INCHES").count(), count);
    }
}

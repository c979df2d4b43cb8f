//! Grbl's buffer, its greeting, its time-outs and its stop.

use std::time::Duration;

use rustix::process::Signal;

use super::bench::{Bench, CABLES, FAST, LONG_STALL};
use super::simulated::controller::{Controller, Effects};
use super::simulated::grbl::{FIRMWARES, Grbl, Mishap};
use super::simulated::programs::{assert_in_order, cases, moves};
use super::simulated::sent::Sent;
use super::world::Cable;
use crate::send::settings::Protocol;

const SLOW: Duration = Duration::from_millis(2);
const UNFINISHED: &str = "may be unfinished is ";
const STOPPED: &str = "the motion and the spindle are stopped;";

fn bench(cable: Cable) -> Bench {
    Bench::new(Protocol::Grbl, cable)
}

/// Sends 150 moves, with the spindle on from the start.
fn suffering(cable: Cable, line: usize, mishap: Mishap) -> (Grbl, Sent) {
    let mut grbl = Grbl::new(SLOW, Some((line, mishap))).with(|grbl| grbl.spindle = true);
    let sent = bench(cable).send(&mut grbl, &moves(150, "M5\nM2\n"));
    assert_eq!(grbl.lost, 0);
    (grbl, sent)
}

#[track_caller]
fn assert_stopped(grbl: &Grbl) {
    assert!(!grbl.moving() && !grbl.spindle && !grbl.reset_in_motion && grbl.resets == 1);
}

#[track_caller]
fn assert_safe_line(grbl: &Grbl, sent: &Sent) {
    let line = sent.number_after(UNFINISHED);
    assert!(grbl.planner.made.len() + 1 >= line, "{}", sent.stderr);
    assert!(grbl.planner.made.len() <= line + 40, "{}", sent.stderr);
}

#[test]
fn a_slow_planner_has_its_buffer_kept_full_and_never_overfull() {
    let mut random = fastrand::Rng::with_seed(1);
    let program: String = (1..=300)
        .map(|line| format!("G1 X{line}.{} F9\n", "0".repeat(random.usize(0..70))))
        .collect();
    for cable in CABLES {
        let mut grbl = Grbl::new(SLOW, None);
        bench(cable).send(&mut grbl, &program).assert_done();
        assert_in_order(&grbl.planner.made, 300);
        assert_eq!(grbl.lost, 0);
        assert!((80..=127).contains(&grbl.fullest), "{}", grbl.fullest);
    }
}

#[test]
fn an_error_stops_the_motion_and_names_its_line() {
    for (cable, line) in cases(CABLES, 2, 150) {
        let (grbl, sent) = suffering(cable, line, Mishap::Error(33));
        let error = format!("line {line}: error:33 (the move's target");
        sent.assert_failed(&[&error, STOPPED]);
        assert!(sent.number_after(UNFINISHED) <= line);
        assert_safe_line(&grbl, &sent);
        assert_stopped(&grbl);
    }
}

#[test]
fn the_reset_after_an_error_waits_until_a_long_move_is_held() {
    let mut grbl = Grbl::new(Duration::from_secs(600), Some((2, Mishap::Error(20))));
    let sent = bench(FAST).send(&mut grbl, &moves(3, "M2\n"));
    sent.assert_failed(&["line 2: error:20", STOPPED]);
    assert_stopped(&grbl);
}

#[test]
fn an_alarm_ends_the_job() {
    for (cable, line) in cases(CABLES, 3, 150) {
        let (grbl, sent) = suffering(cable, line, Mishap::Alarm(1));
        let error = format!("line {line}: ALARM:1 (a hard limit");
        sent.assert_failed(&[&error, "the position may be lost"]);
        assert_safe_line(&grbl, &sent);
        assert_stopped(&grbl);
    }
}

#[test]
fn a_banner_in_mid_job_ends_it() {
    for (cable, line) in cases(CABLES, 4, 150) {
        let (grbl, sent) = suffering(cable, line, Mishap::Reset);
        let error = format!("line {line}: the controller was reset");
        sent.assert_failed(&[&error, "the position may be lost"]);
        assert_safe_line(&grbl, &sent);
        assert_stopped(&grbl);
    }
}

#[test]
fn ctrl_c_holds_the_feed_before_it_stops_the_spindle() {
    for (cable, line) in cases(CABLES, 6, 100) {
        let (grbl, sent) = suffering(cable, line, Mishap::Signal(Signal::INT));
        sent.assert_failed(&["interrupted", STOPPED]);
        // The tool stands between two lines, and the earlier is named.
        assert_eq!(
            sent.number_after(UNFINISHED),
            grbl.planner.made.len().max(1)
        );
        assert!(grbl.planner.made.len() < grbl.acknowledged);
        assert_stopped(&grbl);
    }
}

#[test]
fn a_controller_that_falls_silent_is_stopped_unseen() {
    let (grbl, sent) = suffering(FAST, 70, Mishap::Silence);
    sent.assert_failed(&["has not answered for 2 s", "MAY STILL BE MOVING"]);
    assert_stopped(&grbl);
}

#[test]
fn an_ok_too_few_ends_the_job() {
    let (grbl, sent) = suffering(FAST, 70, Mishap::LostOk);
    sent.assert_failed(&["has no answer", STOPPED, "CheckCableOrRaiseTimeout"]);
    assert_stopped(&grbl);
}

#[test]
fn an_ok_too_many_ends_the_job() {
    // Any earlier, and the lines after it could overfill the buffer before a sender can know.
    let (grbl, sent) = suffering(FAST, 145, Mishap::ExtraOk);
    sent.assert_failed(&["a line that was not sent", STOPPED]);
    assert_stopped(&grbl);
}

#[test]
fn a_long_move_a_dwell_a_hold_and_homing_are_no_time_out() {
    let long = Duration::from_secs(3);
    let jobs = [
        (Grbl::new(long, None), ""),
        (Grbl::default(), "G4 P3\n"),
        (Grbl::new(SLOW, Some((1, Mishap::Hold(long)))), ""),
        (Grbl::default(), "$H\n"),
    ];
    for (mut grbl, header) in jobs {
        let mut bench = bench(FAST);
        bench.connection.timeout = Some(1.0);
        let program = format!("{header}G1 X1 F9\nM2\n");
        bench.send(&mut grbl, &program).assert_done();
        assert_in_order(&grbl.planner.made, 1);
        assert!(bench.elapsed > Duration::from_millis(1500));
    }
}

#[test]
fn time_in_which_the_sender_does_not_run_is_not_silence() {
    let mut bench = bench(FAST);
    bench.stall = Some(LONG_STALL);
    let mut grbl = Grbl::new(Duration::from_secs(1), None);
    bench.send(&mut grbl, &moves(70, "M2\n")).assert_done();
    assert_in_order(&grbl.planner.made, 70);
}

#[test]
fn the_status_is_asked_for_about_five_times_a_second_and_no_more() {
    let mut grbl = Grbl::default();
    bench(FAST).send(&mut grbl, "G4 P100\n").assert_done();
    let queries = grbl.heard.iter().filter(|&&byte| byte == b'?').count();
    assert!((400..=503).contains(&queries), "{queries}");
}

#[test]
fn the_operator_is_told_of_a_hold_once_and_may_go_on() {
    let mut bench = bench(FAST);
    bench.resumes_holds = true;
    let mut grbl = Grbl::default();
    let sent = bench.send(&mut grbl, "G0 X1\nM0\nG0 X2\nM2\n");
    sent.assert_done();
    assert_eq!(sent.stderr.matches("paused at line 2\n").count(), 1);
    assert_in_order(&grbl.planner.made, 2);
}

#[test]
fn a_late_absent_or_stale_banner_loses_no_line() {
    let old_replies = "ok\r\nGrbl 1.1h ['$' for help]\r\n<Idle|MPos:0,0,0>\r\n[GC:G0]\r\nok\r\n\
                       error:9\r\nok\r\n<Ru";
    for cable in CABLES {
        for stale in ["", old_replies] {
            for boot in [None, Some(Duration::from_millis(700))] {
                let mut bench = bench(cable);
                bench.stale = stale;
                let mut grbl = Grbl::new(SLOW, None).with(|grbl| grbl.boot = boot);
                bench.send(&mut grbl, &moves(40, "M2\n")).assert_done();
                assert_in_order(&grbl.planner.made, 40);
                assert_eq!((grbl.lost, grbl.resets), (0, 0));
            }
        }
    }
}

#[test]
fn half_a_line_that_was_left_in_the_controller_is_not_run() {
    let mut grbl = Grbl::default().with(|grbl| grbl.line = "G1X99".into());
    bench(FAST).send(&mut grbl, &moves(3, "M2\n")).assert_done();
    assert_in_order(&grbl.planner.made, 3);
}

#[test]
fn a_machine_that_is_not_ready_is_left_alone() {
    let locked = Grbl::default().with(|grbl| grbl.alarm = true);
    let held = Grbl::default().with(|grbl| grbl.hold = Some(Duration::ZERO));
    let dead = Grbl::default().with(|grbl| grbl.boot = Some(Duration::MAX));
    let machines = [
        (locked, "locked by an alarm"),
        (held, "in the state Hold:0"),
        (dead, "has not answered"),
    ];
    for (mut grbl, words) in machines {
        let sent = bench(FAST).send(&mut grbl, &moves(3, "M2\n"));
        sent.assert_failed(&[words, "nothing of the program was sent"]);
        assert!(["", "$G\n"].contains(&&*grbl.text_heard()));
    }
}

#[test]
fn the_greeting_is_repeated_until_the_time_out() {
    let mut bench = bench(FAST);
    bench.connection.timeout = Some(9.0);
    let mut grbl = Grbl::default().with(|grbl| grbl.boot = Some(Duration::MAX));
    let sent = bench.send(&mut grbl, "M2\n");
    sent.assert_failed(&["has not answered for 9 s", "CheckConnection"]);

    // A tenth of a second for old replies, and then a greeting every 2.5 s.
    assert_eq!(bench.elapsed, Duration::from_millis(9100));
    assert_eq!(grbl.heard, b"????");
}

#[test]
fn a_wire_that_takes_no_bytes_is_a_lost_connection() {
    struct Blocked;

    impl Controller for Blocked {
        fn step(&mut self, _now: Duration, _bytes: &[u8], effects: &mut Effects) {
            effects.clear_to_send = Some(false);
        }
    }

    let sent = bench(FAST).send(&mut Blocked, "M2\n");
    sent.assert_failed(&["it takes no more bytes", "nothing of the program was sent"]);
}

#[test]
fn nothing_is_on_its_way_while_the_eeprom_is_written() {
    let program = moves(60, "M2\n")
        .replace("G1 X20.", "G10 L20 P1 Z0\nG1 X20.")
        .replace("G1 X40.", "$110=500\nG1 X40.");
    for cable in CABLES {
        let mut grbl = Grbl::new(SLOW, None);
        bench(cable).send(&mut grbl, &program).assert_done();
        assert_in_order(&grbl.planner.made, 60);
        assert_eq!(grbl.lost, 0);
        let text = grbl.text_heard();
        assert!(text.starts_with("$G\n$I\n$$\n$#\n$G\nG1X1."));
        assert!(text.contains("\nG10L20P1Z0\nG1X20."));
        assert!(text.contains("\nG4P0.01\n$110=500\nG1X40."));
    }
}

#[test]
fn a_slow_answer_to_the_greeting_leaves_no_ok_to_spare() {
    let mut bench = bench(FAST);
    bench.connection.timeout = Some(9.0);
    let mut grbl = Grbl::new(SLOW, None).with(|grbl| grbl.first_delay = Duration::from_secs(6));
    bench.send(&mut grbl, &moves(99, "M2\n")).assert_done();
    assert!(grbl.text_heard().starts_with("$G\n$I\n"));
    assert_in_order(&grbl.planner.made, 99);
}

#[test]
fn the_reset_after_a_limit_alarm_waits_until_it_is_asked_for() {
    for firmware in FIRMWARES {
        for (code, machine) in [(1, "the position may be lost"), (2, STOPPED)] {
            let mut grbl = Grbl::new(10 * SLOW, Some((70, Mishap::Alarm(code))));
            grbl.firmware = firmware;
            grbl.spindle = true;
            let sent = bench(FAST).send(&mut grbl, &moves(150, "M2\n"));
            sent.assert_failed(&["line 70: ALARM", machine]);
            assert_safe_line(&grbl, &sent);
            assert_stopped(&grbl);
            assert_eq!(grbl.text_heard().matches('\x18').count(), 1);
            assert!(grbl.alarm, "only the operator may unlock the machine");
        }
    }
}

#[test]
fn the_ok_for_a_line_that_a_reset_cut_short_finishes_nothing() {
    let mut grbl = Grbl::new(Duration::from_secs(9), Some((3, Mishap::HoldAndReset)));
    let sent = bench(FAST).send(&mut grbl, &moves(3, "M2\n"));
    sent.assert_failed(&["the controller was reset", "unfinished is 1;"]);
}

#[test]
fn a_stop_at_any_time_names_a_line_that_leaves_nothing_uncut() {
    let mut random = fastrand::Rng::with_seed(11);
    for firmware in FIRMWARES.repeat(7) {
        let mut grbl = Grbl::new(Duration::from_millis(40), None);
        grbl.firmware = firmware;
        grbl.origin.g92 = [7.0, 0.0, 0.0];
        grbl.position = [7.0, 0.0, 0.0];
        let mut bench = bench(FAST);
        bench.keys = vec![(0.5 + 5.0 * random.f64(), None)];
        let sent = bench.send(&mut grbl, &moves(150, "M2\n"));
        sent.assert_failed(&["interrupted", STOPPED]);
        assert_eq!(sent.number_after(UNFINISHED), grbl.planner.made.len());
        assert_stopped(&grbl);
    }
}

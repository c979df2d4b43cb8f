//! Marlin's greeting, its time-outs, and noise on its wire.

use std::time::Duration;

use super::bench::{Bench, CABLES, FAST, LONG_STALL};
use super::simulated::marlin::{Marlin, Mishap, Noise};
use super::simulated::programs::{assert_in_order, moves};
use super::simulated::sent::Sent;
use super::world::Cable;
use crate::send::operator::Key;
use crate::send::settings::Protocol;

/// With an earlier job's replies on the wire.
fn bench(cable: Cable) -> Bench {
    let mut bench = Bench::new(Protocol::Marlin, cable);
    bench.stale = "ok\nstart\nok\n";
    bench
}

/// Sends 150 moves, with the spindle on from the start and a mishap at line 70.
fn suffering(mishap: Mishap) -> (Marlin, Sent) {
    let mut marlin = Marlin::new(Duration::from_millis(2), Some((70, mishap)));
    marlin.spindle = true;
    let sent = bench(FAST).send(&mut marlin, &moves(150, "M400\n"));
    (marlin, sent)
}

#[test]
fn a_hundred_thousand_lines_arrive_once_each_and_in_order() {
    let mut marlin = Marlin::new(Duration::ZERO, None);
    let program = moves(100_000, "M400\n");
    bench(FAST).send(&mut marlin, &program).assert_done();
    assert_in_order(&marlin.planner.made, 100_000);
    assert!(marlin.complaints == 0 && !marlin.overflowed);
}

#[test]
fn a_damaged_line_is_sent_again() {
    let mut random = fastrand::Rng::with_seed(7);
    for cable in CABLES {
        let mut marlin = Marlin::new(Duration::ZERO, None);
        for _ in 0..12 {
            let noise = Noise::new(random.usize(..200), random.usize(1..18), random.u8(..));
            marlin.noise.push(noise);
        }
        // The greeting, the N, the line's end, a line cut in two, and one line twice running.
        marlin.noise.extend([
            Noise::new(0, 4, b'x'),
            Noise::new(30, 0, b'O'),
            Noise::new(60, 99, b'7'),
            Noise::new(90, 6, b'\n'),
            Noise::new(120, 5, b'2'),
            Noise::new(121, 5, b'2'),
        ]);

        let program = moves(200, "M400\n");
        bench(cable).send(&mut marlin, &program).assert_done();
        assert_in_order(&marlin.planner.made, 200);
        assert!(marlin.complaints >= 12, "{}", marlin.complaints);
    }
}

#[test]
fn a_line_that_never_arrives_whole_ends_the_job() {
    let mut marlin = Marlin::new(Duration::ZERO, None);
    marlin.noise = (5..15).map(|line| Noise::new(line, 4, b'#')).collect();
    let sent = bench(FAST).send(&mut marlin, &moves(9, "M400\n"));
    sent.assert_failed(&[
        "line 5: this line arrived damaged",
        "the motion and the spindle are stopped",
        "CheckCableAndBaud",
    ]);
    assert_in_order(&marlin.planner.made, 4);
}

#[test]
fn a_board_that_is_restarting_is_greeted_again() {
    for cable in CABLES {
        let mut marlin = Marlin::new(Duration::ZERO, None);
        marlin.booting = true;
        bench(cable).send(&mut marlin, "G0 X1\n").assert_done();
        assert_eq!(marlin.commands, ["M110 N0", "G0 X1", "M400"]);
    }
}

#[test]
fn a_busy_machine_is_waited_for_until_its_last_move_is_made() {
    let mut marlin = Marlin::new(Duration::from_secs(3), None);
    bench(FAST).send(&mut marlin, "G1 X1 F9").assert_done();
    assert_in_order(&marlin.planner.made, 1);
}

#[test]
fn time_in_which_the_sender_does_not_run_is_not_silence() {
    let mut bench = bench(FAST);
    bench.stall = Some(LONG_STALL);
    let mut marlin = Marlin::new(Duration::from_secs(70), None);
    bench.send(&mut marlin, "G1 X1 F9").assert_done();
    assert_in_order(&marlin.planner.made, 1);
}

#[test]
fn a_halt_is_reported() {
    let (_, sent) = suffering(Mishap::Kill);
    sent.assert_failed(&["line 70: Marlin says Error:Printer halted"]);
}

#[test]
fn chatter_is_not_working() {
    let chatters = [
        "wait",
        " T:21.00 /0.00 @:0",
        "X:1.00 Y:0.00 Z:0.00",
        "echo:SD card ok",
        "oj",
    ];
    for chatter in chatters {
        let (marlin, sent) = suffering(Mishap::LostOk(chatter));
        sent.assert_failed(&["has not answered for 2 s"]);
        assert!(!marlin.spindle);
    }
}

#[test]
fn a_stop_switches_the_heaters_off_even_during_a_wait_for_them() {
    for heat in ["M104", "M109"] {
        let mut marlin = Marlin::new(Duration::from_secs(9), None);
        let mut bench = bench(FAST);
        bench.keys = vec![(1.0, None)];
        let sent = bench.send(&mut marlin, &format!("M140 S60\n{heat} S200\nG1 X1 F9\n"));
        sent.assert_failed(&["interrupted", "the heaters are off"]);
        assert_eq!(marlin.heating, [false; 2]);
    }
}

#[test]
fn a_heater_that_marlin_does_not_switch_off_is_not_claimed() {
    let mut marlin = Marlin::new(Duration::ZERO, None);
    marlin.lacks = "M104";
    let mut bench = bench(FAST);
    bench.keys = vec![(1.0, None)];
    let sent = bench.send(&mut marlin, "M109 S200\n");
    sent.assert_failed(&["THE HEATERS MAY STILL BE ON"]);
}

#[test]
fn a_pause_shows_its_text_and_a_key_goes_on() {
    let mut marlin = Marlin::new(Duration::ZERO, None);
    let mut bench = bench(FAST);
    bench.resumes_holds = true;
    let sent = bench.send(&mut marlin, "G0 X1\nM0 Change to tool 2\nG0 X2\nM114\n");
    sent.assert_done();
    assert_eq!(sent.stderr, "paused at line 2: Change to tool 2\n");
    assert!(sent.stdout.starts_with("X:1.00 Y:0.00"));
    assert_in_order(&marlin.planner.made, 2);
}

#[test]
fn keys_hold_the_lines_back_and_change_the_feed_for_this_job() {
    let mut marlin = Marlin::new(Duration::from_millis(50), None);
    let mut bench = bench(FAST);
    bench.keys = vec![
        (0.5, Some(Key::FeedDown)),
        (1.0, Some(Key::Pause)),
        (60.0, Some(Key::GoOn)),
    ];
    bench.send(&mut marlin, &moves(60, "")).assert_done();
    assert_in_order(&marlin.planner.made, 60);
    assert!(bench.elapsed > Duration::from_secs(61));
    marlin
        .commands
        .retain(|command| command.starts_with("M220"));
    assert_eq!(marlin.commands, ["M220 S90", "M220 S100"]);
}

#[test]
fn a_stop_takes_back_the_feed_override() {
    let mut marlin = Marlin::new(Duration::from_millis(100), None);
    let mut bench = bench(FAST);
    bench.keys = vec![(1.0, Some(Key::FeedUp)), (3.0, None)];
    let sent = bench.send(&mut marlin, &moves(150, "M400\n"));
    sent.assert_failed(&["interrupted"]);
    let overrides = marlin.commands.iter().filter(|it| it.starts_with("M220"));
    assert!(overrides.eq(["M220 S110", "M220 S100"]));
}

//! Programs that talk to a Grbl or to its operator, and the operator's keys.

use std::time::Duration;

use super::bench::{Bench, FAST, LAGGING};
use super::simulated::grbl::{FIRMWARES, Firmware, Grbl, Mishap};
use super::simulated::programs::{assert_in_order, moves};
use super::world::Cable;
use crate::send::operator::Key;
use crate::send::settings::Protocol;

fn bench() -> Bench {
    Bench::new(Protocol::Grbl, FAST)
}

/// Each move takes a second.
fn machine(firmware: Firmware) -> Grbl {
    Grbl::new(Duration::from_secs(1), None).with(|grbl| grbl.firmware = firmware)
}

#[test]
fn a_tool_is_changed_at_rest_with_the_spindle_off_and_only_the_button_goes_on() {
    for firmware in FIRMWARES {
        let mut grbl = machine(firmware);
        grbl.button_after = Some(300);
        let mut bench = bench();
        // This comes before the prompt.
        bench.keys = vec![(1.0, Some(Key::GoOn))];
        let sent = bench.send(&mut grbl, "M3 S1000\nG1 X1 F60\nX2\nT2 M6\nG1 X3\n");
        sent.assert_done();
        assert!(
            sent.stderr
                .starts_with("paused at line 4: change to tool 2\n")
        );
        assert_eq!(grbl.pauses, [(2, false)]);
        assert!(bench.elapsed > Duration::from_secs(62));

        // The spindle was on before, so it is given time to start again.
        assert!(grbl.text_heard().contains("M3\nG4P4\nT2\n") && grbl.spindle);
        assert_in_order(&grbl.planner.made, 3);
    }
}

#[test]
fn the_rest_of_a_tool_changes_line_waits_for_the_operator() {
    for firmware in FIRMWARES {
        let mut grbl = machine(firmware);
        let mut bench = bench();
        bench.resumes_holds = true;
        bench
            .send(&mut grbl, "T2\nM3 S900 M06\nG1 X1 F60\n")
            .assert_done();
        assert_eq!(grbl.pauses, [(0, false)]);
        assert!(grbl.spindle && !grbl.text_heard().contains("G4P4"));
    }
}

#[test]
fn a_stop_at_a_prompt_names_the_pause_so_that_it_is_not_passed_over() {
    for firmware in FIRMWARES {
        for pause in ["M0", "T2 M6"] {
            let mut grbl = machine(firmware);
            let mut bench = bench();
            bench.keys = vec![(9.0, None)];
            let sent = bench.send(&mut grbl, &format!("G1 X1 F60\n{pause}\nG1 X2\n"));
            sent.assert_failed(&["are stopped; the first line that may be unfinished is 2;"]);
            assert_in_order(&grbl.planner.made, 1);
        }
    }
}

#[test]
fn a_prompt_says_if_the_spindle_is_still_on() {
    let mut bench = bench();
    bench.resumes_holds = true;
    let sent = bench.send(&mut Grbl::default(), "M3 S9\nM0\nM5\nM0\n");
    let lines: Vec<&str> = sent.stderr.lines().collect();
    assert_eq!(lines[0], "paused at line 2; THE SPINDLE IS STILL ON");
    assert_eq!(lines[1], "paused at line 4");
    assert!(lines[2].starts_with("the spindle is off"));
}

#[test]
fn a_hold_on_the_way_to_a_pause_is_not_taken_for_that_pause() {
    let mut grbl = machine(Firmware::Grbl11);
    let mut bench = bench();
    bench.resumes_holds = true;
    bench.keys = vec![(1.0, Some(Key::Pause))];
    let sent = bench.send(&mut grbl, &moves(3, "T2 M6\n"));
    assert!(
        sent.stderr
            .starts_with("the machine is on hold\npaused at line 4")
    );
    assert_eq!(grbl.pauses, [(3, false)]);
}

#[test]
fn keys_pause_go_on_and_override() {
    let keys = [
        Key::FeedUp,
        Key::FeedDown,
        Key::Pause,
        Key::SpindleUp,
        Key::SpindleDown,
        Key::AsProgrammed,
    ];
    for firmware in FIRMWARES {
        let mut grbl = machine(firmware);
        let mut bench = bench();
        bench.keys = keys.map(|key| (1.0, Some(key))).to_vec();
        bench.keys.push((30.0, Some(Key::GoOn)));
        let sent = bench.send(&mut grbl, &moves(5, "M2\n"));
        sent.assert_done();
        assert_in_order(&grbl.planner.made, 5);
        assert!(bench.elapsed > Duration::from_secs(33));

        if firmware == Firmware::Grbl09 {
            assert!(sent.stderr.contains("has no overrides"));
        } else {
            // From the table of real-time commands in Grbl's commands.md.
            assert_eq!(grbl.overrides, [0x91, 0x92, 0x9A, 0x9B, 0x90, 0x99]);
        }
    }
}

#[test]
fn a_jog_is_waited_for_and_a_pause_does_not_skip_it() {
    let program = "G21\n$J=G90 X1 F60\n$J=G90 X2 F60\nG1 X3 F60\n";
    let mut grbl = machine(Firmware::Grbl11);
    bench().send(&mut grbl, program).assert_done();
    assert_in_order(&grbl.planner.made, 3);

    let mut bench = bench();
    bench.keys = vec![(0.6, Some(Key::Pause))];
    let sent = bench.send(&mut machine(Firmware::Grbl11), program);
    sent.assert_failed(&["interrupted"]);
}

#[test]
fn a_dwell_of_a_computed_length_is_no_time_out() {
    let mut bench = bench();
    let sent = bench.send(&mut machine(Firmware::Hal), "#1=13\nG4 P#1\nM2\n");
    sent.assert_done();
    assert!(bench.elapsed > Duration::from_secs(13));
}

#[test]
fn only_the_answers_to_the_programs_own_questions_are_passed_on() {
    for firmware in FIRMWARES {
        let program = "$$\nG38.3 Z-1 F300\nG92 Z0\n$G\nM2\n";
        let sent = bench().send(&mut machine(firmware), program);
        assert_eq!((sent.code, &*sent.stderr), (0, ""));
        let lines: Vec<&str> = sent.stdout.lines().collect();
        assert!(lines.len() == 3 && lines[0].starts_with("$0=10") && lines[2].contains("G54"));
        assert_eq!(lines[1], "[PRB:0.000,0.000,-1.000:1]");
    }
}

#[test]
fn a_prompt_has_the_programs_own_words() {
    let mut bench = bench();
    bench.resumes_holds = true;
    let program = "G1 X3 F600\n(MSG, fit the 3 mm cutter)\nM0\nT2 M6 (ball end)\n";
    let shown = bench.send(&mut Grbl::default(), program).stderr;
    assert!(shown.contains("paused at line 3: fit the 3 mm cutter\n"));
    assert!(shown.contains("paused at line 4: change to tool 2 (ball end)\n"));
}

#[test]
fn a_code_that_the_controller_lacks_is_found_by_asking_before_any_motion() {
    let program = "G21 G90 G0 X1 Y0 Z5\nG81 X2 Y1 Z-3 R1 F60\nM2\n";
    let mut grbl = machine(Firmware::Grbl11);
    bench()
        .send(&mut grbl, program)
        .assert_failed(&["line 2: the controller has no G81"]);
    assert!(grbl.text_heard().ends_with("G81X\n\n") && grbl.planner.is_empty());
    bench()
        .send(&mut machine(Firmware::Hal), program)
        .assert_done();
}

#[test]
fn a_probe_that_reports_in_inches_is_warned_of_once() {
    let mut grbl = Grbl::default().with(|grbl| grbl.settings = vec!["$13=1"]);
    let sent = bench().send(&mut grbl, "G38.3 Z-1 F300\nG38.3 Z-2\n");
    assert_eq!(sent.stderr.matches("in inches").count(), 1);
}

#[test]
fn short_moves_keep_the_wire_busy() {
    // 115200 baud, and 4 ms there and back.
    let byte_time = Duration::from_secs_f64(10.0 / 115_200.0);
    let cable = Cable {
        step: Duration::from_micros(200),
        byte_time,
        reply_delay: Duration::from_millis(4),
        is_network: false,
    };
    let [short, long] = [1000, 9000].map(|count| {
        let program = moves(count, "M2\n").replace(' ', "");
        let mut bench = Bench::new(Protocol::Grbl, cable);
        bench.send(&mut Grbl::default(), &program).assert_done();
        (program.len() as u32, bench.elapsed)
    });

    // The difference leaves out the greeting and the end.
    let share = ((long.0 - short.0) * byte_time).div_duration_f64(long.1 - short.1);
    assert!(share > 0.95, "{share}");
}

#[test]
fn no_line_follows_one_that_is_rejected_while_the_planner_is_empty() {
    for wait in ["G4 P1", "M3 S900", "G55", "G92 Y0"] {
        let mut grbl = Grbl::new(Duration::ZERO, Some((2, Mishap::Error(33))));
        let sent = bench().send(&mut grbl, &format!("G1 X1 F60\n{wait}\nG17\nX2\nX3\nX4\n"));
        sent.assert_failed(&["line 4: error:33"]);
        assert_eq!(grbl.planner.made, [1], "{wait}");
        assert!(!sent.stderr.contains("LEFT THE PATH"));
    }
}

#[test]
fn a_stop_says_if_the_tool_has_got_past_a_rejected_line() {
    for (pace, gets_past) in [(Duration::ZERO, true), (Duration::from_secs(1), false)] {
        let mut grbl = Grbl::new(pace, Some((5, Mishap::Error(33))));
        let sent = Bench::new(Protocol::Grbl, LAGGING).send(&mut grbl, &moves(9, "M2\n"));
        sent.assert_failed(&["line 5: error:33"]);
        assert_eq!(grbl.planner.made.contains(&6), gets_past);
        assert_eq!(sent.stderr.contains("LEFT THE PATH"), gets_past);
    }
}

#[test]
fn line_by_line_nothing_follows_a_rejected_line() {
    let mut grbl = Grbl::new(Duration::ZERO, Some((5, Mishap::Error(33))));
    let mut bench = bench();
    bench.connection.line_by_line = true;
    let sent = bench.send(&mut grbl, &moves(9, "M2\n"));
    sent.assert_failed(&["line 5: error:33", "are stopped; the first line"]);
    assert_in_order(&grbl.planner.made, 4);
}

#[test]
fn a_jog_is_refused_on_an_old_grbl() {
    let sent = bench().send(&mut machine(Firmware::Grbl09), "G0 X1\n$J=G91 X1 F60\n");
    sent.assert_failed(&["line 2: Grbl 0.9 has no jogs"]);
}

#[test]
fn a_good_job_on_fluidnc_is_silent_and_a_tool_change_is_warned_of_first() {
    let mut grbl = machine(Firmware::FluidNc);
    let sent = bench().send(&mut grbl, &moves(3, "M2\n"));
    assert_eq!((sent.code, &*sent.stderr), (0, ""));
    assert_in_order(&grbl.planner.made, 3);

    let mut bench = bench();
    bench.keys = vec![(2.0, None)];
    let sent = bench.send(&mut machine(Firmware::FluidNc), &moves(99, "T2 M6\n"));
    sent.assert_failed(&["only if it has an atc", "interrupted"]);
}

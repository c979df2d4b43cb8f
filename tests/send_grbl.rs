//! `dnc-send` against a simulated Grbl. Time-outs, the greeting and the stop are tested in
//! src/send/tests/grbl.rs.

mod common;
mod controllers;

use std::time::Duration;

use controllers::simulated::grbl::{Firmware, Grbl, Mishap};
use controllers::simulated::programs::{assert_in_order, cases, moves};
use controllers::simulated::sent::Sent;
use controllers::{WIRES, Wire, send, together};
use rustix::process::Signal;

const SLOW: Duration = Duration::from_millis(2);

/// Sends 150 moves, with the spindle on from the start.
fn suffering(wire: Wire, line: usize, mishap: Mishap) -> (Grbl, Sent) {
    let mut grbl = Grbl::new(SLOW, Some((line, mishap))).with(|grbl| grbl.spindle = true);
    let sent = send(&mut grbl, wire, "", moves(150, "M5\nM2\n"));
    assert_eq!(grbl.lost, 0);
    (grbl, sent)
}

#[track_caller]
fn assert_held_and_then_reset(grbl: &Grbl) {
    assert!(grbl.text_heard().contains("!\x18"));
    assert!(!grbl.moving() && !grbl.spindle && grbl.resets == 1);
}

#[test]
fn a_hundred_thousand_lines_arrive_once_each_and_in_order() {
    together(WIRES, |wire| {
        let mut grbl = Grbl::default();
        send(&mut grbl, wire, "", moves(100_000, "M2\n")).assert_done();
        assert_in_order(&grbl.planner.made, 100_000);
        assert_eq!((grbl.lost, grbl.resets), (0, 0));
    });
}

#[test]
fn line_by_line_keeps_one_line_in_the_buffer() {
    let mut grbl = Grbl::new(SLOW, None);
    send(&mut grbl, Wire::Pty, "--line-by-line", moves(99, "M2\n")).assert_done();
    assert_in_order(&grbl.planner.made, 99);
    assert_eq!(grbl.fullest, "G1X99.F9000.\n".len());
}

#[test]
fn no_text_reaches_the_controller() {
    let program = format!(
        "%\n(hi!)\nG1 X1 F9 (why?) ; ~\n\n(Ä\x18)\ng1 x2 ({})\nM2\n%\n",
        "long ".repeat(60)
    );
    let mut grbl = Grbl::default();
    send(&mut grbl, Wire::Pty, "", program).assert_done();
    assert_eq!(
        grbl.text_heard().trim_start_matches("$G\n$I\n$$\n$#\n$G\n"),
        "G1X1F9\ng1x2\nM2\nG4P0.01\n"
    );
}

#[test]
fn a_posted_job_runs_whatever_its_paths_are_called() {
    let input = "path,x,y\n\"MSG,x\",1,0\n\"MSG,x\",2,0\na)G0Z-9(,3,0\na)G0Z-9(,4,0\n";
    let mut grbl = Grbl::default();
    send(
        &mut grbl,
        Wire::Loopback,
        "",
        common::quiet("post-gcode --feed 600 --spindle 900 --dwell 0.1", input),
    )
    .assert_done();
    assert_in_order(&grbl.planner.made, 4);
    assert!(!grbl.spindle && !grbl.lines.concat().contains("Z-9"));
}

#[test]
fn the_sender_ends_only_when_the_slow_last_move_is_made() {
    let endings = [
        ("", "G1 X1 F9\nM2"),
        ("", "G1 X1 F9\r\nM30\r\n"),
        ("", "%\rG1 X1 F9\r%\r\x1a"),
        ("--fragment", "G1 X1 F9"),
    ];
    together(
        WIRES.into_iter().cycle().zip(endings),
        |(wire, (options, program))| {
            let mut grbl = Grbl::new(Duration::from_millis(500), None);
            send(&mut grbl, wire, options, program).assert_done();
            assert_in_order(&grbl.planner.made, 1);
            assert!(!grbl.lines.contains(&String::new()));
        },
    );
}

#[test]
fn an_error_stops_the_motion_and_names_its_line() {
    let mut grbl = Grbl::new(Duration::MAX, Some((2, Mishap::Error(20))));
    let program = "(title)\n\nG1 X1 F9\nG1 X2\nG1 X3\nM2\n";
    send(&mut grbl, Wire::Pty, "", program).assert_failed(&["job.nc:4: error:20"]);
    assert_held_and_then_reset(&grbl);
}

#[test]
fn a_lost_connection_says_that_the_machine_may_run_on() {
    together(cases(WIRES, 5, 150), |(wire, line)| {
        let (_, sent) = suffering(wire, line, Mishap::Unplug);
        sent.assert_failed(&["the connection is lost", "MAY STILL BE MOVING"]);
    });
}

#[test]
fn each_signal_holds_the_feed_before_it_stops_the_spindle() {
    let signals = [
        Signal::INT,
        Signal::TERM,
        Signal::HUP,
        Signal::QUIT,
        Signal::TSTP,
    ];
    together(signals, |signal| {
        let (grbl, sent) = suffering(Wire::Pty, 50, Mishap::Signal(signal));
        sent.assert_failed(&["interrupted", "may be unfinished is"]);
        assert_held_and_then_reset(&grbl);
    });
}

#[test]
fn a_controller_that_never_answers_times_out() {
    together(WIRES, |wire| {
        let mut grbl = Grbl::default().with(|grbl| grbl.boot = Some(Duration::MAX));
        send(&mut grbl, wire, "--timeout 1", moves(3, "M2\n")).assert_failed(&[
            "has not answered for 1 s; nothing of the program was sent; check the cable",
        ]);
        assert_eq!(grbl.text_heard(), "");
    });
}

#[test]
fn a_header_may_home_a_locked_machine() {
    together(["$H", "(home)\n$32=0\n$H\nM8", "$X"], |header| {
        let script = format!(
            "cat > m.toml <<'END'\nheader = '''{header}'''\nEND\n\
             post-gcode --feed 9 --machine m.toml"
        );
        let mut grbl = Grbl::default().with(|grbl| grbl.alarm = true);
        send(
            &mut grbl,
            Wire::Pty,
            "",
            common::quiet(&script, "1,0\n2,0\n"),
        )
        .assert_done();
        assert_in_order(&grbl.planner.made, 2);
    });
}

#[test]
fn only_a_fragment_leaves_the_spindle_on() {
    together([("", false), ("--fragment", true)], |(options, on)| {
        let mut grbl = Grbl::default();
        let sent = send(
            &mut grbl,
            Wire::Pty,
            options,
            "%\nM3 S1000\nG1 X1 F100\n%\n",
        );
        sent.assert_done();
        assert_in_order(&grbl.planner.made, 1);
        assert_eq!(
            (
                grbl.spindle,
                sent.stderr
                    .contains("job.nc:2: warning: the program never stops")
            ),
            (on, !on)
        );
    });
}

#[test]
fn an_error_on_the_last_line_keeps_every_byte_back() {
    for end in ["", "G1 X1!\nM2\n", "#error offset: no\n"] {
        let mut grbl = Grbl::default();
        assert_eq!(send(&mut grbl, Wire::Pty, "", moves(5000, end)).code, 1);
        assert!(grbl.heard.is_empty());
    }
}

#[test]
fn a_joined_job_of_two_tools_waits_for_the_button_and_runs_to_its_end() {
    let cases = [(Firmware::Grbl11, ""), (Firmware::Hal, "--changer")];
    together(cases, |(firmware, changer)| {
        let script = format!(
            "post='post-gcode --feed 600 --spindle 900 --dwell 0.1'\n\
             printf '1,0\\n2,0\\n' | $post --tool 1 > a.nc\n\
             printf '3,0\\n4,0\\n' | $post --tool 2 > b.nc\n\
             gcode-join {changer} a.nc b.nc"
        );
        let mut grbl = Grbl::default().with(|grbl| grbl.firmware = firmware);
        grbl.button_after = Some(3);
        let sent = send(&mut grbl, Wire::Pty, "", common::quiet(&script, ""));
        sent.assert_done();
        let prompt = "to tool 2; there is no terminal, so this waits for the machine's own start";
        assert!(sent.stderr.contains(prompt), "{}", sent.stderr);
        assert_eq!(grbl.pauses.last(), Some(&(2, false)));
        assert_in_order(&grbl.planner.made, 4);
    });
}

#[test]
fn what_a_probe_finds_is_a_stream_of_points_that_a_fault_spoils() {
    let probes = "G38.2 X3 Y0 F99\nG38.2 X0 Y4\nG1 X7\nM2\n";
    let sent = send(&mut Grbl::default(), Wire::Pty, "", probes);
    let points = common::quiet("xform --scale 1", &sent.stdout);
    assert!(points.ends_with("1,3,0,0\n1,0,4,0\n"), "{points}");

    let mut grbl = Grbl::new(SLOW, Some((7, Mishap::Error(33))));
    let sent = send(&mut grbl, Wire::Pty, "", probes);
    let after = common::Workdir::new().run("xform --scale 1", &sent.stdout);
    assert!(after.code == 1 && after.stderr.contains("error:33"));
}

#[test]
fn the_status_is_a_row_and_only_asks() {
    let mut grbl = Grbl::default();
    grbl.origin.g92 = [20.0, 10.0, -8.0];
    grbl.origin.tool_length = 3.0;
    grbl.position = [25.5, 10.0, -8.0];
    let sent = send(&mut grbl, Wire::Pty, "--status", "");
    let row = "Idle,5.5,0,-3,25.5,10,-8,20,10,-8,3,G0 G54 G17 G21 G90 G94 M5 M9 T0 F0 S0,Grbl,\
               1.1h.20190830,15,128";
    assert_eq!(sent.stdout.lines().nth(1), Some(row));
    assert_eq!(grbl.text_heard(), "$G\n$I\n$$\n$#\n$G\n");
}

#[test]
fn the_ports_are_a_table() {
    let run = common::Workdir::new().run("dnc-send --list-ports", "");
    let has_header = run
        .stdout
        .starts_with("port,usb_id,maker,product,serial_number\n");
    assert!(has_header || run.stderr.contains("cannot list the ports"));
}

//! `dnc-send` against a simulated Marlin. Time-outs, the greeting and noise on the wire are tested
//! in src/send/tests/marlin.rs.

mod common;
mod controllers;

use std::time::Duration;

use controllers::simulated::marlin::{Marlin, Mishap};
use controllers::simulated::programs::{assert_in_order, cases, moves};
use controllers::simulated::sent::Sent;
use controllers::{WIRES, Wire, send, together};

const MARLIN: &str = "--protocol marlin";
const STOPPED: &str = "the motion and the spindle are stopped";

/// Sends 150 moves, with the spindle on from the start.
fn suffering(wire: Wire, line: usize, mishap: Mishap) -> (Marlin, Sent) {
    let mut marlin = Marlin::new(Duration::from_millis(2), Some((line, mishap)));
    marlin.spindle = true;
    let sent = send(&mut marlin, wire, MARLIN, moves(150, "M400\n"));
    (marlin, sent)
}

#[test]
fn lines_arrive_once_each_and_in_order() {
    together(WIRES, |wire| {
        let mut marlin = Marlin::new(Duration::ZERO, None);
        send(&mut marlin, wire, MARLIN, moves(2000, "M400\n")).assert_done();
        assert_in_order(&marlin.planner.made, 2000);
        assert_eq!(marlin.complaints, 0);
    });
}

#[test]
fn a_posted_job_runs() {
    let program = common::quiet(
        "post-gcode --dialect marlin --feed 600 --spindle 200",
        "path,x,y\na*b;,1,0\na*b;,2,0\n",
    );
    let mut marlin = Marlin::new(Duration::ZERO, None);
    send(
        &mut marlin,
        Wire::Pty,
        MARLIN,
        program.replace("G90", "N10 G90 (absolute)\nM117 Go G1!"),
    )
    .assert_done();
    assert_in_order(&marlin.planner.made, 2);
    assert_eq!(
        marlin.commands[..4],
        ["M110 N0", "G21", "G90", "M117 Go G1!"]
    );
}

#[test]
fn an_unknown_command_is_an_error() {
    together(cases(WIRES, 8, 150), |(wire, line)| {
        let (marlin, sent) = suffering(wire, line, Mishap::Unknown);
        sent.assert_failed(&[
            &format!("job.nc:{line}: Marlin does not know 'G1 X{line}."),
            STOPPED,
        ]);
        assert!(marlin.planner.is_empty() && !marlin.spindle && marlin.planner.made.len() < line);
    });
}

#[test]
fn a_reset_or_a_lost_connection_ends_the_job() {
    together(cases(WIRES, 9, 150), |(wire, line)| {
        let (marlin, sent) = suffering(wire, line, Mishap::Reset);
        sent.assert_failed(&["the controller was reset", STOPPED]);
        assert!(sent.number_after("unfinished is ") <= marlin.planner.made.len() + 1);
        suffering(wire, line, Mishap::Unplug)
            .1
            .assert_failed(&["the connection is lost", "MAY STILL BE MOVING"]);
    });
}

#[test]
fn a_move_that_is_not_made_is_an_error_and_other_news_is_shown() {
    together(
        [
            "echo:Home XYZ First\nok",
            "echo:Home Z first\nok",
            "echo:endstops hit:  X:40.00\nok",
        ],
        |text| {
            let (marlin, sent) = suffering(Wire::Pty, 40, Mishap::Says(text));
            sent.assert_failed(&[
                &format!("job.nc:40: Marlin says '{}", &text[5..15]),
                STOPPED,
            ]);
            assert!(!marlin.spindle && marlin.planner.made.len() < 40);
        },
    );
    let (_, sent) = suffering(
        Wire::Pty,
        40,
        Mishap::Says("echo: cold extrusion prevented\nok"),
    );
    assert_eq!(
        (sent.code, &*sent.stderr),
        (
            0,
            "dnc-send: the controller says: cold extrusion prevented\n"
        )
    );
}

#[test]
fn a_stop_does_not_claim_a_spindle_that_marlin_cannot_switch() {
    together(
        [("M5", "THE SPINDLE MAY STILL BE ON"), ("M107", STOPPED)],
        |(lacks, words)| {
            let mut marlin = Marlin::new(Duration::from_millis(2), Some((20, Mishap::Interrupt)));
            marlin.lacks = lacks;
            send(&mut marlin, Wire::Pty, MARLIN, moves(500, "M400\n"))
                .assert_failed(&["interrupted", words]);
        },
    );
}

#[test]
fn a_spindle_that_the_program_leaves_on_is_stopped() {
    let mut marlin = Marlin::new(Duration::ZERO, None);
    send(
        &mut marlin,
        Wire::Pty,
        MARLIN,
        "M3 S9\nG1 X1 F9\nM117 M5\nM400\n",
    )
    .assert_done();
    assert!(!marlin.spindle && marlin.planner.made == [1]);
}

#[test]
fn ctrl_c_stops_the_motion_and_the_spindle() {
    together(cases(WIRES, 10, 100), |(wire, line)| {
        let (marlin, sent) = suffering(wire, line, Mishap::Interrupt);
        sent.assert_failed(&["interrupted", STOPPED, "may be unfinished is 1;"]);
        assert!(marlin.planner.is_empty() && !marlin.spindle && marlin.planner.made.len() < 150);
    });
}

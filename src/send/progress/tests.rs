//! What shows that a line is finished, and what does not.

use super::*;

/// A planner of 15 blocks that has answered every line, starting from the origin.
fn answered<Code: AsRef<str>>(program: impl IntoIterator<Item = Code>) -> Progress {
    let mut progress = Progress::new(Dialect::Grbl, Some(15));
    progress.start_from(&[0.0; 3], "G0 G54 G17 G21 G90");
    for (line, code) in (1..).zip(program) {
        send(&mut progress, line, code.as_ref());
        progress.note_answer();
    }
    progress.confirm_answers();
    progress
}

fn send(progress: &mut Progress, line: u64, code: &str) {
    let mut block = Block::added(code);
    block.line = line;
    progress.note_sent(&block);
}

fn line_at(mut progress: Progress, position: [f64; 3]) -> Option<u64> {
    progress.note_position(&position);
    progress.first_open_line()
}

#[test]
fn only_lines_that_fill_a_block_push_others_out_of_the_planner() {
    let long = answered((1..=100).map(|x| format!("G1X{x}")));
    assert_eq!(long.first_open_line(), Some(100 - 15 - 20 + 1));

    for idle in ["F100", "X1", "X1.0001"] {
        let program = ["G1X1"].into_iter().chain([idle; 5000]);
        let progress = answered(program);
        assert_eq!(progress.first_open_line(), Some(1), "{idle}");
        assert!(progress.open.len() <= MOST_OPEN_LINES);
    }
}

#[test]
fn an_answered_dwell_finishes_all_before_it_but_not_its_own_move() {
    assert_eq!(answered(["G1X1", "G4P1"]).first_open_line(), None);
    assert_eq!(answered(["G1X1", "G4P1", "X2"]).first_open_line(), Some(3));
    assert_eq!(answered(["G1X1", "M1", "X2"]).first_open_line(), Some(1));
    assert!(answered(["G1X1", "G4P1G1X2"]).first_open_line().is_some());
}

#[test]
fn the_position_picks_the_earliest_move_that_passes_there() {
    let laps = ["G1X10", "Y10", "X0Y0", "X10", "Y10", "Z-1", "X0"];
    assert_eq!(line_at(answered(laps), [10.0, 5.0, 0.0]), Some(2));
    assert_eq!(line_at(answered(laps), [5.0, 10.0, -1.0]), Some(7));
    assert_eq!(line_at(answered(laps), [50.0, 0.0, 0.0]), Some(1));
}

#[test]
fn an_arc_may_be_cut_before_it_is_answered() {
    let mut progress = answered(["G1X10"]);
    send(&mut progress, 2, "G3X-10I-10");
    assert_eq!(line_at(progress, [6.0, 8.0, 0.0]), Some(2));
}

#[test]
fn the_position_shows_nothing_past_what_cannot_be_followed() {
    for hidden in ["G53G0X0", "G28", "G1X#1"] {
        let progress = answered([hidden, "G1X0Y5Z0", "X10"]);
        assert_eq!(line_at(progress, [5.0, 5.0, 0.0]), Some(1), "{hidden}");
    }
    let shifted = answered(["G1X10", "G55", "G1X0Y5Z0", "X10"]);
    assert_eq!(line_at(shifted, [5.0, 5.0, 0.0]), Some(1));
}

#[test]
fn a_dwell_that_may_have_been_skipped_shows_nothing() {
    let progress = answered(["G1X1", "o1if[0]", "G4P1", "o1endif"]);
    assert_eq!(progress.first_open_line(), Some(1));
}

//! Jobs that are stopped at seeded places, and resumed at the line that the stop names.

use std::time::Duration;

use super::bench::{Bench, FAST};
use super::simulated::grbl::{FIRMWARES, Grbl, Mishap, Origin};
use crate::send::settings::Protocol;

const PACE: Duration = Duration::from_millis(20);
const CUTS: usize = 80;
/// The line of the first cut. Each goes a millimetre further, so the X of a cut tells its line.
const FIRST_CUT: usize = 5;

fn program() -> String {
    let cuts: String = (1..=CUTS).map(|x| format!("X{x}\n")).collect();
    format!("G0 Z5\nG0 X0 Y0\nM3 S900\nG1 Z0 F600\n{cuts}G0 Z5\nM5\n")
}

/// No offset, G92 with a tool length, and G55.
fn origins() -> [Origin; 3] {
    let mut origins = [(); 3].map(|()| Origin::default());
    origins[1].g92 = [20.0, 10.0, -8.0];
    origins[1].tool_length = 3.0;
    origins[2].system = 1;
    origins[2].stored[1] = [-30.0, -20.0, -4.0];
    origins
}

/// Stops the job by an error or by Ctrl-C, and gives the line to resume from.
fn stop(grbl: &mut Grbl, interrupt_at: Option<f64>) -> usize {
    let mut bench = Bench::new(Protocol::Grbl, FAST);
    bench.keys.extend(interrupt_at.map(|second| (second, None)));
    let sent = bench.send(grbl, &program());
    sent.assert_failed(&["the motion and the spindle are stopped"]);
    sent.number_after("ResumeAt(")
}

#[test]
fn a_job_that_is_resumed_makes_every_cut_in_the_same_place() {
    let mut random = fastrand::Rng::with_seed(18);
    for round in 0..27 {
        let origin = &origins()[round % 3];
        let is_error = random.bool();
        let error = is_error.then(|| (random.usize(1..=CUTS), Mishap::Error(33)));
        let mut grbl = Grbl::new(PACE, error).with(|grbl| {
            grbl.firmware = FIRMWARES[round / 3 % 3];
            grbl.origin = origin.clone();
            grbl.position = origin.offset();
        });
        let line = stop(&mut grbl, (!is_error).then(|| 0.6 + random.f64()));

        // All that is left out has been cut.
        let start = line.saturating_sub(FIRST_CUT);
        let made = std::mem::take(&mut grbl.planner.made);
        assert!((1..=start).all(|x| made.contains(&x)), "{round}: {made:?}");

        // The second run has a clock of its own.
        let mut grbl = Grbl::new(PACE, None).with(|same| {
            same.firmware = grbl.firmware;
            same.origin = grbl.origin.clone();
            same.position = grbl.position;
        });
        let mut bench = Bench::new(Protocol::Grbl, FAST);
        bench.resumes_holds = true;
        bench.resume = Some(line as u64);
        bench.send(&mut grbl, &program()).assert_done();
        grbl.planner.made.dedup();
        assert!(
            grbl.planner.made.iter().copied().eq(start..=CUTS),
            "{round}"
        );
        assert_eq!(grbl.position[0], origin.offset()[0] + CUTS as f64);
        assert_eq!(&grbl.origin, origin);

        // It rises before it moves over, and the spindle is on before it comes down.
        if line >= FIRST_CUT {
            let over = format!("G0X{start}Y0");
            let approach = ["G0Z5", &over, "M3S900", "G4P4", "G1Z0F600"];
            assert!(grbl.lines.windows(5).any(|lines| lines == approach));
        }
    }
}

//! `gcode-check --rotary`, on programs whose answers have closed forms, and on the thesis's limb.

mod common;

use common::{Table, Workdir, assert_near, run};

/// A rod of radius 10 from z = 0 to 20, exactly.
const ROD: &str = "path,x,y,z,bulge\na,10,0,0,1\na,-10,0,0,1\na,10,0,0,\n\
                   b,10,0,20,1\nb,-10,0,20,1\nb,10,0,20,\n";

/// One helix of pitch 2 over the whole rod, with the tip at a radius, on line 4.
fn helix(tip: f64) -> String {
    format!("M3 S900\nG0 X-2 Z20 A0\nG1 Z{tip} F500\nX22 A4320\nG0 Z20\nM2\n")
}

fn check_rod(program: &str, options: &str) -> common::Run {
    let script = format!("gcode-check --rotary --part rod.csv --radius 3 {options}");
    Workdir::new().write("rod.csv", ROD).run(&script, program)
}

#[test]
fn a_helix_leaves_the_scallop_of_the_closed_form() {
    let run = check_rod(&helix(10.0), "");
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    let report = Table::new(&run.stdout);
    assert_near(report.numbers("clearance")[0], 0.0, 0.003);
    // Halfway between two turns, the surface is 1 along the axis and 3 across it from the centre.
    assert_near(report.numbers("thickest")[0], 10_f64.sqrt() - 3.0, 0.005);
}

#[test]
fn a_gouge_is_a_fault_just_when_it_passes_the_tolerance() {
    assert_eq!(check_rod(&helix(9.91), "--tol 0.1").code, 0);
    let run = check_rod(&helix(9.89), "--tol 0.1");
    assert_eq!(run.code, 1);
    assert!(
        run.stderr.contains(":4: the ball cuts 0.1"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_ball_that_is_wholly_inside_is_found_by_its_shank() {
    let run = check_rod("M3 S900\nG92 X10 Z0 A0\nG1 A90 F500\n", "");
    assert!(run.stderr.contains(":3: the shank cuts"), "{}", run.stderr);
}

#[test]
fn a_shank_that_swings_into_an_overhang_is_a_fault() {
    // The ball passes between the block and the arm over it, but the shank meets the arm.
    let hook = [
        "-5,-5", "5,-5", "5,5", "-2,5", "-2,13", "5,13", "5,15", "-5,15", "-5,-5",
    ];
    let rows = [0, 20].map(|z| hook.map(|point| format!("{z},{point},{z}\n")).concat());
    let run = Workdir::new()
        .write("hook.csv", format!("path,x,y,z\n{}", rows.concat()))
        .run(
            "gcode-check --rotary --part hook.csv --radius 1 --uncut 99",
            "M3 S9\nG0 X10 Z30 A0\nG1 Z8 F90\nA50\nA75\n",
        );
    assert!(
        run.stderr.starts_with("gcode-check: <stdin>:5: the shank"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_dropped_retract_and_a_program_cut_short_are_faults() {
    let run = check_rod(&helix(10.5).replace("G0 Z20\n", "G0 X0\n"), "--top 12");
    assert!(
        run.stderr.contains(":5: this rapid goes sideways"),
        "{}",
        run.stderr
    );

    let run = check_rod(&helix(10.0).replace("X22 A4320", "X5 A1260"), "");
    assert_eq!(run.code, 1);
    // The last turn is at z = 4 on average, and √27 beyond that the surface is two radii away.
    assert!(
        run.stderr.contains("the ball misses 54 %"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_move_that_cannot_be_placed_fails_the_proof() {
    for program in [
        "M3 S9\nG0 X0 Z20\nG1 Z10 F9\n",
        "M3 S9\nG0 X0 Z20 A0\nG1 Z10 B9 F9\n",
    ] {
        let run = check_rod(program, "");
        assert!(
            run.code == 1 && run.stderr.contains(":3: "),
            "{}",
            run.stderr
        );
    }
}

/// Pizey's limb at a tenth of its size, carved by the given pipe, and held to its rings.
fn check_limb(mirror: &str, post: &str, check: &str) -> common::Run {
    let script = format!(
        "cluster --tol 0.5 $DATA/limb.csv | loft --step 20 --around 36 | xform --scale 0.1 > rings.csv
         xform {mirror} rings.csv | carve --ball 2 --pitch 2 --tol 0.02 2> log |
           post-gcode --rotary --feed 2000 --spindle 9000 {post} |
           gcode-check --rotary --part rings.csv --radius 2 --tol 0.03 {check}"
    );
    run(&script, "")
}

#[test]
fn the_limb_passes_and_its_mirror_image_does_not() {
    for (post, check) in [("", ""), ("--reverse-a", "--reverse-a")] {
        let run = check_limb("", post, check);
        assert_eq!(run.code, 0, "{}", run.stderr);
    }
    for (mirror, post) in [("--mirror x", ""), ("", "--reverse-a")] {
        let run = check_limb(mirror, post, "");
        assert!(
            run.code == 1 && run.stderr.contains("into the part"),
            "{}",
            run.stderr
        );
    }
}

//! `wf-fit`, against the tables of Fowler and Wilson (1963) and Douglass and Lang (2011).

mod common;

use common::{
    Table, assert_all_near, assert_near, blob, fails, ok, oracle, points_csv, quiet, rounded, rows,
    run, warns,
};

/// atan 2, in degrees.
const SINE_START: &str = "63.43494882292201";

fn report(fit: &str) -> (Table, f64) {
    let table = Table::new(&quiet(&format!("wf-fit {fit} | curve-info"), ""));
    let energy = table.numbers("energy").iter().sum();
    (table, energy)
}

#[track_caller]
fn assert_columns(table: &Table, expected: &Table, names: &[&str], tolerance: f64) {
    for name in names {
        assert_all_near(
            &table.numbers(name)[..expected.rows.len()],
            &expected.numbers(name),
            tolerance,
        );
    }
}

/// An airfoil of the NACA 0012 shape with the blunt trailing edge of the formula, left open.
fn blunt_airfoil() -> String {
    let point = |i: i32| {
        let x = (f64::from(i) / 20.0).powi(2);
        let half = 0.6
            * (0.2969 * x.sqrt() - 0.126 * x - 0.3516 * x * x + 0.2843 * x.powi(3)
                - 0.1015 * x.powi(4));
        (x, half * f64::from(-i.signum()))
    };
    points_csv((-20..=20).map(point))
}

#[test]
fn noisy_arc_has_the_published_energy() {
    assert_near(
        report("--start-angle 90 --end-angle 180 \"$DATA/noisy-arc.csv\"").1,
        1.2419,
        0.0005,
    );
}

#[test]
fn sine_with_fixed_ends_matches_table_2() {
    let (table, energy) = report(&format!(
        "--start-angle {SINE_START} --end-angle 0 \"$DATA/sine.csv\""
    ));
    let expected = Table::published("sine-clamped.expected.csv");
    assert_columns(&table, &expected, &["slope", "tan_a", "tan_b"], 5e-5);
    assert_columns(&table, &expected, &["curv_a"], 5e-4);
    assert_near(energy, 3.7337, 1e-4);
}

#[test]
fn sine_with_free_ends_matches_table_3() {
    let (table, energy) = report("\"$DATA/sine.csv\"");
    assert_columns(
        &table,
        &Table::published("sine-free.expected.csv"),
        &["slope", "tan_a", "tan_b"],
        3e-4,
    );
    assert_near(energy, 3.6726, 1e-4);
}

#[test]
fn extrapolated_ends_match_the_worked_examples() {
    let slopes = |options: &str| {
        let table = Table::new(&quiet(
            &format!("wf-fit --ends extrapolate {options} | curve-info"),
            rows("0,0 1,1 2,4 3,9"),
        ));
        [table.numbers("tan_a"), table.numbers("tan_b")].concat()
    };
    assert_all_near(
        &slopes(""),
        &[-0.22469, -0.27270, 0.00851, 0.20003, 0.13365, -0.00851],
        5e-5,
    );
    // The paper prints the second figure as −0.26968, which would leave a kink beside its own
    // fourth.
    let with_slope_6 = slopes(&format!("--end-angle {}", 6_f64.atan().to_degrees()));
    assert_all_near(
        &with_slope_6,
        &[-0.22889, -0.26958, -0.00027, 0.20306, 0.12472, 0.03226],
        5e-5,
    );
}

#[test]
fn closed_curve_matches_table_4() {
    let (table, energy) = report("--strict \"$DATA/closed.csv\"");
    assert_columns(
        &table,
        &Table::published("closed.expected.csv"),
        &["tan_a", "tan_b", "curv_a", "energy"],
        1e-4,
    );
    assert_near(energy, 7.5909, 1e-4);
    insta::assert_snapshot!(rounded(&quiet("wf-fit \"$DATA/closed.csv\"", "")));
}

#[test]
fn a_repeated_point_changes_nothing() {
    let plain = quiet("wf-fit", rows("0,0 10,0 10,10 0,10"));
    assert_eq!(quiet("wf-fit", rows("0,0 10,0 10,0 10,10 0,10")), plain);
    assert_eq!(
        quiet("wf-fit", rows("0,0 1e-15,0 10,0 10,0 10,0 10,10 0,10 0,10")),
        plain
    );
}

#[test]
fn a_change_on_a_repeated_point_is_kept_or_reported() {
    assert_eq!(
        Table::new(&quiet(
            "wf-fit",
            rows("x,y,feed 0,0,900 10,5, 10,5,100 20,0,")
        ))
        .numbers("feed"),
        [900.0, 100.0, 100.0]
    );
    warns(
        "wf-fit",
        rows("x,y,offset 0,0,0 10,5,0 10,5,1 20,0,1"),
        "<stdin>:4: warning: this point repeats",
    );
}

#[test]
fn a_ring_need_not_repeat_its_first_point() {
    let ring = quiet("wf-fit --closed", rows("1,0 0,1 -1,0 0,-1"));
    for (options, last) in [
        ("--closed", "1,0"),
        ("--closed", "1,-2.4e-13"),
        ("", "1,0"),
        ("", "1,-2.4e-13"),
    ] {
        assert_eq!(
            quiet(
                &format!("wf-fit {options}"),
                rows(&format!("1,0 0,1 -1,0 0,-1 {last}"))
            ),
            ring
        );
    }
    // By symmetry the end slopes are ∓1, so the middle stands a quarter of the chord off it.
    assert_all_near(
        &oracle::span(&Table::new(&ring), 0)(0.5).to_array(),
        &[0.75, 0.75, 0.0],
        1e-14,
    );
}

#[test]
fn one_far_point_neither_merges_the_others_nor_closes_the_path() {
    let input = rows("0,0 1,0 2,1 3,1e12 4,0 5,0");
    assert_eq!(
        Table::new(&ok("wf-fit", input)).numbers("x"),
        [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]
    );
}

#[test]
fn three_points_are_enough() {
    let input = rows("5,0 4,3 0,5");
    assert_near(oracle::joints(&quiet("wf-fit", &input))[0].2, 0.0, 1e-9);
    let symmetric = Table::new(&quiet("wf-fit | curve-info", rows("4,3 0,5 -4,3")));
    assert_all_near(
        &symmetric.numbers("slope"),
        &[-4.0 / 3.0, 0.0, 4.0 / 3.0],
        1e-12,
    );
    fails("wf-fit --closed", rows("0,0 1,1"), 1, "at least three");
}

#[test]
fn directions_are_fixed_by_any_of_three_columns() {
    for (column, value) in [
        ("tangent", "45"),
        ("slope", "1"),
        ("normal", "135"),
        ("normal", "-45"),
    ] {
        let curve = quiet(
            "wf-fit",
            rows(&format!("x,y,{column} 0,0, 1,0.4, 2,1,{value} 3,1.6, 4,2,")),
        );
        let table = Table::new(&curve);
        assert_near(
            table.get(2, "oy").unwrap() / table.get(2, "ox").unwrap(),
            1.0,
            1e-12,
        );
        assert!(
            oracle::joints(&curve)
                .iter()
                .all(|&(row, turn, jump)| turn < 1e-9 && (row == 2 || jump < 1e-8))
        );
    }
}

#[test]
fn a_vertical_direction_works() {
    let table = Table::new(&quiet("wf-fit", rows("x,y,normal 3,-4, 5,0,0 3,4,")));
    assert_near(table.get(1, "ox").unwrap(), 0.0, 1e-15);
}

#[test]
fn impossible_directions_name_their_line() {
    fails(
        "wf-fit --start-angle 180",
        rows("0,0 1,0 2,1"),
        1,
        "<stdin>:1: the direction fixed here is 180.0°",
    );
    fails(
        "wf-fit",
        rows("x,y,tangent,slope 0,0,, 1,0,0,1 2,1,,"),
        1,
        "<stdin>:3: tangent, slope and normal",
    );
    fails(
        "wf-fit",
        rows("x,y,corner 0,0, 1,0,0 0.5,0,"),
        1,
        "<stdin>:3: the curve cannot be smooth",
    );
    fails(
        "wf-fit",
        rows("x,y,corner 0,0, 1,0,yes 2,1,"),
        1,
        "<stdin>:3: corner is 'yes'",
    );
    fails(
        "wf-fit",
        rows("0,0,0 1,0,0 1,0,5 2,1,5"),
        1,
        "<stdin>:3: this point is straight above",
    );
}

#[test]
fn corners_come_from_the_turn_or_from_the_column() {
    let kinks = |script: &str, input: &str| -> Vec<usize> {
        oracle::joints(&ok(script, rows(input)))
            .iter()
            .filter(|joint| joint.1 > 1e-9)
            .map(|joint| joint.0)
            .collect()
    };
    assert_eq!(kinks("wf-fit", "0,0 5,1 10,0 5,3 0,4"), [2]);
    assert_eq!(kinks("wf-fit --corner 170", "0,0 5,1 10,0 5,3 0,4"), []);
    assert_eq!(
        kinks("wf-fit", "x,y,corner 0,0, 5,1,1 10,0,0 5,3, 0,4,"),
        [1]
    );
    assert_eq!(
        kinks("wf-fit --closed --corner 80", "0,0 9,0 9,4 0,4"),
        [0, 1, 2, 3]
    );
}

#[test]
fn the_sides_of_a_corner_are_fitted_on_their_own() {
    let whole = Table::new(&quiet("wf-fit", rows("0,0 3,1 5,1 10,0 5,3 0,4")));
    let side = Table::new(&quiet("wf-fit", rows("0,0 3,1 5,1 10,0")));
    assert_eq!(whole.numbers("iy")[..3], side.numbers("iy"));
}

#[test]
fn z_is_carried_and_old_handles_are_replaced() {
    let curve = quiet(
        "wf-fit",
        rows("x,y,z,ox,oy,bulge,note 0,0,1,9,9,,a 1,1,2,,,0.5,b 2,0,4,,,,c"),
    );
    assert!(curve.starts_with("path,x,y,z,ix,iy,ox,oy,note\n"));
    let table = Table::new(&curve);
    assert_eq!(
        (table.numbers("z"), table.cells("note")),
        (vec![1.0, 2.0, 4.0], vec!["a", "b", "c"])
    );
    assert_near(table.get(0, "oy").unwrap(), 2.0 / 3.0, 1e-12);
}

#[test]
fn a_blunt_trailing_edge_does_not_overshoot_in_silence() {
    quiet("wf-fit", blunt_airfoil());
    warns("wf-fit --closed", blunt_airfoil(), "overshoots");
    let mended = quiet("wf-fit --closed --corner 60", blunt_airfoil());
    assert!(
        oracle::distances(
            &oracle::sample(&mended, 20),
            &oracle::sample(&blunt_airfoil(), 1)
        )
        .1 < 0.002
    );
}

#[test]
fn a_long_chord_beside_short_ones_does_not_overshoot_in_silence() {
    warns(
        "wf-fit",
        rows("0,0 100,0 100.1,0.05 200,0.05"),
        "overshoots",
    );
    warns(
        "wf-fit",
        rows("-5,5 -3.5,1.5 0,0 100,0 103.5,1.5 105,5"),
        "after line 3;",
    );
}

#[test]
fn without_a_solution_curvature_jumps_at_the_lines_named_and_nowhere_else() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut jumps = 0;
    for case in 0..40 {
        let (mut at, mut heading) = (glam::DVec2::ZERO, 0.0);
        let input = points_csv((0..12).map(|_| {
            heading += 3.6 * (random.f64() - 0.5);
            at += glam::DVec2::from_angle(heading) * 10_f64.powf(1.5 * random.f64());
            (at.x, at.y)
        }));
        let options = if case % 2 == 0 {
            "--closed --corner 180"
        } else {
            "--ends extrapolate"
        };
        let fit = run(&format!("wf-fit {options}"), &input);
        let listed = fit
            .stderr
            .split_once("jumps at line")
            .map_or("", |(_, rest)| rest.split(';').next().unwrap());
        let named: Vec<usize> = listed
            .split([' ', ','])
            .filter_map(|word| word.parse().ok())
            .collect();
        let joints = oracle::joints(&fit.stdout);
        assert!(joints.iter().all(|joint| joint.1 < 1e-9));
        assert_eq!(
            joints
                .iter()
                .filter(|joint| joint.2 > 1e-7)
                .map(|joint| joint.0 + 2)
                .collect::<Vec<_>>(),
            named
        );
        assert_eq!(
            run(&format!("wf-fit --strict {options}"), &input).code,
            i32::from(!named.is_empty())
        );
        jumps += named.len();
    }
    assert!(jumps > 0, "no case reached the fallback");
}

#[test]
fn one_bad_spot_costs_one_jump() {
    // A long gentle curve ends in a hook whose chords are a hundred times shorter.
    let gentle = (0..200).map(|i| (f64::from(i - 200) * 10.0, (f64::from(i - 200) / 30.0).cos()));
    let input = points_csv(gentle.chain([(0.0, 1.0), (0.0, 1.1), (-0.1, 1.12)]));
    let curve = warns("wf-fit", &input, "curvature jumps at line 202;");
    assert_eq!(
        oracle::joints(&curve)
            .iter()
            .filter(|joint| joint.1 > 1e-9 || joint.2 > 1e-6)
            .count(),
        1
    );
    fails(
        "wf-fit --strict",
        &input,
        1,
        "<stdin>:202: no fit with continuous curvature",
    );
}

#[test]
fn the_fit_passes_through_its_points_with_continuous_curvature() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..30 {
        let input = blob(&mut random, case % 2 == 0);
        let curve = quiet(
            if case % 3 == 0 {
                "wf-fit --strict --ends extrapolate"
            } else {
                "wf-fit --strict"
            },
            &input,
        );
        assert!(
            ["x", "y"]
                .iter()
                .all(|axis| Table::new(&curve).numbers(axis) == Table::new(&input).numbers(axis))
        );
        assert!(
            oracle::joints(&curve)
                .iter()
                .all(|&(_, turn, jump)| turn < 1e-10 && jump < 1e-8),
            "{input}"
        );
    }
}

#[test]
fn the_fit_commutes_with_rotation_scaling_mirroring_and_reversal() {
    let mut random = fastrand::Rng::with_seed(2);
    for case in 0..12 {
        let input = blob(&mut random, case % 2 == 0);
        let fit = if case % 3 == 0 {
            "wf-fit --ends extrapolate"
        } else {
            "wf-fit"
        };
        let scale = 10_f64.powi(random.i32(-60..60));
        let moves = [
            (format!("--rotate {}", 360.0 * random.f64()), 1.0),
            (format!("--scale {scale:e}"), scale),
        ];
        for (step, size) in moves
            .into_iter()
            .chain(["--mirror x", "--reverse"].map(|step| (step.to_owned(), 1.0)))
        {
            let before = Table::new(&quiet(&format!("xform {step} | {fit}"), &input));
            let after = Table::new(&quiet(&format!("{fit} | xform {step}"), &input));
            for name in ["x", "y", "ix", "iy", "ox", "oy"] {
                assert_all_near(&before.numbers(name), &after.numbers(name), 1e-11 * size);
            }
        }
    }
}

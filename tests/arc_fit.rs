//! `arc-fit`, on measurements of drawings that are known.

mod common;

use std::f64::consts::{PI, SQRT_2, TAU};

use common::oracle;
use common::{Table, assert_all_near, assert_near, fails, ok, points_csv, quiet, rows, run, warns};

/// 7 lines, 3 fillets of radius 5, 8 and 10, and 4 corners.
const BRACKET: &str = "x,y,bulge 0,0, 75,0,0.41421356237309503 80,5, 80,20, \
    33,20,-0.41421356237309503 25,28, 25,55, 20,60, 10,60,0.41421356237309503 0,50, 0,0,";

/// A slot: two lines and two half circles, with no corner.
const SLOT: &str = "x,y,bulge 0,0, 30,0,1 30,12, 0,12,1 0,0,";

/// A bore with a keyway, whose arc turns by more than 300°.
const KEYED_BORE: &str = "x,y,bulge -3,0,8 3,0, 3,4, -3,4, -3,0,";

/// An open S of two arcs between two lines, all tangent.
const S_BEND: &str =
    "x,y,bulge 0,0, 20,0,0.41421356237309503 30,10,-0.41421356237309503 36,16, 50,16,";

/// Points at even steps along a drawing, with Gaussian noise.
fn measure(drawing: &str, count: usize, sigma: f64, seed: u64) -> Vec<(f64, f64)> {
    let even = Table::new(&quiet(
        &format!("interp --count {count} --by arc"),
        rows(drawing),
    ));
    let mut points: Vec<(f64, f64)> = even
        .numbers("x")
        .into_iter()
        .zip(even.numbers("y"))
        .collect();
    let mut random = fastrand::Rng::with_seed(seed);
    if points.first() == points.last() {
        points.pop();
        points.rotate_left(random.usize(..count / 2));
    }
    add_noise(points, sigma, &mut random)
}

/// By the transform of Box and Muller.
fn add_noise(
    mut points: Vec<(f64, f64)>,
    sigma: f64,
    random: &mut fastrand::Rng,
) -> Vec<(f64, f64)> {
    for (x, y) in &mut points {
        let radius = sigma * (-2.0 * (1.0 - random.f64()).ln()).sqrt();
        let (sin, cos) = (TAU * random.f64()).sin_cos();
        *x += radius * cos;
        *y += radius * sin;
    }
    points
}

/// `count` points at even angles on an ellipse, which go `turns` times round.
fn ellipse(axes: [f64; 2], count: usize, turns: f64, sigma: f64) -> Vec<(f64, f64)> {
    let angles = (0..count).map(|index| TAU * turns * index as f64 / count as f64);
    let points = angles.map(|angle| (axes[0] * angle.cos(), axes[1] * angle.sin()));
    add_noise(points.collect(), sigma, &mut fastrand::Rng::with_seed(1))
}

fn span_count(stream: &str) -> usize {
    Table::new(stream).rows.len() - 1
}

/// The radius of each arc from its chord and bulge, the least first.
fn radii(stream: &str) -> Vec<f64> {
    let table = Table::new(stream);
    let mut radii = Vec::new();
    for row in 0..span_count(stream) {
        let bulge = table.get(row, "bulge").unwrap_or(0.0).abs();
        let chord = oracle::vector(&table, row, "").distance(oracle::vector(&table, row + 1, ""));
        if bulge > 0.0 {
            radii.push(chord * (1.0 + bulge * bulge) / (4.0 * bulge));
        }
    }
    radii.sort_by(f64::total_cmp);
    radii
}

/// How many joints are sharp. All others must be tangent to the last digits.
fn corner_count(stream: &str) -> usize {
    let table = Table::new(stream);
    let spans = span_count(stream);
    let heading = |row: usize, side: f64| {
        let chord = oracle::vector(&table, row + 1, "") - oracle::vector(&table, row, "");
        chord.y.atan2(chord.x) + side * 2.0 * table.get(row, "bulge").unwrap_or(0.0).atan()
    };
    let is_closed = oracle::vector(&table, 0, "") == oracle::vector(&table, spans, "");

    let mut corners = 0;
    for row in usize::from(!is_closed)..spans {
        let turn = heading(row, -1.0) - heading((row + spans - 1) % spans, 1.0);
        let kink = ((turn + PI).rem_euclid(TAU) - PI).abs();
        assert!(
            !(1e-11..1e-4).contains(&kink),
            "a kink of {kink} in {stream}"
        );
        corners += usize::from(kink > 1e-11);
    }
    corners
}

fn apart(stream: &str, drawing: &str) -> f64 {
    oracle::apart(
        &oracle::sample(stream, 100),
        &oracle::sample(&rows(drawing), 100),
    )
}

fn farthest_point(points: &str, stream: &str) -> f64 {
    oracle::distances(&oracle::sample(points, 1), &oracle::sample(stream, 100)).1
}

#[track_caller]
fn assert_is_bracket(stream: &str, radius_share: f64) {
    assert_eq!(
        (span_count(stream), corner_count(stream)),
        (10, 4),
        "{stream}"
    );
    assert_eq!(radii(stream).len(), 3);
    for (radius, truth) in radii(stream).into_iter().zip([5.0, 8.0, 10.0]) {
        assert_near(radius, truth, radius_share * truth);
    }
}

#[test]
fn a_probed_bracket_has_its_seven_lines_and_three_fillets() {
    for file in ["bracket", "bracket-gauss"] {
        let command = format!("arc-fit --closed $DATA/measured/{file}.csv");
        let stream = warns(&command, "", "the noise is estimated at 0.0");
        assert_is_bracket(&stream, 0.01);
        assert!(apart(&stream, BRACKET) < 0.02);
    }
}

#[test]
fn a_staircase_of_pixels_has_them_too() {
    let run = run("arc-fit --closed $DATA/measured/pixel-bracket.csv", "");
    assert_is_bracket(&run.stdout, 0.03);
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
}

#[test]
fn the_long_steps_of_a_nearly_level_side_are_not_taken_for_shape() {
    for degrees in [0, 1] {
        let turned = quiet(&format!("xform --rotate {degrees}"), rows(BRACKET));
        let to_pixel = |value: f64| (4.0 * value + 0.3).round() / 4.0;
        let mut pixels = measure(&turned, 6000, 0.0, 1);
        for (x, y) in &mut pixels {
            *x = to_pixel(*x);
            *y = to_pixel(*y);
        }
        pixels.dedup();
        assert_is_bracket(&ok("arc-fit --closed", points_csv(pixels)), 0.1);
    }
}

#[test]
fn sixty_touches_show_their_noise_though_most_are_near_a_joint() {
    // Three sides have too few of them to be sure of, so only the noise can be right.
    let run = run(
        "arc-fit --closed",
        points_csv(measure(BRACKET, 60, 0.02, 1)),
    );
    let (_, estimate) = run.stderr.split_once("estimated at ").unwrap();
    assert_near(
        estimate.split(';').next().unwrap().parse().unwrap(),
        0.02,
        0.007,
    );
    assert!(run.stderr.contains("too few points confirm"));
}

#[test]
fn a_noisy_line_is_one_line_even_if_its_points_seem_to_run_backwards() {
    for file in ["noisy-line", "dense-line"] {
        let stream = ok(&format!("arc-fit $DATA/measured/{file}.csv"), "");
        assert_eq!(radii(&stream), []);
        assert_all_near(&Table::new(&stream).numbers("y"), &[0.0, 0.0], 0.002);
    }
}

#[test]
fn three_points_to_a_side_are_enough() {
    let stream = ok("arc-fit --closed $DATA/measured/sparse-sides3.csv", "");
    assert_eq!((span_count(&stream), corner_count(&stream)), (8, 0));
    assert_all_near(&radii(&stream), &[5.0; 4], 0.1);
}

#[test]
fn other_drawings_come_back_from_any_start_and_either_way_round() {
    for (drawing, closed, corners) in [
        (SLOT, "--closed", 0),
        (KEYED_BORE, "--closed", 4),
        (S_BEND, "", 0),
    ] {
        for seed in 0..3 {
            let mut points = measure(drawing, 600, 0.01, seed);
            if seed % 2 == 1 {
                points.reverse();
            }
            let stream = quiet(
                &format!("arc-fit --noise 0.01 {closed}"),
                points_csv(points),
            );
            assert_eq!(
                (span_count(&stream), corner_count(&stream)),
                (4, corners),
                "{stream}"
            );
            assert_all_near(&radii(&stream), &radii(&rows(drawing)), 0.02);
            assert!(apart(&stream, drawing) < 0.03);
        }
    }
}

#[test]
fn a_scan_that_is_far_denser_than_its_noise_keeps_its_corners() {
    let points = points_csv(measure(BRACKET, 10_000, 0.1, 1));
    let stream = ok("arc-fit --closed", points);
    assert_is_bracket(&stream, 0.02);
    assert!(apart(&stream, BRACKET) < 0.06);
}

#[test]
fn a_heap_of_points_is_not_taken_for_a_small_circle() {
    let points = points_csv(measure("x,y 0,0 4,0", 4000, 0.1, 1));
    let stream = ok("arc-fit", points);
    assert_eq!((span_count(&stream), radii(&stream)), (1, vec![]));
}

#[test]
fn exact_points_give_the_exact_drawing_in_silence() {
    let stream = quiet(
        "arc-fit --closed",
        points_csv(measure(BRACKET, 300, 0.0, 1)),
    );
    assert_is_bracket(&stream, 1e-7);
    assert!(apart(&stream, BRACKET) < 1e-6);
}

#[test]
fn the_result_is_the_same_far_from_the_origin_and_in_other_units() {
    let there_and_back = "xform --scale 0.001 --translate 5000,-7000 | arc-fit --closed \
        | xform --translate -5000,7000 --scale 1000";
    let points = points_csv(measure(SLOT, 300, 0.01, 1));
    assert!(
        apart(
            &ok(there_and_back, &points),
            &ok("arc-fit --closed", &points)
        ) < 1e-4
    );
}

#[test]
fn a_circle_is_two_halves_that_go_its_way_round() {
    for turns in [1.0, -1.0] {
        let points = points_csv(ellipse([10.0, 10.0], 200, turns, 0.01));
        let stream = quiet("arc-fit --closed --noise 0.01", points);
        assert_all_near(
            &Table::new(&stream).numbers("bulge")[..2],
            &[turns; 2],
            1e-15,
        );
        assert_all_near(&radii(&stream), &[10.0; 2], 0.003);
    }
}

#[test]
fn a_scan_that_runs_on_is_used_once_round_only_if_it_is_closed() {
    let length = |stream: &str| oracle::length(&oracle::sample(stream, 200)[0]);
    let points = points_csv(ellipse([10.0, 10.0], 460, 2.3, 0.01));
    assert_near(
        length(&warns("arc-fit --closed", &points, "once round")),
        10.0 * TAU,
        0.05,
    );
    assert_near(length(&ok("arc-fit", &points)), 10.0 * TAU * 2.295, 0.1);
}

#[test]
fn a_path_that_turns_back_along_itself_keeps_its_far_end() {
    let there_and_back = "x,y 0,0 20,0 5,0";
    let stream = ok("arc-fit", points_csv(measure(there_and_back, 141, 0.01, 1)));
    assert!(apart(&stream, there_and_back) < 0.04);
    assert_near(oracle::length(&oracle::sample(&stream, 10)[0]), 35.0, 0.1);
}

#[test]
fn an_ellipse_becomes_tangent_arcs_that_are_nearer_than_its_points() {
    let truth = points_csv(ellipse([40.0, 25.0], 360, 1.0, 0.0));
    let stream = ok(
        "arc-fit --closed",
        points_csv(ellipse([40.0, 25.0], 720, 1.0, 0.01)),
    );
    assert!(span_count(&stream) <= 24);
    assert_eq!(corner_count(&stream), 0);
    assert!(farthest_point(&truth, &stream) < 0.02);
}

#[test]
fn the_vertices_of_a_polygon_stay_as_they_are() {
    for polygon in [
        "x,y 0,0 10,0",
        "x,y 0,0 10,0 20,2",
        "x,y 0,0 10,0 10,3 0,0",
        "x,y 0,0 10,0 10,3 0,3 0,0",
        "x,y 0,0 10,0 10,3 3,3 3,8 0,8 0,0",
        "x,y 0,0 28,0 30,2 30,20 2,20 0,18 0,0",
    ] {
        let stream = warns("arc-fit", rows(polygon), "too few points confirm");
        assert_eq!(span_count(&stream), span_count(&rows(polygon)), "{stream}");
        assert!(apart(&stream, polygon) < 1e-6, "{stream}");
    }
}

#[test]
fn a_point_that_is_given_twice_confirms_nothing() {
    let doubled = "x,y 0,0 0,0 10,0 10,0 13,2 13,2 14,6 14,6 0,6 0,6 0,0";
    let stream = warns("arc-fit", rows(doubled), "confirm 5 of the 5 spans");
    assert!(apart(&stream, doubled) < 1e-6);
}

#[test]
fn a_few_points_on_a_circle_are_a_circle_or_a_polygon_as_the_user_says() {
    let square = rows("x,y 1,1 -1,1 -1,-1 1,-1");
    assert_all_near(
        &radii(&ok("arc-fit --closed --corner 100", square)),
        &[SQRT_2; 2],
        1e-9,
    );

    let octagon = points_csv(ellipse([5.0, 5.0], 8, 1.0, 0.0));
    assert_eq!(
        span_count(&warns("arc-fit --closed", &octagon, "give --corner 30")),
        2
    );
    assert_eq!(
        span_count(&quiet("arc-fit --closed --corner 50", &octagon)),
        2
    );
    assert_eq!(radii(&ok("arc-fit --closed --corner 30", &octagon)), []);
}

#[test]
fn a_few_noisy_touches_on_a_bore_or_an_arc_need_no_noise_to_be_given() {
    for count in 4..12 {
        let bore = points_csv(ellipse([10.0, 10.0], count, 1.0, 0.005));
        let stream = ok("arc-fit --closed --corner 100", bore);
        assert_all_near(&radii(&stream), &[10.0, 10.0], 0.01);
    }
    let arc = points_csv(ellipse([10.0, 10.0], 6, 0.3, 0.005));
    let stream = warns("arc-fit", arc, "the noise is estimated");
    assert_all_near(&radii(&stream), &[10.0], 0.05);
}

#[test]
fn the_teeth_of_a_rack_are_not_taken_for_noise() {
    let mut rack = String::from("x,y 0,0");
    for x in (0..8).map(|tooth| 9.0 * f64::from(tooth)) {
        rack += &format!(" {},0 {},2.6 {},0", x + 6.0, x + 7.5, x + 9.0);
    }
    let points = points_csv(measure(&rack, 107, 0.005, 1));
    assert!(apart(&ok("arc-fit", points), &rack) < 0.1);
}

#[test]
fn too_small_a_noise_gets_a_warning_with_the_noise_that_the_points_show() {
    let points = points_csv(measure("x,y 0,0 30,10", 40, 0.01, 1));
    warns("arc-fit --noise 0.001", points, "show noise of about 0.0");
}

#[test]
fn a_marked_corner_is_kept_however_slight() {
    let mut text = String::from("x,y,corner\n");
    for x in -20..=20_i32 {
        text += &format!("{x},{},{}\n", 2e-4 * f64::from(x.abs()), u8::from(x == 0));
    }
    let stream = quiet("arc-fit --noise 0.01", &text);
    assert_all_near(&Table::new(&stream).numbers("x"), &[-20.0, 0.0, 20.0], 0.01);
    assert_eq!(
        span_count(&quiet("cut -d, -f1,2 | arc-fit --noise 0.01", &text)),
        1
    );
    fails(
        "arc-fit",
        rows("x,y,corner 0,0,yes 1,0,"),
        1,
        "write 1 for a corner",
    );
}

#[test]
fn outliers_are_named_and_can_be_dropped() {
    let mut points = measure(BRACKET, 600, 0.01, 1);
    for outlier in [100, 300, 301] {
        points[outlier].0 += 0.5;
        points[outlier].1 += 0.3;
    }
    let points = points_csv(points);
    warns("arc-fit --closed", &points, "give --drop-outliers");
    let stream = warns(
        "arc-fit --closed --drop-outliers",
        &points,
        "lines 102, 302 and 303",
    );
    assert_is_bracket(&stream, 0.01);
}

#[test]
fn a_tolerance_holds_for_every_point_or_the_run_fails() {
    let points = points_csv(measure(SLOT, 1000, 0.01, 2));
    assert!(farthest_point(&points, &ok("arc-fit --closed", &points)) > 0.031);
    let stream = ok("arc-fit --closed --tol 0.029", &points);
    // The oracle's chords are up to 0.0008 from the arcs.
    assert!(farthest_point(&points, &stream) < 0.0298);

    let command = "arc-fit --closed --tol 0.01";
    fails(command, &points, 1, "noise of 0.0");
    let error = run(command, &points).stderr;
    let advice = error
        .split("give ")
        .last()
        .unwrap()
        .trim()
        .trim_end_matches(" or more");
    assert_eq!(
        span_count(&ok(&format!("arc-fit --closed {advice}"), &points)),
        4
    );
}

#[test]
fn a_span_has_the_cells_of_its_first_point_and_losses_are_named() {
    let path = |z_step: f64, slow_from: i32| {
        let mut text = String::from("path,x,y,z,feed,tangent\n");
        for step in 0..20 {
            let along = f64::from(step) + 0.5;
            let z = 2.0 + z_step * along;
            let feed = if step < slow_from { 600 } else { 100 };
            text += &format!(
                "edge,{},{},{z},{feed},0\n",
                along.min(10.0),
                (along - 10.0).max(0.0)
            );
        }
        text
    };
    let table = Table::new(&quiet("arc-fit", path(0.0, 10)));
    assert_eq!(table.cells("path"), ["edge"; 3]);
    assert_eq!(table.numbers("z"), [2.0; 3]);
    assert_eq!(table.numbers("feed"), [600.0, 100.0, 100.0]);
    assert_eq!(table.cells("tangent"), [""; 3]);

    warns(
        "arc-fit",
        path(0.0, 5),
        "feed changes within a span, at line 7",
    );
    warns("arc-fit", path(0.1, 10), "z varies by 1.9");
    fails(
        "arc-fit",
        rows("x,y,z 1,1,0 1,1,1 1,1,2"),
        1,
        "differ only in z",
    );
}

#[test]
fn a_probe_log_becomes_a_dxf_with_the_radii_of_the_part() {
    let job = "arc-fit --closed --noise 0.005 $DATA/../../scripts/recipes/probe.log \
        | offset --radius 2 --side inside --tol 0.02 | xform --translate 0,0,3 \
        | curve-export --to dxf | curve-import";
    let part = quiet(job, "");
    let mut fillets = radii(&part);
    fillets.retain(|&radius| radius > 0.1);
    assert_all_near(&fillets, &[5.0, 8.0, 10.0], 0.02);
    assert!(apart(&part, BRACKET) < 0.02);
}

#[test]
fn unordered_points_are_refused_until_they_are_chained() {
    let mut points = measure(SLOT, 200, 0.01, 1);
    fastrand::Rng::with_seed(1).shuffle(&mut points);
    let points = points_csv(points);
    fails("arc-fit --closed", &points, 1, "xform --order");
    let stream = ok("xform --order | arc-fit --closed", &points);
    assert_all_near(&radii(&stream), &[6.0; 2], 0.02);
}

#[test]
fn any_small_cloud_gives_finite_spans_near_its_points_or_an_error() {
    let mut random = fastrand::Rng::with_seed(5);
    for case in 0..40 {
        // On a coarse grid, many points repeat, are in line, or are on one circle.
        let count = random.usize(2..12);
        let cloud = (0..count).map(|_| (f64::from(random.u8(..4)), f64::from(random.u8(..3))));
        let points = points_csv(cloud);
        let run = run(["arc-fit", "arc-fit --closed"][case % 2], &points);
        if run.code == 0 {
            assert!(
                farthest_point(&points, &run.stdout) < 1e-3,
                "{points}{}",
                run.stdout
            );
        } else {
            assert!(run.code == 1 && run.stderr.contains("; "), "{}", run.stderr);
        }
    }
}

#[test]
fn a_tip_far_beyond_the_last_points_gets_a_warning() {
    // Two rough sides that would meet at 60,0, measured only as far as x = 36.
    let side = |sign: f64| {
        (-15..=9)
            .map(|step| f64::from(4 * step))
            .map(move |x| (x, sign * (60.0 - x) / 4.0))
    };
    let sides = (0..).zip(side(1.0).chain(side(-1.0).rev()));
    let points = points_csv(sides.map(|(row, (x, y))| (x, y + 0.175 * f64::from(row * 7 % 5 - 2))));
    let drawing = warns(
        "arc-fit --noise 0.5",
        points,
        "two sides meet in a spike, up to 24",
    );
    assert_near(Table::new(&drawing).numbers("x")[1], 60.0, 0.5);
}

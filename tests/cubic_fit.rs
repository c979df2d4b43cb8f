//! `cubic-fit`, against Pizey 1974 and closed forms. scripts/conformance_scipy.py has SciPy's side.

mod common;

use common::{Table, assert_all_near, assert_near, fails, ok, oracle, quiet, rounded, rows, warns};
use glam::DVec3;

/// The first three derivatives by chord length, at both ends of each span.
fn derivatives(stream: &str) -> Vec<[[DVec3; 3]; 2]> {
    let table = Table::new(stream);
    let of_span = |row: usize| {
        let span = oracle::span(&table, row);
        let step = span(0.0).distance(span(1.0));
        [0.0, 1.0].map(|t| {
            let [a, b, c, d, e] = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|steps| span(t + steps));
            let third = (e - 2.0 * d + 2.0 * b - a) / 2.0;
            [
                (8.0 * (d - b) - (e - a)) / 12.0 / step,
                (b - 2.0 * c + d) / step.powi(2),
                third / step.powi(3),
            ]
        })
    };
    (0..table.rows.len() - 1).map(of_span).collect()
}

fn scatter(random: &mut fastrand::Rng, count: usize) -> String {
    (0..count)
        .map(|_| format!("{},{},{}\n", random.f64(), random.f64(), random.f64()))
        .collect()
}

#[test]
fn the_periodic_spline_has_the_thesis_points() {
    let curve = quiet("cubic-fit $DATA/thigh-reduced-inches.csv", "");
    let points = Table::new(&quiet("interp --per-span 4", &curve));
    assert_all_near(&points.numbers("x")[1..4], &[2.7907, 2.6152, 2.2817], 2e-4);
    assert_all_near(&points.numbers("y")[1..4], &[0.8583, 1.7140, 2.4753], 2e-4);
    insta::assert_snapshot!(rounded(&curve));
}

#[test]
fn a_ring_is_one_curve_however_it_is_closed() {
    let curve = quiet("cubic-fit --closed", rows("1,0 0,1 -1,0 0,-1"));
    assert!(
        oracle::span(&Table::new(&curve), 0)(0.5).distance(DVec3::new(0.6875, 0.6875, 0.0)) < 1e-15
    );
    for ring in ["1,0 0,1 -1,0 0,-1 1,0", "1,0 0,1 0,1 -1,0 0,-1 1,-2.4e-13"] {
        assert_eq!(quiet("cubic-fit", rows(ring)), curve);
    }
}

#[test]
fn the_spline_is_c2_in_space_and_meets_its_end_conditions() {
    let mut random = fastrand::Rng::with_seed(74);
    for count in [3, 4, 5, 12] {
        for options in ["--closed", "--ends natural", "--ends not-a-knot"] {
            let spans = derivatives(&ok(
                &format!("cubic-fit --corner 180 {options}"),
                scatter(&mut random, count),
            ));
            let jump = |span: usize, order: usize| {
                spans[span][1][order].distance(spans[(span + 1) % spans.len()][0][order])
            };
            let last = spans.len() - 1;
            assert!((0..last).all(|span| jump(span, 0) < 1e-9 && jump(span, 1) < 1e-9));
            let at_ends = match options {
                "--closed" => jump(last, 0) + jump(last, 1),
                "--ends natural" => spans[0][0][1].length() + spans[last][1][1].length(),
                _ if count == 3 => spans[0][0][2].length() + spans[1][0][2].length(),
                _ => jump(0, 2) + jump(last - 1, 2),
            };
            assert!(at_ends < 1e-8, "{count} {options}: {at_ends}");
        }
    }
}

#[test]
fn fixed_directions_are_unit_derivatives() {
    let spans = derivatives(&ok(
        "cubic-fit --start-angle 90 --end-angle 0",
        rows("x,y,slope 0,0, 1,2, 3,3,0.75 6,4,"),
    ));
    for (found, expected) in [
        (spans[0][0], DVec3::Y),
        (spans[1][1], DVec3::new(0.8, 0.6, 0.0)),
        (spans[2][1], DVec3::X),
    ] {
        assert!(found[0].distance(expected) < 1e-12);
    }
    // One span with one direction is a parabola.
    assert!(
        derivatives(&quiet("cubic-fit --start-angle 30", rows("0,0 1,0")))[0][0][2].length()
            < 1e-12
    );
}

#[test]
fn a_fixed_direction_in_space_keeps_the_curve_smooth() {
    let spans = derivatives(&ok(
        "cubic-fit",
        rows("x,y,z,tangent 0,0,0, 2,1,1, 4,1,3,0 6,0,3, 8,0,4,"),
    ));
    let (arriving, leaving) = (spans[1][1][0], spans[2][0][0]);
    assert!(arriving.distance(leaving) < 1e-12 && leaving.y.abs() < 1e-12 && leaving.z > 0.1);
}

#[test]
fn a_curve_in_an_upright_plane_is_the_same_as_in_plan() {
    let points = rows("0,0,0 0,1,0 1,2,0 3,2,0 4,0,0");
    let flat = oracle::sample(&ok("cubic-fit", &points), 5);
    let upright = oracle::sample(&ok("cubic-fit --columns x,z,y", &points), 5);
    assert!(
        flat[0]
            .iter()
            .zip(&upright[0])
            .all(|(a, b)| DVec3::new(a.x, a.z, a.y).distance(*b) < 1e-14)
    );
}

#[test]
fn corners_part_the_spline() {
    let curve = ok(
        "cubic-fit",
        rows("x,y,corner 0,0, 2,1, 4,0,1 6,1, 8,0, 2,-1,"),
    );
    let turns: Vec<bool> = oracle::joints(&curve)
        .iter()
        .map(|joint| joint.1 > 1e-9)
        .collect();
    assert_eq!(turns, [false, true, false, true]);
    assert_near(
        oracle::length(
            &oracle::sample(
                &quiet("cubic-fit --closed --corner 80", rows("0,0 1,0 1,1 0,1")),
                4,
            )[0],
        ),
        4.0,
        0.0,
    );
    fails(
        "cubic-fit --corner 180",
        rows("0,0 2,0 1,0"),
        1,
        "<stdin>:2: the curve cannot be smooth",
    );
}

#[test]
fn an_overshoot_gets_a_warning() {
    warns(
        "cubic-fit",
        rows("0,0 10,0 20,0 20.1,0.2 20.1,10"),
        "overshoots",
    );
}

//! `loft` and `curve-info --sections`, against solids of known shape.

mod common;

use std::f64::consts::{PI, TAU};

use common::oracle::{self, Polyline};
use common::solids::{revolved, sections};
use common::{
    Table, Workdir, assert_all_near, assert_near, fails, ok, quiet, rounded, rows, warns,
};
use glam::DVec3;

fn rings(options: &str, input: &str) -> Vec<Polyline> {
    oracle::sample(&quiet(&format!("loft {options}"), input), 1)
}

fn volume(options: &str, input: &str) -> f64 {
    let report = Table::new(&ok(
        &format!("loft {options} | curve-info --sections"),
        input,
    ));
    *report.numbers("volume").last().unwrap()
}

fn cylinder() -> String {
    revolved([(30.0, 0.0), (30.0, 50.0), (30.0, 100.0)], 72)
}

#[test]
fn equal_sections_make_a_straight_prism_from_any_start_and_direction() {
    let blob = ["9,0", "5,6", "-2,7", "-8,2", "-4,-3", "1,-8", "6,-4"];
    let square = ["1,1", "-1,1", "-1,-1", "1,-1"];
    for (shape, options) in [(&blob[..], ""), (&square, ""), (&square, "--corner 60")] {
        for (start, is_reversed) in
            (0..shape.len()).flat_map(|start| [(start, false), (start, true)])
        {
            let mut upper = shape.to_vec();
            upper.rotate_left(start);
            if is_reversed {
                upper.reverse();
            }
            let section = |points: &[&str], z: u8| {
                points
                    .iter()
                    .map(|point| format!("{z},{point},{z} "))
                    .collect::<String>()
            };
            let input = rows(&format!(
                "path,x,y,z {}{}",
                section(&upper, 10),
                section(shape, 0)
            ));
            let rings = rings(&format!("--closed --around 24 {options}"), &input);
            assert_eq!(rings.len(), 5);
            for (at, ring) in rings.iter().enumerate() {
                assert!(
                    ring.iter()
                        .zip(&rings[0])
                        .all(|(a, b)| a.distance(*b + 2.5 * at as f64 * DVec3::Z) < 1e-9)
                );
                assert!(ring.len() == 25 && ring[0] == ring[24] && oracle::area(ring) > 0.0);
            }
            // A square's corners are points of every ring.
            assert!(options.is_empty() || (oracle::area(&rings[2]) - 4.0).abs() < 1e-12);
        }
    }
}

#[test]
fn a_sphere_and_a_cone_have_their_volumes() {
    let sphere = revolved(
        (0..=24)
            .map(|at| f64::from(at) * PI / 24.0)
            .map(|angle| (50.0 * angle.sin(), -50.0 * angle.cos())),
        16,
    );
    assert_near(
        volume("--step 1", &sphere) / (4.0 / 3.0 * PI * 125_000.0),
        1.0,
        0.002,
    );
    let cone = revolved([(40.0, 0.0), (30.0, 25.0), (0.0, 100.0)], 12);
    assert_near(volume("", &cone) / (PI * 1600.0 * 100.0 / 3.0), 1.0, 0.002);
}

#[test]
fn uneven_sections_of_any_count_and_order_give_the_true_surface() {
    // The radius is a cubic in z and the centre a parabola, which the splines hold exactly.
    let (radius, centre) = (
        |z: f64| 20.0 + z - z.powi(3) / 900.0,
        |z: f64| DVec3::new(z * z / 50.0, -z / 4.0, z),
    );
    let circle = |(z, count): (f64, i32)| {
        let point = move |at: i32| f64::from(at) * TAU / f64::from(count) + z;
        (0..count.abs())
            .map(point)
            .map(|angle| centre(z) + radius(z) * DVec3::new(angle.cos(), angle.sin(), 0.0))
            .collect()
    };
    let input = sections([(7.0, 60), (0.0, -45), (30.0, 81), (8.5, -50), (21.0, 64)].map(circle));
    let found = rings("--step 4 --around 40", &input);
    assert_all_near(
        &found.iter().map(|ring| ring[0].z).collect::<Vec<_>>(),
        &[0.0, 4.0, 8.0, 12.0, 16.0, 20.0, 24.0, 28.0, 30.0],
        0.0,
    );
    let lengthwise = oracle::sample(&quiet("loft --lengthwise --around 40", &input), 7);
    let by_ring = found.iter().flat_map(|ring| ring.iter().enumerate());
    for (at, point) in by_ring.chain(
        lengthwise
            .iter()
            .enumerate()
            .flat_map(|(at, curve)| curve.iter().map(move |point| (at, point))),
    ) {
        let angle = at as f64 * TAU / 40.0;
        assert!(
            point.distance(
                centre(point.z) + radius(point.z) * DVec3::new(angle.cos(), angle.sin(), 0.0)
            ) < 2e-4
        );
    }
    assert_eq!(lengthwise.len(), 40);
}

#[test]
fn the_thesis_limb_passes_through_its_sections() {
    let fitted = oracle::sample(&ok("cubic-fit $DATA/limb.csv", ""), 100);
    assert!(oracle::distances(&rings("--step 25.4 $DATA/limb.csv", ""), &fitted).1 < 1e-3);
    insta::assert_snapshot!(rounded(&quiet(
        "loft --step 200 --around 4 $DATA/limb.csv",
        ""
    )));
}

#[test]
fn a_section_keeps_its_own_curve() {
    let circles =
        rows("path,x,y,z,bulge a,5,0,0,1 a,-5,0,0,1 a,5,0,0, b,0,5,9,-1 b,0,-5,9,-1 b,0,5,9,");
    assert!(
        rings("", &circles)
            .iter()
            .flatten()
            .all(|point| (point.truncate().length() - 5.0).abs() < 1e-9)
    );
}

#[test]
fn growth_adds_to_the_girth_and_a_patch_blends_in() {
    let report = |options: &str| {
        Table::new(&quiet(
            &format!("loft {options} | curve-info --sections"),
            cylinder(),
        ))
    };
    assert_all_near(
        &report("--grow -2").numbers("girth"),
        &[TAU * 28.0; 9],
        0.01,
    );
    for point in rings(
        "--step 1 --around 360 --grow 1 --patch 90,40,20,-4",
        &cylinder(),
    )
    .concat()
    {
        let away = (30.0 * point.x.atan2(point.y)).hypot(point.z - 40.0) / 20.0;
        assert_near(
            point.truncate().length(),
            31.0 - 4.0 * (1.0 - away * away).max(0.0).powi(3),
            1e-3,
        );
    }
    fails("loft --grow -31", cylinder(), 1, "folds over");
    fails(
        "loft --patch 0,500,20,1",
        cylinder(),
        1,
        "misses the surface",
    );
    fails("loft --patch 0,50,0,1", cylinder(), 2, "a radius above 0");
}

#[test]
fn the_mean_of_two_cones_is_the_cone_between_them() {
    let dir = Workdir::new();
    dir.write("a", revolved([(10.0, 0.0), (20.0, 100.0)], 60))
        .write(
            "b",
            revolved([(30.0, 20.0), (35.0, 40.0), (50.0, 100.0)], 48),
        );
    let mean = oracle::sample(&dir.run("loft --mean --step 9 a b", "").stdout, 1);
    assert_eq!((mean[0][0].z, mean.last().unwrap()[0].z), (10.0, 100.0));
    mean.concat().iter().for_each(|point| {
        assert_near(
            point.truncate().length(),
            20.0 + (point.z - 10.0) / 6.0,
            1e-4,
        )
    });
    fails("loft --mean", cylinder(), 2, "two or more");
}

#[test]
fn the_report_has_girth_area_and_volume_for_each_file() {
    let dir = Workdir::new();
    dir.write(
        "a",
        rows("path,x,y,z t,0,0,6 b,1,1,0 b,1,-1,0 b,-1,-1,0 b,-1,1,0 b,1,1,0"),
    );
    let expected = "b,0,8,4,0 t,6,0,0,8";
    assert_eq!(
        dir.run("curve-info --sections a a", "").stdout,
        rows(&format!("path,z,girth,area,volume {expected} {expected}"))
    );
}

#[test]
fn what_is_no_stack_of_sections_is_refused() {
    let triangle = |name: &str, z: &str| format!("{name},0,0,{z} {name},4,0,{z} {name},0,4,{z} ");
    let refuses = |options: &str, paths: &str, words: &str| {
        fails(
            &format!("loft {options}"),
            rows(&format!("path,x,y,z {paths}")),
            1,
            words,
        )
    };
    let two = triangle("a", "0") + &triangle("b", "5");
    refuses("", &two, "<stdin>:2: path 'a' is open");
    refuses("--closed", &triangle("a", "0"), "is the only one");
    refuses(
        "--closed",
        &(triangle("a", "0") + &triangle("b", "0")),
        "is level with path 'a'",
    );
    refuses(
        "--closed",
        &(triangle("a", "0") + "b,0,0,1 b,4,0,2 b,0,4,1"),
        "<stdin>:5: path 'b' runs from z",
    );
    refuses(
        "--closed",
        &(two.clone() + "c,1,1,2"),
        "<stdin>:8: the section at z = 2 is only one point",
    );
    refuses(
        "--closed",
        &(two.clone() + "c,0,0,9 c,1,0,9 c,2,0,9"),
        "has no inside",
    );
    refuses("--closed --step 1e-9", &two, "25 million");
    refuses("--closed --around 1e18", &two, "25 million");
}

#[test]
fn an_overshoot_is_never_silent() {
    for profile in [
        [(30.0, 0.0), (30.0, 100.0), (25.0, 110.0), (25.0, 200.0)],
        [(30.0, 50.0), (30.0, 100.0), (30.5, 100.5), (30.0, 150.0)],
    ] {
        warns("loft", revolved(profile, 8), "the surface overshoots");
    }
    fails(
        "loft",
        revolved([(9.0, 0.0), (9.0, 10.0), (30.0, 10.5), (30.0, 20.0)], 8),
        1,
        "inside out",
    );
    let plate = |z: f64| {
        [
            (50.0, -9.0),
            (50.0, 9.0),
            (49.0, 10.0),
            (-50.0, 10.0),
            (-50.0, -10.0),
            (49.0, -10.0),
        ]
        .map(|(x, y)| DVec3::new(x, y, z))
        .to_vec()
    };
    warns(
        "loft",
        sections([plate(0.0), plate(9.0)]),
        "the curve overshoots",
    );
}

#[test]
fn each_section_is_a_ring_and_a_tip_can_shrink() {
    let heights: Vec<f64> = rings("", &revolved([(9.0, 0.0), (9.0, 40.0), (9.0, 44.0)], 8))
        .iter()
        .map(|ring| ring[0].z)
        .collect();
    assert_eq!(
        heights,
        [0.0, 10.0, 20.0, 30.0, 40.0, 41.0, 42.0, 43.0, 44.0]
    );
    let shrunk = rings(
        "--step 1 --grow -2.1",
        &revolved([(20.0, 0.0), (0.0, 100.0)], 90),
    );
    assert_eq!(shrunk.last().unwrap()[0].z, 89.0);
}

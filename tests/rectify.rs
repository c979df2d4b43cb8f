//! `loft`'s changes of shape, against solids whose offsets and volumes are known in closed form.

mod common;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use common::oracle::{self, Polyline};
use common::solids::{revolved, sections};
use common::{Table, assert_all_near, assert_near, fails, ok, quiet, warns};
use glam::{DVec2, DVec3};

const CLOSED_TIP: &str = include_str!("exchange/closed-tip.aop");

fn rings(options: &str, input: &str) -> Vec<Polyline> {
    oracle::sample(&quiet(&format!("loft {options}"), input), 1)
}

/// The radius and the z of each ring of a solid of revolution.
fn profile(options: &str, input: &str) -> Vec<DVec2> {
    let first_points = rings(options, input).into_iter().map(|ring| ring[0]);
    first_points
        .map(|point| DVec2::new(point.truncate().length(), point.z))
        .collect()
}

fn cylinder() -> String {
    revolved([(30.0, 0.0), (30.0, 100.0)], 90)
}

/// All that is within 40 of the z axis from z = 40 up, as far as z = 100.
fn stump() -> String {
    let dome = (0..16).map(|at| f64::from(at) * FRAC_PI_2 / 16.0);
    let dome = dome.map(|angle| (40.0 * angle.sin(), 40.0 - 40.0 * angle.cos()));
    let shank = (4..=10).map(|at| (40.0, 10.0 * f64::from(at)));
    revolved(dome.chain(shank), 48)
}

fn outside_stump(point: DVec3) -> f64 {
    point.distance(DVec3::Z * point.z.max(40.0)) - 40.0
}

/// The points of the rings, and those halfway between each two rings.
fn skin(rings: &[Polyline]) -> Vec<DVec3> {
    let mut points = rings.concat();
    for pair in rings.windows(2) {
        points.extend(pair[0].iter().zip(&pair[1]).map(|(a, b)| a.midpoint(*b)));
    }
    points
}

fn prism(outline: &[(f64, f64)]) -> String {
    sections([0.0, 60.0].map(|z| outline.iter().map(|&(x, y)| DVec3::new(x, y, z)).collect()))
}

#[test]
fn a_clearance_is_the_same_all_over_and_under_the_tip_whatever_the_step() {
    for clearance in [6.0, -3.0] {
        let options = format!("--step 20 --around 90 --clearance {clearance}");
        let rings = rings(&options, &stump());
        for point in skin(&rings) {
            assert_near(outside_stump(point), clearance, 0.1);
        }
        assert_near(rings[0][0].z, -clearance, 0.05);
        assert!(rings[0][0].truncate().length() < 1.5);
        assert_eq!(rings[rings.len() - 1][0].z, 100.0);
    }
}

#[test]
fn a_flat_end_gets_its_clearance_too_and_a_shape_may_be_upside_down() {
    for point in skin(&rings("--step 50 --clearance 5", &cylinder())) {
        let beyond = DVec2::new(point.truncate().length() - 30.0, -point.z);
        assert_near(beyond.max(DVec2::ZERO).length(), 5.0, 0.03);
    }
    let inner = profile("--step 50 --clearance -5", &cylinder());
    assert_near(inner[0].y, 5.0, 0.01);
    assert!(inner.iter().all(|ring| (ring.x - 25.0).abs() < 0.03));

    let upside_down = quiet("xform --scale 1,-1,-1", stump());
    let turned = profile("--step 50 --around 90 --clearance 5", &upside_down);
    assert_near(turned[0].y, -100.0, 1e-9);
    assert_near(turned[turned.len() - 1].y, 5.0, 0.06);
    fails("loft --lengthen 5", upside_down, 1, "turn the shape over");
}

#[test]
fn a_ridge_between_two_steps_gets_its_clearance() {
    // The crest has a radius of 34 at z = 12, which is far from the middle of the one step.
    let radius = |z: f64| 30.0 + 4.0 * (-((z - 12.0) / 3.0).powi(2)).exp();
    let ridged = revolved((0..=80).map(f64::from).map(|z| (radius(z), z)), 36);
    let profile = profile("--step 80 --around 90 --clearance 2", &ridged);
    let crest = profile.iter().max_by(|a, b| a.x.total_cmp(&b.x)).unwrap();
    assert_near(crest.x, 36.0, 0.06);
    assert_near(crest.y, 12.0, 0.5);
}

#[test]
fn a_patch_gets_rings_between_two_steps_and_a_warning_between_two_points() {
    let profile = profile("--step 50 --patch 0,27,4,3", &cylinder());
    let crest = profile.iter().max_by(|a, b| a.x.total_cmp(&b.x)).unwrap();
    assert_near(crest.x, 33.0, 0.09);
    assert_near(crest.y, 27.0, 0.4);

    let between_points = "loft --around 12 --patch 15,27,4,3";
    warns(between_points, cylinder(), "moves by only 0 of its 3");
}

#[test]
fn rings_get_the_points_that_a_crease_needs_unless_their_count_is_given() {
    // Inside a rectangle of 60 by 22, the offset is one of 50 by 12, with right angles.
    let block = prism(&[(30., 11.), (-30., 11.), (-30., -11.), (30., -11.)]);
    let options = "--corner 30 --step 60 --clearance -5";
    let rings = rings(options, &block);
    let top = &rings[rings.len() - 1];
    assert!(top.len() > 181);
    for side in top.windows(2) {
        let middle = side[0].midpoint(side[1]).abs();
        // Five parts in 10,000 of the block's diagonal.
        assert_near((30.0 - middle.x).min(11.0 - middle.y), 5.0, 0.044);
    }

    let fixed = format!("loft {options} --around 180");
    warns(&fixed, block, "give a larger --around");
}

#[test]
fn a_clearance_that_cannot_be_had_says_why() {
    fails("loft --clearance -31", cylinder(), 1, "leaves nothing");
    let narrow_top = revolved([(30.0, 0.0), (2.0, 100.0)], 24);
    fails("loft --clearance -5", narrow_top, 1, "leaves nothing");

    let half = [
        (-9., 2.),
        (-9., 9.),
        (-27., 9.),
        (-27., -9.),
        (-9., -9.),
        (-9., -2.),
    ];
    let dumbbell = prism(&[half, half.map(|(x, y)| (-x, -y))].concat());
    fails(
        "loft --corner 30 --clearance -4",
        dumbbell,
        1,
        "splits the shape",
    );

    let spike = revolved([(0.0, 0.0), (10.0, 100.0)], 24);
    warns("loft --clearance -2", spike, "where it is too thin");
}

/// The volume below each ring, with the ring's z.
fn volumes(options: &str, input: &str) -> (Vec<f64>, Vec<f64>) {
    let script = format!("loft {options} | curve-info --sections");
    let report = Table::new(&quiet(&script, input));
    (report.numbers("z"), report.numbers("volume"))
}

#[test]
fn the_volume_changes_by_its_per_cent() {
    let (_, all) = volumes("--volume -4", &stump());
    let whole = PI * 40.0 * 40.0 * (60.0 + 40.0 * 2.0 / 3.0);
    assert_near(all[all.len() - 1] / whole, 0.96, 0.0005);

    // Of a cylinder, 10 % of the middle two fifths is 4 % of all.
    let (_, before) = volumes("", &cylinder());
    let (_, after) = volumes("--volume -10,30,70", &cylinder());
    assert_near(after[after.len() - 1] / before[4], 0.96, 1e-9);
}

#[test]
fn a_change_of_volume_between_two_heights_has_no_step() {
    let rings = profile("--step 1 --volume -10,30,70", &cylinder());
    for ring in rings.iter().filter(|ring| !(31.0..70.0).contains(&ring.y)) {
        assert_near(ring.x, rings[0].x, 1e-9);
    }
    // The radius falls by about 2 over 10.
    for three in rings.windows(3) {
        assert!((three[0].x - 2.0 * three[1].x + three[2].x).abs() < 0.13);
    }
    fails(
        "loft --volume -4,200,300",
        cylinder(),
        1,
        "misses the surface",
    );
    fails("loft --volume -99,30,70", cylinder(), 1, "change it less");
    fails(
        "loft --volume -4,70,30",
        cylinder(),
        2,
        "two rising heights",
    );
}

#[test]
fn lengthening_moves_the_end_and_keeps_what_is_above() {
    let before = profile("--step 2", &stump());
    let after = profile("--step 2 --lengthen 8,60", &stump());
    assert_near(after[0].y, before[0].y - 8.0, 1e-6);
    // The end keeps its form.
    assert_near(after[2].y, before[2].y - 8.0, 0.03);
    assert_eq!(after[30..], before[30..]);
    assert!(before.iter().zip(&after).all(|(a, b)| a.x == b.x));

    assert_eq!(profile("--lengthen -8", &cylinder())[0].y, 8.0);
    fails("loft --lengthen -20", stump(), 1, "cannot be shortened");
    fails("loft --lengthen 5,200", stump(), 1, "off the surface");
}

#[test]
fn trimming_cuts_at_both_heights() {
    let cone = revolved([(10.0, 0.0), (30.0, 100.0)], 90);
    let rings = profile("--step 25 --trim 10,60", &cone);
    let flat: Vec<f64> = rings.iter().flat_map(DVec2::to_array).collect();
    assert_all_near(&flat, &[12., 10., 15., 25., 20., 50., 22., 60.], 1e-4);
    fails("loft --trim 100,120", cone, 1, "misses the surface");
}

#[test]
fn the_changes_come_in_one_order_however_they_are_given() {
    // The radius is 30 × 0.9, then 4 more in the patch, and then 2 more.
    let options = "--trim -50,80 --clearance 2 --lengthen 10 --patch 0,60,20,4 --volume -19";
    let points = rings(&format!("--step 10 {options}"), &cylinder()).concat();
    let farthest = points.iter().max_by(|a, b| a.x.total_cmp(&b.x)).unwrap();
    assert!(
        farthest.distance(DVec3::new(33.0, 0.0, 60.0)) < 0.1,
        "{farthest}"
    );
    assert_near(points[0].z, -12.0, 0.01);
    assert_eq!(points[points.len() - 1].z, 80.0);
}

#[test]
fn growth_goes_round_a_rough_tip() {
    // The ripples are tighter than the growth wherever the radius is under 14.
    let ring = |radius: f64| -> Polyline {
        let angles = (0..60).map(|at| f64::from(at) * TAU / 60.0);
        let point = |angle: f64| DVec2::from_angle(angle) * (1.0 + 0.1 * (5.0 * angle).cos());
        angles
            .map(|angle| (radius * point(angle)).extend(radius))
            .collect()
    };
    let cone = sections([vec![DVec3::ZERO], ring(20.0), ring(40.0)]);
    let plain = rings("--step 2", &cone);
    let grown = rings("--step 2 --grow 6", &cone);
    assert_eq!(grown.len(), plain.len());
    for (grown, plain) in grown.into_iter().zip(plain) {
        let (least, most) = oracle::distances(&[grown], &[plain]);
        assert!(least > 5.85 && most < 6.15, "{least} to {most}");
    }
}

#[test]
fn the_side_the_landmarks_and_the_tip_reach_the_socket() {
    let heading = |options: &str| {
        let script = format!("curve-import | loft {options} | curve-export --to aop");
        let file = ok(&script, CLOSED_TIP);
        let lines: Vec<&str> = file.lines().collect();
        let slices: usize = lines[lines.iter().position(|&line| line == "72").unwrap() + 2]
            .parse()
            .unwrap();
        assert_eq!(lines[lines.len() - 72 * slices..][..72], ["0"; 72]);
        lines[5..12].join(" ")
    };
    assert_eq!(heading("--volume -4"), "LEFT 1 MPT 1 40 0 20");
    assert_eq!(heading("--clearance 2"), "LEFT 1 MPT 1 40 0 20");
    // A third of the way down from z = 30, the smooth step is 17/81.
    assert_eq!(heading("--lengthen 8.1,30"), "LEFT 1 MPT 1 40 0 18.3");

    let script = "curve-import | loft --trim 0,15";
    warns(
        script,
        CLOSED_TIP,
        "landmark 'MPT' at z = 20 is trimmed off",
    );
    let script = "curve-import > a; xform --mirror x a | loft --mean a -";
    fails(script, CLOSED_TIP, 1, "mirror one of the limbs");
}

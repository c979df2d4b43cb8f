//! `carve`, against solids whose distance is known in closed form.

mod common;

use std::f64::consts::{PI, TAU};

use common::oracle::{self, Polyline};
use common::solids::{revolved, rippled_tip, sections};
use common::{Table, assert_near, fails, ok, rounded, rows, run, warns};
use glam::{DVec2, DVec3};

/// The passes, with places between their points too.
fn passes(options: &str, input: &str) -> Vec<Polyline> {
    oracle::sample(&ok(&format!("carve {options}"), input), 4)
}

fn to_segment(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    point.distance(from.lerp(
        to,
        ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0),
    ))
}

fn prism(outline: &[(f64, f64)], top: f64) -> String {
    sections([0.0, top].map(|z| outline.iter().map(|&(x, y)| DVec3::new(x, y, z)).collect()))
}

#[test]
fn the_ball_touches_a_solid_of_revolution_in_space_and_never_gouges() {
    // A steep end, a groove narrower than the ball, a wide hollow and a shoulder.
    let profile = [
        (6.0, 0.0),
        (24.0, 3.0),
        (25.0, 12.0),
        (18.0, 13.0),
        (25.0, 15.0),
        (14.0, 30.0),
        (15.0, 42.0),
        (27.0, 42.5),
        (27.0, 50.0),
    ];
    let path = passes("--ball 4 --pitch 1.5 --tol 0.02", &revolved(profile, 360)).remove(0);
    // The 360 sides are within 0.001 of the circles.
    for centre in &path {
        let seen = DVec2::new(centre.truncate().length(), centre.z);
        let distance = profile
            .windows(2)
            .map(|side| to_segment(seen, side[0].into(), side[1].into()))
            .fold(f64::MAX, f64::min);
        assert!((3.979..4.021).contains(&distance), "{distance} at {seen}");
    }
    // It goes beyond the steep end to reach it, and not beyond the square one.
    assert!(
        path[0].z < -3.0
            && path[0].truncate().length() > 4.0 + 2.9
            && (path.last().unwrap().z - 50.0).abs() < 1e-9
    );
}

#[test]
fn a_ripple_gets_no_warning_within_the_stub() {
    let carve = "carve --ball 6 --pitch 6 --tol 0.2";
    let report = run(carve, rippled_tip(0.1)).stderr;
    assert!(report.contains("stays on a stub"), "{report}");
    assert!(
        !report.contains("undercut") && !report.contains("does not reach"),
        "{report}"
    );
    warns(carve, rippled_tip(10.0), "there is an undercut");
}

#[test]
fn the_path_is_a_helix_of_the_pitch_with_a_level_turn_at_each_end() {
    let cylinder = revolved([(20.0, 0.0), (20.0, 10.0)], 720);
    let run = run("carve --ball 5 --pitch 4 --tol 0.01", &cylinder);
    assert_eq!(
        run.stderr,
        format!(
            "carve: the scallops between turns are {:.4} high\n\
             carve: the end at z = 0 stays on a stub of radius 20\n",
            5.0 - 21.0_f64.sqrt()
        )
    );
    let path = oracle::sample(&run.stdout, 1).remove(0);
    let mut turn = 0.0;
    for pair in path.windows(2) {
        turn += pair[0].truncate().angle_to(pair[1].truncate());
        assert_near(pair[1].z, (4.0 * (turn / TAU - 1.0)).clamp(0.0, 10.0), 1e-9);
        assert_near(pair[1].truncate().length(), 25.0, 2e-4);
    }
    assert_near(turn, 4.5 * TAU, 1e-9);
    assert!(
        Table::new(&run.stdout)
            .numbers("ball")
            .iter()
            .all(|&ball| ball == 5.0)
    );
    insta::assert_snapshot!(rounded(&ok(
        "carve --ball 5 --pitch 10 --tol 0.5",
        revolved([(9.0, 0.0), (9.0, 1.0)], 4)
    )));
}

#[test]
fn a_thin_twisted_blade_keeps_its_edges() {
    // An ellipse of 100 by 10 that turns by half a degree for each unit of z.
    let point = |angle: f64, z: f64| {
        DVec2::from_angle(z * PI / 360.0)
            .rotate(DVec2::new(50.0 * angle.cos(), 5.0 * angle.sin()))
            .extend(z)
    };
    let ring = |z: f64, count: u32| {
        (0..count)
            .map(|at| point(f64::from(at) * TAU / f64::from(count), z))
            .collect::<Polyline>()
    };
    let blade = sections((0..4).map(|at| ring(8.0 * f64::from(at), 180)));
    let truth: Vec<Polyline> = (0..=120).map(|at| ring(0.2 * f64::from(at), 360)).collect();
    let centres = oracle::sample(&ok("carve --ball 2 --pitch 4 --tol 0.01", &blade), 1);
    let (least, most) = oracle::distances(&centres, &truth);
    assert!(least > 1.9 && most < 2.1, "{least} to {most}");
    let slices = oracle::sample(
        &ok("curve-export --to stl | curve-import --slice 4", &blade),
        1,
    );
    assert!(
        slices
            .iter()
            .all(|slice| slice.iter().any(|point| point.truncate().length() > 49.9))
    );
}

#[test]
fn a_loft_between_turned_sections_is_carved_as_it_was_lofted() {
    let ellipse = |turn: f64, z: f64| {
        (0..40)
            .map(|at| DVec2::from_angle(f64::from(at) * TAU / 40.0) * DVec2::new(50.0, 5.0))
            .map(|point| DVec2::from_angle(turn).rotate(point).extend(z))
            .collect()
    };
    let pad = sections([ellipse(0.0, 0.0), ellipse(PI / 6.0, 60.0)]);
    let fine = oracle::sample(&ok("loft --step 0.25", &pad), 1);
    let (least, most) = oracle::distances(
        &oracle::sample(&ok("loft | carve --ball 2 --pitch 4 --tol 0.01", &pad), 1),
        &fine,
    );
    assert!(least > 1.85 && most < 2.15, "{least} to {most}");
}

#[test]
fn scallops_are_higher_on_a_slope() {
    // At 45°, turns that are 3 apart along z are 3√2 apart.
    let report = run(
        "carve --ball 6 --pitch 3",
        revolved([(20.0, 0.0), (50.0, 30.0)], 720),
    )
    .stderr;
    let steepest: f64 = report
        .split("up to ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap();
    assert_near(steepest, 6.0 - (36.0_f64 - 4.5).sqrt(), 2e-3);
}

#[test]
fn sharp_edges_and_an_overhang_are_never_cut_and_what_is_left_gets_a_warning() {
    let hook = [
        (10.0, -10.0),
        (30.0, -10.0),
        (30.0, 25.0),
        (24.0, 25.0),
        (24.0, 0.0),
        (10.0, 0.0),
        (10.0, 10.0),
        (-10.0, 10.0),
        (-10.0, -10.0),
    ];
    let stream = warns(
        "carve --ball 3 --pitch 2 --tol 0.01",
        prism(&hook, 5.0),
        "undercut that a radial tool cannot reach, from z = 0 to 5",
    );
    let distance = |point: DVec2| {
        (0..9)
            .map(|at| to_segment(point, hook[at].into(), hook[(at + 1) % 9].into()))
            .fold(f64::MAX, f64::min)
    };
    for centre in oracle::sample(&stream, 8)[0]
        .iter()
        .map(|centre| centre.truncate())
    {
        // The shank is clear too.
        assert!(
            (0..20).all(|out| distance(centre * (1.0 + 0.05 * f64::from(out))) >= 2.99),
            "{centre}"
        );
    }
    assert!(
        oracle::sample(&stream, 1)[0]
            .iter()
            .all(|centre| (distance(centre.truncate()) - 3.0).abs() < 1e-9)
    );
    // A ball in a right-angled notch stays (√2 − 1) R from its root.
    let notched = [
        (20.0, -20.0),
        (20.0, -8.0),
        (12.0, 0.0),
        (20.0, 8.0),
        (20.0, 20.0),
        (-20.0, 20.0),
        (-20.0, -20.0),
    ];
    warns(
        "interp --per-span 40 | carve --ball 5 --pitch 1",
        prism(&notched, 5.0),
        "and 0°, and leaves about 2.0",
    );
}

#[test]
fn roughing_comes_first_and_takes_no_more_than_its_step() {
    let cone = revolved([(10.0, 0.0), (25.0, 30.0)], 180);
    let stream = ok(
        "carve --ball 4 --pitch 4 --stock 30 --step-down 6 --tol 0.01",
        &cone,
    );
    let (table, passes) = (Table::new(&stream), oracle::sample(&stream, 2));
    let mut names = table.cells("path");
    names.dedup();
    assert_eq!(
        names,
        ["rough-1", "rough-2", "rough-3", "rough-4", "finish"]
    );
    assert!(table.numbers("stock").iter().all(|&stock| stock == 30.0));
    for (number, pass) in passes.iter().enumerate() {
        for centre in pass {
            let seen = DVec2::new(centre.truncate().length(), centre.z);
            let clear = to_segment(seen, DVec2::new(10.0, 0.0), DVec2::new(25.0, 30.0)) - 4.0;
            assert!(clear > if number < 4 { 0.3 } else { -0.015 });
            // The pass before was here too, at most a step farther out.
            let before = |other: &DVec3| {
                (other.z - centre.z).abs() < 0.1 && other.truncate().length() < seen.x + 6.2
            };
            assert!(
                seen.x > 27.98 || passes[..number].iter().flatten().any(before),
                "{number}: {centre}"
            );
        }
    }
    fails(
        "carve --ball 4 --pitch 4 --stock 20",
        &cone,
        1,
        "give --stock 25.01 or more",
    );
}

#[test]
fn an_axis_outside_the_shape_is_an_error_whose_remedy_works() {
    let aside = ok(
        "xform --translate 70,-15",
        revolved([(10.0, 0.0), (25.0, 30.0)], 36),
    );
    fails(
        "carve --ball 4 --pitch 4",
        &aside,
        1,
        "<stdin>:2: the z axis, which the work turns about, is outside the shape",
    );
    let message = run("carve --ball 4 --pitch 4", &aside).stderr;
    ok(
        &format!(
            "{} | carve --ball 4 --pitch 4",
            message.split('`').nth(1).unwrap()
        ),
        &aside,
    );
    let leaning = rows("path,x,y,z a,-1,-1,0 a,1,-1,0 a,0,1,0 b,8,0,9 b,9,0,9 b,9,1,9");
    fails(
        "xform --close | carve --ball 1 --pitch 1",
        leaning,
        1,
        "carve it in parts",
    );
}

#[test]
fn no_stage_mirrors_the_shape() {
    // A large bump at 60° low down and a small one at 150° high up have no plane of symmetry.
    let bump = |angle: f64, z: f64, at: (f64, f64)| {
        (-((angle - at.0.to_radians()) / 0.3).powi(2) - ((z - at.1) / 8.0).powi(2)).exp()
    };
    let radius = |angle: f64, z: f64| {
        30.0 + 6.0 * bump(angle, z, (60.0, 15.0)) + 3.0 * bump(angle, z, (150.0, 45.0))
    };
    let ring = |z: f64| {
        (0..72)
            .map(|at| f64::from(at) * TAU / 72.0)
            .map(|angle| (DVec2::from_angle(angle) * radius(angle, z)).extend(z))
            .collect()
    };
    let limb = sections((0..=20).map(|at| ring(3.0 * f64::from(at))));
    let pipe = "curve-export --to aop | curve-import | curve-export --to stl | \
                curve-import --slice 3 | cluster --tol 0.05 | \
                loft --step 1.5 | carve --ball 3 --pitch 1.5 --tol 0.02 | \
                post-gcode --rotary --dialect linuxcnc --feed 900";
    for (before, after, sense) in [
        ("xform", "", 1.0),
        ("xform --mirror y", "", -1.0),
        ("xform", "--reverse-a", -1.0),
    ] {
        let (mut place, mut peaks) = ([0.0_f64; 3], [(0.0_f64, 0.0_f64); 2]);
        for line in ok(&format!("{before} | {pipe} {after}"), &limb)
            .lines()
            .filter(|line| line.starts_with(['G', 'X', 'Z', 'A']))
        {
            for word in line.split(' ') {
                "XZA"
                    .find(&word[..1])
                    .into_iter()
                    .for_each(|axis| place[axis] = word[1..].parse().unwrap());
            }
            let peak = &mut peaks[usize::from(place[0] > 30.0)];
            if place[1] < 37.0 && place[1] > peak.0 {
                *peak = (place[1], (sense * place[2]).rem_euclid(360.0));
            }
        }
        for ((height, angle), (radius, degrees)) in
            peaks.into_iter().zip([(36.0, 60.0), (33.0, 150.0)])
        {
            assert!(
                (height - radius).abs() < 0.2 && (angle - degrees).abs() < 3.0,
                "{before} {after}: {height} at {angle}"
            );
        }
    }
}

#[test]
fn bad_settings_are_refused() {
    let cylinder = revolved([(20.0, 0.0), (20.0, 10.0 * PI)], 8);
    for (options, code, words) in [
        ("--pitch 1", 2, "give --ball"),
        ("--ball 1", 2, "give --pitch"),
        ("--ball 1 --pitch 3", 2, "wider than the ball"),
        ("--ball 1 --pitch 1 --step-down 2", 2, "give --stock"),
        ("--ball 1 --pitch 1e-9", 1, "25 million"),
        (
            "--ball 1 --pitch 1 --stock 30 --step-down 1e-9",
            1,
            "25 million",
        ),
    ] {
        fails(&format!("carve {options}"), &cylinder, code, words);
    }
}

/// A ball of radius 20 on a shank, with its tip at the origin.
fn stump() -> String {
    let dome = (0..=24).map(|at| f64::from(at) * PI / 48.0);
    let dome = dome.map(|angle| (20.0 * angle.sin(), 20.0 - 20.0 * angle.cos()));
    revolved(dome.chain([(20.0, 30.0)]), 120)
}

/// The number that follows some words of a report.
fn number_after(report: &str, words: &str) -> f64 {
    let (_, rest) = report.split_once(words).unwrap();
    let number = rest.split([' ', ',', '\n']).next().unwrap();
    number.parse().unwrap()
}

#[test]
fn the_stub_at_a_tip_is_reported() {
    // Level with the tip, a ball of 5 is at a radius of 15, and touches the dome at z = 4.
    let report = run("carve --ball 5 --pitch 2 --tol 0.01", stump()).stderr;
    assert!(!report.contains("warning"), "{report}");
    assert_near(number_after(&report, "stub of radius "), 10.0, 0.05);
    assert_near(number_after(&report, "hides the last "), 4.0, 0.4);

    let report = run(
        "xform --translate 3,0 | carve --ball 5 --pitch 2 --tol 0.01",
        stump(),
    )
    .stderr;
    assert_near(number_after(&report, "stub of radius "), 7.0, 0.05);
    assert!(!report.contains("warning"), "{report}");
    let script = "xform --translate 12,0 | carve --ball 5 --pitch 2 --tol 0.01";
    fails(script, stump(), 1, "centre it first");
}

#[test]
fn lengthwise_strokes_touch_the_surface_and_are_a_pitch_apart() {
    let options = "--lengthwise --ball 5 --pitch 4 --tol 0.01 --stock 25";
    let passes = passes(options, &stump());
    let outside = |centre: &DVec3| centre.distance(DVec3::Z * centre.z.max(20.0)) - 20.0;
    assert!(passes.concat().iter().all(|centre| outside(centre) > 4.97));
    let finish = &passes[passes.len() - 1];
    assert!(finish.iter().all(|centre| outside(centre) < 5.02));

    // Where the ball touches the stock, its circle is 188.5 round.
    let mut strokes: Vec<i64> = Vec::new();
    for centre in finish
        .iter()
        .filter(|centre| (1.0..29.0).contains(&centre.z))
    {
        let stroke = centre.truncate().to_angle().rem_euclid(TAU) * 48.0 / TAU;
        assert_near(stroke, stroke.round(), 1e-6);
        strokes.push(stroke.round() as i64);
    }
    strokes.dedup();
    assert_eq!(strokes, (0..48).collect::<Vec<_>>());
}

#[test]
fn the_step_of_the_loft_hardly_moves_the_end_of_the_path() {
    let bowl = revolved([(10.0, 0.0), (16.0, 5.0), (19.0, 10.0), (20.0, 15.0)], 24);
    let start = |step: f64| {
        let script = format!("loft --step {step} | carve --ball 4 --pitch 8 --tol 0.05");
        Table::new(&ok(&script, &bowl)).numbers("z")[0]
    };
    // The profile leaves the rim with a slope of 47/30, and the centre is out along its normal.
    let expected = -4.0 * 47.0 / 47_f64.hypot(30.0);
    assert_near(start(0.25), expected, 0.01);
    // The last band's own slope would put it about 0.1 short.
    assert_near(start(1.5), expected, 0.02);
}

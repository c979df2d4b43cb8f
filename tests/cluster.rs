//! `cluster`: the promise holds for each fit, by dense sampling, with few points.

mod common;

use common::{Table, Workdir, blob, fails, ok, oracle, points_csv, quiet, rounded, rows, warns};

const FITS: [(&str, &str); 4] = [
    ("cubic", "cubic-fit"),
    ("wf", "wf-fit"),
    ("akima", "akima-fit"),
    ("line", "xform"),
];

/// Checks the promise, and returns the rows that were kept. `shared` are options for the fit
/// through all the points.
fn check(input: &str, (name, fit): (&str, &str), tolerance: f64, shared: &str) -> Table {
    let kept = ok(
        &format!("cluster --fit {name} --tol {tolerance} {shared}"),
        input,
    );
    let whole = match name {
        "line" if shared.contains("--closed") => "xform --close".to_owned(),
        "line" => fit.to_owned(),
        _ => format!("{fit} {shared}"),
    };
    let all = ok(&whole, input);
    let steps = |stream: &str| 6000 / stream.lines().count() + 1;
    let few = ok(fit, &kept);
    let apart = oracle::apart(
        &oracle::sample(&all, steps(&all)),
        &oracle::sample(&few, steps(&few)),
    );
    assert!(
        apart <= tolerance * 1.001,
        "{name} {shared}: {apart} is over {tolerance}\n{input}"
    );

    let (source, mut subset) = (
        oracle::sample(&all, 1).remove(0),
        oracle::sample(&kept, 1).remove(0),
    );
    subset.dedup();
    let mut rest = source.iter();
    assert!(
        subset.iter().all(|point| rest.any(|other| other == point)),
        "not a subset in order"
    );
    assert_eq!((source[0], source.last()), (subset[0], subset.last()));
    Table::new(&kept)
}

#[test]
fn the_thigh_keeps_fewer_points_than_the_thesis() {
    let thigh = quiet("xform $DATA/thigh-section.csv", "");
    // One row repeats the first.
    assert!(check(&thigh, FITS[0], 1.5875, "").rows.len() <= 9);
    assert!(
        check(
            &quiet("xform --reverse --rotate 40", &thigh),
            FITS[0],
            1.5875,
            ""
        )
        .rows
        .len()
            <= 9
    );
    let kept = quiet("cluster --tol 1.5875", &thigh);
    assert_eq!(kept, quiet("cluster --tol 1.5875", &thigh));
    insta::assert_snapshot!(rounded(&kept));
}

#[test]
fn the_promise_holds_for_each_fit_on_dense_noisy_contours() {
    let mut random = fastrand::Rng::with_seed(12);
    for (round, fit) in (0..4).flat_map(|round| FITS.map(|fit| (round, fit))) {
        let dense = ok(
            "cubic-fit | interp --count 400 --by param",
            blob(&mut random, round % 2 == 0),
        );
        let tolerance = [0.3, 0.05, 0.01, 0.004][round];
        let points = oracle::sample(&dense, 1).remove(0);
        let input = points_csv(
            points
                .iter()
                .map(|point| (point.x + 0.3 * tolerance * (1e4 * point.y).sin(), point.y)),
        );
        let kept = check(&input, fit, tolerance, "").rows.len();
        assert!(
            kept < [20, 50, 130, 220][round] / if fit.0 == "line" || round == 0 { 1 } else { 2 },
            "{round} {fit:?}: {kept}"
        );
    }
}

/// Noise wider than the spacing gives spans that loop, and those are hard to measure even against
/// themselves.
#[test]
fn a_span_that_loops_does_not_keep_every_point() {
    let input = points_csv(
        (0..300)
            .map(f64::from)
            .map(|at| (0.004 * at, 0.01 * (335.0 * at * at).sin())),
    );
    assert!(check(&input, FITS[0], 0.012, "").rows.len() < 200);
}

#[test]
fn the_promise_holds_on_scribbles_in_space() {
    let mut random = fastrand::Rng::with_seed(13);
    for (count, fit) in [3, 6, 30]
        .into_iter()
        .flat_map(|count| FITS.map(|fit| (count, fit)))
    {
        let input: String = (0..count)
            .map(|at| {
                format!(
                    "{},{},{}\n",
                    f64::from(at) / 9.0 + random.f64(),
                    random.f64(),
                    0.2 * random.f64()
                )
            })
            .collect();
        check(&input, fit, 0.3, "");
        check(&input, fit, 0.6, "--closed --corner 150");
    }
}

#[test]
fn close_points_and_a_line_that_doubles_back_keep_the_tolerance() {
    for fit in FITS {
        check(&rows("0,0 40,0.5 40.001,0.5 79,0 80,0"), fit, 2.0, "");
        assert_eq!(
            check(&rows("0,0 20,0 10,0.01"), fit, 0.1, "").numbers("x"),
            [0.0, 20.0, 10.0]
        );
        assert_eq!(
            check(&rows("0,0 1,0 1,0 2,0 5,0"), fit, 0.1, "").numbers("x"),
            [0.0, 5.0]
        );
    }
    // No corner protects the turn here; only the distance to the segment does.
    assert_eq!(
        check(&rows("0,0 20,0 10,0.01"), FITS[3], 0.1, "--corner 180")
            .rows
            .len(),
        3
    );
}

#[test]
fn corners_survive_the_pipe_and_sharp_turns_that_are_none_stay_smooth() {
    let square = quiet("interp --per-span 9", rows("0,0 9,0 9,9 0,9"));
    let ellipse = points_csv(
        (0..90)
            .map(|at| (4.0 * f64::from(at)).to_radians())
            .map(|angle| (9.0 * angle.cos(), angle.sin())),
    );
    for fit in &FITS[..3] {
        let kept = check(
            &quiet("xform --close | interp --per-span 1", &square),
            *fit,
            0.001,
            "--corner 60",
        );
        assert_eq!(kept.numbers("corner"), [1.0; 5]);
        let kept = check(&ellipse, *fit, 0.9, "--closed");
        assert!(fit.0 != "cubic" || kept.cells("corner").contains(&"0"));
        let curve = ok(
            &format!("cluster --closed --tol 0.9 --fit {} | {}", fit.0, fit.1),
            &ellipse,
        );
        assert!(
            oracle::joints(&curve).iter().all(|joint| joint.1 < 1e-9),
            "{fit:?}"
        );
    }
}

#[test]
fn rows_keep_their_cells_and_their_meaning() {
    let row = |at: i32| {
        format!(
            "{at},{},{},{},n{at}\n",
            f64::from(at * at) / 20.0,
            f64::from(at) / 10.0,
            100 + 100 * (at / 15)
        )
    };
    let input: String = ["x,y,slope,feed,note\n".to_owned()]
        .into_iter()
        .chain((0..21).map(row))
        .collect();
    for fit in FITS {
        let kept = check(&input, fit, 0.2, "");
        let notes: Vec<String> = kept.cells("x").iter().map(|x| format!("n{x}")).collect();
        assert!(
            kept.cells("note") == notes && notes.contains(&"n15".to_owned()) && notes.len() < 10
        );
    }
    // Both sides of a corner have their direction.
    check(
        &rows("x,y,tangent 0,0, 1,0.4, 2,0.4, 3,0,-40 3,0,50 4,0.6, 5,0.6, 6,0,"),
        FITS[1],
        0.3,
        "",
    );
}

#[test]
fn the_few_points_do_not_alarm_the_fit() {
    // Long sides between tight fillets, which a fit through only their ends would take for
    // overshoots.
    let plate = quiet(
        "offset --radius 2 --side outside | interp --step 0.2",
        rows("0,0 90,0 90,40 0,40 0,0"),
    );
    for (name, fit) in &FITS[..2] {
        assert!(
            quiet(&format!("cluster --tol 0.8 --fit {name} | {fit}"), &plate)
                .lines()
                .count()
                < 40
        );
    }
}

/// The best knots for a ripple are spaced unevenly enough to look like overshoots. Mending those
/// afterwards costs many more.
#[test]
fn a_rippled_contour_keeps_far_fewer_points_than_even_steps_need() {
    let contour = |count: u32| {
        let angles = (0..=count).map(|at| f64::from(at) * std::f64::consts::TAU / f64::from(count));
        let radius = |angle: f64| 100.0 + 8.0 * (7.0 * angle).sin() + 2.0 * (61.0 * angle).sin();
        points_csv(angles.map(|angle| (radius(angle) * angle.cos(), radius(angle) * angle.sin())))
    };
    let curve = |points: &str, steps: usize| oracle::sample(&quiet("cubic-fit", points), steps);
    let (kept, whole) = (
        quiet("cluster --tol 0.012", contour(3000)),
        curve(&contour(3000), 8),
    );
    assert!(oracle::apart(&whole, &curve(&contour(650), 40)) > 0.012);
    assert!(oracle::apart(&whole, &curve(&kept, 60)) < 0.0121 && kept.lines().count() < 440);
}

#[test]
fn dropping_points_does_not_change_whether_a_path_is_closed() {
    let drop = |count: u32| {
        (0..=count)
            .map(move |at| f64::from(at) * std::f64::consts::PI / f64::from(count))
            .map(|t| (100.0 * t.sin(), 50.0 * (2.0 * t).sin()))
    };
    // The ends differ by rounding, and each is given twice. The long one is read in pieces, of
    // which the last is a repeat.
    let doubled = |count: u32| {
        points_csv(
            drop(count)
                .take(1)
                .chain(drop(count))
                .chain(drop(count).next_back()),
        )
    };
    for fit in FITS {
        check(&doubled(200), fit, 0.01, "");
    }
    assert_eq!(
        oracle::sample(&quiet("xform", doubled(2047)), 1)[0].last(),
        Some(&glam::DVec3::ZERO)
    );
    let climbing = rows("0,0,0 0,0,0 4,-3,1 6,0,1 4,3,1 0,0,1e-12 0,0,1e-12");
    assert_eq!(
        check(&climbing, FITS[2], 0.01, "").numbers("z").last(),
        Some(&0.0)
    );
    // Here the gap is wide beside the end chords, but would not be beside those that are kept.
    let fine = [(0.0, 0.0), (1e-6, 1e-6)]
        .into_iter()
        .chain(drop(200).take(200).skip(1))
        .chain([(1e-6, -1e-6), (0.0, -1e-8)]);
    fails(
        "cluster --tol 0.01",
        points_csv(fine),
        1,
        "<stdin>:204: this path is open",
    );
}

#[test]
fn noise_that_makes_corners_gets_a_warning() {
    let input =
        points_csv((0..200).map(|at| (f64::from(at) / 1000.0, if at == 100 { 0.01 } else { 0.0 })));
    warns(
        "cluster --tol 0.02",
        input,
        "at line 102 are kept as corners",
    );
    warns(
        "cluster --fit line",
        rows("x,y,bulge 0,0, 4,0,1 4,2,"),
        "<stdin>:3: warning: only the points are used",
    );
    fails("cluster --tol 1e-30", rows("0,0 1,1 2,0"), 1, "finer than");
    assert_eq!(Workdir::new().run("cluster --fit spline", "").code, 2);
}

/// Near the noise, one more knot makes the spline swing, and its neighbours need more in turn. So
/// a span that is a hair over the limit must not be mended by splitting it.
#[test]
fn a_slightly_larger_tolerance_never_keeps_far_more_points() {
    for (seed, fit) in [(1, FITS[0]), (2, FITS[1]), (3, FITS[2])] {
        let mut random = fastrand::Rng::with_seed(seed);
        let ellipse = points_csv((0..150).map(|at| {
            let angle = (f64::from(at) + 0.8 * random.f64()) * std::f64::consts::TAU / 150.0;
            let noise = 0.02 * (2.0 * random.f64() - 1.0);
            ((40.0 + noise) * angle.cos(), (25.0 + noise) * angle.sin())
        }));
        let mut fewest = usize::MAX;
        for step in 0..6 {
            let tolerance = 0.03 * 1.04_f64.powi(step);
            let kept = check(&ellipse, fit, tolerance, "--closed").rows.len();
            fewest = fewest.min(kept);
            assert!(2 * kept <= 3 * fewest, "{fit:?} {tolerance}: {kept}");
        }
    }
}

#[test]
fn the_search_makes_no_jump_in_curvature() {
    let hairpin = quiet(
        "interp --step 0.2",
        rows("x,y,bulge -30,-1, 0,-1,1 0,1, -30,1,"),
    );
    for tolerance in [0.03, 0.1, 0.3, 0.9] {
        let script = format!("cluster --fit wf --tol {tolerance} | wf-fit --strict");
        assert!(Table::new(&quiet(&script, &hairpin)).rows.len() <= 10);
    }
}

#[test]
fn a_section_of_a_solid_keeps_its_area_and_a_plain_curve_its_few_points() {
    // This limaçon, r = a + b cos θ, has an area of π (a² + b² / 2).
    let [a, b] = [30.0, 4.0];
    let area = std::f64::consts::PI * (a * a + b * b / 2.0);
    let mut section = "x,y,z\n".to_owned();
    for step in 0..=360 {
        let (sine, cosine) = f64::from(step % 360).to_radians().sin_cos();
        let radius = a + b * cosine;
        section += &format!("{},{},7\n", radius * cosine, radius * sine);
    }

    for (name, fit) in &FITS[..3] {
        let kept = quiet(&format!("cluster --tol 0.25 --fit {name}"), &section);
        let summary = quiet(&format!("{fit} | curve-info --summary"), &kept);
        let lost = area - Table::new(&summary).numbers("area")[0];
        assert!(lost.abs() <= 1e-3 * area, "{name} loses {lost}");
        check(&section, (name, fit), 0.25, "");
    }

    let plain = quiet("cut -d, -f1,2 | cluster --tol 0.25", &section);
    assert!(plain.lines().count() < quiet("cluster --tol 0.25", &section).lines().count());
}

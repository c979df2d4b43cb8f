//! `curve-plot`, read back through an XML parser and measured against its own axes.

mod common;
#[path = "curve_plot/map.rs"]
mod map;
#[path = "curve_plot/programs.rs"]
mod programs;

use common::{Workdir, assert_near, fails, points_csv, quiet, rows, warns};
use glam::DVec2;
use roxmltree::Document;

const CIRCLE: &str = "x,y,bulge 7,0,1 3,0,1 7,0,";

/// The polylines of the elements of a class.
fn lines(svg: &str, class: &str) -> Vec<Vec<DVec2>> {
    let document = Document::parse(svg).unwrap();
    let data = document
        .descendants()
        .filter(|node| node.attribute("class") == Some(class));
    let line = |text: &str| {
        let numbers: Vec<f64> = text
            .split([' ', 'L'])
            .filter(|part| !part.is_empty())
            .map(|part| part.parse().unwrap())
            .collect();
        numbers.chunks(2).map(DVec2::from_slice).collect()
    };
    data.flat_map(|node| {
        node.attribute("d")
            .unwrap()
            .split('M')
            .skip(1)
            .map(line)
            .collect::<Vec<_>>()
    })
    .collect()
}

fn texts(svg: &str) -> Vec<(String, DVec2)> {
    let document = Document::parse(svg).unwrap();
    let place = |node: roxmltree::Node| {
        ["x", "y"]
            .map(|axis| node.attribute(axis).unwrap().parse().unwrap())
            .into()
    };
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .map(|node| (node.text().unwrap().to_owned(), place(node)))
        .collect()
}

#[test]
fn a_circle_is_round_and_where_its_axes_say() {
    let svg = quiet("curve-plot", rows(CIRCLE));
    let labels = texts(&svg);
    let at = |text: &str| labels.iter().find(|label| label.0 == text).unwrap().1;
    let unit = at("6.0").x - at("5.0").x;
    assert_near(at("0").y - at("1.0").y, unit, 0.2);
    let centre = DVec2::new(at("5.0").x, at("0").y - 4.0);
    assert!(
        lines(&svg, "curve")[0]
            .iter()
            .all(|point| (point.distance(centre) - 2.0 * unit).abs() < 0.3)
    );
    assert_eq!(svg.matches("<circle").count(), 2);
    insta::assert_snapshot!(quiet("curve-plot", rows("0,0 4,1 9,0")));
}

#[test]
fn teeth_point_outward_in_proportion_to_curvature() {
    let svg = quiet("curve-plot --comb", rows("x,y,bulge -4,0,-1 0,0,1 2,0,"));
    let (teeth, start) = (lines(&svg, "comb"), lines(&svg, "curve")[0][0]);
    let unit = lines(&svg, "curve")[0].last().unwrap().distance(start) / 6.0;
    let longest = teeth
        .last()
        .map(|tooth| tooth[0].distance(tooth[1]))
        .unwrap();
    for tooth in &teeth {
        let radius = if tooth[0].distance(tooth[1]) < 0.9 * longest {
            2.0
        } else {
            1.0
        };
        let centre = start + DVec2::X * unit * (8.0 - 3.0 * radius);
        assert_near(tooth[0].distance(centre), radius * unit, 0.05);
        assert_near(
            tooth[1].distance(centre),
            radius * unit + longest / radius,
            0.05,
        );
    }
    assert!(teeth.len() > 100 && svg.contains("longest tooth is a curvature of 1."));
    warns(
        "curve-plot --comb",
        rows("0,0 1,1 2,0"),
        "fit the points first",
    );
}

#[test]
fn the_graph_shows_signed_curvature_against_length() {
    let svg = quiet(
        "curve-plot --curvature",
        rows("x,y,bulge -4,0,-1 0,0,1 2,0,"),
    );
    let (zero, graph) = (
        lines(&svg, "zero").remove(0),
        lines(&svg, "curvature").remove(0),
    );
    let height = zero[0].y - graph.last().unwrap().y;
    for point in &graph {
        let share = (point.x - zero[0].x) / (zero[1].x - zero[0].x);
        if (share - 2.0 / 3.0).abs() > 1e-3 {
            assert_near(
                (zero[0].y - point.y) / height,
                if share < 2.0 / 3.0 { -0.5 } else { 1.0 },
                1e-3,
            );
        }
    }
    assert!(height > 100.0 && svg.contains(">arc length<"));
}

#[test]
fn each_view_has_its_axes_and_is_not_mirrored() {
    let corner = rows("0,0,0 1,0,0 1,1,0 1,1,1");
    let (half, slant) = (0.5, 0.75_f64.sqrt());
    for (view, expected) in [
        ("xy", [(1.0, 0.0), (0.0, -1.0), (0.0, 0.0)]),
        ("xz", [(1.0, 0.0), (0.0, 0.0), (0.0, -1.0)]),
        ("yz", [(0.0, 0.0), (1.0, 0.0), (0.0, -1.0)]),
        ("iso", [(slant, half), (slant, -half), (0.0, -1.0)]),
    ] {
        let line = lines(
            &quiet(&format!("curve-plot --view {view}"), &corner),
            "curve",
        )
        .remove(0);
        let steps: Vec<DVec2> = line.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let unit = steps.iter().map(|step| step.length()).fold(0.0, f64::max);
        assert!(
            steps
                .iter()
                .zip(expected)
                .all(|(step, expected)| (step / unit).distance(expected.into()) < 1e-3),
            "{view}"
        );
    }
}

#[test]
fn files_get_a_colour_and_a_legend_and_text_stays_text() {
    let dir = Workdir::new();
    dir.write("a&<b>.csv", rows("0,0 1,1"))
        .write("c.csv", rows("0,1 1,0"));
    let svg = dir
        .run(
            "curve-plot --title \"$(printf '</text><script>\\001')\" --label ']]>' c.csv a*",
            "",
        )
        .stdout;
    let texts: Vec<String> = texts(&svg).into_iter().map(|text| text.0).collect();
    assert_eq!(texts[..3], ["</text><script> ", "]]>", "a&<b>.csv"]);
    assert!(
        ["#0072b2", "#d55e00"]
            .iter()
            .all(|colour| svg.contains(&format!("class=\"curve\" fill=\"none\" stroke=\"{colour}")))
    );
    fails(
        "curve-plot --label a --label b",
        rows("0,0 1,1"),
        2,
        "more labels than files",
    );
}

#[test]
fn many_points_make_a_small_file_with_all_of_the_shape() {
    let mut random = fastrand::Rng::with_seed(14);
    let ring = points_csv(
        (0..100_000)
            .map(|at| DVec2::from_angle(f64::from(at) * 6.2e-5) * (1.0 + 1e-3 * random.f64()))
            .map(Into::into),
    );
    let svg = common::ok("cubic-fit | curve-plot --comb --curvature", ring);
    assert!(
        svg.len() < 2_000_000 && svg.contains("100000 points are too many"),
        "{}",
        svg.len()
    );
    let drawn: f64 = lines(&svg, "curve")
        .iter()
        .flat_map(|line| line.windows(2))
        .map(|pair| pair[0].distance(pair[1]))
        .sum();
    assert!(drawn > 6.2 * 200.0);
}

#[test]
fn any_scale_and_any_flat_view_give_finite_numbers() {
    for moves in [
        "--scale 1e-60",
        "--scale 1e60",
        "--translate 1e9,-1e9",
        "--scale 1",
    ] {
        for (view, path) in [
            ("xy", CIRCLE),
            ("iso", CIRCLE),
            ("xz", CIRCLE),
            ("xy", "1,1,0 1,1,5"),
            ("iso", "0,0,0 1,-1,1"),
        ] {
            let svg = common::ok(
                &format!("xform {moves} | curve-plot --comb --curvature --view {view}"),
                rows(path),
            );
            assert!(
                !svg.contains("NaN")
                    && !svg.contains("inf")
                    && (4..80).contains(&texts(&svg).len()),
                "{moves} {view}"
            );
            assert!(
                lines(&svg, "curve")
                    .concat()
                    .iter()
                    .all(|point| point.min_element() > 0.0 && point.max_element() < 900.0)
            );
        }
    }
}

//! `curve-export --to step`, read back by a few lines that know only the entities' definitions.
//! scripts/conformance_step.py has OpenCASCADE read the same kinds of file.

use std::collections::HashMap;

use crate::common::{assert_near, fails, quiet, warns};

/// A cone from radius 10 at z = 0 to radius 4 at z = 12.
const CONE: &str = "path,x,y,z,bulge\na,10,0,0,1\na,-10,0,0,1\na,10,0,0,\n\
                    b,4,0,12,1\nb,-4,0,12,1\nb,4,0,12,\n";

struct Step(HashMap<String, String>);

impl Step {
    fn of(options: &str, input: &str) -> Self {
        let text = quiet(&format!("curve-export --to step {options}"), input).replace('\n', "");
        let entities = text.split(';').filter_map(|entity| entity.split_once('='));
        Self(
            entities
                .map(|(id, body)| (id.into(), body.into()))
                .collect(),
        )
    }

    fn all(&self, kind: &str) -> Vec<&str> {
        let bodies = self.0.values().map(String::as_str);
        bodies
            .filter(|body| body.split('(').next() == Some(kind))
            .collect()
    }

    fn point(&self, id: &str) -> Vec<f64> {
        numbers(self.0[id].rsplit('(').next().unwrap())
    }
}

fn numbers(list: &str) -> Vec<f64> {
    let items = list.split([',', ')']);
    items.filter_map(|item| item.parse().ok()).collect()
}

fn references(body: &str) -> Vec<&str> {
    let items = body.split([',', '(', ')']);
    items.filter(|item| item.starts_with('#')).collect()
}

/// Points along a B_SPLINE_CURVE_WITH_KNOTS, by de Boor's algorithm.
fn points_along(step: &Step, curve: &str) -> Vec<Vec<f64>> {
    let controls: Vec<Vec<f64>> = references(curve).iter().map(|id| step.point(id)).collect();
    let lists: Vec<Vec<f64>> = curve.rsplit('(').take(2).map(numbers).collect();
    let repeated = lists[0].iter().zip(&lists[1]);
    let knots: Vec<f64> = repeated
        .flat_map(|(&knot, &times)| vec![knot; times as usize])
        .collect();
    assert_eq!(knots.len(), controls.len() + 4);

    let mut points = Vec::new();
    for hundredth in 0..100 {
        let u = knots[0] + f64::from(hundredth) / 100.0 * (knots[knots.len() - 1] - knots[0]);
        let span = knots.partition_point(|&knot| knot <= u) - 1;
        let mut d = controls[span - 3..=span].to_vec();
        for level in 1..=3 {
            for j in (level..=3).rev() {
                let from = knots[j + span - 3];
                let share = (u - from) / (knots[j + 1 + span - level] - from);
                d[j] = (0..3)
                    .map(|axis| d[j - 1][axis] * (1.0 - share) + d[j][axis] * share)
                    .collect();
            }
        }
        points.push(d.remove(3));
    }
    points
}

/// Each edge of a closed shell is used once each way, and Euler's formula holds.
fn assert_closed(step: &Step) {
    let mut uses: HashMap<&str, Vec<bool>> = HashMap::new();
    for side in step.all("ORIENTED_EDGE") {
        uses.entry(references(side)[0])
            .or_default()
            .push(side.ends_with(".T.)"));
    }
    assert!(
        uses.values()
            .all(|ways| ways.len() == 2 && ways[0] != ways[1])
    );
    let [vertices, edges, faces] =
        ["VERTEX_POINT", "EDGE_CURVE", "ADVANCED_FACE"].map(|kind| step.all(kind).len());
    assert_eq!(vertices + faces, edges + 2);
    assert_eq!(step.all("MANIFOLD_SOLID_BREP").len(), 1);
}

#[test]
fn every_edge_of_a_cone_is_on_it_within_the_tolerance() {
    let step = Step::of("--surface --tol 0.001", CONE);
    assert_closed(&step);
    assert_eq!(step.all("PLANE").len(), 2);
    for curve in step.all("B_SPLINE_CURVE_WITH_KNOTS") {
        for point in points_along(&step, curve) {
            assert_near(point[0].hypot(point[1]), 10.0 - point[2] / 2.0, 0.001);
        }
    }
}

#[test]
fn a_tip_has_no_cap_and_a_crease_parts_two_faces() {
    let square = ["0,0", "9,0", "9,9", "0,9", "0,0"].map(|point| format!("a,{point},0,1\n"));
    let pyramid = format!("path,x,y,z,corner\n{}tip,4,4,7,\n", square.concat());
    let step = Step::of("--surface", &pyramid);
    assert_closed(&step);
    assert_eq!(step.all("VERTEX_POINT").len(), 5);
    assert_eq!(step.all("ADVANCED_FACE").len(), 5);
}

#[test]
fn open_sections_give_a_sheet_and_nearly_closed_ones_say_so() {
    let rows = |points: &[&str]| {
        let section = |z| points.iter().map(move |point| format!("{z},{point},{z}\n"));
        format!(
            "path,x,y,z\n{}",
            section(0).chain(section(9)).collect::<String>()
        )
    };
    let step = Step::of("--surface", &rows(&["0,0", "5,2", "10,0"]));
    assert_eq!(step.all("OPEN_SHELL").len(), 1);
    assert!(step.all("PLANE").is_empty());

    let ajar = rows(&["10,0.1", "0,10", "-10,0", "0,-10", "10,-0.1"]);
    warns(
        "curve-export --to step --surface",
        ajar,
        "open ones make no solid",
    );
}

#[test]
fn a_spline_is_exact_and_an_arc_keeps_its_radius() {
    // Two cubics of the parabola y = x², of unlike widths.
    let parabola = "x,y,ix,iy,ox,oy\n0,0,,,1,0\n3,9,-1,-6,2,12\n9,81,-2,-36,,\n";
    let step = Step::of("", parabola);
    let [spline] = step.all("B_SPLINE_CURVE_WITH_KNOTS")[..] else {
        panic!("smooth cubics are one spline");
    };
    for point in points_along(&step, spline) {
        assert_near(point[1], point[0] * point[0], 1e-12);
    }

    let step = Step::of("", "x,y,bulge\n-7,0,-1\n7,0,\n");
    assert!(step.all("CIRCLE")[0].ends_with(",7.0)"));
}

#[test]
fn units_are_stated_and_names_stay_text() {
    let line = "path,x,y,layer\n\"a');#9=\",0,0,\\é\n\"a');#9=\",1,0,\\é\n";
    let text = quiet("curve-export --to step --units in", line);
    assert!(text.contains("LENGTH_MEASURE(25.4)") && text.contains("CONVERSION_BASED_UNIT('INCH'"));
    assert!(
        text.contains(r"COMPOSITE_CURVE('a\X2\0027\X0\);#9=',"),
        "{text}"
    );
    assert!(
        text.contains(r"ASSIGNMENT('\X2\005C\X0\\X2\00E9\X0\',"),
        "{text}"
    );
}

#[test]
fn what_is_no_solid_is_refused() {
    let one_section = CONE.split("b,").next().unwrap();
    fails(
        "curve-export --to step --surface",
        one_section,
        1,
        "a solid needs two",
    );
    fails(
        "curve-export --to dxf --surface",
        CONE,
        2,
        "--surface is for step",
    );
}

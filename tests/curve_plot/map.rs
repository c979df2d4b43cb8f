//! Before and after: the map of distances, and the table of changes that goes with it.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use glam::DVec2;

use crate::common::{Run, Table, Workdir, assert_near};
use crate::programs::{Axes, attributes};
use crate::{lines, texts};

const POINTS_ROUND: u32 = 120;

/// Sections about 7, −3 at `steps` + 1 heights, with a radius for each angle in radians and each z.
fn solid([low, high]: [f64; 2], steps: u32, radius: impl Fn(f64, f64) -> f64) -> String {
    let mut text = String::from("path,x,y,z\n");
    for step in 0..=steps {
        let z = low + (high - low) * f64::from(step) / f64::from(steps);
        let count = if radius(0.0, z) == 0.0 {
            0
        } else {
            POINTS_ROUND
        };
        for at in 0..=count {
            let angle = TAU * f64::from(at % POINTS_ROUND) / f64::from(POINTS_ROUND);
            let point = DVec2::new(7.0, -3.0) + radius(angle, z) * DVec2::from_angle(angle);
            writeln!(text, "{step},{},{},{z}", point.x, point.y).unwrap();
        }
    }
    text
}

fn compare(command: &str, after: &str, before: &str) -> Run {
    let dir = Workdir::new();
    dir.write("before.csv", before);
    dir.run(&format!("{command} --against before.csv"), after)
}

/// The distance, the angle and the z that a footnote gives for one side.
fn farthest(svg: &str, side: &str) -> Option<[f64; 3]> {
    let start = format!("Farthest {side}:");
    let (note, _) = texts(svg)
        .into_iter()
        .find(|text| text.0.starts_with(&start))?;
    let words = note.trim_end_matches('.').split([' ', '°']);
    let numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
    Some(numbers.try_into().unwrap())
}

/// The colour of the map at an angle and a z, as a share from −1 to 1 of the bar above it.
fn colour_at(svg: &str, degrees: f64, z: f64) -> Option<f64> {
    let axes = Axes::of(svg);
    let place = DVec2::new(degrees, z);
    let holds = |corners: &Vec<DVec2>| {
        place.cmpge(axes.value(corners[0])).all() && place.cmple(axes.value(corners[2])).all()
    };
    let element = svg
        .lines()
        .find(|line| line.contains("class=\"map\"") && lines(line, "map").iter().any(holds))?;
    let bar = attributes(svg, "scale", "fill");
    let band = bar
        .iter()
        .position(|colour| element.contains(colour))
        .unwrap();
    Some((2.0 * band as f64 + 1.0) / bar.len() as f64 - 1.0)
}

#[test]
fn a_bump_of_2_mm_shows_where_it_is() {
    let bump = |angle: f64, z: f64| {
        let distance = (40.0 * (angle - 120_f64.to_radians())).hypot(z - 60.0);
        40.0 + 2.0 * (-(distance / 12.0).powi(2)).exp()
    };
    let after = solid([0.0, 100.0], 50, bump);
    let run = compare("curve-plot", &after, &solid([0.0, 100.0], 7, |_, _| 40.0));
    assert_eq!(run.stderr, "");

    let [height, degrees, z] = farthest(&run.stdout, "outside").unwrap();
    assert_near(height, 2.0, 0.02);
    assert_near(degrees, 120.0, 1.0);
    assert_near(z, 60.0, 0.5);
    assert!(farthest(&run.stdout, "inside").is_none() && !run.stdout.contains("Grey"));
    for (degrees, z) in [
        (120.2, 60.1),
        (135.5, 60.1),
        (120.2, 50.1),
        (240.2, 60.1),
        (120.2, 9.1),
    ] {
        let expected = bump(f64::to_radians(degrees), z) - 40.0;
        assert_near(
            2.0 * colour_at(&run.stdout, degrees, z).unwrap(),
            expected,
            0.1,
        );
    }
}

#[test]
fn on_a_slope_the_distance_is_along_the_normal_and_no_overlap_is_grey() {
    // Cones whose radii differ by 5 and grow by 3 in 4 are 4 apart.
    let inner = solid([20.0, 90.0], 3, |_, z| 0.75 * z - 5.0);
    let outer = solid([0.0, 60.0], 4, |_, z| 0.75 * z);
    let svg = compare("curve-plot --range 8 --label a --label b", &inner, &outer).stdout;
    assert_near(8.0 * colour_at(&svg, 33.3, 41.1).unwrap(), -4.0, 0.25);
    assert_near(farthest(&svg, "inside").unwrap()[0], 4.0, 0.005);

    assert!(colour_at(&svg, 33.3, 19.0).is_none() && colour_at(&svg, 33.3, 61.0).is_none());
    assert!(svg.contains("no overlap from z = 60 to 90, where there is only a."));
    assert!(svg.contains("no overlap from z = 0 to 20, where there is only b."));
}

#[test]
fn a_solid_is_nowhere_apart_from_itself() {
    let twisted = solid([0.0, 50.0], 5, |angle, z| {
        30.0 + 5.0 * (2.0 * angle + z / 30.0).cos()
    });
    let svg = compare("curve-plot", &twisted, &twisted).stdout;
    assert_eq!(attributes(&svg, "map", "fill").len(), 1);
    assert_eq!(colour_at(&svg, 100.1, 25.1), Some(0.0));
}

#[test]
fn changes_are_those_of_two_cones_though_their_sections_are_at_other_heights() {
    let after = solid([0.0, 100.0], 10, |_, z| 0.5 * z);
    let before = solid([0.0, 85.0], 3, |_, z| 0.4 * z);
    let run = compare("curve-info --sections", &after, &before);
    assert!(
        run.stderr
            .contains("from z = 0 to 100, and before.csv from 0 to 85")
    );
    assert!(
        run.stdout
            .starts_with("path,z,girth,area,volume,width_x,width_y,girth_change,")
    );

    // The sections are regular polygons.
    let sides = f64::from(POINTS_ROUND);
    let unit_girth = 2.0 * sides * (PI / sides).sin();
    let unit_area = 0.5 * sides * (TAU / sides).sin();
    let table = Table::new(&run.stdout);
    for row in 0..=8 {
        let z = 10.0 * row as f64;
        let area_change = unit_area * (0.25 - 0.16) * z * z;
        for (name, expected) in [
            ("width_x", z),
            ("girth_change", unit_girth * 0.1 * z),
            ("area_change", area_change),
            ("volume_change", area_change * z / 3.0),
            ("width_x_change", 0.2 * z),
            ("width_y_change", 0.2 * z),
        ] {
            assert_near(table.get(row, name).unwrap(), expected, 1e-6);
        }
    }
    assert_eq!(table.get(9, "girth_change"), None);
}

#[test]
fn each_width_is_along_its_own_axis() {
    let before = solid([0.0, 10.0], 1, |_, _| 20.0);
    let run = compare(
        "xform --scale 1.5,1 | curve-info --sections",
        &before,
        &before,
    );
    assert_eq!(run.stderr, "");
    let table = Table::new(&run.stdout);
    assert_near(table.get(1, "width_x_change").unwrap(), 20.0, 1e-9);
    assert_near(table.get(1, "width_y_change").unwrap(), 0.0, 1e-9);
}

#[test]
fn solids_that_share_no_height_are_an_error() {
    let [low, high] = [[0.0, 5.0], [5.0, 9.0]].map(|ends| solid(ends, 1, |_, _| 9.0));
    for command in ["curve-plot", "curve-info --sections"] {
        let run = compare(command, &low, &high);
        assert!(
            run.code == 1 && run.stderr.contains("share no height"),
            "{command}"
        );
    }
}

#[test]
fn a_tip_is_drawn_and_listed_without_a_warning() {
    let cone = solid([0.0, 9.0], 1, |_, z| z);
    for command in [
        "curve-plot --comb --view iso",
        "curve-info",
        "curve-info --summary",
    ] {
        let output = crate::common::quiet(&format!("cubic-fit | {command}"), &cone);
        assert!(
            !output.contains("NaN") && !output.contains("inf,"),
            "{command}"
        );
    }
}

#[test]
fn a_socket_that_is_clear_all_round_gives_its_least_gap() {
    let socket = solid([0.0, 50.0], 5, |angle, _| 33.0 + angle.cos());
    let svg = compare("curve-plot", &socket, &solid([0.0, 50.0], 5, |_, _| 30.0)).stdout;
    let (_, rest) = svg.split_once("Nowhere inside. Least gap: ").unwrap();
    let gap: f64 = rest.split(' ').next().unwrap().parse().unwrap();
    assert!((gap - 2.0).abs() < 0.02, "{gap}");
}

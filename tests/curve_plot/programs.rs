//! Pictures of G-code.

use std::f64::consts::TAU;
use std::fmt::Write;

use glam::DVec2;
use roxmltree::Document;

use crate::common::{self, Workdir, assert_near, fails, quiet, rows, warns};
use crate::{lines, texts};

/// A circle of radius 20 about 30, 0 at z = −1, and then a line at z = −3.
const CIRCLE_AND_LINE: &str = "G0X0Y0Z5 X10 G1Z-1F100 G2I20 G0Z5 X0Y-30 G1Z-3 X50 G0Z5 M2";

/// The map from the page to the two coordinates of a flat view, by its grid and its labels.
pub(crate) struct Axes {
    origin: DVec2,
    pub(crate) pixels_per_unit: DVec2,
}

impl Axes {
    pub(crate) fn of(svg: &str) -> Self {
        let labels = texts(svg);
        let mut ticks = [Vec::new(), Vec::new()];
        for line in lines(svg, "grid") {
            let axis = usize::from(line[0].y == line[1].y);
            let place = line[0] + [DVec2::new(0.0, 17.0), DVec2::new(-6.0, 4.0)][axis];
            let label = labels.iter().find(|label| label.1.distance(place) < 0.2);
            let value: f64 = label.unwrap().0.replace('−', "-").parse().unwrap();
            ticks[axis].push((value, line[0][axis]));
        }
        let [x, y] = ticks.map(|ticks| {
            let [first, last] = [ticks[0], ticks[ticks.len() - 1]];
            let scale = (last.1 - first.1) / (last.0 - first.0);
            (first.1 - scale * first.0, scale)
        });
        Self {
            origin: DVec2::new(x.0, y.0),
            pixels_per_unit: DVec2::new(x.1, y.1),
        }
    }

    pub(crate) fn value(&self, place: DVec2) -> DVec2 {
        (place - self.origin) / self.pixels_per_unit
    }
}

/// The points of the elements of a class, in the picture's own coordinates.
fn points(svg: &str, class: &str) -> Vec<DVec2> {
    let axes = Axes::of(svg);
    let places = lines(svg, class).concat();
    places.into_iter().map(|place| axes.value(place)).collect()
}

/// The value of an attribute in each element of a class.
pub(crate) fn attributes(svg: &str, class: &str, name: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let nodes = document.descendants();
    nodes
        .filter(|node| node.attribute("class") == Some(class))
        .map(|node| node.attribute(name).unwrap().to_owned())
        .collect()
}

fn reaches(points: &[DVec2], x: f64, y: f64) -> bool {
    points
        .iter()
        .any(|point| point.distance(DVec2::new(x, y)) < 0.05)
}

#[test]
fn cuts_rapids_and_the_start_are_where_the_program_has_them() {
    let svg = quiet("curve-plot", rows(CIRCLE_AND_LINE));
    let cuts = points(&svg, "cut");
    for point in cuts.iter().filter(|point| point.y > -25.0) {
        assert_near(point.distance(DVec2::new(30.0, 0.0)), 20.0, 0.01);
    }
    assert!(reaches(&cuts, 50.0, 0.0) && reaches(&cuts, 50.0, -30.0));
    assert!(reaches(&points(&svg, "rapid"), 0.0, -30.0));
    assert_eq!(attributes(&svg, "rapid", "stroke-dasharray").len(), 1);
    assert!(reaches(&points(&svg, "start"), 0.0, 0.0));
}

#[test]
fn a_file_and_a_pipe_give_one_picture_whatever_the_name() {
    let dir = Workdir::new();
    dir.write("job.csv", rows(CIRCLE_AND_LINE));
    let piped = quiet("curve-plot", rows(CIRCLE_AND_LINE));
    assert_eq!(dir.run("curve-plot job.csv", "").stdout, piped);
}

#[test]
fn arrows_point_the_way_of_the_cut() {
    for (code, turn) in [("G2", -1.0), ("G3", 1.0)] {
        let svg = quiet("curve-plot", rows(&format!("G0X9Y0Z0 {code}I-9F99")));
        let corners = points(&svg, "arrows");
        assert!(corners.len() >= 5 * 8);
        for arrow in corners.chunks(5) {
            let heading = (arrow[0] - arrow[2]).normalize();
            assert_near(arrow[0].normalize().perp_dot(heading), turn, 0.02);
        }
    }
}

#[test]
fn a_cut_has_the_colour_that_the_bar_gives_its_depth() {
    let svg = quiet("curve-plot --view xz", rows(CIRCLE_AND_LINE));
    let bar = attributes(&svg, "scale", "fill");
    let colours = attributes(&svg, "cut", "stroke");
    assert_eq!(colours.len(), bar.len());

    // The bar runs from z = −3 to −1, and the deepest is drawn last.
    assert!(colours.iter().rev().eq(&bar));
    let labels = texts(&svg);
    let left = |text: &str| labels.iter().find(|label| label.0 == text).unwrap().1.x;
    let boxes = lines(&svg, "scale");
    assert_near(left("−3.0"), boxes[0][0].x, 0.1);
    assert_near(left("−1.0"), boxes[bar.len() - 1][1].x, 0.1);
    assert!(reaches(&points(&svg, "cut").split_off(60), 50.0, -3.0));
}

#[test]
fn tools_and_programs_get_a_colour_each() {
    let job = rows("T1M6 G0X0Y0Z0 G1X9F99 T7M6 G0Y5 G1X0");
    let svg = quiet("curve-plot", &job);
    assert_eq!(attributes(&svg, "cut", "stroke"), ["#0072b2", "#d55e00"]);
    assert!(svg.contains(">T1<") && svg.contains(">T7<"));
    assert!(!quiet("curve-plot --colour depth", &job).contains(">T7<"));

    let dir = Workdir::new();
    dir.write("a<.nc", rows(CIRCLE_AND_LINE));
    let svg = dir.run("curve-plot --label piped - a*", &job).stdout;
    let labels = texts(&svg);
    assert_eq!([&labels[0].0, &labels[1].0], ["piped", "a<.nc"]);
}

#[test]
fn the_swath_is_as_wide_as_the_tool_and_touches_the_part() {
    let svg = quiet(
        "cat > part.csv; offset --radius 3 --side outside part.csv \
         | post-gcode --feed 99 --depth 1 --spindle 99 | curve-plot --part part.csv --radius 3",
        rows("x,y,bulge 10,0,1 -10,0,1 10,0,"),
    );
    let width: f64 = attributes(&svg, "swath", "stroke-width")[0]
        .parse()
        .unwrap();
    assert_near(width / Axes::of(&svg).pixels_per_unit.x, 6.0, 0.01);
    for (class, radius) in [("part", 10.0), ("swath", 13.0)] {
        let points = points(&svg, class);
        assert!(points.len() > 20);
        assert!(
            points
                .iter()
                .all(|point| (point.length() - radius).abs() < 0.02)
        );
    }
}

#[test]
fn a_close_up_shows_cuts_at_any_depth() {
    let svg = quiet(
        "curve-plot --mark 25,-30 --close-up 0.5",
        rows(CIRCLE_AND_LINE),
    );
    let last = lines(&svg, "cut").pop().unwrap();
    assert_eq!([last[0].x, last[1].x], [84.0, 844.0]);
}

#[test]
fn a_carving_is_drawn_where_its_path_was_and_is_not_mirrored() {
    // A quarter turn from +x to +y, of the centre of a ball whose tip is 9 from the axis.
    let path = rows("x,y,z,bulge,ball 10,0,0,0.41421356,1 0,10,4,,1");
    for sense in ["", "--reverse-a"] {
        let post = format!("post-gcode --rotary --dialect linuxcnc --feed 99 --spindle 99 {sense}");
        let svg = quiet(&format!("{post} | curve-plot --view xy {sense}"), &path);
        let cuts = points(&svg, "cut");
        assert!(reaches(&cuts, 9.0, 0.0) && reaches(&cuts, 0.0, 9.0));
        assert!(
            cuts.iter()
                .all(|point| point.length() > 8.99 && point.min_element() > -0.01)
        );

        let side = quiet(&format!("{post} | curve-plot --view yz {sense}"), &path);
        assert!(reaches(&points(&side, "cut"), 9.0, 4.0));
    }
    warns(
        "curve-plot",
        rows("G0X0Z1A0 G1Z-1F99 A90"),
        "Z0 is taken for the rotary axis",
    );
}

#[test]
fn inches_increments_and_a_laser_are_followed() {
    let inches = rows("G20G91 G1X1F9 G3X1Y1J1");
    let svg = quiet("curve-plot", &inches);
    assert!(reaches(&points(&svg, "cut"), 50.8, 25.4) && svg.contains("0 is taken"));
    assert!(reaches(
        &points(&quiet("curve-plot --units in", &inches), "cut"),
        2.0,
        1.0
    ));

    let raster = quiet("curve-plot", rows("M4 G0X0Y0 G1X5S99F99 X9S0"));
    assert!(!reaches(&points(&raster, "cut"), 9.0, 0.0));
    assert!(reaches(&points(&raster, "rapid"), 9.0, 0.0));
}

#[test]
fn what_is_not_drawn_is_named_on_the_terminal_and_in_the_picture() {
    for (lines, words) in [
        ("G1X#1", "parameters"),
        ("G1U5", "this cut moves U"),
        ("G55", "the origin moves"),
    ] {
        let job = rows(&format!("G54G0X0Y0Z0 G1X9F99 {lines} G0X0Y0Z1"));
        let svg = warns("curve-plot", job, words);
        assert!(svg.contains("may be wrong from line 3"), "{lines}");
    }
    let after_the_end = rows("G0X0Y0Z0 G1X9F99 M2 G1Y9");
    warns(
        "curve-plot",
        after_the_end,
        "<stdin>:4: warning: the moves from here on",
    );
    fails(
        "curve-plot",
        "G0X0Y0Z0\nG1X9\n#error pocket: no; mend it\n",
        1,
        "an earlier command failed",
    );
    fails(
        "curve-plot",
        rows("G21 G90 M2"),
        1,
        "no move that can be drawn",
    );
    fails(
        "curve-plot",
        rows("G0X0Y0Z9A0 G1A999999999F9"),
        1,
        "<stdin>:2: by here",
    );
}

#[test]
fn a_dense_program_makes_a_small_file_that_covers_its_ground() {
    let mut random = fastrand::Rng::with_seed(17);
    let mut job = String::from("G0 X0 Y0 Z0\nG1 F99\n");
    let mut place = DVec2::ZERO;
    for _ in 0..200_000 {
        place = (place + 3.0 * DVec2::from_angle(TAU * random.f64())).clamp_length_max(100.0);
        writeln!(job, "X{:.3} Y{:.3}", place.x, place.y).unwrap();
    }
    let svg = common::ok("curve-plot", job);
    assert!(svg.len() < 3_000_000, "{}", svg.len());
    let cuts = points(&svg, "cut");
    for degrees in (0..360).step_by(30) {
        let target = 80.0 * DVec2::from_angle(f64::from(degrees).to_radians());
        assert!(cuts.iter().any(|point| point.distance(target) < 2.0));
    }
}

#[test]
fn any_view_of_any_small_program_has_finite_numbers() {
    for job in [
        "G0X1Y1Z1 G1X1F9",
        "G0X1Y1Z1 G0X2",
        "G0X1Y1Z5 G81Z-2R1F9",
        "G0X0Z0A0 G1A90F9",
    ] {
        for view in ["xy", "xz", "iso"] {
            let svg = common::ok(&format!("curve-plot --view {view} --radius 2"), rows(job));
            assert!(!svg.contains("NaN") && !svg.contains("inf"), "{job} {view}");
            assert_eq!(lines(&svg, "start").len(), 1);
        }
    }
}

//! The matching of sections, as `loft`, `carve` and the STL writer share it; and open sections.

mod common;

use std::f64::consts::{PI, TAU};

use common::oracle::{self, Polyline};
use common::solids::{revolved, sections};
use common::{Table, assert_near, fails, ok, quiet, rows, warns};
use glam::{DVec2, DVec3};

const MESH: &str = "curve-export --to stl --tol 0.01";

fn paths(command: &str, input: &str) -> Vec<Polyline> {
    oracle::sample(&quiet(command, input), 1)
}

/// The cut at a height through the mesh that a pipe makes.
fn cut(pipe: &str, z: f64, input: &str) -> Polyline {
    let command = format!("{pipe} | curve-import --slice 1e6 --through {z}");
    paths(&command, input).remove(0)
}

/// The greatest distance between two of a ring's points.
fn chord(ring: &Polyline) -> f64 {
    let distances = ring
        .iter()
        .flat_map(|a| ring.iter().map(|b| a.distance(*b)));
    distances.fold(0.0, f64::max)
}

/// The greatest distance from the points of either ring to the other.
fn apart(a: &Polyline, b: &Polyline) -> f64 {
    let [a, b] = [a, b].map(|ring| vec![ring.clone()]);
    oracle::distances(&a, &b).1.max(oracle::distances(&b, &a).1)
}

fn has_point(ring: &Polyline, x: f64, y: f64) -> bool {
    let wanted = DVec2::new(x, y);
    ring.iter()
        .any(|point| point.truncate().distance(wanted) < 1e-6)
}

/// Compares every two sides.
fn crosses_itself(ring: &Polyline) -> bool {
    let straddles = |side: &[DVec3], other: &[DVec3]| {
        let left = |point: DVec3| (side[1] - side[0]).cross(point - side[0]).z;
        left(other[0]) * left(other[1]) < 0.0
    };
    ring.windows(2)
        .any(|a| ring.windows(2).any(|b| straddles(a, b) && straddles(b, a)))
}

/// A section with the thickness of NACA 0012 on a parabolic camber line, and its nose at 0,0.
#[derive(Clone, Copy)]
struct Foil {
    chord: f64,
    camber: f64,
    /// Half the trailing edge's thickness, as a share of the chord.
    edge: f64,
    points_per_side: i32,
}

const BLUNT: Foil = Foil {
    chord: 250.0,
    camber: 0.0,
    edge: 0.003,
    points_per_side: 30,
};
const SHARP: Foil = Foil {
    chord: 150.0,
    camber: 0.04,
    edge: 0.0,
    points_per_side: 23,
};

impl Foil {
    fn point(self, number: i32) -> DVec2 {
        let x = 0.5 - 0.5 * (PI * f64::from(number) / f64::from(self.points_per_side)).cos();
        let thickness =
            0.6 * (0.2969 * (x.sqrt() - x) + x * (1.0 - x) * (0.17 - 0.18 * x * (1.0 - x)));
        let y = f64::from(-number.signum()) * (thickness + self.edge * x);
        self.chord * DVec2::new(x, y + 4.0 * self.camber * x * (1.0 - x))
    }

    /// Its rows from the trailing edge round to it, with that marked.
    fn rows(self, z: f64, degrees: f64) -> String {
        let last = self.points_per_side;
        let row = |number: i32| {
            let point = DVec2::from_angle(degrees.to_radians()).rotate(self.point(number));
            let mark = if number.abs() == last { "1" } else { "" };
            format!("{z},{},{},{z},{mark}\n", point.x, point.y)
        };
        (-last..=last).map(row).collect()
    }
}

fn wing(root: Foil, tip: Foil, twist: f64) -> String {
    let [root, tip] = [root.rows(0.0, 0.0), tip.rows(600.0, twist)];
    ok("xform --close", format!("path,x,y,z,corner\n{root}{tip}"))
}

/// The chord halfway between ones of 250 and 150, on any surface that joins their ends straight.
fn ruled_chord(twist: f64) -> f64 {
    (125.0 * DVec2::X + 75.0 * DVec2::from_angle(twist.to_radians())).length()
}

#[test]
fn washout_takes_nothing_off_the_chord_of_a_mesh() {
    for fit in ["wf-fit", "xform", "loft"] {
        let middle = cut(&format!("{fit} $DATA/wing-washout.csv | {MESH}"), 300.0, "");
        assert_near(chord(&middle), ruled_chord(3.0), 0.02);
    }
}

#[test]
fn a_blunt_edge_joins_a_sharp_one_and_nose_joins_nose() {
    for twist in [0.0, -3.0, 40.0] {
        let wing = wing(BLUNT, SHARP, twist);
        let middle = &paths("loft", &wing)[2];
        let tip_edge = 75.0 * DVec2::from_angle(twist.to_radians());
        for y in [-0.375, 0.375] {
            assert!(has_point(middle, 125.0 + tip_edge.x, y + tip_edge.y));
        }
        assert_near(chord(middle), ruled_chord(twist), 0.001 * 200.0);

        let meshed = cut(&format!("cubic-fit | {MESH}"), 300.0, &wing);
        // A facet that is 5 wide is off by a quarter of its warp, which twist and camber give it.
        let allowed = 1.25 * (twist.abs().to_radians() + 4.0 * SHARP.camber);
        assert_near(apart(&meshed, middle), 0.0, allowed);
    }
}

#[test]
fn a_flatback_with_a_rounded_back_is_joined_edge_to_edge() {
    // An ellipse of 250 by 150, less the last 6° on each side.
    let row = |step: i32| {
        let point = DVec2::from_angle(f64::from(6 * step).to_radians()) * DVec2::new(125.0, 75.0);
        format!("{} {}\n", 125.0 + point.x, point.y)
    };
    let table: String = (1..60).map(row).collect();
    let root = quiet(
        "curve-import --from airfoil | xform --translate 0,0,0",
        table,
    );
    let tip = SHARP.rows(600.0, 0.0);
    let middle = &paths("loft --closed", &(root + &tip))[2];

    let corner = DVec2::from_angle(6_f64.to_radians()) * DVec2::new(125.0, 75.0);
    for y in [-corner.y, corner.y] {
        assert!(has_point(middle, 0.5 * (275.0 + corner.x), 0.5 * y));
    }
}

#[test]
fn an_edge_stays_sharp_between_two_sharp_sections() {
    let blunt = Foil {
        edge: 0.01,
        ..BLUNT
    };
    let stack = [
        blunt.rows(0.0, 0.0),
        SHARP.rows(300.0, 0.0),
        SHARP.rows(600.0, 0.0),
    ]
    .concat();
    let rings = paths("loft --closed", &format!("path,x,y,z,corner\n{stack}"));
    assert!(!rings.iter().any(crosses_itself));
    assert!(rings[4..].iter().all(|ring| has_point(ring, 150.0, 0.0)));
}

#[test]
fn a_twisted_blade_with_no_corners_keeps_its_width() {
    let ellipse = |degrees: f64, z: f64| {
        let turn = DVec2::from_angle(degrees.to_radians());
        let circle = (0..80).map(|at| DVec2::from_angle(f64::from(at) * TAU / 80.0));
        let points = circle.map(|point| turn.rotate(point * DVec2::new(50.0, 5.0)));
        points.map(|point| point.extend(z)).collect()
    };
    let blade = sections([ellipse(0.0, 0.0), ellipse(60.0, 100.0)]);
    let expected = 100.0 * 30_f64.to_radians().cos();
    assert_near(chord(&paths("loft", &blade)[2]), expected, 1e-3);
}

#[test]
fn marked_corners_are_joined_however_little_they_turn() {
    // Each chine is the one cubic through its four points. These are Lagrange's weights at 2300.
    let stations = [0.0, 1000.0, 2000.0, 2600.0];
    let weights = stations.map(|own| {
        let others = stations.iter().filter(|&&other| other != own);
        others
            .map(|other| (2300.0 - other) / (own - other))
            .product::<f64>()
    });
    let blend = |values: [f64; 4]| values.iter().zip(weights).map(|(a, b)| a * b).sum::<f64>();
    let sheer = [[400., 600., 450., 200.], [500., 500., 550., 600.]];
    let chine = [[340., 540., 330., 130.], [150., 150., 200., 300.]];
    let keel = [[150., 280., 150., 20.], [0., 0., 50., 100.]];

    let lofted = quiet("loft --step 100 $DATA/chine-hull.csv", "");
    let ring = &oracle::sample(&lofted, 1)[23];
    for [x, y] in [sheer, chine, keel].map(|line| line.map(blend)) {
        assert!(has_point(ring, x, y) && has_point(ring, -x, y));
    }
    let marks = lofted.lines().filter(|row| row.ends_with(",2300,1"));
    assert_eq!(marks.count(), 7);

    // The mesh of the bare sections has straight chines.
    let meshed = cut(&format!("{MESH} $DATA/chine-hull.csv"), 2300.0, "");
    assert!(has_point(&meshed, 230.0, 250.0) && has_point(&meshed, 85.0, 75.0));
}

#[test]
fn the_mesh_of_a_loft_joins_the_points_that_the_loft_did() {
    let hull = ok("xform $DATA/chine-hull.csv", "");
    for input in [wing(BLUNT, SHARP, 20.0), hull] {
        let rings = paths("loft --step 150", &input);
        let meshed = cut(&format!("loft --step 150 | {MESH}"), 525.0, &input);
        let halfway = rings[3].iter().zip(&rings[4]).map(|(a, b)| a.midpoint(*b));
        assert!(oracle::distances(&[halfway.collect()], &[meshed]).1 < 1e-4);
    }
}

#[test]
fn a_wing_is_carved_as_it_is_lofted() {
    let wing = wing(BLUNT, SHARP, 3.0);
    let wing = ok("xform --translate -60,-3 --scale 0.2,0.2,0.02", &wing);
    let fine = paths("loft --step 0.1", &wing);
    for pipe in ["loft", "cubic-fit"] {
        let carve = format!("{pipe} | carve --ball 2 --pitch 4 --tol 0.01");
        let (least, most) = oracle::distances(&oracle::sample(&ok(&carve, &wing), 1), &fine);
        assert!(least > 1.95 && most < 2.05, "{pipe}: {least} to {most}");
    }
}

#[test]
fn rings_keep_the_tolerance_or_the_count_that_is_asked_for() {
    let wing = wing(BLUNT, SHARP, 3.0);
    let root = &oracle::sample(&ok("cubic-fit", &wing), 30)[0];
    for (options, tolerance) in [
        ("", 0.045),
        ("--tol 0.002", 0.002),
        ("--around 9 --tol 1", 1.0),
    ] {
        let rings = paths(&format!("loft {options}"), &wing);
        assert!(apart(&rings[0], root) < tolerance, "{options}");
    }
    assert_eq!(paths("loft --around 9", &wing)[0].len(), 10);
    warns(
        "loft --around 3 $DATA/chine-hull.csv",
        "",
        "has 6 points and not 3",
    );
}

#[test]
fn a_square_keeps_its_corners_on_the_way_to_a_circle() {
    let duct = rows(
        "path,x,y,z,bulge a,9,9,0, a,-9,9,0, a,-9,-9,0, a,9,-9,0, a,9,9,0, \
         b,5,0,20,1 b,-5,0,20,1 b,5,0,20,",
    );
    let corner = 0.5 * (9.0 + 12.5_f64.sqrt());
    assert!(has_point(
        &paths("loft --corner 60", &duct)[2],
        corner,
        -corner
    ));
}

#[test]
fn a_guess_is_never_silent() {
    let square = "a,1,1,0,1 a,-1,1,0,1 a,-1,-1,0,1 a,1,-1,0,1 a,1,1,0,1";
    for (upper, words) in [
        (
            "b,2,0,5,1 b,-1,1,5,1 b,-1,-1,5,1 b,2,0,5,1",
            "have 4 and 3 corners",
        ),
        (
            "b,2,0,5,1 b,0,2,5,1 b,-2,0,5,1 b,0,-2,5,1 b,2,0,5,1",
            "a twist either way",
        ),
    ] {
        let input = rows(&format!("path,x,y,z,corner {square} {upper}"));
        warns("loft", &input, words);
        warns("curve-export --to stl | wc -c", &input, words);
    }
    let back_to_front = wing(BLUNT, SHARP, 170.0);
    warns(&format!("{MESH} | wc -c"), back_to_front, "so far turned");

    let unmarked = wing(BLUNT, SHARP, 180.0);
    let pipe = "cubic-fit | xform --skip-column corner | loft";
    warns(pipe, unmarked, "so far turned");
}

#[test]
fn spikes_of_noise_do_not_twist_a_limb() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut ring = |z: u8| {
        let circle = (0..400).map(|at| DVec2::from_angle(f64::from(at) * TAU / 400.0));
        let mut points: Vec<DVec2> = circle.map(|point| 50.0 * point).collect();
        let at = random.usize(..399);
        let foot = points[at];
        points.splice(
            at + 1..=at,
            [foot * 1.004 + 1e-4 * foot.perp(), foot + 2e-4 * foot.perp()],
        );
        points
            .iter()
            .map(|point| point.extend(4.0 * f64::from(z)))
            .collect()
    };
    let limb = sections((0..8).map(&mut ring));
    for pipe in ["loft", "cluster --tol 0.05 | loft"] {
        let rings = oracle::sample(&ok(pipe, &limb), 1);
        let points = rings.iter().flatten();
        assert!(
            points
                .clone()
                .all(|point| (point.truncate().length() - 50.0).abs() < 0.5)
        );
        assert!(
            rings
                .iter()
                .all(|ring| ring[0].distance(rings[0][0].with_z(ring[0].z)) < 1.0)
        );
    }
}

#[test]
fn no_ring_crosses_itself() {
    // The sides of this tail cross by a thousandth, as the spline through a cusp often does.
    let tail = |y: f64| {
        let points = [
            (100.0, 0.0),
            (99.0, y),
            (0.0, 10.0),
            (0.0, -10.0),
            (99.0, -y),
        ];
        let at = |z: f64| points.map(|(x, y)| DVec3::new(x, y, z)).to_vec();
        sections([at(0.0), at(50.0)])
    };
    let rings = paths("loft --corner 1", &tail(-0.001));
    assert!(crosses_itself(&paths("xform", &tail(-0.001))[0]));
    assert!(!rings.iter().any(crosses_itself));
    assert!(rings.iter().all(|ring| has_point(ring, 100.0, 0.0)));

    warns("loft --corner 1", tail(-0.1), "is turned over");
    fails(
        "loft --corner 1",
        tail(-3.0),
        1,
        "the ring at z = 0 touches or crosses itself",
    );
}

#[test]
fn a_dome_is_followed_to_its_tip_and_the_shank_stays_straight() {
    let dome =
        [0.0, 0.2, 0.45, 0.8, 1.2, 0.5 * PI].map(|a| (40.0 * a.sin(), 40.0 - 40.0 * a.cos()));
    let limb = revolved(dome.into_iter().chain([(40.0, 200.0)]), 24);
    // Straight lines between these sections would be this far from the dome.
    let sagitta = 40.0 * (1.0 - 0.2_f64.cos());
    for point in paths("loft --step 0.25 --around 8", &limb).concat() {
        let from_axis = point - DVec3::new(0.0, 0.0, point.z.max(40.0));
        assert_near(from_axis.length(), 40.0, sagitta);
    }
}

#[test]
fn open_sections_are_joined_end_to_end_whichever_way_they_run() {
    // Quarter circles of radius 10 and 30.
    let bulge = (PI / 8.0).tan();
    let halves = rows(&format!(
        "path,x,y,z,bulge a,10,0,0,{bulge} a,0,10,0, b,0,30,8,-{bulge} b,30,0,8,"
    ));
    let middle = &paths("loft --open --around 7", &halves)[2];
    assert_eq!(middle.len(), 7);
    for (at, point) in (0..).zip(middle) {
        let expected = 20.0 * DVec2::from_angle(f64::from(at) * PI / 12.0);
        assert!(point.distance(expected.extend(4.0)) < 1e-9);
    }
    fails("loft", &halves, 1, "loft --open");
    fails("loft --open $DATA/chine-hull.csv", "", 1, "is closed");
}

#[test]
fn half_a_hull_makes_the_whole_one_before_the_loft_or_after() {
    let whole = paths("loft $DATA/chine-hull.csv", "");
    for pipe in [
        "xform --mirror-join x $DATA/half-hull.csv | loft",
        "loft --open $DATA/half-hull.csv | xform --mirror-join x",
    ] {
        let rings = paths(pipe, "");
        assert_eq!(rings.len(), whole.len());
        assert!(
            rings.iter().zip(&whole).all(|(a, b)| apart(a, b) < 1e-9),
            "{pipe}"
        );
    }
}

#[test]
fn a_half_keeps_its_curves_and_loses_what_lies_on_the_centre_line() {
    let semicircle = rows("x,y,bulge -9,0, -5,0,1 5,0,");
    let circle = Table::new(&quiet(
        "xform --mirror-join y | curve-info --summary",
        semicircle,
    ));
    assert_near(circle.numbers("area")[0].abs(), 25.0 * PI, 1e-9);
    assert_near(circle.numbers("length")[0], 10.0 * PI, 1e-9);

    assert_eq!(
        quiet("xform --mirror-join x", rows("x,y,corner 0,0,0 2,1, 3,4,")),
        rows("path,x,y,corner 1,0,0,0 1,2,1, 1,3,4,1 1,-3,4,1 1,-2,1, 1,0,0,0")
    );
    for (half, words) in [
        ("0,0 2,1 -1,4", "<stdin>:3: path '1' crosses x = 0 by 1"),
        ("0,0 0,4", "would enclose nothing"),
        ("1,0 2,1 1,4 1,0", "is closed"),
    ] {
        fails("xform --mirror-join x", rows(half), 1, words);
    }
}

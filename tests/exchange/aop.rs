use crate::common::solids::{revolved, rippled_tip};
use crate::common::{Table, assert_all_near, fails, ok, quiet, rows, warns};
use crate::{sections, summary, survives_damage};

/// Four spokes and two slices, with a landmark, bare CRs and a title that is not UTF-8.
const LIMB: &[u8] =
    b"AAOP1\rAAOP1\r\xa9 A lab\nEND COMMENTS\rCYLINDRICAL\rRIGHT\r1\rMPT \r1\r303.2\r-0.5\r3\r\
                      4\r90\r2\r0\r0\r7.5\r10\r20\r30\r40\r11\r21 0.5\r31\r41\r";
const CLOSED_TIP: &str = include_str!("closed-tip.aop");
const HEAD: &str = "AAOP1\nEND COMMENTS\nCYLINDRICAL\nNONE\n0\n";

#[test]
fn spokes_run_clockwise_from_minus_y() {
    let expected = "path,x,y,z 1,0,-10,0 1,-20,0,0 1,0,30,0 1,40,0,0 1,0,-10,0 \
                    2,0,-11,7.5 2,-21,0,7.5 2,0,31,7.5 2,41,0,7.5 2,0,-11,7.5";
    for import in ["", "--direction ccw | xform --mirror x"] {
        let script = format!("curve-import {import} | cut -d, -f1-4");
        assert_eq!(quiet(&script, LIMB), rows(expected));
    }
}

#[test]
fn angles_may_be_listed_and_slices_stepped() {
    let file = HEAD.to_owned() + &rows("3 0 0 90 225 2 4 0 0 0 1 2 3");
    let table = Table::new(&quiet("curve-import --direction cw", file));
    let x = [0.0, 0.0, -2.0, 4.5_f64.sqrt(), 0.0];
    assert_all_near(&table.numbers("x"), &x, 1e-15);
    assert_eq!(table.numbers("z"), [0.0, 4.0, 4.0, 4.0, 4.0]);
}

#[test]
fn listed_angles_are_put_in_order_and_may_be_a_mirror_image() {
    let file = include_str!("listed-unordered.aop");
    warns(
        "curve-import",
        file,
        "ampscan reads them as counter-clockwise",
    );
    let stream = warns("curve-import --direction cw", file, "are out of order");
    assert_eq!(Table::new(&stream).numbers("x")[..4], [0., -30., 0., 20.]);
    assert_eq!(Table::new(&stream).numbers("y")[..4], [-50., 0., 40., 0.]);
}

/// The values after the comments, with a space between each two.
fn values(file: &str) -> String {
    let (_, rest) = file.split_once("CYLINDRICAL").unwrap();
    rest.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_side_the_landmarks_and_zero_radii_come_out_as_they_went_in() {
    // The heights are written as a list.
    let closed = values(CLOSED_TIP).replace(" 45 4 10 ", " 45 4 0 0 10 20 30 ");
    for filters in ["cat", "cluster --tol 0.01 | cubic-fit", "xform --reverse"] {
        let script = format!("curve-import | {filters} | curve-export --to aop --spokes 8 --tol 9");
        let written = quiet(&script, CLOSED_TIP);
        assert_eq!(values(&written), closed, "{filters}");
        assert!(!written.contains("made up"));
    }

    let file = include_str!("some-zero.aop");
    let written = quiet("curve-import | curve-export --to aop", file);
    let expected = values(file).replace(" 45 3 10 ", " 45 3 0 0 10 20 ");
    assert_eq!(values(&written), expected);
}

#[test]
fn landmarks_move_with_the_shape_and_a_mirror_changes_the_side() {
    // The landmark starts at (0, -35, 20), and the angles run clockwise from -y.
    for (moves, heading) in [
        ("--rotate 45 --translate 0,0,5", "LEFT 1 MPT 1 40 -45 25 "),
        ("--rotate 45 --mirror x", "RIGHT 1 MPT 1 40 45 20 "),
        ("--scale 1,1,-1", "RIGHT 1 MPT 1 40 0 -20 "),
        ("--scale 1,-1,-1", "LEFT 1 MPT 1 40 180 -20 "),
        (
            "--only closed --translate -17.5,17.5",
            "LEFT 1 MPT 1 40 45 20 ",
        ),
    ] {
        let script = format!("curve-import | xform {moves} | curve-export --to aop");
        let written = values(&ok(&script, CLOSED_TIP));
        assert!(written.starts_with(heading), "{moves}: {written}");
    }
    let script = "curve-import | curve-export --to aop --side right";
    warns(
        script,
        CLOSED_TIP,
        "of a left limb, but the file will say right",
    );
}

#[test]
fn a_tip_passes_through_the_filters_and_closes_both_kinds_of_file() {
    let pyramid = include_str!("point-tip.csv");
    let filters = [
        "cluster",
        "smooth --tol 0.01",
        "wf-fit",
        "akima-fit",
        "arc-fit",
        "interp",
    ];
    for filter in filters {
        let stream = Table::new(&ok(filter, pyramid));
        assert_eq!(stream.cells("path")[..2], ["t", "a"], "{filter}");
    }
    let written = quiet("curve-export --to aop", pyramid);
    assert!(values(&written).ends_with(" 0 5 15 0 0 0 0 10 10 10 10 10 10 10 10"));

    let script =
        "curve-export --to stl | curve-import --slice 9 --through 1 | curve-info --sections";
    let areas = Table::new(&ok(script, pyramid)).numbers("area");
    assert_all_near(&areas, &[8.0, 200.0], 1e-5);

    warns(
        "offset --radius 1 --side outside",
        pyramid,
        "tip of a solid",
    );
    fails(
        "wf-fit",
        rows("path,x,y,z a,0,0,0 b,1,0,1"),
        1,
        "only one point",
    );
}

#[test]
fn a_tip_beside_the_axis_is_closed_on_it() {
    let cone = revolved([(0.0, 0.0), (1.0, 0.5), (9.0, 2.0), (9.0, 9.0)], 72);
    let script = "xform --translate 2,0 | curve-export --to aop";
    let written = warns(script, cone, "changes it by about 0.82");
    assert!(values(&written).contains(&format!(" 3 0 0.5 2 9 {}8.7", "0 ".repeat(72))));
}

#[test]
fn a_ripple_is_left_out_of_a_tip_but_not_of_a_shank() {
    let export = "curve-export --to aop";
    let written = warns(export, rippled_tip(0.1), "changes the tip by up to 0.4");
    assert!(values(&written).contains(" 3 0 0 0.4 50 0 "), "{written}");
    fails(
        &format!("{export} --tol 0.3"),
        rippled_tip(0.1),
        1,
        "by up to 0.4",
    );
    fails(export, rippled_tip(10.0), 1, "AOP has one radius for it");
}

#[test]
fn a_limb_goes_out_and_comes_back_unchanged() {
    let written = quiet("curve-import | curve-export --to aop --side right", LIMB);
    assert!(
        written.ends_with(&rows(
            "1 303.2 -0.5 3 4 90 2 0 0 7.5 10 20 30 40 11 21 31 41"
        )),
        "{written}"
    );
    let mirrored = quiet(
        "curve-import | xform --mirror x | curve-export --to aop",
        LIMB,
    );
    assert!(
        mirrored.ends_with(&rows("10 40 30 20 11 41 31 21")),
        "{mirrored}"
    );
    assert_eq!(
        quiet("curve-import | curve-export --to aop --direction ccw", LIMB)
            .replace("RIGHT", "LEFT"),
        mirrored
    );
}

#[test]
fn radii_are_taken_from_the_curve() {
    // Circles of radius 50 about (10, 0), the upper one first and clockwise.
    let circles = rows(
        "path,x,y,z,bulge a,60,0,9,-1 a,-40,0,9,-1 a,60,0,9, b,10,50,1,1 b,10,-50,1,1 b,10,50,1,",
    );
    let written = quiet("curve-export --to aop", &circles);
    let values: Vec<f64> = written
        .lines()
        .skip(7)
        .map(|line| line.parse().unwrap())
        .collect();
    let radius = |spoke: i32| {
        let (sin, cos) = f64::from(270 - 5 * spoke).to_radians().sin_cos();
        10.0 * cos + (2500.0 - 100.0 * sin * sin).sqrt()
    };
    assert_eq!(values[..6], [72.0, 5.0, 2.0, 0.0, 1.0, 9.0]);
    assert_all_near(
        &values[6..],
        &(0..144).map(radius).collect::<Vec<_>>(),
        1e-6,
    );
    assert_eq!(
        summary(&quiet("curve-import", written), "closed"),
        [1.0, 1.0]
    );
    warns(
        "curve-export --to aop --spokes 12",
        &circles,
        "give more --spokes",
    );
    fails(
        "curve-export --to aop --tol 0.01",
        &circles,
        1,
        "give more --spokes",
    );
}

#[test]
fn a_section_that_radii_cannot_describe_is_refused() {
    let prism = |ring: &[(f64, f64)]| sections(&[(0.0, ring.to_vec()), (1.0, ring.to_vec())]);
    let aside = prism(&[(4.0, 1.0), (8.0, 1.0), (8.0, 5.0), (4.0, 5.0)]);
    fails(
        "curve-export --to aop",
        aside,
        1,
        "centre it first with `xform --translate -6.00,-3.00`",
    );
    let hook = prism(&[
        (-2.0, -2.0),
        (9.0, -2.0),
        (9.0, 9.0),
        (7.0, 9.0),
        (7.0, 2.0),
        (-2.0, 2.0),
    ]);
    fails("curve-export --to aop", hook, 1, "more than once");
    fails("curve-export --to aop --spokes 1e9", "", 2, "at most 3600");
}

#[test]
fn a_damaged_file_is_refused_by_line() {
    for (tail, words) in [
        (
            "3 120 1 1 5 5",
            ":11: the file ends before one of the 3 radii",
        ),
        ("3 120 1 1 5 5 5 5", ":13: there are more radii"),
        ("3 120 1 1 5 -5 5", ":11: '-5' is not one of the 3 radii"),
        ("3 90 1 1 5 5 5", ":7: 3 spokes at steps of 90 degrees"),
        (
            "4000000000 5",
            ":6: the file is too short to hold 4000000000 spokes",
        ),
    ] {
        fails("curve-import", HEAD.to_owned() + &rows(tail), 1, words);
    }
    fails("curve-import --from aop", "0,0\n1,1\n", 1, "is not AAOP1");
    fails(
        "curve-import --slice 2",
        LIMB,
        2,
        "--slice is for stl, obj and ply, not aop",
    );
    survives_damage("curve-import --from aop", LIMB, 1);
}

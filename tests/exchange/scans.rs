//! `curve-import` on scans. The stump is a hemisphere of radius 40 under a tube that ends at
//! z = 120, with 24 facets round. The socket has a wall of 4 round the same shape.

use std::f64::consts::PI;

use crate::common::{Table, assert_all_near, assert_near, fails, ok, quiet, run, warns};
use crate::survives_damage;

fn import(options: &str, file: &str) -> String {
    format!("curve-import {options} $DATA/scans/{file}")
}

/// The sections of a limb, which must come with these words.
#[track_caller]
fn limb(options: &str, file: &str, words: &str) -> String {
    let run = run(&import(&format!("--limb {options}"), file), "");
    assert!(
        run.code == 0 && run.stderr.contains(words),
        "{}",
        run.stderr
    );
    run.stdout
}

fn measured(stream: &str, column: &str) -> Vec<f64> {
    Table::new(&quiet("curve-info --sections", stream)).numbers(column)
}

fn girth_of_facets(radius: f64) -> f64 {
    48.0 * radius * (PI / 24.0).sin()
}

/// Every point must be on the stump, to within the depth of its facets, from its tip to its rim.
#[track_caller]
fn assert_is_the_stump(stream: &str) {
    let table = Table::new(stream);
    let [x, y, z] = ["x", "y", "z"].map(|name| table.numbers(name));
    for row in 0..z.len() {
        let under_centre = (40.0 - z[row]).max(0.0);
        assert_near(x[row].hypot(y[row]).hypot(under_centre), 39.7, 0.45);
    }
    assert_all_near(
        &[x[0], y[0], z[0], z[z.len() - 1]],
        &[0., 0., 0., 120.],
        0.05,
    );
    assert!(z[1] > z[0], "the tip is one row");
}

#[test]
fn the_stump_is_the_same_however_it_arrives() {
    for (file, words) in [
        ("dome-stump.stl", "it is upright"),
        ("dome-stump.obj", "it is upright"),
        ("dome-stump.ply", "it is upright"),
        ("trailing-92.stl", "it is upright"),
        ("along-y.stl", "turned by 90° about -1,0,0"),
        ("three-missing-faces.stl", "holes are bridged"),
        ("stray-above.stl", "without 1 stray piece"),
    ] {
        assert_is_the_stump(&limb("", file, words));
    }
    assert_is_the_stump(&limb("--up -y", "along-y.stl", "turned by 90°"));
}

#[test]
fn metres_are_recognised_and_other_units_are_asked_for() {
    let script = |scale: f64, options: &str| {
        format!(
            "awk '$1 == \"v\" {{ $2 *= {scale}; $3 *= {scale}; $4 *= {scale} }} 1' \
             $DATA/scans/dome-stump.obj | curve-import --limb {options}"
        )
    };
    let metres = run(&script(0.001, ""), "");
    assert!(metres.stderr.contains("taken as metres"));
    assert_is_the_stump(&metres.stdout);
    warns(&script(0.1, ""), "", "no size for a limb");
    assert_is_the_stump(&ok(&script(0.1, "--units cm"), ""));
}

#[test]
fn a_socket_gives_the_chosen_surface_up_to_its_brim() {
    for (surface, radius) in [("--surface inner", 40.0), ("--surface outer", 44.0)] {
        let stream = limb(surface, "socket-sloped-brim.stl", "the brim is not level");
        let girths = measured(&stream, "girth");
        assert_near(girths[girths.len() - 1], girth_of_facets(radius), 0.5);
    }
    let script = import("--slice 4 --outermost", "socket-sloped-brim.stl");
    warns(&script, "", "a brim starts below z = 96");
}

#[test]
fn a_scan_is_aligned_to_a_turned_copy() {
    let stream = limb(
        "--align-to $DATA/scans/dome-stump.stl",
        "along-y.stl",
        "0.000 mm RMS",
    );
    assert_is_the_stump(&stream);
}

#[test]
fn plain_slicing_says_what_it_loses_and_can_bridge() {
    warns(
        &import("--slice 4", "dome-stump.stl"),
        "",
        "the tip at z = 0 is cut off",
    );
    let [whole, bridged] = ["dome-stump.stl", "three-missing-faces.stl"]
        .map(|file| measured(&ok(&import("--slice 4 --join 12", file), ""), "girth"));
    assert_all_near(&bridged, &whole, 0.1);
}

#[test]
fn a_flat_shape_is_no_limb() {
    let script =
        "awk '$1 == \"v\" { $2 *= 0.3 } 1' $DATA/scans/dome-stump.obj | curve-import --limb";
    fails(script, "", 1, "this is no limb");
}

#[test]
fn damaged_meshes_are_refused_or_read() {
    let obj = "v 0 0 0\nv 4 0 0\nv 0 4 0\nv 0 0 4\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
    survives_damage("curve-import --from obj --slice 1", obj.as_bytes(), 4);
    let ply = include_bytes!("../data/scans/dome-stump.ply");
    survives_damage("curve-import --from ply --planes 3", ply, 5);
}

//! The options of `xform` that make a drawing ready to cut.

mod common;

use common::{Table, fails, quiet, rows, warns};

/// A circle of radius 2 about 5, 5, a line and a place to drill.
const SHEET: &str = "path,x,y,bulge,layer,color a,7,5,1,Cut,#ff0000 a,3,5,1,Cut,#ff0000 \
                     a,7,5,,Cut,#ff0000 b,4,9,,Cut2,#0000ff b,6,9,,Cut2,#0000ff \
                     c,13,5,,drill,#ff0000";

fn kept(options: &str) -> String {
    let table = Table::new(&quiet(&format!("xform {options}"), rows(SHEET)));
    let mut names = table.cells("path");
    names.dedup();
    names.concat()
}

#[test]
fn the_origin_goes_by_the_curves_and_points_of_all_paths() {
    let last_point = |options: &str| {
        let table = Table::new(&quiet(&format!("xform {options}"), rows(SHEET)));
        ["x", "y"].map(|axis| *table.numbers(axis).last().unwrap())
    };
    // The box runs from 3, 3 to 13, 9.
    assert_eq!(last_point("--origin lower-left"), [10.0, 2.0]);
    assert_eq!(last_point("--origin center"), [5.0, -1.0]);
    assert_eq!(last_point("--origin center --where path=c"), [5.0, -1.0]);
    assert_eq!(last_point("--where path=c --origin center"), [0.0, 0.0]);
}

#[test]
fn paths_are_kept_by_kind_and_by_pattern() {
    assert_eq!(kept("--close --reverse --decimals 2"), "abc");
    assert_eq!(kept("--only closed"), "a");
    assert_eq!(kept("--only open"), "b");
    assert_eq!(kept("--where 'layer=cut*'"), "ab");
    assert_eq!(kept("--where layer=cut --where layer=drill"), "ac");
    assert_eq!(kept("--where 'layer=cut*' --where color=#FF0000"), "a");
}

#[test]
fn a_choice_that_finds_nothing_is_an_error() {
    let sheet = rows(SHEET);
    fails("xform --where layer=x", &sheet, 1, "'Cut', 'Cut2', 'drill'");
    fails("xform --where tool=1", &sheet, 1, "no column 'tool'");
    fails("xform --where layer", &sheet, 2, "COLUMN=PATTERN");
    fails(
        "xform --only open --only closed",
        &sheet,
        1,
        "no path is left",
    );

    let changing = rows("x,y,pen 0,0,a 1,0,a 2,0,b 3,0,b");
    warns("xform --where pen=a", &changing, "--split-by pen");
    let split = quiet("xform --split-by pen --where pen=a", &changing);
    assert_eq!(split, rows("path,x,y,pen a,0,0,a a,1,0,a"));
}

#[test]
fn flattening_gives_the_plan_or_lays_an_upright_outline_down() {
    let ramp = rows("x,y,z 0,0,1 4,0,-3");
    assert_eq!(
        quiet("xform --flatten", &ramp),
        rows("path,x,y 1,0,0 1,4,0")
    );
    let lowered = quiet("xform --flatten --translate 0,0,-2", &ramp);
    assert_eq!(lowered, rows("path,x,y,z 1,0,0,-2 1,4,0,-2"));

    let triangle = rows("path,x,y 1,0,0 1,4,0 1,4,3 1,0,0");
    for upright in ["0,7,0 4,7,0 4,7,3 0,7,0", "7,0,0 7,4,0 7,4,3 7,0,0"] {
        let stream = rows(&format!("x,y,z {upright}"));
        assert_eq!(warns("xform --flatten", stream, "laid down"), triangle);
    }

    let post = rows("path,x,y,z a,0,0,0 a,0,0,5 b,0,0,5 b,1,1,5");
    let plan = warns("xform --flatten", post, "only along z");
    assert_eq!(plan, rows("path,x,y b,0,0 b,1,1"));
}

/// Three ribs along z, 40, 30 and 20 long. The first has a hole, and the second a mark over its edge.
const RIBS: &str = "path,x,y,z a,0,0,0 a,40,0,0 a,0,9,0 a,0,0,0 b,0,0,50 b,30,0,50 b,0,6,50 b,0,0,50 \
                    c,0,0,99 c,20,0,99 c,0,4,99 c,0,0,99 hole,2,2,0 hole,5,2,0 hole,2,4,0 hole,2,2,0 \
                    mark,9,1,50 mark,9,-1,50";

#[test]
fn parts_are_laid_out_in_rows_with_their_holes_and_marks() {
    let sheet = quiet("xform --lay-out 76,2", rows(RIBS));
    assert!(sheet.starts_with("path,x,y\n"));
    for first_row in ["a,2,2", "b,44,3", "c,2,13", "hole,4,4", "mark,53,4"] {
        let name = first_row.split(',').next().unwrap();
        let found = sheet
            .lines()
            .find(|row| row.split(',').next() == Some(name));
        assert_eq!(found, Some(first_row));
    }
}

#[test]
fn what_cannot_be_laid_out_says_so() {
    fails(
        "xform --lay-out 43,2",
        rows(RIBS),
        1,
        "needs a sheet 44 wide",
    );
    fails("xform --lay-out 99,0", rows(RIBS), 2, "a gap above 0");
    fails(
        "xform --lay-out 99,2",
        rows("x,y,z 0,0,0 9,0,9"),
        1,
        "not level",
    );
    // The second leaves the first's box, or only its outline, or touches it as a stacked rib does.
    for second in [
        "b,1,1 b,12,1 b,1,3 b,1,1",
        "b,1,1 b,2,1 b,8,8 b,1,1",
        "b,0,2 b,3,1 b,3,3 b,0,2",
    ] {
        let both = rows(&format!("path,x,y a,0,0 a,9,0 a,0,9 a,0,0 {second}"));
        warns("xform --lay-out 99,2", both, "moved as one part");
    }
}

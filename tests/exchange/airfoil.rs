use crate::common::{Table, fails, quiet, rows, warns};
use crate::{summary, survives_damage};

const SELIG: &str = "NACA 0012\n1.0 0.002\n.7 .04\n.3 .06\n.05 .035\n0. 0.\n.05 -.035\n.3 -.06\n\
                     .7 -.04\n1.0 -.002\n";
const LEDNICER: &str = "NACA 0012\n 5. 5.\n\n0 0\n.05 .035\n.3 .06\n.7 .04\n1 .002\n\n\
                        0 0\n.05 -.035\n.3 -.06\n.7 -.04\n1 -.002\n";
const OUTLINE: &str = "path,x,y,corner 1,1,0.002,1 1,0.7,0.04, 1,0.3,0.06, 1,0.05,0.035, 1,0,0, \
                       1,0.05,-0.035, 1,0.3,-0.06, \
                       1,0.7,-0.04, 1,1,-0.002,1 1,1,0.002,1";

#[test]
fn every_form_of_a_table_gives_one_closed_outline() {
    let forms = [
        SELIG.to_owned(),
        LEDNICER.to_owned(),
        LEDNICER.replace("\n\n", "\n"),
        LEDNICER
            .replace(" 5. 5.\n", "Upper surface")
            .replace("\n\n", "\nLower surface\n"),
        SELIG.replace("NACA 0012\n", ""),
        SELIG.replace("NACA 0012", "63 137 modified\nx/c y/c"),
        SELIG.replace("NACA 0012", "An MSES blade\n-2.0 3.0 -2.5 3.5"),
        SELIG.replace(' ', ",").replace('\n', "\r"),
        SELIG.replace(' ', "\t").replace('.', ","),
        SELIG.replace("0.002", "(0.002)"),
    ];
    for form in forms {
        assert_eq!(quiet("curve-import", &form), rows(OUTLINE), "{form}");
    }
    assert_eq!(
        quiet("curve-import", [b"SCH\x81TTE ", SELIG.as_bytes()].concat()),
        rows(OUTLINE)
    );
}

#[test]
fn a_fit_keeps_the_trailing_edge_whether_blunt_sharp_or_left_out() {
    let corners = |table: &str| {
        Table::new(&quiet("curve-import", table))
            .cells("corner")
            .join(",")
    };
    let sharp = SELIG.replace("0.002", "0").replace("-.002", "0");
    assert_eq!(corners(&sharp), "1,,,,,,,,1");
    assert_eq!(
        corners(&sharp.replace("-.04\n1.0 0", "-.04\n.99 -.0015")),
        "1,,,,,,,,,1"
    );
    // The last span, up the blunt edge, is straight.
    let fitted = Table::new(&quiet(
        "curve-import | wf-fit 2> /dev/null | curve-info",
        SELIG,
    ));
    assert_eq!(
        (fitted.get(8, "length"), fitted.get(8, "energy")),
        (Some(0.004), Some(0.0))
    );
}

#[test]
fn the_oddities_of_real_tables_are_named_by_line() {
    let import = |table: String, words: &str| warns("curve-import", table, words);
    assert_eq!(
        import(
            SELIG.to_owned() + "10000 0.0\n",
            ":11: warning: the point 10000, 0 is far"
        ),
        rows(OUTLINE)
    );
    assert_eq!(
        import(
            SELIG.replace("12\n", "12\n1.0 ......\n"),
            ":2: warning: this row has no y"
        ),
        rows(OUTLINE)
    );
    assert_eq!(
        import(
            SELIG.to_owned() + "\nFor the wing of\nplan 2.\n",
            ":12: warning: the text"
        ),
        rows(OUTLINE)
    );
    import(
        SELIG.replace(".3 .06", ".4 .058\n.3 0\n.2 .057"),
        ":5: warning: this point is a spike",
    );
    import(
        SELIG.replace(".7 -.04", ".7 .045"),
        ":2: warning: after this point the outline crosses itself, at its side from line 9",
    );
    import(
        SELIG.replace("1.0 0.002", "1.0 0.002\n.9995 .001\n.998 .004"),
        ":3: warning: the outline doubles back",
    );
    import(
        SELIG.replace("1.0 -.002", ".9 -.015"),
        ":10: warning: the outline ends here, at x = 0.9",
    );
    assert_eq!(
        summary(
            &import(SELIG.repeat(2), ":12: warning: the file holds 2 foils"),
            "points"
        ),
        [10.0, 10.0]
    );
}

#[test]
fn a_damaged_table_is_refused() {
    fails(
        "curve-import",
        SELIG.replace(".3 .06", ".3 .O6"),
        1,
        ":4: '.3 .O6' is not an x and a y",
    );
    fails(
        "curve-import",
        SELIG.replace("1.0 0.002", "1.0 O.002"),
        1,
        ":2: '1.0 O.002'",
    );
    fails(
        "curve-import",
        SELIG.replace("1.0 -.002", "1.0"),
        1,
        ":10: '1.0' is not",
    );
    fails(
        "curve-import",
        SELIG.replace(".3 .06", "smudge"),
        1,
        ":5: warning: the file holds 2 foils",
    );
    fails(
        "curve-import",
        SELIG.split(".7 -").next().unwrap(),
        1,
        ":8: the outline ends here, at x = 0.3",
    );
    fails(
        "curve-import",
        LEDNICER.replace("1 -.002\n", ""),
        1,
        ":2: these counts are 5 and 5, but the surfaces have 5 and 4",
    );
    fails("curve-import", "Dear all,\n", 1, "no rows of x and y");
    survives_damage("curve-import --from airfoil", SELIG.as_bytes(), 7);
    survives_damage("curve-import --from airfoil", LEDNICER.as_bytes(), 8);
}

#[test]
fn a_filter_never_takes_lednicers_counts_for_a_point() {
    let percent = "5 5\n0 0\n5 3\n30 6\n70 4\n100 0\n0 0\n5 -3\n30 -6\n70 -4\n100 0\n";
    for table in [
        LEDNICER,
        &LEDNICER.replace("\n\n", "\n"),
        &LEDNICER.replacen("\n\n", "\n", 1),
        percent,
    ] {
        fails(
            "wf-fit",
            table,
            1,
            "the counts of a Lednicer airfoil, not a point; read the file with `curve-import`",
        );
    }
    assert_eq!(
        summary(&quiet("xform --columns x,y", percent), "points"),
        [11.0]
    );
    assert_eq!(
        summary(&rows("3,3 0,0 5,0 9,0 0,1 5,1 9,1"), "points"),
        [7.0]
    );
}

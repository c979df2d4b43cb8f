//! Airfoil tables, as closed outlines that start at the trailing edge.
//!
//! Selig's order runs from the trailing edge round the nose and back. Lednicer's has a line of two
//! counts, and then each surface from the nose.

mod checks;
mod edge;
mod order;
mod ring;
mod table;

use super::document::Document;
use super::figure::Figure;
use super::polygon;
use crate::diagnostic::{LineError, Message, Remedy};
use crate::geometry::numeric;
use crate::stream::ReadError;
use edge::Closure;
use ring::Ring;
use table::Row;

/// A figure for each foil in the file.
pub(crate) fn read(document: &mut Document) -> Result<Vec<Figure>, ReadError> {
    let tables = table::read_tables(document)?;
    if let Some(second) = tables.get(1) {
        let count = tables.len();
        let cause = format!("the file holds {count} foils, and the second starts here");
        document.warn(second[0].line, Message::new(cause, Remedy::SelectOneFoil));
    }

    let mut figures = Vec::new();
    for rows in tables {
        figures.push(outline(document, rows)?);
    }
    Ok(figures)
}

fn outline(document: &mut Document, mut rows: Vec<Row>) -> Result<Figure, LineError> {
    let first_line = rows[0].line;

    // Keep only the foil's points, in Selig's order.
    order::remove_lednicer_counts(document, &mut rows)?;
    checks::remove_outliers(document, &mut rows);
    let [nose_x, tail_x] = numeric::range(rows.iter().map(|row| row.point.x));
    let chord = tail_x - nose_x;
    order::put_in_selig_order(&mut rows, nose_x, chord);

    // Have each point once.
    rows.dedup_by_key(|row| row.point);
    let first = rows[0];
    let last = rows[rows.len() - 1];
    let closure = Closure::of([first, last], chord);
    if rows.len() > 1 && closure == Closure::Meeting {
        rows.pop();
    }
    if rows.len() < 3 {
        let text = "this foil has fewer than three points; mend the file";
        return Err(document.error(first_line, text));
    }

    let ring = Ring::new(&rows);
    checks::check_trailing_edge(document, [first, last], tail_x, chord)?;
    checks::warn_of_spikes(document, &ring, chord);
    checks::warn_of_crossing(document, &rows);

    let mut corners = edge::corners(&ring, closure);
    checks::warn_of_fold(document, &ring, &corners);

    // The closed path has one more node than there are rows, as it repeats the first.
    if corners.first() == Some(&0) {
        corners.push(rows.len());
    }
    let path = polygon::ring(rows.iter().map(|row| row.point.extend(0.0)));
    Ok(Figure {
        corners,
        ..Figure::new(path, first_line)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn foil(text: &str) -> Figure {
        let mut document = Document::from_text("foil.dat", text);
        read(&mut document).unwrap().remove(0)
    }

    #[test]
    fn both_orders_give_one_outline() {
        let selig = foil("Diamond\n1 0\n.5 .1\n0 0\n.5 -.1\n1 0\n");
        let lednicer = foil("Diamond\n3. 3.\n\n0 0\n.5 .1\n1 0\n\n0 0\n.5 -.1\n1 0\n");
        assert_eq!(selig.path, lednicer.path);
        assert_eq!(selig.corners, [0, 4]);
    }

    #[test]
    fn a_blunt_trailing_edge_has_a_corner_on_each_surface() {
        let blunt = foil("Blunt\n1 .01\n.5 .1\n0 0\n.5 -.1\n1 -.01\n");
        assert!(blunt.path.is_closed());
        assert_eq!(blunt.corners, [0, 4, 5]);
    }

    #[test]
    fn ends_that_differ_in_the_last_digit_are_one_point() {
        let rounded = foil("Selig\n1 0\n.5 .1\n0 0\n.5 .01\n1.00001 -0.00000\n");
        let exact = foil("Exact\n1 0\n.5 .1\n0 0\n.5 .01\n1 0\n");
        assert_eq!(rounded.path, exact.path);
        assert_eq!(rounded.corners, [0, 4]);
    }

    #[test]
    fn a_blunt_edge_has_two_corners_however_the_table_closes_it() {
        let blunt = "1 .01\n.5 .1\n0 0\n.5 -.1\n1 -.01\n";
        for (before, after, corners) in [
            ("", "1 0\n", &[0, 4, 6][..]),
            ("", "1 .01\n", &[0, 4, 5]),
            ("1 0\n", "1 0\n", &[1, 5]),
        ] {
            assert_eq!(
                foil(&format!("Blunt\n{before}{blunt}{after}")).corners,
                corners
            );
        }
    }

    #[test]
    fn a_flatback_has_corners_though_they_turn_by_little() {
        let rows = "1 .04\n.99 .1\n.97 .15\n.5 .3\n0 0\n.5 -.3\n.97 -.15\n.99 -.1\n1 -.04\n";
        assert_eq!(foil(rows).corners, [0, 8, 9]);
    }
}

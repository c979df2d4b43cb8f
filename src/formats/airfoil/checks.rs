//! The mistakes that published tables have: lost decimal points, missing rows and wrong ordinates.

use super::ring::Ring;
use super::table::Row;
use crate::diagnostic::{LineError, brief};
use crate::formats::document::Document;
use crate::geometry::{DVec2, contact};

/// A point is an outlier if it is this many times the foil's size from the median point.
const OUTLIER_FACTOR: f64 = 5.0;

/// A surface that stops short of the trailing edge by over this share of the chord is an error.
const SHORTFALL_ERROR_SHARE: f64 = 0.25;

/// A surface that stops short of the trailing edge by over this share of the chord gets a warning.
const SHORTFALL_WARNING_SHARE: f64 = 0.02;

/// A spike stands over this share of the chord off the line between its neighbours.
const SPIKE_HEIGHT_SHARE: f64 = 0.002;

/// Each neighbour of a spike turns the other way, by over this share of the spike's own turn. That
/// tells a spike from a sharp nose.
const SPIKE_COUNTER_TURN_SHARE: f64 = 0.2;

/// In radians, which is 120°. Beside the trailing edge, a larger turn doubles back.
const FOLD: f64 = 2.0 * std::f64::consts::FRAC_PI_3;

/// Leaves out points that are several chords from the rest, as when a decimal point is lost.
pub(super) fn remove_outliers(document: &mut Document, rows: &mut Vec<Row>) {
    let x = Spread::of(rows.iter().map(|row| row.point.x).collect());
    let y = Spread::of(rows.iter().map(|row| row.point.y).collect());
    let median = DVec2::new(x.median, y.median);
    let limit = OUTLIER_FACTOR * x.width.max(y.width);

    rows.retain(|row| {
        let is_outlier = limit > 0.0 && row.point.distance(median) > limit;
        if is_outlier {
            let text = format!(
                "the point {}, {} is far from all the others, and is left out; mend it",
                brief(row.point.x),
                brief(row.point.y)
            );
            document.warn(row.line, text);
        }
        !is_outlier
    });
}

/// Measures of some values that a few outliers do not change.
struct Spread {
    median: f64,
    /// The range without the lowest eighth and the highest.
    width: f64,
}

impl Spread {
    fn of(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let count = values.len();
        let eighth = count / 8;
        Self {
            median: values[count / 2],
            width: values[count - 1 - eighth] - values[eighth],
        }
    }
}

/// Checks that the first row and the last are both at the trailing edge.
pub(super) fn check_trailing_edge(
    document: &mut Document,
    [first, last]: [Row; 2],
    tail_x: f64,
    chord: f64,
) -> Result<(), LineError> {
    let shorter = std::cmp::min_by(first, last, |a, b| a.point.x.total_cmp(&b.point.x));
    let cause = format!(
        "the outline ends here, at x = {}, and its trailing edge is at {}",
        brief(shorter.point.x),
        brief(tail_x)
    );

    if shorter.point.x < tail_x - SHORTFALL_ERROR_SHARE * chord {
        let text = format!(
            "{cause}; mend the file if it is cut short, or give points in another order \
             straight to a fit"
        );
        return Err(document.error(shorter.line, text));
    }
    if shorter.point.x < tail_x - SHORTFALL_WARNING_SHARE * chord {
        let text = format!("{cause}; check that no rows are missing");
        document.warn(shorter.line, text);
    }
    Ok(())
}

/// The two rows at each end are passed over, because the trailing edge rightly turns sharply.
pub(super) fn warn_of_spikes(document: &mut Document, ring: &Ring, chord: f64) {
    for at in 2..ring.rows.len() - 2 {
        if !ring.is_sharp_at(at) {
            continue;
        }
        let before = ring.side_before(at);
        let after = ring.side_after(at);
        let height = after.perp_dot(before).abs() / (after + before).length();

        let turn = ring.turn_at(at);
        let neighbours_turn_back = [at - 1, at + 1]
            .into_iter()
            .all(|neighbour| ring.turn_at(neighbour) / turn < -SPIKE_COUNTER_TURN_SHARE);

        if height > SPIKE_HEIGHT_SHARE * chord && neighbours_turn_back {
            let text = format!(
                "this point is a spike, {} off the line between its neighbours; check it",
                brief(height)
            );
            document.warn(ring.rows[at].line, text);
        }
    }
}

/// A wrong ordinate beside a blunt edge makes no spike, but the outline doubles back there.
pub(super) fn warn_of_fold(document: &mut Document, ring: &Ring, corners: &[usize]) {
    for pair in [[0, 1], [ring.rows.len() - 1, ring.rows.len() - 2]] {
        let [at_end, beside] = pair.map(|at| ring.turn_at(at));
        if corners.contains(&pair[0]) && beside.abs() > FOLD && at_end * beside < 0.0 {
            let text = "the outline doubles back at this point; check it";
            document.warn(ring.rows[pair[1]].line, text);
        }
    }
}

pub(super) fn warn_of_crossing(document: &mut Document, rows: &[Row]) {
    let points: Vec<DVec2> = rows.iter().map(|row| row.point).collect();
    if let Some([first, second]) = contact::self_crossing(&points) {
        let text = format!(
            "after this point the outline crosses itself, at its side from line {}; check both",
            rows[second].line
        );
        document.warn(rows[first].line, text);
    }
}

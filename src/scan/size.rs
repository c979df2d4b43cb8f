//! The unit of a limb's mesh, which no format states, from the size that it gives.

use std::ops::RangeInclusive;

use super::report::Report;
use crate::diagnostic::{Message, Remedy, brief};

/// The sizes of limbs in millimetres, from a child's forearm stump to a whole leg.
const PLAUSIBLE: RangeInclusive<f64> = 50.0..=1500.0;
const METRE: f64 = 1000.0;
/// How far sections may be from the scan, in millimetres, unless that is given.
const DEFAULT_TOLERANCE: f64 = 0.2;

/// The millimetres in the mesh's unit. `size` is the longest side of its box, in that unit.
pub(super) fn unit(size: f64, given: Option<f64>, report: &mut Report) -> f64 {
    if given.is_none() && PLAUSIBLE.contains(&(METRE * size)) {
        let text = format!("it measures only {}, so it is taken as metres", brief(size));
        report.notes.push(Message::new(text, Remedy::GiveMeshUnit));
        return METRE;
    }

    let unit = given.unwrap_or(1.0);
    if !PLAUSIBLE.contains(&(unit * size)) {
        let text = format!(
            "it measures {} mm, which is no size for a limb; in centimetres it would be {} mm, \
             and in inches {} mm",
            brief(unit * size),
            brief(10.0 * size),
            brief(25.4 * size)
        );
        report
            .warnings
            .push(Message::new(text, Remedy::GiveMeshUnit));
    }
    unit
}

/// The default tolerance, which is scaled with a mesh whose size is absurd.
pub(super) fn tolerance(size: f64) -> f64 {
    DEFAULT_TOLERANCE * size / size.clamp(*PLAUSIBLE.start(), *PLAUSIBLE.end())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_metres_are_guessed() {
        for (size, given, expected, warnings) in [
            (250.0, None, 1.0, 0),
            (0.25, None, 1000.0, 0),
            (25.0, None, 1.0, 1),
            (25.0, Some(10.0), 10.0, 0),
            (0.25, Some(1.0), 1.0, 1),
        ] {
            let mut report = Report::default();
            assert_eq!(unit(size, given, &mut report), expected);
            assert_eq!(report.warnings.len(), warnings);
        }
    }
}

//! The sections of a tip that radii cannot describe.
//!
//! A real tip is nearly flat, so a ripple of a tenth of a millimetre makes a section wind in and
//! out. If such sections are left out, the surface moves by no more than the height that they took.

use std::ops::Range;

use super::slice::{self, Misfit};
use crate::carve;
use crate::formats::Direction;
use crate::geometry::Bounds;
use crate::stream::sections::Section;

/// A tip is this deep, as a fraction of the greatest width. That is about 7 mm on a leg.
const TIP_DEPTH: f64 = 0.05;

/// The diagonal of a section's box.
pub(super) fn width(section: &Section) -> f64 {
    Bounds::in_plan(section.points.iter().copied()).diagonal()
}

/// Each run of sections near a closed end that a spoke meets twice. None includes an end.
pub(super) fn runs(sections: &[Section], spokes: usize, direction: Direction) -> Vec<Range<usize>> {
    let last = sections.len() - 1;
    let greatest_width = sections.iter().map(width).fold(0.0, f64::max);
    let mut tips = vec![&sections[0], &sections[last]];
    tips.retain(|end| carve::is_closed_end(width(end), greatest_width));

    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, section) in sections.iter().enumerate().take(last).skip(1) {
        let is_near = |tip: &&Section| (section.z - tip.z).abs() <= TIP_DEPTH * greatest_width;
        if !tips.iter().any(is_near) {
            continue;
        }
        let points = slice::points_on_spokes(&section.record.path, spokes, direction);
        if !matches!(points, Err(Misfit::MetTwice(_))) {
            continue;
        }
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

//! A panel as a window on a program: spans in, and the chords that show in it out.

use crate::geometry::{Curve, DVec2, DVec3, Path, Span};
use crate::plot::curves;
use crate::plot::panel::Panel;

pub(super) struct Window<'a> {
    pub(super) panel: &'a Panel,
    /// Its corners on the page.
    min: DVec2,
    max: DVec2,
}

impl<'a> Window<'a> {
    /// The panel, and `margin` pixels round it.
    pub(super) fn new(panel: &'a Panel, margin: f64) -> Self {
        let [min, max] = panel.corners();
        Self {
            panel,
            min: min - margin,
            max: max + margin,
        }
    }

    pub(super) fn contains(&self, place: DVec2) -> bool {
        place.clamp(self.min, self.max) == place
    }

    /// Gives `take` the ends of each chord of a path, in space and cut off at the window's edge.
    pub(super) fn for_each_chord(&self, path: &Path, mut take: impl FnMut([DVec3; 2])) {
        for (span, nodes) in path.spans().zip(path.nodes.windows(2)) {
            let mut from = nodes[0].point;
            if !self.contains(self.panel.to_page(from)) && !self.may_show(&span) {
                continue;
            }
            for to in curves::chord_ends_in_space(&span, self.panel) {
                if let Some(chord) = self.clip([from, to]) {
                    take(chord);
                }
                from = to;
            }
        }
    }

    fn may_show(&self, span: &Span) -> bool {
        let start = self.panel.to_page(span.point(0.0));
        let size = span.bounds().diagonal() * self.panel.pixels_per_unit();
        start.distance(start.clamp(self.min, self.max)) <= size
    }

    fn clip(&self, mut chord: [DVec3; 2]) -> Option<[DVec3; 2]> {
        if chord
            .iter()
            .all(|&end| self.contains(self.panel.to_page(end)))
        {
            return Some(chord);
        }
        for axis in 0..2 {
            chord = part_above(chord, |end| self.panel.to_page(end)[axis] - self.min[axis])?;
            chord = part_above(chord, |end| self.max[axis] - self.panel.to_page(end)[axis])?;
        }
        Some(chord)
    }
}

/// The part of a chord on which a linear function is 0 or more.
pub(super) fn part_above(
    [from, to]: [DVec3; 2],
    function: impl Fn(DVec3) -> f64,
) -> Option<[DVec3; 2]> {
    let at_start = function(from);
    let at_end = function(to);
    let crossing = || from.lerp(to, at_start / (at_start - at_end));
    match (at_start >= 0.0, at_end >= 0.0) {
        (true, true) => Some([from, to]),
        (true, false) => Some([from, crossing()]),
        (false, true) => Some([crossing(), to]),
        (false, false) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Bounds;
    use crate::plot::View;

    #[test]
    fn a_long_line_is_cut_off_at_both_edges_at_any_depth() {
        let panel = Panel::true_to_shape(Bounds::at(9.0 * DVec3::Z).grown(1.0), View::Xy, 0.0);
        let line = Path::lines_through(&[[-700.0, 0.0], [300.0, 0.0], [300.0, 5.0]]);
        let mut chords = Vec::new();
        Window::new(&panel, 0.0).for_each_chord(&line, |chord| chords.push(chord));
        assert_eq!(chords.len(), 1);
        assert!((chords[0][0].x - panel.bounds.min.x).abs() < 1e-9);
        assert!((chords[0][1].x - panel.bounds.max.x).abs() < 1e-9);
    }
}

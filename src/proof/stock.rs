//! What has been cut from the stock, and whether a rapid move keeps to that.
//!
//! The tool is a flat-ended cylinder. A rapid is clear if all that it sweeps in plan has been swept
//! by cuts that were as deep.
//!
//! Every cut is kept, in about 100 bytes. They are indexed only when a rapid needs it, in static
//! trees that are merged as they grow (Bentley and Saxe, 1980).

use super::cover::{Edges, GRAZE, Passage, Sweep, cover};
use super::stroke::Stroke;
use super::track::Track;
use crate::geometry::{Bounds, BoxIndex};

/// Heights that differ by less than this, in millimetres, are one. It passes the rounding of a
/// program in inches, and not the shallowest engraving.
pub(super) const Z_SLACK: f64 = 0.005;
/// The largest radius, in millimetres, that a tool is credited with if none is given: that of a
/// half-inch cutter. A rapid that is clear with one radius is clear with any larger.
const ASSUMED_RADIUS: f64 = 6.35;
/// So many of the latest cuts may be outside the index.
const MOST_UNINDEXED: usize = 32;

/// The tool that makes a move.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cutter {
    /// Its position among the program's tools.
    pub(super) index: usize,
    pub(super) radius: Option<f64>,
}

pub(super) struct Stock {
    top: f64,
    /// Without them, the stock is everywhere.
    edges: Option<Edges>,
    cuts: Vec<(Stroke, usize)>,
    /// The radius of each tool that has cut, by its index.
    radii: Vec<Option<f64>>,
    /// Each holds the cuts from a position to that of the next, or to `indexed`.
    indexes: Vec<(usize, BoxIndex)>,
    indexed: usize,
}

impl Stock {
    pub(super) fn new(top: f64, edges: Option<Edges>) -> Self {
        Self {
            top,
            edges,
            cuts: Vec::new(),
            radii: Vec::new(),
            indexes: Vec::new(),
            indexed: 0,
        }
    }

    pub(super) fn cut(&mut self, stroke: &Stroke, cutter: Cutter) {
        if stroke.lowest().z >= self.top {
            return;
        }
        if self.radii.len() <= cutter.index {
            self.radii.resize(cutter.index + 1, None);
        }
        self.radii[cutter.index] = cutter.radius;
        self.cuts.push((*stroke, cutter.index));
    }

    /// Whether a straight rapid can pass. The tool is known to fit where it starts.
    pub(super) fn passage(&mut self, rapid: &Stroke, cutter: Cutter) -> Passage {
        let is_retract = rapid.track.length() <= Z_SLACK && rapid.z[1] >= rapid.z[0];
        match rapid.below(self.top - Z_SLACK) {
            Some(sunk) if !is_retract => self.passage_below_top(&sunk, cutter),
            _ => Passage::Clear,
        }
    }

    /// A sloping rapid is tried at its lowest, and then in halves.
    fn passage_below_top(&mut self, rapid: &Stroke, cutter: Cutter) -> Passage {
        let passage = self.level_passage(&rapid.track, rapid.lowest().z, cutter);
        let slopes = rapid.track.length() > 0.0 && (rapid.z[1] - rapid.z[0]).abs() > Z_SLACK;
        if !slopes || !matches!(passage, Passage::Blocked(_)) {
            return passage;
        }
        let mut whole = Passage::Clear;
        for half in [[0.0, 0.5], [0.5, 1.0]] {
            match self.passage_below_top(&rapid.part(half), cutter) {
                Passage::Clear => {}
                Passage::ClearIfWideEnough => whole = Passage::ClearIfWideEnough,
                other => return other,
            }
        }
        whole
    }

    fn level_passage(&mut self, track: &Track, z: f64, cutter: Cutter) -> Passage {
        let radius = cutter.radius.unwrap_or(ASSUMED_RADIUS);
        let rapid = Sweep {
            track: *track,
            radius: (1.0 - GRAZE) * radius,
        };

        // Most rapids go back to where the tool has just been.
        let latest = self.cuts.len().saturating_sub(MOST_UNINDEXED)..self.cuts.len();
        let mut swept = latest.rev().filter_map(|cut| self.swept(cut, z, cutter));
        if swept.any(|sweep| sweep.holds(&rapid)) {
            return Passage::Clear;
        }

        let widest = self.radii.iter().flatten().fold(radius, |a, &b| a.max(b));
        let bounds = Bounds::in_plan([track.start, track.end]);
        let near = self.cuts_within(bounds.grown(radius + widest + ASSUMED_RADIUS));
        let sweeps = near.iter().filter_map(|&cut| self.swept(cut, z, cutter));
        let sweeps: Vec<Sweep> = sweeps.collect();
        if sweeps.iter().any(|sweep| sweep.holds(&rapid)) {
            return Passage::Clear;
        }
        let passage = cover(self.edges, rapid, z, &sweeps);
        if passage == Passage::Clear && cutter.radius.is_some() {
            return passage;
        }
        if passage == Passage::Clear {
            return self.doubt(rapid, z, &sweeps);
        }

        // Another tool may have been much larger than this one, if either is unknown.
        let sweeps = near.iter().filter_map(|&cut| self.widest(cut, z, cutter));
        match cover(self.edges, rapid, z, &sweeps.collect::<Vec<Sweep>>()) {
            Passage::Clear => Passage::ClearIfWideEnough,
            other => other,
        }
    }

    /// A rapid that is clear with the assumed radius is clear with any, if it keeps to the cuts'
    /// own tracks.
    fn doubt(&self, rapid: Sweep, z: f64, sweeps: &[Sweep]) -> Passage {
        let slack = GRAZE * ASSUMED_RADIUS;
        let narrowed = |sweep: &Sweep, radius| Sweep { radius, ..*sweep };
        let tracks: Vec<Sweep> = sweeps.iter().map(|cut| narrowed(cut, slack)).collect();
        match cover(self.edges, narrowed(&rapid, 0.5 * slack), z, &tracks) {
            Passage::Clear => Passage::Clear,
            _ => Passage::ClearIfWideEnough,
        }
    }

    /// What a cut has cleared down to `z`. If either radius is unknown, the two tools are alike.
    fn swept(&self, cut: usize, z: f64, cutter: Cutter) -> Option<Sweep> {
        let (stroke, tool) = &self.cuts[cut];
        let radius = match cutter.radius {
            Some(own) => self.radii[*tool].unwrap_or(own),
            None => ASSUMED_RADIUS,
        };
        let track = stroke.below(z + Z_SLACK)?.track;
        Some(Sweep { track, radius })
    }

    /// The most that a cut can have cleared, as [`Self::swept`] measures it.
    fn widest(&self, cut: usize, z: f64, cutter: Cutter) -> Option<Sweep> {
        let mut sweep = self.swept(cut, z, cutter)?;
        let tool = self.cuts[cut].1;
        match (cutter.radius, self.radii[tool]) {
            _ if tool == cutter.index => {}
            (None, radius) => sweep.radius += radius.unwrap_or(ASSUMED_RADIUS),
            (Some(own), None) => sweep.radius = own.max(ASSUMED_RADIUS),
            (Some(_), Some(_)) => {}
        }
        Some(sweep)
    }

    /// The cuts whose boxes may overlap `bounds`.
    fn cuts_within(&mut self, bounds: Bounds) -> Vec<usize> {
        if self.cuts.len() - self.indexed > MOST_UNINDEXED {
            self.index_the_rest();
        }
        let mut found: Vec<usize> = (self.indexed..self.cuts.len()).collect();
        for (first, index) in self.indexes.iter().rev() {
            found.extend(index.overlapping(bounds).iter().map(|item| first + item));
        }
        found
    }

    fn index_the_rest(&mut self) {
        let mut first = self.indexed;
        while let Some(&(earlier, _)) = self.indexes.last()
            && first - earlier <= self.cuts.len() - first
        {
            first = earlier;
            self.indexes.pop();
        }
        let boxes = self.cuts[first..].iter().map(|(Stroke { track, .. }, _)| {
            Bounds::in_plan([track.start, track.end]).grown(track.sagitta())
        });
        self.indexes.push((first, BoxIndex::new(boxes)));
        self.indexed = self.cuts.len();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::DVec2;

    fn stroke(from: [f64; 3], to: [f64; 3]) -> Stroke {
        Stroke::straight(from.into(), to.into())
    }

    /// Rows along x, from 0 to 50, that are 4 apart and 2 deep.
    fn pocket(radius: Option<f64>) -> (Stock, Cutter) {
        let cutter = Cutter { index: 0, radius };
        let mut stock = Stock::new(0.0, None);
        for row in 0..100 {
            let y = 4.0 * f64::from(row);
            stock.cut(&stroke([0.0, y, -2.0], [50.0, y, -2.0]), cutter);
        }
        (stock, cutter)
    }

    fn plunge(radius: Option<f64>, [x, y, z]: [f64; 3]) -> Passage {
        let (mut stock, cutter) = pocket(radius);
        stock.passage(&stroke([x, y, 5.0], [x, y, z]), cutter)
    }

    fn is_blocked(passage: Passage) -> bool {
        matches!(passage, Passage::Blocked(_))
    }

    #[test]
    fn a_plunge_between_rows_is_clear_if_they_overlap() {
        let between = [25.0, 10.0, -2.0];
        assert_eq!(plunge(Some(2.01), between), Passage::Clear);
        assert!(is_blocked(plunge(Some(1.9), between)));
        assert_eq!(plunge(None, between), Passage::ClearIfWideEnough);
    }

    #[test]
    fn no_radius_clears_a_plunge_below_the_floor_or_past_the_wall() {
        for radius in [None, Some(3.0)] {
            assert_eq!(plunge(radius, [25.0, 8.0, -2.0]), Passage::Clear);
            assert!(is_blocked(plunge(radius, [25.0, 8.0, -2.01])));
            assert!(is_blocked(plunge(radius, [25.0, -0.2, -1.0])));
        }
    }

    #[test]
    fn a_slope_is_clear_if_it_is_out_before_the_wall() {
        let (mut stock, cutter) = pocket(Some(3.0));
        let steep = stroke([40.0, 8.0, -2.0], [60.0, 8.0, 2.0]);
        assert_eq!(stock.passage(&steep, cutter), Passage::Clear);
        let shallow = stroke([40.0, 8.0, -2.0], [60.0, 8.0, 1.8]);
        assert!(is_blocked(stock.passage(&shallow, cutter)));
    }

    #[test]
    fn beside_the_stock_the_whole_tool_must_be_clear_of_its_edge() {
        let (_, cutter) = pocket(Some(3.0));
        let mut stock = Stock::new(0.0, Some([DVec2::ZERO, DVec2::splat(50.0)]));
        let at = |x| stroke([x, 9.0, 5.0], [x, 9.0, -5.0]);
        assert_eq!(stock.passage(&at(-3.0), cutter), Passage::Clear);
        assert!(is_blocked(stock.passage(&at(-2.8), cutter)));
    }
}

//! The knots that are to be thinned, and the fit through some of them.

use std::ops::Range;

use super::target_fit::{ClusterFit, Jumps};
use crate::fit::{Knots, overshoot};
use crate::geometry::{Cycle, Path};

/// How much of the path a list of kept knots covers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Extent {
    WholePath,
    /// Some kept knots in a row, perhaps across the seam. They are fitted with free ends.
    Piece,
}

/// Some of the knots, and the curve through them.
pub(super) struct SubsetFit {
    knots: Knots,
    pub(super) curve: Path,
    /// The nodes of the path at which curvature jumps, in order.
    pub(super) jumps: Vec<usize>,
}

/// What every stage of the thinning is given.
pub(super) struct Problem<'a> {
    pub(super) knots: &'a Knots,
    pub(super) fit: ClusterFit,
    /// For each knot, whether it must stay.
    pub(super) is_fixed: Vec<bool>,
    /// For each knot, whether it is a corner. The fits on its two sides are then independent.
    pub(super) is_corner: Vec<bool>,
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        knots: &'a Knots,
        fit: ClusterFit,
        must_stay: impl Fn(usize) -> bool,
    ) -> Self {
        let last = knots.span_count();
        let mut is_fixed: Vec<bool> = (0..=last)
            .map(|knot| knot == 0 || knot == last || must_stay(knot))
            .collect();
        let mut is_corner = vec![false; last + 1];
        for corner in knots.corners() {
            is_corner[corner] = true;
            is_fixed[corner] = true;
        }
        Self {
            knots,
            fit,
            is_fixed,
            is_corner,
        }
    }

    pub(super) fn fixed_knots(&self) -> Vec<usize> {
        (0..self.is_fixed.len())
            .filter(|&knot| self.is_fixed[knot])
            .collect()
    }

    /// The first knot of a span that starts at `knot`. At the seam, that is knot 0.
    pub(super) fn as_start(&self, knot: usize) -> usize {
        Cycle::new(self.knots.span_count()).wrap(knot)
    }

    /// The spans of the source that a span from one kept knot to the next replaces. The seam may
    /// be given by either of its two numbers.
    pub(super) fn source_spans(&self, from: usize, to: usize) -> Range<usize> {
        let last_span = Cycle::new(self.knots.span_count()).previous(to);
        self.as_start(from)..last_span + 1
    }

    /// The fit through the `kept` knots, if they have one.
    pub(super) fn fit_subset(
        &self,
        kept: &[usize],
        extent: Extent,
        jumps: Jumps,
    ) -> Option<SubsetFit> {
        let knots = self.knots.subset(kept, extent == Extent::WholePath)?;
        let mut curve = knots.polyline();
        let jumps = match jumps {
            Jumps::Allowed => self.fit.shape(&knots, &mut curve).ok()?,
            Jumps::Forbidden => self
                .fit
                .shape_without_jumps(&knots, &mut curve)
                .then(Vec::new)?,
        };
        Some(SubsetFit {
            knots,
            curve,
            jumps,
        })
    }

    /// The spans that have lost knots, and that the fit's command would warn of as overshoots. They
    /// are within the tolerance, so the warning would be a false alarm.
    pub(super) fn false_overshoots(&self, kept: &[usize], fitted: &SubsetFit) -> Vec<usize> {
        if !self.fit.has_warnings() {
            return Vec::new();
        }
        let cycle = Cycle::new(self.knots.span_count());
        overshoot::find(&fitted.knots, &fitted.curve)
            .into_iter()
            .map(|(span, _)| span)
            .filter(|&span| cycle.next(kept[span]) != cycle.wrap(kept[span + 1]))
            .collect()
    }
}

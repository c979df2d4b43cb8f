//! The list of knots, and what a fit asks of it.

use super::space::Space;
use super::stretch::Stretch;
use crate::diagnostic::NodeError;
use crate::fit::Direction;
use crate::geometry::{Cycle, DVec2, DVec3, Node, Path, Topology, Traced};
use crate::parallel;

/// A turn whose cosine is within this of a limit's cosine counts as reaching that limit.
const COSINE_MARGIN: f64 = 1e-6;

/// A knot where the curves on the two sides do not depend on each other: an end, a corner or a
/// fixed direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Break {
    pub(crate) knot: usize,
    /// Whether the curve may kink here. The ends of an open path count as corners.
    pub(super) is_corner: bool,
    pub(crate) arrive: Option<Direction>,
    pub(crate) leave: Option<Direction>,
}

impl Break {
    /// A corner with no direction fixed on either side.
    pub(super) fn free(knot: usize) -> Self {
        Self {
            knot,
            is_corner: true,
            arrive: None,
            leave: None,
        }
    }
}

/// The points that a fit goes through, and where it breaks.
#[derive(Clone, Debug)]
pub(crate) struct Knots {
    /// No two neighbours are the same to the fit. A closed path ends with its first point.
    pub(crate) points: Vec<DVec3>,
    /// The node of the source that each point is.
    pub(crate) nodes: Vec<usize>,
    /// In order. An open path has one at each end. The seam of a closed path is knot 0.
    pub(crate) breaks: Vec<Break>,
    pub(crate) closed: bool,
    pub(crate) space: Space,
    /// The first knot that is no corner, though the points turn right back there.
    pub(super) cusp: Option<usize>,
}

impl Knots {
    /// Knots in space, with a free end on both sides of each of `corners`. Nothing is checked: the
    /// caller must have dropped repeated points, and listed the ends of an open path as corners.
    pub(crate) fn with_corners(
        points: Vec<DVec3>,
        nodes: Vec<usize>,
        corners: &[usize],
        topology: Topology,
    ) -> Self {
        Self {
            points,
            nodes,
            breaks: corners.iter().map(|&knot| Break::free(knot)).collect(),
            closed: topology == Topology::Closed,
            space: Space::Full,
            cusp: None,
        }
    }

    pub(crate) fn span_count(&self) -> usize {
        self.points.len().saturating_sub(1)
    }

    /// The number of knots, with the seam counted once.
    pub(super) fn distinct_count(&self) -> usize {
        if self.closed {
            self.span_count()
        } else {
            self.span_count() + 1
        }
    }

    /// Whether two spans meet at a knot, as they do everywhere but at the ends of an open path.
    pub(crate) fn is_inner(&self, knot: usize) -> bool {
        self.closed || (0 < knot && knot < self.span_count())
    }

    /// The indices of the spans, as if the path were closed.
    pub(super) fn span_cycle(&self) -> Cycle {
        Cycle::new(self.span_count())
    }

    /// The one or two spans that meet at a knot.
    pub(crate) fn spans_at(&self, knot: usize) -> impl Iterator<Item = usize> {
        let topology = Topology::closed_if(self.closed);
        let before = topology.step(self.span_count(), knot, -1);
        let after = topology.step(self.span_count(), knot, 0);
        before.into_iter().chain(after)
    }

    /// A span's chord in the fit's space. Indices wrap round.
    pub(crate) fn chord(&self, span: usize) -> DVec3 {
        let span = self.span_cycle().wrap(span);
        self.space
            .project(self.points[span + 1] - self.points[span])
    }

    /// The chord that ends at an inner knot.
    #[inline]
    pub(super) fn chord_before(&self, knot: usize) -> DVec3 {
        self.chord(self.span_cycle().previous(knot))
    }

    /// A span's chord in x and y. Indices wrap round.
    pub(crate) fn chord_in_plan(&self, span: usize) -> DVec2 {
        self.chord(span).truncate()
    }

    /// The knots at which the curve may kink, the ends of an open path aside.
    pub(crate) fn corners(&self) -> impl Iterator<Item = usize> {
        self.breaks
            .iter()
            .filter(|at| at.is_corner && self.is_inner(at.knot))
            .map(|at| at.knot)
    }

    /// Whether the chords at a knot turn by `degrees`, or very nearly, or more.
    pub(crate) fn turns_beyond(&self, knot: usize, degrees: f64) -> bool {
        if !self.is_inner(knot) {
            return false;
        }
        let before = self.chord_before(knot).normalize_or_zero();
        let after = self.chord(knot).normalize_or_zero();
        before.dot(after) < degrees.to_radians().cos() + COSINE_MARGIN
    }

    /// Fails if the curve would have to turn right back where it is to be smooth.
    pub(crate) fn check_no_cusp(&self) -> Result<(), NodeError> {
        match self.cusp {
            Some(knot) => Err(self.cannot_be_smooth(knot)),
            None => Ok(()),
        }
    }

    pub(super) fn cannot_be_smooth(&self, knot: usize) -> NodeError {
        NodeError::new(
            self.nodes[knot],
            "the curve cannot be smooth here, as it turns right back or is given two directions; \
             put 1 in the corner column",
        )
    }

    /// The stretches, in order from the first break.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = Stretch> {
        let count = if self.breaks.is_empty() {
            1
        } else if self.closed {
            self.breaks.len()
        } else {
            self.breaks.len() - 1
        };
        (0..count).map(|index| self.stretch(index))
    }

    /// The stretch that starts at `breaks[index]`, or the whole ring if there are no breaks.
    fn stretch(&self, index: usize) -> Stretch {
        let path_span_count = self.span_count();
        if self.breaks.is_empty() {
            return Stretch {
                first_span: 0,
                count: path_span_count,
                path_span_count,
                ends: None,
            };
        }

        let from = self.breaks[index];
        let to = self.breaks[Cycle::new(self.breaks.len()).next(index)];
        let crosses_seam = index + 1 == self.breaks.len();
        let count = if crosses_seam {
            to.knot + path_span_count - from.knot
        } else {
            to.knot - from.knot
        };
        Stretch {
            first_span: from.knot,
            count,
            path_span_count,
            ends: Some([from.leave, to.arrive]),
        }
    }

    /// The knots joined by lines, for a fit to give them their shapes.
    pub(crate) fn polyline(&self) -> Path {
        Path {
            nodes: parallel::collect(self.points.len(), |knot| Node::plain(self.points[knot])),
        }
    }

    /// The same as [`Self::polyline`], in the memory of an old path.
    pub(crate) fn polyline_in(&self, mut path: Path) -> Path {
        path.nodes
            .resize(self.points.len(), Node::plain(DVec3::ZERO));
        parallel::update(&mut path.nodes, |knot, node| {
            *node = Node::plain(self.points[knot])
        });
        path
    }

    /// A curve that has a node for each knot, tied to the nodes of the source.
    pub(crate) fn traced(self, path: Path) -> Traced {
        Traced {
            path,
            stations: self.nodes.into_iter().map(|node| node as f64).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans_of_each_stretch(corners: &[usize], topology: Topology) -> Vec<Vec<usize>> {
        let knots = Knots::with_corners(vec![DVec3::ZERO; 5], Vec::new(), corners, topology);
        let stretches = knots.stretches();
        stretches.map(|stretch| stretch.spans().collect()).collect()
    }

    #[test]
    fn stretches_run_from_break_to_break() {
        let stretches = spans_of_each_stretch(&[0, 1, 4], Topology::Open);
        assert_eq!(stretches, [vec![0], vec![1, 2, 3]]);
    }

    #[test]
    fn the_last_stretch_of_a_closed_path_crosses_the_seam() {
        let stretches = spans_of_each_stretch(&[1, 3], Topology::Closed);
        assert_eq!(stretches, [[1, 2], [3, 0]]);
        assert_eq!(
            spans_of_each_stretch(&[2], Topology::Closed),
            [[2, 3, 0, 1]]
        );
        assert_eq!(spans_of_each_stretch(&[], Topology::Closed), [[0, 1, 2, 3]]);
    }
}

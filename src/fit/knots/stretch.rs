//! A part of a path that is fitted on its own.

use crate::fit::Direction;
use crate::geometry::{Cycle, Node, Path, Shape, Topology};
use crate::parallel;

/// The spans from one break to the next, or all those of a closed path that has no break.
///
/// It may cross the seam, so its own spans are counted in *steps* from its start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub(super) first_span: usize,
    /// The number of its spans.
    pub(crate) count: usize,
    /// The number of spans in the whole path.
    pub(super) path_span_count: usize,
    /// The directions, if any, that are fixed at its start and its finish. `None` for a ring.
    pub(crate) ends: Option<[Option<Direction>; 2]>,
}

impl Stretch {
    /// The span of the path that is some steps from the start.
    pub(crate) fn span(&self, step: usize) -> usize {
        Cycle::new(self.path_span_count).wrap(self.first_span + step)
    }

    pub(crate) fn first_span(&self) -> usize {
        self.span(0)
    }

    pub(crate) fn last_span(&self) -> usize {
        self.span(self.count - 1)
    }

    pub(crate) fn spans(self) -> impl Iterator<Item = usize> + Clone {
        (0..self.count).map(move |step| self.span(step))
    }

    pub(crate) fn topology(&self) -> Topology {
        Topology::closed_if(self.ends.is_none())
    }

    /// Whether it is one span with nothing to bend it.
    pub(crate) fn is_line(&self) -> bool {
        self.count == 1 && matches!(self.ends, Some([None, None]))
    }

    /// Gives each of its spans in `curve` the shape that `shape` returns for that span's step.
    pub(crate) fn set_shapes(&self, curve: &mut Path, shape: impl Fn(usize) -> Shape + Sync) {
        self.update_nodes(curve, |first, nodes| {
            for (step, node) in (first..).zip(nodes) {
                node.shape = shape(step);
            }
        });
    }

    /// Calls `work` on the nodes of `curve` that start its spans, a chunk at a time, with the step
    /// of the chunk's first.
    pub(crate) fn update_nodes(&self, curve: &mut Path, work: impl Fn(usize, &mut [Node]) + Sync) {
        let steps_to_seam = self.count.min(self.path_span_count - self.first_span);

        let before_seam = &mut curve.nodes[self.first_span..][..steps_to_seam];
        parallel::update_chunks(before_seam, &work);

        let after_seam = &mut curve.nodes[..self.count - steps_to_seam];
        parallel::update_chunks(after_seam, |span, nodes| work(steps_to_seam + span, nodes));
    }
}

//! Making the knots of a path, by dropping its repeated points and then finding its breaks.

use super::breaks::{self, KnotHint};
use super::list::Knots;
use super::space::Space;
use crate::diagnostic::NodeError;
use crate::fit::Hint;
use crate::geometry::Path;
use crate::parallel;

/// Two heights are the same if they differ by less than this share of the largest coordinate.
const SAME_HEIGHT: f64 = 1e-9;

impl Knots {
    /// The knots of `path`. `hint` gives each node's hint.
    ///
    /// A point that turns by more than `corner` degrees is a corner, unless its hint says no.
    pub(crate) fn new(
        path: &Path,
        space: Space,
        corner: f64,
        hint: impl Fn(usize) -> Result<Hint, NodeError> + Sync,
    ) -> Result<Self, NodeError> {
        let special = SpecialNodes::find(path, space, hint)?;

        let mut nodes = parallel::collect(path.nodes.len(), |node| node);
        if !special.repeats.is_empty() {
            let mut repeats = special.repeats.iter().peekable();
            nodes.retain(|node| repeats.next_if_eq(&node).is_none());
        }

        let mut knots = Self {
            points: parallel::collect(nodes.len(), |knot| path.nodes[nodes[knot]].point),
            nodes,
            breaks: Vec::new(),
            closed: path.is_closed(),
            space,
            cusp: None,
        };
        check_enough_points(&knots)?;

        // The last node may have been dropped in favour of one that is only nearly the same.
        if knots.closed {
            let last = knots.span_count();
            knots.points[last] = knots.points[0];
        }

        breaks::find(&mut knots, &special.hints, corner.to_radians())?;
        Ok(knots)
    }

    /// The knots of some points in plan that have no hints.
    #[cfg(test)]
    pub(in crate::fit) fn through(points: &[[f64; 2]]) -> Self {
        use crate::geometry::{DVec3, Node};

        let points = points.iter().map(|&[x, y]| DVec3::new(x, y, 0.0));
        let nodes = points.map(Node::plain).collect();
        let corner = breaks::DEFAULT_CORNER;
        Self::new(
            &Path { nodes },
            Space::Plan,
            corner,
            |_| Ok(Hint::default()),
        )
        .unwrap()
    }
}

/// The few nodes that repeat the one before or have a hint. Both lists are in order.
#[derive(Default)]
struct SpecialNodes {
    repeats: Vec<usize>,
    hints: Vec<KnotHint>,
}

impl SpecialNodes {
    fn find(
        path: &Path,
        space: Space,
        hint: impl Fn(usize) -> Result<Hint, NodeError> + Sync,
    ) -> Result<Self, NodeError> {
        // Rule out the plain nodes in parallel. A node whose hint is in error is kept, so that
        // the loop below reports the first error in the path.
        let nodes = parallel::filter_map(path.nodes.len(), |node| {
            let is_plain =
                !space.repeats(path, node) && hint(node).is_ok_and(|hint| hint.is_empty());
            if is_plain { None } else { Some(node) }
        });

        let mut special = Self::default();
        for node in nodes {
            if space.repeats(path, node) {
                check_same_height(path, space, node)?;
                special.repeats.push(node);
            }
            let knot = node - special.repeats.len();
            special.add_hint(knot, hint(node)?);
        }
        Ok(special)
    }

    /// Records a hint. All the rows of a repeated point add to the hint of one knot.
    fn add_hint(&mut self, knot: usize, hint: Hint) {
        if let Some(last) = self.hints.last_mut()
            && last.knot == knot
        {
            last.hint = last.hint.merged(hint);
        } else if !hint.is_empty() {
            self.hints.push(KnotHint { knot, hint });
        }
    }
}

/// Fails if a node that repeats the one before in x and y differs in z. Dropping it would lose a
/// vertical move.
fn check_same_height(path: &Path, space: Space, node: usize) -> Result<(), NodeError> {
    let point = path.nodes[node].point;
    let rise = point.z - path.nodes[node - 1].point.z;
    if space != Space::Full && rise.abs() > SAME_HEIGHT * point.abs().max_element() {
        return Err(NodeError::new(
            node,
            "this point is straight above or below the one before, and the fit works in x and y; \
             drop one of them, or start a new path here",
        ));
    }
    Ok(())
}

fn check_enough_points(knots: &Knots) -> Result<(), NodeError> {
    if knots.closed && knots.span_count() < 3 {
        let message = "a closed curve needs at least three different points; add points";
        return Err(NodeError::new(0, message));
    }
    if knots.span_count() < 1 {
        let message = "an open curve needs at least two different points; add points";
        return Err(NodeError::new(0, message));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_row_of_a_repeated_point_is_its_knot() {
        let knots = Knots::through(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [2.0, 1.0]]);
        assert_eq!(knots.nodes, [0, 1, 3]);
    }

    #[test]
    fn a_turn_beyond_the_limit_is_a_corner() {
        // This triangle turns by 90° at its seam, and by 135° at its other two points.
        let knots = Knots::through(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]]);
        assert!(knots.closed);
        assert_eq!(knots.corners().collect::<Vec<_>>(), [1, 2]);
    }
}

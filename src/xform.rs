//! Affine moves of a path, exact on handles and arcs.

use glam::DMat3;

use crate::diagnostic::NodeError;
use crate::geometry::{DVec2, DVec3, Path, Shape, angle};

/// A move that keeps z apart from x and y.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Affine {
    linear: DMat3,
    shift: DVec3,
    /// The lengths of the columns of `linear`, free of rounding.
    factors: DVec3,
}

impl Affine {
    pub(crate) fn scale(factors: DVec3) -> Self {
        Self {
            linear: DMat3::from_diagonal(factors),
            factors: factors.abs(),
            shift: DVec3::ZERO,
        }
    }

    pub(crate) fn translate(shift: DVec3) -> Self {
        Self {
            linear: DMat3::IDENTITY,
            factors: DVec3::ONE,
            shift,
        }
    }

    /// Counter-clockwise about the z axis.
    pub(crate) fn rotate(degrees: f64) -> Self {
        let x = angle::direction(degrees);
        Self {
            linear: DMat3::from_cols(x.extend(0.0), x.perp().extend(0.0), DVec3::Z),
            factors: DVec3::ONE,
            shift: DVec3::ZERO,
        }
    }

    /// The unit direction that a direction in plan becomes.
    pub(crate) fn direction(&self, direction: DVec2) -> DVec2 {
        (self.linear * direction.extend(0.0))
            .truncate()
            .normalize_or_zero()
    }

    /// How much longer each axis becomes.
    pub(crate) fn factors(&self) -> DVec3 {
        self.factors
    }

    pub(crate) fn shift_in_plan(&self) -> DVec2 {
        self.shift.truncate()
    }

    pub(crate) fn mirrors(&self) -> bool {
        self.direction(DVec2::X).perp_dot(self.direction(DVec2::Y)) < 0.0
    }

    /// Whether a solid becomes its mirror image.
    pub(crate) fn mirrors_in_space(&self) -> bool {
        self.mirrors() != (self.linear.z_axis.z < 0.0)
    }

    pub(crate) fn point(&self, point: DVec3) -> DVec3 {
        // Adding zero turns −0 into 0.
        self.linear * point + self.shift + 0.0
    }

    /// Fails on an arc that would become an ellipse.
    pub(crate) fn apply(&self, path: &mut Path) -> Result<(), NodeError> {
        let keeps_circles = self.factors.x == self.factors.y;
        let sense = if self.mirrors() { -1.0 } else { 1.0 };
        for (index, node) in path.nodes.iter_mut().enumerate() {
            node.point = self.point(node.point);
            node.shape = match node.shape {
                Shape::Line => Shape::Line,
                Shape::Arc(bulge) if keeps_circles => Shape::Arc(sense * bulge),
                Shape::Arc(_) => {
                    let message = "an arc starts here, and it is no arc once x and y are scaled \
                                   unequally; scale before making arcs, or turn them into lines \
                                   with `interp` first";
                    return Err(NodeError::new(index, message));
                }
                Shape::Cubic { leave, arrive } => Shape::Cubic {
                    leave: self.linear * leave + 0.0,
                    arrive: self.linear * arrive + 0.0,
                },
            };
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Node;

    fn half_circle() -> Path {
        let start = Node {
            point: DVec3::X,
            shape: Shape::Arc(1.0),
        };
        Path {
            nodes: vec![start, Node::plain(-DVec3::X)],
        }
    }

    #[test]
    fn a_quarter_turn_is_exact() {
        let mut path = half_circle();
        Affine::rotate(90.0).apply(&mut path).unwrap();
        assert_eq!(path.nodes[0].point, DVec3::Y);
    }

    #[test]
    fn a_mirrored_arc_turns_the_other_way_and_a_stretched_one_is_refused() {
        let mut path = half_circle();
        Affine::scale(DVec3::new(-1.0, 1.0, 1.0))
            .apply(&mut path)
            .unwrap();
        assert_eq!(path.nodes[0].shape, Shape::Arc(-1.0));
        assert!(
            Affine::scale(DVec3::new(2.0, 1.0, 1.0))
                .apply(&mut path)
                .is_err()
        );
    }
}

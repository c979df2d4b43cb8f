//! Telling when a sudden change of shape has thrown a surface's lengthwise curves out.
//!
//! A span overshoots if it is farther from its chord than twice what the turns at its ends suggest,
//! and then by a margin. [`crate::fit::overshoot`] says what turns suggest.

use crate::fit::overshoot::{half_turn, suggested};
use crate::geometry::{Curve, DVec3, Path};

/// The margin, as a fraction of the solid's mean radius.
const MARGIN: f64 = 0.03;

pub(crate) struct Overshoot {
    /// The number of the section below it.
    pub(crate) section: usize,
    /// How far the surface gets from the straight line to the next section.
    pub(crate) height: f64,
}

/// The highest overshoot of some curves that each have a node at every section.
pub(super) fn highest(curves: &[Path]) -> Option<Overshoot> {
    let sections = curves[0].nodes.len();
    let radii = (0..sections).map(|section| mean_radius(curves, section));
    let margin = MARGIN * radii.sum::<f64>() / sections as f64;

    let mut highest: Option<Overshoot> = None;
    for curve in curves {
        for section in 0..curve.span_count() {
            let Some(height) = overshoot_height(curve, section, margin) else {
                continue;
            };
            if highest
                .as_ref()
                .is_none_or(|overshoot| height >= overshoot.height)
            {
                highest = Some(Overshoot { section, height });
            }
        }
    }
    highest
}

fn mean_radius(curves: &[Path], section: usize) -> f64 {
    let count = curves.len() as f64;
    let points = curves.iter().map(|curve| curve.nodes[section].point);
    let middle = points.clone().sum::<DVec3>() / count;
    points.map(|point| point.distance(middle)).sum::<f64>() / count
}

/// How far the span that leaves a node is from its chord, if it overshoots.
fn overshoot_height(curve: &Path, node: usize, margin: f64) -> Option<f64> {
    let span = curve.span(node);
    let height = span.chord().distance_bound(&span);
    if height <= margin {
        return None;
    }

    let relative_height = suggested(half_turn_at(curve, node), half_turn_at(curve, node + 1));
    let limit = margin + 2.0 * chord(curve, node).length() * relative_height;
    (height > limit).then_some(height)
}

/// The [`half_turn`] between the chords that meet at a node. The ends of the curve have none.
fn half_turn_at(curve: &Path, node: usize) -> Option<DVec3> {
    if node == 0 || node == curve.span_count() {
        return None;
    }
    Some(half_turn(chord(curve, node - 1), chord(curve, node)))
}

fn chord(curve: &Path, span: usize) -> DVec3 {
    curve.span(span).chord().velocity(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Node, Shape};

    #[test]
    fn a_bowed_span_between_points_in_line_overshoots() {
        let nodes = [0.0, 3.0, 6.0].map(|z| Node::plain(z * DVec3::Z));
        let mut curve = Path {
            nodes: nodes.to_vec(),
        };
        curve.nodes[1].shape = Shape::Cubic {
            leave: DVec3::new(1.0, 0.0, 1.0),
            arrive: DVec3::new(1.0, 0.0, -1.0),
        };

        // A Bézier span gets three quarters as far out as its two control points.
        assert!((overshoot_height(&curve, 1, 0.1).unwrap() - 0.75).abs() < 1e-12);
        assert_eq!(overshoot_height(&curve, 1, 0.8), None);
        assert_eq!(overshoot_height(&curve, 0, 0.1), None);
    }
}

//! The Wilson-Fowler spline (Fowler and Wilson 1963; Douglass and Lang 2011).
//!
//! Each span is a cubic over its own chord, v(u) = τa·u·(u−1)² + τb·u²·(u−1), where τa and τb are the tangents of its
//! end angles against the chord. That is the Bézier curve whose control points stand over the chord's thirds. The
//! directions at the points are chosen so that curvature is continuous. The cost is O(n).
//!
//! A span cannot meet its chord at a right angle, so sparse points round a tight turn may admit no such curve.
//! [`relax`] then gives up curvature continuity at a few of them.

mod bulge;
mod chain;
mod relax;

use super::{Direction, Knots};
use crate::fault::Fault;
use crate::geometry::{DVec2, Node, Path, Shape, Traced, angle};
use chain::{Chain, End};

/// The most degrees that a fixed direction may be from its chord. The span would be eight chords high already.
const STEEPEST_FIXED: f64 = 89.0;

/// How the direction at a free end, or beside a corner, is chosen.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum EndRule {
    /// The end span is symmetric, like an arc.
    #[default]
    Circle,
    /// The end span carries on the change of curvature in the span beside it (Douglass and Lang, equations 25 to 27).
    Extrapolate,
}

#[derive(Debug)]
pub(crate) struct Fit {
    pub(crate) curve: Traced,
    /// The source nodes where curvature had to jump.
    pub(crate) jumps: Vec<usize>,
    /// The source nodes that start a span that is far from its chord, and how far.
    pub(crate) bulges: Vec<(usize, f64)>,
}

pub(crate) fn fit(knots: &Knots, rule: EndRule) -> Result<Fit, Fault> {
    let count = knots.span_count();
    let mut path = Path { nodes: knots.points.iter().copied().map(Node::plain).collect() };
    let (mut jumps, mut bulges) = (Vec::new(), Vec::new());
    let mut fit_stretch = |first: usize, spans: usize, ends: Option<[End; 2]>| {
        let chain = Chain::new((first..first + spans).map(|span| knots.chord(span)), ends);
        let (leans, held) = relax::solve(&chain);
        jumps.extend(held.iter().map(|joint| knots.nodes[(first + joint + 1) % count]));
        for span in 0..spans {
            let (index, [start, end]) = ((first + span) % count, chain.slopes(&leans, span));
            bulges.extend(bulge::height(&chain, span, [start, end]).map(|height| (knots.nodes[index], height)));
            let third = (knots.points[index + 1] - knots.points[index]) / 3.0;
            let across = third.truncate().perp().extend(0.0);
            if spans > 1 || start != 0.0 || end != 0.0 {
                path.nodes[index].shape =
                    Shape::Cubic { leave: third + start * across + 0.0, arrive: -third - end * across + 0.0 };
            }
        }
    };

    if knots.breaks.is_empty() {
        fit_stretch(0, count, None);
    }
    for (number, from) in knots.breaks.iter().enumerate() {
        let (to, last) = match knots.breaks.get(number + 1) {
            Some(to) => (to, to.knot),
            None if knots.closed => (&knots.breaks[0], knots.breaks[0].knot + count),
            None => break,
        };
        let start = end(from.leave, knots.chord(from.knot), rule, knots.nodes[from.knot])?;
        let finish = end(to.arrive, knots.chord(last - 1), rule, knots.nodes[to.knot])?;
        fit_stretch(from.knot, last - from.knot, Some([start, finish]));
    }

    jumps.sort_unstable();
    let stations = knots.nodes.iter().map(|&node| node as f64).collect();
    Ok(Fit { curve: Traced { path, stations }, jumps, bulges })
}

fn end(direction: Option<Direction>, chord: DVec2, rule: EndRule, node: usize) -> Result<End, Fault> {
    let Some(heading) = direction.map(|direction| direction.along(chord)) else { return Ok(End::Free(rule)) };
    let off = angle::turn(chord, heading).to_degrees().abs();
    if off > STEEPEST_FIXED {
        let message = format!(
            "the direction fixed here is {off:.1}° from the chord, which runs at {:.1}°, and {STEEPEST_FIXED}° is the \
             most that a span can take; check that it points the way the path runs, or add a point nearby",
            angle::degrees(chord)
        );
        return Err(Fault::new(node, message));
    }
    Ok(End::Fixed(angle::turn_slope(chord, heading)))
}

//! The points that a fit goes through: repeats merged, and corners and fixed directions found.

use crate::fault::Fault;
use crate::geometry::{DVec2, DVec3, Path, angle};

/// The turn in degrees beyond which a point is a corner. An airfoil's nose stays below it and its tail does not.
pub(crate) const DEFAULT_CORNER: f64 = 120.0;

/// Angles that differ by less than this many radians are one, so that rotating the points cannot tip a comparison.
const SAME_ANGLE: f64 = 1e-9;

/// A direction that the user has fixed, as a unit vector.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Direction {
    /// The direction of travel.
    Heading(DVec2),
    /// A line, to be followed whichever way the points run.
    Axis(DVec2),
}

impl Direction {
    /// The direction of travel at an end of `chord`.
    pub(crate) fn along(self, chord: DVec2) -> DVec2 {
        match self {
            Self::Axis(axis) if axis.dot(chord) < 0.0 => -axis,
            Self::Heading(vector) | Self::Axis(vector) => vector,
        }
    }
}

/// What the user has said about a point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hint {
    pub(crate) corner: Option<bool>,
    pub(crate) arrive: Option<Direction>,
    pub(crate) leave: Option<Direction>,
}

impl Hint {
    /// The hint for a point that is given twice: the curve arrives at the first and leaves from the second.
    fn merged(self, repeat: Self) -> Self {
        Self {
            corner: self.corner.max(repeat.corner),
            arrive: self.arrive.or(repeat.arrive),
            leave: repeat.leave.or(self.leave),
        }
    }
}

/// A knot where the curves on the two sides do not depend on each other: an end, a corner or a fixed direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Break {
    pub(crate) knot: usize,
    pub(crate) arrive: Option<Direction>,
    pub(crate) leave: Option<Direction>,
}

#[derive(Debug)]
pub(crate) struct Knots {
    /// No two neighbours are the same in plan. A closed path ends with its first point.
    pub(crate) points: Vec<DVec3>,
    /// The node of the source that each point is.
    pub(crate) nodes: Vec<usize>,
    /// In order. An open path has one at each end; the seam of a closed path is knot 0.
    pub(crate) breaks: Vec<Break>,
    pub(crate) closed: bool,
}

impl Knots {
    /// `hint` gives each node's hint; a point that turns by more than `corner` degrees is a corner unless that says no.
    pub(crate) fn new(path: &Path, corner: f64, hint: impl Fn(usize) -> Result<Hint, Fault>) -> Result<Self, Fault> {
        let mut knots = Self { points: Vec::new(), nodes: Vec::new(), breaks: Vec::new(), closed: path.is_closed() };
        let mut hints: Vec<(usize, Hint)> = Vec::new();
        for (node, point) in path.nodes.iter().map(|node| node.point).enumerate() {
            if !path.repeats_in_plan(node) {
                knots.points.push(point);
                knots.nodes.push(node);
            } else if (point.z - path.nodes[node - 1].point.z).abs() > 1e-9 * point.abs().max_element() {
                let message = "this point is straight above or below the one before, and the fit works in x and y; \
                               drop one of them, or start a new path here";
                return Err(Fault::new(node, message));
            }
            let (knot, hint) = (knots.points.len() - 1, hint(node)?);
            match hints.last_mut() {
                Some((last, earlier)) if *last == knot => *earlier = earlier.merged(hint),
                _ if hint.corner.is_some() || hint.arrive.or(hint.leave).is_some() => hints.push((knot, hint)),
                _ => {}
            }
        }
        if knots.span_count() < if knots.closed { 3 } else { 1 } {
            let (kind, count) = if knots.closed { ("a closed", "three") } else { ("an open", "two") };
            return Err(Fault::new(0, format!("{kind} curve needs at least {count} different points; add points")));
        }
        if knots.closed {
            let last = knots.span_count();
            knots.points[last] = knots.points[0];
        }
        knots.find_breaks(&hints, corner.to_radians())?;
        Ok(knots)
    }

    pub(crate) fn span_count(&self) -> usize {
        self.points.len().saturating_sub(1)
    }

    /// A span's chord in plan. Indices wrap round.
    pub(crate) fn chord(&self, span: usize) -> DVec2 {
        let span = span % self.span_count();
        (self.points[span + 1] - self.points[span]).truncate()
    }

    fn find_breaks(&mut self, hints: &[(usize, Hint)], corner: f64) -> Result<(), Fault> {
        let count = self.span_count();
        let hint =
            |knot: usize| hints.binary_search_by_key(&knot, |hint| hint.0).map(|at| hints[at].1).unwrap_or_default();
        let sharp = (corner + SAME_ANGLE).min(std::f64::consts::PI).cos();
        for knot in 0..count + usize::from(!self.closed) {
            let Hint { corner, mut arrive, mut leave } = match knot {
                0 if self.closed => {
                    Hint { arrive: hint(count).arrive, leave: hint(0).leave, ..hint(count).merged(hint(0)) }
                }
                _ => hint(knot),
            };
            if self.closed || (0 < knot && knot < count) {
                let (before, after) = (self.chord(knot + count - 1).normalize(), self.chord(knot).normalize());
                let kinked = arrive.zip(leave).is_some_and(|(arrive, leave)| {
                    angle::turn(arrive.along(before), leave.along(after)).abs() > SAME_ANGLE
                });
                if !corner.unwrap_or(kinked || before.dot(after).max(-1.0) < sharp) {
                    if kinked || (before + after).length() < 1e-6 {
                        let message = "the curve cannot be smooth here, as it turns right back or is given two \
                                       directions; put 1 in the corner column";
                        return Err(Fault::new(self.nodes[knot], message));
                    }
                    let Some(given) = leave.or(arrive) else { continue };
                    arrive = Some(Direction::Heading(given.along(before + after)));
                    leave = arrive;
                }
            }
            self.breaks.push(Break { knot, arrive, leave });
        }
        Ok(())
    }
}

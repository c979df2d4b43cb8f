//! Where a line takes the tool, and whether it passes a point at which the tool is seen.

use crate::gcode::read::{Action, Interpreter, Move, Route};
use crate::geometry::{DVec2, DVec3};

/// In millimetres. It is more than a step of the coarsest machine, so a move of this length fills
/// a block, and the tool is always this near to its course.
pub(super) const SLACK: f64 = 0.25;

/// A move along X, Y and Z, in the coordinates of its line.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    /// For each axis, if both are known.
    ends: [Option<[f64; 2]>; 3],
    /// The two axes of an arc, and its centre.
    arc: Option<([usize; 2], DVec2)>,
}

#[derive(Clone, Copy)]
pub(super) enum Course {
    Still,
    Along(Leg),
    Unknown,
}

impl Leg {
    fn new(step: &Move, interpreter: &Interpreter) -> Self {
        let offsets = &interpreter.state().offsets;
        let origin = [0, 1, 2].map(|axis| offsets.origin(axis));
        let ends = [0, 1, 2].map(|axis| {
            let ends = [step.from[axis]?, step.to[axis]?];
            Some(ends.map(|end| end - origin[axis]))
        });
        let Route::Arc(arc) = step.route else {
            return Self { ends, arc: None };
        };
        let plane = arc.plane.axes();
        let centre = arc.centre - DVec2::from(plane.map(|axis| origin[axis]));
        Self {
            ends,
            arc: Some((plane, centre)),
        }
    }
}

impl Course {
    pub(super) fn of_last_line(interpreter: &Interpreter) -> Self {
        let mut course = Self::Still;
        for action in interpreter.actions() {
            course = match (action, course) {
                (Action::Move(step), Self::Still) => Self::Along(Leg::new(step, interpreter)),
                (Action::Move(_) | Action::Probe(_) | Action::ChangeTool(_), _) => Self::Unknown,
                _ => course,
            };
        }
        course
    }

    pub(super) fn may_pass(self, point: DVec3) -> bool {
        let leg = match self {
            Self::Still => return false,
            Self::Unknown => return true,
            Self::Along(leg) => leg,
        };

        // Along an axis where an end is not known, the move is taken to be where the point is.
        let mut from = point;
        let mut to = point;
        for (axis, ends) in leg.ends.into_iter().enumerate() {
            if let Some(ends) = ends {
                [from[axis], to[axis]] = ends;
            }
        }
        match leg.arc {
            None => distance_to_segment(point, from, to) <= SLACK,
            Some((plane, centre)) => is_near_arc(point, [from, to], plane, centre),
        }
    }
}

fn distance_to_segment(point: DVec3, from: DVec3, to: DVec3) -> f64 {
    let along = (to - from).normalize_or_zero();
    let reach = (point - from).dot(along).clamp(0.0, from.distance(to));
    point.distance(from + reach * along)
}

/// Whether a point is near the cylinder that a helix lies on, between the heights of its ends.
fn is_near_arc(point: DVec3, ends: [DVec3; 2], plane: [usize; 2], centre: DVec2) -> bool {
    let [first, second] = plane;
    let third = 3 - first - second;
    let radius = |place: DVec3| DVec2::new(place[first], place[second]).distance(centre);
    is_between(radius(point), ends.map(radius))
        && is_between(point[third], ends.map(|end| end[third]))
}

fn is_between(value: f64, [one, other]: [f64; 2]) -> bool {
    one.min(other) - SLACK <= value && value <= one.max(other) + SLACK
}

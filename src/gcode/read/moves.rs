//! What a line of a program makes the machine do, in millimetres, degrees and seconds.

use super::arc::Arc;
use super::axes::{AXIS_COUNT, Coordinates, X, Y, Z};
use super::state::{Coolant, Spindle};
use crate::geometry::DVec3;

/// One thing that a line does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Move(Move),
    /// G38.2 to G38.5. The tool stops somewhere on the way, so the axes that move are then unknown.
    Probe(Move),
    /// In seconds.
    Dwell(f64),
    /// A T word. Without a tool changer, this may be all that names the tool.
    SelectTool(u32),
    /// M6, with the tool that was selected.
    ChangeTool(Option<u32>),
    /// The spindle's direction or its speed has been given.
    Spindle(Spindle),
    Coolant(Coolant),
    /// M0, M1 or M60.
    Pause,
    /// M2, M30, M99 or a closing `%`. The spindle and the coolant stop.
    End,
    /// The program's origin has moved by a known distance. Positions stay in the same frame.
    Shift,
    /// The origin of these axes has moved by a distance that only the controller knows. Their
    /// positions from here on cannot be compared with those before.
    NewFrame([bool; AXIS_COUNT]),
}

/// One move of the tool's tip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Move {
    /// An axis is `None` if the program has not said where it is.
    pub(crate) from: Coordinates,
    pub(crate) to: Coordinates,
    /// How far each axis goes. That may be known where the ends are not: it is 0 for an axis that
    /// stays still, and the word itself under G91.
    pub(crate) step: Coordinates,
    pub(crate) route: Route,
    pub(crate) rate: Rate,
}

/// How the tool gets from one end of a move to the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Route {
    /// Every axis moves evenly.
    Straight,
    /// The axes outside the arc's plane move evenly.
    Arc(Arc),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rate {
    Rapid,
    /// Millimetres a minute, or 0 if no feed has been given.
    PerMinute(f64),
    /// Moves a minute, under G93, or 0 if the line gives none.
    InverseTime(f64),
}

impl Move {
    /// Whether the axis moves, or may do so.
    pub(crate) fn moves(&self, axis: usize) -> bool {
        let is_on_arc = matches!(&self.route, Route::Arc(arc) if arc.plane.axes().contains(&axis));
        is_on_arc || self.step[axis] != Some(0.0)
    }

    /// Where the axes are at the share `t` of the move. The ends are exact.
    pub(crate) fn at(&self, t: f64) -> Coordinates {
        if t == 0.0 {
            return self.from;
        }
        if t == 1.0 {
            return self.to;
        }
        let mut position = [None; AXIS_COUNT];
        for (axis, coordinate) in position.iter_mut().enumerate() {
            if let (Some(from), Some(to)) = (self.from[axis], self.to[axis]) {
                *coordinate = Some(from + t * (to - from));
            }
        }
        if let Route::Arc(arc) = &self.route {
            let [first, second] = arc.plane.axes();
            let point = arc.at(t);
            position[first] = Some(point.x);
            position[second] = Some(point.y);
        }
        position
    }

    /// The least and the greatest coordinate that an axis is known to reach.
    pub(crate) fn extent(&self, axis: usize) -> Option<[f64; 2]> {
        if let Route::Arc(arc) = &self.route
            && let Some(index) = arc.plane.axes().iter().position(|&found| found == axis)
        {
            return Some(arc.bounds().map(|corner| corner[index]));
        }
        let from = self.from[axis].or(self.to[axis])?;
        let to = self.to[axis].unwrap_or(from);
        Some([from.min(to), from.max(to)])
    }

    /// The length over all axes whose steps are known. A degree counts as a millimetre, as it does
    /// for the Grbl family.
    pub(crate) fn length(&self) -> f64 {
        let mut steps = self.step.map(Option::unwrap_or_default);
        if let Route::Arc(arc) = &self.route {
            // Unrolled, an arc is a straight move along one axis of its plane.
            let [first, second] = arc.plane.axes();
            steps[first] = arc.length();
            steps[second] = 0.0;
        }
        steps.iter().map(|step| step * step).sum::<f64>().sqrt()
    }
}

/// X, Y and Z, if all are known.
pub(crate) fn xyz(position: &Coordinates) -> Option<DVec3> {
    Some(DVec3::new(position[X]?, position[Y]?, position[Z]?))
}

//! The spans of one move.
//!
//! Lines, and arcs in x and y, are exact. Other arcs become chords. So do the moves of a program
//! that turns A, which are drawn on the work: z is X, and the tool comes from the polar angle A.

use std::f64::consts::PI;

use crate::diagnostic::{Message, Remedy};
use crate::gcode::read::{A, Arc, ArcFault, Coordinates, Move, Plane, Route, X, Y, Z};
use crate::geometry::{DVec2, DVec3, Node, Shape, angle};
use crate::stream::MOST_POINTS;

/// An arc's ends may differ in radius by this many millimetres, which passes inches that are
/// rounded to three decimals...
const RADIUS_SLACK: f64 = 0.1;
/// ...and an arc that is longer than a half circle by this share is still one span.
const HALF_CIRCLE_SLACK: f64 = 1e-9;

pub(super) struct Shaper {
    is_rotary: bool,
    pub(super) tolerance: f64,
    spans_left: usize,
}

impl Shaper {
    pub(super) fn new(is_rotary: bool, tolerance: f64) -> Self {
        Self {
            is_rotary,
            tolerance,
            spans_left: MOST_POINTS,
        }
    }

    /// The nodes from a move's start to its end, or none if it goes nowhere. Both ends must be
    /// known.
    pub(super) fn nodes(&mut self, made: &Move) -> Result<Vec<Node>, Message> {
        if let Route::Arc(arc) = &made.route {
            check_radii(arc)?;
        }
        let (count, shape) = match made.route {
            Route::Straight if made.from[..=A] == made.to[..=A] => return Ok(Vec::new()),
            Route::Arc(arc) if arc.plane == Plane::Xy && !self.is_rotary => {
                let count = (arc.sweep.abs() / PI - HALF_CIRCLE_SLACK).ceil().max(1.0);
                (count, Shape::from_bulge((0.25 * arc.sweep / count).tan()))
            }
            // A chord over a step h is within h² max |p″| / 8 of the curve.
            _ => {
                let count = (most_acceleration(made) / (8.0 * self.tolerance)).sqrt();
                (count.ceil().max(1.0), Shape::Line)
            }
        };
        if count > self.spans_left as f64 {
            let cause = "the moves up to here would make over 25 million rows";
            return Err(Message::new(cause, Remedy::RaiseTolerance));
        }
        self.spans_left -= count as usize;

        let mut nodes = Vec::new();
        for step in 0..=count as usize {
            let point = self.point(&made.at(step as f64 / count));
            nodes.push(Node { point, shape });
        }
        nodes[count as usize].shape = Shape::Line;
        Ok(nodes)
    }

    fn point(&self, position: &Coordinates) -> DVec3 {
        let [x, y, z, a] = known_axes(position);
        if self.is_rotary {
            angle::direction(a).rotate(DVec2::new(z, y)).extend(x)
        } else {
            DVec3::new(x, y, z)
        }
    }
}

fn known_axes(position: &Coordinates) -> [f64; 4] {
    [X, Y, Z, A].map(|axis| position[axis].unwrap_or_default())
}

fn check_radii(arc: &Arc) -> Result<(), Message> {
    let radii @ [start, end] = arc.radii();
    if (start - end).abs() > RADIUS_SLACK {
        return Err(ArcFault::RadiiDiffer(radii).to_string().into());
    }
    Ok(())
}

/// A bound on the second derivative of the tool's place on the work.
fn most_acceleration(made: &Move) -> f64 {
    let (arc_radius, sweep) = match made.route {
        Route::Arc(arc) => (arc.radii()[0], arc.sweep.abs()),
        Route::Straight => (0.0, 0.0),
    };
    let [from, to] = [&made.from, &made.to].map(known_axes);
    let start = DVec2::new(from[Y], from[Z]);
    let end = DVec2::new(to[Y], to[Z]);
    let radius = start.length().max(end.length()) + 2.0 * arc_radius;
    let speed = start.distance(end) + arc_radius * sweep;
    let turn = (to[A] - from[A]).to_radians().abs();
    // The arc's own, and the centripetal and Coriolis terms of the turning work.
    arc_radius * sweep * sweep + radius * turn * turn + 2.0 * speed * turn
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gcode::read::{Action, Interpreter};
    use crate::gcode::{Dialect, Units};

    #[test]
    fn chords_keep_to_the_spiral_that_a_rotary_move_draws() {
        // Z goes from 10 to 20 in one turn, so the radius is 10 + θ / 36°.
        let mut interpreter = Interpreter::new(Dialect::Grbl, Units::Millimetres);
        interpreter.follow(b"G0 X0 Y0 Z10 A0").unwrap();
        let [Action::Move(made)] = interpreter.follow(b"Z20 A360").unwrap() else {
            panic!("the line makes one move");
        };
        let nodes = Shaper::new(true, 0.01).nodes(made).unwrap();
        for ends in nodes.windows(2) {
            let middle = ends[0].point.midpoint(ends[1].point).truncate();
            let degrees = angle::degrees(middle).rem_euclid(360.0);
            assert!((middle.length() - 10.0 - degrees / 36.0).abs() <= 0.01);
        }
    }
}

//! The spans of one move.
//!
//! Lines, and arcs in x and y, are exact. Other arcs become chords. So do the moves of a program
//! that turns A, which are drawn on the work: z is X, and the tool comes from the polar angle A.

use std::f64::consts::PI;

use crate::diagnostic::{Message, Remedy, brief};
use crate::gcode::read::{Arc, Move, Plane, Route};
use crate::geometry::{DVec2, DVec3, Node, Shape, angle};

/// An arc's ends may differ in radius by this many millimetres, which passes inches that are
/// rounded to three decimals...
const RADIUS_SLACK: f64 = 0.1;
/// ...and an arc that is longer than a half circle by this share is still one span.
const HALF_CIRCLE_SLACK: f64 = 1e-9;

/// The nodes from a move's start to its end, or none if it goes nowhere. Both ends must be known.
pub(super) fn nodes(
    made: &Move,
    is_rotary: bool,
    tolerance: f64,
    most_spans: usize,
) -> Result<Vec<Node>, Message> {
    let motion = Motion {
        from: std::array::from_fn(|axis| made.from[axis].unwrap_or_default()),
        to: std::array::from_fn(|axis| made.to[axis].unwrap_or_default()),
        route: made.route,
    };
    motion.check_radii()?;

    let (count, shape) = match made.route {
        Route::Straight if motion.from == motion.to => return Ok(Vec::new()),
        Route::Arc(Arc { plane, sweep, .. }) if plane == Plane::Xy && !is_rotary => {
            let count = (sweep.abs() / PI - HALF_CIRCLE_SLACK).ceil().max(1.0);
            (count, Shape::from_bulge((0.25 * sweep / count).tan()))
        }
        // A chord over a step h is within h² max |p″| / 8 of the curve.
        _ => {
            let count = (motion.most_acceleration() / (8.0 * tolerance)).sqrt();
            (count.ceil().max(1.0), Shape::Line)
        }
    };
    if count > most_spans as f64 {
        let cause = "the moves up to here would make over 25 million rows";
        return Err(Message::new(cause, Remedy::RaiseTolerance));
    }

    let mut nodes = Vec::new();
    for step in 0..=count as usize {
        let [x, y, z, a] = motion.axes_at(step as f64 / count);
        let point = if is_rotary {
            angle::direction(a).rotate(DVec2::new(z, y)).extend(x)
        } else {
            DVec3::new(x, y, z)
        };
        nodes.push(Node { point, shape });
    }
    nodes[count as usize].shape = Shape::Line;
    Ok(nodes)
}

/// A move between known places, each as X, Y, Z and A.
struct Motion {
    from: [f64; 4],
    to: [f64; 4],
    route: Route,
}

impl Motion {
    fn check_radii(&self) -> Result<(), Message> {
        let Route::Arc(Arc { plane, centre, .. }) = self.route else {
            return Ok(());
        };
        let start = in_plane(self.from, plane.axes()).distance(centre);
        let end = in_plane(self.to, plane.axes()).distance(centre);
        if (start - end).abs() <= RADIUS_SLACK {
            return Ok(());
        }
        Err(format!(
            "this arc starts {} mm from its centre and ends {} mm from it; mend it, or add G90.1 \
             if its centre is absolute",
            brief(start),
            brief(end)
        )
        .into())
    }

    /// Where the axes are at the share `t` of the move. The ends are exact.
    fn axes_at(&self, t: f64) -> [f64; 4] {
        if t == 0.0 {
            return self.from;
        }
        if t == 1.0 {
            return self.to;
        }
        let mut axes = self.from;
        for (axis, end) in axes.iter_mut().zip(self.to) {
            *axis += t * (end - *axis);
        }
        if let Route::Arc(Arc {
            plane,
            centre,
            sweep,
            ..
        }) = self.route
        {
            let spoke = in_plane(self.from, plane.axes()) - centre;
            let point = centre + DVec2::from_angle(t * sweep).rotate(spoke);
            axes[plane.axes()[0]] = point.x;
            axes[plane.axes()[1]] = point.y;
        }
        axes
    }

    /// A bound on the second derivative of the tool's place on the work.
    fn most_acceleration(&self) -> f64 {
        let (arc_radius, sweep) = match self.route {
            Route::Arc(Arc {
                plane,
                centre,
                sweep,
                ..
            }) => (
                in_plane(self.from, plane.axes()).distance(centre),
                sweep.abs(),
            ),
            _ => (0.0, 0.0),
        };
        let start = in_plane(self.from, [1, 2]);
        let end = in_plane(self.to, [1, 2]);
        let radius = start.length().max(end.length()) + 2.0 * arc_radius;
        let speed = start.distance(end) + arc_radius * sweep;
        let turn = (self.to[3] - self.from[3]).to_radians().abs();
        // The arc's own, and the centripetal and Coriolis terms of the turning work.
        arc_radius * sweep * sweep + radius * turn * turn + 2.0 * speed * turn
    }
}

fn in_plane(axes: [f64; 4], [first, second]: [usize; 2]) -> DVec2 {
    DVec2::new(axes[first], axes[second])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gcode::read::Rate;

    #[test]
    fn chords_keep_to_the_spiral_that_a_rotary_move_draws() {
        // Z goes from 10 to 20 in one turn, so the radius is 10 + θ / 36°.
        let made = Move {
            from: [0.0, 0.0, 10.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0].map(Some),
            to: [0.0, 0.0, 20.0, 360.0, 0.0, 0.0, 0.0, 0.0, 0.0].map(Some),
            step: [None; 9],
            route: Route::Straight,
            rate: Rate::Rapid,
        };
        let nodes = nodes(&made, true, 0.01, 1000).unwrap();
        for ends in nodes.windows(2) {
            let middle = ends[0].point.midpoint(ends[1].point).truncate();
            let degrees = angle::degrees(middle).rem_euclid(360.0);
            assert!((middle.length() - 10.0 - degrees / 36.0).abs() <= 0.01);
        }
    }
}

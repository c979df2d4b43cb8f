//! Where a carver's ball is on the work.

use crate::geometry::{DVec2, DVec3};

/// The ball's centre, as the machine sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pose {
    /// X, which is the work's z.
    pub(super) axial: f64,
    /// Y.
    pub(super) aside: f64,
    /// Z, plus the ball's radius.
    pub(super) above: f64,
    /// The polar angle on the work that is under the tool, in radians.
    pub(super) angle: f64,
}

impl Pose {
    /// The centre in the work's frame.
    pub(super) fn centre(self) -> DVec3 {
        // With X along the work's z and Z along its x, Y runs against its y.
        let unturned = DVec2::new(self.above, -self.aside);
        let plan = DVec2::from_angle(self.angle).rotate(unturned);
        plan.extend(self.axial)
    }

    /// The direction from the ball up its shank, in the work's frame.
    pub(super) fn up_the_shank(self) -> DVec3 {
        DVec2::from_angle(self.angle).extend(0.0)
    }

    /// How far the centre is from the axis.
    fn radius(self) -> f64 {
        self.above.hypot(self.aside)
    }
}

/// A move in which every axis runs evenly. On the work it is a spiral.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sweep {
    pub(super) line: u64,
    pub(super) from: Pose,
    pub(super) to: Pose,
}

impl Sweep {
    /// The pose at a fraction of the move. The ends are exact.
    pub(super) fn at(&self, fraction: f64) -> Pose {
        let between = |from: f64, to: f64| (1.0 - fraction) * from + fraction * to;
        Pose {
            axial: between(self.from.axial, self.to.axial),
            aside: between(self.from.aside, self.to.aside),
            above: between(self.from.above, self.to.above),
            angle: between(self.from.angle, self.to.angle),
        }
    }

    /// No part of the move is longer on the work than its fraction of this.
    pub(super) fn length_bound(&self) -> f64 {
        let across = self.across_axis() + self.turn() * self.greatest_radius();
        across.hypot(self.to.axial - self.from.axial)
    }

    /// A part of the move strays from its chord by at most this times its fraction squared.
    pub(super) fn sag_bound(&self) -> f64 {
        let centripetal = self.turn().powi(2) * self.greatest_radius();
        let coriolis = 2.0 * self.turn() * self.across_axis();
        (centripetal + coriolis) / 8.0
    }

    fn turn(&self) -> f64 {
        (self.to.angle - self.from.angle).abs()
    }

    /// The travel of Y and Z together.
    fn across_axis(&self) -> f64 {
        (self.to.above - self.from.above).hypot(self.to.aside - self.from.aside)
    }

    fn greatest_radius(&self) -> f64 {
        self.from.radius().max(self.to.radius())
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    const START: Pose = Pose {
        axial: 1.0,
        aside: 0.0,
        above: 10.0,
        angle: 0.0,
    };

    #[test]
    fn a_quarter_turn_brings_the_works_y_under_the_tool() {
        let pose = Pose {
            angle: FRAC_PI_2,
            aside: 2.0,
            ..START
        };
        assert!(pose.centre().distance(DVec3::new(2.0, 10.0, 1.0)) < 1e-12);
    }

    #[test]
    fn the_bounds_hold_on_a_spiral() {
        let to = Pose {
            axial: 3.0,
            aside: 1.0,
            above: 6.0,
            angle: 0.5,
        };
        let sweep = Sweep {
            line: 1,
            from: START,
            to,
        };
        for tenth in 0..10 {
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|part| sweep.at((f64::from(tenth) + part) / 10.0).centre());
            assert!(start.distance(end) <= sweep.length_bound() / 10.0);
            assert!(middle.distance(start.midpoint(end)) <= sweep.sag_bound() / 100.0);
        }
    }
}

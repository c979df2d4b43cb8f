//! How near the ball and its shank come to the surface in one move.
//!
//! The ball's way is walked by sphere tracing (Hart 1996): the distance to the surface at one place
//! says how far on it cannot be too near. So the steps are long in the open, and short at the
//! surface. The shank is walked in the same way, at intervals. That also finds a ball that is
//! wholly inside the solid, as its shank passes through the surface.

use super::Ball;
use super::pose::{Pose, Sweep};
use crate::geometry::{DVec3, MeshIndex};

/// The shank is tried each time that the ball has gone this fraction of its radius. An edge between
/// two tries can reach 1/128 of the radius into it unseen.
const SHANK_INTERVAL: f64 = 0.25;

/// The nearest that the tool's centre line comes to the surface.
#[derive(Clone, Copy, Debug)]
pub(super) struct Approach {
    pub(super) distance: f64,
    /// The point of the surface.
    pub(super) point: DVec3,
    pub(super) is_shank: bool,
}

impl Approach {
    const NONE: Self = Self {
        distance: f64::INFINITY,
        point: DVec3::ZERO,
        is_shank: false,
    };

    fn nearer(self, other: Self) -> Self {
        if other.distance < self.distance {
            other
        } else {
            self
        }
    }
}

pub(super) struct Tracer<'a> {
    pub(super) surface: &'a MeshIndex<'a>,
    /// How far the surface gets from the axis.
    pub(super) greatest_radius: f64,
    pub(super) ball: Ball,
}

impl Tracer<'_> {
    /// The nearest approach in each of some moves, which follow each other.
    pub(super) fn approaches(&self, sweeps: &[Sweep]) -> Vec<Approach> {
        let mut last_shank = DVec3::INFINITY;
        let mut approaches = Vec::with_capacity(sweeps.len());
        for sweep in sweeps {
            approaches.push(self.along(sweep, &mut last_shank));
        }
        approaches
    }

    /// `last_shank` is where the ball was when its shank was last tried.
    fn along(&self, sweep: &Sweep, last_shank: &mut DVec3) -> Approach {
        let length = sweep.length_bound();
        let shank_interval = SHANK_INTERVAL * self.ball.radius;
        // A step of this fraction is straight, as far as the tolerance can tell.
        let straight = (self.ball.resolution() / sweep.sag_bound()).sqrt();

        let mut nearest = Approach::NONE;
        let mut fraction = 0.0;
        loop {
            let pose = sweep.at(fraction);
            let centre = pose.centre();
            let of_ball = self.approach_at(centre);
            nearest = nearest.nearer(of_ball);
            if centre.distance(*last_shank) >= 0.5 * shank_interval {
                *last_shank = centre;
                nearest = nearest.nearer(self.of_shank(pose, of_ball.distance));
            }
            if fraction == 1.0 {
                return nearest;
            }
            let step = self.safe_step(of_ball.distance).min(shank_interval);
            fraction = (fraction + straight.min(step / length)).min(1.0);
        }
    }

    /// `distance` is that from the ball's centre to the surface.
    fn of_shank(&self, pose: Pose, mut distance: f64) -> Approach {
        let clear_of_work = self.greatest_radius - pose.above;
        let mut nearest = Approach::NONE;
        let mut height = 0.0;
        while height < clear_of_work {
            height += self.safe_step(distance);
            let here = self.approach_at(pose.centre() + height * pose.up_the_shank());
            distance = here.distance;
            nearest = nearest.nearer(here);
        }
        Approach {
            is_shank: true,
            ..nearest
        }
    }

    fn approach_at(&self, place: DVec3) -> Approach {
        let nearest = self.surface.nearest(place);
        Approach {
            distance: nearest.distance,
            point: nearest.point,
            is_shank: false,
        }
    }

    /// How far the tool may go straight on from a place at `distance` from the surface.
    fn safe_step(&self, distance: f64) -> f64 {
        // The empty sphere round that place holds this much of the tube that must be empty.
        let limit = self.ball.least_distance();
        let within_sphere = (distance * distance - limit * limit).max(0.0).sqrt();
        within_sphere.max(self.ball.shortest_step())
    }
}

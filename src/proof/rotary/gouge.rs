//! How near the ball and its shank come to the surface in one move.
//!
//! The ball's way is walked by sphere tracing (Hart 1996): the distance to the surface at one place
//! says how far on it cannot be too near. So the steps are long in the open, and short at the
//! surface. The shank is walked in the same way, at intervals.
//!
//! If the ball is clear, a line from it up the shank can only enter the solid through a face that
//! is turned away from the spindle. Few faces can be, so the shank is held to those alone. But
//! where the ball may be wholly inside the solid, it is held to all, as it then passes through one.

use std::f64::consts::FRAC_PI_2;

use super::pose::{Pose, Sweep};
use super::{Ball, Solid};
use crate::geometry::{DVec3, Mesh, MeshIndex, angle};

/// The longest step, as a share of the radius. The shank is tried every two steps at most, so an
/// edge can reach 1/32 of the radius into it unseen.
const LONGEST_STEP: f64 = 0.25;

/// The nearest that the tool's centre line comes to the surface.
#[derive(Clone, Copy, Debug)]
pub(super) struct Approach {
    pub(super) distance: f64,
    /// The point of that line.
    pub(super) place: DVec3,
    pub(super) is_shank: bool,
}

impl Approach {
    const NONE: Self = Self {
        distance: f64::INFINITY,
        place: DVec3::ZERO,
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
    /// Of the surface's [`overhangs`].
    pub(super) overhangs: &'a MeshIndex<'a>,
    /// How far the surface gets from the axis.
    pub(super) greatest_radius: f64,
    pub(super) ball: Ball,
}

/// What is carried from one move to the next.
struct Trail {
    /// The last place of the ball's centre that was tried, and what was found there.
    centre: DVec3,
    approach: Approach,
    /// Where it was when its shank was last tried.
    last_shank: DVec3,
    /// The least distance so far. What is farther and does not shorten the step is not sought.
    least: f64,
    is_known_outside: bool,
}

/// The faces that can be turned away from a tool whose side is within `reach` of its centre line
/// through the axis.
pub(super) fn overhangs(solid: &Solid, reach: f64) -> Mesh {
    let mesh = &solid.mesh;
    let mut faces = Vec::new();
    for (face, corners) in mesh.triangles().enumerate() {
        let normal = mesh.normal(face).truncate();
        let can_overhang = |corner: &DVec3| {
            let outward = corner.truncate();
            let beside = (reach / outward.length()).min(1.0).asin();
            angle::turn(outward, normal).abs() + beside >= FRAC_PI_2
        };
        if corners.iter().any(can_overhang) {
            faces.push(mesh.faces[face]);
        }
    }
    let vertices = mesh.vertices.clone();
    Mesh { vertices, faces }
}

impl Tracer<'_> {
    /// The nearest approach in each of some moves, where it is the least so far or a gouge.
    pub(super) fn approaches(&self, sweeps: &[Sweep]) -> Vec<Approach> {
        let mut trail = Trail {
            centre: DVec3::INFINITY,
            approach: Approach::NONE,
            last_shank: DVec3::INFINITY,
            least: f64::INFINITY,
            is_known_outside: false,
        };
        let mut approaches = Vec::with_capacity(sweeps.len());
        for sweep in sweeps {
            approaches.push(self.along(sweep, &mut trail));
        }
        approaches
    }

    fn along(&self, sweep: &Sweep, trail: &mut Trail) -> Approach {
        let length = sweep.length_bound();
        // A step of this fraction is straight, as far as the tolerance can tell.
        let straight = (self.ball.resolution() / sweep.sag_bound()).sqrt();
        if sweep.from.centre() != trail.centre {
            trail.is_known_outside = false;
            self.visit(sweep.from, trail);
        }

        let mut nearest = trail.approach;
        let mut fraction = 0.0;
        while fraction < 1.0 {
            let step = self
                .safe_step(trail.approach.distance)
                .min(self.longest_step());
            fraction = (fraction + straight.min(step / length)).min(1.0);
            self.visit(sweep.at(fraction), trail);
            nearest = nearest.nearer(trail.approach);
        }
        nearest
    }

    fn visit(&self, pose: Pose, trail: &mut Trail) {
        let sought = trail.least.max(self.ball.radius.hypot(self.longest_step()));
        trail.centre = pose.centre();
        trail.approach = approach(self.surface, trail.centre, sought);

        let faces = if !trail.is_known_outside {
            Some(self.surface)
        } else if trail.centre.distance(trail.last_shank) >= self.longest_step() {
            Some(self.overhangs)
        } else {
            None
        };
        if let Some(faces) = faces {
            trail.last_shank = trail.centre;
            trail.approach = trail.approach.nearer(self.of_shank(pose, faces));
        }
        trail.least = trail.least.min(trail.approach.distance);
        // No step is so long that the centre could pass through the surface from farther away.
        trail.is_known_outside = trail.approach.distance > 2.0 * self.longest_step();
    }

    fn of_shank(&self, pose: Pose, faces: &MeshIndex) -> Approach {
        let clear_of_work = self.greatest_radius - pose.above;
        let mut nearest = Approach::NONE;
        let mut height = 0.0;
        loop {
            let place = pose.centre() + height * pose.up_the_shank();
            let here = approach(
                faces,
                place,
                (clear_of_work - height).max(0.0) + self.ball.radius,
            );
            nearest = nearest.nearer(here);
            height += self.safe_step(here.distance);
            if height >= clear_of_work {
                return Approach {
                    is_shank: true,
                    ..nearest
                };
            }
        }
    }

    fn longest_step(&self) -> f64 {
        LONGEST_STEP * self.ball.radius
    }

    /// How far the tool may go straight on from a place at `distance` from the surface.
    fn safe_step(&self, distance: f64) -> f64 {
        // The empty sphere round that place holds this much of the tube that must be empty.
        let limit = self.ball.least_distance();
        let within_sphere = (distance * distance - limit * limit).max(0.0).sqrt();
        within_sphere.max(self.ball.shortest_step())
    }
}

/// It is infinitely far if it is beyond `limit`.
fn approach(faces: &MeshIndex, place: DVec3, limit: f64) -> Approach {
    let distance = faces.distance_up_to(place, limit);
    if distance >= limit {
        return Approach::NONE;
    }
    Approach {
        distance,
        place,
        is_shank: false,
    }
}

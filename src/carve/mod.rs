//! Tool paths for a ball that points at the z axis while the work turns about it, as in Pizey's
//! carver (1974).
//!
//! The surface is the mesh of [`facets`] between the sections. The ball is brought in to
//! [`contact`] with it in space, along a [`helix`]. The cost is linear in the length of the path,
//! times the triangles under the ball.
//!
//! The [`axis`] must run within the shape. The ball cannot cut an undercut or a hollow narrower
//! than itself, and [`finish`] warns of those.
//!
//! The `node` of an error or a warning from here is the number of a ring.

mod axis;
mod contact;
mod drop_cutter;
mod facets;
mod finish;
mod helix;
mod ring;
mod rough;

use std::f64::consts::TAU;

pub(crate) use axis::centring;

use crate::diagnostic::{Message, NodeError, NodeWarning, Remedy, brief};
use crate::geometry::DVec3;
use crate::{interp, parallel};
use contact::Mesh;
use helix::Helix;
pub(crate) use ring::{Ring, is_closed_end};
pub(crate) use rough::Roughing;

/// The most that the ball goes beyond an end to touch a steep one, as a fraction of its radius.
const MOST_OVERRUN: f64 = 0.95;
/// A radius that is scaled by this and then rounded to four digits is not less than it was.
const ROUND_UP: f64 = 1.0005;

#[derive(Clone, Copy)]
pub(crate) struct Tool {
    pub(crate) ball_radius: f64,
    /// The advance along z in each turn.
    pub(crate) pitch: f64,
    /// How far the ball may cut into the surface.
    pub(crate) tolerance: f64,
    pub(crate) roughing: Option<Roughing>,
}

pub(crate) struct Carving {
    /// The ball's centres in each pass. The last is the finishing one.
    pub(crate) passes: Vec<Vec<DVec3>>,
    /// How high the scallops between the turns are.
    pub(crate) scallop_report: String,
    /// Of what the ball cannot cut.
    pub(crate) warnings: Vec<NodeWarning>,
}

/// Carves two or more rings in rising z.
pub(crate) fn carve(rings: &[Ring], tool: Tool) -> Result<Carving, NodeError> {
    axis::check_within(rings)?;
    let widest = Widest::of(rings);
    check_stock(&widest, tool)?;
    let helix = plan_helix(rings, widest.radius, tool)?;

    // Bring the ball in to the surface all along the helix.
    let bands = parallel::map(rings.windows(2), |pair| facets::between(&pair[0], &pair[1]));
    let mesh = Mesh::new(bands.into_iter().flatten(), tool.ball_radius);
    let poses = helix.follow(&mesh);

    // The axis may be within every ring, and yet leave the shape between two.
    if let Some(pose) = poses.iter().find(|pose| pose.radius == 0.0) {
        let ring = ring::at_or_above(rings, helix.z(pose.angle));
        return Err(axis::outside_error(rings, ring));
    }

    let mut passes = match tool.roughing {
        Some(roughing) => roughing.passes(&helix, &poses)?,
        None => Vec::new(),
    };
    passes.push(helix.simplify(poses.iter().copied()));

    let mut warnings = Vec::new();
    warnings.extend(finish::undercut(rings));
    warnings.extend(finish::hollow(rings, &helix, &mesh));
    Ok(Carving {
        passes,
        scallop_report: finish::scallop_report(&helix, &poses),
        warnings,
    })
}

/// The first ring that gets farthest from the axis, and how far.
struct Widest {
    ring: usize,
    radius: f64,
}

impl Widest {
    fn of(rings: &[Ring]) -> Self {
        let mut widest = Self {
            ring: 0,
            radius: 0.0,
        };
        for (ring, radius) in rings.iter().map(Ring::greatest_radius).enumerate() {
            if radius > widest.radius {
                widest = Self { ring, radius };
            }
        }
        widest
    }
}

/// Fails if there is a stock, and it does not hold the shape.
fn check_stock(widest: &Widest, tool: Tool) -> Result<(), NodeError> {
    let Some(roughing) = tool.roughing else {
        return Ok(());
    };
    if roughing.stock_radius < widest.radius - tool.tolerance {
        let cause = format!(
            "a stock of radius {} does not hold the shape here",
            brief(roughing.stock_radius)
        );
        let radius = brief(widest.radius * ROUND_UP);
        let message = Message::new(cause, Remedy::RaiseStockTo { radius });
        return Err(NodeError::new(widest.ring, message));
    }
    Ok(())
}

/// The helix that covers the rings. It fails if that would take too many rows.
fn plan_helix(rings: &[Ring], widest_radius: f64, tool: Tool) -> Result<Helix, NodeError> {
    let last = rings.len() - 1;
    let bottom_facets = facets::between(&rings[0], &rings[1]);
    let top_facets = facets::between(&rings[last - 1], &rings[last]);
    let helix = Helix {
        bottom: rings[0].z - overrun(&rings[0], &bottom_facets, -1.0, tool.ball_radius),
        top: rings[last].z + overrun(&rings[last], &top_facets, 1.0, tool.ball_radius),
        pitch: tool.pitch,
        ball_radius: tool.ball_radius,
        tolerance: tool.tolerance,
    };

    let chords_per_radian = (widest_radius + tool.ball_radius) / helix.short_chord();
    let rows = helix.turns() * TAU * chords_per_radian.max(helix::LONGEST_STEP.recip());
    interp::check_rows(rows, 0, Remedy::RaisePitchOrTolerance)?;
    Ok(helix)
}

/// How far the ball's centre goes beyond the ring at an `end`, which has `facets` next to it.
/// `outward_z` is −1 at the bottom and 1 at the top.
fn overrun(end: &Ring, facets: &[[DVec3; 3]], outward_z: f64, ball_radius: f64) -> f64 {
    // To touch the rim of an end that closes in, the centre must be out along the normal there.
    let to_touch_rim = facets
        .iter()
        .map(|&triangle| outward_z * facets::unit_normal(triangle).z)
        .fold(0.0, f64::max);

    // Beyond the rim the ball sinks towards the axis. It may sink halfway, so that it does not cut
    // the work off. Both of these are in ball radii.
    let sink = (0.5 * axis::clearance(end) / ball_radius).min(1.0);
    let to_sink_halfway = (sink * (2.0 - sink)).sqrt();

    ball_radius * to_touch_rim.min(MOST_OVERRUN).min(to_sink_halfway)
}

//! Tool paths for a ball that points at the z axis while the work turns about it, as in Pizey's
//! carver (1974).
//!
//! The surface is the mesh of [`facets`] between the sections. The ball is brought in to
//! [`contact`] with it in space, along a [`track`] that follows a [`pattern`]. The cost is
//! linear in the length of the path, times the triangles under the ball.
//!
//! The [`axis`] must run within the shape. The ball cannot cut an undercut or a hollow narrower
//! than itself, and [`finish`] warns of those. [`ends`] tells what is left to hold the work by.
//!
//! The `node` of an error or a warning from here is the number of a ring.

mod axis;
mod contact;
mod drop_cutter;
mod ends;
mod facets;
mod finish;
mod pattern;
mod ring;
mod rough;
mod track;

pub(crate) use axis::centring;

use crate::diagnostic::{Message, NodeError, NodeWarning, Remedy, brief};
use crate::geometry::DVec3;
use crate::{interp, parallel};
use contact::Mesh;
use ends::End;
use pattern::Pattern;
pub(crate) use pattern::Way;
pub(crate) use ring::{Ring, is_closed_end};
pub(crate) use rough::Roughing;
use track::Track;

/// A radius that is scaled by this and then rounded to four digits is not less than it was.
const ROUND_UP: f64 = 1.0005;

#[derive(Clone, Copy)]
pub(crate) struct Tool {
    pub(crate) ball_radius: f64,
    pub(crate) way: Way,
    /// The advance along z in each turn, or the most from one stroke to the next.
    pub(crate) pitch: f64,
    /// How far the ball may cut into the surface.
    pub(crate) tolerance: f64,
    pub(crate) roughing: Option<Roughing>,
}

pub(crate) struct Carving {
    /// The ball's centres in each pass. The last is the finishing one.
    pub(crate) passes: Vec<Vec<DVec3>>,
    /// How high the scallops are, and then what is left at each distal end.
    pub(crate) reports: Vec<String>,
    /// Of what the ball cannot cut.
    pub(crate) warnings: Vec<NodeWarning>,
}

/// Carves two or more rings in rising z.
pub(crate) fn carve(rings: &[Ring], tool: Tool) -> Result<Carving, NodeError> {
    let round_axis = ends::round_axis(rings);
    axis::check_within(rings, round_axis.clone())?;
    let widest = Widest::of(rings);
    check_stock(&widest, tool)?;
    let track = plan_track(rings, widest.radius, tool)?;

    // Bring the ball in to the surface all along the track.
    let bands = parallel::map(rings.windows(2), |pair| facets::between(&pair[0], &pair[1]));
    let mesh = Mesh::new(bands.into_iter().flatten(), tool.ball_radius);
    let poses = track.follow(&mesh);

    // The axis may be within every ring, and yet leave the shape between two. And beside a tip that
    // is off the axis, the ball must not cut through the stub.
    let least_radius = if round_axis.len() < rings.len() {
        tool.ball_radius - tool.tolerance
    } else {
        0.0
    };
    if let Some(pose) = poses.iter().find(|pose| pose.radius <= least_radius) {
        let ring = ring::at_or_above(rings, track.pattern.place(pose.along).z);
        return Err(axis::outside_error(rings, ring));
    }

    let mut passes = match tool.roughing {
        Some(roughing) => roughing.passes(&track, &poses)?,
        None => Vec::new(),
    };
    passes.push(track.simplify(poses.iter().copied()));

    let distal = ends::distal(rings);
    let mut reports = vec![finish::scallop_report(&track, &poses)];
    for end in &distal {
        reports.push(end.stub_report(rings, &track, &poses, &mesh));
    }
    let mut warnings = Vec::new();
    let carved = ends::between_tips(rings, &track, &mesh);
    warnings.extend(finish::undercut(rings, round_axis, &carved));
    warnings.extend(finish::hollow(rings, &track, &mesh, &distal, &carved));
    Ok(Carving {
        passes,
        reports,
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

/// The track that covers the rings. It fails if that would take too many rows.
fn plan_track(rings: &[Ring], widest_radius: f64, tool: Tool) -> Result<Track, NodeError> {
    // Strokes spread with the radius, and must not be too far apart for roughing either.
    let stock_radius = tool.roughing.map_or(0.0, |roughing| roughing.stock_radius);
    let track = Track {
        pattern: Pattern {
            way: tool.way,
            bottom: End::Bottom.stop(rings, tool.ball_radius),
            top: End::Top.stop(rings, tool.ball_radius),
            pitch: tool.pitch,
            outer_radius: widest_radius.max(stock_radius) + tool.ball_radius,
        },
        ball_radius: tool.ball_radius,
        tolerance: tool.tolerance,
    };

    let speed = track.pattern.speed(widest_radius + tool.ball_radius);
    let chords_per_unit = (speed / track.short_chord()).max(track::LONGEST_STEP.recip());
    let rows = track.pattern.length() * chords_per_unit;
    interp::check_rows(rows, 0, Remedy::RaisePitchOrTolerance)?;
    Ok(track)
}

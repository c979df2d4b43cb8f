//! The path of a tool that clears a region round its islands.
//!
//! This is contour-parallel pocketing. The *depth* of a point is its distance from the walls.
//!
//! 1. The region is offset inwards in even steps. The rings at one depth are a *level* ([`level`]).
//! 2. A ring clears everything up to a radius deeper than itself. So a step of more than a radius
//!    can leave *cusps*, in corners and along ridges. They are found ([`cusps`]), and the moves that
//!    clear them ([`stroke`]) are spliced into the rings ([`splice`]). That gives the *passes*.
//! 3. Each pass must come after the deeper ones beside it, and the walls come last ([`plan`]). An
//!    order that keeps to this is chosen, and a place to start each pass ([`order`], [`entries`]).
//! 4. The passes are linked by moves that keep off the walls ([`route`]), and all of it is measured
//!    against the walls once more ([`trace`]).
//!
//! Every ring has the uncut material on its right, which is climb milling. The cost is that of one
//! offset for each level, or two if the step is more than a radius.

mod cusps;
mod entries;
mod level;
mod order;
mod pass;
mod plan;
mod ring;
mod route;
mod splice;
mod stroke;
mod trace;

use crate::diagnostic::{Message, Remedy};
use crate::geometry::{Path, Tolerance};
use crate::offset::{self, Outcome, Part, PartError, Region, Relief};
use crate::parallel;

/// The largest step, in radii. What is short of 2 is the margin by which cusps are found.
pub(crate) const LARGEST_STEP: f64 = 1.9;
/// How far off the walls may be from which the inner rings are offset, as a share of the radius or
/// the step, whichever is less. Those rings are that much closer to the walls, so none is too far.
const ROUGHNESS_SHARE: f64 = 0.01;

/// The tool, and how it is to be moved.
#[derive(Clone, Copy)]
pub(crate) struct Clearing {
    pub(crate) radius: f64,
    /// The distance between rings, at most [`LARGEST_STEP`] radii.
    pub(crate) step_over: f64,
    /// The stock that stays on the walls.
    pub(crate) allowance: f64,
    pub(crate) relief: Option<Relief>,
}

impl Clearing {
    /// The depth of a level. Level 0 runs along the walls.
    fn depth(&self, level: usize) -> f64 {
        self.radius + self.allowance + level as f64 * self.step_over
    }
}

/// One unbroken path of the tool.
pub(crate) struct PocketCut {
    /// The number of the pocket's outline.
    pub(crate) part: usize,
    pub(crate) path: Path,
}

/// The paths that clear what some closed paths bound, in the order of their outlines.
///
/// `outcome` gets the warnings, and the places that the tool cannot reach.
pub(crate) fn pocket(
    paths: &[&Path],
    clearing: Clearing,
    tolerance: Option<Tolerance>,
    outcome: &mut Outcome,
) -> Result<Vec<PocketCut>, PartError> {
    let mut parts = Vec::with_capacity(paths.len());
    for (number, &path) in paths.iter().enumerate() {
        if !path.is_closed() {
            let cause = "this path is open, so it has no inside to clear";
            let message = Message::new(cause, Remedy::CloseOrDropOpenPaths);
            return Err(PartError::new(number, 0, message));
        }
        parts.push(Part {
            path,
            radii: vec![clearing.depth(0); path.nodes.len()],
            keep: vec![false; path.nodes.len()],
        });
    }

    let mut regions = offset::regions(&parts, clearing.relief, tolerance, outcome)?;
    let cleared = parallel::map(&mut regions, |region| {
        region.roughen(ROUGHNESS_SHARE * clearing.radius.min(clearing.step_over));
        clear(region, clearing, paths[region.part].nodes[0].point.z)
    });
    let mut cuts = Vec::new();
    for (region, paths) in regions.iter().zip(cleared) {
        let part = region.part;
        cuts.extend(paths?.into_iter().map(|path| PocketCut { part, path }));
    }
    Ok(cuts)
}

/// The paths that clear one region at the height `z`: one for each area that the tool can get about
/// in without lifting.
fn clear(region: &Region, clearing: Clearing, z: f64) -> Result<Vec<Path>, PartError> {
    let levels = level::levels(region, clearing)?;
    let router = route::Router::new(region, &levels, clearing);

    let mut paths = Vec::new();
    for area in plan::areas(region, &levels, clearing)? {
        let visits = order::shortest_tour(&area);
        paths.extend(trace::paths(region, &router, &area, &visits, z)?);
    }
    Ok(paths)
}

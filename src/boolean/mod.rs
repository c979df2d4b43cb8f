//! The union, difference and intersection of regions that are bounded by lines and arcs.
//!
//! This is a map overlay (de Berg et al. 2008, chapter 2), with snapping in place of exact numbers.
//!
//! 1. Each path becomes lines and arcs in plan, and those at one z form a layer ([`outline`]).
//! 2. They are split where they meet ([`meeting`]), until they meet only at shared [`vertices`].
//!    The [`strand`]s that lie on each other become one edge ([`noding`]).
//! 3. The edges part the plane into faces ([`graph`]).
//! 4. A walk over the faces counts which paths go round each ([`cover`]). That shows which paths
//!    are holes or repeats, and so which faces are material ([`region`]).
//! 5. The edges with material on one side only are linked ([`rings`]) into paths ([`finish`]).
//!
//! Only step 2 and the order of the edges round a vertex depend on rounding. The rest is counting,
//! so every result is closed. The cost is O((n + k) log n) for n spans that cross k times, and for
//! each face the number of paths that go round it.
//!
//! Snapping can fail to settle where many spans crowd within the tolerance. Euler's formula and a
//! measure of the result show that. A finer snap is then tried, and after a few it is an error.
//!
//! No crate does this job. i_overlay, geo and Clipper know only straight lines, so a drilled hole
//! would come back as a polygon. cavalier_contours keeps arcs, but combines just two simple loops
//! at a time: no holes, no path that crosses itself, and quadratic time for a sheet of parts. Nor
//! does it say which span a piece came from, which carries the user's columns and line numbers.
//! The hard kernel, where two arcs meet, is `geometry::contact`, which `offset` uses too.

mod cover;
mod finish;
mod graph;
mod meeting;
mod noding;
mod outcome;
mod outline;
mod region;
mod rings;
mod strand;
mod vertices;

use crate::diagnostic::{Message, Remedy};
use crate::geometry::Tolerance;
use cover::Walk;
use graph::Graph;
use noding::Network;
pub(crate) use outcome::{Boundary, Outcome, PathMessage, Place};
use outline::Layer;
pub(crate) use outline::Source;
use region::Regions;

/// The distance within which a span touches a point, as a share of the tolerance. Points merge
/// within twice that, and a place may move a few times before all has settled.
const SNAP_SHARE: f64 = 0.125;
/// The share of the tolerance for reducing cubics to arcs. It is under half the snap, so that two
/// copies of a curve still lie on each other if their arcs differ.
const ARC_SHARE: f64 = 0.4 * SNAP_SHARE;
/// How often a layer is tried again with a finer snap.
const MOST_RETRIES: u32 = 4;
/// How much finer the snap is each time.
const REFINING: f64 = 0.2;

/// What becomes of the *subject*, the region of the input, and the *clip*, that of another file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operation {
    /// The subject alone, with its paths merged.
    Union,
    Subtract,
    Intersect,
}

/// The paths round the result. A path's *number* is its position in `subject` and then `clip`.
///
/// A clip at one z acts on the subject at every z. In one at several, each path acts at its own.
pub(crate) fn combine(
    subject: &[Source],
    clip: &[Source],
    operation: Operation,
    tolerance: Option<Tolerance>,
) -> Result<Outcome, PathMessage> {
    let outlines = outline::Outlines::new(subject, clip, tolerance)?;
    let mut outcome = Outcome::default();
    outcome.warnings.extend(outlines.idle_clips());
    for layer in outlines.layers() {
        let found = overlay_with_retries(&layer, operation)?;
        outcome.boundaries.extend(found.boundaries);
        outcome.warnings.extend(found.warnings);
    }
    outcome.boundaries.sort_by_key(|boundary| boundary.owner);

    // Each layer has met the clip.
    outcome.warnings.sort_by_key(|warning| warning.path);
    outcome.warnings.dedup();
    Ok(outcome)
}

/// A place in a layer where snapping has not given a sound result.
#[derive(Debug)]
struct Unsettled {
    outline: usize,
    /// On the outline's arcs.
    station: f64,
}

fn overlay_with_retries(layer: &Layer, operation: Operation) -> Result<Outcome, PathMessage> {
    let mut snap = SNAP_SHARE * layer.tolerance;
    let mut retries = 0;
    loop {
        match overlay(layer, operation, snap) {
            Ok(outcome) => return Ok(outcome),
            Err(place) if retries == MOST_RETRIES => {
                let cause = "too many spans crowd together near here to tell them apart";
                let message = Message::new(cause, Remedy::RaiseTolerance);
                return Err(layer.outlines[place.outline].message(place.station, message));
            }
            Err(_) => {
                snap *= REFINING;
                retries += 1;
            }
        }
    }
}

fn overlay(layer: &Layer, operation: Operation, snap: f64) -> Result<Outcome, Unsettled> {
    let network = Network::new(layer, snap)?;
    let graph = Graph::new(&network)?;
    let walk = Walk::new(&graph);
    let regions = Regions::new(layer, &walk);
    let owners = regions.owners_of_faces(&walk, operation);

    let mut boundaries = Vec::new();
    for ring in rings::around_material(&graph, &owners) {
        boundaries.push(finish::boundary(layer, &network, &ring, snap)?);
    }
    Ok(Outcome {
        boundaries,
        warnings: regions.warnings(&graph),
    })
}

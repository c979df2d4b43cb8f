//! The drawing behind measured points: the fewest lines and arcs that explain them.
//!
//! One [`criterion`] weighs the squared distances against the numbers that a chain takes to draw.
//!
//! 1. [`partition`] cuts the points into runs, each with a free line or circle, and joins those.
//! 2. [`search`] merges, splits, straightens and rounds, for as long as the criterion falls. Each
//!    trial is [`adjust`]ed by least squares, with its joints continuous or tangent.
//! 3. [`residuals`] measures the chain against every point. If the points turn back along a span,
//!    or the noise was misjudged, or a point is beyond the tolerance, the [`problem`] is revised
//!    and solved again.
//!
//! The points are read a few times. All the trials work on their [`moments`], so the time is linear
//! in the points, plus a few milliseconds for each span. All lengths inside are in units of σ.
//!
//! It assumes that the errors of neighbouring points are independent. A slow wave in them is taken
//! for shape, unless it is that of [`pixels`]. Where a side has only one or two points, the result
//! is their polygon.
//!
//! The cuts of a program are no measurements, and go to [`weld()`].

mod adjust;
mod assign;
mod banded;
mod chain;
mod circle;
mod criterion;
mod edits;
mod evidence;
mod moments;
mod partition;
mod pixels;
mod problem;
mod residuals;
mod samples;
mod search;
mod step;
mod weld;
mod whole_circle;

use std::ops::Range;

use crate::diagnostic::NodeError;
use crate::geometry::{Path, Tolerance};
use crate::scatter::{Noise, Scatter};
use problem::Problem;
pub(crate) use problem::{first_sigma, shown_sigma};
pub(crate) use weld::weld;

/// By default, an arc turns by at most this many degrees from one point to the next. So eight
/// points can be a circle, and six are a hexagon.
pub(crate) const DEFAULT_CORNER: f64 = 50.0;

/// The most times that the fit is made. Once or twice is usual.
const MOST_ROUNDS: usize = 24;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) noise: Noise,
    /// The farthest that a point may be from the result.
    pub(crate) tolerance: Option<Tolerance>,
    /// The most that an arc may turn from one point to the next, in degrees.
    pub(crate) corner: f64,
}

/// The result, in plan. Points are numbered as in the [`Scatter`].
#[derive(Debug)]
pub(crate) struct Drawing {
    pub(crate) path: Path,
    /// The points of each span. Each starts at a point, and on a closed path may go on round from
    /// the last to the first.
    pub(crate) runs: Vec<Range<usize>>,
    /// The noise, as it was given or as it was last estimated.
    pub(crate) sigma: f64,
    /// Whether that is only the least that the fit works with.
    pub(crate) is_exact: bool,
    /// How far each point is from the path.
    pub(crate) distances: Vec<f64>,
    /// The spans that have no more points than it takes to draw them.
    pub(crate) unconfirmed: Vec<usize>,
    /// The arcs whose points are so far apart that they could be a polygon's.
    pub(crate) sparse_arcs: Vec<usize>,
    /// How many spans there would be with no tolerance to keep.
    pub(crate) spans_without_tolerance: usize,
    /// The noise that the distances show.
    left_over: f64,
    /// The numbers that it takes to draw the path.
    parameters: usize,
}

impl Drawing {
    /// The point that is farthest from the path.
    pub(crate) fn farthest(&self) -> usize {
        let points = 0..self.distances.len();
        points
            .max_by(|&a, &b| self.distances[a].total_cmp(&self.distances[b]))
            .unwrap_or(0)
    }
}

/// The lines and arcs of some points, prepared with their [`first_sigma`].
///
/// There is a corner next to each point that `is_corner`.
pub(crate) fn fit(
    scatter: &Scatter,
    settings: Settings,
    is_corner: impl Fn(usize) -> bool,
) -> Result<Drawing, NodeError> {
    let mut problem = Problem::new(scatter, settings, is_corner)?;
    let mut drawing = problem.solve();
    for _ in 1..MOST_ROUNDS {
        if !problem.revise(&drawing)? {
            break;
        }
        drawing = problem.solve();
    }
    problem.check_tolerance(&drawing)?;
    Ok(drawing)
}

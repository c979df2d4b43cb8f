//! The fewest points whose fit stays within a tolerance of the fit through them all (Pizey 1974,
//! "clustering").
//!
//! The *source* is the fit through all the knots. A *knot* is an index into those, and the *kept*
//! knots are a rising list of them, with the first and the last. Each span of the fit through the
//! kept knots replaces the stretch of the source between the same two knots. The last knot of a
//! closed path is its first again, and that place is its *seam*.
//!
//! 1. [`split`] starts from the knots that must stay, and splits the spans that are out of
//!    tolerance until none is. This costs O(n log n). It then splits the spans with a *false
//!    overshoot*: those that the fit would warn of as far from their chords, though they are right.
//! 2. [`search`] takes out each knot that its neighbours can make up for by moving. Its effort is
//!    O(n).
//! 3. The search sees only a few spans at a time, and so can leave one of the whole fit just over
//!    the limit. [`mend`] moves the knots there.
//! 4. [`split`] runs again, on the whole fit, and seldom finds anything to do. It always ends,
//!    since with all the knots back the fit is the source.
//! 5. For a section of a solid, [`area`] puts knots back until its area is kept too.
//!
//! They all go by one [`gauge`], whose bound holds both ways and between the knots. The tolerance
//! is thus always kept, but the search is local, and may not find the fewest knots.

mod area;
mod chord_bounds;
mod flaws;
mod gauge;
mod kept;
mod mend;
mod problem;
mod projector;
mod sampler;
mod search;
mod split;
mod target_fit;
mod trial;
mod window;

use crate::diagnostic::NodeError;
use crate::fit::Knots;
use chord_bounds::ChordBounds;
use flaws::Excuses;
use gauge::Gauge;
use problem::Problem;
pub use target_fit::ClusterFit;

/// The limit of the last check, as a share of the tolerance. The rest is for rounding, which is
/// under a part in two thousand even at the finest tolerance.
const FINAL_SHARE: f64 = 0.9995;
/// The limit of the search. The rest is for the pull of the knots outside its window.
const SEARCH_SHARE: f64 = 0.995;

/// What the path is, which tells whether its area counts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Curve,
    /// A closed and level section of a solid.
    Section,
}

/// The knots to keep, in order. The first and the last, the corners and those that `must_stay`
/// are among them.
pub(crate) fn cluster(
    knots: &Knots,
    fit: ClusterFit,
    tolerance: f64,
    kind: Kind,
    must_stay: impl Fn(usize) -> bool,
) -> Result<Vec<usize>, NodeError> {
    let mut source = knots.polyline();
    fit.shape(knots, &mut source)?;
    let bounds = ChordBounds::new(&source);
    let search_gauge = Gauge::new(&source, &bounds, SEARCH_SHARE * tolerance);
    let final_gauge = Gauge::new(&source, &bounds, FINAL_SHARE * tolerance);
    let problem = Problem::new(knots, fit, must_stay);

    let kept = split::until_within_limit(&problem, problem.fixed_knots(), &search_gauge);
    // A knot that is added after the search upsets its tightly packed neighbours. So the search
    // starts with as few overshoots as can be, and makes no more.
    let kept = split::cure_false_overshoots(&problem, kept, &search_gauge);
    let mut excuses = Excuses::of(&problem, &kept);

    let kept = search::drop_knots(&problem, kept, &search_gauge, &mut excuses);
    let kept = mend::mend(&problem, kept, &search_gauge, &final_gauge, &mut excuses);
    let kept = split::until_within_limit(&problem, kept, &final_gauge);

    // A polygon is meant to be within its curve.
    if kind == Kind::Curve || fit == ClusterFit::Line {
        return Ok(kept);
    }
    Ok(area::restore(
        &problem,
        kept,
        &source,
        tolerance,
        &final_gauge,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::DVec3;
    use crate::geometry::Topology;

    /// An open path through y = f(x), at x = 0, 1, ... `last`.
    fn graph(last: usize, f: impl Fn(f64) -> f64) -> Knots {
        let points = (0..=last)
            .map(|x| DVec3::new(x as f64, f(x as f64), 0.0))
            .collect();
        Knots::with_corners(points, (0..=last).collect(), &[0, last], Topology::Open)
    }

    #[test]
    fn a_straight_line_keeps_its_ends_and_what_must_stay() {
        let line = graph(20, |x| 0.5 * x);
        let kept = cluster(&line, ClusterFit::Cubic, 0.01, Kind::Curve, |knot| {
            knot == 7
        });
        assert_eq!(kept.unwrap(), [0, 7, 20]);
    }

    /// The first split keeps to the middle half, so it misses the vertex. The search mends that.
    #[test]
    fn a_polyline_keeps_only_its_vertices() {
        let vee = graph(40, |x| (x - 3.0).abs());
        let kept = cluster(&vee, ClusterFit::Line, 0.01, Kind::Curve, |_| false);
        assert_eq!(kept.unwrap(), [0, 3, 40]);
    }
}

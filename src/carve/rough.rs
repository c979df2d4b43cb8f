//! The passes that take a round stock down to near the surface.
//!
//! Each follows the finishing pattern, but comes no nearer to the axis than a radius of its own,
//! and leaves an allowance on the surface.

use super::track::{Pose, Track};
use crate::diagnostic::{NodeError, Remedy};
use crate::geometry::DVec3;
use crate::interp;

/// Roughing leaves this fraction of its step, or of the ball's radius if that is less, for the
/// finishing pass.
const ALLOWANCE: f64 = 0.1;
/// In estimating the rows: about how many poses make one row, once they are simplified.
const POSES_PER_ROW: f64 = 4.0;
/// In the same estimate, the work is taken to be at least this fraction as wide as the stock.
const NARROWEST_WORK: f64 = 0.1;

#[derive(Clone, Copy)]
pub(crate) struct Roughing {
    pub(crate) stock_radius: f64,
    /// The most that a pass may take off.
    pub(crate) step_down: f64,
}

impl Roughing {
    /// The ball's centres in each pass, given the `poses` of the finishing one.
    pub(super) fn passes(
        self,
        track: &Track,
        poses: &[Pose],
    ) -> Result<Vec<Vec<DVec3>>, NodeError> {
        let allowance = ALLOWANCE * self.step_down.min(track.ball_radius);
        // The radii of the ball's centre, where it touches the stock and where it goes deepest.
        let outermost = self.stock_radius + track.ball_radius;
        let innermost = poses
            .iter()
            .map(|pose| pose.radius)
            .fold(f64::INFINITY, f64::min);
        let depth = outermost - innermost - allowance;
        let count = (depth / self.step_down).ceil().max(0.0);

        // A pass that is farther out is longer in proportion.
        let work_radius = innermost.max(NARROWEST_WORK * self.stock_radius);
        let rows = count * poses.len() as f64 * self.stock_radius / work_radius / POSES_PER_ROW;
        interp::check_rows(rows, 0, Remedy::RaiseStepDown)?;

        let mut passes = Vec::new();
        for number in 1..=count as u32 {
            let pass_radius = outermost - f64::from(number) * self.step_down;
            let previous_radius = pass_radius + self.step_down;
            let unfinished = without_finished_ends(poses, allowance, previous_radius);
            passes.push(track.simplify(unfinished.iter().map(|pose| Pose {
                along: pose.along,
                radius: pass_radius.max(pose.radius + allowance),
            })));
        }
        Ok(passes)
    }
}

/// The poses from just before the first to just after the last at which the pass at
/// `previous_radius` left more than the allowance.
fn without_finished_ends(poses: &[Pose], allowance: f64, previous_radius: f64) -> &[Pose] {
    let mut unfinished =
        (0..poses.len()).filter(|&at| poses[at].radius + allowance < previous_radius);
    let first = unfinished.next().unwrap_or(0);
    let last = unfinished.next_back().unwrap_or(first);
    &poses[first.saturating_sub(1)..poses.len().min(last + 2)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn passes_step_down_and_stop_an_allowance_short() {
        let track = Track {
            pattern: crate::carve::pattern::HELIX,
            ball_radius: 5.0,
            tolerance: 0.01,
        };
        let roughing = Roughing {
            stock_radius: 20.0,
            step_down: 5.0,
        };
        let radius = 12.0;
        let poses = [0.0, 0.1].map(|along| Pose { along, radius });

        // The centre touches the stock at 25, and the allowance is 0.5.
        let passes = roughing.passes(&track, &poses).unwrap();
        let radii: Vec<f64> = passes.iter().map(|pass| pass[0].x).collect();
        assert_eq!(radii, [20.0, 15.0, 12.5]);
    }
}

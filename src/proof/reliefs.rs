//! The dogbones and T-bones that may be cut into the part's inside corners.
//!
//! A relief takes the tool's edge to the corner, and no farther. So it can cut the walls only
//! within a diameter of the corner. A cut is excused if it keeps both rules.

use super::part::{Part, Wall};
use super::track::Track;
use super::tree::Tree;
use crate::geometry::DVec2;

/// In degrees. A smaller turn is a facet of a curve.
const LEAST_TURN: f64 = 20.0;
/// The share of a wall whose chord gives its direction at an end.
const END_SHARE: f64 = 0.001;

pub(super) struct Reliefs {
    /// Each with its path.
    corners: Vec<(usize, DVec2)>,
    tree: Tree,
    tolerance: f64,
}

impl Reliefs {
    pub(super) fn new(part: &Part) -> Self {
        let mut corners = Vec::new();
        for walls in (part.walls).chunk_by(|one, other| one.edge.path == other.edge.path) {
            for (before, after) in walls.iter().zip(walls.iter().cycle().skip(1)) {
                if is_inside_corner(before, after, part) {
                    corners.push((after.edge.path, after.edge.track.start));
                }
            }
        }
        Self {
            tree: Tree::new(corners.iter().map(|&(_, at)| Track::line(at, at))),
            corners,
            tolerance: part.tolerance,
        }
    }

    /// Whether a tool on this track cuts into a wall, but no more than a relief does.
    pub(super) fn excuse(&self, tool: &Track, radius: f64, wall: &Wall) -> bool {
        let allowed = radius - self.tolerance;
        let cuts = wall.edge.track.within(tool, allowed);
        let is_relief = |&interval| {
            let cut = wall.edge.track.part(interval);
            let mut is_found = false;
            self.tree.search(&cut, 2.0 * radius, |item| {
                let (path, corner) = self.corners[item];
                let farthest = corner.distance(cut.start).max(corner.distance(cut.end));
                is_found |= path == wall.edge.path
                    && farthest <= 2.0 * radius + self.tolerance
                    && tool.distance_to(corner) >= allowed;
                2.0 * radius
            });
            is_found
        };
        !cuts.is_empty() && cuts.iter().all(is_relief)
    }
}

fn is_inside_corner(before: &Wall, after: &Wall, part: &Part) -> bool {
    let corner = after.edge.track.start;
    let back = (before.edge.track.point(1.0 - END_SHARE) - corner).normalize_or_zero();
    let ahead = (after.edge.track.point(END_SHARE) - corner).normalize_or_zero();
    if before.edge.track.end != corner || -back.dot(ahead) > LEAST_TURN.to_radians().cos() {
        return false;
    }
    let within = corner + part.tolerance * (back + ahead).normalize_or_zero();
    !part.holds(within.extend(after.top - 2.0 * part.tolerance))
}

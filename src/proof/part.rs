//! The part as walls and floors, and how near a tool comes to them.
//!
//! A *wall* is a piece of a path with one height of material on each side. The tool gouges if it is
//! too near a wall while below that wall's top, or if its centre is in the material. It cannot get
//! into the material sideways without passing a wall. So the second test is needed only at the
//! lowest point of a stroke.
//!
//! A stroke costs O(log n) in the number of walls.

use super::heights::{Edge, FARTHEST, Heights, VOID, tracks_of};
use super::settings::Settings;
use super::stroke::Stroke;
use super::track::Track;
use super::tree::Tree;
use crate::diagnostic::{NodeError, NodeWarning};
use crate::geometry::{DVec2, DVec3, Path};

/// The share of the tolerance within which a curve that is no arc in plan is followed by chords,
/// and within which two edges are one.
pub(super) const FLATNESS: f64 = 0.02;

#[derive(Clone, Copy)]
pub(super) struct Wall {
    pub(super) edge: Edge,
    pub(super) top: f64,
    /// The tool has cut the wall if it passes below this.
    pub(super) foot: f64,
}

pub(crate) struct Part {
    pub(super) heights: Heights,
    pub(super) walls: Vec<Wall>,
    pub(super) tree: Tree,
    /// The paths that are only a point, where a hole is to be drilled.
    pub(super) marks: Vec<(usize, DVec2)>,
    pub(super) tolerance: f64,
}

/// How near a stroke comes to a wall.
pub(super) struct Approach {
    /// From the tool's centre.
    pub(super) distance: f64,
    wall: Track,
    /// As much of the stroke as is below the wall's top.
    tool: Track,
}

impl Approach {
    /// The place on the wall that the tool comes nearest to.
    pub(super) fn point_on_wall(&self) -> DVec2 {
        const ROUNDING: f64 = 1e-7;
        let near = self.wall.within(&self.tool, self.distance + ROUNDING);
        let t = near.first().map_or(0.5, |&[from, to]| from.midpoint(to));
        self.wall.point(t)
    }
}

impl Part {
    /// Errors and warnings come with the position of their path.
    pub(crate) fn new(
        paths: &[&Path],
        settings: &Settings,
        warnings: &mut Vec<(usize, NodeWarning)>,
    ) -> Result<Self, (usize, NodeError)> {
        let edges = edges_of(paths, settings, warnings)?;
        let heights = Heights::new(edges, settings.top, settings.side);
        let gap = FLATNESS * settings.tolerance;
        check_for_doubles(&heights, gap)?;

        let has_pockets = heights.edges.iter().any(|edge| edge.floor != VOID);
        let mut walls = Vec::new();
        for edge in &heights.edges {
            if !has_pockets {
                walls.extend(Wall::new(*edge, [settings.top, VOID], settings));
                continue;
            }
            for piece in pieces_between_crossings(edge, &heights, gap) {
                let sides = heights_beside(&piece, &heights, gap);
                walls.extend(Wall::new(piece, sides, settings));
            }
        }
        Ok(Self {
            heights,
            tree: Tree::new(walls.iter().map(|wall| wall.edge.track)),
            walls,
            marks: marks_of(paths, settings),
            tolerance: settings.tolerance,
        })
    }

    /// The nearest wall that stands above some of a stroke, if it is nearer than `limit` and
    /// `counts` against that much of the stroke.
    pub(super) fn approach(
        &self,
        stroke: &Stroke,
        limit: f64,
        counts: impl Fn(&Track, &Wall) -> bool,
    ) -> Option<Approach> {
        let mut nearest = None;
        let mut least = limit;
        self.tree.search(&stroke.track, limit, |item| {
            let wall = &self.walls[item];
            if let Some(sunk) = stroke.below(wall.top - self.tolerance) {
                let distance = sunk.track.distance(&wall.edge.track);
                if distance < least && counts(&sunk.track, wall) {
                    least = distance;
                    nearest = Some(Approach {
                        distance,
                        wall: wall.edge.track,
                        tool: sunk.track,
                    });
                }
            }
            least
        });
        nearest
    }

    /// Whether a point is below the part's surface by more than the tolerance.
    pub(super) fn holds(&self, point: DVec3) -> bool {
        self.heights.height(point.truncate()) - point.z > self.tolerance
    }

    pub(super) fn is_near_wall(&self, point: DVec3, limit: f64) -> bool {
        let stroke = Stroke::straight(point, point);
        self.approach(&stroke, limit, |_, _| true).is_some()
    }

    /// Whether a tool could stand here and not gouge.
    pub(super) fn has_room(&self, tip: DVec3, radius: f64) -> bool {
        !self.is_near_wall(tip, radius - self.tolerance) && !self.holds(tip)
    }
}

impl Wall {
    /// There is none if the material is as high on one side as on the other.
    fn new(edge: Edge, [top, bottom]: [f64; 2], settings: &Settings) -> Option<Self> {
        let foot = match settings.depth {
            _ if bottom != VOID => bottom + settings.tolerance,
            Some(depth) => settings.top - depth + settings.tolerance,
            None => top - settings.tolerance,
        };
        (top > bottom).then_some(Self { edge, top, foot })
    }
}

fn edges_of(
    paths: &[&Path],
    settings: &Settings,
    warnings: &mut Vec<(usize, NodeWarning)>,
) -> Result<Vec<Edge>, (usize, NodeError)> {
    let scale = settings.units.millimetre().recip();
    let mut edges = Vec::new();
    let mut floors = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let floor = floor_of(path, settings, &mut floors).map_err(|error| (index, error))?;
        let tracks = tracks_of(path, scale, FLATNESS * settings.tolerance);
        let is_closed = path.is_closed();
        if !tracks.is_empty() && !is_closed {
            let text = "this path is open, so the tool may pass on either side of it; close it \
                        if it is an outline";
            warnings.push((index, NodeWarning::new(0, text)));
        }
        edges.extend(tracks.into_iter().map(|(node, track)| Edge {
            track,
            path: index,
            node,
            floor,
            is_closed,
        }));
    }
    Ok(edges)
}

fn marks_of(paths: &[&Path], settings: &Settings) -> Vec<(usize, DVec2)> {
    let mut marks = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let bounds = path.bounds();
        if bounds.min.truncate() == bounds.max.truncate() {
            marks.push((index, bounds.min.truncate() / settings.units.millimetre()));
        }
    }
    marks
}

/// The floor of a path's pocket, or [`VOID`]. One that is within tolerance of a `known` floor is
/// that floor.
fn floor_of(path: &Path, settings: &Settings, known: &mut Vec<f64>) -> Result<f64, NodeError> {
    let scale = settings.units.millimetre().recip();
    let bounds = path.bounds();
    if scale * bounds.magnitude() >= FARTHEST {
        let text = "this path is kilometres from the origin; check its units";
        return Err(NodeError::new(0, text));
    }
    let low = scale * bounds.min.z;
    let high = scale * bounds.max.z;
    if low >= -settings.tolerance {
        return Ok(VOID);
    }
    if high - low > settings.tolerance {
        let text = "this path goes below z = 0 and is not level, so it is neither an outline nor a \
                    pocket; flatten it";
        return Err(NodeError::new(0, text));
    }

    let floor = settings.top + low;
    let is_same = |other: &&f64| (**other - floor).abs() <= settings.tolerance;
    if let Some(&same) = known.iter().find(is_same) {
        return Ok(same);
    }
    known.push(floor);
    Ok(floor)
}

/// A path that is drawn twice cancels itself, so that a cut on its wrong side would pass.
fn check_for_doubles(heights: &Heights, gap: f64) -> Result<(), (usize, NodeError)> {
    for edges in heights.edges.chunk_by(|one, other| one.path == other.path) {
        let is_single = |edge: &Edge| {
            let [left, right] = beside(&edge.track, gap).map(|point| heights.floors_round(point));
            left.contains(&edge.floor) != right.contains(&edge.floor)
        };
        if edges[0].is_closed && !edges.iter().any(is_single) {
            let text = "this path has no inside, as it is drawn twice or has no width; take it out";
            return Err((edges[0].path, NodeError::new(0, text)));
        }
    }
    Ok(())
}

/// An edge, divided wherever it meets or leaves one that has another floor.
fn pieces_between_crossings(edge: &Edge, heights: &Heights, gap: f64) -> Vec<Edge> {
    let mut stops = vec![0.0, 1.0];
    heights.tree.search(&edge.track, gap, |item| {
        let other = &heights.edges[item];
        if other.floor != edge.floor {
            stops.extend(edge.track.within(&other.track, gap).as_flattened());
        }
        gap
    });
    stops.sort_by(f64::total_cmp);
    stops.dedup();

    let piece = |pair: &[f64]| Edge {
        track: edge.track.part([pair[0], pair[1]]),
        ..*edge
    };
    stops.windows(2).map(piece).collect()
}

/// The higher and the lower height of the material beside an edge that crosses no other.
fn heights_beside(edge: &Edge, heights: &Heights, gap: f64) -> [f64; 2] {
    let points = beside(&edge.track, gap);
    let [left, right] = points.map(|point| heights.height(point));
    let is_pocket = edge.floor != VOID;
    if edge.is_closed && (is_pocket || left != right) {
        return [left.max(right), left.min(right)];
    }
    // An open path is a wall, and so is a sharp tip that has both points outside it.
    let [left, right] = points.map(|point| heights.pocket_height(point));
    [left.max(right), edge.floor]
}

/// A point on each side of a track's middle, beyond any edge that is within `gap` of it.
fn beside(track: &Track, gap: f64) -> [DVec2; 2] {
    [2.0, -2.0].map(|side| track.point(0.5) + side * gap * track.normal())
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::geometry::Node;

    pub(in crate::proof) fn rectangle(
        [left, right]: [f64; 2],
        [near, far]: [f64; 2],
        z: f64,
    ) -> Path {
        let corners = [
            [left, near],
            [right, near],
            [right, far],
            [left, far],
            [left, near],
        ];
        let nodes = corners.map(|[x, y]| Node::plain(DVec3::new(x, y, z)));
        Path {
            nodes: nodes.to_vec(),
        }
    }

    pub(in crate::proof) fn part_of(paths: &[&Path]) -> Result<Part, (usize, NodeError)> {
        let settings = &Settings {
            tolerance: 0.01,
            ..Settings::default()
        };
        Part::new(paths, settings, &mut Vec::new())
    }

    #[test]
    fn a_counterbore_takes_away_the_top_of_its_holes_wall() {
        let plate = rectangle([0.0, 50.0], [0.0, 50.0], 0.0);
        let hole = rectangle([20.0, 30.0], [20.0, 30.0], 0.0);
        let counterbore = rectangle([10.0, 40.0], [10.0, 40.0], -4.0);
        let part = part_of(&[&plate, &hole, &counterbore]).unwrap();
        for (x, deepest) in [(5.0, 0.0), (12.0, 0.0), (14.0, -4.0), (21.0, -4.0)] {
            assert!(part.has_room(DVec3::new(x, 25.0, deepest), 3.0));
            assert!(!part.has_room(DVec3::new(x, 25.0, deepest - 0.02), 3.0));
        }
        assert!(part.has_room(DVec3::new(23.0, 25.0, -99.0), 3.0));
    }

    #[test]
    fn a_pocket_at_or_over_the_edge_is_open_there() {
        let plate = rectangle([0.0, 50.0], [0.0, 50.0], 0.0);
        for left in [0.0, -2.0] {
            let rebate = rectangle([left, 10.0], [10.0, 40.0], -4.0);
            let part = part_of(&[&plate, &rebate]).unwrap();
            assert!(part.has_room(DVec3::new(-1.0, 25.0, -4.0), 3.0));
            assert!(!part.has_room(DVec3::new(-1.0, 25.0, -4.1), 3.0));
            assert!(!part.has_room(DVec3::new(-1.0, 11.0, -1.0), 3.0));
        }
    }

    #[test]
    fn an_outline_that_is_drawn_twice_is_refused() {
        let plate = rectangle([0.0, 50.0], [0.0, 50.0], 0.0);
        assert!(part_of(&[&plate, &plate]).is_err());
    }
}

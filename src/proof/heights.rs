//! How high the part's material stands at each point in plan.
//!
//! Paths at z = 0 or above go right through. What an odd number of them go round is the part. Those
//! at one z below 0 bound a pocket by the same rule, whose floor is that far below the top. Where
//! pockets overlap, the deepest counts.

use super::track::Track;
use super::tree::Tree;
use crate::geometry::{Curve, DVec2, Path, Span};

/// The height where there is no material.
pub(super) const VOID: f64 = f64::NEG_INFINITY;
/// Farther along x than any part reaches, in millimetres.
pub(super) const FARTHEST: f64 = 1e7;
/// How often a cubic may be halved. It is enough for any that is within [`FARTHEST`].
const MOST_HALVINGS: u32 = 22;

/// The side of the outermost outlines that the tool works on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Side {
    #[default]
    Outside,
    /// They are holes in a sheet.
    Inside,
}

/// A piece of one of the part's paths.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) track: Track,
    pub(super) path: usize,
    /// The node at which its span starts.
    pub(super) node: usize,
    /// The z of its pocket's floor, or [`VOID`].
    pub(super) floor: f64,
    pub(super) is_closed: bool,
}

pub(super) struct Heights {
    pub(super) edges: Vec<Edge>,
    pub(super) tree: Tree,
    top: f64,
    /// Whether there is material far from all the paths.
    is_sheet: bool,
}

impl Heights {
    pub(super) fn new(edges: Vec<Edge>, top: f64, side: Side) -> Self {
        let mut closed = edges.iter().filter(|edge| edge.is_closed).peekable();
        let has_only_pockets = closed.peek().is_some() && closed.all(|edge| edge.floor != VOID);
        Self {
            tree: Tree::new(edges.iter().map(|edge| edge.track)),
            edges,
            top,
            is_sheet: side == Side::Inside || has_only_pockets,
        }
    }

    /// The z of the material's surface, or [`VOID`].
    pub(super) fn height(&self, point: DVec2) -> f64 {
        let floors = self.floors_round(point);
        if floors.contains(&VOID) == self.is_sheet {
            return VOID;
        }
        self.lowest_pocket(&floors)
    }

    /// The same, if nothing went right through.
    pub(super) fn pocket_height(&self, point: DVec2) -> f64 {
        self.lowest_pocket(&self.floors_round(point))
    }

    fn lowest_pocket(&self, floors: &[f64]) -> f64 {
        let pockets = floors.iter().filter(|&&floor| floor != VOID);
        pockets.fold(self.top, |lowest, &floor| lowest.min(floor))
    }

    /// The floors that have an odd number of paths round a point.
    pub(super) fn floors_round(&self, point: DVec2) -> Vec<f64> {
        // Rounding must not hide an edge that only ends on the ray.
        const MARGIN: f64 = 1e-6;

        let mut floors = Vec::new();
        let ray = Track::line(point, point.with_x(FARTHEST));
        self.tree.search(&ray, MARGIN, |item| {
            let edge = &self.edges[item];
            if edge.is_closed && edge.track.crosses_ray(point) {
                match floors.iter().position(|&floor| floor == edge.floor) {
                    Some(known) => _ = floors.swap_remove(known),
                    None => floors.push(edge.floor),
                }
            }
            MARGIN
        });
        floors
    }
}

/// The tracks of a path, each with its node. A cubic becomes chords within `flatness`.
pub(super) fn tracks_of(path: &Path, scale: f64, flatness: f64) -> Vec<(usize, Track)> {
    let mut tracks = Vec::new();
    for (node, span) in path.spans().enumerate() {
        let start = scale * span.point(0.0).truncate();
        let end = scale * span.point(1.0).truncate();
        let mut pieces = Vec::new();
        match span {
            Span::Line(_) => pieces.push(Track::line(start, end)),
            Span::Arc(arc) => pieces = Track::bulged(start, end, arc.bulge),
            Span::Cubic(cubic) => {
                let leave = start + scale * cubic.leave.truncate();
                let arrive = end + scale * cubic.arrive.truncate();
                add_chords([start, leave, arrive, end], flatness, 0, &mut pieces);
            }
        }
        pieces.retain(|track| track.start != track.end);
        tracks.extend(pieces.into_iter().map(|track| (node, track)));
    }
    tracks
}

/// Halves a Bézier curve, by de Casteljau's rule, until its control points are near its chord.
fn add_chords([a, b, c, d]: [DVec2; 4], flatness: f64, halvings: u32, chords: &mut Vec<Track>) {
    let chord = Track::line(a, d);
    if chord.distance_to(b).max(chord.distance_to(c)) <= flatness || halvings == MOST_HALVINGS {
        chords.push(chord);
        return;
    }
    let ab = a.midpoint(b);
    let bc = b.midpoint(c);
    let cd = c.midpoint(d);
    let abc = ab.midpoint(bc);
    let bcd = bc.midpoint(cd);
    let middle = abc.midpoint(bcd);
    add_chords([a, ab, abc, middle], flatness, halvings + 1, chords);
    add_chords([middle, bcd, cd, d], flatness, halvings + 1, chords);
}

//! Whether some cuts have cleared all that a rapid sweeps, in plan.
//!
//! It is decided by quartering squares: a square is done with once it is outside the rapid's sweep,
//! or inside one cut's. The rapid's tool is taken to be a little smaller than it is, which bounds
//! how small the squares get. The cost grows with the length of wall that the rapid runs beside.

use super::track::Track;
use crate::geometry::{DVec2, DVec3};

/// The share of its radius by which a rapid may graze the stock. It passes the cusps that a CAM
/// system's own tolerance leaves.
pub(super) const GRAZE: f64 = 0.02;
/// The most squares that one rapid is given. It is enough for 10,000 radii beside a wall.
const MOST_SQUARES: usize = 10_000_000;

#[derive(Debug, PartialEq)]
pub(super) enum Passage {
    Clear,
    /// It is among earlier cuts but not on one, and a radius is unknown.
    ClearIfWideEnough,
    /// The tool meets stock when its tip is here.
    Blocked(DVec3),
    /// It is too long for so small a tool.
    Undecided,
}

/// The least and the greatest corner of the stock in plan.
pub(crate) type Edges = [DVec2; 2];

/// All that is within `radius` of a track.
#[derive(Clone, Copy)]
pub(super) struct Sweep {
    pub(super) track: Track,
    pub(super) radius: f64,
}

impl Sweep {
    /// How far a point is inside. It is negative outside.
    fn depth(&self, point: DVec2) -> f64 {
        self.radius - self.track.distance_to(point)
    }

    /// True only if this holds all of a straight sweep.
    pub(super) fn holds(&self, other: &Self) -> bool {
        let Track { start, end, .. } = other.track;
        let is_convex = self.track.is_line() || start == end;
        is_convex && self.depth(start) >= other.radius && self.depth(end) >= other.radius
    }
}

/// Whether the `cuts` cover all the stock that a straight rapid sweeps at a height `z`.
pub(super) fn cover(edges: Option<Edges>, rapid: Sweep, z: f64, cuts: &[Sweep]) -> Passage {
    let Track { start, end, .. } = rapid.track;
    let mut search = Cover {
        rapid,
        z,
        edges,
        squares_left: MOST_SQUARES,
        cuts: cuts.iter().collect(),
    };
    let half_side = 0.5 * (end - start).abs().max_element() + rapid.radius;
    search.square(start.midpoint(end), half_side, 0)
}

/// A search for stock in the sweep of a rapid.
struct Cover<'a> {
    rapid: Sweep,
    z: f64,
    edges: Option<Edges>,
    squares_left: usize,
    /// A stack: for each square that is being searched, the cuts that reach into it.
    cuts: Vec<&'a Sweep>,
}

impl Cover<'_> {
    /// Only the cuts from `first_cut` on can reach into the square.
    fn square(&mut self, centre: DVec2, half_side: f64, first_cut: usize) -> Passage {
        let half_diagonal = std::f64::consts::SQRT_2 * half_side;
        let depth_at_risk = self.rapid.depth(centre).min(self.depth_in_stock(centre));
        if depth_at_risk < -half_diagonal {
            return Passage::Clear;
        }
        if self.squares_left == 0 {
            return Passage::Undecided;
        }
        self.squares_left -= 1;

        let own_first = self.cuts.len();
        let mut deepest = f64::NEG_INFINITY;
        for position in first_cut..own_first {
            let cut = self.cuts[position];
            let depth = cut.depth(centre);
            deepest = deepest.max(depth);
            if depth >= half_diagonal {
                break;
            }
            if depth > -half_diagonal {
                self.cuts.push(cut);
            }
        }

        let passage = if deepest < 0.0 && depth_at_risk >= 0.0 {
            let Track { start, end, .. } = self.rapid.track;
            Passage::Blocked(nearest_on_line(start, end, centre).extend(self.z))
        } else if deepest >= half_diagonal || half_side < 0.25 * GRAZE * self.rapid.radius {
            Passage::Clear
        } else {
            self.quarters(centre, 0.5 * half_side, own_first)
        };
        self.cuts.truncate(own_first);
        passage
    }

    fn quarters(&mut self, centre: DVec2, half_side: f64, first_cut: usize) -> Passage {
        for corner in [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]] {
            let middle = centre + half_side * DVec2::from(corner);
            let passage = self.square(middle, half_side, first_cut);
            if passage != Passage::Clear {
                return passage;
            }
        }
        Passage::Clear
    }

    fn depth_in_stock(&self, point: DVec2) -> f64 {
        match self.edges {
            Some([least, greatest]) => (point - least).min(greatest - point).min_element(),
            None => f64::INFINITY,
        }
    }
}

fn nearest_on_line(start: DVec2, end: DVec2, point: DVec2) -> DVec2 {
    let direction = (end - start).normalize_or_zero();
    start
        + (point - start)
            .dot(direction)
            .clamp(0.0, start.distance(end))
            * direction
}

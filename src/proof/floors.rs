//! Whether the floors of the part's pockets have been cleared.
//!
//! Each is tried on a grid, wherever the tool has room to stand. So a boss that is left is found,
//! but a sliver between two passes may not be.

use super::cover::Passage;
use super::heights::{Edge, VOID};
use super::part::Part;
use super::stock::{Cutter, Stock};
use super::stroke::Stroke;
use crate::geometry::{DVec2, DVec3};

/// The most places along one side of a pocket's grid. They are otherwise half a radius apart.
const MOST_PLACES: f64 = 50.0;

/// A place on a floor that a tool of this `radius` could have cleared, and that none has.
pub(super) fn uncleared(part: &Part, radius: f64, stocks: &mut [&mut Stock]) -> Option<DVec3> {
    let paths = (part.heights.edges).chunk_by(|one, other| one.path == other.path);
    for edges in paths.filter(|edges| edges[0].is_closed && edges[0].floor != VOID) {
        let floor = edges[0].floor;
        for point in grid(edges, 0.5 * radius) {
            let place = point.extend(floor);
            let is_in_reach = part.heights.height(point) == floor && part.has_room(place, radius);
            if is_in_reach && (stocks.iter_mut()).all(|stock| holds(stock, place, part.tolerance)) {
                return Some(place);
            }
        }
    }
    None
}

/// The middles of the cells of a grid over a path's box.
fn grid(edges: &[Edge], spacing: f64) -> Vec<DVec2> {
    let mut least = DVec2::INFINITY;
    let mut greatest = DVec2::NEG_INFINITY;
    for Edge { track, .. } in edges {
        least = least.min(track.start.min(track.end) - track.sagitta());
        greatest = greatest.max(track.start.max(track.end) + track.sagitta());
    }
    let size = greatest - least;
    let counts = (size / spacing).ceil().min(DVec2::splat(MOST_PLACES));

    let mut points = Vec::new();
    for row in 0..counts.y as u32 {
        for column in 0..counts.x as u32 {
            let cell = DVec2::new(f64::from(column), f64::from(row));
            points.push(least + size * (cell + 0.5) / counts);
        }
    }
    points
}

/// Whether there is stock more than `tolerance` above a place. A needle is let down to find out.
fn holds(stock: &mut Stock, place: DVec3, tolerance: f64) -> bool {
    let tip = place + tolerance * DVec3::Z;
    let needle = Cutter {
        index: usize::MAX,
        radius: Some(tolerance),
    };
    let descent = Stroke::straight(tip + DVec3::Z, tip);
    matches!(stock.passage(&descent, needle), Passage::Blocked(_))
}

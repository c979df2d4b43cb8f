//! Cutting the raw offset wherever it meets itself, and keeping what is clear of the part.
//!
//! A piece can pass from clear to too near only where it meets another, so each edge between two cuts is wholly one or
//! the other. Mere touches are cut too: an extra cut does no harm, and a missed one would. Edges that are too near by
//! no more than rounding survive as spurs, which lead nowhere when the edges are linked.
//!
//! With one radius, "clear" is a matter of distance. With several it means outside every strip that a wall's normals
//! sweep, and the raw rings go once clockwise round each such strip.

use super::{Group, Piece, Pieces};
use crate::geometry::{Curve, contact};

/// How often a piece is halved to shed a part that is too near. On rough outlines that spares most of the crossings.
const MOST_HALVINGS: u32 = 8;

/// A clear stretch of a raw piece.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) piece: Piece,
    /// The number of the raw piece.
    pub(super) source: usize,
}

/// The clear edges, in the order of the raw pieces.
pub(super) fn edges(group: &Group, raw: Vec<Piece>) -> Vec<Edge> {
    let (mut hopeful, mut sources) = (Vec::new(), Vec::new());
    for (source, piece) in raw.iter().enumerate().filter(|(_, piece)| piece.arc.length > group.snap) {
        prune(group, *piece, MOST_HALVINGS, &mut hopeful);
        sources.resize(hopeful.len(), source);
    }
    let hopeful = Pieces::new(hopeful);
    let raw = (!group.one_radius).then(|| Pieces::new(raw));

    let mut cuts = vec![Vec::new(); hopeful.all.len()];
    for (number, piece) in hopeful.all.iter().enumerate() {
        for (other_number, other) in hopeful.near(&piece.arc, group.snap).filter(|(other, _)| *other > number) {
            for (t, u) in contact::contacts(&piece.arc, &other.arc, group.snap) {
                cuts[number].push(t);
                cuts[other_number].push(u);
            }
        }
    }

    let mut edges = Vec::new();
    for ((piece, mut cuts), source) in hopeful.all.iter().zip(cuts).zip(sources) {
        let shortest = group.snap / piece.arc.length;
        cuts.retain(|t| (shortest..1.0 - shortest).contains(t));
        cuts.extend([0.0, 1.0]);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|next, kept| *next < 1.0 && *next - *kept < shortest);
        let slices = cuts.windows(2).map(|ends| piece.slice(ends[0], ends[1]));
        let clear = slices.filter(|slice| is_clear(group, raw.as_ref(), slice));
        edges.extend(clear.map(|piece| Edge { piece, source }));
    }
    edges
}

/// The distance from a wall within which nothing can be clear.
fn needed(group: &Group, wall: &Piece) -> f64 {
    let outline = group.outline(wall.part);
    outline.least_radius - outline.slack() - 4.0 * group.snap
}

fn is_clear(group: &Group, raw: Option<&Pieces>, edge: &Piece) -> bool {
    let far_enough =
        |t: f64| group.walls.nearest(edge.arc.point(t)).is_none_or(|wall| wall.distance >= needed(group, wall.piece));
    let beside = edge.arc.point(0.5).truncate() + 0.125 * group.snap * edge.arc.heading(0.5).perp();
    raw.is_none_or(|raw| raw.winding(beside) >= 0) && [0.5, 0.0, 1.0].into_iter().all(far_enough)
}

/// Adds a piece to `out`, less the stretches that one point of the part shows to be too near.
fn prune(group: &Group, piece: Piece, halvings: u32, out: &mut Vec<Piece>) {
    let Some(wall) = group.walls.nearest(piece.arc.point(0.5)) else { return };
    let needed = needed(group, wall.piece);
    if wall.distance >= needed {
        out.push(piece);
    } else if piece.arc.farthest_in_plan(wall.piece.arc.point(wall.t).truncate()) < needed {
        // All of it is too near.
    } else if halvings == 0 || piece.arc.length < 64.0 * group.snap {
        out.push(piece);
    } else {
        prune(group, piece.slice(0.0, 0.5), halvings - 1, out);
        prune(group, piece.slice(0.5, 1.0), halvings - 1, out);
    }
}

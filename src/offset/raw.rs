//! The untrimmed offset: each wall moved along its normal, and an arc round each corner that opens a gap.
//!
//! Every piece has the part on its right; the other side is the left of the part reversed. Where the part bends towards
//! the tool the pieces overlap or break off, which [`super::trim`] sorts out.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::outline::Wall;
use super::{Outline, Piece};
use crate::geometry::{Arc, Curve, DVec3, angle, contact};

/// A turn within this many radians of a half turn could be either way round, so it gets an arc, to keep or to trim.
const CUSP: f64 = 1e-3;

/// Adds the pieces on one side of an outline to `out`.
///
/// One side of a simple closed outline can only be cut off by that same side. An open or `tangled` one also gets its
/// far side, and caps on its ends, as pieces that are not wanted, so that whatever survives forms closed rings.
pub(super) fn offset(outline: &Outline, left: bool, tangled: bool, snap: f64, out: &mut Vec<Piece>) {
    let forward = outline.walls.clone();
    let backward = forward.iter().rev().map(Wall::reversed).collect();
    let (mut near, mut far): (Vec<Wall>, Vec<Wall>) = if left { (forward, backward) } else { (backward, forward) };
    far.iter_mut().for_each(|wall| wall.piece.wanted = false);
    if !outline.part.path.is_closed() {
        near.append(&mut far);
    } else if tangled {
        ring(&far, outline.varies, snap, out);
    }
    ring(&near, outline.varies, snap, out);
}

fn ring(walls: &[Wall], varies: bool, snap: f64, out: &mut Vec<Piece>) {
    let mut moved: Vec<Piece> = walls.iter().map(shifted).collect();
    let next = |index: usize| (index + 1) % walls.len();
    let turn = |index: usize| angle::turn(walls[index].headings[1], walls[next(index)].headings[0]);
    let opens = |moved: &[Piece], index: usize| {
        (moved[index].arc.end - moved[next(index)].arc.start).truncate().length() > snap
    };

    // A changing radius tilts the pieces, so that at a slight inside corner they may pass without crossing.
    for index in (0..walls.len()).filter(|&index| varies && (0.0..FRAC_PI_2).contains(&turn(index))) {
        let (before, after) = (moved[index].arc, moved[next(index)].arc);
        if opens(&moved, index) && contact::contacts(&before, &after, snap).next().is_none() {
            let corner = super::mitre::corner(&walls[index], &walls[next(index)], 1.0);
            moved[index].arc = Arc::new(before.start, corner, 0.0);
            moved[next(index)].arc = Arc::new(corner, after.end, 0.0);
        }
    }

    for (index, (wall, piece)) in walls.iter().zip(&moved).enumerate() {
        // A wall that bends more tightly than the tool comes out backwards.
        if piece.arc.length > snap && piece.arc.heading(0.5).dot(wall.piece.arc.heading(0.5)) > 0.0 {
            out.push(*piece);
        }
        let following = &moved[next(index)];
        let sweep = if turn(index) > PI - CUSP { turn(index) - TAU } else { turn(index) };
        if sweep < 0.0 && opens(&moved, index) {
            out.push(Piece {
                arc: Arc::with_sweep(piece.arc.end, following.arc.start, sweep),
                stations: [piece.stations[1]; 2],
                radii: [piece.radii[1]; 2],
                wanted: piece.wanted && following.wanted,
                ..*piece
            });
        }
    }
}

fn shifted(wall: &Wall) -> Piece {
    let Wall { piece, headings } = wall;
    let normal = |end: usize| -> DVec3 { (piece.radii[end] * headings[end].perp()).extend(0.0) };
    Piece { arc: Arc::new(piece.arc.start + normal(0), piece.arc.end + normal(1), piece.arc.bulge), ..*piece }
}

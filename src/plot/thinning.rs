//! Thins layers of lines until they make a file that a browser opens. Sizes are in pixels.
//!
//! Each line first loses the points that do not bend it (Douglas and Peucker 1973). Then the layers
//! are gone through from the front, and lose what is covered with [`Ink`] already. If too much is
//! left, that is done again with coarser ink. So a dense tool path is drawn with fewer passes than
//! it has, but no part of the page that it reaches is left bare.

use super::canvas::Polyline;
use super::ink::Ink;
use crate::geometry::mesh::nearest_on_edge;
use crate::geometry::{Bounds, DVec2};

/// How far a simplified line may be from the true one.
const FLATNESS: f64 = 0.1;
/// Lines are simplified this many points at a time, as a spiral takes quadratic time.
const POINTS_PER_PIECE: usize = 256;
/// A line is not broken for less than this.
const SHORTEST_GAP: f64 = 1.5;
/// About 2 MB of SVG.
const MOST_POINTS: usize = 150_000;
/// The side of a cell of the finest ink.
const FINEST_CELL: f64 = 0.5;
/// Lines that reach farther across than this, which is off the page, start on coarser ink.
const WIDEST_FINE_INK: f64 = 2000.0;

pub(super) struct Thinned {
    pub(super) layers: Vec<Vec<Polyline>>,
    /// A narrower pen would leave gaps where lines were dropped.
    pub(super) least_width: f64,
}

/// `layers` are in the order of drawing, so the last is in front.
pub(super) fn thin(mut layers: Vec<Vec<Polyline>>) -> Thinned {
    for line in layers.iter_mut().flatten() {
        *line = simplified(line);
    }

    let bounds = Bounds::in_plan(layers.iter().flatten().flatten().copied());

    // This ends, as each chord that is kept takes a cell, and the cells get fewer.
    let mut coarseness = (bounds.diagonal() / WIDEST_FINE_INK).max(1.0);
    loop {
        let visible = visible(&layers, bounds, coarseness);
        if visible.iter().flatten().map(Vec::len).sum::<usize>() <= MOST_POINTS {
            return Thinned {
                layers: visible,
                least_width: 2.0 * FINEST_CELL * coarseness,
            };
        }
        coarseness *= 1.5;
    }
}

/// What shows of each layer, on ink whose cells are `coarseness` times the finest.
fn visible(layers: &[Vec<Polyline>], bounds: Bounds, coarseness: f64) -> Vec<Vec<Polyline>> {
    let on_ink = |point: DVec2| (point - bounds.min.truncate()) / coarseness;
    let mut ink = Ink::covering(&[vec![on_ink(bounds.max.truncate())]]);

    let mut visible = vec![Vec::new(); layers.len()];
    for (lines, kept) in layers.iter().zip(&mut visible).rev() {
        for line in lines {
            add_visible(line, kept, |from, to| {
                ink.add_if_visible(on_ink(from), on_ink(to))
            });
        }
    }
    visible
}

/// Adds the chords of a line that show. The pen stays down over a gap that is too short to see.
fn add_visible(
    line: &[DVec2],
    kept: &mut Vec<Polyline>,
    mut shows: impl FnMut(DVec2, DVec2) -> bool,
) {
    let mut pen: Option<DVec2> = None;
    for chord in line.windows(2).filter(|chord| shows(chord[0], chord[1])) {
        if let Some(pen) = pen
            && pen != chord[0]
            && pen.distance(chord[0]) < SHORTEST_GAP
        {
            add_chord(kept, pen, chord[0]);
        }
        add_chord(kept, chord[0], chord[1]);
        pen = Some(chord[1]);
    }
}

/// Goes on with the last line if the chord starts at its end, and else starts a new one.
pub(super) fn add_chord(lines: &mut Vec<Polyline>, from: DVec2, to: DVec2) {
    match lines.last_mut() {
        Some(line) if line.last() == Some(&from) => line.push(to),
        _ => lines.push(vec![from, to]),
    }
}

/// A line of one point or more, within [`FLATNESS`] and with the same ends.
pub(super) fn simplified(line: &[DVec2]) -> Polyline {
    let mut kept = vec![line[0]];
    for start in (0..line.len() - 1).step_by(POINTS_PER_PIECE) {
        let end = (start + POINTS_PER_PIECE).min(line.len() - 1);
        keep_bends(&line[start..=end], &mut kept);
    }
    kept
}

/// Adds the points that a piece needs, after its first.
fn keep_bends(piece: &[DVec2], kept: &mut Polyline) {
    let last = piece.len() - 1;
    let [from, to] = [piece[0], piece[last]].map(|end| end.extend(0.0));

    let mut farthest = None;
    let mut greatest = FLATNESS * FLATNESS;
    for (index, point) in piece[..last].iter().enumerate().skip(1) {
        let point = point.extend(0.0);
        let square = nearest_on_edge(from, to, point).distance_squared(point);
        if square > greatest {
            farthest = Some(index);
            greatest = square;
        }
    }

    match farthest {
        Some(index) => {
            keep_bends(&piece[..=index], kept);
            keep_bends(&piece[index..], kept);
        }
        None => kept.push(piece[last]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn along_x(places: &[f64]) -> Polyline {
        places.iter().map(|&x| DVec2::new(x, 1.0)).collect()
    }

    #[test]
    fn a_line_that_turns_back_keeps_its_far_end() {
        let line = along_x(&[0.0, 1.0, 2.0, 9.0, 7.0, 5.0]);
        assert_eq!(simplified(&line), along_x(&[0.0, 9.0, 5.0]));
    }

    #[test]
    fn a_line_is_dropped_only_if_it_is_behind_another() {
        let long = vec![along_x(&[0.0, 20.0])];
        let short = vec![along_x(&[5.0, 10.0])];
        let hidden = thin(vec![short.clone(), long.clone()]);
        assert_eq!(hidden.layers, [vec![], long.clone()]);
        assert_eq!(
            thin(vec![long.clone(), short.clone()]).layers,
            [long, short]
        );
    }
}

//! A piece of the tool's path: a line or an arc in plan, with z even along it.

use super::track::{Interval, Track};
use crate::gcode::read::{Move, Plane, Route, xyz};
use crate::geometry::DVec3;

/// The most chords that stand for one arc. Only a helix of thousands of turns would need more.
const MOST_CHORDS: f64 = 1e6;

#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub(super) track: Track,
    /// That of the tool's tip, at the start and at the end.
    pub(super) z: [f64; 2],
}

impl Stroke {
    pub(super) fn straight(from: DVec3, to: DVec3) -> Self {
        Self {
            track: Track::line(from.truncate(), to.truncate()),
            z: [from.z, to.z],
        }
    }

    pub(super) fn ends(&self) -> [DVec3; 2] {
        [
            self.track.start.extend(self.z[0]),
            self.track.end.extend(self.z[1]),
        ]
    }

    /// The lower end, or the last if it is level.
    pub(super) fn lowest(&self) -> DVec3 {
        let [start, end] = self.ends();
        if start.z < end.z { start } else { end }
    }

    pub(super) fn part(&self, interval: Interval) -> Self {
        Self {
            track: self.track.part(interval),
            z: interval.map(|t| self.z[0] + t * (self.z[1] - self.z[0])),
        }
    }

    /// As much as is below a level.
    pub(super) fn below(&self, level: f64) -> Option<Self> {
        let [from, to] = self.z;
        let crossing = (level - from) / (to - from);
        match (from < level, to < level) {
            (true, true) => Some(*self),
            (true, false) => Some(self.part([0.0, crossing])),
            (false, true) => Some(self.part([crossing, 1.0])),
            (false, false) => None,
        }
    }
}

/// Adds the strokes of a move whose ends are known. An upright arc becomes chords within
/// `flatness`.
pub(super) fn add_strokes(made: &Move, flatness: f64, strokes: &mut Vec<Stroke>) {
    let (Some(from), Some(to)) = (xyz(&made.from), xyz(&made.to)) else {
        return;
    };
    let mut reached = from;
    match &made.route {
        Route::Straight => {}
        Route::Arc(arc) if arc.plane == Plane::Xy => {
            let tracks = Track::arcs(arc.start, arc.centre, arc.sweep);
            let rise = (to.z - from.z) / tracks.len() as f64;
            for track in tracks {
                let z = [reached.z, reached.z + rise];
                strokes.push(Stroke { track, z });
                reached = track.end.extend(z[1]);
            }
        }
        Route::Arc(arc) => {
            let count = arc.chord_count(flatness).min(MOST_CHORDS);
            for step in 1..count as u32 {
                let next = xyz(&made.at(f64::from(step) / count)).unwrap_or(to);
                strokes.push(Stroke::straight(reached, next));
                reached = next;
            }
        }
    }
    // An arc's rounded end is a little off its circle. Grbl, too, goes straight there at the last.
    strokes.push(Stroke::straight(reached, to));
}

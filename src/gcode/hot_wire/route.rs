//! The whole way of the wire at the two sections: in from behind, round, and out again.

use super::beside::{self, Wall};
use super::{HotWire, Wire};
use crate::diagnostic::{Message, Remedy, brief};
use crate::gcode::error::PostError;
use crate::gcode::precision::Precision;
use crate::geometry::{DVec2, Path, contact, measure};
use crate::loft::{Fineness, Joint, Matching};

/// The probes of a lead are this many times closer than its length.
const LEAD_PARTS: u32 = 64;
/// The slower end's kerf is at most this many times the faster end's. A wire that lingers ends up
/// too far from the foam to melt more of it.
const WIDEST_KERF: f64 = 2.0;
/// The kerf makes the chords round a tight nose sag more, so they are tried at so many finenesses.
const ATTEMPTS: i32 = 5;
const MOST_POINTS: usize = 200_000;

/// The wire's positions at the `sections`, which are in the order of the `matching`.
pub(super) fn plan(
    matching: &Matching,
    sections: [&Path; 2],
    machine: HotWire,
    precision: &Precision,
) -> Result<Vec<Wire>, PostError> {
    // The wire aims half the tolerance wide, so that its errors never take it into the section.
    let bias = 0.5 * precision.tolerance;
    let slack = precision.arc_tolerance + precision.chord_tolerance - bias;
    let paths = sections.map(|path| [path]);
    let kerfs = kerfs(
        machine.kerf,
        sections.map(|path| path.spans().map(|span| measure::length(&span)).sum()),
    );
    let walls = [0, 1].map(|end| Wall::new(&paths[end], 0.5 * kerfs[end] + bias));

    let mut wires = round_sections(matching, &walls, slack)?;
    let aft = aft(matching, sections[0]);
    start_at_trailing_edge(&mut wires, aft);

    let lead = lead_in(&wires, aft * machine.lead);
    check_lead(lead[0], wires[0], &walls, slack)?;
    Ok([&lead[..], &wires, &[lead[1], lead[0]]].concat())
}

/// The wire starts square to the towers, at the signed `length` behind all of both sections. It
/// takes up its sweep that far behind each edge, so that neither end lingers near the core.
fn lead_in(wires: &[Wire], length: f64) -> [Wire; 2] {
    let aft = length.signum();
    let places = wires.as_flattened().iter().map(|point| aft * point.x);
    let start_x = aft * places.fold(f64::MIN, f64::max) + length;
    [
        wires[0].map(|point| point.with_x(start_x)),
        wires[0].map(|point| point + length * DVec2::X),
    ]
}

/// The foam that melts goes as the time that the wire spends there, and the kerf as its square
/// root. The ends' speeds are as the sections' girths.
fn kerfs(kerf: f64, girths: [f64; 2]) -> [f64; 2] {
    let longer = girths[0].max(girths[1]);
    girths.map(|girth| kerf * (longer / girth).sqrt().min(WIDEST_KERF))
}

/// Counter-clockwise, and ending where it starts.
fn round_sections(
    matching: &Matching,
    walls: &[Wall; 2],
    slack: f64,
) -> Result<Vec<Wire>, PostError> {
    let mut stray = (0, DVec2::ZERO);
    let mut rings = Vec::new();
    for attempt in 1..=ATTEMPTS {
        let sag = slack * 0.5_f64.powi(attempt);
        let fineness = Fineness {
            points: 3,
            tolerance: Some(sag),
        };
        let Some(samples) = matching.sample(fineness, MOST_POINTS) else {
            let cause = "the wire would take too many moves to keep the tolerance";
            return Err(Message::new(cause, Remedy::RaiseTolerance).into());
        };
        rings = samples.rings;
        let mut wires = beside::positions([&rings[0], &rings[1]], walls, sag);
        wires.push(wires[0]);
        match beside::first_stray(&wires, walls, |excess| excess.abs() <= slack) {
            Some(found) => stray = found,
            None => return Ok(wires),
        }
    }
    let (end, place) = stray;
    let message = why_not_followed(std::mem::take(&mut rings[end]), walls[end].nearest(place));
    Err(PostError::of_contour(end, message))
}

fn why_not_followed(mut ring: Vec<DVec2>, place: DVec2) -> Message {
    let words = |place: DVec2| format!("{},{}", brief(place.x), brief(place.y));
    let first = ring[0];
    ring.dedup();
    ring.pop_if(|last| *last == first);
    if let Some([side, _]) = contact::self_crossing(&ring) {
        let near = words(ring[side]);
        return format!("this section crosses itself near {near}; mend its points there").into();
    }
    let near = words(place);
    let cause = format!("the wire cannot follow this section near {near} without melting into it");
    Message::new(cause, Remedy::WidenOrLowerKerf)
}

/// 1 if the trailing edge points to +x, or if the sections have no one nose. Otherwise −1.
fn aft(matching: &Matching, root: &Path) -> f64 {
    let joints = matching.joints();
    let mut noses = (0..joints.len()).filter(|&joint| joints[joint] == Joint::Nose);
    let (Some(nose), None) = (noses.next(), noses.next()) else {
        return 1.0;
    };
    let bounds = root.bounds();
    let middle = bounds.min.x.midpoint(bounds.max.x);
    (middle - matching.point(0, nose as f64).x).signum()
}

/// Makes a loop start at its hindmost position, and go over the top first. The core then stays on
/// its bed until the cut is all but done.
fn start_at_trailing_edge(wires: &mut Vec<Wire>, aft: f64) {
    wires.pop();
    if aft < 0.0 {
        wires.reverse();
    }
    let behind = |at: &usize| aft * (wires[*at][0].x + wires[*at][1].x);
    let start = (0..wires.len()).max_by(|a, b| behind(a).total_cmp(&behind(b)));
    wires.rotate_left(start.unwrap_or(0));
    wires.push(wires[0]);
}

fn check_lead(from: Wire, to: Wire, walls: &[Wall; 2], slack: f64) -> Result<(), PostError> {
    let at = |part: u32| {
        [0, 1].map(|end| from[end].lerp(to[end], f64::from(part) / f64::from(LEAD_PARTS)))
    };
    let lead: Vec<Wire> = (0..=LEAD_PARTS).map(at).collect();
    let Some((end, _)) = beside::first_stray(&lead, walls, |excess| excess >= -slack) else {
        return Ok(());
    };
    let text = "the wire comes in along x, and would cut this section on its way; turn the \
                sections with `xform` so that both have an edge that points that way";
    Err(PostError::of_contour(end, text.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_kerf_grows_as_the_root_of_the_slowness_up_to_twice() {
        assert_eq!(kerfs(1.0, [90.0, 40.0]), [1.0, 1.5]);
        assert_eq!(kerfs(1.0, [1.0, 100.0]), [2.0, 1.0]);
    }
}

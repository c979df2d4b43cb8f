//! Whether the z axis runs within every ring, and where to move it if it does not.

use std::f64::consts::PI;
use std::ops::Range;

use super::ring::Ring;
use crate::diagnostic::{Message, NodeError, Remedy, brief};
use crate::geometry::{Curve, DVec2, Line, angle};

/// The rings whose centroids are tried as the axis. They are enough to find a good one, and few
/// enough that the search is not quadratic.
const RINGS_TRIED: usize = 32;
/// The most decimals in a suggested shift.
const MOST_DECIMALS: f64 = 100.0;

pub(super) fn check_within(rings: &[Ring], mut checked: Range<usize>) -> Result<(), NodeError> {
    match checked.find(|&ring| clearance(&rings[ring]) <= 0.0) {
        Some(ring) => Err(outside_error(rings, ring)),
        None => Ok(()),
    }
}

/// How far the axis is within a ring.
pub(super) fn clearance(ring: &Ring) -> f64 {
    signed_distance(ring, DVec2::ZERO)
}

/// The error for an axis that is outside the shape at a ring. It offers a better axis if it can.
pub(super) fn outside_error(rings: &[Ring], ring: usize) -> NodeError {
    let cause = format!(
        "the z axis, which the work turns about, is outside the shape at z = {}",
        brief(rings[ring].z)
    );
    let remedy = centring(rings).unwrap_or(Remedy::CarveInParts);
    NodeError::new(ring, Message::new(cause, remedy))
}

/// A shift that puts the z axis within every ring, if one is found.
pub(crate) fn centring(rings: &[Ring]) -> Option<Remedy> {
    // No axis is within a tip.
    let first = rings.iter().position(|ring| ring.points.len() > 1)?;
    let last = rings.iter().rposition(|ring| ring.points.len() > 1)?;
    let axis = best_axis(&rings[first..=last]).filter(|axis| axis.clearance > 0.0)?;
    let shift = axis.shift_to_origin();
    Some(Remedy::CentreOnAxis { shift })
}

/// An upright line that the work might turn about.
struct Axis {
    point: DVec2,
    /// How far it is within the tightest ring. It is negative if it is outside any.
    clearance: f64,
}

impl Axis {
    fn through(point: DVec2, rings: &[Ring]) -> Self {
        let clearance = rings
            .iter()
            .map(|ring| signed_distance(ring, point))
            .fold(f64::INFINITY, f64::min);
        Self { point, clearance }
    }

    /// "X,Y", to a hundredth of the clearance or better.
    fn shift_to_origin(&self) -> String {
        let decimals = (2.0 - self.clearance.log10()).ceil();
        let decimals = decimals.clamp(0.0, MOST_DECIMALS) as usize;
        // Negation would turn 0 into −0.
        let shift = DVec2::ZERO - self.point;
        format!("{:.decimals$},{:.decimals$}", shift.x, shift.y)
    }
}

/// The best among the centroids of some rings, their mean, and the mean of those at the two ends.
fn best_axis(rings: &[Ring]) -> Option<Axis> {
    let mut candidates: Vec<DVec2> = rings
        .iter()
        .step_by(rings.len().div_ceil(RINGS_TRIED))
        .chain(rings.last())
        .map(centroid)
        .collect();
    candidates.push(candidates.iter().sum::<DVec2>() / candidates.len() as f64);
    candidates.push(0.5 * (centroid(&rings[0]) + centroid(&rings[rings.len() - 1])));

    candidates
        .into_iter()
        .map(|point| Axis::through(point, rings))
        .max_by(|a, b| a.clearance.total_cmp(&b.clearance))
}

/// The centroid of a ring's outline, not of its area.
fn centroid(ring: &Ring) -> DVec2 {
    let mut moment = DVec2::ZERO;
    let mut girth = 0.0;
    for [from, to] in ring.sides() {
        let length = from.distance(to);
        moment += 0.5 * (from + to) * length;
        girth += length;
    }
    moment / girth
}

/// How far a point is from a ring, negative outside it.
fn signed_distance(ring: &Ring, point: DVec2) -> f64 {
    if let [tip] = ring.points {
        return -tip.distance(point);
    }
    let mut distance = f64::INFINITY;
    let mut winding_angle = 0.0;
    for [from, to] in ring.sides() {
        let side = Line {
            start: from.extend(0.0),
            end: to.extend(0.0),
        };
        distance = distance.min(side.distance(point.extend(0.0)));
        winding_angle += angle::turn(from - point, to - point);
    }

    // The angle is 2π inside and 0 outside.
    distance.copysign(winding_angle - PI)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SQUARE: [DVec2; 4] = [
        DVec2::new(3.0, -1.0),
        DVec2::new(5.0, -1.0),
        DVec2::new(5.0, 1.0),
        DVec2::new(3.0, 1.0),
    ];

    #[test]
    fn distance_is_negative_outside() {
        let ring = Ring::new(0.0, &SQUARE, &[]);
        assert_eq!(signed_distance(&ring, DVec2::new(4.5, 0.0)), 0.5);
        assert_eq!(clearance(&ring), -3.0);
    }

    #[test]
    fn a_prism_beside_the_axis_is_to_be_centred() {
        let rings = [Ring::new(0.0, &SQUARE, &[]), Ring::new(1.0, &SQUARE, &[])];
        let remedy = check_within(&rings, 0..2).unwrap_err().message.remedy;
        let shift = "-4.00,0.00".to_owned();
        assert_eq!(remedy, Some(Remedy::CentreOnAxis { shift }));
    }
}

//! A true offset: the surface that is one distance from a solid, outside it or inside.
//!
//! It is a level set of the signed distance to the solid's triangles. Each new ring is a
//! [`contour`] of that [`field`], so hollows fill and ridges vanish with no folds to mend. Rings
//! are added until straight lines between them keep a tolerance. The cost is about two thousand
//! nearest-point searches a ring.
//!
//! The result must be one ring at each height. Where it is not, that is an error. Evenly spaced
//! points cut across a sharp crease, so the result is measured for a [`miss`]. It is then made again
//! with more points, or else gets a warning.

mod contour;
mod field;
mod miss;

use super::PointsAround;
use super::solid::Level;
use crate::diagnostic::{Message, brief};
use crate::geometry::{DVec2, Mesh, MeshIndex};
use crate::loft::RingStack;
use crate::parallel;
use field::{Cut, Field};
use miss::{Cause, Miss};

/// The ring at a closed end is within this fraction of the tolerance of the very end.
const END_FRACTION: f64 = 0.1;
/// Points are added up to this many in a ring, which keeps a right angle of a compact shape.
const MOST_POINTS_AROUND: usize = 1440;
/// An end that draws back by this many times the clearance gets a warning. The tip of a cone does
/// so if its sides are within 20° of its axis.
const NOTABLE_RETREAT: f64 = 3.0;

/// The surface that is `clearance` outside a solid, or inside if that is negative.
///
/// It goes round the ends that have `caps`. Any other end is a rim, and keeps its height.
pub(super) fn offset(
    solid: &RingStack,
    clearance: f64,
    caps: [bool; 2],
    points: PointsAround,
    warnings: &mut Vec<Message>,
) -> Result<RingStack, Message> {
    let mut rings = Vec::with_capacity(solid.rings.len());
    for (ring, &z) in solid.rings.iter().zip(&solid.heights) {
        rings.push(ring.iter().map(|point| point.extend(z)).collect());
    }
    let mesh = Mesh::tube(&rings);
    let mut field = Field {
        solid,
        index: MeshIndex::new(&mesh).with_discs(),
        caps,
        clearance,
        tolerance: solid.tolerance(clearance.max(0.0)),
        points_around: solid.rings[0].len(),
        outlines: Default::default(),
    };

    // Each turn adds a quarter to the points at least, or takes them to the most.
    loop {
        let result = first_rings(&field)?.refined(field.tolerance, |gap| halfway(&field, gap))?;
        let misses = miss::worst_misses(&field, &result);
        let may_add = points == PointsAround::AtLeast && field.points_around < MOST_POINTS_AROUND;
        if may_add && let Some(miss) = misses.iter().find(|miss| miss.cause == Cause::FewPoints) {
            field.points_around = miss.points_needed(&field).min(MOST_POINTS_AROUND);
            continue;
        }
        warnings.extend(retreat_warnings(&field, &result));
        warnings.extend(misses.into_iter().map(Miss::warning));
        return Ok(result);
    }
}

/// The rings at the solid's own heights, and at the ends of the offset.
fn first_rings(field: &Field) -> Result<RingStack, Message> {
    let heights = trial_heights(field);
    let cuts = parallel::map(&heights, |&z| field.cut(z));
    let is_ring = |cut: &Cut| matches!(cut, Cut::Ring(_));
    let first = cuts.iter().position(is_ring).unwrap_or(cuts.len());
    let last = cuts.iter().rposition(is_ring).unwrap_or(0);

    // Beyond the rings there may be nothing, but only at a closed end.
    let mut stack = RingStack::default();
    for (at, (cut, &z)) in cuts.iter().zip(&heights).enumerate() {
        let is_beyond = (at < first && field.caps[0]) || (at > last && field.caps[1]);
        match cut {
            Cut::Ring(ring) => stack.push(Level { z, ring }),
            Cut::Nothing if is_beyond => {}
            _ => return Err(not_one_ring(field, cut, z)),
        }
    }

    if first <= last {
        if let Some(&beyond) = heights.get(last + 1)
            && let Some((z, ring)) = last_ring(field, heights[last], beyond)
        {
            stack.push(Level { z, ring: &ring });
        }
        if first > 0
            && let Some((z, ring)) = last_ring(field, heights[first], heights[first - 1])
        {
            stack.heights.insert(0, z);
            stack.rings.insert(0, ring);
        }
    }
    if stack.rings.len() < 2 {
        let [low, high] = field.solid.ends();
        return Err(not_one_ring(field, &Cut::Nothing, low.midpoint(high)));
    }
    Ok(stack)
}

/// The farthest that the offset can reach down and up, and the solid's heights between those.
fn trial_heights(field: &Field) -> Vec<f64> {
    let beyond_cap = field.clearance - END_FRACTION * field.tolerance;
    let [below, above] = field
        .caps
        .map(|is_cap| if is_cap { beyond_cap } else { 0.0 });
    let [low, high] = field.solid.ends();
    let start = low - below;
    let end = high + above;
    if start >= end {
        return Vec::new();
    }
    let own = field.solid.heights.iter().copied();
    let inner = own.filter(|&z| start + field.tolerance < z && z < end - field.tolerance);
    [start].into_iter().chain(inner).chain([end]).collect()
}

/// The ring nearest to where the offset ends, by bisection between a height that has a ring and one
/// `beyond` that has none. `None` if it ends at the first.
fn last_ring(field: &Field, mut within: f64, mut beyond: f64) -> Option<(f64, Vec<DVec2>)> {
    let halvings = ((beyond - within).abs() / (END_FRACTION * field.tolerance)).log2();
    let mut found = None;
    for _ in 0..halvings.ceil() as u32 {
        let z = within.midpoint(beyond);
        match field.cut(z) {
            Cut::Ring(ring) if z != within => {
                within = z;
                found = Some((z, ring));
            }
            _ => beyond = z,
        }
    }
    found
}

/// The ring halfway up a gap, if straight lines across the gap stray from the offset surface.
fn halfway(field: &Field, [lower, upper]: [Level; 2]) -> Result<Option<Vec<DVec2>>, Message> {
    let z = lower.z.midpoint(upper.z);
    let [at_lower, at_middle, at_upper] = [lower.z, z, upper.z].map(|z| field.at_height(z));
    let strays = lower.ring.iter().zip(upper.ring).any(|(&from, &to)| {
        // What the rings are off by themselves, no ring between them would mend.
        let error = at_middle(from.midpoint(to));
        error.abs() > field.tolerance
            && (error - at_lower(from).midpoint(at_upper(to))).abs() > field.tolerance
    });
    if !strays {
        return Ok(None);
    }
    match field.cut(z) {
        Cut::Ring(ring) => Ok(Some(ring)),
        cut => Err(not_one_ring(field, &cut, z)),
    }
}

fn not_one_ring(field: &Field, cut: &Cut, z: f64) -> Message {
    let outcome = match cut {
        Cut::Pieces if field.clearance > 0.0 => "closes over a hollow, or leaves an island,",
        Cut::Pieces => "splits the shape",
        _ => "leaves nothing of the shape",
    };
    Message::from(format!(
        "a clearance of {} {outcome} at z = {}; give one that is nearer to 0",
        brief(field.clearance),
        brief(z)
    ))
}

/// A warning for each end that an inward offset has taken much off.
fn retreat_warnings(field: &Field, result: &RingStack) -> Vec<Message> {
    let mut warnings = Vec::new();
    for (before, after) in field.solid.ends().into_iter().zip(result.ends()) {
        if (after - before).abs() > NOTABLE_RETREAT * field.clearance.abs() + field.tolerance {
            warnings.push(Message::from(format!(
                "a clearance of {} leaves nothing of the shape from z = {} to {}, where it is too \
                 thin; give one that is nearer to 0 to keep more",
                brief(field.clearance),
                brief(before),
                brief(after)
            )));
        }
    }
    warnings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rectify::solid::pyramid;

    #[test]
    fn the_tip_of_a_pyramid_draws_back_to_the_centre_of_the_ball_that_fits_it() {
        // Each face is x + y = z, so a point of the axis is z/√3 from it.
        let solid = pyramid(&[0.001, 5.0, 10.0]);
        let inner = offset(
            &solid,
            -1.0,
            [true, false],
            PointsAround::Exactly,
            &mut Vec::new(),
        )
        .unwrap();
        let [low, high] = inner.ends();
        assert!((low - 3f64.sqrt()).abs() < 0.01, "{low}");
        assert_eq!(high, 10.0);

        let error = offset(
            &solid,
            -8.0,
            [true, false],
            PointsAround::Exactly,
            &mut Vec::new(),
        )
        .err();
        assert!(error.unwrap().text.contains("leaves nothing"));
    }
}

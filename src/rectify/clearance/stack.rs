//! The heights at which the offset surface gets its rings.

use super::field::{Cut, Field};
use super::slicer::Slicer;
use crate::diagnostic::{Message, brief};
use crate::geometry::DVec2;
use crate::loft::RingStack;
use crate::parallel;
use crate::rectify::solid::Level;

/// The ring at a closed end is within this fraction of the tolerance of the very end.
const END_FRACTION: f64 = 0.1;
/// A line between two rings is long from this many tolerances, which is about 1 mm on a limb.
const LONG_LINE: f64 = 32.0;

/// Rings from end to end of the offset, with straight lines between them within the tolerance.
pub(super) fn rings(slicer: &Slicer) -> Result<RingStack, Message> {
    first_rings(slicer)?.refined(slicer.field.tolerance, |gap| halfway(slicer, gap))
}

/// The rings at the solid's own heights, and at the ends of the offset.
fn first_rings(slicer: &Slicer) -> Result<RingStack, Message> {
    let field = slicer.field;
    let heights = trial_heights(field);
    let cuts = parallel::map(&heights, |&z| slicer.cut(z));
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
            && let Some((z, ring)) = last_ring(slicer, heights[last], beyond)
        {
            stack.push(Level { z, ring: &ring });
        }
        if first > 0
            && let Some((z, ring)) = last_ring(slicer, heights[first], heights[first - 1])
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
fn last_ring(slicer: &Slicer, mut within: f64, mut beyond: f64) -> Option<(f64, Vec<DVec2>)> {
    let halvings = ((beyond - within).abs() / (END_FRACTION * slicer.field.tolerance)).log2();
    let mut found = None;
    for _ in 0..halvings.ceil() as u32 {
        let z = within.midpoint(beyond);
        match slicer.cut(z) {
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
fn halfway(slicer: &Slicer, [lower, upper]: [Level; 2]) -> Result<Option<Vec<DVec2>>, Message> {
    let field = slicer.field;
    // An S-bend may cross a long line at its middle.
    let shortest_long = LONG_LINE * field.tolerance;
    let strays = lines_stray(field, [lower, upper], 0.5, 0.0)
        || lines_stray(field, [lower, upper], 0.25, shortest_long)
        || lines_stray(field, [lower, upper], 0.75, shortest_long);
    if !strays {
        return Ok(None);
    }
    let z = lower.z.midpoint(upper.z);
    match slicer.cut(z) {
        Cut::Ring(ring) => Ok(Some(ring)),
        cut => Err(not_one_ring(field, &cut, z)),
    }
}

/// Whether a line across a gap is off the offset surface at a `share` of its way. Lines under
/// `shortest` are not tried.
fn lines_stray(field: &Field, [lower, upper]: [Level; 2], share: f64, shortest: f64) -> bool {
    let rise = upper.z - lower.z;
    let heights = [lower.z, lower.z + share * rise, upper.z];
    let [at_lower, between, at_upper] = heights.map(|z| field.at_height(z));
    lower.ring.iter().zip(upper.ring).any(|(&from, &to)| {
        if from.distance(to).hypot(rise) < shortest {
            return false;
        }
        let error = between(from.lerp(to, share));
        if error.abs() <= field.tolerance {
            return false;
        }
        // What the rings are off by themselves, no ring between them would mend.
        let rings_error = (1.0 - share) * at_lower(from) + share * at_upper(to);
        (error - rings_error).abs() > field.tolerance
    })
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

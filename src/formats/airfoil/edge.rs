//! The trailing edge, which is at the two ends of a table: whether those meet, and its corners.

use super::ring::Ring;
use super::table::Row;

/// Places within this share of the chord differ only by rounding. Many of Selig's tables start at
/// 1.00000 and end at 1.00001.
const ROUNDING_SHARE: f64 = 2e-5;

/// A side is upright, as the face of a blunt edge is, if it runs along the chord by less than this
/// share of its height. A face that is square to a camber line leans by up to 0.2.
const UPRIGHT: f64 = 0.25;

/// What lies between a table's last row and its first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Closure {
    /// They are one point.
    Meeting,
    /// One is straight above the other.
    Face,
    /// It may be a leaning face, or a side whose last point is left out.
    Gap,
}

impl Closure {
    pub(super) fn of([first, last]: [Row; 2], chord: f64) -> Self {
        let gap = last.point - first.point;
        if gap.length() <= ROUNDING_SHARE * chord {
            Self::Meeting
        } else if gap.x.abs() <= ROUNDING_SHARE * chord {
            Self::Face
        } else {
            Self::Gap
        }
    }
}

/// The rising numbers of the rows that are corners. The ring has each point once.
pub(super) fn corners(ring: &Ring, closure: Closure) -> Vec<usize> {
    let last = ring.rows.len() - 1;
    let is_upright = |at: usize| {
        let side = ring.side_after(at);
        side.x.abs() < UPRIGHT * side.y.abs()
    };

    // Some tables have a point in the middle of a blunt edge, or close it themselves.
    let ends = match closure {
        Closure::Meeting => [0, 0],
        Closure::Face | Closure::Gap => [0, last],
    };
    let before_last = (ends[1] + last) % (last + 1);
    let mut corners = Vec::new();
    if is_upright(0) && ring.is_sharp_at(1) {
        corners.push(1);
    }
    if is_upright(before_last) && ring.is_sharp_at(before_last) {
        corners.push(before_last);
    }

    // The ends of a flatback may turn by little, and are still where its edge is.
    let are_ends_the_edge = corners.is_empty() && closure != Closure::Gap;
    corners.extend(
        ends.into_iter()
            .filter(|&end| are_ends_the_edge || ring.is_sharp_at(end)),
    );
    corners.sort_unstable();
    corners.dedup();
    corners
}

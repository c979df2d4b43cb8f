//! The heights between which an upright limb has whole sections, and how it ends below.

use super::outline::Outline;
use super::slicer::Slicer;
use super::tip::LobedTip;
use crate::geometry::DVec3;

/// How far inside a level end its section is cut, in tolerances.
const INSET: f64 = 0.1;
/// The search for a whole section goes in steps of this fraction of the length.
const STEP: f64 = 0.004;
/// The halvings that then find where the whole sections stop.
const BISECTIONS: usize = 5;
/// A rim is level if its heights differ by no more than this many tolerances.
pub(super) const LEVEL: f64 = 2.0;
/// The widest notch that is bridged in a level rim, as a fraction of the girth.
const WIDEST_NOTCH: f64 = 0.12;
/// Under a brim that is not level, a gap of this fraction of the girth is where the brim starts.
const BRIM_GAP: f64 = 0.04;
/// How far under the top the limb must be whole too, as a fraction of the length.
const SUPPORT: f64 = 0.0125;
/// An end is flat if its area is over this fraction of that twice as far from it. A dome has half.
const FLAT: f64 = 0.75;
/// A flat end that is narrower than this fraction of the limb is a facet of its tip.
const NARROWEST_FLAT: f64 = 0.1;
/// An uneven opening that is wider than this fraction of the limb is no hole in a tip.
const WIDEST_HOLE: f64 = 0.7;

/// How a limb ends below.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    /// In a point.
    Tip,
    /// In a hole, which a dome closes.
    MendedTip,
    /// In a level face or opening.
    Flat,
    /// In a wide and uneven opening.
    Torn,
}

pub(super) struct Base {
    pub(super) ending: Ending,
    /// The lowest whole section, and its height.
    pub(super) section: Outline,
    pub(super) z: f64,
    /// The tip, or else the centroid of that section.
    pub(super) point: DVec3,
    pub(super) lobed_tip: Option<LobedTip>,
}

impl Base {
    pub(super) fn find(slicer: &Slicer, tolerance: f64) -> Option<Self> {
        let from = slicer.bottom + INSET * tolerance;
        let z = first_height(slicer, from, slicer.top, |z| slicer.section(z).is_some())?;
        let section = slicer.section(z)?;
        let mut sections =
            (5..10).filter_map(|tenth| slicer.section(slicer.height(0.1 * f64::from(tenth))));
        let width = sections
            .next()
            .map_or(section.width(), |above| above.width());
        let share = section.width() / width;

        let (ending, end_z) = if z - slicer.bottom <= tolerance {
            let above = slicer.section(2.0 * z - slicer.bottom);
            let is_flat = above.is_none_or(|above| section.area > FLAT * above.area);
            if is_flat && share > NARROWEST_FLAT {
                (Ending::Flat, z)
            } else {
                (Ending::Tip, slicer.bottom)
            }
        } else {
            match dome_depth(slicer, &section, z).filter(|_| share < WIDEST_HOLE) {
                Some(depth) => (Ending::MendedTip, slicer.bottom.min(z - depth)),
                None => (Ending::Torn, z),
            }
        };
        let lobed_tip = match ending {
            Ending::Tip => LobedTip::find(slicer, section.centroid, tolerance),
            _ => None,
        };
        Some(Self {
            ending,
            point: lobed_tip
                .as_ref()
                .map_or(section.centroid.extend(end_z), LobedTip::point),
            lobed_tip,
            section,
            z,
        })
    }
}

/// How far under a section the tip is. Near the tip of a smooth dome, area grows in step with z.
/// There is no dome if it would be deeper than a hemisphere.
fn dome_depth(slicer: &Slicer, section: &Outline, z: f64) -> Option<f64> {
    let rise = 0.05 * section.width();
    let growth = slicer.section(z + rise)?.area - section.area;
    let depth = rise * section.area / growth;
    (0.0..0.5 * section.width())
        .contains(&depth)
        .then_some(depth)
}

/// The height of the highest whole section above `base`.
pub(super) fn top(slicer: &Slicer, base: f64, tolerance: f64) -> Option<f64> {
    let z = slicer.top - INSET * tolerance;
    if gap_share(slicer, z) <= WIDEST_NOTCH && is_supported(slicer, z) {
        return Some(z);
    }
    brim_start(slicer, base)
}

fn brim_start(slicer: &Slicer, base: f64) -> Option<f64> {
    let is_nearly_whole = |z| gap_share(slicer, z) <= BRIM_GAP && is_supported(slicer, z);
    let z = first_height(slicer, slicer.top, base, is_nearly_whole)?;

    // The gap is the brim itself if it closes soon. If it does not, the scan is full of holes.
    let just_below = base.max(z - SUPPORT * slicer.length());
    first_height(slicer, z, just_below, |z| gap_share(slicer, z) == 0.0).or(Some(z))
}

/// The widest gap at a height, as a fraction of the girth. It is 1 if there is no section.
fn gap_share(slicer: &Slicer, z: f64) -> f64 {
    let section = slicer.section(z);
    section.map_or(1.0, |section| section.widest_gap / section.girth)
}

/// The peak of a curled brim has a small outline too, but that stands on nothing whole.
fn is_supported(slicer: &Slicer, z: f64) -> bool {
    let depths = [1.0, 2.0].map(|times| times * SUPPORT * slicer.length());
    depths
        .iter()
        .all(|depth| slicer.section(z - depth).is_some())
}

/// The first height that passes a test, on the way from one to another.
fn first_height(slicer: &Slicer, from: f64, to: f64, passes: impl Fn(f64) -> bool) -> Option<f64> {
    let step = (STEP * slicer.length()).copysign(to - from);
    let mut heights = (0..((to - from) / step) as u32).map(|at| from + f64::from(at) * step);
    let mut good = heights.find(|&z| passes(z))?;
    if good == from {
        return Some(good);
    }

    let mut bad = good - step;
    for _ in 0..BISECTIONS {
        let middle = good.midpoint(bad);
        if passes(middle) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    Some(good)
}

#[cfg(test)]
mod tests {
    use glam::DMat3;

    use super::*;
    use crate::geometry::Mesh;
    use crate::scan::{body, examples};

    /// The stump, less the faces that have a corner in some region.
    fn without(is_lost: impl Fn(DVec3) -> bool) -> Mesh {
        let mesh = examples::stump();
        body::part(&mesh, |face| !mesh.triangle(face).into_iter().any(&is_lost))
    }

    fn base(mesh: &Mesh) -> Base {
        Base::find(&Slicer::new(mesh, DMat3::IDENTITY), 0.2).unwrap()
    }

    #[test]
    fn a_hole_at_the_tip_is_closed_where_the_tip_was() {
        assert_eq!(base(&examples::stump()).ending, Ending::Tip);
        let base = base(&without(|at| at.distance(4.0 * DVec3::X) < 10.0));
        assert_eq!(base.ending, Ending::MendedTip);
        assert!(base.point.z.abs() < 0.5, "{}", base.point);
    }

    #[test]
    fn a_level_opening_stays() {
        assert_eq!(base(&without(|at| at.z < 5.0)).ending, Ending::Flat);
    }

    #[test]
    fn the_top_is_where_the_brim_starts() {
        let mesh = without(|at| at.z > 95.0 && at.x < 0.0);
        let z = top(&Slicer::new(&mesh, DMat3::IDENTITY), 0.0, 0.2).unwrap();
        assert!((z - 90.0).abs() < 0.05, "{z}");
    }
}

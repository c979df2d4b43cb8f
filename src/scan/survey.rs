//! Evenly spaced sections of a mesh: their centre line, and whether they are those of a limb.

use glam::DMat3;

use super::outline::Outline;
use super::slicer::Slicer;
use crate::diagnostic::{Message, Remedy};
use crate::geometry::{DVec2, DVec3, Mesh};
use crate::parallel;

const PLANES: u32 = 40;
/// A fault in fewer planes than this is a flaw of the scan, and not its shape.
const FAULTY_PLANES: usize = 3;
/// A wrist is about 1.5 times as wide as it is thick. A foot or a hand is 2.5 times.
const MOST_ELONGATED: f64 = 2.1;

struct Level {
    /// The number of its plane, from the lowest.
    plane: u32,
    z: f64,
    section: Outline,
    is_branched: bool,
}

/// The planes that cut a whole section, in rising z.
pub(super) struct Survey(Vec<Level>);

impl Survey {
    pub(super) fn new(mesh: &Mesh, rotation: DMat3) -> Self {
        let slicer = Slicer::new(mesh, rotation);
        let levels = parallel::map(0..PLANES, |plane| level(&slicer, plane));
        Self(levels.into_iter().flatten().collect())
    }

    fn sections(&self) -> impl Iterator<Item = &Outline> {
        self.0.iter().map(|level| &level.section)
    }

    /// The centroid of the volume.
    pub(super) fn centre(&self) -> DVec3 {
        let mut moment = DVec3::ZERO;
        for Level { z, section, .. } in &self.0 {
            moment += section.area * section.centroid.extend(*z);
        }
        moment / self.sections().map(|section| section.area).sum::<f64>()
    }

    /// The rising direction of the least-squares line through the centroids, weighted by area.
    pub(super) fn direction(&self) -> DVec3 {
        let centre = self.centre();
        let mut direction = DVec3::ZERO;
        for Level { z, section, .. } in &self.0 {
            direction += section.area * (z - centre.z) * (section.centroid.extend(*z) - centre);
        }
        if self.0.len() < 2 {
            return DVec3::Z;
        }
        direction.normalize_or(DVec3::Z)
    }

    /// Whether the lower half has more volume than the upper.
    pub(super) fn is_bottom_heavy(&self) -> bool {
        let middles = self.0.first().zip(self.0.last());
        middles.is_some_and(|(low, high)| self.centre().z < 0.5 * (low.z + high.z))
    }

    /// Whether the upright line through a point is inside all the sections.
    pub(super) fn surrounds(&self, point: DVec2) -> bool {
        self.sections().all(|section| section.contains(point))
    }

    /// Whether every centroid is within a fraction of its section's width of the lowest one.
    pub(super) fn stands_within(&self, fraction: f64) -> bool {
        let Some(lowest) = self.sections().next() else {
            return false;
        };
        self.sections()
            .all(|section| section.centroid.distance(lowest.centroid) <= fraction * section.width())
    }

    pub(super) fn check_is_limb(&self) -> Result<(), Message> {
        match self.fault() {
            Some(fault) => {
                let cause = format!("this is no limb: {fault}");
                Err(Message::new(cause, Remedy::TrimScanOrSlice))
            }
            None => Ok(()),
        }
    }

    fn fault(&self) -> Option<&'static str> {
        let branched = self.0.iter().filter(|level| level.is_branched);
        let flat = self
            .sections()
            .filter(|one| one.elongation() > MOST_ELONGATED);
        let hollow = self.sections().filter(|one| !one.contains(one.centroid));
        let mut skips = self
            .0
            .windows(2)
            .map(|pair| pair[1].plane - pair[0].plane - 1);

        if self.0.len() < PLANES as usize / 3 {
            Some("it does not go all the way round, over most of its length")
        } else if branched.count() >= FAULTY_PLANES {
            Some("it branches, as toes or two legs do")
        } else if hollow.count() >= FAULTY_PLANES {
            Some("its sections are crescents, as those of half a shell are")
        } else if flat.count() >= 2 * FAULTY_PLANES {
            Some("it is over twice as wide as it is thick, as a foot or a hand is")
        } else if skips.any(|skipped| skipped as usize >= FAULTY_PLANES) {
            Some("it has an opening in its side that is too wide to bridge")
        } else if self.strays_from_line() >= 2 * FAULTY_PLANES {
            Some("it bends so far that no straight axis stays inside it")
        } else {
            None
        }
    }

    /// How many sections the centre line misses.
    fn strays_from_line(&self) -> usize {
        let centre = self.centre();
        let direction = self.direction();
        let mut count = 0;
        for Level { z, section, .. } in &self.0 {
            let on_line = centre + direction * (z - centre.z) / direction.z;
            count += usize::from(!section.contains(on_line.truncate()));
        }
        count
    }
}

fn level(slicer: &Slicer, plane: u32) -> Option<Level> {
    let z = slicer.height((f64::from(plane) + 0.5) / f64::from(PLANES));
    let mut cut = slicer.cut(z);
    cut.section()?;
    let is_branched = cut.is_branched();
    Some(Level {
        plane,
        z,
        section: cut.outlines.swap_remove(0),
        is_branched,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::examples;

    fn survey(reshape: impl Fn(DVec3) -> DVec3) -> Survey {
        let mut mesh = examples::stump();
        for vertex in &mut mesh.vertices {
            *vertex = reshape(*vertex);
        }
        Survey::new(&mesh, DMat3::IDENTITY)
    }

    #[test]
    fn the_centre_line_leans_with_the_limb() {
        let sheared = survey(|at| at + 0.2 * at.z * DVec3::X);
        let expected = DVec3::new(0.2, 0.0, 1.0).normalize();
        assert!(sheared.direction().distance(expected) < 1e-9);
        assert_eq!(sheared.fault(), None);
    }

    #[test]
    fn a_flat_or_a_bent_shape_is_no_limb() {
        let flat = survey(|at| at.with_x(0.4 * at.x));
        assert!(flat.fault().unwrap().contains("foot"));
        let bent = survey(|at| at + 4.0 * (at.z - 60.0).abs() * DVec3::X);
        assert!(bent.fault().unwrap().contains("bends"));
    }
}

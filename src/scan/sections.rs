//! Sections of an upright limb, as few as keep the scan within a tolerance.
//!
//! The *slab* between two sections is halved until the straight lines between them pass within the
//! tolerance of all the scan's vertices there, and of its cut halfway up. So sections crowd at the
//! tip and at ledges. Each vertex is measured about once, at a cost of O(log n).
//!
//! What one outline at each height cannot hold, such as a dimple in the tip or a fold of skin,
//! stays farther off. The greatest distance is returned, with its place.

use super::band;
use super::extent::{Base, Ending};
use super::outline::Outline;
use super::slicer::Slicer;
use crate::geometry::{DVec3, Mesh, MeshIndex};
use crate::parallel;

/// The share of the tolerance that is spent on spacing points round each section.
const RING_SHARE: f64 = 0.4;
/// Where a slab is cut, as a fraction of its height. If there is no whole section, the next is tried.
const SPLITS: [f64; 5] = [0.5, 0.375, 0.625, 0.25, 0.75];
/// The rings that stand for a mended tip.
const DOME_RINGS: u32 = 4;

/// Evenly spaced points round a section, or the one point of a tip.
pub(super) struct Ring {
    pub(super) points: Vec<DVec3>,
    /// The widest gap that is bridged in it, or 0.
    pub(super) widest_gap: f64,
}

impl Ring {
    pub(super) fn z(&self) -> f64 {
        self.points[0].z
    }
}

/// The point of the scan that is farthest from the sections.
#[derive(Clone, Copy, Default)]
pub(super) struct Farthest {
    pub(super) distance: f64,
    pub(super) z: f64,
}

impl Farthest {
    /// Measures points that are far from their own slab. They may be near another.
    fn include(&mut self, points: &[DVec3], rings: &[Ring]) {
        if points.is_empty() {
            return;
        }
        let mut surface = Mesh::default();
        for pair in rings.windows(2) {
            band::add(&mut surface, &pair[0].points, &pair[1].points);
        }
        let index = MeshIndex::new(&surface);
        for &point in points {
            if let Some(distance) = index.distance_beyond(point, self.distance) {
                self.distance = distance;
                self.z = point.z;
            }
        }
    }
}

enum Outcome {
    Split(Ring),
    /// The greatest distance that is within the tolerance, and the points that are beyond it.
    Kept(f64, Vec<DVec3>),
}

pub(super) struct Sectioner<'a> {
    slicer: &'a Slicer<'a>,
    /// In rising z.
    vertices: Vec<DVec3>,
    tolerance: f64,
}

impl<'a> Sectioner<'a> {
    pub(super) fn new(mesh: &Mesh, slicer: &'a Slicer, tolerance: f64) -> Self {
        let mut vertices = mesh.vertices.clone();
        vertices.sort_unstable_by(|a, b| a.z.total_cmp(&b.z));
        Self {
            slicer,
            vertices,
            tolerance,
        }
    }

    /// The rings in rising z, from the base up to the height `top`.
    pub(super) fn rings(&self, base: &Base, top: f64) -> (Vec<Ring>, Farthest) {
        let mut rings = self.base_rings(base);
        let lowest = rings.len() - 1;
        rings.extend(self.ring_at(top));

        // Each slab is a pair of positions in `rings`.
        let mut slabs = vec![[lowest, rings.len() - 1]];
        let mut farthest = Farthest::default();
        let mut misses = Vec::new();
        while !slabs.is_empty() {
            let outcomes =
                parallel::map(&slabs, |&[low, high]| self.test(&rings[low], &rings[high]));
            for ([low, high], outcome) in std::mem::take(&mut slabs).into_iter().zip(outcomes) {
                match outcome {
                    Outcome::Split(ring) => {
                        slabs.extend([[low, rings.len()], [rings.len(), high]]);
                        rings.push(ring);
                    }
                    Outcome::Kept(distance, points) => {
                        farthest.distance = farthest.distance.max(distance);
                        misses.extend(points);
                    }
                }
            }
        }
        rings.sort_by(|a, b| a.z().total_cmp(&b.z()));
        farthest.include(&misses, &rings);
        (rings, farthest)
    }

    fn base_rings(&self, base: &Base) -> Vec<Ring> {
        let tip = Ring {
            points: vec![base.point],
            widest_gap: 0.0,
        };
        match base.ending {
            Ending::Tip => vec![tip],
            Ending::Flat | Ending::Torn => vec![self.ring(&base.section, base.z)],
            Ending::MendedTip => {
                let dome = (1..=DOME_RINGS).map(|step| self.dome_ring(base, step));
                [tip].into_iter().chain(dome).collect()
            }
        }
    }

    /// The lowest whole section, shrunk along a paraboloid towards the tip.
    fn dome_ring(&self, base: &Base, step: u32) -> Ring {
        let scale = f64::from(step) / f64::from(DOME_RINGS);
        let mut ring = self.ring(&base.section, base.z);
        for point in &mut ring.points {
            *point = base.point + (*point - base.point) * DVec3::new(scale, scale, scale * scale);
        }
        ring
    }

    fn ring(&self, section: &Outline, z: f64) -> Ring {
        let points = section.ring(RING_SHARE * self.tolerance);
        Ring {
            points: points.into_iter().map(|point| point.extend(z)).collect(),
            widest_gap: section.widest_gap,
        }
    }

    fn ring_at(&self, z: f64) -> Option<Ring> {
        Some(self.ring(&self.slicer.section(z)?, z))
    }

    fn test(&self, lower: &Ring, upper: &Ring) -> Outcome {
        let mut band = Mesh::default();
        band::add(&mut band, &lower.points, &upper.points);
        let index = MeshIndex::new(&band);
        let height = upper.z() - lower.z();
        let [first, last] =
            [lower, upper].map(|ring| self.vertices.partition_point(|at| at.z < ring.z()));
        let halfway = self.slicer.points(lower.z() + 0.5 * height);

        let mut greatest = 0.0;
        let mut misses = Vec::new();
        for point in halfway.chain(self.vertices[first..last].iter().copied()) {
            let Some(distance) = index.distance_beyond(point, greatest) else {
                continue;
            };
            if distance <= self.tolerance {
                greatest = distance;
                continue;
            }
            if misses.is_empty()
                && let Some(ring) = self.ring_within(lower.z(), height)
            {
                return Outcome::Split(ring);
            }
            misses.push(point);
        }
        Outcome::Kept(greatest, misses)
    }

    /// A ring near the middle of a slab, unless the slab is too thin for one to help.
    fn ring_within(&self, bottom: f64, height: f64) -> Option<Ring> {
        if height <= self.tolerance {
            return None;
        }
        let mut heights = SPLITS.iter().map(|split| bottom + split * height);
        heights.find_map(|z| self.ring_at(z))
    }
}

#[cfg(test)]
mod tests {
    use glam::DMat3;

    use super::*;
    use crate::scan::examples;

    #[test]
    fn a_dome_takes_many_sections_and_a_tube_few() {
        let mesh = examples::stump();
        let slicer = Slicer::new(&mesh, DMat3::IDENTITY);
        let base = Base::find(&slicer, 0.2).unwrap();
        let (rings, farthest) = Sectioner::new(&mesh, &slicer, 0.2).rings(&base, 119.0);

        assert!(farthest.distance <= 0.2);
        assert_eq!(rings[0].points.len(), 1);
        assert!(rings.iter().filter(|ring| ring.z() > 40.0).count() <= 3);
        // A chord of a circle of radius 40 that is within 0.2 of it is at most 8 long.
        assert!(rings.iter().filter(|ring| ring.z() < 40.0).count() >= 8);
    }
}

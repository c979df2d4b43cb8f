//! Sections of an upright limb, as few as keep the scan within a tolerance.
//!
//! The *slab* between two sections is halved until the straight lines between them pass within the
//! tolerance of all the scan's vertices there, and of its cut halfway up. So sections crowd at the
//! tip and at ledges, and a plain shank gets only the few that hold a spline straight. Each vertex
//! is measured about once, at a cost of O(log n).
//!
//! What one outline at each height cannot hold, such as a dimple in the tip or a fold of skin,
//! stays farther off. The greatest distance is returned, with its place.

use super::extent::{Base, Ending};
use super::outline::Outline;
use super::slicer::Slicer;
use super::{band, body};
use crate::geometry::{DVec3, Mesh, MeshIndex};
use crate::parallel;

/// The share of the tolerance that is spent on spacing points round each section.
const RING_SHARE: f64 = 0.4;
/// Where a slab is cut, as a fraction of its height. Without a whole section, the next is tried.
const SPLITS: [f64; 5] = [0.5, 0.375, 0.625, 0.25, 0.75];
/// No slab is thicker than this share of the limb, which is a little over three halvings. Straight
/// lines could span more of a shank, but a loft's spline would sag there, by up to 1 mm.
const THICKEST_SLAB: f64 = 0.13;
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
    /// Measures some points against a surface, which is made only if there are any.
    fn include(&mut self, points: &[DVec3], surface: impl FnOnce() -> Mesh) {
        if points.is_empty() {
            return;
        }
        let surface = surface();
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
    base: &'a Base,
    tolerance: f64,
}

impl<'a> Sectioner<'a> {
    pub(super) fn new(slicer: &'a Slicer, base: &'a Base, tolerance: f64) -> Self {
        let mut vertices = slicer.mesh.vertices.clone();
        vertices.sort_unstable_by(|a, b| a.z.total_cmp(&b.z));
        Self {
            slicer,
            vertices,
            base,
            tolerance,
        }
    }

    /// The rings in rising z, from the base up to the height `top`.
    pub(super) fn rings(&self, top: f64) -> (Vec<Ring>, Farthest) {
        let mut rings = self.base_rings();
        let lowest = rings.len() - 1;
        rings.extend(self.ring_at(top));

        // Each slab is a pair of positions in `rings`.
        let mut slabs = vec![[lowest, rings.len() - 1]];
        let thickest = THICKEST_SLAB * (top - rings[0].z());
        let mut farthest = Farthest::default();
        let mut misses = Vec::new();
        if self.base.lobed_tip.is_some() {
            misses.extend(self.vertices.iter().take_while(|at| at.z < rings[0].z()));
        }
        while !slabs.is_empty() {
            let outcomes = parallel::map(&slabs, |&[low, high]| {
                self.test(&rings[low], &rings[high], thickest)
            });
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

        // A point that is far from its own slab may be near another.
        farthest.include(&misses, || {
            band::surface(rings.iter().map(|ring| &ring.points[..]))
        });
        if let Some(tip) = &self.base.lobed_tip {
            // These sections are not on the scan, so they are measured the other way too.
            let low = rings.iter().take_while(|ring| ring.z() < tip.top());
            let points: Vec<DVec3> = low.flat_map(|ring| ring.points.clone()).collect();
            farthest.include(&points, || {
                self.scan_below(2.0 * tip.top() - self.slicer.bottom)
            });
        }
        (rings, farthest)
    }

    fn scan_below(&self, z: f64) -> Mesh {
        let mesh = self.slicer.mesh;
        body::part(mesh, |face| mesh.triangle(face).iter().any(|at| at.z <= z))
    }

    fn base_rings(&self) -> Vec<Ring> {
        let base = self.base;
        let tip = Ring {
            points: vec![base.point],
            widest_gap: 0.0,
        };
        match base.ending {
            Ending::Tip => vec![tip],
            Ending::Flat | Ending::Torn => vec![self.ring(&base.section, base.z)],
            Ending::MendedTip => {
                let dome = (1..=DOME_RINGS).map(|step| self.dome_ring(step));
                [tip].into_iter().chain(dome).collect()
            }
        }
    }

    /// The lowest whole section, shrunk along a paraboloid towards the tip.
    fn dome_ring(&self, step: u32) -> Ring {
        let base = self.base;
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
        let section = match &self.base.lobed_tip {
            Some(tip) if z < tip.top() => tip.section(z)?,
            _ => self.slicer.section(z)?,
        };
        Some(self.ring(&section, z))
    }

    fn test(&self, lower: &Ring, upper: &Ring, thickest: f64) -> Outcome {
        let height = upper.z() - lower.z();
        if height > thickest
            && let Some(ring) = self.ring_within(lower.z(), height)
        {
            return Outcome::Split(ring);
        }

        let band = band::surface([&lower.points[..], &upper.points[..]]);
        let index = MeshIndex::new(&band);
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
        let (rings, farthest) = Sectioner::new(&slicer, &base, 0.2).rings(119.0);

        assert!(farthest.distance <= 0.2);
        assert_eq!(rings[0].points.len(), 1);
        // The tube has only those at each eighth of the height.
        assert_eq!(rings.iter().filter(|ring| ring.z() > 40.0).count(), 6);
        // A chord of a circle of radius 40 that is within 0.2 of it is at most 8 long.
        assert!(rings.iter().filter(|ring| ring.z() < 40.0).count() >= 8);
    }
}

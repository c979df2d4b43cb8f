//! Sections for a tip that has several lobes, as most real ones have within a millimetre or two.
//!
//! The true sections there are in pieces, or so ragged that no loft can join them. In their place
//! comes the nearest surface that rises along every spoke from the tip. That is isotonic regression
//! in the maximum norm: halfway between the highest point so far and the lowest still to come. It
//! errs by half the depth of a lobe. Its sections are nested, and each spoke meets them once.

use std::f64::consts::TAU;

use super::outline::Outline;
use super::slicer::{Cut, Slicer};
use crate::geometry::{DVec2, DVec3};
use crate::parallel;

/// Lobes are looked for up to this fraction of the length.
const HEIGHT: f64 = 0.03;
const SPOKES: usize = 180;
/// The step between the heights that are cut, in tolerances.
const STEP: f64 = 0.5;
/// A section may shrink to what it is this many steps lower, to become smoother.
const SLACK: usize = 2;
/// The most places that are tried for the tip. It goes where the error is least.
const CENTRES: usize = 12;
const SMOOTHINGS: usize = 100;

/// How far each spoke runs at one height.
#[derive(Clone, Copy)]
struct Reach {
    /// Until it first leaves the limb.
    first: [f64; SPOKES],
    /// Until it leaves for good.
    last: [f64; SPOKES],
}

pub(super) struct LobedTip {
    centre: DVec2,
    bottom: f64,
    step: f64,
    /// One for each step from the bottom. They never shrink.
    reaches: Vec<Reach>,
}

impl LobedTip {
    /// There is none if every spoke from the `lowest` point leaves each low section only once.
    pub(super) fn find(slicer: &Slicer, lowest: DVec2, tolerance: f64) -> Option<Self> {
        let step = STEP * tolerance;
        let count = (HEIGHT * slicer.length() / step) as usize;
        let cuts = parallel::map(0..count, |level| {
            slicer.cut(slicer.bottom + level as f64 * step)
        });
        let lobed_levels = Self::about(lowest, &cuts, slicer.bottom, step).lobed_levels()?;

        let sections = cuts[..lobed_levels].iter().filter_map(Cut::section);
        let centroids = sections
            .step_by(lobed_levels.div_ceil(CENTRES))
            .map(|one| one.centroid);
        let tips = parallel::map([lowest].into_iter().chain(centroids), |centre| {
            Self::about(centre, &cuts, slicer.bottom, step)
        });
        tips.into_iter()
            .min_by_key(|tip| (tip.worst_dip(), tip.lobed_levels()))
    }

    fn about(centre: DVec2, cuts: &[Cut], bottom: f64, step: f64) -> Self {
        let mut reaches: Vec<Reach> = Vec::new();
        for cut in cuts {
            // A hole can leave a height with no outline.
            let mut reach = Reach::new(&cut.outlines, centre);
            if let Some(below) = reaches.last() {
                reach.include(below);
            }
            reaches.push(reach);
        }
        Self {
            centre,
            bottom,
            step,
            reaches,
        }
    }

    /// The count of levels up to the highest that a spoke leaves twice.
    fn lobed_levels(&self) -> Option<usize> {
        let highest = self
            .reaches
            .iter()
            .rposition(|reach| reach.first != reach.last)?;
        Some(highest + 1)
    }

    /// The most levels that the surface falls along a spoke. The error is half of that.
    fn worst_dip(&self) -> usize {
        let mut worst = 0;
        for (level, reach) in self.reaches.iter().enumerate() {
            for spoke in 0..SPOKES {
                let above = &self.reaches[level..];
                worst =
                    worst.max(above.partition_point(|one| one.first[spoke] < reach.last[spoke]));
            }
        }
        worst
    }

    pub(super) fn point(&self) -> DVec3 {
        let levels = 0..self.reaches.len();
        let empty = levels.take_while(|&level| self.radii(level).contains(&0.0));
        self.centre.extend(self.height(empty.last().unwrap_or(0)))
    }

    /// The height from which the true sections serve.
    pub(super) fn top(&self) -> f64 {
        self.height(self.lobed_levels().unwrap_or(0))
    }

    fn height(&self, level: usize) -> f64 {
        self.bottom + level as f64 * self.step
    }

    pub(super) fn section(&self, z: f64) -> Option<Outline> {
        let level = ((z - self.bottom) / self.step).ceil() as usize;
        let least = self.radii(level.saturating_sub(SLACK));
        let most = self.radii(level);

        // Where the tip is nearly flat, the slack lets a radius move far.
        let mut radii = most;
        for _ in 0..SMOOTHINGS {
            let old = radii;
            for spoke in 0..SPOKES {
                let sides = old[(spoke + 1) % SPOKES] + old[(spoke + SPOKES - 1) % SPOKES];
                let mean = 0.25 * sides + 0.5 * old[spoke];
                radii[spoke] = mean.max(least[spoke]).min(most[spoke]);
            }
        }
        let points = (0..SPOKES).map(|spoke| self.centre + radii[spoke] * direction(spoke));
        Outline::new(points.collect(), 0.0)
    }

    /// Where the rising surface is at a level. A place is within that if, for some distance, the
    /// limb reaches it unbroken that far above, and reaches it at all that far below.
    fn radii(&self, level: usize) -> [f64; SPOKES] {
        let mut radii = [0.0f64; SPOKES];
        let reach = |level: usize| &self.reaches[level.min(self.reaches.len() - 1)];
        for distance in 0..=level {
            let above = reach(level + distance);
            let below = reach(level - distance);
            for (spoke, radius) in radii.iter_mut().enumerate() {
                *radius = radius.max(above.first[spoke].min(below.last[spoke]));
            }
        }
        radii
    }
}

impl Reach {
    fn new(outlines: &[Outline], centre: DVec2) -> Self {
        let is_inside = outlines.iter().any(|outline| outline.contains(centre));
        let mut first = [0.0; SPOKES];
        let mut last = [0.0; SPOKES];
        for spoke in 0..SPOKES {
            let crossings = outlines
                .iter()
                .flat_map(|outline| outline.crossings(centre, direction(spoke)));
            let crossings: Vec<f64> = crossings.collect();
            last[spoke] = crossings.iter().copied().fold(0.0, f64::max);
            if is_inside {
                first[spoke] = crossings.into_iter().fold(last[spoke], f64::min);
            }
        }
        Self { first, last }
    }

    fn include(&mut self, other: &Self) {
        for spoke in 0..SPOKES {
            self.first[spoke] = self.first[spoke].max(other.first[spoke]);
            self.last[spoke] = self.last[spoke].max(other.last[spoke]);
        }
    }
}

fn direction(spoke: usize) -> DVec2 {
    DVec2::from_angle(TAU * spoke as f64 / SPOKES as f64)
}

#[cfg(test)]
mod tests {
    use glam::DMat3;

    use super::*;
    use crate::scan::examples;

    #[test]
    fn a_dome_has_no_lobes() {
        let mesh = examples::stump();
        let slicer = Slicer::new(&mesh, DMat3::IDENTITY);
        assert!(LobedTip::find(&slicer, DVec2::ZERO, 0.2).is_none());
    }

    #[test]
    fn a_lobe_is_taken_in_halfway_up_to_its_saddle() {
        // The saddle is the ring of radius 11.6, at z = 1.72. The lobe is the next, brought to 0.5.
        let mut mesh = examples::stump();
        for vertex in &mut mesh.vertices {
            if (3.0..3.1).contains(&vertex.z) && vertex.x > 12.0 {
                vertex.z = 0.5;
            }
        }
        let slicer = Slicer::new(&mesh, DMat3::IDENTITY);
        let tip = LobedTip::find(&slicer, DVec2::ZERO, 0.1).unwrap();
        let lobe = 15.0 * DVec2::X;
        assert!(!tip.section(0.9).unwrap().contains(lobe));
        assert!(tip.section(1.4).unwrap().contains(lobe));
    }
}

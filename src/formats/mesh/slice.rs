//! A mesh cut by level planes, in one sweep up z.
//!
//! The triangles are sorted once, and each [`Plane`] sees only those that span its height. Where
//! the mesh has a hole, the cuts do not close. Unless they are bridged, they are left out.

use super::loops::Loops;
use super::losses::Losses;
use super::plane::Plane;
use super::sort_key::sort_key;
use crate::diagnostic::{LineError, Message, Remedy, brief};
use crate::formats::{Document, Figure};
use crate::geometry::mesh::Triangle;
use crate::geometry::{Bounds, numeric};
use crate::stream::MOST_POINTS;

const MOST_PLANES: f64 = 100_000.0;
/// An end is cut this fraction of the way from it to the nearest section, to see if it is a tip.
const NEAR_END: f64 = 0.01;
/// It is one if that cut has less than this fraction of the section's area.
const TIP_AREA: f64 = 0.25;
/// Points are one if they differ by less than this fraction of the largest coordinate. It is a few
/// steps of the single precision that meshes are kept in.
const ROUNDING: f64 = 4.0 * f32::EPSILON as f64;

#[derive(Clone, Copy)]
pub(crate) enum Planes {
    Spaced {
        step: f64,
        /// The z of one plane, if not the lowest of the mesh.
        through: Option<f64>,
    },
    /// At least two, evenly from the lowest point to the highest.
    Count(usize),
}

pub(crate) struct Slicing {
    pub(crate) planes: Planes,
    /// Keep only the loop of greatest area in each plane.
    pub(crate) outermost: bool,
    /// The widest gap in a section that is bridged.
    pub(crate) widest_gap: f64,
}

/// The sections in rising z. Outlines run counter-clockwise and holes clockwise, each from its
/// greatest x.
pub(crate) fn slice(
    document: &mut Document,
    triangles: Vec<Triangle>,
    slicing: &Slicing,
) -> Result<Vec<Figure>, LineError> {
    let slices = Sweep::new(triangles)
        .slices(slicing)
        .map_err(|message| document.error(0, message))?;
    for warning in slices.losses.warnings() {
        document.warn(0, warning);
    }
    Ok(slices.figures)
}

#[derive(Default)]
struct Slices {
    figures: Vec<Figure>,
    losses: Losses,
}

struct Sweep {
    /// In order of their lowest z.
    triangles: Vec<Triangle>,
    bottom: f64,
    top: f64,
    /// Heights that differ by less than this are one.
    z_tolerance: f64,
    /// So are points that are nearer than this.
    point_tolerance: f64,
}

impl Sweep {
    fn new(mut triangles: Vec<Triangle>) -> Self {
        triangles.sort_by_cached_key(|triangle| sort_key(lowest_z(triangle)));
        let bounds = Bounds::around(triangles.as_flattened().iter().copied().map(Bounds::at));
        Self {
            triangles,
            bottom: bounds.min.z,
            top: bounds.max.z,
            z_tolerance: ROUNDING * bounds.min.z.abs().max(bounds.max.z.abs()),
            point_tolerance: ROUNDING * bounds.magnitude(),
        }
    }

    fn slices(&self, slicing: &Slicing) -> Result<Slices, Message> {
        let mut slices = Slices::default();
        let mut cut_count = 0;
        // The triangles that the sweep has yet to come to, and those that span its height.
        let mut above = self.triangles.iter().peekable();
        let mut active: Vec<Triangle> = Vec::new();

        for z in self.plane_heights(slicing)? {
            while let Some(triangle) = above.next_if(|next| lowest_z(next) <= z + self.z_tolerance)
            {
                active.push(*triangle);
            }
            active.retain(|triangle| highest_z(triangle) >= z - self.z_tolerance);

            let cuts = Plane::new(z, self.z_tolerance, self.top).cuts(&active);
            cut_count += cuts.len();
            if cut_count > MOST_POINTS {
                return Err(self.too_many_slices(slicing.planes));
            }

            let mut loops = Loops::join(&cuts, self.point_tolerance, slicing.widest_gap);
            slices.losses.note_open_chains(&loops, z);
            if slicing.outermost {
                slices.losses.note_wall(&loops, z);
                loops.keep_outermost();
            }
            for path in loops.oriented() {
                slices.figures.push(Figure::new(path, 0));
            }
        }

        let (Some(first), Some(last)) = (slices.figures.first(), slices.figures.last()) else {
            let cause = format!("{}, and no plane cuts a closed loop from it", self.extent());
            return Err(Message::new(cause, Remedy::CheckAxisAndSliceSpacing));
        };
        for (end, figure) in [(self.bottom, first), (self.top, last)] {
            let z = figure.path.nodes[0].point.z;
            if self.has_tip(end, z, slicing) {
                slices.losses.tips.push([end, z]);
            }
        }
        Ok(slices)
    }

    /// Whether the mesh closes to a tip at one `end`, beyond the section at `z`.
    fn has_tip(&self, end: f64, z: f64, slicing: &Slicing) -> bool {
        if (z - end).abs() <= self.z_tolerance {
            return false;
        }
        let [near_end, section] = [end + NEAR_END * (z - end), z].map(|z| {
            let cuts = Plane::new(z, self.z_tolerance, self.top).cuts(&self.triangles);
            Loops::join(&cuts, self.point_tolerance, slicing.widest_gap)
        });
        !near_end.has_open_chain() && near_end.largest_area() < TIP_AREA * section.largest_area()
    }

    /// The rising z of the planes that meet the mesh.
    fn plane_heights(&self, slicing: &Slicing) -> Result<impl Iterator<Item = f64>, Message> {
        let (step, origin) = match slicing.planes {
            Planes::Spaced { step, through } => (step, through.unwrap_or(self.bottom)),
            Planes::Count(count) => ((self.top - self.bottom) / (count - 1) as f64, self.bottom),
        };

        // Planes are numbered from the one through `origin`.
        let first = ((self.bottom - self.z_tolerance - origin) / step).ceil();
        let last = ((self.top + self.z_tolerance - origin) / step).floor();
        let count = last - first + 1.0;
        if count > MOST_PLANES || step <= 2.0 * self.z_tolerance {
            return Err(self.too_many_slices(slicing.planes));
        }
        Ok((0..count as u32).map(move |plane| origin + (first + f64::from(plane)) * step))
    }

    fn too_many_slices(&self, planes: Planes) -> Message {
        let cause = format!("{}, and slices this close are too many", self.extent());
        match planes {
            Planes::Spaced { .. } => Message::new(cause, Remedy::RaiseSliceSpacing),
            Planes::Count(_) => Message::new(cause, Remedy::LowerPlaneCount),
        }
    }

    /// The opening words of an error.
    fn extent(&self) -> String {
        let bottom = brief(self.bottom);
        let top = brief(self.top);
        format!("the mesh runs from z = {bottom} to {top}")
    }
}

fn lowest_z(triangle: &Triangle) -> f64 {
    let [lowest, _] = numeric::range(triangle.map(|corner| corner.z));
    lowest
}

fn highest_z(triangle: &Triangle) -> f64 {
    let [_, highest] = numeric::range(triangle.map(|corner| corner.z));
    highest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{DVec3, measure};

    #[test]
    fn the_sections_of_a_tetrahedron_shrink_with_the_square_of_the_height() {
        let [o, x, y, z] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].map(|unit| 4.0 * unit);
        let mesh = Sweep::new(vec![[o, y, x], [o, x, z], [x, y, z], [y, o, z]]);
        let slicing = Slicing {
            planes: Planes::Spaced {
                step: 2.0,
                through: None,
            },
            outermost: false,
            widest_gap: 0.0,
        };

        // The plane through the tip cuts nothing.
        let slices = mesh.slices(&slicing).unwrap();
        assert_eq!(slices.figures.len(), 2);
        assert_eq!(slices.losses.tips, [[4.0, 2.0]]);
        for (figure, area) in slices.figures.iter().zip([8.0, 2.0]) {
            assert!((measure::signed_area(figure.path.spans()) - area).abs() < 1e-12);
        }
    }
}

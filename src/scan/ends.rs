//! Where a limb was cut off: the rim of an open mesh, or the flat cap of a closed one.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::body::{self, Groups};
use super::moments::{self, Plane};
use crate::geometry::{DVec3, Mesh, mesh};

/// The cosine of 60°. An opening that faces farther from the axis than that is in the side.
const FACING_ALONG: f64 = 0.5;
/// An end is at least this fraction of the limb's width. A narrower opening is only a hole.
const NARROWEST: f64 = 0.4;
/// A rim is flat if half of it is within this fraction of its width of one plane.
const FLAT_RIM: f64 = 0.01;
/// Points of a cap are within this fraction of the limb's width of its plane.
const FLAT_CAP: f64 = 1e-4;
/// The rounds of reweighting in which the plane of a rim comes to ignore its notches.
const REWEIGHTINGS: usize = 12;
/// The faces that stand for the whole mesh.
const SAMPLES: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    UnevenRim,
    FlatRim,
    Cap,
}

pub(super) struct End {
    /// Its normal points away from the limb.
    pub(super) plane: Plane,
    pub(super) kind: Kind,
    width: f64,
}

impl End {
    /// The proximal end of a limb that lies roughly along `axis`, either way.
    pub(super) fn find(mesh: &Mesh, axis: DVec3) -> Option<Self> {
        let faces = moments::sample_faces(mesh, SAMPLES);
        let points: Vec<DVec3> = faces
            .iter()
            .map(|&face| mesh::centroid(mesh.triangle(face)))
            .collect();
        let middle = points.iter().sum::<DVec3>() / points.len() as f64;
        let radii = points.iter().map(|&at| (at - middle).cross(axis).length());
        let width = 2.0 * moments::median(radii.collect());

        let mut ends = rims(mesh, NARROWEST * width);
        for (&face, &centre) in faces.iter().zip(&points) {
            let normal = mesh.normal(face);
            if normal.dot(axis).abs() > FACING_ALONG {
                ends.extend(cap(Plane { centre, normal }, &points, FLAT_CAP * width));
            }
        }
        for end in &mut ends {
            end.plane.normal *= -end.plane.height(middle).signum();
        }
        ends.retain(|end| end.width >= NARROWEST * width);
        ends.retain(|end| end.plane.normal.dot(axis).abs() > FACING_ALONG);
        ends.into_iter()
            .max_by(|a, b| a.claim().total_cmp(&b.claim()))
    }

    /// The wider end is the proximal one. Of two much alike it is the open one, or else the upper.
    fn claim(&self) -> f64 {
        let openness = if self.kind == Kind::Cap { 1.0 } else { 1.5 };
        self.width * openness * (1.0 + 0.1 * self.plane.normal.z)
    }

    /// The mesh without this end's cap, which is no part of the limb.
    pub(super) fn opened(&self, mesh: &Mesh) -> Mesh {
        body::part(mesh, |face| {
            let depths = mesh.triangle(face).map(|at| self.plane.height(at).abs());
            depths.iter().any(|&depth| depth > FLAT_CAP * self.width)
        })
    }
}

/// The cap in a plane, if all the points are on one side of it and enough are in it.
fn cap(plane: Plane, points: &[DVec3], slack: f64) -> Option<End> {
    let is_below = points.iter().all(|&at| plane.height(at) <= slack);
    let is_above = points.iter().all(|&at| plane.height(at) >= -slack);
    let within = points.iter().filter(|&&at| plane.height(at).abs() <= slack);
    let within: Vec<(DVec3, f64)> = within.map(|&at| (at, 1.0)).collect();
    if !(is_below || is_above) || within.len() < SAMPLES / 100 {
        return None;
    }
    let centre = Plane::fit(&within).centre;
    Some(End {
        plane: Plane { centre, ..plane },
        kind: Kind::Cap,
        // A disc is as wide as √2 times the circle that has its spread.
        width: 2f64.sqrt() * spread(&within, centre),
    })
}

/// The diameter of the circle whose points are as far from the centre, in the mean square.
fn spread(points: &[(DVec3, f64)], centre: DVec3) -> f64 {
    let mut total = 0.0;
    let mut squares = 0.0;
    for &(point, weight) in points {
        total += weight;
        squares += weight * point.distance_squared(centre);
    }
    2.0 * (squares / total).sqrt()
}

/// The openings, less those that are too short to be `narrowest` wide.
fn rims(mesh: &Mesh, narrowest: f64) -> Vec<End> {
    let edges = free_edges(mesh);
    let mut groups = Groups::new(mesh.vertices.len());
    for &[a, b] in &edges {
        groups.merge(a, b);
    }

    // Each edge stands as its middle, weighted by its length.
    let mut openings: BTreeMap<u32, Vec<(DVec3, f64)>> = BTreeMap::new();
    for edge in edges {
        let [a, b] = edge.map(|vertex| mesh.vertices[vertex as usize]);
        let opening = openings.entry(groups.root(edge[0])).or_default();
        opening.push((a.midpoint(b), a.distance(b)));
    }
    openings.retain(|_, edges| edges.iter().map(|edge| edge.1).sum::<f64>() > 2.0 * narrowest);
    openings.values().map(|edges| rim(edges)).collect()
}

/// Fits a plane to the greater part of a rim, by iteratively reweighted least squares.
fn rim(edges: &[(DVec3, f64)]) -> End {
    let mut plane = Plane::fit(edges);
    let width = spread(edges, plane.centre);
    let mut typical = 0.0;
    for _ in 0..REWEIGHTINGS {
        let misses = edges.iter().map(|&(at, _)| plane.height(at).abs());
        typical = moments::median(misses.collect()) + f64::EPSILON * width;
        let mut weighted = edges.to_vec();
        for (at, weight) in &mut weighted {
            *weight /= 1.0 + (plane.height(*at) / typical).powi(2);
        }
        plane = Plane::fit(&weighted);
    }
    let kind = if typical <= FLAT_RIM * width {
        Kind::FlatRim
    } else {
        Kind::UnevenRim
    };
    End { plane, kind, width }
}

/// The edges that have only one face, in order.
pub(super) fn free_edges(mesh: &Mesh) -> Vec<[u32; 2]> {
    // Round an inner vertex every neighbour comes twice, and so cancels from an exclusive-or of
    // scrambled numbers. That leaves only the few edges near a rim to be counted.
    let mut parities = vec![0; mesh.vertices.len()];
    for &face in &mesh.faces {
        let marks = face.map(|vertex| fastrand::Rng::with_seed(vertex.into()).u64(..));
        for (vertex, own) in face.into_iter().zip(marks) {
            parities[vertex as usize] ^= marks[0] ^ marks[1] ^ marks[2] ^ own;
        }
    }

    let mut counts: FxHashMap<[u32; 2], u32> = FxHashMap::default();
    for &[a, b, c] in &mesh.faces {
        for [from, to] in [[a, b], [b, c], [c, a]] {
            if parities[from as usize] != 0 && parities[to as usize] != 0 {
                *counts.entry([from.min(to), from.max(to)]).or_default() += 1;
            }
        }
    }
    counts.retain(|_, count| *count == 1);
    let mut edges: Vec<[u32; 2]> = counts.into_keys().collect();
    edges.sort_unstable();
    edges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::examples;

    #[test]
    fn a_notch_does_not_tilt_the_rim() {
        let mut mesh = examples::stump();
        mesh.faces.truncate(mesh.faces.len() - 9);
        let end = End::find(&mesh, DVec3::NEG_Z).unwrap();
        assert!(end.kind == Kind::FlatRim);
        assert!(end.plane.normal.distance(DVec3::Z) < 1e-6);
    }

    #[test]
    fn a_cap_is_found_and_taken_off() {
        let mut mesh = examples::stump();
        let open_count = mesh.faces.len();
        let centre = mesh.vertices.len() as u32;
        let rim = free_edges(&mesh);
        mesh.vertices.push(120.0 * DVec3::Z);
        mesh.faces.extend(rim.iter().map(|&[a, b]| [a, b, centre]));

        let end = End::find(&mesh, DVec3::Z).unwrap();
        assert!(end.kind == Kind::Cap);
        assert_eq!(end.plane.normal, DVec3::Z);
        assert_eq!(end.opened(&mesh).faces.len(), open_count);
    }
}

//! The surface of a loft as bicubic B-spline patches, which is how CAD programs hold one.
//!
//! Each stretch of the [`Matching`] is a *strip* of the surface. [`fit`] gives it a spline on every
//! section, all on the same knots. A lengthwise spline is linear in the points that it goes
//! through, so running one through each column of control points gives the control points of the
//! very surface that `loft` samples. This is skinning (Piegl and Tiller 1997, section 10.3).
//!
//! The cost is linear in the sections times the knots, and the knots must serve every section's
//! detail. So noisy sections at a fine tolerance make a large net.

mod fit;

use std::ops::RangeInclusive;

use super::matching::Matching;
use crate::geometry::{DVec3, Path, Shape};
use crate::parallel;
use fit::Strip;

/// The fit to the sections takes this share of the tolerance. The lengthwise splines can add to its
/// error between them.
const FIT_SHARE: f64 = 0.5;

/// A B-spline surface whose outside is where `u` turns counter-clockwise into `v`.
pub(crate) struct Patch {
    /// The control points. Each column runs along `v`, up the stack.
    pub(crate) columns: Vec<Vec<DVec3>>,
    /// The distinct knots. The inner ones are single along `u`, and double along `v`.
    pub(crate) u_knots: Vec<f64>,
    pub(crate) v_knots: Vec<f64>,
}

impl Patch {
    /// The control points of its lower and its upper edge.
    pub(crate) fn rims(&self) -> [Vec<DVec3>; 2] {
        let last = self.columns[0].len() - 1;
        [0, last].map(|row| self.columns.iter().map(|column| column[row]).collect())
    }
}

/// The patches in bands from the lowest up, each in the order of its strips. Neighbours share their
/// control points exactly. `None` if the tolerance would take more than `most_points`.
pub(crate) fn patches(
    matching: &Matching,
    tolerance: f64,
    most_points: usize,
) -> Option<Vec<Vec<Patch>>> {
    let sections = matching.heights().len();
    let strips = fit::strips(
        matching,
        FIT_SHARE * tolerance,
        most_points / (2 * sections),
    )?;

    let spine = matching.spine();
    let columns = strips.iter().flat_map(|strip| &strip.columns);
    let mut curves = parallel::map(columns, |column| spine.curve(column.iter().copied()));
    keep_from_crossing(&mut curves);

    let v_knots = spine.parameters();
    let mut bands = Vec::new();
    for ends in band_ends(&strips, sections).windows(2) {
        let band = ends[0]..=ends[1];
        let mut patches = Vec::new();
        let mut rest = &curves[..];
        for strip in &strips {
            let own;
            (own, rest) = rest.split_at(strip.columns.len());
            if !band.clone().all(|section| strip.is_empty_at(section)) {
                patches.push(Patch {
                    columns: own
                        .iter()
                        .map(|curve| control_points(curve, &band))
                        .collect(),
                    u_knots: strip.knots.clone(),
                    v_knots: v_knots[band.clone()].to_vec(),
                });
            }
        }
        bands.push(patches);
    }
    Some(bands)
}

/// The first and the last section, and those between at which a strip closes or opens. A patch may
/// come to a point only at its edge.
fn band_ends(strips: &[Strip], sections: usize) -> Vec<usize> {
    let mut ends = vec![0];
    for section in 1..sections - 1 {
        let changes = |strip: &Strip| {
            let stays_empty = strip.is_empty_at(section - 1) && strip.is_empty_at(section + 1);
            strip.is_empty_at(section) && !stays_empty
        };
        if strips.iter().any(changes) {
            ends.push(section);
        }
    }
    ends.push(sections - 1);
    ends
}

/// Curves that meet at an inner section would cross there, as the two sides of a blunt edge do
/// where it becomes sharp. This gives them one tangent, and one shape if they meet at the next too.
fn keep_from_crossing(curves: &mut [Path]) {
    let last = curves[0].span_count();
    for gap in 0..last {
        for (end, section) in [gap, gap + 1].into_iter().enumerate() {
            let is_inner = section > 0 && section < last;
            let other = 2 * gap + 1 - section;
            let meet = |a: &Path, b: &Path| {
                let meet_at = |section: usize| a.nodes[section].point == b.nodes[section].point;
                meet_at(section) && (is_inner || meet_at(other))
            };
            for group in groups(curves, meet) {
                share_handle(curves, &group, gap, end);
            }
        }
    }
}

/// The runs of neighbours that `meet`. The last run goes on into the first if those meet.
fn groups(curves: &[Path], meet: impl Fn(&Path, &Path) -> bool) -> Vec<Vec<usize>> {
    let mut groups = vec![vec![0]];
    for at in 1..curves.len() {
        match groups.last_mut() {
            Some(group) if meet(&curves[at - 1], &curves[at]) => group.push(at),
            _ => groups.push(vec![at]),
        }
    }
    if groups.len() > 1 && meet(&curves[curves.len() - 1], &curves[0]) {
        let last = groups.pop().unwrap_or_default();
        groups[0].extend(last);
    }
    groups.retain(|group| group.len() > 1);
    groups
}

/// Gives some curves the mean of their handles at one `end` of a gap: 0 below, and 1 above.
fn share_handle(curves: &mut [Path], group: &[usize], gap: usize, end: usize) {
    let sum: DVec3 = group.iter().map(|&at| handles(&curves[at], gap)[end]).sum();
    let mean = sum / group.len() as f64;
    for &at in group {
        let mut both = handles(&curves[at], gap);
        both[end] = mean.with_z(both[end].z);
        let [leave, arrive] = both;
        curves[at].nodes[gap].shape = Shape::Cubic { leave, arrive };
    }
}

fn handles(curve: &Path, gap: usize) -> [DVec3; 2] {
    match curve.nodes[gap].shape {
        Shape::Cubic { leave, arrive } => [leave, arrive],
        _ => {
            let third = (curve.nodes[gap + 1].point - curve.nodes[gap].point) / 3.0;
            [third, -third]
        }
    }
}

/// A lengthwise curve is C1, so with double knots its inner nodes follow from their handles.
fn control_points(curve: &Path, band: &RangeInclusive<usize>) -> Vec<DVec3> {
    let mut points = vec![curve.nodes[*band.start()].point];
    for gap in *band.start()..*band.end() {
        let [leave, arrive] = handles(curve, gap);
        points.push(curve.nodes[gap].point + leave);
        points.push(curve.nodes[gap + 1].point + arrive);
    }
    points.push(curve.nodes[*band.end()].point);
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Node;
    use crate::loft::{Corners, Profile};

    /// Wedges one above another, whose thin ends have the given half-widths.
    fn bands_of_wedges(half_widths: &[f64]) -> Vec<Vec<Patch>> {
        let wedge = |&half: &f64| {
            let mut corners = vec![[20., half], [0., 3.], [0., -3.], [20., -half], [20., half]];
            corners.dedup();
            let nodes = corners
                .iter()
                .map(|&[x, y]| Node::plain(DVec3::new(x, y, 0.0)));
            Path {
                nodes: nodes.collect(),
            }
        };
        let paths: Vec<Path> = half_widths.iter().map(wedge).collect();
        let profiles: Vec<Profile> = (0..)
            .zip(&paths)
            .map(|(level, path)| Profile {
                path,
                z: f64::from(10 * level),
                marks: Vec::new(),
            })
            .collect();
        patches(&Matching::new(&profiles, Corners::Join), 1e-3, 10_000).unwrap()
    }

    #[test]
    fn a_face_ends_where_a_blunt_edge_becomes_sharp_and_the_sides_do_not_cross() {
        let bands = bands_of_wedges(&[0.2, 0.2, 0.0, 0.0]);
        assert_eq!(bands.iter().map(Vec::len).collect::<Vec<_>>(), [4, 3]);

        let points = bands[1].iter().flat_map(|patch| patch.columns.concat());
        let mut on_edge = points.filter(|point| point.x > 19.999).peekable();
        assert!(on_edge.peek().is_some());
        assert!(on_edge.all(|point| point.y.abs() < 1e-12));
    }
}

//! The surface of straight lines between rings.

use crate::geometry::{DVec3, Mesh};

pub(super) fn surface<'a>(rings: impl IntoIterator<Item = &'a [DVec3]>) -> Mesh {
    let rings: Vec<&[DVec3]> = rings.into_iter().collect();
    let mut mesh = Mesh::default();
    for pair in rings.windows(2) {
        add_band(&mut mesh, pair[0], pair[1]);
    }
    mesh
}

/// Joins the places that are at equal fractions of the way round. A ring may be a single point.
fn add_band(mesh: &mut Mesh, lower: &[DVec3], upper: &[DVec3]) {
    let first = mesh.vertices.len() as u32;
    mesh.vertices.extend(lower.iter().chain(upper));

    let lower_count = lower.len() as u32;
    let upper_count = upper.len() as u32;
    let mut below = 0;
    let mut above = 0;
    while below < lower_count || above < upper_count {
        let lower_vertex = below % lower_count;
        let upper_vertex = lower_count + above % upper_count;

        // Go on along the ring whose next side has its middle first.
        let lower_middle = (f64::from(below) + 0.5) / f64::from(lower_count);
        let upper_middle = (f64::from(above) + 0.5) / f64::from(upper_count);
        let next = if lower_middle <= upper_middle {
            below += 1;
            below % lower_count
        } else {
            above += 1;
            lower_count + above % upper_count
        };
        let face = [lower_vertex, next, upper_vertex];
        mesh.faces.push(face.map(|vertex| first + vertex));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh;

    #[test]
    fn a_tip_and_a_square_make_a_pyramid() {
        let square = [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y];
        let pyramid = surface([&[DVec3::NEG_Z][..], &square]);
        let areas = pyramid
            .triangles()
            .map(|face| mesh::vector_area(face).length());
        assert!((areas.sum::<f64>() - 2.0 * 3f64.sqrt()).abs() < 1e-12);
    }
}

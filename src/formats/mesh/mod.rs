//! What the formats of meshes share: their triangles, and plain slicing.

mod loops;
mod losses;
mod plane;
mod slice;
mod sort_key;

pub(crate) use slice::{Planes, Slicing, slice};

use super::{Document, Format, obj, ply, stl};
use crate::geometry::DVec3;
use crate::geometry::mesh::Triangle;
use crate::stream::ReadError;

/// The largest coordinate, which is that of single precision. Its powers do not overflow.
const LARGEST: f64 = f32::MAX as f64;

/// The triangles of an OBJ, a PLY or else an STL file. There is at least one.
pub(crate) fn triangles(
    document: &mut Document,
    format: Format,
) -> Result<Vec<Triangle>, ReadError> {
    let triangles = match format {
        Format::Obj => obj::triangles(document)?,
        Format::Ply => ply::triangles(document)?,
        _ => stl::triangles(document)?,
    };
    if triangles.is_empty() {
        let text = "the mesh has no triangles; export it again, as a surface and not as points";
        return Err(document.error(0, text).into());
    }
    let is_usable = |corner: &DVec3| corner.abs().cmple(DVec3::splat(LARGEST)).all();
    if !triangles.as_flattened().iter().all(is_usable) {
        let text = "a vertex is not a number, or is too large; export the mesh again";
        return Err(document.error(0, text).into());
    }
    Ok(triangles)
}

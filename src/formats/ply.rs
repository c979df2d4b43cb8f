//! The triangles of a PLY file, ASCII or binary, as ply-rs reads them. Polygons are split as fans.

use ply_rs_bw::parser::{ParseError, Parser, Reader};
use ply_rs_bw::ply::{
    ElementDef, Encoding, Header, Property, PropertyAccess, PropertyAccessResult,
};

use super::Document;
use crate::diagnostic::LineError;
use crate::geometry::DVec3;
use crate::geometry::mesh::Triangle;

const AGAIN: &str = "export or copy the mesh again";

/// A coordinate that the file does not give is not a number.
struct Vertex(DVec3);

impl PropertyAccess for Vertex {
    fn new() -> Self {
        Self(DVec3::NAN)
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        let Some(axis) = ["x", "y", "z"].iter().position(|&axis| axis == name) else {
            return PropertyAccessResult::Ignored;
        };
        self.0[axis] = match property {
            Property::Double(value) => value,
            other => other.to_f32_lossy().map_or(f64::NAN, f64::from),
        };
        PropertyAccessResult::Set
    }
}

/// The numbers of its vertices, if they are whole and not negative.
struct Face(Option<Vec<u32>>);

impl PropertyAccess for Face {
    fn new() -> Self {
        Self(None)
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        if !matches!(name, "vertex_indices" | "vertex_index") {
            return PropertyAccessResult::Ignored;
        }
        self.0 = property.to_u32_list();
        PropertyAccessResult::Set
    }
}

/// An element that is read only to get past it.
struct Skipped;

impl PropertyAccess for Skipped {
    fn new() -> Self {
        Self
    }
}

pub(super) fn triangles(document: &Document) -> Result<Vec<Triangle>, LineError> {
    let (vertices, faces) = read(document)?;
    let mut triangles = Vec::with_capacity(faces.len());
    for (number, face) in (1usize..).zip(faces) {
        let Some(corners) = corners(face, &vertices) else {
            let text = format!("face {number} names a vertex that the file lacks; {AGAIN}");
            return Err(document.error(0, text));
        };
        for pair in corners.windows(2).skip(1) {
            triangles.push([corners[0], pair[0], pair[1]]);
        }
    }
    Ok(triangles)
}

fn corners(face: Face, vertices: &[Vertex]) -> Option<Vec<DVec3>> {
    let numbers = face.0?.into_iter();
    numbers
        .map(|at| Some(vertices.get(at as usize)?.0))
        .collect()
}

fn read(document: &Document) -> Result<(Vec<Vertex>, Vec<Face>), LineError> {
    let bytes = &document.bytes[..];
    let mut reader = Reader::new(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes));
    let header = Parser::<Skipped>::new()
        .read_header(&mut reader)
        .map_err(|error| {
            let text = format!("this is not the header of a PLY file; {AGAIN}");
            document.error(line(&error), text)
        })?;

    if header.elements.contains_key("tristrips") {
        let text = "its triangles are in strips, which are not read; export it as faces, or as STL";
        return Err(document.error(0, text));
    }

    let mut vertices = Vec::new();
    let mut faces = Vec::new();
    for element in header.elements.values() {
        let outcome = match element.name.as_str() {
            // An element with no properties takes no bytes, however many are counted.
            _ if element.properties.is_empty() => Ok(()),
            "vertex" => elements(&mut reader, element, &header).map(|all| vertices = all),
            "face" => elements(&mut reader, element, &header).map(|all| faces = all),
            _ => elements::<Skipped>(&mut reader, element, &header).map(drop),
        };
        outcome.map_err(|error| {
            let is_text = header.encoding == Encoding::Ascii;
            let text = format!(
                "the file is cut short, or its {} list is not as its header says; {AGAIN}",
                element.name
            );
            document.error(if is_text { line(&error) } else { 0 }, text)
        })?;
    }
    Ok((vertices, faces))
}

fn elements<E: PropertyAccess>(
    reader: &mut Reader<&[u8]>,
    element: &ElementDef,
    header: &Header,
) -> Result<Vec<E>, ParseError> {
    Parser::new().read_payload_for_element(reader, element, header)
}

fn line(error: &ParseError) -> u64 {
    error.line().unwrap_or(0) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    const SQUARE: &str = "ply\nformat ascii 1.0\nelement vertex 4\nproperty uchar red\n\
        property double x\nproperty float y\nproperty int z\nelement face 1\n\
        property list uchar uint vertex_index\nend_header\n\
        9 0 0 0\n9 1 0 0\n9 1 1 0\n9 0 1 0\n4 0 1 2 3\n";

    fn read(text: &str) -> Option<Vec<Triangle>> {
        triangles(&Document::from_text("a.ply", text)).ok()
    }

    #[test]
    fn a_polygon_is_a_fan_whatever_the_types_and_other_properties() {
        let corner = DVec3::new(1.0, 1.0, 0.0);
        let fan = [
            [DVec3::ZERO, DVec3::X, corner],
            [DVec3::ZERO, corner, DVec3::Y],
        ];
        assert_eq!(read(SQUARE), Some(fan.to_vec()));
    }

    #[test]
    fn a_file_needs_all_that_it_names() {
        assert_eq!(read(&SQUARE.replace("2 3\n", "2 4\n")), None);
        assert_eq!(read(&SQUARE.replace("face 1", "face 2")), None);
    }
}

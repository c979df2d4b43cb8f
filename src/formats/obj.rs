//! The triangles of a Wavefront OBJ file, as tobj reads them.
//!
//! It is given only the vertices and the faces. So materials, normals and texture coordinates,
//! which scanners often write wrongly or leave behind, can do no harm. Polygons are split as fans.

use std::io::BufRead;

use tobj::{LoadError, LoadOptions};

use super::Document;
use crate::geometry::DVec3;
use crate::geometry::mesh::Triangle;
use crate::stream::ReadError;

/// The first words of the lines that an OBJ file may start with, apart from comments.
const OPENING_KEYWORDS: [&str; 7] = ["v", "vn", "vt", "o", "g", "mtllib", "usemtl"];

/// Whether the start of a file, in lower case, is that of an OBJ file.
pub(super) fn opens_as_obj(opening: &str) -> bool {
    let mut keywords = opening
        .lines()
        .filter_map(|line| line.split_whitespace().next())
        .filter(|keyword| !keyword.starts_with('#'));
    let starts_well = keywords
        .next()
        .is_some_and(|first| OPENING_KEYWORDS.contains(&first));
    starts_well && keywords.any(|keyword| keyword == "v")
}

pub(super) fn triangles(document: &Document) -> Result<Vec<Triangle>, ReadError> {
    let text = shape_lines(document)?;
    let options = LoadOptions {
        triangulate: true,
        ignore_points: true,
        ignore_lines: true,
        ..LoadOptions::default()
    };
    let mut unread = text.as_bytes();
    let loaded = tobj::load_obj_buf(&mut unread, &options, |_| Err(LoadError::OpenFileFailed));
    let (models, _) = loaded.map_err(|error| {
        let last_read = text.as_bytes()[..text.len() - unread.len()].lines().count() as u64;
        let (line, cause) = match error {
            LoadError::PositionParseError => (last_read, "this is not a vertex of three numbers"),
            LoadError::FaceParseError => (last_read, "this is not a face of numbered vertices"),
            _ => (0, "a face is empty, or names a vertex that the file lacks"),
        };
        document.error(line, format!("{cause}; mend it, or export the mesh again"))
    })?;
    drop(text);

    let mut triangles = Vec::new();
    for model in models {
        let (positions, _) = model.mesh.positions.as_chunks::<3>();
        let (faces, _) = model.mesh.indices.as_chunks::<3>();
        for face in faces {
            triangles.push(face.map(|vertex| DVec3::from(positions[vertex as usize])));
        }
    }
    Ok(triangles)
}

/// The file with only positions and the vertices of faces left in it. Each statement is on the line
/// where it ended.
fn shape_lines(document: &Document) -> Result<String, ReadError> {
    let mut text = String::new();
    let mut statement = String::new();
    let mut lines = document.lines();
    while lines.advance()? {
        let line = lines.text.split('#').next().unwrap_or_default().trim_end();
        statement += line;
        if is_continued(&statement) {
            statement.pop();
            statement.push(' ');
        } else {
            push_shape(&mut text, &statement);
            statement.clear();
        }
        text.push('\n');
    }
    if !statement.is_empty() {
        let text = "this goes on to a next line, so the file is cut short; export the mesh again";
        return Err(lines.error(text).into());
    }
    Ok(text)
}

/// A backslash joins the next line on. After a name it may be only the end of a Windows path.
fn is_continued(statement: &str) -> bool {
    statement.ends_with('\\') && matches!(statement.split_whitespace().next(), Some("v" | "f"))
}

/// Adds a vertex's position, or a face's vertices.
fn push_shape(text: &mut String, statement: &str) {
    let mut words = statement.split_whitespace();
    match words.next() {
        Some("v") => {
            text.push('v');
            text.extend(words.take(3).flat_map(|number| [" ", number]));
        }
        Some("f") => {
            text.push('f');
            text.extend(words.flat_map(|corner| [" ", vertex_number(corner)]));
        }
        _ => {}
    }
}

/// The first part of a corner such as 7/2/5.
fn vertex_number(corner: &str) -> &str {
    corner.split('/').next().unwrap_or(corner)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SQUARE: &str = "mtllib lost.mtl\nv 0 0 0 9 9 9 9\nv 1 0 0\nv 1 1 0\nv 0 1 0 # last\n";

    fn read(faces: &str) -> Option<Vec<Triangle>> {
        triangles(&Document::from_text("a.obj", &format!("{SQUARE}{faces}"))).ok()
    }

    #[test]
    fn a_polygon_is_a_fan_and_a_corner_may_count_back() {
        let corner = DVec3::new(1.0, 1.0, 0.0);
        let fan = [
            [DVec3::ZERO, DVec3::X, corner],
            [DVec3::ZERO, corner, DVec3::Y],
        ];
        assert_eq!(read("f 1/7/7 2//9 -2 -1\nl 1 2\n"), Some(fan.to_vec()));
        assert!(opens_as_obj(SQUARE));
    }

    #[test]
    fn a_backslash_continues_a_vertex_or_a_face() {
        let expected = vec![[DVec3::ZERO, DVec3::X, DVec3::new(1.0, 2.0, 3.0)]];
        let text = "usemtl C:\\skin\\\nv 1 2\\\n3\nf 1 \\\r\n2 \\\n5\n";
        assert_eq!(read(text), Some(expected));
        assert_eq!(read("f 1 2 3 \\\n"), None);
    }

    #[test]
    fn a_face_needs_its_vertices() {
        for face in ["f 1 2 5", "f 1 2 x", "f 1 2 -9", "f 0 1 2"] {
            assert_eq!(read(face), None, "{face}");
        }
    }
}

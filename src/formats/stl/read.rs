//! The triangles of a binary or an ASCII file. Normals are not read.

use std::str::SplitWhitespace;

use super::layout::{HEADER_BYTES, TITLE_BYTES, TRIANGLE_BYTES, Triangle};
use crate::diagnostic::quoted;
use crate::formats::Document;
use crate::geometry::DVec3;
use crate::stream::{Lines, ReadError, parse_number};

/// How much of the start of a file is searched for a zero byte.
const BYTES_SEARCHED: usize = 1024;
/// The first words of the ASCII lines that say nothing of the shape.
const SKIPPED_KEYWORDS: [&str; 5] = ["solid", "facet", "outer", "endfacet", "color"];
const END_KEYWORDS: [&str; 2] = ["endsolid", "end"];

pub(in crate::formats) fn triangles(document: &Document) -> Result<Vec<Triangle>, ReadError> {
    if is_ascii(document) {
        return read_ascii(document.lines());
    }
    read_binary(&document.bytes).map_err(|cause| {
        let text = format!("{cause}; export or copy the mesh again");
        document.error(0, text).into()
    })
}

fn is_ascii(document: &Document) -> bool {
    // Many binary titles start with "solid" too. Text has no zero bytes, unless it is UTF-16.
    let opening = document.opening();
    let bytes = &document.bytes;
    let has_zero = bytes.iter().take(BYTES_SEARCHED).any(|&byte| byte == 0);
    let is_text = !has_zero || opening.contains("vertex");
    opening.starts_with("solid") && is_text && !is_whole_binary(bytes)
}

/// Whether a file is exactly as long as a binary header at its start would say.
pub(in crate::formats) fn is_whole_binary(bytes: &[u8]) -> bool {
    stated_count(bytes).is_some_and(|count| binary_size(count) == bytes.len() as u64)
}

/// The count of triangles in a binary header.
fn stated_count(bytes: &[u8]) -> Option<u32> {
    let count = bytes.get(TITLE_BYTES..)?.first_chunk()?;
    Some(u32::from_le_bytes(*count))
}

fn binary_size(triangle_count: u32) -> u64 {
    HEADER_BYTES as u64 + TRIANGLE_BYTES as u64 * u64::from(triangle_count)
}

/// The error is what is wrong with the file.
fn read_binary(bytes: &[u8]) -> Result<Vec<Triangle>, String> {
    let records = counted_records(bytes)?;

    let mut triangles = Vec::with_capacity(records.len() / TRIANGLE_BYTES);
    for (number, record) in (1usize..).zip(records.chunks_exact(TRIANGLE_BYTES)) {
        // Vector 0 is the normal.
        let corners = [1, 2, 3].map(|vector| binary_vector(record, vector));
        if !corners.iter().all(|corner| corner.is_finite()) {
            return Err(format!("a corner of triangle {number} is not a number"));
        }
        triangles.push(corners);
    }
    Ok(triangles)
}

/// The bytes of the counted triangles. More may follow them, unless those are triangles too.
fn counted_records(bytes: &[u8]) -> Result<&[u8], String> {
    let Some(count) = stated_count(bytes) else {
        return Err("this is too short to be an STL file".to_owned());
    };
    let expected = binary_size(count);
    let actual = bytes.len() as u64;
    let conclusion = if actual < expected {
        "it is cut short, or is no STL file"
    } else if !is_padding(&bytes[expected as usize..]) {
        "that count is wrong"
    } else {
        return Ok(&bytes[HEADER_BYTES..expected as usize]);
    };
    Err(format!(
        "the header counts {count} triangles, which take {expected} bytes, but the file has \
         {actual}, so {conclusion}"
    ))
}

/// Whether some bytes are too few to be a triangle, or are all zeros or text.
fn is_padding(bytes: &[u8]) -> bool {
    let is_filler = |&byte: &u8| byte == 0 || byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    bytes.len() < TRIANGLE_BYTES || bytes.iter().all(is_filler)
}

/// One of the four vectors in the bytes of a triangle.
fn binary_vector(record: &[u8], vector: usize) -> DVec3 {
    let (numbers, _) = record.as_chunks();
    let coordinates = [0, 1, 2].map(|axis| f32::from_le_bytes(numbers[3 * vector + axis]));
    DVec3::from(coordinates.map(f64::from))
}

fn read_ascii(mut lines: Lines) -> Result<Vec<Triangle>, ReadError> {
    let mut triangles = Vec::new();
    // Those of the loop that is being read.
    let mut corners = Vec::new();
    let mut is_at_end = false;

    while lines.advance()? {
        let mut words = lines.text.split_whitespace();
        let Some(keyword) = words.next() else {
            continue;
        };
        is_at_end = is_one_of(keyword, &END_KEYWORDS);
        let ends_loop = keyword.eq_ignore_ascii_case("endloop");

        if keyword.eq_ignore_ascii_case("vertex") {
            let Some(corner) = parse_vertex(words) else {
                return Err(bad_line(&lines, "is not a vertex of three numbers"));
            };
            corners.push(corner);
        } else if ends_loop && corners.len() == 3 {
            triangles.push([corners[0], corners[1], corners[2]]);
            corners.clear();
        } else if ends_loop || !corners.is_empty() {
            return Err(bad_line(&lines, "does not end a loop of three vertices"));
        } else if !is_at_end && !is_one_of(keyword, &SKIPPED_KEYWORDS) {
            return Err(bad_line(&lines, "is no line of an STL file"));
        }
    }

    if !is_at_end {
        let text = "there is no endsolid, so the file is cut short; export or copy the mesh again";
        return Err(lines.error(text).into());
    }
    Ok(triangles)
}

fn is_one_of(word: &str, keywords: &[&str]) -> bool {
    keywords
        .iter()
        .any(|known| word.eq_ignore_ascii_case(known))
}

/// The point, if the words are exactly three numbers.
fn parse_vertex(mut words: SplitWhitespace) -> Option<DVec3> {
    let x = parse_number(words.next()?)?;
    let y = parse_number(words.next()?)?;
    let z = parse_number(words.next()?)?;
    words.next().is_none().then_some(DVec3::new(x, y, z))
}

/// An error that quotes the current line.
fn bad_line(lines: &Lines, cause: &str) -> ReadError {
    let line = quoted(lines.text.trim());
    let text = format!("{line} {cause}; mend it, or export the mesh again");
    lines.error(text).into()
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;

    const TRIANGLE: Triangle = [DVec3::X, DVec3::Y, DVec3::Z];

    fn parse(text: String) -> Option<Vec<Triangle>> {
        read_ascii(Lines::new(Cursor::new(text), "a.stl".into())).ok()
    }

    #[test]
    fn an_ascii_file_needs_loops_of_three_and_its_end() {
        let text = "solid a\nfacet normal 0 0 0\nouter loop\n\
                    vertex 1 0 0\nvertex 0 1 0\nVERTEX 0 0 1e0\n\
                    endloop\nendfacet\nendsolid a\n";
        assert_eq!(parse(text.to_owned()), Some(vec![TRIANGLE]));
        assert_eq!(parse(text.replace("vertex 0 1 0\n", "")), None);
        assert_eq!(parse(text.replace("endsolid a\n", "")), None);
    }

    #[test]
    fn a_binary_file_needs_all_that_its_header_counts() {
        let mut bytes = vec![b' '; 80];
        bytes.extend(1u32.to_le_bytes());
        for vector in [[0f32; 3], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]] {
            bytes.extend(vector.map(f32::to_le_bytes).as_flattened());
        }
        assert!(read_binary(&bytes).is_err());

        bytes.extend([0, 0]);
        assert!(is_whole_binary(&bytes));
        assert_eq!(read_binary(&bytes), Ok(vec![TRIANGLE]));
    }
}

//! The formats, and how a file's format is detected.

use super::document::Document;
use super::{dxf, obj, stl};
use crate::diagnostic::{LineError, Message, Remedy};
use crate::gcode::read::looks_like_program;

/// A DXF file has its first SECTION within this many words, which allows for opening comments.
const WORDS_BEFORE_DXF_SECTION: usize = 200;

/// A file is taken for text if this many lines can be read from it.
const LINES_OF_TEXT: usize = 20;

/// A kind of file other than the stream.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// A table of an airfoil's points, in Selig's order or Lednicer's.
    Airfoil,
    /// A CAD drawing.
    Dxf,
    /// A vector drawing.
    Svg,
    /// A mesh of triangles.
    Stl,
    /// A limb as a table of radii.
    Aop,
    /// A limb as a sound recording, with a tone for each probe.
    Tones,
    /// A program for a machine.
    Gcode,
    /// A mesh in Wavefront's text.
    Obj,
    /// A mesh in the Stanford polygon format.
    Ply,
    /// Curves or a surface for CAD, which is written and not read.
    Step,
}

impl Format {
    /// The format by the content if that shows it, and else by the name. Airfoil tables have no
    /// signature, so any other text is tried as one.
    pub(crate) fn detect(document: &Document) -> Result<Self, LineError> {
        if let Some(format) = by_content(document) {
            return Ok(format);
        }

        let extension = match document.name.rsplit_once('.') {
            Some((_, extension)) => extension.to_lowercase(),
            None => String::new(),
        };
        if let Some(format) = by_extension(&extension) {
            return Ok(format);
        }
        if extension == "csv" {
            let cause = "the filters read CSV as it is";
            return Err(document.error(0, Message::new(cause, Remedy::FilterCsvDirectly)));
        }

        if is_text(document) {
            return Ok(Self::Airfoil);
        }
        let cause = "neither its name nor its content shows its format";
        Err(document.error(0, Message::new(cause, Remedy::NameFormat)))
    }
}

fn by_content(document: &Document) -> Option<Format> {
    let opening = document.opening();
    // Binary STL comes first, because its title may start with anything.
    if stl::is_whole_binary(&document.bytes) {
        Some(Format::Stl)
    } else if opening.starts_with("aaop") {
        Some(Format::Aop)
    } else if document.bytes.starts_with(b"RIFF") {
        Some(Format::Tones)
    } else if opening.starts_with("solid") && opening.contains("facet") {
        Some(Format::Stl)
    } else if opening.split_whitespace().take(2).eq(["ply", "format"]) {
        Some(Format::Ply)
    } else if obj::opens_as_obj(&opening) {
        Some(Format::Obj)
    } else if opening.starts_with('<') {
        Some(Format::Svg)
    } else if opens_as_dxf(&opening) || document.bytes.starts_with(dxf::SENTINEL) {
        Some(Format::Dxf)
    } else if looks_like_program(&document.bytes) {
        Some(Format::Gcode)
    } else {
        None
    }
}

/// A DXF file starts with group code 0, or with 999 for a comment, and soon has a SECTION.
fn opens_as_dxf(opening: &str) -> bool {
    let first_line = opening.lines().next().unwrap_or("");
    let mut first_words = opening.split_whitespace().take(WORDS_BEFORE_DXF_SECTION);
    matches!(first_line.trim(), "0" | "999") && first_words.any(|word| word == "section")
}

/// DWG and compressed SVG cannot be read, but the readers of DXF and SVG say what to do about them.
fn by_extension(extension: &str) -> Option<Format> {
    match extension {
        "stl" => Some(Format::Stl),
        "obj" => Some(Format::Obj),
        "ply" => Some(Format::Ply),
        "aop" => Some(Format::Aop),
        "wav" => Some(Format::Tones),
        "dxf" | "dwg" => Some(Format::Dxf),
        "svg" | "svgz" => Some(Format::Svg),
        "nc" | "ngc" | "gcode" | "tap" => Some(Format::Gcode),
        "dat" => Some(Format::Airfoil),
        _ => None,
    }
}

fn is_text(document: &Document) -> bool {
    let mut lines = document.lines();
    (0..LINES_OF_TEXT).all(|_| lines.advance().is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn detect(name: &str, text: &str) -> Option<Format> {
        Format::detect(&Document::from_text(name, text)).ok()
    }

    #[test]
    fn the_content_counts_before_the_name() {
        assert_eq!(detect("a.dxf", "<svg/>"), Some(Format::Svg));
        assert_eq!(detect("a.svg", "  0\nSECTION\n"), Some(Format::Dxf));
        assert_eq!(detect("a.DXF", "unknown"), Some(Format::Dxf));
    }

    #[test]
    fn other_text_is_an_airfoil_unless_it_is_named_as_csv() {
        assert_eq!(detect("e387", "1 0\n"), Some(Format::Airfoil));
        assert_eq!(detect("e387.csv", "1 0\n"), None);
        assert_eq!(detect("e387", "a\0b\0\0\0"), None);
    }
}

//! What an AOP file holds before its spokes: comments, the side and the landmarks.

use std::fmt::Write;

use super::spoke;
use super::values::{Values, push_value};
use crate::diagnostic::quoted;
use crate::formats::{Direction, Document};
use crate::geometry::{DVec2, Path};
use crate::stream::anatomy::{self, Anatomy, Mark, Side};
use crate::stream::{Number, ReadError, parse_number};

/// Reads past the comments, which may name a patient, and gives the side and the landmarks.
///
/// The file places a landmark by its angle and its z alone. So each is at a radius of 1 until
/// [`put_on_surface`] is called.
pub(super) fn read(
    values: &mut Values,
    document: &mut Document,
    direction: Direction,
) -> Result<Anatomy, ReadError> {
    values.keyword("AAOP1", "AAOP1, the first line of an AOP file")?;
    loop {
        let comment = values.text("END COMMENTS")?;
        if comment.eq_ignore_ascii_case("END COMMENTS") {
            break;
        }
    }
    values.keyword(
        "CYLINDRICAL",
        "CYLINDRICAL, the only kind of AOP file that is known",
    )?;
    Ok(Anatomy {
        side: read_side(values, document)?,
        marks: read_marks(values, document, direction)?,
    })
}

fn read_side(values: &mut Values, document: &mut Document) -> Result<Option<Side>, ReadError> {
    let wanted = "LEFT, RIGHT or NONE";
    let word = values.text(wanted)?.to_owned();
    // A number means that the side is missing.
    if parse_number(&word).is_some() {
        return Err(values.unexpected(wanted));
    }
    let side = Side::named(&word);
    if side.is_none() && !word.eq_ignore_ascii_case("NONE") {
        let text = format!(
            "the side {} is not {wanted}, and is left out; mend the file",
            quoted(&word)
        );
        document.warn(values.line(), text);
    }
    Ok(side)
}

fn read_marks(
    values: &mut Values,
    document: &mut Document,
    direction: Direction,
) -> Result<Vec<Mark>, ReadError> {
    let wanted = "a number of a landmark";
    let mut marks = Vec::new();
    for landmark in 1..=values.count("a count of landmarks", 0)? {
        let name = values.whole_line()?.to_owned();
        let count = values.count("the count of a landmark's points", 0)?;
        if count == 0 {
            let text = format!("landmark {} has no point, and is left out", quoted(&name));
            document.warn(values.line(), text);
        }
        for number in 1..=count {
            let value = values.number(wanted)?;
            let degrees = values.number(wanted)?;
            let z = values.number(wanted)?;
            marks.push(Mark {
                landmark,
                number,
                name: name.clone(),
                value,
                point: spoke::unit_vector(degrees, direction).extend(z),
            });
        }
    }
    Ok(marks)
}

/// Moves each mark out to the radius of the nearest spoke of the nearest slice, so that it stays
/// with its place on the limb when that is shifted.
pub(super) fn put_on_surface(marks: &mut [Mark], slices: &[Path]) {
    for mark in marks {
        let Some(slice) = anatomy::nearest_ring(slices, mark.point.z) else {
            continue;
        };
        let outward = mark.point.truncate();
        let likeness = |point: &DVec2| point.normalize().dot(outward);
        let nearest = slices[slice]
            .nodes
            .iter()
            .map(|node| node.point.truncate())
            .filter(|point| point.length() > 0.0)
            .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let radius = nearest.map_or(1.0, DVec2::length);
        mark.point = (radius * outward).extend(mark.point.z);
    }
}

/// The lines up to the count of spokes.
pub(super) fn write(side: Option<Side>, marks: &[Mark], direction: Direction) -> String {
    let side = side.map_or("none", Side::name).to_ascii_uppercase();
    let landmarks: Vec<&[Mark]> = marks.chunk_by(|a, b| a.landmark == b.landmark).collect();
    let mut text = format!(
        "AAOP1\nAAOP1\nWritten by fairline\nEND COMMENTS\nCYLINDRICAL\n{side}\n{}\n",
        landmarks.len()
    );
    for marks in landmarks {
        let name = marks[0].name.replace(char::is_control, " ");
        _ = writeln!(text, "{name}\n{}", marks.len());
        for mark in marks {
            _ = writeln!(text, "{}", Number(mark.value));
            push_value(&mut text, spoke::degrees(mark.point.truncate(), direction));
            push_value(&mut text, mark.point.z);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_side_and_the_landmarks_are_written_as_they_were_read() {
        let tail = "CYLINDRICAL\nRIGHT\n1\nMPT \n2\n303.237\n-0.48\n127\n54\n180\n14\n";
        let mut document = Document::from_text("a.aop", &format!("AAOP1\nEND COMMENTS\n{tail}72"));
        let mut values = Values::new(document.lines());
        let anatomy = read(&mut values, &mut document, Direction::Clockwise).unwrap();

        assert_eq!(values.number("the count of spokes").unwrap(), 72.0);
        assert!(write(anatomy.side, &anatomy.marks, Direction::Clockwise).ends_with(tail));
    }
}

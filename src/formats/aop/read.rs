//! An AOP file as a section for each slice.

use super::values::Values;
use super::{heading, spoke};
use crate::diagnostic::{Message, Remedy, brief};
use crate::formats::{Direction, Document, Figure, polygon};
use crate::geometry::Path;
use crate::stream::anatomy::Anatomy;
use crate::stream::{ReadError, parse_number};

/// A value takes a digit and a line end, at least.
const LEAST_BYTES_PER_VALUE: usize = 2;
const FEWEST_SPOKES: usize = 3;
/// Even spokes may miss a whole turn by this fraction of a step, since a step such as 360/70 is
/// printed rounded.
const TURN_ROUNDING: f64 = 0.25;

/// A section for each slice, through its spokes in order. They run clockwise unless a direction is
/// given.
pub(crate) fn read(
    document: &mut Document,
    given_direction: Option<Direction>,
) -> Result<Vec<Figure>, ReadError> {
    let direction = given_direction.unwrap_or(Direction::Clockwise);
    let mut values = Values::new(document.lines());
    let mut anatomy = heading::read(&mut values, document, direction)?;

    // The size of the file bounds the counts, so that a wrong one cannot fill memory.
    let most_values = document.bytes.len() / LEAST_BYTES_PER_VALUE;
    let spokes_line = values.line() + 1;
    let spokes = read_spokes(&mut values, most_values)?;
    if spokes.step == 0.0 && given_direction.is_none() {
        let cause = "the listed angles are taken as clockwise from -y, but ampscan reads them as \
                     counter-clockwise from +x, which gives the other leg";
        document.warn(spokes_line, Message::new(cause, Remedy::SettleDirection));
    }
    let angles = spokes.positions;
    let order = order_round(&angles, document, spokes_line);
    let heights = read_scale(&mut values, "slice", 1, most_values / angles.len())?.positions;

    let radius_count = heights.len() * angles.len();
    let wanted = format!("one of the {radius_count} radii that the counts call for");
    let mut slices = Vec::new();
    for z in heights {
        let line = values.line() + 1;
        let mut points = Vec::with_capacity(angles.len());
        for &degrees in &angles {
            let radius = read_radius(&mut values, &wanted)?;
            points.push((radius * spoke::unit_vector(degrees, direction)).extend(z));
        }
        let path = polygon::ring(order.iter().map(|&spoke| points[spoke]));
        slices.push(Figure::new(path, line));
    }
    if values.advance()? {
        return Err(values.error("there are more radii than the counts call for; mend the counts"));
    }

    let mut slices = without_stray_points(slices, document);
    add_anatomy(&mut slices, &mut anatomy);
    Ok(slices)
}

/// The numbers of the spokes, in their order round the axis. It warns if the file has another.
fn order_round(angles: &[f64], document: &mut Document, line: u64) -> Vec<usize> {
    let mut order: Vec<usize> = (0..angles.len()).collect();
    if !spoke::are_in_order(angles) {
        let within_turn = |spoke: usize| angles[spoke].rem_euclid(360.0);
        order.sort_by(|&a, &b| within_turn(a).total_cmp(&within_turn(b)));
        let text = "the listed angles are out of order, so the spokes are sorted by them; check \
                    the shape, as other programs would join them as they are listed";
        document.warn(line, text);
    }
    order
}

/// A slice of zero radii is a tip if it is next to the first ring or the last. Any other is left
/// out with a warning.
fn without_stray_points(slices: Vec<Figure>, document: &mut Document) -> Vec<Figure> {
    let first_ring = slices.iter().position(|slice| slice.path.has_extent());
    let last_ring = slices.iter().rposition(|slice| slice.path.has_extent());
    let mut kept = Vec::new();
    for (number, slice) in slices.into_iter().enumerate() {
        let is_tip =
            first_ring == Some(number + 1) || last_ring.is_some_and(|last| last + 1 == number);
        if is_tip || slice.path.has_extent() {
            kept.push(slice);
        } else {
            let text = format!(
                "the slice at z = {} is a single point that closes no end, and is left out",
                brief(slice.path.nodes[0].point.z)
            );
            document.warn(slice.line, text);
        }
    }
    kept
}

fn add_anatomy(slices: &mut [Figure], anatomy: &mut Anatomy) {
    let paths: Vec<Path> = slices.iter().map(|slice| slice.path.clone()).collect();
    heading::put_on_surface(&mut anatomy.marks, &paths);
    for (name, cells) in anatomy.columns(&paths) {
        for (slice, cell) in slices.iter_mut().zip(cells) {
            slice.cells.push((name, vec![cell; slice.path.nodes.len()]));
        }
    }
}

/// The angles of the spokes, or the heights of the slices.
struct Scale {
    positions: Vec<f64>,
    /// 0 if the positions were listed.
    step: f64,
}

/// Reads a count from `least` to `most`, a step, and a list if the step is 0.
fn read_scale(
    values: &mut Values,
    noun: &str,
    least: usize,
    most: usize,
) -> Result<Scale, ReadError> {
    let count = values.count(&format!("a count of {least} or more {noun}s"), least)?;
    if count > most {
        return Err(values.error(&format!(
            "the file is too short to hold {count} {noun}s; mend the count, or copy the file again"
        )));
    }

    let step = values.number(&format!("the step between {noun}s"))?;
    let wanted = format!("the place of a {noun}");
    let mut positions = Vec::new();
    for number in 0..count {
        if step == 0.0 {
            positions.push(values.number(&wanted)?);
        } else {
            positions.push(number as f64 * step);
        }
    }
    Ok(Scale { positions, step })
}

/// The degrees from spoke 0 to each spoke.
fn read_spokes(values: &mut Values, most: usize) -> Result<Scale, ReadError> {
    let Scale { positions, step } = read_scale(values, "spoke", FEWEST_SPOKES, most)?;
    if step == 0.0 {
        return Ok(Scale { positions, step });
    }

    // The step may be rounded, so it is only checked, and the angles come from the count.
    let count = positions.len();
    if (step * count as f64 - 360.0).abs() > TURN_ROUNDING * step {
        return Err(values.error(&format!(
            "{count} spokes at steps of {} degrees do not make one turn; mend the file",
            brief(step)
        )));
    }
    let angles = (0..count).map(|number| spoke::even_angle(number, count));
    Ok(Scale {
        positions: angles.collect(),
        step,
    })
}

fn read_radius(values: &mut Values, wanted: &str) -> Result<f64, ReadError> {
    // A second number on the line is a value to colour the point by.
    let first_word = values.text(wanted)?.split_whitespace().next();
    match first_word.and_then(parse_number) {
        Some(radius) if radius >= 0.0 => Ok(radius),
        _ => Err(values.unexpected(wanted)),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;
    use crate::stream::Lines;

    /// A file with `|` for each line end.
    fn file(text: &str) -> Values {
        let bytes = Cursor::new(text.replace('|', "\r"));
        Values::new(Lines::new(bytes, "a.aop".into()))
    }

    fn angles(text: &str) -> Option<Vec<f64>> {
        Some(read_spokes(&mut file(text), 100).ok()?.positions)
    }

    #[test]
    fn spokes_are_listed_or_make_one_even_turn() {
        assert_eq!(angles("3|0|0|100|250|"), Some(vec![0.0, 100.0, 250.0]));
        assert_eq!(angles("3|119.9|"), Some(vec![0.0, 120.0, 240.0]));
        assert_eq!(angles("3|90|"), None);
    }

    #[test]
    fn a_radius_may_have_a_colour_but_no_minus() {
        let mut values = file("41.5 0.2|-1|");
        assert_eq!(read_radius(&mut values, "a radius").unwrap(), 41.5);
        assert!(read_radius(&mut values, "a radius").is_err());
    }
}

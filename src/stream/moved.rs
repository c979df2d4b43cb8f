//! What becomes of a record's cells when its path is scaled, turned, shifted or mirrored.
//!
//! A column follows the points wherever it can. If it cannot, that is an error where a wrong length
//! would move a tool or a point, and a warning where only the user knows what is meant.

use super::annotation::Annotation;
use super::columns::Columns;
use super::number::{self, Number};
use super::record::Record;
use crate::diagnostic::{LineWarning, Message, NodeError, Remedy, brief};
use crate::geometry::{DVec2, DVec3, angle};
use crate::smooth::Way;
use crate::xform::Affine;

/// Whether a move keeps left and right, as seen by someone who travels along the path.
#[derive(Clone, Copy, PartialEq)]
enum Sides {
    Kept,
    Swapped,
}

impl Record {
    /// Moves the path, and the columns with it.
    pub(crate) fn transform(
        &mut self,
        columns: &Columns,
        affine: &Affine,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<(), NodeError> {
        affine.apply(&mut self.path)?;
        let sides = if affine.mirrors() {
            Sides::Swapped
        } else {
            Sides::Kept
        };
        self.turn_directions(columns, |heading| affine.direction(heading), sides)?;
        self.scale_lengths(columns, affine.factors())?;
        self.move_anatomy(columns, affine);

        warnings.extend(self.unscaled_columns(columns, affine.factors()));
        warnings.extend(self.turn_ways(columns, affine));
        warnings.extend(self.shift_stock(columns, affine.shift_in_plan()));
        Ok(())
    }

    /// Runs the path the other way. Each span keeps its feed, and each point its other cells.
    pub(crate) fn reverse(&mut self, columns: &Columns) -> Result<(), NodeError> {
        self.reverse_rows();
        if let Some(feed) = columns.find(Annotation::Feed) {
            // Each feed is now at the end of its span. That of the span that would close the path
            // is on the first row, and belongs on the last.
            let count = self.row_count();
            self.replace_column(feed, |record, row| {
                Some(record.cell((row + 1) % count, feed).to_owned())
            });
        }
        self.turn_directions(columns, |heading| -heading, Sides::Swapped)
    }

    /// Turns the direction columns as `turn` turns the direction of travel. A normal stays on its
    /// side of the curve.
    fn turn_directions(
        &mut self,
        columns: &Columns,
        turn: impl Fn(DVec2) -> DVec2,
        sides: Sides,
    ) -> Result<(), NodeError> {
        for annotation in Annotation::DIRECTIONS {
            let Some(column) = columns.find(annotation) else {
                continue;
            };
            let values: Vec<Option<f64>> = (0..self.row_count())
                .map(|row| self.value(columns, annotation, row))
                .collect::<Result<_, _>>()?;
            self.replace_column(column, |_, row| {
                let turned = turned_value(annotation, values[row]?, &turn, sides)?;
                Some(Number(turned).to_string())
            });
        }
        Ok(())
    }

    /// Scales the radii in `tol`, `ball` and `stock`. Text that is no number is the user's own.
    fn scale_lengths(&mut self, columns: &Columns, factors: DVec3) -> Result<(), NodeError> {
        if factors == DVec3::ONE {
            return Ok(());
        }
        for annotation in [Annotation::Ball, Annotation::Stock, Annotation::Tol] {
            let Some(column) = columns.find(annotation) else {
                continue;
            };
            let Some(row) = self.first_nonzero(columns, annotation) else {
                continue;
            };
            // A ball is round in space, and the others are in plan.
            let is_in_space = annotation == Annotation::Ball && columns.z;
            if factors.x != factors.y || (is_in_space && factors.x != factors.z) {
                return Err(NodeError::new(row, unequal_scale(annotation)));
            }
            if factors.x != 1.0 {
                self.change_numbers(column, |length| length * factors.x);
            }
        }
        Ok(())
    }

    /// Changes each number in a column, except 0.
    fn change_numbers(&mut self, column: usize, change: impl Fn(f64) -> f64) {
        self.replace_column(column, |record, row| {
            let value = number::parse(record.cell(row, column)).filter(|&value| value != 0.0)?;
            let changed = change(value).clamp(-number::LARGEST, number::LARGEST);
            Some(Number(changed).to_string())
        });
    }

    /// A feed and an allowance change with the units, but not with the size of a part. A scale may
    /// be either.
    fn unscaled_columns(&self, columns: &Columns, factors: DVec3) -> Vec<LineWarning> {
        let mut warnings = Vec::new();
        if factors.truncate() == DVec2::ONE {
            return warnings;
        }
        for annotation in [Annotation::Offset, Annotation::Feed] {
            if columns.find_unconfirmed(annotation).is_some()
                && let Some(row) = self.first_nonzero(columns, annotation)
            {
                let column = annotation.name();
                let cause = format!("the {column} column is not scaled with the points");
                let message = Message::new(cause, Remedy::ConvertAndUseColumn(column));
                warnings.push(self.warning(row, message));
            }
        }
        warnings
    }

    /// Rewrites the `move` column, and warns of the first way that no word names any more.
    fn turn_ways(&mut self, columns: &Columns, affine: &Affine) -> Option<LineWarning> {
        let column = columns.find(Annotation::Move)?;
        let lost = (0..self.row_count()).find(|&row| {
            let way = Way::named(self.cell(row, column));
            way.is_some_and(|way| moved_way(way, affine).is_none())
        });
        self.replace_column(column, |record, row| {
            let way = Way::named(record.cell(row, column))?;
            let moved = moved_way(way, affine).filter(|&moved| moved != way)?;
            Some(moved.name().to_owned())
        });

        columns.find_unconfirmed(Annotation::Move)?;
        let cause = "the move column does not follow the points, as its x, y and radial go by the \
                     new axes";
        let remedy = Remedy::UseOrSkipColumn(Annotation::Move.name());
        Some(self.warning(lost?, Message::new(cause, remedy)))
    }

    /// A carving's stock is a radius about the z axis. The blank may have gone with the points or
    /// stayed on the axis, so the new radius holds it in both places.
    fn shift_stock(&mut self, columns: &Columns, shift: DVec2) -> Option<LineWarning> {
        if shift == DVec2::ZERO {
            return None;
        }
        columns.find(Annotation::Ball)?;
        let row = self.first_nonzero(columns, Annotation::Stock)?;
        let distance = shift.length();
        self.change_numbers(columns.find(Annotation::Stock)?, |radius| radius + distance);

        columns.find_unconfirmed(Annotation::Stock)?;
        let cause = format!(
            "the carving moves {} off the axis, so the stock column grows by that, and the passes \
             no longer fit a centred blank",
            brief(distance)
        );
        Some(self.warning(row, Message::new(cause, Remedy::ShiftBeforeCarving)))
    }
}

fn unequal_scale(annotation: Annotation) -> Message {
    let column = annotation.name();
    let cause = format!("the {column} column is a radius, which an unequal scale would make false");
    match annotation {
        Annotation::Ball => Message::new(cause, Remedy::ScaleBeforeCarving),
        _ => Message::new(cause, Remedy::ScaleEquallyOrSkipColumn(column)),
    }
}

/// The way along the same line after a move, if there is one.
fn moved_way(way: Way, affine: &Affine) -> Option<Way> {
    let axis = match way {
        Way::Normal => return Some(way),
        Way::Radial => return (affine.shift_in_plan() == DVec2::ZERO).then_some(way),
        Way::X => affine.direction(DVec2::X),
        Way::Y => affine.direction(DVec2::Y),
    };
    if axis.y == 0.0 {
        Some(Way::X)
    } else if axis.x == 0.0 {
        Some(Way::Y)
    } else {
        None
    }
}

/// The new value of a direction column, or `None` if its text can stay as the user wrote it.
fn turned_value(
    annotation: Annotation,
    value: f64,
    turn: impl Fn(DVec2) -> DVec2,
    sides: Sides,
) -> Option<f64> {
    let before = annotation.direction(value).along(DVec2::ZERO);
    let after = turn(before);
    if sides == Sides::Kept && after.distance(before) <= 2.0 * f64::EPSILON {
        return None;
    }
    Some(match (annotation, sides) {
        (Annotation::Slope, _) => (after.y / after.x).clamp(-number::LARGEST, number::LARGEST),
        (Annotation::Normal, Sides::Kept) => angle::degrees(after.perp()),
        (Annotation::Normal, Sides::Swapped) => angle::degrees(-after.perp()),
        _ => angle::degrees(after),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mirror_in_x_turns_each_kind_of_direction() {
        let mirror = |direction: DVec2| DVec2::new(-direction.x, direction.y);
        let turned = |annotation, value| turned_value(annotation, value, mirror, Sides::Swapped);
        assert_eq!(turned(Annotation::Tangent, 0.0), Some(180.0));
        assert_eq!(turned(Annotation::Slope, 1.0), Some(-1.0));
        assert_eq!(turned(Annotation::Normal, 90.0), Some(90.0));
    }
}

//! `xform --lay-out`: parts flat on a sheet, side by side in rows.

use crate::diagnostic::{LineError, LineWarning, brief};
use crate::geometry::nesting::{self, ZRange};
use crate::geometry::{Bounds, BoxIndex, DVec2, Enclosures};
use crate::stream::{Columns, Record};
use crate::xform::Affine;

/// A path is level if its z varies by less than this share of its size. Seen from above, it is then
/// shortened by 0.005 % at most.
const LEVEL: f64 = 0.01;
/// Paths are at one z if they are within this share of their size.
const SAME_HEIGHT: f64 = 1e-6;
/// A hole leaves a wall of over this share of its outline's size. Ribs that only lie on one another
/// often touch at the nose.
const THINNEST_WALL: f64 = 5e-4;
/// The places along a hole that must be inside its outline.
const PROBES: u32 = 16;

/// Where the next part goes.
struct Rows {
    width: f64,
    gap: f64,
    corner: DVec2,
    /// The top of the highest part so far.
    top: f64,
}

impl Rows {
    /// The lower left corner for a part, or `None` if it is too wide for any row.
    fn place(&mut self, size: DVec2) -> Option<DVec2> {
        let fits = |x: f64| x + size.x + self.gap <= self.width;
        if !fits(self.corner.x) {
            self.corner = DVec2::new(self.gap, self.top + self.gap);
        }
        let corner = self.corner;
        self.corner.x += size.x + self.gap;
        self.top = self.top.max(corner.y + size.y);
        fits(corner.x).then_some(corner)
    }
}

/// Moves the parts in their order, with `gap` between their boxes and to the sheet's edges.
pub(super) fn lay_out(
    [width, gap]: [f64; 2],
    records: &mut [Record],
    columns: &Columns,
    warnings: &mut Vec<LineWarning>,
) -> Result<(), LineError> {
    let boxes: Vec<Bounds> = records.iter().map(|record| record.path.bounds()).collect();
    for (record, bounds) in records.iter().zip(&boxes) {
        if bounds.max.z - bounds.min.z > LEVEL * bounds.diagonal() {
            let text = "this path is not level, so it is no flat part; give --flatten first";
            return Err(record.error(0, text));
        }
    }

    let mut rows = Rows {
        width,
        gap,
        corner: DVec2::splat(gap),
        top: 0.0,
    };
    for part in parts(&boxes) {
        warnings.extend(second_outline(&part, records, &boxes));
        let bounds = Bounds::around(part.iter().map(|&path| boxes[path]));
        let size = (bounds.max - bounds.min).truncate();
        let Some(corner) = rows.place(size) else {
            let text = format!(
                "this part needs a sheet {} wide with its gaps; give a wider one to --lay-out, or \
                 --rotate it first",
                brief(size.x + 2.0 * gap)
            );
            return Err(records[part[0]].error(0, text));
        };

        let shift = Affine::translate((corner - bounds.min.truncate()).extend(0.0));
        for &path in &part {
            let record = &mut records[path];
            record
                .transform(columns, &shift, warnings)
                .map_err(|error| record.locate_error(error))?;
            record.path.flatten();
        }
    }
    Ok(())
}

/// The paths of each part, which are at one z and have boxes that overlap. So a hole, a mark or a
/// slot that runs off the edge all stay with their outline.
fn parts(boxes: &[Bounds]) -> Vec<Vec<usize>> {
    let mut ranges = Vec::new();
    for (path, bounds) in boxes.iter().enumerate() {
        let slack = SAME_HEIGHT * bounds.diagonal();
        ranges.push(ZRange {
            path,
            low: bounds.min.z - slack,
            high: bounds.max.z + slack,
        });
    }

    let mut parts = Vec::new();
    for band in nesting::bands(ranges) {
        let index = BoxIndex::new(band.iter().map(|&path| boxes[path]));
        let mut is_taken = vec![false; band.len()];
        for first in 0..band.len() {
            let mut part = Vec::new();
            let mut waiting = vec![first];
            while let Some(member) = waiting.pop() {
                if !std::mem::replace(&mut is_taken[member], true) {
                    part.push(band[member]);
                    waiting.extend(index.overlapping(boxes[band[member]]));
                }
            }
            part.sort_unstable();
            parts.push(part);
        }
    }
    parts.retain(|part| !part.is_empty());
    parts.sort();
    parts
}

/// A warning if a part has more than one closed path that is not wholly within another.
fn second_outline(part: &[usize], records: &[Record], boxes: &[Bounds]) -> Option<LineWarning> {
    let enclosures = Enclosures::new(part.iter().map(|&at| (&records[at].path, boxes[at])));
    let is_outline = |&at: &usize| {
        let path = &records[at].path;
        let is_enclosed = |probe: u32| {
            let share = (f64::from(probe) + 0.5) / f64::from(PROBES);
            let point = path.point(share * path.span_count() as f64).truncate();
            let around = enclosures.around(point, |outer| has_room(boxes[part[outer]], boxes[at]));
            !around.is_empty()
        };
        path.is_closed() && !(0..PROBES).all(is_enclosed)
    };
    let second = part.iter().copied().filter(is_outline).nth(1)?;
    let text = "this outline overlaps another at its z, or interlocks with it, so the two are \
                moved as one part; give each its own z, or merge them with `boolean`";
    Some(records[second].warning(0, text))
}

/// Whether one box holds another in plan, with a wall on every side.
fn has_room(outer: Bounds, inner: Bounds) -> bool {
    let walls = (inner.min - outer.min).min(outer.max - inner.max);
    walls.truncate().min_element() > THINNEST_WALL * outer.diagonal()
}

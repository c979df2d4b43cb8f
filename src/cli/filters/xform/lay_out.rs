//! `xform --flatten` and `xform --origin`: the moves that depend on all the paths together.

use crate::diagnostic::{LineError, LineWarning};
use crate::geometry::{Bounds, DVec2, Path, upright};
use crate::stream::{Columns, Record};
use crate::xform::Affine;

/// The point of the box round all the paths that `xform --origin` moves to 0, 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Origin {
    /// The least x and the least y.
    LowerLeft,
    /// The middle.
    Centre,
}

pub(super) fn move_origin(
    origin: Origin,
    records: &mut [Record],
    columns: &Columns,
    warnings: &mut Vec<LineWarning>,
) -> Result<(), LineError> {
    let bounds = Bounds::around(records.iter().map(|record| record.path.bounds()));
    let point = match origin {
        Origin::LowerLeft => bounds.min,
        Origin::Centre => bounds.min.midpoint(bounds.max),
    };
    let shift = Affine::translate(-point.with_z(0.0));
    for record in records {
        record
            .transform(columns, &shift, warnings)
            .map_err(|error| record.locate_error(error))?;
    }
    Ok(())
}

/// Puts every path at z = 0, as it is seen from above. Outlines that all stand in one upright plane
/// would be seen edge on, so those are laid down.
pub(super) fn flatten(records: &mut Vec<Record>, warnings: &mut Vec<LineWarning>) {
    let paths: Vec<&Path> = records.iter().map(|record| &record.path).collect();
    let across = upright::common_plane(&paths);
    if let Some(across) = across {
        warnings.push(records[0].warning(0, laid_down(across)));
    }

    for mut record in std::mem::take(records) {
        let had_extent = record.path.has_extent();
        if let Some(across) = across {
            upright::lay_down(&mut record.path, across);
        }
        record.path.flatten();
        if had_extent && !record.path.has_extent() {
            let text = "this path runs only along z, so --flatten leaves it out; \
                        delete it from the input";
            warnings.push(record.warning(0, text));
        } else {
            records.push(record);
        }
    }
}

fn laid_down(across: DVec2) -> String {
    let view = if across.y == 0.0 { "front" } else { "side" };
    format!(
        "the paths stand upright, so they are laid down as seen from the {view}, with z as y; \
         --mirror x shows the other face"
    )
}

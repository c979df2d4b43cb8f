//! Measures curves.

use std::process::ExitCode;

use fairline::cli::{self, CurveInfo, Error, Value};

const USAGE: &str = "\
Measure curves, and compare them, as CSV.

Usage: curve-info [OPTIONS] [FILE...]

By default there is a row for each point: its place and direction, then the
length, end angles, end curvatures and strain energy of the span from it, and
an arc's radius and centre. A measure that has no finite value is left empty.

Options:
  --summary            A row for each path: points, closed, length, area,
                       energy, min_radius and inflections
  --against FILE       Add each path's deviation from FILE: the greatest
                       distance, both ways and between the points too
  --tol T              With --against, exit 1 if a deviation is beyond T
  --in-order           With both, write nothing, and exit 1 unless the cut is
                       the same: paths in one order, each run the same way from
                       the same start, at the same feeds
  --sections           For each section of a solid, in rising z: its z, girth
                       and area, and the volume up to it. With --against, also
                       its widths, and each one's change from the solid in FILE
  --chords             For each point: its chord's length and angle, the turn
                       from the chord before, and the jump in curvature
  --moved-from FILE    The same, with how far each point is from its place in
                       FILE

Examples:
  wf-fit examples/cam.csv | curve-info --summary
  wf-fit examples/cam.csv | curve-info --against examples/noisy.csv --tol 0.2
  loft --grow 2 examples/limb.csv > grown.csv
  loft examples/limb.csv | curve-info --sections --against grown.csv
";

fn option(info: &mut CurveInfo, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "sections" => info.sections = true,
        "chords" => info.chords = true,
        "moved-from" => info.moved_from = Some(value.file()?),
        "summary" => info.summary = true,
        "against" => info.against = Some(value.file()?),
        "in-order" => info.in_order = true,
        "tol" => info.tolerance = Some(value.tolerance()?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("curve-info", USAGE, option, CurveInfo::run)
}

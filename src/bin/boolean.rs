//! Merges, subtracts or intersects regions.

use std::process::ExitCode;

use fairline::cli::{self, Boolean, Combination, Error, Value};

const USAGE: &str = "\
Merge, subtract or intersect the regions that closed paths bound.

Usage: boolean --union|--subtract FILE|--intersect FILE [OPTIONS] [FILE...]

Paths at one z that cross, touch or repeat are merged, and all that a path goes
round is inside it. A path wholly within another is a hole. Lines and arcs stay
exact, and cubics become arcs. No path of the result crosses or touches another.
A FILE that is all at one z acts at every z. Otherwise each z acts on its own.

Options:
  --union              Merge the input's paths
  --subtract FILE      Merge them, and take away the regions of FILE
  --intersect FILE     Merge them, and keep what is in the regions of FILE
  --tol T              The tolerance. Gaps under T/8 are closed [default: 1e-5
                       of the largest path's diagonal]

Examples:
  boolean --union examples/cam.csv examples/notch.csv | curve-plot -o union.svg
  wf-fit examples/cam.csv | boolean --subtract examples/notch.csv
";

fn option(boolean: &mut Boolean, name: &str, value: &mut Value) -> Result<(), Error> {
    let combinations = &mut boolean.combinations;
    match name {
        "union" => combinations.push(Combination::Union),
        "subtract" => combinations.push(Combination::Subtract(value.file()?)),
        "intersect" => combinations.push(Combination::Intersect(value.file()?)),
        "tol" => boolean.tolerance = Some(value.tolerance()?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("boolean", USAGE, option, Boolean::run)
}

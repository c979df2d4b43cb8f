//! Turns curves into points or arcs.

use std::process::ExitCode;

use fairline::cli::{self, Error, Interp, Value};

const USAGE: &str = "\
Turn curves into the fewest chords, or arcs, that keep a tolerance.

Usage: interp [OPTIONS] [FILE...]

The result and the curve are within the tolerance of each other everywhere.
Ends and corners stay exact. Bare points are joined by straight lines, so fit
them first.

Options:
  --tol T              The tolerance [default: 1e-5 of each path's diagonal]
  --keep-nodes         Keep every point of the input too
  --arcs               Write arcs: tangent-continuous ones for curves, and
                       single ones through runs of short lines
  --fowler             Space the points by the 1963 rule, evenly in each span

Examples:
  wf-fit section.csv | interp --tol 0.01
  wf-fit section.csv | interp --arcs --tol 0.005 -o arcs.csv
";

fn option(interp: &mut Interp, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "tol" => interp.tolerance = Some(value.tolerance()?),
        "keep-nodes" => interp.keep_nodes = true,
        "arcs" => interp.arcs = true,
        "fowler" => interp.fowler = true,
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("interp", USAGE, option, Interp::run)
}

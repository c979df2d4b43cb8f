//! Turns curves into points or arcs.

use std::process::ExitCode;

use fairline::cli::{self, Error, Interp, Spacing, Value};

const USAGE: &str = "\
Turn curves into points or arcs: within a tolerance, or at even steps.

Usage: interp [OPTIONS] [FILE...]

By default it writes the fewest chords that are within the tolerance of the
curve everywhere, and corners stay exact. Even steps keep only the ends. Bare
points are joined by straight lines, so fit them first.

Within a tolerance:
  --tol T              The tolerance [default: 1e-5 of each path's diagonal]
  --keep-nodes         Keep every point of the input too
  --arcs               Write arcs: tangent-continuous ones for curves, and
                       single ones through runs of short lines
  --fowler             Space the points by the 1963 rule, evenly in each span

At even steps:
  --count N            N rows a path, counting a closed path's repeat
  --per-span M         M pieces between each two points of the input
  --step S             A point every S, and then the end
  --by MEASURE         What is even: arc, chord, angle or param
                       [default: param with --per-span, else arc]
  --center X,Y         Where angles are measured [default: 0,0]

At given places:
  --at-x X,X,...       Every point of the curve that has one of these x

Examples:
  wf-fit examples/cam.csv | interp --tol 0.01
  wf-fit examples/cam.csv | interp --arcs --tol 0.005 -o arcs.csv
  wf-fit examples/cam.csv | interp --count 73 --by angle --center 2,0
";

const SPACINGS: &[(&str, Spacing)] = &[
    ("arc", Spacing::Arc),
    ("chord", Spacing::Chord),
    ("angle", Spacing::Angle),
    ("param", Spacing::Parameter),
];

fn option(interp: &mut Interp, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "tol" => interp.tolerance = Some(value.tolerance()?),
        "keep-nodes" => interp.keep_nodes = true,
        "arcs" => interp.arcs = true,
        "fowler" => interp.fowler = true,
        "count" => interp.count = Some(value.count(2)?),
        "per-span" => interp.per_span = Some(value.count(1)?),
        "step" => interp.step = Some(value.positive()?),
        "by" => interp.by = Some(value.choice(SPACINGS)?),
        "center" => interp.center = Some(value.pair()?),
        "at-x" => {
            let values = value.list("numbers with commas between", |all| Some(all.to_vec()))?;
            interp.at_x.extend(values);
        }
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("interp", USAGE, option, Interp::run)
}

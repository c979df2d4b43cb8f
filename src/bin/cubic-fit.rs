//! Fits a chord-length cubic spline through points.

use std::process::ExitCode;

use fairline::cli::{self, CubicEnds, CubicFit, Error, Value};

const USAGE: &str = "\
Fit a C2 cubic spline through each path's points, in the plane or in space.

Usage: cubic-fit [OPTIONS] [FILE...]

The parameter is chord length. The curve is written as the same points with
Bezier handles. A path that ends on its first point is closed, and its spline
is periodic. A tangent, slope or normal column fixes the direction at a point,
and a corner column says where the curve may (1) or may not (0) kink.

Options:
  --closed             Close every path
  --corner DEG         A sharper turn at a point is a corner [default: 120]
  --start-angle DEG    Direction at the first point, counter-clockwise from +x
  --end-angle DEG      Direction at the last point
  --ends RULE          Free ends: not-a-knot or natural [default: not-a-knot]

Examples:
  cubic-fit examples/cam.csv | interp --count 73 --by angle
  cubic-fit --ends natural examples/arch.csv | interp --step 10
";

const END_RULES: &[(&str, CubicEnds)] = &[
    ("not-a-knot", CubicEnds::NotAKnot),
    ("natural", CubicEnds::Natural),
];

fn option(fit: &mut CubicFit, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "closed" => fit.closed = true,
        "corner" => fit.corner = Some(value.within(0.0..=180.0)?),
        "start-angle" => fit.start_angle = Some(value.number()?),
        "end-angle" => fit.end_angle = Some(value.number()?),
        "ends" => fit.ends = value.choice(END_RULES)?,
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("cubic-fit", USAGE, option, CubicFit::run)
}

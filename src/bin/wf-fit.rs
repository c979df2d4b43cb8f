//! Fits a Wilson-Fowler spline through points.

use std::process::ExitCode;

use fairline::cli::{self, EndRule, Error, Value, WfFit};

const USAGE: &str = "\
Fit a Wilson-Fowler spline through each path's points.

Usage: wf-fit [OPTIONS] [FILE...]

The curve has continuous direction and curvature, and is written as the same
points with Bezier handles. A path is closed if it ends on its first point.
A tangent, slope or normal column fixes the direction at a point, and a corner
column says where the curve may (1) or may not (0) kink.

Options:
  --closed             Close every path
  --corner DEG         A sharper turn at a point is a corner [default: 120]
  --start-angle DEG    Direction at the first point, counter-clockwise from +x
  --end-angle DEG      Direction at the last point
  --ends RULE          Free ends: circle or extrapolate [default: circle]
  --strict             Fail, not warn, where curvature would have to jump

Examples:
  printf '0,0\\n40,0\\n40,30\\n0,30\\n' | wf-fit --closed | curve-info --summary
  wf-fit --start-angle 90 --end-angle -90 examples/arch.csv | interp --tol 0.01
";

const END_RULES: &[(&str, EndRule)] = &[
    ("circle", EndRule::Circle),
    ("extrapolate", EndRule::Extrapolate),
];

fn option(fit: &mut WfFit, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "closed" => fit.closed = true,
        "corner" => fit.corner = Some(value.within(0.0..=180.0)?),
        "start-angle" => fit.start_angle = Some(value.number()?),
        "end-angle" => fit.end_angle = Some(value.number()?),
        "ends" => fit.ends = value.choice(END_RULES)?,
        "strict" => fit.strict = true,
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("wf-fit", USAGE, option, WfFit::run)
}

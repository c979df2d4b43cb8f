//! Fits Akima's local curve through points.

use std::process::ExitCode;

use fairline::cli::{self, AkimaFit, AkimaMode, AkimaRule, Error, Value};

const USAGE: &str = "\
Fit Akima's local curve through each path's points.

Usage: akima-fit [OPTIONS] [FILE...]

The direction at a point depends only on the two points on each side, so the
curve does not ring beside a step and points in a line stay straight. It is
written as the same points with Bezier handles. A corner column says where the
curve may (1) or may not (0) kink.

Options:
  --mode MODE          curve: any shape, open or closed [default]
                       y-of-x, x-of-y: a function, whose argument must rise
  --rule RULE          1969: Akima's report [default]
                       1970: what SciPy and others call Akima
                       makima: the modified rule of MATLAB and SciPy
  --closed             Close every path
  --corner DEG         A sharper turn at a point is a corner [default: 120 for
                       a curve, and none for a function]

Examples:
  akima-fit examples/cam.csv | interp --tol 0.01
  printf '%s\\n' 0,0 1,0 2,0 3,1 4,1 5,1 |
    akima-fit --mode y-of-x --rule makima | interp --at-x 1.5,2.5
";

const MODES: &[(&str, AkimaMode)] = &[
    ("curve", AkimaMode::Curve),
    ("y-of-x", AkimaMode::YOfX),
    ("x-of-y", AkimaMode::XOfY),
];

const RULES: &[(&str, AkimaRule)] = &[
    ("1969", AkimaRule::Report1969),
    ("1970", AkimaRule::Paper1970),
    ("makima", AkimaRule::Makima),
];

fn option(fit: &mut AkimaFit, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "mode" => fit.mode = value.choice(MODES)?,
        "rule" => fit.rule = value.choice(RULES)?,
        "closed" => fit.closed = true,
        "corner" => fit.corner = Some(value.within(0.0..=180.0)?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("akima-fit", USAGE, option, AkimaFit::run)
}

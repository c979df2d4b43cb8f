//! Makes a chain of cubic Béziers C2.

use std::process::ExitCode;

use fairline::cli::{self, BezC2, Error, Value};

const USAGE: &str = "\
Make a chain of cubic Beziers C2, in the plane or in space.

Usage: bez-c2 [OPTIONS] [FILE...]

By default every point stays, and so do the two handles at the ends; the other
handles move. With --at, one point and its two handles move, and nothing else.
The input is a stream with handles, as the fits write, or a control polygon.

Options:
  --at N               Only the junction at point N, which must have its handles
                       in line. The first point on the curve is 1.
  --polygon            The rows are 3n+1 control points
  --closed             Close every path
  --corner DEG         Keep kinks that are sharper than this [default: none]

Examples:
  akima-fit examples/arch.csv | bez-c2 | curve-info
  printf '%s\\n' 0,0 0,2 2,3 4,3 7,3 8,1 8,0 | bez-c2 --polygon --at 2
";

fn option(chain: &mut BezC2, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "at" => chain.at = Some(value.count(1)?),
        "polygon" => chain.polygon = true,
        "closed" => chain.closed = true,
        "corner" => chain.corner = Some(value.within(0.0..=180.0)?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("bez-c2", USAGE, option, BezC2::run)
}

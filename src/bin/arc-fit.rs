//! Finds the lines and arcs behind measured points.

use std::process::ExitCode;

use fairline::cli::{self, ArcFit, Error, Outliers, Value};

const USAGE: &str = "\
Find the drawing behind noisy points: the fewest lines and arcs that fit them.

Usage: arc-fit [OPTIONS] [FILE...]

The lines and arcs are fitted together by least squares. A joint is exactly
tangent where the points allow, and else a sharp corner where its two sides
cross. A closed result starts at a joint. curve-info lists each arc's radius
and centre. The points must be in order, with three or more on each side. It
works in x and y, and a span takes its other columns from its first point.

Where points are sparse, two sides can cross far beyond them, in a spike. That
gets a warning. Plot the result over the points, and try a smaller --noise.

Paths with feed and line columns are a program's cuts, from curve-import. They
are taken as exact: short lines become arcs within --tol, by default 0.01, and
all else stays. Any other option below has them fitted as measured points.

Options:
  --closed             Close every path. A scan that runs on past its start is
                       used once round.
  --noise SIGMA        The standard deviation of x and of y, or auto to
                       estimate and report it. A larger one gives fewer spans.
                       [default: auto]
  --tol T              The farthest that any point may be from the result
  --drop-outliers      Leave out points that are far off the curve, and list
                       them
  --corner DEG         An arc turns by at most this from one point to the next.
                       Give 100 for a bore with four points. [default: 50]

Examples:
  arc-fit --closed examples/probe.log | curve-info
  arc-fit --closed --noise 0.02 examples/bracket.csv |
    curve-export --to dxf -o bracket.dxf
  arc-fit --closed examples/probe.log | curve-plot examples/probe.log - > a.svg
";

fn option(fit: &mut ArcFit, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "closed" => fit.closed = true,
        "noise" => fit.noise = value.noise()?,
        "tol" => fit.tolerance = Some(value.tolerance()?),
        "drop-outliers" => fit.outliers = Outliers::Drop,
        "corner" => fit.corner = Some(value.within(0.0..=180.0)?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("arc-fit", USAGE, option, ArcFit::run)
}

//! Moves points a little to make their curve fair.

use std::process::ExitCode;

use fairline::cli::{self, Error, Outliers, Smooth, Value, Way};

const USAGE: &str = "\
Take the noise out of measured points, or fair them within a tolerance.

Usage: smooth [OPTIONS] [FILE...]

With --noise, the points move onto the most likely curve for their scatter, in
2-D or 3-D. Ends move too, sharp corners are found and marked, and points that
are closer together than the noise are merged. Use it for measurements.

Without it, each point moves within --tol to the curve with the least variation
of curvature, and all of the tolerance is used. Circles and lines stay as they
are, so do ends and corners, and a closed curve keeps its area.

A tol column gives a point its own limit (0 pins it), and a move column its own
way. It writes points, ready for a fit.

Options:
  --noise SIGMA        The standard deviation of each coordinate, or auto to
                       estimate and report it
  --drop-outliers      Leave out points that are far off the curve, and list
                       them
  --tol T              The most that a point may move [default: no limit with
                       --noise, else 1e-5 of each path's diagonal]
  --move WAY           normal, x, y or radial [default: normal]
  --closed             Close every path
  --corner DEG         A sharper turn at a point is a corner [default: 120]

The 1963 procedure:
  --fowler             Use it instead
  --passes N           The most passes, up to 100000 [default: 100]
  --fraction F         The share of its move that a pass makes [default: 0.5]
  --min-gain G         Stop at a pass that takes no more than this share off
                       the strain energy [default: 0]
  --start-angle DEG    Direction at the first point, counter-clockwise from +x
  --end-angle DEG      Direction at the last point

Examples:
  smooth --noise auto --drop-outliers examples/noisy.csv | cubic-fit
  smooth --tol 0.2 examples/noisy.csv | wf-fit | curve-plot --comb -o comb.svg
  smooth --fowler --tol 0.0045 --move radial tests/data/noisy-arc.csv
";

fn option(smooth: &mut Smooth, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "noise" => smooth.noise = Some(value.noise()?),
        "drop-outliers" => smooth.outliers = Outliers::Drop,
        "tol" => smooth.tolerance = Some(value.tolerance()?),
        "move" => {
            smooth.way = value.choice(&Way::NAMES)?;
            smooth.is_way_given = true;
        }
        "closed" => smooth.closed = true,
        "corner" => smooth.corner = Some(value.within(0.0..=180.0)?),
        "fowler" => smooth.fowler = true,
        "passes" => smooth.passes = Some(value.list("a whole number from 0 to 100000", passes)?),
        "fraction" => smooth.fraction = Some(value.within(0.001..=1.0)?),
        "min-gain" => smooth.min_gain = Some(value.within(0.0..=1.0)?),
        "start-angle" => smooth.start_angle = Some(value.number()?),
        "end-angle" => smooth.end_angle = Some(value.number()?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

/// The number of passes, if `numbers` is one whole number in range.
fn passes(numbers: &[f64]) -> Option<usize> {
    match *numbers {
        [passes @ 0.0..=1e5] if passes.fract() == 0.0 => Some(passes as usize),
        _ => None,
    }
}

fn main() -> ExitCode {
    cli::run("smooth", USAGE, option, Smooth::run)
}

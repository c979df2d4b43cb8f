//! Clears the inside of closed paths.

use std::process::ExitCode;

use fairline::cli::{self, Error, Pocket, Relief, Value};

const USAGE: &str = "\
Make the path of a tool that clears a pocket round its islands.

Usage: pocket --radius R --step-over S [OPTIONS] [FILE...]

Closed paths at one z nest: a path within a pocket is an island. The tool goes
from the middle outwards, climbing, and stays down. The walls come last. It
leaves nothing that it can reach, and a warning says where it cannot.

Options:
  --radius R           The tool's radius, which is half its diameter
  --step-over S        The distance between rings, at most 1.9 R
  --allowance A        Leave A on the walls, for a finishing pass [default: 0]
  --relief KIND        dogbone or t-bone: cut into inside corners, so that a
                       square tenon fits [default: they stay round]
  --tol T              The tolerance [default: 1e-5 of each path's diagonal]

Examples:
  pocket --radius 3 --step-over 4 examples/recess.csv |
    post-gcode --feed 600 --spindle 12000 --depth 5 --ramp 5
  pocket --radius 3 --step-over 2.5 --allowance 0.2 examples/recess.csv
";

fn option(pocket: &mut Pocket, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "radius" => pocket.radius = Some(value.positive()?),
        "step-over" => pocket.step_over = Some(value.positive()?),
        "allowance" => pocket.allowance = value.within(0.0..=f64::INFINITY)?,
        "relief" => pocket.relief = Some(value.choice(&Relief::NAMES)?),
        "tol" => pocket.tolerance = Some(value.tolerance()?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("pocket", USAGE, option, Pocket::run)
}

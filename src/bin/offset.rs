//! Makes the path of a tool's centre.

use std::process::ExitCode;

use fairline::cli::{self, Error, Join, Offset, Relief, Side, Value};

const USAGE: &str = "\
Make the path of a tool's centre beside a part, as arcs and lines.

Usage: offset --radius R --side SIDE [OPTIONS] [FILE...]

The path never comes nearer to the part than R - T, and runs the way the part
does. Closed paths at one z nest: the outside of a part is the inside of its
holes. An offset column is added to the radius, point by point.

Options:
  --radius R           The tool's radius, which is half its diameter
  --side SIDE          outside or inside of closed paths; left or right of any
  --tol T              The tolerance [default: 1e-5 of each path's diagonal]
  --join JOIN          round, or mitre for the 1963 construction, which trims
                       nothing and fails where it would gouge [default: round]
  --relief KIND        dogbone or t-bone: cut into inside corners, so that a
                       square tenon fits [default: they stay round]

Examples:
  offset --radius 3 --side outside examples/plate.csv | post-gcode --feed 600
  wf-fit examples/arch.csv | offset --radius 0.1 --side left --tol 0.001
  offset --radius 3 --side outside --relief dogbone examples/notch.csv
";

const SIDES: [(&str, Side); 4] = [
    ("outside", Side::Outside),
    ("inside", Side::Inside),
    ("left", Side::Left),
    ("right", Side::Right),
];

const JOINS: [(&str, Join); 3] = [
    ("round", Join::Round),
    ("mitre", Join::Mitre),
    ("miter", Join::Mitre),
];

fn option(offset: &mut Offset, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "radius" => offset.radius = Some(value.within(0.0..=f64::INFINITY)?),
        "side" => offset.side = Some(value.choice(&SIDES)?),
        "tol" => offset.tolerance = Some(value.tolerance()?),
        "join" => offset.join = value.choice(&JOINS)?,
        "relief" => offset.relief = Some(value.choice(&Relief::NAMES)?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("offset", USAGE, option, Offset::run)
}

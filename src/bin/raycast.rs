//! Finds where rays meet curves.

use std::process::ExitCode;

use fairline::cli::{self, Error, Raycast, Value};

const USAGE: &str = "\
Find where rays meet each path, in x and y.

Usage: raycast [OPTIONS] [FILE...]

Each hit is a row, by path, then ray, then distance, with the ray's number, the
distance, the span and its parameter u, the unit tangent, the left normal, the
slope and the curvature. The rows are a point stream. Bare points are joined by
straight lines, so fit them first.

Options:
  --from X,Y           Where the rays start [default: 0,0]
  --dir DX,DY          One ray along this vector
  --angle DEG          One ray at this angle, or the first ray of a fan
  --fan N              N rays, evenly spread counter-clockwise
  --rays FILE          Rays from a file with columns x,y,dx,dy or x,y,angle
  --first              Only each ray's nearest hit on each path

Examples:
  wf-fit examples/cam.csv | raycast --from -2,1 --dir 5,4
  wf-fit examples/cam.csv | raycast --fan 48 --first | cubic-fit --closed
";

fn option(cast: &mut Raycast, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "from" => cast.from = Some(value.pair()?),
        "dir" => cast.direction = Some(value.pair()?),
        "angle" => cast.angle = Some(value.number()?),
        "fan" => cast.fan = Some(value.count(1)?),
        "rays" => cast.rays = Some(value.file()?),
        "first" => cast.first = true,
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("raycast", USAGE, option, Raycast::run)
}

//! Makes the path of a ball-nosed tool round a solid.

use std::process::ExitCode;

use fairline::cli::{self, Carve, Error, Value};

const USAGE: &str = "\
Make the path along which a ball-nosed tool carves a solid on a rotary axis.

Usage: carve [OPTIONS] [FILE...]

The input is rings, as loft writes, with the z axis inside them all. The output
is the path of the ball's centre, for post-gcode --rotary. The ball touches the
surface in space, and never cuts into it by more than the tolerance. The height
of the scallops, the stub that is left at the distal end, and what the ball
cannot reach go to standard error.

Options:
  --ball R             The ball's radius, not its diameter (required)
  --pitch P            The advance along z in each turn (required)
  --lengthwise         Cut in strokes along z, at most P apart, not in a helix
  --tol T              The tolerance [default: 1e-5 of the solid's diagonal]
  --stock R            Rough down from a round blank of this radius first
  --step-down D        The most that a pass takes [default: the ball's radius]

Examples:
  loft examples/limb.csv | carve --ball 6 --pitch 3 --stock 100 --tol 0.05 |
    post-gcode --rotary --dialect linuxcnc --feed 2000 -o limb.ngc
";

fn option(carve: &mut Carve, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "ball" => carve.ball = Some(value.positive()?),
        "pitch" => carve.pitch = Some(value.positive()?),
        "lengthwise" => carve.lengthwise = true,
        "tol" => carve.tolerance = Some(value.tolerance()?),
        "stock" => carve.stock = Some(value.positive()?),
        "step-down" => carve.step_down = Some(value.positive()?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("carve", USAGE, option, Carve::run)
}

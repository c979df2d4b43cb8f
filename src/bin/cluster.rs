//! Keeps the fewest points that still give the curve.

use std::process::ExitCode;

use fairline::cli::{self, Cluster, ClusterFit, Error, Value};

const USAGE: &str = "\
Keep the fewest points whose fit stays within a tolerance of the whole fit.

Usage: cluster [OPTIONS] [FILE...]

It writes some of the input's rows, unmoved. Pipe them into the fit that --fit
names, with no options: that curve and the one through all the points are then
within the tolerance of each other everywhere. Ends and corners stay, and a
corner column tells the fit where they are. A section of a solid keeps its area
too. Noise counts as shape, so run smooth first.

Options:
  --tol T              The tolerance [default: 1e-5 of each path's diagonal]
  --fit FIT            cubic, wf, akima, or line for no fit [default: cubic]
  --closed             Close every path
  --corner DEG         A sharper turn at a point is a corner [default: 120]

Examples:
  cluster --tol 0.5 examples/limb.csv | cubic-fit
  smooth --noise 0.05 examples/noisy.csv | cluster --tol 0.02 --fit wf | wf-fit
";

const FITS: [(&str, ClusterFit); 4] = [
    ("cubic", ClusterFit::Cubic),
    ("wf", ClusterFit::WilsonFowler),
    ("akima", ClusterFit::Akima),
    ("line", ClusterFit::Line),
];

fn option(cluster: &mut Cluster, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "tol" => cluster.tolerance = Some(value.tolerance()?),
        "fit" => cluster.fit = value.choice(&FITS)?,
        "closed" => cluster.closed = true,
        "corner" => cluster.corner = Some(value.within(0.0..=180.0)?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run("cluster", USAGE, option, Cluster::run)
}

//! Makes a surface through sections.

use std::process::ExitCode;

use fairline::cli::{self, Error, Lengthening, Loft, Patch, Value, VolumeChange};

const USAGE: &str = "\
Make a smooth surface through sections, and write it as rings.

Usage: loft [OPTIONS] [FILE...]

A section is a closed path at one z. Bare points get a periodic spline, as in
cubic-fit. Sections may come in any order, with any counts, starts and
directions. Corners join corners, and a wing's nose joins its nose. The rings
rise in z and run counter-clockwise, with their points in line from ring to
ring.

Options:
  --step DZ            The z between rings [default: four rings to each gap]
  --around N           The points round each ring [default: 180, and more where
                       the default of --tol or a clearance needs them]
  --tol T              Add points until each ring is within T of its section
                       [default, without --around: 0.001 of the mean width]
  --lengthwise         Write the N curves along the surface, not the rings
  --closed             Close every section
  --open               The sections are open, and are joined end to end
  --corner DEG         A sharper turn at a point is a corner [default: 120]

Changing the shape, always in this order:
  --mean               Each file is a limb: make the mean of them all
  --volume P[,Z1,Z2]   Change the volume by P per cent, or only that from Z1 to
                       Z2, blended in. Repeat for more.
  --grow D             Move every ring outward by D, or inward if D is below 0
  --patch A,Z,R,D      Raise a patch by D, blended in over a radius R. Its
                       middle is at height Z and A degrees. Repeat for more.
  --lengthen D[,Z]     Move the lower end down by D, stretching what is below Z
                       [default: the lowest third]
  --clearance D        Offset the surface by D, round the lower end too, or
                       inward if D is below 0. It adds the rings that it needs.
  --trim Z1,Z2         Keep only what is from Z1 to Z2

Examples:
  loft --step 2 examples/limb.csv | curve-export --to stl -o limb.stl
  curve-import --limb --units m examples/stump.obj |
    loft --step 2 --clearance 3 | curve-export --to stl -o socket.stl
  loft --volume -4 --patch 270,127,20,-4 --clearance 6 examples/limb.csv |
    curve-info --sections
";

fn option(loft: &mut Loft, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "step" => loft.step = Some(value.positive()?),
        "around" => loft.around = Some(value.count(3)?),
        "tol" => loft.tolerance = Some(value.tolerance()?),
        "open" => loft.open = true,
        "lengthwise" => loft.lengthwise = true,
        "closed" => loft.closed = true,
        "corner" => loft.corner = Some(value.within(0.0..=180.0)?),
        "grow" => loft.growth += value.number()?,
        "patch" => loft.patches.push(value.list(
            "an angle, a z, a radius above 0 and a height, as in 270,127,20,-4",
            Patch::new,
        )?),
        "volume" => loft.rectifying.volumes.push(value.list(
            "a per cent above -100, and perhaps two rising heights, as in -4 or -4,20,90",
            VolumeChange::new,
        )?),
        "lengthen" => {
            let form = "a distance, and perhaps a height, as in 8 or 8,60";
            loft.rectifying.lengthening = Some(value.list(form, Lengthening::new)?);
        }
        "clearance" => loft.rectifying.clearance += value.number()?,
        "trim" => {
            loft.rectifying.trim = Some(value.list("two rising heights, as in 0,150", range)?);
        }
        "mean" => loft.mean = true,
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn range(numbers: &[f64]) -> Option<[f64; 2]> {
    let [from, to] = numbers.try_into().ok()?;
    (from < to).then_some([from, to])
}

fn main() -> ExitCode {
    cli::run("loft", USAGE, option, Loft::run)
}

//! Draws curves and programs as SVG.

use std::process::ExitCode;

use fairline::cli::{self, Colouring, CurvePlot, Error, Role, Units, Value, View};

const USAGE: &str = "\
Draw curves and their points, or G-code, as an SVG picture at true aspect.

Usage: curve-plot [OPTIONS] [FILE...]

Several files are laid over each other, each in its colour, with a legend.
Bare points are joined by straight lines, so fit them to see curvature.
G-code is known by its content. If it cuts at more than one A, it is drawn on
the work, as `carve` has it: the machine's X is z, and Z0 is that axis.

Options:
  --comb               Add teeth whose length is the curvature
  --curvature          Add a graph of curvature against arc length
  --view VIEW          xy, xz, yz or iso [default: xy, or iso for rotary work]
  --title TEXT         A title
  --label TEXT         The next file's name in the legend
  --mark X,Y[,Z]       Draw a ring round this place
  --close-up W         Add a view of the marked place, W across

For G-code:
  --part FILE          Draw this part beneath the cuts. May be repeated
  --radius [TOOL=]R    Show the width that the tool cuts, or that tool TOOL does
  --top Z              That width is shown at this z and below [default: 0]
  --colour BY          depth or tool [default: tool if there are several]
  --units UNITS        Of the picture, the part and R: mm or in [default: mm]
  --reverse-a          The program was posted with this option

For the G-code of a hot wire, whose part is two sections:
  --hot-wire           The program is for one [default: if post-gcode says so]
  --towers Z1,Z2       The z at which the first and the second tower hold it
  --axes LETTERS       Their x, y, x and y [default: XYUV]

For a solid that is given as sections:
  --against FILE       Draw its surface unrolled, as a colour map of its signed
                       distance from the solid in FILE
  --range D            The colours run from -D to D [default: the greatest]

Examples:
  wf-fit examples/cam.csv | curve-plot --comb --curvature -o cam.svg
  cubic-fit examples/limb.csv | curve-plot --view iso -o limb.svg
  curve-plot --part examples/plate.csv --radius 3 examples/plate.nc -o job.svg
  loft --patch 90,300,40,2 examples/limb.csv > after.csv
  loft examples/limb.csv | curve-plot --against - after.csv -o map.svg
";

const VIEWS: [(&str, View); 4] = [
    ("xy", View::Xy),
    ("xz", View::Xz),
    ("yz", View::Yz),
    ("iso", View::Iso),
];

const COLOURINGS: [(&str, Colouring); 2] = [("depth", Colouring::Depth), ("tool", Colouring::Tool)];

/// `R`, or `TOOL=R`.
fn radius(text: &str) -> Option<(Option<u32>, f64)> {
    let (tool, radius) = match text.split_once('=') {
        Some((tool, radius)) => (Some(tool.parse().ok()?), radius),
        None => (None, text),
    };
    let radius: f64 = radius.parse().ok()?;
    (1e-9..=1e9).contains(&radius).then_some((tool, radius))
}

fn place(numbers: &[f64]) -> Option<[f64; 3]> {
    match *numbers {
        [x, y] => Some([x, y, 0.0]),
        [x, y, z] => Some([x, y, z]),
        _ => None,
    }
}

fn option(plot: &mut CurvePlot, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "comb" => plot.comb = true,
        "curvature" => plot.curvature = true,
        "view" => {
            plot.view = value.choice(&VIEWS)?;
            plot.is_view_chosen = true;
        }
        "title" => plot.title = Some(value.text()?),
        "label" => plot.labels.push(value.text()?),
        "mark" => plot.mark = Some(value.list("X,Y or X,Y,Z", place)?),
        "close-up" => plot.close_up = Some(value.positive()?),
        "part" => plot.parts.push(value.file()?),
        "radius" => plot
            .radii
            .push(value.parsed("a radius above 0, or TOOL=R", radius)?),
        "top" => plot.top = Some(value.number()?),
        "colour" => plot.colouring = Some(value.choice(&COLOURINGS)?),
        "units" => plot.units = Some(value.choice(Units::NAMES)?),
        "reverse-a" => plot.reverse_a = true,
        "against" => plot.against = Some(value.file()?),
        "range" => plot.range = Some(value.within(1e-9..=1e9)?),
        _ => return plot.wire_option(name, value),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run_as(Role::Exporter, "curve-plot", USAGE, option, CurvePlot::run)
}

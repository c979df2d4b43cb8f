//! Turns the stream into other programs' files.

use std::process::ExitCode;

use fairline::cli::{self, CurveExport, Direction, Error, Format, Role, Unit, Value};

const USAGE: &str = "\
Turn the stream into other programs' files.

Usage: curve-export --to FORMAT [OPTIONS] [FILE...]

DXF, SVG and STEP keep arcs and cubics exactly, and take layers from a layer
column. SVG is the plan at its real size, in hairlines. STL and AOP take a stack
of sections: closed paths, one at each z, in any order. The STL is a solid with
both ends capped, not a shell. In DXF, lines and arcs are joined as polylines.

Options:
  --to FORMAT          dxf, svg, stl, step or aop
  --tol T              How far the file may be from the curves [default: 1e-5
                       of each path's diagonal; for aop, a warning beyond 0.25]

Options for dxf, svg and step:
  --units UNIT         The stream's unit: mm, cm, m, in, ft, pt or px
                       [default: mm]

Options for step:
  --surface            Write the surface that loft makes of the sections, as
                       B-spline faces. Closed sections give a solid.

Options for aop:
  --spokes N           The radii in each slice [default: 72, or the sections'
                       own if their points lie on even spokes]
  --direction WAY      cw or ccw: how the spokes run, seen from +z. The wrong
                       one gives the other leg [default: cw]
  --side SIDE          The label: left, right or none [default: that of the
                       AOP file that was imported, or none]

Examples:
  wf-fit examples/cam.csv | curve-export --to dxf -o cam.dxf
  curve-export --to step --surface --tol 0.05 examples/limb.csv -o limb.step
  loft examples/limb.csv > rings.csv
  curve-export --to stl rings.csv -o limb.stl
  curve-export --to aop --side left --spokes 120 rings.csv -o limb.aop
";

const FORMATS: &[(&str, Format)] = &[
    ("dxf", Format::Dxf),
    ("svg", Format::Svg),
    ("stl", Format::Stl),
    ("step", Format::Step),
    ("aop", Format::Aop),
];

/// Each side's name on the command line, and its label in an AOP file.
const SIDES: &[(&str, &str)] = &[("left", "LEFT"), ("right", "RIGHT"), ("none", "NONE")];

fn option(export: &mut CurveExport, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "to" => export.to = Some(value.choice(FORMATS)?),
        "units" => export.unit = Some(value.choice(Unit::NAMES)?),
        "surface" => export.surface = true,
        "tol" => export.tolerance = Some(value.tolerance()?),
        "spokes" => export.spokes = Some(value.count(3)?),
        "direction" => export.direction = Some(value.choice(Direction::NAMES)?),
        "side" => export.side = Some(value.choice(SIDES)?),
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run_as(
        Role::Exporter,
        "curve-export",
        USAGE,
        option,
        CurveExport::run,
    )
}

//! Turns other programs' files into the stream.

use std::process::ExitCode;

use fairline::cli::{
    self, CurveImport, Direction, Error, Format, Role, Sheet, Unit, Up, Value, Wall,
};

const USAGE: &str = "\
Turn other programs' files into the stream.

Usage: curve-import [OPTIONS] [FILE...]

An airfoil table becomes a closed outline with its trailing edge marked. A
drawing becomes paths in millimetres, with y up. A mesh, an AOP file or a
recording becomes sections: closed paths at one z each. A G-code program
becomes its cuts, in millimetres, with their feeds.

To take part of a layer, choose by colour or by path with `xform`.

Options:
  --from FORMAT        airfoil, dxf, svg, stl, obj, ply, aop, tones or gcode
                       [default: by each file's content and name]

Options for dxf and svg:
  --list               List each layer and colour, with its counts and size
  --layer NAME         Keep only this layer, with its points to drill; * is any
                       text. Repeat it to keep several
  --sheet WHAT         keep or drop a rectangle that looks like the sheet
  --units UNIT         The drawing's unit, in place of what it says: mm, cm, m,
                       in, ft, pt or px
  --join GAP           Join ends that are this near; 0 joins none
                       [default: 0.001]
  --tol T              For ellipses and splines that cubics cannot hold
                       [default: 1e-5 of each curve's diagonal]. For gcode too:
                       rotary moves and upright arcs [default: 0.005]

Options for stl, obj and ply:
  --units UNIT         The mesh's unit: mm, cm, m or in. With --limb, a scan
                       that is a limb's size in metres is taken so [default: mm]
  --limb               Keep one body, stand it on its tip, bridge its holes, and
                       place sections where its shape needs them
  --tol T              With --limb: how far the sections may be from the scan
                       [default: 0.2]
  --up AXIS            With --limb: x, y, z, -x, -y or -z runs from tip to brim
                       [default: the limb's own axis]
  --surface WALL       With --limb: inner or outer, of a socket [default: outer]
  --align-to FILE      With --limb: lay it on an earlier scan of the same limb
  --slice DZ           Or cut the mesh as it is, with level planes this far
                       apart
  --through Z          Put one plane at Z [default: the mesh's lowest point]
  --planes N           Or cut it with N planes, from its lowest point to its top
  --outermost          Keep only the largest loop in each plane
  --join GAP           Bridge gaps in a loop that are up to this wide

Options for aop and tones:
  --direction WAY      cw or ccw: how spokes or probes run, seen from +z. The
                       wrong one gives the other leg
                       [default: cw for aop, ccw for tones]

Options for tones:
  --probes N           The probes in each section
  --seconds S          The length of each tone
  --spacing DZ         The z from each section to the next; negative if the
                       highest comes first
  --calibrate HZ,R,HZ,R
                       Two pitches, each with the radius that it stands for

Options for gcode:
  --layer TOOL         Keep only the cuts of a tool, as T2. It may be repeated
  --whole-program      Add the rapid moves, and all other words in a codes
                       column. It is for comparing programs, not for cutting

Examples:
  curve-import examples/naca2412.dat | xform --scale 200 | wf-fit
  curve-import --list examples/plywood.dxf
  curve-import --layer cut examples/plywood.dxf | curve-plot -o part.svg
  curve-import --limb --units m examples/stump.obj -o sections.csv
  loft examples/limb.csv | curve-export --to stl | curve-import --planes 5
  curve-import examples/plate.nc | curve-info --summary
";

/// Two pitches, each with its radius. The pitches must differ, and so must the radii.
fn calibration(numbers: &[f64]) -> Option<[[f64; 2]; 2]> {
    let &[pitch_a, radius_a, pitch_b, radius_b] = numbers else {
        return None;
    };
    if pitch_a == pitch_b || radius_a == radius_b {
        return None;
    }
    Some([[pitch_a, radius_a], [pitch_b, radius_b]])
}

/// One number other than 0.
fn spacing(numbers: &[f64]) -> Option<f64> {
    match *numbers {
        [spacing] if spacing != 0.0 => Some(spacing),
        _ => None,
    }
}

fn option(import: &mut CurveImport, name: &str, value: &mut Value) -> Result<(), Error> {
    match name {
        "from" => import.from = Some(value.choice(Format::NAMES)?),
        "layer" => import.layers.push(value.text()?),
        "list" => import.list = true,
        "sheet" => import.sheet = Some(value.choice(Sheet::NAMES)?),
        "units" => import.unit = Some(value.choice(Unit::NAMES)?),
        "join" => import.join = Some(value.within(0.0..=f64::INFINITY)?),
        "tol" => import.tolerance = Some(value.tolerance()?),
        "slice" => import.slice = Some(value.positive()?),
        "through" => import.through = Some(value.number()?),
        "planes" => import.planes = Some(value.count(2)?),
        "whole-program" => import.whole_program = true,
        "outermost" => import.outermost = true,
        "limb" => import.limb = true,
        "up" => import.up = Some(value.choice(Up::NAMES)?),
        "surface" => import.surface = Some(value.choice(Wall::NAMES)?),
        "align-to" => import.align_to = Some(value.file()?),
        "direction" => import.direction = Some(value.choice(Direction::NAMES)?),
        "probes" => import.probes = Some(value.count(3)?),
        "seconds" => import.seconds = Some(value.positive()?),
        "spacing" => import.spacing = Some(value.list("a number other than 0", spacing)?),
        "calibrate" => {
            let expected = "two different pitches with their radii, as in 400,20,2000,100";
            import.calibration = Some(value.list(expected, calibration)?);
        }
        _ => return Err(value.unknown()),
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run_as(
        Role::Importer,
        "curve-import",
        USAGE,
        option,
        CurveImport::run,
    )
}

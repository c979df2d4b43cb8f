//! Checks a program before it cuts.

use std::process::ExitCode;

use fairline::cli::{self, GcodeCheck, Role};

const USAGE: &str = "\
Check a G-code program before it cuts, and prove that it keeps clear of a part.

Usage: gcode-check [OPTIONS] [FILE]

The faults are rapids through uncut stock, cuts with no feed, arcs that the
controller would refuse, moves beyond the travel, and lines that cannot be
followed. With --part, so are gouges, and outlines that are left uncut. A fault
is named by its line, and the exit status is 1. The output is a CSV report with
a row for each tool.

The machine and its tools:
  --machine FILE       Take the dialect, units, laser, rates and travel from it
  --dialect NAME       grbl, linuxcnc, fanuc or marlin [default: the program's]
  --units UNITS        mm or in, for options, part and report [default: mm]
  --radius [N=]R       The radius of tool N, or of any other; may be repeated
  --laser              The beam cuts whenever it is on [default: if Z is unused]

The stock:
  --top Z              The top of the stock [default: 0]
  --edges X,Y,X,Y      Two opposite corners of the stock [default: it has none]

The part:
  --part FILE          Outlines, holes, and points to drill. A path below z = 0
                       is a pocket with that floor. May be repeated. Read a DXF
                       or an SVG with `curve-import` first.
  --side SIDE          outside, or inside if the outlines are holes in a sheet
  --tol T              How far the tool may cut into the part [default: 0.02 mm]
  --relief             Allow dogbones and T-bones in inside corners
  --depth D            Outlines must be cut this deep [default: to any depth]
  --uncut L            The longest stretch that may be left [default: a tab]
  --skip-tool N        Tool N may cut the part, as to engrave; may be repeated

A carving on a rotary axis:
  --rotary             The part is rings from loft, and the tool is a ball.
                       --top is the stock's radius, and --uncut a thickness.
                       --tol must cover those of carve and post-gcode together.
  --reverse-a          The A axis is reversed
  --no-reverse-a       It is not, though the machine file says so

A hot wire, whose part is two sections and whose radius is half its kerf:
  --hot-wire           The program is for one [default: if post-gcode says so]
  --towers Z1,Z2       The z at which the first and the second tower hold it
  --axes LETTERS       Their x, y, x and y [default: XYUV]

Examples:
  gcode-check examples/plate.nc
  gcode-check --part examples/plate.csv --radius 3 --depth 6 examples/plate.nc
  pocket --radius 3 --step-over 4 examples/recess.csv |
    post-gcode --feed 600 --spindle 12000 --depth 5 -o recess.nc
  xform --translate 0,0,-5 examples/recess.csv > floor.csv
  gcode-check --part floor.csv --radius 3 recess.nc
";

fn main() -> ExitCode {
    cli::run_as(
        Role::Importer,
        "gcode-check",
        USAGE,
        GcodeCheck::option,
        GcodeCheck::run,
    )
}

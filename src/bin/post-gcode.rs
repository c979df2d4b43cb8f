//! Writes G-code.

use std::process::ExitCode;

use fairline::cli::{self, PostGcode, Role};

const USAGE: &str = "\
Write G-code that moves the tool's centre along each path.

Usage: post-gcode --feed F [OPTIONS] [FILE...]

The top of the work is at the path's z, or 0 if it has none. Holes are cut
before the outline round them. Lengths and feeds are in the stream's units.
A failure, here or earlier in the pipe, writes no new program.

The machine:
  --machine FILE       Take defaults, travel limits, header and footer from FILE
  --dialect NAME       grbl, linuxcnc, fanuc or marlin [default: grbl]
  --units UNITS        The stream's units: mm or in [default: mm]
  --program-number N   The O number for fanuc [default: 1]
  --tool N             The tool's number, for a changer and for `gcode-join`
  --changer            Load it with M6 [default: for linuxcnc and fanuc]
  --no-changer         Only name it
  --laser              Burn each path at the power that --spindle gives
  --no-laser           Mill, though the machine file says laser
  --rotary             Carve about the z axis with X, Z and A; see `carve`
  --reverse-a          The A axis is reversed. The wrong sense mirrors the part
  --no-reverse-a       It is not, though the machine file says so

Feeds and speeds:
  --feed F             Cutting feed a minute, where no feed column gives one
  --plunge F           Feed going down [default: the cutting feed]
  --rapid F            Feed of rapid moves for marlin [default: the last feed]
  --spindle S          Start the spindle at S rpm [default: it is not started]
  --dwell SECONDS      Wait for the spindle to come up to speed [default: 2],
                       or for a laser to pierce before each cut [default: 0]

The cut:
  --depth D            Cut D below the path [default: 0]
  --step-down D        The most that one pass takes [default: all the depth]
  --ramp DEG           Go down along the path, no steeper than DEG
  --lead R             Enter and leave each closed path by an arc in the waste
  --climb              Climb mill, reversing the paths that need it
  --conventional       The other way [default: each path is cut as it runs]
  --side SIDE          For those three: the side that was given to `offset`
  --order ORDER        given, or travel for short rapid moves [default: given]
  --safe-z Z           The z to travel at [default: 5 mm above the work and 0]
  --tol T              The tolerance, rounding included [default: 0.005 mm]

Drilling:
  --drill              Drill at each circle's centre and each single point
  --peck D             Come out to clear the chips after each D

Tabs:
  --tabs N             Leave N tabs on each closed path
  --tabs-on PATHS      all, or outlines for none in holes [default: all]
  --tab-width W        The path that a tab takes. The cutter's diameter comes
                       off it [default: 10 mm, or 1 mm for a laser]
  --tab-height H       [default: 2 mm, or half the depth if that is less]
  --tool-diameter D    Then --tab-width is the material that is left, and
                       --drill warns only of circles that are smaller

A hot wire:
  --hot-wire           Cut foam between two sections, whose z is along the wire.
                       --feed is the faster one's speed, --spindle the heat, and
                       --lead the way in from behind [default: 10 mm].
  --towers Z1,Z2       The z at which the first and the second tower hold it
  --axes LETTERS       Their x, y, x and y [default: XYUV]
  --kerf K             The width of the cut at the faster section [default: 0]

Examples:
  offset --radius 3 --side outside examples/plate.csv > path.csv
  post-gcode --feed 600 --spindle 12000 --depth 6 --step-down 2 path.csv
  post-gcode --machine examples/router.toml --depth 6 --ramp 5 --tabs 2 path.csv
  post-gcode --drill --peck 3 --depth 12 --feed 200 examples/holes.csv
  post-gcode --laser --spindle 800 --feed 1200 examples/plate.csv
  printf '0,0\\n2,1\\n' | post-gcode --units in --feed 24 --dialect linuxcnc
";

fn main() -> ExitCode {
    cli::run_as(
        Role::Exporter,
        "post-gcode",
        USAGE,
        PostGcode::option,
        PostGcode::run,
    )
}

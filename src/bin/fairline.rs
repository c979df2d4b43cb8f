//! Lists the filters, runs them, and writes their manual.

use std::process::ExitCode;

use fairline::cli;

/// Each line under a title, from the first such title to `Options:`, names a filter.
const USAGE: &str = "\
List the filters that turn measured points into fair curves and machine motion.

Usage: fairline
       fairline FILTER [OPTIONS] [FILE...]
       fairline help FILTER
       fairline manual [FOLDER]

Each filter is a command of its own, and they are chained with pipes. To run one
as `fairline FILTER` is the same, but cannot reach another program of that name,
such as Graphviz's cluster. `fairline manual` writes all the man pages, and the
completions for bash, zsh and fish, under FOLDER [default: ~/.local/share].

Read and write files:
  curve-import   Read a drawing, an airfoil, a scan or a program
  curve-export   Write DXF, SVG, STL, STEP or AOP
  xform          Scale, move, turn, mirror, close, select and lay out paths

Clean up measured points:
  smooth         Take out the noise
  arc-fit        Find the lines and arcs behind them
  cluster        Keep the fewest that still give the curve

Fit and sample curves:
  wf-fit         Fit a Wilson-Fowler spline, the usual choice in a plane
  cubic-fit      Fit a C2 cubic spline, in a plane or in space
  akima-fit      Fit Akima's curve, which does not overshoot at steps
  bez-c2         Make a chain of Beziers C2
  interp         Turn curves into chords, arcs or evenly spaced points
  raycast        Find where rays meet a curve

Make tool paths:
  boolean        Merge, subtract and intersect regions
  offset         Go round a part at the tool's radius
  pocket         Clear a region
  loft           Make a surface through sections, and rectify a limb
  carve          Go round that surface with a ball-nosed tool

Run a machine:
  post-gcode     Write G-code for a mill, a laser, a rotary axis or a hot wire
  gcode-join     Join programs, with tool changes
  gcode-check    Prove that a program does not spoil the part
  dnc-send       Send a program to the controller

Look and measure:
  curve-plot     Draw curves or a program as SVG
  curve-info     Measure curves and solids, and compare them

Options:
  --generate KIND      Write the man page, or the completion: bash, zsh or fish
  -h, --help           Show this help
  -V, --version        Show the version

Examples:
  fairline help offset
  printf '0,0\\n40,10\\n80,0\\n' | fairline wf-fit | fairline interp --count 5
";

fn main() -> ExitCode {
    cli::run_front(USAGE)
}

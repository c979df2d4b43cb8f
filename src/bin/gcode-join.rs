//! Joins programs.

use std::process::ExitCode;

use fairline::cli::{self, GcodeJoin, Role};

const USAGE: &str = "\
Join G-code programs into one, with a tool change wherever the tool differs.

Usage: gcode-join [OPTIONS] [FILE...]

After each program the tool rises and the spindle stops. Give each program its
tool with `post-gcode --tool N`. Programs in mixed units or dialects are
refused, and so is one that is unfinished.

Options:
  --machine FILE       Take the dialect, the changer and the travel from FILE
  --dialect NAME       grbl, linuxcnc, fanuc or marlin [default: the programs']
  --changer            Change tools with M6 [default: for linuxcnc and fanuc]
  --no-changer         Pause, and ask the operator for the next tool
  --safe-z Z           Rise at least to Z [default: the programs' highest Z]

Examples:
  gcode-join examples/holes.nc examples/plate.nc -o job.nc
  gcode-join --safe-z 30 examples/holes.nc examples/plate.nc | gcode-check
";

fn main() -> ExitCode {
    cli::run_as(
        Role::Foreign,
        "gcode-join",
        USAGE,
        GcodeJoin::option,
        GcodeJoin::run,
    )
}

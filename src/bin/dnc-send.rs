//! Sends G-code to a controller.

use std::process::ExitCode;

use fairline::cli::{self, DncSend, Role};

const USAGE: &str = "\
Send a G-code program to a machine's controller.

Usage: dnc-send (--port DEVICE | --tcp HOST:PORT | --dry-run) [OPTIONS] [FILE]

The whole program is checked before anything moves. With grbl and marlin, an
error or Ctrl-C stops the motion and the spindle, and names the first line that
may be unfinished. The exit status is 0 only when the machine is idle at the
end. A drip feed can only stop sending. None of this is an emergency stop.
What a probe finds, and other answers, go to standard output.

During a job, space pauses and Enter goes on, + and - change the feed, > and <
change the spindle's speed, 0 puts both back, and q stops.

The machine:
  --port DEVICE        The serial port
  --tcp HOST:PORT      A controller or a serial server on the network
  --machine FILE       Take defaults and travel limits from FILE
  --protocol NAME      grbl, marlin, or a drip feed: xonxoff or rtscts
                       [default: grbl]
  --list-ports         Print the serial ports of this computer

The job:
  --dry-run            Check, and print the lines, the time and the extents
  --rapid F            Rapid mm a minute, for the estimate [default: 3000]
  --resume LINE        For grbl: go on from the line that a stop has named;
                       with --dry-run, print the moves that lead there
  --fragment           Send a program that has no end

Without a job:
  --status             For grbl: print the state, the position and the offsets
  --reset              For grbl: stop the machine, and clear an alarm

The connection:
  --baud N             [default: 115200, or 9600 for a drip feed]
  --framing BITS       As in 7E2 [default: 8N1, or 7E2 for a drip feed]
  --line-end END       For a drip feed: lf, crlf, cr or lfcrcr [default: lf]
  --start WHEN         For xonxoff: at the first dc1, or now [default: dc1]
  --line-by-line       For grbl: wait for each reply before the next line
  --max-line N         The longest line that the controller takes
                       [default: grbl 79, marlin 95, a drip feed 255]
  --timeout SECONDS    The longest silence of grbl or marlin [default: 10]

Examples:
  dnc-send --list-ports
  dnc-send --dry-run --machine examples/router.toml examples/plate.nc
  dnc-send --port /dev/ttyUSB0 examples/plate.nc
  dnc-send --port /dev/ttyUSB0 --resume 17 examples/plate.nc
  dnc-send --protocol xonxoff --port /dev/ttyS0 --baud 4800 examples/plate.nc
";

fn main() -> ExitCode {
    cli::run_as(
        Role::Importer,
        "dnc-send",
        USAGE,
        DncSend::option,
        DncSend::run,
    )
}

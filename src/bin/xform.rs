//! Moves, reverses, closes, splits and selects paths.

use std::process::ExitCode;

use fairline::cli::{self, CentreLine, Error, Move, Origin, PathKind, Value, Xform};

const USAGE: &str = "\
Move paths, step by step in the order of the options.

Usage: xform [OPTIONS] [FILE...]

Handles, arcs and fixed directions move with their points, exactly, and each
span keeps its feed. The columns ball, stock and tol are scaled; feed and offset
are not. With no options, it rewrites any readable file as a clean stream.

Moving:
  --scale S            Scale about the origin; SX,SY or SX,SY,SZ scales by axis
  --translate X,Y[,Z]  Add to each point
  --rotate DEG         Turn counter-clockwise about the origin
  --mirror AXIS        Negate x, y or z

Placing on a sheet:
  --origin WHERE       Move the lower-left or the center of all paths to 0,0
  --flatten            Put every path at z = 0; lay an upright drawing down
  --lay-out WIDTH,GAP  Lay parts flat and side by side, each with its holes

Joining and parting:
  --reverse            Run each path the other way
  --order              Chain unordered points along their outline
  --close              Join each path's last point to its first
  --mirror-join AXIS   Close each half with its mirror image in x = 0 or y = 0
  --split-by COLUMN    Start a new path, named by the value, where it changes

Choosing:
  --select PATH        Keep only this path; repeat it to keep several.
                       `curve-info --summary` lists each with its size
  --where COLUMN=PATTERN
                       Keep only the paths that match; * is any text. A drawing
                       may have layer and color, as in 'color=#ff0000'
  --only KIND          Keep only closed paths, or only open ones

Examples:
  xform --scale 200 --rotate -2.5 --translate 10,0 examples/naca2412.dat
  printf '%s\\n' 4,0 0,2 2,3 0,0 4,2 2,-1 | xform --order --close
  curve-import --layer cut --layer recess examples/plywood.dxf |
    xform --origin lower-left > drawing.csv
  xform --where layer=cut --only closed drawing.csv
";

const MIRRORS: &[(&str, [f64; 3])] = &[
    ("x", [-1.0, 1.0, 1.0]),
    ("y", [1.0, -1.0, 1.0]),
    ("z", [1.0, 1.0, -1.0]),
];

const CENTRE_LINES: &[(&str, CentreLine)] = &[("x", CentreLine::X), ("y", CentreLine::Y)];

const ORIGINS: &[(&str, Origin)] = &[
    ("lower-left", Origin::LowerLeft),
    ("center", Origin::Centre),
];

const KINDS: &[(&str, PathKind)] = &[("closed", PathKind::Closed), ("open", PathKind::Open)];

fn condition(text: &str) -> Option<Move> {
    let (column, pattern) = text.split_once('=')?;
    Some(Move::Where(column.trim().to_owned(), pattern.to_owned()))
}

fn scale(numbers: &[f64]) -> Option<Move> {
    match *numbers {
        _ if numbers.contains(&0.0) => None,
        [all] => Some(Move::Scale([all; 3])),
        [x, y] => Some(Move::Scale([x, y, 1.0])),
        [x, y, z] => Some(Move::Scale([x, y, z])),
        _ => None,
    }
}

fn translation(numbers: &[f64]) -> Option<Move> {
    match *numbers {
        [x, y] => Some(Move::Translate([x, y], None)),
        [x, y, z] => Some(Move::Translate([x, y], Some(z))),
        _ => None,
    }
}

fn sheet(numbers: &[f64]) -> Option<Move> {
    match *numbers {
        [width, gap] if width > 0.0 && gap > 0.0 => Some(Move::LayOut([width, gap])),
        _ => None,
    }
}

fn option(xform: &mut Xform, name: &str, value: &mut Value) -> Result<(), Error> {
    xform.moves.push(match name {
        "scale" => value.list("S, SX,SY or SX,SY,SZ, and no 0", scale)?,
        "translate" => value.list("X,Y or X,Y,Z", translation)?,
        "origin" => Move::Origin(value.choice(ORIGINS)?),
        "flatten" => Move::Flatten,
        "lay-out" => value.list("a width and a gap above 0, as in 600,3", sheet)?,
        "where" => value.parsed("COLUMN=PATTERN, as in layer=cut*", condition)?,
        "only" => Move::Only(value.choice(KINDS)?),
        "rotate" => Move::Rotate(value.number()?),
        "mirror" => Move::Scale(value.choice(MIRRORS)?),
        "mirror-join" => Move::MirrorJoin(value.choice(CENTRE_LINES)?),
        "reverse" => Move::Reverse,
        "order" => Move::Order,
        "close" => Move::Close,
        "split-by" => Move::SplitBy(value.text()?),
        "select" => Move::Select(value.text()?),
        _ => return Err(value.unknown()),
    });
    Ok(())
}

fn main() -> ExitCode {
    cli::run("xform", USAGE, option, Xform::run)
}

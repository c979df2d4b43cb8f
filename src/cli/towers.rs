//! What the commands that write, check and draw a hot wire's program share.

use std::path::PathBuf;

use super::filters::lofting::Lofting;
use super::input::Input;
use super::{Error, Job, Units, Value};
use crate::diagnostic::brief;
use crate::gcode::read::Towers;
use crate::geometry::{DVec3, Path, Shape, Topology};
use crate::stream::Record;
use crate::stream::sections;

const DEFAULT_LETTERS: [char; 4] = ['X', 'Y', 'U', 'V'];

/// No table of a smooth section has as few sides as this, so bare points that do are a polygon.
const FEW_SIDES: usize = 8;
/// Its corners turn by more than this, in degrees.
const POLYGON_CORNER: f64 = 30.0;
/// A slot has four square turns. A blunt edge has two, and a coarse nose one.
const SLOT_TURNS: usize = 4;
/// A square turn is more than this, in degrees.
const SQUARE_CORNER: f64 = 70.0;

/// The options that describe a foam cutter.
#[derive(Debug, Default)]
pub(super) struct TowerOptions {
    pub(super) is_asked: bool,
    /// In the command's units.
    places: Option<[f64; 2]>,
    letters: Option<[char; 4]>,
}

impl TowerOptions {
    pub(super) fn option(&mut self, name: &str, value: &mut Value) -> Result<(), Error> {
        match name {
            "hot-wire" => self.is_asked = true,
            "towers" => {
                let wanted = "two different z, as in -100,700";
                self.places = Some(value.list(wanted, Towers::parse_places)?);
            }
            "axes" => {
                let wanted = "four different axes, as in XYZA";
                self.letters = Some(value.parsed(wanted, Towers::parse_letters)?);
            }
            _ => return Err(value.unknown()),
        }
        Ok(())
    }

    pub(super) fn is_any_given(&self) -> bool {
        self.is_asked || self.places.is_some() || self.letters.is_some()
    }

    pub(super) fn letters(&self) -> [char; 4] {
        self.letters.unwrap_or(DEFAULT_LETTERS)
    }

    pub(super) fn places(&self) -> Result<[f64; 2], Error> {
        self.places.ok_or_else(missing_places)
    }

    /// The towers, if the options or the opening of a program say that it is for a hot wire.
    pub(super) fn of_program(&self, opening: &str, units: Units) -> Option<Towers> {
        let named = Towers::named_in(opening);
        if named.is_none() && !self.is_any_given() {
            return None;
        }
        let letters = self.letters.or(named.map(|named| named.letters));
        let places = (self.places).map(|places| places.map(|z| z / units.millimetre()));
        Some(Towers {
            letters: letters.unwrap_or(DEFAULT_LETTERS),
            places: places.or(named.and_then(|named| named.places)),
        })
    }
}

pub(super) fn missing_places() -> Error {
    Error::usage("the towers' places along the wire are missing; give their z as --towers Z1,Z2")
}

/// Fails unless the records are two sections between the towers.
pub(super) fn check_sections(records: &[Record], [first, second]: [f64; 2]) -> Result<(), Error> {
    /// For the rounding of a z that has been converted or printed, as a share of the wire.
    const ALLOWANCE: f64 = 1e-6;

    if let Some(third) = records.get(2) {
        let text = "a wire is straight, so it cuts between just two sections, and this is a \
                    third; keep two with `xform --select`";
        return Err(third.error(0, text).into());
    }
    for level in sections::levels(records, None)? {
        level.record.check_extent()?;
        let share = (level.z - first) / (second - first);
        if !(-ALLOWANCE..=1.0 + ALLOWANCE).contains(&share) {
            let text = format!(
                "this section is at z = {}, which is not between the towers; give --towers in the \
                 sections' own z",
                brief(level.z)
            );
            return Err(level.record.error(0, text).into());
        }
    }
    Ok(())
}

/// The two sections that some `--part` files hold, with that at the first tower first.
pub(super) fn read_sections(
    job: &Job,
    files: &[PathBuf],
    places: [f64; 2],
) -> Result<Vec<Record>, Error> {
    let mut inputs = Vec::new();
    let mut all = Vec::new();
    for file in files {
        let mut input = job.other_input(file.clone())?;
        let first = all.len();
        all.extend(input.rest()?);
        inputs.push((input, first..all.len()));
    }
    let lofting = lofting(&all, inputs.iter().map(|(input, _)| input));
    for (input, own) in inputs {
        lofting.fit(&mut all[own], &input)?;
    }
    check_sections(&all, places)?;
    let from_first = |record: &Record| (record.path.nodes[0].point.z - places[0]).abs();
    all.sort_by(|a, b| from_first(a).total_cmp(&from_first(b)));
    Ok(all)
}

/// Bare points get the spline that `loft` gives them. But that would round off a block or a spar
/// slot, so these keep their corners, unless one of the `inputs` says where its corners are.
pub(super) fn lofting<'a>(
    records: &[Record],
    mut inputs: impl Iterator<Item = &'a Input>,
) -> Lofting {
    let is_marked = inputs.any(|input| input.columns().has_hints());
    let corners = records
        .iter()
        .filter_map(|record| drawn_corner(&record.path));
    Lofting {
        topology: Topology::Closed,
        closed: false,
        corner: corners.reduce(f64::max).filter(|_| !is_marked),
        has_corner_option: false,
    }
}

/// The turn beyond which a point is a corner, if the path is bare points that look drawn.
fn drawn_corner(path: &Path) -> Option<f64> {
    if path.nodes.iter().any(|node| node.shape != Shape::Line) {
        return None;
    }
    if path.span_count() <= FEW_SIDES {
        return Some(POLYGON_CORNER);
    }
    let ends = path.nodes.windows(2);
    let sides: Vec<DVec3> = ends.map(|ends| ends[1].point - ends[0].point).collect();
    let turns = (0..sides.len()).map(|at| sides[at].angle_between(sides[(at + 1) % sides.len()]));
    let square_turns = turns.filter(|turn| turn.to_degrees() > SQUARE_CORNER);
    (square_turns.count() >= SLOT_TURNS).then_some(SQUARE_CORNER)
}

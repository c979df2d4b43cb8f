//! What the commands that write, check and draw a hot wire's program share.

use std::path::PathBuf;

use super::filters::lofting::Lofting;
use super::{Error, Job, Units, Value};
use crate::diagnostic::brief;
use crate::gcode::read::Towers;
use crate::geometry::Topology;
use crate::stream::Record;
use crate::stream::sections;

const DEFAULT_LETTERS: [char; 4] = ['X', 'Y', 'U', 'V'];

/// Bare points get the spline that `loft` gives them.
pub(super) const LOFTING: Lofting = Lofting {
    topology: Topology::Closed,
    closed: false,
    corner: None,
};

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
    let mut all = Vec::new();
    for file in files {
        let mut input = job.other_input(file.clone())?;
        let mut records = input.rest()?;
        LOFTING.fit(&mut records, &input)?;
        all.extend(records);
    }
    check_sections(&all, places)?;
    let from_first = |record: &Record| (record.path.nodes[0].point.z - places[0]).abs();
    all.sort_by(|a, b| from_first(a).total_cmp(&from_first(b)));
    Ok(all)
}

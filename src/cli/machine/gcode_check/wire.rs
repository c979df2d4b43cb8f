//! `gcode-check` on the program of a hot wire.

use super::{GcodeCheck, verdict};
use crate::cli::machine::file::MachineFile;
use crate::cli::machine::source::Source;
use crate::cli::{Error, Job, towers};
use crate::gcode::read::{Towers, guess_dialect};
use crate::geometry::{Path, Shape, Tolerance};
use crate::interp;
use crate::proof::{Settings, WireChecker};
use crate::stream::Record;

/// Sections become chords, within this share of the proof's tolerance.
const CHORD_SHARE: f64 = 0.02;

impl GcodeCheck {
    pub(super) fn check_wire(
        &self,
        towers: Towers,
        machine: &MachineFile,
        source: &Source,
        opening: &str,
        job: &mut Job,
    ) -> Result<(), Error> {
        let mut settings = self.wire_settings(machine)?;
        settings.travel = machine.tower_travel(towers.letters);
        settings.dynamics = settings.dynamics.on_both_towers();

        let mut records = Vec::new();
        if !self.parts.is_empty() {
            let places = towers.places.ok_or_else(towers::missing_places)?;
            let places = places.map(|z| z * settings.units.millimetre());
            records = towers::read_sections(job, &self.parts, places)?;
        }
        let sections = records.iter().map(|record| polygon(record, &settings));
        let sections = sections.collect::<Result<Vec<Path>, Error>>()?;

        let dialect = guess_dialect(opening.as_bytes());
        let mut checker = WireChecker::new(&settings, towers, &sections, dialect);
        source.read_lines(|number, line| {
            checker.take_line(number, line);
            Ok(())
        })?;
        let outcome = checker.finish();
        verdict::write_report(&outcome.tools, &settings, job)?;
        verdict::give(&outcome, &source.name, &records, &settings)
    }
}

/// A section as chords, in millimetres.
fn polygon(record: &Record, settings: &Settings) -> Result<Path, Error> {
    let millimetre = settings.units.millimetre();
    let asked = Tolerance::new(CHORD_SHARE * settings.tolerance * millimetre);
    let tolerance = Tolerance::resolve(asked, record.path.bounds())
        .map_err(|error| record.locate_error(error))?;
    let mut polygon = interp::chords(&record.path, tolerance, |_| true).path;
    for node in &mut polygon.nodes {
        node.point /= millimetre;
        node.shape = Shape::Line;
    }
    Ok(polygon)
}

//! `gcode-check`.

mod options;
mod solid;
mod verdict;
mod wire;

pub use options::GcodeCheck;

use super::file::MachineFile;
use super::source::Source;
use crate::cli::report::warn;
use crate::cli::{Error, Job};
use crate::gcode::read::guess_dialect;
use crate::proof::{Checker, Outcome, Part, Settings};
use crate::stream::Record;

const COMMAND: &str = "gcode-check";
/// So many bytes of a program are held back, to see which controller it is for.
const OPENING_BYTES: usize = 1 << 16;

impl GcodeCheck {
    /// Writes the report, and fails if the program has a fault.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let [program] = &job.inputs.clone()[..] else {
            let text = "there is more than one program; join them with gcode-join, or check each";
            return Err(Error::usage(text));
        };
        let machine = MachineFile::open(self.machine.as_deref())?;
        if self.parts.contains(program) {
            let text = "the part and the program are one file; name another for one of them";
            return Err(Error::usage(text));
        }
        let source = Source::new(COMMAND, program);
        let opening = source.opening(OPENING_BYTES)?;
        if let Some(towers) = self.towers.of_program(&opening, self.units(&machine)) {
            return self.check_wire(towers, &machine, &source, &opening, job);
        }

        let mut settings = self.settings(&machine)?;
        let mut records = Vec::new();
        if self.is_rotary {
            let mut solid = solid::read(&self.parts[0], &settings, job)?;
            if self.reverses_a.unwrap_or(machine.reverse_a) {
                solid = solid.with_a_reversed();
            }
            settings.solid = Some(solid);
        } else {
            for file in &self.parts {
                records.extend(job.other_input(file.clone())?.rest_unchecked()?);
            }
        }
        let part = flat_part(&records, &settings)?;

        let outcome = check(&source, &settings, part.as_ref())?;
        verdict::write_report(&outcome.tools, &settings, job)?;
        verdict::give(&outcome, &source.name, &records, &settings)
    }
}

fn flat_part(records: &[Record], settings: &Settings) -> Result<Option<Part>, Error> {
    if records.is_empty() {
        return Ok(None);
    }
    solid::refuse_sections(records)?;
    let paths: Vec<_> = records.iter().map(|record| &record.path).collect();
    let mut warnings = Vec::new();
    let part = Part::new(&paths, settings, &mut warnings);
    for (path, warning) in warnings {
        warn(COMMAND, &records[path].locate_warning(warning));
    }
    let part = part.map_err(|(path, error)| records[path].locate_error(error))?;
    Ok(Some(part))
}

fn check(source: &Source, settings: &Settings, part: Option<&Part>) -> Result<Outcome, Error> {
    let mut opening = Vec::new();
    let mut checker = None;
    source.read_lines(|number, line| {
        if let Some(checker) = &mut checker {
            Checker::take_line(checker, number, line);
            return Ok(());
        }
        opening.extend_from_slice(line);
        opening.push(b'\n');
        if opening.len() >= OPENING_BYTES {
            checker = Some(check_opening(&opening, settings, part));
        }
        Ok(())
    })?;
    let checker = checker.unwrap_or_else(|| check_opening(&opening, settings, part));
    Ok(checker.finish())
}

fn check_opening<'a>(
    opening: &[u8],
    settings: &'a Settings,
    part: Option<&'a Part>,
) -> Checker<'a> {
    let mut checker = Checker::new(settings, part, guess_dialect(opening));
    for (number, line) in (1..).zip(opening.split_inclusive(|&byte| byte == b'\n')) {
        checker.take_line(number, line);
    }
    checker
}

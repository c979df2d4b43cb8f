//! `post-gcode --hot-wire`.

use crate::cli::filters::lofting::{Lofting, Matched};
use crate::cli::machine::file::MachineFile;
use crate::cli::remedy::worded;
use crate::cli::report::warn_of_job;
use crate::cli::{CutOrder, Dialect, Error, Job, Machining, Units, Value, overrides};
use crate::diagnostic::brief;
use crate::gcode::read::AXIS_LETTERS;
use crate::gcode::{HotWire, PostError, WireProgram};
use crate::geometry::Topology;
use crate::loft::Corners;
use crate::stream::Record;

const DEFAULT_AXES: [char; 4] = ['X', 'Y', 'U', 'V'];
/// A controller takes these for degrees, and so does not scale them under G20.
const ROTARY_LETTERS: [char; 3] = ['A', 'B', 'C'];

/// The options of a hot wire.
#[derive(Debug, Default)]
pub(super) struct WireOptions {
    pub(super) is_asked: bool,
    towers: Option<[f64; 2]>,
    axes: Option<[char; 4]>,
    kerf: Option<f64>,
}

impl WireOptions {
    pub(super) fn option(&mut self, name: &str, value: &mut Value) -> Result<(), Error> {
        match name {
            "hot-wire" => self.is_asked = true,
            "towers" => self.towers = Some(value.list("two different z, as in -100,700", towers)?),
            "axes" => self.axes = Some(value.parsed("four different axes, as in XYZA", axes)?),
            "kerf" => self.kerf = Some(value.within(0.0..=100.0)?),
            _ => return Err(value.unknown()),
        }
        Ok(())
    }

    /// Fails if one is given for another kind of job.
    pub(super) fn check_unused(&self) -> Result<(), Error> {
        if self.towers.is_some() || self.axes.is_some() || self.kerf.is_some() {
            return Err(Error::usage(
                "--towers, --axes and --kerf are for a foam cutter; give --hot-wire too, or use \
                 `offset` for another tool's kerf",
            ));
        }
        Ok(())
    }

    fn machine(&self, machining: &Machining) -> Result<HotWire, &'static str> {
        let axes = self.axes.unwrap_or(DEFAULT_AXES);
        let has_rotary_letter = axes.iter().any(|letter| ROTARY_LETTERS.contains(letter));
        if machining.units == Units::Inches && has_rotary_letter {
            return Err(
                "a controller does not take A, B or C for inches; scale the sections with \
                        `xform --scale 25.4`, and post in mm",
            );
        }
        if !matches!(machining.dialect, Dialect::Grbl | Dialect::LinuxCnc) {
            return Err("a hot wire is posted only for grbl and linuxcnc; give another --dialect");
        }
        let custom = &machining.custom;
        let has_blank = custom
            .header
            .iter()
            .chain(&custom.footer)
            .any(|line| line.contains('{'));
        if machining.has_laser() || has_blank {
            return Err(
                "the machine file is for a laser, or has a place for a tool or a safe \
                        height; give the foam cutter's own",
            );
        }
        Ok(HotWire {
            towers: self.towers.ok_or(
                "the towers' places along the wire are missing; give their z as --towers Z1,Z2",
            )?,
            axes,
            kerf: self.kerf.unwrap_or(0.0),
            feed: (machining.feed).ok_or("the wire has no speed; give --feed F")?,
        })
    }

    pub(super) fn run(
        &self,
        machining: &Machining,
        file: &MachineFile,
        job: &mut Job,
    ) -> Result<(), Error> {
        let machine = self.machine(machining).map_err(Error::usage)?;
        let mut input = job.input()?;
        let mut records = input.rest()?;
        for record in &records {
            input.warn_all(overrides::not_carried(record, &input.columns()));
        }
        if let Some(third) = records.get(2) {
            let text = "a wire is straight, so it cuts between just two sections, and this is a \
                        third; keep two with `xform --select`";
            return Err(third.error(0, text).into());
        }

        let lofting = Lofting {
            topology: Topology::Closed,
            closed: false,
            corner: None,
        };
        let columns = lofting.fit(&mut records, &input)?;
        let Matched { levels, matching } =
            lofting.matched(&records, &columns, Corners::Join, &input)?;
        for level in &levels {
            check_between(level.record, level.z, machine.towers)?;
        }

        let sections = [0, 1].map(|end| &levels[end].record.path);
        let program = match WireProgram::new(&matching, sections, machine, machining) {
            Ok(program) => program,
            Err(PostError::Job(message)) => return Err(Error::failed(worded(&message))),
            Err(PostError::Contour { index, error }) => {
                return Err(levels[index].record.locate_error(error).into());
            }
        };
        let millimetre = machining.units.millimetre();
        let extents = program
            .extents()
            .map(|ends| ends.map(|end| end / millimetre));
        (file.tower_travel().check_towers(machine.axes, extents)).map_err(Error::failed)?;

        if machining.spindle.is_none() {
            let text = "the heat is switched on with no power stated, so the controller's last S \
                        holds, which may be 0; give it as --spindle S";
            warn_of_job("post-gcode", text);
        }
        Ok(program.write(&mut job.output)?)
    }
}

/// Fails if an option is given that is only for a mill or a laser.
pub(super) fn check_options(given: &Machining) -> Result<(), Error> {
    let lengths = [
        given.depth,
        given.step_down,
        given.safe_z,
        given.plunge,
        given.ramp,
        given.peck,
        given.lead,
        given.tab_width,
        given.tab_height,
        given.tool_diameter,
    ];
    let is_for_others = lengths.iter().any(Option::is_some)
        || given.tabs.is_some()
        || given.tabs_on.is_some()
        || given.tool.is_some()
        || given.milling.is_some()
        || given.side.is_some()
        || given.order != CutOrder::Given
        || given.rotary
        || given.reverses_a()
        || given.drill
        || given.has_laser();
    if is_for_others {
        return Err(Error::usage(
            "an option for a mill or a laser is given with --hot-wire; keep only --feed, \
             --spindle, --dwell, --tol and those of the machine and the wire",
        ));
    }
    Ok(())
}

fn check_between(section: &Record, z: f64, [first, second]: [f64; 2]) -> Result<(), Error> {
    if (first.min(second)..=first.max(second)).contains(&z) {
        return Ok(());
    }
    let text = format!(
        "this section is at z = {}, which is not between the towers; give --towers in the \
         sections' own z",
        brief(z)
    );
    Err(section.error(0, text).into())
}

fn towers(numbers: &[f64]) -> Option<[f64; 2]> {
    let towers: [f64; 2] = numbers.try_into().ok()?;
    (towers[0] != towers[1]).then_some(towers)
}

fn axes(text: &str) -> Option<[char; 4]> {
    let letters: Vec<char> = text.to_ascii_uppercase().chars().collect();
    let is_new_axis =
        |at: usize| AXIS_LETTERS.contains(&letters[at]) && !letters[..at].contains(&letters[at]);
    let is_good = (0..letters.len()).all(is_new_axis);
    letters.try_into().ok().filter(|_| is_good)
}

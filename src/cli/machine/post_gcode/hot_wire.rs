//! `post-gcode --hot-wire`.

use crate::cli::filters::lofting::Matched;
use crate::cli::machine::file::MachineFile;
use crate::cli::remedy::worded;
use crate::cli::report::warn_of_job;
use crate::cli::towers::{self, TowerOptions};
use crate::cli::{CutOrder, Dialect, Error, Job, Machining, Units, Value, overrides};
use crate::gcode::{HotWire, PostError, WireProgram};
use crate::loft::Corners;

/// How far behind the hinder trailing edge the wire starts and ends by default, in millimetres.
const LEAD_MM: f64 = 10.0;
/// A controller takes these for degrees, and so does not scale them under G20.
const ROTARY_LETTERS: [char; 3] = ['A', 'B', 'C'];

/// The options of a hot wire.
#[derive(Debug, Default)]
pub(super) struct WireOptions {
    pub(super) towers: TowerOptions,
    kerf: Option<f64>,
}

impl WireOptions {
    pub(super) fn option(&mut self, name: &str, value: &mut Value) -> Result<(), Error> {
        match name {
            "kerf" => self.kerf = Some(value.within(0.0..=100.0)?),
            _ => return self.towers.option(name, value),
        }
        Ok(())
    }

    /// Fails if one is given for another kind of job.
    pub(super) fn check_unused(&self) -> Result<(), Error> {
        if self.towers.is_any_given() || self.kerf.is_some() {
            return Err(Error::usage(
                "--towers, --axes and --kerf are for a foam cutter; give --hot-wire too, or use \
                 `offset` for another tool's kerf",
            ));
        }
        Ok(())
    }

    fn check_machining(&self, machining: &Machining) -> Result<(), &'static str> {
        let axes = self.towers.letters();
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
        Ok(())
    }

    fn machine(&self, machining: &Machining) -> Result<HotWire, Error> {
        self.check_machining(machining).map_err(Error::usage)?;
        let no_feed = || Error::usage("the wire has no speed; give --feed F");
        Ok(HotWire {
            towers: self.towers.places()?,
            axes: self.towers.letters(),
            kerf: self.kerf.unwrap_or(0.0),
            feed: machining.feed.ok_or_else(no_feed)?,
            lead: (machining.lead).unwrap_or(LEAD_MM * machining.units.millimetre()),
        })
    }

    pub(super) fn run(
        &self,
        machining: &Machining,
        file: &MachineFile,
        job: &mut Job,
    ) -> Result<(), Error> {
        let machine = self.machine(machining)?;
        let mut input = job.input()?;
        let mut records = input.rest()?;
        for record in &records {
            input.warn_all(overrides::not_carried(record, &input.columns()));
        }
        towers::check_sections(&records, machine.towers)?;
        let lofting = towers::lofting(&records, [&input].into_iter());
        let columns = lofting.fit(&mut records, &input)?;
        let Matched { levels, matching } =
            lofting.matched(&records, &columns, Corners::Join, &input)?;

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
            .map(|ends| Some(ends.map(|end| end / millimetre)));
        let travel = file.tower_travel(machine.axes);
        (travel.check_towers(machine.axes, extents)).map_err(Error::failed)?;

        if machining.spindle.is_none() {
            let text = "the heat is switched on with no power stated, so the controller's last S \
                        holds, which may be 0; give it as --spindle S";
            warn_of_job("post-gcode", text);
        }
        if machining.units == Units::Inches && machining.dialect == Dialect::Grbl {
            let text = "grbl-Mega-5X takes only three axes for inches, unless it is built with \
                        N_AXIS_LINEAR at 4; if yours is not, post in mm";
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
             --spindle, --dwell, --lead, --tol and those of the machine and the wire",
        ));
    }
    Ok(())
}

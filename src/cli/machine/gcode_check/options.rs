//! The options of `gcode-check`, and the settings that they make with a machine file.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::cli::machine::file::MachineFile;
use crate::cli::towers::TowerOptions;
use crate::cli::{Dialect, Error, Units, Value};
use crate::geometry::DVec2;
use crate::proof::{Settings, Side};
use crate::stream::parse_number;

/// In millimetres. It passes what `offset` and `post-gcode` add by default, and other programs'
/// rounding.
const DEFAULT_TOLERANCE: f64 = 0.02;
/// From finer than any controller counts, in either unit, to larger than any tool.
const SIZES: RangeInclusive<f64> = 1e-5..=1e3;
/// Far beyond any machine.
const HEIGHTS: RangeInclusive<f64> = -1e5..=1e5;
const SIDES: &[(&str, Side)] = &[("outside", Side::Outside), ("inside", Side::Inside)];

/// The settings of `gcode-check`. Lengths are in its units.
#[derive(Debug, Default)]
pub struct GcodeCheck {
    pub(super) machine: Option<PathBuf>,
    pub(super) parts: Vec<PathBuf>,
    pub(super) is_rotary: bool,
    pub(super) reverses_a: Option<bool>,
    pub(super) towers: TowerOptions,
    dialect: Option<Dialect>,
    units: Option<Units>,
    is_laser: bool,
    top: f64,
    edges: Option<[DVec2; 2]>,
    radii: BTreeMap<Option<u32>, f64>,
    skipped_tools: Vec<u32>,
    side: Option<Side>,
    allows_reliefs: bool,
    tolerance: Option<f64>,
    depth: Option<f64>,
    longest_uncut: Option<f64>,
}

impl GcodeCheck {
    /// Takes one option.
    pub fn option(&mut self, name: &str, value: &mut Value) -> Result<(), Error> {
        match name {
            "machine" => self.machine = Some(value.file()?),
            "dialect" => self.dialect = Some(value.choice(Dialect::NAMES)?),
            "units" => self.units = Some(value.choice(Units::NAMES)?),
            "top" => self.top = value.within(HEIGHTS)?,
            "edges" => self.edges = Some(value.list("two corners, as in 0,0,300,200", corners)?),
            "radius" => {
                let wanted = "a radius above 0, or a tool and its radius, as in 2=1.5";
                let (tool, radius) = value.parsed(wanted, tool_and_radius)?;
                self.radii.insert(tool, radius);
            }
            "laser" => self.is_laser = true,
            "part" => self.parts.push(value.file()?),
            "rotary" => self.is_rotary = true,
            "reverse-a" => self.reverses_a = Some(true),
            "no-reverse-a" => self.reverses_a = Some(false),
            "side" => self.side = Some(value.choice(SIDES)?),
            "relief" => self.allows_reliefs = true,
            "tol" => self.tolerance = Some(value.within(SIZES)?),
            "depth" => self.depth = Some(value.within(SIZES)?),
            "uncut" => self.longest_uncut = Some(value.positive()?),
            "skip-tool" => {
                let tool = value.parsed("a tool's number", |text| text.parse().ok())?;
                self.skipped_tools.push(tool);
            }
            _ => return self.towers.option(name, value),
        }
        Ok(())
    }

    pub(super) fn units(&self, machine: &MachineFile) -> Units {
        self.units.unwrap_or(machine.units())
    }

    pub(super) fn settings(&self, machine: &MachineFile) -> Result<Settings, Error> {
        let settings = self.unchecked_settings(machine);
        self.check_for_rotary()?;
        self.check_for_part(&settings)?;
        Ok(settings)
    }

    /// The same for a hot wire, which needs no radius.
    pub(super) fn wire_settings(&self, machine: &MachineFile) -> Result<Settings, Error> {
        let is_for_others = self.is_rotary
            || self.reverses_a.is_some()
            || self.is_laser
            || self.top != 0.0
            || self.edges.is_some()
            || self.radii.keys().any(Option::is_some)
            || !self.skipped_tools.is_empty()
            || self.side.is_some()
            || self.allows_reliefs
            || self.depth.is_some();
        if is_for_others {
            return Err(Error::usage(
                "an option for a mill or a laser is given for a hot wire; keep only --part, \
                 --radius, --tol, --uncut and those of the machine and the wire",
            ));
        }
        let settings = self.unchecked_settings(machine);
        if self.parts.is_empty() {
            self.check_for_part(&settings)?;
        }
        Ok(settings)
    }

    fn unchecked_settings(&self, machine: &MachineFile) -> Settings {
        let units = self.units(machine);
        let scale = units.millimetre().recip();
        let scaled = |length: Option<f64>| length.map(|length| scale * length);
        let has_lengths = self.top != 0.0 || self.edges.is_some() || !self.radii.is_empty();
        let radii = self.radii.iter();
        Settings {
            units,
            are_units_assumed: has_lengths && self.units.is_none() && self.machine.is_none(),
            dialect: self.dialect.or(machine.dialect),
            travel: machine.travel(),
            dynamics: machine.dynamics(),
            is_laser: self.is_laser || machine.laser,
            top: scale * self.top,
            edges: self.edges.map(|edges| edges.map(|corner| scale * corner)),
            radii: radii
                .map(|(&tool, radius)| (tool, scale * radius))
                .collect(),
            skipped_tools: self.skipped_tools.clone(),
            tolerance: scaled(self.tolerance).unwrap_or(DEFAULT_TOLERANCE),
            side: self.side.unwrap_or_default(),
            allows_reliefs: self.allows_reliefs,
            depth: scaled(self.depth),
            longest_uncut: scaled(self.longest_uncut),
            solid: None,
        }
    }

    fn check_for_rotary(&self) -> Result<(), Error> {
        let is_for_flat_work = self.is_laser
            || self.allows_reliefs
            || self.edges.is_some()
            || self.side.is_some()
            || self.depth.is_some();
        let text = match self.is_rotary {
            false if self.reverses_a.is_some() => {
                "the sense of A matters only to a carving; give --rotary too"
            }
            true if self.parts.len() != 1 => {
                "a carving is held to one file of sections; give --part once"
            }
            true if is_for_flat_work => {
                "an option for flat work is given with --rotary; leave out --laser, --edges, \
                 --side, --relief and --depth"
            }
            _ => return Ok(()),
        };
        Err(Error::usage(text))
    }

    fn check_for_part(&self, settings: &Settings) -> Result<(), Error> {
        let lengths = [self.tolerance, self.depth, self.longest_uncut];
        let asks_for_proof = lengths.iter().any(Option::is_some)
            || self.side.is_some()
            || self.allows_reliefs
            || !self.skipped_tools.is_empty();
        let is_too_small = |radius: &f64| *radius <= settings.tolerance;
        let text = match self.parts.is_empty() {
            true if asks_for_proof => "there is no part to hold the program to; give --part",
            false if self.radii.is_empty() => "a proof needs the tool's radius; give --radius",
            false if settings.radii.values().any(is_too_small) => {
                "a tool no larger than the tolerance could cut anywhere; give a smaller --tol"
            }
            _ => return Ok(()),
        };
        Err(Error::usage(text))
    }
}

/// `R`, or `N=R`.
fn tool_and_radius(text: &str) -> Option<(Option<u32>, f64)> {
    let (tool, radius) = match text.split_once('=') {
        Some((tool, radius)) => (
            Some(tool.trim_start_matches(['T', 't']).parse().ok()?),
            radius,
        ),
        None => (None, text),
    };
    let radius = parse_number(radius).filter(|radius| SIZES.contains(radius))?;
    Some((tool, radius))
}

/// The least and the greatest corner of a rectangle that has some area.
fn corners(numbers: &[f64]) -> Option<[DVec2; 2]> {
    let &[x, y, other_x, other_y] = numbers else {
        return None;
    };
    let one = DVec2::new(x, y);
    let other = DVec2::new(other_x, other_y);
    (x != other_x && y != other_y).then_some([one.min(other), one.max(other)])
}

//! Machine files, which the commands that face a machine share. The format is in
//! docs/machine-files.md.
//!
//! A key has the name and the meaning of an option. Once released, a key is never taken away.

mod dynamics;
mod values;

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

use crate::cli::Error;
use crate::diagnostic::{LineError, Place};
use crate::gcode::read::{Limit, Travel};
use crate::gcode::{CustomLines, Dialect, Machining, Units};
use crate::geometry::Tolerance;
use crate::send::{Connection, Endpoint, Framing, LineEnd, Protocol, Start};

/// The most bytes that are read. A longer file is something else.
const MOST_BYTES: u64 = 1 << 20;

/// The keys of a machine file. An error lists them in this order.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct MachineFile {
    #[serde(deserialize_with = "values::named")]
    units: Option<Units>,
    #[serde(deserialize_with = "values::named")]
    pub(super) dialect: Option<Dialect>,
    pub(super) laser: bool,
    pub(super) reverse_a: bool,
    #[serde(deserialize_with = "values::rate")]
    feed: Option<f64>,
    #[serde(deserialize_with = "values::rate")]
    plunge: Option<f64>,
    #[serde(deserialize_with = "values::rate")]
    rapid: Option<f64>,
    #[serde(deserialize_with = "values::rate")]
    spindle: Option<f64>,
    #[serde(deserialize_with = "values::dwell")]
    dwell: Option<f64>,
    #[serde(deserialize_with = "values::dwell")]
    pierce: Option<f64>,
    #[serde(deserialize_with = "values::tool")]
    tool: Option<u32>,
    pub(super) changer: Option<bool>,
    #[serde(deserialize_with = "values::length")]
    safe_z: Option<f64>,
    #[serde(deserialize_with = "values::tolerance")]
    tol: Option<f64>,
    #[serde(deserialize_with = "values::gcode_lines")]
    header: Vec<String>,
    #[serde(deserialize_with = "values::gcode_lines")]
    footer: Vec<String>,
    port: Option<String>,
    tcp: Option<String>,
    #[serde(deserialize_with = "values::named")]
    protocol: Option<Protocol>,
    #[serde(deserialize_with = "values::baud")]
    baud: Option<f64>,
    #[serde(deserialize_with = "values::framing")]
    framing: Option<Framing>,
    #[serde(deserialize_with = "values::named")]
    line_end: Option<LineEnd>,
    #[serde(deserialize_with = "values::named")]
    start: Option<Start>,
    line_by_line: bool,
    #[serde(deserialize_with = "values::max_line")]
    max_line: Option<f64>,
    #[serde(deserialize_with = "values::timeout")]
    timeout: Option<f64>,
    #[serde(deserialize_with = "values::per_axis")]
    max_rate: dynamics::PerAxis,
    #[serde(deserialize_with = "values::per_axis")]
    acceleration: dynamics::PerAxis,
    #[serde(deserialize_with = "values::per_axis")]
    steps_per_mm: dynamics::PerAxis,
    #[serde(deserialize_with = "values::deviation")]
    junction_deviation: Option<f64>,
    #[serde(deserialize_with = "values::tolerance")]
    arc_tolerance: Option<f64>,
    #[serde(deserialize_with = "values::look_ahead")]
    look_ahead: Option<f64>,
    travel: Limits,
}

/// The `[travel]` table.
#[derive(Default, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "a table of x, y, z, a, u and v"
)]
struct Limits {
    x: Option<Limit>,
    y: Option<Limit>,
    z: Option<Limit>,
    a: Option<Limit>,
    u: Option<Limit>,
    v: Option<Limit>,
}

impl MachineFile {
    /// Reads and checks a file. Without one, no key is set.
    pub(super) fn open(path: Option<&Path>) -> Result<Self, Error> {
        let Some(path) = path else {
            return Ok(Self::default());
        };
        let name: Arc<str> = path.to_string_lossy().into();
        let bytes = read_bytes(path).map_err(|text| LineError::new(Place::new(&name, 0), text))?;
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        Ok(Self::parse(&text, &name)?)
    }

    fn parse(text: &str, name: &Arc<str>) -> Result<Self, LineError> {
        let machine: Self = toml::from_str(text).map_err(|error| {
            let place = Place::new(name, line_of(&error, text));
            LineError::new(place, reworded(&error))
        })?;
        if machine.port.is_some() && machine.tcp.is_some() {
            let text = "there is both a port and a tcp; keep one";
            return Err(LineError::new(Place::new(name, 0), text));
        }
        Ok(machine)
    }

    pub(super) fn units(&self) -> Units {
        self.units.unwrap_or_default()
    }

    pub(super) fn travel(&self) -> Travel {
        Travel {
            limits: [self.travel.x, self.travel.y, self.travel.z, self.travel.a],
            units: self.units(),
        }
    }

    /// That of a foam cutter's four axes, by their letters. An axis of the second tower that has no
    /// key goes by `u` or `v`, or else is like the first tower's.
    pub(super) fn tower_travel(&self, letters: [char; 4]) -> Travel {
        let Limits { x, y, z, a, u, v } = self.travel;
        let keys = [('X', x), ('Y', y), ('Z', z), ('A', a), ('U', u), ('V', v)];
        let key = |letter| keys.iter().find(|key| key.0 == letter)?.1;
        let spare = |letter| key(letter).filter(|_| !letters.contains(&letter));
        let mut limits = letters.map(key);
        for (axis, usual) in ['U', 'V'].into_iter().enumerate() {
            limits[axis + 2] = limits[axis + 2].or(spare(usual)).or(limits[axis]);
        }
        Travel {
            limits,
            units: self.units(),
        }
    }

    /// Fills in what the options left unsaid. `units` and `dialect` are those of the options.
    pub(super) fn fill_machining(
        &self,
        machining: &mut Machining,
        units: Option<Units>,
        dialect: Option<Dialect>,
    ) {
        machining.units = units.or(self.units).unwrap_or(machining.units);
        machining.dialect = dialect.or(self.dialect).unwrap_or(machining.dialect);

        let job_units = machining.units;
        let tolerance = self.converted(self.tol, job_units).and_then(Tolerance::new);
        machining.tolerance = machining.tolerance.or(tolerance);
        machining.rapid = machining.rapid.or(self.converted(self.rapid, job_units));
        machining.reverse_a = machining.reverse_a.or(Some(self.reverse_a));
        machining.laser = machining.laser.or(Some(self.laser));
        machining.custom = CustomLines {
            header: self.header.clone(),
            footer: self.footer.clone(),
            units: self.units(),
        };
        machining.changer = machining.changer.or(self.changer);
        machining.tool = machining.tool.or(self.tool);
        if let Some(tool) = machining.tool {
            machining.custom.fill_tool(tool);
        }

        // A spindle's figures mean nothing to a laser, nor a laser's to a spindle.
        if machining.has_laser() == self.laser {
            self.fill_tool_settings(machining);
        }
    }

    /// Fills in the settings that belong to the file's kind of tool.
    fn fill_tool_settings(&self, machining: &mut Machining) {
        let job_units = machining.units;
        machining.feed = machining.feed.or(self.converted(self.feed, job_units));
        machining.plunge = machining.plunge.or(self.converted(self.plunge, job_units));
        machining.safe_z = machining.safe_z.or(self.converted(self.safe_z, job_units));
        machining.spindle = machining.spindle.or(self.spindle);
        if self.laser {
            // A `dwell` that is left over from a spindle must not burn a hole.
            machining.dwell = machining.dwell.or(self.pierce);
        } else if machining.spindle.is_some() {
            // Only a spindle that is started is waited for.
            machining.dwell = machining.dwell.or(self.dwell);
        }
    }

    /// One of the file's lengths or feeds, in the job's units.
    fn converted(&self, value: Option<f64>, job_units: Units) -> Option<f64> {
        let scale = job_units.millimetre() / self.units().millimetre();
        Some(scale * value?)
    }

    /// Fills in what the options left unsaid.
    pub(super) fn fill_connection(&self, connection: &mut Connection) {
        connection.endpoint = connection.endpoint.take().or(self.endpoint());
        connection.protocol = connection.protocol.or(self.protocol());
        connection.baud = connection.baud.or(self.baud);
        connection.framing = connection.framing.or(self.framing);
        connection.line_end = connection.line_end.or(self.line_end);
        connection.start = connection.start.or(self.start);
        connection.line_by_line |= self.line_by_line;
        connection.max_line = connection.max_line.or(self.max_line);
        connection.timeout = connection.timeout.or(self.timeout);
    }

    fn endpoint(&self) -> Option<Endpoint> {
        match &self.port {
            Some(port) => Some(Endpoint::Serial(port.clone())),
            None => self.tcp.clone().map(Endpoint::Tcp),
        }
    }

    /// The protocol that the file names, or else the one that its dialect implies.
    fn protocol(&self) -> Option<Protocol> {
        let implied = match self.dialect {
            Some(Dialect::Marlin) => Some(Protocol::Marlin),
            Some(Dialect::Fanuc) => Some(Protocol::XonXoff),
            _ => None,
        };
        self.protocol.or(implied)
    }
}

/// The whole file. The error says what is wrong and what to do.
fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read it: {error}; check the name"))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err("this is too long for a machine file; check the name".into());
    }
    Ok(bytes)
}

/// The line of `text` that an error points at, from 1, or 0 if it points at none.
fn line_of(error: &toml::de::Error, text: &str) -> u64 {
    let Some(span) = error.span() else {
        return 0;
    };
    let Some(before) = text.as_bytes().get(..span.start) else {
        return 0;
    };
    let line_ends = before.iter().filter(|&&byte| byte == b'\n').count();
    1 + line_ends as u64
}

/// A message from serde or toml in the form of ours: what is wrong, a semicolon, and what to do.
fn reworded(error: &toml::de::Error) -> String {
    let message = error
        .message()
        .replace("unknown field", "there is no key")
        .replace(", expected one", "; give one");
    if message.contains("; ") {
        message
    } else {
        format!("{message}; mend this line")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<MachineFile, LineError> {
        MachineFile::parse(text, &"mill.toml".into())
    }

    #[test]
    fn an_option_overrides_its_key_and_the_other_keys_are_converted() {
        let machine = parse("units = 'in'\nfeed = 20\nplunge = 10").unwrap();
        let mut machining = Machining {
            feed: Some(600.0),
            ..Machining::default()
        };
        machine.fill_machining(&mut machining, Some(Units::Millimetres), None);
        assert_eq!(machining.feed, Some(600.0));
        assert!((machining.plunge.unwrap() - 254.0).abs() < 1e-9);
    }

    #[test]
    fn a_travel_is_a_length_or_two_ends() {
        let machine = parse("[travel]\nx = 300\nz = [-20, 25]").unwrap();
        assert!(matches!(machine.travel.x, Some(Limit::Stroke(300.0))));
        assert!(matches!(
            machine.travel.z,
            Some(Limit::Between([-20.0, 25.0]))
        ));
        assert!(parse("travel.z = [25, -20]").is_err());
    }

    #[test]
    fn an_error_names_its_line() {
        let error = parse("feed = 600\nfooter = 'M30'").err().unwrap();
        assert_eq!(error.place.to_string(), "mill.toml:2");
    }
}

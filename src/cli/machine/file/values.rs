//! The readers of a machine file's values, for serde's `deserialize_with`.
//!
//! Each checks its value as it reads it, so that toml can tell the line of an error.

use std::ops::RangeInclusive;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::dynamics::PerAxis;
use crate::diagnostic::quoted;
use crate::gcode::read::{Limit, Words, without_comments};
use crate::gcode::time::LOOK_AHEADS;
use crate::gcode::{DWELLS, Dialect, RATES, TOOLS, Units};
use crate::send::{self, Framing, LineEnd, Protocol, Start};

/// Both are far wider than any machine needs, in either unit.
const LENGTHS: RangeInclusive<f64> = -1e7..=1e7;
const TOLERANCES: RangeInclusive<f64> = 1e-6..=1e3;

/// A setting that is one of some words.
pub(super) trait Named: Copy + 'static {
    const WORDS: &[(&str, Self)];
}

impl Named for Units {
    const WORDS: &[(&str, Self)] = Self::NAMES;
}

impl Named for Dialect {
    const WORDS: &[(&str, Self)] = Self::NAMES;
}

impl Named for Protocol {
    const WORDS: &[(&str, Self)] = Self::NAMES;
}

impl Named for LineEnd {
    const WORDS: &[(&str, Self)] = Self::NAMES;
}

impl Named for Start {
    const WORDS: &[(&str, Self)] = Self::NAMES;
}

/// One of a setting's words, in either case.
pub(super) fn named<'de, D: Deserializer<'de>, T: Named>(input: D) -> Result<Option<T>, D::Error> {
    let text = String::deserialize(input)?;
    for &(word, value) in T::WORDS {
        if word.eq_ignore_ascii_case(&text) {
            return Ok(Some(value));
        }
    }
    let words: Vec<&str> = T::WORDS.iter().map(|(word, _)| *word).collect();
    Err(D::Error::custom(format!(
        "this cannot be {}; give one of {}",
        quoted(&text),
        words.join(", ")
    )))
}

pub(super) fn framing<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Framing>, D::Error> {
    let text = String::deserialize(input)?;
    match Framing::parse(&text) {
        Some(framing) => Ok(Some(framing)),
        None => Err(D::Error::custom(format!(
            "this cannot be {}; give {}",
            quoted(&text),
            Framing::FORM
        ))),
    }
}

pub(super) fn rate<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, RATES)
}

pub(super) fn dwell<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, DWELLS)
}

pub(super) fn tool<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u32>, D::Error> {
    let value = toml::Value::deserialize(input)?;
    match value
        .as_integer()
        .and_then(|whole| u32::try_from(whole).ok())
    {
        Some(tool) if TOOLS.contains(&tool) => Ok(Some(tool)),
        _ => Err(D::Error::custom(format!(
            "this cannot be {value}; give a whole number from {} to {}",
            TOOLS.start(),
            TOOLS.end()
        ))),
    }
}

pub(super) fn length<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, LENGTHS)
}

pub(super) fn tolerance<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, TOLERANCES)
}

pub(super) fn deviation<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, 0.0..=*TOLERANCES.end())
}

pub(super) fn look_ahead<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, LOOK_AHEADS)
}

/// One number for X, Y and Z, or a table with a number for each axis.
pub(super) fn per_axis<'de, D: Deserializer<'de>>(input: D) -> Result<PerAxis, D::Error> {
    let read =
        |value| rate(value).map_err(|error: toml::de::Error| D::Error::custom(error.message()));
    let table = match toml::Value::deserialize(input)? {
        toml::Value::Table(table) => table,
        value => {
            let figure = read(value)?;
            return Ok([figure, figure, figure, None]);
        }
    };

    let mut figures = [None; 4];
    for (key, value) in table {
        let Some(axis) = ["x", "y", "z", "a"].iter().position(|&name| name == key) else {
            let text = format!("there is no axis {}; give x, y, z or a", quoted(&key));
            return Err(D::Error::custom(text));
        };
        figures[axis] = read(value)?;
    }
    Ok(figures)
}

pub(super) fn baud<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, send::BAUDS)
}

pub(super) fn max_line<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, send::LINE_LENGTHS)
}

pub(super) fn timeout<'de, D: Deserializer<'de>>(input: D) -> Result<Option<f64>, D::Error> {
    number_within(input, send::TIMEOUTS)
}

fn number_within<'de, D: Deserializer<'de>>(
    input: D,
    range: RangeInclusive<f64>,
) -> Result<Option<f64>, D::Error> {
    let value = toml::Value::deserialize(input)?;
    match finite_number(&value) {
        Some(number) if range.contains(&number) => Ok(Some(number)),
        _ => Err(D::Error::custom(format!(
            "this cannot be {value}; give a number from {} to {}",
            range.start(),
            range.end()
        ))),
    }
}

/// TOML tells `600` from `600.0`, and a machine file does not.
fn finite_number(value: &toml::Value) -> Option<f64> {
    match *value {
        toml::Value::Integer(whole) => Some(whole as f64),
        toml::Value::Float(number) if number.is_finite() => Some(number),
        _ => None,
    }
}

/// The lines of a header or a footer, trimmed, and without the blank ones.
pub(super) fn gcode_lines<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    let text = String::deserialize(input)?;
    let mut lines = Vec::new();
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if let Err(error) = check_gcode_line(line) {
            return Err(D::Error::custom(format!("in {}: {error}", quoted(line))));
        }
        lines.push(line.to_owned());
    }
    Ok(lines)
}

/// Fails if a line would end the program, or has a character that a controller acts on at once.
fn check_gcode_line(line: &str) -> Result<(), String> {
    let code = without_comments(line.as_bytes())?;
    // With an `=`, a line that starts with `#` sets a parameter.
    let is_end_mark = code.starts_with(['%', '#']) && !code.contains('=');
    if is_end_mark || Words::new(&code).end_program() {
        let text = "this would end the program; leave it out, as post-gcode writes the end";
        return Err(text.into());
    }
    if line.contains(may_be_a_command) {
        let text = "a controller may take ? ! ~ % and what is not ASCII for commands, in comments \
                    too; reword it";
        return Err(text.into());
    }
    Ok(())
}

fn may_be_a_command(letter: char) -> bool {
    let is_printable_ascii = matches!(letter, ' '..='~' | '\t');
    !is_printable_ascii || "?!~%".contains(letter)
}

impl<'de> Deserialize<'de> for Limit {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let value = toml::Value::deserialize(input)?;
        match travel_limit(&value) {
            Some(limit) => Ok(limit),
            None => Err(D::Error::custom(format!(
                "the travel cannot be {value}; give its length, as in 300, or its low and high \
                 ends, as in [0, 300]"
            ))),
        }
    }
}

/// A length of 0 or more, or `[low, high]`.
fn travel_limit(value: &toml::Value) -> Option<Limit> {
    if let Some(stroke) = finite_number(value) {
        return (stroke >= 0.0).then_some(Limit::Stroke(stroke));
    }
    let [low, high] = value.as_array()?.as_slice() else {
        return None;
    };
    let low = finite_number(low)?;
    let high = finite_number(high)?;
    (low <= high).then_some(Limit::Between([low, high]))
}

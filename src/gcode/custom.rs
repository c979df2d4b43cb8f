//! A machine's own lines for the start and the end of a program, and the check that they keep the
//! tool out of the work.

use super::dialect::Dialect;
use super::read::{Survey, Words, without_comments};
use super::units::Units;
use crate::diagnostic::{Message, brief, quoted};

/// What stands for the job's safe height in a line.
const SAFE_Z_PLACEHOLDER: &str = "{safe-z}";
/// What stands for the number of the job's tool.
const TOOL_PLACEHOLDER: &str = "{tool}";
/// The safe height is written with six decimals at most, which hides the error of converting it.
const SAFE_Z_SCALE: f64 = 1e6;
/// The millimetres by which rounding may put a line below the top of the work.
const ROUNDING_ALLOWANCE_MM: f64 = 1e-4;

/// The header and the footer of a machine file.
#[derive(Clone, Debug, Default)]
pub(crate) struct CustomLines {
    pub(crate) header: Vec<String>,
    pub(crate) footer: Vec<String>,
    /// The units of these lines, which need not be the job's.
    pub(crate) units: Units,
}

/// What the header and the footer are checked against. Heights are in the job's `units`.
pub(super) struct WorkHeights {
    pub(super) units: Units,
    pub(super) top_of_work: f64,
    pub(super) safe_z: f64,
}

impl CustomLines {
    pub(crate) fn is_empty(&self) -> bool {
        self.header.is_empty() && self.footer.is_empty()
    }

    /// Whether a line has a place for the tool's number.
    pub(crate) fn needs_tool(&self) -> bool {
        let mut lines = self.header.iter().chain(&self.footer);
        lines.any(|line| line.contains(TOOL_PLACEHOLDER))
    }

    /// Whether the header has an `M6`.
    pub(crate) fn changes_tool(&self) -> bool {
        self.header_words().any(|words| words.has('M', &[6.0]))
    }

    /// Whether the header has an `M6` that is not for `tool`.
    pub(crate) fn loads_other_tool(&self, tool: u32) -> bool {
        let mut selected = None;
        for words in self.header_words() {
            selected = words.get('T').or(selected);
            if words.has('M', &[6.0]) && selected != Some(f64::from(tool)) {
                return true;
            }
        }
        false
    }

    fn header_words(&self) -> impl Iterator<Item = Words> {
        let codes = (self.header.iter()).filter_map(|line| without_comments(line.as_bytes()).ok());
        codes.map(|code| Words::new(&code))
    }

    /// Puts the tool's number in its places.
    pub(crate) fn fill_tool(&mut self, tool: u32) {
        self.header = replace(&self.header, TOOL_PLACEHOLDER, &tool.to_string());
        self.footer = replace(&self.footer, TOOL_PLACEHOLDER, &tool.to_string());
    }

    /// These lines with the placeholder replaced by `safe_z`, which is in `job_units`.
    pub(super) fn with_safe_z(&self, safe_z: f64, job_units: Units) -> Self {
        let scaled = SAFE_Z_SCALE * safe_z * self.units.millimetre() / job_units.millimetre();
        let height = scaled.round() / SAFE_Z_SCALE;
        // Without a point, a Fanuc may count thousandths.
        let point = if height.fract() == 0.0 { "." } else { "" };
        let text = format!("{height}{point}");
        Self {
            header: replace(&self.header, SAFE_Z_PLACEHOLDER, &text),
            footer: replace(&self.footer, SAFE_Z_PLACEHOLDER, &text),
            units: self.units,
        }
    }

    /// How many lines there are up to the last of the Grbl `$` commands that begin the header.
    /// Comments may stand among those commands.
    pub(super) fn leading_command_lines(&self) -> usize {
        let mut count = 0;
        for (index, line) in self.header.iter().enumerate() {
            let has_code = without_comments(line.as_bytes()).is_ok_and(|code| !code.is_empty());
            if !has_code {
                continue;
            }
            if !line.starts_with('$') {
                break;
            }
            count = index + 1;
        }
        count
    }

    /// Fails if a line takes the tool below the top of the work. Adds a warning about
    /// each line that may do so and cannot be followed.
    pub(super) fn check(
        &self,
        dialect: Dialect,
        heights: &WorkHeights,
        warnings: &mut Vec<String>,
    ) -> Result<(), Message> {
        // Nobody knows where the tool is before the header. The footer starts at the safe height.
        let mut survey = Survey::new(dialect, self.units);
        survey.start_at(None);
        self.check_lines("header", &self.header, survey, heights, warnings)?;

        let mut survey = Survey::new(dialect, self.units);
        survey.start_at(Some(heights.safe_z / heights.units.millimetre()));
        self.check_lines("footer", &self.footer, survey, heights, warnings)
    }

    /// [`Self::check`] for the header or the footer. A survey works in millimetres.
    fn check_lines(
        &self,
        part: &str,
        lines: &[String],
        mut survey: Survey,
        heights: &WorkHeights,
        warnings: &mut Vec<String>,
    ) -> Result<(), Message> {
        let millimetre = heights.units.millimetre();
        let least_z_mm = heights.top_of_work / millimetre - ROUNDING_ALLOWANCE_MM;
        let top = brief(heights.top_of_work);

        for line in lines {
            let code = without_comments(line.as_bytes())?;
            let subject = format!("{} in the machine file's {part}", quoted(line));
            match survey.lowest(&code) {
                Some(z_mm) if z_mm < least_z_mm => {
                    let z = brief(z_mm * millimetre);
                    return Err(Message::from(format!(
                        "{subject} takes Z to {z}, below the top of the work at {top}; write \
                         Z{SAFE_Z_PLACEHOLDER} there, or move in machine coordinates with G53"
                    )));
                }
                None if self.may_go_below(&code, least_z_mm) => {
                    warnings.push(format!(
                        "{subject} cannot be followed; check by hand that it keeps above the work \
                         at z = {top}"
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether `code` has a Z that is not a plain number at or above a height.
    fn may_go_below(&self, code: &str, least_z_mm: f64) -> bool {
        let stated_z = Words::new(code).get('Z');
        let is_high_enough = stated_z.is_some_and(|z| z / self.units.millimetre() >= least_z_mm);
        code.contains(['Z', 'z']) && !is_high_enough
    }
}

fn replace(lines: &[String], placeholder: &str, text: &str) -> Vec<String> {
    lines
        .iter()
        .map(|line| line.replace(placeholder, text))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header(text: &str) -> CustomLines {
        CustomLines {
            header: text.lines().map(str::to_owned).collect(),
            ..CustomLines::default()
        }
    }

    #[test]
    fn the_safe_height_is_written_in_the_units_of_the_lines() {
        let filled = header("G0 Z{safe-z}").with_safe_z(5.0, Units::Inches);
        assert_eq!(filled.header, ["G0 Z127."]);
    }

    #[test]
    fn leading_commands_end_at_the_first_gcode() {
        let lines = header("(home)\n$H\n(park)\nG0 X0\n$X");
        assert_eq!(lines.leading_command_lines(), 2);
    }

    #[test]
    fn a_low_z_is_an_error_and_an_unknown_z_is_a_warning() {
        let heights = WorkHeights {
            units: Units::Millimetres,
            top_of_work: 0.0,
            safe_z: 5.0,
        };
        let check = |text| {
            let mut warnings = Vec::new();
            let outcome = header(text).check(Dialect::LinuxCnc, &heights, &mut warnings);
            outcome.map(|()| warnings)
        };
        assert_eq!(check("G0 Z1"), Ok(Vec::new()));
        assert!(check("G0 Z-1").is_err());
        assert_eq!(check("G0 Z#1").unwrap().len(), 1);
    }
}

//! A Grbl's offsets, and what a reset does to them.

use super::firmware::Firmware;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Origin {
    /// Counted from G54.
    pub(crate) system: usize,
    pub(crate) stored: [[f64; 3]; 6],
    pub(crate) g92: [f64; 3],
    pub(crate) tool_length: f64,
    pub(crate) is_in_inches: bool,
}

impl Origin {
    /// Where the origin of the work is on the machine.
    pub(crate) fn offset(&self) -> [f64; 3] {
        let mut offset = [0, 1, 2].map(|axis| self.stored[self.system][axis] + self.g92[axis]);
        offset[2] += self.tool_length;
        offset
    }

    /// Takes what a line has to say of the origin, with the tool at this place on the machine.
    pub(super) fn obey(&mut self, line: &str, machine: [f64; 3]) {
        if let Some(system) = (0..6).find(|system| line.contains(&format!("G{}", 54 + system))) {
            self.system = system;
        }
        self.is_in_inches = line.contains("G20") || (self.is_in_inches && !line.contains("G21"));

        let unit = if self.is_in_inches { 25.4 } else { 1.0 };
        let given = ['X', 'Y', 'Z'].map(|letter| value(line, letter).map(|value| value * unit));
        if line.starts_with("G43.1") {
            self.tool_length = given[2].unwrap();
        } else if line.starts_with("G92") {
            let offset = self.offset();
            for axis in 0..3 {
                if let Some(wanted) = given[axis] {
                    self.g92[axis] += machine[axis] - offset[axis] - wanted;
                }
            }
        }
    }

    pub(super) fn reset(&mut self, firmware: Firmware) {
        self.system = 0;
        self.is_in_inches = false;
        if firmware != Firmware::Hal {
            self.g92 = [0.0; 3];
            self.tool_length = 0.0;
        }
    }
}

/// The number after a letter.
pub(super) fn value(line: &str, letter: char) -> Option<f64> {
    let (_, rest) = line.split_once(letter)?;
    rest.split(char::is_alphabetic).next()?.parse().ok()
}

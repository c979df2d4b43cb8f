//! The heaters that a program has set, so that a stop can switch them off.

use std::collections::BTreeSet;

use crate::gcode::read::Words;

#[derive(Default)]
pub(super) struct Heaters {
    /// The extruder that a T command has picked.
    extruder: Option<f64>,
    pub(super) off_commands: BTreeSet<String>,
}

impl Heaters {
    pub(super) fn follow(&mut self, code: &str) {
        let words = Words::new(code);
        let Some(command) = words.list.first() else {
            return;
        };
        let off = match (command.letter, command.value) {
            ('T', extruder) => {
                // An M104 with no T was for the first extruder, and would now be for this one.
                if self.off_commands.remove("M104 S0") {
                    self.off_commands.insert("M104 T0 S0".to_owned());
                }
                self.extruder = Some(extruder);
                return;
            }
            ('M', 104.0 | 109.0) => match words.get('T').or(self.extruder) {
                Some(extruder) => format!("M104 T{extruder} S0"),
                None => "M104 S0".to_owned(),
            },
            ('M', 140.0 | 190.0) => "M140 S0".to_owned(),
            ('M', 141.0 | 191.0) => "M141 S0".to_owned(),
            _ => return,
        };
        self.off_commands.insert(off);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn off_after(program: &[&str]) -> Vec<String> {
        let mut heaters = Heaters::default();
        for code in program {
            heaters.follow(code);
        }
        heaters.off_commands.into_iter().collect()
    }

    #[test]
    fn each_heater_that_was_set_is_switched_off_once() {
        assert!(off_after(&["M117 M104 S200", "G1 X1"]).is_empty());
        let one = off_after(&["M190 S60", "M104 S200", "M109 S200"]);
        assert_eq!(one, ["M104 S0", "M140 S0"]);
        let two = off_after(&["M104 S200", "T1", "M109 S200"]);
        assert_eq!(two, ["M104 T0 S0", "M104 T1 S0"]);
        assert_eq!(off_after(&["M104 S200", "T1"]), ["M104 T0 S0"]);
    }
}

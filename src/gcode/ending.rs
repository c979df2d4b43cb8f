//! What may follow the end of a program, which still leaves it whole.

use super::read::Words;

/// The M codes that turn Marlin's motors off.
pub(super) const MOTORS_OFF: [f64; 2] = [18.0, 84.0];
/// The M codes that start a spindle or wait for a heater, and so begin more work.
const BEGINS_WORK: [f64; 4] = [3.0, 4.0, 109.0, 190.0];
/// The G codes that move nothing: a dwell, units, distance modes and G92.
const AT_REST: [f64; 6] = [4.0, 20.0, 21.0, 90.0, 91.0, 92.0];

/// Whether a line after M2 or M30 does only what that has done, as when a program has both.
pub(crate) fn only_repeats_end(words: &Words) -> bool {
    let mut others = words.list.iter().filter(|word| word.letter != 'N');
    words.is_fully_parsed() && others.all(|word| word.is('M', &[2.0, 5.0, 9.0, 30.0]))
}

/// How near a program for Marlin, which has no M2, is to being whole.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum MarlinEnd {
    #[default]
    NotReached,
    /// The last line waits for all motion. That is common in mid-job too.
    LastLine,
    /// The motors are off, and nothing since has begun more work. Slicers tidy up after this.
    MotorsOff,
}

impl MarlinEnd {
    pub(crate) fn is_reached(self) -> bool {
        self != Self::NotReached
    }

    /// As it is after one more line.
    pub(crate) fn after(self, words: &Words) -> Self {
        let Some(command) = words.list.iter().find(|word| word.letter != 'N') else {
            return Self::NotReached;
        };
        let tidies_up = match command.letter {
            'M' => !BEGINS_WORK.contains(&command.value),
            _ => command.is('G', &AT_REST),
        };
        // With an S, the code only sets a time-out.
        let turns_motors_off = command.is('M', &MOTORS_OFF) && words.get('S').is_none();

        if turns_motors_off || (self == Self::MotorsOff && tidies_up) {
            Self::MotorsOff
        } else if command.is('M', &MOTORS_OFF) || command.is('M', &[400.0]) {
            Self::LastLine
        } else {
            Self::NotReached
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_whole(program: &str) -> bool {
        let lines = program.lines().map(Words::new);
        let end = lines.fold(MarlinEnd::default(), |end, words| end.after(&words));
        end.is_reached()
    }

    #[test]
    fn only_a_program_that_has_turned_its_motors_off_may_tidy_up() {
        for program in ["G1 X1\nM400", "M84 X Y E\nM82\nM104 S0", "M18\nG90"] {
            assert!(is_whole(program), "{program}");
        }
        for program in ["M400\nM5", "M84\nG28", "M84\nX5", "M84\nM3", "M84 S60\nM82"] {
            assert!(!is_whole(program), "{program}");
        }
    }

    #[test]
    fn a_second_end_may_not_do_anything_new() {
        assert!(only_repeats_end(&Words::new("N90 M5 M30")));
        assert!(!only_repeats_end(&Words::new("G0 X0 M30")));
        assert!(!only_repeats_end(&Words::new("$H")));
    }
}

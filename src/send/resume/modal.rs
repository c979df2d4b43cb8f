//! Giving the first move of a resumed job the motion code and the words that it leaves out.
//!
//! Grbl takes `G0` or `G1` on a line of its own, but not an arc, a probing move or a cycle.

use crate::diagnostic::Message;
use crate::gcode::read::{AXIS_LETTERS, Words};

/// The letters that a drilling cycle keeps from one hole to the next: its levels, then its peck and
/// its dwell.
const CYCLE_LETTERS: [char; 4] = ['R', 'Z', 'Q', 'P'];
const LEVEL_COUNT: usize = 2;
/// The G codes that take a line's axis words away from its motion.
const TAKE_AXIS_WORDS: [f64; 6] = [10.0, 28.0, 30.0, 43.1, 52.0, 92.0];

/// A word whose number is the program's own again, after the rounding of a few sums.
///
/// Fewer digits could turn a full circle that starts there into a tiny arc.
pub(super) fn word(letter: char, value: f64) -> String {
    format!("{letter}{}", (value * 1e8).round() / 1e8 + 0.0)
}

fn motion_code(words: &Words) -> Option<f64> {
    let is_motion = |&code: &f64| matches!(code, 0.0..=3.0 | 38.2..=38.5 | 80.0) || is_cycle(code);
    words.all('G').filter(is_motion).last()
}

fn is_cycle(code: f64) -> bool {
    matches!(code, 73.0 | 74.0 | 81.0..=89.0)
}

/// The program's last motion code, as it was written.
#[derive(Clone, Copy, Default)]
pub(super) struct ModalMotion {
    code: Option<f64>,
    /// For each of [`CYCLE_LETTERS`].
    cycle_words: [Option<f64>; 4],
}

impl ModalMotion {
    pub(super) fn follow(&mut self, words: &Words) {
        let old = self.code;
        self.code = motion_code(words).or(old);
        if !self.code.is_some_and(is_cycle) {
            self.cycle_words = [None; 4];
            return;
        }
        if self.code != old {
            self.cycle_words[LEVEL_COUNT..].fill(None);
        }
        if !words.has('G', &TAKE_AXIS_WORDS) && !words.has('G', &[4.0]) {
            for (kept, letter) in self.cycle_words.iter_mut().zip(CYCLE_LETTERS) {
                *kept = words.get(letter).or(*kept);
            }
        }
    }

    /// Adds what a line leaves out, if it is the first to move or to have a code of its own.
    pub(super) fn complete(&mut self, line: &mut String) -> Result<(), Message> {
        let Some(code) = self.code.filter(|&code| code > 1.0 && code != 80.0) else {
            return Ok(());
        };
        let words = Words::new(line.split('(').next().unwrap_or_default());
        let own_code = motion_code(&words);
        if own_code.is_none() && words.is_macro() {
            let text = "this line has no motion code, and the last one cannot be given to a macro; \
                        resume at an earlier line";
            return Err(text.into());
        }
        let has_end = words.list.iter().any(|word| is_part_of_move(word.letter));
        if own_code.is_none() && (!has_end || words.has('G', &TAKE_AXIS_WORDS)) {
            return Ok(());
        }

        let mut completed = *self;
        completed.follow(&words);
        let mut missing = String::new();
        if own_code.is_none() {
            missing += &word('G', code);
        }
        for (value, letter) in completed.cycle_words.into_iter().zip(CYCLE_LETTERS) {
            if let (Some(value), None) = (value, words.get(letter)) {
                missing += &word(letter, value);
            }
        }
        line.insert_str(usize::from(line.starts_with('/')), &missing);
        self.code = None;
        Ok(())
    }
}

fn is_part_of_move(letter: char) -> bool {
    AXIS_LETTERS.contains(&letter) || "IJK".contains(letter)
}

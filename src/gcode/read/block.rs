//! The words of a line, by their letters.

use super::axes::{AXIS_LETTERS, Coordinates, is_rotary};
use super::unfollowed::Unfollowed;
use super::words::Word;

/// All words but G and M, of which a line may have several.
pub(super) struct Block {
    values: [f64; 26],
    /// A bit for each letter that the line has.
    present: u32,
}

impl Block {
    pub(super) fn new(words: &[Word]) -> Result<Self, Unfollowed> {
        let mut block = Self {
            values: [0.0; 26],
            present: 0,
        };
        for word in words {
            if block.has(word.letter) && !matches!(word.letter, 'G' | 'M' | 'N') {
                return Err(Unfollowed::RepeatedWord(word.letter));
            }
            block.present |= 1 << index(word.letter);
            block.values[index(word.letter)] = word.value;
        }
        Ok(block)
    }

    pub(super) fn has(&self, letter: char) -> bool {
        self.present & (1 << index(letter)) != 0
    }

    pub(super) fn has_any(&self, letters: &[char]) -> bool {
        letters.iter().any(|&letter| self.has(letter))
    }

    pub(super) fn get(&self, letter: char) -> Option<f64> {
        self.has(letter).then(|| self.values[index(letter)])
    }

    /// A word that counts or names something.
    pub(super) fn whole(&self, letter: char) -> Result<Option<u32>, Unfollowed> {
        match self.get(letter) {
            None => Ok(None),
            Some(value) if f64::from(value as u32) == value => Ok(Some(value as u32)),
            Some(_) => Err(Unfollowed::BadWord(letter, "a whole number")),
        }
    }

    /// The axis words in millimetres and degrees. `unit` is the millimetres in the program's unit.
    pub(super) fn axes(&self, unit: f64) -> Coordinates {
        std::array::from_fn(|axis| {
            let scale = if is_rotary(axis) { 1.0 } else { unit };
            Some(scale * self.get(AXIS_LETTERS[axis])?)
        })
    }
}

fn index(letter: char) -> usize {
    letter as usize - 'A' as usize
}

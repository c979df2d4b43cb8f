//! A line of G-code as words. A word is a letter and a number, such as `X1.5`.

/// No controller reads a number as large as this, and sums of smaller ones stay finite.
const LARGEST: f64 = 1e12;

/// Digits after the fifteenth are dropped, so that the rest fit a float exactly.
const MOST_DIGITS: u64 = 100_000_000_000_000;
const MOST_DECIMALS: usize = POWERS_OF_TEN.len() - 1;
const POWERS_OF_TEN: [f64; 16] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

/// What may stand between a word's letter and the `[` of its expression.
const FUNCTIONS: [&str; 15] = [
    "ABS", "ACOS", "ASIN", "ATAN", "COS", "EXISTS", "EXP", "FIX", "FUP", "LN", "PRM", "ROUND",
    "SIN", "SQRT", "TAN",
];

#[derive(Clone, Copy)]
pub(crate) struct Word {
    /// In upper case.
    pub(crate) letter: char,
    pub(crate) value: f64,
    pub(crate) has_decimal_point: bool,
}

impl Word {
    /// The word at the start of `text`, and the text after it.
    fn parse(text: &[u8]) -> Option<(Self, &[u8])> {
        let (letter, rest) = text.split_first()?;
        if !letter.is_ascii_alphabetic() {
            return None;
        }
        let rest = rest.trim_ascii_start();
        let unsigned = rest.strip_prefix(b"-").or(rest.strip_prefix(b"+"));
        let (digits, after) = Digits::parse(unsigned.unwrap_or(rest))?;
        let size = digits.value();
        if size >= LARGEST {
            return None;
        }
        let word = Self {
            letter: char::from(letter.to_ascii_uppercase()),
            value: if rest.starts_with(b"-") { -size } else { size },
            has_decimal_point: digits.decimals.is_some(),
        };
        Some((word, after))
    }

    /// Whether this has the `letter` and one of the `values`.
    pub(crate) fn is(&self, letter: char, values: &[f64]) -> bool {
        self.letter == letter && values.contains(&self.value)
    }
}

/// A number without its sign. Spaces may stand anywhere in it.
struct Digits {
    /// The digits that count, as a whole number.
    whole: u64,
    /// How many of those follow the point, if there is one.
    decimals: Option<usize>,
}

impl Digits {
    /// The number at the start of `text`, and the text after it.
    fn parse(mut text: &[u8]) -> Option<(Self, &[u8])> {
        let mut whole = 0;
        let mut decimals = None;
        let mut has_digit = false;
        while let [byte, rest @ ..] = text {
            match byte {
                b'0'..=b'9' if whole >= MOST_DIGITS || decimals == Some(MOST_DECIMALS) => {}
                b'0'..=b'9' => {
                    whole = 10 * whole + u64::from(byte - b'0');
                    decimals = decimals.map(|count| count + 1);
                    has_digit = true;
                }
                b'.' if decimals.is_none() => decimals = Some(0),
                b' ' => {}
                b'.' | b'+' | b'-' => return None,
                _ => break,
            }
            text = rest;
        }
        has_digit.then_some((Self { whole, decimals }, text))
    }

    /// Both terms are exact, so the quotient is correctly rounded.
    fn value(&self) -> f64 {
        self.whole as f64 / POWERS_OF_TEN[self.decimals.unwrap_or(0)]
    }
}

/// The words at the start of a line.
#[derive(Clone, Default)]
pub(crate) struct Words {
    pub(crate) list: Vec<Word>,
    /// The line from where it stops being words, in upper case and without spaces. That may be a
    /// macro, the text of a message, or a mistake.
    unparsed: String,
}

impl Words {
    /// `code` has no comments. Spaces count for nothing, nor does the `/` of an optional block.
    pub(crate) fn new(code: &str) -> Self {
        let mut words = Self::default();
        words.read(code);
        words
    }

    /// As [`Self::new`], in the memory of the line before.
    pub(super) fn read(&mut self, code: &str) {
        self.list.clear();
        self.unparsed.clear();
        let text = code.as_bytes().trim_ascii_start();
        let mut rest = text.strip_prefix(b"/").unwrap_or(text).trim_ascii_start();
        while let Some((word, after)) = Word::parse(rest) {
            self.list.push(word);
            rest = after;
        }
        let left = code[code.len() - rest.len()..]
            .chars()
            .filter(|&found| found != ' ');
        self.unparsed
            .extend(left.map(|found| found.to_ascii_uppercase()));
    }

    /// Whether the line holds nothing but words.
    pub(crate) fn is_fully_parsed(&self) -> bool {
        self.unparsed.is_empty()
    }

    /// Whether the words go on with a `$`, by which LinuxCNC names a spindle.
    pub(super) fn names_spindle(&self) -> bool {
        self.unparsed.starts_with('$') && self.list.iter().any(|word| "MS".contains(word.letter))
    }

    /// Whether the line has an O word, an assignment, or a word whose value is computed.
    pub(crate) fn is_macro(&self) -> bool {
        let has_o_word = self.get('O').is_some() || self.unparsed.starts_with("O<");
        let is_assignment = starts_with_parameter(&self.unparsed) && self.unparsed.contains('=');
        has_o_word || is_assignment || starts_with_computed_word(&self.unparsed)
    }

    /// The values of all words with this letter.
    pub(crate) fn all(&self, letter: char) -> impl Iterator<Item = f64> {
        self.list
            .iter()
            .filter(move |word| word.letter == letter)
            .map(|word| word.value)
    }

    /// The first word with this letter.
    pub(crate) fn find(&self, letter: char) -> Option<Word> {
        self.list.iter().find(|word| word.letter == letter).copied()
    }

    /// The value of the first word with this letter.
    pub(crate) fn get(&self, letter: char) -> Option<f64> {
        self.all(letter).next()
    }

    /// Whether any word has the `letter` and one of the `values`.
    pub(crate) fn has(&self, letter: char, values: &[f64]) -> bool {
        self.list.iter().any(|word| word.is(letter, values))
    }

    /// Whether the line holds M2 or M30.
    pub(crate) fn end_program(&self) -> bool {
        self.has('M', &[2.0, 30.0])
    }
}

/// A line without LinuxCNC's `$0` or `$-1`, which name the first spindle and all of them.
pub(super) fn without_first_spindle(code: &str) -> String {
    let Some((before, after)) = code.split_once('$') else {
        return code.to_owned();
    };
    let after = after.trim_start();
    match after.strip_prefix('0').or(after.strip_prefix("-1")) {
        Some(rest) if !rest.trim_start().starts_with(is_part_of_number) => {
            format!("{before}{rest}")
        }
        _ => code.to_owned(),
    }
}

fn is_part_of_number(found: char) -> bool {
    found.is_ascii_digit() || found == '.'
}

/// As in `#1`, `#<depth>`, `#[1+2]` and `##1`.
fn starts_with_parameter(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else {
        return false;
    };
    name.starts_with(|first| "0123456789<[#".contains(first))
}

/// As in `X-#1`, `X[1+2]` and `XSIN[30]`.
fn starts_with_computed_word(text: &str) -> bool {
    let Some(signed) = text.strip_prefix(|letter: char| letter.is_ascii_alphabetic()) else {
        return false;
    };
    let value = signed.trim_start_matches(['+', '-']);
    let is_expression = value
        .split_once('[')
        .is_some_and(|(function, _)| function.is_empty() || FUNCTIONS.contains(&function));
    is_expression || starts_with_parameter(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_spaces_and_block_delete_count_for_nothing() {
        // The example of RS274/NGC, section 3.3.
        let words = Words::new("/g0x +0. 12 34y 7");
        assert!(words.is_fully_parsed());
        assert_eq!(words.get('G'), Some(0.0));
        assert_eq!(words.get('X'), Some(0.1234));
        assert!(!words.find('Y').unwrap().has_decimal_point);
    }

    #[test]
    fn parsing_stops_at_the_first_thing_that_is_no_word() {
        for code in ["G1 X Y2", "G1 X1.2.3 Y2", "G1 X1000000000000 Y2"] {
            let words = Words::new(code);
            assert_eq!(words.list.len(), 1, "{code}");
            assert!(!words.is_fully_parsed(), "{code}");
        }
    }

    #[test]
    fn a_macro_is_told_from_prose() {
        for code in ["#1 = 5", "G1 X-#1", "G1 X sin[30]", "o<cut> call"] {
            assert!(Words::new(code).is_macro(), "{code}");
        }
        for code in ["#1 roughing", "Outline pass", "Pass [2]"] {
            assert!(!Words::new(code).is_macro(), "{code}");
        }
    }
}

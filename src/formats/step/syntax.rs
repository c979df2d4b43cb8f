//! The values of ISO 10303-21 as text.

use std::fmt::{self, Display, Write};

/// A list is broken after so many items, as some readers limit the length of a line.
const ITEMS_IN_A_LINE: usize = 8;

/// The number by which an entity is referred to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Id(pub(super) usize);

impl Display for Id {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{}", self.0)
    }
}

/// A finite number, exactly. It must have a point, and a capital E.
#[derive(Clone, Copy)]
pub(super) struct Real(pub(super) f64);

impl Display for Real {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut buffer = ryu::Buffer::new();
        // Adding zero turns −0 into 0.
        let text = buffer.format_finite(self.0 + 0.0);
        match text.split_once('e') {
            None => out.write_str(text),
            Some((digits, exponent)) if digits.contains('.') => write!(out, "{digits}E{exponent}"),
            Some((digits, exponent)) => write!(out, "{digits}.E{exponent}"),
        }
    }
}

/// Any text as a string, in which no character can end it or start a directive.
pub(super) struct Text<'a>(pub(super) &'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_char('\'')?;
        for letter in self.0.chars() {
            let code = u32::from(letter);
            match letter {
                // Those two may also be doubled, but OpenCASCADE then ends the string at `'')`.
                ' '..='~' if letter != '\'' && letter != '\\' => out.write_char(letter)?,
                '\0'..='\u{ffff}' => write!(out, "\\X2\\{code:04X}\\X0\\")?,
                _ => write!(out, "\\X4\\{code:08X}\\X0\\")?,
            }
        }
        out.write_char('\'')
    }
}

pub(super) fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut text = String::from("(");
    for (count, item) in items.into_iter().enumerate() {
        if count > 0 {
            text += if count % ITEMS_IN_A_LINE == 0 {
                ",\n"
            } else {
                ","
            };
        }
        _ = write!(text, "{item}");
    }
    text + ")"
}

/// The knots of a cubic B-spline that starts and ends at its control points.
#[derive(Clone, Copy)]
pub(super) struct Knots<'a> {
    pub(super) values: &'a [f64],
    /// That of all but the first and the last.
    pub(super) inner_multiplicity: usize,
}

impl Knots<'_> {
    pub(super) fn multiplicities(self) -> String {
        let inner = std::iter::repeat_n(self.inner_multiplicity, self.values.len() - 2);
        list([4].into_iter().chain(inner).chain([4]))
    }

    pub(super) fn list(self) -> String {
        list(self.values.iter().map(|&knot| Real(knot)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_real_has_a_point_before_its_exponent() {
        let reals = list([2.0, -0.0, 1e-7, 1.5e30].map(Real));
        assert_eq!(reals, "(2.0,0.0,1.E-7,1.5E30)");
    }

    #[test]
    fn text_cannot_leave_its_string() {
        let text = Text("a');\\S\n\u{e9}\u{1f600}").to_string();
        assert_eq!(
            text,
            r"'a\X2\0027\X0\);\X2\005C\X0\S\X2\000A\X0\\X2\00E9\X0\\X4\0001F600\X0\'"
        );
    }
}

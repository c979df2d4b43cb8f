//! Taking the comments out of a line of G-code.

/// A line, cut at the first `;` that is outside `( )`.
pub(crate) struct SplitLine<'a> {
    /// What is outside `( )` and before the `;`, trimmed.
    pub(crate) code: String,
    pub(crate) after_semicolon: &'a [u8],
}

/// The code of a line: what is outside `( )` and before `;`, trimmed.
///
/// The error says what is wrong and what to do.
pub(crate) fn without_comments(line: &[u8]) -> Result<String, String> {
    Ok(split_line(line)?.code)
}

/// As [`without_comments`], but keeps what follows the `;`.
pub(crate) fn split_line(line: &[u8]) -> Result<SplitLine<'_>, String> {
    let mut code = String::new();
    let after_semicolon = strip_comments(line, &mut code)?;
    Ok(SplitLine {
        code,
        after_semicolon,
    })
}

/// Puts the code of a line in `code`, and gives what follows the `;`.
pub(super) fn strip_comments<'a>(line: &'a [u8], code: &mut String) -> Result<&'a [u8], String> {
    code.clear();
    if let Some(plain) = as_plain_code(line) {
        code.push_str(plain.trim_ascii());
        return Ok(&[]);
    }

    let mut in_comment = false;
    let mut bytes = line.iter();

    for &byte in bytes.by_ref() {
        if in_comment {
            in_comment = byte != b')';
            continue;
        }
        match byte {
            b'(' => in_comment = true,
            b';' => break,
            b')' => {
                return Err(
                    "a ) closes no comment; comments do not nest, so take the inner \
                            brackets out"
                        .into(),
                );
            }
            b' ' | b'\t' if code.is_empty() => {}
            b'\t' => code.push(' '),
            b' '..=b'~' => code.push(char::from(byte)),
            _ => {
                return Err(format!(
                    "the byte 0x{byte:02X} is outside a comment, where a controller may take it \
                     for a command; keep to printable ASCII"
                ));
            }
        }
    }

    if in_comment {
        return Err("a comment is not closed; add the )".into());
    }
    code.truncate(code.trim_ascii_end().len());
    Ok(bytes.as_slice())
}

/// The line as text, if it is printable and has no comment. Most lines are so.
fn as_plain_code(line: &[u8]) -> Option<&str> {
    let mut is_plain = true;
    for byte in line {
        is_plain &= matches!(byte, b' '..=b'~') & !matches!(byte, b'(' | b')' | b';');
    }
    is_plain.then(|| str::from_utf8(line).ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_semicolon_ends_the_code_only_outside_brackets() {
        let line = split_line(b" G1(a; b)\tX2 ; slow").unwrap();
        assert_eq!(line.code, "G1 X2");
        assert_eq!(line.after_semicolon, b" slow");
    }

    #[test]
    fn only_a_comment_may_hold_bytes_that_are_not_printable() {
        assert_eq!(without_comments(b"M2 (\x18)").unwrap(), "M2");
        assert!(without_comments(b"M2 \x18").unwrap_err().contains("0x18"));
    }

    #[test]
    fn brackets_must_pair_and_do_not_nest() {
        assert!(without_comments(b"(a").is_err());
        assert!(without_comments(b"(a (b) c)").is_err());
    }
}

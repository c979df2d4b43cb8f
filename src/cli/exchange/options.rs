//! The check that each option given is for a format in use.

use crate::cli::Error;
use crate::formats::Format;

/// The formats of a job's files. There is at least one.
pub(super) struct FormatsInUse<'a>(pub(super) &'a [Format]);

impl FormatsInUse<'_> {
    /// Fails if an option is given that would do nothing, as it is only for other formats.
    pub(super) fn check(&self, flag: &str, is_given: bool, is_for: &[Format]) -> Result<(), Error> {
        let Self(in_use) = self;
        if !is_given || in_use.iter().any(|format| is_for.contains(format)) {
            return Ok(());
        }
        let names: Vec<&str> = is_for.iter().map(|format| format.name()).collect();
        let listed = match names.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
            _ => names.concat(),
        };
        Err(Error::usage(format!(
            "{flag} is for {listed}, not {}; leave it out",
            in_use[0].name()
        )))
    }
}

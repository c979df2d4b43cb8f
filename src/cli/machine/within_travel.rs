//! Writing a program only if it fits the machine's travel.

use std::io::{self, Write};

use crate::cli::report::warn_of_job;
use crate::cli::{Dialect, Error, Job, Units};
use crate::gcode::read::{Survey, Travel, Words, without_comments};

pub(super) struct Limits {
    pub(super) command: &'static str,
    /// What a warning blames if the program cannot be followed.
    pub(super) unchecked: &'static str,
    pub(super) travel: Travel,
    pub(super) dialect: Dialect,
    pub(super) units: Units,
}

impl Limits {
    /// The program's text is measured, as `dnc-send` will measure it.
    pub(super) fn write_if_it_fits(
        &self,
        job: &mut Job,
        write: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        if !self.travel.is_limited() {
            return Ok(write(&mut job.output)?);
        }
        let mut text = Vec::new();
        write(&mut text)?;

        let survey = self.survey(&text);
        self.travel.check(&survey.extents).map_err(Error::failed)?;
        if survey.lost {
            let text = format!(
                "{} cannot be followed; check by hand that it keeps to the travel",
                self.unchecked
            );
            warn_of_job(self.command, text);
        }
        Ok(job.output.write_all(&text)?)
    }

    fn survey(&self, text: &[u8]) -> Survey {
        let mut survey = Survey::new(self.dialect, self.units);
        for line in text.split(|&byte| byte == b'\n') {
            if let Ok(code) = without_comments(line)
                && !code.starts_with('%')
            {
                survey.step(&code, &Words::new(&code));
            }
        }
        survey
    }
}

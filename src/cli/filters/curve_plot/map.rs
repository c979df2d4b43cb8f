//! `curve-plot --against`.

use std::path::Path;

use super::CurvePlot;
use crate::cli::filters::solids::SolidFile;
use crate::cli::{Error, Job};
use crate::compare::DistanceMap;
use crate::plot::{MapPicture, Subject};

impl CurvePlot {
    /// The map of the distance from the job's solid to that in `file`.
    pub(super) fn draw_map(&self, job: &mut Job, file: &Path) -> Result<String, Error> {
        let shows_paths = self.comb || self.curvature || self.is_view_chosen || self.mark.is_some();
        if job.inputs.len() > 1 || shows_paths || self.has_program_options() {
            return Err(Error::usage(
                "--against makes a map of one solid; give one file, and no other options than \
                 --range, --title and --label",
            ));
        }

        let mut input = job.input()?;
        let records = input.rest_unchecked()?;
        let first = SolidFile::new(&records, &input)?;
        let second = SolidFile::read(job, file.to_owned())?;
        let heights = first.overlap(&second)?;

        let files = [&first, &second];
        let names = files.map(|file| file.place.to_string());
        let picture = MapPicture {
            map: DistanceMap::new(&first.solid, &second.solid, heights),
            solids: [0, 1].map(|index| Subject {
                name: self.labels.get(index).unwrap_or(&names[index]),
                ends: files[index].solid.ends(),
            }),
            title: self.title.as_deref(),
            range: self.range,
        };
        Ok(picture.draw())
    }
}

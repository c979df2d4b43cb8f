//! Several files as one stream of paths.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::source::Source;
use super::{Columns, Names, ReadError, Record, Remark};

pub(crate) struct Reader {
    /// Each file that is still to be read. A regular one waits closed, so that there can be any number of them.
    files: VecDeque<(PathBuf, Option<Source>)>,
    names: Option<Names>,
    /// The columns of all the files together.
    pub(crate) columns: Columns,
    pub(crate) warnings: Vec<Remark>,
    count: usize,
    feed: String,
}

impl Reader {
    /// Reads the header of every file. `names` overrides them all.
    pub(crate) fn open(paths: &[PathBuf], names: Option<Names>) -> Result<Self, ReadError> {
        let mut columns = Columns::default();
        let mut files = VecDeque::new();
        for path in paths {
            let source = Source::open(path, names.as_ref(), &mut columns)?;
            let can_reopen = !files.is_empty() && path.as_os_str() != "-" && path.is_file();
            files.push_back((path.clone(), (!can_reopen).then_some(source)));
        }
        Ok(Self { files, names, columns, warnings: Vec::new(), count: 0, feed: String::new() })
    }

    /// The next path, as soon as its last row is known to be that.
    pub(crate) fn next(&mut self) -> Result<Option<Record>, ReadError> {
        while let Some((path, waiting)) = self.files.front_mut() {
            let source = match waiting {
                Some(source) => source,
                None => waiting.insert(Source::open(path, self.names.as_ref(), &mut self.columns.clone())?),
            };
            if let Some(record) = source.next(&self.columns, self.count + 1, &mut self.feed)? {
                self.count += 1;
                return Ok(Some(record));
            }
            self.warnings
                .extend(self.files.pop_front().and_then(|(_, source)| source).into_iter().flat_map(Source::finish));
        }
        Ok(None)
    }
}

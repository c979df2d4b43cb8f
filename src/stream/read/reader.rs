//! Several files as one stream of paths.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::carried::FeedInForce;
use super::error::ReadError;
use super::file::Wait;
use super::gather::Delivery;
use super::lines::Lines;
use super::names::Names;
use super::source::{Request, Source};
use crate::diagnostic::{LineWarning, Message, Remedy};
use crate::stream::columns::Columns;
use crate::stream::record::Record;

/// A file that is still to be read.
struct QueuedFile {
    path: PathBuf,
    /// A regular file waits closed, so that there can be any number of them.
    source: Option<Source>,
}

pub(crate) struct Reader {
    files: VecDeque<QueuedFile>,
    names: Option<Names>,
    columns: Columns,
    warnings: Vec<LineWarning>,
    delivery: Delivery,
    paths_read: usize,
    feed: FeedInForce,
}

impl Reader {
    /// Reads the header of every file. `names` overrides them all. What was guessed of each is
    /// added to `guesses`, even if a later file fails. `first` is the first file, if it is open.
    pub(crate) fn open(
        paths: &[PathBuf],
        mut first: Option<Lines>,
        names: Option<Names>,
        guesses: &mut Vec<LineWarning>,
    ) -> Result<Self, ReadError> {
        let mut columns = Columns::default();
        let mut files = VecDeque::new();
        for path in paths {
            let lines = match first.take() {
                Some(lines) => lines,
                None => Lines::open(path)?,
            };
            let mut source = Source::open(lines, names.as_ref(), &mut columns)?;
            guesses.extend(source.take_guesses());
            let waits_closed = !files.is_empty() && path.as_os_str() != "-" && path.is_file();
            files.push_back(QueuedFile {
                path: path.clone(),
                source: if waits_closed { None } else { Some(source) },
            });
        }
        Ok(Self {
            files,
            names,
            feed: FeedInForce::new(&columns),
            columns,
            warnings: Vec::new(),
            delivery: Delivery::Whole,
            paths_read: 0,
        })
    }

    /// Reads the header of a file whose columns the user has no way to name.
    pub(crate) fn open_unnamed(
        path: PathBuf,
        guesses: &mut Vec<LineWarning>,
    ) -> Result<Self, ReadError> {
        let mut outcome = Self::open(&[path], None, None, guesses);
        for guess in guesses {
            send_through_filter(&mut guess.message);
        }
        if let Err(ReadError::Input(error)) = &mut outcome {
            send_through_filter(&mut error.message);
        }
        outcome
    }

    /// The columns of all the files together.
    pub(crate) fn columns(&self) -> &Columns {
        &self.columns
    }

    /// Lets a long path come in pieces.
    pub(crate) fn allow_pieces(&mut self) {
        self.delivery = Delivery::InPieces;
    }

    /// The warnings of each file that has ended since the last call.
    pub(crate) fn take_warnings(&mut self) -> Vec<LineWarning> {
        std::mem::take(&mut self.warnings)
    }

    /// Stops reading, and gives the warnings of what has been read so far.
    pub(crate) fn close(&mut self) -> Vec<LineWarning> {
        for source in self.files.drain(..).filter_map(|file| file.source) {
            self.warnings.extend(source.finish());
        }
        self.take_warnings()
    }

    /// The next path, as soon as its last row is known to be that. With [`Wait::No`], it gives
    /// none rather than wait or go on to another file.
    pub(crate) fn next(&mut self, wait: Wait) -> Result<Option<Record>, ReadError> {
        while let Some(file) = self.files.front_mut() {
            let source = match &mut file.source {
                Some(source) => source,
                None if wait == Wait::No => break,
                closed => {
                    let mut columns = self.columns.clone();
                    let lines = Lines::open(&file.path)?;
                    closed.insert(Source::open(lines, self.names.as_ref(), &mut columns)?)
                }
            };
            let request = Request {
                path_number: self.paths_read + 1,
                carried_width: self.columns.carried.len(),
                wait,
                delivery: self.delivery,
            };
            if let Some(record) = source.next(request, &mut self.feed)? {
                if !record.precedes_a_piece {
                    self.paths_read += 1;
                }
                return Ok(Some(record));
            }
            if wait == Wait::No {
                break;
            }
            if let Some(source) = self.files.pop_front().and_then(|file| file.source) {
                self.warnings.extend(source.finish());
            }
        }
        Ok(None)
    }
}

fn send_through_filter(message: &mut Message) {
    if let Some(remedy) = message.remedy.take() {
        message.remedy = Some(Remedy::InFilterBefore(Box::new(remedy)));
    }
}

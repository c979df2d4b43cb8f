//! `interp`.

use crate::cli::{Error, Job, Tolerance};
use crate::fault::Fault;
use crate::geometry::Traced;
use crate::sample::{self, Lines};
use crate::stream::{Columns, Record};

/// The settings of `interp`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Interp {
    /// How far the result and the curve may be apart.
    pub tolerance: Option<Tolerance>,
    /// Keep every row of the input.
    pub keep_nodes: bool,
    /// Write arcs, not chords.
    pub arcs: bool,
    /// Space the points by the 1963 rule.
    pub fowler: bool,
}

impl Interp {
    /// Resamples each path of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        if self.arcs && self.fowler {
            return Err(Error::usage("--arcs writes arcs and --fowler writes points; give only one of them"));
        }
        let mut input = job.input()?;
        let columns = input.columns();
        let mut output = job.stream(Columns { bulge: self.arcs, ..columns.points() });
        while let Some(record) = input.next()? {
            let result = self.sample(&record, &columns).map_err(|fault| record.explain(fault))?;
            if !result.path.has_extent() {
                return Err(record
                    .remark(0, "this whole path is within the tolerance of one point; give a smaller --tol")
                    .into());
            }
            output.write(&super::traced(&record, &columns, result)?)?;
        }
        output.finish()
    }

    fn sample(&self, record: &Record, columns: &Columns) -> Result<Traced, Fault> {
        let path = &record.path;
        let tolerance = Tolerance::resolve(self.tolerance, path.bounds())?;
        let changes = record.changes(columns);
        let keep = |node: usize| self.keep_nodes || changes(node);
        if self.fowler {
            sample::fowler(path, tolerance)
        } else if self.arcs {
            Ok(sample::arcs(path, tolerance, Lines::Merge, keep))
        } else {
            Ok(sample::chords(path, tolerance, keep))
        }
    }
}

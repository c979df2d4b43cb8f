//! `bez-c2`.

use crate::cli::report::lines;
use crate::cli::{Error, Job, overrides};
use crate::diagnostic::{LineError, LineWarning};
use crate::fit::{Space, bezier_c2};
use crate::stream::{Annotation, Columns, Record};

/// The settings of `bez-c2`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct BezC2 {
    /// The one junction to work on, where a path's first point is 1.
    pub at: Option<usize>,
    /// The rows are control points.
    pub polygon: bool,
    /// Close every path.
    pub closed: bool,
    /// The kink in degrees beyond which a junction stays a corner.
    pub corner: Option<f64>,
}

impl BezC2 {
    /// Makes each path of the job C2.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        if self.at.is_some() && self.corner.is_some() {
            return Err(Error::usage(
                "--corner is for the whole chain, and --at for one junction; give only one of them",
            ));
        }

        let mut input = job.input()?;
        input.keep_tips();
        let columns = input.columns();
        let output_columns = Columns {
            handles: true,
            z_handles: columns.z,
            ..columns.points()
        };
        job.map_paths(input, output_columns, |record, warnings| {
            self.check_columns(&record, &columns)?;
            let chain = self.read_chain(record, &columns, warnings)?;
            match self.at {
                Some(at) => smooth_junction(chain, at, warnings),
                None => self.smooth_chain(chain, &columns, warnings),
            }
        })
    }

    /// Fails if the rows are not of the kind that the options say.
    fn check_columns(&self, record: &Record, columns: &Columns) -> Result<(), LineError> {
        let is_curve = columns.handles || columns.bulge;
        if self.polygon && is_curve {
            let text = "these rows are a curve already, not a control polygon; leave out --polygon";
            return Err(record.error(0, text));
        }
        if self.at.is_some() && columns.bulge {
            let text = "--at cannot keep the arcs of this stream; leave it out, to replace them \
                        all with cubics";
            return Err(record.error(0, text));
        }
        if !self.polygon && !is_curve && record.path.span_count() > 1 {
            let text = "these points have no handles; give --polygon if they are control points, \
                        or else use cubic-fit";
            return Err(record.error(0, text));
        }
        Ok(())
    }

    /// The Bézier chain that a record stands for.
    fn read_chain(
        &self,
        mut record: Record,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<Record, LineError> {
        if self.polygon {
            // A polygon that lacks only its last point ends on its first.
            if self.closed && record.path.span_count() % 3 == 2 {
                record.close();
            }
            let chain = bezier_c2::from_polygon(&record.path)
                .map_err(|error| record.locate_error(error))?;
            warnings.extend(feeds_on_handles(&record, columns));
            record = super::traced(&record, columns, chain)?;
        }
        if self.closed {
            record.close();
        }
        Ok(record)
    }

    fn smooth_chain(
        &self,
        mut chain: Record,
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<Record, LineError> {
        warnings.extend(chain.gather_repeats(columns, Space::Full));

        let path = std::mem::take(&mut chain.path);
        let smooth =
            bezier_c2::smooth_chain(path, self.corner, |node| chain.corner_hint(columns, node))
                .map_err(|error| chain.locate_error(error))?;

        if let Some(degrees) = self.corner {
            let rows = &smooth.overridden;
            warnings.extend(overrides::corner_at(&chain, columns, rows, degrees));
        }
        if let Some(&first) = smooth.rounded_kinks.first() {
            let lines = lines(&chain, smooth.rounded_kinks);
            let text = format!(
                "the sharp kink at {lines} is rounded off; give --corner 120 to keep it, or \
                 --corner 180 if that is meant"
            );
            warnings.push(chain.warning(first, text));
        }
        super::traced(&chain, columns, smooth.curve)
    }
}

/// A warning if the feed changes on rows of a control polygon that become handles.
fn feeds_on_handles(polygon: &Record, columns: &Columns) -> Option<LineWarning> {
    let feed = columns.find(Annotation::Feed)?;
    let rows: Vec<usize> = (0..polygon.path.span_count())
        .filter(|&row| row % 3 != 0 && polygon.differs_from_row_before(row, feed))
        .collect();
    let first = *rows.first()?;
    let text = format!(
        "the feed changes at {}, off the curve, and a span has only the feed of its first point; \
         change it on a point of the curve",
        lines(polygon, rows)
    );
    Some(polygon.warning(first, text))
}

/// Smooths the junction at point `at`, where the first point is 1.
fn smooth_junction(
    mut chain: Record,
    at: usize,
    warnings: &mut Vec<LineWarning>,
) -> Result<Record, LineError> {
    let points = chain.path.nodes.len();
    if !(1..=points).contains(&at) {
        let text = format!(
            "this path has no point {at}; --at counts the {points} points on the curve, and no \
             handles"
        );
        return Err(chain.error(points - 1, text));
    }

    let node_warnings = bezier_c2::smooth_junction(&mut chain.path, at - 1)
        .map_err(|error| chain.locate_error(error))?;
    for warning in node_warnings {
        warnings.push(chain.locate_warning(warning));
    }
    Ok(chain)
}

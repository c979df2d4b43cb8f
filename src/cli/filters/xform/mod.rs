//! `xform`: moves, reverses, closes, splits and selects paths, step by step.

mod keep;
mod lay_out;
mod moves;
mod sheet;
mod split;

pub use keep::PathKind;
pub use lay_out::Origin;
pub use moves::Move;

use crate::cli::input::Input;
use crate::cli::{Error, Job};
use crate::diagnostic::{LineError, LineWarning, NodeError, quoted};
use crate::geometry::DVec3;
use crate::stream::{Annotation, Columns, FeedOrder, Record};
use crate::xform::Affine;
use keep::Conditions;
use split::split_all;

/// The settings of `xform`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Xform {
    /// In the order in which they are made.
    pub moves: Vec<Move>,
}

impl Xform {
    /// Moves each path of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let mut input = job.input()?;
        let mut columns = input.columns();
        columns.z |= self.moves.iter().any(Move::gives_z);
        if self.moves.iter().any(Move::marks_corners) {
            columns.add(Annotation::Corner);
        }
        if self.moves.iter().any(Move::needs_all_paths) {
            return self.run_on_all_paths(job, input, &columns);
        }
        let is_choosing = self.moves.iter().any(Move::tests_whole_path);
        let has_curves = columns.handles || columns.bulge;
        if !has_curves && !is_choosing && !self.moves.iter().any(Move::needs_whole_path) {
            input.allow_pieces();
        }

        let mut output = job.stream(columns.clone());
        let mut mover = Mover::new(&self.moves, &columns);
        while let Some(batch) = input.batch()? {
            // The paths before an error are written first.
            let mut moved = Vec::new();
            let mut outcome = Ok(());
            for record in batch {
                outcome = mover.make_moves(vec![record], &mut moved);
                if outcome.is_err() {
                    break;
                }
            }
            input.warn_all(mover.warnings.drain(..));
            output.write(moved)?;
            output.flush()?;
            outcome?;
        }
        mover.check_selection()
    }

    fn run_on_all_paths(
        &self,
        job: &mut Job,
        mut input: Input,
        columns: &Columns,
    ) -> Result<(), Error> {
        let mut mover = Mover::new(&self.moves, columns);
        let mut moved = Vec::new();
        let outcome = mover.make_moves(input.rest_unchecked()?, &mut moved);
        input.warn_all(mover.warnings.drain(..));
        outcome?;
        mover.check_selection()?;

        let mut written = columns.clone();
        for step in &self.moves {
            if step.flattens() {
                written.z = false;
                written.z_handles = false;
            }
            written.z |= step.gives_z();
        }
        Ok(job.stream(written).write(moved)?)
    }
}

/// The moves, on their way through a stream.
struct Mover<'a> {
    moves: &'a [Move],
    columns: &'a Columns,
    /// The selected names that no path has had so far.
    unmatched: Vec<&'a str>,
    conditions: Conditions<'a>,
    has_kept_a_path: bool,
    feed_order: FeedOrder,
    /// Those that have not been shown yet.
    warnings: Vec<LineWarning>,
}

impl<'a> Mover<'a> {
    fn new(moves: &'a [Move], columns: &'a Columns) -> Self {
        Self {
            moves,
            columns,
            unmatched: moves.iter().filter_map(Move::selected_name).collect(),
            conditions: Conditions::of(moves),
            has_kept_a_path: false,
            feed_order: FeedOrder::default(),
            warnings: Vec::new(),
        }
    }

    /// Adds to `moved` the paths that some paths become.
    fn make_moves(
        &mut self,
        mut records: Vec<Record>,
        moved: &mut Vec<Record>,
    ) -> Result<(), LineError> {
        if self.moves.iter().any(Move::marks_corners) {
            // The records have not had the column that was added for those.
            for record in &mut records {
                record.fill(self.columns.carried.len() - 1, |_| None);
            }
        }
        for step in self.moves.chunk_by(Move::shares_step_with) {
            match &step[0] {
                Move::Flatten => lay_out::flatten(&mut records, &mut self.warnings),
                Move::Origin(origin) => {
                    lay_out::move_origin(*origin, &mut records, self.columns, &mut self.warnings)?;
                }
                Move::LayOut(sheet) => {
                    sheet::lay_out(*sheet, &mut records, self.columns, &mut self.warnings)?;
                }
                Move::Where(..) => {
                    let warnings = &mut self.warnings;
                    self.conditions
                        .keep(step, &mut records, self.columns, warnings)?;
                }
                Move::Only(kind) => kind.keep(&mut records, &mut self.warnings),
                Move::Select(_) => self.select(step, &mut records),
                Move::SplitBy(column) => records = split_all(&records, self.columns, column)?,
                Move::Order => {
                    for record in &mut records {
                        self.warnings.extend(super::order::order_rows(record)?);
                    }
                }
                single => {
                    for record in &mut records {
                        self.move_in_place(single, record)
                            .map_err(|error| record.locate_error(error))?;
                    }
                }
            }
        }
        // A path of one row is a place to drill, unless it is what splitting has left.
        let splits = self
            .moves
            .iter()
            .any(|step| matches!(step, Move::SplitBy(_)));
        self.has_kept_a_path |= !records.is_empty();
        for record in &records {
            record.check_range()?;
            if splits || record.row_count() > 1 {
                record.check_extent()?;
            }
            let warning = self.feed_order.check(record, self.columns);
            self.warnings.extend(warning);
        }
        moved.extend(records);
        Ok(())
    }

    fn select(&mut self, selections: &[Move], records: &mut Vec<Record>) {
        let names: Vec<&str> = selections.iter().filter_map(Move::selected_name).collect();
        records.retain(|record| names.contains(&record.name.as_str()));
        for record in records {
            self.unmatched.retain(|name| *name != record.name);
        }
    }

    fn check_selection(&self) -> Result<(), Error> {
        self.conditions.check_all_matched()?;
        let Some(name) = self.unmatched.first() else {
            return if self.has_kept_a_path {
                Ok(())
            } else {
                Err(keep::nothing_left())
            };
        };
        Err(Error::failed(format!(
            "no path is named {}; `curve-info --summary` lists the names",
            quoted(name)
        )))
    }

    fn move_in_place(&mut self, step: &Move, record: &mut Record) -> Result<(), NodeError> {
        let affine = match *step {
            Move::Scale(factors) => Affine::scale(DVec3::from(factors)),
            Move::Translate([x, y], z) => Affine::translate(DVec3::new(x, y, z.unwrap_or(0.0))),
            Move::Rotate(degrees) => Affine::rotate(degrees),
            Move::MirrorJoin(centre) => {
                return record.join_mirror_image(self.columns, centre, &mut self.warnings);
            }
            Move::Reverse => return record.reverse(self.columns),
            Move::Flatten | Move::Origin(_) | Move::Where(..) | Move::Only(_) => return Ok(()),
            Move::Close if record.row_count() == 1 => return Ok(()),
            Move::Close => {
                record.close();
                return Ok(());
            }
            Move::SplitBy(_) | Move::Select(_) | Move::Order | Move::LayOut(_) => return Ok(()),
        };
        record.transform(self.columns, &affine, &mut self.warnings)
    }
}

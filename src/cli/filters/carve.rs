//! `carve`.

use crate::carve::{self, Ring, Roughing, Tool, Way};
use crate::cli::report::say;
use crate::cli::{Error, Job, Tolerance, overrides};
use crate::diagnostic::LineError;
use crate::geometry::{Bounds, DVec3, Node, Path};
use crate::stream::{Annotation, Columns, Number, Record, sections};

/// The tolerance is at most this fraction of the ball's radius.
const COARSEST_TOLERANCE: f64 = 0.1;
/// Rings that are curves become chords, which takes this fraction of the tolerance.
const CHORD_FRACTION: f64 = 0.25;

/// The settings of `carve`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Carve {
    /// The ball's radius.
    pub ball: Option<f64>,
    /// The advance in each turn.
    pub pitch: Option<f64>,
    /// How far the ball may cut into the surface.
    pub tolerance: Option<Tolerance>,
    /// The blank's radius.
    pub stock: Option<f64>,
    /// The most that a roughing pass takes.
    pub step_down: Option<f64>,
    /// Cut in strokes along the axis, and not in a helix.
    pub lengthwise: bool,
}

/// How far each of the two approximations may be off.
struct Tolerances {
    /// The polygons from the input's rings.
    rings: f64,
    /// The tool path from the mesh through those polygons.
    tool_path: f64,
}

impl Carve {
    /// Writes the passes that carve the solid whose rings are the paths of the job.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        let Some(ball) = self.ball else {
            return Err(Error::usage("the ball's radius is missing; give --ball R"));
        };
        let pitch = self.checked_pitch(ball)?;
        let roughing = self.roughing(ball)?;

        let mut input = job.input()?;
        input.keep_tips();
        let records = input.rest()?;
        let columns = input.columns();
        for record in &records {
            input.warn_all(overrides::not_carried(record, &columns));
        }
        let tolerances = self.tolerances(&records, &columns, ball)?;
        let stack = sections::matched_stack(&records, &columns, Tolerance::new(tolerances.rings))?;
        input.warn_all(stack.warnings);
        let sections = stack.sections;
        let rings: Vec<Ring> = sections
            .iter()
            .map(|section| Ring::new(section.z, &section.points, &section.sides))
            .collect();

        // The `node` of an error or a warning is the number of a ring.
        let tool = Tool {
            ball_radius: ball,
            way: if self.lengthwise {
                Way::Lengthwise
            } else {
                Way::Round
            },
            pitch,
            tolerance: tolerances.tool_path,
            roughing,
        };
        let carving = carve::carve(&rings, tool)
            .map_err(|error| sections[error.node].record.error(0, error.message))?;
        for report in &carving.reports {
            say(&format!("carve: {report}"));
        }
        for warning in carving.warnings {
            input.warn(&sections[warning.node].record.warning(0, warning.message));
        }

        write_passes(job, carving.passes, tool, &records[0])
    }

    fn checked_pitch(&self, ball: f64) -> Result<f64, Error> {
        match self.pitch {
            None => Err(Error::usage(
                "the advance in each turn is missing; give --pitch P",
            )),
            Some(pitch) if pitch > 2.0 * ball => Err(Error::usage(
                "--pitch is wider than the ball, and would leave a thread; give at most twice \
                 --ball",
            )),
            Some(pitch) => Ok(pitch),
        }
    }

    fn roughing(&self, ball: f64) -> Result<Option<Roughing>, Error> {
        if self.step_down.is_some() && self.stock.is_none() {
            return Err(Error::usage(
                "--step-down has no stock to take off; give --stock R too",
            ));
        }
        Ok(self.stock.map(|stock_radius| Roughing {
            stock_radius,
            step_down: self.step_down.unwrap_or(ball),
        }))
    }

    fn tolerances(
        &self,
        records: &[Record],
        columns: &Columns,
        ball: f64,
    ) -> Result<Tolerances, LineError> {
        let bounds = Bounds::around(records.iter().map(|record| record.path.bounds()));
        let whole = Tolerance::resolve(self.tolerance, bounds)
            .map_err(|error| records[0].locate_error(error))?
            .min(COARSEST_TOLERANCE * ball);

        if columns.handles || columns.bulge {
            Ok(Tolerances {
                rings: CHORD_FRACTION * whole,
                tool_path: (1.0 - CHORD_FRACTION) * whole,
            })
        } else {
            // The rings are polygons already, and use none of theirs.
            Ok(Tolerances {
                rings: whole,
                tool_path: whole,
            })
        }
    }
}

/// Writes a path for each pass. Every row carries the ball's radius, and the stock's if it has one.
fn write_passes(
    job: &mut Job,
    passes: Vec<Vec<DVec3>>,
    tool: Tool,
    source: &Record,
) -> Result<(), Error> {
    let mut carried = vec![Annotation::Ball.name().to_owned()];
    let mut cells = vec![Number(tool.ball_radius).to_string()];
    if let Some(roughing) = tool.roughing {
        carried.push(Annotation::Stock.name().to_owned());
        cells.push(Number(roughing.stock_radius).to_string());
    }
    let mut output = job.stream(Columns {
        z: true,
        carried,
        ..Columns::default()
    });

    let last = passes.len();
    for (number, centres) in (1..).zip(passes) {
        let name = if number == last {
            "finish".to_owned()
        } else {
            format!("rough-{number}")
        };
        let nodes = centres.into_iter().map(Node::plain).collect();
        output.write([Record::from_path(
            name,
            source.file().into(),
            Path { nodes },
            |_| 0,
            cells.len(),
            |_, column| cells[column].clone(),
        )])?;
    }
    Ok(())
}

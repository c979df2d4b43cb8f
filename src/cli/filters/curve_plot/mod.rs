//! `curve-plot`.

mod follow;
mod map;
mod programs;
mod wire;

use std::io::Write;
use std::path::PathBuf;

use crate::cli::towers::TowerOptions;
use crate::cli::{Colouring, Error, Job, Units, Value, View};
use crate::geometry::{DVec3, Shape};
use crate::plot::{Mark, Picture, Series};
use crate::stream::{Lines, Record};

/// The settings of `curve-plot`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct CurvePlot {
    /// Draw a curvature comb.
    pub comb: bool,
    /// Add a graph of curvature against length.
    pub curvature: bool,
    /// Where the shape is seen from.
    pub view: View,
    /// The text above the picture.
    pub title: Option<String>,
    /// What the legend calls the first files, in place of their names.
    pub labels: Vec<String>,
    /// A place to draw a ring round.
    pub mark: Option<[f64; 3]>,
    /// The width of a second view of that place.
    pub close_up: Option<f64>,
    /// Whether `view` was chosen. If not, rotary work is seen from a corner.
    pub is_view_chosen: bool,
    /// The files of the part that a program is drawn on.
    pub parts: Vec<PathBuf>,
    /// The radius of the tool with each number, or with none, of all other tools.
    pub radii: Vec<(Option<u32>, f64)>,
    /// The z above which a program cuts only air.
    pub top: Option<f64>,
    /// What the colour of a program's cuts stands for.
    pub colouring: Option<Colouring>,
    /// Those that a program is drawn in.
    pub units: Option<Units>,
    /// The machine's A axis is reversed.
    pub reverse_a: bool,
    /// The solid to draw a map of the distance from.
    pub against: Option<PathBuf>,
    /// The distance at the ends of that map's scale.
    pub range: Option<f64>,
    towers: TowerOptions,
}

impl CurvePlot {
    /// Takes one of the options that describe a foam cutter.
    pub fn wire_option(&mut self, name: &str, value: &mut Value) -> Result<(), Error> {
        self.towers.option(name, value)
    }

    /// Draws all the paths or the programs of the job in one picture.
    pub fn run(self, job: &mut Job) -> Result<(), Error> {
        if self.labels.len() > job.inputs.len() + usize::from(self.against.is_some()) {
            return Err(Error::usage(
                "there are more labels than files; give one --label for each file, in their order",
            ));
        }

        if self.close_up.is_some() && self.mark.is_none() {
            return Err(Error::usage(
                "--close-up has no place to show; give --mark X,Y too",
            ));
        }

        if self.range.is_some() && self.against.is_none() {
            return Err(Error::usage(
                "--range is the scale of a map; give --against FILE too",
            ));
        }

        let svg = self.draw(job)?;
        Ok(job.output.write_all(svg.as_bytes())?)
    }

    fn draw(&self, job: &mut Job) -> Result<String, Error> {
        if let Some(file) = &self.against {
            return self.draw_map(job, file);
        }
        let mut first = job.open_first()?;
        if !follow::is_program(&mut first)? {
            return self.draw_paths(job, first);
        }
        let opening = follow::opening(&mut first)?;
        match (self.towers).of_program(&opening, self.units.unwrap_or_default()) {
            Some(towers) => self.draw_wire(towers, &opening, first, job),
            None => self.draw_programs(job, first),
        }
    }

    fn draw_paths(&self, job: &mut Job, first: Lines) -> Result<String, Error> {
        let mut input = job.input_from(first)?;
        self.check_no_program_options()?;
        input.keep_tips();
        let records = input.rest()?;
        if (self.comb || self.curvature) && records.iter().all(has_only_lines) {
            let text =
                "straight lines between points have no curvature to show; fit the points first";
            input.warn(&records[0].warning(0, text));
        }

        let picture = Picture {
            series: self.series(&records),
            title: self.title.as_deref(),
            view: self.view,
            has_comb: self.comb,
            has_graph: self.curvature,
            mark: self.mark(),
        };
        Ok(picture.draw())
    }

    fn mark(&self) -> Option<Mark> {
        self.mark.map(|point| Mark {
            point: DVec3::from(point),
            close_up: self.close_up,
        })
    }

    /// One series for each file, under its label or else its name.
    fn series<'a>(&'a self, records: &'a [Record]) -> Vec<Series<'a>> {
        let mut series = Vec::new();
        for (index, file_records) in records.chunk_by(Record::shares_file).enumerate() {
            let name = match self.labels.get(index) {
                Some(label) => label,
                None => file_records[0].file(),
            };
            let paths = file_records.iter().map(|record| &record.path).collect();
            series.push(Series { name, paths });
        }
        series
    }
}

fn has_only_lines(record: &Record) -> bool {
    let nodes = &record.path.nodes;
    nodes.iter().all(|node| node.shape == Shape::Line)
}

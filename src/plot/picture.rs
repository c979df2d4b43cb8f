//! The page: which parts it has, and where each goes.

use super::canvas::Canvas;
use super::comb::Comb;
use super::curvature::Curvatures;
use super::mark::Mark;
use super::panel::Panel;
use super::series::{Series, all_paths};
use super::view::View;
use super::{axes, curves, footer, graph, heading};
use crate::geometry::{Bounds, Path};

/// In pixels, as are all heights on the page.
const GAP_ABOVE_GRAPH: f64 = 10.0;

pub(crate) struct Picture<'a> {
    /// There is at least one.
    pub(crate) series: Vec<Series<'a>>,
    pub(crate) title: Option<&'a str>,
    pub(crate) view: View,
    pub(crate) has_comb: bool,
    pub(crate) has_graph: bool,
    pub(crate) mark: Option<Mark>,
}

impl Picture<'_> {
    /// The text of the SVG file.
    pub(crate) fn draw(&self) -> String {
        let bounds = Bounds::around(all_paths(&self.series).map(Path::bounds));
        let curvatures = if self.has_comb || self.has_graph {
            Curvatures::sample(&self.series, bounds.diagonal())
        } else {
            Curvatures::default()
        };

        // Each part is drawn from `top` down, and returns where the next may start.
        let mut canvas = Canvas::default();
        let mut footnotes = Vec::new();
        let mut top = heading::draw(&mut canvas, self.title, &self.series);
        top = self.draw_shape(&mut canvas, bounds, &curvatures, top, &mut footnotes);
        if let Some(mark) = &self.mark {
            top = mark.draw_close_up(&mut canvas, &self.series, self.view, top);
        }
        if self.has_graph {
            top = graph::draw(
                &mut canvas,
                &curvatures,
                top + GAP_ABOVE_GRAPH,
                &mut footnotes,
            );
        }
        footer::finish(canvas, &footnotes, top)
    }

    /// Draws the panel that shows the paths: first its axes, then the comb, and the curves on top.
    fn draw_shape(
        &self,
        canvas: &mut Canvas,
        path_bounds: Bounds,
        curvatures: &Curvatures,
        top: f64,
        footnotes: &mut Vec<String>,
    ) -> f64 {
        let comb = if self.has_comb {
            Comb::new(curvatures, path_bounds.diagonal())
        } else {
            None
        };
        let mut bounds = match &comb {
            Some(comb) => comb.bounds_with(path_bounds),
            None => path_bounds,
        };
        if let Some(mark) = &self.mark {
            bounds = Bounds::around([bounds, Bounds::at(mark.point)]);
        }
        let panel = Panel::true_to_shape(bounds, self.view, top);

        axes::draw_for_view(canvas, &panel, self.view);
        if let Some(comb) = &comb {
            comb.draw(canvas, &panel, footnotes);
        }
        curves::draw(canvas, &panel, &self.series, footnotes);
        if let Some(mark) = &self.mark {
            mark.draw_ring(canvas, &panel);
        }
        panel.bottom
    }
}

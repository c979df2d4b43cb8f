//! Which paths lie inside which, in plan.

use std::f64::consts::TAU;

use super::{Bounds, BoxIndex, Curve, DVec2, Path, Span, angle};

/// How many times a closed path goes counter-clockwise round a point that is not on it.
pub(crate) fn winding(path: &Path, point: DVec2) -> i64 {
    /// The angle that a span subtends. It is that of its chord once the point is outside the span's box.
    fn subtended(span: &Span, point: DVec2, halvings: u32) -> f64 {
        let chord = span.chord();
        let in_box =
            |Bounds { min, max }: Bounds| point.cmpge(min.truncate()).all() && point.cmple(max.truncate()).all();
        if matches!(span, Span::Line(_)) || halvings == 0 || !in_box(span.bounds()) {
            return angle::turn(chord.start.truncate() - point, chord.end.truncate() - point);
        }
        subtended(&span.part(0.0, 0.5), point, halvings - 1) + subtended(&span.part(0.5, 1.0), point, halvings - 1)
    }
    (path.spans().map(|span| subtended(&span, point, 40)).sum::<f64>() / TAU).round() as i64
}

/// For each path, the other closed paths that go round it. Paths that cross get an answer, but not a meaningful one.
pub(crate) fn containers(paths: &[&Path]) -> Vec<Vec<usize>> {
    let bounds: Vec<Bounds> = paths.iter().map(|path| path.bounds()).collect();
    let index = BoxIndex::new(bounds.iter().copied());
    let around = |inner: usize| {
        // An odd place, since the nodes and middles of a drawing are the places most likely to touch another path.
        let point = paths[inner].point(0.381_966 * paths[inner].span_count() as f64);
        let mut found = index.overlapping(Bounds::at(point));
        found.retain(|&outer| {
            bounds[outer].diagonal() > bounds[inner].diagonal()
                && paths[outer].is_closed()
                && winding(paths[outer], point.truncate()) != 0
        });
        found
    };
    (0..paths.len()).map(around).collect()
}

/// The paths of each z together, in the order of their first members. A path whose z varies stands alone.
pub(crate) fn layers(paths: &[&Path]) -> Vec<Vec<usize>> {
    let mut layers = Vec::new();
    let mut level = Vec::new();
    for (number, path) in paths.iter().enumerate() {
        match path.level() {
            Some(z) => level.push((z, number)),
            None => layers.push(vec![number]),
        }
    }
    level.sort_by(|a, b| a.0.total_cmp(&b.0));
    let rounding = 1e-12 * Bounds::around(paths.iter().map(|path| Bounds::at(path.nodes[0].point))).magnitude();
    layers.extend(level.chunk_by(|a, b| b.0 - a.0 <= rounding).map(|layer| layer.iter().map(|item| item.1).collect()));
    layers.iter_mut().for_each(|layer| layer.sort_unstable());
    layers.sort_by_key(|layer| layer[0]);
    layers
}

//! `curve-export --to step --surface`.

use crate::cli::Tolerance;
use crate::cli::filters::lofting::Lofting;
use crate::cli::input::Input;
use crate::diagnostic::{LineError, Message, Remedy};
use crate::formats::{Unit, step};
use crate::geometry::{Bounds, Path, Topology};
use crate::loft::{Corners, RingStack, Spacing, net};
use crate::stream::Record;

/// At about 80 bytes each, more would make a file that few CAD programs can open.
const MOST_CONTROL_POINTS: usize = 1_000_000;
/// An open section may be meant as closed if its gap is below this share of its diagonal.
const NEARLY_CLOSED: f64 = 0.1;

/// The text of a STEP file that holds the surface which `loft` makes of the sections.
pub(super) fn write(
    mut records: Vec<Record>,
    unit: Unit,
    tolerance: Option<Tolerance>,
    input: &Input,
) -> Result<String, LineError> {
    let topology = Topology::closed_if(records.iter().any(|record| record.path.is_closed()));
    if topology == Topology::Open
        && let Some(record) = records.iter().find(|record| is_nearly_closed(&record.path))
    {
        let text = "this section is open by only a little, and open ones make no solid; close \
                    them with `xform --close` if a solid is meant";
        input.warn(&record.warning(0, text));
    }
    let lofting = Lofting {
        topology,
        closed: false,
        corner: None,
        has_corner_option: false,
    };
    let columns = lofting.fit(&mut records, input)?;
    let matched = lofting.matched(&records, &columns, Corners::Join, input)?;
    let file_error = |message| LineError::new(records[0].place(0).whole_file(), message);

    // What `loft` would refuse, such as a ring that crosses itself, is no surface for CAD either.
    let surface = matched.surface(None, None, input)?;
    let mut loops = Vec::new();
    RingStack::new(&surface, Spacing::WithinGaps)
        .and_then(|stack| stack.ring_paths(&surface, &mut loops))
        .map_err(file_error)?;
    if !loops.is_empty() {
        let text = "the surface passes through itself at a thin edge, and `loft` says where; mend \
                    the sections there, or add more";
        return Err(file_error(text.into()));
    }

    let bounds = Bounds::around(records.iter().map(|record| record.path.bounds()));
    let tolerance =
        Tolerance::resolve(tolerance, bounds).map_err(|error| file_error(error.message))?;
    let Some(bands) = net::patches(&matched.matching, tolerance, MOST_CONTROL_POINTS) else {
        let cause = "the surface would take over a million control points to keep the tolerance";
        return Err(file_error(Message::new(cause, Remedy::RaiseTolerance)));
    };
    Ok(step::write_surface(&bands, topology, unit))
}

fn is_nearly_closed(path: &Path) -> bool {
    let gap = path.nodes[0]
        .point
        .distance(path.nodes[path.span_count()].point);
    gap < NEARLY_CLOSED * path.bounds().diagonal()
}

//! `xform --split-by`.

use crate::diagnostic::{LineError, quoted};
use crate::stream::{Columns, Number, Record};

/// The runs of rows that have one value in a column, each named by that value.
pub(super) fn split_all(
    records: &[Record],
    columns: &Columns,
    column: &str,
) -> Result<Vec<Record>, LineError> {
    let mut parts = Vec::new();
    for record in records {
        let values = column_values(record, columns, column, "to split by")?;
        let mut start = 0;
        for run in values.chunk_by(|a, b| a == b) {
            let end = start + run.len();
            parts.push(record.slice(start..end, run[0].clone()));
            start = end;
        }
    }
    Ok(parts)
}

/// The text of each row in a column, which may be a coordinate or the path's name.
pub(super) fn column_values(
    record: &Record,
    columns: &Columns,
    name: &str,
    purpose: &str,
) -> Result<Vec<String>, LineError> {
    let axes: &[&str] = if columns.z {
        &["x", "y", "z"]
    } else {
        &["x", "y"]
    };
    let nodes = &record.path.nodes;
    if let Some(axis) = axes.iter().position(|axis| axis.eq_ignore_ascii_case(name)) {
        return Ok(nodes
            .iter()
            .map(|node| Number(node.point[axis]).to_string())
            .collect());
    }
    if let Some(column) = columns.named(name) {
        return Ok((0..nodes.len())
            .map(|node| record.cell(node, column).to_owned())
            .collect());
    }
    if name.eq_ignore_ascii_case("path") {
        return Ok(vec![record.name.clone(); nodes.len()]);
    }

    let mut known = axes.to_vec();
    known.extend(columns.carried.iter().map(String::as_str));
    let text = format!(
        "there is no column {} {purpose}; give one of {}",
        quoted(name),
        known.join(", ")
    );
    Err(record.error(0, text))
}

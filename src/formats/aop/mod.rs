//! AAOP files, in which prosthetics labs keep a limb as a table of radii about the z axis.
//!
//! There is no public specification. A file is text, with one value a line:
//!
//! 1. `AAOP1`, any comments, and `END COMMENTS`.
//! 2. `CYLINDRICAL`, and the side: `LEFT`, `RIGHT` or `NONE`.
//! 3. A count of landmarks. Each is a name, a count of points, and three numbers for each point.
//! 4. A count of spokes and their step in degrees. If the step is 0, their angles follow.
//! 5. A count of slices and their step in z. If the step is 0, their heights follow.
//! 6. The radius on each spoke of the first slice, then of the second, and so on.

mod heading;
mod ragged;
mod read;
mod slice;
mod spoke;
mod values;
mod write;

pub(crate) use read::read;
pub(crate) use write::{MOST_SPOKES, Table};

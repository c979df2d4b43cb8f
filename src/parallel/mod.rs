//! Work on all the cores, with results that do not depend on how many there are.
//!
//! The work is cut up by its size alone, and the results come back in order.

mod loops;
mod pipeline;
mod promise;
mod threads;

pub(crate) use loops::{
    CHUNK, collect, cut, filter_map, gather, map, sum, update, update_and_sum, update_chunks, write,
};
pub(crate) use pipeline::{HELD_ROWS, Weighed, pipeline};
pub(crate) use promise::{Promise, spawn};
pub(crate) use threads::is_shared;

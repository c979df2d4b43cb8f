//! Loops over items or indices that are all at hand.

use std::ops::Range;

use rayon::prelude::*;

use super::threads::{alone, is_shared};

/// The items in one share of light work: enough to dwarf the cost of handing it over, and few
/// enough to stay in cache.
pub(crate) const CHUNK: usize = 4096;

/// What `work` gives for each item. It is for items that each take a while.
pub(crate) fn map<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let mut items = items.into_iter().peekable();
    let mut done = Vec::new();
    while let Some(item) = items.next() {
        if items.peek().is_some() && is_shared() {
            let rest: Vec<T> = [item].into_iter().chain(items).collect();
            done.par_extend(rest.into_par_iter().map(&work));
            break;
        }
        done.push(alone(|| work(item)));
    }
    done
}

/// The ranges that `range` is cut into, each of `size` at most.
pub(crate) fn cut(range: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    let end = range.end;
    range
        .step_by(size)
        .map(move |start| start..end.min(start + size))
}

/// What `work` gives for each index up to `count`. Touching fresh memory is often most of the
/// cost, and is shared too.
pub(crate) fn collect<U: Send>(count: usize, work: impl Fn(usize) -> U + Sync) -> Vec<U> {
    if count <= 4 * CHUNK || !is_shared() {
        return (0..count).map(work).collect();
    }
    (0..count)
        .into_par_iter()
        .with_min_len(CHUNK)
        .map(&work)
        .collect()
}

/// What `work` gives for each index up to `count`, where it gives anything.
pub(crate) fn filter_map<U: Send>(
    count: usize,
    work: impl Fn(usize) -> Option<U> + Sync,
) -> Vec<U> {
    gather(count, |index, found| found.extend(work(index)))
}

/// All that `work` adds to a list for each index up to `count`.
pub(crate) fn gather<U: Send>(count: usize, work: impl Fn(usize, &mut Vec<U>) + Sync) -> Vec<U> {
    if count <= CHUNK {
        return filled(0..count, &work);
    }
    let lists = map(cut(0..count, CHUNK), |chunk| filled(chunk, &work));
    lists.into_iter().flatten().collect()
}

/// Adds to `text` all that `work` writes for each index up to `count`.
pub(crate) fn write(text: &mut String, count: usize, work: impl Fn(usize, &mut String) + Sync) {
    if count <= CHUNK {
        for index in 0..count {
            work(index, text);
        }
        return;
    }
    // Batches keep a second copy of the whole text out of memory.
    for batch in cut(0..count, 32 * CHUNK) {
        text.extend(map(cut(batch, CHUNK), |chunk| filled(chunk, &work)));
    }
}

/// A new list or text, with what `work` adds for each index.
fn filled<C: Default>(indices: Range<usize>, work: &impl Fn(usize, &mut C)) -> C {
    let mut collection = C::default();
    for index in indices {
        work(index, &mut collection);
    }
    collection
}

/// The sum of `work` over the indices up to `count`.
pub(crate) fn sum(count: usize, work: impl Fn(usize) -> f64 + Sync) -> f64 {
    update_and_sum(&mut vec![(); count], |index, ()| work(index))
}

/// Calls `work` on each item and its index.
pub(crate) fn update<T: Send>(items: &mut [T], work: impl Fn(usize, &mut T) + Sync) {
    update_chunks(items, |first, chunk| {
        for (index, item) in (first..).zip(chunk) {
            work(index, item);
        }
    });
}

/// Calls `work` on each chunk of the items, with the index of its first. The chunks are the same on
/// any number of cores.
pub(crate) fn update_chunks<T: Send>(items: &mut [T], work: impl Fn(usize, &mut [T]) + Sync) {
    sum_over_chunks(items, |first, chunk| {
        work(first, chunk);
        0.0
    });
}

/// The same as [`update`], with the sum of what `work` gives.
pub(crate) fn update_and_sum<T: Send>(
    items: &mut [T],
    work: impl Fn(usize, &mut T) -> f64 + Sync,
) -> f64 {
    sum_over_chunks(items, |first, chunk| {
        let numbered = (first..).zip(chunk);
        numbered.map(|(index, item)| work(index, item)).sum()
    })
}

/// `work` is given each chunk, and the index of its first item.
fn sum_over_chunks<T: Send>(items: &mut [T], work: impl Fn(usize, &mut [T]) -> f64 + Sync) -> f64 {
    if items.len() <= CHUNK {
        return work(0, items);
    }
    let chunks = items.chunks_mut(CHUNK).enumerate();
    let sums = map(chunks, |(number, chunk)| work(number * CHUNK, chunk));
    sums.into_iter().sum()
}

//! Work on a stream of items, while one thread reads and writes.
//!
//! Waking a core can take longer than an item's work, most of all in a virtual machine. So the
//! queue is kept some milliseconds deep. It is bounded by rows, so that memory is too.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::promise::Promise;
use super::threads::{alone, is_shared};

/// The items that are queued, and the results that wait to be taken, are each kept to about this
/// many rows.
pub(crate) const HELD_ROWS: usize = 1 << 16;
/// The items in the queue, whatever their size.
const FEWEST_QUEUED: usize = 2;
const MOST_QUEUED: usize = 256;

/// An item or a result, with its size in rows.
pub(crate) struct Weighed<T> {
    pub(crate) value: T,
    pub(crate) rows: usize,
}

impl<T> Weighed<T> {
    pub(crate) fn new(value: T, rows: usize) -> Self {
        Self { value, rows }
    }
}

/// Does `work` on each item, and hands the results in their order to `take`.
///
/// Items are drawn and results are taken on this thread. At the first error, work that has not
/// begun is dropped.
pub(crate) fn pipeline<T: Send, U: Send, E>(
    items: impl Iterator<Item = Weighed<T>>,
    work: impl Fn(T) -> Weighed<U> + Sync,
    mut take: impl FnMut(U) -> Result<(), E>,
) -> Result<(), E> {
    let mut items = items.fuse();
    while let Some(item) = items.next() {
        // One item alone is not worth handing over.
        if is_shared()
            && let Some(next) = items.next()
        {
            return share([item, next].into_iter().chain(items), work, take);
        }
        take(alone(|| work(item.value)).value)?;
    }
    Ok(())
}

fn share<T: Send, U: Send, E>(
    mut items: impl Iterator<Item = Weighed<T>>,
    work: impl Fn(T) -> Weighed<U> + Sync,
    mut take: impl FnMut(U) -> Result<(), E>,
) -> Result<(), E> {
    let workers = &Workers {
        work,
        has_failed: AtomicBool::new(false),
        waiting_rows: AtomicUsize::new(0),
    };
    rayon::in_place_scope_fifo(|scope| {
        let mut queue = Queue::new();
        loop {
            while queue.has_room()
                && let Some(item) = items.next()
            {
                let urgency = queue.urgency_of_next();
                let (task, promise) = Promise::new(move || workers.attempt(item.value, urgency));
                scope.spawn_fifo(|_| task());
                queue.push(Weighed::new(promise, item.rows));
            }

            let Some(promise) = queue.pop() else {
                return Ok(());
            };
            let result = workers.complete(promise.wait());
            queue.fit_length_to(result.rows);
            if let Err(error) = take(result.value) {
                workers.has_failed.store(true, Relaxed);
                return Err(error);
            }
        }
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Urgency {
    /// The item is at the head of the queue.
    Needed,
    /// It is further back, and can be left for later if too many results are waiting.
    Ahead,
}

enum Attempt<T, U> {
    Done(Weighed<U>),
    /// The item is handed back, to be worked on when its turn comes.
    Declined(T),
}

/// What the threads that do the work share.
struct Workers<F> {
    work: F,
    has_failed: AtomicBool,
    /// The rows of the results that have not been taken.
    waiting_rows: AtomicUsize,
}

impl<F> Workers<F> {
    /// The queue is as long as the last result allows. If larger results follow, the items behind
    /// them are declined.
    fn attempt<T, U>(&self, item: T, urgency: Urgency) -> Attempt<T, U>
    where
        F: Fn(T) -> Weighed<U>,
    {
        let is_backed_up = self.waiting_rows.load(Relaxed) > 2 * HELD_ROWS;
        if self.has_failed.load(Relaxed) || (urgency == Urgency::Ahead && is_backed_up) {
            return Attempt::Declined(item);
        }
        let result = (self.work)(item);
        self.waiting_rows.fetch_add(result.rows, Relaxed);
        Attempt::Done(result)
    }

    /// The result for an item whose turn has come.
    fn complete<T, U>(&self, attempt: Attempt<T, U>) -> Weighed<U>
    where
        F: Fn(T) -> Weighed<U>,
    {
        match attempt {
            Attempt::Done(result) => {
                self.waiting_rows.fetch_sub(result.rows, Relaxed);
                result
            }
            Attempt::Declined(item) => (self.work)(item),
        }
    }
}

/// The items that have been handed out, in their order.
struct Queue<P> {
    entries: VecDeque<Weighed<P>>,
    rows: usize,
    wanted_length: usize,
}

impl<P> Queue<P> {
    fn new() -> Self {
        Self {
            entries: VecDeque::new(),
            rows: 0,
            wanted_length: FEWEST_QUEUED,
        }
    }

    fn has_room(&self) -> bool {
        let most = if self.rows < HELD_ROWS {
            self.wanted_length
        } else {
            FEWEST_QUEUED
        };
        self.entries.len() < most
    }

    fn urgency_of_next(&self) -> Urgency {
        if self.entries.len() < FEWEST_QUEUED {
            Urgency::Needed
        } else {
            Urgency::Ahead
        }
    }

    fn push(&mut self, entry: Weighed<P>) {
        self.rows += entry.rows;
        self.entries.push_back(entry);
    }

    fn pop(&mut self) -> Option<P> {
        let entry = self.entries.pop_front()?;
        self.rows -= entry.rows;
        Some(entry.value)
    }

    /// Makes room for as many results of this size as may be held, but grows by doubling.
    fn fit_length_to(&mut self, result_rows: usize) {
        let most = MOST_QUEUED.min(2 * self.wanted_length);
        self.wanted_length = (HELD_ROWS / result_rows.max(1)).clamp(FEWEST_QUEUED, most);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parallel::threads;

    #[test]
    fn results_come_in_order_and_stop_at_the_first_error() {
        threads::make_due();
        let mut taken = Vec::new();
        let outcome = pipeline(
            (0..2000).map(|number| Weighed::new(number, 1)),
            |number: usize| Weighed::new(number, 1),
            |number| {
                taken.push(number);
                if number < 1500 { Ok(()) } else { Err(number) }
            },
        );
        assert_eq!(outcome, Err(1500));
        assert!(taken.into_iter().eq(0..=1500));
    }

    #[test]
    fn a_long_queue_of_small_items_holds_few_large_ones() {
        let mut queue = Queue::new();
        for _ in 0..10 {
            queue.fit_length_to(1);
        }
        assert_eq!(queue.wanted_length, MOST_QUEUED);

        queue.push(Weighed::new((), HELD_ROWS));
        queue.push(Weighed::new((), HELD_ROWS));
        assert!(!queue.has_room());
    }

    #[test]
    fn work_ahead_is_declined_while_large_results_wait() {
        let workers = Workers {
            work: |()| Weighed::new((), 3 * HELD_ROWS),
            has_failed: AtomicBool::new(false),
            waiting_rows: AtomicUsize::new(0),
        };
        let first = workers.attempt((), Urgency::Needed);
        assert!(matches!(
            workers.attempt((), Urgency::Ahead),
            Attempt::Declined(())
        ));

        workers.complete(first);
        assert!(matches!(
            workers.attempt((), Urgency::Ahead),
            Attempt::Done(_)
        ));
    }
}

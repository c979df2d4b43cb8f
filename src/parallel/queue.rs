//! Work that is handed out ahead of need, while one thread reads and writes.
//!
//! Waking a core can take longer than a piece of work, most of all in a virtual machine. So the queue is kept some
//! milliseconds deep, and a thread that needs a result works on the queue until it is there.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::{alone, is_shared};

/// The results that are held at once are kept to about this many rows, by working on fewer at a time.
pub(crate) const HELD_ROWS: usize = 1 << 15;
const MOST_AT_ONCE: usize = 256;
/// How often a thread with nothing to do looks whether the work that it waits for has parts to share.
const NAP: Duration = Duration::from_millis(1);

/// The result of work that may still be under way.
pub(crate) struct Promise<U>(Receiver<thread::Result<U>>);

impl<U> Promise<U> {
    /// The task that keeps the promise, and the promise.
    fn new(work: impl FnOnce() -> U) -> (impl FnOnce(), Self) {
        let (sender, receiver) = mpsc::sync_channel(1);
        (move || _ = sender.send(panic::catch_unwind(AssertUnwindSafe(work))), Self(receiver))
    }

    /// The result, if it comes within `patience`. A panic in the work goes on from here.
    fn poll(&self, patience: Duration) -> Option<U> {
        let outcome = match self.0.try_recv() {
            Ok(outcome) => outcome,
            Err(_) if patience.is_zero() => return None,
            Err(_) => match self.0.recv_timeout(patience) {
                Err(RecvTimeoutError::Timeout) => return None,
                outcome => outcome.unwrap_or_else(|lost| Err(Box::new(lost))),
            },
        };
        Some(outcome.unwrap_or_else(|panic| panic::resume_unwind(panic)))
    }

    pub(crate) fn wait(self) -> U {
        let mut patience = Duration::ZERO;
        loop {
            if let Some(result) = self.poll(patience) {
                return result;
            }
            patience = if rayon::yield_now() == Some(rayon::Yield::Executed) { Duration::ZERO } else { NAP };
        }
    }
}

/// Queues some work, or does it at once if there is no other thread.
pub(crate) fn spawn<U: Send + 'static>(work: impl FnOnce() -> U + Send + 'static) -> Promise<U> {
    let (task, promise) = Promise::new(work);
    if is_shared() {
        rayon::spawn_fifo(task)
    } else {
        alone(task)
    }
    promise
}

/// Does `work` on each item, and hands the results in their order to `take`, which tells how many rows each had.
///
/// Items are drawn and results are taken on this thread. At the first failure, work that has not begun is dropped.
pub(crate) fn relay<T: Send, U: Send, E>(
    items: impl Iterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
    mut take: impl FnMut(U) -> Result<usize, E>,
) -> Result<(), E> {
    let mut items = items.fuse();
    // One item alone is not worth handing over.
    let two = loop {
        let Some(item) = items.next() else { return Ok(()) };
        match is_shared().then(|| items.next()).flatten() {
            Some(next) => break [item, next],
            None => take(alone(|| work(item)))?,
        };
    };
    let mut items = two.into_iter().chain(items);
    let is_over = AtomicBool::new(false);
    let work = |item: T| (!is_over.load(Relaxed)).then(|| work(item));
    rayon::in_place_scope_fifo(|scope| {
        let (mut queue, mut at_once) = (VecDeque::<Promise<Option<U>>>::new(), 2);
        loop {
            while let Some(item) = (queue.len() < at_once).then(|| items.next()).flatten() {
                let (task, promise) = Promise::new(|| work(item));
                scope.spawn_fifo(|_| task());
                queue.push_back(promise);
            }
            let Some(result) = queue.pop_front().and_then(Promise::wait) else { return Ok(()) };
            let rows = take(result).inspect_err(|_| is_over.store(true, Relaxed))?;
            at_once = (HELD_ROWS / rows.max(1)).clamp(2, MOST_AT_ONCE.min(2 * at_once));
        }
    })
}

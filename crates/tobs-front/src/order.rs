//! Parallel work whose results are taken in order, as they come.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// Threads take questions in bundles: small, so that all finish together, but not so small that they queue for a lock.
const BUNDLES_PER_THREAD: usize = 256;
const LARGEST_BUNDLE: usize = 256;

/// The indices of `count` questions, in bundles that suit rayon's threads.
pub fn bundles(count: usize) -> Vec<Range<usize>> {
    let size = (count / (BUNDLES_PER_THREAD * rayon::current_num_threads())).clamp(1, LARGEST_BUNDLE);
    (0..count).step_by(size).map(|first| first..count.min(first + size)).collect()
}

/// Works on `items` on all of rayon's threads, and gives the results to `take` in the order of the items.
///
/// Items are begun in order and no thread waits for a slow one, so the results that can be taken are nearly all that
/// are made. The first error of `take` ends the work.
pub fn for_each_in_order<I: Sync, T: Send, E: Send>(
    items: &[I],
    work: impl Fn(&I) -> T + Sync,
    take: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    let next = AtomicUsize::new(0);
    let queue = Mutex::new(Queue { take, taken: 0, early: BTreeMap::new() });
    // One job a thread, and not one an item: a thread that waits for parallel work within a query would otherwise steal
    // another query, and might then need a lock that it already holds.
    let endings = rayon::broadcast(|_| {
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(index) else { return Ok(()) };
            let result = work(item);
            let added = queue.lock().unwrap_or_else(PoisonError::into_inner).add(index, result);
            added.inspect_err(|_| next.store(items.len(), Relaxed))?;
        }
    });
    endings.into_iter().collect()
}

struct Queue<T, F> {
    take: F,
    /// How many results were taken without an error.
    taken: usize,
    /// The results that wait for one before them.
    early: BTreeMap<usize, T>,
}

impl<T, E, F: FnMut(T) -> Result<(), E>> Queue<T, F> {
    fn add(&mut self, index: usize, result: T) -> Result<(), E> {
        self.early.insert(index, result);
        while let Some(result) = self.early.remove(&self.taken) {
            (self.take)(result)?;
            self.taken += 1;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn results_come_in_order_and_end_at_the_first_error() {
        let (items, mut taken, overtaken) = (Vec::from_iter(0..100), Vec::new(), Barrier::new(2));
        let work = |&item: &i32| {
            if item == 0 || item == 50 {
                overtaken.wait();
            }
            item
        };
        let take = |item| {
            taken.push(item);
            if item < 70 { Ok(()) } else { Err(item) }
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        assert_eq!(pool.install(|| for_each_in_order(&items, work, take)), Err(70));
        assert_eq!(taken, items[..=70]);
    }
}

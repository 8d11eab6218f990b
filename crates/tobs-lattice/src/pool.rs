//! Tables that are kept from one search to the next, for any thread.

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) struct Pool<T>(Mutex<Vec<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Pool<T> {
        Pool(Mutex::default())
    }
}

impl<T> Pool<T> {
    /// Lends `work` one that is idle, or else a `new` one.
    pub(crate) fn lend<R>(&self, new: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let kept = self.idle().pop();
        let mut lent = kept.unwrap_or_else(new);
        let result = work(&mut lent);
        self.idle().push(lent);
        result
    }

    fn idle(&self) -> MutexGuard<'_, Vec<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

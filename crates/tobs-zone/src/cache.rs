//! Keeps the cells from one search to the next, and within a size.
//!
//! No answer depends on which cells have been made, so they can be dropped at any time, or handed to another scene.

use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tobs_geom::{Budget, Rect, Stopped};

use crate::cells::Cells;
use crate::floor::Floor;
use crate::unfold::Source;

/// The transient cells that are always allowed, and how many times as many as the largest search has made.
const SPARE_CELLS: usize = 1 << 12;
const SEARCHES_KEPT: usize = 8;

pub(crate) struct Cache {
    cells: Mutex<Arc<Cells>>,
    /// The most transient cells that one search has added since the cells were last dropped.
    largest_search: AtomicUsize,
}

impl Cache {
    pub(crate) fn new(floor: Floor, source: Source) -> Cache {
        Cache { cells: Mutex::new(Arc::new(Cells::new(floor, source))), largest_search: 0.into() }
    }

    /// Lets `search` use the cells. They are dropped afterwards if they have outgrown their limit, or the budget's.
    pub(crate) fn with<T>(&self, search: impl FnOnce(&Cells) -> Result<T, Stopped>) -> Result<T, Stopped> {
        let cells = Arc::clone(&self.lock());
        let before = cells.transient();
        let result = search(&cells);
        self.largest_search.fetch_max(cells.transient() - before, Relaxed);
        if self.is_too_large(&cells) || matches!(result, Err(Stopped::Memory)) {
            self.take();
            self.largest_search.store(0, Relaxed);
        }
        result
    }

    /// The cache for a scene that differs only within `places`. It takes the cells of this one, unless they are in use.
    pub(crate) fn changed(
        &self,
        floor: Floor,
        source: Source,
        places: &[Rect],
        budget: &Budget,
    ) -> Result<Cache, Stopped> {
        let Some(mut cells) = Arc::into_inner(self.take()).filter(|cells| !self.is_too_large(cells)) else {
            return Ok(Cache::new(floor, source));
        };
        cells.change(floor, source, places, budget)?;
        Ok(Cache { cells: Mutex::new(Arc::new(cells)), largest_search: self.largest_search.load(Relaxed).into() })
    }

    fn is_too_large(&self, cells: &Cells) -> bool {
        let lasting = cells.count().saturating_sub(cells.transient());
        cells.transient() > SPARE_CELLS + lasting + SEARCHES_KEPT * self.largest_search.load(Relaxed)
    }

    /// Leaves an empty set of cells in place of the one that it returns.
    fn take(&self) -> Arc<Cells> {
        let mut cells = self.lock();
        let empty = Arc::new(Cells::new(cells.floor.clone(), cells.source.clone()));
        mem::replace(&mut cells, empty)
    }

    fn lock(&self) -> MutexGuard<'_, Arc<Cells>> {
        self.cells.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

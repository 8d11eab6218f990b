//! The public face of the zone search.

use std::iter;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tobs_geom::{Budget, Path, Point, Query, Scene, Stopped, Tick};

use crate::cells::Cells;
use crate::goal::Goal;
use crate::label::{Label, LabelId};
use crate::search::{End, Search};
use crate::trace::trace;

/// One scene, ready for any number of questions from any number of threads.
///
/// All searches share the cells, so later ones are faster. No answer depends on what was asked before.
pub struct ZoneSearch {
    cells: Cells,
    idle: Mutex<Vec<Search>>,
}

/// The answer to one query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// A fastest path; `None` if there is no path, or if the start is inside an obstacle or outside the bounds.
    pub path: Option<Path>,
    /// What it cost.
    pub stats: Stats,
}

/// Every way to get anywhere from one start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flood {
    /// The earliest arrival at a point is the least time of the labels that hold it.
    pub labels: Vec<Label>,
    /// What it cost.
    pub stats: Stats,
}

/// The work of one search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Labels made.
    pub labels: usize,
    /// Labels whose zone was handed on to the neighbouring cells.
    pub expansions: usize,
    /// Cells made so far, by this search and all others.
    pub cells: usize,
    /// The memory of the labels and of all cells.
    pub bytes: usize,
}

impl ZoneSearch {
    /// Prepares `scene` in O(n). Space-time is cut into cells later, where searches go.
    pub fn new(scene: &Scene, budget: &Budget) -> Result<ZoneSearch, Stopped> {
        Ok(ZoneSearch { cells: Cells::new(scene, budget)?, idle: Mutex::default() })
    }

    /// Does as much work ahead as `queries` questions will repay.
    pub fn prepare_for(&mut self, queries: usize, budget: &Budget) -> Result<(), Stopped> {
        budget.check(queries.min(0))
    }

    /// The fastest path for `query`.
    ///
    /// The work follows the number of obstacles that could matter. It is quadratic on hostile scenes.
    pub fn fastest(&self, query: &Query, budget: &Budget) -> Result<Outcome, Stopped> {
        self.fastest_within(query, MAX_LABELS, budget)?.ok_or(Stopped::Memory)
    }

    /// As [`ZoneSearch::fastest`], but gives up with `None` after `max_labels` labels.
    pub fn fastest_within(
        &self,
        query: &Query,
        max_labels: usize,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stopped> {
        let goal = Goal::new(&self.cells, query, budget)?;
        let mut search = self.idle().pop().unwrap_or_default();
        let end =
            search.run(&self.cells, query.start, query.depart, Some(&goal), max_labels.min(MAX_LABELS), budget)?;
        let path = match end {
            End::GaveUp => return Ok(None),
            End::Exhausted => None,
            End::Reached(last) => {
                let label = |id| search.label(&self.cells, id);
                let chain: Vec<Label> = iter::successors(Some(label(last)), |next| next.parent.map(label)).collect();
                Some(trace(&chain, query.goal).expect("the labels of a search lead back to its start"))
            }
        };
        let stats = search.stats(&self.cells);
        self.idle().push(search);
        Ok(Some(Outcome { path, stats }))
    }

    /// All labels of a search from `start` that has no goal. In an unlimited plane they cover the whole legal range.
    pub fn flood(&self, start: Point, depart: Tick, budget: &Budget) -> Result<Flood, Stopped> {
        let mut search = Search::default();
        if let End::GaveUp = search.run(&self.cells, start, depart, None, MAX_LABELS, budget)? {
            return Err(Stopped::Memory);
        }
        let stats = search.stats(&self.cells);
        budget.check(stats.bytes + stats.labels * size_of::<Label>())?;
        let labels = (0..stats.labels as u32).map(|index| search.label(&self.cells, LabelId(index))).collect();
        Ok(Flood { labels, stats })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Search>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Labels are numbered in 32 bits, with room for those of one more expansion.
const MAX_LABELS: usize = 1 << 31;

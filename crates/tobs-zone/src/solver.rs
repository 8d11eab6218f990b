//! The public face of the zone search.

use std::sync::{Mutex, MutexGuard, PoisonError};

use tobs_geom::{Budget, Path, Point, Query, Scene, Stopped, Tick, Waypoint};

use crate::cells::Cells;
use crate::goal::Goal;
use crate::label::Label;
use crate::landmarks::Landmarks;
use crate::search::{End, Search, Task};
use crate::trace::trace;

/// Labels are numbered in 32 bits, with room for those of one more expansion.
const MAX_LABELS: usize = 1 << 31;

/// Landmarks cost about as much as this many searches across a floor.
const MIN_BATCH: usize = 32;

/// A larger floor takes more queries to repay them, since few of its searches cover much of it.
const OBSTACLES_A_QUERY: usize = 64;

/// One scene, ready for any number of questions from any number of threads.
///
/// All searches share the cells, so later ones are faster. No answer depends on what was asked before.
pub struct ZoneSearch {
    cells: Cells,
    landmarks: Option<Landmarks>,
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
        Ok(ZoneSearch { cells: Cells::new(scene, budget)?, landmarks: None, idle: Mutex::default() })
    }

    /// Does as much work ahead as `queries` questions are likely to repay, on rayon's threads.
    ///
    /// For a batch this measures the floor from eight landmarks, in O(n log n) for the permanent obstacles. Searches then
    /// see dead ends coming, and goals that are sealed off cost nothing. Arrivals stay the same, but another of several
    /// equally fast paths may be chosen.
    pub fn prepare_for(&mut self, queries: usize, budget: &Budget) -> Result<(), Stopped> {
        let permanent = self.cells.obstacles().permanent_count();
        if self.landmarks.is_none() && permanent > 0 && queries >= MIN_BATCH.max(permanent / OBSTACLES_A_QUERY) {
            self.landmarks = Landmarks::new(&self.cells, budget)?;
        }
        Ok(())
    }

    /// The fastest path for `query`.
    ///
    /// The work follows the number of obstacles that could matter. It is quadratic on hostile scenes.
    pub fn fastest(&self, query: &Query, budget: &Budget) -> Result<Outcome, Stopped> {
        self.fastest_within(query, MAX_LABELS, budget)?.ok_or(Stopped::Memory)
    }

    /// As [`ZoneSearch::fastest`], but gives up with `None` after `max_labels` labels, or the work that so many
    /// usually take. Whether it gives up does not depend on what was asked before.
    pub fn fastest_within(
        &self,
        query: &Query,
        max_labels: usize,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stopped> {
        let cells = &self.cells;
        let bearings = match self.landmarks.as_ref().map(|marks| marks.bearings(cells, query.start, query.goal, budget))
        {
            Some(Ok(None)) => return Ok(Some(Outcome { path: None, stats: Search::default().stats(cells) })),
            bearings => bearings.transpose()?.flatten(),
        };
        let goal = Goal::new(cells, query, budget)?;
        let (start, max_labels) = (Waypoint::new(query.start, query.depart), max_labels.min(MAX_LABELS));
        let mut search = self.idle().pop().unwrap_or_default();
        let path = match search.run(&Task { cells, start, goal: Some(&goal), bearings, max_labels, budget })? {
            End::GaveUp => return Ok(None),
            End::Exhausted => None,
            End::Reached(last) => {
                Some(trace(&search.chain(cells, last), query.goal).expect("the labels of a search fit together"))
            }
        };
        let stats = search.stats(cells);
        self.idle().push(search);
        Ok(Some(Outcome { path, stats }))
    }

    /// All labels of a search from `start` that has no goal. In an unlimited plane they cover the whole legal range.
    pub fn flood(&self, start: Point, depart: Tick, budget: &Budget) -> Result<Flood, Stopped> {
        let (cells, start, mut search) = (&self.cells, Waypoint::new(start, depart), Search::default());
        let task = Task { cells, start, goal: None, bearings: None, max_labels: MAX_LABELS, budget };
        if let End::GaveUp = search.run(&task)? {
            return Err(Stopped::Memory);
        }
        let stats = search.stats(cells);
        budget.check(stats.bytes + stats.labels * size_of::<Label>())?;
        Ok(Flood { labels: search.labels(cells), stats })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Search>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

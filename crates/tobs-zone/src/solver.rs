//! The public face of the zone search.

use std::sync::{Mutex, MutexGuard, PoisonError};

use tobs_geom::{Budget, Path, Point, Query, Scene, Stopped, Tick};

use crate::cells::Cells;
use crate::curfew::Curfew;
use crate::floor::Floor;
use crate::goal::Goal;
use crate::label::Label;
use crate::landmarks::Landmarks;
use crate::nooks::Nooks;
use crate::search::{End, Search};
use crate::task::{Seed, Task};
use crate::trace::trace;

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
    nooks: Option<Nooks>,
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
        Ok(ZoneSearch { cells: Cells::new(scene, budget)?, landmarks: None, nooks: None, idle: Mutex::default() })
    }

    /// Does as much work ahead as `queries` questions are likely to repay, on rayon's threads.
    ///
    /// For a batch this measures the floor from eight landmarks, in O(n log n) for the permanent obstacles. Searches then
    /// see detours coming and stay out of dead ends, and goals that are sealed off cost nothing. Arrivals stay the same, but another of several
    /// equally fast paths may be chosen.
    pub fn prepare_for(&mut self, queries: usize, budget: &Budget) -> Result<(), Stopped> {
        let permanent = self.cells.obstacles().permanent_count();
        if self.nooks.is_none() && permanent > 0 && queries >= MIN_BATCH.max(permanent / OBSTACLES_A_QUERY) {
            let floor = Floor::new(&self.cells, budget)?;
            self.landmarks = Landmarks::new(&self.cells, &floor, budget)?;
            self.nooks = Some(Nooks::new(&self.cells, &floor, budget)?);
        }
        Ok(())
    }

    /// The fastest path for `query`.
    ///
    /// The work follows the number of obstacles that could matter. It is quadratic on hostile scenes.
    pub fn fastest(&self, query: &Query, budget: &Budget) -> Result<Outcome, Stopped> {
        self.fastest_within(query, usize::MAX, budget)?.ok_or(Stopped::Memory)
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
        let hopeless = || Ok(Some(Outcome { path: None, stats: Search::default().stats(cells) }));
        let bearings = match &self.landmarks {
            Some(landmarks) => match landmarks.bearings(cells, query.start, query.goal, budget)? {
                None => return hopeless(),
                bearings => bearings,
            },
            None => None,
        };
        let goal = Goal::new(cells, query, budget)?;
        let Some(deadline) = goal.deadline() else { return hopeless() };
        let seeds = Seed::at(cells, query.start, query.depart, budget)?;
        let flood = Task::flood(cells, &seeds, budget);
        let bypassed = self.nooks.as_ref().map(|nooks| nooks.bypassed(cells, query, budget)).transpose()?;
        let (bearings, bypassed) = (bearings.as_ref(), bypassed.as_ref().unwrap_or(flood.bypassed));
        let mut task = Task { goal: Some(&goal), bearings, bypassed, deadline, max_labels, ..flood };

        let mut search = self.idle().pop().unwrap_or_default();
        task.curfew = Curfew::find(&mut search, &task, &goal)?;
        let path = match search.run(&task)? {
            End::GaveUp => return Ok(None),
            End::Exhausted => None,
            End::Reached { label, .. } => {
                Some(trace(&search.chain(cells, label), query.goal).expect("the labels of a search fit together"))
            }
        };
        let stats = search.stats(cells);
        self.idle().push(search);
        Ok(Some(Outcome { path, stats }))
    }

    /// All labels of a search from `start` that has no goal. In an unlimited plane they cover the whole legal range.
    pub fn flood(&self, start: Point, depart: Tick, budget: &Budget) -> Result<Flood, Stopped> {
        let (cells, mut search) = (&self.cells, Search::default());
        search.run(&Task::flood(cells, &Seed::at(cells, start, depart, budget)?, budget))?;
        let stats = search.stats(cells);
        budget.check(stats.bytes + stats.labels * size_of::<Label>())?;
        Ok(Flood { labels: search.labels(cells), stats })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Search>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

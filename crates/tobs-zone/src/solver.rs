//! The public face of the zone search.

use std::sync::OnceLock;

use once_cell::sync::OnceCell;
use tobs_geom::{Budget, Path, Point, Query, Scene, Stopped, Tick, Trip, Waypoint};
use tobs_timetable::{Selection, Timetable};

use crate::cache::Cache;
use crate::cells::Cells;
use crate::clock::Clock;
use crate::flood::{self, Flood};
use crate::floor::Floor;
use crate::goal::{Goal, Rest, Target};
use crate::guide::Guide;
use crate::journal::Finding;
use crate::nearest::{self, Nearest};
use crate::relax::relaxed;
use crate::runner::Runner;
use crate::search::Search;
use crate::stats::Stats;
use crate::task::{Aim, Seed, Task};
use crate::terrain::Terrain;
use crate::tiles::TileId;
use crate::trace::trace;
use crate::trip::{self, Legs, Scout, Tour};
use crate::unfold::Source;

/// Landmarks cost about as much as this many searches across a floor.
const MIN_BATCH: usize = 32;

/// A larger floor takes more queries to repay them, since few of its searches cover much of it.
const OBSTACLES_A_QUERY: usize = 64;

/// One scene, ready for any number of questions from any number of threads.
///
/// All searches share the cells, so later ones are faster. No answer depends on what was asked before.
pub struct ZoneSearch {
    floor: Floor,
    timetable: Timetable,
    guide: Option<Guide>,
    /// The guide for trips, if plain queries have none.
    trip_guide: OnceCell<Guide>,
    cache: Cache,
    /// The cells with time reversed, once a trip has had a deadline.
    backward: OnceLock<Cache>,
    runner: Runner,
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

impl ZoneSearch {
    /// Prepares `scene` in O(n). Space-time is cut into cells later, where searches go.
    pub fn new(scene: &Scene, budget: &Budget) -> Result<ZoneSearch, Stopped> {
        ZoneSearch::over(Timetable::new(scene.clone()), budget)
    }

    /// The same for a timetable. What is folded in it is unfolded only where and when a search looks.
    pub fn over(timetable: Timetable, budget: &Budget) -> Result<ZoneSearch, Stopped> {
        let floor = Floor::new(&timetable, None, budget)?;
        let cache = Cache::new(floor.clone(), Source::all(&timetable, Clock::Forward));
        Ok(ZoneSearch {
            floor,
            timetable,
            guide: None,
            trip_guide: OnceCell::new(),
            cache,
            backward: OnceLock::new(),
            runner: Runner::default(),
        })
    }

    /// The search for another timetable, which keeps as much of this one's preparation as still holds.
    ///
    /// If `timetable` was made from this search's by adding and removing blocks, only the cells that those touch are
    /// redone. The others move to the new search; this one answers as before, and makes them again if it is asked.
    /// For any other timetable it costs O(n), and keeps the floor if that is the same.
    pub fn changed(&self, timetable: Timetable, budget: &Budget) -> Result<ZoneSearch, Stopped> {
        let places = timetable.difference(&self.timetable).map(|difference| difference.places);
        let floor = match places {
            Some(_) => self.floor.opened(&timetable, budget)?,
            None => Floor::new(&timetable, Some(&self.floor), budget)?,
        };
        let kept = |guide: Option<&Guide>| {
            guide.filter(|_| floor.is_same(&self.floor)).map(|guide| match &places {
                Some(places) => guide.changed(&floor, &timetable, places, budget),
                None => guide.renewed(&floor, &timetable, budget),
            })
        };
        let guide = kept(self.guide.as_ref()).transpose()?;
        let trip_guide = kept(self.trip_guide.get()).transpose()?.map_or_else(OnceCell::new, OnceCell::from);
        let carried_over = |cache: &Cache, clock: Clock| match &places {
            Some(places) => cache.changed(floor.clone(), Source::all(&timetable, clock), places, budget),
            None => Ok(Cache::new(floor.clone(), Source::all(&timetable, clock))),
        };
        let cache = carried_over(&self.cache, Clock::Forward)?;
        let backward = self.backward.get().map(|cache| carried_over(cache, Clock::Backward)).transpose()?;
        let backward = backward.map_or_else(OnceLock::new, OnceLock::from);
        Ok(ZoneSearch { floor, timetable, guide, trip_guide, cache, backward, runner: self.runner.clone() })
    }

    /// Does as much work ahead as `queries` questions are likely to repay, on rayon's threads.
    ///
    /// For a batch this measures the floor from eight landmarks, in O(n log n) for the permanent obstacles. Searches then
    /// see detours coming and stay out of dead ends, and goals that are sealed off cost nothing. Arrivals stay the same, but another of several
    /// equally fast paths may be chosen.
    pub fn prepare_for(&mut self, queries: usize, budget: &Budget) -> Result<(), Stopped> {
        if self.lacks_guide_for(queries) {
            self.guide = Some(Guide::new(&self.floor, &self.timetable, budget)?);
        }
        Ok(())
    }

    /// The same for trips alone, where another solver answers plain queries. This is no part of the stable API.
    #[doc(hidden)]
    pub fn prepare_for_trips(&self, trips: usize, budget: &Budget) -> Result<(), Stopped> {
        if self.lacks_guide_for(trips) {
            self.trip_guide.get_or_try_init(|| Guide::made_apart(&self.floor, &self.timetable, budget))?;
        }
        Ok(())
    }

    fn lacks_guide_for(&self, queries: usize) -> bool {
        let permanent = self.floor.tiles().pool().len();
        let repays = permanent > 0 && queries >= MIN_BATCH.max(permanent / OBSTACLES_A_QUERY);
        repays && self.guide.is_none() && self.floor.is_intact()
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
        self.cache.with(|cells| self.search(cells, query, max_labels, budget))
    }

    /// The best way to make `trip`.
    ///
    /// Each leg costs about as much as a query, and twice that with a deadline. Several goals are one search.
    pub fn tour(&self, trip: &Trip, budget: &Budget) -> Result<Tour, Stopped> {
        self.tour_with(trip, None, budget)
    }

    /// The same, with `scout` for the legs that are plain queries. This is no part of the stable API.
    #[doc(hidden)]
    pub fn tour_with(&self, trip: &Trip, scout: Option<Scout>, budget: &Budget) -> Result<Tour, Stopped> {
        self.cache.with(|cells| {
            let mut legs = Legs { scout, ..self.legs(cells, budget) };
            let Some(deadline) = trip.arrive_by else {
                return Ok(Tour { legs: trip::earliest(&mut legs, trip)?, stats: legs.stats });
            };
            let reversed = || Cache::new(self.floor.clone(), Source::all(&self.timetable, Clock::Backward));
            self.backward.get_or_init(reversed).with(|cells| {
                let mut backward = self.legs(cells, budget);
                let found = trip::latest(&mut legs, &mut backward, trip, deadline)?;
                Ok(Tour { legs: found, stats: legs.stats.with(backward.stats) })
            })
        })
    }

    /// The labels of a search from `start` that has no goal. In an unlimited plane they cover the whole legal range.
    ///
    /// On a long schedule it leaves out the times in which no new ground is reached, as far as it can tell those.
    pub fn flood(&self, start: Point, depart: Tick, budget: &Budget) -> Result<Flood, Stopped> {
        self.cache.with(|cells| flood::flood(cells, start, depart, budget))
    }

    /// How near the robot can get to the goal of `query`; `None` if its start is blocked. Costs about a flood.
    pub fn nearest(&self, query: &Query, budget: &Budget) -> Result<Option<Nearest>, Stopped> {
        self.cache.with(|cells| {
            let arrival = |query: &Query| {
                let path = self.search(cells, query, usize::MAX, budget)?.and_then(|outcome| outcome.path);
                Ok(path.map(|path| Waypoint::new(query.goal, path.arrival())))
            };
            nearest::nearest(cells, query, arrival, budget)
        })
    }

    /// Lends its cells to another search between the ends of `query`. This is no part of the stable API.
    #[doc(hidden)]
    pub fn explore<T>(
        &self,
        query: &Query,
        budget: &Budget,
        search: impl FnOnce(&Terrain) -> Result<T, Stopped>,
    ) -> Result<T, Stopped> {
        self.cache.with(|cells| search(&Terrain::new(cells, self.guide.as_ref(), query, budget)?))
    }

    /// Whether the obstacles that are there from the departure on for ever leave no way to the goal.
    ///
    /// Costs a search among those alone, or less after [`ZoneSearch::prepare_for`].
    pub fn is_sealed_off(&self, query: &Query, budget: &Budget) -> Result<bool, Stopped> {
        let lasting = self.cache.with(|cells| Ok(relaxed(cells, Selection::standing_from(query.depart))))?;
        Ok(self.search(&lasting, query, usize::MAX, budget)?.is_some_and(|outcome| outcome.path.is_none()))
    }

    fn search(
        &self,
        cells: &Cells,
        query: &Query,
        max_labels: usize,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stopped> {
        let hopeless = || Ok(Some(Outcome { path: None, stats: Search::default().stats(cells) }));
        let target = Target { at: query.goal, not_before: query.depart, rest: Rest::at_goal(query.stay) };
        let goal = Goal::new(&self.floor, &cells.source, target, budget)?;
        let Some(deadline) = goal.deadline() else { return hopeless() };
        let seeds = Seed::at(cells, query.start, query.depart, budget)?;
        let tiles: Vec<TileId> = seeds.iter().map(|seed| cells.get(seed.cell).tile).collect();
        let landmarks = self.guide.as_ref().and_then(Guide::landmarks);
        let Some(aim) = Aim::new(goal, landmarks, &self.floor, &tiles, budget)?.filter(|_| !seeds.is_empty()) else {
            return hopeless();
        };
        let aims = [aim.setting_out(tiles.into_iter().zip(seeds.iter().map(|seed| &seed.zone)))];
        let ends = [query.start, query.goal];
        let bypassed = self.guide.as_ref().map(|guide| guide.bypassed(&self.floor, ends, budget)).transpose()?;
        let flood = Task::flood(cells, budget);
        let task =
            Task { aims: &aims, bypassed: bypassed.as_ref().unwrap_or(flood.bypassed), deadline, max_labels, ..flood };
        let (finding, stats) = self.runner.run(task, &seeds, Waypoint::new(query.start, query.depart))?;
        Ok(match finding {
            Finding::Way(_, chain) => Some(Outcome {
                path: Some(trace(&chain, query.goal).expect("the labels of a search fit together")),
                stats,
            }),
            Finding::NoWay => Some(Outcome { path: None, stats }),
            Finding::Unknown => None,
        })
    }

    fn legs<'a>(&'a self, cells: &'a Cells, budget: &'a Budget) -> Legs<'a> {
        let guide = self.guide.as_ref().or(self.trip_guide.get());
        Legs { cells, guide, scout: None, runner: &self.runner, budget, stats: Stats::default() }
    }
}

//! The public face of the lattice search.

use std::sync::Arc;

use once_cell::sync::OnceCell;
use tobs_geom::{BlockId, Budget, FOREVER, Path, Query, Stopped, Tick, Waypoint};
use tobs_timetable::Timetable;

use crate::board::Board;
use crate::floor::{Floor, first_misfit};
use crate::kernel::Kernel;
use crate::landmarks::Landmarks;
use crate::leg::{Halt, Leg, Searcher, Workspace};
use crate::refusal::NotCovered;
use crate::sweep::Manner;
use crate::terrain::Terrain;
use crate::trip::{Judge, Trip};

/// Landmarks cost about as much as they save this many queries.
const MIN_BATCH: usize = 32;

/// The entries of a log, which take 48 bytes each.
const LONGEST_LOG: usize = 1 << 18;

/// One grid scene, ready for any number of questions from any number of threads.
///
/// All searches share the bitmaps of the obstacles. No answer depends on what was asked before.
pub struct LatticeSearch {
    terrain: Terrain,
    /// The same with time running backward.
    reversed: Terrain,
    /// The floor with nothing that comes or goes.
    bare: Terrain,
    /// Empty until the floor has been measured.
    landmarks: OnceCell<Option<Arc<Landmarks>>>,
    pub(crate) manner: Manner,
    workspace: Arc<Workspace>,
}

/// The answer to one query.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// A fastest path; `None` if there is no path, or if the start is inside an obstacle or outside the bounds.
    pub path: Option<Path>,
    /// Whether the path is known to be as short as any on the floor. If not, it still may be the shortest of the fastest.
    pub is_shortest: bool,
    /// How many bounds were tried.
    pub sweeps: usize,
    /// About how often a tile was stepped, or a single cell tried.
    pub work: usize,
}

/// The best way to make a trip. This is no part of the stable API.
#[doc(hidden)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tour {
    /// A path to each stop, and one to a goal. Between two of them the robot rests on the stop, for its dwell.
    pub legs: Vec<Path>,
    /// Whether each is known to be as short as any on the floor.
    pub is_shortest: bool,
    /// As in an [`Outcome`].
    pub sweeps: usize,
    /// As in an [`Outcome`].
    pub work: usize,
}

impl LatticeSearch {
    /// Prepares the floor of `timetable`, in O(n) and O(1) for each 256 cells. Timed obstacles are drawn later, for the
    /// times that searches get to.
    ///
    /// Cells are as large as the robot, and fill the bounds. A step takes it across one, and one begins at `epoch`.
    pub fn new(timetable: Timetable, epoch: Tick, budget: &Budget) -> Result<Result<Self, NotCovered>, Stopped> {
        let board = match Board::new(timetable.base(), epoch) {
            Ok(board) => board,
            Err(reason) => return Ok(Err(reason)),
        };
        if let Some(reason) = first_misfit(&board, &timetable, BlockId(0), budget)? {
            return Ok(Err(reason));
        }
        let terrain = Terrain::new(board, Arc::new(Floor::new(&board, &timetable, budget)?), timetable);
        let manner = Manner { kernel: Kernel::best(), longest_log: LONGEST_LOG, probes: true };
        Ok(Ok(LatticeSearch {
            bare: terrain.bare(),
            reversed: terrain.reversed(),
            terrain,
            landmarks: OnceCell::new(),
            manner,
            workspace: Arc::default(),
        }))
    }

    /// The search for another timetable. If that was made from this one's by adding and removing blocks, only the new
    /// ones are tested, and only the tiles that they touch are drawn again. If a part of the floor went, that is drawn
    /// anew, and has no landmarks. Any other timetable costs O(n), and keeps them if its floor is the same.
    pub fn changed(&self, timetable: Timetable, budget: &Budget) -> Result<Result<Self, NotCovered>, Stopped> {
        let Terrain { board, floor, timetable: before, .. } = &self.terrain;
        let Some(difference) = timetable.difference(before) else {
            return Ok(LatticeSearch::new(timetable, board.ruler.epoch, budget)?.map(|search| {
                let is_same = search.terrain.board == *board && search.terrain.floor.free == floor.free;
                LatticeSearch { landmarks: self.landmarks_if(is_same), ..search }
            }));
        };
        if let Some(reason) = first_misfit(board, &timetable, before.next_block(), budget)? {
            return Ok(Err(reason));
        }
        let is_same = timetable.removed_floor() == before.removed_floor();
        let floor = if is_same { Arc::clone(floor) } else { Arc::new(Floor::new(board, &timetable, budget)?) };
        let (terrain, landmarks) = (self.terrain.changed(floor, timetable, &difference), self.landmarks_if(is_same));
        Ok(Ok(LatticeSearch {
            bare: terrain.bare(),
            reversed: self.reversed.changed(Arc::clone(&terrain.floor), terrain.timetable.clone(), &difference),
            terrain,
            landmarks,
            manner: self.manner,
            workspace: Arc::clone(&self.workspace),
        }))
    }

    /// Does as much work ahead as `queries` questions are likely to repay.
    ///
    /// For a batch this measures the floor from a few landmarks, in at most O(1) for each cell. Searches then see
    /// detours coming. Arrivals stay the same, but another of several equally fast paths may be chosen.
    pub fn prepare_for(&mut self, queries: usize, budget: &Budget) -> Result<(), Stopped> {
        if queries >= MIN_BATCH {
            let Terrain { board, floor, .. } = &self.terrain;
            let measure = || Landmarks::new(board, floor, self.manner.kernel, budget);
            self.landmarks.get_or_try_init(|| measure().map(|found| found.map(Arc::new)))?;
        }
        Ok(())
    }

    /// The fastest path for `query`; `None` if it gives up, which it does once its [work](Outcome::work) passes
    /// `patience`. Whether it gives up does not depend on what was asked before.
    ///
    /// The work is about the tiles that the robot could pass in time, times the steps for which each keeps changing.
    pub fn fastest(
        &self,
        query: &Query,
        patience: usize,
        budget: &Budget,
    ) -> Result<Result<Option<Outcome>, NotCovered>, Stopped> {
        let board = &self.terrain.board;
        let Some((start, goal)) = board.cell_at(query.start).zip(board.cell_at(query.goal)) else {
            return Ok(Err(NotCovered::Ends));
        };
        let Some(depart) = board.whole_step(query.depart) else { return Ok(Err(NotCovered::Departure)) };
        let mut searcher = self.searcher(&self.terrain, patience, budget);
        if !searcher.timeline(start).admits_start(depart)? {
            return Ok(Ok(Some(Outcome::default())));
        }
        let leg = Leg { start, depart, goals: &[goal], not_before: depart, latest: FOREVER, stay: query.stay };
        let Some(arrival) = unless_given_up(searcher.fastest(leg))? else { return Ok(Ok(None)) };
        let route = arrival.and_then(|arrival| arrival.route);
        let is_shortest = route.as_ref().is_some_and(|route| route.is_shortest);
        let Searcher { sweeps, work, .. } = searcher;
        Ok(Ok(Some(Outcome { path: route.map(|route| route.path), is_shortest, sweeps, work })))
    }

    /// The best way to make `trip`. This is no part of the stable API.
    ///
    /// `None` if there is none, if the trip does not keep to cells and steps, or if it gives up, as after more work than
    /// `patience` on one leg. Each leg costs about as much as a query, and twice that with a deadline. `is_legal` is asked
    /// about a path that leaves between two steps.
    #[doc(hidden)]
    pub fn tour(
        &self,
        trip: &tobs_geom::Trip,
        is_legal: Judge,
        patience: usize,
        budget: &Budget,
    ) -> Result<Option<Tour>, Stopped> {
        let Some(trip) = Trip::new(&self.terrain.board, trip) else { return Ok(None) };
        let [mut forward, mut backward] =
            [&self.terrain, &self.reversed].map(|way| self.searcher(way, patience, budget));
        let Some(Some(routes)) = unless_given_up(trip.best(&mut forward, &mut backward, is_legal))? else {
            return Ok(None);
        };
        Ok(Some(Tour {
            is_shortest: routes.iter().all(|route| route.is_shortest),
            legs: routes.into_iter().map(|route| route.path).collect(),
            sweeps: forward.sweeps + backward.sweeps,
            work: forward.work + backward.work,
        }))
    }

    /// Of the paths with the ends and the distance of a legal `path`, one with the fewest turns. This is no part of the
    /// stable API.
    ///
    /// `None` if `path` waits, if its ends do not keep to cells and steps, or if it gives up, as after more work than
    /// `patience`. Costs a sweep, and O(1) for each cell and step on such a path.
    #[doc(hidden)]
    pub fn straightest(&self, path: &Path, patience: usize, budget: &Budget) -> Result<Option<Path>, Stopped> {
        let (board, waypoints) = (&self.terrain.board, path.waypoints());
        let end = |Waypoint { at, time }: Waypoint| board.cell_at(at).zip(board.whole_step(time));
        match (end(waypoints[0]), end(waypoints[waypoints.len() - 1])) {
            (Some((start, depart)), Some((goal, arrival))) if path.legs().all(|leg| leg.length() > 0) => {
                self.searcher(&self.terrain, patience, budget).straightest(start, depart, goal, arrival)
            }
            _ => Ok(None),
        }
    }

    fn searcher<'a>(&'a self, terrain: &'a Terrain, patience: usize, budget: &'a Budget) -> Searcher<'a> {
        let (landmarks, LatticeSearch { bare, manner, workspace, .. }) = (self.landmarks.get(), self);
        let landmarks = landmarks.and_then(Option::as_deref);
        Searcher { terrain, bare, landmarks, manner: *manner, workspace, budget, patience, sweeps: 0, work: 0 }
    }

    /// Its landmarks for another search, if that has the same floor.
    fn landmarks_if(&self, is_same: bool) -> OnceCell<Option<Arc<Landmarks>>> {
        if is_same { self.landmarks.clone() } else { OnceCell::new() }
    }
}

fn unless_given_up<T>(result: Result<T, Halt>) -> Result<Option<T>, Stopped> {
    match result {
        Ok(answer) => Ok(Some(answer)),
        Err(Halt::GaveUp) => Ok(None),
        Err(Halt::Stopped(cause)) => Err(cause),
    }
}

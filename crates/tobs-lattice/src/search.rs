//! The public face of the lattice search: one sweep after another, under ever looser bounds.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use once_cell::sync::OnceCell;
use tobs_geom::{BlockId, Budget, FOREVER, Path, Query, Stopped, Tick, Waypoint};
use tobs_timetable::Timetable;

use crate::aim::Aim;
use crate::board::{Board, Cell, Step};
use crate::ends::Timeline;
use crate::floor::{Floor, first_misfit};
use crate::front::{Front, Snapshot};
use crate::kernel::Kernel;
use crate::landmarks::{Landmarks, bound_between};
use crate::refusal::NotCovered;
use crate::sweep::{End, Manner, Sweep};
use crate::terrain::Terrain;
use crate::trace;

/// The first bound is this many steps after the earliest arrival that is conceivable, and half the delay that is
/// known by then. Each next one is this many times as far out.
const FIRST_SLACK: Step = 16;
const SLACK_GROWTH: Step = 4;

/// A sweep first asks whether the goal is sealed off after this much work for each tile. A flood takes about 32.
const WORK_A_TILE: usize = 512;

/// Landmarks cost about as much as they save this many queries.
const MIN_BATCH: usize = 64;

/// The entries of a log, which take 48 bytes each.
const LONGEST_LOG: usize = 1 << 18;

/// One grid scene, ready for any number of questions from any number of threads.
///
/// All searches share the bitmaps of the obstacles. No answer depends on what was asked before.
pub struct LatticeSearch {
    terrain: Terrain,
    /// The floor with nothing that comes or goes.
    bare: Terrain,
    /// Empty until the floor has been measured.
    landmarks: OnceCell<Option<Arc<Landmarks>>>,
    pub(crate) manner: Manner,
    idle: Arc<Mutex<Vec<Front>>>,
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
    /// About how often a tile was stepped.
    pub work: usize,
}

/// A query in cells and steps.
#[derive(Clone, Copy)]
struct Trip {
    start: Cell,
    goal: Cell,
    depart: Step,
    stay: bool,
}

/// What is known before a search: above all, the steps between which an arrival must lie.
#[derive(Clone, Copy)]
struct Prospect {
    /// No path is shorter than this.
    distance: i64,
    soonest: Step,
    /// [`FOREVER`] if the goal is never taken for good.
    deadline: Step,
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
        let manner = Manner { kernel: Kernel::best(), longest_log: LONGEST_LOG };
        Ok(Ok(LatticeSearch {
            bare: terrain.bare(),
            terrain,
            landmarks: OnceCell::new(),
            manner,
            idle: Arc::default(),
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
            terrain,
            landmarks,
            manner: self.manner,
            idle: Arc::clone(&self.idle),
        }))
    }

    /// Does as much work ahead as `queries` questions are likely to repay.
    ///
    /// For a batch this measures the floor from a few landmarks, in O(1) for each cell. Searches then see detours
    /// coming. Arrivals stay the same, but another of several equally fast paths may be chosen.
    pub fn prepare_for(&mut self, queries: usize, budget: &Budget) -> Result<(), Stopped> {
        if queries >= MIN_BATCH {
            let Terrain { board, floor, .. } = &self.terrain;
            self.landmarks.get_or_try_init(|| Landmarks::new(board, floor, budget).map(|found| found.map(Arc::new)))?;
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
        let trip = Trip { start, goal, depart: board.step_at(query.depart), stay: query.stay };
        if board.ruler.time(trip.depart) != query.depart {
            return Ok(Err(NotCovered::Departure));
        }
        let Some(prospect) = self.prospect(trip, budget)? else { return Ok(Ok(Some(Outcome::default()))) };
        if prospect.soonest == trip.depart {
            let path = Path::through([Waypoint::new(query.start, query.depart)]);
            return Ok(Ok(Some(Outcome { path: Some(path), is_shortest: true, ..Outcome::default() })));
        }
        self.with_front(|front| self.search(front, trip, prospect, patience, budget)).map(Ok)
    }

    /// What the start and the goal alone say about the arrival; `None` if there is none.
    fn prospect(&self, trip: Trip, budget: &Budget) -> Result<Option<Prospect>, Stopped> {
        let [start, goal] = [trip.start, trip.goal].map(|cell| Timeline { terrain: &self.terrain, cell, budget });
        if !start.admits_start(trip.depart)? || !self.terrain.floor.is_free(&self.terrain.board, trip.goal) {
            return Ok(None);
        }
        let ends = [trip.start, trip.goal].map(|end| self.landmarks()?.of(&self.terrain.board, end));
        let round_obstacles = match ends {
            [Some(start), Some(goal)] => bound_between(&start, &goal).into(),
            [None, None] => 0,
            _ => return Ok(None),
        };
        let distance = trip.start.distance(trip.goal).max(round_obstacles);
        let (closing, direct) = (goal.closing()?, trip.depart + distance);
        let soonest = match trip.stay {
            true if closing != FOREVER => return Ok(None),
            true => goal.calm(trip.depart)?.max(direct),
            false if trip.start == trip.goal => direct,
            false => goal.opening(direct)?,
        };
        let deadline = if closing == FOREVER { FOREVER } else { closing - 1 };
        Ok((soonest <= deadline).then_some(Prospect { distance, soonest, deadline }))
    }

    fn search(
        &self,
        front: &mut Front,
        trip: Trip,
        Prospect { distance, soonest, deadline }: Prospect,
        patience: usize,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Stopped> {
        let (board, mut outcome) = (&self.terrain.board, Outcome::default());
        let landmarks = self.landmarks().and_then(|all| Some((all, all.of(board, trip.goal)?)));
        let delay = soonest - trip.depart - trip.start.distance(trip.goal);
        let (last, mut slack) = (deadline.min(board.horizon()), FIRST_SLACK + delay / 2);
        loop {
            // A bound that leaves time to go anywhere and back cuts off too little to be worth a try.
            let bound = if slack > board.width + board.height { last } else { last.min(soonest + slack) };
            let aim = Aim { goal: trip.goal, earliest: soonest, bound, landmarks };
            let start = Snapshot::of(board, trip.start, trip.depart);
            let mut sweep = Sweep::new(&self.terrain, front, (start, aim), self.manner, budget);
            let end = self.settle(&mut sweep, aim, patience.saturating_sub(outcome.work), budget)?;
            (outcome.sweeps, outcome.work) = (outcome.sweeps + 1, outcome.work + sweep.work);
            match end {
                End::Reached => {
                    let (path, is_shortest) = self.route(&mut sweep, trip.start, distance)?;
                    return Ok(Some(Outcome { path: Some(path), is_shortest, ..outcome }));
                }
                End::Paused => return Ok(None),
                End::Late if bound < last => slack *= SLACK_GROWTH,
                End::Late if last < deadline => return Err(Stopped::Horizon),
                End::Late | End::Exhausted => return Ok(Some(outcome)),
            }
        }
    }

    /// A short path to the goal that `sweep` has reached, and whether none on the floor is shorter.
    ///
    /// A path with time to spare and a detour may have taken that only to be early. Then the floor alone is searched too.
    fn route(&self, sweep: &mut Sweep, start: Cell, least: i64) -> Result<(Path, bool), Stopped> {
        let (board, budget, aim) = (&self.terrain.board, sweep.budget, sweep.aim);
        let (is_logged_whole, at_goal) = (sweep.is_logged_whole(), sweep.front.bookmark());
        let early = trace::earliest(sweep)?;
        let cells = |path: &Path| path.distance() / board.ruler.step;
        if cells(&early) == least || early.legs().all(|leg| leg.length() > 0) || !is_logged_whole {
            let is_shortest = cells(&early) == least;
            return Ok((early, is_shortest));
        }
        let aim = Aim { earliest: 0, bound: cells(&early), ..aim };
        self.with_front(|front| {
            let mut bare = Sweep::new(&self.bare, front, (Snapshot::of(board, start, 0), aim), self.manner, budget);
            bare.run(usize::MAX)?;
            let mut path = early;
            if bare.step < cells(&path) && bare.is_logged_whole() {
                sweep.front.return_to(&at_goal);
                path = std::cmp::min_by_key(path, trace::direct(sweep, &mut bare)?, cells);
            }
            let is_shortest = cells(&path) == bare.step;
            Ok((path, is_shortest))
        })
    }

    /// Runs a sweep. Each time that its work has doubled, it ends if what stands for ever leaves no way to the goal.
    fn settle(&self, sweep: &mut Sweep, aim: Aim, patience: usize, budget: &Budget) -> Result<End, Stopped> {
        let mut pause = WORK_A_TILE * self.terrain.board.tiles();
        loop {
            match sweep.run(pause.min(patience))? {
                End::Paused if pause < patience => pause = 2 * sweep.work,
                end => return Ok(end),
            }
            let (now, lasting) = (sweep.snapshot(), self.terrain.standing_from(sweep.step));
            let anytime = Aim { earliest: now.step, bound: self.terrain.board.horizon(), ..aim };
            let flood =
                |front: &mut Front| Sweep::new(&lasting, front, (now, anytime), self.manner, budget).run(usize::MAX);
            if self.with_front(flood)? != End::Reached {
                return Ok(sweep.failure());
            }
        }
    }

    fn landmarks(&self) -> Option<&Landmarks> {
        self.landmarks.get()?.as_deref()
    }

    /// Its landmarks for another search, if that has the same floor.
    fn landmarks_if(&self, is_same: bool) -> OnceCell<Option<Arc<Landmarks>>> {
        if is_same { self.landmarks.clone() } else { OnceCell::new() }
    }

    fn with_front<T>(&self, work: impl FnOnce(&mut Front) -> T) -> T {
        let kept = self.idle().pop();
        let mut front = kept.unwrap_or_else(|| Front::new(&self.terrain.board));
        let result = work(&mut front);
        self.idle().push(front);
        result
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Front>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

//! One leg, from a start to the earliest of some goals: a probe, and then one sweep after another under ever looser bounds.

use std::cmp::Reverse;

use tobs_geom::{Budget, FOREVER, Path, Stopped, Waypoint};

use crate::aim::{Aim, Goal};
use crate::board::{Cell, Step};
use crate::ends::Timeline;
use crate::front::{Front, Snapshot};
use crate::landmarks::Landmarks;
use crate::pool::Pool;
use crate::probe::{Probe, Trail};
use crate::straighten::straightest;
use crate::sweep::{End, Manner, Sweep};
use crate::terrain::Terrain;
use crate::trace;

/// The first bound is this many steps after the earliest arrival that is conceivable, and a quarter of the delay that
/// is known by then. Each next one is this many times as far out.
const FIRST_SLACK: Step = 16;
const SLACK_GROWTH: Step = 3;

/// A slack of more than one part in so many of the way across the board cuts off too little to be worth a try.
const LOOSE_SHARE: i64 = 4;

/// A sweep first asks whether the goal is sealed off after this much work for each tile. A flood takes about 32.
const WORK_A_TILE: usize = 512;

/// Why a search has no answer.
pub(crate) enum Halt {
    Stopped(Stopped),
    /// It is left to another solver.
    GaveUp,
}

impl From<Stopped> for Halt {
    fn from(cause: Stopped) -> Halt {
        Halt::Stopped(cause)
    }
}

/// A question in cells and steps. The robot can be on its start at the departure.
#[derive(Clone, Copy)]
pub(crate) struct Leg<'a> {
    pub(crate) start: Cell,
    pub(crate) depart: Step,
    pub(crate) goals: &'a [Cell],
    /// No earlier arrival counts. If that is after the departure, the goal must be shut at the step before.
    pub(crate) not_before: Step,
    /// No later arrival counts.
    pub(crate) latest: Step,
    pub(crate) stay: bool,
}

/// The answer to a [`Leg`].
#[derive(Clone)]
pub(crate) struct Arrival {
    pub(crate) step: Step,
    /// There is none where time runs backward.
    pub(crate) route: Option<Route>,
}

#[derive(Clone)]
pub(crate) struct Route {
    pub(crate) path: Path,
    /// Whether none on the floor is shorter.
    pub(crate) is_shortest: bool,
}

/// The tables that searches of one board work in.
#[derive(Default)]
pub(crate) struct Workspace {
    fronts: Pool<Front>,
    trails: Pool<Trail>,
}

/// Searches legs, and adds up what they cost.
#[derive(Clone, Copy)]
pub(crate) struct Searcher<'a> {
    pub(crate) terrain: &'a Terrain,
    /// The floor with nothing that comes or goes.
    pub(crate) bare: &'a Terrain,
    pub(crate) landmarks: Option<&'a Landmarks>,
    pub(crate) manner: Manner,
    pub(crate) workspace: &'a Workspace,
    pub(crate) budget: &'a Budget,
    /// It gives up on a leg after this much work.
    pub(crate) patience: usize,
    pub(crate) sweeps: usize,
    pub(crate) work: usize,
}

/// The goals of a leg. Only those that could win are looked up in the timetable.
struct Shortlist<'a> {
    /// Those that have been looked up, and can be reached as far as that tells.
    near: Vec<Goal<'a>>,
    /// The last step at which one of `near` can be reached; [`FOREVER`] if one is never taken for good.
    deadline: Step,
    /// The others, the nearest last. The earliest step of each is that on the floor alone.
    far: Vec<Goal<'a>>,
}

impl Shortlist<'_> {
    /// No goal of `far` is reached before this step.
    fn horizon(&self) -> Step {
        self.far.last().map_or(FOREVER, |goal| goal.earliest)
    }

    /// No goal of `near` is reached before this step.
    fn soonest(&self) -> Step {
        self.near.iter().map(|goal| goal.earliest).min().unwrap_or(FOREVER)
    }
}

impl<'a> Searcher<'a> {
    pub(crate) fn timeline(&self, cell: Cell) -> Timeline<'a> {
        Timeline { terrain: self.terrain, cell, budget: self.budget }
    }

    /// `cell` as the goal of a robot that leaves `start` at `depart`, unless the floor is known to leave no way.
    fn goal(&self, start: Cell, depart: Step, cell: Cell) -> Option<Goal<'a>> {
        let Terrain { board, floor, .. } = self.terrain;
        if !floor.is_free(board, start) || !floor.is_free(board, cell) {
            return None;
        }
        let [from, to] = [start, cell].map(|end| self.landmarks.and_then(|all| Some((all, all.of(board, end)?))));
        let goal = Goal { cell, tile: board.tile(cell), earliest: depart, landmarks: to };
        (from.is_some() == to.is_some()).then(|| Goal { earliest: depart + goal.distance(board, start), ..goal })
    }

    /// A lower bound on the steps from `start` to any of `goals`, unless the floor is known to leave no way.
    pub(crate) fn distance(&self, start: Cell, goals: &[Cell]) -> Option<i64> {
        goals.iter().filter_map(|&cell| Some(self.goal(start, 0, cell)?.earliest)).min()
    }

    /// The earliest arrival, if there is one.
    pub(crate) fn fastest(&mut self, leg: Leg) -> Result<Option<Arrival>, Halt> {
        let mut far: Vec<Goal> = leg.goals.iter().filter_map(|&cell| self.goal(leg.start, leg.depart, cell)).collect();
        far.sort_by_key(|goal| Reverse(goal.earliest));
        let mut goals = Shortlist { near: Vec::new(), deadline: -FOREVER, far };
        while goals.horizon() < goals.soonest().min(leg.latest + 1) {
            self.look_up(&mut goals, leg)?;
        }
        goals.near.sort_by_key(|goal| goal.earliest);
        let (board, Some(&first)) = (&self.terrain.board, goals.near.first()) else { return Ok(None) };
        if first.earliest == leg.depart {
            let path = Path::through([Waypoint::new(board.centre(leg.start), board.ruler.time(leg.depart))]);
            return Ok(Some(Arrival { step: leg.depart, route: Some(Route { path, is_shortest: true }) }));
        }
        match self.probe(leg, &first)? {
            Some(arrival) => Ok(Some(arrival)),
            None => self.sweep(leg, goals),
        }
    }

    /// Takes the nearest of the far goals, and keeps it unless its windows leave no arrival that counts.
    fn look_up(&self, goals: &mut Shortlist<'a>, leg: Leg) -> Result<(), Stopped> {
        let goal = goals.far.pop().expect("a goal lies before the horizon");
        let (timeline, direct) = (self.timeline(goal.cell), goal.earliest.max(leg.not_before));
        let closing = timeline.closing()?;
        let earliest = match leg.stay {
            true if closing != FOREVER => return Ok(()),
            true => timeline.calm(leg.depart)?.max(direct),
            false if direct == leg.depart => direct,
            false => timeline.opening(direct)?,
        };
        let deadline = if closing == FOREVER { FOREVER } else { closing - 1 };
        if earliest <= deadline.min(leg.latest) {
            goals.near.push(Goal { earliest, ..goal });
            goals.deadline = goals.deadline.max(deadline);
        }
        Ok(())
    }

    /// The arrival at `goal` with no detour and no wait, if that may count and a probe finds it.
    fn probe(&mut self, Leg { start, depart, .. }: Leg, goal: &Goal) -> Result<Option<Arrival>, Stopped> {
        let Searcher { terrain, manner, workspace, budget, .. } = *self;
        let (board, step) = (&terrain.board, depart + start.distance(goal.cell));
        if !manner.probes || goal.earliest > step || step > board.horizon() {
            return Ok(None);
        }
        let probe = |trail: &mut Trail| {
            let is_there = manner.kernel.run(Probe { terrain, trail, start, depart, goal: goal.cell, budget })?;
            self.work += trail.work();
            let route = || Route { path: trail.path(board, depart), is_shortest: true };
            Ok(is_there.then(|| Arrival { step, route: (!board.is_reversed).then(route) }))
        };
        workspace.trails.lend(|| Trail::new(board), probe)
    }

    fn sweep(&mut self, leg: Leg, mut goals: Shortlist<'a>) -> Result<Option<Arrival>, Halt> {
        let (board, first, most_work) = (&self.terrain.board, goals.near[0], self.work.saturating_add(self.patience));
        let delay = first.earliest - leg.depart - leg.start.distance(first.cell);
        let (last, mut slack) = (leg.latest.min(board.horizon()), FIRST_SLACK + delay / 4);
        loop {
            let is_loose =
                slack > (board.width + board.height) / LOOSE_SHARE || first.earliest + SLACK_GROWTH * slack >= last;
            let bound = if is_loose { last } else { first.earliest + slack };
            while goals.horizon() <= bound {
                self.look_up(&mut goals, leg)?;
            }
            let (aim, is_whole) = (Aim { goals: &goals.near, bound: bound.min(goals.deadline) }, goals.far.is_empty());
            let deadline = if is_whole { goals.deadline.min(leg.latest) } else { leg.latest };
            match self.sweep_once(leg, aim, most_work.saturating_sub(self.work))? {
                Ok(arrival) => return Ok(Some(arrival)),
                Err(End::Paused) => return Err(Halt::GaveUp),
                Err(End::Exhausted) if is_whole => return Ok(None),
                Err(_) if bound >= deadline => return Ok(None),
                Err(_) if is_loose => return Err(Stopped::Horizon.into()),
                Err(_) => slack *= SLACK_GROWTH,
            }
        }
    }

    /// The arrival under one bound, or why there is none.
    fn sweep_once(&mut self, leg: Leg, aim: Aim, patience: usize) -> Result<Result<Arrival, End>, Stopped> {
        let searcher @ Searcher { terrain, manner, budget, .. } = *self;
        searcher.with_front(|front| {
            let start = Snapshot::of(&terrain.board, leg.start, leg.depart);
            let mut sweep = Sweep::new(terrain, front, (start, aim), manner, budget);
            let end = self.settle(&mut sweep, patience)?;
            (self.sweeps, self.work) = (self.sweeps + 1, self.work + sweep.work);
            let (step, Some(goal)) = (sweep.step, sweep.reached()) else { return Ok(Err(end)) };
            let route = (!terrain.board.is_reversed).then(|| self.route(&mut sweep, leg.start, goal));
            Ok(Ok(Arrival { step, route: route.transpose()? }))
        })
    }

    /// A short path to the `goal` that `sweep` has reached.
    ///
    /// A path with time to spare and a detour may have taken that only to be early. Then the floor alone is searched too.
    fn route(&self, sweep: &mut Sweep, start: Cell, goal: &Goal) -> Result<Route, Stopped> {
        let board = &self.terrain.board;
        let (is_logged_whole, at_goal) = (sweep.is_logged_whole(), sweep.front.bookmark());
        let early = trace::earliest(sweep, goal.cell)?;
        let cells = |path: &Path| path.distance() / board.ruler.step;
        let is_shortest = cells(&early) == goal.distance(board, start);
        if is_shortest || early.legs().all(|leg| leg.length() > 0) || !is_logged_whole {
            return Ok(Route { path: early, is_shortest });
        }
        let aim = Aim { goals: &[Goal { earliest: 0, ..*goal }], bound: cells(&early) };
        self.with_front(|front| {
            let mut bare = Sweep::new(self.bare, front, (Snapshot::of(board, start, 0), aim), self.manner, self.budget);
            bare.run(usize::MAX)?;
            let mut path = early;
            if bare.step < cells(&path) && bare.is_logged_whole() {
                sweep.front.return_to(&at_goal);
                path = std::cmp::min_by_key(path, trace::direct(sweep, &mut bare, goal.cell)?, cells);
            }
            Ok(Route { is_shortest: cells(&path) == bare.step, path })
        })
    }

    /// The path with the fewest turns that gets to `goal` at the step `arrival` and never waits, unless it gives up.
    pub(crate) fn straightest(
        &self,
        start: Cell,
        depart: Step,
        goal: Cell,
        arrival: Step,
    ) -> Result<Option<Path>, Stopped> {
        let Some(goal) = self.goal(start, depart, goal) else { return Ok(None) };
        let aim = Aim { goals: &[Goal { earliest: arrival, ..goal }], bound: arrival };
        self.with_front(|front| {
            let start = Snapshot::of(&self.terrain.board, start, depart);
            let mut sweep = Sweep::new(self.terrain, front, (start, aim), self.manner, self.budget);
            if sweep.run(self.patience)? == End::Reached { straightest(&mut sweep, goal.cell) } else { Ok(None) }
        })
    }

    /// Runs a sweep. Each time that its work has doubled, it ends if what stands for ever leaves no way to a goal.
    fn settle(&self, sweep: &mut Sweep, patience: usize) -> Result<End, Stopped> {
        let board = &self.terrain.board;
        let mut pause = if board.is_reversed { patience } else { WORK_A_TILE * board.tiles() };
        loop {
            match sweep.run(pause.min(patience))? {
                End::Paused if pause < patience => pause = 2 * sweep.work,
                end => return Ok(end),
            }
            let (now, lasting) = (sweep.snapshot(), self.terrain.standing_from(sweep.step));
            let goals: Vec<Goal> = sweep.aim.goals.iter().map(|goal| Goal { earliest: now.step, ..*goal }).collect();
            let anytime = Aim { goals: &goals, bound: board.horizon() };
            let flood = |front: &mut Front| {
                Sweep::new(&lasting, front, (now, anytime), self.manner, self.budget).run(usize::MAX)
            };
            if self.with_front(flood)? != End::Reached {
                return Ok(sweep.failure());
            }
        }
    }

    fn with_front<T>(&self, work: impl FnOnce(&mut Front) -> T) -> T {
        self.workspace.fronts.lend(|| Front::new(&self.terrain.board), work)
    }
}

//! The solvers behind one interface, and the choice between them.

mod interface;
mod lattice;
mod replay;
mod wave;
mod zone;

use std::cell::RefCell;

use smallvec::{SmallVec, smallvec};
use tobs_geom::{self as geom, Budget, Stopped};
use tobs_map::Map;

use self::interface::{Attempt, Engine};
pub(crate) use self::interface::{Job, MapJob, Toured};
use self::lattice::Found;
pub(crate) use self::lattice::LatticeEngine;
pub(crate) use self::wave::WaveEngine;
pub(crate) use self::zone::ZoneEngine;
use crate::{Error, Solver, Stats};

/// The engines of one frame. Each prepares itself when it is first needed.
#[derive(Default)]
pub(crate) struct Engines {
    pub(crate) lattice: LatticeEngine,
    pub(crate) zone: ZoneEngine,
    pub(crate) wave: WaveEngine,
}

/// An engine, and the work after which it hands over to the next.
struct Turn<'a> {
    engine: &'a dyn Engine,
    patience: Option<usize>,
}

#[derive(Clone, Copy)]
enum Question {
    Path,
    Map,
}

/// The end of a search.
pub(crate) struct Solved {
    pub(crate) solver: Solver,
    /// `None` if there is no way, or if the start is blocked.
    pub(crate) path: Option<geom::Path>,
    /// Whether the path is as short as is worth the cost.
    pub(crate) is_shortened: bool,
}

impl Engines {
    /// The engines to try after the lattice, in order. This is the one place in which a solver is chosen.
    fn lineup(&self, job: &Job, question: Question) -> SmallVec<[Turn<'_>; 3]> {
        let [zone, wave] =
            [&self.zone as &dyn Engine, &self.wave].map(|engine| move |patience| Turn { engine, patience });
        match (job.solver, question) {
            (Solver::Wave, _) => smallvec![wave(None)],
            // The cells of a route touch each other, which the wavefront does not cover.
            _ if job.solver == Solver::Zone || job.timetable.has_walks() || !self.wave.may_cover(job) => {
                smallvec![zone(None)]
            }
            // The zone search is usually the faster, but can be quadratic. Trying it first at most doubles the time.
            (_, Question::Path) => smallvec![zone(self.wave.cost(job)), wave(None), zone(None)],
            // Where nothing is timed, the zone search maps solids up to ten times as fast.
            (_, Question::Map) if wave::has_only_standing_solids(job) => smallvec![zone(None), wave(None)],
            (_, Question::Map) => smallvec![wave(None), zone(None)],
        }
    }

    /// The result of the first engine that gives one. An engine that runs out of memory hands over to the next.
    fn first<T>(
        &self,
        job: &Job,
        question: Question,
        mut run: impl FnMut(&Turn) -> Result<Attempt<T>, Error>,
    ) -> Result<T, Error> {
        let mut lineup = self.lineup(job, question).into_iter().peekable();
        while let Some(turn) = lineup.next() {
            match run(&turn) {
                Ok(Attempt::Done(result)) => return Ok(result),
                Ok(Attempt::Declined) => {}
                Err(Error::Stopped(Stopped::Memory)) if lineup.peek().is_some() => {}
                Err(error) => return Err(error),
            }
        }
        // The last engine of a lineup covers the scene and has no limit on its patience, so only size can end it.
        Err(Stopped::Memory.into())
    }

    pub(crate) fn search(&self, job: &Job, query: &geom::Query, stats: &mut Stats) -> Result<Solved, Error> {
        // To users the lattice is a way in which the zone solver works, so its answers carry that name.
        if let Attempt::Done(Found { path, is_shortened }) = self.lattice.search(query, job.budget, stats)? {
            return Ok(Solved { solver: Solver::Zone, path, is_shortened });
        }
        self.first(job, Question::Path, |Turn { engine, patience }| {
            Ok(engine.search(job, query, *patience, stats)?.map(|path| Solved {
                solver: engine.solver(),
                path,
                is_shortened: false,
            }))
        })
    }

    /// The best way to make `trip`, for a planner that expects so many `queries`.
    ///
    /// A trip that the lattice leaves goes to the zone search, which hands back the legs that are plain queries.
    pub(crate) fn tour(
        &self,
        job: &Job,
        trip: &geom::Trip,
        queries: usize,
        stats: &mut Stats,
    ) -> Result<Toured, Stopped> {
        if let Some(toured) = self.lattice.tour(job, trip, stats)? {
            return Ok(toured);
        }
        let zone = stats.time("prepare", || self.zone.get(job))?;
        let lattice_stats = RefCell::new(Stats::default());
        let scout = |query: &geom::Query| match self.lattice.search(query, job.budget, &mut lattice_stats.borrow_mut())
        {
            Ok(Attempt::Done(found)) => Ok(Some(found.path)),
            Err(Error::Stopped(cause)) => Err(cause),
            Ok(Attempt::Declined) | Err(_) => Ok(None),
        };
        if self.lattice.is_first() {
            stats.time("prepare", || zone.prepare_for_trips(queries, job.budget))?;
        }
        let tour = stats.time("search", || zone.tour_with(trip, Some(&scout), job.budget))?;
        stats.count([("labels", tour.stats.labels as u64), ("expansions", tour.stats.expansions as u64)]);
        stats.count(lattice_stats.borrow().counts());
        Ok(Toured { legs: tour.legs, is_shortened: false })
    }

    pub(crate) fn map(&self, job: &Job, map: &MapJob, stats: &mut Stats) -> Result<Map, Error> {
        self.first(job, Question::Map, |turn| turn.engine.flood(job, map, stats))
    }

    /// `lattice` and the other engines for another timetable, with as much of this preparation as still holds.
    pub(crate) fn changed(
        &self,
        lattice: LatticeEngine,
        before: &Job,
        timetable: &tobs_timetable::Timetable,
        budget: &Budget,
    ) -> Result<Engines, Stopped> {
        let is_idle = lattice.is_first() && !self.zone.is_prepared();
        let zone = if is_idle { ZoneEngine::default() } else { self.zone.changed(before, timetable, budget)? };
        Ok(Engines { lattice, zone, wave: WaveEngine::default() })
    }
}

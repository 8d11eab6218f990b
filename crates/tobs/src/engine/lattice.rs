//! The lattice search, and the choice between it and the zone search.

use tobs_geom::{self as geom, Budget, Stopped, Tick};
use tobs_lattice::{LatticeSearch, NotCovered};
use tobs_route::internal::{Sides, Walker};
use tobs_timetable::Timetable;

use super::interface::{Attempt, Job, Toured};
use crate::exact::Round;
use crate::units::Units;
use crate::{Error, Lattice, Number, OffLattice, QueryError, Stats};

/// The lattice steps this many cells at once.
const TILE: usize = 256;

/// `auto` takes the lattice if there is an obstacle for this many cells, since its cost follows the cells and that of the
/// zone search the obstacles. A window counts as several obstacles, and a repeat or a part of a route as several windows.
/// `cargo xtask bench lattice` tests these.
const CELLS_AN_OBSTACLE: usize = 60;
const OBSTACLES_A_WINDOW: usize = 3;
const WINDOWS_A_FOLD: usize = 16;

/// `auto` hands a query to the zone search after this much work for each tile and for each block. That is several
/// floods of a busy floor, so it is reached by long waits, which the zone search can skip.
const PATIENCE_A_TILE: usize = 256;
const PATIENCE_A_BLOCK: usize = 32;

/// From this [weight] on, the lattice's own choice of distance stands. A search for the least would have to cut the
/// scene into cells, which costs more than finding the path, and gains about a thousandth.
const LARGE_SCENE: usize = 1 << 12;

/// The end of a search.
pub(super) struct Found {
    pub(super) path: Option<geom::Path>,
    pub(super) is_shortened: bool,
}

/// It has no search unless that is to be tried first.
#[derive(Default)]
pub(crate) struct LatticeEngine {
    search: Option<LatticeSearch>,
    /// The work after which it hands over; `None` if it was asked for, and never does.
    patience: Option<usize>,
    /// The same for each leg of a trip and for the choice of turns, which it may always hand over.
    usual_patience: usize,
    is_large: bool,
}

/// The engine, or why the lattice does not cover a scene for which it was asked.
type Prepared = Result<LatticeEngine, NotCovered>;

impl LatticeEngine {
    /// The engine for `timetable`. It keeps what it can of the one `before`, which must be in the same units.
    pub(crate) fn new(
        choice: Lattice,
        (timetable, units): (&Timetable, &Units),
        before: Option<&LatticeEngine>,
        budget: &Budget,
    ) -> Result<Prepared, Stopped> {
        let (cells, blocks) = (cells(timetable.base(), units), timetable.base().blocks().len());
        let weight = cells.map_or(0, |_| weight(timetable.base()));
        let tiles = cells.map_or(0, |cells| cells.div_ceil(TILE));
        let usual_patience = PATIENCE_A_TILE.saturating_mul(tiles).saturating_add(PATIENCE_A_BLOCK * blocks);
        let patience = match (choice, cells) {
            (Lattice::On, Err(reason)) => return Ok(Err(reason)),
            (Lattice::On, Ok(_)) => None,
            (Lattice::Auto, Ok(cells)) if CELLS_AN_OBSTACLE * weight >= cells => Some(usual_patience),
            _ => return Ok(Ok(LatticeEngine::default())),
        };
        let search = match before.and_then(|before| before.search.as_ref()) {
            Some(before) => before.changed(timetable.clone(), budget)?,
            None => LatticeSearch::new(timetable.clone(), whole_time(units), budget)?,
        };
        Ok(LatticeEngine { search: None, patience, usual_patience, is_large: weight >= LARGE_SCENE }.with(search))
    }

    /// The same choices for another search.
    fn with(&self, search: Result<LatticeSearch, NotCovered>) -> Prepared {
        match search {
            Err(reason) if self.patience.is_none() => Err(reason),
            search => Ok(LatticeEngine { search: search.ok(), ..*self }),
        }
    }

    /// The engine for a timetable that differs by a few changes. The choice of `auto` stands until the next preparation.
    pub(crate) fn changed(&self, timetable: &Timetable, budget: &Budget) -> Result<Prepared, Stopped> {
        let Some(search) = &self.search else { return Ok(Ok(LatticeEngine::default())) };
        Ok(self.with(search.changed(timetable.clone(), budget)?))
    }

    pub(crate) fn is_first(&self) -> bool {
        self.search.is_some()
    }

    /// Does as much work ahead as `queries` questions will repay.
    pub(crate) fn prepare_for(&mut self, queries: usize, budget: &Budget) -> Result<(), Stopped> {
        self.search.as_mut().map_or(Ok(()), |search| search.prepare_for(queries, budget))
    }

    pub(super) fn search(
        &self,
        query: &geom::Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Attempt<Found>, Error> {
        let Some(search) = &self.search else { return Ok(Attempt::Declined) };
        match stats.time("lattice", || search.fastest(query, self.patience.unwrap_or(usize::MAX), budget)) {
            Ok(Ok(Some(outcome))) => {
                count_answer(stats, outcome.sweeps, outcome.work);
                Ok(Attempt::Done(Found { path: outcome.path, is_shortened: outcome.is_shortest || self.is_large }))
            }
            Ok(Ok(None)) => Ok(Attempt::Declined),
            Ok(Err(_)) | Err(Stopped::Memory) if self.patience.is_some() => Ok(Attempt::Declined),
            Ok(Err(NotCovered::Departure)) => Err(QueryError::OffLattice(OffLattice::Departure).into()),
            Ok(Err(_)) => Err(QueryError::OffLattice(OffLattice::Ends).into()),
            Err(stopped) => Err(stopped.into()),
        }
    }

    /// The best way to make `trip`, unless it is left to the zone search. So is every trip that cannot be made.
    pub(super) fn tour(&self, job: &Job, trip: &geom::Trip, stats: &mut Stats) -> Result<Option<Toured>, Stopped> {
        let Some(search) = &self.search else { return Ok(None) };
        let is_legal = |path: &geom::Path| {
            let mut walker = Walker::new(job.timetable, job.budget);
            let is_clear = path.legs().all(|leg| walker.follow(Sides::ALL, leg).is_ok());
            // Whatever has stopped the walker will stop the zone search too.
            is_clear && path.legs().len() > 0 && walker.check().is_ok()
        };
        match stats.time("lattice", || search.tour(trip, &is_legal, self.usual_patience, job.budget)) {
            Ok(Some(tour)) => {
                count_answer(stats, tour.sweeps, tour.work);
                Ok(Some(Toured { legs: Ok(tour.legs), is_shortened: tour.is_shortest || self.is_large }))
            }
            Ok(None) | Err(Stopped::Memory | Stopped::Horizon) => Ok(None),
            Err(stopped) => Err(stopped),
        }
    }

    /// Of the routes with the ends and the distance of `path`, one with the fewest turns, if the lattice can tell.
    pub(crate) fn straightest(&self, path: &geom::Path, budget: &Budget) -> Result<Option<geom::Path>, Stopped> {
        self.search.as_ref().map_or(Ok(None), |search| search.straightest(path, self.usual_patience, budget))
    }
}

fn count_answer(stats: &mut Stats, sweeps: usize, work: usize) {
    stats.count([("lattice answers", 1), ("lattice sweeps", sweeps as u64), ("lattice work", work as u64)]);
}

/// As how many permanent obstacles the blocks of `scene` count.
fn weight(scene: &geom::Scene) -> usize {
    let weight = |block: geom::Block| match block.windows {
        [geom::Window::ALWAYS] => 1,
        [] => OBSTACLES_A_WINDOW * WINDOWS_A_FOLD,
        windows => OBSTACLES_A_WINDOW * windows.len(),
    };
    scene.blocks().map(weight).sum()
}

/// The number of cells of a grid scene.
fn cells(setting: &geom::Scene, units: &Units) -> Result<usize, NotCovered> {
    let half = setting.half_size();
    if [half.x, half.y].map(|ticks| units.length(ticks)) != [Number::HALF; 2] {
        return Err(NotCovered::Robot);
    }
    let centres = units.rect(setting.centre_bounds().ok_or(NotCovered::Bounds)?);
    let [left, top, right, bottom] =
        [centres.min().x, centres.min().y, centres.max().x, centres.max().y].map(|value| value.to_i64());
    let count = |first: Option<i64>, last: Option<i64>| usize::try_from(last?.checked_sub(first?)? + 1).ok();
    let (width, height) = count(left, right).zip(count(top, bottom)).ok_or(NotCovered::Bounds)?;
    Ok(width.saturating_mul(height))
}

/// The tick of a whole number of the user's units of time, from which steps are counted.
fn whole_time(units: &Units) -> Tick {
    let one = Number::ONE.picos();
    units.time_ticks(Number::from_picos(units.time(0).picos().div_euclid(one) * one), Round::Nearest)
}

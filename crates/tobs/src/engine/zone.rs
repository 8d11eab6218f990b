//! The zone search as an engine.

use once_cell::sync::OnceCell;
use tobs_geom::{self as geom, Budget, Stopped};
use tobs_map::Map;
use tobs_timetable::Timetable;
use tobs_zone::ZoneSearch;

use super::interface::{Attempt, Engine, Job, MapJob};
use crate::{Error, Solver, Stats};

#[derive(Default)]
pub(crate) struct ZoneEngine(OnceCell<ZoneSearch>);

impl ZoneEngine {
    pub(crate) fn get(&self, job: &Job) -> Result<&ZoneSearch, Stopped> {
        self.0.get_or_try_init(|| ZoneSearch::over(job.timetable.clone(), job.budget))
    }

    /// Does as much work ahead as `queries` questions will repay.
    ///
    /// That runs on rayon's threads, so it must not happen later, under a lock that those may be waiting for.
    pub(crate) fn prepare_for(&mut self, job: &Job, queries: usize) -> Result<(), Stopped> {
        self.get(job)?;
        self.0.get_mut().map_or(Ok(()), |search| search.prepare_for(queries, job.budget))
    }

    pub(super) fn is_prepared(&self) -> bool {
        self.0.get().is_some()
    }

    pub(super) fn changed(&self, before: &Job, timetable: &Timetable, budget: &Budget) -> Result<ZoneEngine, Stopped> {
        Ok(ZoneEngine(self.get(before)?.changed(timetable.clone(), budget)?.into()))
    }
}

impl Engine for ZoneEngine {
    fn solver(&self) -> Solver {
        Solver::Zone
    }

    fn may_cover(&self, _: &Job) -> bool {
        true
    }

    fn cost(&self, _: &Job) -> Option<usize> {
        None
    }

    fn search(
        &self,
        job: &Job,
        query: &geom::Query,
        patience: Option<usize>,
        stats: &mut Stats,
    ) -> Result<Attempt<Option<geom::Path>>, Error> {
        let zone = stats.time("prepare", || self.get(job))?;
        let outcome =
            stats.time("search", || zone.fastest_within(query, patience.unwrap_or(usize::MAX), job.budget))?;
        let Some(outcome) = outcome else { return Ok(Attempt::Declined) };
        stats.count([("labels", outcome.stats.labels as u64), ("expansions", outcome.stats.expansions as u64)]);
        Ok(Attempt::Done(outcome.path))
    }

    fn flood(&self, job: &Job, map: &MapJob, stats: &mut Stats) -> Result<Attempt<Map>, Error> {
        let zone = stats.time("prepare", || self.get(job))?;
        Ok(Attempt::Done(stats.time("map", || (map.builder)().build_by_zones(zone))?))
    }
}

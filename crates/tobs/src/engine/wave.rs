//! The wavefront as an engine.
//!
//! It needs all its windows up front. So repeats are unfolded as far as a horizon, which is doubled until the answer
//! lies within it.

use std::sync::OnceLock;

use once_cell::sync::OnceCell;
use tobs_geom::{self as geom, BlockId, HORIZON, MAX_TIME, Point, Rect, Span, Stopped, Tick, Waypoint, Window};
use tobs_map::Map;
use tobs_timetable::Folded;
use tobs_wave::{NotCovered, PrepareError, Wavefront, covers_solids};

use super::interface::{Attempt, Engine, Job, MapJob};
use crate::pieces::Rule;
use crate::{Error, ObstacleName, Solver, Stats};

/// A sweep costs about as much as this many labels of the zone search, and this many more for each window.
const FIXED_COST: usize = 2000;
const COST_A_WINDOW: usize = 3;

/// So many blocks are tested for touching before the wavefront is counted on. That rules out nearly every grid.
const SAMPLE: usize = 64;

type Prepared = Result<Wavefront, NotCovered>;

#[derive(Default)]
pub(crate) struct WaveEngine {
    /// Whether a quick look leaves it worth a try.
    is_promising: OnceLock<bool>,
    /// The wavefront of a scene in which nothing is folded.
    whole: OnceCell<Prepared>,
}

impl WaveEngine {
    /// Why the wavefront does not cover a scene that has not been changed, if it does not.
    pub(crate) fn refusal(
        &self,
        job: &Job,
        name: impl Fn(BlockId) -> ObstacleName,
    ) -> Result<Option<crate::NotCovered>, Stopped> {
        if let Some((block, _)) = job.notes.rules.iter().find(|(_, folded)| matches!(folded.rule, Rule::Track(_))) {
            return Ok(Some(crate::NotCovered::Moves(name(*block))));
        }
        let base = job.timetable.base();
        let refusal = match job.timetable.has_folded() {
            true => settled(covers_solids(&standing(base, base.blocks()), &owner(job), job.budget))?.err(),
            false => self.whole(job)?.as_ref().err().copied(),
        };
        let Some(NotCovered::Touching(one, other)) = refusal else { return Ok(None) };
        Ok(Some(match base.has_point_robot() {
            _ if owner(job)(one) == owner(job)(other) => crate::NotCovered::TouchesItself(name(one)),
            true => crate::NotCovered::Touching(name(one), name(other)),
            false => crate::NotCovered::TooClose(name(one), name(other)),
        }))
    }

    fn whole(&self, job: &Job) -> Result<&Prepared, Stopped> {
        self.whole.get_or_try_init(|| match job.timetable.is_plain() {
            true => settled(Wavefront::with_solids(job.timetable.base(), &owner(job), job.budget)),
            false => prepare(job, Span::new(0, 0)),
        })
    }

    /// Runs `sweep` from the time `depart`, on a wavefront that knows all windows up to the time that `sweep` returns.
    ///
    /// The first horizon is `reach` after the departure.
    pub(super) fn run<T>(
        &self,
        job: &Job,
        Span { lo: depart, hi: mut horizon }: Span,
        stats: &mut Stats,
        mut sweep: impl FnMut(&Wavefront, Option<Tick>, &mut Stats) -> Result<Result<T, Tick>, Error>,
    ) -> Result<Attempt<T>, Error> {
        loop {
            let unfolded =
                job.timetable.has_folded().then(|| stats.time("prepare", || prepare(job, Span::new(depart, horizon))));
            let unfolded = unfolded.transpose()?;
            let prepared = unfolded.as_ref().map_or_else(|| stats.time("prepare", || self.whole(job)), Ok)?;
            let Ok(wavefront) = prepared else { return Ok(Attempt::Declined) };
            match sweep(wavefront, unfolded.is_some().then_some(horizon), stats)? {
                Ok(result) => return Ok(Attempt::Done(result)),
                Err(needed) if needed > HORIZON => return Err(Stopped::Horizon.into()),
                Err(needed) => horizon = depart + 2 * (needed - depart),
            }
        }
    }
}

fn prepare(job: &Job, time: Span) -> Result<Prepared, Stopped> {
    settled(Wavefront::with_solids(&job.timetable.unfolded(time, job.budget)?, &owner(job), job.budget))
}

/// Whether the scene is a point robot in the open plane, among walls alone.
fn has_bare_walls(job: &Job) -> bool {
    let (base, is_flat) = (job.timetable.base(), |rect: Rect| rect.lo.x == rect.hi.x || rect.lo.y == rect.hi.y);
    base.has_point_robot() && base.bounds().is_none() && job.timetable.places().all(is_flat)
}

/// Whether the scene is more than bare walls, and all of it is permanent.
pub(super) fn has_only_standing_solids(job: &Job) -> bool {
    job.timetable.floor().count() == job.timetable.base().blocks().len() && !has_bare_walls(job)
}

/// The number of a block's obstacle. Each block that was added to the scene counts as an obstacle by itself.
fn owner(job: &Job) -> impl Fn(BlockId) -> u32 {
    |block| job.notes.owners.get(block.0 as usize).copied().unwrap_or(!block.0)
}

/// `blocks` as if they were always there, with the bounds and the robot of `setting`.
fn standing<'a>(setting: &geom::Scene, blocks: impl Iterator<Item = geom::Block<'a>>) -> geom::Scene {
    let mut scene = geom::Scene::new().with_bounds(setting.bounds()).with_half_size(setting.half_size());
    blocks.for_each(|block| _ = scene.add(block.rect, [Window::ALWAYS]));
    scene
}

/// When a repeating solid that has `goal` inside disappears for the last time.
fn last_repeat_over(job: &Job, goal: Point) -> Result<Option<Tick>, Stopped> {
    let base = job.timetable.base();
    let near = job.notes.rules.iter().filter(|(_, rule)| rule.hull().rect.grown(base.half_size()).contains(goal));
    let Some(last) = near.clone().map(|(_, rule)| rule.hull().time.hi).max() else { return Ok(None) };
    let pieces = standing(base, near.map(|(block, _)| base.block(*block)));
    let Ok(alone) = settled(Wavefront::with_solids(&pieces, &|_| 0, job.budget))? else { return Ok(None) };
    let is_inside = alone.fastest(&geom::Query::new(goal, goal), job.variant, job.budget)?.path.is_none();
    Ok(is_inside.then_some(last))
}

/// Tells a scene that is not covered, which stays so, from a budget that has run out.
fn settled<T>(result: Result<T, PrepareError>) -> Result<Result<T, NotCovered>, Stopped> {
    match result {
        Ok(prepared) => Ok(Ok(prepared)),
        Err(PrepareError::NotCovered(reason)) => Ok(Err(reason)),
        Err(PrepareError::Stopped(stopped)) => Err(stopped),
    }
}

impl Engine for WaveEngine {
    fn solver(&self) -> Solver {
        Solver::Wave
    }

    fn may_cover(&self, job: &Job) -> bool {
        let is_promising = || {
            let base = job.timetable.base();
            if job.timetable.has_folded() {
                // Among solids or within bounds, a wait may outlast any number of copies that the zone search can skip.
                return has_bare_walls(job);
            }
            covers_solids(&standing(base, base.blocks().take(SAMPLE)), &owner(job), &geom::Budget::unlimited()).is_ok()
        };
        *self.is_promising.get_or_init(is_promising) && !matches!(self.whole.get(), Some(Err(_)))
    }

    fn cost(&self, job: &Job) -> Option<usize> {
        let base = job.timetable.base();
        Some(FIXED_COST + COST_A_WINDOW * base.window_count().max(base.blocks().len()))
    }

    fn search(
        &self,
        job: &Job,
        query: &geom::Query,
        _: Option<usize>,
        stats: &mut Stats,
    ) -> Result<Attempt<Option<geom::Path>>, Error> {
        let mut time = Span::new(query.depart, query.depart + 2 * query.start.distance(query.goal));
        match query.stay.then(|| last_repeat_over(job, query.goal)).transpose()?.flatten() {
            Some(MAX_TIME) => return Ok(Attempt::Done(None)),
            last => time.hi = last.map_or(time.hi, |last| last.max(time.hi)),
        }
        self.run(job, time, stats, |wavefront, horizon, stats| {
            let outcome = wavefront.fastest(query, job.variant, job.budget)?;
            stats.count(outcome.stats.counts().filter(|(name, _)| *name != "bytes"));
            stats.spend([("sweep", outcome.stats.sweep_time), ("trace", outcome.stats.trace_time)]);
            Ok(match outcome.path.as_ref().map(geom::Path::arrival) {
                Some(arrival) if horizon.is_some_and(|horizon| arrival > horizon) => Err(arrival),
                _ => Ok(outcome.path),
            })
        })
    }

    fn flood(&self, job: &Job, map: &MapJob, stats: &mut Stats) -> Result<Attempt<Map>, Error> {
        let Waypoint { at: start, time: depart } = map.start;
        // Once the robot has been everywhere around the obstacles, no later window changes any arrival.
        let places = job.timetable.places().fold(Rect::new(start, start), Rect::hull);
        let arena = places.grown(job.timetable.base().half_size()).grown(Point::new(1, 1));
        let time = Span::new(depart, depart + 2 * arena.lo.distance(arena.hi));
        self.run(job, time, stats, |wavefront, horizon, stats| {
            if let Some(horizon) = horizon {
                let flood = stats.time("map", || wavefront.flood(start, depart, job.variant, job.budget))?;
                let latest = flood.patches.iter().filter_map(|patch| latest_within(patch, arena)).max();
                if let Some(latest) = latest.filter(|&latest| latest > horizon) {
                    return Ok(Err(latest));
                }
            }
            Ok(Ok(stats.time("map", || (map.builder)().build_by_wavefront(wavefront, job.variant))?))
        })
    }
}

/// A time that `patch` does not pass within `rect`, if it has a part there.
fn latest_within(patch: &tobs_wave::Patch, rect: Rect) -> Option<Tick> {
    let time = |corner: Point| patch.offset + patch.slope.x * corner.x + patch.slope.y * corner.y;
    Some(patch.rect.intersection(rect)?.corners().into_iter().map(time).max()? + patch.widest_gap)
}

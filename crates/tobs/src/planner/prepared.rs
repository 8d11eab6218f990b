//! One frame with its solvers, each built when first needed, and the choice between them.

use once_cell::sync::OnceCell;
use tobs_geom::{self as geom, Budget, Stopped};
use tobs_wave::{PrepareError, Wavefront};
use tobs_zone::ZoneSearch;

use super::Settings;
use super::ray::Sights;
use crate::collide::Surroundings;
use crate::frame::Frame;
use crate::present::is_direct;
use crate::survey::Ladder;
use crate::units::Units;
use crate::{Answer, Error, NotCovered, Scene, Solver, Stats};

/// [`Solver::Auto`] lets the zone search make this many labels, and this many more for each window. That costs about
/// as much as the wavefront does, so trying it first at most doubles the time.
const FREE_LABELS: usize = 2000;
const LABELS_PER_WINDOW: usize = 3;

pub(crate) struct Prepared {
    pub(crate) frame: Frame,
    settings: Settings,
    /// Whether the wavefront covers the scene, provided that no walls touch.
    is_all_walls: bool,
    zone: OnceCell<ZoneSearch>,
    wave: OnceCell<Result<Wavefront, tobs_wave::NotCovered>>,
    pub(super) sights: OnceCell<Sights>,
}

impl Prepared {
    pub(super) fn new(
        scene: &Scene,
        settings: Settings,
        ladder: &Ladder,
        units: Units,
        budget: &Budget,
    ) -> Result<Prepared, Error> {
        let frame = Frame::compile(scene, settings.cutter, ladder, units, budget)?;
        let is_flat = |block: geom::Block<'_>| block.rect.lo.x == block.rect.hi.x || block.rect.lo.y == block.rect.hi.y;
        let is_all_walls =
            frame.scene.has_point_robot() && frame.scene.bounds().is_none() && frame.scene.blocks().all(is_flat);
        let mut prepared = Prepared {
            frame,
            settings,
            is_all_walls,
            zone: OnceCell::new(),
            wave: OnceCell::new(),
            sights: OnceCell::new(),
        };
        if settings.solver == Solver::Wave {
            prepared.wave(budget)?.map_err(|reason| Error::NotCovered(prepared.named(reason, scene)))?;
        } else if settings.queries > 1 {
            // This runs on rayon's threads, so it must not happen later, under a lock that those may be waiting for.
            let mut zone = ZoneSearch::new(&prepared.frame.scene, budget)?;
            zone.prepare_for(settings.queries, budget)?;
            prepared.zone = zone.into();
        }
        Ok(prepared)
    }

    pub(crate) fn zone(&self, budget: &Budget) -> Result<&ZoneSearch, Stopped> {
        self.zone.get_or_try_init(|| ZoneSearch::new(&self.frame.scene, budget))
    }

    /// The wavefront, or why it does not cover the scene.
    pub(crate) fn wave(&self, budget: &Budget) -> Result<Result<&Wavefront, tobs_wave::NotCovered>, Stopped> {
        let wave = self.wave.get_or_try_init(|| match Wavefront::new(&self.frame.scene, budget) {
            Ok(wave) => Ok(Ok(wave)),
            Err(PrepareError::NotCovered(reason)) => Ok(Err(reason)),
            Err(PrepareError::Stopped(stopped)) => Err(stopped),
        })?;
        Ok(wave.as_ref().map_err(|reason| *reason))
    }

    fn named(&self, reason: tobs_wave::NotCovered, scene: &Scene) -> NotCovered {
        let name = |block| scene.name(self.frame.owner(block));
        match reason {
            tobs_wave::NotCovered::Bounds => NotCovered::Bounds,
            tobs_wave::NotCovered::RobotSize => NotCovered::Robot,
            tobs_wave::NotCovered::Solid(block) => NotCovered::Solid(name(block)),
            tobs_wave::NotCovered::Touching(one, other) => NotCovered::Touching(name(one), name(other)),
        }
    }

    /// The fastest path in this frame. There is none from a start that is blocked.
    pub(super) fn solve(&self, query: &geom::Query, budget: &Budget) -> Result<Answer<geom::Path>, Stopped> {
        let mut stats = Stats::default();
        let (solver, found) = self.choose_and_run(query, budget, &mut stats)?;
        let rests_on_cover = self.frame.has_cover && !found.as_ref().is_some_and(is_direct);
        Ok(Answer { found, solver, rests_on_cover, stats })
    }

    fn choose_and_run(
        &self,
        query: &geom::Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<(Solver, Option<geom::Path>), Stopped> {
        let solver = self.settings.solver;
        let may_be_covered = self.is_all_walls && !matches!(self.wave.get(), Some(Err(_)));
        if solver == Solver::Auto && may_be_covered {
            let most = FREE_LABELS + LABELS_PER_WINDOW * self.frame.scene.window_count();
            let zone = stats.time("prepare", || self.zone(budget))?;
            match stats.time("search", || zone.fastest_within(query, most, budget)) {
                Ok(Some(outcome)) => return Ok(by_zones(outcome, stats)),
                Ok(None) | Err(Stopped::Memory) => {}
                Err(stopped) => return Err(stopped),
            }
        }
        if solver != Solver::Zone
            && may_be_covered
            && let Ok(wave) = stats.time("prepare", || self.wave(budget))?
        {
            let outcome = wave.fastest(query, self.settings.variant, budget)?;
            stats.count(outcome.stats.counts().filter(|(name, _)| *name != "bytes"));
            stats.spend([("sweep", outcome.stats.sweep_time), ("trace", outcome.stats.trace_time)]);
            return Ok((Solver::Wave, outcome.path));
        }
        let zone = stats.time("prepare", || self.zone(budget))?;
        let outcome = stats.time("search", || zone.fastest(query, budget))?;
        Ok(by_zones(outcome, stats))
    }
}

fn by_zones(outcome: tobs_zone::Outcome, stats: &mut Stats) -> (Solver, Option<geom::Path>) {
    stats.count([("labels", outcome.stats.labels as u64), ("expansions", outcome.stats.expansions as u64)]);
    (Solver::Zone, outcome.path)
}

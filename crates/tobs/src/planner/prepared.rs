//! One frame with its solvers, each built when first needed, and the choice between them.

use once_cell::sync::OnceCell;
use tobs_geom::{self as geom, Budget, Stopped};
use tobs_zone::ZoneSearch;

use super::Settings;
use crate::frame::Frame;
use crate::present::is_direct;
use crate::survey::Ladder;
use crate::units::Units;
use crate::{Answer, Error, Scene, Solver, Stats};

pub(crate) struct Prepared {
    pub(crate) frame: Frame,
    settings: Settings,
    zone: OnceCell<ZoneSearch>,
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
        let prepared = Prepared { frame, settings, zone: OnceCell::new() };
        if settings.queries > 1 {
            prepared.zone(budget)?;
        }
        Ok(prepared)
    }

    pub(crate) fn zone(&self, budget: &Budget) -> Result<&ZoneSearch, Stopped> {
        self.zone.get_or_try_init(|| {
            let mut zone = ZoneSearch::new(&self.frame.scene, budget)?;
            zone.prepare_for(self.settings.queries.max(1), budget)?;
            Ok(zone)
        })
    }

    /// The fastest path in this frame. There is none from a start that is blocked.
    pub(super) fn solve(&self, query: &geom::Query, budget: &Budget) -> Result<Answer<geom::Path>, Error> {
        let mut stats = Stats::default();
        let zone = stats.time("prepare", || self.zone(budget))?;
        let outcome = stats.time("search", || zone.fastest(query, budget))?;
        stats.count("labels", outcome.stats.labels);
        stats.count("expansions", outcome.stats.expansions);
        let rests_on_cover = self.frame.has_cover && !outcome.path.as_ref().is_some_and(is_direct);
        Ok(Answer { found: outcome.path, solver: Solver::Zone, rests_on_cover, stats })
    }
}

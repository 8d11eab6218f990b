//! Tracing from a search that is still in memory.

use std::cell::RefCell;

use tobs_geom::{Budget, Path, Point, Sign, Span, Stopped, Tick};
use tobs_index::Stretches;

use super::{History, Origin};
use crate::SourceId;
use crate::propagation::Propagation;
use crate::shadows::{Drag, ShadowRange, Shooter, phase};
use crate::source::{Front, Kind, Release, ReleaseId, Source, Supply};

struct LiveHistory<'a> {
    search: &'a Propagation<'a>,
    budget: &'a Budget,
    shooter: RefCell<Shooter<'a>>,
}

/// The path by which a wavelet of `source` reaches `goal`.
pub(crate) fn live_path(search: &Propagation, source: SourceId, goal: Point, budget: &Budget) -> Result<Path, Stopped> {
    let shooter = RefCell::new(Shooter::new(&search.walls.shadows, budget));
    super::path(&LiveHistory { search, budget, shooter }, source, goal)
}

pub(super) fn origin_of(search: &Propagation, source: &Source) -> Origin {
    match source.kind {
        Kind::Point(cause) => Origin::Point(source.from, cause),
        Kind::Beam(release, heading) => {
            let stretches = Stretches::single(source.reach.span(heading.axis.other()), phase(source.from, heading));
            Origin::Front(Front { release, stretches })
        }
        Kind::Comb(index, _) => Origin::Front(search.combs[index as usize]),
    }
}

impl History for LiveHistory<'_> {
    type Error = Stopped;

    fn contradiction(&self) -> Stopped {
        unreachable!("a search agrees with itself")
    }

    fn check_steps(&self, steps: usize) -> Result<(), Stopped> {
        if steps.is_multiple_of(1024) { self.budget.check(self.search.stats.bytes as usize) } else { Ok(()) }
    }

    fn origin(&self, id: SourceId) -> Result<Origin, Stopped> {
        Ok(origin_of(self.search, &self.search.sources[id.0 as usize]))
    }

    fn release(&self, id: ReleaseId) -> Result<Release, Stopped> {
        Ok(self.search.releases[id.0 as usize].clone())
    }

    fn supply(&self, index: u32) -> Result<Supply, Stopped> {
        Ok(self.search.supplies[index as usize])
    }

    fn gap(&self, stretches: Stretches, across: Tick) -> Result<Option<Span>, Stopped> {
        Ok(self.search.forest.gap(stretches, across, Sign::Plus))
    }

    fn stop(&self, drag: &Drag, order: Sign) -> Result<Option<ShadowRange>, Stopped> {
        Ok(self.shooter.borrow_mut().stop(drag, order)?.map(|(_, wall)| wall))
    }
}

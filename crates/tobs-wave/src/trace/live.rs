//! Tracing from a search that is still in memory.

use std::cell::RefCell;

use tobs_geom::{Budget, Path, Point, Sign, Span, Stopped, Tick};
use tobs_index::Stretches;

use super::{History, Origin};
use crate::SourceId;
use crate::shadows::{Drag, ShadowRange, Shooter, phase};
use crate::source::{Front, Kind, Release, ReleaseId, Source, Supply};
use crate::sweep::Sweep;

struct Live<'a> {
    sweep: &'a Sweep<'a>,
    budget: &'a Budget,
    shooter: RefCell<Shooter<'a>>,
}

/// The path by which a wavelet of `source` reaches `goal`.
pub(crate) fn live_path(sweep: &Sweep, source: SourceId, goal: Point, budget: &Budget) -> Result<Path, Stopped> {
    let shooter = RefCell::new(Shooter::new(&sweep.scene.shadows, budget));
    super::path(&Live { sweep, budget, shooter }, source, goal)
}

pub(super) fn origin_of(sweep: &Sweep, source: &Source) -> Origin {
    match source.kind {
        Kind::Point(cause) => Origin::Point(source.from, cause),
        Kind::Beam(release, heading) => {
            let stretches = Stretches::single(source.reach.span(heading.axis.other()), phase(source.from, heading));
            Origin::Front(Front { release, stretches })
        }
        Kind::Comb(index, _) => Origin::Front(sweep.combs[index as usize]),
    }
}

impl History for Live<'_> {
    type Error = Stopped;

    fn contradiction(&self) -> Stopped {
        unreachable!("a search agrees with itself")
    }

    fn allow(&self, steps: usize) -> Result<(), Stopped> {
        if steps.is_multiple_of(1024) { self.budget.check(self.sweep.stats.bytes as usize) } else { Ok(()) }
    }

    fn origin(&self, id: SourceId) -> Result<Origin, Stopped> {
        Ok(origin_of(self.sweep, &self.sweep.sources[id.0 as usize]))
    }

    fn release(&self, id: ReleaseId) -> Result<Release, Stopped> {
        Ok(self.sweep.releases[id.0 as usize].clone())
    }

    fn supply(&self, index: u32) -> Result<Supply, Stopped> {
        Ok(self.sweep.supplies[index as usize])
    }

    fn gap(&self, stretches: Stretches, across: Tick) -> Result<Option<Span>, Stopped> {
        Ok(self.sweep.forest.gap(stretches, across, Sign::Plus))
    }

    fn stop(&self, drag: &Drag, order: Sign) -> Result<Option<ShadowRange>, Stopped> {
        Ok(self.shooter.borrow_mut().stop(drag, order)?.map(|(_, wall)| wall))
    }
}

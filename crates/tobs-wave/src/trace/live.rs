//! Tracing from a search that is still in memory.

use std::cell::RefCell;

use tobs_geom::{Budget, Path, Point, Rect, Sign, Span, Stopped, Tick, Waypoint};
use tobs_index::Stretches;

use super::{History, Origin};
use crate::SourceId;
use crate::propagation::{Approach, Propagation};
use crate::shadows::{Drag, ShadowRange, Shooter, phase};
use crate::shapes::SideId;
use crate::sides::SideSet;
use crate::source::{Front, Kind, Release, ReleaseId, Source, Supply};

struct LiveHistory<'a> {
    search: &'a Propagation<'a>,
    budget: &'a Budget,
    shooter: RefCell<Shooter<'a>>,
    /// Among the sides of all boxes, if there are any.
    box_shooter: Option<RefCell<Shooter<'a>>>,
}

/// The path to `goal` that `approach` stands for.
pub(crate) fn live_path(
    search: &Propagation,
    approach: Approach,
    goal: Point,
    budget: &Budget,
) -> Result<Path, Stopped> {
    let (walls, shoot) = (search.walls, |index| RefCell::new(Shooter::new(index, budget)));
    let box_shooter = walls.sides.get(SideSet::Boxes, &walls.solids, walls.arena, budget)?.map(shoot);
    let history = LiveHistory { search, budget, shooter: shoot(&walls.shadows), box_shooter };
    let Approach { source, to, arrival } = approach;
    let path = super::path(&history, source, to)?;
    if to == goal {
        return Ok(path);
    }
    let inward = [Waypoint::new(to, arrival - to.distance(goal)), Waypoint::new(goal, arrival)];
    Ok(Path::through(path.waypoints().iter().copied().chain(inward)))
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

    fn box_in_the_way(&self, drag: &Drag, order: Sign) -> Result<Option<Rect>, Stopped> {
        let (Some(shooter), solids) = (&self.box_shooter, &self.search.walls.solids) else { return Ok(None) };
        Ok(shooter.borrow_mut().stop(drag, order)?.map(|(_, side)| solids[solids[SideId(side.tag as u32)].solid].hull))
    }

    fn has_only_walls(&self) -> bool {
        self.search.walls.solids.solids.is_empty()
    }
}

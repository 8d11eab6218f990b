//! Waiting at a wall, and leaving it when it disappears: *Expand* (Algorithm 4).

use tobs_geom::{Heading, Sign, Span, Stopped, Tick};
use tobs_index::{PlateId, Stretches};

use super::{Event, Propagation};
use crate::SourceId;
use crate::barriers::StopPoint;
use crate::shadows::{Layer, ShadowRange, phase};
use crate::shapes::SideId;
use crate::source::{Front, Kind, Release, ReleaseId, Supply};

/// For each side of each window of each wall, the sources whose robots wait there: the paper's Wᵢ.
pub(super) struct Waiting {
    /// By heading and shadow range: the index of its newest deposit plus one, or 0 if it has none.
    newest: [Vec<u32>; 4],
    deposits: Vec<Deposit>,
}

#[derive(Clone, Copy)]
struct Deposit {
    source: SourceId,
    /// The deposit before it at the same place, in the form of [`Waiting::newest`].
    older: u32,
}

impl Waiting {
    pub(super) fn new(ranges: [u32; 4]) -> Waiting {
        Waiting { newest: ranges.map(|count| vec![0; count as usize]), deposits: Vec::new() }
    }

    /// Adds a deposit, and tells whether it is the first at its place.
    fn add(&mut self, heading: Heading, wall: PlateId, source: SourceId) -> bool {
        let newest = &mut self.newest[heading.index()][wall.0 as usize];
        let older = std::mem::replace(newest, self.deposits.len() as u32 + 1);
        self.deposits.push(Deposit { source, older });
        older == 0
    }

    fn sources(&self, heading: Heading, wall: PlateId) -> impl Iterator<Item = SourceId> {
        let follow = |link: u32| link.checked_sub(1).map(|index| self.deposits[index as usize]);
        let newest = follow(self.newest[heading.index()][wall.0 as usize]);
        std::iter::successors(newest, move |deposit| follow(deposit.older)).map(|deposit| deposit.source)
    }

    pub(super) fn bytes(&self) -> usize {
        self.newest.iter().map(|links| size_of_val(&**links)).sum::<usize>() + size_of_val(&*self.deposits)
    }
}

impl Propagation<'_> {
    /// Leaves the robots of `source` waiting at the wall that stopped them, if it ever goes.
    #[inline]
    pub(super) fn deposit(&mut self, source: SourceId, heading: Heading, stop: &StopPoint) {
        let Some((id, wall)) = stop else { return };
        let arrival = || phase(self.source(source).from, heading) + wall.depth;
        if wall.layer == Layer::Outlines {
            let (side, time) = (SideId(wall.tag as u32), arrival());
            if self.may_enter(self.walls.solids[side].solid, time) {
                self.schedule(time, Event::Arrive { source, side });
            }
            return;
        }
        let Some(time) = wall.disappearance() else { return };
        let pointless = self.variant.narrows() && self.is_time_to_walk_round(wall, time - arrival());
        if !pointless && self.waiting.add(heading, *id, source) {
            self.schedule(time, Event::Release { heading, wall: *id });
        }
    }

    /// Whether a robot that would `wait` at a wall can walk to any point of its far side instead.
    #[inline]
    fn is_time_to_walk_round(&self, wall: &ShadowRange, wait: Tick) -> bool {
        let free_ends = || Sign::BOTH.into_iter().filter_map(|sign| self.walls.end_of(wall, sign)).count() as Tick;
        wait >= wall.span.length() && wait * free_ends() >= 2 * wall.span.length()
    }

    /// The robots of `source` reach a side at which wavelets always stop. A comb does so one stretch at a time.
    pub(super) fn arrive(&mut self, source: SourceId, id: SideId, time: Tick) -> Result<(), Stopped> {
        let side = &self.walls.solids[id];
        let stretches = self.stretches_of(source, side.inward());
        for span in self.forest.iter(stretches).filter_map(|span| span.intersection(side.span())).collect::<Vec<_>>() {
            self.step()?;
            self.reach_side(source, id, span, time)?;
        }
        Ok(())
    }

    /// The stretches of the source `id` as they travel along `heading`.
    ///
    /// Their growth is their phase: each tick of waiting raises the phase by one, and lets a robot walk one tick along
    /// the wall.
    fn stretches_of(&self, id: SourceId, heading: Heading) -> Stretches {
        let source = self.source(id);
        let (across, growth) = (heading.axis.other(), phase(source.from, heading));
        match source.kind {
            Kind::Point(_) => Stretches::single(Span::new(source.from.at[across], source.from.at[across]), growth),
            Kind::Beam(..) => Stretches::single(source.reach.span(across), growth),
            Kind::Comb(index, _) => self.combs[index as usize].stretches,
        }
    }

    /// The point on the wall's far side up to which a robot can walk by `time`, after rounding the end towards `side`.
    ///
    /// `None` if that end is not labelled yet, or if the variant does not narrow.
    fn supplied_by_end(&self, wall: &ShadowRange, side: Sign, time: Tick) -> Option<Tick> {
        let own = self.ends[self.walls.end_of(wall, side)?.0 as usize].own.filter(|_| self.variant.narrows())?;
        Some(wall.span.end(side) - side.times(time - self.source(own.source()).from.time))
    }

    /// The Release rule: unites what waits at one side of a wall, and sends it off square to the wall.
    pub(super) fn release(&mut self, heading: Heading, id: PlateId, time: Tick) -> Result<(), Stopped> {
        let wall = self.barriers.range(heading, id);
        let supplied = Sign::BOTH.map(|side| self.supplied_by_end(&wall, side, time));
        let Some(span) = wall.span.intersection(self.walls.arena.span(heading.axis.other())) else { return Ok(()) };
        let needed = Span { lo: supplied[0].unwrap_or(span.lo), hi: supplied[1].unwrap_or(span.hi) };
        if supplied[0].unwrap_or(wall.span.lo) >= supplied[1].unwrap_or(wall.span.hi) || needed.lo > needed.hi {
            return Ok(());
        }
        let first_supply = self.supplies.len() as u32;
        let Some(stretches) = self.unite_deposits(heading, id, time - wall.depth, needed) else { return Ok(()) };
        let (line, supplies) = (heading.sign.times(wall.depth), first_supply..self.supplies.len() as u32);
        self.releases.push(Release { heading, line, time, supplies });
        let release = ReleaseId(self.releases.len() as u32 - 1);
        let parts = match self.variant.expands() {
            true => vec![stretches],
            false => self.forest.iter(stretches).map(|span| Stretches::single(span, stretches.growth)).collect(),
        };
        for stretches in parts {
            for side in Sign::BOTH {
                if supplied[side as usize] != Some(stretches.hull.end(side)) {
                    self.emit_flank(release, stretches.hull.end(side), side)?;
                }
            }
            self.send(Front { release, stretches })?;
        }
        Ok(())
    }

    /// The part of `needed` that the robots waiting at `wall` have covered when their phase is `growth`.
    ///
    /// It also adds a [`Supply`] for each run of it, to say which source those robots came from.
    fn unite_deposits(&mut self, heading: Heading, wall: PlateId, growth: Tick, needed: Span) -> Option<Stretches> {
        let (mut sources, mut sets) = (Vec::new(), Vec::new());
        for source in self.waiting.sources(heading, wall) {
            let grown = self.stretches_of(source, heading).grown_to(growth);
            if (grown.hull.lo < needed.hi && needed.lo < grown.hull.hi || needed.length() == 0)
                && let Some(set) = self.forest.clip(grown, needed)
            {
                sources.push(source);
                sets.push(set);
            }
        }
        self.forest.unite(&sets, |run| self.supplies.push(Supply { from: run.from, source: sources[run.set] }))
    }
}

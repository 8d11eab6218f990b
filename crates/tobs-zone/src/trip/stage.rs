//! What is known of the times at which the robot can be ready to leave one stop.

use tobs_geom::internal::Sides;
use tobs_geom::{FOREVER, Slots, Span, Stop, Stopped, Tick};

use super::leg::Way;
use crate::entrance::{Entrance, Stance};
use crate::spot::Spot;

/// A *departure* is a tick and a side of the stop at which the robot has made all stops up to this one.
///
/// Every true departure is known, or can be had by resting from a known one, or is among the doubtful.
pub(super) struct Stage<'a> {
    pub(super) stop: Stop,
    pub(super) spot: Spot<'a>,
    stance: Stance,
    /// Departures that are true. The first is the earliest.
    pub(super) known: Vec<Entrance>,
    /// For each of `known`, the way that leads to it, if that was traced.
    ways: Vec<Option<Way>>,
    /// Departures that may or may not be true.
    doubtful: Vec<Entrance>,
    /// The known departures that have not yet been taken out of `doubtful`.
    fresh: Vec<Entrance>,
    /// How many doubts have been settled one by one.
    pub(super) inquiries: usize,
}

impl<'a> Stage<'a> {
    /// The stage of a stop that `way` is the first to visit.
    pub(super) fn new(stop: Stop, spot: Spot<'a>, stance: Stance, way: Way) -> Result<Stage<'a>, Stopped> {
        let later = Entrance { at: stop.at, sides: stance.sides(), time: Span::new(way.arrival + stop.dwell, FOREVER) };
        let (known, ways, fresh) = Default::default();
        let mut stage = Stage { stop, spot, stance, known, ways, doubtful: vec![later], fresh, inquiries: 0 };
        stage.learn(way)?;
        Ok(stage)
    }

    /// Adds the departure that `way` leads to.
    pub(super) fn learn(&mut self, way: Way) -> Result<(), Stopped> {
        let (Stop { at, dwell }, stance) = (self.stop, self.stance);
        let ready = way.arrival + dwell;
        let sides = self.spot.rest(way.last_sides, stance.slots(Span::new(way.arrival, ready)))? & stance.sides();
        let departure = Entrance { at, sides, time: Span::new(ready, ready) };
        self.known.push(departure);
        self.fresh.push(departure);
        self.ways.push(Some(way));
        Ok(())
    }

    /// Adds `departures`, which are all that there are until the tick `until`.
    pub(super) fn learn_all(&mut self, departures: Vec<Entrance>, until: Tick) {
        let first_doubt = self.doubtful.iter().map(|doubt| doubt.time.lo).min().unwrap_or(FOREVER);
        self.known.extend(departures.into_iter().filter(|departure| departure.time.lo >= first_doubt));
        self.ways.resize(self.known.len(), None);
        self.settle(Sides::ALL, Span::new(-FOREVER, until));
    }

    /// The doubtful departures. Those after `until` are not worth any work.
    pub(super) fn doubts(&mut self, until: Tick) -> Result<&[Entrance], Stopped> {
        for Entrance { sides, time, .. } in std::mem::take(&mut self.fresh) {
            // While nothing changes on the stop, the robot can rest on these sides, and the closed ones stay closed.
            let closed = !self.spot.free_at(self.stance.slot(time.lo))?;
            self.settle(sides | closed, self.calm(time.lo, until)?);
        }
        Ok(&self.doubtful)
    }

    pub(super) fn has_doubts_by(&self, time: Tick) -> bool {
        self.doubtful.iter().any(|doubt| doubt.time.lo <= time)
    }

    /// The ticks from `from` on during which no obstacle comes or goes on the stop, looking no further than `until`.
    pub(super) fn calm(&self, from: Tick, until: Tick) -> Result<Span, Stopped> {
        let Slots { start, end } = self.stance.slots(Span::new(from, until.max(from)));
        let change = self.spot.first_change(Slots { start, end: end.min(2 * FOREVER) })?;
        Ok(Span::new(from, if change == 2 * FOREVER { FOREVER } else { self.stance.first_tick_from(change) - 1 }))
    }

    /// Notes that no departure from `sides` during `time` is in doubt any more.
    pub(super) fn settle(&mut self, sides: Sides, time: Span) {
        let parts = |doubt: &Entrance| {
            let Span { lo, hi } = doubt.time;
            let before = Entrance { time: Span { lo, hi: hi.min(time.lo - 1) }, ..*doubt };
            let during = Span { lo: lo.max(time.lo), hi: hi.min(time.hi) };
            let after = Entrance { time: Span { lo: lo.max(time.hi + 1), hi }, ..*doubt };
            [before, Entrance { sides: doubt.sides & !sides, time: during, ..*doubt }, after]
        };
        let is_left = |part: &Entrance| part.time.lo <= part.time.hi && !part.sides.is_empty();
        self.doubtful = self.doubtful.iter().flat_map(parts).filter(is_left).collect();
    }

    /// The way to the known departure from which `next` sets out, if it was traced.
    pub(super) fn way_before(&self, next: &Way) -> Option<&Way> {
        let leads_on =
            |known: &Entrance| known.time.lo == next.start().time && !(known.sides & next.first_sides).is_empty();
        self.known.iter().zip(&self.ways).find_map(|(known, way)| way.as_ref().filter(|_| leads_on(known)))
    }
}

//! Legs one after another, through stops.
//!
//! The earliest visit to a stop is not always the best one: it can be a trap, or lie on the wrong side of a wall. Finding
//! all visits would flood the scene, though, and the earliest nearly always does. So each leg is searched twice: from the
//! departures that are known to be true, and from all that are still in doubt. Only if a doubtful one would be faster is
//! the leg before asked whether it is true. A stop that no timed obstacle touches leaves no doubt.

use tobs_geom::internal::Sides;
use tobs_geom::{FOREVER, HORIZON, Path, Span, Stop, Stopped, Tick};

use super::leg::{Legs, Way};
use super::stage::Stage;
use crate::entrance::Entrance;
use crate::goal::Target;
use crate::spot::Spot;

/// So many doubts about one stop are settled one by one, with all short cuts. Any more are settled by a survey.
const INQUIRIES: usize = 6;

/// An inquiry may need one about the stop before. This many may wait on each other.
const NESTING: usize = 8;

pub(super) struct Chain<'a, 'b> {
    legs: &'b mut Legs<'a>,
    origin: Vec<Entrance>,
    /// The stops that have been made.
    stages: Vec<Stage<'a>>,
}

impl<'a, 'b> Chain<'a, 'b> {
    pub(super) fn new(legs: &'b mut Legs<'a>, origin: Vec<Entrance>) -> Chain<'a, 'b> {
        Chain { legs, origin, stages: Vec::new() }
    }

    /// The earliest that the robot is ready to leave the last stop, if it has made one.
    pub(super) fn ready(&self) -> Option<Tick> {
        self.stages.last().map(|stage| stage.known[0].time.lo)
    }

    /// Makes `stop` the next one, and returns true; or returns false if its rest cannot be over by `deadline`.
    pub(super) fn visit(&mut self, stop: Stop, deadline: Tick) -> Result<bool, Stopped> {
        let target = Target::visit(stop, Sides::ALL, -FOREVER);
        let Some(way) = self.reach(&[target], deadline - stop.dwell)? else { return Ok(false) };
        if way.arrival + stop.dwell > HORIZON {
            return Err(Stopped::Horizon);
        }
        let Legs { cells, budget, .. } = *self.legs;
        let spot = Spot::new(&cells.floor, &cells.source, stop.at, budget)?;
        self.stages.push(Stage::new(stop, spot, self.legs.stance(), way)?);
        Ok(true)
    }

    /// The last leg of the fastest trip through all stops so far to one of `targets`, unless that ends after `deadline`.
    pub(super) fn reach(&mut self, targets: &[Target], deadline: Tick) -> Result<Option<Way>, Stopped> {
        self.reach_after(self.stages.len(), targets, deadline, 0)
    }

    /// The paths of all legs, of which `last` is the last.
    pub(super) fn paths(&mut self, last: Way) -> Result<Vec<Path>, Stopped> {
        let mut ways = vec![last];
        for index in (0..self.stages.len()).rev() {
            let (stage, next) = (&self.stages[index], &ways[ways.len() - 1]);
            let way = match stage.way_before(next) {
                Some(way) => way.clone(),
                None => {
                    let target = Target::visit(stage.stop, next.first_sides, next.start().time);
                    let entrances = known(&self.origin, &self.stages[..index]);
                    let way = self.legs.fastest(entrances, &[target], target.not_before)?;
                    way.expect("a survey has found this departure")
                }
            };
            ways.push(way);
        }
        Ok(ways.into_iter().rev().map(|way| way.path).collect())
    }

    /// As [`Chain::reach`], through the first `stops` only.
    fn reach_after(
        &mut self,
        stops: usize,
        targets: &[Target],
        mut deadline: Tick,
        nesting: usize,
    ) -> Result<Option<Way>, Stopped> {
        let Some(last) = stops.checked_sub(1) else { return self.legs.fastest(&self.origin, targets, deadline) };
        let at = self.stages[last].stop.at;
        let shortest = targets.iter().map(|target| at.distance(target.at)).min().unwrap_or(0);
        let (mut best, mut tried) = (None, 0);
        loop {
            let stage = &mut self.stages[last];
            if let Some(way) = self.legs.fastest(&stage.known[tried..], targets, deadline)? {
                deadline = way.arrival - 1;
                best = Some(way);
            }
            tried = stage.known.len();
            let latest = deadline - shortest;
            let Some(doubt) = self.legs.fastest(stage.doubts(latest)?, targets, deadline)? else { return Ok(best) };
            stage.inquiries += 1;
            if stage.inquiries <= INQUIRIES && nesting < NESTING {
                self.inquire(last, &doubt, latest, nesting + 1)?;
            } else {
                self.survey(last, doubt.start().time, latest)?;
            }
        }
    }

    /// Finds the first true departure from the stop at `index` that is no earlier than that of `doubt`, up to `latest`.
    fn inquire(&mut self, index: usize, doubt: &Way, latest: Tick, nesting: usize) -> Result<(), Stopped> {
        let (stage, stance, from) = (&self.stages[index], self.legs.stance(), doubt.start().time);
        let free = stage.spot.free_at(stance.slot(from))?;
        let (sides, time) = match doubt.first_sides.settled(free) {
            joined if joined == free => (Sides::ALL, Span::new(from, latest)),
            // A wall parts the stop. What a search finds out about one side holds only until that changes.
            joined => (joined, stage.calm(from, latest)?),
        };
        let Stop { dwell, .. } = stage.stop;
        let way = self.reach_after(index, &[Target::visit(stage.stop, sides, from)], time.hi - dwell, nesting)?;
        let hi = way.as_ref().map_or(time.hi, |way| way.arrival + dwell - 1);
        self.stages[index].settle(sides, Span { hi, ..time });
        way.map_or(Ok(()), |way| self.stages[index].learn(way))
    }

    /// Finds all departures from the stop at `index` until well after the tick `doubt`, but none after `latest`.
    ///
    /// Each survey looks twice as far as it has to, so that all of them together cost about as much as the last.
    fn survey(&mut self, index: usize, doubt: Tick, latest: Tick) -> Result<(), Stopped> {
        let since = known(&self.origin, &self.stages[..index]).first().map_or(doubt, |first| first.time.lo);
        let until = (2 * doubt - since).min(latest).min(HORIZON);
        let mut first = index;
        while let Some(before) = first.checked_sub(1) {
            self.stages[before].doubts(until)?;
            if !self.stages[before].has_doubts_by(until) {
                break;
            }
            first = before;
        }
        for index in first..=index {
            let (stop, entrances) = (self.stages[index].stop, known(&self.origin, &self.stages[..index]));
            let target = Target::visit(stop, Sides::ALL, -FOREVER);
            let departures = self.legs.all_visits(entrances, target, stop.dwell, until)?;
            self.stages[index].learn_all(departures, until);
        }
        Ok(())
    }
}

/// The known departures from the last of `stages`.
fn known<'a>(origin: &'a [Entrance], stages: &'a [Stage]) -> &'a [Entrance] {
    stages.last().map_or(origin, |stage| &stage.known)
}

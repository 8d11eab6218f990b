//! What happens at one point in the course of time, and whether a robot can rest there.

use std::ops::ControlFlow;

use tobs_geom::internal::Sides;
use tobs_geom::{Budget, Point, SlotBox, Slots, Stopped, Window};
use tobs_timetable::Selection;

use crate::floor::{Floor, around};
use crate::unfold::Source;

/// A stretch of time with no more folded pieces on the point than this is worked through piece by piece.
const FEW_PIECES: usize = 64;

/// Some sides of the point, from the time slot `start` until the next period.
#[derive(Clone, Copy)]
pub(crate) struct Period {
    pub(crate) start: i64,
    pub(crate) sides: Sides,
}

impl Period {
    pub(crate) fn is_open(&self) -> bool {
        !self.sides.is_empty()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Spot<'a> {
    source: &'a Source,
    pub(crate) point: Point,
    /// The sides that the floor leaves free.
    pub(crate) free: Sides,
    budget: &'a Budget,
}

impl<'a> Spot<'a> {
    pub(crate) fn new(
        floor: &Floor,
        source: &'a Source,
        point: Point,
        budget: &'a Budget,
    ) -> Result<Spot<'a>, Stopped> {
        let mut free = Sides::NONE;
        let region = around(point, Window::ALWAYS);
        floor.for_each(region, budget, |tile| free = free | Sides::inside(tile.region, point))?;
        Ok(Spot { source, point, free, budget })
    }

    fn region(&self, time: Slots) -> SlotBox {
        SlotBox { time, ..around(self.point, Window::ALWAYS) }
    }

    /// The sides that the pieces of `selection` leave free, through `time`.
    pub(crate) fn periods(&self, time: Slots, selection: Selection) -> Result<Vec<Period>, Stopped> {
        let mut changes = vec![(time.start, Sides::NONE, 0)];
        for obstacle in self.source.gather(self.region(time), selection, self.budget)? {
            let (sides, Slots { start, end }) = (Sides::inside(obstacle, self.point), obstacle.time.common(time));
            changes.push((start, sides, 1));
            changes.extend((end < time.end).then_some((end, sides, -1)));
        }
        changes.sort_unstable_by_key(|&(slot, ..)| slot);
        let mut closed = [0; 9];
        let periods = changes.chunk_by(|a, b| a.0 == b.0).map(|together| {
            for &(_, sides, step) in together {
                (0..9).filter(|&copy| sides.has(copy)).for_each(|copy| closed[copy] += step);
            }
            Period { start: together[0].0, sides: self.free & Sides::from_fn(|copy| closed[copy] == 0) }
        });
        Ok(periods.collect())
    }

    /// The sides that are free in one slot of time.
    pub(crate) fn free_at(&self, slot: i64) -> Result<Sides, Stopped> {
        Ok(self.periods(Slots { start: slot, end: slot + 1 }, self.source.selection)?[0].sides)
    }

    /// The sides that a robot can be on in the last slot of `time`, if it rests from the first on one of `sides`.
    pub(crate) fn rest(&self, sides: Sides, time: Slots) -> Result<Sides, Stopped> {
        if sides.is_empty() {
            return Ok(sides);
        }
        self.budget.check(0)?;
        if self.is_light(time)? {
            let periods = self.periods(time, self.source.selection)?;
            Ok(periods.iter().fold(sides, |sides, period| sides.settled(period.sides)))
        } else if let Some(usable) = self.kept_through(time, sides)? {
            Ok(usable & self.free_at(time.end - 1)?)
        } else {
            let [first, second] = halves(time);
            self.rest(self.rest(sides, first)?, second)
        }
    }

    /// Adds the periods of `time`, latest first, with the sides from which the robot can rest for ever.
    ///
    /// `periods` holds those after `time`. Once no side is left, no earlier time is looked at.
    pub(crate) fn rest_backwards(&self, time: Slots, periods: &mut Vec<Period>) -> Result<(), Stopped> {
        let mut later = periods.last().map_or(Sides::ALL, |period| period.sides);
        if later.is_empty() {
            return Ok(());
        }
        self.budget.check(size_of_val(&periods[..]))?;
        if self.is_light(time)? {
            for period in self.periods(time, self.source.selection)?.into_iter().rev() {
                later = later.settled(period.sides);
                periods.push(Period { sides: later, ..period });
            }
        } else if let Some(sides) = self.kept_through(time, later)? {
            periods.push(Period { start: time.start, sides });
        } else {
            halves(time).into_iter().rev().try_for_each(|half| self.rest_backwards(half, periods))?;
        }
        Ok(())
    }

    /// The first slot of `time` in which an obstacle comes or goes on the point, or else the end of `time`.
    ///
    /// It is found by bisection, since repeats are not unfolded in order.
    pub(crate) fn first_change(&self, time: Slots) -> Result<i64, Stopped> {
        let Some(mut changed) = self.some_change(time)? else { return Ok(time.end) };
        let mut calm_until = time.start + 1;
        while calm_until < changed {
            let end = (calm_until + 1).midpoint(changed);
            match self.some_change(Slots { end, ..time })? {
                Some(earlier) => changed = earlier,
                None => calm_until = end,
            }
        }
        Ok(changed)
    }

    /// Any slot of `time` but the first in which an obstacle comes or goes on the point.
    fn some_change(&self, time: Slots) -> Result<Option<i64>, Stopped> {
        let mut found = None;
        self.source.visit(self.region(time), Selection::FIRST_COPIES, self.budget, |obstacle| {
            found = [obstacle.time.start, obstacle.time.end].into_iter().find(|&at| time.start < at && at < time.end);
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(found)
    }

    /// Whether the pieces of `time` are few enough to be unfolded.
    fn is_light(&self, time: Slots) -> Result<bool, Stopped> {
        Ok(time.end - time.start == 1 || self.source.load(self.region(time), self.budget)?.pieces <= FEW_PIECES)
    }

    /// The sides that a robot can use during `time` if it is on one of `sides` at either end, provided that the repeats
    /// there need no unfolding.
    fn kept_through(&self, time: Slots, sides: Sides) -> Result<Option<Sides>, Stopped> {
        let (mut free, mut passing) = (self.free, Vec::new());
        self.source.visit(self.region(time), Selection::FIRST_COPIES, self.budget, |obstacle| {
            let closed = Sides::inside(obstacle, self.point);
            if obstacle.time.common(time) == time {
                free = free & !closed;
            } else if !passing.contains(&closed) {
                passing.push(closed);
            }
            if closed == Sides::ALL { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(sides.kept_through(free, passing))
    }
}

fn halves(Slots { start, end }: Slots) -> [Slots; 2] {
    let middle = start.midpoint(end);
    [Slots { start, end: middle }, Slots { start: middle, end }]
}

//! When, and on which of its sides, the goal counts as reached.

use std::ops::ControlFlow;

use tobs_geom::internal::Sides;
use tobs_geom::{Budget, FOREVER, Point, Query, SlotBox, Slots, Stopped, Tick, Window, Zone};
use tobs_timetable::Selection;

use crate::floor::{Floor, around};
use crate::label::{footprint, last_tick};
use crate::unfold::Source;

/// A stretch of time with no more folded pieces on the goal than this is worked through piece by piece.
const FEW_PIECES: usize = 64;

/// From the time slot `start` until the next period, an arrival on these sides counts, if they are free.
#[derive(Clone, Copy)]
struct Period {
    start: i64,
    sides: Sides,
}

impl Period {
    fn is_open(&self) -> bool {
        !self.sides.is_empty()
    }
}

pub(crate) struct Goal {
    pub(crate) point: Point,
    /// In order of time. No arrival before the first counts.
    periods: Vec<Period>,
}

impl Goal {
    /// Costs a sort of the listed windows on the goal. With `stay`, it also unfolds the last few repeats there.
    pub(crate) fn new(floor: &Floor, source: &Source, query: &Query, budget: &Budget) -> Result<Goal, Stopped> {
        let (point, mut free) = (query.goal, Sides::NONE);
        let region = around(point, Window::new(query.depart, FOREVER));
        floor.for_each(region, budget, |tile| free = free | Sides::inside(tile.region, point))?;
        let spot = Spot { source, point, free, budget };
        let mut periods = Vec::new();
        if query.stay {
            spot.rest_backwards(region, &mut periods)?;
            periods.reverse();
        } else {
            // A search only arrives where it is free, so these periods need only show what saves it work.
            periods = spot.periods(region, source.selection.listed_only())?;
        }
        Ok(Goal { point, periods })
    }

    /// No arrival after this tick counts; `None` if none counts at all.
    pub(crate) fn deadline(&self) -> Option<Tick> {
        let last = self.periods.iter().rposition(Period::is_open)?;
        Some(self.periods.get(last + 1).map_or(FOREVER, |next| (next.start - 1) >> 1))
    }

    /// If no arrival counts at `time`, the next slot of time from which one does.
    pub(crate) fn opening_after(&self, time: Tick) -> Option<i64> {
        let (begun, to_come) = self.periods.split_at(self.periods.partition_point(|period| period.start <= 2 * time));
        if begun.last().is_some_and(Period::is_open) {
            return None;
        }
        to_come.iter().find(|period| period.is_open()).map(|period| period.start)
    }

    /// When `zone` gets to the goal within `cell`, if it does and that arrival counts.
    ///
    /// A later moment in the same cell need not be tried: the robot could rest until then, so this one would count too.
    #[inline]
    pub(crate) fn arrival(&self, cell: SlotBox, zone: &Zone) -> Option<Tick> {
        if !footprint(cell).contains(self.point) {
            return None;
        }
        let time = zone.time_at(self.point);
        let slot = cell.time.start.max(2 * time);
        let now = self.periods[..self.periods.partition_point(|period| period.start <= slot)].last()?;
        (time <= last_tick(cell) && !(now.sides & Sides::inside(cell, self.point)).is_empty()).then_some(time)
    }

    /// The same for a cell of a relaxed scene, in which the robot may be on the goal while the true one is closed.
    ///
    /// It takes any side of the goal as good, so that no true arrival by way of `zone` is earlier.
    pub(crate) fn relaxed_arrival(&self, cell: SlotBox, zone: &Zone) -> Option<Tick> {
        let time = zone.time_at(self.point);
        let time = self.opening_after(time).map_or(time, |slot| slot >> 1);
        (footprint(cell).contains(self.point) && time <= last_tick(cell)).then_some(time)
    }
}

/// The goal's point, and what happens there.
struct Spot<'a> {
    source: &'a Source,
    point: Point,
    /// The sides that the floor leaves free.
    free: Sides,
    budget: &'a Budget,
}

impl Spot<'_> {
    /// The sides that the pieces of `selection` leave free, through the time of `region`.
    fn periods(&self, region: SlotBox, selection: Selection) -> Result<Vec<Period>, Stopped> {
        let mut changes = vec![(region.time.start, Sides::NONE, 0)];
        for obstacle in self.source.gather(region, selection, self.budget)? {
            let (sides, Slots { start, end }) =
                (Sides::inside(obstacle, self.point), obstacle.time.common(region.time));
            changes.push((start, sides, 1));
            changes.extend((end < region.time.end).then_some((end, sides, -1)));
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

    /// Adds the periods of `region`, latest first, with the sides from which the robot can rest for ever.
    ///
    /// `periods` holds those after `region`. Once no side is left, no earlier time is looked at.
    fn rest_backwards(&self, region: SlotBox, periods: &mut Vec<Period>) -> Result<(), Stopped> {
        let mut later = periods.last().map_or(Sides::ALL, |period| period.sides);
        let Slots { start, end } = region.time;
        if later.is_empty() {
            return Ok(());
        }
        self.budget.check(size_of_val(&periods[..]))?;
        if end - start == 1 || self.source.load(region, self.budget)?.pieces <= FEW_PIECES {
            for period in self.periods(region, self.source.selection)?.into_iter().rev() {
                later = later.settled(period.sides);
                periods.push(Period { sides: later, ..period });
            }
        } else if let Some(sides) = self.kept_through(region, later)? {
            periods.push(Period { start, sides });
        } else {
            let middle = start.midpoint(end);
            for time in [Slots { start: middle, end }, Slots { start, end: middle }] {
                self.rest_backwards(SlotBox { time, ..region }, periods)?;
            }
        }
        Ok(())
    }

    /// The sides that lead to one of `later` from anywhere in the time of `region`, if the repeats there need no unfolding.
    fn kept_through(&self, region: SlotBox, later: Sides) -> Result<Option<Sides>, Stopped> {
        let (mut free, mut passing) = (self.free, Vec::new());
        self.source.visit(region, Selection::FIRST_COPIES, self.budget, |obstacle| {
            let sides = Sides::inside(obstacle, self.point);
            if obstacle.time.common(region.time) == region.time {
                free = free & !sides;
            } else if !passing.contains(&sides) {
                passing.push(sides);
            }
            if sides == Sides::ALL { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(later.kept_through(free, passing))
    }
}

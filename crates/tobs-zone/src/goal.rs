//! When, and on which of its sides, a goal or a stop counts as reached.

use tobs_geom::internal::Sides;
use tobs_geom::{Budget, FOREVER, Point, SlotBox, Slots, Span, Stopped, Tick, Window, Zone};

use crate::entrance::Stance;
use crate::floor::Floor;
use crate::label::{footprint, last_tick};
use crate::spot::{Period, Spot};
use crate::unfold::Source;

/// What the robot must do at a point.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(crate) at: Point,
    /// No earlier arrival counts, though the robot may come early and wait.
    pub(crate) not_before: Tick,
    pub(crate) rest: Rest,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rest {
    /// It rests for `dwell`, and is then on one of `sides`.
    For {
        dwell: Tick,
        sides: Sides,
    },
    Forever,
}

impl Rest {
    pub(crate) const NONE: Rest = Rest::For { dwell: 0, sides: Sides::ALL };

    /// The rest at the goal of a question.
    pub(crate) fn at_goal(stay: bool) -> Rest {
        if stay { Rest::Forever } else { Rest::NONE }
    }
}

/// A target, with what is known of the obstacles on it.
pub(crate) struct Goal<'a> {
    pub(crate) point: Point,
    pub(crate) not_before: Tick,
    pub(crate) rest: Rest,
    stance: Stance,
    spot: Spot<'a>,
    /// The sides on which an arrival counts if they are free, in order of time. No arrival before the first counts.
    periods: Vec<Period>,
}

impl<'a> Goal<'a> {
    /// Costs a sort of the listed windows on the target. For a rest for ever, it also unfolds the last few repeats there.
    pub(crate) fn new(
        floor: &Floor,
        source: &'a Source,
        Target { at, not_before, rest }: Target,
        budget: &'a Budget,
    ) -> Result<Goal<'a>, Stopped> {
        let (spot, time) = (Spot::new(floor, source, at, budget)?, Slots::during(Window::new(not_before, FOREVER)));
        let mut periods = Vec::new();
        match rest {
            Rest::Forever => {
                spot.rest_backwards(time, &mut periods)?;
                periods.reverse();
            }
            Rest::For { dwell, .. } => {
                // A search only arrives where it is free, so these periods need only show what saves it work.
                periods = spot.periods(time, source.selection.listed_only())?;
                if dwell > 0 {
                    periods = closed_sooner(periods, dwell);
                }
            }
        }
        Ok(Goal { point: at, not_before, rest, stance: Stance::of(source.timetable.base()), spot, periods })
    }

    /// The same goal, at which no arrival counts. A search is drawn to it, and goes on past it.
    pub(crate) fn elusive(self) -> Goal<'a> {
        Goal { periods: Vec::new(), ..self }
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

    /// The sides on which an arrival in this slot of time counts, as far as the periods tell.
    pub(crate) fn sides_at(&self, slot: i64) -> Sides {
        let begun = &self.periods[..self.periods.partition_point(|period| period.start <= slot)];
        begun.last().map_or(Sides::NONE, |period| period.sides)
    }

    /// When `zone` gets to the goal within `cell`, which holds or touches it, if that arrival counts.
    ///
    /// A later moment in the same cell need not be tried: the robot could rest until then, so this one would count too.
    pub(crate) fn arrival(&self, cell: SlotBox, zone: &Zone) -> Result<Option<Tick>, Stopped> {
        let time = zone.time_at(self.point).max(self.not_before);
        let sides = self.sides_at(cell.time.start.max(2 * time)) & Sides::inside(cell, self.point);
        let counts = match self.rest {
            _ if time > last_tick(cell) || sides.is_empty() => false,
            Rest::NONE | Rest::Forever => true,
            Rest::For { dwell, sides } => {
                let arrived_on = self.stance.sides_in(cell, self.point);
                !(self.sides_after(arrived_on, Span::new(time, time + dwell))? & sides).is_empty()
            }
        };
        Ok(counts.then_some(time))
    }

    /// The sides that a robot can be on after it has rested here during `time`, which it begins on one of `sides`.
    pub(crate) fn sides_after(&self, sides: Sides, time: Span) -> Result<Sides, Stopped> {
        Ok(self.spot.rest(sides, self.stance.slots(time))? & self.stance.sides())
    }

    /// The arrival in a cell of a relaxed scene, in which the robot may be on the goal while the true one is closed.
    ///
    /// It takes any side as good that the floor allows, so that no true arrival by way of `zone` is earlier.
    pub(crate) fn relaxed_arrival(&self, cell: SlotBox, zone: &Zone) -> Option<Tick> {
        if let Rest::For { sides, .. } = self.rest
            && (sides.settled(self.spot.free) & Sides::inside(cell, self.point)).is_empty()
        {
            return None;
        }
        let time = zone.time_at(self.point);
        let time = self.opening_after(time).map_or(time, |slot| slot >> 1);
        (time <= last_tick(cell)).then_some(time)
    }

    /// Whether `cell` holds or touches it.
    #[inline]
    pub(crate) fn lies_in(&self, cell: SlotBox) -> bool {
        footprint(cell).contains(self.point)
    }
}

/// `periods`, in which each time without a free side begins sooner by `dwell`.
fn closed_sooner(periods: Vec<Period>, dwell: Tick) -> Vec<Period> {
    let mut kept: Vec<Period> = Vec::with_capacity(periods.len());
    for mut period in periods {
        if !period.is_open() {
            period.start -= 2 * dwell;
            kept.truncate(kept.partition_point(|earlier| earlier.start < period.start));
        }
        kept.push(period);
    }
    kept
}

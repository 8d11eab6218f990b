//! When, and on which of its sides, the goal counts as reached.

use tobs_geom::{Budget, FOREVER, Point, Query, SlotBox, Slots, Stopped, Tick, Window, Zone};

use crate::cells::{Cells, Level};
use crate::label::{footprint, last_tick};

/// A set of the nine ways to be at a point: below, on or above each of its two lines. Bit `3 * row + column`.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
struct Sides(u16);

impl Sides {
    fn within(cell: SlotBox, point: Point) -> Sides {
        let line = |slots: Slots, value: Tick, stride: i64| -> u16 {
            (0..3).filter(|side| slots.contains(2 * value - 1 + side)).map(|side| 1 << (stride * side)).sum()
        };
        Sides(line(cell.x, point.x, 1) * line(cell.y, point.y, 3))
    }

    /// The sides among `free` that connect to these.
    fn spread(self, free: Sides) -> Sides {
        let mut found = self.0 & free.0;
        loop {
            let more = free.0 & (found | found << 3 | found >> 3 | (found & 0o333) << 1 | (found & 0o666) >> 1);
            if more == found {
                return Sides(found);
            }
            found = more;
        }
    }
}

/// From the time slot `start` until the next period, an arrival on these sides counts.
struct Period {
    start: i64,
    sides: Sides,
}

impl Period {
    fn is_open(&self) -> bool {
        self.sides != Sides::default()
    }
}

pub(crate) struct Goal {
    pub(crate) point: Point,
    periods: Vec<Period>,
}

impl Goal {
    /// Costs a sort of the cells that hold the goal from departure on.
    pub(crate) fn new(cells: &Cells, query: &Query, budget: &Budget) -> Result<Goal, Stopped> {
        let point = query.goal;
        let time = Slots::during(Window::new(query.depart, FOREVER));
        // Cells do not overlap, so each one switches its sides on where it starts and off where it ends.
        let mut switches = Vec::new();
        cells.visit(
            SlotBox { x: Slots::around(point.x), y: Slots::around(point.y), time },
            Level::Timed,
            budget,
            &mut |entry| {
                let (sides, Slots { start, end }) =
                    (Sides::within(entry.region, point), entry.region.time.common(time));
                switches
                    .extend([start, end].into_iter().filter(|&at| at < time.end).map(|start| Period { start, sides }));
            },
        )?;
        switches.sort_unstable_by_key(|switch| switch.start);
        let mut free = Sides::default();
        let periods = switches.chunk_by(|a, b| a.start == b.start).map(|together| {
            together.iter().for_each(|switch| free.0 ^= switch.sides.0);
            Period { start: together[0].start, sides: free }
        });
        let mut periods: Vec<Period> = periods.collect();
        if query.stay {
            for index in (1..periods.len()).rev() {
                periods[index - 1].sides = periods[index].sides.spread(periods[index - 1].sides);
            }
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
        (time <= last_tick(cell) && now.sides.0 & Sides::within(cell, self.point).0 != 0).then_some(time)
    }
}

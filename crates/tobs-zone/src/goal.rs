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
        let last = self.periods.iter().rposition(|period| period.sides != Sides::default())?;
        Some(self.periods.get(last + 1).map_or(FOREVER, |next| (next.start - 1) >> 1))
    }

    /// Whether `zone` gets to the goal within `cell`, and that arrival counts.
    ///
    /// A later moment in the same cell need not be tried: the robot could rest until then, so this one would count too.
    #[inline]
    pub(crate) fn is_reached(&self, cell: SlotBox, zone: &Zone) -> bool {
        if !footprint(cell).contains(self.point) {
            return false;
        }
        let time = zone.time_at(self.point);
        let slot = cell.time.start.max(2 * time);
        let begun = self.periods.partition_point(|period| period.start <= slot);
        time <= last_tick(cell)
            && self.periods[..begun].last().is_some_and(|now| now.sides.0 & Sides::within(cell, self.point).0 != 0)
    }
}

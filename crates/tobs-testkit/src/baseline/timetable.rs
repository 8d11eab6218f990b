//! The safe intervals of every cell, in flat arrays.

use std::ops::Range;

use crate::grid::{Cell, Entry, Grid, Plan, Rule, Trip, cells};

/// The last step of an interval that never ends, and the time of what was never reached.
pub(super) const NEVER: u32 = u32::MAX;

/// The steps from `first` to `last`, both included, at which a cell is free.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) first: u32,
    pub(super) last: u32,
}

/// A grid within a rim of blocked cells, so that no step needs a bounds test. A *site* is a cell's number.
pub(super) struct Timetable {
    /// The sites in a row: a power of two, so that a site's column and row cost no division.
    pub(super) stride: u32,
    size: Cell,
    /// For each site, where its run of `intervals` begins; and the end of the last.
    starts: Vec<u32>,
    pub(super) intervals: Vec<Interval>,
    /// For each interval, a bit for each of the [neighbours](Timetable::neighbours) to which an agent went at its first
    /// step. To come from there then is a swap. It is empty unless the rule is classic.
    pub(super) exits: Vec<u8>,
}

/// The steps for which an agent takes a site, and a bit for the neighbour to which it then goes.
#[derive(Clone, Copy)]
struct Taken {
    steps: Interval,
    exit: u8,
}

impl Timetable {
    /// The table with only the rim above its first row.
    fn begin(grid: &Grid) -> Timetable {
        let (stride, size) = ((grid.width + 1).next_power_of_two(), Cell { x: grid.width, y: grid.height });
        Timetable { stride, size, starts: vec![0; stride as usize + 1], intervals: Vec::new(), exits: Vec::new() }
    }

    /// The safe intervals among the agents of `plan`, who keep to the grid. Closures are left out.
    pub(super) fn among(grid: &Grid, plan: &Plan, rule: Rule) -> Timetable {
        let (mut table, margin) = (Timetable::begin(grid), u32::from(rule == Rule::Safe));
        // A counting sort by site keeps the stays on each in order of time.
        let mut ends = vec![0_u32; (table.stride * (grid.height + 2)) as usize];
        plan.entries.iter().for_each(|entry| ends[table.site(entry.cell) as usize] += 1);
        ends.iter_mut().fold(0, |first, count| first + std::mem::replace(count, first));
        let mut stays = vec![Taken { steps: Interval { first: 0, last: NEVER }, exit: 0 }; plan.entries.len()];
        let mut latest = vec![None; plan.last.len()];
        for &Entry { agent, step, cell } in &plan.entries {
            let site = table.site(cell);
            let place = ends[site as usize] as usize;
            ends[site as usize] += 1;
            stays[place].steps.first = step.saturating_sub(margin);
            if let Some((before, left)) = latest[agent as usize].replace((place, site)) {
                stays[before].steps.last = step - 1 + margin;
                stays[before].exit =
                    table.neighbours(left).iter().rev().fold(0, |bits, &to| bits << 1 | u8::from(to == site));
            }
        }
        table.intervals.reserve(stays.len() + grid.free.len());
        for cell in cells(table.stride, grid.height + 1) {
            let site = table.site(cell) as usize;
            let (mut first, mut exits) = (if grid.is_free(cell) { 0 } else { NEVER }, 0);
            let mut add = |interval, exits| {
                table.intervals.push(interval);
                table.exits.extend((rule == Rule::Classic).then_some(exits));
            };
            for &Taken { steps, exit } in &stays[ends[site - 1] as usize..ends[site] as usize] {
                if first < steps.first {
                    add(Interval { first, last: steps.first - 1 }, exits);
                }
                match steps.last.saturating_add(1) {
                    gone if gone > first => (first, exits) = (gone, exit),
                    gone if gone == first => exits |= exit,
                    _ => {}
                }
            }
            if first != NEVER {
                add(Interval { first, last: NEVER }, exits);
            }
            table.starts.push(table.intervals.len() as u32);
        }
        table
    }

    /// The safe intervals among the closures of `grid`.
    pub(super) fn new(grid: &Grid) -> Timetable {
        let mut table = Timetable::begin(grid);
        let stride = table.stride;
        let mut closures = grid.closures.clone();
        closures.sort_unstable_by_key(|closure| closure.appear);
        // For each cell of the row in hand, its closed steps in order.
        let mut closed = vec![Vec::new(); stride as usize];
        for cell in cells(stride, grid.height + 1) {
            if cell.x == 0 {
                for closure in closures.iter().filter(|closure| (closure.lo.y..=closure.hi.y).contains(&cell.y)) {
                    closed[closure.lo.x as usize..=closure.hi.x as usize].iter_mut().for_each(|all| all.push(closure));
                }
            }
            if grid.is_free(cell) {
                let mut first = 0;
                for closure in &closed[cell.x as usize] {
                    if first < closure.appear {
                        table.intervals.push(Interval { first, last: closure.appear - 1 });
                    }
                    first = first.max(closure.disappear + 1);
                }
                table.intervals.push(Interval { first, last: NEVER });
            }
            closed[cell.x as usize].clear();
            table.starts.push(table.intervals.len() as u32);
        }
        table
    }

    pub(super) fn sites(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn site(&self, cell: Cell) -> u32 {
        (cell.y + 1) * self.stride + cell.x
    }

    /// The sites of the start and the goal, if the robot can be on the one at first and on the other at all.
    pub(super) fn ends(&self, trip: Trip) -> Option<(u32, u32)> {
        let site = |cell: Cell| (cell.x < self.size.x && cell.y < self.size.y).then(|| self.site(cell));
        let (start, goal) = (site(trip.from)?, site(trip.to)?);
        (self.next_interval(start, 0)?.first == 0 && !self.of(goal).is_empty()).then_some((start, goal))
    }

    #[inline]
    pub(super) fn neighbours(&self, site: u32) -> [u32; 4] {
        [site - self.stride, site + self.stride, site - 1, site + 1]
    }

    /// The Manhattan distance between two sites.
    #[inline]
    pub(super) fn distance(&self, a: u32, b: u32) -> u32 {
        let (shift, mask) = (self.stride.trailing_zeros(), self.stride - 1);
        (a >> shift).abs_diff(b >> shift) + (a & mask).abs_diff(b & mask)
    }

    /// The numbers of the intervals of `site`, in order of time.
    #[inline]
    pub(super) fn of(&self, site: u32) -> Range<usize> {
        self.starts[site as usize] as usize..self.starts[site as usize + 1] as usize
    }

    /// The first interval of `site` that is not over before `step`; `None` if the site is never free.
    #[inline]
    pub(super) fn next_interval(&self, site: u32, step: u32) -> Option<Interval> {
        self.intervals[self.of(site)].iter().copied().find(|interval| step <= interval.last)
    }
}

/// The earliest known time of each node, which is reset at the cost of the nodes that were reached.
pub(super) struct Times {
    times: Vec<u32>,
    reached: Vec<u32>,
}

impl Times {
    pub(super) fn new(nodes: usize) -> Times {
        Times { times: vec![NEVER; nodes], reached: Vec::new() }
    }

    pub(super) fn reset(&mut self) {
        self.reached.drain(..).for_each(|node| self.times[node as usize] = NEVER);
    }

    #[inline]
    pub(super) fn get(&self, node: u32) -> u32 {
        self.times[node as usize]
    }

    /// Records `time` if it is the earliest yet, and says whether it is.
    #[inline]
    pub(super) fn improve(&mut self, node: u32, time: u32) -> bool {
        let known = &mut self.times[node as usize];
        if *known <= time {
            return false;
        }
        if *known == NEVER {
            self.reached.push(node);
        }
        *known = time;
        true
    }
}

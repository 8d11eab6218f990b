//! What one search starts from, what it looks for, and the order in which it takes its labels.

use tobs_geom::{Budget, FOREVER, Point, Rect, Stopped, Tick, Zone};

use crate::cells::{CellId, Cells, Level};
use crate::curfew::Curfew;
use crate::goal::Goal;
use crate::landmarks::Bearings;
use crate::nooks::Bypassed;

/// A label that a search begins with.
pub(crate) struct Seed {
    pub(crate) cell: CellId,
    pub(crate) tile: CellId,
    pub(crate) zone: Zone,
}

impl Seed {
    pub(crate) fn new(cells: &Cells, cell: CellId, zone: Zone) -> Seed {
        Seed { cell, tile: cells.get(cell).tile(cell), zone }
    }

    /// The seeds of a robot that leaves `start` at `depart`. A start on a wall lies in the cells on both sides of it.
    pub(crate) fn at(cells: &Cells, start: Point, depart: Tick, budget: &Budget) -> Result<Vec<Seed>, Stopped> {
        let (zone, mut seeds) = (Zone::spreading(Rect::new(start, start), depart), Vec::new());
        cells.visit_point(start, depart, Level::Timed, budget, &mut |entry| {
            seeds.push(Seed::new(cells, entry.id, zone))
        })?;
        Ok(seeds)
    }
}

/// What one search is to do.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) cells: &'a Cells,
    pub(crate) seeds: &'a [Seed],
    /// Without a goal the search is a flood.
    pub(crate) goal: Option<&'a Goal>,
    pub(crate) bearings: Option<&'a Bearings<'a>>,
    pub(crate) bypassed: &'a Bypassed,
    pub(crate) curfew: Option<Curfew>,
    /// No later arrival is of interest.
    pub(crate) deadline: Tick,
    pub(crate) max_labels: usize,
    pub(crate) budget: &'a Budget,
}

impl<'a> Task<'a> {
    /// A search with no goal and no limit but `budget`.
    pub(crate) fn flood(cells: &'a Cells, seeds: &'a [Seed], budget: &'a Budget) -> Task<'a> {
        Task {
            cells,
            seeds,
            goal: None,
            bearings: None,
            bypassed: Bypassed::NONE,
            curfew: None,
            deadline: FOREVER,
            max_labels: usize::MAX,
            budget,
        }
    }

    /// A time before which nothing of interest can come of `zone`, which lies in `tile`.
    #[inline]
    pub(crate) fn bound(&self, tile: CellId, zone: &Zone) -> Tick {
        let direct = self.goal.map_or(zone.offsets[0], |goal| zone.time_at(goal.point));
        match self.bearings {
            Some(bearings) => direct.max(bearings.bound(tile, zone)),
            None => direct,
        }
    }

    /// The place in the queue of what happens at `time` and has this `bound`.
    #[inline]
    pub(crate) fn key(&self, time: Tick, bound: Tick) -> Tick {
        if self.curfew.is_some_and(|curfew| curfew.hurries(time, bound)) { -FOREVER } else { bound }
    }

    /// Among equal bounds, the label nearest to a diagonal through the goal goes first: it has the most ways left.
    #[inline]
    pub(crate) fn urgency(&self, zone: &Zone) -> Tick {
        let [level, e, w, n, s, ..] = zone.offsets;
        let to_go = |ahead: Tick, behind: Tick, goal: Tick| level.max(ahead + goal).max(behind - goal);
        self.goal.map_or(0, |goal| -(to_go(e, w, goal.point.x) - to_go(n, s, goal.point.y)).abs())
    }
}

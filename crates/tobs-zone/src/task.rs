//! What one search starts from, what it looks for, and the order in which it takes its labels.

use tobs_geom::{Budget, FOREVER, Point, Rect, SlotBox, Stopped, Tick, Window, Zone};
use tobs_timetable::Selection;

use crate::cells::Cells;
use crate::floor::around;
use crate::goal::Goal;
use crate::label::{LabelId, footprint};
use crate::landmarks::GoalBounds;
use crate::nooks::Bypassed;
use crate::portal::CellId;
use crate::tiles::TileId;

/// A label that a search begins with.
pub(crate) struct Seed {
    pub(crate) cell: CellId,
    pub(crate) zone: Zone,
    /// The label of an earlier search that it goes on from, if there is one.
    pub(crate) origin: Option<LabelId>,
}

impl Seed {
    /// The seeds of a robot that leaves `start` at `depart`. A start on a wall lies in the cells on both sides of it.
    pub(crate) fn at(cells: &Cells, start: Point, depart: Tick, budget: &Budget) -> Result<Vec<Seed>, Stopped> {
        let (zone, mut seeds) = (Zone::spreading(Rect::new(start, start), depart), Vec::new());
        let region = around(start, Window::new(depart, depart));
        cells.visit(region, budget, &mut |cell| seeds.push(Seed { cell: cell.id, zone, origin: None }))?;
        Ok(seeds)
    }
}

/// A time before which no arrival is possible, because the goal opens late, and the ground on which that was found.
#[derive(Clone, Copy)]
pub(crate) struct LateGoal {
    pub(crate) arrival: Tick,
    /// How far that ground reaches from the goal.
    pub(crate) radius: Tick,
}

/// What one search is to do.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) cells: &'a Cells,
    /// Without a goal the search is a flood.
    pub(crate) goal: Option<&'a Goal>,
    pub(crate) bounds: Option<&'a GoalBounds<'a>>,
    pub(crate) bypassed: &'a Bypassed,
    pub(crate) late_goal: Option<LateGoal>,
    /// No later arrival is of interest.
    pub(crate) deadline: Tick,
    pub(crate) max_labels: usize,
    pub(crate) budget: &'a Budget,
}

impl<'a> Task<'a> {
    /// A search with no goal and no limit but `budget`.
    pub(crate) fn flood(cells: &'a Cells, budget: &'a Budget) -> Task<'a> {
        Task {
            cells,
            goal: None,
            bounds: None,
            bypassed: Bypassed::NONE,
            late_goal: None,
            deadline: FOREVER,
            max_labels: usize::MAX,
            budget,
        }
    }

    /// When `zone` gets to the goal within `cell`, if it does and that arrival counts.
    #[inline]
    pub(crate) fn arrival(&self, cell: SlotBox, zone: &Zone) -> Option<Tick> {
        match self.goal? {
            goal if !footprint(cell).contains(goal.point) => None,
            goal if self.cells.source.selection == Selection::ALL => goal.arrival(cell, zone),
            goal => goal.relaxed_arrival(cell, zone),
        }
    }

    /// A time before which nothing of interest can come of `zone`, which lies in `tile`.
    #[inline]
    pub(crate) fn bound(&self, tile: TileId, zone: &Zone) -> Tick {
        let direct = self.goal.map_or(zone.offsets[0], |goal| zone.time_at(goal.point));
        match self.bounds {
            Some(bounds) => direct.max(bounds.bound(tile, zone)),
            None => direct,
        }
    }

    /// The least [`Task::bound`] of `seeds`.
    pub(crate) fn soonest(&self, seeds: &[Seed]) -> Option<Tick> {
        seeds.iter().map(|seed| self.bound(self.cells.get(seed.cell).tile, &seed.zone)).min()
    }

    /// The place in the queue of what happens at `time` and has this `bound`.
    ///
    /// What is near a late goal, and may be on it as soon as anyone can, goes before all else.
    #[inline]
    pub(crate) fn key(&self, time: Tick, bound: Tick) -> Tick {
        let goes_first = |late: LateGoal| bound <= late.arrival && bound - time <= late.radius;
        if self.late_goal.is_some_and(goes_first) { -FOREVER } else { bound }
    }

    /// Among equal bounds, the label nearest to a diagonal through the goal goes first: it has the most ways left.
    #[inline]
    pub(crate) fn urgency(&self, zone: &Zone) -> Tick {
        let [level, e, w, n, s, ..] = zone.offsets;
        let to_go = |ahead: Tick, behind: Tick, goal: Tick| level.max(ahead + goal).max(behind - goal);
        self.goal.map_or(0, |goal| -(to_go(e, w, goal.point.x) - to_go(n, s, goal.point.y)).abs())
    }
}

//! What one search starts from, what it looks for, and the order in which it takes its labels.

use tobs_geom::{Budget, FOREVER, Point, Rect, SlotBox, Stopped, Tick, Waypoint, Window, Zone};
use tobs_timetable::Selection;

use crate::cells::Cells;
use crate::entrance::Entrance;
use crate::floor::{Floor, around};
use crate::goal::Goal;
use crate::label::{LabelId, footprint};
use crate::landmarks::{GoalBounds, Landmarks};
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

/// A goal, and what is known of the way there.
pub(crate) struct Aim<'a> {
    pub(crate) goal: Goal<'a>,
    pub(crate) bounds: Option<GoalBounds<'a>>,
    /// No way gets there sooner.
    pub(crate) soonest: Tick,
}

impl<'a> Aim<'a> {
    /// `None` if `landmarks` show that `goal` is sealed off from all tiles of `starts`.
    pub(crate) fn new(
        goal: Goal<'a>,
        landmarks: Option<&'a Landmarks>,
        floor: &Floor,
        starts: &[TileId],
        budget: &Budget,
    ) -> Result<Option<Aim<'a>>, Stopped> {
        let bounds = landmarks.map(|landmarks| landmarks.bounds(floor, starts, goal.point, budget)).transpose()?;
        Ok((!matches!(bounds, Some(None))).then(|| Aim { goal, bounds: bounds.flatten(), soonest: -FOREVER }))
    }

    /// The same, for a robot that sets out as one of these zones in its tile.
    pub(crate) fn setting_out<'z>(self, starts: impl Iterator<Item = (TileId, &'z Zone)>) -> Aim<'a> {
        Aim { soonest: starts.map(|(tile, zone)| self.bound(tile, zone)).min().unwrap_or(FOREVER), ..self }
    }

    /// No arrival that counts is earlier.
    pub(crate) fn earliest(&self) -> Tick {
        self.goal.opening_after(self.soonest).map_or(self.soonest, |slot| slot >> 1)
    }

    /// A time before which `zone`, which lies in `tile`, cannot get to the goal.
    #[inline]
    fn bound(&self, tile: TileId, zone: &Zone) -> Tick {
        let direct = zone.time_at(self.goal.point);
        self.bounds.as_ref().map_or(direct, |bounds| direct.max(bounds.bound(tile, zone)))
    }

    /// Among equal bounds, the label nearest to a diagonal through the goal goes first: it has the most ways left.
    #[inline]
    fn urgency(&self, zone: &Zone) -> Tick {
        let ([level, e, w, n, s, ..], goal) = (zone.offsets, self.goal.point);
        let to_go = |ahead: Tick, behind: Tick, goal: Tick| level.max(ahead + goal).max(behind - goal);
        -(to_go(e, w, goal.x) - to_go(n, s, goal.y)).abs()
    }
}

/// The place of a label in the queue.
pub(crate) struct Rank {
    pub(crate) key: Tick,
    pub(crate) urgency: Tick,
}

/// What one search is to do.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) cells: &'a Cells,
    /// Further ways into the search, beside its seeds.
    pub(crate) entrances: &'a [Entrance],
    /// The entrances count from this tick on.
    pub(crate) since: Tick,
    /// By rising [`Aim::soonest`]. Without any, the search is a flood.
    pub(crate) aims: &'a [Aim<'a>],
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
            entrances: &[],
            since: -FOREVER,
            aims: &[],
            bypassed: Bypassed::NONE,
            late_goal: None,
            deadline: FOREVER,
            max_labels: usize::MAX,
            budget,
        }
    }

    #[inline]
    pub(crate) fn has_goal_in(&self, cell: SlotBox) -> bool {
        self.aims.iter().any(|aim| aim.goal.lies_in(cell))
    }

    /// The earliest arrival of `zone` at a goal within `cell`, if there is one that counts.
    pub(crate) fn arrival(&self, cell: SlotBox, zone: &Zone) -> Result<Option<Waypoint>, Stopped> {
        let (is_relaxed, mut first) = (self.cells.source.selection != Selection::ALL, None::<Waypoint>);
        for Aim { goal, .. } in self.aims.iter().filter(|aim| aim.goal.lies_in(cell)) {
            let time = if is_relaxed { goal.relaxed_arrival(cell, zone) } else { goal.arrival(cell, zone)? };
            let latest = first.map_or(self.deadline, |first| first.time - 1);
            first = time.filter(|&time| time <= latest).map(|time| Waypoint::new(goal.point, time)).or(first);
        }
        Ok(first)
    }

    /// The place in the queue of `zone`, which lies in `tile`. It goes by the goal that it may get to first.
    #[inline(always)]
    pub(crate) fn rank(&self, tile: TileId, zone: &Zone) -> Rank {
        let Some((mut nearest, others)) = self.aims.split_first() else {
            return Rank { key: zone.offsets[0], urgency: 0 };
        };
        let mut bound = nearest.bound(tile, zone);
        for aim in others {
            if aim.soonest >= bound {
                break;
            } else if zone.time_at(aim.goal.point) < bound
                && let other = aim.bound(tile, zone)
                && other < bound
            {
                (nearest, bound) = (aim, other);
            }
        }
        Rank { key: self.key(zone.offsets[0], bound), urgency: nearest.urgency(zone) }
    }

    /// No way from `cell`, which lies in `tile`, to a goal is shorter.
    #[inline]
    pub(crate) fn least_to_go(&self, tile: TileId, cell: SlotBox) -> Tick {
        let zone = Zone::spreading(footprint(cell), 0);
        self.aims.iter().map(|aim| aim.bound(tile, &zone)).min().unwrap_or(0)
    }

    /// The place in the queue of a robot that sets out from `at` at `time`.
    pub(crate) fn key_from(&self, at: Point, time: Tick) -> Tick {
        self.key(time, time + self.aims.iter().map(|aim| at.distance(aim.goal.point)).min().unwrap_or(0))
    }

    /// The place in the queue of what happens at `time` and has this `bound`.
    ///
    /// What is near a late goal, and may be on it as soon as anyone can, goes before all else.
    #[inline]
    pub(crate) fn key(&self, time: Tick, bound: Tick) -> Tick {
        let goes_first = |late: LateGoal| bound <= late.arrival && bound - time <= late.radius;
        if self.late_goal.is_some_and(goes_first) { -FOREVER } else { bound }
    }
}

//! One leg of a trip: from all the ways to set out, to the earliest of some targets.

use tobs_geom::internal::Sides;
use tobs_geom::{Budget, FOREVER, Path, Rect, SlotBox, Span, Stopped, Tick, Waypoint, Window, Zone};

use crate::cells::Cells;
use crate::entrance::{Entrance, Stance};
use crate::floor::around;
use crate::goal::{Goal, Rest, Target};
use crate::guide::Guide;
use crate::journal::Finding;
use crate::nooks::Bypassed;
use crate::runner::Runner;
use crate::stats::Stats;
use crate::task::{Aim, Task};
use crate::tiles::TileId;
use crate::trace::trace;

/// A way to a target.
#[derive(Clone)]
pub(super) struct Way {
    /// It ends when the robot gets to the target, which may be before the arrival counts.
    pub(super) path: Path,
    pub(super) arrival: Tick,
    /// The sides of its first point from which it sets out.
    pub(super) first_sides: Sides,
    /// The cell in which it ends.
    pub(super) last_cell: SlotBox,
}

impl Way {
    pub(super) fn start(&self) -> Waypoint {
        self.path.waypoints()[0]
    }
}

/// Searches legs in one scene, and adds up what they cost.
pub(crate) struct Legs<'a> {
    pub(crate) cells: &'a Cells,
    pub(crate) guide: Option<&'a Guide>,
    pub(crate) runner: &'a Runner,
    pub(crate) budget: &'a Budget,
    pub(crate) stats: Stats,
}

/// The first moment at each point of some entrances, and the tiles that those points lie in.
struct Starts {
    points: Vec<Waypoint>,
    tiles: Vec<TileId>,
    /// For each of `tiles`, the zone of a robot that sets out as early as it may.
    zones: Vec<Zone>,
    earliest: Waypoint,
}

impl<'a> Legs<'a> {
    pub(super) fn stance(&self) -> Stance {
        Stance::of(self.cells.source.timetable.base())
    }

    /// The way from `entrances` to whichever of `targets` is the earliest, unless that is after `deadline`.
    ///
    /// The targets that are open when the robot could first be there are one search. Each of the others has a search of
    /// its own, if it can still be the earliest, since the short cut for a late goal works for one goal only.
    pub(super) fn fastest(
        &mut self,
        entrances: &[Entrance],
        targets: &[Target],
        mut deadline: Tick,
    ) -> Result<Option<Way>, Stopped> {
        let Some(starts) = self.starts(entrances, deadline)? else { return Ok(None) };
        let (mut open, mut groups) = (Vec::new(), Vec::new());
        for &target in targets {
            self.budget.check(0)?;
            let Some(aim) = self.aim(&starts, target, deadline)? else { continue };
            if aim.earliest() == aim.soonest { open.push(aim) } else { groups.push(vec![aim]) }
        }
        open.sort_by_key(|aim| aim.soonest);
        groups.extend((!open.is_empty()).then_some(open));
        groups.sort_by_key(|aims| aims[0].earliest());

        let mut best = None;
        for aims in groups {
            if aims[0].earliest() <= deadline
                && let Some(way) = self.search(entrances, &starts, &aims, deadline)?
            {
                deadline = way.arrival - 1;
                best = Some(way);
            }
        }
        Ok(best)
    }

    /// Every way in which a robot from `entrances` can be ready to leave `target` by the time `until`, after `dwell`.
    ///
    /// Some of them may be left out if the robot can rest there from another. It takes no short cut.
    pub(super) fn all_visits(
        &mut self,
        entrances: &[Entrance],
        target: Target,
        dwell: Tick,
        until: Tick,
    ) -> Result<Vec<Entrance>, Stopped> {
        let deadline = until - dwell;
        let Some(starts) = self.starts(entrances, deadline)? else { return Ok(Vec::new()) };
        let Some(aim) = self.aim(&starts, target, deadline)? else { return Ok(Vec::new()) };
        let aims = [Aim { goal: aim.goal.elusive(), ..aim }];
        let (bypassed, goal) = (self.bypassed(&starts, &aims)?, &aims[0].goal);
        let task = self.task(entrances, &aims, bypassed.as_ref(), deadline);
        let mut visits = Vec::new();
        let stats = self.runner.with(|search| {
            search.run(&task, &[])?;
            for label in search.labels(task.cells).filter(|label| !label.beaten && goal.lies_in(label.cell)) {
                let arrival = label.zone.time_at(target.at);
                if arrival <= label.last().min(deadline) {
                    let (ready, sides) =
                        (arrival + dwell, goal.sides_after(label.cell, Span::new(arrival, arrival + dwell))?);
                    visits.extend((!sides.is_empty()).then_some(Entrance {
                        at: target.at,
                        sides,
                        time: Span::new(ready, ready),
                    }));
                }
            }
            Ok(search.stats(task.cells))
        })?;
        self.stats = stats.with(self.stats);
        visits.sort_by_key(|visit| visit.time.lo);
        visits.dedup();
        Ok(visits)
    }

    /// `None` if no entrance opens by `deadline`.
    fn starts(&self, entrances: &[Entrance], deadline: Tick) -> Result<Option<Starts>, Stopped> {
        let first = |same: &[Entrance]| Some(Waypoint::new(same[0].at, same.iter().map(|each| each.time.lo).min()?));
        let points: Vec<Waypoint> =
            entrances.chunk_by(|a, b| a.at == b.at).filter_map(first).filter(|start| start.time <= deadline).collect();
        let Some(&earliest) = points.iter().min_by_key(|start| start.time) else { return Ok(None) };
        let (mut tiles, mut zones) = (Vec::new(), Vec::new());
        for &Waypoint { at, time } in &points {
            self.cells.floor.for_each(around(at, Window::ALWAYS), self.budget, |tile| tiles.push(tile.id))?;
            zones.resize(tiles.len(), Zone::spreading(Rect::new(at, at), time));
        }
        Ok(Some(Starts { points, tiles, zones, earliest }))
    }

    /// `None` if it is plain that `target` cannot be reached by `deadline`.
    fn aim(&self, starts: &Starts, target: Target, deadline: Tick) -> Result<Option<Aim<'a>>, Stopped> {
        let Cells { floor, source, .. } = self.cells;
        if starts.zones.iter().all(|zone| zone.time_at(target.at).max(target.not_before) > deadline) {
            return Ok(None);
        }
        let target = Target { not_before: target.not_before.max(starts.earliest.time), ..target };
        let goal = Goal::new(floor, source, target, self.budget)?;
        let Some(aim) = Aim::new(goal, self.guide.and_then(Guide::landmarks), floor, &starts.tiles, self.budget)?
        else {
            return Ok(None);
        };
        let aim = aim.setting_out(starts.tiles.iter().copied().zip(&starts.zones));
        Ok((aim.goal.deadline().is_some_and(|last| aim.soonest <= last)).then_some(aim))
    }

    fn bypassed(&self, starts: &Starts, aims: &[Aim]) -> Result<Option<Bypassed>, Stopped> {
        let ends = starts.points.iter().map(|start| start.at).chain(aims.iter().map(|aim| aim.goal.point));
        self.guide.map(|guide| guide.bypassed(&self.cells.floor, ends, self.budget)).transpose()
    }

    fn task<'b>(
        &self,
        entrances: &'b [Entrance],
        aims: &'b [Aim<'b>],
        bypassed: Option<&'b Bypassed>,
        deadline: Tick,
    ) -> Task<'b>
    where
        'a: 'b,
    {
        let flood = Task::flood(self.cells, self.budget);
        Task { entrances, aims, bypassed: bypassed.unwrap_or(flood.bypassed), deadline, ..flood }
    }

    fn search(
        &mut self,
        entrances: &[Entrance],
        starts: &Starts,
        aims: &[Aim],
        deadline: Tick,
    ) -> Result<Option<Way>, Stopped> {
        let last_chance = aims.iter().filter_map(|aim| aim.goal.deadline()).max().unwrap_or(FOREVER);
        let bypassed = self.bypassed(starts, aims)?;
        let task = self.task(entrances, aims, bypassed.as_ref(), deadline.min(last_chance));
        let (finding, stats) = self.runner.run(task, &[], starts.earliest)?;
        self.stats = stats.with(self.stats);
        let Finding::Way(arrival, chain) = finding else { return Ok(None) };
        let path = trace(&chain, arrival.at).expect("the labels of a search fit together");
        let first_sides = self.stance().sides_in(chain[chain.len() - 1].cell, path.waypoints()[0].at);
        Ok(Some(Way { path, arrival: arrival.time, first_sides, last_cell: chain[0].cell }))
    }
}

impl Target {
    /// A visit to `stop` after which the robot is ready to leave from one of `sides`, at the tick `ready` or later.
    pub(super) fn visit(stop: tobs_geom::Stop, sides: Sides, ready: Tick) -> Target {
        Target { at: stop.at, not_before: ready - stop.dwell, rest: Rest::For { dwell: stop.dwell, sides } }
    }
}

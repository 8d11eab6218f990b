//! One leg of a trip: from all the ways to set out, to the earliest of some targets.

use tobs_geom::internal::Sides;
use tobs_geom::{Budget, FOREVER, Path, Query, Rect, Span, Stopped, Tick, Waypoint, Window, Zone};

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
    /// The sides of the target that it gets to.
    pub(super) last_sides: Sides,
}

impl Way {
    pub(super) fn start(&self) -> Waypoint {
        self.path.waypoints()[0]
    }
}

/// A faster solver for plain queries by a robot with a size. It gives a fastest path or word that there is none, or it
/// declines with `None`.
pub(crate) type Scout<'a> = &'a dyn Fn(&Query) -> Result<Option<Option<Path>>, Stopped>;

/// Searches legs in one scene, and adds up what they cost.
pub(crate) struct Legs<'a> {
    pub(crate) cells: &'a Cells,
    pub(crate) guide: Option<&'a Guide>,
    pub(crate) scout: Option<Scout<'a>>,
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

impl Starts {
    /// The arrival at `target` if nothing were in the way.
    fn soonest_at(&self, target: Target) -> Tick {
        let direct = self.points.iter().map(|start| start.time + start.at.distance(target.at));
        direct.min().unwrap_or(FOREVER).max(target.not_before)
    }
}

impl<'a> Legs<'a> {
    pub(super) fn stance(&self) -> Stance {
        Stance::of(self.cells.source.timetable.base())
    }

    /// The way from `entrances` to whichever of `targets` is the earliest, unless that is after `deadline`.
    pub(super) fn fastest(
        &mut self,
        entrances: &[Entrance],
        targets: &[Target],
        deadline: Tick,
    ) -> Result<Option<Way>, Stopped> {
        let Some(starts) = self.starts(entrances, deadline)? else { return Ok(None) };
        if targets.len() > 1 && self.guide.is_some() {
            // Looking up a far goal costs as much as a short search. With landmarks, it is seldom left out wrongly.
            let (aims, horizon) = self.nearest_aims(&starts, targets, deadline)?;
            let found = self.best_of(entrances, &starts, aims, horizon)?;
            if found.is_some() || horizon == deadline {
                return Ok(found);
            }
        }
        let aims = targets.iter().filter_map(|&target| self.aim(&starts, target, deadline).transpose());
        self.best_of(entrances, &starts, aims.collect::<Result<_, _>>()?, deadline)
    }

    /// The aims of those `targets` that are at most half as far again as the nearest, and the last tick up to `deadline`
    /// at which no other can be reached.
    fn nearest_aims(
        &self,
        starts: &Starts,
        targets: &[Target],
        deadline: Tick,
    ) -> Result<(Vec<Aim<'a>>, Tick), Stopped> {
        let (mut targets, mut aims, mut far) = (targets.to_vec(), Vec::new(), deadline);
        targets.sort_by_cached_key(|&target| starts.soonest_at(target));
        for target in targets {
            if starts.soonest_at(target) > far {
                return Ok((aims, deadline.min(starts.soonest_at(target) - 1)));
            } else if let Some(aim) = self.aim(starts, target, deadline)? {
                far = far.min(aim.earliest() + (aim.earliest() - starts.earliest.time) / 2);
                aims.push(aim);
            }
        }
        Ok((aims, deadline))
    }

    /// The aims that are open when the robot could first be there are one search. Each of the others has a search of its
    /// own, if it can still be the earliest, since the short cut for a late goal works for one goal only.
    fn best_of(
        &mut self,
        entrances: &[Entrance],
        starts: &Starts,
        mut aims: Vec<Aim>,
        mut deadline: Tick,
    ) -> Result<Option<Way>, Stopped> {
        let mut best = None;
        if let Some(nearest) = (0..aims.len()).min_by_key(|&index| aims[index].earliest())
            && let Some(found) = self.scouted(entrances, &aims[nearest])?
        {
            aims.remove(nearest);
            best = found.filter(|way| way.arrival <= deadline);
            deadline = best.as_ref().map_or(deadline, |way| way.arrival - 1);
        }
        let (mut open, late): (Vec<Aim>, Vec<Aim>) = aims.into_iter().partition(|aim| aim.earliest() == aim.soonest);
        let mut groups: Vec<Vec<Aim>> = late.into_iter().map(|aim| vec![aim]).collect();
        open.sort_by_key(|aim| aim.soonest);
        groups.extend((!open.is_empty()).then_some(open));
        groups.sort_by_key(|aims| aims[0].earliest());

        for aims in groups {
            if aims[0].earliest() <= deadline
                && let Some(way) = self.search(entrances, starts, &aims, deadline)?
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
                    let (ready, arrived_on) = (arrival + dwell, self.stance().sides_in(label.cell, target.at));
                    let sides = goal.sides_after(arrived_on, Span::new(arrival, ready))?;
                    let visit = Entrance { at: target.at, sides, time: Span::new(ready, ready) };
                    visits.extend((!sides.is_empty()).then_some(visit));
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
        self.budget.check(0)?;
        if starts.soonest_at(target) > deadline {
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
        Ok(Some(Way {
            path,
            arrival: arrival.time,
            first_sides,
            last_sides: self.stance().sides_in(chain[0].cell, arrival.at),
        }))
    }

    /// What the scout finds out about the way to `aim`. It is asked only if the leg is a plain query but for its dwell, and
    /// its first arrival is of use only if the dwell fits then.
    fn scouted(&self, entrances: &[Entrance], Aim { goal, soonest, .. }: &Aim) -> Result<Option<Option<Way>>, Stopped> {
        let (Some(scout), &[Entrance { at, sides: Sides::CENTRE, time }]) = (self.scout, entrances) else {
            return Ok(None);
        };
        if self.stance() != Stance::Sized || time.length() > 0 || goal.not_before > *soonest {
            return Ok(None);
        }
        let query = Query::new(at, goal.point).departing(time.lo).staying(goal.rest == Rest::Forever);
        let path = match scout(&query)? {
            Some(Some(path)) => path,
            other => return Ok(other.map(|_| None)),
        };
        let (arrival, sides) = (path.arrival(), Sides::CENTRE);
        let fits = match goal.rest {
            Rest::For { dwell, .. } => !goal.sides_after(sides, Span::new(arrival, arrival + dwell))?.is_empty(),
            Rest::Forever => true,
        };
        Ok(fits.then_some(Some(Way { path, arrival, first_sides: sides, last_sides: sides })))
    }
}

impl Target {
    /// A visit to `stop` after which the robot is ready to leave from one of `sides`, at the tick `ready` or later.
    pub(super) fn visit(stop: tobs_geom::Stop, sides: Sides, ready: Tick) -> Target {
        Target { at: stop.at, not_before: ready - stop.dwell, rest: Rest::For { dwell: stop.dwell, sides } }
    }
}

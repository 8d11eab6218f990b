//! Chooses the route of each leg of a trip, and joins the legs into one path.

use std::ops::Range;

use tobs_geom::{BlockId, Budget, Leg, Path, Span, Tick, Trip, Waypoint};
use tobs_route::Surroundings;
use tobs_route::internal::{Sides, Walker};

use crate::Error;

/// How much is wanted of the route.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    /// Its length, and the times at its stops.
    Figures,
    /// Also its turns, and what its waits are for.
    Route,
}

/// A wait, and the block that it is for.
#[derive(Clone, Copy)]
pub(super) struct Pause {
    pub(super) leg: Leg,
    pub(super) cause: Option<BlockId>,
}

/// A whole trip.
pub(super) struct Joined {
    pub(super) path: Path,
    /// For each stop, when the robot gets there and when it moves on.
    pub(super) visits: Vec<Span>,
    /// Without the dwells.
    pub(super) waits: Vec<Pause>,
}

/// One leg of a trip.
struct Part {
    path: Path,
    waits: Vec<Pause>,
}

pub(super) struct Joiner<'a> {
    pub(super) around: &'a dyn Surroundings,
    pub(super) detail: Detail,
    pub(super) budget: &'a Budget,
}

impl Joiner<'_> {
    /// The route for `trip`, given the `legs` that a search has found. It has their departure and their arrival.
    pub(super) fn join(&self, trip: &Trip, legs: &[Path]) -> Result<Joined, Error> {
        let (mut waypoints, mut visits, mut waits) = (Vec::new(), Vec::<Span>::new(), Vec::new());
        let (mut ready, mut sides) = (legs[0].waypoints()[0], Sides::ALL);
        for (index, leg) in legs.iter().enumerate() {
            let stop = trip.stops.get(index);
            let found = Path::through([ready].into_iter().chain(leg.waypoints().iter().copied()));
            let part = self.part(&found, sides, stop.is_none().then_some(trip.stay))?;
            if let Some((visit, wait)) = visits.last_mut().zip(part.path.legs().next().filter(is_wait)) {
                visit.hi = wait.to.time;
            }
            // A robot that is early begins its dwell at once, and waits afterwards.
            let idle = part.path.legs().next_back().filter(|last| is_wait(last) && stop.is_some());
            let driven = &part.path.waypoints()[..part.path.waypoints().len() - usize::from(idle.is_some())];
            waypoints.extend_from_slice(driven);
            for wait in part.waits.iter().filter(|wait| Some(wait.leg) != idle) {
                waits.push(Pause {
                    cause: wait.cause.map_or_else(|| self.released(wait.leg), |cause| Ok(Some(cause)))?,
                    ..*wait
                });
            }
            if let Some(stop) = stop {
                let arrival = driven[driven.len() - 1].time;
                ready = Waypoint::new(stop.at, arrival + stop.dwell);
                visits.push(Span::new(arrival, ready.time));
                sides = self.sides_after(sides, driven.iter().copied().chain([ready]), false)?;
            }
        }
        Ok(Joined { path: Path::through(waypoints), visits, waits })
    }

    /// The route for a leg that the robot begins on one of `sides`. For the last leg, `stay` is that of the trip.
    ///
    /// The choice of route lets a point robot begin and end on any side of a wall, which would take it through a wall at a
    /// stop. If it has, the first and the last move are kept as they were found, or else all of them.
    fn part(&self, found: &Path, sides: Sides, stay: Option<bool>) -> Result<Part, Error> {
        let (count, must_rest) = (found.waypoints().len(), stay == Some(true));
        if !self.around.setting().has_point_robot() {
            return self.chosen(found, 0..count, must_rest);
        }
        let sides_after = |path: &Path| self.sides_after(sides, path.waypoints().iter().copied(), must_rest);
        let needed = if stay.is_some() { Sides::NONE } else { sides_after(found)? };
        let [first, last] = [found.legs().position(|leg| !is_wait(&leg)), found.legs().rposition(|leg| !is_wait(&leg))];
        let inner = first.zip(last).map(|(first, last)| first + 1..last + 1).filter(|inner| inner.len() > 1);
        for free in [Some(0..count), inner].into_iter().flatten() {
            let stays = must_rest && free.end == count;
            let part = self.chosen(found, free, stays)?;
            let reached = sides_after(&part.path)?;
            if !reached.is_empty() && reached.includes(needed) {
                return Ok(part);
            }
        }
        Ok(Part { path: found.clone(), waits: unexplained_waits(found.waypoints()).collect() })
    }

    /// `found`, with a chosen route for the waypoints whose numbers are `free`.
    fn chosen(&self, found: &Path, free: Range<usize>, stay: bool) -> Result<Part, Error> {
        let (before, after) = (&found.waypoints()[..=free.start], &found.waypoints()[free.end - 1..]);
        let middle = Path::through(found.waypoints()[free].iter().copied());
        let (middle, waits) = match self.detail {
            Detail::Figures => (tobs_route::shorten(self.around, &middle, stay, self.budget)?.into_owned(), Vec::new()),
            Detail::Route => {
                let route = tobs_route::choose(self.around, &middle, stay, self.budget)?;
                (route.path, route.waits.iter().map(|wait| Pause { leg: wait.leg, cause: wait.cause }).collect())
            }
        };
        Ok(Part {
            path: Path::through([before, middle.waypoints(), after].concat()),
            waits: unexplained_waits(before).chain(waits).chain(unexplained_waits(after)).collect(),
        })
    }

    /// The block beside the robot that goes just as `wait` ends. That is its cause if the robot is on the wrong side of it.
    fn released(&self, wait: Leg) -> Result<Option<BlockId>, Error> {
        let mut walker = Walker::new(self.around, self.budget);
        let last_tick = Leg { from: Waypoint::new(wait.to.at, wait.to.time - 1), ..wait };
        let release = walker.follow(Sides::ALL, last_tick).ok().and_then(|_| walker.last_to_go(last_tick, 0));
        walker.check()?;
        Ok(release.filter(|release| release.time == wait.to.time).map(|release| release.block))
    }

    /// The sides that a robot can be on after it has followed `waypoints` from one of `sides`, and with `stay` rested for
    /// ever. There are none if that is not legal.
    fn sides_after(&self, sides: Sides, waypoints: impl Iterator<Item = Waypoint>, stay: bool) -> Result<Sides, Error> {
        if !self.around.setting().has_point_robot() {
            return Ok(sides);
        }
        let (mut walker, mut waypoints) = (Walker::new(self.around, self.budget), waypoints.peekable());
        let Some(&first) = waypoints.peek() else { return Ok(sides) };
        let step = |(from, sides), to| walker.follow(sides, Leg { from, to }).map(|sides| (to, sides));
        let end = waypoints.try_fold((first, sides), step);
        let end = end.and_then(|(at, sides)| if stay { walker.rest(sides, at) } else { Ok(sides) });
        walker.check()?;
        Ok(end.unwrap_or(Sides::NONE))
    }
}

impl Joined {
    /// The time for which the robot stands still, apart from the dwells of `trip`.
    pub(super) fn waited(&self, trip: &Trip) -> Tick {
        let dwells: Tick = trip.stops.iter().map(|stop| stop.dwell).sum();
        self.path.arrival() - self.path.waypoints()[0].time - self.path.distance() - dwells
    }
}

fn is_wait(leg: &Leg) -> bool {
    leg.length() == 0
}

fn unexplained_waits(waypoints: &[Waypoint]) -> impl Iterator<Item = Pause> {
    let legs = waypoints.windows(2).map(|pair| Leg { from: pair[0], to: pair[1] });
    legs.filter(is_wait).map(|leg| Pause { leg, cause: None })
}

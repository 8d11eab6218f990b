//! Trips: stops in order, several goals, and the latest departure for a deadline.

mod chain;
mod leg;
mod stage;

use tobs_geom::{FOREVER, Path, Point, Span, Stop, Stopped, Tick, Trip};

use self::chain::Chain;
pub(crate) use self::leg::{Legs, Scout};
use crate::entrance::Entrance;
use crate::goal::{Goal, Rest, Target};
use crate::spot::Spot;
use crate::stats::Stats;

/// The answer to a [`Trip`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tour {
    /// A path to each stop, and one to a goal. Between two of them the robot rests on the stop, for at least its dwell.
    pub legs: Result<Vec<Path>, Miss>,
    /// What it cost.
    pub stats: Stats,
}

/// Why a trip cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miss {
    /// How many of its stops the robot can make.
    pub stops_made: usize,
    /// The earliest that it can leave the last of those, or else the departure.
    pub ready: Tick,
    /// Whether it can get to the next stop, and only fails to rest there for the dwell.
    pub is_dwell_too_long: bool,
    /// The earliest arrival, if only the deadline is in the way.
    pub arrival: Option<Tick>,
}

/// The fastest way to make `trip`, leaving at its departure.
pub(crate) fn earliest(legs: &mut Legs, trip: &Trip) -> Result<Result<Vec<Path>, Miss>, Stopped> {
    let origin = leaving_at(legs, trip.start, trip.depart)?;
    forward(legs, trip, origin)
}

/// The fastest way to make `trip` by `deadline` for a robot that leaves as late as it can. The time of `backward` runs
/// the other way.
pub(crate) fn latest(
    legs: &mut Legs,
    backward: &mut Legs,
    trip: &Trip,
    deadline: Tick,
) -> Result<Result<Vec<Path>, Miss>, Stopped> {
    let mut chain = Chain::new(backward, last_moments(legs, trip, deadline)?);
    let stops: Vec<Stop> = trip.stops.iter().rev().copied().collect();
    if visit_all(&mut chain, &stops, &[trip.start], -trip.depart)? == stops.len() {
        let mut target = Target { at: trip.start, not_before: -deadline, rest: Rest::NONE };
        while let Some(way) = chain.reach(&[target], -trip.depart)? {
            // The way back may idle. The way forward from its departure gets there as early as it can.
            let origin = leaving_at(legs, trip.start, -way.arrival)?;
            if let Ok(paths) = complete(&mut Chain::new(legs, vec![origin]), trip, deadline)? {
                return Ok(Ok(paths));
            }
            // Something exists on the start for just that instant, which a point robot cannot see with time reversed.
            target.not_before = way.arrival + 1;
        }
    }
    let any_time = Entrance { at: trip.start, sides: legs.stance().sides(), time: Span::new(trip.depart, FOREVER) };
    Ok(Err(forward(legs, trip, any_time)?.map_or_else(
        |miss| miss,
        |paths| Miss {
            stops_made: trip.stops.len(),
            ready: trip.depart,
            is_dwell_too_long: false,
            arrival: paths.last().map(|last| last.arrival().max(deadline + 1)),
        },
    )))
}

/// The fastest way to make `trip` from `origin`, or how far the robot gets.
fn forward(legs: &mut Legs, trip: &Trip, origin: Entrance) -> Result<Result<Vec<Path>, Miss>, Stopped> {
    let mut chain = Chain::new(legs, vec![origin]);
    let stops_made = match complete(&mut chain, trip, FOREVER)? {
        Ok(paths) => return Ok(Ok(paths)),
        Err(stops_made) => stops_made,
    };
    let is_dwell_too_long = match trip.stops.get(stops_made).filter(|stop| stop.dwell > 0) {
        Some(stop) => {
            chain.reach(&[Target { at: stop.at, not_before: -FOREVER, rest: Rest::NONE }], FOREVER)?.is_some()
        }
        None => false,
    };
    Ok(Err(Miss { stops_made, ready: chain.ready().unwrap_or(trip.depart), is_dwell_too_long, arrival: None }))
}

/// The legs of `trip`, or else the number of its stops that the robot can make with any hope of meeting `deadline`.
fn complete(chain: &mut Chain, trip: &Trip, deadline: Tick) -> Result<Result<Vec<Path>, usize>, Stopped> {
    let stops_made = visit_all(chain, &trip.stops, &trip.goals, deadline)?;
    if stops_made == trip.stops.len() {
        let target = |&at: &Point| Target { at, not_before: -FOREVER, rest: Rest::at_goal(trip.stay) };
        if let Some(last) = chain.reach(&trip.goals.iter().map(target).collect::<Vec<_>>(), deadline)? {
            return chain.paths(last).map(Ok);
        }
    }
    Ok(Err(stops_made))
}

/// Visits `stops` for as long as one of `ends` may still be reached by `deadline`, and returns how many it has made.
fn visit_all(chain: &mut Chain, stops: &[Stop], ends: &[Point], deadline: Tick) -> Result<usize, Stopped> {
    for (made, (&stop, latest)) in stops.iter().zip(latest_departures(stops, ends, deadline)).enumerate() {
        if !chain.visit(stop, latest)? {
            return Ok(made);
        }
    }
    Ok(stops.len())
}

/// For each stop, the last tick at which the robot could leave it and meet `deadline` if nothing were in its way.
fn latest_departures(stops: &[Stop], ends: &[Point], deadline: Tick) -> Vec<Tick> {
    let mut latest = vec![deadline; stops.len()];
    for (index, stop) in stops.iter().enumerate().rev().filter(|_| deadline < FOREVER) {
        latest[index] = match stops.get(index + 1) {
            Some(next) => (latest[index + 1] - next.dwell - stop.at.distance(next.at)).max(-FOREVER),
            None => deadline - ends.iter().map(|&end| stop.at.distance(end)).min().unwrap_or(0),
        };
    }
    latest
}

/// The entrance of a robot that is put down on `start` at `depart`. It has no side if the start is blocked.
fn leaving_at(legs: &Legs, start: Point, depart: Tick) -> Result<Entrance, Stopped> {
    let free = Spot::new(&legs.cells.floor, &legs.cells.source, start, legs.budget)?.free_at(2 * depart)?;
    Ok(Entrance { at: start, sides: free & legs.stance().sides(), time: Span::new(depart, depart) })
}

/// The ways in which `trip` may end by `deadline`, as entrances for a search whose time runs backward.
fn last_moments(legs: &Legs, trip: &Trip, deadline: Tick) -> Result<Vec<Entrance>, Stopped> {
    let stance = legs.stance();
    let entrance = |&at: &Point| {
        if !trip.stay {
            return Ok(Entrance { at, sides: stance.sides(), time: Span::new(-deadline, FOREVER) });
        }
        // A robot that comes to stay is still there at the deadline.
        let target = Target { at, not_before: deadline, rest: Rest::Forever };
        let goal = Goal::new(&legs.cells.floor, &legs.cells.source, target, legs.budget)?;
        let sides = goal.sides_at(stance.slot(deadline)) & stance.sides();
        Ok(Entrance { at, sides, time: Span::new(-deadline, -deadline) })
    };
    trip.goals.iter().map(entrance).collect()
}

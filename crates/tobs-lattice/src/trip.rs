//! Trips: stops in order, several goals, and the latest departure for a deadline.

use tobs_geom::{FOREVER, Path, Point, Span, Stopped, Tick, Waypoint};

use crate::board::{Board, Cell, Step};
use crate::chain::{self, Origin, Stop, Target};
use crate::leg::{Arrival, Halt, Route, Searcher};

/// Each step of a sweep looks at all goals that could win. A trip with more is left to a search that need not.
const MOST_GOALS: usize = 64;

/// A trip is left to another search if its start opens more often than this when the robot might leave.
const MOST_OPENINGS: usize = 8;

/// Tells whether a path that does not keep to whole steps is legal.
pub(crate) type Judge<'a> = &'a dyn Fn(&Path) -> bool;

/// A trip in cells and steps.
pub(crate) struct Trip {
    start: Cell,
    stops: Vec<Stop>,
    goals: Vec<Cell>,
    depart: Step,
    deadline: Option<Step>,
    stay: bool,
}

impl Trip {
    /// `None` unless all its places are cells and all its times whole steps.
    pub(crate) fn new(board: &Board, trip: &tobs_geom::Trip) -> Option<Trip> {
        let cell = |at: Point| board.cell_at(at).filter(|&cell| board.has(cell));
        let stop = |stop: &tobs_geom::Stop| {
            let dwell = (stop.dwell % board.ruler.step == 0).then_some(stop.dwell / board.ruler.step)?;
            Some(Stop { cell: cell(stop.at)?, dwell })
        };
        let (depart, deadline) = match trip.arrive_by {
            Some(deadline) => {
                (board.step_at(trip.depart), Some(board.whole_step(deadline).filter(|&at| at <= board.horizon())?))
            }
            None => (board.whole_step(trip.depart)?, None),
        };
        let goals = trip.goals.iter().map(|&at| cell(at)).collect::<Option<Vec<Cell>>>()?;
        let (start, stops) = (cell(trip.start)?, trip.stops.iter().map(stop).collect::<Option<_>>()?);
        (goals.len() <= MOST_GOALS).then_some(Trip { start, stops, goals, depart, deadline, stay: trip.stay })
    }

    /// The legs of the best way to make it, if there is one. The time of `backward` runs the other way.
    pub(crate) fn best(
        &self,
        forward: &mut Searcher,
        backward: &mut Searcher,
        is_legal: Judge,
    ) -> Result<Option<Vec<Route>>, Halt> {
        let Some(deadline) = self.deadline else { return Ok(self.leaving_at(forward, self.depart)?.map(routes)) };
        let Some((latest, least)) = self.latest_departure(backward, deadline)?.zip(self.least_steps(forward)) else {
            return Ok(None);
        };
        // The robot can be put down just as a window ends, which is too early for one that comes there.
        let later = Span { lo: latest + 1, hi: deadline - least };
        let ends = forward.timeline(self.start).ends_during(later, MOST_OPENINGS)?.ok_or(Halt::GaveUp)?;
        for &depart in ends.iter().rev().chain([&latest]) {
            let Some(legs) = self.leaving_at(forward, depart)? else { continue };
            // The robot must be on a goal before a box is, if only by a tick. Only such a limit lets it leave between
            // two steps. It could then leave at the step before too, unless a window on the start holds just that step.
            let soonest = if ends.is_empty() { legs[legs.len() - 1].step } else { depart + least };
            if !self.is_a_goal_shut(forward, Span { lo: soonest + 1, hi: deadline })? {
                return Ok(Some(routes(legs)));
            }
            let legs = delayed(routes(legs), forward.terrain.board.ruler.step - 1);
            let path = Path::through(legs.iter().flat_map(|leg| leg.path.waypoints()).copied());
            return if ends.is_empty() && is_legal(&path) { Ok(Some(legs)) } else { Err(Halt::GaveUp) };
        }
        Ok(None)
    }

    /// Whether a window may begin during `steps` on a goal on which the trip can end.
    fn is_a_goal_shut(&self, searcher: &Searcher, steps: Span) -> Result<bool, Stopped> {
        for &goal in self.goals.iter().filter(|_| !self.stay) {
            if searcher.timeline(goal).closes_during(steps)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The legs of the fastest way for a robot that leaves at `depart`.
    fn leaving_at(&self, searcher: &mut Searcher, depart: Step) -> Result<Option<Vec<Arrival>>, Halt> {
        let timeline = searcher.timeline(self.start);
        if !timeline.admits_start(depart)? {
            return Ok(None);
        }
        // Openings count whole steps, so they would miss a dwell that begins just as a window ends.
        if self.stops.iter().any(|stop| stop.cell == self.start) && timeline.is_shut(depart)? {
            return Err(Halt::GaveUp);
        }
        let origin = Origin { cells: &[self.start], step: depart, is_open_ended: false };
        let target = Target { stay: self.stay, ..Target::by(&self.goals, self.deadline.unwrap_or(FOREVER)) };
        chain::fastest(searcher, origin, &self.stops, target)
    }

    /// The last step at which the start is open and from which the robot can meet `deadline`.
    fn latest_departure(&self, backward: &mut Searcher, deadline: Step) -> Result<Option<Step>, Halt> {
        // A robot that comes to stay is still there at the deadline, and ever after.
        let mut ends = Vec::new();
        for &goal in &self.goals {
            if !self.stay || !backward.timeline(goal).is_ever_shut(Span { lo: -FOREVER, hi: -deadline })? {
                ends.push(goal);
            }
        }
        let origin = Origin { cells: &ends, step: -deadline, is_open_ended: !self.stay };
        let stops: Vec<Stop> = self.stops.iter().rev().copied().collect();
        let legs = chain::fastest(backward, origin, &stops, Target::by(&[self.start], -self.depart))?;
        Ok(legs.and_then(|legs| Some(-legs.last()?.step)))
    }

    /// A lower bound on the steps of the whole trip, unless the floor is known to leave no way.
    fn least_steps(&self, searcher: &Searcher) -> Option<Step> {
        let (mut at, mut steps) = (self.start, 0);
        for stop in &self.stops {
            (at, steps) = (stop.cell, steps + searcher.distance(at, &[stop.cell])? + stop.dwell);
        }
        Some(steps + searcher.distance(at, &self.goals)?)
    }
}

fn routes(legs: Vec<Arrival>) -> Vec<Route> {
    legs.into_iter().filter_map(|leg| leg.route).collect()
}

fn delayed(legs: Vec<Route>, delay: Tick) -> Vec<Route> {
    let later = |waypoint: &Waypoint| Waypoint::new(waypoint.at, waypoint.time + delay);
    legs.into_iter().map(|leg| Route { path: Path::through(leg.path.waypoints().iter().map(later)), ..leg }).collect()
}

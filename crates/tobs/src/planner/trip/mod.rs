//! Trips: stops in order, several goals, and deadlines.

mod join;
mod solve;

use tobs_geom as geom;

use self::join::{Detail, Joined, Joiner};
use self::solve::Found;
use super::Planner;
use crate::{Answer, Error, Itinerary, Path, Solver, StopTime, Summary, Trip, Wait};

impl Planner {
    /// The best way to make `trip`: the one that ends the earliest, or with a deadline the one that leaves the latest and
    /// then ends the earliest. If there is none, [`Answer::setback`] tells how far the robot gets.
    ///
    /// Each leg costs about as much as [`Planner::fastest`], and twice that with a deadline. The zone search does the
    /// work, so a planner for [`Solver::Wave`] refuses any trip that is not [plain](Trip::is_plain).
    pub fn fastest_trip(&self, trip: &Trip) -> Result<Answer<Path>, Error> {
        if trip.is_plain() {
            return self.fastest(trip.query());
        }
        self.solve_trip(trip, |found| {
            let (joined, frame) = (self.join(&found, Detail::Route)?, &found.prepared.frame);
            let (Itinerary { summary, stops, .. }, units) = (itinerary(&found, &joined), &frame.units);
            let waits = joined.waits.iter().map(|wait| Wait {
                at: units.point(wait.leg.from.at),
                from: units.time(wait.leg.from.time),
                until: units.time(wait.leg.to.time),
                obstacle: wait.cause.map(|block| self.name(frame, block)),
            });
            let waypoints = waypoints(&found, &joined).into_iter().map(|waypoint| units.waypoint(waypoint));
            Ok(Path { summary, waypoints: waypoints.collect(), waits: waits.collect(), stops })
        })
    }

    /// The times and figures of [`Planner::fastest_trip`], without the cost of choosing its turns and naming its waits.
    ///
    /// Where the robot has time to spare, that may move it on from a stop sooner or later than this says.
    pub fn itinerary(&self, trip: &Trip) -> Result<Answer<Itinerary>, Error> {
        if !trip.is_plain() {
            return self.solve_trip(trip, |found| Ok(itinerary(&found, &self.join(&found, Detail::Figures)?)));
        }
        let (answer, query) = (self.summary(trip.query())?, trip.query());
        let (depart, goal) = (self.departure(query.depart), query.goal);
        let found = answer.summary().map(|summary| Itinerary { depart, stops: Vec::new(), goal, summary });
        Ok(answer.with(found))
    }

    fn join(&self, found: &Found, detail: Detail) -> Result<Joined, Error> {
        let around = &found.prepared.ground(Solver::Zone).shortened(found.is_shortened);
        Joiner { around, detail, budget: &self.budget }.join(found.trip, found.legs)
    }
}

fn itinerary(Found { prepared, trip, .. }: &Found, joined: &Joined) -> Itinerary {
    let (units, waypoints) = (&prepared.frame.units, joined.path.waypoints());
    let visit = |(stop, time): (&geom::Stop, &geom::Span)| StopTime {
        at: units.point(stop.at),
        from: units.time(time.lo),
        until: units.time(time.hi),
    };
    Itinerary {
        depart: units.time(waypoints[0].time),
        stops: trip.stops.iter().zip(&joined.visits).map(visit).collect(),
        goal: units.point(waypoints[waypoints.len() - 1].at),
        summary: Summary { waited: units.duration(joined.waited(trip)), ..units.summary(&joined.path) },
    }
}

/// The waypoints of the path, and each stop in a cover that it drives straight through. The checker refines covers around
/// waypoints, and would not know of such a stop.
fn waypoints(found: &Found, joined: &Joined) -> Vec<geom::Waypoint> {
    let mut waypoints = joined.path.waypoints().to_vec();
    let stop = |&index: &usize| geom::Waypoint::new(found.trip.stops[index].at, joined.visits[index].lo);
    let passed = found.covered_stops.iter().filter(|&&index| joined.visits[index].length() == 0);
    waypoints.extend(passed.map(stop));
    waypoints.sort_by_key(|waypoint| waypoint.time);
    waypoints.dedup();
    waypoints
}

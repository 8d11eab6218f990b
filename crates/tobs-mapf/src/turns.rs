//! The first plan where there is room: one robot after another, each among those before it.

use std::collections::VecDeque;

use fastrand::Rng;
use tobs_geom::{Budget, Stopped};

use crate::floor::FOREVER;
use crate::problem::{Problem, RobotId};
use crate::route::Route;
use crate::traffic::{Bookings, Traffic, Wish};

/// It gives up once it has taken back this many routes, and one more for each robot.
const FEW_TAKEN_BACK: usize = 32;

/// A route for each robot; `None` if they are too much in each other's way.
///
/// The robot that could arrive first goes first. One that finds no way gets the route that it would have if none had
/// gone before it, and those that are in the way of that route go again.
pub(crate) fn plan(problem: &Problem, rng: &mut Rng, budget: &Budget) -> Result<Option<Vec<Route>>, Stopped> {
    let longest = problem.robots.iter().map(|robot| robot.alone).max().unwrap_or(0);
    let mut routes: Vec<Route> = problem.robots.iter().map(|robot| robot.standing()).collect();
    let mut traffic = Traffic::new(problem, longest);
    problem.ids().for_each(|id| traffic.add(id, &routes[id.index()]));
    let mut order: Vec<RobotId> = problem.ids().collect();
    order.sort_by_key(|&id| problem.robot(id).alone);
    let (mut waiting, mut patience, mut arbiter) = (VecDeque::from(order), FEW_TAKEN_BACK + routes.len(), None);

    while let Some(id) = waiting.pop_front() {
        let wish = Wish { robot: id, latest: FOREVER, budget };
        traffic.remove(&routes[id.index()]);
        let route = match traffic.fastest(wish, rng)? {
            Some(route) => route,
            None => {
                let arbiter = arbiter.get_or_insert_with(|| Arbiter::new(problem));
                let Some(route) = arbiter.route_before_all(wish, rng)? else { return Ok(None) };
                let in_the_way = arbiter.in_the_way(id, &route, &routes);
                let Some(left) = patience.checked_sub(in_the_way.len()) else { return Ok(None) };
                patience = left;
                for other in in_the_way {
                    traffic.remove(&routes[other.index()]);
                    routes[other.index()] = problem.robot(other).standing();
                    traffic.add(other, &routes[other.index()]);
                    waiting.push_front(other);
                }
                route
            }
        };
        traffic.add(id, &route);
        routes[id.index()] = route;
    }
    Ok(Some(routes))
}

/// Settles who gives way to a robot that has found no route.
struct Arbiter<'a> {
    problem: &'a Problem,
    /// Each robot on its start until it may leave.
    standing: Traffic<'a>,
    /// No robots, between calls.
    bookings: Bookings<'a>,
}

impl<'a> Arbiter<'a> {
    fn new(problem: &'a Problem) -> Arbiter<'a> {
        let mut standing = Traffic::sparse(problem);
        problem.ids().for_each(|id| standing.add(id, &problem.robot(id).standing()));
        Arbiter { problem, standing, bookings: Bookings::new(problem) }
    }

    /// The route that the robot would have if it were the first in turn.
    fn route_before_all(&mut self, wish: Wish<'_>, rng: &mut Rng) -> Result<Option<Route>, Stopped> {
        let own = self.problem.robot(wish.robot).standing();
        self.standing.remove(&own);
        let route = self.standing.fastest(wish, rng);
        self.standing.add(wish.robot, &own);
        route
    }

    /// The other robots whose `routes` meet `route`.
    fn in_the_way(&mut self, id: RobotId, route: &Route, routes: &[Route]) -> Vec<RobotId> {
        self.bookings.add(id, route);
        let meets =
            |other: RobotId| routes[other.index()].stays().any(|stay| self.bookings.met_on(stay).next().is_some());
        let others = self.problem.ids().filter(|&other| other != id && meets(other)).collect();
        self.bookings.remove(route);
        others
    }
}

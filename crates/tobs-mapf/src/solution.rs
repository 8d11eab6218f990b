//! A plan for all robots, and the way to it.

use fastrand::Rng;
use rayon::prelude::*;
use tobs_geom::{Budget, Stopped, TrafficRule, Visit};

use crate::failure::Failure;
use crate::floor::{FOREVER, Floor, Job, Step, Steps};
use crate::improve::{Effort, Progress};
use crate::problem::{Problem, RobotId};
use crate::route::Route;
use crate::traffic::{Traffic, Wish};
use crate::{crowd, improve, turns};

/// A route for each job, all clear of each other and of the closures. Robots are counted from 0, as their jobs are.
pub struct Solution {
    problem: Problem,
    routes: Vec<Route>,
}

impl Solution {
    /// A first plan, which is the same on any machine and any number of threads.
    ///
    /// If all closures are permanent, it finds a plan or shows that none exists. That can take time and memory that
    /// grow exponentially with the robots, so give it a budget. With a schedule, it gives up after a fixed effort.
    pub fn first(floor: Floor, jobs: &[Job], rule: TrafficRule, budget: &Budget) -> Result<Solution, Failure> {
        let problem = prepared(floor, jobs, rule, budget)?;
        let (parts, rng) = (crowd::parts(&problem)?, &mut Rng::with_seed(0));
        let routes = match turns::plan(&problem, rng, budget)? {
            Some(routes) => routes,
            None => crowd::plan(&problem, &parts, rng, budget)?,
        };
        Ok(Solution { problem, routes })
    }

    /// Lowers the sum of the arrivals. If the budget runs out, the best plan so far stands.
    ///
    /// `report` is called on this thread, about ten times a second and at the end.
    pub fn improve(
        &mut self,
        effort: Effort,
        budget: &Budget,
        mut report: impl FnMut(Progress),
    ) -> Result<(), Stopped> {
        improve::improve(&self.problem, &mut self.routes, effort, budget, &mut report)
    }

    /// Where a robot goes, and when. The first visit is to its start, at step 0.
    pub fn visits(&self, robot: usize) -> impl Iterator<Item = Visit> {
        self.routes[robot].visits.iter().map(|visit| {
            let place = self.problem.grid.place(visit.cell);
            Visit { x: place.x as i32, y: place.y as i32, step: visit.step }
        })
    }

    /// The step from which a robot rests on its goal, and not before its departure.
    pub fn arrival(&self, robot: usize) -> Step {
        self.problem.robots[robot].arrival(&self.routes[robot])
    }

    /// The sum over all robots of the steps by which they arrive later than they would alone.
    pub fn delay(&self) -> u64 {
        self.problem.robots.iter().zip(&self.routes).map(|(robot, route)| u64::from(robot.delay(route))).sum()
    }

    /// The arrival of a robot if it were the only one.
    pub fn arrival_alone(&self, robot: usize) -> Step {
        self.problem.robots[robot].alone
    }
}

/// The problem, with each robot's arrival alone.
pub(crate) fn prepared(floor: Floor, jobs: &[Job], rule: TrafficRule, budget: &Budget) -> Result<Problem, Failure> {
    let mut problem = Problem::new(floor, jobs, rule, budget)?;
    if problem.has_schedule() {
        let arrivals = arrivals_alone(&problem, budget)?;
        problem.robots.iter_mut().zip(arrivals).for_each(|(robot, arrival)| robot.alone = arrival);
    }
    Ok(problem)
}

/// The arrival of each robot among the closures alone.
fn arrivals_alone(problem: &Problem, budget: &Budget) -> Result<Vec<Step>, Failure> {
    let arrival = |traffic: &mut Traffic<'_>, id: RobotId| {
        let (robot, unreachable) = (problem.robot(id), Failure::Unreachable { robot: id.index() });
        if problem.is_closed(robot.start, Steps { first: 0, last: robot.depart }) {
            return Err(unreachable);
        }
        let route = traffic.fastest(Wish { robot: id, latest: FOREVER, budget }, &mut Rng::with_seed(0))?;
        route.map(|route| robot.arrival(&route)).ok_or(unreachable)
    };
    let ids: Vec<RobotId> = problem.ids().collect();
    let shares = ids.par_chunks(ids.len().div_ceil(rayon::current_num_threads()).max(1)).map(|share| {
        let mut traffic = Traffic::sparse(problem);
        share.iter().map(|&id| arrival(&mut traffic, id)).collect::<Result<Vec<Step>, Failure>>()
    });
    Ok(shares.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, _>>()?.concat())
}

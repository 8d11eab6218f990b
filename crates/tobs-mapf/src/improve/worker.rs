//! The rounds of one thread.

use std::sync::{Arc, PoisonError, RwLock};

use fastrand::Rng;
use tobs_geom::{Budget, Stopped};

use super::board::{Board, Change, read};
use super::group::{self, Sizes};
use crate::floor::{FOREVER, Step};
use crate::problem::{Problem, RobotId};
use crate::route::Route;
use crate::traffic::{Traffic, Wish};

/// The work of moving one visit in and out of the tables.
const WORK_A_VISIT: u64 = 32;

pub(super) struct Worker<'a, 'b> {
    problem: &'a Problem,
    board: &'b RwLock<Board<'a>>,
    /// The routes that `traffic` holds.
    routes: Vec<Arc<Route>>,
    traffic: Traffic<'a>,
    sizes: Sizes,
    rng: Rng,
}

impl<'a, 'b> Worker<'a, 'b> {
    pub(super) fn new(problem: &'a Problem, board: &'b RwLock<Board<'a>>, seed: u64) -> Worker<'a, 'b> {
        let routes = read(board).routes.clone();
        let mut traffic = Traffic::new(problem, routes.iter().map(|route| route.last_move()).max().unwrap_or(0));
        problem.ids().for_each(|id| traffic.add(id, &routes[id.index()]));
        Worker { problem, board, routes, traffic, sizes: Sizes::new(), rng: Rng::with_seed(seed) }
    }

    pub(super) fn bytes(&self) -> usize {
        self.traffic.bytes()
    }

    /// The work of its rounds so far, in the units of [`Traffic::work`].
    pub(super) fn work(&self) -> u64 {
        self.traffic.work()
    }

    /// After a failure the worker is of no more use, but the shared plan is whole.
    pub(super) fn round(&mut self, budget: &Budget) -> Result<(), Stopped> {
        let board = read(self.board);
        let is_stale = |id: &RobotId| !Arc::ptr_eq(&self.routes[id.index()], &board.routes[id.index()]);
        let change = |robot: RobotId| Change { robot, route: Arc::clone(&board.routes[robot.index()]) };
        let news: Vec<Change> = self.problem.ids().filter(is_stale).map(change).collect();
        let mut group = group::choose(&board, self.sizes.choose(&mut self.rng), &mut self.rng);
        board.count_round();
        drop(board);
        self.apply(&news);

        self.rng.shuffle(&mut group[1..]);
        let (work, before) = (self.traffic.work(), self.delay(&group));
        let visits: usize = group.iter().map(|id| self.routes[id.index()].visits.len()).sum();
        let changes = self.plan_again(&group, before, budget)?;
        if !changes.is_empty() {
            self.board.write().unwrap_or_else(PoisonError::into_inner).offer(&changes);
        }
        self.sizes.record(before - self.delay(&group), self.traffic.work() - work + WORK_A_VISIT * visits as u64);
        Ok(())
    }

    fn delay(&self, group: &[RobotId]) -> u64 {
        group.iter().map(|&id| u64::from(self.problem.robot(id).delay(&self.routes[id.index()]))).sum()
    }

    fn apply(&mut self, changes: &[Change]) {
        changes.iter().for_each(|change| self.traffic.remove(&self.routes[change.robot.index()]));
        for Change { robot, route } in changes {
            self.traffic.add(*robot, route);
            self.routes[robot.index()] = Arc::clone(route);
        }
    }

    /// Plans `group` again in its order, with at most `allowed` steps of delay in all. Returns the routes that changed.
    fn plan_again(&mut self, group: &[RobotId], mut allowed: u64, budget: &Budget) -> Result<Vec<Change>, Stopped> {
        let mut trial: Vec<Route> = group.iter().map(|&id| self.problem.robot(id).standing()).collect();
        for (&id, standing) in group.iter().zip(&trial) {
            self.traffic.remove(&self.routes[id.index()]);
            self.traffic.add(id, standing);
        }
        for (index, &id) in group.iter().enumerate() {
            let robot = self.problem.robot(id);
            self.traffic.remove(&trial[index]);
            let wish = Wish { robot: id, latest: robot.alone + allowed.min(FOREVER.into()) as Step, budget };
            let Some(route) = self.traffic.fastest(wish, &mut self.rng)? else {
                trial.swap_remove(index);
                trial.iter().for_each(|route| self.traffic.remove(route));
                group.iter().for_each(|&id| self.traffic.add(id, &self.routes[id.index()]));
                return Ok(Vec::new());
            };
            self.traffic.add(id, &route);
            allowed -= u64::from(robot.delay(&route));
            trial[index] = route;
        }
        let changed = group.iter().zip(trial).filter(|(id, route)| *self.routes[id.index()] != *route);
        let changes: Vec<Change> = changed.map(|(&robot, route)| Change { robot, route: Arc::new(route) }).collect();
        changes.iter().for_each(|change| self.routes[change.robot.index()] = Arc::clone(&change.route));
        Ok(changes)
    }
}

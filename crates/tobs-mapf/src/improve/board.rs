//! The best plan so far, which all threads share.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard};

use super::Progress;
use crate::floor::Step;
use crate::problem::{Problem, RobotId};
use crate::route::Route;
use crate::traffic::Bookings;

/// A new route for a robot.
pub(super) struct Change {
    pub(super) robot: RobotId,
    pub(super) route: Arc<Route>,
}

pub(super) struct Board<'a> {
    pub(super) problem: &'a Problem,
    pub(super) routes: Vec<Arc<Route>>,
    /// How much later than alone each robot arrives, and the sum of that.
    pub(super) delays: Vec<Step>,
    delay: u64,
    pub(super) bookings: Bookings<'a>,
    rounds: AtomicU64,
}

pub(super) fn read<'a, 'b>(board: &'a RwLock<Board<'b>>) -> RwLockReadGuard<'a, Board<'b>> {
    board.read().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Board<'a> {
    pub(super) fn new(problem: &'a Problem, routes: Vec<Route>) -> Board<'a> {
        let mut bookings = Bookings::new(problem);
        problem.ids().for_each(|id| bookings.add(id, &routes[id.index()]));
        let delays: Vec<Step> = problem.robots.iter().zip(&routes).map(|(robot, route)| robot.delay(route)).collect();
        let (delay, routes) = (delays.iter().copied().map(u64::from).sum(), routes.into_iter().map(Arc::new).collect());
        Board { problem, routes, delays, delay, bookings, rounds: AtomicU64::new(0) }
    }

    pub(super) fn progress(&self) -> Progress {
        Progress { rounds: self.rounds.load(Ordering::Relaxed), delay: self.delay }
    }

    pub(super) fn count_round(&self) {
        self.rounds.fetch_add(1, Ordering::Relaxed);
    }

    /// Makes `changes`, unless another thread has meanwhile done better, or put a robot in their way.
    pub(super) fn offer(&mut self, changes: &[Change]) {
        let delay_of = |change: &Change| self.problem.robot(change.robot).delay(&change.route);
        let before: u64 = changes.iter().map(|change| u64::from(self.delays[change.robot.index()])).sum();
        let after: u64 = changes.iter().map(|change| u64::from(delay_of(change))).sum();
        let is_changed = |robot: RobotId| changes.iter().any(|change| change.robot == robot);
        let mut stays = changes.iter().flat_map(|change| change.route.stays());
        if after > before || !stays.all(|stay| self.bookings.met_on(stay).all(is_changed)) {
            return;
        }
        changes.iter().for_each(|change| self.bookings.remove(&self.routes[change.robot.index()]));
        for change @ Change { robot, route } in changes {
            self.bookings.add(*robot, route);
            (self.routes[robot.index()], self.delays[robot.index()]) = (Arc::clone(route), delay_of(change));
        }
        self.delay -= before - after;
    }
}

//! The first plan: the robots take turns, the shortest trip first.
//!
//! A robot that finds no way takes the ways of those that block it, and they have their turns again after it.

use std::sync::Arc;

use tobs::Number;

use super::dice::Dice;
use super::pilot::{Blocked, Pilot, Terms};
use super::route::{Cover, Route};
use crate::error::Error;
use crate::progress::Progress;

/// A robot that has no way yet holds its start while it could drive this many times its own length.
const HOLD: usize = 2;

/// After this many failures of one robot, the order is not the trouble. It then tries to give the others a head start.
const FEW_FAILURES: usize = 2;

/// The search gives up once one robot has failed this often.
const MOST_FAILURES: usize = 40;

struct Turns<'a> {
    pilot: &'a Pilot<'a>,
    routes: Vec<Arc<Route>>,
    /// The robots that have no way, the next one last.
    waiting: Vec<usize>,
    failures: Vec<usize>,
    dice: Dice,
}

/// A way for each robot.
pub(super) fn plan(pilot: &Pilot) -> Result<Vec<Arc<Route>>, Error> {
    let count = pilot.alone.len();
    let mut waiting: Vec<usize> = (0..count).collect();
    waiting.sort_by_key(|&robot| std::cmp::Reverse((pilot.alone[robot].cost(), robot)));
    let routes = (0..count).map(|robot| pilot.hold(robot, HOLD)).collect();
    let mut turns = Turns { pilot, routes, waiting, failures: vec![0; count], dice: Dice::new(0) };
    while let Some(robot) = turns.waiting.pop() {
        turns.place(robot)?;
        let placed = count - turns.waiting.len();
        pilot.fleet.report(Progress { placed, lower_bound: pilot.lower_bound, ..Progress::default() });
    }
    Ok(turns.routes)
}

impl Turns<'_> {
    /// Gives `robot` a way, at the expense of others if need be.
    fn place(&mut self, robot: usize) -> Result<(), Error> {
        let cover = if self.failures[robot] == 0 { Cover::Coarse } else { Cover::Fine };
        let mut terms = Terms { patience: Number::ZERO, most: Number::INFINITY, cover };
        loop {
            let blocked = match self.pilot.steer(robot, &self.routes, terms)? {
                Ok(route) => {
                    self.routes[robot] = route;
                    return Ok(());
                }
                Err(blocked) => blocked,
            };
            self.failures[robot] += 1;
            let is_last_resort = terms.patience == Number::ZERO && terms.cover == Cover::Fine;
            let may_succeed = self.make_way(robot, &blocked) || !is_last_resort;
            if !may_succeed || self.failures[robot] > MOST_FAILURES {
                let robots = [robot].into_iter().chain(blocked.robots.into_iter().rev());
                return Err(Error::NoPlanFound(self.pilot.fleet.impasse(robots, blocked.at)));
            }
            (terms.patience, terms.cover) = (self.patience(robot, &blocked), Cover::Fine);
        }
    }

    /// Takes the ways of some robots that block `robot`, or else ends their holds. Says whether there was any to take.
    fn make_way(&mut self, robot: usize, blocked: &Blocked) -> bool {
        let with_ways = |robots: &[usize]| -> Vec<usize> {
            robots.iter().copied().filter(|&other| !self.routes[other].is_hold()).collect()
        };
        let mut evicted = with_ways(&blocked.robots[blocked.robots.len() - blocked.latest..]);
        if evicted.is_empty() || self.failures[robot] > FEW_FAILURES {
            evicted = with_ways(&blocked.robots);
        }
        self.dice.shuffle(&mut evicted);
        for &other in &evicted {
            self.routes[other] = self.pilot.hold(other, HOLD);
            self.waiting.push(other);
        }
        if !evicted.is_empty() {
            return true;
        }
        let lingering: Vec<usize> =
            blocked.robots.iter().copied().filter(|&other| self.routes[other].lingers()).collect();
        lingering.iter().for_each(|&other| self.routes[other] = self.pilot.hold(other, 0));
        !lingering.is_empty()
    }

    /// For how long `robot` stays on its start in its next try: at random, up to when those in its way could arrive.
    fn patience(&mut self, robot: usize, blocked: &Blocked) -> Number {
        if self.failures[robot] <= FEW_FAILURES || self.dice.below(3) == 0 {
            return Number::ZERO;
        }
        let tasks = &self.pilot.fleet.tasks;
        let arrival = |other: usize| tasks[other].depart + self.pilot.alone[other].cost();
        let latest = blocked.robots.iter().map(|&other| arrival(other) - tasks[robot].depart).max().unwrap_or_default();
        latest.max(self.pilot.alone[robot].cost()) * (1 + self.dice.below(10)).into() / 8.into()
    }
}

//! Rounds of improvement: take out a late robot and a few in its way, plan them again, and keep what is no worse.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use tobs::{Number, Stopped};

use super::dice::Dice;
use super::pilot::{Pilot, Terms};
use super::route::Route;
use crate::progress::Progress;

/// The most robots that one round takes out beside the late one.
const MOST_NEIGHBOURS: usize = 3;

/// The fixed work is this many rounds for each robot that is late in the first plan, and no fewer than the least.
const ROUNDS_A_ROBOT: usize = 3;
const LEAST_ROUNDS: usize = 32;

/// This many fixed rounds start from the same plan, on however many threads there are.
const BATCH: usize = 8;

/// The best plan so far.
pub(super) struct Best {
    pub(super) routes: Vec<Arc<Route>>,
    cost: Number,
    pub(super) rounds: u64,
}

/// New ways for a few robots.
type Proposal = Vec<(usize, Arc<Route>)>;

/// The best plan that the fleet's settings allow for, and what ended the work early.
pub(super) fn run(pilot: &Pilot, routes: Vec<Arc<Route>>) -> (Best, Option<Stopped>) {
    let cost = routes.iter().fold(Number::ZERO, |sum, route| sum + route.cost());
    let mut best = Best { routes, cost, rounds: 0 };
    best.report(pilot);
    let outcome = match pilot.fleet.improve {
        Some(time) => best.improve_for(pilot, time),
        None => best.improve_in_batches(pilot),
    };
    (best, outcome.err())
}

impl Best {
    fn improve_in_batches(&mut self, pilot: &Pilot) -> Result<(), Stopped> {
        self.hasten_each(pilot)?;
        let rounds = (ROUNDS_A_ROBOT * late_robots(pilot, &self.routes).len()).max(LEAST_ROUNDS);
        for batch in (0..rounds).step_by(BATCH) {
            if self.cost > pilot.lower_bound {
                self.batch(pilot, |routes, index| round(pilot, routes, (batch + index) as u64), BATCH)?;
            }
        }
        self.hasten_each(pilot)
    }

    /// Plans each late robot again by itself, since what it gave way to may have gone.
    fn hasten_each(&mut self, pilot: &Pilot) -> Result<(), Stopped> {
        late_robots(pilot, &self.routes).chunks(BATCH).try_for_each(|robots| {
            self.batch(pilot, |routes, index| replan(pilot, routes, &[robots[index]], 0), robots.len())
        })
    }

    /// Makes `count` proposals side by side, and considers them in order.
    fn batch(
        &mut self,
        pilot: &Pilot,
        propose: impl Fn(&[Arc<Route>], usize) -> Result<Proposal, Stopped> + Sync,
        count: usize,
    ) -> Result<(), Stopped> {
        let proposals: Vec<_> = (0..count).into_par_iter().map(|index| propose(&self.routes, index)).collect();
        proposals.into_iter().try_for_each(|proposal| proposal.map(|proposal| self.consider(pilot, proposal)))
    }

    /// Lets every thread make round after round from the plan as it then is.
    fn improve_for(&mut self, pilot: &Pilot, time: Duration) -> Result<(), Stopped> {
        let (began, threads, shared) = (Instant::now(), rayon::current_num_threads(), Mutex::new(self));
        let best = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        (0..threads).into_par_iter().with_max_len(1).try_for_each(|thread| {
            for seed in (thread as u64..).step_by(threads) {
                if began.elapsed() >= time || best().cost <= pilot.lower_bound {
                    break;
                }
                let routes = best().routes.clone();
                let proposal = round(pilot, &routes, seed)?;
                best().consider(pilot, proposal);
            }
            Ok(())
        })
    }

    /// Keeps `proposal` if it is no worse, and still clear of all others: those may have changed since it was made.
    fn consider(&mut self, pilot: &Pilot, proposal: Proposal) {
        let gain = |sum: Number, (robot, route): &(usize, Arc<Route>)| sum + self.routes[*robot].cost() - route.cost();
        let gain = proposal.iter().fold(Number::ZERO, gain);
        let is_proposed = |other: usize| proposal.iter().any(|&(robot, _)| robot == other);
        let is_clear = |(robot, route): &(usize, Arc<Route>)| {
            pilot.meetings(*robot, route, &self.routes).all(|(other, _)| is_proposed(other))
        };
        if gain >= Number::ZERO && proposal.iter().all(is_clear) {
            proposal.into_iter().for_each(|(robot, route)| self.routes[robot] = route);
            self.cost = self.cost - gain;
        }
        self.rounds += 1;
        self.report(pilot);
    }

    fn report(&self, pilot: &Pilot) {
        let (placed, lower_bound, rounds) = (self.routes.len(), pilot.lower_bound, self.rounds);
        pilot.fleet.report(Progress {
            placed,
            sum_of_costs: Some(self.cost),
            lower_bound,
            rounds,
            ..Progress::default()
        });
    }
}

fn lateness(pilot: &Pilot, routes: &[Arc<Route>], robot: usize) -> Number {
    routes[robot].cost() - pilot.alone[robot].cost()
}

fn late_robots(pilot: &Pilot, routes: &[Arc<Route>]) -> Vec<usize> {
    (0..routes.len()).filter(|&robot| lateness(pilot, routes, robot) > Number::ZERO).collect()
}

/// One round, whose choices `seed` decides. The later a robot is, the likelier it is chosen.
fn round(pilot: &Pilot, routes: &[Arc<Route>], seed: u64) -> Result<Proposal, Stopped> {
    pilot.fleet.budget().check(0)?;
    let (mut dice, late) = (Dice::new(seed), late_robots(pilot, routes));
    let drawn = (0..late.len().min(2)).map(|_| late[dice.below(late.len())]);
    let Some(robot) = drawn.max_by_key(|&robot| lateness(pilot, routes, robot)) else { return Ok(Vec::new()) };
    let mut robots: Vec<usize> = pilot.meetings(robot, &pilot.alone[robot], routes).map(|(other, _)| other).collect();
    dice.shuffle(&mut robots);
    robots.truncate(1 + dice.below(MOST_NEIGHBOURS));
    robots.insert(0, robot);
    replan(pilot, routes, &robots, dice.below(3))
}

/// New ways for `robots`, planned in this order; none if they would cost more than the old.
///
/// Until its turn, each holds its start while it could drive `hold` times its own length.
fn replan(pilot: &Pilot, routes: &[Arc<Route>], robots: &[usize], hold: usize) -> Result<Proposal, Stopped> {
    let mut spare = robots.iter().fold(Number::ZERO, |sum, &robot| sum + lateness(pilot, routes, robot));
    let mut routes = routes.to_vec();
    robots.iter().for_each(|&robot| routes[robot] = pilot.hold(robot, hold));
    for &robot in robots {
        let terms = Terms { patience: Number::ZERO, most: pilot.alone[robot].cost() + spare };
        let Ok(route) = pilot.steer(robot, &routes, terms)? else { return Ok(Vec::new()) };
        routes[robot] = route;
        spare = spare - lateness(pilot, &routes, robot);
    }
    Ok(robots.iter().map(|&robot| (robot, Arc::clone(&routes[robot]))).collect())
}

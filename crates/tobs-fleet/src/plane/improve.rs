//! Rounds of improvement: take out a late robot and a few in its way, plan them again, and keep what is no worse.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use tobs::{Number, Stopped};

use super::dice::Dice;
use super::pilot::{Pilot, Terms};
use super::route::{Cover, Route};
use crate::progress::Progress;

/// The most robots that one round takes out beside the late one.
const MOST_NEIGHBOURS: usize = 3;

/// Each of the two stages of fixed work may take half the [work](Pilot::work) of the first plan, and this much more for
/// a single robot. A larger fleet gets that much less.
const EXTRA_WORK: usize = 2000;

/// The first stage makes no more rounds than this for each robot.
const ROUNDS_A_ROBOT: usize = 8;

/// This many fixed rounds start from the same plan, on however many threads there are.
const BATCH: usize = 4;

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
    /// First come rounds. Then each late robot is planned again by itself, since what it gave way to may have gone.
    fn improve_in_batches(&mut self, pilot: &Pilot) -> Result<(), Stopped> {
        let allowance = pilot.work() / 2 + EXTRA_WORK / self.routes.len().max(1);
        let end = pilot.work() + allowance;
        for batch in (0..ROUNDS_A_ROBOT * self.routes.len()).step_by(BATCH).take_while(|_| pilot.work() < end) {
            if self.cost > pilot.lower_bound {
                self.batch(pilot, |routes, index| round(pilot, routes, (batch + index) as u64, Cover::Coarse), BATCH)?;
            }
        }
        let (end, mut late) = (pilot.work() + allowance, late_robots(pilot, &self.routes));
        late.sort_by_key(|&robot| Reverse(lateness(pilot, &self.routes, robot)));
        late.chunks(BATCH).take_while(|_| pilot.work() < end).try_for_each(|robots| {
            self.batch(pilot, |routes, index| replan(pilot, routes, &[robots[index]], 0, Cover::Coarse), robots.len())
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
                let proposal = round(pilot, &routes, seed, Cover::Fine)?;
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
fn round(pilot: &Pilot, routes: &[Arc<Route>], seed: u64, cover: Cover) -> Result<Proposal, Stopped> {
    pilot.fleet.budget().check(0)?;
    let (mut dice, late) = (Dice::new(seed), late_robots(pilot, routes));
    let drawn = (0..late.len().min(2)).map(|_| late[dice.below(late.len())]);
    let Some(robot) = drawn.max_by_key(|&robot| lateness(pilot, routes, robot)) else { return Ok(Vec::new()) };
    let mut robots: Vec<usize> = pilot.meetings(robot, &pilot.alone[robot], routes).map(|(other, _)| other).collect();
    dice.shuffle(&mut robots);
    robots.truncate(1 + dice.below(MOST_NEIGHBOURS));
    robots.insert(0, robot);
    replan(pilot, routes, &robots, dice.below(3), cover)
}

/// New ways for `robots`, planned in this order; none if they would cost more than the old.
///
/// Until its turn, each holds its start while it could drive `hold` times its own length.
fn replan(
    pilot: &Pilot,
    routes: &[Arc<Route>],
    robots: &[usize],
    hold: usize,
    cover: Cover,
) -> Result<Proposal, Stopped> {
    let mut spare = robots.iter().fold(Number::ZERO, |sum, &robot| sum + lateness(pilot, routes, robot));
    let mut routes = routes.to_vec();
    robots.iter().for_each(|&robot| routes[robot] = pilot.hold(robot, hold));
    for &robot in robots {
        let terms = Terms { patience: Number::ZERO, most: pilot.alone[robot].cost() + spare, cover };
        let Ok(route) = pilot.steer(robot, &routes, terms)? else { return Ok(Vec::new()) };
        routes[robot] = route;
        spare = spare - lateness(pilot, &routes, robot);
    }
    Ok(robots.iter().map(|&robot| (robot, Arc::clone(&routes[robot]))).collect())
}

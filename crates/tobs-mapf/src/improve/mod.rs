//! Improvement: take out a few robots, plan them again, and keep the result if it is no worse (MAPF-LNS, by Li and
//! others).
//!
//! Each thread has a copy of the traffic, and works on its own group of robots. A result goes into the shared plan if
//! it still fits there.

mod board;
mod group;
mod worker;

use std::sync::RwLock;
use std::time::{Duration, Instant};

use tobs_geom::{Budget, Stopped};

use crate::problem::Problem;
use crate::route::Route;
use board::{Board, read};
use worker::Worker;

/// How often progress is reported.
const REPORT_EVERY: Duration = Duration::from_millis(100);

/// A fixed number of rounds ends early once their searches have done this much work for each: about a millisecond.
const MOST_WORK_A_ROUND: u64 = 1 << 19;

/// How long to improve a plan. Improvement also ends when every robot arrives as early as it would alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// This many rounds on one thread, or fewer where searches are large. The result is the same on any machine.
    Rounds(u64),
    /// For this long, on all threads of rayon's current pool.
    Time(Duration),
}

/// How far improvement has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The groups of robots that have been planned again.
    pub rounds: u64,
    /// The sum over all robots of the steps by which they arrive later than they would alone.
    pub delay: u64,
}

/// Improves `routes`, which stay a legal plan even if the budget runs out.
pub(crate) fn improve(
    problem: &Problem,
    routes: &mut Vec<Route>,
    effort: Effort,
    budget: &Budget,
    report: &mut dyn FnMut(Progress),
) -> Result<(), Stopped> {
    let (began, board) = (Instant::now(), RwLock::new(Board::new(problem, std::mem::take(routes))));
    let is_over = |progress: Progress, work: u64| match effort {
        _ if progress.delay == 0 => true,
        Effort::Rounds(rounds) => progress.rounds >= rounds || work / MOST_WORK_A_ROUND >= rounds,
        Effort::Time(time) => began.elapsed() >= time,
    };
    let threads = if matches!(effort, Effort::Time(_)) { rayon::current_num_threads() } else { 1 };
    let work = |seed: usize, report: &mut dyn FnMut(Progress)| {
        let (mut worker, mut reported) = (None, Instant::now());
        loop {
            let progress = read(&board).progress();
            if is_over(progress, worker.as_ref().map_or(0, Worker::work)) {
                return Ok(());
            }
            let worker = worker.get_or_insert_with(|| Worker::new(problem, &board, seed as u64));
            // The first thread goes on alone where the memory is too small for all.
            budget.check(worker.bytes() * (seed + 1))?;
            worker.round(budget)?;
            if reported.elapsed() >= REPORT_EVERY {
                reported = Instant::now();
                report(progress);
            }
        }
    };
    let outcome = rayon::in_place_scope(|scope| {
        for seed in 1..threads {
            scope.spawn(move |_| work(seed, &mut |_| ()).unwrap_or(()));
        }
        work(0, report)
    });
    report(read(&board).progress());
    *routes = read(&board).routes.iter().map(|route| Route::clone(route)).collect();
    outcome
}

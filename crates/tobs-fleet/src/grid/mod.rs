//! Fleets on a grid: the scene in cells and steps for the solver in `tobs-mapf`, and its plan in the user's units.

mod chart;
mod courses;
mod drawing;

use rayon::prelude::*;
use tobs::{Number, Obstacle, Shape};
use tobs_mapf::{Effort, Failure, Job, Solution, Step};

use self::chart::{Chart, LAST_STEP};
use self::drawing::Notes;
use crate::error::Error;
use crate::fleet::Fleet;
use crate::plan::{Plan, Search};
use crate::progress::Progress;

/// A long schedule is drawn up to a horizon: twice the latest arrival of a robot alone, and this many steps more.
const SPARE_STEPS: Step = 256;

/// If no plan is found before the horizon, it is moved this many times as far, and at most this often.
const HORIZON_GROWTH: Step = 8;
const HORIZON_MOVES: usize = 3;

/// The plan of a fleet on a grid; `None` if it is not on one, or takes more steps than the solver counts.
pub(crate) fn plan(fleet: &Fleet) -> Result<Option<Plan>, Error> {
    let Some(chart) = Chart::of(fleet).filter(|_| !fleet.tasks.is_empty()) else { return Ok(None) };
    // Among plain walls the solver's own distances are the arrivals alone, and far cheaper than a query for each robot.
    let alone = if fleet.scene().obstacles().iter().all(is_plain_wall) { None } else { Some(arrivals_alone(fleet)?) };
    let times = fleet.tasks.iter().map(|task| task.depart).chain(alone.iter().flatten().copied());
    let latest = times.max().map_or(0, |time| chart.step_from(time));
    if latest > LAST_STEP {
        return Ok(None);
    }
    let (mut solution, notes) = first_plan(fleet, chart, 2 * latest + SPARE_STEPS)?;

    let robots = 0..fleet.tasks.len();
    // A robot that never moves has arrived when it may leave, which need not be at a whole step.
    let cost = |robot: usize, arrival: Step| {
        let depart = fleet.tasks[robot].depart;
        if arrival == chart.step_from(depart) { Number::ZERO } else { chart.time(arrival) - depart }
    };
    let lower_bound = sum(robots.clone().map(|robot| match &alone {
        Some(arrivals) => arrivals[robot] - fleet.tasks[robot].depart,
        None => chart.duration((solution.arrival_alone(robot) - chart.step_from(fleet.tasks[robot].depart)).into()),
    }));
    let first_cost = sum(robots.map(|robot| cost(robot, solution.arrival(robot))));
    let mut search = Search { lower_bound, first_time: fleet.began.elapsed(), first_cost, ..Search::default() };
    improve(fleet, chart, &mut solution, &mut search);
    let mut plan = fleet.finish(courses::courses(fleet, chart, &solution, &notes), Some(fleet.rule), search);
    // Times that do not end, as at speed 3, are rounded one by one. Equal sums must not seem to be in the wrong order.
    let cost = plan.sum_of_costs();
    plan.search = Search { lower_bound: lower_bound.min(cost), first_cost: first_cost.max(cost), ..search };
    Ok(Some(plan))
}

fn is_plain_wall(obstacle: &Obstacle) -> bool {
    let is_timed = obstacle.windows().is_some() || obstacle.repeat().is_some() || obstacle.risk().is_some();
    let is_whole =
        |rect: &tobs::Rect| [rect.min(), rect.max()].iter().all(|at| at.x.to_i64().and(at.y.to_i64()).is_some());
    !is_timed && matches!(obstacle.shape(), Shape::Cells(rect) if is_whole(rect))
}

fn arrivals_alone(fleet: &Fleet) -> Result<Vec<Number>, Error> {
    let arrival = |robot: usize| match fleet.planner.summary(fleet.tasks[robot].query()).map(|answer| answer.summary())
    {
        Ok(Some(summary)) => Ok(summary.arrival),
        _ => Err(robot),
    };
    let arrivals: Vec<Result<Number, usize>> = (0..fleet.tasks.len()).into_par_iter().map(arrival).collect();
    // Only the first robot that has no way is asked why, since that costs a flood of the scene.
    let explained = |robot: usize| fleet.alone(robot, fleet.planner).map(|path| path.arrival());
    arrivals.into_iter().map(|arrival| arrival.or_else(explained)).collect()
}

fn first_plan(fleet: &Fleet, chart: Chart, mut horizon: Step) -> Result<(Solution, Notes), Error> {
    let (jobs, mut moves_left): (Vec<Job>, _) =
        (fleet.tasks.iter().map(|task| chart.job(task)).collect(), HORIZON_MOVES);
    loop {
        let (floor, notes) = drawing::draw(fleet, chart, horizon)?;
        let failure = match Solution::first(floor, &jobs, fleet.rule, fleet.budget()) {
            Ok(solution) => return Ok((solution, notes)),
            Err(failure) => failure,
        };
        let may_need_time = matches!(failure, Failure::Unreachable { .. } | Failure::Stuck { is_certain: false, .. });
        if !(may_need_time && notes.is_cut && moves_left > 0) {
            return Err(explain(fleet, chart, failure, &notes));
        }
        (horizon, moves_left) = (horizon.saturating_mul(HORIZON_GROWTH).min(3 * LAST_STEP), moves_left - 1);
    }
}

fn explain(fleet: &Fleet, chart: Chart, failure: Failure, notes: &Notes) -> Error {
    match failure {
        Failure::Stopped(cause) => cause.into(),
        // A robot may have a way that whole cells and steps do not allow.
        Failure::Unreachable { robot } => match fleet.alone(robot, fleet.planner) {
            Ok(_) => Error::NoPlanFound(fleet.impasse([robot], fleet.tasks[robot].start)),
            Err(error) => error,
        },
        Failure::Stuck { robot, other, place, is_certain, .. } => {
            let impasse = fleet.impasse([robot].into_iter().chain(other), chart.centre(place));
            if is_certain && !notes.has_cover {
                Error::NoPlanExists(Some(impasse))
            } else {
                Error::NoPlanFound(impasse)
            }
        }
        // Shared starts and goals have been refused before.
        _ => Error::NoPlanExists(None),
    }
}

fn improve(fleet: &Fleet, chart: Chart, solution: &mut Solution, search: &mut Search) {
    let (placed, first_delay, Search { lower_bound, first_cost, .. }) = (fleet.tasks.len(), solution.delay(), *search);
    let report = |rounds: u64, delay: u64| {
        let sum_of_costs = Some(first_cost - chart.duration(first_delay - delay));
        fleet.report(Progress { placed, sum_of_costs, lower_bound, rounds, ..Progress::default() });
    };
    report(0, first_delay);
    let effort = match fleet.improve {
        Some(time) if time.is_zero() => return,
        Some(time) => Effort::Time(time),
        None => Effort::Rounds(fixed_rounds(placed as u64)),
    };
    let outcome = solution.improve(effort, fleet.budget(), |progress| {
        search.rounds = progress.rounds;
        report(progress.rounds, progress.delay);
    });
    search.cut_short = outcome.err();
}

/// These cost about as much as the first plan of a large fleet, and a few milliseconds for a small one.
fn fixed_rounds(robots: u64) -> u64 {
    (20 * robots).min(256 + robots / 2)
}

fn sum(numbers: impl Iterator<Item = Number>) -> Number {
    numbers.fold(Number::ZERO, |sum, number| sum + number)
}

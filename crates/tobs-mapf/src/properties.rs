//! Each stage of the solver against the referee and the search over all configurations.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use tobs_geom::{Budget, Stopped, TrafficRule};
use tobs_testkit::{Rng, cases};

use crate::floor::{Floor, Job, Place, Steps};
use crate::grid::Grid;
use crate::improve::{Effort, improve};
use crate::problem::Problem;
use crate::route::Route;
use crate::solution::prepared;
use crate::survey::Surveyor;
use crate::testing::{Case, LAST_CHANGE, Shape, around};
use crate::{Failure, Solution, crowd, turns};

fn problem(case: &Case) -> Result<Problem, Failure> {
    prepared(case.floor.clone(), &case.jobs, case.rule, &Budget::unlimited())
}

fn as_a_crowd(problem: &Problem) -> Result<Vec<Route>, Failure> {
    crowd::plan(problem, &crowd::parts(problem)?, &mut fastrand::Rng::with_seed(0), &Budget::unlimited())
}

/// A random case without the jobs that have no way even alone.
fn reachable(rng: &mut Rng, shape: Shape) -> (Case, Problem) {
    let mut case = Case::random(rng, shape);
    loop {
        match problem(&case) {
            Ok(problem) => return (case, problem),
            Err(Failure::Unreachable { robot }) => drop(case.jobs.remove(robot)),
            Err(failure) => panic!("{failure}"),
        }
    }
}

#[test]
fn a_compass_gives_the_distances_of_a_plain_search() {
    for seed in 0..cases(60) {
        let rng = &mut Rng::new(seed);
        let shape =
            Shape { width: rng.pick(&[5, 64, 65, 150]), height: rng.range(1, 7) as u32, robots: 1, closures: 0 };
        let case = Case::random(rng, shape);
        let (grid, Job { start, goal, .. }) = (Grid::new(&case.floor), case.jobs[0]);
        let (mut distances, mut queue) = (HashMap::from([(goal, 0)]), VecDeque::from([goal]));
        while let Some(place) = queue.pop_front() {
            for next in around(place).into_iter().filter(|&next| case.allows(place, next, 0)) {
                if !distances.contains_key(&next) {
                    distances.insert(next, distances[&place] + 1);
                    queue.push_back(next);
                }
            }
        }
        let mut surveyor = Surveyor::new(&grid);
        let found = surveyor.survey(grid.cell(goal), grid.cell(start)).map(|(_, distance)| distance);
        assert_eq!(found, distances.get(&start).copied(), "seed {seed}");
        let (compass, _) = surveyor.survey(grid.cell(goal), grid.cell(goal)).unwrap();
        let mut nearest = vec![u16::MAX; grid.words()];
        for (cell, &distance) in distances.iter().map(|(&place, distance)| (grid.cell(place), distance)) {
            nearest[cell.word()] = nearest[cell.word()].min(distance as u16);
            for next in grid.neighbours(cell) {
                assert_eq!(compass.distance_after(cell, distance, next), distances[&grid.place(next)], "seed {seed}");
            }
        }
        assert_eq!(compass.nearest, nearest, "seed {seed}");
    }
}

#[test]
fn on_tiny_floors_there_is_a_plan_exactly_when_a_search_over_all_configurations_finds_one() {
    let mut outcomes = [0; 2];
    for seed in 0..cases(500) {
        let rng = &mut Rng::new(seed);
        let (width, height) = rng.pick(&[(2, 2), (5, 1), (3, 2), (4, 2), (3, 3)]);
        let closures = rng.pick(&[0, 0, 2]);
        let robots = rng.range(2, if closures > 0 || width * height > 6 { 3 } else { 5 }) as usize;
        let case = Case::random(rng, Shape { width, height, robots, closures });
        let exists = case.has_plan();
        let whole = Solution::first(case.floor.clone(), &case.jobs, case.rule, &Budget::unlimited()).map(|_| ());
        let crowd = problem(&case).and_then(|problem| as_a_crowd(&problem).map(|routes| case.judge(&problem, &routes)));
        assert_eq!([whole.is_ok(), crowd.is_ok()], [exists; 2], "seed {seed}: {case:?}");
        assert!(closures > 0 || !matches!(whole, Err(Failure::Stuck { is_certain: false, .. })), "seed {seed}");
        outcomes[usize::from(exists)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count * 5 > cases(500)), "{outcomes:?}");
}

#[test]
fn every_stage_gives_a_legal_plan_and_improvement_never_makes_it_worse() {
    let (mut plans, mut gains) = ([0; 2], 0);
    for seed in 0..cases(60) {
        let rng = &mut Rng::new(seed);
        let (width, height) = rng.pick(&[(8, 8), (12, 6), (70, 5)]);
        let shape = Shape { width, height, robots: rng.range(2, 16) as usize, closures: rng.pick(&[0, 12]) };
        let (case, problem) = reachable(rng, shape);
        // A hopeless case would take the complete search very long.
        let small = Budget::unlimited().with_memory_limit(1 << 20);
        let rng = &mut fastrand::Rng::with_seed(seed);
        let in_turn = turns::plan(&problem, rng, &Budget::unlimited()).unwrap();
        let crowd = crowd::parts(&problem).and_then(|parts| crowd::plan(&problem, &parts, rng, &small)).ok();
        for (method, routes) in [in_turn, crowd].into_iter().enumerate() {
            let Some(mut routes) = routes else { continue };
            let delay = |routes: &[Route]| -> u64 {
                problem.robots.iter().zip(routes).map(|(robot, route)| u64::from(robot.delay(route))).sum()
            };
            case.judge(&problem, &routes);
            for effort in [Effort::Rounds(20), Effort::Time(Duration::from_millis(4))] {
                let (before, mut reported) = (delay(&routes), None);
                let report = &mut |progress: crate::Progress| reported = Some(progress.delay);
                improve(&problem, &mut routes, effort, &Budget::unlimited(), report).unwrap();
                case.judge(&problem, &routes);
                assert!(delay(&routes) <= before && reported == Some(delay(&routes)), "seed {seed}");
                gains += u64::from(delay(&routes) < before);
            }
            plans[method] += 1;
        }
    }
    assert!(plans.iter().all(|&count| 4 * count > 3 * cases(60)) && 2 * gains > cases(60), "{plans:?} {gains}");
}

fn crossing_rows(side: u32) -> Vec<Job> {
    let job = |x, y| Job::new(Place::new(x, y), Place::new(side - 1 - x, side - 1 - y));
    (0..side).flat_map(|x| [job(x, 0), job(x, side - 1)]).collect()
}

#[test]
fn a_fixed_effort_gives_the_same_plan_on_any_number_of_threads() {
    let plan = |threads: usize| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let (jobs, budget) = (crossing_rows(9), Budget::unlimited());
            let mut solution = Solution::first(Floor::new(9, 9), &jobs, TrafficRule::Classic, &budget).unwrap();
            solution.improve(Effort::Rounds(50), &budget, |_| ()).unwrap();
            (0..jobs.len()).map(|robot| solution.visits(robot).collect()).collect::<Vec<Vec<_>>>()
        })
    };
    assert_eq!(plan(1), plan(3));
}

#[test]
fn a_cancelled_improvement_leaves_a_legal_plan() {
    let case = Case { floor: Floor::new(6, 6), jobs: crossing_rows(6), rule: TrafficRule::Safe };
    let (problem, budget) = (problem(&case).unwrap(), Budget::unlimited());
    let mut routes = as_a_crowd(&problem).unwrap();
    let outcome = improve(&problem, &mut routes, Effort::Time(Duration::MAX), &budget, &mut |_| budget.cancel());
    assert_eq!(outcome, Err(Stopped::Cancelled));
    case.judge(&problem, &routes);
}

#[test]
fn robots_that_would_have_to_pass_in_a_long_corridor_or_ring_are_named_with_no_search() {
    for is_ring in [false, true] {
        let mut floor = Floor::new(200, if is_ring { 3 } else { 1 });
        (1..199).for_each(|x| floor.close(Place::new(x, 1), Steps::ALWAYS));
        let mut jobs: Vec<Job> = (0..60).map(|x| Job::new(Place::new(x, 0), Place::new(x + 100, 0))).collect();
        (jobs[20].goal, jobs[21].goal) = (jobs[21].goal, jobs[20].goal);
        let failure =
            Solution::first(floor, &jobs, TrafficRule::Classic, &Budget::unlimited().with_memory_limit(1 << 20));
        let named = Failure::Stuck { robot: 20, other: Some(21), place: Place::new(20, 0), is_certain: true };
        assert_eq!(failure.err(), Some(named));
    }
}

#[test]
fn a_wait_of_a_day_costs_no_memory() {
    let mut floor = Floor::new(3, 2);
    (0..2).for_each(|y| floor.close(Place::new(1, y), Steps::new(0, 86_400)));
    let jobs = [
        Job::new(Place::new(0, 0), Place::new(2, 0)),
        Job::new(Place::new(2, 1), Place::new(0, 1)).departing(LAST_CHANGE),
    ];
    let budget = Budget::unlimited().with_memory_limit(1 << 16);
    let solution = Solution::first(floor, &jobs, TrafficRule::Safe, &budget).unwrap();
    assert_eq!([0, 1].map(|robot| solution.arrival(robot)), [86_402; 2]);
}

#[test]
fn a_crowd_gets_through_a_door_that_is_never_open_for_long() {
    for rule in [TrafficRule::Classic, TrafficRule::Safe] {
        let mut floor = Floor::new(7, 6);
        (1..6).for_each(|y| floor.close(Place::new(3, y), Steps::ALWAYS));
        (1..120).for_each(|period| floor.close(Place::new(3, 0), Steps::new(6 * period, 6 * period + 1)));
        let jobs =
            (0..10).map(|index| Job::new(Place::new(index % 2, index / 2), Place::new(6 - index % 2, index / 2)));
        let case = Case { floor, jobs: jobs.collect(), rule };
        let problem = problem(&case).unwrap();
        let routes = as_a_crowd(&problem).unwrap();
        case.judge(&problem, &routes);
        assert!(routes.iter().all(|route| route.last_move() < 700), "{rule:?}");
    }
}

//! Both searches against a plain search through time.

use std::collections::HashSet;

use tobs_geom::Budget;
use tobs_testkit::{Rng, cases};

use super::{Traffic, Wish};
use crate::floor::{FOREVER, Place, Step};
use crate::problem::Problem;
use crate::route::Route;
use crate::solution::prepared;
use crate::testing::{Case, LAST_CHANGE, Shape, around, place_at};

/// The first step from which `robot` can rest on its goal among the other `routes`. A robot that has only been given
/// its start is gone after it may leave.
fn plain_arrival(case: &Case, problem: &Problem, robot: usize, routes: &[Route]) -> Option<Step> {
    let is_free = |from: Place, to: Place, step: Step| {
        let clashes = |(other, route): (usize, &Route)| {
            let [before, after] = [step, step + 1].map(|step| place_at(problem, route, step));
            let (depart, margin) = (case.jobs[other].depart, problem.margin);
            if other < robot {
                case.clash([from, to], [before, after])
            } else {
                other > robot && to == after && step < depart + margin
            }
        };
        case.allows(from, to, step) && !routes.iter().enumerate().any(clashes)
    };
    let (job, settled) = (case.jobs[robot], routes.iter().map(Route::last_move).fold(LAST_CHANGE, Step::max) + 1);
    let mut reached = HashSet::from([job.start]);
    for step in job.depart.. {
        if reached.contains(&job.goal) && (step..=step.max(settled)).all(|later| is_free(job.goal, job.goal, later)) {
            return Some(step);
        }
        let moves =
            reached.iter().flat_map(|&from| around(from).into_iter().filter(move |&to| is_free(from, to, step)));
        let next = moves.collect();
        if step > settled && next == reached {
            break;
        }
        reached = next;
    }
    None
}

#[test]
fn both_forms_of_traffic_give_the_arrivals_of_a_plain_search() {
    let (mut delayed, budget) = (0, &Budget::unlimited());
    for seed in 0..cases(150) {
        let rng = &mut Rng::new(seed);
        let (width, height) = if seed % 15 == 0 { (70, 4) } else { rng.pick(&[(5, 4), (7, 3), (6, 6)]) };
        let closures = rng.pick(&[0, 6]);
        let case = Case::random(rng, Shape { width, height, robots: 6, closures });
        let Ok(problem) = prepared(case.floor.clone(), &case.jobs, case.rule, budget) else { continue };
        let mut routes: Vec<Route> = problem.robots.iter().map(|robot| robot.standing()).collect();
        let mut forms = [Traffic::dense(&problem, 10_000), Traffic::sparse(&problem)];
        forms.iter_mut().for_each(|form| problem.ids().for_each(|id| form.add(id, &routes[id.index()])));
        for id in problem.ids() {
            let (robot, wanted) = (problem.robot(id), plain_arrival(&case, &problem, id.index(), &routes));
            let mut found = forms.each_mut().map(|form| {
                form.remove(&routes[id.index()]);
                let mut search = |latest| {
                    form.fastest(Wish { robot: id, latest, budget }, &mut fastrand::Rng::with_seed(seed)).unwrap()
                };
                if let Some(arrival) = wanted.filter(|&arrival| arrival > 0) {
                    assert!(search(arrival).is_some() && search(arrival - 1).is_none(), "seed {seed}");
                }
                search(FOREVER)
            });
            assert_eq!(
                found.each_ref().map(|route| route.as_ref().map(|route| robot.arrival(route))),
                [wanted; 2],
                "seed {seed}"
            );
            let Some(route) = found[id.index() % 2].take() else { break };
            delayed += u64::from(robot.delay(&route) > 0);
            forms.iter_mut().for_each(|form| form.add(id, &route));
            routes[id.index()] = route;
            let so_far = Case { jobs: case.jobs[..=id.index()].to_vec(), ..case.clone() };
            so_far.judge(&problem, &routes[..=id.index()]);
        }
    }
    assert!(2 * delayed > cases(150), "{delayed}");
}

//! Fleets in the plane.

use std::time::Duration;

use tobs::{Budget, Number, Obstacle, Planner, Rect, Scene, Stopped};
use tobs_fleet::{Error, FleetPlanner, Job, Plan, Progress};
use tobs_testkit::{Rng, cases};

use crate::referee::judge;

fn plan(scene: &Scene, jobs: &[Job]) -> Result<Plan, Error> {
    FleetPlanner::new(&Planner::new(scene.clone()).unwrap()).plan(jobs)
}

/// Robots of several sizes among racks, doors that repeat and a forklift. Starts and goals lie clear of all those.
pub(crate) fn random_fleet(rng: &mut Rng) -> (Scene, Vec<Job>) {
    let mut scene = Scene::new().with_bounds(Rect::new((-1, -1), (17, 11))).with_speed(rng.pick(&[1.0, 1.5, 2.0]));
    scene = scene.with_clearance(rng.pick(&[0.0, 0.0, 0.1])).with_robot((1, 1));
    for y in [0, 4, 8] {
        scene.add(Obstacle::rect((5, y), (11, y + rng.range(1, 2))));
        let appear = rng.range(0, 9);
        let door = Obstacle::wall((8, y), (8, y + 4)).during(appear, appear + rng.range(1, 5));
        scene.add(if rng.one_in(2) { door.repeating(12, 90) } else { door });
    }
    scene.add(Obstacle::track([(4, 0, rng.range(0, 5)), (4, 10, 14), (4, 2, 25)], (1, 1)));
    let places: Vec<(i32, i32)> = [0, 2, 14, 16].into_iter().flat_map(|x| (0..6).map(move |y| (x, 2 * y))).collect();
    let (mut starts, mut goals) = (places.clone(), places);
    rng.shuffle(&mut starts);
    rng.shuffle(&mut goals);
    let job = |index: usize| {
        let job = Job::new(starts[index], goals[index]).departing(rng.pick(&[0, 0, 2, 6]));
        if rng.one_in(3) { job } else { job.with_size(rng.pick(&[(0.8, 0.6), (1.4, 0.9), (0.5, 1.5)])) }
    };
    let count = 2 + starts[0].1 as usize;
    (scene, (0..count).map(job).collect())
}

/// A corridor as wide as the robots, with a bay at `bay`.
fn corridor(bay: Option<f64>) -> Scene {
    let wall = |from: f64, to: f64| Obstacle::rect((from, 0.5), (to, 2));
    let walls = bay.map_or(vec![wall(-1.0, 12.0)], |x| vec![wall(-1.0, x - 0.5), wall(x + 0.5, 12.0)]);
    Scene::new().with_robot((1, 1)).with_bounds(Rect::new((-0.5, -0.5), (10.6, 1.5))).with_obstacles(walls)
}

fn swap() -> [Job; 2] {
    [Job::new((0, 0), (10, 0)).with_id("east"), Job::new((10, 0), (0, 0))]
}

#[test]
fn random_fleets_pass_the_referee() {
    for seed in 0..cases(1200).div_ceil(100) {
        let (scene, jobs) = random_fleet(&mut Rng::new(seed));
        judge(&scene, &jobs, &plan(&scene, &jobs).unwrap_or_else(|error| panic!("seed {seed}: {error}")));
    }
}

#[test]
fn two_robots_pass_by_a_bay_wherever_it_is() {
    for bay in [1.0, 3.0, 5.0, 5.25, 9.0] {
        let (scene, jobs) = (corridor(Some(bay)), swap());
        judge(&scene, &jobs, &plan(&scene, &jobs).unwrap());
    }
}

#[test]
fn a_robot_on_its_goal_steps_aside_and_names_whom_it_waits_for() {
    let (scene, jobs) = (corridor(Some(5.0)), [Job::new((0, 0), (10, 0)).with_id("east"), Job::new((5, 0), (5, 0))]);
    let plan = plan(&scene, &jobs).unwrap();
    judge(&scene, &jobs, &plan);
    let cause = plan.robots()[1].path().waits().last().unwrap().obstacle.clone().unwrap();
    assert_eq!((cause.id(), cause.index()), (Some("east"), scene.obstacles().len()));
}

#[test]
fn a_robot_stands_on_its_start_until_it_leaves() {
    let (scene, jobs) = (corridor(None), [Job::new((0, 0), (8, 0)), Job::new((4, 0), (10, 0)).departing(20)]);
    let plan = plan(&scene, &jobs).unwrap();
    judge(&scene, &jobs, &plan);
    assert!(plan.robots()[0].path().arrival() >= 25.into());
    assert_eq!(plan.makespan(), 26.into());
}

#[test]
fn a_failure_names_the_robots_and_the_place() {
    let Err(Error::NoPlanFound(impasse)) = plan(&corridor(None), &swap()) else { panic!("they cannot pass") };
    let mut names: Vec<String> = impasse.robots.iter().map(ToString::to_string).collect();
    names.sort();
    assert_eq!((names.join(", "), impasse.at.y), ("east, robot 2".to_owned(), Number::ZERO));
}

#[test]
fn the_plan_is_the_same_on_any_number_of_threads() {
    let (scene, jobs) = (0..).map(|seed| random_fleet(&mut Rng::new(seed))).find(|(_, jobs)| jobs.len() > 8).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| plan(&scene, &jobs).unwrap())
    });
    assert!(one.sum_of_costs() < one.first_cost());
    assert_eq!((one.robots(), one.rounds()), (three.robots(), three.rounds()));
}

#[test]
fn a_cancel_during_improvement_gives_the_best_plan_so_far() {
    let (scene, jobs, budget) = (corridor(Some(3.0)), swap(), Budget::unlimited());
    let cancel = |progress: Progress| {
        if progress.rounds >= 3 {
            budget.cancel();
        }
    };
    let fleet = FleetPlanner::new(&Planner::new(scene.clone()).unwrap()).budget(budget.clone());
    let plan = fleet.clone().improve(Duration::MAX).progress(&cancel).plan(&jobs).unwrap();
    judge(&scene, &jobs, &plan);
    assert_eq!(plan.cut_short(), Some(Stopped::Cancelled));
    assert_eq!(fleet.plan(&jobs).unwrap_err(), Error::Stopped(Stopped::Cancelled));
}

#[test]
fn no_time_to_improve_gives_the_first_plan() {
    let planner = Planner::new(corridor(Some(3.0))).unwrap();
    let plan = FleetPlanner::new(&planner).improve(Duration::ZERO).plan(&swap()).unwrap();
    assert_eq!((plan.rounds(), plan.sum_of_costs(), plan.cut_short()), (0, plan.first_cost(), None));
}

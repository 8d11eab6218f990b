//! The check of fleets, against referees that look at every pair of robots.

use tobs::{Number, Obstacle, Planner, Rect, Scene, Size, TrafficRule, Waypoint};
use tobs_fleet::{Fault, FleetChecker, FleetPlanner, Job, Paths, RobotPath};
use tobs_testkit::{Rng, cases};

use crate::plane::random_fleet;
use crate::referee::first_overlap;

/// A walk of a few legs from a whole step on, in multiples of `unit`. A robot may take its time if `dawdles` is set.
fn walk(rng: &mut Rng, unit: f64, dawdles: bool) -> Vec<Waypoint> {
    let (mut at, mut time) = ([rng.range(0, 24), rng.range(0, 8)], rng.range(0, 3) as f64);
    let mut waypoints = Vec::new();
    for _ in 0..rng.range(1, 6) {
        waypoints.push(Waypoint::new(at.map(|value| value as f64 * unit), time));
        let length = rng.range(-3, 3);
        at[rng.range(0, 1) as usize] += length;
        time += length.abs().max(1) as f64 * unit * if dawdles { rng.pick(&[1.0, 1.0, 2.0]) } else { 1.0 };
    }
    waypoints
}

fn cell_at(path: &[Waypoint], step: i64) -> [i64; 2] {
    let whole =
        |waypoint: &Waypoint| [waypoint.at.x, waypoint.at.y, waypoint.time].map(|value| value.to_i64().unwrap());
    let mut cell = [whole(&path[0])[0], whole(&path[0])[1]];
    for [from, to] in path.array_windows().map(|leg| leg.each_ref().map(whole)) {
        (0..2).for_each(|axis| cell[axis] += (to[axis] - from[axis]).signum() * (step.clamp(from[2], to[2]) - from[2]));
    }
    cell
}

#[test]
fn the_first_meeting_on_a_grid_is_that_of_a_scan() {
    let scene = Scene::new().with_robot(Size::CELL).with_bounds(Rect::new((-30.5, -30.5), (60.5, 60.5)));
    let (planner, mut legal) = (Planner::new(scene).unwrap(), 0);
    for seed in 0..cases(1000) {
        let rng = &mut Rng::new(seed);
        let rule = rng.pick(&[TrafficRule::Classic, TrafficRule::Safe]);
        let paths = Paths::new((0..10).map(|_| RobotPath::new(walk(rng, 1.0, false))));
        let meet = |[one, other]: [usize; 2], step| {
            let [[a, was_a], [b, was_b]] =
                [one, other].map(|robot| [step, step - 1].map(|step| cell_at(&paths.robots[robot].waypoints, step)));
            a == b || a == was_b && b == was_a || rule == TrafficRule::Safe && (a == was_b || b == was_a)
        };
        let beginning = paths.robots.iter().map(|robot| robot.waypoints[0].time.to_i64().unwrap()).min().unwrap();
        let first = (beginning..30).find(|&step| (0..10).any(|other| (0..other).any(|one| meet([one, other], step))));
        let verdict = FleetChecker::new(&planner).rule(rule).check(&paths).unwrap();
        let found = verdict.fault.as_ref().and_then(Fault::time);
        assert_eq!((found, verdict.rule), (first.map(Number::from), Some(rule)), "seed {seed}");
        let named = verdict.fault.map(|fault| [0, 1].map(|place| fault.robots()[place].index()));
        assert!(named.zip(first).is_none_or(|(robots, step)| meet(robots, step)), "seed {seed}");
        legal += u64::from(first.is_none());
    }
    assert!(0 < legal && legal < cases(1000));
}

#[test]
fn the_first_meeting_in_the_plane_is_that_of_a_scan() {
    let mut legal = 0;
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let clearance = rng.pick(&[0.0, 0.0, 0.5]);
        let planner = Planner::new(Scene::new().with_clearance(clearance)).unwrap();
        let sizes = [(0.5, 0.5), (1.5, 0.5), (0.5, 2.5)];
        let paths = Paths::new((0..5).map(|_| RobotPath::new(walk(rng, 0.5, true)).with_size(rng.pick(&sizes))));
        let robots: Vec<_> = paths.robots.iter().map(|robot| (&robot.waypoints[..], robot.size.unwrap())).collect();
        let found = FleetChecker::new(&planner).check(&paths).unwrap().fault.and_then(|fault| fault.time());
        match (found.map(Number::to_f64), first_overlap(&robots, clearance)) {
            (None, None) => legal += 1,
            // Robots that overlap from the beginning are told at the departure of the first of the two.
            (Some(found), Some((seen, _))) => assert!(found >= seen - 0.02 && found <= seen.max(3.0), "seed {seed}"),
            differing => panic!("seed {seed}: {differing:?}"),
        }
    }
    assert!(0 < legal && legal < cases(300));
}

#[test]
fn our_own_plans_are_legal() {
    for seed in 100..100 + cases(400).div_ceil(100) {
        let (scene, jobs) = random_fleet(&mut Rng::new(seed));
        let planner = Planner::new(scene).unwrap();
        let plan = FleetPlanner::new(&planner).improve(std::time::Duration::ZERO).plan(&jobs).unwrap();
        let verdict = FleetChecker::new(&planner).jobs(&jobs).check(&Paths::from(&plan)).unwrap();
        assert_eq!(
            (verdict.fault, verdict.sum_of_costs, verdict.makespan),
            (None, plan.sum_of_costs(), plan.makespan())
        );
    }
}

#[test]
fn a_robot_must_be_able_to_stay_but_not_to_stay_clear_of_a_cover() {
    let verdict = |obstacle| {
        let planner = Planner::new(Scene::new().with_robot((1, 1)).with_obstacles([obstacle])).unwrap();
        let paths = Paths::new([RobotPath::new([(0, 0, 0), (2, 0, 2)])]);
        FleetChecker::new(&planner).check(&paths).unwrap().fault.and_then(|fault| fault.time())
    };
    let press = Obstacle::rect((2, 0), (3, 1)).during(-10, -9).repeating(1_000_000, 1e9);
    assert_eq!(verdict(press), Some(999_990.into()));
    assert_eq!(verdict(Obstacle::track([(0.05, 4, 10), (6.05, -2, 16)], (1, 1))), None);
}

#[test]
fn robots_find_their_jobs_by_id() {
    let planner = Planner::new(Scene::new().with_robot((1, 1))).unwrap();
    let paths = Paths::new([RobotPath::new([(0, 0, 0)]).with_id("a"), RobotPath::new([(5, 0, 0)]).with_id("b")]);
    let fault = |jobs: &[Job]| FleetChecker::new(&planner).jobs(jobs).check(&paths).unwrap().fault;
    let jobs = [Job::new((5, 0), (5, 0)), Job::new((0, 0), (0, 0))];
    assert!(matches!(fault(&jobs), Some(Fault::End { place: "start", .. })));
    assert_eq!(fault(&[jobs[0].clone().with_id("b"), jobs[1].clone().with_id("a")]), None);
}

//! Fleets on a grid, in the user's units. The solver's own tests are in `tobs-mapf`.

use tobs::{Agent, Number, Obstacle, Planner, Point, Rect, Scene, Size, TrafficRule, Visit};
use tobs_fleet::{Error, FleetPlanner, Job, Plan};
use tobs_testkit::{Rng, cases};

use crate::referee;

fn floor(width: i32, height: i32) -> Scene {
    let bounds = Rect::new((-0.5, -0.5), (f64::from(width) - 0.5, f64::from(height) - 0.5));
    Scene::new().with_robot(Size::CELL).with_bounds(bounds)
}

fn plan(scene: &Scene, jobs: &[Job], rule: TrafficRule) -> Result<Plan, Error> {
    FleetPlanner::new(&Planner::new(scene.clone()).unwrap()).rule(rule).plan(jobs)
}

/// Any kind of obstacle, on or off the edges of cells and whole steps, near the cell `(x, y)`.
fn obstacle(rng: &mut Rng, x: f64, y: f64, now: f64) -> Obstacle {
    let appear = now + rng.range(-4, 24) as f64 / 2.0;
    let disappear = appear + rng.range(0, 12) as f64 / 2.0;
    match rng.range(0, 7) {
        0 => Obstacle::cells((x, y), (x, y)),
        1 => Obstacle::cells((x, y), (x + 1.0, y)).during(appear, disappear),
        2 => Obstacle::wall((x + 0.5, y - 0.5), (x + 0.5, y + 1.5)).during(appear, disappear),
        3 => Obstacle::wall((x - 0.5, y + 0.5), (x + 0.25, y + 0.5)),
        4 => Obstacle::rect((x - 0.25, y + 0.1), (x + 0.6, y + 0.2)).during(appear, disappear),
        5 => Obstacle::wall((x - 1.5, y - 0.5), (x + 1.5, y - 0.5)).during(appear, disappear).repeating(13, now + 1e6),
        6 => Obstacle::track([(x, y, appear), (x - 3.0, y, appear + 4.0)], (0.8, 0.8)),
        _ => Obstacle::wall((x, y - 0.25), (x, y + 0.25)).during(appear, disappear),
    }
}

#[test]
fn random_fleets_keep_clear_of_all_kinds_of_obstacles_and_of_each_other() {
    let mut plans = 0;
    for seed in 0..cases(120) {
        let rng = &mut Rng::new(seed);
        let (now, left) = (rng.pick(&[0.0, 1_797_811_200.0]), rng.pick(&[0.0, -20.0]));
        let mut cells: Vec<(f64, f64)> =
            (0..48).map(|cell| (left + f64::from(cell % 8), f64::from(cell / 8))).collect();
        rng.shuffle(&mut cells);
        let bounds = Rect::new((left - 0.5, -0.5), (left + 7.5, 5.5));
        let scene = floor(8, 6).with_bounds(bounds).with_speed(rng.pick(&[1.0, 1.0, 0.5, 3.0])).with_depart(now);
        let count = rng.range(0, 4) as usize;
        let scene = scene.with_obstacles(cells[..count].iter().map(|&(x, y)| obstacle(rng, x, y, now)));
        let job = |ends: &[(f64, f64)]| Job::new(ends[0], ends[1]).departing(now + rng.pick(&[0.0, 0.0, 2.0, 3.25]));
        let jobs: Vec<Job> = cells[count..].chunks(2).take(7).map(job).collect();
        match plan(&scene, &jobs, TrafficRule::Safe) {
            Ok(plan) => {
                assert_eq!(plan.rule(), Some(TrafficRule::Safe));
                referee::judge(&scene, &jobs, &plan);
                plans += 1;
            }
            // An obstacle may cover a start or a goal, or leave a robot no whole step to get off its start.
            Err(error) => assert!(count > 0 && !matches!(error, Error::NoPlanExists(_)), "seed {seed}: {error}"),
        }
    }
    assert!(3 * plans > 2 * cases(120), "{plans}");
}

fn waits(plan: &Plan, robot: usize) -> Vec<(Point, Number, Option<&str>)> {
    let waits = plan.robots()[robot].path().waits().iter();
    waits.map(|wait| (wait.at, wait.until, wait.obstacle.as_ref().and_then(|name| name.id()))).collect()
}

#[test]
fn a_queue_names_the_door_and_the_robot_ahead() {
    let scene = floor(7, 1).with_obstacles([Obstacle::wall((3.5, -0.5), (3.5, 0.5)).with_id("door").during(0, 9)]);
    let jobs = [Job::new((3, 0), (6, 0)).with_id("first"), Job::new((0, 0), (5, 0))];
    for (rule, follows) in [(TrafficRule::Classic, 9), (TrafficRule::Safe, 10)] {
        let plan = plan(&scene, &jobs, rule).unwrap();
        assert_eq!(waits(&plan, 0), [(Point::new(3, 0), 9.into(), Some("door"))]);
        assert_eq!(waits(&plan, 1), [(Point::new(2, 0), follows.into(), Some("first"))]);
        assert_eq!(plan.robots()[1].path().waypoints().len(), 4);
    }
}

#[test]
fn a_gate_that_lets_one_robot_through_now_and_then_is_waited_for_past_the_first_horizon() {
    let gate = Obstacle::wall((4.5, -0.5), (4.5, 0.5)).during(1, 500).repeating(500, 1e9);
    let jobs: Vec<Job> = (0..4).map(|x| Job::new((x, 0), (x + 6, 0))).collect();
    let plan = plan(&floor(10, 1).with_obstacles([gate]), &jobs, TrafficRule::Classic).unwrap();
    let arrivals: Vec<Number> = plan.robots().iter().map(|robot| robot.path().arrival()).collect();
    assert_eq!(arrivals, [2002, 1503, 1004, 505].map(Number::from));
}

#[test]
fn a_fleet_does_not_swap_cells_with_an_agent() {
    let agent = Agent::new((0..4).map(|step| Visit { x: 3 - step as i32, y: 0, step }), TrafficRule::Classic);
    let scene = floor(4, 2).with_obstacles([Obstacle::agent(agent)]);
    let plan = plan(&scene, &[Job::new((0, 0), (3, 0))], TrafficRule::Classic).unwrap();
    assert_eq!((plan.lower_bound(), plan.sum_of_costs()), (5.into(), 5.into()));
}

#[test]
fn failures_name_the_robots() {
    let swap = [Job::new((0, 0), (4, 0)).with_id("a"), Job::new((4, 0), (0, 0)).with_id("b")];
    let message = |scene: Scene| plan(&scene, &swap, TrafficRule::Classic).unwrap_err().to_string();
    assert_eq!(message(floor(5, 1)), r#"no plan exists: robot "a" cannot get past robot "b" near (0, 0)"#);
    let bay_shuts = [Obstacle::cells((0, 1), (1, 1)), Obstacle::cells((2, 1), (2, 1)).during(1, f64::INFINITY)];
    let scene = floor(5, 2).with_obstacles(bay_shuts).with_obstacles([Obstacle::cells((3, 1), (4, 1))]);
    assert!(message(scene).starts_with(r#"no plan was found, though one may exist: robot "#));
    let wall = Obstacle::cells((2, 0), (2, 1));
    assert!(
        message(floor(5, 2).with_obstacles([wall])).starts_with(r#"no plan exists: robot "a" cannot reach its goal"#)
    );
    assert!(message(floor(4, 2)).starts_with(r#"robot "a": "#));
}

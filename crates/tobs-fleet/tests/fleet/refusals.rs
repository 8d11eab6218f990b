//! Jobs that are at fault are named.

use tobs::{Obstacle, Planner, Rect, Scene};
use tobs_fleet::{FleetPlanner, Job, MAX_ROBOTS};

fn refusal(jobs: &[Job]) -> String {
    let scene = Scene::new().with_bounds(Rect::new((0, 0), (20, 20)));
    let planner = Planner::new(scene.with_obstacles([Obstacle::rect((8, 8), (12, 12)).with_id("rack")])).unwrap();
    FleetPlanner::new(&planner).plan(jobs).unwrap_err().to_string()
}

fn job(start: (i32, i32), goal: (i32, i32)) -> Job {
    Job::new(start, goal).with_size((2, 2))
}

#[test]
fn each_fault_is_told_by_job() {
    let (first, rack) = (job((2, 2), (18, 18)), (10, 10));
    for (second, message) in [
        (job((2, 2), (5, 5)), "robot 1 and robot 2 have the same start, (2, 2)"),
        (job((5, 5), (17, 19)).with_id("b"), "robot 1 and robot \"b\" have no room for each other on their goals"),
        (job(rack, (5, 5)), "robot 2: at the start (10, 10) the robot is inside obstacle \"rack\""),
        (job((5, 5), (25, 5)), "robot 2: the goal (25, 5) is outside the bounds"),
        (job((5, 5), rack), "no plan exists: robot 2 cannot reach its goal, even alone: at the goal"),
        (Job::new((5, 5), (6, 6)), "robot 2 has no size"),
        (job((5, 5), (6, 6)).with_size((1, -1)), "robot 2 is 1 by -1"),
        (job((5, 5), (6, 6)).departing(f64::NAN), "robot 2: out of range"),
    ] {
        let said = refusal(&[first.clone(), second]);
        assert!(said.starts_with(message), "{said}");
    }
    assert!(refusal(&vec![first; MAX_ROBOTS + 1]).starts_with("there are 100001 robots"));
}

#[test]
fn robots_may_touch_on_their_starts_and_no_jobs_are_no_fault() {
    let planner = Planner::new(Scene::new()).unwrap();
    let side_by_side = FleetPlanner::new(&planner).plan(&[job((0, 0), (0, 5)), job((2, 0), (2, 5))]).unwrap();
    assert_eq!(side_by_side.sum_of_costs(), 10.into());
    assert!(FleetPlanner::new(&planner).plan(&[]).unwrap().robots().is_empty());
}

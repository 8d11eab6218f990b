//! A referee in floats, which looks at every pair of robots at many instants.

use tobs::{Planner, Scene, Size, Waypoint};
use tobs_fleet::{Job, Plan};

/// Instants are this far apart. The tests' robots are several times as large as they can move in that time.
const INSTANT: f64 = 1.0 / 64.0;

fn place(path: &[Waypoint], time: f64) -> [f64; 2] {
    let floats = |waypoint: &Waypoint| [waypoint.at.x, waypoint.at.y, waypoint.time].map(|number| number.to_f64());
    let next = path.iter().position(|waypoint| waypoint.time.to_f64() > time).unwrap_or(path.len());
    let (from, to) = (floats(&path[next.saturating_sub(1)]), floats(&path[next.min(path.len() - 1)]));
    let share = if to[2] > from[2] { (time - from[2]) / (to[2] - from[2]) } else { 0.0 };
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The first instant at which two robots are nearer than `clearance`, and their indices.
pub(crate) fn first_overlap(robots: &[(&[Waypoint], Size)], clearance: f64) -> Option<(f64, [usize; 2])> {
    let times = || robots.iter().flat_map(|(path, _)| *path).map(|waypoint| waypoint.time.to_f64());
    let (first, last) = (times().reduce(f64::min)?, times().reduce(f64::max)?);
    let sides: Vec<[f64; 2]> = robots.iter().map(|(_, size)| [size.width.to_f64(), size.height.to_f64()]).collect();
    (0..=((last - first) / INSTANT) as usize + 1).find_map(|instant| {
        let time = first + instant as f64 * INSTANT;
        let places: Vec<[f64; 2]> = robots.iter().map(|(path, _)| place(path, time)).collect();
        let overlaps = |&[one, other]: &[usize; 2]| {
            let reach = |axis: usize| (sides[one][axis] + sides[other][axis]) / 2.0 + clearance - 1e-8;
            (0..2).all(|axis| (places[one][axis] - places[other][axis]).abs() < reach(axis))
        };
        let mut pairs = (0..robots.len()).flat_map(|other| (0..other).map(move |one| [one, other]));
        Some((time, pairs.find(overlaps)?))
    })
}

/// Panics unless `plan` does `jobs` in the plane, with its figures right.
pub(crate) fn judge(scene: &Scene, jobs: &[Job], plan: &Plan) {
    assert_eq!(plan.robots().len(), jobs.len());
    let (mut cost, mut bound) = (0.0, 0.0);
    for (job, robot) in jobs.iter().zip(plan.robots()) {
        let (path, depart) = (robot.path().waypoints(), job.depart.or(scene.depart()).unwrap_or_default());
        let last = path[path.len() - 1];
        assert_eq!((path[0], last.at), (Waypoint::new(job.start, depart), job.goal));
        assert_eq!(Some(robot.size()), job.size.or(scene.robot()));
        let planner = Planner::new(scene.clone().with_robot(robot.size())).unwrap();
        let for_long = [path, &[Waypoint::new(last.at, last.time + 10_000.into())]].concat();
        assert_eq!(planner.check(&for_long).unwrap(), None, "{job:?}");
        let alone = planner.summary(tobs::Query::new(job.start, job.goal).departing(depart).staying(true)).unwrap();
        bound += (alone.summary().unwrap().arrival - depart).to_f64();
        cost += (last.time - depart).to_f64();
    }
    let robots: Vec<_> = plan.robots().iter().map(|robot| (robot.path().waypoints(), robot.size())).collect();
    assert_eq!(first_overlap(&robots, scene.clearance().to_f64()), None, "{scene:?}\n{jobs:?}");
    assert!((plan.sum_of_costs().to_f64() - cost).abs() < 1e-6 && (plan.lower_bound().to_f64() - bound).abs() < 1e-6);
    assert!(plan.lower_bound() <= plan.sum_of_costs() && plan.sum_of_costs() <= plan.first_cost());
}

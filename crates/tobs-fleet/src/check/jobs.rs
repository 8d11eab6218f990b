//! Whether a plan does its jobs.

use std::borrow::Cow;

use foldhash::HashMap;
use tobs::{Number, Waypoint};

use super::paths::RobotPath;
use super::verdict::Fault;
use crate::job::{Job, RobotName};
use crate::motion::TICK;

/// The job of each robot: that of its id, if each has the id of another job; else that in its place.
pub(super) fn assign<'a>(robots: &[RobotPath], jobs: &'a [Job]) -> Vec<&'a Job> {
    let mut by_id: HashMap<&str, &Job> = jobs.iter().filter_map(|job| Some((job.id.as_deref()?, job))).collect();
    let named: Option<Vec<&Job>> = robots.iter().map(|robot| by_id.remove(robot.id.as_deref()?)).collect();
    named.unwrap_or_else(|| jobs.iter().collect())
}

/// How `path`, which has a waypoint, fails to do `job`.
pub(super) fn fault(robot: RobotName, path: &RobotPath, job: &Job, depart: Number, slack: Number) -> Option<Fault> {
    let (first, last) = (path.waypoints.first()?, path.waypoints.last()?);
    for (place, found, wanted) in [("start", first.at, job.start), ("goal", last.at, job.goal)] {
        if (found.x - wanted.x).abs().max((found.y - wanted.y).abs()) > Number::from_picos(TICK) {
            return Some(Fault::End { robot, place, found, wanted });
        }
    }
    if let Some((found, wanted)) = path.size.zip(job.size).filter(|(found, wanted)| found != wanted) {
        return Some(Fault::Size { robot, found, wanted });
    }
    let leaves = path.waypoints.array_windows().find(|[from, to]| from.at != to.at)?[0].time;
    (leaves + slack < depart).then_some(Fault::Early { robot, leaves, depart })
}

/// `waypoints` from `depart` on, for a robot that stands on the first of them then.
pub(super) fn from_departure(waypoints: &[Waypoint], depart: Number, slack: Number) -> Cow<'_, [Waypoint]> {
    let first = waypoints[0];
    if (first.time - depart).abs() <= slack {
        return waypoints.into();
    }
    let later = waypoints.iter().skip_while(|waypoint| waypoint.at == first.at && waypoint.time <= depart);
    [Waypoint { time: depart, ..first }].into_iter().chain(later.copied()).collect()
}

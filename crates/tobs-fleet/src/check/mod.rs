//! Is this plan of a whole fleet legal?

mod cells;
mod jobs;
mod paths;
mod squares;
mod verdict;

use std::borrow::Cow;

use foldhash::HashMap;
use rayon::prelude::*;
use tobs::{Number, Planner, QueryError, Size, TrafficRule, ViolationKind, Waypoint};

pub use self::paths::{Paths, RobotPath};
use self::verdict::Encounter;
pub use self::verdict::{Contact, Fault, Meeting, Verdict};
use crate::error::{Error, JobError};
use crate::job::{Job, MAX_ROBOTS, RobotName};
use crate::motion::{Motion, TICK};
use crate::steps::{Clock, Steps};

/// Judges the plans of fleets, from any solver, in the scene of a [`Planner`] and on its budget.
///
/// ```
/// use tobs::{Planner, Scene};
/// use tobs_fleet::{FleetChecker, Paths, RobotPath};
///
/// let planner = Planner::new(Scene::new().with_robot((1, 1)))?;
/// let paths = Paths::new([RobotPath::new([(0, 0, 0), (6, 0, 6)]), RobotPath::new([(4, 0, 0)]).with_id("tug")]);
/// let fault = FleetChecker::new(&planner).check(&paths)?.fault.expect("the tug is in the way");
/// assert_eq!(fault.to_string(), r#"robot 1 at (3, 0) and robot "tug" at (4, 0) overlap from time 3"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FleetChecker<'a> {
    planner: Planner,
    rule: Option<TrafficRule>,
    jobs: Option<&'a [Job]>,
}

/// One robot, with all that its job and the scene add to its path.
struct Member<'a> {
    name: RobotName,
    size: Size,
    /// At least one.
    waypoints: Cow<'a, [Waypoint]>,
}

impl<'a> FleetChecker<'a> {
    /// The default settings for the scene of `planner`.
    pub fn new(planner: &Planner) -> FleetChecker<'a> {
        FleetChecker { planner: planner.clone(), rule: None, jobs: None }
    }

    /// Sets the rule for a grid. Without it, that is the one that the plan claims, or else [`TrafficRule::Safe`].
    pub fn rule(mut self, rule: TrafficRule) -> FleetChecker<'a> {
        self.rule = Some(rule);
        self
    }

    /// Demands that the robots do `jobs`. Each has the job with its id, if all have one; else that in its place.
    pub fn jobs(mut self, jobs: &'a [Job]) -> FleetChecker<'a> {
        self.jobs = Some(jobs);
        self
    }

    /// The verdict on `paths`. A fault against the jobs comes first, then a leg that no robot can drive, and then the
    /// earliest collision or meeting.
    ///
    /// It costs O(m log m) for m legs, or on a grid m moves, and a preparation of the scene for each size of robot.
    pub fn check(&self, paths: &Paths) -> Result<Verdict, Error> {
        let mut verdict =
            Verdict { fault: None, rule: None, sum_of_costs: Number::ZERO, makespan: Number::ZERO, sizes: Vec::new() };
        let members = match self.members(paths)? {
            Ok(members) => members,
            Err(fault) => return Ok(Verdict { fault: Some(fault), ..verdict }),
        };
        verdict.sizes = members.iter().map(|member| member.size).collect();
        let (departures, arrivals) = (members.iter().map(Member::depart), members.iter().map(Member::arrival));
        verdict.sum_of_costs = members.iter().fold(Number::ZERO, |sum, one| sum + one.arrival() - one.depart());
        verdict.makespan = arrivals.max().unwrap_or_default() - departures.min().unwrap_or_default();

        verdict.fault = self.first_violation(&members)?;
        if verdict.fault.as_ref().is_some_and(is_malformed) {
            return Ok(verdict);
        }
        let (scene, budget) = (self.planner.scene(), tobs::internal::budget(&self.planner));
        let motions: Vec<Motion> = members.iter().map(Member::motion).collect();
        let encounter = match self.steps(paths, &members) {
            Some((steps, clock)) => {
                let rule = *verdict.rule.insert(self.rule.or(paths.rule).unwrap_or_default());
                cells::first_meeting(&steps, clock, rule, budget)?
            }
            None => squares::first_meeting(&motions, scene, budget)?,
        };
        let meeting = encounter.map(|Encounter { robots, time, contact }| {
            // Robots that overlap on their starts have always done so.
            let beginning = members[robots[0]].depart().min(members[robots[1]].depart());
            let time = if time.is_finite() { time } else { beginning };
            let at = robots.map(|robot| motions[robot].at(time));
            Fault::Meeting(Meeting { robots: robots.map(|robot| members[robot].name.clone()), at, time, contact })
        });
        verdict.fault = verdict.fault.into_iter().chain(meeting).min_by_key(Fault::time);
        Ok(verdict)
    }

    /// The robots of `paths`, or how they fail to do the jobs.
    fn members<'p>(&self, paths: &'p Paths) -> Result<Result<Vec<Member<'p>>, Fault>, Error> {
        let (scene, count) = (self.planner.scene(), paths.robots.len());
        if count > MAX_ROBOTS {
            return Err(JobError::TooMany(count).into());
        } else if let Some(jobs) = self.jobs.filter(|jobs| jobs.len() != count) {
            return Ok(Err(Fault::Count { robots: count, jobs: jobs.len() }));
        }
        let assigned = self.jobs.map(|jobs| jobs::assign(&paths.robots, jobs)).unwrap_or_default();
        // A planner rounds a departure to its ticks.
        let slack = Number::from_picos(TICK) / scene.speed();
        let mut members = Vec::with_capacity(count);
        for (index, path) in paths.robots.iter().enumerate() {
            let (name, job) = (path.name(index), assigned.get(index));
            let on_grid = (paths.is_on_grid == Some(true)).then_some(Size::CELL);
            let size = path.size.or(job.and_then(|job| job.size)).or(scene.robot()).or(on_grid).unwrap_or_default();
            if size.width.min(size.height) <= Number::ZERO {
                return Err(JobError::Size { robot: name, size }.into());
            } else if path.waypoints.is_empty() {
                return Ok(Err(Fault::NoPath(name)));
            } else if !path.waypoints.iter().all(|waypoint| waypoint.at.is_finite() && waypoint.time.is_finite()) {
                return Err(Error::refused(name, QueryError::OutOfRange.into()));
            }
            let mut waypoints = Cow::from(&path.waypoints);
            if let Some(job) = job {
                let depart = job.depart.or(scene.depart()).unwrap_or_default();
                if let Some(fault) = jobs::fault(name.clone(), path, job, depart, slack) {
                    return Ok(Err(fault));
                }
                waypoints = jobs::from_departure(&path.waypoints, depart, slack);
            }
            members.push(Member { name, size, waypoints });
        }
        Ok(Ok(members))
    }

    /// The first fault that a robot would have with no other about.
    fn first_violation(&self, members: &[Member]) -> Result<Option<Fault>, Error> {
        let mut planners = HashMap::default();
        planners.extend(self.planner.scene().robot().map(|size| (size, self.planner.clone())));
        for Member { name, size, .. } in members {
            if !planners.contains_key(size) {
                let planner = self.planner.for_robot(*size, 1).map_err(|error| Error::refused(name.clone(), error))?;
                planners.insert(*size, planner);
            }
        }
        let violation = |Member { name, size, waypoints }: &Member| {
            let (planner, last) = (&planners[size], waypoints.len() - 1);
            let found = match planner.check(waypoints) {
                Ok(None) => planner.check_rest(waypoints[last], last),
                found => found,
            };
            let found = found.map_err(|error| Error::refused(name.clone(), error))?;
            Ok(found.map(|violation| Fault::Path { robot: name.clone(), violation }))
        };
        let faults: Vec<Result<Option<Fault>, Error>> = members.par_iter().map(violation).collect();
        let faults: Vec<Fault> = faults.into_iter().filter_map(Result::transpose).collect::<Result<_, _>>()?;
        Ok(faults.into_iter().min_by_key(|fault| (!is_malformed(fault), fault.time())))
    }

    /// The steps of each robot, if they are to be judged on a grid.
    fn steps(&self, paths: &Paths, members: &[Member]) -> Option<(Vec<Steps>, Clock)> {
        let scene = self.planner.scene();
        let may_be = paths.is_on_grid.unwrap_or(scene.is_grid()) && scene.clearance() == Number::ZERO;
        let on = |clock: Clock| {
            let steps = |member: &Member| Steps::of(&member.waypoints, clock).filter(|_| member.size == Size::CELL);
            Some((members.iter().map(steps).collect::<Option<_>>()?, clock))
        };
        // A fleet planner counts steps from the first departure, at the scene's speed.
        let ours = Clock { origin: members.iter().map(Member::depart).min().unwrap_or_default(), speed: scene.speed() };
        may_be.then(|| on(ours).or_else(|| on(Clock::PLAIN)))?
    }
}

/// Whether `fault` is a leg that no robot can drive, whatever is in its way.
fn is_malformed(fault: &Fault) -> bool {
    let Fault::Path { violation, .. } = fault else { return false };
    !matches!(violation.kind, ViolationKind::Collision(_) | ViolationKind::OutOfBounds)
}

impl Member<'_> {
    fn depart(&self) -> Number {
        self.waypoints[0].time
    }

    /// The time from which it stays where it ends.
    fn arrival(&self) -> Number {
        let last_move = self.waypoints.array_windows().rfind(|[from, to]| from.at != to.at);
        last_move.map_or(self.depart(), |[_, to]| to.time)
    }

    /// Its way for as long as its times rise. They may cease to after a collision, where the check of a path ends.
    fn motion(&self) -> Motion<'_> {
        let rising = self.waypoints.array_windows().take_while(|[from, to]| from.time < to.time).count();
        Motion { waypoints: &self.waypoints[..=rising], size: self.size, gone: Number::INFINITY }
    }
}

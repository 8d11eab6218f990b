//! A fleet whose jobs have been found sound: what both methods start from, and how they hand in their paths.

use std::time::{Duration, Instant};

use foldhash::HashMap;
use tobs::{Budget, Number, Obstacle, Path, Planner, Point, Query, QueryError, Scene, Size, TrafficRule, Waypoint};

use crate::error::{Error, Impasse, JobError};
use crate::job::{Job, MAX_ROBOTS, RobotName};
use crate::overlap::first_overlap;
use crate::plan::{Plan, Robot, Search};
use crate::progress::{Listener, Progress};

/// The jobs and the settings. A robot is known by the index of its job.
pub(crate) struct Fleet<'a> {
    pub(crate) planner: &'a Planner,
    pub(crate) jobs: &'a [Job],
    pub(crate) tasks: Vec<Task>,
    pub(crate) rule: TrafficRule,
    /// For how long to improve the first plan; `None` for a fixed number of rounds.
    pub(crate) improve: Option<Duration>,
    pub(crate) listener: Option<Listener<'a>>,
    pub(crate) began: Instant,
}

/// A job with the scene's defaults filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task {
    pub(crate) start: Point,
    pub(crate) goal: Point,
    pub(crate) depart: Number,
    pub(crate) size: Size,
}

/// The way of one robot, as a method hands it in.
#[derive(Clone, Debug)]
pub(crate) struct Course {
    /// From the departure to the arrival, with the promises of a [`Path`].
    pub(crate) waypoints: Vec<Waypoint>,
    /// The waits whose cause is known, in order.
    pub(crate) delays: Vec<Delay>,
}

/// A wait, known by its end, and what it is for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Delay {
    pub(crate) until: Number,
    pub(crate) cause: Blocker,
}

/// What is in a robot's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blocker {
    /// The obstacle at this index of the scene.
    Obstacle(usize),
    /// The robot of the job at this index.
    Robot(usize),
}

/// The tasks of `jobs`, unless one of them is at fault in a way that shows without a look at the obstacles. Costs O(n).
pub(crate) fn tasks(scene: &Scene, jobs: &[Job]) -> Result<Vec<Task>, Error> {
    if jobs.len() > MAX_ROBOTS {
        return Err(JobError::TooMany(jobs.len()).into());
    }
    let tasks = jobs.iter().enumerate().map(|(index, job)| Task::of(job, index, scene));
    let tasks: Vec<Task> = tasks.collect::<Result<_, _>>()?;
    // Written plans tell robots apart by their names.
    let mut names = HashMap::default();
    for (index, job) in jobs.iter().enumerate() {
        if let Some(first) = names.insert(job.name(index).to_string(), index) {
            return Err(JobError::SameId([first, index].map(|index| jobs[index].name(index))).into());
        }
    }
    let apart = |place: &'static str, end: fn(&Task) -> Point| -> Result<(), Error> {
        let Some(pair) = first_overlap(tasks.iter().map(|task| (end(task), task.size)), scene.clearance()) else {
            return Ok(());
        };
        let (robots, at) = (pair.map(|index| jobs[index].name(index)), pair.map(|index| end(&tasks[index])));
        Err(JobError::Shared { place, robots, at }.into())
    };
    apart("start", |task| task.start)?;
    apart("goal", |task| task.goal)?;
    Ok(tasks)
}

impl Task {
    fn of(job: &Job, index: usize, scene: &Scene) -> Result<Task, Error> {
        let depart = job.depart.or(scene.depart()).unwrap_or_default();
        let size = job.size.or(scene.robot()).unwrap_or_default();
        let numbers = [job.start.x, job.start.y, job.goal.x, job.goal.y, depart, size.width, size.height];
        if !numbers.into_iter().all(Number::is_finite) {
            return Err(JobError::Refused { robot: job.name(index), error: QueryError::OutOfRange.into() }.into());
        }
        if size.width.min(size.height) <= Number::ZERO {
            return Err(JobError::Size { robot: job.name(index), size }.into());
        }
        Ok(Task { start: job.start, goal: job.goal, depart, size })
    }

    pub(crate) fn query(&self) -> Query {
        Query::new(self.start, self.goal).departing(self.depart).staying(true)
    }
}

impl Fleet<'_> {
    pub(crate) fn scene(&self) -> &Scene {
        self.planner.scene()
    }

    pub(crate) fn budget(&self) -> &Budget {
        tobs::internal::budget(self.planner)
    }

    pub(crate) fn name(&self, robot: usize) -> RobotName {
        self.jobs[robot].name(robot)
    }

    /// The fastest path of `robot` with no other about, or the error that says why it has none.
    ///
    /// `planner` must be one for a robot of its size.
    pub(crate) fn alone(&self, robot: usize, planner: &Planner) -> Result<Path, Error> {
        let (query, refused) = (self.tasks[robot].query(), |error| Error::refused(self.name(robot), error));
        if let Some(path) = planner.fastest(query).map_err(refused)?.into_path() {
            return Ok(path);
        }
        Err(match planner.explain(query).map_err(refused)? {
            Some(why) => Error::Unreachable { robot: self.name(robot), why: Box::new(why) },
            None => Error::NoPlanFound(self.impasse([robot], query.start)),
        })
    }

    /// The first of `robots` cannot get past the others near `at`.
    pub(crate) fn impasse(&self, robots: impl IntoIterator<Item = usize>, at: Point) -> Impasse {
        Impasse { robots: robots.into_iter().map(|robot| self.name(robot)).collect(), at }
    }

    /// Tells the listener of `progress`, with the time filled in. It must hear of the first plan at once.
    pub(crate) fn report(&self, progress: Progress) {
        if let Some(listener) = self.listener {
            listener(Progress { elapsed: self.began.elapsed(), ..progress });
        }
    }

    /// The plan with a course for each job. `rule` is `None` in the plane. Costs a pass over the waypoints.
    pub(crate) fn finish(
        &self,
        courses: impl IntoIterator<Item = Course>,
        rule: Option<TrafficRule>,
        search: Search,
    ) -> Plan {
        let name = |blocker| match blocker {
            Blocker::Obstacle(index) => self.scene().name(index),
            Blocker::Robot(robot) => {
                let stand_in = Obstacle::rect((0, 0), (0, 0)).with_id(self.name(robot).to_string());
                tobs::internal::name(&stand_in, self.scene().obstacles().len() + robot)
            }
        };
        let robot = |(index, Course { waypoints, delays })| {
            let delay = |until| delays.binary_search_by_key(&until, |delay| delay.until).ok();
            let path = tobs::internal::path(waypoints, |until| Some(name(delays[delay(until)?].cause)));
            Robot { name: self.name(index), size: self.tasks[index].size, path }
        };
        Plan { robots: courses.into_iter().enumerate().map(robot).collect(), rule, search }
    }
}

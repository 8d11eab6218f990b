//! The fastest way of one robot among the others.
//!
//! Most robots never come near each other. So a search begins with none of them, and only those that its path meets are
//! added to the scene for the next try. The path that meets none is the fastest among all.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use foldhash::HashMap;
use rayon::prelude::*;
use tobs::{Answer, Number, Obstacle, Path, Planner, Point, Size, Stopped, Trip};

use super::route::{Cover, Route};
use crate::error::Error;
use crate::fleet::{Blocker, Course, Delay, Fleet};
use crate::motion::Spacing;

/// About how many searches a robot takes, improvement included.
const SEARCHES_A_ROBOT: usize = 16;

pub(super) struct Pilot<'a> {
    pub(super) fleet: &'a Fleet<'a>,
    pub(super) spacing: Spacing,
    planners: HashMap<Size, Planner>,
    /// The fastest way of each robot with no other about.
    pub(super) alone: Vec<Arc<Route>>,
    pub(super) lower_bound: Number,
    work: AtomicUsize,
}

/// What is asked of a way.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// For how long the robot first stays on its start, to give others time to make way.
    pub(super) patience: Number,
    /// The greatest cost that is of use.
    pub(super) most: Number,
    pub(super) cover: Cover,
}

/// Why a robot got no way.
pub(super) struct Blocked {
    /// The robots that together leave it none; those that were met last come last.
    pub(super) robots: Vec<usize>,
    /// How many of them the last path met.
    pub(super) latest: usize,
    /// Where the last path first met one.
    pub(super) at: Point,
}

impl<'a> Pilot<'a> {
    /// Prepares the scene for each size of robot, and finds the way of each robot alone.
    pub(super) fn new(fleet: &'a Fleet<'a>) -> Result<Pilot<'a>, Error> {
        let mut counts: HashMap<Size, usize> = HashMap::default();
        fleet.tasks.iter().for_each(|task| *counts.entry(task.size).or_default() += 1);
        let mut planners = HashMap::default();
        for (robot, task) in fleet.tasks.iter().enumerate() {
            if let Some(count) = counts.remove(&task.size) {
                let planner = fleet.planner.for_robot(task.size, SEARCHES_A_ROBOT * count);
                planners.insert(task.size, planner.map_err(|error| Error::refused(fleet.name(robot), error))?);
            }
        }
        let spacing = Spacing::of(fleet.scene());
        let mut pilot =
            Pilot { fleet, spacing, planners, alone: Vec::new(), lower_bound: Number::ZERO, work: AtomicUsize::new(0) };
        let alone = |robot| Ok(pilot.route(robot, &fleet.alone(robot, pilot.planner(robot))?, &[]));
        let mut alone: Vec<Result<_, Error>> = (0..fleet.tasks.len()).into_par_iter().map(alone).collect();
        // A fault in the input comes before a goal that is out of reach.
        if let Some(bad) = alone.iter().position(|route| matches!(route, Err(Error::Job(_)))) {
            alone.swap(0, bad);
        }
        pilot.alone = alone.into_iter().collect::<Result<_, _>>()?;
        pilot.lower_bound = pilot.alone.iter().fold(Number::ZERO, |sum, route| sum + route.cost());
        Ok(pilot)
    }

    /// A measure of the work so far that does not depend on the machine: the other robots in each search, summed.
    pub(super) fn work(&self) -> usize {
        self.work.load(Relaxed)
    }

    fn planner(&self, robot: usize) -> &Planner {
        &self.planners[&self.fleet.tasks[robot].size]
    }

    /// The hold of `robot` that lasts while it could drive `lengths` times its own length.
    pub(super) fn hold(&self, robot: usize, lengths: usize) -> Arc<Route> {
        let (task, scene) = (&self.fleet.tasks[robot], self.fleet.scene());
        let length = task.size.width.max(task.size.height) + scene.clearance();
        Arc::new(Route::hold(task, length * lengths.into() / scene.speed(), scene.clearance()))
    }

    /// The robots but `robot` itself that its `route` meets, each with the time.
    pub(super) fn meetings<'b>(
        &'b self,
        robot: usize,
        route: &'b Route,
        routes: &'b [Arc<Route>],
    ) -> impl Iterator<Item = (usize, Number)> + 'b {
        let others = routes.iter().enumerate().filter(move |&(other, _)| other != robot);
        others.filter_map(|(other, theirs)| Some((other, route.meeting(theirs, self.spacing)?)))
    }

    /// The fastest way of `robot` that meets none of the other `routes`.
    pub(super) fn steer(
        &self,
        robot: usize,
        routes: &[Arc<Route>],
        terms: Terms,
    ) -> Result<Result<Arc<Route>, Blocked>, Stopped> {
        let task = &self.fleet.tasks[robot];
        let mut traffic = Traffic { planner: self.planner(robot).clone(), owners: Vec::new() };
        let mut blocked = Blocked { robots: Vec::new(), latest: 0, at: task.start };
        let mut found = match terms.patience > Number::ZERO {
            true => self.search(robot, &traffic, terms)?,
            false => Some(Arc::clone(&self.alone[robot])),
        };
        while let Some(route) = found.filter(|route| route.cost() <= terms.most) {
            self.fleet.budget().check(0)?;
            // The planner has kept it off those that it knows, as exactly as its ticks allow.
            let met = self.meetings(robot, &route, routes).filter(|(other, _)| !blocked.robots.contains(other));
            let met: Vec<(usize, Number)> = met.collect();
            let Some(time) = met.iter().map(|&(_, time)| time).min() else { return Ok(Ok(route)) };
            blocked.robots.extend(met.iter().map(|&(other, _)| other));
            (blocked.latest, blocked.at) = (met.len(), route.motion().at(time));
            self.work.fetch_add(blocked.robots.len(), Relaxed);
            let added = met
                .iter()
                .try_for_each(|&(other, _)| traffic.add(other, routes[other].obstacles(task.depart, terms.cover)));
            found = if tolerate(added)?.is_some() { self.search(robot, &traffic, terms)? } else { None };
        }
        Ok(Err(blocked))
    }

    fn search(&self, robot: usize, traffic: &Traffic, terms: Terms) -> Result<Option<Arc<Route>>, Stopped> {
        let task = &self.fleet.tasks[robot];
        let path = if terms.patience > Number::ZERO {
            let trip = Trip::new(task.start, task.goal).departing(task.depart).staying(true);
            traffic.planner.fastest_trip(&trip.via(task.start, terms.patience)).map(Answer::into_path)
        } else {
            traffic.planner.rough_path(task.query(), task.depart + terms.most)
        };
        Ok(tolerate(path)?.flatten().map(|path| self.route(robot, &path, &traffic.owners)))
    }

    /// `path` as a route. It was found among obstacles that were added for the robots `owners`.
    fn route(&self, robot: usize, path: &Path, owners: &[usize]) -> Arc<Route> {
        let scene = self.fleet.scene();
        let blocker = |index: usize| match index.checked_sub(scene.obstacles().len()) {
            Some(added) => Blocker::Robot(owners[added]),
            None => Blocker::Obstacle(index),
        };
        let delay =
            |wait: &tobs::Wait| Some(Delay { until: wait.until, cause: blocker(wait.obstacle.as_ref()?.index()) });
        let course =
            Course { waypoints: path.waypoints().to_vec(), delays: path.waits().iter().filter_map(delay).collect() };
        Arc::new(Route::new(course, self.fleet.tasks[robot].size, scene.clearance()))
    }
}

/// The scene with some of the other robots in it.
struct Traffic {
    planner: Planner,
    /// The robot that each added obstacle is a part of.
    owners: Vec<usize>,
}

impl Traffic {
    fn add(&mut self, robot: usize, obstacles: impl Iterator<Item = Obstacle>) -> Result<(), tobs::Error> {
        for obstacle in obstacles {
            self.planner = self.planner.with_obstacle(obstacle)?;
            self.owners.push(robot);
        }
        Ok(())
    }
}

/// The job was sound alone, so any other error than the end of the budget comes of the traffic, and means no way.
fn tolerate<T>(result: Result<T, tobs::Error>) -> Result<Option<T>, Stopped> {
    match result {
        Err(tobs::Error::Stopped(cause)) => Err(cause),
        result => Ok(result.ok()),
    }
}

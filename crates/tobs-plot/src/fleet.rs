//! Putting a fleet on a picture.

use tobs::Waypoint;
use tobs_fleet::{Error, Job, Paths, Plan, RobotName, Verdict};

use crate::Picture;
use crate::content::{Crowd, Fleet, FleetVerdict, Mover, Role, Trip, Trouble};

impl<'a> Picture<'a> {
    /// Shows the plan of a fleet, in place of any trip.
    ///
    /// Up to 20 robots each get their route and their name. More are drawn as a tint that counts the routes, or at one
    /// moment as their bodies. The cost is linear in the length of the routes.
    ///
    /// ```
    /// use tobs::{Planner, Scene};
    /// use tobs_fleet::{FleetPlanner, Job};
    /// use tobs_plot::Picture;
    ///
    /// let planner = Planner::new(Scene::new().with_robot((1, 1)))?;
    /// let jobs = [Job::new((0, 0), (9, 0)).with_id("tug"), Job::new((4, -4), (4, 4))];
    /// let plan = FleetPlanner::new(&planner).plan(&jobs)?;
    /// assert!(Picture::of_scene(&planner).with_fleet(&plan).svg()?.contains("A plan for 2 robots"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_fleet(self, plan: &Plan) -> Picture<'a> {
        let robots = plan.robots().iter().filter_map(|robot| {
            Mover::new(&robot.name().to_string(), robot.size(), robot.path().waypoints().iter().copied())
        });
        let verdict = FleetVerdict::Planned { sum_of_costs: plan.sum_of_costs(), lower_bound: plan.lower_bound() };
        self.with_robots(robots.collect(), verdict, None)
    }

    /// Shows the paths of any fleet, and what the check said of them. A fault is shown at its moment.
    pub fn with_checked_fleet(self, paths: &Paths, verdict: &Verdict) -> Picture<'a> {
        let (fault, usual_size) = (verdict.fault.as_ref(), self.source.robot());
        let robots = paths.robots.iter().enumerate().filter_map(|(index, path)| {
            let size = verdict.sizes.get(index).copied().or(path.size).unwrap_or(usual_size);
            let finite = path.waypoints.iter().copied().filter(|point| point.at.is_finite() && point.time.is_finite());
            let robot = Mover::new(&path.name(index).to_string(), size, finite)?;
            Some(Mover { is_singled_out: fault.is_some_and(|fault| is_among(fault.robots(), index)), ..robot })
        });
        let trouble = fault.and_then(|fault| Some(Trouble { at: fault.at()?, time: fault.time() }));
        let verdict =
            fault.cloned().map_or(FleetVerdict::Legal { sum_of_costs: verdict.sum_of_costs }, FleetVerdict::Illegal);
        self.with_robots(robots.collect(), verdict, trouble)
    }

    /// Shows the starts and goals of jobs that got no plan, and the robots and the place that `error` names.
    pub fn with_failed_fleet(self, jobs: &[Job], error: &Error) -> Picture<'a> {
        let (named, at): (&[RobotName], _) = match error {
            Error::Unreachable { robot, why, .. } => (std::slice::from_ref(robot), Some(why.nearest.at)),
            Error::NoPlanExists(Some(impasse)) | Error::NoPlanFound(impasse) => (&impasse.robots, Some(impasse.at)),
            _ => (&[], None),
        };
        let (size, depart) = (self.source.robot(), self.source.depart());
        let robots = jobs.iter().enumerate().filter_map(|(index, job)| {
            let start = Waypoint::new(job.start, job.depart.unwrap_or(depart));
            let robot = Mover::new(&job.name(index).to_string(), job.size.unwrap_or(size), [start])?;
            Some(Mover { goal: job.goal, is_singled_out: is_among(named, index), ..robot })
        });
        self.with_robots(robots.collect(), FleetVerdict::NoPlan(error.clone()), at.map(|at| Trouble { at, time: None }))
    }

    fn with_robots(self, members: Vec<Mover>, verdict: FleetVerdict, trouble: Option<Trouble>) -> Picture<'a> {
        let fleet = Fleet { robots: Crowd { role: Role::Robots, members }, verdict, trouble };
        Picture { trip: Trip::default(), fleet: Some(fleet), ..self }
    }
}

/// Whether the robot at `index` is one of the first few of `names`.
fn is_among(names: &[RobotName], index: usize) -> bool {
    names.iter().take(Crowd::MOST_SINGLED_OUT).any(|name| name.index() == index)
}

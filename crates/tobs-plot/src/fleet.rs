//! Putting a fleet on a picture.

use tobs::Waypoint;
use tobs_fleet::{Error, Job, Plan, RobotName};

use crate::Picture;
use crate::content::{Crowd, Fleet, FleetVerdict, Mover, Role, Source, Trip, Trouble};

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

    /// Shows the starts and goals of jobs that got no plan, and the robots and the place that `error` names.
    pub fn with_failed_fleet(self, jobs: &[Job], error: &Error) -> Picture<'a> {
        let (named, at): (&[RobotName], _) = match error {
            Error::Unreachable { robot, why, .. } => (std::slice::from_ref(robot), Some(why.nearest.at)),
            Error::NoPlanExists(Some(impasse)) | Error::NoPlanFound(impasse) => (&impasse.robots, Some(impasse.at)),
            _ => (&[], None),
        };
        let (size, depart) = match self.source {
            Source::Planner(planner) => (planner.scene().robot(), planner.scene().depart()),
            Source::Map(map) => (map.robot(), Some(map.depart())),
        };
        let robots = jobs.iter().enumerate().filter_map(|(index, job)| {
            let start = Waypoint::new(job.start, job.depart.or(depart).unwrap_or_default());
            let robot = Mover::new(&job.name(index).to_string(), job.size.or(size).unwrap_or_default(), [start])?;
            let is_singled_out = named.iter().take(Crowd::MOST_SINGLED_OUT).any(|name| name.index() == index);
            Some(Mover { goal: job.goal, is_singled_out, ..robot })
        });
        self.with_robots(robots.collect(), FleetVerdict::NoPlan(error.clone()), at.map(|at| Trouble { at, time: None }))
    }

    fn with_robots(self, members: Vec<Mover>, verdict: FleetVerdict, trouble: Option<Trouble>) -> Picture<'a> {
        let fleet = Fleet { robots: Crowd { role: Role::Robots, members }, verdict, trouble };
        Picture { trip: Trip::default(), fleet: Some(fleet), ..self }
    }
}

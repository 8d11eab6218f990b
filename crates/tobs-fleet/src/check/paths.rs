//! A fleet's plan as a file gives it, before anything is known about it.

use tobs::{Size, TrafficRule, Waypoint};

use crate::job::RobotName;
use crate::plan::{Plan, Robot};

/// The paths of a fleet, from any solver.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paths {
    /// The path of each robot.
    pub robots: Vec<RobotPath>,
    /// Whether the robots step from cell to cell, or move in the plane; `None` leaves that to the scene.
    pub is_on_grid: Option<bool>,
    /// The rule that they claim to keep on a grid.
    pub rule: Option<TrafficRule>,
}

/// The path of one robot. It stands on its first waypoint before that, and on its last for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RobotPath {
    /// Where it is, and when.
    pub waypoints: Vec<Waypoint>,
    /// Its size; `None` for that of its job, or else of the scene's robot.
    pub size: Option<Size>,
    /// What messages call it.
    pub id: Option<String>,
}

impl Paths {
    /// These paths, with no claim about them.
    pub fn new(robots: impl IntoIterator<Item = RobotPath>) -> Paths {
        Paths { robots: robots.into_iter().collect(), is_on_grid: None, rule: None }
    }
}

impl RobotPath {
    /// The path through `waypoints`, of a robot with no size or id of its own.
    pub fn new(waypoints: impl IntoIterator<Item = impl Into<Waypoint>>) -> RobotPath {
        RobotPath { waypoints: waypoints.into_iter().map(Into::into).collect(), size: None, id: None }
    }

    /// The same path for a robot of this size.
    #[must_use]
    pub fn with_size(mut self, size: impl Into<Size>) -> RobotPath {
        self.size = Some(size.into());
        self
    }

    /// The same path with an id.
    #[must_use]
    pub fn with_id(mut self, id: impl Into<String>) -> RobotPath {
        self.id = Some(id.into());
        self
    }

    /// The name of its robot, if it stands at `index` among the paths.
    pub fn name(&self, index: usize) -> RobotName {
        RobotName::new(index, self.id.as_deref())
    }
}

impl From<&Plan> for Paths {
    fn from(plan: &Plan) -> Paths {
        let path = |robot: &Robot| RobotPath {
            waypoints: robot.path().waypoints().to_vec(),
            size: Some(robot.size()),
            id: robot.name().id().map(str::to_owned),
        };
        let robots = plan.robots().iter().map(path).collect();
        Paths { robots, is_on_grid: Some(plan.rule().is_some()), rule: plan.rule() }
    }
}

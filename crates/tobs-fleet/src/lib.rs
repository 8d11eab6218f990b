//! Many robots planned together, clear of each other and of obstacles that come and go on a schedule.
//!
//! ```
//! use tobs::{Obstacle, Planner, Scene};
//! use tobs_fleet::{FleetPlanner, Job};
//!
//! let door = Obstacle::wall((-20, 4), (20, 4)).with_id("door").during(0, 7);
//! let planner = Planner::new(Scene::new().with_robot((0.8, 0.6)).with_obstacles([door]))?;
//! let jobs = [Job::new((0, 0), (0, 8)), Job::new((0, 8), (0, 0)).with_size((1.2, 1)).with_id("tug")];
//!
//! let plan = FleetPlanner::new(&planner).plan(&jobs)?;
//! assert_eq!(plan.robots()[1].path().waits()[0].obstacle.as_ref().and_then(|door| door.id()), Some("door"));
//! assert!(plan.sum_of_costs() >= plan.lower_bound());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A robot stands on its start until it leaves, and on its goal for ever after. Robots may touch, and never overlap.

mod check;
mod error;
mod fleet;
mod grid;
mod job;
mod motion;
mod overlap;
mod plan;
mod plane;
mod planner;
mod progress;
mod steps;

pub use check::{Contact, Fault, FleetChecker, Meeting, Paths, RobotPath, Verdict};
pub use error::{Error, Impasse, JobError};
pub use job::{Job, MAX_ROBOTS, RobotName};
pub use plan::{Plan, Robot};
pub use planner::FleetPlanner;
pub use progress::Progress;

/// What the crates of tobs share among themselves. It is no part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::steps::{Clock, Entry, Steps};
}

/// Runs the examples of the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/fleets.md")]
struct Manual;

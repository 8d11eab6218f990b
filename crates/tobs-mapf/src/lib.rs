//! Many robots on a grid, in whole steps: multi-agent path finding, with departures and a schedule of closures.
//!
//! To plan in your own units, or in the plane, use the crate `tobs-fleet`.
//!
//! ```
//! use tobs_geom::{Budget, TrafficRule};
//! use tobs_mapf::{Floor, Job, Place, Solution};
//!
//! // Two robots swap the ends of the top row of a floor with two rows.
//! let (left, right) = (Place::new(0, 0), Place::new(2, 0));
//! let jobs = [Job::new(left, right), Job::new(right, left)];
//! let solution = Solution::first(Floor::new(3, 2), &jobs, TrafficRule::Classic, &Budget::unlimited())?;
//! assert_eq!(solution.arrival(0) + solution.arrival(1), 6);
//! # Ok::<(), tobs_mapf::Failure>(())
//! ```
//!
//! Read `problem` first, then `traffic` (one robot among the others), `turns` and `crowd` (the two ways to a first plan),
//! and `improve`.

mod compass;
mod crowd;
mod failure;
mod floor;
mod grid;
mod improve;
mod problem;
#[cfg(test)]
mod properties;
mod route;
mod solution;
mod survey;
#[cfg(test)]
mod testing;
mod traffic;
mod turns;

pub use failure::Failure;
pub use floor::{Floor, Job, Place, Step, Steps};
pub use improve::{Effort, Progress};
pub use solution::Solution;

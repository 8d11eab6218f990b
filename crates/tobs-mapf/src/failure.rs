//! Why there is no plan.

use tobs_geom::Stopped;

use crate::floor::Place;

/// Why there is no plan. Robots are named by the places of their jobs in the list, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// Two robots have one start, or one goal.
    #[error("robots {} and {} have one start or one goal", robots[0], robots[1])]
    Shared {
        /// The two.
        robots: [usize; 2],
    },
    /// A robot could not get to its goal and stay there even if it were alone.
    #[error("robot {robot} cannot get to its goal")]
    Unreachable {
        /// The first such robot.
        robot: usize,
    },
    /// The robots are in each other's way.
    #[error("robot {robot} cannot get past ({}, {})", place.x, place.y)]
    #[non_exhaustive]
    Stuck {
        /// A robot that is not on its goal where the search got furthest.
        robot: usize,
        /// The nearest robot in its way there, if any is.
        other: Option<usize>,
        /// Where the first one stands then.
        place: Place,
        /// Whether it is certain that no plan exists. It always is on a floor whose closures are all permanent.
        is_certain: bool,
    },
    /// The budget ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

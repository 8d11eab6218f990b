//! How far a trip gets that cannot be made.

mod words;

use crate::{Number, ObstacleName, Query};

/// Where a [`Trip`](crate::Trip) fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setback {
    /// How many of its stops the robot can make.
    pub stops_made: usize,
    /// What goes wrong after those.
    pub kind: SetbackKind,
    /// The leg that fails, for [`Planner::explain`](crate::Planner::explain): from the last stop that was made, as soon
    /// as the robot can leave it, to the next stop or the nearest goal.
    pub leg: Query,
    /// How many goals the leg may end on; none if it leads to a stop.
    pub(crate) goals: usize,
}

/// The ways in which a trip can fail.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetbackKind {
    /// No way leads on to the next stop, or to any goal.
    NoWay,
    /// The robot can get to the next stop, but never rest there for this long.
    Dwell(Number),
    /// The trip can be made, but not by its deadline.
    #[non_exhaustive]
    Late {
        /// The earliest that it can end.
        arrival: Number,
    },
    /// This obstacle lies on the start for all the time in which the robot may leave.
    StartInside(ObstacleName),
}

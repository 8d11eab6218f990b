//! The timed path that a planner returns.

use super::{Number, ObstacleName, Point};

/// A place, and the time at which something is there. Wherever one is asked for, an `(x, y, time)` will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Waypoint {
    /// Where its centre is.
    pub at: Point,
    /// When it is there.
    pub time: Number,
}

impl Waypoint {
    /// At `at` at `time`.
    pub fn new(at: impl Into<Point>, time: impl Into<Number>) -> Waypoint {
        Waypoint { at: at.into(), time: time.into() }
    }
}

impl<X: Into<Number>, Y: Into<Number>, T: Into<Number>> From<(X, Y, T)> for Waypoint {
    fn from((x, y, time): (X, Y, T)) -> Waypoint {
        Waypoint::new((x, y), time)
    }
}

/// A leg on which the robot stands still.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Wait {
    /// Where it stands.
    pub at: Point,
    /// When it stops.
    pub from: Number,
    /// When it moves on.
    pub until: Number,
    /// The obstacle that it would meet if it moved on sooner.
    pub obstacle: Option<ObstacleName>,
}

/// The figures of a fastest path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Summary {
    /// When the robot is at the goal: a time on the scene's clock, not a duration.
    pub arrival: Number,
    /// How far it travels.
    pub distance: Number,
    /// For how long it stands still, in all.
    pub waited: Number,
}

/// Waits and axis-parallel moves at full speed. Time rises strictly, and no waypoint is redundant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Path {
    pub(crate) summary: Summary,
    pub(crate) waypoints: Vec<Waypoint>,
    pub(crate) waits: Vec<Wait>,
}

impl Path {
    /// Its arrival, distance and time spent waiting.
    pub fn summary(&self) -> Summary {
        self.summary
    }

    /// When it reaches the goal.
    pub fn arrival(&self) -> Number {
        self.summary.arrival
    }

    /// Its waypoints, from the start to the goal. There is at least one.
    pub fn waypoints(&self) -> &[Waypoint] {
        &self.waypoints
    }

    /// Its waits, in order.
    pub fn waits(&self) -> &[Wait] {
        &self.waits
    }
}

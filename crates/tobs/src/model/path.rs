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
    /// For how long it stands still in all, apart from the dwells of a trip.
    pub waited: Number,
}

/// A stop as the robot makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct StopTime {
    /// Where the stop is.
    pub at: Point,
    /// When the robot gets there, and its dwell begins.
    pub from: Number,
    /// When it moves on: after its dwell, and any wait that follows.
    pub until: Number,
}

/// The times and figures of a trip, without its path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Itinerary {
    /// When the robot leaves.
    pub depart: Number,
    /// Its stops, in order.
    pub stops: Vec<StopTime>,
    /// The goal that it ends on.
    pub goal: Point,
    /// Its arrival, distance and time spent waiting.
    pub summary: Summary,
}

/// Waits and axis-parallel moves at full speed. Time rises strictly, and no waypoint is redundant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Path {
    pub(crate) summary: Summary,
    pub(crate) waypoints: Vec<Waypoint>,
    pub(crate) waits: Vec<Wait>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) stops: Vec<StopTime>,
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

    /// Its waits, in order. The dwell on a stop is no wait, but one may follow it.
    pub fn waits(&self) -> &[Wait] {
        &self.waits
    }

    /// The stops of its trip, in order. A stop that it drives straight through need not be a waypoint.
    pub fn stops(&self) -> &[StopTime] {
        &self.stops
    }

    /// Its departure, its stops, its goal and its figures.
    pub fn itinerary(&self) -> Itinerary {
        let (depart, goal) = (self.waypoints[0].time, self.waypoints[self.waypoints.len() - 1].at);
        Itinerary { depart, stops: self.stops.clone(), goal, summary: self.summary }
    }
}

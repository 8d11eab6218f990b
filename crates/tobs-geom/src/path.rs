//! The timed path that solvers return.

use crate::{Axis, Heading, Point, Sign, Tick};

/// A place, and the time at which the robot is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Waypoint {
    /// Where the robot's centre is.
    pub at: Point,
    /// When it is there.
    pub time: Tick,
}

impl Waypoint {
    /// The robot at `at` at `time`.
    #[inline]
    pub const fn new(at: Point, time: Tick) -> Waypoint {
        Waypoint { at, time }
    }
}

/// The part of a path between two consecutive waypoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leg {
    /// Where and when it begins.
    pub from: Waypoint,
    /// Where and when it ends.
    pub to: Waypoint,
}

impl Leg {
    /// The direction of an axis-parallel move; `None` for a wait.
    #[inline]
    pub fn heading(self) -> Option<Heading> {
        let axis = Axis::BOTH.into_iter().find(|&axis| self.from.at[axis] != self.to.at[axis])?;
        Some(Heading { axis, sign: Sign::of(self.to.at[axis] - self.from.at[axis]) })
    }

    /// The distance that it covers.
    #[inline]
    pub const fn length(self) -> Tick {
        self.from.at.distance(self.to.at)
    }

    /// The time that it takes.
    #[inline]
    pub const fn duration(self) -> Tick {
        self.to.time - self.from.time
    }
}

/// Waits and axis-parallel moves at full speed. Time rises strictly, and no waypoint is redundant.
///
/// ```
/// use tobs_geom::{Path, Point, Waypoint};
///
/// let steps = [(0, 0), (1, 1), (2, 2), (2, 7), (4, 9)];
/// let path = Path::through(steps.map(|(y, time)| Waypoint::new(Point::new(0, y), time)));
/// assert_eq!((path.waypoints().len(), path.distance(), path.arrival()), (4, 4, 9));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    waypoints: Vec<Waypoint>,
}

impl Path {
    /// The path through `waypoints`, less those that repeat or lie within a leg.
    ///
    /// # Panics
    ///
    /// If there is no waypoint. Each step must be a wait or an axis-parallel move at full speed.
    pub fn through(waypoints: impl IntoIterator<Item = Waypoint>) -> Path {
        let mut kept: Vec<Waypoint> = Vec::new();
        for to in waypoints {
            match kept.as_mut_slice() {
                [.., last] if *last == to => {}
                [.., from, last] if Leg { from: *from, to: *last }.heading() == Leg { from: *last, to }.heading() => {
                    *last = to;
                }
                _ => kept.push(to),
            }
        }
        assert!(!kept.is_empty(), "a path has at least one waypoint");
        Path { waypoints: kept }
    }

    /// Its waypoints, from the start to the goal. There is at least one.
    pub fn waypoints(&self) -> &[Waypoint] {
        &self.waypoints
    }

    /// Its legs, in order.
    pub fn legs(&self) -> impl DoubleEndedIterator<Item = Leg> + ExactSizeIterator + '_ {
        self.waypoints.windows(2).map(|pair| Leg { from: pair[0], to: pair[1] })
    }

    /// The time of its last waypoint.
    pub fn arrival(&self) -> Tick {
        self.waypoints[self.waypoints.len() - 1].time
    }

    /// The distance that it covers; the rest of its time is spent waiting.
    pub fn distance(&self) -> Tick {
        self.legs().map(Leg::length).sum()
    }
}

//! A question with stops, several goals or a deadline.

use crate::{Point, Query, Tick};

/// A place to visit on the way, and the least time to rest there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// Where the robot's centre is to be.
    pub at: Point,
    /// Zero or more, and at most [`MAX_TIME`](crate::MAX_TIME).
    pub dwell: Tick,
}

/// What is the earliest that a robot can visit the stops in order, and then be at any of the goals?
///
/// With a deadline, the question is first how late it can leave.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trip {
    /// Where the robot's centre is at first.
    pub start: Point,
    /// The stops, in order.
    pub stops: Vec<Stop>,
    /// Where it may end. There is at least one goal.
    pub goals: Vec<Point>,
    /// When it leaves; with a deadline, the earliest that it may.
    pub depart: Tick,
    /// The latest arrival that counts. The robot is then not in the scene until it leaves.
    pub arrive_by: Option<Tick>,
    /// Whether only an arrival counts from which the robot can rest on its goal for ever.
    pub stay: bool,
}

impl From<Query> for Trip {
    fn from(Query { start, goal, depart, stay }: Query) -> Trip {
        Trip { start, stops: Vec::new(), goals: vec![goal], depart, arrive_by: None, stay }
    }
}

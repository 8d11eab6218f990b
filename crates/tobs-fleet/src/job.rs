//! What one robot is to do.

use std::fmt;

use tobs::{Number, Point, Size};

/// The most robots in one fleet.
pub const MAX_ROBOTS: usize = 100_000;

/// The trip of one robot.
///
/// ```
/// let job = tobs_fleet::Job::new((2, 2), (55, 31.5)).departing(60).with_size((1.2, 0.8)).with_id("tug");
/// assert_eq!(job.name(0).to_string(), "tug");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Job {
    /// Where the robot's centre is until it leaves.
    pub start: Point,
    /// Where it is to go, and stay for ever.
    pub goal: Point,
    /// When it may leave; `None` for the scene's departure.
    pub depart: Option<Number>,
    /// The size of the robot; `None` for that of the scene's.
    pub size: Option<Size>,
    /// What messages and answers call the robot.
    pub id: Option<String>,
}

impl Job {
    /// The trip from `start` to `goal`, with the scene's robot and departure.
    pub fn new(start: impl Into<Point>, goal: impl Into<Point>) -> Job {
        Job { start: start.into(), goal: goal.into(), depart: None, size: None, id: None }
    }

    /// The same job with another departure.
    #[must_use]
    pub fn departing(mut self, depart: impl Into<Number>) -> Job {
        self.depart = Some(depart.into());
        self
    }

    /// The same job for a robot of another size.
    #[must_use]
    pub fn with_size(mut self, size: impl Into<Size>) -> Job {
        self.size = Some(size.into());
        self
    }

    /// The same job with an id.
    #[must_use]
    pub fn with_id(mut self, id: impl Into<String>) -> Job {
        self.id = Some(id.into());
        self
    }

    /// The name of its robot, if it stands at `index` among the jobs.
    pub fn name(&self, index: usize) -> RobotName {
        RobotName::new(index, self.id.as_deref())
    }
}

/// One robot of a fleet, as waits, meetings and errors name it.
///
/// It displays as its id, exactly as given, or else as `robot 3`, counted from 1. The form `{:#}` is for messages: it
/// quotes and escapes the id.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RobotName {
    index: usize,
    id: Option<Box<str>>,
}

impl RobotName {
    pub(crate) fn new(index: usize, id: Option<&str>) -> RobotName {
        RobotName { index, id: id.map(Box::from) }
    }

    /// Its place among the jobs, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its id, if it was given one.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }
}

impl fmt::Display for RobotName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.id {
            Some(id) if f.alternate() => write!(f, "robot {id:?}"),
            Some(id) => f.write_str(id),
            None => write!(f, "robot {}", self.index + 1),
        }
    }
}

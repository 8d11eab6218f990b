//! What one robot is to do.

use std::fmt;

use tobs::{Number, Point, Scene, Size, Source};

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
    /// Where it was read from, for messages.
    pub source: Option<Source>,
}

impl Job {
    /// The trip from `start` to `goal`, with the scene's robot and departure.
    pub fn new(start: impl Into<Point>, goal: impl Into<Point>) -> Job {
        Job { start: start.into(), goal: goal.into(), depart: None, size: None, id: None, source: None }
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
        RobotName { source: self.source.clone(), ..RobotName::new(index, self.id.as_deref()) }
    }

    /// Whether `scene` is a grid without a clearance, and this the trip of a 1 by 1 robot between the centres of cells.
    /// A fleet is planned in the plane unless that holds for all its jobs.
    pub fn is_on_grid(&self, scene: &Scene) -> bool {
        let is_whole = |number: Number| number.to_i64().is_some();
        scene.is_grid()
            && scene.clearance() == Number::ZERO
            && self.size.is_none_or(|size| size == Size::CELL)
            && [self.start.x, self.start.y, self.goal.x, self.goal.y].into_iter().all(is_whole)
    }
}

/// One robot of a fleet, as waits, meetings and errors name it.
///
/// It displays as its id, exactly as given, or else as `robot 3`, counted from 1. The form `{:#}` is for messages: it
/// quotes and escapes the id, and adds the source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RobotName {
    index: usize,
    id: Option<Box<str>>,
    source: Option<Source>,
}

impl RobotName {
    pub(crate) fn new(index: usize, id: Option<&str>) -> RobotName {
        RobotName { index, id: id.map(Box::from), source: None }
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
            Some(id) if f.alternate() => write!(f, "robot {id:?}")?,
            Some(id) => f.write_str(id)?,
            None => write!(f, "robot {}", self.index + 1)?,
        }
        match &self.source {
            Some(source) if f.alternate() => write!(f, " ({source})"),
            _ => Ok(()),
        }
    }
}

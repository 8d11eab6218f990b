//! Why a fleet gets no plan.

use std::fmt;

use tobs::{Number, Point, Size, Stopped, Unreachable};

use crate::job::{MAX_ROBOTS, RobotName};

/// How many robots a message names before it only counts the rest.
const NAMED: usize = 6;

/// Why a fleet gets no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The jobs are at fault.
    Job(Box<JobError>),
    /// A robot cannot reach its goal and stay there, even alone. So no plan exists.
    #[non_exhaustive]
    Unreachable {
        /// Which.
        robot: RobotName,
        /// What keeps it from its goal.
        why: Box<Unreachable>,
    },
    /// It is certain that no plan exists. It may be known which robots cannot pass each other.
    NoPlanExists(Option<Impasse>),
    /// The search gave up at these robots. A plan may still exist.
    NoPlanFound(Impasse),
    /// The budget ran out before there was a plan.
    Stopped(Stopped),
}

/// What is wrong with the jobs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JobError {
    /// There are this many, which is more than [`MAX_ROBOTS`].
    TooMany(usize),
    /// Neither the job nor the scene gives this robot a size with two positive sides.
    #[non_exhaustive]
    Size {
        /// Which.
        robot: RobotName,
        /// The size that it has.
        size: Size,
    },
    /// Two robots have one start or one goal, or are too near each other there.
    #[non_exhaustive]
    Shared {
        /// `"start"` or `"goal"`.
        place: &'static str,
        /// The two, in the order of the jobs.
        robots: [RobotName; 2],
        /// Where each is.
        at: [Point; 2],
    },
    /// Two robots have the same id.
    SameId([RobotName; 2]),
    /// The planner refuses the job by itself, as for a start inside an obstacle.
    #[non_exhaustive]
    Refused {
        /// Which.
        robot: RobotName,
        /// What the planner says.
        error: tobs::Error,
    },
}

/// Robots that are in each other's way, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Impasse {
    /// The robot that gets no further, and then those that are in its way.
    pub robots: Vec<RobotName>,
    /// The place.
    pub at: Point,
}

impl Error {
    /// What it displays as, with times spelt by `clock`.
    pub fn describe(&self, clock: impl Fn(Number) -> String) -> String {
        match self {
            Error::Job(error) => error.to_string(),
            Error::Unreachable { robot, why } => {
                format!("no plan exists: {robot:#} cannot reach its goal, even alone: {}", why.describe(clock))
            }
            Error::NoPlanExists(None) => "no plan exists: the robots cannot get past each other".to_owned(),
            Error::NoPlanExists(Some(impasse)) => format!("no plan exists: {impasse}"),
            Error::NoPlanFound(impasse) => format!(
                "no plan was found, though one may exist: {impasse}; move a start or a goal out of the way, or change a \
                 departure"
            ),
            Error::Stopped(cause) => cause.to_string(),
        }
    }

    /// The error for what the planner says to the job of `robot`.
    pub(crate) fn refused(robot: RobotName, error: tobs::Error) -> Error {
        match error {
            tobs::Error::Stopped(cause) => Error::Stopped(cause),
            error => JobError::Refused { robot, error }.into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(|time| time.to_string()))
    }
}

impl fmt::Display for JobError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            JobError::TooMany(count) => {
                write!(f, "there are {count} robots, and {MAX_ROBOTS} is the most; plan fewer at a time")
            }
            JobError::Size { robot, size } if *size == Size::default() => {
                write!(f, "{robot:#} has no size, and points never meet; give it a width and a height")
            }
            JobError::Size { robot, size } => write!(f, "{robot:#} is {size}; make both sides positive"),
            JobError::Shared { place, robots: [one, other], at: [here, there] } if here == there => {
                write!(f, "{one:#} and {other:#} have the same {place}, {here}; give each its own")
            }
            JobError::Shared { place, robots: [one, other], at: [here, there] } => write!(
                f,
                "{one:#} and {other:#} have no room for each other on their {place}s, {here} and {there}; move those apart"
            ),
            JobError::SameId([one, other]) => {
                write!(f, "{one:#} and {other:#} have the same id; a robot has one job, so give each its own")
            }
            JobError::Refused { robot, error } => write!(f, "{robot:#}: {error}"),
        }
    }
}

impl fmt::Display for Impasse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, others)) = self.robots.split_first() else {
            return write!(f, "the way ends near {}", self.at);
        };
        let mut names: Vec<String> = others.iter().take(NAMED).map(|robot| format!("{robot:#}")).collect();
        names.extend((others.len() > NAMED).then(|| format!("{} more", others.len() - NAMED)));
        match names.as_slice() {
            [] => write!(f, "{first:#} gets no further than {}", self.at),
            [only] => write!(f, "{first:#} cannot get past {only} near {}", self.at),
            [most @ .., last] => write!(f, "{first:#} cannot get past {} and {last} near {}", most.join(", "), self.at),
        }
    }
}

impl std::error::Error for Error {}

impl std::error::Error for JobError {}

impl From<JobError> for Error {
    fn from(error: JobError) -> Error {
        Error::Job(Box::new(error))
    }
}

impl From<Stopped> for Error {
    fn from(cause: Stopped) -> Error {
        Error::Stopped(cause)
    }
}

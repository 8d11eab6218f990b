//! What the check of a fleet finds.

use std::fmt;

use tobs::{Number, Point, Size, TrafficRule, Violation};

use crate::job::RobotName;

/// What the check of a fleet finds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The first thing that is wrong; `None` if the plan is legal.
    pub fault: Option<Fault>,
    /// The rule that it was judged by, on a grid; `None` in the plane.
    pub rule: Option<TrafficRule>,
    /// The sum of each robot's last arrival less its departure.
    pub sum_of_costs: Number,
    /// The time from the first departure to the last arrival.
    pub makespan: Number,
    /// The size that each robot was judged with. It is empty if the paths do not fit the jobs.
    pub sizes: Vec<Size>,
}

/// What is wrong with the plan of a fleet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Two robots meet.
    Meeting(Meeting),
    /// The path of one robot is illegal by itself. The leg after its last waypoint is its stay there.
    #[non_exhaustive]
    Path {
        /// Whose.
        robot: RobotName,
        /// What is wrong with it.
        violation: Violation,
    },
    /// This robot has no waypoint.
    NoPath(RobotName),
    /// There are not as many robots as jobs.
    #[non_exhaustive]
    Count {
        /// How many the plan has.
        robots: usize,
        /// How many jobs there are.
        jobs: usize,
    },
    /// A path does not begin on the start of its job, or does not end on its goal.
    #[non_exhaustive]
    End {
        /// Whose.
        robot: RobotName,
        /// `"start"` or `"goal"`.
        place: &'static str,
        /// Where the path is.
        found: Point,
        /// Where the job wants it.
        wanted: Point,
    },
    /// A robot moves before the departure of its job.
    #[non_exhaustive]
    Early {
        /// Which.
        robot: RobotName,
        /// When it moves.
        leaves: Number,
        /// When it may.
        depart: Number,
    },
    /// A robot has another size than its job gives it.
    #[non_exhaustive]
    Size {
        /// Which.
        robot: RobotName,
        /// Its size in the plan.
        found: Size,
        /// That in the job.
        wanted: Size,
    },
}

/// The first time at which two robots are too near each other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Meeting {
    /// The two.
    pub robots: [RobotName; 2],
    /// Where the centre of each is then.
    pub at: [Point; 2],
    /// When.
    pub time: Number,
    /// How they meet.
    pub contact: Contact,
}

/// The ways in which two robots can meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contact {
    /// In the plane, they begin to overlap.
    Overlap,
    /// In the plane, they come nearer to each other than the scene's clearance.
    TooNear,
    /// They are on one cell at one step.
    SameCell,
    /// Each has come from the cell of the other.
    Swap,
    /// The first enters the cell that the second was on a step before, which only the safe rule forbids.
    Follow,
}

impl Fault {
    /// When it happens, if it does at some time.
    pub fn time(&self) -> Option<Number> {
        match self {
            Fault::Meeting(meeting) => Some(meeting.time),
            Fault::Path { violation, .. } => Some(violation.time),
            Fault::Early { leaves, .. } => Some(*leaves),
            _ => None,
        }
    }

    /// Where the first of its robots is then, if it happens at some place.
    pub fn at(&self) -> Option<Point> {
        match self {
            Fault::Meeting(meeting) => Some(meeting.at[0]),
            Fault::Path { violation, .. } => Some(violation.at),
            Fault::End { found, .. } => Some(*found),
            _ => None,
        }
    }

    /// The robots that it is about: none, one or two.
    pub fn robots(&self) -> &[RobotName] {
        match self {
            Fault::Meeting(meeting) => &meeting.robots,
            Fault::Count { .. } => &[],
            Fault::Path { robot, .. }
            | Fault::NoPath(robot)
            | Fault::End { robot, .. }
            | Fault::Early { robot, .. }
            | Fault::Size { robot, .. } => std::slice::from_ref(robot),
        }
    }

    /// What it displays as, with times spelt by `clock`.
    pub fn describe(&self, clock: impl Fn(Number) -> String) -> String {
        match self {
            Fault::Meeting(meeting) => meeting.describe(clock),
            Fault::Path { robot, violation } => format!("{robot:#}: {}", violation.describe(clock)),
            Fault::NoPath(robot) => format!("{robot:#} has no path"),
            Fault::Count { robots, jobs } => format!("the number of robots is {robots}, but that of jobs is {jobs}"),
            Fault::End { robot, place, found, wanted } => {
                let verb = if *place == "start" { "begins" } else { "ends" };
                format!("{robot:#} {verb} on {found}, but its {place} is {wanted}")
            }
            Fault::Early { robot, leaves, depart } => {
                format!("{robot:#} leaves at time {}, before its departure at {}", clock(*leaves), clock(*depart))
            }
            Fault::Size { robot, found, wanted } => format!("{robot:#} is {found}, but its job says {wanted}"),
        }
    }
}

impl Meeting {
    fn describe(&self, clock: impl Fn(Number) -> String) -> String {
        let (Meeting { robots: [one, other], at: [here, there], .. }, time) = (self, clock(self.time));
        match self.contact {
            Contact::Overlap => format!("{one:#} at {here} and {other:#} at {there} overlap from time {time}"),
            Contact::TooNear => {
                format!("{one:#} at {here} and {other:#} at {there} are nearer than the clearance from time {time}")
            }
            Contact::SameCell => format!("{one:#} and {other:#} are both on {here} at time {time}"),
            Contact::Swap => format!("{one:#} and {other:#} have swapped the cells {there} and {here} at time {time}"),
            Contact::Follow => format!("{one:#} enters {here} at time {time}, where {other:#} was a step before"),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(|time| time.to_string()))
    }
}

/// A [`Meeting`] of the robots at two indices, before they are named.
#[derive(Clone, Copy)]
pub(super) struct Encounter {
    pub(super) robots: [usize; 2],
    pub(super) time: Number,
    pub(super) contact: Contact,
}

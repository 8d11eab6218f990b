//! The paths of a whole fleet.

use std::time::Duration;

use tobs::{Number, Path, Size, Stopped, TrafficRule};

use crate::job::RobotName;

/// A path for each job, on which no two robots meet.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) robots: Vec<Robot>,
    pub(crate) rule: Option<TrafficRule>,
    pub(crate) search: Search,
}

/// What the search for a plan has to tell, beside the paths.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Search {
    pub(crate) lower_bound: Number,
    /// The time from the beginning to the first plan.
    pub(crate) first_time: Duration,
    pub(crate) first_cost: Number,
    pub(crate) rounds: u64,
    pub(crate) cut_short: Option<Stopped>,
}

/// One robot of a [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Robot {
    pub(crate) name: RobotName,
    pub(crate) size: Size,
    pub(crate) path: Path,
}

impl Plan {
    /// A robot for each job, in their order.
    pub fn robots(&self) -> &[Robot] {
        &self.robots
    }

    /// The sum of the robots' [costs](Robot::cost).
    pub fn sum_of_costs(&self) -> Number {
        self.robots.iter().fold(Number::ZERO, |sum, robot| sum + robot.cost())
    }

    /// The time from the first departure to the last arrival.
    pub fn makespan(&self) -> Number {
        let first = self.robots.iter().map(Robot::depart).min();
        let last = self.robots.iter().map(|robot| robot.path.arrival()).max();
        first.zip(last).map_or(Number::ZERO, |(first, last)| last - first)
    }

    /// The sum of costs with each robot alone. No plan costs less.
    pub fn lower_bound(&self) -> Number {
        self.search.lower_bound
    }

    /// The rule that the robots keep to, if they move in steps on a grid; `None` in the plane.
    pub fn rule(&self) -> Option<TrafficRule> {
        self.rule
    }

    /// How long the first plan took.
    pub fn first_time(&self) -> Duration {
        self.search.first_time
    }

    /// The sum of costs of the first plan.
    pub fn first_cost(&self) -> Number {
        self.search.first_cost
    }

    /// How many rounds of improvement were tried.
    pub fn rounds(&self) -> u64 {
        self.search.rounds
    }

    /// Why improvement ended early, if the budget ran out. The plan is then the best one so far.
    pub fn cut_short(&self) -> Option<Stopped> {
        self.search.cut_short
    }
}

impl Robot {
    /// Its name.
    pub fn name(&self) -> &RobotName {
        &self.name
    }

    /// Its width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// Its path, from its departure to the time from which it stays on its goal.
    ///
    /// A wait for another robot names it as an obstacle that comes after those of the scene: its id is the robot's name,
    /// and its index is the number of the scene's obstacles plus that of the job.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// When it may leave.
    pub fn depart(&self) -> Number {
        self.path.waypoints()[0].time
    }

    /// Its arrival less its departure.
    pub fn cost(&self) -> Number {
        self.path.arrival() - self.depart()
    }
}

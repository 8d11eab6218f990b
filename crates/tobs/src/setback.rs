//! How far a trip gets that cannot be made.

use std::fmt;

use crate::{Cause, Number, ObstacleName, Query};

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

impl Setback {
    /// A sentence that names the stop, with the `cause` for [`Setback::leg`] if that is known, and times spelt by `clock`.
    pub fn describe(&self, cause: Option<&Cause>, clock: impl Fn(Number) -> String) -> String {
        let Query { start, goal, .. } = self.leg;
        let from = if self.stops_made == 0 { "the start".to_owned() } else { format!("stop {}", self.stops_made) };
        let to = match self.goals {
            0 => format!("stop {}", self.stops_made + 1),
            1 => "the goal".to_owned(),
            _ => "the nearest".to_owned(),
        };
        let because = cause.map(|cause| format!(": {}", cause.describe_leg(&from, &to, &clock))).unwrap_or_default();
        match &self.kind {
            SetbackKind::Dwell(dwell) => {
                format!("the robot can reach {to} at {goal}, but never rest there for {dwell}")
            }
            SetbackKind::Late { arrival } => {
                format!("the deadline cannot be met; the earliest arrival is at {}", clock(*arrival))
            }
            SetbackKind::StartInside(obstacle) => {
                format!("at the start {start} the robot would be inside {obstacle:#} whenever it may leave")
            }
            SetbackKind::NoWay if matches!(cause, Some(Cause::Caught(_))) => {
                format!("there is no way on from {from} at {start}{because}")
            }
            SetbackKind::NoWay if self.goals > 1 => {
                format!("none of the {} goals can be reached from {from} at {start}{because}", self.goals)
            }
            SetbackKind::NoWay => format!("{to} at {goal} cannot be reached from {from} at {start}{because}"),
        }
    }
}

impl fmt::Display for Setback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(None, |time| time.to_string()))
    }
}

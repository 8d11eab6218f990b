//! A setback as a sentence.

use std::fmt;

use super::{Setback, SetbackKind};
use crate::{Cause, Number, Query};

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

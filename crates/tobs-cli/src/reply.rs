//! The answer to one question, in every format.

use std::fmt::{self, Display};

use tobs::{Number, Path, Query, Solver, Summary, Waypoint};
use tobs_io::Record;

use crate::directions::Style;
use crate::terminal::Plain;

/// What a search that did not look for the cause can say.
const NO_PATH: &str = "no legal path leads to the goal";

pub(crate) struct Reply {
    /// `None` if the question could not be read.
    pub(crate) query: Option<Query>,
    pub(crate) solver: Solver,
    pub(crate) rests_on_cover: bool,
    pub(crate) outcome: Outcome,
}

pub(crate) enum Outcome {
    Path(Path),
    Summary(Summary),
    Arrival(Number),
    Unreachable {
        reason: String,
        nearest: Option<Waypoint>,
    },
    /// The start or the goal is bad, for this reason.
    Invalid(String),
    /// A limit ended the search.
    Stopped(String),
}

impl Outcome {
    /// The goal is unreachable, and that is all that is known.
    pub(crate) fn unreachable() -> Outcome {
        Outcome::Unreachable { reason: NO_PATH.to_owned(), nearest: None }
    }
}

impl Reply {
    /// Gives `write` the reply as programs read it.
    pub(crate) fn with_record<T>(&self, id: Option<&str>, write: impl FnOnce(&Record) -> T) -> T {
        let solver = self.solver.to_string();
        let record = match &self.outcome {
            Outcome::Path(path) => Record::path(&solver, path),
            Outcome::Summary(summary) => Record::summary(&solver, *summary),
            Outcome::Arrival(time) => Record::arrival(&solver, *time),
            Outcome::Unreachable { reason, nearest } => Record::unreachable(&solver, reason).with_nearest(*nearest),
            Outcome::Invalid(reason) => Record::invalid(&solver, reason),
            Outcome::Stopped(reason) => Record::stopped(&solver, reason),
        };
        let record = self.query.map_or(record, |query| record.with_trip(query.start, query.goal));
        write(&record.with_id(id).with_cover(self.rests_on_cover))
    }

    /// The reply as people read it: one line, and under it the directions if there is a path.
    pub(crate) fn text(&self, id: Option<&str>, style: Style) -> impl Display {
        fmt::from_fn(move |f| {
            id.iter().try_for_each(|id| write!(f, "{}: ", Plain(id)))?;
            self.query.iter().try_for_each(|query| write!(f, "{} to {}: ", query.start, query.goal))?;
            match &self.outcome {
                Outcome::Path(path) => {
                    write!(f, "arrive {}\n{}", style.summary(path.summary()), style.directions(path))
                }
                Outcome::Summary(summary) => writeln!(f, "arrive {}", style.summary(*summary)),
                Outcome::Arrival(time) => writeln!(f, "arrive at {}", style.time(*time)),
                Outcome::Unreachable { reason, .. } => writeln!(f, "unreachable: {}", Plain(reason)),
                Outcome::Invalid(reason) => writeln!(f, "invalid: {}", Plain(reason)),
                Outcome::Stopped(reason) => writeln!(f, "stopped: {}", Plain(reason)),
            }
        })
    }

    /// What people should know if it rests on a cover.
    pub(crate) fn cover_note(&self) -> Option<&'static str> {
        self.rests_on_cover.then_some(match self.outcome {
            Outcome::Unreachable { .. } => "This rests on covers of moving or slanted obstacles: a smaller --cover may find a way.",
            _ => "This rests on covers of moving or slanted obstacles: it is safe, but a smaller --cover may arrive earlier.",
        })
    }
}

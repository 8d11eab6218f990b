//! From one row of questions to its reply: what `batch` and `stream` share.

use std::sync::{Mutex, PoisonError};

use tobs::{Answer, Error, Planner, Query, Solver, Stats};

use crate::args::SolveArgs;
use crate::directions::Style;
use crate::reply::{Outcome, Reply};

pub(crate) struct Asker {
    wants_paths: bool,
    /// The solver that a row names if none has run: the one that would have begun.
    first_solver: Solver,
    /// The sum over all answers, with `--stats`.
    work: Option<Mutex<Stats>>,
}

impl Asker {
    pub(crate) fn new(wants_paths: bool, solve: &SolveArgs) -> Asker {
        let first_solver = if solve.solver() == Solver::Wave { Solver::Wave } else { Solver::Zone };
        Asker { wants_paths, first_solver, work: solve.stats.then(Mutex::default) }
    }

    /// The reply to `query`. A bad start or goal is a reply too, and not an error.
    pub(crate) fn ask(&self, planner: &Planner, query: Query, style: Style) -> Result<Reply, Error> {
        let reply = if self.wants_paths {
            planner
                .fastest(query)
                .map(|answer| self.reply(query, answer, |answer| answer.into_path().map(Outcome::Path)))
        } else {
            planner
                .summary(query)
                .map(|answer| self.reply(query, answer, |answer| answer.summary().map(Outcome::Summary)))
        };
        let mut reply = match reply {
            Err(Error::Query(error)) => return Ok(self.unanswered(Some(query), Outcome::Invalid(error.to_string()))),
            other => other?,
        };
        // The goal is unreachable even if the budget does not last to find out why.
        if let Outcome::Unreachable { reason, .. } = &mut reply.outcome
            && let Ok(Some(cause)) = planner.evident_cause(query)
        {
            *reason = cause.describe(|time| style.time(time));
        }
        Ok(reply)
    }

    /// A reply for which no solver has come to an end.
    pub(crate) fn unanswered(&self, query: Option<Query>, outcome: Outcome) -> Reply {
        Reply { query, solver: self.first_solver, rests_on_cover: false, outcome }
    }

    /// The work of all answers, if it was counted.
    pub(crate) fn into_work(self) -> Option<Stats> {
        self.work.map(|work| work.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn reply<T>(&self, query: Query, answer: Answer<T>, found: fn(Answer<T>) -> Option<Outcome>) -> Reply {
        if let Some(work) = &self.work {
            work.lock().unwrap_or_else(PoisonError::into_inner).add(answer.stats());
        }
        let (solver, rests_on_cover) = (answer.solver(), answer.rests_on_cover());
        Reply {
            query: Some(query),
            solver,
            rests_on_cover,
            outcome: found(answer).unwrap_or_else(Outcome::unreachable),
        }
    }
}

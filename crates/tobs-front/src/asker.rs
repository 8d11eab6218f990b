//! From one row of questions to its reply: what batches and streams share.

use std::sync::{Mutex, PoisonError};

use tobs::{Answer, Error, Planner, Solver, Stats};

use crate::directions::Style;
use crate::reply::{Finding, Outcome, Question, Reply, TripReport};

pub struct Asker {
    wants_paths: bool,
    /// The solver that a row names if none has run: the one that would have begun.
    first_solver: Solver,
    /// The sum over all answers, if it is counted.
    work: Option<Mutex<Stats>>,
}

impl Asker {
    /// An asker for planners that use this `solver`.
    pub fn new(wants_paths: bool, solver: Solver, counts_work: bool) -> Asker {
        let first_solver = if solver == Solver::Wave { Solver::Wave } else { Solver::Zone };
        Asker { wants_paths, first_solver, work: counts_work.then(Mutex::default) }
    }

    /// The reply to `question`. A bad start, stop or goal is a reply too, and not an error.
    pub fn ask(&self, planner: &Planner, question: Question, style: Style) -> Result<Reply, Error> {
        let trip = question.trip;
        let reply = if self.wants_paths {
            planner.fastest_trip(trip).map(|answer| Reply::with_path(question, self.counted(answer)))
        } else {
            planner.itinerary(trip).map(|answer| Reply::with_figures(question, self.counted(answer)))
        };
        let mut reply = match reply {
            Err(Error::Query(error)) => return Ok(self.unanswered(question, Outcome::Invalid(error.to_string()))),
            other => other?,
        };
        // The goal is unreachable even if the budget does not last to find out why.
        reply.explain(style, |leg| planner.evident_cause(leg).ok()?.map(Finding::Cause));
        Ok(reply)
    }

    /// A reply for which no solver has come to an end.
    pub fn unanswered(&self, question: Question, outcome: Outcome) -> Reply {
        Reply::new(question, self.first_solver, outcome)
    }

    /// The reply to a question that could not be read. It has the entries of a trip unless `is_plain` is set.
    pub fn unread(&self, reason: String, is_plain: bool) -> Reply {
        let (outcome, trip) = (Outcome::Invalid(reason), (!is_plain).then(Box::<TripReport>::default));
        Reply { query: None, solver: self.first_solver, rests_on_cover: false, outcome, trip }
    }

    /// The work of all answers, if it was counted.
    pub fn into_work(self) -> Option<Stats> {
        self.work.map(|work| work.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn counted<T>(&self, answer: Answer<T>) -> Answer<T> {
        if let Some(work) = &self.work {
            work.lock().unwrap_or_else(PoisonError::into_inner).add(answer.stats());
        }
        answer
    }
}

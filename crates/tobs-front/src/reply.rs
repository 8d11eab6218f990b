//! The answer to one question, in every format.

use std::fmt::{self, Display};

use tobs::{
    Answer, Cause, Itinerary, Number, Path, Planner, Query, Setback, SetbackKind, Solver, Summary, Trip, Unreachable,
    Waypoint,
};
use tobs_io::Record;

use crate::directions::Style;
use crate::plain::Plain;

/// What a search that did not look for the cause can say.
const NO_PATH: &str = "no legal path leads to the goal";

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub trip: &'a Trip,
    /// Whether it was asked without any flag, key or column of a trip, and is answered without the entries of one.
    pub is_plain: bool,
}

pub struct Reply {
    /// `None` if the question could not be read.
    pub query: Option<Query>,
    pub solver: Solver,
    pub rests_on_cover: bool,
    pub outcome: Outcome,
    /// `None` for a plain question.
    pub trip: Option<Box<TripReport>>,
}

/// What a reply says of stops, goals and deadlines.
#[derive(Default)]
pub struct TripReport {
    /// `None` if the question could not be read.
    asked: Option<Trip>,
    itinerary: Option<Itinerary>,
    setback: Option<Setback>,
}

pub enum Outcome {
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

/// What has been found out about a leg for which there is no way.
pub(crate) enum Finding {
    Cause(Cause),
    Full(Unreachable),
}

impl Outcome {
    /// The goal is unreachable, and that is all that is known.
    pub fn unreachable() -> Outcome {
        Outcome::Unreachable { reason: NO_PATH.to_owned(), nearest: None }
    }
}

impl Reply {
    pub(crate) fn new(Question { trip, is_plain }: Question, solver: Solver, outcome: Outcome) -> Reply {
        let report = (!is_plain).then(|| Box::new(TripReport { asked: Some(trip.clone()), ..TripReport::default() }));
        Reply { query: Some(trip.query()), solver, rests_on_cover: false, outcome, trip: report }
    }

    /// The reply to a single question. If there is no way, it floods the scene to tell why.
    pub fn in_full(planner: &Planner, question: Question, answer: Answer<Path>, style: Style) -> Reply {
        let mut reply = Reply::with_path(question, answer);
        // The goal is unreachable even if the budget does not last to find out why.
        reply.explain(style, |leg| planner.explain(leg).ok()?.map(Finding::Full));
        reply
    }

    pub fn with_path(question: Question, answer: Answer<Path>) -> Reply {
        let reply = Reply::of(question, &answer, answer.path().map(Path::itinerary));
        Reply { outcome: answer.into_path().map_or(reply.outcome, Outcome::Path), ..reply }
    }

    pub(crate) fn with_figures(question: Question, answer: Answer<Itinerary>) -> Reply {
        Reply::of(question, &answer, answer.itinerary().cloned())
    }

    fn of<T>(question: Question, answer: &Answer<T>, itinerary: Option<Itinerary>) -> Reply {
        let outcome = itinerary.as_ref().map_or_else(Outcome::unreachable, |found| Outcome::Summary(found.summary));
        let mut reply =
            Reply { rests_on_cover: answer.rests_on_cover(), ..Reply::new(question, answer.solver(), outcome) };
        if let Some((query, found)) = reply.query.as_mut().zip(itinerary.as_ref()) {
            query.goal = found.goal;
        }
        if let Some(report) = &mut reply.trip {
            (report.itinerary, report.setback) = (itinerary, answer.setback().cloned());
        }
        reply
    }

    /// When the robot leaves on a trip that it can make. A plain question has no such entry.
    pub fn departure(&self) -> Option<Number> {
        Some(self.trip.as_ref()?.itinerary.as_ref()?.depart)
    }

    fn setback(&self) -> Option<&Setback> {
        self.trip.as_ref()?.setback.as_ref()
    }

    /// The leg for which there is no way, if that is what it says.
    fn blocked_leg(&self) -> Option<Query> {
        match (&self.outcome, self.setback()) {
            (_, Some(setback)) => (setback.kind == SetbackKind::NoWay).then_some(setback.leg),
            (Outcome::Unreachable { .. }, None) => self.query,
            _ => None,
        }
    }

    /// Gives a reason if it says that the goal is unreachable. `investigate` looks into the leg that fails.
    pub(crate) fn explain(&mut self, style: Style, investigate: impl FnOnce(Query) -> Option<Finding>) {
        let (finding, clock) = (self.blocked_leg().and_then(investigate), |time| style.time(time));
        let (cause, nearest) = match &finding {
            Some(Finding::Cause(cause)) => (Some(cause), None),
            Some(Finding::Full(why)) => (Some(&why.cause), Some(why.nearest)),
            None => (None, None),
        };
        let reason = match (self.setback(), &finding) {
            (Some(setback), _) => setback.describe(cause, clock),
            (None, Some(Finding::Full(why))) => why.describe(clock),
            (None, Some(Finding::Cause(cause))) => cause.describe(clock),
            (None, None) => return,
        };
        self.outcome = Outcome::Unreachable { reason, nearest };
    }

    /// Gives `write` the reply as programs read it.
    pub fn with_record<T>(&self, id: Option<&str>, write: impl FnOnce(&Record) -> T) -> T {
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
        let stops_made = self.setback().map(|setback| setback.stops_made);
        let record = self.trip.as_ref().map_or(record, |trip| record.with_itinerary(trip.itinerary.as_ref()));
        write(&record.with_stops_made(stops_made).with_id(id).with_cover(self.rests_on_cover))
    }

    /// The reply as people read it: one line, and under it the directions if there is a path.
    pub fn text(&self, id: Option<&str>, style: Style) -> impl Display {
        fmt::from_fn(move |f| {
            id.iter().try_for_each(|id| write!(f, "{}: ", Plain(id)))?;
            match self.trip.as_deref() {
                Some(TripReport { asked: Some(trip), itinerary, .. }) => {
                    write!(f, "{}", style.heading(trip, itinerary.as_ref()))?;
                }
                _ => self.query.iter().try_for_each(|query| write!(f, "{} to {}: ", query.start, query.goal))?,
            }
            match &self.outcome {
                Outcome::Path(path) => {
                    write!(f, "arrive {}\n{}", style.summary(path.summary()), style.directions(path))
                }
                Outcome::Summary(summary) => {
                    let stops = self.trip.iter().flat_map(|trip| &trip.itinerary).flat_map(|found| &found.stops);
                    writeln!(f, "arrive {}", style.summary(*summary))?;
                    stops.zip(1..).try_for_each(|(stop, number)| writeln!(f, "  {}", style.stop(stop, number)))
                }
                Outcome::Arrival(time) => writeln!(f, "arrive at {}", style.time(*time)),
                Outcome::Unreachable { reason, .. } => writeln!(f, "unreachable: {}", Plain(reason)),
                Outcome::Invalid(reason) => writeln!(f, "invalid: {}", Plain(reason)),
                Outcome::Stopped(reason) => writeln!(f, "stopped: {}", Plain(reason)),
            }
        })
    }

    /// What people should know if it rests on a cover.
    pub fn cover_note(&self) -> Option<&'static str> {
        self.rests_on_cover.then_some(match self.outcome {
            Outcome::Unreachable { .. } => "This rests on covers of moving or slanted obstacles: a smaller --cover may find a way.",
            _ => "This rests on covers of moving or slanted obstacles: it is safe, but a smaller --cover may arrive earlier.",
        })
    }
}

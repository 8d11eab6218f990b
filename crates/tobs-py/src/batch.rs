//! Many questions, from arrays or from a table, and their answers as columns.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use pyo3::prelude::*;
use tobs::{Number, Query, Trip};
use tobs_front::{Asker, Loading, Outcome, Question, Reply, Style, bundles, for_each_in_order, set};
use tobs_io::{Input, Reader, Row, Trips};

use crate::columns::{Array, Column, Form, Output};
use crate::failure::{Class, Result};
use crate::report::Reports;
use crate::site::Site;
use crate::values::sample;
use crate::work::Work;

const NOT_FINITE: &str =
    "a value is missing, infinite, too large or not a number; give each row a start, a goal and a time";

/// The questions of a batch, a row of each array for each.
#[derive(FromPyObject)]
pub(crate) struct Arrays {
    pub(crate) starts: Array,
    goals: Array,
    depart: Option<Array>,
    arrive_by: Option<Array>,
}

/// What holds for all questions of a batch.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Manner {
    stay: Option<bool>,
    exact: bool,
    /// Whether times go back as dates or clock times; `None` if that is up to the table.
    spelled: Option<bool>,
    paths: bool,
}

/// The answers.
#[derive(Default)]
#[pyclass(frozen, get_all, module = "tobs._native")]
pub(crate) struct Rows {
    /// A byte a row: 0 is ok, 1 unreachable and 2 invalid.
    status: Output,
    depart: Output,
    arrival: Output,
    distance: Output,
    waited: Output,
    /// A byte a row.
    rests_on_cover: Output,
    /// All reasons, with nothing between them, and the bytes of each as a `uint32`.
    reasons: Output,
    reason_lengths: Output,
    ids: Option<Vec<String>>,
    spelling: String,
    /// The number of the questions.
    asked: usize,
    /// There are none unless paths were asked for.
    reports: Option<Reports>,
    /// The message of the limit that has stopped the batch, if one has. The rows are then those before it.
    stopped: Option<String>,
}

/// The trip of a row, or why it is none.
type Asked<'a> = std::result::Result<Cow<'a, Trip>, String>;

/// The same, once they are read.
pub(crate) struct Questions {
    pub(crate) count: usize,
    starts: Column,
    goals: Column,
    departures: Option<Column>,
    deadlines: Option<Column>,
}

impl Arrays {
    /// `reader` notes how their times are spelt.
    pub(crate) fn read(self, reader: &mut Reader) -> Result<Questions> {
        Ok(Questions {
            count: self.starts.len() / 2,
            starts: self.starts.lengths()?,
            goals: self.goals.lengths()?,
            deadlines: self.arrive_by.map(|array| array.times(|time| reader.deadline(time))).transpose()?,
            departures: self.depart.map(|array| array.times(|time| reader.departure(time))).transpose()?,
        })
    }
}

impl Questions {
    pub(crate) fn query(&self, row: usize) -> Query {
        let depart = self.departures.as_ref().map(|times| times.get(row));
        set(Query::new(self.starts.point(row), self.goals.point(row)), depart, Query::departing)
    }

    fn deadline(&self, row: usize) -> Option<Number> {
        self.deadlines.as_ref().map(|times| times.get(row))
    }
}

/// The questions in `arrays`, once their times are known to fit the scene, and the style of their answers.
pub(crate) fn admit(site: &Site, arrays: Arrays, work: &mut Work) -> Result<(Questions, Style)> {
    let mut reader = site.reader(&Loading::default(), work);
    let questions = arrays.read(&mut reader)?;
    let times = questions.deadlines.as_ref().or(questions.departures.as_ref());
    let style = site.admit(reader, (0..questions.count).map(|row| times.map(|times| times.get(row))), work)?;
    Ok((questions, style))
}

pub(crate) fn of_arrays(site: &Site, arrays: Arrays, manner: Manner, work: &mut Work) -> Result<Rows> {
    let (questions, style) = admit(site, arrays, work)?;
    let ask = |row| {
        let (query, deadline) = (questions.query(row), questions.deadline(row));
        let places = [query.start.x, query.start.y, query.goal.x, query.goal.y];
        if !places.into_iter().chain(query.depart).chain(deadline).all(Number::is_finite) {
            return Err(NOT_FINITE.to_owned());
        }
        Ok(Cow::Owned(set(Trip::from(query), deadline, Trip::arriving_by)))
    };
    answer(site, questions.count, ask, style, manner, work)
}

pub(crate) fn of_table(site: Site, table: Input, loading: &Loading, manner: Manner, work: &mut Work) -> Result<Rows> {
    let mut reader = site.reader(loading, work);
    let site = &site.departing(loading, &mut reader)?;
    let Trips { mut rows, .. } = reader.trips(table, &site.setting)?;
    for trip in rows.iter_mut().flat_map(|row| &mut row.value).filter(|_| loading.depart.is_some()) {
        *trip = set(trip.clone(), trip.query().depart.or(site.setting.depart()), Trip::departing);
    }
    let trips = rows.iter().flat_map(|row| &row.value);
    let style = site.admit(reader, trips.map(|trip| trip.deadline().or(trip.query().depart)), work)?;

    let ask = |row: usize| rows[row].value.as_ref().map(Cow::Borrowed).map_err(ToString::to_string);
    let answers = answer(site, rows.len(), ask, style, manner, work)?;
    let id = |row: &Row<Trip>| row.id.clone().unwrap_or_default();
    let ids = rows.iter().any(|row| row.id.is_some()).then(|| rows[..answers.status.0.len()].iter().map(id).collect());
    Ok(Rows { ids, ..answers })
}

fn answer<'a>(
    site: &Site,
    count: usize,
    ask: impl Fn(usize) -> Asked<'a> + Sync,
    style: Style,
    manner: Manner,
    work: &mut Work,
) -> Result<Rows> {
    let (planner, asker, budget) = (site.planner(work), Asker::new(manner.paths, site.solver, false), &work.budget);
    let reply = |row| -> Result<Reply> {
        let trip = match (ask(row), manner.stay) {
            (Ok(trip), Some(stay)) => Cow::Owned(trip.into_owned().staying(stay)),
            (Ok(trip), None) => trip,
            (Err(reason), _) => return Ok(asker.unread(reason, true)),
        };
        Ok(asker.ask(&planner, Question { trip: &trip, is_plain: trip.is_plain() }, style)?)
    };
    let times = Form::of(manner.exact, manner.spelled.unwrap_or(!style.spelling.is_number()));
    let (others, usual_departure) = (Form::of(manner.exact, false), site.setting.depart().unwrap_or_default());
    let bundle_of = |rows: &Range<usize>| -> Result<Bundle> {
        let mut bundle = Bundle::default();
        for row in rows.clone() {
            let reply = reply(row)?;
            bundle.rows.push(&reply, usual_departure, times, others)?;
            bundle.replies.extend(manner.paths.then(|| Arc::new(reply)));
        }
        Ok(bundle)
    };
    let (mut all, mut replies, mut kept) =
        (Rows { spelling: sample(style.spelling), asked: count, ..Rows::default() }, Vec::new(), 0);
    let ending = for_each_in_order(&bundles(count), bundle_of, |bundle| -> Result<()> {
        let mut bundle = bundle?;
        kept += bundle.bytes();
        all.outputs().into_iter().zip(bundle.rows.outputs()).for_each(|(all, more)| all.0.append(&mut more.0));
        replies.append(&mut bundle.replies);
        Ok(budget.check(kept)?)
    });
    all.stopped = match ending {
        Err(failure) if failure.class == Class::LimitError => Some(failure.message),
        ending => ending.map(|()| None)?,
    };
    all.reports = manner.paths.then(|| Reports { replies: replies.into(), site: site.clone(), style });
    work.warn(planner.rounding());
    Ok(all)
}

/// The answers to some rows.
#[derive(Default)]
struct Bundle {
    rows: Rows,
    /// There are none unless paths were asked for.
    replies: Vec<Arc<Reply>>,
}

impl Bundle {
    /// About how much memory it holds.
    fn bytes(&mut self) -> usize {
        let of_reply = |reply: &Arc<Reply>| match &reply.outcome {
            Outcome::Path(path) => size_of::<Reply>() + size_of_val(path.waypoints()) + size_of_val(path.waits()),
            _ => size_of::<Reply>(),
        };
        self.rows.outputs().iter().map(|output| output.0.len()).chain(self.replies.iter().map(of_reply)).sum()
    }
}

impl Rows {
    fn push(&mut self, reply: &Reply, usual_departure: Number, times: Form, others: Form) -> Result<()> {
        let (status, summary, reason) = match &reply.outcome {
            Outcome::Summary(summary) => (0, Some(*summary), ""),
            Outcome::Path(path) => (0, Some(path.summary()), ""),
            Outcome::Unreachable { reason, .. } => (1, None, reason.as_str()),
            Outcome::Invalid(reason) => (2, None, reason.as_str()),
            _ => unreachable!("an asker gives figures, a path or a reason"),
        };
        let depart = reply.departure().or(reply.query.and_then(|query| query.depart)).unwrap_or(usual_departure);
        self.status.0.push(status);
        self.depart.push(summary.map(|_| depart), times)?;
        self.arrival.push(summary.map(|summary| summary.arrival), times)?;
        self.distance.push(summary.map(|summary| summary.distance), others)?;
        self.waited.push(summary.map(|summary| summary.waited), others)?;
        self.rests_on_cover.0.push(reply.rests_on_cover.into());
        self.reasons.0.extend(reason.as_bytes());
        self.reason_lengths.0.extend((reason.len() as u32).to_ne_bytes());
        Ok(())
    }

    fn outputs(&mut self) -> [&mut Output; 8] {
        let Rows { status, depart, arrival, distance, waited, rests_on_cover, reasons, reason_lengths, .. } = self;
        [status, depart, arrival, distance, waited, rests_on_cover, reasons, reason_lengths]
    }
}

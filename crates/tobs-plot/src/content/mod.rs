//! What a picture says, worked out once for every format: the obstacles, the trip, the view and the stretch of time.

mod arrivals;
mod caption;
mod crowd;
mod families;
mod mover;
mod selection;
mod shade;
mod stage;
mod territory;
mod text;
mod trip;
mod words;

use tobs::{Number, Rect, Window};

pub(crate) use self::arrivals::{Lattice, Samples};
pub(crate) use self::crowd::{Crowd, Fleet, FleetVerdict, Role, Trouble};
pub(crate) use self::families::Families;
pub(crate) use self::mover::{Activity, Mover};
pub(crate) use self::selection::{Selection, Shown};
pub(crate) use self::shade::Shade;
pub(crate) use self::stage::{Source, Stage, is_permanent, united};
pub(crate) use self::territory::{Territory, territories};
pub(crate) use self::text::{count, counted, printable};
pub(crate) use self::trip::{Halt, Pause, Trip, Verdict};
pub(crate) use self::words::Words;
use crate::plane::{dot, grown, longer_side};
use crate::steps::rounded;
use crate::{Error, Picture};

/// How many trips across the view a picture of a long schedule lasts, if it has no trip of its own.
const CROSSINGS: u32 = 4;

/// The decimal places of a time that has passed through a float.
const TIME_PLACES: u32 = 9;

/// A stretch of time of some length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) from: Number,
    pub(crate) until: Number,
}

impl Span {
    fn new(from: Number, until: Number) -> Span {
        Span { from, until: if until > from { until } else { from + Number::ONE } }
    }

    pub(crate) fn length(self) -> Number {
        self.until - self.from
    }

    /// The windows that it meets, in order, and joined where they are too near to be told apart on a timeline.
    pub(crate) fn visible(self, windows: &[Window]) -> Vec<Window> {
        let meets = |window: &Window| {
            window.appear().is_none_or(|time| time <= self.until)
                && window.disappear().is_none_or(|time| time >= self.from)
        };
        united(windows.iter().copied().filter(meets), self.length() / 2000.into())
    }

    /// How much of it has passed at `time`, from 0 to 1.
    pub(crate) fn share(self, time: Number) -> f64 {
        (time.clamp(self.from, self.until) - self.from).to_f64() / self.length().to_f64()
    }
}

pub(crate) struct Content<'a> {
    pub(crate) picture: &'a Picture<'a>,
    pub(crate) stage: Stage<'a>,
    pub(crate) trip: &'a Trip,
    agents: Crowd,
    /// The one moment that a still picture shows, and at which the page opens.
    pub(crate) moment: Option<Number>,
    pub(crate) view: Rect,
    /// What the timeline shows, and what the animation and the page play.
    pub(crate) span: Span,
    /// The arrival times that the colours of a map are spread over.
    pub(crate) arrivals: Span,
    pub(crate) words: Words,
}

impl<'a> Content<'a> {
    pub(crate) fn new(picture: &'a Picture<'a>) -> Result<Content<'a>, Error> {
        let (mut stage, trip) = (Stage::new(picture.source, &picture.budget)?, &picture.trip);
        stage.is_in_metres |= picture.is_in_metres;
        let view_of = |stage: &Stage| picture.view.map_or_else(|| Ok(whole_view(stage, picture)), checked_view);
        let robots = picture.fleet.as_ref().map(|fleet| &fleet.robots);
        let from = trip.first_time().or(robots.and_then(Crowd::first_time)).unwrap_or(stage.depart);
        let view = view_of(&stage)?;
        let arrivals = match picture.reach {
            Some(map) if matches!(picture.source, Source::Map(_)) || trip.waypoints.is_empty() => {
                Samples::new(map, Lattice::new(view, 20_000, &stage), &picture.budget)?.usual_range()
            }
            _ => None,
        };
        // With no trip to say how much of a long schedule matters, show the time of a few trips across the view.
        let crossings = (view.size().width + view.size().height) * CROSSINGS.into() / stage.speed;
        let until = arrivals.map(|range| range.until).max(trip.last_time()).max(robots.and_then(Crowd::last_time));
        let until = match (until, picture.wavefront) {
            (None, Some(replay)) => {
                let cells = territories(replay, &stage, view, &picture.budget)?.into_iter().flat_map(|each| each.cells);
                cells.flatten().map(|corner| rounded(corner.time, TIME_PLACES)).max()
            }
            _ => until,
        };
        let until =
            until.or_else(|| if stage.unfolded.is_some() { Some(from + crossings) } else { stage.last_change() });
        let moment = picture.moment.or_else(|| picture.fleet.as_ref()?.trouble?.time);
        let (span, middle) = (Span::new(from, until.unwrap_or(from)), moment.unwrap_or(from));
        stage.show([from.min(middle), middle, span.until.max(middle)], &picture.budget)?;
        let agents = stage
            .agents(&trip.causes().take(Crowd::MOST_SINGLED_OUT).map(|(obstacle, _)| obstacle).collect::<Vec<_>>());
        let view = view_of(&stage)?;
        let words = Words::new(picture.spelling, span, view);
        Ok(Content { picture, stage, trip, agents, moment, view, span, arrivals: arrivals.unwrap_or(span), words })
    }

    pub(crate) fn is_map(&self) -> bool {
        matches!(self.picture.source, Source::Map(_))
    }

    pub(crate) fn robots(&self) -> Option<&Crowd> {
        self.picture.fleet.as_ref().map(|fleet| &fleet.robots)
    }

    /// The agents and then the fleet, as far as it has any.
    pub(crate) fn crowds(&self) -> impl Iterator<Item = &Crowd> {
        [&self.agents].into_iter().chain(self.robots()).filter(|crowd| !crowd.members.is_empty())
    }

    pub(crate) fn trouble(&self) -> Option<Trouble> {
        self.picture.fleet.as_ref()?.trouble
    }

    /// What answers call an obstacle.
    pub(crate) fn name(&self, obstacle: usize) -> String {
        self.stage.name(obstacle)
    }
}

fn checked_view(view: Rect) -> Result<Rect, Error> {
    let has_area = view.size().width.min(view.size().height) > Number::ZERO;
    (has_area && view.min().is_finite() && view.max().is_finite()).then_some(view).ok_or(Error::EmptyView(view))
}

/// The bounds, if they hold the trip; otherwise all that there is, with a margin.
fn whole_view(stage: &Stage, picture: &Picture) -> Rect {
    let corners = picture.wavefront.iter().flat_map(|replay| &replay.corners).map(|corner| dot(corner.at));
    let corners = corners.filter(|_| stage.bounds.is_none());
    let trip = picture.trip.extent().map(|extent| stage.swept(extent));
    let fleet = picture.fleet.as_ref().and_then(|fleet| fleet.robots.extent());
    let extent = stage.bounds.or_else(|| stage.pieces.iter().map(|piece| piece.rect).reduce(Rect::hull));
    let all = extent
        .into_iter()
        .chain(trip)
        .chain(fleet)
        .chain(corners)
        .reduce(Rect::hull)
        .unwrap_or(dot(Default::default()));
    if stage.bounds == Some(all) && checked_view(all).is_ok() {
        return all;
    }
    let margin = Some(longer_side(all) / 16.into()).filter(|&margin| margin > Number::ZERO).unwrap_or(Number::ONE);
    grown(all, margin, margin)
}

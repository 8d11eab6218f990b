//! From an answer to the bytes of its picture.

use tobs::{
    Answer, ArrivalMap, ArrivalMapBuilder, Budget, Error, Number, Planner, Point, Rect, SetbackKind, Stopped, Trip,
};
use tobs_io::{Spelling, Time};
use tobs_plot::Picture;

use crate::loading::set;

/// The region that the robot can have reached is an extra, which is given up if it takes more memory than this.
const REACH_BYTES: usize = 1 << 30;

/// The warning for a picture whose [`ReachOrigin::map`] was given up.
pub const REACH_LEFT_OUT: &str =
    "the picture leaves out the region that the robot can have reached, which is too intricate";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Svg,
    AnimatedSvg,
    Png,
    Html,
}

/// How a picture is to look, whatever it shows.
#[derive(Clone, Debug)]
pub struct Look {
    pub medium: Medium,
    pub title: String,
    pub at: Option<Time>,
    pub view: Option<Rect>,
    pub width: Option<u32>,
}

impl Look {
    /// Whether it shows the region that the robot can have reached.
    pub fn shows_reach(&self) -> bool {
        matches!(self.medium, Medium::Html | Medium::AnimatedSvg) || self.at.is_some()
    }

    /// The refusal of its moment, if that is a [`misfit`].
    pub fn misfit(&self, spelling: Spelling) -> Option<String> {
        misfit("--at", self.at?, spelling)
    }

    pub fn draw(&self, picture: Picture, spelling: Spelling, budget: &Budget) -> Result<Vec<u8>, tobs_plot::Error> {
        let mut picture = picture.with_title(&self.title).with_spelling(spelling).with_budget(budget.clone());
        picture = set(picture, self.at.map(Time::seconds), Picture::at);
        picture = set(picture, self.view, Picture::with_view);
        picture = set(picture, self.width, Picture::with_width);
        match self.medium {
            Medium::Svg => picture.svg().map(String::into_bytes),
            Medium::AnimatedSvg => picture.animated_svg().map(String::into_bytes),
            Medium::Png => picture.png(),
            Medium::Html => picture.html().map(String::into_bytes),
        }
    }
}

/// The refusal of the argument `name`, if its `time` is a date among other times, or a clock time among dates.
pub fn misfit(name: &str, time: Time, spelling: Spelling) -> Option<String> {
    if time.spelling().is_number() || time.spelling().is_date() == spelling.is_date() {
        return None;
    }
    let example = spelling.show(1_800_000_000.into());
    let remedy = if spelling.is_date() { format!("a date, as in {example}") } else { "no date".to_owned() };
    Some(format!("{name}: this time is not written as the scene's are; give {remedy}"))
}

/// Where and when the region that the robot can have reached begins.
#[derive(Clone, Copy, Debug)]
pub struct ReachOrigin {
    pub start: Point,
    /// `None` is the scene's departure.
    pub depart: Option<Number>,
}

impl ReachOrigin {
    /// That of an answer. A robot that misses its deadline has no departure, and so no region.
    pub fn of(trip: &Trip, answer: &Answer) -> Option<ReachOrigin> {
        let depart = match answer.path() {
            Some(path) => Some(path.waypoints()[0].time),
            None if trip.deadline().is_some() => return None,
            None => trip.query().depart,
        };
        Some(ReachOrigin { start: trip.query().start, depart })
    }

    /// The map of that region; `None` if it is too intricate.
    pub fn map(self, planner: &Planner, budget: &Budget) -> Result<Option<ArrivalMap>, Error> {
        let planner = planner.with_budget(budget.clone().with_memory_limit(REACH_BYTES));
        match set(ArrivalMap::builder(), self.depart, ArrivalMapBuilder::departing).build(&planner, self.start) {
            Err(Error::Stopped(Stopped::Memory | Stopped::Horizon)) => Ok(None),
            built => built.map(Some),
        }
    }
}

/// The picture of the answer to `trip`: its path, or why there is none.
pub fn picture_of_answer<'a>(planner: &'a Planner, trip: &Trip, answer: &Answer) -> Picture<'a> {
    let blocked_leg = match answer.setback() {
        Some(setback) => (setback.kind == SetbackKind::NoWay).then_some(setback.leg),
        None => answer.path().is_none().then(|| trip.query()),
    };
    let why = blocked_leg.and_then(|leg| planner.explain(leg).ok().flatten());
    Picture::of_scene(planner).with_trip(trip, answer, why.as_ref())
}

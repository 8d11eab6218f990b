//! Windows and repeats from the times that a file gives, by the same rules in every format.

use jiter::Peek;
use tobs::{Number, Obstacle, Sign, Window};

use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::json::{Json, OtherKeys, required};
use crate::syntax::time::{DAY, Time};

/// The windows of one obstacle.
#[derive(Clone, Default)]
pub(super) struct Windows {
    given: Vec<Window>,
    /// Each window that runs over midnight, a day earlier: its end is in force on the morning of the first day too.
    nights_before: Vec<Window>,
}

/// The copies of an obstacle's windows.
#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pub(super) every: Number,
    pub(super) until: Time,
}

impl Windows {
    pub(super) fn clear(&mut self) {
        self.given.clear();
        self.nights_before.clear();
    }

    pub(super) fn is_empty(&self) -> bool {
        self.given.is_empty()
    }

    /// Adds the window between two times, of which `None` is an open end.
    ///
    /// The planner refuses any window that runs backwards. This does so first when it can quote clock times or dates.
    #[inline]
    pub(super) fn add(
        &mut self,
        appear: Option<Time>,
        mut disappear: Option<Time>,
        context: &mut Context,
    ) -> Result<()> {
        let mut seconds = |end: Option<Time>| end.map(|time| context.moment(time)).transpose();
        let (from, _) = (seconds(appear)?, seconds(disappear)?);
        if let (Some(appear), Some(end)) = (appear, &mut disappear)
            && !(appear.spelling.is_number() && end.spelling.is_number())
        {
            if runs_over_midnight(appear, *end) {
                let night_before = Window::new(appear.seconds - DAY.into(), end.seconds);
                self.nights_before.extend((end.seconds > Number::ZERO).then_some(night_before));
                *end = end.plus(DAY);
            }
            check_spelled_ends(appear, *end, context)?;
        }
        self.given.push(Window::with_ends(from, disappear.map(Time::seconds)));
        Ok(())
    }

    /// Adds the windows of `[[appear, disappear], ...]`.
    pub(super) fn read(&mut self, json: &mut Json, context: &mut Context) -> Result<()> {
        json.items(|json| {
            let mut ends = [None; 2];
            json.tuple(2, "each window as [appear, disappear], as in [[0, 12]]", |json, index| {
                json.window_end([Sign::Minus, Sign::Plus][index], context).map(|end| ends[index] = end)
            })?;
            self.add(ends[0], ends[1], context)
        })
    }

    /// As `read`, for a list that a table, or a GIS without list fields, holds as text.
    pub(super) fn read_text(&mut self, text: &str, context: &mut Context) -> Result<()> {
        Json::document(text, |json| self.read(json, context)).map_err(|error| {
            let unreadable =
                || Error::new(format!("{} is not a list of windows", quoted(text)), "write it as [[0, 12]]");
            if error.wants_day_order() { error } else { unreadable() }
        })
    }
}

fn runs_over_midnight(from: Time, to: Time) -> bool {
    let is_within_a_day = |time: Time| time.is_clock() && (Number::ZERO..=DAY.into()).contains(&time.seconds);
    to.seconds < from.seconds && is_within_a_day(from) && is_within_a_day(to)
}

/// Checks a window of which at least one end is a clock time or a date.
fn check_spelled_ends(appear: Time, disappear: Time, context: &mut Context) -> Result<()> {
    if disappear.seconds < appear.seconds && !appear.spelling.is_number() {
        let cause = format!("it would disappear at {disappear}, before it appears at {appear}");
        let both = "write both ends in the same way, as in 8:00 and 9:30";
        return Err(Error::new(cause, if disappear.spelling.is_number() { both } else { "swap them" }));
    }
    if let Some(hour) = appear.seconds.to_i64().filter(|_| appear.spelling.is_number() && disappear.is_clock())
        && (1..=24).contains(&hour)
    {
        let advice = format!("is read as seconds after midnight; for the hour, write {hour}:00");
        context.warn_once("bare hour", || format!("in the window from {hour} to {disappear}, {hour} {advice}"));
    }
    Ok(())
}

/// `obstacle` with its windows and their copies.
#[inline]
pub(super) fn apply(mut obstacle: Obstacle, windows: Option<&Windows>, repeat: Option<Repeat>) -> Obstacle {
    if let Some(Windows { given, nights_before }) = windows {
        // Copies of the night before would be out of step with the others, unless the period divides a day.
        let is_in_step = |repeat: Repeat| Number::from(DAY).picos().checked_rem(repeat.every.picos()) == Some(0);
        let nights_before = if repeat.is_none_or(is_in_step) { &nights_before[..] } else { &[] };
        obstacle = obstacle.with_windows(nights_before.iter().chain(given).copied());
    }
    let Some(Repeat { every, mut until }) = repeat else { return obstacle };
    let first = windows.and_then(|windows| windows.given.iter().filter_map(|window| window.appear()).min());
    if first.is_some_and(|first| runs_over_midnight(Time { seconds: first, ..until }, until)) {
        until = until.plus(DAY);
    }
    obstacle.repeating(every, until.seconds)
}

impl Repeat {
    pub(super) const KEYS: &[&str] = &["every", "until"];

    /// Reads `{"every": PERIOD, "until": TIME}`.
    pub(super) fn read(json: &mut Json, context: &mut Context) -> Result<Repeat> {
        let (mut every, mut until) = (None, None);
        json.fields(Repeat::KEYS, OtherKeys::Refused, |json, key| {
            match (key, json.time(context)?) {
                ("until", time) => until = context.moment(time).map(|_| Some(time))?,
                (_, time) => every = Some(period(time)?),
            }
            Ok(())
        })?;
        Ok(Repeat { every: required(every, "every")?, until: required(until, "until")? })
    }

    /// As `read`, where the object may also be held as text.
    pub(super) fn read_either_way(json: &mut Json, context: &mut Context) -> Result<Repeat> {
        if json.peek()? != Peek::String {
            return Repeat::read(json, context);
        }
        let line = json.line();
        Json::document_at(&json.text()?, line, |json| Repeat::read(json, context))
    }
}

/// The seconds in a length of time, which may be written as on a clock.
fn period(time: Time) -> Result<Number> {
    if time.spelling.is_date() { Err(Error::new("a date is not a period", "give seconds")) } else { Ok(time.seconds) }
}

/// The times in one row of a table, or among the properties of one feature.
#[derive(Default)]
pub(super) struct LooseTimes {
    pub(super) appear: Option<Time>,
    pub(super) disappear: Option<Time>,
    pub(super) duration: Option<Time>,
    pub(super) every: Option<Time>,
    pub(super) until: Option<Time>,
}

impl LooseTimes {
    /// Adds their window, if they give one, and returns their repeat.
    #[inline]
    pub(super) fn add_to(mut self, windows: &mut Windows, context: &mut Context) -> Result<Option<Repeat>> {
        // A period of 0 is how a table says that a row does not repeat.
        let every = self.every.map(period).transpose().map_err(|error| error.in_field("every"))?;
        let every = every.filter(|&every| every != Number::ZERO);
        if let Some(duration) = self.duration {
            self.use_duration(duration, context).map_err(|error| error.in_field("duration"))?;
        }
        if every.is_none() && self.disappear.is_none() && windows.is_empty() {
            self.disappear = self.until;
        }
        if self.appear.is_some() || self.disappear.is_some() {
            windows.add(self.appear, self.disappear, context)?;
        }
        let Some(every) = every else { return Ok(None) };
        let endless = || Error::new("it repeats, but has no \"until\"", "add the time at which the copies end");
        let until = self.until.ok_or_else(endless)?;
        context.moment(until).map(|_| Some(Repeat { every, until }))
    }

    /// Works out the end of the window that is missing.
    fn use_duration(&mut self, duration: Time, context: &mut Context) -> Result<()> {
        let length = period(duration)?;
        if length < Number::ZERO {
            return Err(Error::new(format!("{duration} is negative"), "give the time for which the obstacle stays"));
        }
        match (self.appear, self.disappear) {
            (None, None) => {
                return Err(Error::new("it has no beginning", "add the time at which the obstacle appears"));
            }
            (None, Some(end)) => self.appear = Some(end.plus(-length)),
            (Some(start), None) => self.disappear = Some(start.plus(length)),
            (Some(start), Some(end)) => {
                // A duration beside both ends is often worked out from them, in minutes or hours and rounded.
                let actual = end.seconds - start.seconds + if runs_over_midnight(start, end) { DAY } else { 0 }.into();
                let agrees = |unit: i64| (length * unit.into() - actual).abs() * 20.into() <= actual;
                if ![1, 60, 3600].into_iter().any(agrees) {
                    let advice = "so it is not read; leave the end empty where the duration should count";
                    context.warn_once("duration", || {
                        format!("the duration {duration} is not the time from {start} to {end}, {advice}")
                    });
                }
            }
        }
        Ok(())
    }
}

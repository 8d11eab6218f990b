//! Warnings about a departure that does not fit the schedule, which mostly means that the two count time differently.

use tobs::{Number, Scene, Shape};

use crate::syntax::time::DAY;
use crate::time_notes::TimeNotes;

const HOUR: i64 = 3600;
/// Plain numbers have no unit, so only a gap as wide as that between 0 and a timestamp is telling.
const FAR_IN_NUMBERS: i64 = 1_000_000;
/// About three years. An obstacle that came long ago and stays is no sign of a mistake.
const FAR_FROM_AN_OPEN_END: i64 = 100_000_000;

/// The times at which the robots of one job leave.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Departures {
    /// The earliest and the latest of those that are given.
    given: Option<[Number; 2]>,
    /// Whether some robot has none of its own.
    lacks_one: bool,
}

impl Departures {
    /// That of the scene's own trip. A scene without a start has none that could be missing.
    pub(crate) fn of(scene: &Scene) -> Departures {
        Departures { given: scene.depart().map(|time| [time; 2]), lacks_one: scene.start().is_some() }
    }

    pub(crate) fn add(&mut self, depart: Option<Number>) {
        match depart {
            Some(time) => self.given = Some(self.given.map_or([time; 2], |[a, b]| [a.min(time), b.max(time)])),
            None => self.lacks_one = true,
        }
    }

    /// The warning about these departures, among the obstacles of `scene`. It reads each window once.
    pub(crate) fn warning(mut self, scene: &Scene, times: &TimeNotes) -> Option<String> {
        if self.lacks_one && scene.depart().is_some() {
            self.lacks_one = false;
            self.add(scene.depart());
        }
        // With dates, a missing departure is refused.
        let takes_default = self.lacks_one && !times.spelling.is_date();
        let span = (takes_default || self.given.is_some()).then(|| Span::of(scene))??;
        let missing = takes_default.then(|| span.without_departure(times)).flatten();
        let far = || {
            let [earliest, latest] = self.given?;
            span.far_departure(span.first.clamp(earliest, latest), times)
        };
        missing.or_else(far).or_else(|| {
            let unit = span.finer_than_seconds().filter(|_| scene.speed() * 100.into() >= Number::ONE)?;
            Some(format!(
                "the times look like Unix {unit}, and the speed counts per unit of time; convert them to seconds"
            ))
        })
    }
}

/// When the obstacles of a scene change.
struct Span {
    first: Number,
    last: Number,
    /// Whether an obstacle is there from the beginning of time until some moment, or from some moment for ever.
    is_open_before: bool,
    is_open_after: bool,
}

impl Span {
    fn of(scene: &Scene) -> Option<Span> {
        let (mut first, mut last) = (Number::INFINITY, Number::NEG_INFINITY);
        let (mut is_open_before, mut is_open_after) = (false, false);
        let mut include = |time: Number| (first, last) = (first.min(time), last.max(time));
        for obstacle in scene.obstacles() {
            for window in obstacle.windows().unwrap_or_default() {
                let (appear, disappear) = (window.appear(), window.disappear());
                appear.into_iter().chain(disappear).for_each(&mut include);
                is_open_before |= appear.is_none() && disappear.is_some();
                is_open_after |= appear.is_some() && disappear.is_none();
            }
            if let Shape::Track(track) = obstacle.shape() {
                let ends = track.points().first().into_iter().chain(track.points().last());
                ends.for_each(|point| include(point.time));
            }
            obstacle.risk().unwrap_or_default().iter().for_each(|point| include(point.time));
            obstacle.repeat().into_iter().for_each(|repeat| include(repeat.until));
        }
        (first <= last).then_some(Span { first, last, is_open_before, is_open_after })
    }

    fn without_departure(&self, times: &TimeNotes) -> Option<String> {
        let begins_at_midnight = (Number::ZERO..HOUR.into()).contains(&self.first) && self.last < HOUR.into();
        let is_doubtful =
            if times.has_spelled_schedule { !begins_at_midnight } else { self.is_far(Number::ZERO, times) };
        is_doubtful.then(|| {
            let (zero, schedule) = (times.spelling.show(Number::ZERO), self.describe(times));
            format!("no departure is given, so the robot leaves at {zero}, but {schedule}; give --depart TIME")
        })
    }

    fn far_departure(&self, depart: Number, times: &TimeNotes) -> Option<String> {
        let (shown, is_clock) = (times.spelling.show(depart), !times.spelling.is_number() && !times.spelling.is_date());
        let is_early = self.first - depart >= HOUR.into() || self.first < Number::ZERO;
        if let Some(hour @ 1..=24) = depart.to_i64().filter(|_| is_clock && times.has_spelled_schedule && is_early) {
            return Some(format!(
                "the departure {hour} is {hour} seconds after midnight; for the hour, write {hour}:00"
            ));
        }
        // 830 and 1730 are how a timetable writes 8:30 and 17:30.
        let as_clock = depart.to_i64().filter(|time| (100..2400).contains(time) && time % 100 < 60 && time % 60 != 0);
        if let Some(time) =
            as_clock.filter(|_| is_clock && times.has_spelled_schedule && self.first - depart >= HOUR.into())
        {
            return Some(format!(
                "the departure {time} counts seconds, and is {shown}; for a clock time, write {}:{:02}",
                time / 100,
                time % 100
            ));
        }
        let (side, next_day) =
            if depart < self.first { ("before", "") } else { ("after", "; for the next day, count on, as in 25:30") };
        let schedule = self.describe(times);
        if !times.has_spelled_schedule && !times.spelling.is_number() && depart > self.last {
            Some(format!("the departure {shown} counts seconds, but {schedule}; check that both count the same way"))
        } else if self.is_far(depart, times) {
            let advice = if is_clock { next_day } else { "" };
            Some(format!("the departure {shown} lies far {side} all obstacles' times: {schedule}; check both{advice}"))
        } else {
            None
        }
    }

    fn is_far(&self, depart: Number, times: &TimeNotes) -> bool {
        let (gap, is_open) = if depart < self.first {
            (self.first - depart, self.is_open_before)
        } else {
            (depart - self.last, self.is_open_after)
        };
        gap > match times.spelling {
            _ if is_open => FAR_FROM_AN_OPEN_END.into(),
            spelling if spelling.is_number() => (self.last - self.first).max(FAR_IN_NUMBERS.into()),
            spelling if spelling.is_date() => DAY.into(),
            _ => (DAY / 2).into(),
        }
    }

    /// "the schedule runs from 8 to 9", and what plain numbers of that size often are.
    fn describe(&self, times: &TimeNotes) -> String {
        if times.has_spelled_schedule {
            let [first, last] = [self.first, self.last].map(|time| times.spelling.show(time));
            return format!("the schedule runs from {first} to {last}");
        }
        let is_spelled = !times.spelling.is_number();
        let likeness = match self.finer_than_seconds() {
            Some(unit) => format!(", which look like Unix {unit}"),
            None if self.lies_within(1e9, 4e9) => ", which look like Unix seconds".to_owned(),
            None if self.lies_within(2e13, 2.1e13) => ", which look like dates without their T".to_owned(),
            None if times.spelling.is_date() && self.lies_within(3e4, 7e4) => {
                ", which look like a spreadsheet's days".to_owned()
            }
            None if is_spelled && self.lies_within(0.0, 1.0) => ", which look like fractions of a day".to_owned(),
            None if is_spelled && !times.spelling.is_date() && self.lies_within(0.0, 24.0) => {
                ", which may be hours".to_owned()
            }
            None => String::new(),
        };
        format!("the schedule has plain numbers from {} to {}{likeness}", self.first, self.last)
    }

    /// The unit in which its times are Unix times of this century, if that is finer than seconds.
    fn finer_than_seconds(&self) -> Option<&'static str> {
        let units = [("milliseconds", 1e3), ("microseconds", 1e6), ("nanoseconds", 1e9)];
        units.into_iter().find(|&(_, parts)| self.lies_within(1e9 * parts, 4e9 * parts)).map(|(unit, _)| unit)
    }

    fn lies_within(&self, low: f64, high: f64) -> bool {
        low <= self.first.to_f64() && self.last.to_f64() <= high
    }
}

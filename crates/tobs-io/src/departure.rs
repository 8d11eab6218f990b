//! Warnings about a departure that does not fit the schedule, which mostly means that the two count time differently.

use tobs::{Number, Scene};

use crate::error::Warning;
use crate::schedule_spans::{Extent, ScheduleSpans};
use crate::syntax::time::{DAY, Spelling};
use crate::time_notes::TimeNotes;

/// What messages call a departure that comes from no file.
pub(crate) const DEPARTURE: &str = "--depart";
/// And such a deadline.
pub(crate) const DEADLINE: &str = "--arrive-by";

const HOUR: i64 = 3600;
/// Plain numbers have no unit, so only a gap as wide as that between 0 and a timestamp is suspicious.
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
    /// Whether deadlines stand in for some of them.
    has_deadlines: bool,
}

impl Departures {
    /// That of the scene's own trip. A scene without a start has none that could be missing.
    pub(crate) fn of(scene: &Scene) -> Departures {
        Departures {
            given: scene.depart().map(|time| [time; 2]),
            lacks_one: scene.start().is_some(),
            has_deadlines: false,
        }
    }

    pub(crate) fn add(&mut self, depart: Option<Number>) {
        match depart {
            Some(time) => self.given = Some(self.given.map_or([time; 2], |[a, b]| [a.min(time), b.max(time)])),
            None => self.lacks_one = true,
        }
    }

    /// Notes a robot that leaves as late before `deadline` as it can.
    pub(crate) fn add_deadline(&mut self, deadline: Number) {
        self.add(Some(deadline));
        self.has_deadlines = true;
    }

    /// A warning if they are plain numbers that a spreadsheet has most likely made of dates.
    pub(crate) fn doubt(&self, times: &TimeNotes) -> Option<String> {
        let [first, _] = self.given.filter(|&ends| times.spelling.is_number() && are_serial_days(ends))?;
        Some(format!(
            "its times, such as {first}, look like a spreadsheet's days, but are read as they stand; save them as dates"
        ))
    }

    /// The same with the scene's departure for the robots that lack one; `None` if that leaves nothing to judge.
    pub(crate) fn completed(mut self, scene: &Scene, times: &TimeNotes) -> Option<Departures> {
        if self.lacks_one && scene.depart().is_some() {
            self.lacks_one = false;
            self.add(scene.depart());
        }
        // With dates, a missing departure is refused.
        self.lacks_one &= !times.spelling.is_date();
        (self.lacks_one || self.given.is_some()).then_some(self)
    }

    /// A warning about the first file whose times do not fit these departures.
    pub(crate) fn warning(self, scene: &Scene, spans: &ScheduleSpans, times: &TimeNotes) -> Option<Warning> {
        spans.files.iter().find_map(|(file, extent)| {
            let span = Span::of(*extent, times);
            let missing = self.lacks_one.then(|| span.without_departure()).flatten();
            let misplaced = || {
                let nearest = self.given.map(|[earliest, latest]| span.extent.first.clamp(earliest, latest))?;
                let noun = if self.has_deadlines { "deadline" } else { "departure" };
                span.meant_as_clock_time(nearest, noun).or_else(|| span.outside(nearest, noun))
            };
            let message = missing.or_else(misplaced).or_else(|| span.in_odd_unit(scene.speed()))?;
            Some(Warning::new(file.as_deref().unwrap_or(DEPARTURE), &message))
        })
    }
}

/// Whether the first and the last of some times are like a spreadsheet's dates of these decades: days since 1900, with
/// endless fractions that are whole seconds.
fn are_serial_days(ends: [Number; 2]) -> bool {
    let is_recent = |time: Number| (4e4..=6e4).contains(&time.to_f64());
    let is_whole_second = |time: Number| (time.to_f64() * DAY as f64 + 0.001).fract() < 0.002;
    let is_endless = |time: Number| time.picos() % 1_000_000 != 0;
    ends.into_iter().all(|time| is_recent(time) && is_whole_second(time)) && ends.into_iter().any(is_endless)
}

/// The [`Extent`] of one file, and how to speak of it.
struct Span {
    extent: Extent,
    /// How the job spells its times.
    spelling: Spelling,
    /// Whether the job's obstacles have plain numbers only, whatever its departure has.
    is_plain: bool,
}

impl Span {
    fn of(extent: Extent, times: &TimeNotes) -> Span {
        Span { extent, spelling: times.spelling, is_plain: !times.has_spelled_schedule }
    }

    fn without_departure(&self) -> Option<String> {
        let is_within_first_hour = Number::ZERO <= self.extent.first && self.extent.last < HOUR.into();
        let is_doubtful = if self.is_plain { self.is_far(Number::ZERO) } else { !is_within_first_hour };
        is_doubtful.then(|| {
            let (zero, schedule) = (self.spelling.show(Number::ZERO), self.describe());
            format!("no departure is given, so the robot leaves at {zero}, but {schedule}; give --depart TIME")
        })
    }

    /// Among clock times, the departures 8 and 830 are more likely 8:00 and 8:30 than so many seconds.
    fn meant_as_clock_time(&self, depart: Number, noun: &str) -> Option<String> {
        let begins_later = self.extent.first < Number::ZERO || self.extent.first - depart >= HOUR.into();
        let number = depart.to_i64().filter(|_| self.spelling == Spelling::CLOCK && !self.is_plain && begins_later)?;
        let (hours, minutes) = match number {
            1..=24 => (number, 0),
            // A whole number of minutes may well have been written as a clock time.
            100..2400 if number % 100 < 60 && number % 60 != 0 => (number / 100, number % 100),
            _ => return None,
        };
        let shown = self.spelling.show(depart);
        Some(format!(
            "the {noun} {number} counts seconds, and is {shown}; for a clock time, write {hours}:{minutes:02}"
        ))
    }

    fn outside(&self, depart: Number, noun: &str) -> Option<String> {
        let (shown, is_after) = (self.spelling.show(depart), depart > self.extent.last);
        if self.is_plain && !self.spelling.is_number() && is_after {
            let schedule = self.describe();
            return Some(format!(
                "the {noun} {shown} counts seconds, but {schedule}; check that both count the same way"
            ));
        }
        self.is_far(depart).then(|| {
            let (side, schedule) = (if is_after { "after" } else { "before" }, self.describe());
            let is_late_clock = is_after && self.spelling == Spelling::CLOCK;
            let advice = if is_late_clock { "for the next day, count on, as in 25:30" } else { "check both" };
            format!("the {noun} {shown} lies far {side} its times: {schedule}; {advice}")
        })
    }

    /// Times that fit the departure, but are in a unit that the speed most likely is not.
    fn in_odd_unit(&self, speed: Number) -> Option<String> {
        let is_odd =
            self.finer_than_seconds().is_some() && speed * 100.into() >= Number::ONE || self.is_in_serial_days();
        is_odd.then(|| format!("{}, and the speed counts per unit of time; write seconds or dates", self.describe()))
    }

    fn is_far(&self, depart: Number) -> bool {
        let (gap, is_open) = if depart < self.extent.first {
            (self.extent.first - depart, self.extent.is_open_before)
        } else {
            (depart - self.extent.last, self.extent.is_open_after)
        };
        gap > match self.spelling {
            _ if is_open => FAR_FROM_AN_OPEN_END.into(),
            spelling if spelling.is_number() => (self.extent.last - self.extent.first).max(FAR_IN_NUMBERS.into()),
            spelling if spelling.is_date() => DAY.into(),
            _ => (DAY / 2).into(),
        }
    }

    /// "the schedule runs from 8 to 9", and what plain numbers of that size often are.
    fn describe(&self) -> String {
        let (first, last, is_clock) = (self.extent.first, self.extent.last, self.spelling == Spelling::CLOCK);
        let likeness = match self.finer_than_seconds() {
            Some(unit) => unit,
            None if self.lies_within(2e13, 2.1e13) => "dates without their T",
            None if self.is_in_serial_days() || self.spelling.is_date() && self.lies_within(4e4, 6e4) => {
                "a spreadsheet's days"
            }
            None if !self.is_plain => {
                return format!("the schedule runs from {} to {}", self.spelling.show(first), self.spelling.show(last));
            }
            None if self.lies_within(1e9, 4e9) => "Unix seconds",
            None if is_clock && self.lies_within(0.0, 1.0) => "fractions of a day",
            None if is_clock && self.lies_within(0.0, 24.0) => "hours",
            None => return format!("the schedule has plain numbers from {first} to {last}"),
        };
        format!("the schedule has plain numbers from {first} to {last}, which look like {likeness}")
    }

    /// The unit in which its times are Unix times of this century, if that is finer than seconds.
    fn finer_than_seconds(&self) -> Option<&'static str> {
        let units = [("Unix milliseconds", 1e3), ("Unix microseconds", 1e6), ("Unix nanoseconds", 1e9)];
        units.into_iter().find(|&(_, parts)| self.lies_within(1e9 * parts, 4e9 * parts)).map(|(unit, _)| unit)
    }

    fn is_in_serial_days(&self) -> bool {
        self.is_plain && are_serial_days([self.extent.first, self.extent.last])
    }

    fn lies_within(&self, low: f64, high: f64) -> bool {
        low <= self.extent.first.to_f64() && self.extent.last.to_f64() <= high
    }
}

//! A time in any spelling.

use std::fmt;
use std::str::FromStr;

use tobs::{Number, Sign};

use super::Spelling;
use super::clock::{DAY, length_of_time, time_after_date, time_of_day};
use super::date::{DateText, DayOrders, EPOCH};
use super::zone::{self, Zone};
use crate::error::{Error, Result, quoted};
use crate::syntax::number::parse_number;

/// A time and the way it was written: a number, a clock time (seconds since midnight) or a date with a time (Unix
/// seconds; UTC without an offset).
///
/// ```
/// let time: tobs_io::Time = "2026-12-21T09:00+01:00".parse()?;
/// assert_eq!(time.seconds(), 1_797_840_000.into());
/// assert_eq!(time.spelling().show(1_797_840_062.into()), "2026-12-21T09:01:02+01:00");
/// # Ok::<(), tobs_io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    pub(crate) seconds: Number,
    pub(crate) spelling: Spelling,
}

impl Time {
    /// The time as the planner counts it.
    pub fn seconds(self) -> Number {
        self.seconds
    }

    /// How it was written.
    pub fn spelling(self) -> Spelling {
        self.spelling
    }

    pub(crate) fn is_clock(self) -> bool {
        self.spelling == Spelling::CLOCK
    }

    /// The time so many `seconds` later, in the same spelling.
    pub(crate) fn plus(self, seconds: impl Into<Number>) -> Time {
        Time { seconds: self.seconds + seconds.into(), ..self }
    }

    /// Whether `text` leaves the end of a window on the side of `sign` open: it is empty, a word for no value, or that
    /// infinity.
    pub(crate) fn is_open_end(text: &str, sign: Sign) -> bool {
        if text.ends_with(|c: char| c.is_ascii_digit()) {
            return false;
        }
        let is_among = |text: &str, words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        let size = if sign == Sign::Minus { text.strip_prefix('-') } else { Some(text.trim_start_matches('+')) };
        Time::is_missing(text)
            || is_among(text, if sign == Sign::Minus { &["always"] } else { &["always", "never", "forever"] })
            || size.is_some_and(|size| is_among(size, &["inf", ".inf", "infinity", "∞"]))
    }

    /// Whether `text` is empty, or is what a person, a database or a data frame writes for no value.
    pub(crate) fn is_missing(text: &str) -> bool {
        ["", "null", "none", "na", "n/a", "nat", "\\N", "-", "–", "—"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text))
    }

    /// Whether `text` is meant as more than a plain number: a clock time, a date, or a number with a unit.
    pub(crate) fn is_spelled(text: &str) -> bool {
        let mut others = text.bytes().filter(|byte| !byte.is_ascii_digit());
        let is_decimal = others.next().is_none_or(|mark| matches!(mark, b'.' | b',') && others.next().is_none());
        !is_decimal
            && text.parse::<Number>().is_err()
            && (text.contains(|c: char| c == ':' || c.is_alphabetic() && !matches!(c, 'e' | 'E'))
                || DateText::split(text).is_some())
    }

    /// Reads any time. `orders` decides a date whose day and month could be swapped.
    pub(crate) fn read(text: &str, orders: DayOrders) -> Result<Time> {
        if let Ok(seconds) = text.parse::<Number>() {
            return Ok(seconds.into());
        }
        let text = text.trim();
        if !Time::is_spelled(text) {
            return parse_number(text).map(Time::from);
        }
        let clock =
            text.strip_prefix('-').map_or_else(|| time_of_day(text), |size| time_of_day(size).map(|size| -size));
        if let Some(seconds) = clock {
            return Ok(Time { seconds, spelling: Spelling::CLOCK });
        }
        match DateText::split(text) {
            Some(date) => date_and_time(&date, orders, text),
            None => length_of_time(text).map(Time::from).ok_or_else(|| not_a_time(text)),
        }
    }

    /// Reads a date that needs no time of day. Without one, it is the midnight at which the day begins.
    pub(crate) fn read_day(text: &str, orders: DayOrders) -> Result<Time> {
        let remedy = "write it as in 2026-12-21";
        let date =
            DateText::split(text).ok_or_else(|| Error::new(format!("{} is not a date", quoted(text)), remedy))?;
        if !date.rest.is_empty() {
            return date_and_time(&date, orders, text);
        }
        let seconds = date.day(orders, text)?.duration_since(EPOCH).as_secs().into();
        Ok(Time { seconds, spelling: Spelling::date(' ', Zone::Unstated) })
    }

    /// Whether `text` begins with something like a date, which may still be refused.
    pub(crate) fn is_date(text: &str) -> bool {
        DateText::split(text).is_some()
    }

    /// Whether this is a date whose clock shows 00:00.
    pub(crate) fn is_midnight(self) -> bool {
        self.spelling.zone().zip(self.seconds.to_i64()).is_some_and(|(zone, utc)| (utc + zone.seconds()) % DAY == 0)
    }
}

fn date_and_time(date: &DateText, orders: DayOrders, whole: &str) -> Result<Time> {
    let day = date.day(orders, whole)?;
    let time = date.rest.trim_start_matches(|c: char| c.is_whitespace() || "Tt,_-:".contains(c));
    if time.is_empty() {
        let cause = format!("{} is a date without a time", quoted(whole));
        return Err(Error::new(cause, "add one, as in 2026-12-21 08:00"));
    }
    let (time, zone) = zone::split_off(time.strip_prefix("at ").unwrap_or(time));
    let time = time_after_date(time).ok_or_else(|| not_a_time(whole))?;
    let unknown_zone = || {
        let cause =
            format!("{} has the zone {}, which is unknown or has several meanings", quoted(whole), quoted(zone));
        Error::new(cause, "write its offset from UTC, as in 2026-12-21T08:00+01:00")
    };
    let zone = if zone.is_empty() { Zone::Unstated } else { Zone::read(zone).ok_or_else(unknown_zone)? };
    let joint = if date.rest.starts_with([' ', ',']) { ' ' } else { 'T' };
    let seconds = Number::from(day.duration_since(EPOCH).as_secs() - zone.seconds()) + time;
    Ok(Time { seconds, spelling: Spelling::date(joint, zone) })
}

impl From<Number> for Time {
    fn from(seconds: Number) -> Time {
        Time { seconds, spelling: Spelling::default() }
    }
}

impl FromStr for Time {
    type Err = Error;

    fn from_str(text: &str) -> Result<Time> {
        Time::read(text, DayOrders::default())
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.spelling.show(self.seconds))
    }
}

fn not_a_time(text: &str) -> Error {
    let remedy = "write a number, a clock time such as 08:01:30, or a date such as 2026-12-21T08:00:00Z";
    Error::new(format!("{} is not a time", quoted(text)), remedy)
}

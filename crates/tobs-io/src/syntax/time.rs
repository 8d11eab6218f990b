//! Times as numbers, clock times or dates, read and written back in the same spelling.

use std::fmt;
use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::Date;
use tobs::{Number, Sign};

use crate::error::{Error, Result, quoted};
use crate::syntax::number::parse_number;

const EPOCH: Date = Date::constant(1970, 1, 1);
const DAY: i64 = 86_400;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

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

/// A way of writing times. The default is a plain number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spelling(Style);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Style {
    #[default]
    Number,
    Clock,
    /// `joint` stands between the date and the time.
    Date {
        joint: char,
        zone: Zone,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Zone {
    Unstated,
    Utc,
    /// Minutes east of Greenwich.
    Offset(i16),
}

impl Zone {
    fn seconds(self) -> i64 {
        if let Zone::Offset(minutes) = self { 60 * i64::from(minutes) } else { 0 }
    }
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

    /// Whether `text` leaves the end of a window on the side of `sign` open: it is empty, `null` or that infinity.
    pub(crate) fn is_open_end(text: &str, sign: Sign) -> bool {
        if text.ends_with(|c: char| c.is_ascii_digit()) {
            return false;
        }
        let size = if sign == Sign::Minus { text.strip_prefix('-') } else { Some(text.trim_start_matches('+')) };
        let is_infinity = |size: &str| ["inf", ".inf", "infinity"].iter().any(|name| name.eq_ignore_ascii_case(size));
        text.is_empty() || text.eq_ignore_ascii_case("null") || size.is_some_and(is_infinity)
    }

    /// Whether `text` is meant as a clock time or a date, and not as a number.
    pub(crate) fn is_spelled(text: &str) -> bool {
        // Three digits in the middle are a group of thousands.
        let is_date = |[_, middle, _]: [&str; 3]| digits(middle, 2).or(month(middle)).is_some();
        let is_decimal = text.bytes().skip(1).filter(|byte| !byte.is_ascii_digit()).count() < 2;
        text.as_bytes().contains(&b':')
            || !is_decimal && text.parse::<Number>().is_err() && date_fields(text).is_some_and(is_date)
    }
}

impl From<Number> for Time {
    fn from(seconds: Number) -> Time {
        Time { seconds, spelling: Spelling::default() }
    }
}

impl FromStr for Time {
    type Err = Error;

    fn from_str(text: &str) -> Result<Time> {
        if let Ok(seconds) = text.parse::<Number>() {
            return Ok(seconds.into());
        }
        let text = text.trim();
        if !Time::is_spelled(text) {
            return parse_number(text).map(Time::from);
        }
        let hour = text
            .find(':')
            .map_or(text.len(), |colon| text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let (date, time) = text.split_at(hour);
        if matches!(date, "" | "-") {
            let seconds = clock(time).ok_or_else(|| not_a_time(text))?;
            return Ok(Time {
                seconds: if date == "-" { -seconds } else { seconds },
                spelling: Spelling(Style::Clock),
            });
        }
        let day = civil_date(date.trim_end_matches(['T', 't', ' ', ',']), text)?;
        if time.is_empty() {
            return Err(Error::new(
                format!("{} is a date without a time", quoted(text)),
                "add one, as in 2026-12-21 08:00",
            ));
        }
        let (time, zone) = split_zone(time).ok_or_else(|| not_a_time(text))?;
        let time = clock(time).filter(|&time| time <= DAY.into()).ok_or_else(|| not_a_time(text))?;
        let joint = if date.ends_with(' ') { ' ' } else { 'T' };
        let seconds = Number::from(day.duration_since(EPOCH).as_secs() - zone.seconds()) + time;
        Ok(Time { seconds, spelling: Spelling(Style::Date { joint, zone }) })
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

/// The value of one to `most` digits.
fn digits(text: &str, most: usize) -> Option<i64> {
    (text.len() <= most && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().ok())?
}

/// The seconds in `H:MM`, `H:MM:SS` or `H:MM:SS.fff`, with AM or PM or not. Hours may count on past midnight.
fn clock(text: &str) -> Option<Number> {
    let (text, half) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let mut fields = text.trim_end().splitn(3, ':');
    let hours = match (digits(fields.next()?, 9)?, half.to_ascii_lowercase().as_str()) {
        (hours, "") => hours,
        (hours @ 1..=12, "am" | "a.m.") => hours % 12,
        (hours @ 1..=12, "pm" | "p.m.") => hours % 12 + 12,
        _ => return None,
    };
    let sixtieths = |field: &str| digits(field, 2).filter(|&value| field.len() == 2 && value < 60);
    let minutes = sixtieths(fields.next()?)?;
    let seconds = fields.next().unwrap_or("00");
    let (seconds, fraction) = seconds.split_once(['.', ',']).unwrap_or((seconds, ""));
    let fraction =
        fraction.bytes().all(|byte| byte.is_ascii_digit()).then(|| format!("0.{fraction}").parse::<Number>())?;
    Some(Number::from(3600 * hours + 60 * minutes + sixtieths(seconds)?) + fraction.ok()?)
}

/// Splits `Z`, `UTC`, `+01`, `+0100` or `+01:00` off the end of a time.
fn split_zone(text: &str) -> Option<(&str, Zone)> {
    if let Some(time) = ["Z", "z", "UTC", "utc"].iter().find_map(|name| text.strip_suffix(name)) {
        return Some((time.trim_end(), Zone::Utc));
    }
    let Some(sign) = text.find(['+', '-']) else { return Some((text, Zone::Unstated)) };
    let (hours, minutes) = text[sign + 1..].split_at_checked(2)?;
    let minutes = if minutes.is_empty() { 0 } else { digits(minutes.strip_prefix(':').unwrap_or(minutes), 2)? };
    let east = (60 * digits(hours, 2).filter(|&hours| hours < 24 && minutes < 60)? + minutes) as i16;
    Some((text[..sign].trim_end(), Zone::Offset(if text[sign..].starts_with('-') { -east } else { east })))
}

fn date_fields(text: &str) -> Option<[&str; 3]> {
    let mut fields = text.split(['-', '/', '.', ' ', ',']).filter(|field| !field.is_empty());
    let three = [fields.next()?, fields.next()?, fields.next()?];
    fields.next().is_none().then_some(three)
}

fn month(name: &str) -> Option<i64> {
    let name = name.to_ascii_lowercase();
    (1..).zip(MONTHS).find(|(_, month)| name.len() >= 3 && month.starts_with(&name)).map(|(number, _)| number)
}

/// Reads a date whose year comes first, whose month is a name, or in which only one field can be the month.
fn civil_date(date: &str, whole_text: &str) -> Result<Date> {
    let refuse = |cause: &str| Error::new(format!("{} {cause}", quoted(whole_text)), "write the date as in 2026-12-21");
    let [a, b, c] = date_fields(date).ok_or_else(|| not_a_time(whole_text))?;
    let (year, month, day) = match (digits(a, 2), digits(b, 2)) {
        _ if a.len() == 4 && month(a).is_none() => (a, digits(b, 2).or(month(b)), digits(c, 2)),
        (Some(day), None) => (c, month(b), Some(day)),
        (None, day) => (c, month(a), day),
        (Some(a), Some(b)) if a <= 12 && b <= 12 && a != b => {
            return Err(refuse("is ambiguous: its day and month could be swapped"));
        }
        (Some(a), Some(b)) => (c, Some(a.min(b)), Some(a.max(b))),
    };
    let year = digits(year, 4).filter(|_| year.len() == 4).ok_or_else(|| refuse("has no year of four digits"))?;
    let date = month.zip(day).and_then(|(month, day)| Date::new(year as i16, month as i8, day as i8).ok());
    date.ok_or_else(|| refuse("is not a day of the calendar"))
}

impl Spelling {
    /// Whether times are plain numbers. If not, they count seconds.
    pub fn is_number(self) -> bool {
        self.0 == Style::Number
    }

    /// Whether times are dates, and so count Unix seconds.
    pub fn is_date(self) -> bool {
        matches!(self.0, Style::Date { .. })
    }

    /// Writes `time` in this spelling, exactly: reading the text back as a [`Time`] gives the same time and spelling.
    ///
    /// Dates are written year first. A time too far out for the spelling is written as a number.
    pub fn show(self, time: Number) -> String {
        let spelled = match self.0 {
            Style::Number => None,
            Style::Clock => {
                show_clock(time.abs()).map(|clock| if time < Number::ZERO { format!("-{clock}") } else { clock })
            }
            Style::Date { joint, zone } => show_date(time, joint, zone),
        };
        spelled.unwrap_or_else(|| time.to_string())
    }
}

fn floor(time: Number) -> Option<i64> {
    i64::try_from(time.picos().div_euclid(Number::ONE.picos())).ok()
}

fn show_clock(time: Number) -> Option<String> {
    let whole = floor(time).filter(|&whole| whole < 3600 * 1_000_000_000)?;
    let fraction = (time - whole.into()).to_string();
    Some(format!("{:02}:{:02}:{:02}{}", whole / 3600, whole / 60 % 60, whole % 60, &fraction[1..]))
}

fn show_date(time: Number, joint: char, zone: Zone) -> Option<String> {
    let local = time + zone.seconds().into();
    let midnight = floor(local)?.div_euclid(DAY).checked_mul(DAY)?;
    let date = EPOCH.checked_add(SignedDuration::from_secs(midnight)).ok().filter(|date| date.year() >= 0)?;
    let zone = match zone {
        Zone::Unstated => String::new(),
        Zone::Utc => "Z".to_owned(),
        Zone::Offset(east) => {
            format!("{}{:02}:{:02}", if east < 0 { '-' } else { '+' }, east.abs() / 60, east.abs() % 60)
        }
    };
    Some(format!("{date}{joint}{}{zone}", show_clock(local - midnight.into())?))
}

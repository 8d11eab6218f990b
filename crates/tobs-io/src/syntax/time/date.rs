//! Days of the calendar, and the order of day and month in a file.

use jiff::civil::Date;

use super::clock::digits;
use crate::error::{Error, Result, quoted};

pub(super) const EPOCH: Date = Date::constant(1970, 1, 1);
const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// What stands between the day, the month and the year of a date in figures.
const MARKS: [u8; 3] = *b"./-";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DayOrder {
    DayFirst,
    MonthFirst,
}

/// The order of day and month that a file's dates show, for each of the `MARKS`. The default is that none is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DayOrders([Option<DayOrder>; 3]);

impl DayOrders {
    /// Looks through `text` for dates such as `21.12.2026`. Where it holds both orders, neither counts.
    pub(crate) fn shown_by(text: &str) -> DayOrders {
        let words = || text.split(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | '/' | '-'));
        DayOrders(MARKS.map(|mark| {
            let mut orders = words().filter(|word| word.len() >= 8).filter_map(|word| order_of(word, char::from(mark)));
            orders.next().filter(|&first| orders.all(|order| order == first))
        }))
    }

    fn for_mark(self, mark: u8) -> Option<DayOrder> {
        self.0[MARKS.iter().position(|&known| known == mark)?]
    }
}

fn order_of(word: &str, mark: char) -> Option<DayOrder> {
    let mut fields = word.split(mark);
    let (first, second) = (digits(fields.next()?, 2)?, digits(fields.next()?, 2)?);
    fields.next().filter(|year| year.len() == 4)?;
    match (first, second) {
        (13..=31, 1..=12) => Some(DayOrder::DayFirst),
        (1..=12, 13..=31) => Some(DayOrder::MonthFirst),
        _ => None,
    }
}

/// The place, counted from 1, of the one of `names` that `word` spells or abbreviates.
fn place_among(names: &str, word: &str) -> Option<i64> {
    let starts_with_word = |name: &str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    if word.len() < 3 { None } else { (1..).zip(names.split(' ')).find(|at| starts_with_word(at.1)).map(|at| at.0) }
}

fn month(word: &str) -> Option<i64> {
    place_among(MONTHS, word)
}

/// The text of a date, cut into its parts.
pub(super) struct DateText<'a> {
    /// The year, the month and the day, in the order in which they are written.
    fields: [&'a str; 3],
    /// The character after the first field.
    mark: u8,
    /// What follows the date, from the character that joins the time to it.
    pub(super) rest: &'a str,
}

impl<'a> DateText<'a> {
    /// Cuts the date off the start of `text`, if it looks like one. A weekday before it is passed over.
    pub(super) fn split(text: &'a str) -> Option<DateText<'a>> {
        let (word, after) = next_field(text)?;
        let (first, after) = if place_among(WEEKDAYS, word).is_some() { next_field(after)? } else { (word, after) };
        if first.len() == 8 && digits(first, 8).is_some() && !after.starts_with(['.', ',']) {
            return Some(DateText { fields: [&first[..4], &first[4..6], &first[6..]], mark: b'-', rest: after });
        }
        let mark = after.bytes().next()?;
        let (second, after) = next_field(after)?;
        let (third, rest) = next_field(after)?;
        // C's `ctime` and the `date` command put the year last: `Mon Dec 21 08:00:00 2026`.
        let year_last = after.rsplit_once(' ').filter(|_| rest.starts_with(':') && month(first).is_some());
        let (third, rest) = year_last.map_or((third, rest), |(time, year)| (year, time));
        // Three digits in the middle are a group of thousands.
        digits(first, 4).or(month(first)).and(digits(second, 2).or(month(second))).and(digits(third, 9))?;
        Some(DateText { fields: [first, second, third], mark, rest })
    }

    /// The day, if its year comes first, its month is a name, only one field can be the month, or `orders` decides.
    /// An error quotes `whole`.
    pub(super) fn day(&self, orders: DayOrders, whole: &str) -> Result<Date> {
        let refuse = |cause: &str| Error::new(format!("{} {cause}", quoted(whole)), "write the date as in 2026-12-21");
        let [a, b, c] = self.fields;
        let (year, month, day) = match (digits(a, 2), digits(b, 2)) {
            _ if a.len() == 4 && month(a).is_none() => (a, digits(b, 2).or(month(b)), digits(c, 2)),
            (Some(day), None) => (c, month(b), Some(day)),
            (None, day) => (c, month(a), day),
            (Some(a), Some(b)) if a > 12 || b > 12 || a == b => (c, Some(a.min(b)), Some(a.max(b))),
            (Some(a), Some(b)) => match orders.for_mark(self.mark) {
                Some(DayOrder::DayFirst) => (c, Some(b), Some(a)),
                Some(DayOrder::MonthFirst) => (c, Some(a), Some(b)),
                None => {
                    return Err(refuse("is ambiguous: its day and month could be swapped").for_want_of_day_order());
                }
            },
        };
        let year = digits(year, 4).filter(|_| year.len() == 4).ok_or_else(|| refuse("has no year of four digits"))?;
        let date = month.zip(day).and_then(|(month, day)| Date::new(year as i16, month as i8, day as i8).ok());
        date.ok_or_else(|| refuse("is not a day of the calendar"))
    }
}

/// The next run of digits or of letters, and what follows it. The ending of `21st` is dropped.
fn next_field(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(['-', '/', '.', ' ', ',', '\u{a0}']);
    let is_number = text.bytes().next()?.is_ascii_digit();
    let belongs = |byte: &u8| if is_number { byte.is_ascii_digit() } else { byte.is_ascii_alphabetic() };
    let (field, rest) = text.split_at(text.bytes().take_while(belongs).count());
    let ordinal = ["st", "nd", "rd", "th"].iter().find_map(|ending| rest.strip_prefix(ending));
    (!field.is_empty()).then_some((field, ordinal.unwrap_or(rest)))
}

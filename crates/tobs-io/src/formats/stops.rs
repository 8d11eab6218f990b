//! The stops of a trip: in a flag, in JSON, and in the columns of a table.

use std::collections::BTreeMap;

use jiter::Peek;
use tobs::{Number, Point, Stop};

use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::json::{Json, OtherKeys, required};
use crate::syntax::names::Field::{Dwell, ViaX, ViaY};
use crate::syntax::number::{parse_number, parts_of_tuple};
use crate::syntax::table::{Cells, Column, Table};
use crate::syntax::time::Time;

/// Reads a point and perhaps a dwell, with commas or spaces between them, and in brackets or not.
///
/// ```
/// assert_eq!(tobs_io::parse_stop("3,4.5,2min")?, tobs::Stop::new((3, 4.5), 120));
/// assert_eq!(tobs_io::parse_stop("(3, 4.5)")?, tobs::Stop::new((3, 4.5), 0));
/// # Ok::<(), tobs_io::Error>(())
/// ```
pub fn parse_stop(text: &str) -> Result<Stop> {
    let point = |x, y| Ok::<_, Error>(Point::new(parse_number(x)?, parse_number(y)?));
    match parts_of_tuple(text)[..] {
        [x, y] => Ok(Stop::new(point(x, y)?, 0)),
        [x, y, time] => Ok(Stop::new(point(x, y)?, dwell(time.parse()?)?)),
        _ => {
            Err(Error::new(format!("{} is not a stop", quoted(text.trim())), "write X,Y or X,Y,DWELL, as in 3,4.5,30"))
        }
    }
}

fn dwell(time: Time) -> Result<Number> {
    if time.spelling.is_date() {
        Err(Error::new(format!("the dwell {time} is a date"), "give a length of time, as in 30 or 2min"))
    } else if time.seconds < Number::ZERO {
        Err(Error::new(format!("the dwell {time} is negative"), "give 0 or more"))
    } else {
        Ok(time.seconds)
    }
}

/// Reads `[3, 4]`, `[3, 4, 30]` or `{"x": 3, "y": 4, "dwell": 30}`.
pub(super) fn from_json(json: &mut Json, context: &Context) -> Result<Stop> {
    const SHAPE: &str = "write each stop as [x, y] or [x, y, dwell], as in \"via\": [[3, 4, 30]]";
    let (mut x, mut y, mut rest, mut count) = (None, None, Number::ZERO, 0);
    let mut read = |json: &mut Json, key: &str| match key {
        "x" => json.number().map(|value| x = Some(value)),
        "y" => json.number().map(|value| y = Some(value)),
        _ => json.time(context).and_then(dwell).map(|value| rest = value),
    };
    let keys = ["x", "y", "dwell"];
    match json.peek()? {
        Peek::Object => json.fields(&keys, OtherKeys::Refused, |json, key| read(json, key))?,
        Peek::Array => {
            json.items(|json| {
                count += 1;
                if count <= keys.len() { read(json, keys[count - 1]) } else { json.skip() }
            })?;
            if !(2..=keys.len()).contains(&count) {
                return Err(Error::new(format!("expected 2 or 3 values, found {count}"), SHAPE));
            }
        }
        _ => return Err(Error::new("a stop is not a list", SHAPE)),
    }
    Ok(Stop::new((required(x, "x")?, required(y, "y")?), rest))
}

/// The columns of one stop.
#[derive(Clone, Copy)]
pub(super) struct StopColumns {
    at: [Column; 2],
    dwell: Option<Column>,
}

impl StopColumns {
    /// Takes the columns of all stops, in the order of the numbers in their titles. One without a number comes first.
    pub(super) fn take_all(table: &mut Table, context: &Context) -> Result<Vec<StopColumns>> {
        let mut by_number: BTreeMap<Option<u32>, [Option<Column>; 3]> = BTreeMap::new();
        for (place, field) in [ViaX, ViaY, Dwell].into_iter().enumerate() {
            let plain = table.find(field)?.map(|column| (None, column));
            let numbered = table.numbered(field, &context.choices).map(|(number, column)| (Some(number), column));
            for (number, column) in plain.into_iter().chain(numbered) {
                if let Some(other) = by_number.entry(number).or_default()[place].replace(column) {
                    let [one, other] = [other, column].map(|column| quoted(&table.title(column).written));
                    let cause = format!("the columns {one} and {other} are for the same stop");
                    return Err(Error::new(cause, "give each stop a number of its own").at_line(table.header_line()));
                }
            }
        }
        let mut stops = Vec::new();
        for columns in by_number.into_values() {
            match columns {
                [Some(x), Some(y), dwell] => {
                    columns.into_iter().for_each(|column| _ = table.keep(column));
                    stops.push(StopColumns { at: [x, y], dwell });
                }
                // A dwell without a stop goes unread, and is reported as such.
                [None, None, _] => {}
                [Some(half), ..] | [_, Some(half), _] => {
                    let cause = format!("the column {} is only half of a stop", quoted(&table.title(half).written));
                    let remedy = "give each stop two columns, as in via1_x and via1_y, or give --column ignore=NAME";
                    return Err(Error::new(cause, remedy).at_line(table.header_line()));
                }
            }
        }
        Ok(stops)
    }

    /// The stop in `row`, unless its cells are empty.
    pub(super) fn read(self, row: &mut Cells, context: &mut Context) -> Result<Option<Stop>> {
        let rest = row.time(self.dwell, context)?.map(dwell).transpose()?.unwrap_or_default();
        if self.at.iter().all(|&column| row.text(Some(column)).is_none_or(Time::is_missing)) {
            let stray = || Error::new(format!("the dwell {rest} has no stop"), "fill in the stop, or clear its dwell");
            return if rest == Number::ZERO { Ok(None) } else { Err(stray()) };
        }
        Ok(Some(Stop::new(row.point(self.at)?, rest)))
    }
}

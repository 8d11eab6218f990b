//! The values in one row of a table.

use csv::StringRecord;
use tobs::{Number, Point, Sign};

use super::columns::Table;
use super::header::Column;
use super::records::trimmed;
use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::names::{Certainty, Field, Title};
use crate::syntax::number::DecimalMarks;
use crate::syntax::time::Time;

/// A column of times, and the column with their dates if those stand apart.
#[derive(Clone, Copy)]
pub(crate) struct TimeColumn {
    pub(crate) time: Column,
    pub(crate) day: Option<Column>,
}

impl TimeColumn {
    /// Pairs `time` with the table's column `date`.
    ///
    /// Where all rows are of one day and nothing else in the job has a date, the clock times are enough.
    pub(crate) fn with_shared_date(time: Column, table: &mut Table, context: &Context) -> Result<TimeColumn> {
        let is_needed = |day: &Column, table: &Table| {
            day.certainty == Certainty::Chosen || context.times.expects_dates() || table.varies(*day)
        };
        Ok(TimeColumn { time, day: table.take_date(Field::Date, Some(time))?.filter(|day| is_needed(day, table)) })
    }
}

/// One row. Cells past its end are empty.
pub(crate) struct Cells<'t> {
    pub(super) record: StringRecord,
    pub(crate) line: usize,
    pub(super) marks: DecimalMarks,
    pub(super) titles: &'t [Title],
}

impl Cells<'_> {
    /// The text in a column, unless the cell is empty or the table has no such column.
    pub(crate) fn text(&self, column: Option<Column>) -> Option<&str> {
        column.map(|column| cell(&self.record, column)).filter(|text| !text.is_empty())
    }

    pub(crate) fn title(&self, column: Column) -> &Title {
        &self.titles[column.index]
    }

    pub(crate) fn number(&mut self, column: Column) -> Result<Number> {
        self.marks.read(cell(&self.record, column), self.line).map_err(|error| error.in_field(column.field.name()))
    }

    pub(crate) fn point(&mut self, [x, y]: [Column; 2]) -> Result<Point> {
        Ok(Point::new(self.number(x)?, self.number(y)?))
    }

    /// The time or the length of time in a column, unless the cell is empty or the table has no such column.
    pub(crate) fn time(&mut self, column: Option<Column>, context: &mut Context) -> Result<Option<Time>> {
        let Some(column) = column else { return Ok(None) };
        let text = cell(&self.record, column);
        let number = match self.marks.read_plain(text) {
            Some(number) => Ok(number),
            None if Time::is_missing(text) => return Ok(None),
            None if Time::is_spelled(text) => {
                return context.read_time(text).map(Some).map_err(|error| error.in_field(column.field.name()));
            }
            None => self.marks.read(text, self.line),
        };
        let time =
            number.and_then(|number| context.in_unit(number, &self.titles[column.index], column.field)).map(Time::from);
        time.map(Some).map_err(|error| error.in_field(column.field.name()))
    }

    /// As `time`, with a clock time placed on the row's date.
    pub(crate) fn moment(&mut self, column: Option<TimeColumn>, context: &mut Context) -> Result<Option<Time>> {
        let time = self.time(column.map(|column| column.time), context)?;
        let Some(day) = column.and_then(|column| column.day) else { return Ok(time) };
        let text = cell(&self.record, day);
        let midnight = || {
            let not_a_day = || Error::new(format!("{} is more than a date", quoted(text)), "leave out its time of day");
            Some(Time::read_day(text, context.day_orders)?).filter(|day| day.is_midnight()).ok_or_else(not_a_day)
        };
        let placed = match time {
            Some(time) if time.spelling.is_date() => Ok(Some(time)),
            Some(time) if time.is_clock() => midnight().map(|midnight| Some(midnight.plus(time.seconds))),
            _ if text.is_empty() || time.is_none() && day.field == Field::Date => Ok(time),
            _ => {
                let remedy = "write the time as in 8:00, or leave the date out with --column ignore=NAME";
                Err(Error::new(format!("the date {} has no clock time to go with it", quoted(text)), remedy))
            }
        };
        placed.map_err(|error| error.in_field(day.field.name()))
    }

    /// Warns if `column` holds a bare number beside a `start` that is a whole minute, since it may count minutes.
    pub(crate) fn warn_if_unitless(&self, column: Column, start: Time, context: &mut Context) {
        let (text, title) = (cell(&self.record, column), self.title(column));
        let is_whole_minute = start.seconds.to_i64().is_some_and(|seconds| seconds % 60 == 0);
        if is_whole_minute && !text.is_empty() && !Time::is_spelled(text) && title.time_unit().is_none() {
            let advice = "is read as seconds; say its unit in its title, as in \"duration (min)\" or \"duration (s)\"";
            context.warn_once("unitless", || format!("the column {} {advice}", quoted(&title.written)));
        }
    }

    /// The end of a window on the side of `sign`, or `None` if it is open.
    pub(crate) fn window_end(
        &mut self,
        column: Option<TimeColumn>,
        sign: Sign,
        context: &mut Context,
    ) -> Result<Option<Time>> {
        let is_open = |column: &TimeColumn| {
            let text = cell(&self.record, column.time);
            !text.is_empty() && Time::is_open_end(text, sign)
        };
        self.moment(column.filter(|column| !is_open(column)), context)
    }
}

fn cell(record: &StringRecord, column: Column) -> &str {
    trimmed(record.get(column.index).unwrap_or_default())
}

//! The schedule that a row gives.

use tobs::{Obstacle, Sign};

use crate::context::Context;
use crate::error::Result;
use crate::formats::schedule::{self, LooseTimes, Windows};
use crate::syntax::names::Field::{Appear, AppearDate, Disappear, DisappearDate, Duration, During, Every, T, Until};
use crate::syntax::names::{Certainty, Field};
use crate::syntax::table::{Cells, Column, Leftovers, Table, TimeColumn};
use crate::syntax::time::{DAY, Time};

pub(super) struct TimeColumns {
    appear: Option<TimeColumn>,
    disappear: Option<TimeColumn>,
    duration: Option<Column>,
    during: Option<Column>,
    every: Option<Column>,
    until: Option<TimeColumn>,
    is_sheet: bool,
    /// Kept from row to row, to save an allocation for each.
    windows: Windows,
}

impl TimeColumns {
    pub(super) fn take(table: &mut Table, context: &Context) -> Result<TimeColumns> {
        let (duration, during) = (table.take(Duration)?, table.take(During)?);
        let until = table.find(Until)?;
        // A `period` or an `interval` with no end to the copies is more likely something else.
        let every = table.find(Every)?.filter(|every| every.certainty <= Certainty::Own || until.is_some());
        let (mut appear, disappear) = (table.find(Appear)?, table.find(Disappear)?);
        if appear.is_none() && (duration.is_some() || disappear.is_some() || until.is_some()) {
            appear = table.find(T)?;
        }
        let until = until.filter(|_| every.is_some() || disappear.is_none() && duration.is_none() && during.is_none());
        let appear = with_date(appear, AppearDate, None, table, context)?;
        let day = appear.and_then(|appear| appear.day);
        let is_end = every.is_none() && until.is_some();
        let (disappear, until) = if is_end { (until, None) } else { (disappear, until) };
        Ok(TimeColumns {
            appear,
            disappear: with_date(disappear, DisappearDate, day, table, context)?,
            until: table.keep(until).map(|time| TimeColumn { time, day }),
            every: table.keep(every),
            duration,
            during,
            is_sheet: table.is_sheet(),
            windows: Windows::default(),
        })
    }

    pub(super) fn leftovers(&self) -> Leftovers {
        let has_start = self.appear.is_some() || self.duration.is_some() || self.during.is_some();
        let has_end = self.disappear.is_some() || self.duration.is_some() || self.during.is_some();
        let assumed = match (has_start, has_end) {
            (true, true) => "shapes and times come from the other columns alone",
            (true, false) => "the obstacles never disappear",
            (false, true) => "the obstacles are there from the beginning",
            (false, false) => "the obstacles are permanent",
        };
        Leftovers { assumed, candidates: &[Appear, Disappear, Duration, Every, Until], any_number: true }
    }

    /// `obstacle` with the times of `row`.
    pub(super) fn schedule(&mut self, obstacle: Obstacle, row: &mut Cells, context: &mut Context) -> Result<Obstacle> {
        let appear = row.window_end(self.appear, Sign::Minus, context)?;
        // Its spelling is noted at once, since it decides whether the units of the other columns are converted.
        appear.map(|time| context.moment(time)).transpose()?;
        let mut times = LooseTimes {
            appear,
            disappear: row.window_end(self.disappear, Sign::Plus, context)?,
            duration: row.time(self.duration, context)?,
            every: row.time(self.every, context)?,
            until: row.window_end(self.until, Sign::Plus, context)?,
        };
        if let Some(appear) = times.appear.filter(|appear| !appear.spelling.is_number()) {
            self.settle_days(appear, &mut times, row, context);
        }
        self.windows.clear();
        let during = row.text(self.during);
        if let Some(text) = during {
            self.windows.read_text(text, context).map_err(|error| error.in_field("during"))?;
        }
        let repeat = times.add_to(&mut self.windows, context)?;
        let windows = (during.is_some() || !self.windows.is_empty()).then_some(&self.windows);
        Ok(schedule::apply(obstacle, windows, repeat))
    }

    /// Deals with what is in doubt when the row begins at a clock time or a date.
    fn settle_days(&self, appear: Time, times: &mut LooseTimes, row: &Cells, context: &mut Context) {
        // One date for the whole row is that of its beginning.
        for (column, end) in [(self.disappear, &mut times.disappear), (self.until, &mut times.until)] {
            let shares_day = column.and_then(|column| column.day).is_some_and(|day| day.field != DisappearDate);
            if let Some(end) = end.as_mut().filter(|end| shares_day && end.seconds < appear.seconds) {
                *end = end.plus(DAY);
            }
        }
        // In a workbook, a date alone cannot be told from midnight.
        if let Some(end) = times.disappear.filter(|end| self.is_sheet && appear.is_midnight() && end.is_midnight()) {
            let advice = "which leaves out that day; if it belongs, add the time 23:59:59";
            context
                .warn_once("whole days", || format!("line {}: the obstacle disappears at {end}, {advice}", row.line));
        }
        if let (Some(column), None) = (self.duration, times.disappear) {
            row.warn_if_unitless(column, appear, context);
        }
    }
}

/// Pairs a column of times with its own column of dates, or else with `other_day`, or else with the table's `date`.
///
/// Without a column of times, the column of dates holds both.
fn with_date(
    time: Option<Column>,
    own_date: Field,
    other_day: Option<Column>,
    table: &mut Table,
    context: &Context,
) -> Result<Option<TimeColumn>> {
    Ok(match (table.keep(time), table.take_date(own_date, time)?) {
        (None, dated) => dated.map(|time| TimeColumn { time, day: None }),
        (Some(time), None) if other_day.is_none() => Some(TimeColumn::with_shared_date(time, table, context)?),
        (Some(time), day) => Some(TimeColumn { time, day: day.or(other_day) }),
    })
}

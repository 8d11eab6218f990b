//! What every format needs while it reads: limits, a budget, the user's choices, and a place for what it notices.

use std::path::PathBuf;

use tobs::{Budget, Number, Source};

use crate::error::{Error, Result, Warning, quoted};
use crate::formats::{MapRole, Unknown};
use crate::limits::Limits;
use crate::syntax::names::{Certainty, Choices, Field, Measure, Title};
use crate::syntax::time::{DayOrders, Time, Zone};
use crate::time_notes::TimeNotes;

#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub(crate) limits: Limits,
    pub(crate) budget: Budget,
    pub(crate) unknown: Unknown,
    pub(crate) map_role: MapRole,
    pub(crate) choices: Choices,
    /// The file that is being read.
    pub(crate) source: Source,
    /// The files on disk that have been read.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<Warning>,
    /// The topics of `warn_once` that this file has had.
    topics: Vec<&'static str>,
    pub(crate) times: TimeNotes,
    /// What this file's dates show, once one of them has needed it.
    pub(crate) day_orders: DayOrders,
    /// The first titles whose units of length and of time were read without conversion.
    length_title: Option<Title>,
    time_title: Option<Title>,
}

/// What a context had noticed at some point, so that a failed attempt to read can be undone.
pub(crate) struct Checkpoint {
    times: TimeNotes,
    warnings: usize,
    topics: usize,
}

impl Default for Context {
    fn default() -> Context {
        Context {
            limits: Limits::default(),
            budget: Budget::unlimited(),
            unknown: Unknown::default(),
            map_role: MapRole::Floor,
            choices: Choices::default(),
            source: Source::new(""),
            files: Vec::new(),
            warnings: Vec::new(),
            topics: Vec::new(),
            times: TimeNotes::default(),
            day_orders: DayOrders::default(),
            length_title: None,
            time_title: None,
        }
    }
}

impl Context {
    pub(crate) fn begin_file(&mut self, name: &str) {
        self.source = Source::new(name);
        self.topics.clear();
    }

    pub(crate) fn warn(&mut self, message: &str) {
        self.warnings.push(Warning::new(self.source.file(), message));
    }

    /// Warns, unless this file has already had a warning on this `topic`.
    pub(crate) fn warn_once(&mut self, topic: &'static str, message: impl FnOnce() -> String) {
        if !self.topics.contains(&topic) {
            self.topics.push(topic);
            self.warn(&message());
        }
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { times: self.times.clone(), warnings: self.warnings.len(), topics: self.topics.len() }
    }

    pub(crate) fn restore(&mut self, checkpoint: Checkpoint) {
        self.times = checkpoint.times;
        self.warnings.truncate(checkpoint.warnings);
        self.topics.truncate(checkpoint.topics);
    }

    /// Checks the budget on one `step` in 1,024.
    pub(crate) fn poll(&self, step: usize, bytes: usize) -> Result<()> {
        if step.is_multiple_of(1024) {
            self.budget.check(bytes)?;
        }
        Ok(())
    }

    pub(crate) fn check_count(&self, items: usize) -> Result<()> {
        if items > self.limits.items {
            let what = "obstacles, rows or points in a file";
            return Err(Error::past_limit(self.limits.items, what, "split the file, or use fewer and larger shapes"));
        }
        Ok(())
    }

    /// Adds to a list that grows with the input, within the limits and the budget.
    pub(crate) fn push<T>(&self, list: &mut Vec<T>, item: T) -> Result<()> {
        list.push(item);
        self.check_count(list.len())?;
        self.poll(list.len(), size_of_val(&list[..]))
    }

    /// Runs `read`. If that meets a date whose day and month could be swapped, runs it again with the order that the
    /// other dates in `text` show. So a file without such dates is not searched for any.
    pub(crate) fn settling_day_order<T>(
        &mut self,
        text: &str,
        mut read: impl FnMut(&mut Context) -> Result<T>,
    ) -> Result<T> {
        let checkpoint = self.checkpoint();
        match read(self) {
            Err(error) if error.wants_day_order() => {
                self.restore(checkpoint);
                self.day_orders = DayOrders::shown_by(text);
                let result = read(self);
                self.day_orders = DayOrders::default();
                result
            }
            result => result,
        }
    }

    pub(crate) fn read_time(&self, text: &str) -> Result<Time> {
        Time::read(text, self.day_orders)
    }

    /// The seconds of a time in an obstacle's schedule, whose spelling is noted.
    #[inline]
    pub(crate) fn moment(&mut self, time: Time) -> Result<Number> {
        self.times.has_spelled_schedule |= !time.spelling.is_number();
        self.robot_moment(time)
    }

    /// The seconds of a departure or of a time on the robot's path, whose spelling is noted.
    #[inline]
    pub(crate) fn robot_moment(&mut self, time: Time) -> Result<Number> {
        if !time.spelling.is_number()
            && let Some(warning) = self.times.note(time, &self.source)?
        {
            self.warn(&warning);
        }
        Ok(time.seconds)
    }

    /// Notes that the values under `title` will be read as `field`, and says what is assumed in doing so.
    pub(crate) fn admit_title(&mut self, title: &Title, field: Field, certainty: Certainty) -> Result<()> {
        let written = || quoted(&title.written);
        if certainty == Certainty::Guessed {
            let [confirm, ignore] = [field.name(), "ignore"].map(|word| quoted(&format!("{word}={}", title.written)));
            let (written, field) = (written(), field.name());
            self.warn(&format!(
                "{written} is read as {field}; confirm it with --column {confirm}, or give --column {ignore}"
            ));
        }
        if field.measure() == Measure::Moment && Zone::read(&title.unit).is_some_and(|zone| zone.seconds() != 0) {
            let advice = "is not applied, and a date without an offset is read as UTC; add the offset to each date";
            self.warn_once("zone in title", || format!("the zone in {} {advice}", written()));
        }
        if let (Measure::Length, Some(unit)) = (field.measure(), title.length_unit()) {
            let first = self.length_title.get_or_insert_with(|| title.clone());
            if first.length_unit() != Some(unit) {
                return Err(mixed_units(first, title));
            } else if unit != "m" {
                let advice =
                    format!("are not converted; give the speed, the robot and all other lengths in {unit} too");
                self.warn_once("unit of length", || format!("the lengths in {} {advice}", written()));
            }
        }
        Ok(())
    }

    /// The time that a plain `number` under `title` stands for.
    ///
    /// Among clock times or dates, it is converted to seconds. Otherwise the title's unit is taken to be the job's.
    #[inline]
    pub(crate) fn in_unit(&mut self, number: Number, title: &Title, field: Field) -> Result<Number> {
        let Some(unit) = title.time_unit() else { return Ok(number) };
        let written = || quoted(&title.written);
        if self.times.counts_seconds() {
            if unit != Number::ONE && field.measure() == Measure::Moment {
                let reason =
                    "since the job has clock times or dates; they count from midnight, or with dates from 1970";
                self.warn_once("converted unit", || {
                    format!("the numbers in {} are converted to seconds, {reason}", written())
                });
            }
            return Ok(number * unit);
        }
        let first = self.time_title.get_or_insert_with(|| title.clone());
        if first.time_unit() != Some(unit) {
            return Err(mixed_units(first, title));
        } else if unit != Number::ONE {
            let advice = "are not converted to seconds; give the speed, --depart and all other times in that unit too";
            self.warn_once("unit of time", || format!("the times in {} {advice}", written()));
        }
        Ok(number)
    }
}

fn mixed_units(first: &Title, second: &Title) -> Error {
    let cause = format!("{} and {} have different units", quoted(&first.written), quoted(&second.written));
    Error::new(cause, "convert the values to one unit")
}

//! What every format needs while it reads: limits, a budget, and a place for what it notices.

use std::path::PathBuf;

use tobs::{Budget, Number, Source, Window};

use crate::error::{Error, Result, Warning, quoted};
use crate::formats::Unknown;
use crate::limits::Limits;
use crate::syntax::time::{Spelling, Time};

#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub(crate) limits: Limits,
    pub(crate) budget: Budget,
    pub(crate) unknown: Unknown,
    /// The file that is being read.
    pub(crate) source: Source,
    /// The files on disk that have been read.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) spelling: Spelling,
    /// The first file with a clock time or a date.
    pub(crate) spelled_in: String,
}

impl Default for Context {
    fn default() -> Context {
        Context {
            limits: Limits::default(),
            budget: Budget::unlimited(),
            unknown: Unknown::default(),
            source: Source::new(""),
            files: Vec::new(),
            warnings: Vec::new(),
            spelling: Spelling::default(),
            spelled_in: String::new(),
        }
    }
}

impl Context {
    pub(crate) fn warn(&mut self, message: &str) {
        self.warnings.push(Warning::new(self.source.file(), message));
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

    /// The seconds of a time, whose spelling is noted.
    pub(crate) fn moment(&mut self, time: Time) -> Result<Number> {
        if self.spelling.is_number() && !time.spelling.is_number() {
            self.spelling = time.spelling;
            self.spelled_in = self.source.file().to_owned();
        } else if !time.spelling.is_number() && time.spelling.is_date() != self.spelling.is_date() {
            let (this, other) =
                if time.spelling.is_date() { ("a date", "clock times") } else { ("a clock time", "dates") };
            let cause = format!("{time} is {this}, but {} has {other}", quoted(&self.spelled_in));
            return Err(Error::new(cause, "give every time a date, or none"));
        }
        Ok(time.seconds)
    }

    /// The window between two times, of which `None` is an open end.
    ///
    /// The planner refuses any window that runs backwards. This does so first when it can quote clock times or dates.
    pub(crate) fn window(&mut self, appear: Option<Time>, disappear: Option<Time>) -> Result<Window> {
        let mut seconds = |end: Option<Time>| end.map(|time| self.moment(time)).transpose();
        let window = Window::with_ends(seconds(appear)?, seconds(disappear)?);
        match (appear, disappear) {
            (Some(appear), Some(disappear)) if disappear.seconds < appear.seconds && !appear.spelling.is_number() => {
                let past_midnight = "swap them; past midnight, count on, as in 25:30 for half past one";
                let remedy = if appear.spelling.is_date() { "swap them" } else { past_midnight };
                Err(Error::new(format!("it would disappear at {disappear}, before it appears at {appear}"), remedy))
            }
            _ => Ok(window),
        }
    }
}

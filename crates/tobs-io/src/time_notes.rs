//! How the times of one job are spelt, across all its files and flags.

use tobs::Source;

use crate::error::{Error, Result, quoted};
use crate::syntax::time::{Spelling, Time, Zone};

/// It is cheap to clone, so that a failed attempt to read can be undone.
#[derive(Clone, Debug, Default)]
pub(crate) struct TimeNotes {
    /// The spelling of the departure, or else of the first clock time or date.
    pub(crate) spelling: Spelling,
    /// The spelling of a departure that is announced before the files are read.
    pub(crate) announced: Spelling,
    /// The first file with a clock time or a date.
    spelled_in: Option<Source>,
    /// Whether some obstacle has a clock time or a date.
    pub(crate) has_spelled_schedule: bool,
    /// The first file with a date that has no offset.
    without_offset: Option<Source>,
    /// The first offset that is not zero.
    offset: Option<Zone>,
}

impl TimeNotes {
    /// The first file with a clock time or a date.
    pub(crate) fn spelled_in(&self) -> &str {
        self.spelled_in.as_ref().map_or("", Source::file)
    }

    pub(crate) fn expects_dates(&self) -> bool {
        self.spelling.is_date() || self.announced.is_date()
    }

    /// Whether times count seconds, as they do with clock times or dates. Otherwise their unit is the user's own.
    pub(crate) fn counts_seconds(&self) -> bool {
        !self.spelling.is_number() || !self.announced.is_number()
    }

    /// Forgets all else, and notes that the obstacles of `source` have clock times or dates in this `spelling`.
    pub(crate) fn begin_with(&mut self, spelling: Spelling, source: &Source) {
        *self = TimeNotes { announced: self.announced, has_spelled_schedule: true, ..TimeNotes::default() };
        // The first time that is noted is at odds with none.
        let _ = self.note(Time { seconds: tobs::Number::ZERO, spelling }, source);
    }

    /// Notes a clock time or a date from `source`, and refuses a mix of the two.
    ///
    /// Returns a warning the first time that there are dates both with an offset and without.
    pub(crate) fn note(&mut self, time: Time, source: &Source) -> Result<Option<String>> {
        if self.spelling.is_number() {
            (self.spelling, self.spelled_in) = (time.spelling, Some(source.clone()));
        } else if time.spelling.is_date() != self.spelling.is_date() {
            let (this, other) =
                if time.spelling.is_date() { ("a date", "clock times") } else { ("a clock time", "dates") };
            let cause = format!("{time} is {this}, but {} has {other}", quoted(self.spelled_in()));
            return Err(Error::new(cause, "give every time a date, or none"));
        }
        match time.spelling.zone() {
            Some(Zone::Unstated) if self.without_offset.is_none() => self.without_offset = Some(source.clone()),
            Some(zone) if zone.seconds() != 0 && self.offset.is_none() => self.offset = Some(zone),
            _ => return Ok(None),
        }
        Ok(self.without_offset.as_ref().zip(self.offset).map(|(source, offset)| {
            format!(
                "a date in {} has no offset and is read as UTC, but another has the offset {offset}; \
                 give every date an offset, or none",
                quoted(source.file())
            )
        }))
    }
}

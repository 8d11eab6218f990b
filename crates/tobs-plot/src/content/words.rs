//! How times, lengths and windows are written.

use tobs::{Number, Point, Rect, Window};
use tobs_io::Spelling;

use super::{Span, count};
use crate::plane::longer_side;
use crate::steps::{self, rounded};

/// Writes numbers as text, with as many decimal places as suit the picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Words {
    spelling: Spelling,
    depart: Number,
    pub(crate) time_places: u32,
    pub(crate) length_places: u32,
}

impl Words {
    pub(super) fn new(spelling: Spelling, span: Span, view: Rect) -> Words {
        let (time_places, length_places) =
            (steps::places(span.length(), 4).max(3), steps::places(longer_side(view), 5).max(3));
        Words { spelling, depart: span.from, time_places, length_places }
    }

    /// A time as the input spells it.
    pub(crate) fn full_time(&self, time: Number) -> String {
        self.spelling.show(rounded(time, self.time_places))
    }

    /// The same, but without its date and zone on the day of departure.
    pub(crate) fn time(&self, time: Number) -> String {
        let (full, depart) = (self.full_time(time), self.full_time(self.depart));
        match (full.split_once(['T', ' ']), depart.split_once(['T', ' '])) {
            (Some((day, clock)), Some((first_day, _))) if day == first_day => {
                clock.split(['Z', '+', '-']).next().unwrap_or(clock).to_owned()
            }
            _ => full,
        }
    }

    /// A time for a label, written as `t = 5` where a bare number could be taken for a length.
    pub(crate) fn moment(&self, time: Number) -> String {
        if self.spelling.is_number() { format!("t = {}", self.time(time)) } else { self.time(time) }
    }

    pub(crate) fn duration(&self, duration: Number) -> String {
        format!("{}{}", rounded(duration, self.time_places), if self.spelling.is_number() { "" } else { " s" })
    }

    pub(crate) fn length(&self, length: Number) -> String {
        rounded(length, self.length_places).to_string()
    }

    pub(crate) fn point(&self, point: Point) -> String {
        format!("({}, {})", self.length(point.x), self.length(point.y))
    }

    /// The least round step of time that is `least` or more.
    pub(crate) fn time_step(&self, least: Number) -> Number {
        if self.spelling.is_number() { steps::round_step(least) } else { steps::clock_step(least) }
    }

    /// At most `most` of `windows`, from the first that has not ended before `since`.
    pub(crate) fn windows(&self, windows: &[Window], since: Number, most: usize) -> String {
        let ended = windows.partition_point(|window| window.disappear().is_some_and(|end| end < since));
        let listed = windows.iter().skip(ended.min(windows.len().saturating_sub(most))).take(most);
        let listed = listed.map(|&window| self.window(window)).collect::<Vec<_>>().join(", ");
        if windows.len() > most { format!("{listed} and {} more", count(windows.len() - most)) } else { listed }
    }

    fn window(&self, window: Window) -> String {
        match (window.appear().map(|time| self.time(time)), window.disappear().map(|time| self.time(time))) {
            (None, None) => "always".to_owned(),
            (Some(appear), None) => format!("from {appear}"),
            (None, Some(disappear)) => format!("until {disappear}"),
            (Some(appear), Some(disappear)) if appear == disappear => format!("at {appear}"),
            (Some(appear), Some(disappear)) if appear.contains('-') => format!("{appear} to {disappear}"),
            (Some(appear), Some(disappear)) => format!("{appear}–{disappear}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use tobs_io::Time;

    use super::*;

    fn words(depart: &str) -> Words {
        let depart: Time = depart.parse().unwrap();
        let span = Span { from: depart.seconds(), until: depart.seconds() + 100.into() };
        Words::new(depart.spelling(), span, Rect::new((0, 0), (9, 9)))
    }

    #[test]
    fn a_date_is_written_only_on_another_day() {
        let words = words("2026-12-21T23:59:00-05:00");
        assert_eq!(words.time(words.depart + 30.into()), "23:59:30");
        assert_eq!(words.time(words.depart + 61.into()), "2026-12-22T00:00:01-05:00");
    }

    #[test]
    fn long_schedules_are_listed_from_the_window_that_matters() {
        let windows = [0, 10, 20, 30].map(|appear| Window::new(appear, appear + 5));
        assert_eq!(words("0").windows(&windows, 15.into(), 2), "10–15, 20–25 and 2 more");
        assert_eq!(words("0").windows(&windows, 99.into(), 1), "30–35 and 3 more");
    }
}

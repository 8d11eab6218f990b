//! A request for the pieces of a repeat or a track, and the arithmetic of repeated windows.

use std::ops::Range;

use crate::exact::{Round, div};
use crate::{Number, Rect, Repeat, Window};

/// One rectangle during one window.
#[derive(Clone, Copy)]
pub(crate) struct Slice {
    pub(crate) rect: Rect,
    pub(crate) window: Window,
    pub(crate) is_cover: bool,
}

/// Which slices are wanted. Some that are not may be given too.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub(crate) rect: Rect,
    /// With both its ends.
    pub(crate) time: Window,
    /// Above zero, only slices that last this long are wanted.
    pub(crate) shortest: Number,
    /// Whether one copy of each repeated slice is enough.
    pub(crate) first_copies: bool,
    /// Copies that follow each other faster than this, in picos, cannot be told apart and count as one.
    pub(crate) finest: i128,
}

impl Wanted {
    /// All slices that meet `time`.
    pub(crate) fn during(time: Window) -> Wanted {
        let (lo, hi) = (Number::NEG_INFINITY, Number::INFINITY);
        Wanted { rect: Rect::new((lo, lo), (hi, hi)), time, shortest: Number::ZERO, first_copies: false, finest: 0 }
    }
}

/// A request while it is being served.
pub(crate) struct Unfolding<'a> {
    pub(crate) wanted: Wanted,
    /// Takes a slice, and answers with an earlier end for the wanted time, if it has one.
    pub(crate) take: &'a mut dyn FnMut(Slice) -> Option<Number>,
}

impl Unfolding<'_> {
    /// Whether a slice that appears at `time` is too late to be wanted.
    pub(super) fn is_past(&self, time: Number) -> bool {
        time > self.wanted.time.disappear
    }

    pub(super) fn give(&mut self, slice: Slice) {
        if let Some(end) = (self.take)(slice) {
            self.wanted.time.disappear = self.wanted.time.disappear.min(end);
        }
    }
}

/// Copies of one finite window, at equal steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Series {
    first: Window,
    /// In picos.
    every: i128,
    copies: i128,
}

impl Series {
    pub(super) fn once(window: Window) -> Series {
        Series { first: window, every: 1, copies: 1 }
    }

    /// The copies of `window` that `repeat` makes, which may be none.
    pub(super) fn of(window: Window, repeat: Repeat) -> Series {
        let every = repeat.every.picos();
        Series {
            first: window,
            every,
            copies: div(repeat.until.picos() - window.appear.picos(), every, Round::Up).max(0),
        }
    }

    /// The same steps from another first window.
    pub(super) fn with_first(self, first: Window) -> Series {
        Series { first, ..self }
    }

    /// Only the copies of these numbers.
    pub(super) fn part(self, numbers: Range<i128>) -> Series {
        Series { first: self.copy(numbers.start), copies: (numbers.end - numbers.start).max(0), ..self }
    }

    pub(super) fn all(self) -> Range<i128> {
        0..self.copies
    }

    pub(super) fn delay(self, number: i128) -> i128 {
        number * self.every
    }

    pub(super) fn copy(self, number: i128) -> Window {
        self.first.delayed(self.delay(number))
    }

    /// From the beginning of its first copy to the end of its last, unless it has none.
    pub(super) fn span(self) -> Option<Window> {
        (self.copies > 0).then(|| Window::new(self.first.appear, self.copy(self.copies - 1).disappear))
    }

    /// The numbers of the copies that overlap or touch `time`.
    pub(super) fn meeting(self, time: Window) -> Range<i128> {
        let first = div(time.appear.picos() - self.first.disappear.picos(), self.every, Round::Up);
        let last = div(time.disappear.picos() - self.first.appear.picos(), self.every, Round::Down);
        first.max(0)..(last + 1).min(self.copies)
    }

    /// The same times; as one window, if each copy lasts until the next or steps are finer than `finest`.
    pub(super) fn joined(self, finest: i128) -> Series {
        let is_unbroken = self.every <= self.first.picos() || self.every < finest;
        self.span().filter(|_| is_unbroken).map_or(self, Series::once)
    }

    /// How many of its windows appear or disappear during `time`.
    pub(super) fn changes(self, time: Window) -> usize {
        let meeting = self.meeting(time);
        let count = (meeting.end - meeting.start).clamp(0, u32::MAX.into()) as usize;
        let spans = |window: Window| window.appear <= time.appear && time.disappear <= window.disappear;
        if count == 1 && spans(self.copy(meeting.start)) { 0 } else { count }
    }

    /// Gives the wanted copies of `slice`, whose own window is not looked at, cut down to the time `only`.
    pub(super) fn unfold(self, slice: Slice, only: Window, unfolding: &mut Unfolding) {
        let (wanted, series) = (unfolding.wanted, self.joined(unfolding.wanted.finest));
        if series.first.picos() < wanted.shortest.picos() {
            return;
        }
        let time = Window::new(wanted.time.appear.max(only.appear), wanted.time.disappear.min(only.disappear));
        // The first two copies may only touch the time, or be cut away.
        for window in
            series.meeting(time).take(if wanted.first_copies { 3 } else { usize::MAX }).map(|at| series.copy(at))
        {
            if unfolding.is_past(window.appear) {
                return;
            }
            window.common(only).into_iter().for_each(|window| unfolding.give(Slice { window, ..slice }));
        }
    }
}

impl Window {
    /// The same finite window, `picos` later.
    pub(super) fn delayed(self, picos: i128) -> Window {
        Window::new(self.appear.shifted(picos), self.disappear.shifted(picos))
    }

    /// How long it lasts.
    pub(super) fn picos(self) -> i128 {
        self.disappear.picos() - self.appear.picos()
    }

    /// The time in both, if there is any.
    pub(super) fn common(self, other: Window) -> Option<Window> {
        let appear = self.appear.max(other.appear);
        (self.contains(appear) && other.contains(appear))
            .then(|| Window::new(appear, self.disappear.min(other.disappear)))
    }
}

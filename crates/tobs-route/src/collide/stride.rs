//! One leg as a line through space and time, measured so that any speed stays exact.

use std::ops::RangeInclusive;

use tobs_geom::{Heading, Leg, Point, Rect, Sign, Span, Tick, Waypoint, Window};
use tobs_timetable::Hull;

/// A wait, or an axis-parallel move at any constant speed.
///
/// Its *progress* runs from 0 to `end`, and is a whole number at every whole tick of distance and of time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stride {
    pub(crate) from: Waypoint,
    pub(crate) heading: Option<Heading>,
    pub(crate) end: i128,
    half_size: Point,
    /// All that its centre covers on the way.
    pub(crate) swept: Rect,
    /// All that the robot covers on the way.
    reach: Rect,
    per_length: i64,
    per_time: i64,
}

impl Stride {
    #[inline]
    pub(crate) fn new(leg: Leg, half_size: Point) -> Stride {
        let (length, duration) = (leg.length(), leg.duration());
        let (per_length, per_time) = if length == 0 || length == duration { (1, 1) } else { (duration, length) };
        let end = i128::from(duration) * i128::from(per_time);
        let swept = Rect::new(leg.from.at, leg.to.at);
        let reach = swept.grown(half_size);
        Stride { from: leg.from, heading: leg.heading(), end, half_size, swept, reach, per_length, per_time }
    }

    /// The progress at which a move is at `value` on its axis.
    #[inline]
    pub(crate) fn at_place(&self, heading: Heading, value: Tick) -> i128 {
        i128::from(heading.sign.times(value - self.from.at[heading.axis])) * i128::from(self.per_length)
    }

    /// The progress at `time`.
    #[inline]
    pub(crate) fn at_time(&self, time: Tick) -> i128 {
        i128::from(time - self.from.time) * i128::from(self.per_time)
    }

    /// Where and when the robot is at `progress`, to the nearest tick.
    pub(crate) fn waypoint(&self, progress: i128) -> Waypoint {
        let ticks = |rate: i64| match i128::from(rate) {
            1 => progress as Tick,
            rate => (progress + rate / 2).div_euclid(rate) as Tick,
        };
        let at = self.heading.map_or(self.from.at, |heading| self.from.at.moved(heading, ticks(self.per_length)));
        Waypoint::new(at, self.from.time + ticks(self.per_time))
    }

    /// The progress, up to `limit`, during which the robot touches `hull`.
    #[inline]
    pub(crate) fn touch(&self, hull: Hull, limit: i128) -> Option<RangeInclusive<i128>> {
        hull.rect.intersection(self.reach)?;
        let (mut first, mut last) = (self.at_time(hull.time.lo).max(0), self.at_time(hull.time.hi).min(limit));
        if let Some(heading) = self.heading {
            let [near, far] = ends_towards(hull.rect.grown(self.half_size).span(heading.axis), heading.sign);
            (first, last) = (first.max(self.at_place(heading, near)), last.min(self.at_place(heading, far)));
        }
        (first <= last).then_some(first..=last)
    }

    /// A box around all that the robot touches during `progress`.
    pub(crate) fn hull(&self, progress: &RangeInclusive<i128>) -> Hull {
        let [first, last] = [progress.start(), progress.end()].map(|&progress| self.waypoint(progress));
        // Waypoints are rounded to the nearest tick.
        let rect = Rect::new(first.at, last.at).grown(self.half_size).grown(Point::new(1, 1));
        Hull {
            rect: rect.intersection(self.reach).unwrap_or(self.reach),
            time: Span { lo: first.time - 1, hi: last.time + 1 },
        }
    }

    /// Those of a block's `windows` that hold or touch some of `progress`.
    #[inline]
    pub(crate) fn windows_during<'a>(&self, windows: &'a [Window], progress: RangeInclusive<i128>) -> &'a [Window] {
        let later = &windows[windows.partition_point(|window| self.at_time(window.disappear) < *progress.start())..];
        &later[..later.partition_point(|window| self.at_time(window.appear) <= *progress.end())]
    }
}

/// The ends of `span` in the order in which a move towards `sign` meets them.
#[inline]
pub(super) fn ends_towards(span: Span, sign: Sign) -> [Tick; 2] {
    [span.end(-sign), span.end(sign)]
}

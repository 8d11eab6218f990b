//! The one place where the user's units become ticks, and ticks become the user's units.

use std::ops::RangeInclusive;

use tobs_geom::{self as geom, Axis, FOREVER, MAX_COORDINATE, MAX_TIME, Tick};

use crate::exact::{Round, div, mul_div};
use crate::{Number, Point, Rect, Summary, Waypoint, Window};

/// The finest tick, in picos: 1e-9 units of length.
pub(crate) const FINEST_TICK: i128 = 1000;

/// A place is its offset from `origin` in ticks; a time is the ticks that the robot can travel from `epoch` until then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Units {
    pub(crate) origin: Point,
    pub(crate) epoch: Number,
    /// Above zero.
    pub(crate) speed: Number,
    /// The length of a tick: above zero, and at most 1.
    pub(crate) tick: Number,
}

impl Units {
    /// The ticks in a length of `picos`.
    #[inline]
    pub(crate) fn length_ticks(&self, picos: i128, round: Round) -> i128 {
        // The usual case gets a constant divisor, which compiles to a multiplication.
        if self.tick.picos() == FINEST_TICK {
            div(picos, FINEST_TICK, round)
        } else {
            div(picos, self.tick.picos(), round)
        }
    }

    /// `point` in ticks, moved to the edge of the legal range if it lies beyond.
    #[inline]
    pub(crate) fn point_ticks(&self, point: Point, round: Round) -> geom::Point {
        let on = |axis: Axis| {
            let ticks = self.length_ticks(point[axis].picos() - self.origin[axis].picos(), round);
            ticks.clamp((-MAX_COORDINATE).into(), MAX_COORDINATE.into()) as Tick
        };
        geom::Point::new(on(Axis::X), on(Axis::Y))
    }

    /// `rect` in ticks, rounded to the nearest or else `outward`.
    #[inline]
    pub(crate) fn rect_ticks(&self, rect: Rect, outward: bool) -> geom::Rect {
        let (down, up) = roundings(outward);
        geom::Rect { lo: self.point_ticks(rect.min(), down), hi: self.point_ticks(rect.max(), up) }
    }

    /// `time` in ticks, or [`FOREVER`] with its sign if that is nearer.
    #[inline]
    pub(crate) fn time_ticks(&self, time: Number, round: Round) -> Tick {
        let elapsed = time.picos() - self.epoch.picos();
        let ticks = if self.speed == Number::ONE {
            self.length_ticks(elapsed, round)
        } else {
            mul_div(elapsed, self.speed.picos(), self.tick.picos() * Number::SCALE, round)
        };
        ticks.clamp((-FOREVER).into(), FOREVER.into()) as Tick
    }

    /// `window` in ticks. Only an open end becomes [`FOREVER`]; other ends are held within [`MAX_TIME`].
    #[inline]
    pub(crate) fn window_ticks(&self, window: Window, outward: bool) -> geom::Window {
        let (down, up) = roundings(outward);
        let end = |time, round| self.time_ticks(time, round).clamp(-MAX_TIME, MAX_TIME);
        geom::Window::new(
            window.appear().map_or(-FOREVER, |time| end(time, down)),
            window.disappear().map_or(FOREVER, |time| end(time, up)),
        )
    }

    /// The nearest tick to `time`, and all others that would be written as `time`.
    ///
    /// There are several only above a speed of 1000, where 12 places of time are coarser than a tick.
    pub(crate) fn ticks_written_as(&self, time: Number) -> RangeInclusive<Tick> {
        let nearest = self.time_ticks(time, Round::Nearest);
        let halves = 2 * (time.picos() - self.epoch.picos());
        let first_from = |halves| {
            let ticks = mul_div(halves, self.speed.picos(), 2 * self.tick.picos() * Number::SCALE, Round::Up);
            ticks.clamp((-FOREVER).into(), FOREVER.into()) as Tick
        };
        first_from(halves - 1).min(nearest)..=(first_from(halves + 1) - 1).max(nearest)
    }

    pub(crate) fn length(&self, ticks: Tick) -> Number {
        Number::from_picos(i128::from(ticks) * self.tick.picos())
    }

    pub(crate) fn point(&self, point: geom::Point) -> Point {
        Point::new(self.origin.x + self.length(point.x), self.origin.y + self.length(point.y))
    }

    /// The time in which the robot travels `ticks`, rounded at 12 places.
    pub(crate) fn duration(&self, ticks: Tick) -> Number {
        self.length(ticks) / self.speed
    }

    pub(crate) fn time(&self, ticks: Tick) -> Number {
        self.epoch + self.duration(ticks)
    }

    pub(crate) fn waypoint(&self, waypoint: geom::Waypoint) -> Waypoint {
        Waypoint::new(self.point(waypoint.at), self.time(waypoint.time))
    }

    pub(crate) fn summary(&self, path: &geom::Path) -> Summary {
        let (distance, duration) = (path.distance(), path.arrival() - path.waypoints()[0].time);
        Summary {
            arrival: self.time(path.arrival()),
            distance: self.length(distance),
            waited: self.duration(duration - distance),
        }
    }

    /// Whether the tick is coarser than the finest, so that rounding deserves a warning.
    #[inline]
    pub(crate) fn is_coarse(&self) -> bool {
        self.tick.picos() > FINEST_TICK
    }

    /// Whether `time` is within the legal range.
    pub(crate) fn holds_time(&self, time: Number) -> bool {
        self.time_ticks(time, Round::Nearest).abs() < MAX_TIME
    }

    /// Whether rounding moves a value farther than the finest tick would. Values beyond the range do not count.
    pub(crate) fn moves(&self, rect: Rect, windows: &[Window]) -> bool {
        let mut times = windows.iter().flat_map(|window| [window.appear, window.disappear]);
        self.moves_point(rect.min()) || self.moves_point(rect.max()) || times.any(|time| self.moves_time(time))
    }

    fn moves_point(&self, point: Point) -> bool {
        let ticks = self.point_ticks(point, Round::Nearest);
        let moved = |axis| is_visible(self.point(ticks)[axis] - point[axis]);
        Axis::BOTH.into_iter().any(|axis| ticks[axis].abs() < MAX_COORDINATE && moved(axis))
    }

    fn moves_time(&self, time: Number) -> bool {
        let ticks = self.time_ticks(time, Round::Nearest);
        time.is_finite() && ticks.abs() < MAX_TIME && is_visible((time - self.epoch) * self.speed - self.length(ticks))
    }
}

/// Whether an error of this length is more than rounding to the finest tick makes.
pub(crate) fn is_visible(error: Number) -> bool {
    2 * error.picos().abs() > FINEST_TICK
}

/// How the lower and the upper end of an interval are rounded.
#[inline]
fn roundings(outward: bool) -> (Round, Round) {
    if outward { (Round::Down, Round::Up) } else { (Round::Nearest, Round::Nearest) }
}

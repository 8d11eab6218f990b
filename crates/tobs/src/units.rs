//! The one place where the user's units become ticks, and ticks become the user's units.

use std::ops::RangeInclusive;

use tobs_geom::{self as geom, Axis, FOREVER, MAX_COORDINATE, MAX_TIME, Tick};
use tobs_map::{Linear, Vertex};

use crate::exact::{Round, div, mul_div};
use crate::{Number, Point, Rect, Size, Summary, Waypoint, Window};

/// The finest tick, in picos: 1e-9 units of length.
pub(crate) const FINEST_TICK: i128 = 1000;

/// A place is its offset from `origin` in ticks; a time is the ticks that the robot can travel from `epoch` until then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Units {
    origin: Point,
    epoch: Number,
    /// Above zero.
    speed: Number,
    /// The length of a tick: above zero, and at most 1.
    tick: Number,
}

/// A round number just within the tick range, at which the path to a goal beyond that range may turn.
const ROUND_EDGE: Tick = 36 * 10_i64.pow(15);

/// A time that is linear in the place: `epoch + (offset + heading · p) / speed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LinearTime {
    pub(crate) heading: [i8; 2],
    epoch: Number,
    offset: Number,
    speed: Number,
}

impl LinearTime {
    pub(crate) fn at(&self, point: Point) -> Number {
        self.epoch + (self.offset + along(self.heading, point)) / self.speed
    }
}

fn along(heading: [i8; 2], point: Point) -> Number {
    Number::from_picos(i128::from(heading[0]) * point.x.picos())
        + Number::from_picos(i128::from(heading[1]) * point.y.picos())
}

impl Units {
    /// The units with each power of ten as their tick, from 1e-9 to 1.
    pub(crate) fn finest_first(
        origin: Point,
        epoch: Number,
        speed: Number,
        robot: Size,
        has_cells: bool,
    ) -> impl Iterator<Item = Units> {
        let powers = std::iter::successors(Some(FINEST_TICK), |power| (*power < Number::SCALE).then_some(power * 10));
        powers.map(move |power| {
            // The tick is halved where that keeps half of the robot, or half of a cell, exact.
            let is_odd = |side: Number| div(side.picos(), power, Round::Nearest) % 2 != 0;
            let halve = is_odd(robot.width) || is_odd(robot.height) || has_cells && power == Number::SCALE;
            Units { origin, epoch, speed, tick: Number::from_picos(if halve { power / 2 } else { power }) }
        })
    }

    /// These units, with an epoch near `depart` if their own is too far from it.
    pub(crate) fn for_departure(self, depart: Number) -> Units {
        if self.time_ticks(depart, Round::Nearest).abs() <= MAX_TIME / 2 {
            return self;
        }
        // Departures near each other get the same round epoch, and so share their preparation.
        let period = 10_i128.pow(self.duration(MAX_TIME / 2).picos().max(1).ilog10());
        Units { epoch: Number::from_picos(depart.picos() / period * period), ..self }
    }

    /// The origin's x and y, the epoch, the speed and the tick, as a saved map holds them.
    pub(crate) fn to_numbers(self) -> [Number; 5] {
        [self.origin.x, self.origin.y, self.epoch, self.speed, self.tick]
    }

    /// The units of [`Units::to_numbers`], if those numbers are valid.
    pub(crate) fn from_numbers(numbers @ [x, y, epoch, speed, tick]: [Number; 5]) -> Option<Units> {
        let is_sound =
            numbers.iter().all(|number| number.is_finite()) && speed.min(tick) > Number::ZERO && tick <= Number::ONE;
        is_sound.then_some(Units { origin: Point::new(x, y), epoch, speed, tick })
    }

    pub(crate) fn speed(&self) -> Number {
        self.speed
    }

    /// The length of a tick.
    pub(crate) fn tick(&self) -> Number {
        self.tick
    }

    /// The time that a tick takes, in picos.
    pub(crate) fn tick_picos(&self) -> i128 {
        self.duration(1).picos()
    }

    /// Half the robot's size in ticks. A robot with a size keeps one, however coarse the tick.
    pub(crate) fn half_size(&self, robot: Size) -> geom::Point {
        let half = |side: Number| {
            let ticks = div(side.picos(), 2 * self.tick.picos(), Round::Nearest);
            ticks.clamp((side > Number::ZERO).into(), MAX_COORDINATE.into()) as Tick
        };
        geom::Point::new(half(robot.width), half(robot.height))
    }

    /// Whether `rect` is within the legal range, with room for `robot` to go round it.
    pub(crate) fn holds_rect(&self, rect: Rect, robot: Size) -> bool {
        let (ticks, half) = (self.rect_ticks(rect, true), self.half_size(robot));
        let farthest = |axis: Axis| ticks.lo[axis].abs().max(ticks.hi[axis].abs());
        Axis::BOTH.into_iter().all(|axis| farthest(axis) + 2 * half[axis] + 2 < MAX_COORDINATE)
    }

    /// For a `point` beyond the legal range: a place at its edge on the way there, and the rest of the way.
    ///
    /// The place is a round one, if that lies beyond `obstacles`.
    pub(crate) fn edge_towards(&self, point: Point, obstacles: geom::Rect) -> (geom::Point, Point) {
        let (mut edge, mut rest) = (self.point_ticks(point, Round::Nearest), Point::default());
        for axis in Axis::BOTH {
            if edge[axis].abs() == MAX_COORDINATE && obstacles.lo[axis].abs().max(obstacles.hi[axis].abs()) < ROUND_EDGE
            {
                edge[axis] = edge[axis].signum() * ROUND_EDGE;
            }
            let ticks = self.length_ticks(point[axis].picos() - self.origin[axis].picos(), Round::Nearest);
            rest[axis] = Number::from_picos((ticks - i128::from(edge[axis])) * self.tick.picos());
        }
        (edge, rest)
    }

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
            let picos = point[axis].picos() - self.origin[axis].picos();
            match i64::try_from(picos) {
                // Nearly every coordinate is a whole number of the finest ticks, and then needs only 64 bits.
                Ok(picos) if self.tick.picos() == FINEST_TICK && picos % FINEST_TICK as i64 == 0 => {
                    picos / FINEST_TICK as i64
                }
                _ => self.length_ticks(picos, round).clamp((-MAX_COORDINATE).into(), MAX_COORDINATE.into()) as Tick,
            }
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

    /// The last tick that is written as `time` or as an earlier one.
    pub(crate) fn last_tick_by(&self, time: Number) -> Tick {
        let nearest = *self.ticks_written_as(time).end();
        nearest - Tick::from(self.time(nearest) > time)
    }

    /// The last tick up to `tick` that is itself again when its time is written and read back.
    pub(crate) fn last_readable_tick(&self, tick: Tick) -> Tick {
        let read_back = |picos: i128| self.time_ticks(self.time(tick).shifted(picos), Round::Nearest);
        if read_back(0) <= tick { read_back(0) } else { read_back(-1) }
    }

    /// The fewest ticks that are written as lasting for `duration` or longer, or [`FOREVER`] if that is fewer.
    pub(crate) fn ticks_lasting(&self, duration: Number) -> Tick {
        let nearest = Units { epoch: Number::ZERO, ..*self }.time_ticks(duration, Round::Nearest);
        nearest + Tick::from(nearest < FOREVER && self.duration(nearest) < duration)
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

    /// The time at which a robot that is somewhere at the tick `time` has gone `length` further.
    pub(crate) fn time_after(&self, time: Tick, length: Number) -> Number {
        self.epoch + (self.length(time) + length) / self.speed
    }

    pub(crate) fn rect(&self, rect: geom::Rect) -> Rect {
        Rect::new(self.point(rect.lo), self.point(rect.hi))
    }

    pub(crate) fn window(&self, window: geom::Window) -> Window {
        let end = |time: Tick| (time.abs() != FOREVER).then(|| self.time(time));
        Window::with_ends(end(window.appear), end(window.disappear))
    }

    /// A rectangle that holds all that is rounded into `rect`.
    pub(crate) fn rect_around(&self, rect: geom::Rect) -> Rect {
        // What lies beyond the legal range is moved to its edge.
        let side = |axis: Axis, ticks: Tick, outward: Tick| match ticks * outward < MAX_COORDINATE {
            true => self.origin[axis] + self.length(ticks + outward),
            false => Number::INFINITY * outward.into(),
        };
        let corner =
            |at: geom::Point, outward: Tick| Point::new(side(Axis::X, at.x, outward), side(Axis::Y, at.y, outward));
        Rect::new(corner(rect.lo, -1), corner(rect.hi, 1))
    }

    /// A window that holds every time of the legal range that is rounded into `time`.
    pub(crate) fn window_around(&self, time: geom::Span) -> Window {
        let end =
            |ticks: Tick, outward: Tick| self.time(ticks.clamp(-MAX_TIME, MAX_TIME) + outward).shifted(outward.into());
        Window::new(end(time.lo, -1), end(time.hi, 1))
    }

    /// The corner of a face of a map.
    pub(crate) fn vertex(&self, vertex: Vertex) -> Point {
        let length = |parts: i128| Number::from_picos(div(parts * self.tick.picos(), Vertex::PER_TICK, Round::Nearest));
        Point::new(self.origin.x + length(vertex.x), self.origin.y + length(vertex.y))
    }

    /// The time function of a face of a map.
    pub(crate) fn linear_time(&self, time: Linear) -> LinearTime {
        let heading = [time.slope().x as i8, time.slope().y as i8];
        let offset = self.length(time.offset) - along(heading, self.origin);
        LinearTime { heading, epoch: self.epoch, offset, speed: self.speed }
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

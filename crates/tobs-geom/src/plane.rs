//! Points, closed intervals and closed rectangles, in the L1 metric.

use std::ops::{Index, IndexMut};

use crate::{Axis, Heading, Sign, Tick};

/// A point of the plane. Index it by an [`Axis`] to write one code path for both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The coordinate on [`Axis::X`].
    pub x: Tick,
    /// The coordinate on [`Axis::Y`].
    pub y: Tick,
}

impl Point {
    /// The point `(x, y)`.
    #[inline]
    pub const fn new(x: Tick, y: Tick) -> Point {
        Point { x, y }
    }

    /// The point at `along` on `axis` and at `across` on the other axis.
    #[inline]
    pub const fn on(axis: Axis, along: Tick, across: Tick) -> Point {
        match axis {
            Axis::X => Point::new(along, across),
            Axis::Y => Point::new(across, along),
        }
    }

    /// The L1 distance: the time from here to `other` with nothing in the way.
    #[inline]
    pub const fn distance(self, other: Point) -> Tick {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    /// The point `length` away in the direction of `heading`.
    #[inline]
    pub fn moved(mut self, heading: Heading, length: Tick) -> Point {
        self[heading.axis] += heading.sign.times(length);
        self
    }
}

impl Index<Axis> for Point {
    type Output = Tick;

    #[inline]
    fn index(&self, axis: Axis) -> &Tick {
        match axis {
            Axis::X => &self.x,
            Axis::Y => &self.y,
        }
    }
}

impl IndexMut<Axis> for Point {
    #[inline]
    fn index_mut(&mut self, axis: Axis) -> &mut Tick {
        match axis {
            Axis::X => &mut self.x,
            Axis::Y => &mut self.y,
        }
    }
}

/// A closed interval of one axis, with `lo <= hi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The least value in it.
    pub lo: Tick,
    /// The greatest value in it.
    pub hi: Tick,
}

impl Span {
    /// The interval between two values, given in any order.
    #[inline]
    pub fn new(a: Tick, b: Tick) -> Span {
        Span { lo: a.min(b), hi: a.max(b) }
    }

    /// The end that lies towards `sign`.
    #[inline]
    pub const fn end(self, sign: Sign) -> Tick {
        match sign {
            Sign::Minus => self.lo,
            Sign::Plus => self.hi,
        }
    }

    /// The distance between its ends.
    #[inline]
    pub const fn length(self) -> Tick {
        self.hi - self.lo
    }

    /// Whether `value` lies in it or on an end.
    #[inline]
    pub const fn contains(self, value: Tick) -> bool {
        self.lo <= value && value <= self.hi
    }

    /// The common part, which may be a single value.
    #[inline]
    pub fn intersection(self, other: Span) -> Option<Span> {
        let common = Span { lo: self.lo.max(other.lo), hi: self.hi.min(other.hi) };
        (common.lo <= common.hi).then_some(common)
    }
}

/// A closed axis-parallel rectangle, with `lo <= hi` on both axes. A flat one is a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rect {
    /// The south-west corner.
    pub lo: Point,
    /// The north-east corner.
    pub hi: Point,
}

impl Rect {
    /// The rectangle with two opposite corners, given in any order.
    #[inline]
    pub fn new(a: Point, b: Point) -> Rect {
        Rect { lo: Point::new(a.x.min(b.x), a.y.min(b.y)), hi: Point::new(a.x.max(b.x), a.y.max(b.y)) }
    }

    /// The rectangle that covers `along` on `axis` and `across` on the other axis.
    #[inline]
    pub const fn on(axis: Axis, along: Span, across: Span) -> Rect {
        Rect { lo: Point::on(axis, along.lo, across.lo), hi: Point::on(axis, along.hi, across.hi) }
    }

    /// What it covers of `axis`.
    #[inline]
    pub fn span(self, axis: Axis) -> Span {
        Span { lo: self.lo[axis], hi: self.hi[axis] }
    }

    /// Its corners, anticlockwise from `lo`.
    #[inline]
    pub const fn corners(self) -> [Point; 4] {
        [self.lo, Point::new(self.hi.x, self.lo.y), self.hi, Point::new(self.lo.x, self.hi.y)]
    }

    /// Whether `point` lies in it or on its outline.
    #[inline]
    pub fn contains(self, point: Point) -> bool {
        self.span(Axis::X).contains(point.x) && self.span(Axis::Y).contains(point.y)
    }

    /// The common part, which may be flat or a single point.
    #[inline]
    pub fn intersection(self, other: Rect) -> Option<Rect> {
        let common = |axis| self.span(axis).intersection(other.span(axis));
        Some(Rect::on(Axis::X, common(Axis::X)?, common(Axis::Y)?))
    }

    /// The smallest rectangle that holds both.
    #[inline]
    pub fn hull(self, other: Rect) -> Rect {
        Rect {
            lo: Point::new(self.lo.x.min(other.lo.x), self.lo.y.min(other.lo.y)),
            hi: Point::new(self.hi.x.max(other.hi.x), self.hi.y.max(other.hi.y)),
        }
    }

    /// The rectangle with each side moved outward by `margin` on its axis.
    #[inline]
    pub const fn grown(self, margin: Point) -> Rect {
        Rect {
            lo: Point::new(self.lo.x - margin.x, self.lo.y - margin.y),
            hi: Point::new(self.hi.x + margin.x, self.hi.y + margin.y),
        }
    }

    /// Its point that is nearest to `point`.
    #[inline]
    pub fn nearest(self, point: Point) -> Point {
        Point::new(point.x.max(self.lo.x).min(self.hi.x), point.y.max(self.lo.y).min(self.hi.y))
    }
}

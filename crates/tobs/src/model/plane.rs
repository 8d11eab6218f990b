//! Points, sizes, segments and rectangles in the user's units.

use std::fmt;
use std::ops::{Index, IndexMut};

use tobs_geom::Axis;

use super::Number;

/// A point of the plane. Wherever one is asked for, a pair such as `(3, 4.5)` will do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Point {
    /// From west to east.
    pub x: Number,
    /// From south to north.
    pub y: Number,
}

impl Point {
    /// The point `(x, y)`.
    #[inline]
    pub fn new(x: impl Into<Number>, y: impl Into<Number>) -> Point {
        Point { x: x.into(), y: y.into() }
    }

    /// Whether both coordinates are finite.
    #[inline]
    pub const fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }
}

impl<X: Into<Number>, Y: Into<Number>> From<(X, Y)> for Point {
    #[inline]
    fn from((x, y): (X, Y)) -> Point {
        Point::new(x, y)
    }
}

impl<T: Into<Number>> From<[T; 2]> for Point {
    #[inline]
    fn from([x, y]: [T; 2]) -> Point {
        Point::new(x, y)
    }
}

impl Index<Axis> for Point {
    type Output = Number;

    #[inline]
    fn index(&self, axis: Axis) -> &Number {
        match axis {
            Axis::X => &self.x,
            Axis::Y => &self.y,
        }
    }
}

impl IndexMut<Axis> for Point {
    #[inline]
    fn index_mut(&mut self, axis: Axis) -> &mut Number {
        match axis {
            Axis::X => &mut self.x,
            Axis::Y => &mut self.y,
        }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// The size of a robot or of a moving box. Wherever one is asked for, a pair such as `(0.8, 0.6)` will do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Size {
    /// Along x.
    pub width: Number,
    /// Along y.
    pub height: Number,
}

impl Size {
    /// The size of a grid cell, and of the robot on a grid.
    pub const CELL: Size = Size { width: Number::ONE, height: Number::ONE };

    /// The size `width` by `height`.
    pub fn new(width: impl Into<Number>, height: impl Into<Number>) -> Size {
        Size { width: width.into(), height: height.into() }
    }
}

impl<W: Into<Number>, H: Into<Number>> From<(W, H)> for Size {
    fn from((width, height): (W, H)) -> Size {
        Size::new(width, height)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} by {}", self.width, self.height)
    }
}

/// A straight piece of line, with its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Segment {
    /// One end.
    pub from: Point,
    /// The other end.
    pub to: Point,
}

impl Segment {
    /// The segment between two points.
    #[inline]
    pub fn new(from: impl Into<Point>, to: impl Into<Point>) -> Segment {
        Segment { from: from.into(), to: to.into() }
    }

    /// Whether it is parallel to neither axis.
    #[inline]
    pub fn is_slanted(self) -> bool {
        self.from.x != self.to.x && self.from.y != self.to.y
    }
}

/// A closed axis-parallel rectangle. It may be flat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "[Point; 2]", into = "[Point; 2]"))]
pub struct Rect {
    min: Point,
    max: Point,
}

impl Rect {
    /// The rectangle with two opposite corners, given in any order.
    #[inline]
    pub fn new(a: impl Into<Point>, b: impl Into<Point>) -> Rect {
        let (a, b) = (a.into(), b.into());
        Rect { min: Point::new(a.x.min(b.x), a.y.min(b.y)), max: Point::new(a.x.max(b.x), a.y.max(b.y)) }
    }

    /// The corner with the least coordinates.
    #[inline]
    pub const fn min(self) -> Point {
        self.min
    }

    /// The corner with the greatest coordinates.
    #[inline]
    pub const fn max(self) -> Point {
        self.max
    }

    /// Its width and height.
    pub fn size(self) -> Size {
        Size::new(self.max.x - self.min.x, self.max.y - self.min.y)
    }

    /// Whether `point` lies in it or on its outline.
    pub fn contains(self, point: Point) -> bool {
        self.nearest(point) == point
    }

    /// The smallest rectangle that holds both.
    #[inline]
    pub fn hull(self, other: Rect) -> Rect {
        Rect {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    #[inline]
    pub(crate) const fn is_finite(self) -> bool {
        self.min.is_finite() && self.max.is_finite()
    }

    /// Its point that is nearest to `point`.
    pub(crate) fn nearest(self, point: Point) -> Point {
        Point::new(point.x.clamp(self.min.x, self.max.x), point.y.clamp(self.min.y, self.max.y))
    }

    /// The finite rectangle with each side moved outward by `margin` on its axis.
    #[inline]
    pub(crate) fn grown(self, margin: Point) -> Rect {
        let moved = |corner: Point, sign: i128| {
            Point::new(corner.x.shifted(sign * margin.x.picos()), corner.y.shifted(sign * margin.y.picos()))
        };
        Rect { min: moved(self.min, -1), max: moved(self.max, 1) }
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {}, {}, {}]", self.min.x, self.min.y, self.max.x, self.max.y)
    }
}

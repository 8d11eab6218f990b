//! The linear functions that a map is made of.

use tobs_geom::{Axis, Point, Rect, Tick};
use zerocopy::little_endian::I64;

use crate::region::Form;

/// The time `offset + slope · p`. Each part of the slope is −1, 0 or 1, and not both are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    /// The time at the origin.
    pub offset: Tick,
    slope: [i8; 2],
}

impl Linear {
    pub(crate) fn new(slope: Point, offset: Tick) -> Linear {
        debug_assert!(slope.x.abs().max(slope.y.abs()) == 1);
        Linear { offset, slope: [slope.x as i8, slope.y as i8] }
    }

    /// How the time grows with x and with y: the way in which paths are heading.
    #[inline]
    pub fn slope(self) -> Point {
        Point::new(self.slope[0].into(), self.slope[1].into())
    }

    /// The time at `point`.
    #[inline]
    pub fn at(self, point: Point) -> Tick {
        self.offset + self.slope().x * point.x + self.slope().y * point.y
    }

    /// The form that this function equals, apart from its sign and offset.
    #[inline]
    pub(crate) fn form(self) -> Form {
        match self.slope {
            [_, 0] => Form::X,
            [0, _] => Form::Y,
            [x, y] if x == y => Form::Sum,
            _ => Form::Difference,
        }
    }

    /// Whether the time falls as its form rises.
    #[inline]
    pub(crate) fn falls(self) -> bool {
        self.slope < [0, 0]
    }

    /// Twice the number of its form, plus one if it falls: a number below 8 for each slope.
    #[inline]
    pub(crate) fn slope_code(self) -> usize {
        2 * self.form() as usize + usize::from(self.falls())
    }

    #[inline]
    pub(crate) fn from_slope_code(code: usize, offset: Tick) -> Linear {
        const SLOPES: [[i8; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]];
        Linear { offset, slope: SLOPES[code] }
    }

    /// Its encoding in the file: eight times the offset, plus the slope's code.
    pub(crate) fn store(self) -> I64 {
        I64::new(self.offset << 3 | self.slope_code() as i64)
    }

    #[inline]
    pub(crate) fn load(bits: I64) -> Linear {
        Linear::from_slope_code((bits.get() & 7) as usize, bits.get() >> 3)
    }

    /// The axis along which the time is constant, if there is one.
    pub(crate) fn level_axis(self) -> Option<Axis> {
        Axis::BOTH.into_iter().find(|&axis| self.slope()[axis] == 0)
    }

    /// The greatest value of `self − other` on `rect`. It is at most 0 if this time is nowhere later there.
    #[inline]
    pub(crate) fn max_lag(self, other: Linear, rect: Rect) -> Tick {
        let most = |axis: Axis| {
            let slope = self.slope()[axis] - other.slope()[axis];
            (slope * rect.lo[axis]).max(slope * rect.hi[axis])
        };
        self.offset - other.offset + most(Axis::X) + most(Axis::Y)
    }
}

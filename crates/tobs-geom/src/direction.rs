//! Axes and signs, through which the four directions share one code path.

use std::ops::Neg;

use crate::Tick;

/// One of the two axes of the plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Axis {
    /// West to east.
    X,
    /// South to north.
    Y,
}

impl Axis {
    /// Both axes, in the order of their discriminants.
    pub const BOTH: [Axis; 2] = [Axis::X, Axis::Y];

    /// The axis square to this one.
    #[inline]
    pub const fn other(self) -> Axis {
        match self {
            Axis::X => Axis::Y,
            Axis::Y => Axis::X,
        }
    }
}

/// One of the two ways along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// Towards smaller coordinates.
    Minus,
    /// Towards larger coordinates.
    Plus,
}

impl Sign {
    /// Both signs, in the order of their discriminants.
    pub const BOTH: [Sign; 2] = [Sign::Minus, Sign::Plus];

    /// The sign of `value`, with zero counted as positive.
    #[inline]
    pub const fn of(value: Tick) -> Sign {
        if value < 0 { Sign::Minus } else { Sign::Plus }
    }

    /// `value` for `Plus`, its negative for `Minus`.
    #[inline]
    pub const fn times(self, value: Tick) -> Tick {
        match self {
            Sign::Minus => -value,
            Sign::Plus => value,
        }
    }
}

impl Neg for Sign {
    type Output = Sign;

    #[inline]
    fn neg(self) -> Sign {
        match self {
            Sign::Minus => Sign::Plus,
            Sign::Plus => Sign::Minus,
        }
    }
}

/// One of the four directions in which the robot can move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Heading {
    /// The axis that it moves along.
    pub axis: Axis,
    /// The way along that axis.
    pub sign: Sign,
}

impl Heading {
    /// Towards smaller x.
    pub const WEST: Heading = Heading { axis: Axis::X, sign: Sign::Minus };
    /// Towards larger x.
    pub const EAST: Heading = Heading { axis: Axis::X, sign: Sign::Plus };
    /// Towards smaller y.
    pub const SOUTH: Heading = Heading { axis: Axis::Y, sign: Sign::Minus };
    /// Towards larger y.
    pub const NORTH: Heading = Heading { axis: Axis::Y, sign: Sign::Plus };
    /// All four, in the order of [`Heading::index`].
    pub const ALL: [Heading; 4] = [Heading::WEST, Heading::EAST, Heading::SOUTH, Heading::NORTH];

    /// Its place in [`Heading::ALL`].
    #[inline]
    pub const fn index(self) -> usize {
        2 * self.axis as usize + self.sign as usize
    }
}

impl Neg for Heading {
    type Output = Heading;

    #[inline]
    fn neg(self) -> Heading {
        Heading { axis: self.axis, sign: -self.sign }
    }
}

//! The exact decimal in which users give lengths and times.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::exact::{Round, mul_div};

/// Why a text or a float is not a [`Number`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// It is not a decimal number.
    #[error("not a number; write a decimal such as 12, -0.5 or 1.5e3")]
    Invalid,
    /// Its magnitude is 10²⁴ or more.
    #[error("out of range; numbers must lie between -1e24 and 1e24")]
    OutOfRange,
}

/// An exact decimal with 12 places and a magnitude below 10²⁴. Further places are rounded.
///
/// A float is read as the shortest decimal that prints it, so `0.1` is exactly one tenth. Conversions with [`From`] and
/// arithmetic never fail: a result out of range is infinite, and one without meaning is NaN. A
/// planner refuses both with a typed error, except that an infinite end of a window is an open end.
///
/// ```
/// use tobs::Number;
///
/// assert_eq!(Number::from(0.1) + Number::from(0.2), "3e-1".parse()?);
/// assert_eq!((Number::from(1_797_811_200) + Number::from(1e-9)).to_string(), "1797811200.000000001");
/// assert!("1e300".parse::<Number>().is_err());
/// # Ok::<(), tobs::NumberError>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
// The natural alignment of 16 would pad every obstacle.
#[repr(Rust, packed(8))]
pub struct Number(i128);

impl Number {
    /// The number of decimal places that are kept.
    pub const PLACES: u32 = 12;
    /// Zero.
    pub const ZERO: Number = Number(0);
    /// One half.
    pub const HALF: Number = Number(Number::SCALE / 2);
    /// One.
    pub const ONE: Number = Number(Number::SCALE);
    /// Above every finite number.
    pub const INFINITY: Number = Number(Number::SCALE * 10_i128.pow(24));
    /// Below every finite number.
    pub const NEG_INFINITY: Number = Number(-Number::INFINITY.0);

    pub(crate) const SCALE: i128 = 10_i128.pow(Number::PLACES);
    pub(crate) const NAN: Number = Number(Number::NEG_INFINITY.0 - 1);

    /// The number of `picos` steps of 10⁻¹², or an infinity if that is out of range.
    #[inline]
    pub fn from_picos(picos: i128) -> Number {
        Number(picos.clamp(Number::NEG_INFINITY.0, Number::INFINITY.0))
    }

    /// The finite number `picos` further on: a sum that skips the tests for infinities.
    #[inline]
    pub(crate) fn shifted(self, picos: i128) -> Number {
        Number::from_picos(self.0 + picos)
    }

    /// Its value in steps of 10⁻¹². This has a meaning only if it [is finite](Number::is_finite).
    #[inline]
    pub const fn picos(self) -> i128 {
        self.0
    }

    /// Whether it is neither infinite nor NaN.
    #[inline]
    pub const fn is_finite(self) -> bool {
        Number::NEG_INFINITY.0 < self.0 && self.0 < Number::INFINITY.0
    }

    /// Its magnitude.
    pub fn abs(self) -> Number {
        self.max(-self)
    }

    /// Its value, if that is whole and fits.
    pub fn to_i64(self) -> Option<i64> {
        i64::try_from(self.0 / Number::SCALE).ok().filter(|_| self.0 % Number::SCALE == 0)
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        // Up to 2⁵³ both operands are exact, so the one rounding of the division is the right one.
        if self.0.abs() < 1 << 53 {
            self.0 as i64 as f64 / Number::SCALE as f64
        } else if let Some(whole) = self.to_i64() {
            whole as f64
        } else {
            self.to_string().parse().unwrap_or(f64::NAN)
        }
    }

    /// The result of `exact` on finite operands; otherwise floats decide between infinity, zero and NaN.
    #[inline]
    fn combine(self, other: Number, exact: fn(i128, i128) -> i128, float: fn(f64, f64) -> f64) -> Number {
        if self.is_finite() && other.is_finite() {
            Number::from_picos(exact(self.0, other.0))
        } else {
            float(self.to_f64(), other.to_f64()).into()
        }
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(value: $integer) -> Number {
                Number(value as i128 * Number::SCALE)
            }
        }
    )*};
}

from_integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

macro_rules! from_floats {
    ($($float:ty),*) => {$(
        impl From<$float> for Number {
            fn from(value: $float) -> Number {
                if value.abs() < 1e7 && value as i32 as $float == value {
                    return Number::from(value as i32);
                }
                match format!("{value:e}").parse() {
                    Ok(number) => number,
                    Err(_) if value.is_nan() => Number::NAN,
                    Err(_) if value > 0.0 => Number::INFINITY,
                    Err(_) => Number::NEG_INFINITY,
                }
            }
        }

        #[cfg(feature = "ordered-float")]
        impl From<ordered_float::OrderedFloat<$float>> for Number {
            fn from(value: ordered_float::OrderedFloat<$float>) -> Number {
                value.into_inner().into()
            }
        }

        #[cfg(feature = "ordered-float")]
        impl From<ordered_float::NotNan<$float>> for Number {
            fn from(value: ordered_float::NotNan<$float>) -> Number {
                value.into_inner().into()
            }
        }
    )*};
}

from_floats!(f32, f64);

impl Neg for Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        if self == Number::NAN { self } else { Number(-self.0) }
    }
}

impl Add for Number {
    type Output = Number;

    #[inline]
    fn add(self, other: Number) -> Number {
        self.combine(other, i128::add, f64::add)
    }
}

impl Sub for Number {
    type Output = Number;

    #[inline]
    fn sub(self, other: Number) -> Number {
        self.combine(other, i128::sub, f64::sub)
    }
}

impl Mul for Number {
    type Output = Number;

    /// The product, rounded at 12 places.
    #[inline]
    fn mul(self, other: Number) -> Number {
        self.combine(other, |a, b| mul_div(a, b, Number::SCALE, Round::Nearest), f64::mul)
    }
}

impl Div for Number {
    type Output = Number;

    /// The quotient, rounded at 12 places. Division by zero gives an infinity or NaN.
    fn div(self, other: Number) -> Number {
        if other == Number::ZERO {
            return self * Number::INFINITY;
        }
        self.combine(other, |a, b| mul_div(a * b.signum(), Number::SCALE, b.abs(), Round::Nearest), f64::div)
    }
}

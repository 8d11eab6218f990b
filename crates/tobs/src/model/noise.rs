//! The last digits that floats leave on coordinates.
//!
//! Near the origin they are far below a tick. At 5,819,000 a float has steps of about one tick, so a wall that ends at
//! 5819000.300000001 would leave a gap to one at 5819000.3.

use super::{Number, Point, Segment};
use crate::exact::{Round, div};

/// A coordinate in picos may be noisy by this fraction of itself, which is five to nine steps of a float.
const NOISE: i128 = 10_i128.pow(15);

/// The finest tick, in picos.
const TICK: i128 = 1000;

/// Noise is told by lying beside a number of four places, which is a multiple of this many picos.
const ROUND: i128 = 10_i128.pow(8);

/// Values that differ by more picos than this are meant to differ, however far out they lie.
const MOST_NOISE: i128 = 10_i128.pow(6);

impl Point {
    /// The point that was meant, as the finest ticks hold it.
    pub(crate) fn settled(self) -> Point {
        Point::new(nearest(meant(self.x), TICK), nearest(meant(self.y), TICK))
    }
}

impl Segment {
    /// Whether it misses being parallel to an axis only by noise, or by digits that no tick holds.
    #[inline]
    pub(crate) fn is_slanted_by_noise(self) -> bool {
        self.from.x != self.to.x && self.from.y != self.to.y && {
            let (from, to) = (self.from.settled(), self.to.settled());
            from.x == to.x || from.y == to.y
        }
    }
}

/// Whether noise on `value` could outlast rounding to a tick.
#[inline]
pub(crate) fn is_far(value: Number) -> bool {
    value.picos().abs() >= NOISE * TICK / 2 && value.is_finite()
}

/// Whether `value` is far out and has more than four places.
#[inline]
pub(crate) fn may_be_noisy(value: Number) -> bool {
    // A remainder in 64 bits compiles to a multiplication, and one in 128 to a call.
    is_far(value)
        && i64::try_from(value.picos()).map_or_else(|_| value.picos() % ROUND != 0, |picos| picos % ROUND as i64 != 0)
}

/// Whether two values are no farther apart than noise can set them.
pub(crate) fn are_near(a: Number, b: Number) -> bool {
    (a.picos() - b.picos()).abs() <= (a.picos().abs() / NOISE).min(MOST_NOISE)
}

/// The number of four places that `value` is a noisy float of, or else `value`.
pub(crate) fn meant(value: Number) -> Number {
    let round = Some(value).filter(|&value| may_be_noisy(value)).map(|value| nearest(value, ROUND));
    round.filter(|&round| are_near(value, round) && is_printed_float(value)).unwrap_or(value)
}

/// Whether a program could have printed a float so. More exact digits than that were written on purpose.
pub(crate) fn is_printed_float(value: Number) -> bool {
    let float = value.to_f64();
    Number::from(float) == value || format!("{float:.*}", places(value)).parse() == Ok(value)
}

/// The digits after its decimal point.
pub(crate) fn places(value: Number) -> usize {
    value.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len())
}

fn nearest(value: Number, step: i128) -> Number {
    if value.is_finite() { Number::from_picos(div(value.picos(), step, Round::Nearest) * step) } else { value }
}

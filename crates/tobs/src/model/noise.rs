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

/// Farther from such a number than this many picos, a value is taken to be meant.
const MOST_NOISE: i128 = 10_i128.pow(6);

impl Point {
    /// The point that was meant, if a coordinate is a float that just misses a number of four places.
    #[inline]
    pub(crate) fn without_noise(self) -> Point {
        let is_near = |value: Number| value.picos().abs() < NOISE * TICK / 2;
        if is_near(self.x) && is_near(self.y) { self } else { Point::new(meant(self.x), meant(self.y)) }
    }

    /// The point as the finest ticks hold it.
    pub(crate) fn settled(self) -> Point {
        let Point { x, y } = self.without_noise();
        Point::new(nearest(x, TICK), nearest(y, TICK))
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

fn meant(value: Number) -> Number {
    let round = nearest(value, ROUND);
    let miss = (value.picos() - round.picos()).abs();
    let is_noise = 0 < miss && miss <= (value.picos().abs() / NOISE).min(MOST_NOISE) && is_printed_float(value);
    if is_noise { round } else { value }
}

/// Whether a program could have printed a float so. More exact digits than that were written on purpose.
fn is_printed_float(value: Number) -> bool {
    let places = value.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let float = value.to_f64();
    Number::from(float) == value || format!("{float:.places$}").parse() == Ok(value)
}

fn nearest(value: Number, step: i128) -> Number {
    if value.is_finite() { Number::from_picos(div(value.picos(), step, Round::Nearest) * step) } else { value }
}

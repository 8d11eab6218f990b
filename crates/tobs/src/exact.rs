//! Products and quotients of integers, rounded once and in a stated direction.

use ethnum::I256;

/// Where a quotient goes when it is not whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Round {
    Down,
    /// Halves go up, so that rounding commutes with a shift of the origin.
    Nearest,
    Up,
}

/// `dividend / divisor`, for a positive divisor.
#[inline]
pub(crate) fn div(dividend: i128, divisor: i128, round: Round) -> i128 {
    // Nearly all values fit in 64 bits, where division is several times as fast.
    let (floor, rest) = match (i64::try_from(dividend), i64::try_from(divisor)) {
        (Ok(dividend), Ok(divisor)) => (dividend.div_euclid(divisor).into(), dividend.rem_euclid(divisor).into()),
        _ => (dividend.div_euclid(divisor), dividend.rem_euclid(divisor)),
    };
    floor + i128::from(goes_up(rest, divisor, round))
}

/// `a * b / divisor`, for a positive divisor, held within the range of `i128`.
#[inline]
pub(crate) fn mul_div(a: i128, b: i128, divisor: i128, round: Round) -> i128 {
    if let Some(product) = a.checked_mul(b) {
        return div(product, divisor, round);
    }
    let (floor, rest) = (I256::from(a) * I256::from(b)).div_rem_euclid(divisor.into());
    let quotient = floor + I256::from(goes_up(rest.as_i128(), divisor, round));
    quotient.clamp(I256::from(-i128::MAX), I256::from(i128::MAX)).as_i128()
}

#[inline]
fn goes_up(rest: i128, divisor: i128, round: Round) -> bool {
    match round {
        Round::Down => false,
        Round::Nearest => rest >= divisor - rest,
        Round::Up => rest > 0,
    }
}

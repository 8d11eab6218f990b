//! Round numbers, for axes, bands of colour and lattices.

use tobs::Number;

/// The steps that look round on a clock, in seconds.
const CLOCK_STEPS: [i32; 18] =
    [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400];

/// The least of 1, 2 or 5 times a power of ten that is `least` or more.
pub(crate) fn round_step(least: Number) -> Number {
    let least = least.picos().max(1);
    let power = 10_i128.pow(least.ilog10());
    let step = [1, 2, 5].map(|factor| factor * power).into_iter().find(|&step| step >= least);
    Number::from_picos(step.unwrap_or(10 * power))
}

/// The least step of `least` seconds or more that looks round on a clock or a calendar.
pub(crate) fn clock_step(least: Number) -> Number {
    let day = Number::from(86_400);
    if least < Number::ONE {
        return round_step(least);
    }
    CLOCK_STEPS
        .map(Number::from)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or_else(|| round_step(least / day) * day)
}

/// The greatest multiple of `step` that is `value` or less.
pub(crate) fn floor(value: Number, step: Number) -> Number {
    Number::from_picos(value.picos().div_euclid(step.picos()) * step.picos())
}

/// The multiples of `step` from `from` to `to`, both included.
pub(crate) fn multiples(step: Number, from: Number, to: Number) -> impl Iterator<Item = Number> {
    let first = -floor(-from, step);
    std::iter::successors(Some(first), move |&value| Some(value + step))
        .take_while(move |&value| value <= to && value.is_finite())
}

/// The number of decimal places that show `digits` significant digits of `size`.
pub(crate) fn places(size: Number, digits: u32) -> u32 {
    (Number::PLACES + digits - 1).saturating_sub(size.picos().max(1).ilog10()).min(Number::PLACES)
}

/// `value` to so many decimal places.
pub(crate) fn rounded(value: Number, places: u32) -> Number {
    let unit = 10_i128.pow(Number::PLACES - places);
    floor(value + Number::from_picos(unit / 2), Number::from_picos(unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_round() {
        assert_eq!(
            [0.03, 1.0, 2.1, 51.0].map(|least| round_step(least.into())),
            [0.05, 1.0, 5.0, 100.0].map(Number::from)
        );
        assert_eq!(
            [0.3, 11.0, 400.0, 1e5].map(|least| clock_step(least.into())),
            [0.5, 15.0, 600.0, 172_800.0].map(Number::from)
        );
    }

    #[test]
    fn multiples_include_both_ends() {
        assert!(multiples(5.into(), (-7).into(), 10.into()).eq([-5, 0, 5, 10].map(Number::from)));
    }

    #[test]
    fn places_follow_the_size() {
        assert_eq!([36.0, 0.02, 31_000.0].map(|size| places(size.into(), 4)), [2, 5, 0]);
        assert_eq!(rounded((-2.666).into(), 2), (-2.67).into());
    }
}
